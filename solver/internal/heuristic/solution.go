package heuristic

import (
	"slices"

	"milkrun/solver/vrp"
)

// tour is a route at rest.
type tour struct {
	kind  int
	stops []int32
}

// solution is a plan at rest, which may break rules. It is never modified.
type solution struct {
	tours []tour
	tally
}

// better ranks feasible solutions by cost, ahead of the others, which it ranks by how far they break the rules.
func (s *solution) better(other *solution) bool {
	if other == nil {
		return true
	}
	for rule := ruleCount - 1; rule >= 0; rule-- {
		if s.over[rule] != other.over[rule] {
			return s.over[rule] < other.over[rule]
		}
	}
	return s.cost < other.cost
}

// join adds the routes of a solution for other customers.
func (s *solution) join(part *solution) {
	s.tours = append(s.tours, part.tours...)
	s.add(&part.tally)
}

func (s *solution) plan() vrp.Plan {
	routes := make([]vrp.Route, len(s.tours))
	for r, t := range s.tours {
		routes[r] = vrp.Route{Vehicle: t.kind, Stops: make([]int, len(t.stops))}
		for at, c := range t.stops {
			routes[r].Stops[at] = int(c)
		}
	}
	return vrp.Plan{Routes: routes}
}

// toursOf converts any plan, leaving out unknown stops and replacing unknown vehicles.
func (p *problem) toursOf(plan *vrp.Plan) []tour {
	tours := make([]tour, len(plan.Routes))
	for r, route := range plan.Routes {
		tours[r].kind = min(max(route.Vehicle, 0), len(p.Types)-1)
		for _, c := range route.Stops {
			if c > 0 && c < p.N {
				tours[r].stops = append(tours[r].stops, int32(c))
			}
		}
	}
	return tours
}

// freeze copies the tours that have stops into a solution.
func freeze(tours []tour, total tally) *solution {
	s := &solution{tally: total, tours: make([]tour, 0, len(tours))}
	for _, t := range tours {
		if len(t.stops) > 0 {
			s.tours = append(s.tours, tour{t.kind, slices.Clone(t.stops)})
		}
	}
	return s
}

// copyFrom makes the tour a copy of the route, reusing its memory.
func (t *tour) copyFrom(r *route) {
	t.kind, t.stops = r.kind, t.stops[:0]
	for _, v := range r.visits[:r.size()] {
		t.stops = append(t.stops, v.stop)
	}
}
