package compile

import (
	"cmp"
	"fmt"
	"slices"

	"milkrun/app/internal/scenario"
	"milkrun/solver/vrp"
)

// Evaluation is a plan recomputed by the checker, in the user's units.
type Evaluation struct {
	Cost, Distance, Load float64
	// Duration, Driving and Waiting are sums over the routes.
	Duration, Driving, Waiting float64
	// Rank counts before the cost. Dropped holds the indices of the optional stops that are on no route, and Prices is
	// the part of Cost that they make up.
	Rank    scenario.Rank
	Dropped []int
	Prices  float64
	// Routes matches the plan's routes by index.
	Routes     []RouteSummary
	Violations []Violation
}

// Feasible reports whether the plan breaks no rule.
func (e *Evaluation) Feasible() bool { return len(e.Violations) == 0 }

// Better reports whether the plan breaks fewer rules than another, or as many with a better rank or at a lower cost.
func (e *Evaluation) Better(than *Evaluation) bool {
	return cmp.Or(len(e.Violations)-len(than.Violations), e.Rank.Compare(than.Rank), cmp.Compare(e.Cost, than.Cost)) < 0
}

// Unserved returns the indices of the stops that should be on a route, and are on none.
func (e *Evaluation) Unserved() []int {
	var stops []int
	for _, v := range e.Violations {
		if v.Rule == vrp.RuleUnserved {
			stops = append(stops, v.Stops...)
		}
	}
	return stops
}

// Driven returns the number of routes that have stops.
func (e *Evaluation) Driven() int {
	n := 0
	for _, r := range e.Routes {
		n += min(len(r.Visits), 1)
	}
	return n
}

// Violation is a broken rule in planners' words.
type Violation struct {
	Rule vrp.Rule
	// Route is an index into the plan, or -1.
	Route int
	// Stops holds the indices of the stops concerned.
	Stops []int
	Text  string
}

// Evaluate recomputes any plan with vrp.Check, in O(n). Stops that are left out are passed over, and unknown ids are
// reported too.
func (c *Compiled) Evaluate(p *scenario.Plan) *Evaluation {
	if p == nil {
		p = new(scenario.Plan)
	}
	plan := c.indexed(p)
	report := vrp.Check(c.whole, plan)
	e := &Evaluation{
		Cost: c.Cost(report.Cost), Distance: c.Distance(report.Distance), Violations: c.unknowns(p, plan),
		Rank: scenario.Rank(report.Rank), Prices: c.Cost(report.Prices),
		Dropped: c.Stops(slices.DeleteFunc(report.Unserved, func(i int) bool { return c.whole.Stops[i].Presence == vrp.Required })),
	}
	var load vrp.Load
	var duration vrp.Duration
	for r, totals := range report.Routes {
		summary := c.summarise(plan.Routes[r].Vehicle, totals)
		summary.Locked = c.today.Locks.HasRoute(scenario.Route{Vehicle: summary.VehicleName, Stops: p.Routes[r].Stops})
		e.Routes, e.Driving, e.Waiting = append(e.Routes, summary), e.Driving+summary.Driving, e.Waiting+summary.Waiting
		duration += totals.Duration()
		for _, visit := range totals.Visits {
			load += c.whole.Stops[visit.Stop].Demand
		}
	}
	e.Load, e.Duration = c.Load(load), c.Time(duration)
	for _, v := range report.Violations {
		e.Violations = append(e.Violations, c.violation(v, plan))
	}
	for _, v := range e.Violations {
		if v.Route >= 0 {
			e.Routes[v.Route].Broken = true
		}
	}
	return e
}

// unknowns lists what the checker is not shown: ids and types that do not exist, and types that stay at home.
func (c *Compiled) unknowns(p *scenario.Plan, plan vrp.Plan) []Violation {
	var list []Violation
	add := func(rule vrp.Rule, r int, format, name string) {
		list = append(list, Violation{Rule: rule, Route: r, Text: fmt.Sprintf(format, r+1, name)})
	}
	for r, route := range p.Routes {
		for _, id := range route.Stops {
			switch i := c.find(id); {
			case i < 0 && c.Scenario.Index(id) < 0:
				add(vrp.RuleUnknownStop, r, "Route %d visits %q, which is not among the stops.", id)
			case i >= 0 && !c.isCustomer(i) && !c.reloads:
				add(vrp.RuleUnknownStop, r, "Route %d lists the depot, %q, among its stops.", id)
			}
		}
		switch v := c.today.Vehicles[plan.Routes[r].Vehicle]; {
		case route.Vehicle != "" && route.Vehicle != v.Name:
			add(vrp.RuleUnknownVehicle, r, "Route %d uses the vehicle type %q, which is not in the fleet.", route.Vehicle)
		case v.Parked() && len(route.Stops) > 0:
			add(vrp.RuleVehicleCount, r, "Route %d needs a vehicle of type %q, and there are none.", v.Name)
		}
	}
	return list
}

// indexed converts a plan for the whole problem, route by route, choosing vehicle types where it names none that exists.
func (c *Compiled) indexed(p *scenario.Plan) vrp.Plan {
	routes := make([]vrp.Route, len(p.Routes))
	for r, route := range p.Routes {
		routes[r] = c.route(c.today.VehicleIndex(route.Vehicle), route.Stops)
	}
	c.assign(routes)
	return vrp.Plan{Routes: routes}
}

// WithVehicles returns the plan with a vehicle type named on every route, as Evaluate would choose them.
func (c *Compiled) WithVehicles(p *scenario.Plan) *scenario.Plan {
	out := &scenario.Plan{Routes: slices.Clone(p.Routes)}
	for r, route := range c.indexed(p).Routes {
		if out.Routes[r].Vehicle == "" {
			out.Routes[r].Vehicle = c.today.Vehicles[route.Vehicle].Name
		}
	}
	return out
}

// Known returns the plan without the stops that are gone and the routes that this empties, with every vehicle type named.
func (c *Compiled) Known(p *scenario.Plan) *scenario.Plan {
	out := &scenario.Plan{Routes: []scenario.Route{}}
	for _, route := range c.indexed(p).Routes {
		if len(route.Stops) > 0 {
			out.Routes = append(out.Routes, scenario.Route{Vehicle: c.today.Vehicles[route.Vehicle].Name, Stops: c.calls(route)})
		}
	}
	return out
}
