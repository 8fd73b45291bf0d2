package separate

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
)

const (
	// toothSlack is the slack in its own capacity inequality above which a set makes a poor tooth.
	toothSlack = 0.7
	// combViolation is the least violation worth reporting.
	combViolation = 0.03
	// handleDoubt is the most by which the edges across a handle may, in total, differ from whole numbers.
	handleDoubt = 1.6
	// combSteps limits the growth of a handle or a tooth, and combWork the words compared in one call.
	combSteps = 60
	combWork  = 3e7
)

// Comb is a strengthened comb inequality (Lysgaard, Letchford and Eglese 2004): the boundaries of the handle and the
// teeth add up to at least 2·Needs. A tooth that holds the depot is given by its complement, which has the same boundary.
//
// Let r(S) be the vehicles that S needs, or its complement if it holds the depot. A tooth T, with the edges between its
// parts inside and outside the handle H, adds up to at least r(T∩H) + r(T∖H) + r(T). No two teeth share such an edge, and
// the left-hand side is even, so an odd total can be raised by one.
type Comb struct {
	// Sets holds the handle, then the teeth.
	Sets      [][]int
	Needs     float64
	Violation float64
}

// piece is a set of nodes of the full graph.
type piece struct {
	members  bitset
	boundary float64
	// demand is that of the side without the depot.
	demand int64
	size   int32
}

// tooth is a piece as it crosses one handle. Gain is its needs less its boundary.
type tooth struct {
	*piece
	needs int64
	// rank is the gain, less a little for size.
	gain, rank float64
}

// Combs returns at most limit violated combs, the most violated first.
func (s *Separator) Combs(limit int) (combs []Comb) {
	pieces, handles := s.combParts()
	s.random.Shuffle(len(handles), func(a, b int) { handles[a], handles[b] = handles[b], handles[a] })
	handles = handles[:min(len(handles), combWork/(1+len(pieces)*len(s.walk.members)))]
	var teeth []tooth
	for h := range handles {
		teeth = s.crossing(&handles[h], pieces, teeth[:0])
		chosen, gain := pickTeeth(handles[h].members, teeth)
		violation := 1 + gain - handles[h].boundary
		if violation < combViolation {
			continue
		}
		comb := Comb{Sets: [][]int{s.spell(handles[h].members)}, Needs: 0.5, Violation: violation}
		for _, t := range chosen {
			comb.Sets, comb.Needs = append(comb.Sets, s.spell(t.members)), comb.Needs+float64(t.needs)/2
		}
		combs = append(combs, comb)
	}
	slices.SortStableFunc(combs, func(a, b Comb) int { return cmp.Compare(b.Violation, a.Violation) })
	return combs[:min(limit, len(combs))]
}

// spell lists the side of a set that is without the depot.
func (s *Separator) spell(members bitset) (stops []int) {
	for v := range s.full.nodes() {
		if members.has(v) != members.has(0) {
			stops = append(stops, int(v))
		}
	}
	return stops
}

// combParts returns the sets that may serve as teeth, which are nearly tight, and those that may serve as handles.
func (s *Separator) combParts() (pieces, handles []piece) {
	w, g := &s.walk, &s.full
	w.reset(g)
	clear(s.seen)
	here := func() piece { return piece{slices.Clone(w.members), w.boundary, w.demand, w.size} }
	note := func() (fresh bool) {
		if s.seen[w.key] || w.size == 0 {
			return false
		}
		s.seen[w.key] = true
		if w.boundary < 2*float64(s.vehicles(w.demand))+toothSlack || w.size == 2 {
			p := here()
			if 2*p.size > g.nodes() {
				for k := range p.members {
					p.members[k] = ^p.members[k]
				}
				p.size = g.nodes() - p.size
			}
			pieces = append(pieces, p)
		}
		return true
	}
	for seed := int32(1); seed < g.nodes(); seed++ {
		for _, l := range g.around(seed) {
			if l.value > 0.3 {
				w.empty()
				w.flip(seed)
				for v := l.to; v != 0 && w.demand <= 3*s.capacity/2 && w.size < combSteps; v = w.cheapest(false, 0.01/float64(s.capacity)) {
					if w.flip(v); !note() && w.size > 2 {
						break
					}
				}
			}
		}
		if g.depot[seed] > 0 {
			w.fill()
			for v := seed; v != 0 && g.nodes()-w.size < combSteps; v = w.cheapest(true, 0.01/float64(s.capacity)) {
				if w.flip(v); !note() {
					break
				}
			}
		}
	}
	clear(s.seen)
	s.eachHandle(func() {
		if !s.seen[w.key] && w.size >= 3 {
			s.seen[w.key], handles = true, append(handles, here())
		}
	})
	return pieces, handles
}

