// Package testkit holds what the tests of all methods share: seeded awkward problems, brute force, the comparison
// of the two, and access to the public benchmark files.
package testkit

import (
	"cmp"
	"math"
	"slices"

	"milkrun/solver/vrp"
)

// BruteForce returns an optimal plan, which is the cheapest of the best rank, or false if there is none. It tries every
// order of every subset with every choice of reloads for every vehicle type, then every partition with every set left out.
// Only vrp.Check judges routes. It suits up to about 8 customers, or 6 with reloads.
func BruteForce(p *vrp.Problem) (vrp.Plan, vrp.Cost, bool) {
	b := brute{p: p, least: score{vrp.Rank{Priority: math.MaxInt32}, math.MaxInt64}}
	for k := range p.Vehicles {
		b.routes = append(b.routes, cheapestRoutes(p, k))
	}
	b.partition(1<<p.Customers()-1, 1, score{})
	return b.best, b.least.cost, b.least.cost < math.MaxInt64
}

type priced struct {
	route vrp.Route
	cost  vrp.Cost
}

// cheapestRoutes returns the cheapest feasible route of type k for each subset of customers.
func cheapestRoutes(p *vrp.Problem, k int) []priced {
	best, open := make([]priced, 1<<p.Customers()), unfinished(p)
	var grow func(route vrp.Route, set int)
	grow = func(route vrp.Route, set int) {
		for i := 1; i < len(p.Stops); i++ {
			if set&(1<<(i-1)) != 0 {
				continue
			}
			longer, wider := route, set|1<<(i-1)
			longer.Stops = append(slices.Clip(route.Stops), i)
			plan := vrp.Plan{Routes: []vrp.Route{longer}}
			if report := vrp.Check(p, plan); drivable(p, report, longer.Stops) {
				if cost := report.Routes[0].Cost; best[wider].route.Stops == nil || cost < best[wider].cost {
					best[wider] = priced{longer, cost}
				}
			} else if !extendable(vrp.Check(open, plan), longer.Stops) {
				continue
			}
			grow(longer, wider)
			for _, place := range p.Vehicles[k].Provided().Reloads {
				longer.Reloads = append(slices.Clip(route.Reloads), vrp.Reload{Before: len(longer.Stops), Place: place})
				grow(longer, wider)
			}
		}
	}
	grow(vrp.Route{Vehicle: k}, 0)
	return best
}

// drivable says whether a route keeps the rules that concern it alone.
func drivable(p *vrp.Problem, report vrp.Report, stops []int) bool {
	return !slices.ContainsFunc(report.Violations, func(v vrp.Violation) bool {
		if v.Rule == vrp.RuleLockedRoute {
			return slices.Contains(stops, p.Locked[v.Other].Stops[0])
		}
		return v.Rule != vrp.RuleUnserved && v.Rule != vrp.RuleTooFewRoutes
	})
}

// unfinished returns the problem for the beginnings of routes: they end at their last stop, and take no breaks.
func unfinished(p *vrp.Problem) *vrp.Problem {
	open := *p
	open.Vehicles = slices.Clone(p.Vehicles)
	for k, v := range p.Vehicles {
		lists := v.Provided()
		lists.Breaks = nil
		open.Vehicles[k].End, open.Vehicles[k].Provisions = vrp.Nowhere, &lists
	}
	return &open
}

// extendable says whether more stops could mend the beginning of a route.
func extendable(report vrp.Report, stops []int) bool {
	return !slices.ContainsFunc(report.Violations, func(v vrp.Violation) bool {
		switch v.Rule {
		case vrp.RuleCapacity, vrp.RuleNotAllowed, vrp.RuleWindow, vrp.RuleOpeningHours, vrp.RuleShift, vrp.RuleForbiddenLeg, vrp.RuleMaxDistance,
			vrp.RuleMaxDuration, vrp.RuleMaxDriving, vrp.RuleMaxStops, vrp.RuleDeliveriesFirst, vrp.RulePickupFirst:
			return true
		case vrp.RuleShipment:
			return slices.Contains(stops, v.Other)
		}
		return false
	})
}

// score is what a plan, or a part of one, is judged by.
type score struct {
	rank vrp.Rank
	cost vrp.Cost
}

func (s score) beats(other score) bool {
	return cmp.Or(s.rank.Compare(other.rank), cmp.Compare(s.cost, other.cost)) < 0
}

type brute struct {
	p      *vrp.Problem
	routes [][]priced
	chosen []vrp.Route
	best   vrp.Plan
	least  score
}

// partition settles the customers that are left, none of which comes before first.
func (b *brute) partition(left, first int, sum score) {
	if !sum.beats(b.least) || b.p.MaxRoutes > 0 && len(b.chosen) > b.p.MaxRoutes {
		return
	}
	if left == 0 {
		plan := vrp.Plan{Routes: b.chosen}
		if report := vrp.Check(b.p, plan); report.Feasible() {
			b.best, b.least = plan.Clone(), score{report.Rank, report.Cost}
		}
		return
	}
	for left&(1<<(first-1)) == 0 {
		first++
	}
	own := 1 << (first - 1)
	for set := left; set > 0; set = (set - 1) & left {
		for k := range b.routes {
			if found := b.routes[k][set]; set&own != 0 && found.route.Stops != nil {
				more := score{sum.rank, sum.cost + found.cost}
				if b.p.FewestRoutes {
					more.rank.Routes++
				}
				b.chosen = append(b.chosen, found.route)
				b.partition(left&^set, first, more)
				b.chosen = b.chosen[:len(b.chosen)-1]
			}
		}
	}
	switch s := b.p.Stops[first]; s.Presence {
	case vrp.Required:
		return
	case vrp.Preferred:
		sum.rank.Priority, sum.rank.Stops = sum.rank.Priority+s.Priority, sum.rank.Stops+1
	case vrp.Priced:
		sum.cost += s.Price
	}
	b.partition(left&^own, first, sum)
}
