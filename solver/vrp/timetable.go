package vrp

import (
	"slices"
	"sort"
)

// timetable finds a route's times by simulation. For a given beginning, doing everything as early as possible is best,
// so it only has to try each leg for each break.
type timetable struct {
	calls []call
	// breaks are those that the route takes. They follow the first few of the vehicle's, which it skips.
	breaks  []Break
	skipped int
	// The route begins at earliest or later, and ends by latest.
	earliest, latest Duration
}

// moment is how a route stands on leaving a call.
type moment struct {
	// late adds up how far windows were missed.
	late, now Duration
	// taken is the number of breaks that it had taken on leaving the call before.
	taken int
}

func (m moment) before(other moment) bool {
	return m.late < other.late || m.late == other.late && m.now < other.now
}

// schedule returns the steps of the shortest timetable, or if every one is late somewhere, of one that is least so.
func (c *checker) schedule(r int, vehicle VehicleType, calls []call) []Step {
	whole := timetable{calls: calls, breaks: vehicle.Provided().Breaks, latest: Never}
	if w := vehicle.Shift; w != nil {
		whole.earliest, whole.latest = w.Open, w.Close
	}
	if windows := calls[0].windows; windows != nil {
		whole.earliest = max(whole.earliest, windows[0].Open)
	}
	var best timetable
	var begin Duration
	least := moment{late: Never}
	for _, t := range whole.skipping() {
		if !c.p.LeaveWhenBest && t.earliest > whole.earliest {
			continue
		}
		at, end := t.earliest, t.run(t.earliest, nil)
		if c.p.LeaveWhenBest {
			at, end = t.shortest(end)
		}
		span := moment{late: end.late, now: end.now - at}
		if (span.before(least) || span == least && at < begin) && (end.now <= t.latest || t.latest == whole.latest) {
			best, begin, least = t, at, span
		}
	}
	var steps []Step
	best.run(begin, &steps)
	c.lateness(r, whole, steps)
	return steps
}

// skipping returns the timetable, and each that goes without some first and last breaks.
func (t timetable) skipping() (all []timetable) {
	for {
		for short := t; ; {
			all = append(all, short)
			last := len(short.breaks) - 1
			if last < 0 || short.breaks[last].Always {
				break
			}
			short.breaks, short.latest = short.breaks[:last], min(short.latest, closing(short.breaks[last].Windows))
		}
		if len(t.breaks) == 0 || t.breaks[0].Always {
			return all
		}
		t.breaks, t.skipped, t.earliest = t.breaks[1:], t.skipped+1, max(t.earliest, t.breaks[0].Windows[0].Open+t.breaks[0].Length)
	}
}

// shortest returns the first beginning that gives the least duration, given the end for the earliest. While the route
// waits somewhere, it can begin later and end at the same time, until it misses a window and has to take the next.
func (t timetable) shortest(end moment) (begin Duration, best moment) {
	var busy Duration
	for _, at := range t.calls {
		busy += at.Drive + at.work
	}
	for _, b := range t.breaks {
		busy += b.Length
	}
	begin, best = t.earliest, end
	for from := begin; end.late == best.late && best.now-begin > busy; {
		from += Duration(sort.Search(int(end.now-busy-from), func(delay int) bool {
			return end.before(t.run(from+Duration(delay)+1, nil))
		}))
		if end.now-from < best.now-begin {
			begin, best = from, end
		}
		from++
		end = t.run(from, nil)
	}
	return begin, best
}

// run simulates the route from a beginning and returns its end. If steps is not nil, it receives the timetable.
func (t timetable) run(begin Duration, steps *[]Step) moment {
	width := len(t.breaks) + 1
	// table[k*width+q] is the best way to leave call k with q breaks taken.
	table := slices.Repeat([]moment{{late: Never}}, len(t.calls)*width)
	table[0] = t.leg(moment{now: begin}, 0, 0, 0, nil)
	for k := 1; k < len(t.calls); k++ {
		for from, left := range table[(k-1)*width : k*width] {
			for to := from; to < width && left.late < Never; to++ {
				if next := t.leg(left, k, from, to, nil); next.before(table[k*width+to]) {
					table[k*width+to] = next
				}
			}
		}
	}
	if steps != nil {
		taken := make([]int, len(t.calls)+1)
		taken[len(t.calls)] = len(t.breaks)
		for k := len(t.calls) - 1; k > 0; k-- {
			taken[k] = table[k*width+taken[k+1]].taken
		}
		*steps = make([]Step, 0, len(t.calls)+len(t.breaks))
		for k, at := 0, (moment{now: begin}); k < len(t.calls); k++ {
			at = t.leg(at, k, taken[k], taken[k+1], steps)
		}
	}
	return table[len(table)-1]
}

// leg drives to call k and does its work, taking the breaks from one number up to another on the way.
func (t timetable) leg(m moment, k, from, to int, steps *[]Step) moment {
	at := &t.calls[k]
	left := at.Drive
	for q := from; q < to; q++ {
		start, late := startWithin(t.breaks[q].Windows, m.now)
		driven := min(left, start-m.now)
		if steps != nil {
			*steps = append(*steps, Step{
				Kind: StepBreak, Index: t.skipped + q, Drive: driven, Arrive: m.now + driven, Start: start,
				Leave: start + t.breaks[q].Length, OnBoard: t.calls[k-1].OnBoard,
			})
		}
		left, m.now, m.late = left-driven, start+t.breaks[q].Length, m.late+late
	}
	start, late := startWithin(at.windows, max(m.now+left, at.ready))
	if at.Kind == StepEnd {
		late += max(start-t.latest, 0)
	}
	if steps != nil {
		step := at.Step
		step.Drive, step.Arrive, step.Start, step.Leave = left, m.now+left, start, start+at.work
		*steps = append(*steps, step)
	}
	return moment{late: m.late + late, now: start + at.work, taken: from}
}

// startWithin returns the first time from now on that lies in a window, or else now and how late that is.
func startWithin(windows []Window, now Duration) (start, late Duration) {
	for _, w := range windows {
		if now <= w.Close {
			return max(now, w.Open), 0
		}
	}
	return now, max(now-closing(windows), 0)
}

func closing(windows []Window) Duration {
	if len(windows) == 0 {
		return Never
	}
	return windows[len(windows)-1].Close
}

// lateness flags the steps that start too late.
func (c *checker) lateness(r int, whole timetable, steps []Step) {
	calls := whole.calls
	for _, s := range steps {
		rule, stop, other, windows := RuleOpeningHours, -1, s.Index, calls[0].windows
		switch {
		case s.Kind == StepBreak:
			rule, windows = RuleBreak, whole.breaks[s.Index].Windows
		case s.Kind == StepStop, s.Kind == StepEnd && s.Index == Depot:
			rule, stop, other = RuleWindow, s.Index, -1
		}
		if s.Kind != StepBreak {
			calls = calls[1:]
		}
		if s.Start > closing(windows) {
			c.breach(rule, r, stop, other, int64(s.Start), int64(closing(windows)))
		}
		if s.Kind == StepEnd && s.Start > whole.latest {
			c.breach(RuleShift, r, -1, -1, int64(s.Start), int64(whole.latest))
		}
	}
}
