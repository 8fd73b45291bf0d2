package compile

import (
	"slices"

	"milkrun/app/internal/scenario"
	"milkrun/solver/vrp"
)

// BestPosition returns the position in a route, as Plan.Moved counts it, at which a stop breaks the fewest rules and
// then costs least.
func (c *Compiled) BestPosition(p *scenario.Plan, id string, route int) int {
	i := c.find(id)
	if i <= 0 || route < 0 || route >= len(p.Routes) {
		return 0
	}
	r := c.indexed(p).Routes[route]
	own := slices.Index(r.Stops, i)
	r.Stops = slices.DeleteFunc(r.Stops, func(other int) bool { return other == i })
	best, _ := c.insertion(r, i)
	if own >= 0 && best > own {
		best++
	}
	return best
}

// insertion returns the best position for a stop in a route that lacks it, and what it adds there.
func (c *Compiled) insertion(r vrp.Route, stop int) (best int, added price) {
	for at := range len(r.Stops) + 1 {
		if cost := c.price(vrp.Route{Vehicle: r.Vehicle, Stops: slices.Insert(slices.Clone(r.Stops), at, stop)}); at == 0 || cost.less(added) {
			best, added = at, cost
		}
	}
	base := c.price(r)
	return best, price{added[0] - base[0], added[1] - base[1]}
}

// Cheapest returns the route in which stops would break the fewest rules and then add least, or -1. It passes over locked
// routes, and one that has them all already.
func (c *Compiled) Cheapest(p *scenario.Plan, ids []string) int {
	best, least, stops := -1, price{}, c.customers(ids)
	for r, route := range c.indexed(p).Routes {
		had := len(route.Stops)
		route.Stops = slices.DeleteFunc(route.Stops, func(i int) bool { return slices.Contains(stops, i) })
		if had-len(route.Stops) == len(stops) || c.today.Locks.HasRoute(p.Routes[r]) {
			continue
		}
		var total price
		for _, stop := range stops {
			at, added := c.insertion(route, stop)
			route.Stops, total = slices.Insert(route.Stops, at, stop), price{total[0] + added[0], total[1] + added[1]}
		}
		if best < 0 || total.less(least) {
			best, least = r, total
		}
	}
	return best
}

// FitIn returns the plan with each stop that is on no route put where it costs least: in a route that is not locked, or
// on a new one. The other stops keep their routes and their order. A stop that would break a rule anywhere stays out.
func (c *Compiled) FitIn(p *scenario.Plan) *scenario.Plan {
	p = c.Known(p)
	now := c.Evaluate(p)
	for _, stop := range now.Unserved() {
		ids := []string{c.Scenario.Stops[stop].ID}
		options := []*scenario.Plan{c.WithVehicles(p.Moved(ids, len(p.Routes), 0))}
		if route := c.Cheapest(p, ids); route >= 0 {
			options = append(options, p.Moved(ids, route, c.BestPosition(p, ids[0], route)))
		}
		for _, option := range options {
			if e := c.Evaluate(option); e.Better(now) {
				p, now = option, e
			}
		}
	}
	return p
}
