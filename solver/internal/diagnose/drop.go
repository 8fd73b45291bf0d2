package diagnose

import (
	"context"
	"slices"

	"milkrun/solver/vrp"
)

// The limits on the search for stops to leave out.
const (
	mostPeels  = 12
	mostProbes = 3
)

// drop looks for a few stops without which there is a plan. It first leaves out what the quick proofs blame, then one
// more stop, and if that is not enough, the routes that a free fleet runs beyond the real one.
func (e *explainer) drop(ctx context.Context) *draft {
	d := &draft{fix: vrp.Fix{Remedy: vrp.RemedyDrop}}
	try := func(ctx context.Context, out []int) (works, searched bool) {
		out = e.withPartners(out)
		nodes := allBut(e.p, out)
		if len(nodes) == 1 { // Serving nobody is no fix.
			return false, false
		}
		var start *vrp.Plan
		if e.partial != nil {
			start = renumber(*e.partial, positions(len(e.p.Stops), nodes))
		}
		found, searched := e.find(ctx, rearrange(e.p, nodes), start)
		if found != nil {
			e.partial, d.fix.Stops = renumber(*found, nodes), out
		}
		return found != nil, searched
	}
	d.polish = func(ctx context.Context) { e.whittle(ctx, d, try) }

	out := e.peel(ctx)
	for _, more := range e.probes(out) {
		if works, _ := try(ctx, slices.Concat(out, more)); works {
			return d
		}
	}
	if e.partial, out = e.withinFleet(ctx, out); e.partial != nil && len(out) > 0 {
		if works, _ := try(ctx, out); works {
			return d
		}
	}
	return nil
}

// withPartners returns the stops in order, with the other ends of their shipments.
func (e *explainer) withPartners(stops []int) []int {
	all := slices.Clone(stops)
	for _, i := range stops {
		if e.partner[i] > 0 {
			all = append(all, e.partner[i])
		}
	}
	slices.Sort(all)
	return slices.Compact(all)
}

// peel leaves out stops for as long as a quick proof blames some. Locked routes stay whole.
func (e *explainer) peel(ctx context.Context) (out []int) {
	for range mostPeels {
		nodes := allBut(e.p, out)
		rest := rearrange(e.p, nodes)
		conflict := quickProof(ctx, rest)
		if conflict == nil {
			break
		}
		blamed := culprits(rest, conflict, func(i int) bool { return e.locked(nodes[i]) })
		if len(blamed) == 0 {
			break
		}
		for _, i := range blamed {
			out = append(out, nodes[i])
		}
		out = e.withPartners(out)
	}
	return out
}

// culprits returns the fewest stops that must go for a conflict to end, of those that are not fixed.
func culprits(p *vrp.Problem, conflict *vrp.Conflict, fixed func(int) bool) []int {
	stops := slices.Clone(conflict.Stops)
	if conflict.Cause == vrp.CauseFleetShort || conflict.Cause == vrp.CauseTooManyStops {
		stops = allBut(p, optional(p))[1:]
	}
	weight := func(i int) int64 {
		switch a := p.Stops[i].Amount(conflict.Kind); {
		case conflict.Cause == vrp.CauseTooManyStops:
			return 1
		case conflict.Pickups:
			return int64(a.Pickup)
		default:
			return int64(a.Demand)
		}
	}
	stops = slices.DeleteFunc(stops, fixed)
	sortDescending(stops, weight)
	switch conflict.Cause {
	case vrp.CausePacking, vrp.CauseIncompatible, vrp.CauseLocks:
		return stops[:min(len(stops), 1)]
	case vrp.CauseFleetShort, vrp.CauseTooManyStops:
		over := conflict.Need - conflict.Have
		for at, i := range stops {
			if over -= weight(i); over <= 0 {
				return stops[:at+1]
			}
		}
	}
	return stops
}

// probes lists what to try leaving out besides: nothing, and then single stops of the conflict or with large orders.
func (e *explainer) probes(out []int) (probes [][]int) {
	if len(out) > 0 {
		probes = append(probes, nil)
	}
	candidates := slices.Clone(e.conflict.Stops)
	if len(candidates) == 0 {
		candidates = allBut(e.p, optional(e.p))[1:]
	}
	sortDescending(candidates, func(i int) int64 { return int64(e.p.Stops[i].Demand) })
	for _, i := range candidates {
		if len(probes) < max(mostProbes, e.patience()/3) && !e.locked(i) && !slices.Contains(out, i) {
			probes = append(probes, []int{i})
		}
	}
	return probes
}

// withinFleet plans the stops that are not out with any number of vehicles, and keeps the longest routes that the real
// fleet can run. It returns those, and all the stops that are then out.
func (e *explainer) withinFleet(ctx context.Context, out []int) (*vrp.Plan, []int) {
	nodes := allBut(e.p, out)
	free := rearrange(e.p, nodes)
	free.MaxRoutes, free.Exactly = 0, false
	for k := range free.Vehicles {
		free.Vehicles[k].Count = 0
	}
	found, _ := e.find(ctx, free, nil)
	if found == nil {
		return nil, out
	}
	routes := renumber(*found, nodes).Routes
	sortDescending(routes, func(r vrp.Route) int64 {
		if e.locked(r.Stops[0]) {
			return vrp.MaxCustomers
		}
		return int64(len(r.Stops))
	})
	kept, used := &vrp.Plan{}, make([]int, len(e.p.Vehicles))
	for _, route := range routes {
		count := e.p.Vehicles[route.Vehicle].Count
		switch {
		case (count == 0 || used[route.Vehicle] < count) && (e.p.MaxRoutes == 0 || len(kept.Routes) < e.p.MaxRoutes):
			kept.Routes = append(kept.Routes, route)
			used[route.Vehicle]++
		case e.locked(route.Stops[0]):
			return nil, out
		default:
			out = append(out, route.Stops...)
		}
	}
	return kept, out
}
