package vrp

import "slices"

// Check recomputes the plan and lists every rule that it breaks. The problem must be valid; the plan may be anything.
func Check(p *Problem, plan Plan) Report {
	c := checker{p: p, kinds: p.Kinds(), routeOf: slices.Repeat([]int{-1}, len(p.Stops)), shipped: make([]bool, len(p.Stops))}
	for _, s := range p.Shipments {
		c.shipped[s.Pickup], c.shipped[s.Delivery] = true, true
	}
	for r, route := range plan.Routes {
		totals := c.drive(r, route)
		c.report.Routes = append(c.report.Routes, totals)
		c.report.Cost += totals.Cost
		c.report.Distance += totals.Distance
	}
	c.unserved()
	c.fleet(plan)
	c.locks(plan)
	c.shipments(plan)
	return c.report
}

type checker struct {
	p       *Problem
	kinds   int
	routeOf []int
	// shipped marks the ends of shipments.
	shipped []bool
	report  Report
}

func (c *checker) flag(rule Rule, route, stop, other int) {
	c.breach(rule, route, stop, other, 0, 0)
}

func (c *checker) breach(rule Rule, route, stop, other int, value, limit int64) {
	c.report.Violations = append(c.report.Violations, Violation{rule, route, stop, other, value, limit})
}

// cap flags a value above its limit, where a limit of zero is none.
func (c *checker) cap(rule Rule, route, other int, value, limit int64) {
	if limit > 0 && value > limit {
		c.breach(rule, route, -1, other, value, limit)
	}
}

func (c *checker) unserved() {
	out := &c.report
	for i := 1; i < len(c.p.Stops); i++ {
		if c.routeOf[i] >= 0 {
			continue
		}
		out.Unserved = append(out.Unserved, i)
		switch s := &c.p.Stops[i]; s.Presence {
		case Required:
			c.flag(RuleUnserved, -1, i, -1)
		case Preferred:
			out.Rank.Priority, out.Rank.Stops = out.Rank.Priority+s.Priority, out.Rank.Stops+1
		case Priced:
			out.Prices += s.Price
		}
	}
	out.Cost += out.Prices
}

func (c *checker) fleet(plan Plan) {
	var total int64
	used := map[int]int64{}
	for _, route := range plan.Routes {
		if len(route.Stops) > 0 {
			total++
			used[route.Vehicle]++
		}
	}
	if c.p.FewestRoutes {
		c.report.Rank.Routes = int(total)
	}
	c.cap(RuleTooManyRoutes, -1, -1, total, int64(c.p.MaxRoutes))
	if c.p.Exactly && total < int64(c.p.MaxRoutes) {
		c.breach(RuleTooFewRoutes, -1, -1, -1, total, int64(c.p.MaxRoutes))
	}
	for k, v := range c.p.Vehicles {
		c.cap(RuleVehicleCount, -1, k, used[k], int64(v.Count))
	}
}

func (c *checker) locks(plan Plan) {
	for l, locked := range c.p.Locked {
		r := c.routeOf[locked.Stops[0]]
		if r < 0 || plan.Routes[r].Vehicle != locked.Vehicle || !slices.Equal(plan.Routes[r].Stops, locked.Stops) ||
			!slices.Equal(plan.Routes[r].Reloads, locked.Reloads) {
			c.flag(RuleLockedRoute, r, locked.Stops[0], l)
		}
	}
	for _, pair := range c.p.Together {
		if c.routeOf[pair[0]] != c.routeOf[pair[1]] {
			c.flag(RuleTogether, c.routeOf[pair[0]], pair[0], pair[1])
		}
	}
}

func (c *checker) shipments(plan Plan) {
	for _, s := range c.p.Shipments {
		r, other := c.routeOf[s.Pickup], c.routeOf[s.Delivery]
		if r != other || r >= 0 && slices.Index(plan.Routes[r].Stops, s.Pickup) > slices.Index(plan.Routes[r].Stops, s.Delivery) {
			c.flag(RuleShipment, max(r, other), s.Pickup, s.Delivery)
		}
	}
}
