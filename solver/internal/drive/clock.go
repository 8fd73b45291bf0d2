// Package drive follows one route under every rule, a leg at a time. The heuristic and pricing share it; the checker
// does not.
//
// A Clock (clock.go) is how the route stands in time, whenever it begins. Where there is a choice, of a window or of the
// leg for a break, a leg gives several. A State (state.go) adds the loads, the limits and the open shipments. A Hop
// (hop.go) is the least that a leg can take, for those who relax the rules.
package drive

import "milkrun/solver/internal/model"

// Clock says that a route which begins at t, no later than Latest, stands here at the later of t+Span and End. Span is
// therefore its shortest duration so far, and End the earliest time.
type Clock struct {
	Span, End, Latest int64
	// Trip and TripLatest say the same of the time when the current trip is loaded.
	Trip, TripLatest int64
	// Late is how far time had to be turned back to meet the windows, which the rest leaves out. It is zero on a feasible route.
	Late int64
	// Breaks counts those taken.
	Breaks int
}

// Begin returns the clock of a route that has been loaded at its start.
func Begin(d *model.Day, t *model.Type, duty *model.Duty) Clock {
	c := Clock{End: duty.Earliest, Latest: duty.Latest}
	c.Await(d.Open[t.Start], d.Close[t.Start])
	c.Load(d, t.Start)
	return c
}

// Load begins a trip at a place that is open.
func (c *Clock) Load(d *model.Day, place int) {
	c.TripLatest = min(d.Close[place], d.LastReady)
	c.Trip = max(c.End-c.TripLatest, 0)
	c.Pass(d.Service[place])
}

// Pass lets time go by.
func (c *Clock) Pass(time int64) { c.Span, c.End, c.Trip = c.Span+time, c.End+time, c.Trip+time }

// Await waits for a window.
func (c *Clock) Await(open, closes int64) {
	late := max(c.End-closes, 0)
	c.Late, c.Span, c.Trip = c.Late+late, c.Span-late, c.Trip-late
	c.Latest, c.TripLatest = min(c.Latest, closes-c.Span), min(c.TripLatest, closes-c.Trip)
	c.endAt(min(max(c.End, open), closes))
}

func (c *Clock) endAt(end int64) {
	c.End, c.Span, c.Trip = end, max(c.Span, end-c.Latest), max(c.Trip, end-c.TripLatest)
}

// Release holds the current trip back until its goods are ready.
func (c *Clock) Release(ready int64) {
	if ready > 0 {
		c.Late += max(ready-c.TripLatest, 0)
		c.endAt(max(c.End, min(ready, c.TripLatest)+c.Trip))
	}
}

// Beats reports whether the clock is as good as another whatever follows.
func (c *Clock) Beats(o *Clock) bool {
	return c.Breaks == o.Breaks &&
		(o.End-c.End)|(o.Span-c.Span)|(c.Latest-o.Latest)|(o.Trip-c.Trip)|(c.TripLatest-o.TripLatest)|(o.Late-c.Late) >= 0
}

// Leg is a drive to a node, and the work there.
type Leg struct {
	Day  *model.Day
	Duty *model.Duty
	To   int
	// Last says that the route ends there, so that no break may be left.
	Last        bool
	Drive, Work int64
}

// From appends the clocks with which the node can be left. There is at least one, though it may be late.
func (l *Leg) From(out []Clock, c Clock) []Clock {
	c.Release(l.Day.Nodes[l.To].Ready)
	return l.rest(out, &c, c, 0)
}

// rest goes on from the end of the breaks taken since the leg began. The vehicle drives until each can start.
func (l *Leg) rest(out []Clock, began *Clock, free Clock, rested int64) []Clock {
	arrival, taken := free, l.Drive+rested-(free.Late-began.Late)
	arrival.Span, arrival.Trip = max(free.Span, began.Span+taken), max(free.Trip, began.Trip+taken)
	arrival.endAt(max(free.End, began.End+taken))
	if free.Breaks == len(l.Duty.Breaks) {
		return l.arrive(out, arrival, model.Unlimited)
	}
	next := &l.Duty.Breaks[free.Breaks]
	if !l.Last {
		out = l.arrive(out, arrival, next.Windows[len(next.Windows)-1].Close)
	}
	for k, more := free.first(next.Windows), true; more; k++ {
		c := free
		more = c.enter(next.Windows, k)
		c.Pass(next.Length)
		c.Breaks++
		out = l.rest(out, began, c, rested+next.Length)
	}
	return out
}

// arrive appends the clocks that finish the work by a given time.
func (l *Leg) arrive(out []Clock, arrival Clock, by int64) []Clock {
	if l.Last {
		arrival.Await(0, l.Duty.Deadline)
		return append(out, arrival)
	}
	windows := l.Day.Nodes[l.To].Windows
	for k, more := arrival.first(windows), true; more; k++ {
		c := arrival
		if more = c.enter(windows, k); l.Day.IsCustomer(l.To) {
			c.Pass(l.Work)
		} else {
			c.Load(l.Day, l.To)
		}
		if c.End <= by {
			out = append(out, c)
		}
	}
	return out
}

// first returns the first window that has not closed, or else the last.
func (c *Clock) first(windows []model.Window) (k int) {
	for k < len(windows)-1 && c.End > windows[k].Close {
		k++
	}
	return k
}

// enter waits for one of the windows, and reports whether the next could suit a later beginning.
func (c *Clock) enter(windows []model.Window, k int) (more bool) {
	w := windows[k]
	more = k+1 < len(windows) && max(c.Latest+c.Span, c.TripLatest+c.Trip) > w.Close
	c.Await(w.Open, w.Close)
	return more
}
