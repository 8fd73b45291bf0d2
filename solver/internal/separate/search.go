package separate

import (
	"cmp"
	"slices"
)

const (
	// fewSets is the yield of the quick searches below which tabu search is worth its time.
	fewSets = 8
	// growthWork limits the nodes that the greedy searches look at in one call.
	growthWork = 3e7
	// A tabu search takes tabuSteps, and at most tabuStarts of them are run for each node of the graph.
	tabuSteps  = 24
	tabuStarts = 2
)

// start is a set from which tabu search looks for one that needs more than full vehicles.
type start struct {
	members bitset
	full    int64
	score   float64
}

// components tries each node, each connected component, its complement, and all customers.
func (s *Separator) components() {
	w, g := &s.walk, &s.shrunk
	done := make([]bool, g.nodes())
	for v := int32(1); v < g.nodes(); v++ {
		if g.degree[v] < 2*float64(s.vehicles(g.demand[v]))-Tolerance {
			w.empty()
			w.flip(v)
			s.keepRounded()
		}
		if done[v] {
			continue
		}
		w.empty()
		w.touch(v)
		for at := 0; at < len(w.near); at++ {
			done[w.near[at]] = true
			w.flip(w.near[at])
		}
		s.keepRounded()
		component := slices.Clone(w.near)
		w.fill()
		s.keepRounded()
		for _, u := range component {
			w.flip(u)
		}
		s.keepRounded()
	}
}

// grow builds a set greedily from each node, and likewise takes the set of all customers apart. Along each chain it
// keeps the most violated set for each number of vehicles. It returns the near misses.
func (s *Separator) grow() (starts []start) {
	n := int(s.shrunk.nodes()) - 1
	tried := map[uint64]bool{}
	work := 0
	for _, i := range s.random.Perm(n) {
		if work > growthWork {
			break
		}
		seed := int32(i + 1)
		for _, removing := range [2]bool{false, true} {
			if removing && s.shrunk.depot[seed] == 0 && n > minCutNodes {
				continue
			}
			if removing {
				s.walk.fill()
			} else {
				s.walk.empty()
			}
			work += s.chain(seed, removing, tried, &starts)
		}
	}
	return starts
}

// chain flips nodes greedily until it meets a set that was tried before, and returns the work done.
func (s *Separator) chain(seed int32, removing bool, tried map[uint64]bool, starts *[]start) (work int) {
	w, capacity := &s.walk, float64(s.capacity)
	// The reward for demand varies from chain to chain, between a mere tie-break and its worth in a fractional cut.
	reward := [...]float64{0.01, 0.7, 2}[s.random.IntN(3)] / capacity
	level, record := int64(-1), 0.0
	miss := start{score: 1}
	flush := func() {
		if miss.score < 1 {
			*starts = append(*starts, miss)
		}
		miss = start{score: 1}
	}
	for v, repeats := seed, 0; v != 0 && repeats < 3; v = w.cheapest(removing, reward) {
		w.flip(v)
		work += len(w.near)
		if w.size == 0 {
			break
		}
		if tried[w.key] {
			repeats++
			continue
		}
		tried[w.key], repeats = true, 0
		needs := s.vehicles(w.demand)
		slack := w.boundary - 2*float64(needs)
		if needs != level {
			level, record = needs, 0
			flush()
		}
		if slack < record-Tolerance {
			record = slack
			s.keepRounded()
		}
		// The set may be close to violating its own inequality, or that for one vehicle more.
		full, score := needs-1, slack
		if next := slack - 2 + 6*float64(needs*s.capacity+1-w.demand)/capacity; next < score || needs == 1 {
			full, score = needs, next
		}
		if score < miss.score {
			miss = start{append(miss.members[:0], w.members...), full, score}
		}
	}
	flush()
	return work
}

// tabu searches around the most promising near misses.
func (s *Separator) tabu(starts []start) {
	n := int(s.shrunk.nodes())
	slices.SortStableFunc(starts, func(a, b start) int { return cmp.Compare(a.score, b.score) })
	frozen := make([]int, n)
	for _, from := range starts[:min(len(starts), tabuStarts*n, growthWork/(tabuSteps*n))] {
		s.walk.assign(from.members.has)
		clear(frozen)
		s.oscillate(from.full*s.capacity+1, frozen)
	}
}

// oscillate minimises the boundary while it swings to either side of the least demand that the set should have. A node
// that was flipped stays frozen for a few steps.
func (s *Separator) oscillate(least int64, frozen []int) {
	w, demand := &s.walk, s.shrunk.demand
	penalty, record := 4/float64(s.capacity), 0.0
	for step := 1; step <= tabuSteps; step++ {
		best, lowest := int32(0), 1e18
		for _, v := range w.near {
			change, short := w.change[v], least-w.demand-demand[v]
			if w.members.has(v) {
				change, short = -change, short+2*demand[v]
			}
			cost := change + penalty*float64(max(short, 0))
			if short > 0 {
				cost += 0.1
			}
			if cost < lowest && frozen[v] < step {
				best, lowest = v, cost
			}
		}
		if best == 0 {
			return
		}
		w.flip(best)
		frozen[best] = step + 2 + s.random.IntN(4)
		if w.demand < least {
			penalty *= 1.4
		} else {
			penalty *= 0.7
		}
		if slack := w.boundary - 2*float64(s.vehicles(w.demand)); slack < record-Tolerance {
			record = slack
			s.keepRounded()
		}
	}
}
