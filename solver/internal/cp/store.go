package cp

import (
	"iter"
	"math/bits"
)

// set is a set of nodes.
type set []uint64

func newSets(count, nodes int) []set {
	words := (nodes + 63) / 64
	cells, sets := make(set, count*words), make([]set, count)
	for at := range sets {
		sets[at] = cells[at*words:][:words]
	}
	return sets
}

func (s set) has(i int) bool { return s[i>>6]>>(i&63)&1 != 0 }
func (s set) flip(i int)     { s[i>>6] ^= 1 << (i & 63) }

// all yields the members in rising order. The member just yielded may be removed.
func (s set) all() iter.Seq[int] {
	return func(yield func(int) bool) {
		for at, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(at<<6 | bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}

// first returns the least member, or none.
func (s set) first() int {
	for i := range s.all() {
		return i
	}
	return none
}

const (
	depot = 0
	none  = -1
)

// store holds the domains, and the trail that restores them.
type store struct {
	// next[i] holds the nodes that may follow i, and prev mirrors it. The depot's two sets hold the customers that may
	// start and end a route; unlike the others, they are not a choice of one.
	next, prev           []set
	nextCount, prevCount []int
	// serves[k] holds the customers that type k may still serve.
	serves    []set
	kindCount []int
	trail     []removal
	// failed says that a domain is empty or a constraint cannot hold.
	failed bool
}

// removal is a leg taken away or, if from is negative, the type ^from taken from a customer.
type removal struct{ from, to int32 }

// newStore returns empty domains.
func newStore(nodes, kinds int) store {
	return store{
		next: newSets(nodes, nodes), prev: newSets(nodes, nodes), serves: newSets(kinds, nodes),
		nextCount: make([]int, nodes), prevCount: make([]int, nodes), kindCount: make([]int, nodes),
	}
}

// toggleLeg adds a missing leg (change 1) or takes away one that is there (change -1), off the trail.
func (s *store) toggleLeg(i, j, change int) {
	s.next[i].flip(j)
	s.prev[j].flip(i)
	s.nextCount[i] += change
	s.prevCount[j] += change
}

func (s *store) toggleKind(i, kind, change int) {
	s.serves[kind].flip(i)
	s.kindCount[i] += change
}

func (s *store) removeLeg(i, j int) {
	if s.next[i].has(j) {
		s.toggleLeg(i, j, -1)
		s.trail = append(s.trail, removal{int32(i), int32(j)})
		s.require(s.nextCount[i] > 0 && s.prevCount[j] > 0)
	}
}

func (s *store) removeKind(i, kind int) {
	if s.serves[kind].has(i) {
		s.toggleKind(i, kind, -1)
		s.trail = append(s.trail, removal{^int32(kind), int32(i)})
		s.require(s.kindCount[i] > 0)
	}
}

// fixLeg makes j follow i.
func (s *store) fixLeg(i, j int) {
	if i != depot && s.nextCount[i] > 1 {
		for other := range s.next[i].all() {
			if other != j {
				s.removeLeg(i, other)
			}
		}
	}
	if j != depot && s.prevCount[j] > 1 {
		for other := range s.prev[j].all() {
			if other != i {
				s.removeLeg(other, j)
			}
		}
	}
	s.require(s.next[i].has(j))
}

func (s *store) fixKind(i, kind int) {
	for other := range s.serves {
		if other != kind {
			s.removeKind(i, other)
		}
	}
}

// kind returns a customer's type if only one is left, and else none.
func (s *store) kind(i int) int {
	for kind := 0; s.kindCount[i] == 1; kind++ {
		if s.serves[kind].has(i) {
			return kind
		}
	}
	return none
}

func (s *store) require(holds bool) { s.failed = s.failed || !holds }

// backtrack restores the domains to when the trail had the given length.
func (s *store) backtrack(length int) {
	for _, r := range s.trail[length:] {
		if r.from < 0 {
			s.toggleKind(int(r.to), int(^r.from), 1)
		} else {
			s.toggleLeg(int(r.from), int(r.to), 1)
		}
	}
	s.trail, s.failed = s.trail[:length], false
}
