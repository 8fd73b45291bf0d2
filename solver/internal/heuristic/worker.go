package heuristic

import (
	"slices"

	"milkrun/solver/internal/drive"
)

// absent is the route of a customer that is on none.
const absent = -1

// fleet is the vehicles that a worker may use.
type fleet struct {
	least, most int
	counts      []int
}

func (p *problem) wholeFleet() fleet {
	f := fleet{least: p.MinRoutes, most: p.MaxRoutes}
	for _, t := range p.Types {
		f.counts = append(f.counts, t.Count)
	}
	return f
}

// worker is one thread's plan under change. It never exceeds its fleet or parts a group; other rules have a price.
// A step edits routes in place and keeps copies of those it touches, so that undoing it costs no more than doing it.
type worker struct {
	*problem
	rng     random
	stopped func() bool
	penalties
	style style

	fleet fleet
	// routes has empty slots, which keep the others' numbers stable.
	routes  []route
	routeOf []int32
	// hint is where each customer was last seen in its route.
	hint []int32
	// used counts the routes with stops, and inUse those of each type.
	used  int
	inUse []int
	// sum adds up the tallies of the routes and of the customers left out. left is what the current step changed in the latter.
	sum, left tally

	touched []int32
	copies  []route
	moved   []move
	// pending holds the customers that wait to be inserted.
	pending []int32

	// best mirrors routes as they were at the best feasible plan, apart from those listed in dirty.
	best  []tour
	dirty []int32

	ruins uint64
	// withMates says that the current ruin removes whole groups.
	withMates bool
	keys      []int64
	// marks is a set of route slots, empty between insertions.
	marks      []uint64
	spareTimes []timing
	spareTail  []visit

	// The rest serves whole days. passed has the version at which follow last met each node.
	outlines []outline
	trials   []place
	clocks   [2][]drive.Clock
	version  uint64
	passed   []uint64
}

// move records the route that a customer left.
type move struct{ stop, route int32 }

func newWorker(p *problem, seed uint64, stopped func() bool) *worker {
	return &worker{
		problem: p, rng: random(seed), stopped: stopped, penalties: newPenalties(p),
		routeOf: make([]int32, p.Size), hint: make([]int32, p.Size), inUse: make([]int, len(p.Types)), passed: make([]uint64, p.Size),
	}
}

// load starts again from the tours. It skips repeated customers, those parted from their group, and tours for which
// no vehicle is left. Optional customers that are then on no route are left out.
func (w *worker) load(tours []tour, vehicles fleet) {
	w.commit()
	w.fleet, w.routes, w.used, w.sum = vehicles, w.routes[:0], 0, tally{}
	w.best, w.dirty, w.pending = w.best[:0], w.dirty[:0], w.pending[:0]
	clear(w.inUse)
	for c := range w.routeOf {
		w.routeOf[c] = absent
	}
	for _, t := range tours {
		kind := t.kind
		for tries := 0; !w.spare(kind) && tries < len(w.Types); tries++ {
			kind = (kind + 1) % len(w.Types)
		}
		if w.used == w.fleet.most || !w.spare(kind) {
			break
		}
		slot := w.emptySlot()
		r := w.edit(slot)
		r.kind, r.visits = kind, r.visits[:0]
		for _, c := range t.stops {
			if home := w.groupRoute(c); !w.IsCustomer(int(c)) {
				r.visits = append(r.visits, visit{stop: c})
			} else if w.routeOf[c] == absent && (home == absent || home == slot) {
				w.routeOf[c], w.hint[c] = slot, int32(len(r.visits))
				r.visits = append(r.visits, visit{stop: c})
			}
		}
		r.visits = append(r.visits, visit{})
		w.relink(r)
		w.enter(r)
	}
	for c := int32(1); w.optional && int(c) < w.N; c++ {
		if w.routeOf[c] == absent && w.Nodes[c].Optional {
			w.leave(c)
		}
	}
	w.commit()
}

func (w *worker) spare(kind int) bool { return w.inUse[kind] < w.fleet.counts[kind] }

// groupRoute returns the route that c must join because of its group, or absent.
func (w *worker) groupRoute(c int32) int32 {
	for _, mate := range w.group[c] {
		if w.routeOf[mate] >= 0 {
			return w.routeOf[mate]
		}
	}
	return absent
}

