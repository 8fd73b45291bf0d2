package diagnose

import (
	"slices"

	"milkrun/solver/vrp"
)

// editable returns a copy of a problem in which the fields of stops, places, types and their provisions may be set.
func editable(p *vrp.Problem) *vrp.Problem {
	q := *p
	q.Stops, q.Places, q.Vehicles = slices.Clone(p.Stops), slices.Clone(p.Places), slices.Clone(p.Vehicles)
	for k, v := range p.Vehicles {
		q.Vehicles[k].Provisions = new(v.Provided())
	}
	return &q
}

// Apply returns the problem as a fix changes it. The further parts of a split order follow the last stop.
func Apply(p *vrp.Problem, fix vrp.Fix) *vrp.Problem {
	q := editable(p)
	switch fix.Remedy {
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
	case vrp.RemedyLeaveWhenBest:
		q.LeaveWhenBest = true
	case vrp.RemedyReload:
		for _, v := range q.Vehicles {
			if len(v.Provisions.Reloads) == 0 {
				v.Provisions.Reloads = []int{max(v.Start, vrp.Depot)}
			}
		}
	case vrp.RemedyServeMost:
		for i := 1; i < len(q.Stops); i++ {
			if s := &q.Stops[i]; s.Presence == vrp.Required {
				s.Presence, s.Priority = vrp.Preferred, int(fix.Value)
			}
		}
	default:
		setLimit(q, fix)
	}
	return q
}

func setLimit(q *vrp.Problem, fix vrp.Fix) {
	closed := func(w *vrp.Window) *vrp.Window { return &vrp.Window{Open: w.Open, Close: vrp.Duration(fix.Value)} }
	switch v := &q.Vehicles[fix.Vehicle]; fix.Remedy {
	case vrp.RemedyRoutes:
		q.MaxRoutes = int(fix.Value)
	case vrp.RemedyCount:
		if q.MaxRoutes > 0 {
			q.MaxRoutes += int(fix.Value) - v.Count
		}
		v.Count = int(fix.Value)
	case vrp.RemedyCapacity:
		if fix.Kind == 0 {
			v.Capacity = vrp.Load(fix.Value)
		} else {
			v.Provisions.Capacities = slices.Clone(v.Provisions.Capacities)
			v.Provisions.Capacities[fix.Kind-1] = vrp.Load(fix.Value)
		}
	case vrp.RemedyMaxDistance:
		v.MaxDistance = vrp.Distance(fix.Value)
	case vrp.RemedyMaxDuration:
		v.MaxDuration = vrp.Duration(fix.Value)
	case vrp.RemedyWindow:
		if s := &q.Stops[fix.Stops[0]]; len(s.Later) > 0 && fix.Stops[0] != vrp.Depot {
			last := len(s.Later) - 1
			s.Later = append(slices.Clone(s.Later[:last]), *closed(&s.Later[last]))
		} else {
			s.Window = closed(s.Window)
		}
	case vrp.RemedyOpeningHours:
		q.Places[fix.Place-1].Window = closed(q.Places[fix.Place-1].Window)
	case vrp.RemedyShiftEnd:
		v.Shift = closed(v.Shift)
	case vrp.RemedyShiftStart:
		v.Shift = &vrp.Window{Open: vrp.Duration(fix.Value), Close: v.Shift.Close}
	case vrp.RemedyMaxDriving:
		v.MaxDriving = vrp.Duration(fix.Value)
	case vrp.RemedyVehicleStops:
		v.MaxStops = int(fix.Value)
	case vrp.RemedyMaxStops:
		q.MaxStops = int(fix.Value)
	case vrp.RemedyMinStops:
		q.MinStops = int(fix.Value)
	}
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
// copy at the same place. Locks lose the stops that are not listed, and a shipment that loses an end loses its load.
func rearrange(p *vrp.Problem, nodes []int) *vrp.Problem {
	rows := slices.Clone(nodes)
	for place := range p.Places {
		rows = append(rows, p.Node(place+1))
	}
	q := withMatrices(p,
		func(m vrp.Matrix[vrp.Distance]) vrp.Matrix[vrp.Distance] { return between(m, rows) },
		func(m vrp.Matrix[vrp.Duration]) vrp.Matrix[vrp.Duration] { return between(m, rows) })
	q.Stops, q.Shipments = nil, nil
	for _, i := range nodes {
		q.Stops = append(q.Stops, p.Stops[i])
	}
	position := positions(len(p.Stops), nodes)
	for _, s := range p.Shipments {
		if a, b := position[s.Pickup], position[s.Delivery]; a > 0 && b > 0 {
			q.Shipments = append(q.Shipments, vrp.Shipment{Pickup: a, Delivery: b})
		} else {
			unload(&q.Stops[max(a, b)])
		}
	}
	q.Together, q.Locked = renumberPairs(p.Together, position), renumber(vrp.Plan{Routes: p.Locked}, position).Routes
	return q
}

// renumberPairs leaves out the pairs in which a stop's new number is zero.
func renumberPairs(pairs [][2]int, number []int) (kept [][2]int) {
	for _, pair := range pairs {
		if a, b := number[pair[0]], number[pair[1]]; a > 0 && b > 0 {
			kept = append(kept, [2]int{a, b})
		}
	}
	return kept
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
		kept, reloads := vrp.Route{Vehicle: route.Vehicle}, route.Reloads
		for at, i := range route.Stops {
			if number[i] == 0 {
				continue
			}
			due := 0
			for due < len(reloads) && reloads[due].Before <= at {
				due++
			}
			if due > 0 && kept.Stops != nil {
				kept.Reloads = append(kept.Reloads, vrp.Reload{Before: len(kept.Stops), Place: reloads[due-1].Place})
			}
			kept.Stops, reloads = append(kept.Stops, number[i]), reloads[due:]
		}
		if kept.Stops != nil {
			out.Routes = append(out.Routes, kept)
		}
	}
	return &out
}

func between[T vrp.Distance | vrp.Duration](m vrp.Matrix[T], nodes []int) vrp.Matrix[T] {
	return vrp.MatrixFunc[T](func(from, to int) T {
		if nodes[from] == nodes[to] {
			return 0
		}
		return m.At(nodes[from], nodes[to])
	})
}
