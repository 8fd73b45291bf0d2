package price

import (
	"math"
	"math/bits"
	"slices"
)

// label is a path from the depot.
type label struct {
	cost float64
	// memory is the path's ng memory.
	memory uint64
	used   amounts
	// id indexes the trail at the label's stop. Until the label is accepted it is the parent's, which is at stop from.
	id          int32
	from, depth int16
	state       state
}

// link is an arc with what labelling needs of it at the current prices.
type link struct {
	arc
	cost float64
	// blocked is the bit of a memory at the tail that forbids the head.
	blocked uint64
	keep    *state
	// A label moves up by near or by far levels, and arrives between the levels first and last.
	near, far, first, last int32
}

// step is the way back from a label to its parent.
type step struct{ from, id int32 }

// rival is what a dominance test needs of a label in most cases, packed so that a scan stays in the cache.
type rival struct {
	cost          float64
	memory, state uint64
	label         *label
}

// sweep holds the labels of one direction (Sadykov, Uchoa and Pessoa 2021). It settles one level of the main
// resource at a time. Each stop pulls its labels from its predecessors, so stops can be worked on side by side.
type sweep struct {
	*pricer
	dir   int
	links [][]link
	stops []site
	// done counts the settled levels.
	done int
	// opposite, if set, admits only labels that it can complete to a reduced cost below gap.
	opposite *sweep
	gap      float64
}

// site holds a stop's labels.
type site struct {
	// buckets holds the labels of each level, cheapest first. least is the lowest cost up to each level.
	buckets [][]label
	least   []float64
	// rivals has the settled labels, cheapest first.
	rivals, spare []rival
	// sure is a cost from which any new label is dominated.
	sure  float64
	trail []step
	// fresh has the labels of the current level that the last pass added, and next those of this pass.
	fresh, next []label
	_           [64]byte // Keeps two cores off one cache line.
}

// begin clears the labels, and leaves one at the depot.
func (s *sweep) begin() {
	s.done, s.opposite = 0, nil
	for j := range s.stops {
		at := &s.stops[j]
		for len(at.buckets) < s.net.levels {
			at.buckets, at.least = append(at.buckets, nil), append(at.least, 0)
		}
		for l := range at.buckets {
			at.buckets[l] = at.buckets[l][:0]
		}
		at.rivals, at.trail, at.fresh, at.next, at.sure = at.rivals[:0], at.trail[:0], at.fresh[:0], at.next[:0], math.Inf(1)
	}
	depot := &s.stops[0]
	depot.buckets[0], depot.fresh = append(depot.buckets[0], label{}), append(depot.fresh, label{})
}

// advance settles the levels below end, and reports whether it stayed within the pricer's limits.
func (s *sweep) advance(end int) bool {
	for ; s.done < min(end, s.net.levels); s.done++ {
		for again, more := s.done == 0, true; more; again = true {
			s.each(s.N-1, func(w *lane, k int) { s.fill(w, k+1, again) })
			if !s.healthy() {
				return false
			}
			more = false
			for j := range s.stops {
				at := &s.stops[j]
				at.fresh, at.next = at.next, at.fresh[:0]
				more = more || len(at.fresh) > 0
			}
		}
		s.each(s.N-1, func(w *lane, k int) { s.settle(w, k+1) })
	}
	return true
}

// fill adds to stop j the labels of the current level: from the levels below, or else again from this level.
func (s *sweep) fill(w *lane, j int, again bool) {
	at, level := &s.stops[j], int32(s.done)
	w.found = w.found[:0]
	ceiling := at.sure
	if s.opposite != nil {
		ceiling = min(ceiling, s.gap-s.opposite.leastWithin(j, s.net.limit[0]-int64(level)*s.net.step))
	}
	links := s.links[j]
	w.work += int64(2 * len(links))
	for k := range links {
		a := &links[k]
		if again && a.near > 0 { // Links are sorted by near.
			break
		}
		if level < a.first || level > a.last {
			continue
		}
		tail := &s.stops[a.from]
		if again {
			s.pull(w, a, j, tail.fresh, ceiling)
			continue
		}
		top, bottom := min(level-a.near, level-1), max(level-a.far, 0)
		if level == a.first { // Paths that come early wait for the arc's window.
			bottom = 0
		}
		for l := top; l >= bottom && tail.least[l]+a.cost < ceiling; l-- {
			s.pull(w, a, j, tail.buckets[l], ceiling)
		}
	}
	if len(w.found) > 0 {
		s.accept(w, j)
	}
}

// pull extends sorted labels along a link, and keeps those of the current level that no settled label dominates.
func (s *sweep) pull(w *lane, a *link, j int, sources []label, ceiling float64) {
	floor := int64(s.done) * s.net.step
	top := min(floor+s.net.step-1, a.hi)
	var moved label
	for k := range sources {
		from := &sources[k]
		if from.cost+a.cost >= ceiling {
			return
		}
		if main := max(from.used[0]+a.use[0], a.lo); main < floor || main > top || !s.move(&moved, from, a, j) {
			continue
		}
		w.work += extensionWork
		w.found = append(w.found, moved)
		next := &w.found[len(w.found)-1]
		if s.words > 0 {
			next.cost += s.at[j].arrive(&next.state, s.words)
		}
		if next.cost >= ceiling || s.beaten(w, next, j) || s.opposite != nil && !s.opposite.completes(w, &moved, j, s.gap) {
			w.found = w.found[:len(w.found)-1]
		}
	}
}

