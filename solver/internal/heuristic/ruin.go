package heuristic

import (
	"slices"

	"milkrun/solver/internal/model"
)

const (
	// A ruin removes about meanRemoved customers in strings of up to longestString. One in ten is much larger.
	meanRemoved   = 8.0
	longestString = 10.0
)

// ruin removes strings of consecutive stops from the routes nearest a seed (Christiaens and Vanden Berghe 2020).
func (w *worker) ruin(seed int32, served int, bold bool) {
	removed, longest := meanRemoved, longestString
	if w.rugged() > 1 && w.rng.percent(60) { // Many routes then pass each place, and a change must touch several.
		removed, longest = 1.1*removed, longest/2
	}
	if bold {
		removed, longest = 1.5*removed, 1.5*longest
	}
	if w.rng.percent(10) {
		removed, longest = 2*removed, 2.5*longest
	}
	first := seed
	if w.optional {
		if first = w.recallNear(seed); first == absent {
			return
		}
	}
	if w.Rules.Has(model.Shipments) { // Each stop takes another along.
		removed, longest = 0.75*removed, 0.75*longest
	}
	w.withMates = w.whole || len(w.Together) > 0 && w.rng.percent(70)
	longest = min(longest, float64(served)/float64(w.used))
	if w.Rules.Has(model.Reloads) { // No longer than a trip.
		longest = min(longest, max(float64(served)*float64(w.MaxCapacity())/float64(w.TotalDemand+1), 2))
	}
	strings := int(w.rng.unit()*(4*removed/(1+longest)-1)) + 1
	w.ruins++
	w.routes[w.routeOf[first]].seen = w.ruins
	if w.rng.percent(1) {
		w.removeRoute(first)
	} else {
		w.removeString(first, longest)
	}
	for _, c := range w.near[seed] {
		if strings <= 1 {
			break
		}
		if slot := w.routeOf[c]; slot >= 0 && w.routes[slot].seen != w.ruins {
			w.routes[slot].seen = w.ruins
			w.removeString(c, longest)
			strings--
		}
	}
	if strings > 1 && w.used <= 2 && w.rng.percent(50) {
		w.removeAgain(seed, longest)
	}
}

// removeString removes a string that holds c, or half the time a longer one of which a middle part stays.
func (w *worker) removeString(c int32, longest float64) {
	slot := w.routeOf[c]
	r, before := w.edit(slot), len(w.pending)
	size := r.size()
	length := min(int(w.rng.unit()*min(float64(size), longest))+1, size)
	kept := 0
	if length > 1 && length < size && w.rng.percent(50) {
		for kept = 1; length+kept < size && !w.rng.percent(5); {
			kept++
		}
	}
	at, span := w.locate(r, c), length+kept
	lo, hi := max(at-span+1, 0), min(at, size-span)
	first := lo + w.rng.below(hi-lo+1)
	if kept > 0 {
		head := 1 + w.rng.below(length-1)
		w.cut(slot, first+head+kept, length-head)
		length = head
	}
	if w.cut(slot, first, length); w.withMates {
		w.cutMates(slot, w.pending[before:])
	}
	w.enter(r)
}

// removeRoute empties the seed's route, so that the fleet can shrink or change. Of a long route it takes a part.
func (w *worker) removeRoute(seed int32) {
	const most = 30
	slot := w.routeOf[seed]
	if w.routes[slot].size() > most {
		w.removeString(seed, most)
		return
	}
	r := w.edit(slot)
	w.cut(slot, 0, r.size())
	w.enter(r)
}

// removeAgain takes a second string near the seed, for plans with too few routes to give one each.
func (w *worker) removeAgain(seed int32, longest float64) {
	for _, c := range w.near[seed] {
		if w.routeOf[c] >= 0 && w.rng.percent(30) {
			w.removeString(c, longest)
			return
		}
	}
}

// cutMates completes the groups of some customers cut from a route, which frees them to change route.
func (w *worker) cutMates(slot int32, removed []int32) {
	for _, c := range removed {
		for _, mate := range w.group[c] {
			if w.routeOf[mate] == slot {
				w.cut(slot, w.locate(&w.routes[slot], mate), 1)
			}
		}
	}
}

// cut moves count visits of a route under edit to pending.
func (w *worker) cut(slot int32, first, count int) {
	r := &w.routes[slot]
	for _, v := range r.visits[first : first+count] {
		if !w.IsCustomer(int(v.stop)) {
			continue
		}
		w.pending, w.moved = append(w.pending, v.stop), append(w.moved, move{v.stop, slot})
		w.routeOf[v.stop] = absent
		r.load -= w.Demand[v.stop]
		r.dist -= v.leg
	}
	if w.Rules.Has(model.Reloads) && w.rng.percent(70) { // Its trips stay apart.
		if at := slices.IndexFunc(r.visits[first:first+count], func(v visit) bool { return !w.IsCustomer(int(v.stop)) }); at >= 0 {
			r.visits[first], first, count = r.visits[first+at], first+1, count-1
		}
	}
	r.visits = append(r.visits[:first], r.visits[first+count:]...)
	next := &r.visits[first]
	leg := w.Dist[w.arc(r.before(first), next.stop)]
	r.dist += leg - next.leg
	next.leg = leg
}
