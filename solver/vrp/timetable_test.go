package vrp

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"
)

// ticks is a time by which every tiny route has ended.
const ticks = 120

// tinyRoute returns a problem of one type and up to three customers, and the route through them in order.
func tinyRoute(seed uint64) (*Problem, Route) {
	r := rand.New(rand.NewPCG(seed, 1))
	upTo := func(n int) Duration { return Duration(r.IntN(n + 1)) }
	windows := func(from Duration, count int) (list []Window) {
		for range count {
			from += upTo(9)
			list = append(list, Window{from, from + upTo(2)*upTo(5)})
			from = list[len(list)-1].Close + 1
		}
		return list
	}
	hours := func() *Window { return []*Window{nil, {upTo(6), 15 + upTo(40)}}[r.IntN(2)] }
	p := &Problem{Stops: []Stop{{Window: hours()}}, Places: []Place{{hours(), upTo(2), 0}}, Loading: upTo(2), LeaveWhenBest: r.IntN(3) > 0}
	var route Route
	for i := range 1 + r.IntN(3) {
		s := Stop{Service: upTo(3), Ready: upTo(12) * (upTo(3) / 3)}
		if all := windows(Duration(7*i), r.IntN(4)); all != nil {
			s.Window, s.Later = &all[0], all[1:]
		}
		if p.Stops, route.Stops = append(p.Stops, s), append(route.Stops, i+1); i > 0 && r.IntN(4) == 0 {
			route.Reloads = append(route.Reloads, Reload{i, r.IntN(2)})
		}
	}
	legs := r.Perm(36)
	p.Distance = MatrixFunc[Distance](func(int, int) Distance { return 1 })
	p.Time = MatrixFunc[Duration](func(i, j int) Duration { return Duration(legs[6*i+j] % 5) })
	v := VehicleType{Start: r.IntN(3) - 1, End: r.IntN(3) - 1, Shift: hours(), Provisions: &Provisions{Reloads: []int{0, 1}}}
	for q := range r.IntN(4) {
		v.Provisions.Breaks = append(v.Provisions.Breaks, Break{windows(Duration(q)*upTo(9), 1+r.IntN(2)), upTo(4), r.IntN(3) == 0})
	}
	p.Vehicles = []VehicleType{v}
	return p, route
}

// task is a call of a route, as the manual describes it.
type task struct {
	drive, ready, work Duration
	windows            []Window
}

func tasksOf(p *Problem, route Route) (tasks []task) {
	v, at, trip := p.Vehicles[0], Nowhere, 0
	add := func(node int, t task) {
		if at != Nowhere && node != Nowhere {
			t.drive = p.Time.At(at, node)
		}
		tasks, at = append(tasks, t), node
	}
	open := func(place int) Window { return *cmp.Or(p.Place(place).Window, &Window{0, Never}) }
	add(p.Node(v.Start), task{work: p.Place(v.Start).Loading, windows: []Window{open(v.Start)}})
	for k, i := range route.Stops {
		for _, reload := range route.Reloads {
			if reload.Before == k {
				trip = len(tasks)
				add(p.Node(reload.Place), task{work: p.Place(reload.Place).Loading, windows: []Window{open(reload.Place)}})
			}
		}
		add(i, task{work: p.Stops[i].Service, windows: p.Stops[i].Windows()})
		tasks[trip].ready = max(tasks[trip].ready, p.Stops[i].Ready)
	}
	add(p.Node(v.End), task{windows: []Window{{0, open(v.End).Close}}})
	return tasks
}

func within(windows []Window, t Duration) bool {
	return windows == nil || slices.ContainsFunc(windows, func(w Window) bool { return w.Open <= t && t <= w.Close })
}

// earliestEnd tries everything that a vehicle can do at each tick: idle, drive on, take its next break, or work. It returns
// Never unless the route can end before a time.
func earliestEnd(v VehicleType, tasks []task, begin, before Duration) Duration {
	type state struct {
		now, driven Duration
		task, taken int
	}
	var seen [ticks][5][7][4]bool
	breaks, best := v.Provisions.Breaks, Never
	var try func(state)
	try = func(s state) {
		if s.now >= min(best, before) || seen[s.now][s.driven][s.task][s.taken] {
			return
		}
		seen[s.now][s.driven][s.task][s.taken] = true
		switch t := tasks[s.task]; {
		case s.driven < t.drive:
			try(state{s.now + 1, s.driven + 1, s.task, s.taken})
		case s.now < t.ready || !within(t.windows, s.now):
		case s.task < len(tasks)-1:
			try(state{s.now + t.work, 0, s.task + 1, s.taken})
		case (v.Shift == nil || s.now <= v.Shift.Close) &&
			!slices.ContainsFunc(breaks[s.taken:], func(b Break) bool { return b.Always || s.now > b.Windows[len(b.Windows)-1].Close }):
			best = s.now
		}
		if s.task > 0 && s.taken < len(breaks) && within(breaks[s.taken].Windows, s.now) {
			try(state{s.now + breaks[s.taken].Length, s.driven, s.task, s.taken + 1})
		}
		try(state{s.now + 1, s.driven, s.task, s.taken})
	}
	for skipped := 0; ; skipped++ {
		try(state{now: begin, taken: skipped})
		if skipped == len(breaks) || breaks[skipped].Always || begin < breaks[skipped].Windows[0].Open+breaks[skipped].Length {
			return best
		}
	}
}

func TestTheTimetableIsTheShortestOfAllAndKeepsEveryWindow(t *testing.T) {
	const seeds = 1500
	feasible := 0
	for seed := range uint64(seeds) {
		p, route := tinyRoute(seed)
		v, tasks := p.Vehicles[0], tasksOf(p, route)
		first := max(cmp.Or(v.Shift, &Window{}).Open, tasks[0].windows[0].Open)
		leave, least := first, Never
		for begin := first; begin == first || p.LeaveWhenBest && begin < 65; begin++ {
			if end := earliestEnd(v, tasks, begin, min(begin+least, ticks)); end < Never {
				leave, least = begin, end-begin
			}
		}
		report := Check(p, Plan{[]Route{route}})
		got := report.Routes[0]
		if report.Feasible() != (least < Never) || least < Never && (got.Duration() != least || got.Leave != leave) {
			t.Fatalf("seed %d: it can leave at %d and take %d; got %+v", seed, leave, least, report)
		}
		if report.Feasible() {
			if feasible++; !keeps(v, tasks, got.Steps) {
				t.Fatalf("seed %d: these steps cannot be driven: %+v", seed, got.Steps)
			}
		}
	}
	if feasible < seeds/4 || feasible > seeds*3/4 {
		t.Errorf("%d of %d routes are feasible", feasible, seeds)
	}
}

// keeps reports whether steps follow one another, drive each leg in full, and start within their windows.
func keeps(v VehicleType, tasks []task, steps []Step) bool {
	now, driven := steps[0].Arrive, Duration(0)
	for _, s := range steps {
		t := tasks[0]
		if driven += s.Drive; s.Kind == StepBreak {
			t = task{drive: driven, work: v.Provisions.Breaks[s.Index].Length, windows: v.Provisions.Breaks[s.Index].Windows}
		}
		if s.Arrive != now+s.Drive || driven != t.drive || s.Start < max(s.Arrive, t.ready) || !within(t.windows, s.Start) || s.Leave != s.Start+t.work {
			return false
		}
		if now = s.Leave; s.Kind != StepBreak {
			tasks, driven = tasks[1:], 0
		}
	}
	return len(tasks) == 0
}