// emptySlot may move the routes in memory.
func (w *worker) emptySlot() int32 {
	if w.used < len(w.routes) {
		for slot := range w.routes {
			if w.routes[slot].size() == 0 {
				return int32(slot)
			}
		}
	}
	slot := len(w.routes)
	w.routes, w.best = slices.Grow(w.routes, 1)[:slot+1], slices.Grow(w.best, 1)[:slot+1]
	r := &w.routes[slot]
	*r = route{visits: append(r.visits[:0], visit{}), times: r.times}
	w.best[slot].stops = w.best[slot].stops[:0]
	return int32(slot)
}

// edit takes a route out of the totals so that it can be changed; enter must follow.
func (w *worker) edit(slot int32) *route {
	r := &w.routes[slot]
	if r.saved == 0 {
		if len(w.touched) == len(w.copies) {
			w.copies = append(w.copies, route{})
		}
		saved := &w.copies[len(w.touched)]
		visits, times := append(saved.visits[:0], r.visits...), append(saved.times[:0], r.times...)
		*saved = *r
		saved.visits, saved.times, r.saved = visits, times, 1
		w.touched = append(w.touched, slot)
	}
	w.sum.subtract(&r.tally)
	w.count(r, -1)
	return r
}

// enter brings a changed route back into the totals. On the plain path its load and distance must be up to date.
func (w *worker) enter(r *route) {
	switch {
	case w.whole:
		w.judge(r)
	case r.size() == 0:
		r.tally = tally{}
	case w.plain:
		vehicle := &w.Types[0]
		r.cost, r.over[overLoad] = vehicle.Fixed+vehicle.Rate*r.dist, max(r.load-vehicle.Capacity, 0)
	default:
		w.measure(r)
		r.tally = w.assess(r, r.kind, &r.times)
	}
	w.sum.add(&r.tally)
	w.count(r, 1)
}

func (w *worker) count(r *route, sign int) {
	if r.size() > 0 {
		w.used += sign
		w.inUse[r.kind] += sign
	}
}

// relink looks up every leg of a route whose stops were rearranged.
func (w *worker) relink(r *route) {
	if w.whole {
		return
	}
	var prev int32
	for at := range r.visits {
		v := &r.visits[at]
		v.leg, prev = w.Dist[w.arc(prev, v.stop)], v.stop
	}
	w.measure(r)
}

// total returns the plan's tally, missing routes included.
func (w *worker) total() tally {
	t := w.sum
	t.over[faults] += int64(max(w.fleet.least-w.used, 0))
	return t
}

// locate returns a customer's position. It searches outwards from the hint, since stops shift only a little.
func (w *worker) locate(r *route, c int32) int {
	for lo, hi := min(int(w.hint[c]), r.size()), int(w.hint[c])+1; ; lo, hi = lo-1, hi+1 {
		if lo >= 0 && r.visits[lo].stop == c {
			w.hint[c] = int32(lo)
			return lo
		}
		if hi < len(r.visits) && r.visits[hi].stop == c {
			w.hint[c] = int32(hi)
			return hi
		}
	}
}

// commit keeps the changes since the last commit or undo.
func (w *worker) commit() {
	for _, slot := range w.touched {
		r := &w.routes[slot]
		if r.saved = 0; !r.dirty {
			r.dirty, w.dirty = true, append(w.dirty, slot)
		}
	}
	w.touched, w.moved, w.left = w.touched[:0], w.moved[:0], tally{}
}

// undo drops the changes since the last commit or undo.
func (w *worker) undo() {
	for at, slot := range w.touched {
		r, saved := &w.routes[slot], &w.copies[at]
		w.sum.subtract(&r.tally)
		w.count(r, -1)
		visits, times := r.visits, r.times
		*r = *saved
		saved.visits, saved.times = visits, times
		w.sum.add(&r.tally)
		w.count(r, 1)
	}
	for at := len(w.moved) - 1; at >= 0; at-- {
		w.routeOf[w.moved[at].stop] = w.moved[at].route
	}
	w.sum.subtract(&w.left)
	w.touched, w.moved, w.pending, w.left = w.touched[:0], w.moved[:0], w.pending[:0], tally{}
}

// remember copies the committed plan into best.
func (w *worker) remember() {
	for _, slot := range w.dirty {
		w.routes[slot].dirty = false
		w.best[slot].copyFrom(&w.routes[slot])
	}
	w.dirty = w.dirty[:0]
}

// current returns the committed plan. It overwrites best.
func (w *worker) current() *solution {
	w.remember()
	return freeze(w.best, w.total())
}
