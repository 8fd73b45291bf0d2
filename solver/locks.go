package solver

import (
	"slices"

	"milkrun/solver/vrp"
)

// remainder is what is left to solve once the locked routes, their stops and their vehicles are taken out.
type remainder struct {
	problem *vrp.Problem
	locked  []vrp.Route
	// cost and rank are those of what is no part of the remainder.
	cost vrp.Cost
	rank vrp.Rank
	// stops and types give the whole problem's index for each of the remainder's.
	stops, types []int
}

// withoutLocked returns the remainder, or the conflict if the locks leave no plan whatever the other routes are.
func withoutLocked(p *vrp.Problem) (*remainder, *vrp.Conflict) {
	r := &remainder{problem: p, locked: p.Locked}
	var taken []int
	isTaken, used := make([]bool, len(p.Stops)), make([]int, len(p.Vehicles))
	for _, route := range p.Locked {
		used[route.Vehicle]++
		for _, i := range route.Stops {
			taken, isTaken[i] = append(taken, i), true
		}
	}
	for i := range p.Stops {
		if !isTaken[i] {
			r.stops = append(r.stops, i)
		}
	}
	for k, v := range p.Vehicles {
		if v.Count == 0 || used[k] < v.Count {
			r.types = append(r.types, k)
		}
	}
	report, served := vrp.Check(p, vrp.Plan{Routes: p.Locked}), len(r.stops) == 1
	for _, v := range report.Violations {
		switch {
		case v.Rule == vrp.RuleTooFewRoutes && served && len(p.Locked) == 0:
			return nil, &vrp.Conflict{Cause: vrp.CauseTooFewStops, Need: v.Limit}
		case v.Rule == vrp.RuleUnserved, v.Rule == vrp.RuleTooFewRoutes && !served:
		case v.Route >= 0:
			return nil, &vrp.Conflict{Cause: vrp.CauseLocks, Stops: p.Locked[v.Route].Stops}
		default:
			return nil, &vrp.Conflict{Cause: vrp.CauseLocks, Stops: taken}
		}
	}
	r.cost, r.rank = report.Cost-report.Prices, vrp.Rank{Routes: report.Rank.Routes}
	if len(r.types) == 0 || p.MaxRoutes > 0 && len(p.Locked) == p.MaxRoutes { // No vehicle is left for the other stops.
		if !report.Feasible() {
			return nil, &vrp.Conflict{Cause: vrp.CauseLocks, Stops: taken}
		}
		r.stops, r.cost, r.rank = r.stops[:1], report.Cost, report.Rank
	}
	if len(p.Locked) > 0 {
		r.problem = r.restrict(p, used)
	}
	return r, nil
}

func (r *remainder) restrict(p *vrp.Problem, used []int) *vrp.Problem {
	nodes := slices.Clone(r.stops)
	for place := range p.Places {
		nodes = append(nodes, p.Node(place+1))
	}
	rest := *p
	rest.Stops, rest.Vehicles, rest.Locked, rest.Together, rest.Shipments = nil, nil, nil, nil, nil
	rest.Distance, rest.Time, rest.MaxRoutes = among(p.Distance, nodes), among(p.Time, nodes), max(p.MaxRoutes-len(p.Locked), 0)
	for _, k := range r.types {
		v := p.Vehicles[k]
		v.Count, v.Distance, v.Time = max(v.Count-used[k], 0), among(v.Distance, nodes), among(v.Time, nodes)
		rest.Vehicles = append(rest.Vehicles, v)
	}
	for _, i := range r.stops {
		stop := p.Stops[i]
		if stop.Allowed != nil {
			stop.Allowed = positions(stop.Allowed, r.types)
		}
		rest.Stops = append(rest.Stops, stop)
	}
	for _, pair := range p.Together {
		if left := positions(pair[:], r.stops); len(left) == 2 {
			rest.Together = append(rest.Together, [2]int(left))
		}
	}
	for _, s := range p.Shipments {
		if left := positions([]int{s.Pickup, s.Delivery}, r.stops); len(left) == 2 {
			rest.Shipments = append(rest.Shipments, vrp.Shipment{Pickup: left[0], Delivery: left[1]})
		}
	}
	return &rest
}

