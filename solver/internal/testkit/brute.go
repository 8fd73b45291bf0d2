// Package testkit holds what the tests of all methods share: seeded awkward problems, brute force, the comparison
// of the two, and access to the public benchmark files.
package testkit

import (
	"math"
	"slices"

	"milkrun/solver/vrp"
)

// BruteForce returns an optimal plan, or false if there is none. It tries every order of every subset for every
// vehicle type, then every partition. Only vrp.Check judges routes. It suits up to about 8 customers.
func BruteForce(p *vrp.Problem) (vrp.Plan, vrp.Cost, bool) {
	b := brute{p: p, cost: math.MaxInt64}
	for k := range p.Vehicles {
		b.routes = append(b.routes, cheapestRoutes(p, k))
	}
	b.partition(1<<p.Customers()-1, 0)
	return b.best, b.cost, b.cost < math.MaxInt64
}

type priced struct {
	stops []int
	cost  vrp.Cost
}

// cheapestRoutes returns the cheapest feasible route of type k for each subset of customers.
func cheapestRoutes(p *vrp.Problem, k int) []priced {
	best := make([]priced, 1<<p.Customers())
	var grow func(stops []int, set int)
	grow = func(stops []int, set int) {
		for i := 1; i < len(p.Stops); i++ {
			if set&(1<<(i-1)) != 0 {
				continue
			}
			longer, wider := append(stops[:len(stops):len(stops)], i), set|1<<(i-1)
			report := vrp.Check(p, vrp.Plan{Routes: []vrp.Route{{Vehicle: k, Stops: longer}}})
			drivable, extendable := judge(p, report, longer)
			if drivable && (best[wider].stops == nil || report.Cost < best[wider].cost) {
				best[wider] = priced{longer, report.Cost}
			}
			if extendable {
				grow(longer, wider)
			}
		}
	}
	grow(nil, 0)
	return best
}

// judge says whether a route keeps the rules that concern it alone, and whether more stops at its end could.
func judge(p *vrp.Problem, report vrp.Report, stops []int) (drivable, extendable bool) {
	drivable = true
	for _, v := range report.Violations {
		switch v.Rule {
		case vrp.RuleUnserved, vrp.RuleTooFewRoutes, vrp.RuleTogether:
		case vrp.RuleLockedRoute:
			drivable = drivable && !slices.Contains(stops, p.Locked[v.Other].Stops[0])
		case vrp.RuleCapacity, vrp.RuleNotAllowed:
			return false, false
		case vrp.RuleWindow, vrp.RuleForbiddenLeg:
			if drivable = false; v.Stop != vrp.Depot {
				return false, false
			}
		default:
			drivable = false
		}
	}
	return drivable, true
}

type brute struct {
	p      *vrp.Problem
	routes [][]priced
	chosen []vrp.Route
	best   vrp.Plan
	cost   vrp.Cost
}

func (b *brute) partition(left int, cost vrp.Cost) {
	if cost >= b.cost || b.p.MaxRoutes > 0 && len(b.chosen) > b.p.MaxRoutes {
		return
	}
	if left == 0 {
		if plan := (vrp.Plan{Routes: b.chosen}); vrp.Check(b.p, plan).Feasible() {
			b.best, b.cost = plan.Clone(), cost
		}
		return
	}
	for set := left; set > 0; set = (set - 1) & left {
		if set&(left&-left) == 0 {
			continue
		}
		for k := range b.routes {
			if route := b.routes[k][set]; route.stops != nil {
				b.chosen = append(b.chosen, vrp.Route{Vehicle: k, Stops: route.stops})
				b.partition(left&^set, cost+route.cost)
				b.chosen = b.chosen[:len(b.chosen)-1]
			}
		}
	}
}
