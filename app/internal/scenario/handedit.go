package scenario

import (
	"errors"
	"slices"

	"milkrun/solver"
)

// MoveToRoute moves a stop of the result's plan to a position of a route, as Plan.Moved does.
func (s *Scenario) MoveToRoute(id string, route, position int) error {
	if s.Result == nil || s.Result.Plan == nil {
		return errors.New("there is no plan to edit yet")
	}
	if s.Index(id) <= 0 {
		return errors.New("only a customer can be moved to a route")
	}
	return s.SetPlan(s.Result.Plan.Moved(id, route, position))
}

// SetPlan makes a plan of the user's own the result. The bound and the trace of a current result stay, so that the
// plan's distance from the best possible is known. Stops and vehicle types that no longer exist are left out.
func (s *Scenario) SetPlan(p *Plan) error {
	c, err := s.Compile()
	if err != nil {
		return err
	}
	r := Result{Fingerprint: c.fingerprint()}
	if old := s.Result; old != nil && old.Fingerprint == r.Fingerprint && old.Locks.within(s.Locks) {
		r = *old
	}
	plan := c.indexed(p)
	r.Plan = &Plan{Routes: []Route{}}
	for _, route := range plan.Routes {
		if len(route.Stops) > 0 {
			r.Plan.Routes = append(r.Plan.Routes, Route{s.Vehicles[route.Vehicle].Name, c.IDs(route.Stops)})
		}
	}
	e := c.Evaluate(r.Plan)
	r.Cost, r.Edited, r.Flows, r.Reason, r.Conflict, r.Fixes = e.Cost, true, nil, "", nil, nil
	switch {
	case !e.Feasible():
		r.Status = solver.Unknown
	case r.HasBound && r.Cost == r.Bound:
		r.Status = solver.Optimal
	default:
		r.Status = solver.Feasible
	}
	s.Result = &r
	return nil
}

// BestPosition returns the position in a route, as Plan.Moved counts it, at which a stop breaks the fewest rules and
// then costs least.
func (c *Compiled) BestPosition(p *Plan, id string, route int) int {
	i := c.Index(id)
	if i <= 0 || route < 0 || route >= len(p.Routes) {
		return 0
	}
	r := c.indexed(p).Routes[route]
	stops := slices.DeleteFunc(r.Stops, func(other int) bool { return other == i })
	best, least := 0, price{}
	for at := range len(stops) + 1 {
		if cost := c.prices(slices.Insert(slices.Clone(stops), at, i))[r.Vehicle]; at == 0 || cost.less(least) {
			best, least = at, cost
		}
	}
	return best
}
