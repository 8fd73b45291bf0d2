package heuristic

import "math"

const (
	// fewRoutes is the number of routes up to which an insertion looks at them all.
	fewRoutes = 12
	// insertionNeighbours is the number of near customers whose routes an insertion looks at.
	insertionNeighbours = 16
	// longRoute is the size from which the plain path looks only beside near customers and the depot.
	longRoute = 80
)

// place is where a customer could go: before position at of a route, or on a new route if that is absent.
type place struct {
	price    float64
	route    int32
	at, kind int
}

// insert puts c in the cheapest place that it finds.
func (w *worker) insert(c int32) {
	best := place{price: math.Inf(1)}
	for w.findPlace(c, &best); math.IsInf(best.price, 1); w.findPlace(c, &best) {
		w.style.blink /= 2 // Every place was overlooked.
	}
	if best.route == absent {
		best.route = w.emptySlot()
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
}

// findPlace looks first at the routes just ruined, which have room and so give a price that rules most others out.
func (w *worker) findPlace(c int32, best *place) {
	w.insertions++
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
	if len(w.routes) > fewRoutes && !w.rng.percent(int(tAll)) {
		for _, other := range w.near[c][:min(insertionNeighbours, len(w.near[c]))] {
			if slot := w.routeOf[other]; slot != absent && w.routes[slot].seen != w.insertions {
				w.scan(c, demand, slot, best)
			}
		}
		if best.price < w.ceiling/2 {
			return
		}
	}
	for slot := range w.routes {
		if w.routes[slot].seen != w.insertions {
			w.scan(c, demand, int32(slot), best)
		}
	}
}

func (w *worker) priceNewRoute(c int32, best *place) {
	out, back := w.to(c)[0], w.from(c)[0]
	dist, demand := max(out, 0)+max(back, 0), w.groupDemand[c]
	for kind := range w.Types {
		vehicle := &w.Types[kind]
		if !w.spare(kind) {
			continue
		}
		t := tally{cost: vehicle.Fixed + vehicle.Rate*dist}
		if !w.plain {
			t.over = w.soloBreaches(c, kind, dist)
			t.over[faults] -= out>>63 + back>>63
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
			*best = place{price: price, route: absent, kind: kind}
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

// scan improves best with the positions of one route.
func (w *worker) scan(c int32, demand int64, slot int32, best *place) {
	r := &w.routes[slot]
	r.seen = w.insertions
	switch {
	case r.size() == 0:
	case w.plain:
		penalty := w.weight[overLoad] * float64(min(max(r.load+demand-w.Types[0].Capacity, 0), demand))
		if penalty < best.price || !w.metric {
			w.scanPlain(c, slot, penalty, best)
		}
	case w.style.retype:
		for kind := range w.Types {
			if kind == r.kind || w.spare(kind) {
				w.scanRich(c, demand, slot, kind, best)
			}
		}
	default:
		w.scanRich(c, demand, slot, r.kind, best)
	}
}

// scanPlain is the hottest loop: whole numbers only, and one row of the matrix when that is symmetric.
func (w *worker) scanPlain(c, slot int32, penalty float64, best *place) {
	r, rate := &w.routes[slot], float64(w.Types[0].Rate)
	from, to := w.from(c), w.to(c)
	least, where := int64(min((best.price-penalty)/rate+1, 1<<60)), -1
	if r.size() < longRoute {
		in := to[0]
		for at, v := range r.visits {
			if detour := in + from[v.stop] - v.leg; detour < least && !w.blinks() {
				least, where = detour, at
			}
			in = to[v.stop]
		}
	} else {
		try := func(at int) {
			v := r.visits[at]
			if detour := to[r.before(at)] + from[v.stop] - v.leg; detour < least && !w.blinks() {
				least, where = detour, at
			}
		}
		try(0)
		try(r.size())
		found := 0
		for _, other := range w.near[c] {
			if w.routeOf[other] == slot {
				at := w.locate(r, other)
				try(at)
				try(at + 1)
				if found++; found == insertionNeighbours {
					break
				}
			}
		}
	}
	if price := penalty + rate*float64(least); where >= 0 && price < best.price {
		*best = place{price: price, route: slot, at: where}
	}
}

// scanRich prices every position of a route under every rule, as if the given type drove it.
func (w *worker) scanRich(c int32, demand int64, slot int32, kind int, best *place) {
	r, vehicle := &w.routes[slot], &w.Types[kind]
	// change is what the insertion does to the tally before the position is known, with no time warp or excess distance.
	change := tally{cost: vehicle.Fixed + vehicle.Rate*r.dist}
	change.over[overLoad] = max(r.load+demand-vehicle.Capacity, 0)
	change.over[faults] = r.gaps + w.barred(r, kind)
	if !vehicle.Allowed[c] {
		change.over[faults]++
	}
	base := w.rise(change, &r.tally)
	// floor is the least that the time warp will cost.
	var floor float64
	if w.metric && r.gaps == 0 {
		if kind == r.kind {
			floor = w.weight[overTime] * float64(r.over[overTime])
		}
		if base+floor >= best.price {
			return
		}
	}
	times := r.times
	if own := &w.Types[r.kind]; w.Timed && (own.Deadline != vehicle.Deadline || &own.Time[0] != &vehicle.Time[0]) {
		w.schedule(r, kind, &w.spareTimes)
		times = w.spareTimes
	}
	from, to := w.from(c), w.to(c)
	rate := max(float64(vehicle.Rate), 1e-6) // Even free distance is better short: it leaves room for others.
	room := vehicle.MaxDistance - r.dist
	var prev int32
	for at, v := range r.visits {
		in, out, price := to[prev], from[v.stop], base
		detour := in + out - v.leg
		if in|out|v.leg < 0 {
			detour = max(in, 0) + max(out, 0) - max(v.leg, 0)
			price += w.weight[faults] * float64(v.leg>>63-in>>63-out>>63)
		}
		price += rate * float64(detour)
		if detour > room {
			price += w.weight[overDistance] * float64(detour-room)
		}
		if price+floor < best.price {
			if w.Timed {
				price += w.weight[overTime] * float64(w.warpWith(vehicle.Time, &times[at], prev, c, v.stop))
			}
			if price < best.price && !w.blinks() {
				*best = place{price, slot, at, kind}
			}
		}
		prev = v.stop
	}
}