// eachHandle grows sets greedily so that the edges across their boundary are as nearly whole as can be, and visits
// those where a blossom would be close to violated.
func (s *Separator) eachHandle(visit func()) {
	w, g := &s.walk, &s.full
	doubt := func(value float64) float64 { return math.Abs(value - math.Round(value)) }
	own, change := make([]float64, g.nodes()), make([]float64, g.nodes())
	for v := range g.nodes() {
		own[v] = doubt(g.depot[v])
		for _, l := range g.around(v) {
			own[v] += doubt(l.value)
		}
	}
	for seed := int32(1); seed < g.nodes(); seed++ {
		if own[seed] < 1e-6 {
			continue
		}
		w.empty()
		copy(change, own)
		across, pull := 0.0, 0.3*s.random.Float64()
		for v := seed; v != 0 && w.size < min(g.nodes()/2, combSteps); {
			w.flip(v)
			across += change[v]
			for _, l := range g.around(v) {
				change[l.to] -= 2 * doubt(l.value)
			}
			fell := change[v] < -1e-6
			least := math.Inf(1)
			v = 0
			for _, u := range w.near {
				cost := change[u] + pull*w.change[u] - 0.5*(own[u]-change[u])
				if cost < least && !w.members.has(u) {
					v, least = u, cost
				}
			}
			if fell && across < handleDoubt && change[v] > -1e-6 {
				visit()
			}
		}
	}
}

// crossing appends the pieces that make useful teeth for the handle.
func (s *Separator) crossing(handle *piece, pieces []piece, teeth []tooth) []tooth {
	for k := range pieces {
		p := &pieces[k]
		shared := int32(0)
		for at, word := range handle.members {
			shared += int32(bits.OnesCount64(word & p.members[at]))
		}
		if shared == 0 || shared == handle.size || shared == p.size {
			continue
		}
		var inside int64
		for at, word := range handle.members {
			for word &= p.members[at]; word != 0; word &= word - 1 {
				inside += s.full.demand[at<<6+bits.TrailingZeros64(word)]
			}
		}
		outside := p.demand - inside
		if p.members.has(0) {
			outside = p.demand + inside
		}
		needs := s.vehicles(inside) + s.vehicles(outside) + s.vehicles(p.demand)
		if gain := float64(needs) - p.boundary; gain > -0.3 && (needs%2 == 1 || gain > 0) {
			teeth = append(teeth, tooth{p, needs, gain, gain - 1e-4*float64(p.size)})
		}
	}
	return teeth
}

// pickTeeth chooses teeth that share no edge across the handle and whose needs are odd in total, greedily and then
// with one exchange. The gain is minus infinity if it finds none.
func pickTeeth(handle bitset, teeth []tooth) (chosen []tooth, gain float64) {
	clash := func(a, b tooth) bool {
		var inside, outside uint64
		for at, word := range handle {
			inside |= a.members[at] & b.members[at] & word
			outside |= a.members[at] & b.members[at] &^ word
		}
		return inside != 0 && outside != 0
	}
	var needs int64
	for free := teeth; len(free) > 0; {
		best := free[0]
		for _, t := range free {
			if t.rank > best.rank {
				best = t
			}
		}
		if best.gain <= 0 {
			break
		}
		chosen, gain, needs = append(chosen, best), gain+best.gain, needs+best.needs
		count := 0
		for k, t := range free {
			if t.gain > 0 && !clash(best, t) {
				free[count], free[k] = t, free[count]
				count++
			}
		}
		free = free[:count]
	}
	if needs%2 == 1 {
		return chosen, gain
	}
	best, dropped, added := math.Inf(-1), -1, -1
	for k, c := range chosen {
		if c.needs%2 == 1 && gain-c.gain > best {
			best, dropped = gain-c.gain, k
		}
	}
	for k, t := range teeth {
		after, parity := gain+t.gain, t.needs
		for _, c := range chosen {
			if clash(c, t) {
				after, parity = after-c.gain, parity+c.needs
			}
		}
		if parity%2 == 1 && after > best {
			best, added = after, k
		}
	}
	if added >= 0 {
		return append(slices.DeleteFunc(chosen, func(c tooth) bool { return clash(c, teeth[added]) }), teeth[added]), best
	}
	if dropped >= 0 {
		chosen = slices.Delete(chosen, dropped, dropped+1)
	}
	return chosen, best
}
