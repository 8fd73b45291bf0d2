package heuristic

import (
	"math"
	"math/bits"
	"slices"
)

const (
	// insertionNeighbours is the number of near customers whose routes an insertion looks at.
	insertionNeighbours = 10
	// longRoute is the size from which the plain path looks only beside near customers and the depot.
	longRoute = 80
	// positionBits is the room for a position beside a detour in one word.
	positionBits = 16
)

// place is where a customer could go: before position at of a route, or on a new route if that is absent.
type place struct {
	price    float64
	route    int32
	at, kind int
	// On a whole day, first is the node that goes there. Unless absent, second goes before position then.
	first, second int32
	then          int
}

// choosePlace returns the cheapest place that it finds for c below the limit, with a slot if the route is new.
func (w *worker) choosePlace(c int32, limit float64) (best place, found bool) {
	best.price = limit
	for w.findPlace(c, &best); math.IsInf(best.price, 1); w.findPlace(c, &best) {
		w.style.blink /= 2 // Every place was overlooked.
	}
	if best.route == absent {
		best.route = w.emptySlot()
	}
	return best, best.price < limit
}

// insert puts c in the cheapest place that it finds below the limit, and reports whether there is one.
func (w *worker) insert(c int32, limit float64) bool {
	if w.whole {
		return w.settle(c, limit)
	}
	best, found := w.choosePlace(c, limit)
	if !found {
		return false
	}
	r := w.edit(best.route)
	r.kind = best.kind
	r.visits = append(r.visits, visit{})
	copy(r.visits[best.at+1:], r.visits[best.at:])
	next := &r.visits[best.at+1]
	in, out := w.to(c)[r.before(best.at)], w.from(c)[next.stop]
	r.load += w.Demand[c]
	r.dist += in + out - next.leg
	r.visits[best.at], next.leg = visit{c, in}, out
	w.routeOf[c], w.hint[c] = best.route, int32(best.at)
	w.enter(r)
	return true
}

// findPlace looks first at the routes just ruined, which have room and so give a price that rules most others out.
// It then looks at the routes of near customers and, now and then or if desperate, at all.
func (w *worker) findPlace(c int32, best *place) {
	demand := w.groupDemand[c]
	if home := w.groupRoute(c); home != absent {
		w.scan(c, w.Demand[c], home, best)
		return
	}
	if w.used < w.fleet.most {
		w.priceNewRoute(c, best)
		if w.style.open {
			w.style.open = false
			return
		}
	}
	for _, slot := range w.touched {
		w.scan(c, demand, slot, best)
	}
	words := len(w.routes)/64 + 1
	w.marks = slices.Grow(w.marks[:0], words)[:words]
	if !w.tiny() && w.rng.below(max(10, w.N/50)) > 0 {
		if w.markNear(c); w.whole && w.Nodes[c].Partner != 0 {
			w.markNear(int32(w.Nodes[c].Partner))
		}
		if w.scanMarked(c, demand, best); best.price < w.ceiling/2 {
			return
		}
	}
	for word := range w.marks {
		w.marks[word] = 1<<min(len(w.routes)-64*word, 64) - 1
	}
	w.scanMarked(c, demand, best)
}

func (w *worker) markNear(c int32) {
	for _, other := range w.near[c][:insertionNeighbours] {
		slot := w.routeOf[other]
		w.marks[max(slot, 0)>>6] |= uint64(^slot>>31&1) << (slot & 63) // Nothing if on no route, with no branch to mispredict.
	}
}

// scanMarked scans the marked routes, apart from those touched or too full to beat best, and clears the marks.
func (w *worker) scanMarked(c int32, demand int64, best *place) {
	heaviest := int64(math.MaxInt64)
	if spare := best.price / w.weight[overLoad]; w.metric && !w.whole && len(w.Types) == 1 && w.sum.over[faults] == 0 && spare < float64(demand) {
		heaviest = w.Types[0].Capacity - demand + int64(max(spare, 0))
	}
	for word, left := range w.marks {
		w.marks[word] = 0
		for rest := left; rest != 0; rest &= rest - 1 {
			at := bits.TrailingZeros64(rest)
			r := &w.routes[64*word+at]
			left &^= (uint64(heaviest-r.load)>>63 | uint64(r.saved)) << (at & 63)
		}
		for ; left != 0; left &= left - 1 {
			w.scan(c, demand, int32(64*word+bits.TrailingZeros64(left)), best)
		}
	}
}

func (w *worker) priceNewRoute(c int32, best *place) {
	demand := w.groupDemand[c]
	for kind := range w.Types {
		if !w.spare(kind) {
			continue
		}
		vehicle := &w.Types[kind]
		out, back := w.toIn(kind, c)[vehicle.Start], w.fromIn(kind, c)[vehicle.End]
		dist := max(out, 0) + max(back, 0)
		t := tally{cost: vehicle.Fixed + vehicle.Rate*dist}
		switch {
		case w.plain:
		case !w.whole:
			t.over = w.soloBreaches(c, kind, dist)
			t.over[faults] -= out>>63 + back>>63
		case float64(t.cost-vehicle.Fixed) >= best.price && w.used >= w.fleet.least && w.metric:
			continue
		default:
			t = w.priceNewDay(c, kind)
		}
		if w.used < w.fleet.least {
			t.over[faults]--
		}
		price := w.price(&t)
		if w.style.hopeful {
			price -= float64(vehicle.Fixed) * max(1-float64(demand)/float64(vehicle.Capacity), 0)
		}
		if len(w.Types) > 1 && (w.style.open || w.blinks()) {
			price += w.initial[faults] * 4 * w.rng.unit() // Any type may get its turn.
		}
		if price < best.price {
			*best = place{price: price, route: absent, kind: kind, first: c, second: absent}
			if w.whole && w.Nodes[c].Partner != 0 {
				best.second = int32(w.Nodes[c].Partner)
			}
		}
	}
}

// soloBreaches returns how far a route of the given length that serves c alone breaks each rule, legs aside.
func (w *worker) soloBreaches(c int32, kind int, dist int64) (over [ruleCount]int64) {
	vehicle := &w.Types[kind]
	over[overLoad] = max(w.groupDemand[c]-vehicle.Capacity, 0)
	over[overDistance] = max(dist-vehicle.MaxDistance, 0)
	if w.Timed {
		over[overTime] = w.warpWith(vehicle.Time, &timing{latest: vehicle.Deadline}, 0, c, 0)
	}
	if !vehicle.Allowed[c] {
		over[faults]++
	}
	if w.NoSingleStop && !w.style.hopeful && w.group[c] == nil {
		over[faults]++
	}
	return over
}
