package heuristic

import (
	"math"
	"slices"
)

// leftOut is the route of an optional customer that the plan goes without.
const leftOut = -2

// party returns those who are served or left out with a customer, itself included.
func (p *problem) party(c int32) []int32 {
	if p.group[c] != nil {
		return p.group[c]
	}
	return p.customers[c-1 : c]
}

// absence returns what leaving out a customer's party adds to the plan's tally.
func (p *problem) absence(c int32) (t tally) {
	for _, m := range p.party(c) {
		t.cost, t.rank = t.cost+p.Nodes[m].Price, t.rank+p.Nodes[m].Missed*p.stopRank
	}
	return t
}

// leave leaves out a customer's party, none of which is on a route.
func (w *worker) leave(c int32) {
	t := w.absence(c)
	w.sum.add(&t)
	w.left.add(&t)
	for _, m := range w.party(c) {
		w.routeOf[m] = leftOut
	}
}

// recall makes a party that was left out pending again.
func (w *worker) recall(c int32) {
	t := w.absence(c)
	w.sum.subtract(&t)
	w.left.subtract(&t)
	for _, m := range w.party(c) {
		w.routeOf[m], w.pending, w.moved = absent, append(w.pending, m), append(w.moved, move{m, leftOut})
	}
}

// recallNear recalls a few parties around the seed, and returns the nearest customer on a route, or absent.
func (w *worker) recallNear(seed int32) (served int32) {
	served = absent
	wanted := 1 + w.rng.below(1+w.rng.below(14))
	for k := -1; k < len(w.near[seed]) && (wanted > 0 || served == absent); k++ {
		c := seed
		if k >= 0 {
			c = w.near[seed][k]
		}
		switch slot := w.routeOf[c]; {
		case slot >= 0 && served == absent:
			served = c
		case slot == leftOut && wanted > 0 && (k < 0 || w.rng.percent(80)):
			w.recall(c)
			wanted--
		}
	}
	return served
}

// settle puts a pending customer on a route, or leaves it out if that is cheaper. It reports false if both cost more
// than the limit.
func (w *worker) settle(c int32, limit float64) bool {
	node := &w.Nodes[c]
	if w.routeOf[c] != absent { // It came with another.
		return true
	}
	if !node.Optional {
		return w.insertDay(c, limit)
	}
	absence := w.absence(c)
	worth := w.price(&absence)
	if w.style.generous { // Far stops may pay for a detour together, though none does alone.
		worth = (worth + w.initial[faults]/100) * w.style.generosity
	}
	if party := w.party(c); len(party) == 1 || len(party) == 2 && node.Partner != 0 {
		if w.insertDay(c, min(worth, limit)) {
			return true
		}
	} else if w.tryParty(party, worth) {
		return true
	}
	w.leave(c)
	return w.price(&absence) <= limit
}

// tryParty inserts stops that are locked together, and takes them out again if that costs more than they are worth.
func (w *worker) tryParty(party []int32, worth float64) bool {
	before := w.total()
	for _, m := range party {
		if w.routeOf[m] == absent {
			w.insertDay(m, math.Inf(1))
		}
	}
	if w.rise(w.total(), &before) < worth {
		return true
	}
	r := w.edit(w.routeOf[party[0]])
	r.visits = slices.DeleteFunc(r.visits, func(v visit) bool { return slices.Contains(party, v.stop) })
	w.enter(r)
	return false
}

// insertDay is insert on a whole day. It takes a shipment's other end along.
func (w *worker) insertDay(c int32, limit float64) bool {
	if node := &w.Nodes[c]; node.Partner != 0 && !node.Sender {
		c = int32(node.Partner)
	}
	best, found := w.choosePlace(c, limit)
	if !found {
		return false
	}
	r := w.edit(best.route)
	r.kind, r.visits = best.kind, best.applied(r.visits)
	w.routeOf[c], w.hint[c] = best.route, int32(best.at)
	if partner := w.Nodes[c].Partner; partner != 0 {
		w.routeOf[partner], w.hint[partner] = best.route, int32(best.then)
	}
	w.enter(r)
	return true
}
