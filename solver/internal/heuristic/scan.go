package heuristic

import "math"

// scan improves best with the positions of one route.
func (w *worker) scan(c int32, demand int64, slot int32, best *place) {
	r := &w.routes[slot]
	switch {
	case r.size() == 0:
	case w.plain:
		penalty := w.weight[overLoad] * float64(min(max(r.load+demand-w.Types[0].Capacity, 0), demand))
		if penalty < best.price || !w.metric {
			w.scanPlain(c, slot, penalty, best)
		}
	case w.whole:
		w.scanDay(c, demand, slot, best)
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

// scanPlain is scan when only capacity counts. It packs each detour with its position, so that finding the least needs no branch.
func (w *worker) scanPlain(c, slot int32, penalty float64, best *place) {
	r := &w.routes[slot]
	from, to := w.from(c), w.to(c)
	least := int64(math.MaxInt64)
	try := func(at int) {
		v := r.visits[at]
		least = min(least, (to[r.before(at)]+from[v.stop]-v.leg)<<positionBits|int64(at))
	}
	if r.size() >= longRoute {
		try(0)
		try(r.size())
		for _, other := range w.near[c][:2*insertionNeighbours] {
			if w.routeOf[other] == slot && !w.blinks() {
				at := w.locate(r, other)
				try(at)
				try(at + 1)
			}
		}
	} else {
		least = leastDetour(r.visits, from, to)
		if w.blinks() {
			overlooked := int(least & (1<<positionBits - 1))
			least = math.MaxInt64
			for at := range r.visits {
				if at != overlooked {
					try(at)
				}
			}
		}
	}
	if price := penalty + float64(w.Types[0].Rate)*float64(least>>positionBits); price < best.price {
		*best = place{price: price, route: slot, at: int(least & (1<<positionBits - 1))}
	}
}

// leastDetour stays out of line so that its loop has the registers to itself.
//
//go:noinline
func leastDetour(visits []visit, from, to []int64) int64 {
	least, in := int64(math.MaxInt64), to[0]
	to = to[:len(from)]
	for at, v := range visits {
		least = min(least, (in+from[v.stop]-v.leg)<<positionBits|int64(at))
		in = to[v.stop]
	}
	return least
}

// scanRich prices every position of a route under the classic rules, as if the given type drove it.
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
	first, end := 0, len(r.visits)
	if w.Windows && w.metric && r.gaps == 0 {
		first, end = w.timely(c, times, (best.price-base)/w.weight[overTime])
	}
	prev := r.before(min(first, r.size()))
	for at := first; at < end; at++ {
		v := r.visits[at]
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
				*best = place{price: price, route: slot, at: at, kind: kind}
			}
		}
		prev = v.stop
	}
}

// timely returns the range of positions at which c's window alone causes less than the given time warp.
func (p *problem) timely(c int32, times []timing, warp float64) (first, end int) {
	slack := int64(min(warp, 1<<50))
	done, closes := p.Open[c]+p.Service[c]-slack, p.Close[c]+slack
	for first < len(times) && times[first].latest < done {
		first++
	}
	for end = first; end < len(times) && times[end].leave <= closes; {
		end++
	}
	return first, end
}