func among[T vrp.Distance | vrp.Duration](m vrp.Matrix[T], stops []int) vrp.Matrix[T] {
	if m == nil {
		return nil
	}
	return vrp.MatrixFunc[T](func(from, to int) T { return m.At(stops[from], stops[to]) })
}

// positions returns where each value stands in a sorted list, leaving out those that are absent. It is never nil.
func positions(values, sorted []int) []int {
	found := []int{}
	for _, v := range values {
		if at, ok := slices.BinarySearch(sorted, v); ok {
			found = append(found, at)
		}
	}
	return found
}

// shrink turns a starting plan for the whole problem into one for the remainder, without unknown or repeated stops.
func (r *remainder) shrink(plan *vrp.Plan) *vrp.Plan {
	if plan == nil {
		return nil
	}
	var small vrp.Plan
	seen := map[int]bool{vrp.Depot: true}
	for _, route := range plan.Routes {
		stops := slices.DeleteFunc(positions(route.Stops, r.stops), func(i int) bool {
			repeated := seen[i]
			seen[i] = true
			return repeated
		})
		if len(stops) > 0 {
			route.Vehicle, route.Stops = max(slices.Index(r.types, route.Vehicle), 0), stops
			small.Routes = append(small.Routes, route)
		}
	}
	return &small
}

func (r *remainder) widenStops(stops []int) []int {
	wide := slices.Clone(stops)
	for at, i := range stops {
		wide[at] = r.stops[i]
	}
	return wide
}

// widen returns the whole plan: the locked routes, then the remainder's.
func (r *remainder) widen(plan vrp.Plan) *vrp.Plan {
	whole := vrp.Plan{Routes: r.locked}.Clone()
	for _, route := range plan.Routes {
		whole.Routes = append(whole.Routes, vrp.Route{Vehicle: r.types[route.Vehicle], Stops: r.widenStops(route.Stops), Reloads: route.Reloads})
	}
	return &whole
}

func (r *remainder) widenRank(rank vrp.Rank) vrp.Rank {
	return vrp.Rank{Priority: rank.Priority + r.rank.Priority, Stops: rank.Stops + r.rank.Stops, Routes: rank.Routes + r.rank.Routes}
}

// widenConflict also serves a nil remainder, for conflicts found before there is one.
func (r *remainder) widenConflict(c vrp.Conflict) *vrp.Conflict {
	if r != nil {
		c.Stops = r.widenStops(c.Stops)
	}
	return &c
}

func (r *remainder) widenArcs(arcs []Flow) []Flow {
	wide := make([]Flow, len(arcs))
	for at, a := range arcs {
		wide[at] = Flow{From: r.stops[a.From], To: r.stops[a.To], Value: a.Value}
	}
	return wide
}

func (r *remainder) widenRelaxation(picture *Relaxation) *Relaxation {
	if picture == nil {
		return nil
	}
	wide := &Relaxation{Edges: r.widenArcs(picture.Edges)}
	for _, cut := range picture.Cuts {
		cut.Stops = r.widenStops(cut.Stops)
		wide.Cuts = append(wide.Cuts, cut)
	}
	return wide
}

func (r *remainder) widenFlows(flows *Flows) *Flows {
	if flows == nil || len(r.locked) == 0 {
		return flows
	}
	wide := &Flows{Kind: flows.Kind, Arcs: r.widenArcs(flows.Arcs)}
	if flows.Labels != nil {
		size := len(r.stops)
		for _, route := range r.locked {
			size += len(route.Stops)
		}
		wide.Labels = make([]float64, size)
		for i, label := range flows.Labels {
			wide.Labels[r.stops[i]] = label
		}
	}
	return wide
}
