package diagnose

import (
	"slices"

	"milkrun/solver/vrp"
)

// Apply returns the problem as a fix changes it. The further parts of a split order follow the last stop.
func Apply(p *vrp.Problem, fix vrp.Fix) *vrp.Problem {
	q := *p
	q.Stops, q.Vehicles = slices.Clone(p.Stops), slices.Clone(p.Vehicles)
	switch v := &q.Vehicles[fix.Vehicle]; fix.Remedy {
	case vrp.RemedyRoutes:
		q.MaxRoutes = int(fix.Value)
	case vrp.RemedyCount:
		if q.MaxRoutes > 0 {
			q.MaxRoutes += int(fix.Value) - v.Count
		}
		v.Count = int(fix.Value)
	case vrp.RemedyCapacity:
		v.Capacity = vrp.Load(fix.Value)
	case vrp.RemedyMaxDistance:
		v.MaxDistance = vrp.Distance(fix.Value)
	case vrp.RemedyMaxDuration:
		v.MaxDuration = vrp.Duration(fix.Value)
	case vrp.RemedyWindow:
		stop := &q.Stops[fix.Stops[0]]
		stop.Window = &vrp.Window{Open: stop.Window.Open, Close: vrp.Duration(fix.Value)}
	case vrp.RemedyAllow:
		for _, i := range fix.Stops {
			q.Stops[i].Allowed = nil
		}
	case vrp.RemedySplit:
		return split(p, fix.Stops, vrp.Load(fix.Value))
	case vrp.RemedyDrop:
		return rearrange(p, allBut(p, fix.Stops))
	case vrp.RemedySingleStop:
		q.NoSingleStop = false
	case vrp.RemedyUnlock:
		q.Locked, q.Together = nil, nil
	}
	return &q
}

// split stops cutting once the problem has too many stops to be valid.
func split(p *vrp.Problem, stops []int, load vrp.Load) *vrp.Problem {
	nodes := allBut(p, nil)
	var parts []vrp.Load
	for _, i := range stops {
		for left := p.Stops[i].Demand - load; left > 0 && len(nodes) <= vrp.MaxCustomers+1; left -= load {
			nodes, parts = append(nodes, i), append(parts, min(left, load))
		}
	}
	q := rearrange(p, nodes)
	for _, i := range stops {
		q.Stops[i].Demand = min(q.Stops[i].Demand, load)
	}
	for at, demand := range parts {
		q.Stops[len(p.Stops)+at].Demand = demand
	}
	return q
}

// allBut lists the depot and the customers that are not left out.
func allBut(p *vrp.Problem, out []int) []int {
	gone := make([]bool, len(p.Stops))
	for _, i := range out {
		gone[i] = true
	}
	return slices.DeleteFunc(append([]int{vrp.Depot}, customers(len(p.Stops))...), func(i int) bool { return gone[i] })
}

// rearrange returns the problem on the listed nodes, of which the first is the depot. A node that is listed again is a
// copy at the same place. Locks lose the stops that are not listed.
func rearrange(p *vrp.Problem, nodes []int) *vrp.Problem {
	q := *p
	q.Distance, q.Time = between(p.Distance, nodes), between(p.Time, nodes)
	q.Stops, q.Together, q.Vehicles = nil, nil, slices.Clone(p.Vehicles)
	for _, i := range nodes {
		q.Stops = append(q.Stops, p.Stops[i])
	}
	for k, v := range p.Vehicles {
		q.Vehicles[k].Time = between(v.Time, nodes)
	}
	position := positions(len(p.Stops), nodes)
	for _, pair := range p.Together {
		if a, b := position[pair[0]], position[pair[1]]; a > 0 && b > 0 {
			q.Together = append(q.Together, [2]int{a, b})
		}
	}
	q.Locked = renumber(vrp.Plan{Routes: p.Locked}, position).Routes
	return &q
}

// positions returns where each of n nodes first stands in a list, or zero if it is absent.
func positions(n int, nodes []int) []int {
	position := make([]int, n)
	for at, i := range slices.Backward(nodes) {
		position[i] = at
	}
	return position
}

// renumber gives a plan's stops new numbers, and leaves out those whose new number is zero.
func renumber(plan vrp.Plan, number []int) *vrp.Plan {
	var out vrp.Plan
	for _, route := range plan.Routes {
		var stops []int
		for _, i := range route.Stops {
			if number[i] > 0 {
				stops = append(stops, number[i])
			}
		}
		if stops != nil {
			out.Routes = append(out.Routes, vrp.Route{Vehicle: route.Vehicle, Stops: stops})
		}
	}
	return &out
}

func between[T vrp.Distance | vrp.Duration](m vrp.Matrix[T], nodes []int) vrp.Matrix[T] {
	if m == nil {
		return nil
	}
	return vrp.MatrixFunc[T](func(from, to int) T {
		if nodes[from] == nodes[to] {
			return 0
		}
		return m.At(nodes[from], nodes[to])
	})
}
