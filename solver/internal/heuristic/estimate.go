package heuristic

import (
	"slices"

	"milkrun/solver/internal/drive"
	"milkrun/solver/internal/model"
)

// mostTrials is the number of a route's best estimates that are followed in full.
const mostTrials = 4

// estimator prices insertions into one route of a whole day.
type estimator struct {
	*worker
	*outline
	r    *route
	t    *model.Type
	slot int32
	best *place
	// base is the part of the price that does not depend on the position.
	base, rate float64
}

// scanDay is scan under every rule. It estimates each position from the route's outline, and where that leaves rules
// out, follows the few best in full.
func (w *worker) scanDay(c int32, demand int64, slot int32, best *place) {
	r := &w.routes[slot]
	if !w.Types[r.kind].Allowed[c] && w.weight[faults] >= best.price && r.over[faults] == 0 {
		return
	}
	e := estimator{worker: w, outline: w.outlined(slot), r: r, t: &w.Types[r.kind], slot: slot, best: best}
	e.rate = max(float64(e.t.Rate), 1e-6) // Even free distance is better short: it leaves room for others.
	partner := int32(w.Nodes[c].Partner)
	if e.base = e.common(c, partner, demand); e.base >= best.price && w.metric && r.over[faults] == 0 {
		return
	}
	w.trials = w.trials[:0]
	if first, end := e.timely(c); partner != 0 {
		e.shipment(c, partner, first, end)
	} else {
		e.single(c, first, end)
		for _, place := range e.t.Reloads {
			e.withReload(c, int32(place), first, end)
		}
	}
	for _, trial := range w.trials {
		if trial.price >= best.price {
			break
		}
		w.spareTail = trial.applied(append(w.spareTail[:0], r.visits[:r.size()]...))
		if trial.price = w.rise(w.follow(w.spareTail, r.kind), &r.tally) + 1e-6*trial.price; trial.price < best.price {
			*best = trial
		}
	}
}

// applied inserts the place's nodes.
func (p *place) applied(visits []visit) []visit {
	if p.second != absent {
		visits = slices.Insert(visits, p.then, visit{stop: p.second})
	}
	return slices.Insert(visits, p.at, visit{stop: p.first})
}

// common returns what a stop, or a shipment, does to the route wherever it goes.
func (e *estimator) common(c, partner int32, demand int64) float64 {
	change := func(stops int64) int64 { return max(stops-e.t.MaxStops, int64(e.MinStops)-stops, 0) }
	count := change(e.stops+1+int64(min(partner, 1))) - change(e.stops)
	if !e.t.Allowed[c] || !e.t.Allowed[partner] {
		count++
	}
	var load int64
	for kind := 0; kind < e.Kinds && len(e.t.Reloads) == 0; kind++ {
		more := e.amounts[kind][c].Deliver
		if kind == 0 {
			more = demand
		}
		if kind > 0 || !e.shifting {
			load += e.unit[kind] * min(max(e.delivered[kind]+more-e.t.Capacities[kind], 0), more)
		}
	}
	return e.weight[faults]*float64(count) + e.weight[overLoad]*float64(load)
}

// consider keeps the cheapest place or, on an intricate day, the few cheapest estimates in order.
func (e *estimator) consider(price float64, first, second int32, at, then int) {
	if price >= e.best.price || len(e.trials) == mostTrials && price >= e.trials[mostTrials-1].price || e.blinks() {
		return
	}
	found := place{price, e.slot, at, e.r.kind, first, second, then}
	if !e.intricate {
		*e.best = found
		return
	}
	trials := append(e.trials[:min(len(e.trials), mostTrials-1)], place{})
	k := len(trials) - 1
	for ; k > 0 && trials[k-1].price > price; k-- {
		trials[k] = trials[k-1]
	}
	trials[k], e.trials = found, trials
}

// detour prices the distance of a leg's way round, given the legs to and from it and between its nodes.
func (e *estimator) detour(l *leg, in, between, out int64) float64 {
	longer, price := in+between+out-l.dist, 0.0
	if in|between|out|l.dist < 0 {
		longer = max(in, 0) + max(between, 0) + max(out, 0) - max(l.dist, 0)
		price = e.weight[faults] * float64(l.dist>>63-in>>63-between>>63-out>>63)
	}
	if over := e.dist + longer - e.t.MaxDistance; over > 0 {
		price += e.weight[overDistance] * float64(min(over, longer))
	}
	return price + e.rate*float64(longer)
}

// overloading prices a trip's peak that rises to a load.
func (e *estimator) overloading(l *leg, peak int64) float64 {
	capacity := e.t.Capacities[0]
	return e.weight[overLoad] * float64(e.unit[0]*(max(peak, capacity)-max(l.ahead, l.behind, capacity)))
}

// passage is a vehicle's way along a changed part of a route, with the driving that it adds.
type passage struct {
	drive.Clock
	at             int32
	ready, driving int64
}

func (l *leg) leave() passage { return passage{l.clock, l.from, l.readyBy[0], 0} }

// visit drives on to a node and works there.
func (e *estimator) visit(p *passage, to int32) {
	driving := e.t.Time[e.arc(p.at, to)]
	p.at, p.ready, p.driving = to, e.call(&p.Clock, p.ready, driving, int(p.at), int(to)), p.driving+driving
}

