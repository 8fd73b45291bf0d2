package heuristic

import (
	"slices"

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
	e := estimator{worker: w, outline: w.outlined(slot), r: r, t: &w.Types[r.kind], slot: slot, best: best}
	e.rate = max(float64(e.t.Rate), 1e-6) // Even free distance is better short: it leaves room for others.
	partner := int32(w.Nodes[c].Partner)
	if e.base = e.common(c, partner, demand); e.base >= best.price && w.metric && r.over[faults] == 0 {
		return
	}
	w.trials = w.trials[:0]
	if partner != 0 {
		e.shipment(c, partner)
	} else {
		e.single(c)
		for _, place := range e.t.Reloads {
			e.withReload(c, int32(place))
		}
	}
	for _, trial := range w.trials {
		if trial.price >= best.price {
			break
		}
		if w.intricate {
			w.spareTail = trial.applied(append(w.spareTail[:0], r.visits[:r.size()]...))
			trial.price = w.rise(w.follow(w.spareTail, r.kind).tally, &r.tally) + 1e-6*trial.price
		}
		if trial.price < best.price {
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

// consider keeps the few cheapest estimates in order.
func (e *estimator) consider(price float64, first, second int32, at, then int) {
	if price >= e.best.price || len(e.trials) == mostTrials && price >= e.trials[mostTrials-1].price || e.blinks() {
		return
	}
	trials := append(e.trials[:min(len(e.trials), mostTrials-1)], place{})
	k := len(trials) - 1
	for ; k > 0 && trials[k-1].price > price; k-- {
		trials[k] = trials[k-1]
	}
	trials[k], e.worker.trials = place{price, e.slot, at, e.r.kind, first, second, then}, trials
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

// delay prices more driving and work, and the time warp that the route then has. Waiting may absorb them.
func (e *estimator) delay(driving, work, warp int64) float64 {
	longer := max(e.r.busy+driving+work-e.r.span, 0)
	warp += min(max(e.r.span+longer-e.t.MaxSpan, 0), longer) + min(max(e.driving+driving-e.t.MaxDriving, 0), max(driving, 0)) - e.warp
	return float64(e.t.DriveRate*driving+e.t.SpanRate*longer) + e.weight[overTime]*float64(warp)
}

// passage is a vehicle's way along a changed part of a route.
type passage struct {
	at                       int32
	now, driving, work, warp int64
}

// call drives on to a node and works there, from a given time at the earliest.
func (e *estimator) call(p *passage, to int32, ready int64) {
	drive, work := e.t.Time[e.arc(p.at, to)], e.Work(int(p.at), int(to))
	start := max(p.now+drive, e.Open[to], ready)
	late := max(start-e.Close[to], 0)
	*p = passage{to, start - late + work, p.driving + drive, p.work + work, p.warp + late}
}

// rejoin prices a passage that goes on to the end of a leg, and stands for it.
func (e *estimator) rejoin(p *passage, l *leg) float64 {
	drive := e.t.Time[e.arc(p.at, l.to)]
	return e.delay(p.driving+drive-l.drive, p.work, l.warp+p.warp+max(p.now+drive-l.latest, 0))
}

func (e *estimator) single(c int32) {
	from, to, amount, ready := e.fromIn(e.r.kind, c), e.toIn(e.r.kind, c), e.amounts[0][c], e.Nodes[c].Ready
	for at := range e.legs {
		l := &e.legs[at]
		price := e.base + e.detour(l, to[l.from], 0, from[l.to])
		if e.shifting {
			price += e.overloading(l, max(l.ahead+amount.Deliver, l.behind+amount.Collect))
		}
		if e.Timed && price < e.best.price {
			p := passage{at: l.from, now: l.leave, warp: max(ready-max(l.loaded, 0), 0)}
			e.call(&p, c, ready)
			price += e.rejoin(&p, l)
		}
		e.consider(price, c, absent, at, at)
	}
}

// withReload tries the stop just before and just after a new reload.
func (e *estimator) withReload(c, place int32) {
	amount, ready, dist := e.amounts[0][c], e.Nodes[c].Ready, e.t.Dist
	for at := range e.legs {
		l := &e.legs[at]
		parts := [2]int64{l.ahead - l.aboard, l.behind}
		for side, nodes := range [2][2]int32{{c, place}, {place, c}} {
			if !e.IsCustomer(int([2]int32{l.to, l.from}[side])) { // The reload would separate nothing.
				continue
			}
			price := e.base + e.detour(l, dist[e.arc(l.from, nodes[0])], dist[e.arc(nodes[0], nodes[1])], dist[e.arc(nodes[1], l.to)])
			if price += e.overloading(l, max(parts[side]+amount.Deliver, parts[1-side])); price < e.best.price {
				p := passage{at: l.from, now: l.leave}
				e.call(&p, nodes[0], ready)
				e.call(&p, nodes[1], ready)
				e.consider(price+e.rejoin(&p, l), nodes[0], nodes[1], at, at)
			}
		}
	}
}

// shipment tries each leg for the pickup, and from there each for the delivery.
func (e *estimator) shipment(pickup, delivery int32) {
	kind, amount := e.r.kind, e.amounts[0][pickup].Ship
	fromPickup, toPickup, fromDelivery, toDelivery := e.fromIn(kind, pickup), e.toIn(kind, pickup), e.fromIn(kind, delivery), e.toIn(kind, delivery)
	late := (e.best.price - e.base) / e.weight[overTime]
	for at := range e.legs {
		first := &e.legs[at]
		p := passage{at: first.from, now: first.leave}
		if e.Timed {
			if e.call(&p, pickup, e.Nodes[pickup].Ready); float64(p.warp) > late && e.metric {
				continue
			}
		}
		apart, peak := e.detour(first, toPickup[first.from], 0, fromPickup[first.to]), int64(0)
		for then := at; then < len(e.legs); then++ {
			l := &e.legs[then]
			peak = max(peak, l.aboard+amount)
			price := e.base + max(e.overloading(l, peak), 0)
			if then == at {
				price += e.detour(l, toPickup[l.from], fromPickup[delivery], fromDelivery[l.to])
			} else if price += apart; e.metric && (price >= e.best.price || e.Timed && float64(max(p.warp, p.now-e.Close[delivery])-e.warp) > late) {
				break
			} else {
				price += e.detour(l, toDelivery[l.from], 0, fromDelivery[l.to])
			}
			if e.Timed && price < e.best.price {
				last := p
				e.call(&last, delivery, 0)
				price += e.rejoin(&last, l)
			}
			if e.consider(price, pickup, delivery, at, then); e.Timed && then+1 < len(e.legs) {
				// What the route did on this leg anyway is no part of the change.
				work, late := p.work, max(l.leave+l.drive-e.Close[l.to], 0)
				e.call(&p, l.to, 0)
				p.driving, p.work, p.warp = p.driving-l.drive, work, p.warp-late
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
	t := w.follow(nodes, kind).tally
	if w.style.hopeful || w.group[c] != nil {
		t.over[faults] -= int64(max(w.MinStops-len(nodes), 0))
	}
	return t
}
