package heuristic

import (
	"slices"

	"milkrun/solver/internal/drive"
	"milkrun/solver/internal/model"
	"milkrun/solver/vrp"
)

// outline is what it takes to price an insertion into a route of a whole day in constant time. It knows of no breaks,
// and takes a stop's windows as one.
type outline struct {
	// version is that of the route which it describes.
	version              uint64
	legs                 []leg
	dist, driving, stops int64
	// span includes the time that is turned back, and warp all that is beyond a limit on time.
	span, warp int64
	// delivered adds up the deliveries of each kind.
	delivered [vrp.MaxKinds]int64
}

// leg is where a stop could go.
type leg struct {
	from, to    int32
	dist, drive int64
	// clock stands at its beginning, as if the trip's goods were ready. readyBy is when those before it and those after it are.
	clock   drive.Clock
	readyBy [2]int64
	rest    stretch
	// aboard is the load on it in the first kind. Within its trip, ahead is the most up to it and behind the most from it on.
	aboard, ahead, behind int64
}

// stretch is the end of a route (Vidal et al. 2013). Begun between open and closes, it takes a span and is as late as it must be.
type stretch struct{ open, closes, span, late int64 }

// after returns the stretch that begins with a window, some time earlier.
func (s stretch) after(open, closes, time int64) stretch {
	wait, late := max(s.open-time-closes, 0), max(open+time-s.closes, 0)
	return stretch{max(s.open-time, open) - wait, min(s.closes-time, closes) + late, s.span + time + wait - late, s.late + late}
}

// outlined returns a route's outline, which is drawn only when it is asked for.
func (w *worker) outlined(slot int32) *outline {
	for len(w.outlines) <= int(slot) {
		w.outlines = append(w.outlines, outline{})
	}
	o, r := &w.outlines[slot], &w.routes[slot]
	if o.version == r.version {
		return o
	}
	t := &w.Types[r.kind]
	*o = outline{version: r.version, legs: slices.Grow(o.legs[:0], len(r.visits))[:len(r.visits)]}
	from := int32(t.Start)
	for at, v := range r.visits {
		if at == r.size() {
			v.stop = int32(t.End)
		} else if w.IsCustomer(int(v.stop)) {
			o.stops++
			for kind, amounts := range w.amounts {
				o.delivered[kind] += amounts[v.stop].Deliver
			}
		}
		l := &o.legs[at]
		l.from, l.to, l.dist, from = from, v.stop, t.Dist[w.arc(from, v.stop)], v.stop
		o.dist += max(l.dist, 0)
	}
	if w.shifting {
		w.outlineLoads(o.legs)
	}
	if w.Timed {
		w.outlineTimes(o, t)
	}
	return o
}

func (p *problem) outlineLoads(legs []leg) {
	amounts := p.amounts[0]
	var shipped int64
	for first, last := 0, 0; first < len(legs); first = last + 1 {
		aboard := shipped
		for last = first; p.IsCustomer(int(legs[last].to)); last++ {
			aboard += amounts[legs[last].to].Deliver
		}
		var most int64
		for at := first; at <= last; at++ {
			a := amounts[legs[at].to]
			most = max(most, aboard)
			legs[at].aboard, legs[at].ahead = aboard, most
			aboard, shipped = aboard-a.Deliver+a.Collect+a.Ship, shipped+a.Ship
		}
		most = 0
		for at := last; at >= first; at-- {
			most = max(most, legs[at].aboard)
			legs[at].behind = most
		}
	}
}

func (p *problem) outlineTimes(o *outline, t *model.Type) {
	c, ready := drive.Begin(p.Day, t, &t.Duties[0]), int64(0)
	for at := range o.legs {
		l := &o.legs[at]
		l.drive, l.clock, l.readyBy[0] = t.Time[p.arc(l.from, l.to)], c, ready
		if o.driving += l.drive; at+1 < len(o.legs) {
			ready = p.call(&c, ready, l.drive, int(l.from), int(l.to))
		}
	}
	rest, ready := stretch{closes: t.Deadline}, 0
	for at := len(o.legs) - 1; at >= 0; at-- {
		l := &o.legs[at]
		if l.rest, l.readyBy[1] = rest, ready; at == 0 {
			break
		}
		open := p.Open[l.from]
		if !p.IsCustomer(int(l.from)) {
			open, ready = max(open, ready), 0
		} else if p.LastReady > 0 {
			ready = max(ready, p.Nodes[l.from].Ready)
		}
		rest = rest.after(open, p.Close[l.from], p.work(int(o.legs[at-1].from), int(l.from))+l.drive)
	}
	first := &o.legs[0]
	o.span, o.warp = first.rejoin(first.clock, 0, first.drive, t)
	o.warp += max(o.driving-t.MaxDriving, 0)
}

// rejoin drives on to the end of the leg, with goods that are ready by a time, and returns the whole route's span and warp.
func (l *leg) rejoin(c drive.Clock, ready, driving int64, t *model.Type) (span, warp int64) {
	c.Release(max(ready, l.readyBy[1]))
	c.Pass(driving)
	c.Await(l.rest.open, l.rest.closes)
	span, warp = c.Span+l.rest.span, c.Late+l.rest.late
	return span + warp, warp + max(span-t.MaxSpan, 0)
}