// delay prices the time of a passage that goes on to the end of a leg, and stands for it.
func (e *estimator) delay(p *passage, l *leg) float64 {
	last := e.t.Time[e.arc(p.at, l.to)]
	span, warp := l.rejoin(p.Clock, p.ready, last, e.t)
	more := p.driving + last - l.drive
	warp += max(e.driving+more-e.t.MaxDriving, 0)
	return float64(e.t.DriveRate*more+e.t.SpanRate*(span-e.span)) + e.weight[overTime]*float64(warp-e.warp)
}

// timely returns the legs on which c's window alone does not cost more than the best place does.
func (e *estimator) timely(c int32) (first, end int) {
	if !e.Windows || !e.metric {
		return 0, len(e.legs)
	}
	slack := int64(min((e.best.price-e.base)/e.weight[overTime], 1<<50)) + e.warp
	for done := e.Open[c] + e.Service[c] - slack; first < len(e.legs) && e.legs[first].rest.closes < done; {
		first++
	}
	for end = first; end < len(e.legs) && e.legs[end].clock.End <= e.Close[c]+slack; {
		end++
	}
	return first, end
}

func (e *estimator) single(c int32, first, end int) {
	from, to, amount := e.fromIn(e.r.kind, c), e.toIn(e.r.kind, c), e.amounts[0][c]
	for at := first; at < end; at++ {
		l := &e.legs[at]
		price := e.base + e.detour(l, to[l.from], 0, from[l.to])
		if e.shifting {
			price += e.overloading(l, max(l.ahead+amount.Deliver, l.behind+amount.Collect))
		}
		if price >= e.best.price {
			continue
		}
		if e.Timed {
			p := l.leave()
			e.visit(&p, c)
			price += e.delay(&p, l)
		}
		e.consider(price, c, absent, at, at)
	}
}

// withReload tries the stop just before and just after a new reload.
func (e *estimator) withReload(c, place int32, first, end int) {
	amount, dist := e.amounts[0][c], e.t.Dist
	for at := first; at < end; at++ {
		l := &e.legs[at]
		parts := [2]int64{l.ahead - l.aboard, l.behind}
		for side, nodes := range [2][2]int32{{c, place}, {place, c}} {
			if !e.IsCustomer(int([2]int32{l.to, l.from}[side])) { // The reload would separate nothing.
				continue
			}
			price := e.base + e.detour(l, dist[e.arc(l.from, nodes[0])], dist[e.arc(nodes[0], nodes[1])], dist[e.arc(nodes[1], l.to)])
			if price += e.overloading(l, max(parts[side]+amount.Deliver, parts[1-side])); price < e.best.price {
				p := l.leave()
				e.visit(&p, nodes[0])
				e.visit(&p, nodes[1])
				e.consider(price+e.delay(&p, l), nodes[0], nodes[1], at, at)
			}
		}
	}
}

// shipment tries each leg for the pickup, and from there each for the delivery.
func (e *estimator) shipment(pickup, delivery int32, begin, end int) {
	kind, amount := e.r.kind, e.amounts[0][pickup].Ship
	fromPickup, toPickup, fromDelivery, toDelivery := e.fromIn(kind, pickup), e.toIn(kind, pickup), e.fromIn(kind, delivery), e.toIn(kind, delivery)
	late := (e.best.price - e.base) / e.weight[overTime]
	for at := begin; at < end; at++ {
		first := &e.legs[at]
		p := first.leave()
		if e.Timed {
			e.visit(&p, pickup)
		}
		apart, peak := e.detour(first, toPickup[first.from], 0, fromPickup[first.to]), int64(0)
		for then := at; then < len(e.legs); then++ {
			l := &e.legs[then]
			peak = max(peak, l.aboard+amount)
			price := e.base + max(e.overloading(l, peak), 0)
			if then == at {
				price += e.detour(l, toPickup[l.from], fromPickup[delivery], fromDelivery[l.to])
			} else if price += apart; e.metric && (price >= e.best.price || e.Timed && float64(p.Late+max(p.End-e.Close[delivery], 0)-e.warp) > late) {
				break
			} else {
				price += e.detour(l, toDelivery[l.from], 0, fromDelivery[l.to])
			}
			if e.Timed && price < e.best.price {
				last := p
				e.visit(&last, delivery)
				price += e.delay(&last, l)
			}
			if e.consider(price, pickup, delivery, at, then); e.Timed && then+1 < len(e.legs) {
				e.visit(&p, l.to)
				p.driving -= l.drive
			}
		}
	}
}

// priceNewDay is priceNewRoute on a whole day.
func (w *worker) priceNewDay(c int32, kind int) tally {
	nodes := append(w.spareTail[:0], visit{stop: c})
	if partner := w.Nodes[c].Partner; partner != 0 {
		nodes = append(nodes, visit{stop: int32(partner)})
	}
	w.spareTail = nodes
	t := w.follow(nodes, kind)
	if w.style.hopeful || w.group[c] != nil {
		t.over[faults] -= int64(max(w.MinStops-len(nodes), 0))
	}
	return t
}
