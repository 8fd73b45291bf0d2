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
	return s.cheaper(&other.tally)
}

// join adds the routes of a solution for other customers.
func (s *solution) join(part *solution) {
	s.tours = append(s.tours, part.tours...)
	s.add(&part.tally)
}

func (p *problem) plan(s *solution) vrp.Plan {
	routes := make([]vrp.Route, len(s.tours))
	var nodes []int
	for r, t := range s.tours {
		nodes = nodes[:0]
		for _, c := range t.stops {
			nodes = append(nodes, int(c))
		}
		routes[r] = p.Route(t.kind, nodes)
	}
	return vrp.Plan{Routes: routes}
}

// toursOf converts any plan, leaving out unknown stops and places and replacing unknown vehicles. On a whole day it
// also leaves out groups that are parted.
func (p *problem) toursOf(plan *vrp.Plan) []tour {
	tours := make([]tour, len(plan.Routes))
	for r, route := range plan.Routes {
		t := &tours[r]
		t.kind = min(max(route.Vehicle, 0), len(p.Types)-1)
		elsewhere := func(mate int) bool { return !slices.Contains(route.Stops, mate) }
		for at, c := range route.Stops {
			for _, reload := range route.Reloads {
				if node := p.Problem.Node(reload.Place); reload.Before == at && slices.Contains(p.Types[t.kind].Reloads, node) {
					t.stops = append(t.stops, int32(node))
				}
			}
			if p.IsCustomer(c) && (!p.whole || !slices.ContainsFunc(p.Nodes[c].Group, elsewhere)) {
				t.stops = append(t.stops, int32(c))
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
