package diagnose

import (
	"cmp"
	"slices"

	"milkrun/solver/vrp"
)

// Obvious returns a conflict that counting alone shows in a valid problem, or nil. Of the matrices it reads only the
// legs of locked routes.
func Obvious(p *vrp.Problem) *vrp.Conflict {
	for _, test := range []func(*vrp.Problem) *vrp.Conflict{noVehicle, oversized, brokenLocks, tooFewStops, fleetShort} {
		if conflict := test(p); conflict != nil {
			return conflict
		}
	}
	return nil
}

// capacity returns what one vehicle of a type carries, where no limit counts as the total demand.
func capacity(v vrp.VehicleType, total vrp.Load) vrp.Load {
	if v.Capacity == 0 {
		return total
	}
	return min(v.Capacity, total)
}

func allows(s vrp.Stop, k int) bool { return s.Allowed == nil || slices.Contains(s.Allowed, k) }

func noVehicle(p *vrp.Problem) *vrp.Conflict {
	var stops []int
	for i := 1; i < len(p.Stops); i++ {
		if allowed := p.Stops[i].Allowed; allowed != nil && len(allowed) == 0 {
			stops = append(stops, i)
		}
	}
	if stops == nil {
		return nil
	}
	return &vrp.Conflict{Cause: vrp.CauseNoVehicle, Stops: stops}
}

// largestFor returns the largest capacity among the types that may serve a stop.
func largestFor(p *vrp.Problem, s vrp.Stop, total vrp.Load) (most vrp.Load) {
	for k, v := range p.Vehicles {
		if allows(s, k) {
			most = max(most, capacity(v, total))
		}
	}
	return most
}

func oversized(p *vrp.Problem) *vrp.Conflict {
	total := p.TotalDemand()
	conflict := vrp.Conflict{Cause: vrp.CauseOversized}
	for i := 1; i < len(p.Stops); i++ {
		s := p.Stops[i]
		if most := largestFor(p, s, total); s.Demand > most {
			conflict.Stops = append(conflict.Stops, i)
			if int64(s.Demand) > conflict.Need {
				conflict.Need, conflict.Have = int64(s.Demand), int64(most)
			}
		}
	}
	if conflict.Stops == nil {
		return nil
	}
	return &conflict
}

// brokenLocks checks the locked routes as a plan of their own, overlooking what more routes would mend.
func brokenLocks(p *vrp.Problem) *vrp.Conflict {
	if len(p.Locked) == 0 {
		return nil
	}
	for _, v := range vrp.Check(p, vrp.Plan{Routes: p.Locked}).Violations {
		conflict := vrp.Conflict{Cause: vrp.CauseLocks}
		switch {
		case v.Rule == vrp.RuleUnserved || v.Rule == vrp.RuleTooFewRoutes:
			continue
		case v.Rule == vrp.RuleTogether:
			conflict.Stops = []int{v.Stop, v.Other}
		case v.Route >= 0:
			conflict.Stops = slices.Clone(p.Locked[v.Route].Stops)
		default:
			for _, route := range p.Locked {
				if v.Rule != vrp.RuleVehicleCount || route.Vehicle == v.Other {
					conflict.Stops = append(conflict.Stops, route.Stops...)
				}
			}
		}
		return &conflict
	}
	return nil
}

func tooFewStops(p *vrp.Problem) *vrp.Conflict {
	locked := 0
	for _, route := range p.Locked {
		locked += len(route.Stops)
	}
	routes := min(p.Customers()-locked, 1)
	if p.Exactly {
		routes = min(p.MaxRoutes, 1<<30) - len(p.Locked)
	}
	need := int64(locked) + int64(routes)
	if p.NoSingleStop {
		need += int64(routes)
	}
	if need <= int64(p.Customers()) {
		return nil
	}
	return &vrp.Conflict{Cause: vrp.CauseTooFewStops, Need: need, Have: int64(p.Customers())}
}

// largestFirst returns the capacities of the vehicles that the types' counts provide, in falling order, up to a number.
func largestFirst(p *vrp.Problem, most int) []vrp.Load {
	total := p.TotalDemand()
	types := slices.SortedFunc(slices.Values(p.Vehicles), func(a, b vrp.VehicleType) int {
		return cmp.Compare(capacity(b, total), capacity(a, total))
	})
	var fleet []vrp.Load
	for _, v := range types {
		for k := 0; len(fleet) < most && (v.Count == 0 || k < v.Count); k++ {
			fleet = append(fleet, capacity(v, total))
		}
	}
	return fleet
}

func fleetShort(p *vrp.Problem) *vrp.Conflict {
	routes := p.Customers()
	if p.MaxRoutes > 0 {
		routes = min(routes, p.MaxRoutes)
	}
	total, carried := p.TotalDemand(), vrp.Load(0)
	for _, q := range largestFirst(p, routes) {
		if carried += q; carried >= total {
			break
		}
	}
	if carried >= total {
		return nil
	}
	return &vrp.Conflict{Cause: vrp.CauseFleetShort, Need: int64(total), Have: int64(carried)}
}
