package separate

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"milkrun/solver/internal/model"
)

// Tolerance is the shortfall of a boundary below which a set does not count as violated.
const Tolerance = 1e-5

// Set is a set of customers with its boundary in the loaded solution.
type Set struct {
	// Stops is in ascending order, and belongs to the caller.
	Stops    []int
	Demand   int64
	Boundary float64
	// Needs is k(S), a whole number unless the set comes from Fractional.
	Needs float64
	// Key is a hash of Stops, the same in every call and every Separator.
	Key uint64
}

// Violation returns how far the boundary falls short of 2k(S).
func (s Set) Violation() float64 { return 2*s.Needs - s.Boundary }

// Separator searches one solution at a time, and reuses its memory for the next. It is not safe for concurrent use.
type Separator struct {
	capacity int64
	// full is the support graph, and shrunk what is left of it after safe shrinking.
	full, shrunk graph
	// group maps each stop to its node in shrunk.
	group   []int32
	edges   []edge
	scratch []edge
	walk    walk
	network network
	random  *rand.Rand

	// found holds the sets of the current call, whose members are bit sets over shrunk in bits.
	found []candidate
	bits  []uint64
	seen  map[uint64]bool
}

// candidate is a Set whose stops are not yet spelled out.
type candidate struct {
	Set
	rank float64
	at   int
}

// New returns a separator for the given demands, indexed by stop with the depot at 0, and a positive capacity.
func New(demand []int64, capacity int64) *Separator {
	s := &Separator{
		capacity: capacity, group: make([]int32, len(demand)), seen: map[uint64]bool{}, random: rand.New(rand.NewPCG(1, 2)),
	}
	s.full.reset(len(demand))
	for i := 1; i < len(demand); i++ {
		s.full.demand[i], s.full.key[i], s.full.size[i] = demand[i], StopKey(i), 1
	}
	return s
}

// Seed restarts the random choices of the searches.
func (s *Separator) Seed(seed uint64) { s.random = rand.New(rand.NewPCG(seed, 2)) }

// StopKey returns a stop's share of Set.Key, which is the exclusive or of these. It is the SplitMix64 mix.
func StopKey(stop int) uint64 {
	z := uint64(stop+1) * 0x9e3779b97f4a7c15
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}

// Load sets the solution to search. Flows between the same two stops are added, whatever their direction.
func (s *Separator) Load(flows []model.Flow) {
	s.edges = s.edges[:0]
	for _, f := range flows {
		if f.Value > negligible && f.From != f.To {
			s.edges = append(s.edges, edge{int32(f.From), int32(f.To), f.Value})
		}
	}
	s.full.connect(s.edges)
	s.shrink()
}

// Rounded returns at most limit sets that violate a rounded capacity inequality, the most violated first. It tries
// harder, by tabu search, while it has few. It is exact on whole-number solutions.
func (s *Separator) Rounded(limit int) []Set {
	s.begin()
	s.components()
	if len(s.shrunk.degree) <= minCutNodes {
		s.minimumCuts(s.keepRounded)
	}
	starts := s.grow()
	if len(s.found) < min(limit, fewSets) {
		s.tabu(starts)
	}
	return s.best(limit)
}

// Fractional returns at most limit sets that violate a fractional capacity inequality, the most violated first. It
// returns none only if there is none.
func (s *Separator) Fractional(limit int) []Set {
	s.begin()
	s.minimumCuts(func() { s.keepViolated(float64(s.walk.demand) / float64(s.capacity)) })
	s.zeroDemandCuts()
	return s.best(limit)
}

func (s *Separator) begin() {
	s.found, s.bits = s.found[:0], s.bits[:0]
	clear(s.seen)
	s.walk.reset(&s.shrunk)
}

// vehicles returns k(S) of the rounded family.
func (s *Separator) vehicles(demand int64) int64 {
	if demand <= s.capacity {
		return 1
	}
	return (demand + s.capacity - 1) / s.capacity
}

func (s *Separator) keepRounded() { s.keepViolated(float64(s.vehicles(s.walk.demand))) }

// keepViolated records the walk's set if its boundary is too small for the vehicles that it needs.
func (s *Separator) keepViolated(needs float64) {
	if s.walk.demand == 0 {
		needs = 1
	}
	if slack := s.walk.boundary - 2*needs; slack < -Tolerance && s.walk.size >= 2 {
		s.keep(needs, slack+1e-7*float64(s.walk.size))
	}
}

// keep records the walk's set unless it is known. The lowest rank is the best.
func (s *Separator) keep(needs, rank float64) {
	w := &s.walk
	if !s.seen[w.key] {
		s.seen[w.key] = true
		s.found = append(s.found, candidate{Set{nil, w.demand, w.boundary, needs, w.key}, rank, len(s.bits)})
		s.bits = append(s.bits, w.members...)
	}
}

// best spells out the best sets found.
func (s *Separator) best(limit int) []Set {
	slices.SortFunc(s.found, func(a, b candidate) int { return cmp.Or(cmp.Compare(a.rank, b.rank), a.at-b.at) })
	sets := make([]Set, min(limit, len(s.found)))
	var stops []int
	for k := range sets {
		members := bitset(s.bits[s.found[k].at:])
		stops = stops[:0]
		for i, v := range s.group {
			if members.has(v) {
				stops = append(stops, i)
			}
		}
		sets[k] = s.found[k].Set
		sets[k].Stops = slices.Clone(stops)
	}
	return sets
}

type bitset []uint64

func (b bitset) has(v int32) bool { return b[v>>6]>>(v&63)&1 != 0 }

// zeroed returns a slice of n zero values, in the old one's memory if that is large enough.
func zeroed[T any](old []T, n int) []T {
	old = slices.Grow(old[:0], n)[:n]
	clear(old)
	return old
}
