package cp

import (
	"cmp"
	"slices"

	"milkrun/solver/vrp"
)

// neighbourhoodFailures is the patience of one dive into a neighbourhood.
const neighbourhoodFailures = 40

// improve searches neighbourhoods of the best plan for about the given number of failures. It proves nothing and
// leaves the root as it was, apart from propagating it.
func (s *search) improve(failures int64) {
	s.count()
	if !s.propagate() {
		return // The root stays failed, and the next dive is complete.
	}
	s.postBound()
	for failures > 0 && !s.done() {
		plan, cost := s.board.State().Plan, s.board.Cutoff()
		s.push()
		s.keep(plan, s.related(s.freed))
		s.strategy, s.failures = byConflict, neighbourhoodFailures
		// The size settles where half the dives finish.
		if s.dive() {
			s.freed = min(s.freed+1, s.Customers())
		} else {
			s.freed = max(s.freed-1, 2)
		}
		s.pop()
		if s.board.Cutoff() == cost {
			failures -= neighbourhoodFailures - s.failures + 1
		}
	}
}

// related marks about count customers near a random one.
func (s *search) related(count int) []bool {
	centre := 1 + s.rng.IntN(s.Customers())
	order, distance := make([]int, s.Customers()), make([]float64, s.N)
	for at := range order {
		order[at] = at + 1
		distance[at+1] = float64(uint64(s.Dist[centre*s.N+at+1])) * (1 + s.rng.Float64()) // A forbidden leg is far.
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(distance[a], distance[b]) })
	marked := make([]bool, s.N)
	for _, c := range order[:min(count, len(order))] {
		marked[c] = true
	}
	return marked
}

// keep fixes the plan's legs that touch no freed customer, and the types of routes that have none, where it still can.
func (s *search) keep(plan *vrp.Plan, freed []bool) {
	for _, route := range plan.Routes {
		i, whole := depot, true
		for _, j := range slices.Concat(route.Stops, []int{depot}) {
			if !freed[i] && !freed[j] && s.next[i].has(j) {
				s.fixLeg(i, j)
			}
			i, whole = j, whole && !freed[j]
		}
		if head := route.Stops[0]; whole && s.serves[route.Vehicle].has(head) {
			s.fixKind(head, route.Vehicle)
		}
	}
}
