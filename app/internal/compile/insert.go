package compile

import (
	"slices"

	"milkrun/app/internal/scenario"
	"milkrun/solver/vrp"
)

// Anywhere, as a position, stands for the best one for each stop.
const Anywhere = -1

// Move returns the plan with stops put in a route, before the customer that now has a position in it. A route past the
// last is a new one. The other end of a shipment follows, and reloads come and go as the loads ask.
func (c *Compiled) Move(p *scenario.Plan, ids []string, route, position int) *scenario.Plan {
	if route < 0 || route > len(p.Routes) {
		route = len(p.Routes)
	}
	before, loose := p, c.withOtherEnds(ids)
	if position != Anywhere {
		p = p.Moved(ids, route, c.callAt(p, route, position))
		loose = slices.DeleteFunc(loose, func(id string) bool { return slices.Contains(p.Routes[route].Stops, id) })
	}
	for _, id := range loose {
		p = p.Moved([]string{id}, route, 0)
		p.Routes[route].Stops = c.inserted(c.indexed(p).Routes[route].Vehicle, p.Routes[route].Stops[1:], id)
	}
	p = c.WithVehicles(p)
	for r, now := range p.Routes {
		if c.reloads && (r >= len(before.Routes) || !slices.Equal(now.Stops, before.Routes[r].Stops)) {
			p.Routes[r].Stops = c.reloaded(c.today.VehicleIndex(now.Vehicle), now.Stops)
		}
	}
	return c.Known(p)
}

// withOtherEnds returns the ids of customers with the other ends of their shipments, each pickup before its delivery.
func (c *Compiled) withOtherEnds(ids []string) (all []string) {
	for _, i := range c.customers(ids) {
		unit := []int{i}
		for _, s := range c.whole.Shipments {
			if i == s.Pickup || i == s.Delivery {
				unit = []int{s.Pickup, s.Delivery}
			}
		}
		if more := c.IDs(unit); !slices.Contains(all, more[0]) {
			all = append(all, more...)
		}
	}
	return all
}

// callAt converts a position among a route's customers to one among its stops and reloads.
func (c *Compiled) callAt(p *scenario.Plan, route, position int) int {
	for at := 0; route < len(p.Routes) && at <= position && at < len(p.Routes[route].Stops); at++ {
		if !c.isCustomer(c.find(p.Routes[route].Stops[at])) {
			position++
		}
	}
	return position
}

// best returns the first of the lists of calls that breaks the fewest rules with a vehicle type, and then costs least.
func (c *Compiled) best(vehicle int, options [][]string) (best []string) {
	var least price
	for at, calls := range options {
		if cost := c.price(c.route(vehicle, calls)); at == 0 || cost.less(least) {
			best, least = calls, cost
		}
	}
	return best
}

func with(calls []string, at int, ids ...string) []string {
	return slices.Concat(calls[:at], ids, calls[at:])
}

// inserted returns a route's calls with a stop at its best position, which may be on a trip of its own.
func (c *Compiled) inserted(vehicle int, calls []string, id string) []string {
	var options [][]string
	for at := range len(calls) + 1 {
		options = append(options, with(calls, at, id))
	}
	for _, depot := range c.today.Vehicles[vehicle].Reloads {
		for at := range len(calls) + 1 {
			options = append(options, with(calls, at, depot, id), with(calls, at, id, depot))
		}
	}
	return c.best(vehicle, options)
}

// reloaded returns a route's calls after dropping, adding or moving one reload at a time, for as long as that helps.
func (c *Compiled) reloaded(vehicle int, calls []string) []string {
	for {
		calls = c.calls(c.route(vehicle, calls))
		options := [][]string{calls}
		for at, id := range calls {
			if !c.isCustomer(c.find(id)) {
				rest := slices.Concat(calls[:at], calls[at+1:])
				options = append(options, rest, with(rest, at-1, id), with(rest, at+1, id))
			}
			for _, depot := range c.today.Vehicles[vehicle].Reloads {
				options = append(options, with(calls, at, depot))
			}
		}
		better := c.best(vehicle, options)
		if slices.Equal(better, calls) {
			return calls
		}
		calls = better
	}
}

// Cheapest returns the route in which stops would break the fewest rules and then add least, or -1. It passes over locked
// routes, and one that has them all already.
func (c *Compiled) Cheapest(p *scenario.Plan, ids []string) int {
	best, least, ids := -1, price{}, c.withOtherEnds(ids)
	for r, route := range c.indexed(p).Routes {
		had := c.calls(route)
		calls := slices.DeleteFunc(slices.Clone(had), func(id string) bool { return slices.Contains(ids, id) })
		if len(had)-len(calls) == len(ids) || c.today.Locks.HasRoute(p.Routes[r]) {
			continue
		}
		base := c.price(c.route(route.Vehicle, calls))
		for _, id := range ids {
			calls = c.inserted(route.Vehicle, calls, id)
		}
		total := c.price(c.route(route.Vehicle, calls))
		if added := (price{total[0] - base[0], total[1] - base[1]}); best < 0 || added.less(least) {
			best, least = r, added
		}
	}
	return best
}

// FitIn returns the plan with each stop that is on no route put where it costs least: in a route that is not locked, or
// on a new one. The other stops keep their routes and their order. A stop that would break a rule anywhere stays out, and
// so does one that is not worth its price.
func (c *Compiled) FitIn(p *scenario.Plan) *scenario.Plan {
	p = c.Known(p)
	now := c.Evaluate(p)
	waiting := append(now.Unserved(), now.Dropped...)
	slices.SortStableFunc(waiting, func(a, b int) int { return c.Scenario.Stops[b].Priority.Cmp(c.Scenario.Stops[a].Priority) })
	for _, stop := range waiting {
		ids := []string{c.Scenario.Stops[stop].ID}
		if route, _ := p.Find(ids[0]); route >= 0 { // it has come with the other end of its shipment
			continue
		}
		options := []*scenario.Plan{c.Move(p, ids, len(p.Routes), Anywhere)}
		if route := c.Cheapest(p, ids); route >= 0 {
			options = append(options, c.Move(p, ids, route, Anywhere))
		}
		for _, option := range options {
			if e := c.Evaluate(option); e.Better(now) {
				p, now = option, e
			}
		}
	}
	return p
}

// Hindrance says why no vehicle can serve a stop of the scenario even on a route of its own, or is empty.
func (c *Compiled) Hindrance(stop int) string {
	text, ids := "", c.withOtherEnds([]string{c.Scenario.Stops[stop].ID})
	for _, k := range c.types {
		broken := slices.DeleteFunc(c.alone(c.route(k, ids)).Violations, func(v vrp.Violation) bool { return v.Rule == vrp.RulePickupFirst })
		switch {
		case len(broken) == 0:
			return ""
		case broken[0].Rule == vrp.RuleNotAllowed && text == "":
			text = "No vehicle may serve it"
		case broken[0].Rule == vrp.RuleCapacity:
			text = "Too large for any vehicle that may serve it"
		case broken[0].Rule != vrp.RuleNotAllowed:
			text = "Out of reach within the hours and limits, even on a route of its own"
		}
	}
	return text
}
