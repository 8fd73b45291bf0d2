package heuristic

import "slices"

// reconnect makes the seed and a near customer consecutive by a 2-opt or 2-opt* move. Such moves shift more stops than
// a ruin does; the ruin that follows mends the seam.
func (w *worker) reconnect(seed int32) {
	near := w.near[seed]
	if len(near) == 0 {
		return
	}
	other := near[w.rng.below(min(len(near), 10))]
	a, b := w.routeOf[seed], w.routeOf[other]
	switch {
	case a < 0 || b < 0:
	case len(w.Shipments) > 0:
		if i, j := w.locate(&w.routes[a], seed)+1, w.locate(&w.routes[b], other); a != b && len(w.Together) == 0 && w.empty(a, i) && w.empty(b, j) {
			w.swapTails(a, i, b, j)
		}
	case a == b:
		r := &w.routes[a]
		i, j := w.locate(r, seed), w.locate(r, other)
		shift := w.rng.below(2)
		w.reverse(a, min(i, j)+shift, max(i, j)+shift)
	case len(w.Together) == 0:
		if !w.Windows && w.Symmetric {
			for _, slot := range [2]int32{a, b} {
				if w.rng.percent(50) {
					w.reverse(slot, 0, w.routes[slot].size())
				}
			}
		}
		w.swapTails(a, w.locate(&w.routes[a], seed)+1, b, w.locate(&w.routes[b], other))
	}
}

// empty reports whether no shipment is on board before a position.
func (w *worker) empty(slot int32, at int) bool {
	aboard := 0
	for _, v := range w.routes[slot].visits[:at] {
		if node := &w.Nodes[v.stop]; node.Sender {
			aboard++
		} else if node.Partner != 0 {
			aboard--
		}
	}
	return aboard == 0 && w.routes[slot].over[faults] == 0
}

// reverse turns round the visits from position lo up to, but without, hi.
func (w *worker) reverse(slot int32, lo, hi int) {
	r := w.edit(slot)
	slices.Reverse(r.visits[lo:hi])
	w.relink(r)
	w.enter(r)
}

// swapTails exchanges the visits of route a from position i with those of route b from position j.
func (w *worker) swapTails(a int32, i int, b int32, j int) {
	ra, rb := w.edit(a), w.edit(b)
	w.spareTail = append(w.spareTail[:0], ra.visits[i:]...)
	ra.visits = append(ra.visits[:i], rb.visits[j:]...)
	rb.visits = append(rb.visits[:j], w.spareTail...)
	for _, slot := range [2]int32{a, b} {
		r := &w.routes[slot]
		for _, v := range r.visits[:r.size()] {
			if w.routeOf[v.stop] != slot && w.IsCustomer(int(v.stop)) {
				w.moved = append(w.moved, move{v.stop, w.routeOf[v.stop]})
				w.routeOf[v.stop] = slot
			}
		}
		w.relink(r)
		w.enter(r)
	}
}
