package heuristic

import (
	"slices"

	"milkrun/solver/internal/model"
	"milkrun/solver/vrp"
)

// outline is what it takes to estimate an insertion into a route of a whole day in constant time. It knows of no breaks,
// and takes a stop's windows as one.
type outline struct {
	// version is that of the route which it describes.
	version                    uint64
	legs                       []leg
	dist, driving, stops, warp int64
	// delivered adds up the deliveries of each kind.
	delivered [vrp.MaxKinds]int64
}

// leg is where a stop could go.
type leg struct {
	from, to    int32
	dist, drive int64
	timing
	// aboard is the load on it in the first kind. Within its trip, ahead is the most up to it and behind the most from it on.
	aboard, ahead, behind int64
	// loaded is the latest that its trip can be loaded.
	loaded int64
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

// opens returns when the work at the start of a leg may begin, which at a place is when the trip's goods are ready.
func (p *problem) opens(legs []leg) int64 {
	open := p.Open[legs[0].from]
	if p.LastReady > 0 && !p.IsCustomer(int(legs[0].from)) {
		for at := 0; p.IsCustomer(int(legs[at].to)); at++ {
			open = max(open, p.Nodes[legs[at].to].Ready)
		}
	}
	return open
}

func (p *problem) outlineTimes(o *outline, t *model.Type) {
	now, before := t.Duties[0].Earliest, t.Start
	for at := range o.legs {
		l := &o.legs[at]
		open, work := p.opens(o.legs[at:]), p.Work(before, int(l.from))
		start := max(now, open)
		late := max(start-p.Close[l.from], 0)
		o.warp += late
		l.drive, l.timing = t.Time[p.arc(l.from, l.to)], timing{leave: start - late + work, latest: work, warp: o.warp}
		l.loaded = open // The backward pass reads these two from latest and loaded.
		now, before, o.driving = l.leave+l.drive, int(l.from), o.driving+l.drive
	}
	o.warp += max(now-t.Deadline, 0)
	latest, warp, last := t.Deadline, int64(0), len(o.legs)-1
	for at := last; at >= 0; at-- {
		l := &o.legs[at]
		work, open := l.latest, l.loaded
		l.latest, l.warp = latest, l.warp+warp
		latest = min(latest-l.drive-work, p.Close[l.from])
		warp, latest = warp+max(open-latest, 0), max(latest, open)
		for ; !p.IsCustomer(int(l.from)) && last >= at; last-- {
			o.legs[last].loaded = latest
		}
	}
}
