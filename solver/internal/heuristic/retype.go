package heuristic

import "milkrun/solver/internal/model"

// retypeTouched gives each touched route the cheapest type that is free.
func (w *worker) retypeTouched() {
	for _, slot := range w.touched {
		r := &w.routes[slot]
		if r.size() == 0 {
			continue
		}
		best, least := r.kind, w.price(&r.tally)
		for kind := range w.Types {
			if vehicle := &w.Types[kind]; kind == r.kind || !w.spare(kind) || float64(vehicle.Fixed+vehicle.Rate*w.lengthAs(slot, vehicle)) >= least {
				continue
			}
			var t tally
			if w.whole {
				w.spareTail = w.tidy(append(w.spareTail[:0], r.visits[:r.size()]...), &w.Types[kind])
				t = w.follow(w.spareTail, kind)
			} else {
				t = w.assess(r, kind, &w.spareTimes)
			}
			if price := w.price(&t); price < least {
				best, least = kind, price
			}
		}
		w.setKind(slot, best)
	}
}

// lengthAs returns about how long a route would be between another type's ends.
func (w *worker) lengthAs(slot int32, t *model.Type) int64 {
	if !w.whole {
		return w.routes[slot].dist
	}
	o := w.outlined(slot)
	first, last := &o.legs[0], &o.legs[len(o.legs)-1]
	return o.dist - first.dist - last.dist + t.Dist[w.Leg(t, 0, int(first.to))] + t.Dist[w.Leg(t, int(last.from), 0)]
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
