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
	var plan *vrp.Plan
	try := func(ctx context.Context, out []int) (works, searched bool) {
		nodes := allBut(e.p, out)
		if len(nodes) == 1 { // Serving nobody is no fix.
			return false, false
		}
		var start *vrp.Plan
		if plan != nil {
			start = renumber(*plan, positions(len(e.p.Stops), nodes))
		}
		found, searched := e.find(ctx, rearrange(e.p, nodes), start)
		if found != nil {
			plan, d.fix.Stops = renumber(*found, nodes), slices.Sorted(slices.Values(out))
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
	if plan, out = e.withinFleet(ctx, out); plan != nil && len(out) > 0 {
		if works, _ := try(ctx, out); works {
			return d
		}
	}
	return nil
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
		blamed := blame(rest, conflict, func(i int) bool { return e.locked(nodes[i]) })
		if len(blamed) == 0 {
			break
		}
		for _, i := range blamed {
			out = append(out, nodes[i])
		}
	}
	return out
}

// blame returns the fewest stops that must go for a conflict to end, of those that are not fixed.
func blame(p *vrp.Problem, conflict *vrp.Conflict, fixed func(int) bool) []int {
	stops := slices.Clone(conflict.Stops)
	if conflict.Cause == vrp.CauseFleetShort {
		stops = customers(len(p.Stops))
	}
	stops = slices.DeleteFunc(stops, fixed)
	sortDescending(stops, func(i int) int64 { return int64(p.Stops[i].Demand) })
	switch conflict.Cause {
	case vrp.CausePacking, vrp.CauseIncompatible, vrp.CauseLocks:
		return stops[:min(len(stops), 1)]
	case vrp.CauseFleetShort:
		excess := conflict.Need - conflict.Have
		for at, i := range stops {
			if excess -= int64(p.Stops[i].Demand); excess <= 0 {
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
		candidates = customers(len(e.p.Stops))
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
