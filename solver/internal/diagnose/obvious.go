package diagnose

import (
	"cmp"
	"slices"

	"milkrun/solver/vrp"
)

// Obvious returns a conflict that counting alone shows in a valid problem, or nil. Of the matrices it reads only the
// legs of locked routes.
func Obvious(p *vrp.Problem) *vrp.Conflict {
	c := coreOf(p)
	if c == nil {
		return nil
	}
	return c.obvious()
}

func (c *core) obvious() *vrp.Conflict {
	for _, test := range []func(*core) *vrp.Conflict{noVehicle, oversized, brokenLocks, tooFewStops, tooMuch} {
		if conflict := test(c); conflict != nil {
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

// noVehicle finds stops that no type may serve, or at which each type is too small in another kind of load.
func noVehicle(c *core) *vrp.Conflict {
	var stops []int
	for _, i := range c.nodes[1:] {
		s, served := c.p.Stops[i], false
		for k := range c.p.Vehicles {
			served = served || carries(c.p, k, s)
		}
		if !served && excess(c.p, s) == nil {
			stops = append(stops, i)
		}
	}
	if stops == nil {
		return nil
	}
	return &vrp.Conflict{Cause: vrp.CauseNoVehicle, Stops: stops}
}

// excess returns the first of a stop's amounts that is too large for every type allowed there, if any is allowed.
func excess(p *vrp.Problem, s vrp.Stop) *vrp.Conflict {
	for kind := range 1 + len(s.Further) {
		a, most := s.Amount(kind), vrp.Load(0)
		need := max(a.Demand, a.Pickup)
		for k, v := range p.Vehicles {
			if allows(s, k) {
				most = max(most, cmp.Or(v.CapacityIn(kind), need))
			}
		}
		if most > 0 && need > most {
			return &vrp.Conflict{Cause: vrp.CauseOversized, Need: int64(need), Have: int64(most), Kind: kind, Pickups: need > a.Demand}
		}
	}
	return nil
}

// oversized finds the stops that are too large in the same way as the first that is.
func oversized(c *core) (worst *vrp.Conflict) {
	var stops []int
	for _, i := range c.nodes[1:] {
		over := excess(c.p, c.p.Stops[i])
		if over == nil || worst != nil && (over.Kind != worst.Kind || over.Pickups != worst.Pickups) {
			continue
		}
		if stops = append(stops, i); worst == nil || over.Need > worst.Need {
			worst = over
		}
		worst.Stops = stops
	}
	return worst
}

// brokenLocks checks the locked routes as a plan of their own, overlooking what more routes would mend.
func brokenLocks(c *core) *vrp.Conflict {
	p := c.p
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

func tooFewStops(c *core) *vrp.Conflict {
	p, locked := c.p, 0
	for _, route := range p.Locked {
		locked += len(route.Stops)
	}
	routes, least := min(len(c.nodes)-1-locked, 1), min(max(p.MinStops, 1), 1<<30)
	if p.Exactly {
		routes = min(p.MaxRoutes, 1<<30) - len(p.Locked)
	}
	if p.NoSingleStop {
		least = max(least, 2)
	}
	need := int64(locked) + int64(routes)*int64(least)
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

// tooMuch finds more of a load, or more stops, than the fleet can take.
func tooMuch(c *core) *vrp.Conflict {
	for _, load := range c.cargoes() {
		if conflict := fleetShort(load.Problem); conflict != nil {
			return load.label(conflict)
		}
	}
	conflict := fleetShort(c.headcount())
	if conflict != nil {
		conflict.Cause = vrp.CauseTooManyStops
	}
	return conflict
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
