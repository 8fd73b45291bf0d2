package vrp

import "slices"

// Report is a plan recomputed from the problem alone.
type Report struct {
	Cost     Cost
	Distance Distance
	// Routes matches Plan.Routes by index.
	Routes     []RouteReport
	Violations []Violation
}

// Feasible reports whether the plan breaks no rule.
func (r Report) Feasible() bool { return len(r.Violations) == 0 }

// RouteReport holds one route's totals and timetable. A forbidden leg counts as zero distance and time.
type RouteReport struct {
	Cost     Cost
	Distance Distance
	Load     Load
	// Leave and Return are the times at the depot.
	Leave, Return Duration
	Visits        []Visit
}

// Duration returns the time from the depot's opening to the return.
func (r RouteReport) Duration() Duration { return r.Return - r.Leave }

// Visit is one call at a customer. The vehicle waits from Arrive to Start and serves from Start to Leave.
type Visit struct {
	Stop int
	// Leg is the distance from the stop before.
	Leg                  Distance
	Arrive, Start, Leave Duration
}

// Check recomputes the plan and lists every rule that it breaks. The problem must be valid; the plan may be anything.
func Check(p *Problem, plan Plan) Report {
	c := checker{p: p, routeOf: slices.Repeat([]int{-1}, len(p.Stops))}
	for r, route := range plan.Routes {
		totals := c.drive(r, route)
		c.report.Routes = append(c.report.Routes, totals)
		c.report.Cost += totals.Cost
		c.report.Distance += totals.Distance
	}
	for i := 1; i < len(p.Stops); i++ {
		if c.routeOf[i] < 0 {
			c.flag(RuleUnserved, -1, i, -1)
		}
	}
	c.fleet(plan)
	c.locks(plan)
	return c.report
}

type checker struct {
	p       *Problem
	routeOf []int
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

func (c *checker) drive(r int, route Route) RouteReport {
	var out RouteReport
	if w := c.p.Stops[Depot].Window; w != nil {
		out.Leave, out.Return = w.Open, w.Open
	}
	if len(route.Stops) == 0 {
		return out
	}
	var vehicle VehicleType
	if route.Vehicle >= 0 && route.Vehicle < len(c.p.Vehicles) {
		vehicle = c.p.Vehicles[route.Vehicle]
	} else {
		c.breach(RuleUnknownVehicle, r, -1, -1, int64(route.Vehicle), 0)
	}
	at, now := Depot, out.Leave
	for _, i := range route.Stops {
		if i <= Depot || i >= len(c.p.Stops) {
			c.breach(RuleUnknownStop, r, -1, -1, int64(i), 0)
			continue
		}
		visit := c.travel(r, vehicle, at, i, now)
		c.serve(r, route.Vehicle, i)
		out.Visits = append(out.Visits, visit)
		out.Distance += visit.Leg
		out.Load += c.p.Stops[i].Demand
		at, now = i, visit.Leave
	}
	home := c.travel(r, vehicle, at, Depot, now)
	out.Distance += home.Leg
	out.Return = home.Arrive
	out.Cost = vehicle.FixedCost + vehicle.CostPerDistance*Cost(out.Distance)

	c.cap(RuleCapacity, r, -1, int64(out.Load), int64(vehicle.Capacity))
	c.cap(RuleMaxDistance, r, -1, int64(out.Distance), int64(vehicle.MaxDistance))
	c.cap(RuleMaxDuration, r, -1, int64(out.Duration()), int64(vehicle.MaxDuration))
	if c.p.NoSingleStop && len(out.Visits) == 1 {
		c.flag(RuleSingleStop, r, at, -1)
	}
	return out
}

func (c *checker) travel(r int, vehicle VehicleType, from, to int, now Duration) Visit {
	visit := Visit{Stop: to, Arrive: now}
	if from != to {
		visit.Leg = c.p.Distance.At(from, to)
		switch {
		case visit.Leg < 0:
			visit.Leg = 0
			c.flag(RuleForbiddenLeg, r, to, from)
		case vehicle.Time != nil:
			visit.Arrive += vehicle.Time.At(from, to)
		case c.p.Time != nil:
			visit.Arrive += c.p.Time.At(from, to)
		}
	}
	visit.Start = visit.Arrive
	if w := c.p.Stops[to].Window; w != nil {
		visit.Start = max(visit.Arrive, w.Open)
		if visit.Arrive > w.Close {
			c.breach(RuleWindow, r, to, -1, int64(visit.Arrive), int64(w.Close))
		}
	}
	visit.Leave = visit.Start + c.p.Stops[to].Service
	return visit
}

func (c *checker) serve(r, vehicle, stop int) {
	if c.routeOf[stop] >= 0 {
		c.flag(RuleServedTwice, r, stop, -1)
	}
	c.routeOf[stop] = r
	if allowed := c.p.Stops[stop].Allowed; allowed != nil && !slices.Contains(allowed, vehicle) {
		c.flag(RuleNotAllowed, r, stop, -1)
	}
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
		if r < 0 || plan.Routes[r].Vehicle != locked.Vehicle || !slices.Equal(plan.Routes[r].Stops, locked.Stops) {
			c.flag(RuleLockedRoute, r, locked.Stops[0], l)
		}
	}
	for _, pair := range c.p.Together {
		if c.routeOf[pair[0]] != c.routeOf[pair[1]] {
			c.flag(RuleTogether, c.routeOf[pair[0]], pair[0], pair[1])
		}
	}
}
