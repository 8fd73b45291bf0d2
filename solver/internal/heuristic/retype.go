package heuristic

// retypeTouched gives each touched route the cheapest type that is free.
func (w *worker) retypeTouched() {
	for _, slot := range w.touched {
		r := &w.routes[slot]
		if r.size() == 0 {
			continue
		}
		best, least := r.kind, w.price(&r.tally)
		for kind := range w.Types {
			if vehicle := &w.Types[kind]; kind == r.kind || !w.spare(kind) || float64(vehicle.Fixed+vehicle.Rate*r.dist) >= least {
				continue
			}
			t := w.assess(r, kind, &w.spareTimes)
			if price := w.price(&t); price < least {
				best, least = kind, price
			}
		}
		w.setKind(slot, best)
	}
}

// shakeType gives a touched route a random type. If none of that type is free, it trades with a route that has one.
func (w *worker) shakeType() {
	slot, kind := w.touched[w.rng.below(len(w.touched))], w.rng.below(len(w.Types))
	if w.routes[slot].size() == 0 {
		return
	}
	if w.spare(kind) && w.rng.percent(70) {
		w.setKind(slot, kind)
		return
	}
	other := w.touched[w.rng.below(len(w.touched))]
	if other == slot {
		other = int32(w.rng.below(len(w.routes)))
	}
	if w.routes[other].size() > 0 {
		mine, theirs := w.routes[slot].kind, w.routes[other].kind
		w.setKind(slot, theirs)
		w.setKind(other, mine)
	}
}

func (w *worker) setKind(slot int32, kind int) {
	if w.routes[slot].kind != kind {
		r := w.edit(slot)
		r.kind = kind
		w.enter(r)
	}
}