// move takes a label along a link, up to the door of stop j: the stop's own weights are not yet collected.
// It reports whether the path is allowed, apart from the link's upper bound on the main resource.
func (s *sweep) move(to, from *label, a *link, j int) bool {
	if from.memory&a.blocked != 0 {
		return false
	}
	to.used[0] = max(from.used[0]+a.use[0], a.lo)
	for r := 1; r < s.resources; r++ {
		if to.used[r] = max(from.used[r]+a.use[r], s.net.low[s.dir][j][r]); to.used[r] > s.net.high[s.dir][j][r] {
			return false
		}
	}
	to.cost, to.memory = from.cost+a.cost, s.ng.carry(from.memory, a.from, j)
	to.id, to.from, to.depth = from.id, int16(a.from), from.depth+1
	for word := range s.words {
		to.state[word] = from.state[word] & a.keep[word]
	}
	return true
}

// beaten reports whether a settled label at j dominates c. This is the hottest loop of the solver.
func (s *sweep) beaten(w *lane, c *label, j int) bool {
	rivals, at := s.stops[j].rivals, &s.at[j]
	cost, foreign, lacking, inner, price := c.cost, ^c.memory, ^c.state[0], at.inner[0], &at.price[0]
	simple := s.words <= 1 && s.resources == 1
scan:
	for k := range rivals {
		r := &rivals[k]
		if r.cost > cost {
			w.work += int64(k) * scanWork
			return false
		}
		if r.memory&foreign != 0 {
			continue
		}
		slack, more := cost-r.cost, r.state&lacking
		for more &^= more << 1 & inner; more != 0; more &= more - 1 {
			if slack -= price[bits.TrailingZeros64(more)&63]; slack < 0 {
				continue scan
			}
		}
		if simple || s.covers(at, r.label, c, 1, slack) {
			w.work += int64(k) * scanWork
			return true
		}
	}
	w.work += int64(len(rivals)) * scanWork
	return false
}

// covers reports whether a uses no more of the minor resources than c, and risks at most slack more in penalties on
// the words of its state from the given one.
func (s *sweep) covers(at *stopPenalties, a, c *label, word int, slack float64) bool {
	if a.used[1] > c.used[1] || a.used[2] > c.used[2] {
		return false
	}
	for ; word < s.words; word++ {
		if slack -= at.sum(word, at.ahead(word, a.state[word], c.state[word])); slack < 0 {
			return false
		}
	}
	return true
}

// accept moves the lane's labels into the current bucket of j, unless a label there dominates them.
func (s *sweep) accept(w *lane, j int) {
	at, penalties := &s.stops[j], &s.at[j]
	bucket, older := at.buckets[s.done], len(at.buckets[s.done])
	for _, k := range w.byCost(w.found) {
		if s.beam > 0 && len(bucket)-older >= s.beam {
			break
		}
		c := &w.found[k]
		if w.work += 2 * extensionWork; s.outdone(w, penalties, bucket, c) {
			continue
		}
		at.trail = append(at.trail, step{int32(c.from), c.id})
		c.id = int32(len(at.trail) - 1)
		if int(c.depth) > s.N { // It is going round a cycle that uses no resource.
			w.endless = &pathEnd{s, j, c.id}
		}
		bucket, at.next = append(bucket, *c), append(at.next, *c)
	}
	w.labels += len(bucket) - older
	at.buckets[s.done] = bucket
}

// outdone reports whether a label of the current bucket dominates c.
func (s *sweep) outdone(w *lane, at *stopPenalties, bucket []label, c *label) bool {
	foreign, used := ^c.memory, c.used[0]
	for k := range bucket {
		// One test for both conditions, which are each too erratic to predict.
		if a := &bucket[k]; a.memory&foreign|uint64((used-a.used[0])>>63) == 0 && a.cost <= c.cost && s.covers(at, a, c, 0, c.cost-a.cost) {
			w.work += int64(k) * scanWork
			return true
		}
	}
	w.work += int64(len(bucket)) * scanWork
	return false
}

// settle closes the current level at stop j.
func (s *sweep) settle(w *lane, j int) {
	at := &s.stops[j]
	bucket := at.buckets[s.done]
	if at.least[s.done] = math.Inf(1); s.done > 0 {
		at.least[s.done] = at.least[s.done-1]
	}
	if len(bucket) == 0 {
		return
	}
	w.found = append(w.found[:0], bucket...)
	for place, k := range w.byCost(w.found) {
		bucket[place] = w.found[k]
	}
	at.least[s.done] = min(at.least[s.done], bucket[0].cost)
	old, merged := at.rivals, slices.Grow(at.spare[:0], len(at.rivals)+len(bucket))
	for k := range bucket {
		l := &bucket[k]
		cheaper := 0
		for cheaper < len(old) && old[cheaper].cost <= l.cost {
			cheaper++
		}
		merged, old = append(append(merged, old[:cheaper]...), rival{l.cost, l.memory, l.state[0], l}), old[cheaper:]
		if l.memory == 0 && s.resources == 1 && l.cost < at.sure {
			worst := l.cost
			for word := range s.words {
				worst += s.at[j].sum(word, s.at[j].ahead(word, l.state[word], 0))
			}
			at.sure = min(at.sure, worst)
		}
	}
	at.rivals, at.spare = append(merged, old...), at.rivals
	if s.greedy {
		at.sure = at.least[s.done]
	}
	w.work += int64(len(at.rivals)) + int64(len(bucket))*extensionWork
}

// pathEnd names an accepted label.
type pathEnd struct {
	sweep *sweep
	stop  int
	id    int32
}

// unwind appends the path's stops, from its end back to the depot.
func (e pathEnd) unwind(stops []int) []int {
	for at := (step{int32(e.stop), e.id}); at.from != 0; at = e.sweep.stops[at.from].trail[at.id] {
		stops = append(stops, int(at.from))
	}
	return stops
}
