package separate

import "math"

// Branching returns at most limit sets whose boundary is far from an even number, the most promising first. Every
// plan has an even boundary, so with b = 2·floor(Boundary/2) it satisfies x(δ(S)) ≤ b or x(δ(S)) ≥ b+2, and the
// solution does neither. Sets with a boundary near 3 and much demand come first (Lysgaard, Letchford and Eglese 2004).
// It may return none for a fractional solution; the caller then branches on an edge.
func (s *Separator) Branching(limit int) []Set {
	s.begin()
	w, g := &s.walk, &s.shrunk
	var chain []int32
	for seed := int32(1); seed < g.nodes(); seed++ {
		w.empty()
		chain = chain[:0]
		length, lowest := 0, math.Inf(1)
		for v := seed; v != 0 && w.demand <= 2*s.capacity; v = w.cheapest(false, 0.01/float64(s.capacity)) {
			w.flip(v)
			chain = append(chain, v)
			if rank := s.branchingRank(); rank < lowest && !s.seen[w.key] {
				length, lowest = len(chain), rank
			}
		}
		if length > 0 {
			for _, v := range chain[length:] {
				w.flip(v)
			}
			s.keep(float64(s.vehicles(w.demand)), lowest)
		}
	}
	return s.best(limit)
}

// branchingRank rates the walk's set. It is infinite for one that should not be branched on.
func (s *Separator) branchingRank() float64 {
	w := &s.walk
	below := 2 * math.Floor(w.boundary/2)
	off := math.Abs(w.boundary - below - 1)
	if off > 0.8 || below < 2*float64(s.vehicles(w.demand)) {
		return math.Inf(1)
	}
	return (off + 0.15) * below * below / (0.05 + min(float64(w.demand)/float64(s.capacity), below/2))
}
