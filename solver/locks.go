package solver

import (
	"slices"

	"milkrun/solver/vrp"
)

// remainder is what is left to solve once the locked routes, their stops and their vehicles are taken out.
type remainder struct {
	problem *vrp.Problem
	locked  []vrp.Route
	// cost is that of the locked routes.
	cost vrp.Cost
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
	if !served && (len(r.types) == 0 || p.MaxRoutes > 0 && len(p.Locked) == p.MaxRoutes) {
		return nil, &vrp.Conflict{Cause: vrp.CauseLocks, Stops: taken}
	}
	if r.cost = report.Cost; len(p.Locked) > 0 {
		r.problem = r.restrict(p, used)
	}
	return r, nil
}

func (r *remainder) restrict(p *vrp.Problem, used []int) *vrp.Problem {
	rest := &vrp.Problem{
		Distance: among(p.Distance, r.stops), Time: among(p.Time, r.stops),
		MaxRoutes: max(p.MaxRoutes-len(p.Locked), 0), Exactly: p.Exactly, NoSingleStop: p.NoSingleStop,
	}
	for _, k := range r.types {
		v := p.Vehicles[k]
		v.Count, v.Time = max(v.Count-used[k], 0), among(v.Time, r.stops)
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
	return rest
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
			small.Routes = append(small.Routes, vrp.Route{Vehicle: max(slices.Index(r.types, route.Vehicle), 0), Stops: stops})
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
		whole.Routes = append(whole.Routes, vrp.Route{Vehicle: r.types[route.Vehicle], Stops: r.widenStops(route.Stops)})
	}
	return &whole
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
