package heuristic

import (
	"slices"

	"milkrun/solver/internal/drive"
	"milkrun/solver/internal/model"
	"milkrun/solver/vrp"
)

// mostClocks is the number of timetables that follow keeps for each number of breaks taken.
const mostClocks = 3

// follow judges some nodes, of which places are reloads, as a route of the given type.
func (w *worker) follow(nodes []visit, kind int) (v tally) {
	t := &w.Types[kind]
	var dist, driving, stops int64
	prev := t.Start
	for at := 0; at <= len(nodes); at++ {
		c := t.End
		if at < len(nodes) {
			if c = int(nodes[at].stop); w.IsCustomer(c) {
				stops++
			}
			if !t.Allowed[c] {
				v.over[faults]++
			}
		}
		a := prev*w.Size + c
		dist, v.over[faults], prev = dist+max(t.Dist[a], 0), v.over[faults]-t.Dist[a]>>63, c
		if w.Timed {
			driving += t.Time[a]
		}
	}
	v.over[overLoad], v.over[overDistance] = w.overload(nodes, t), max(dist-t.MaxDistance, 0)
	v.over[faults] += max(stops-t.MaxStops, int64(w.MinStops)-stops, 0) + w.disorder(nodes)
	var span int64
	if w.Timed {
		span, v.over[overTime] = w.time(nodes, t)
		v.over[overTime] += max(driving-t.MaxDriving, 0)
	}
	v.cost, v.rank = t.Fixed+t.Rate*dist+t.DriveRate*driving+t.SpanRate*span, w.routeRank
	return v
}

// overload adds up by how much each trip's peak exceeds each capacity.
func (w *worker) overload(nodes []visit, t *model.Type) (excess int64) {
	for kind, capacity := range t.Capacities {
		if capacity == model.Unlimited {
			continue
		}
		var load drive.Load
		var shipped, over int64
		amounts := w.amounts[kind]
		for _, v := range nodes {
			if !w.IsCustomer(int(v.stop)) {
				over, load = over+max(load.Peak-capacity, 0), drive.Load{Peak: shipped, Carried: shipped}
			}
			load.Add(amounts[v.stop])
			shipped += amounts[v.stop].Ship
		}
		excess += w.unit[kind] * (over + max(load.Peak-capacity, 0))
	}
	return excess
}

// disorder counts the shipments delivered before they are collected, and the deliveries that follow a pickup at a
// distance. Those that follow one at once are on forbidden legs.
func (w *worker) disorder(nodes []visit) (count int64) {
	if !w.Rules.Has(model.Shipments | model.PickupOrder) {
		return 0
	}
	w.version++
	var collected, just bool
	for _, v := range nodes {
		node := &w.Nodes[v.stop]
		if w.passed[v.stop] = w.version; node.Partner != 0 && !node.Sender && w.passed[node.Partner] != w.version || collected && !just && node.Delivers {
			count++
		}
		just = node.Collects && w.Problem.DeliveriesFirst
		collected = just || collected && !node.Delivers && w.IsCustomer(int(v.stop))
	}
	return count
}

// time returns the duration and lateness of the best timetable that it finds.
func (w *worker) time(nodes []visit, t *model.Type) (span, late int64) {
	late = model.Unlimited
	for k := range t.Duties {
		end := w.clock(nodes, t, &t.Duties[k], late)
		if over := end.Late + max(end.Span-t.MaxSpan, 0); over < late || over == late && end.Span+end.Late < span {
			late, span = over, end.Span+end.Late
		}
	}
	return span, late
}

// work is Day.Work, but quicker where there are no set-up times.
func (p *problem) work(from, to int) int64 {
	if p.Rules.Has(model.Setups) {
		return p.Work(from, to)
	}
	return p.Service[to]
}

// call drives to a node and works there, taking its windows as one. The clock learns only at the end of a trip when its
// goods are ready, so call takes and returns that time.
func (p *problem) call(c *drive.Clock, ready, driving int64, from, to int) int64 {
	c.Pass(driving)
	if !p.IsCustomer(to) {
		c.Release(ready)
		c.Await(p.Open[to], p.Close[to])
		c.Load(p.Day, to)
		return 0
	}
	c.Await(p.Open[to], p.Close[to])
	if c.Pass(p.work(from, to)); p.LastReady == 0 {
		return 0
	}
	return max(ready, p.Nodes[to].Ready)
}

// clock returns the end of a duty. It may give up once it is later than a limit.
func (w *worker) clock(nodes []visit, t *model.Type, duty *model.Duty, limit int64) drive.Clock {
	c, prev := drive.Begin(w.Day, t, duty), t.Start
	if len(duty.Breaks) == 0 && !w.Rules.Has(model.SeveralWindows) { // There is nothing to choose.
		var ready int64
		for k := 0; k < len(nodes) && c.Late <= limit; k++ {
			stop := int(nodes[k].stop)
			ready, prev = w.call(&c, ready, t.Time[prev*w.Size+stop], prev, stop), stop
		}
		c.Release(ready)
		c.Pass(t.Time[prev*w.Size+t.End])
		c.Await(0, duty.Deadline)
		return c
	}
	front, next := append(w.clocks[0][:0], c), w.clocks[1]
	for at := 0; at <= len(nodes) && front[0].Late <= limit; at++ {
		leg := drive.Leg{Day: w.Day, Duty: duty, To: t.End, Last: at == len(nodes)}
		if !leg.Last {
			leg.To = int(nodes[at].stop)
			leg.Work = w.work(prev, leg.To)
		}
		leg.Drive, next = t.Time[prev*w.Size+leg.To], next[:0]
		for k := range front {
			next = leg.From(next, front[k])
		}
		front, next, prev = thin(next), front, leg.To
	}
	w.clocks = [2][]drive.Clock{front, next}
	return front[0]
}

// thin keeps a few of the least late clocks for each number of breaks. The least late and shortest of all comes first.
func thin(clocks []drive.Clock) []drive.Clock {
	if len(clocks) == 1 {
		return clocks
	}
	for k := 1; k < len(clocks); k++ {
		for at := k; at > 0 && (clocks[at].Late < clocks[at-1].Late || clocks[at].Late == clocks[at-1].Late && clocks[at].Span < clocks[at-1].Span); at-- {
			clocks[at], clocks[at-1] = clocks[at-1], clocks[at]
		}
	}
	kept := 0
	var count [vrp.MaxBreaks + 1]uint8
next:
	for k := range clocks {
		c := &clocks[k]
		for at := range kept {
			if old := &clocks[at]; old.Breaks == c.Breaks && (old.Late < c.Late || old.Beats(c) || count[c.Breaks] == mostClocks && old.End <= c.End) {
				continue next
			}
		}
		count[c.Breaks] = min(count[c.Breaks]+1, mostClocks)
		clocks[kept] = *c
		kept++
	}
	return clocks[:kept]
}

// tidy returns the visits without reloads that separate nothing, and with the others at places that suit the type.
func (p *problem) tidy(visits []visit, t *model.Type) []visit {
	kept := visits[:0]
	for _, v := range visits {
		if !p.IsCustomer(int(v.stop)) {
			if len(t.Reloads) == 0 || len(kept) == 0 || !p.IsCustomer(int(kept[len(kept)-1].stop)) {
				continue
			}
			if !slices.Contains(t.Reloads, int(v.stop)) {
				v.stop = int32(t.Reloads[0])
			}
		}
		kept = append(kept, v)
	}
	if len(kept) > 0 && !p.IsCustomer(int(kept[len(kept)-1].stop)) {
		return kept[:len(kept)-1]
	}
	return kept
}

// judge is enter's part on a whole day.
func (w *worker) judge(r *route) {
	if w.Rules.Has(model.Reloads) {
		r.visits = append(w.tidy(r.visits[:r.size()], &w.Types[r.kind]), visit{})
	}
	if r.tally = (tally{}); r.size() > 0 {
		r.tally = w.follow(r.visits[:r.size()], r.kind)
	}
	w.version++
	r.version = w.version
}
