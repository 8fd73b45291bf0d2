package document

import (
	"errors"
	"reflect"
	"slices"

	"milkrun/app/internal/compile"
	"milkrun/app/internal/scenario"
	"milkrun/solver"
)

// MoveToRoute moves stops of the plan to a position of a route, as Compiled.Move does.
func MoveToRoute(s *scenario.Scenario, ids []string, route, position int) error {
	c, err := compile.New(s)
	switch {
	case err != nil:
		return err
	case s.Result == nil || s.Result.Plan == nil:
		return errors.New("there is no plan to edit yet")
	case slices.ContainsFunc(ids, func(id string) bool { i := s.Index(id); return i < 0 || s.IsDepot(i) }):
		return errors.New("only a customer can be moved to a route")
	}
	before := c.Known(s.Result.Plan)
	if after := c.Move(before, ids, route, position); !reflect.DeepEqual(after, before) {
		return SetPlan(s, after)
	}
	return nil
}

// FitIn puts the stops that are on no route into the plan, as Compiled.FitIn does.
func FitIn(s *scenario.Scenario) error {
	c, err := compile.New(s)
	if err != nil {
		return err
	}
	return SetPlan(s, c.FitIn(s.Result.Plan))
}

// Carried returns the scenario with a plan that an edit has put out of date checked against it afresh, so that it can
// still be shown and handed out. Any other scenario, and one that cannot be checked yet, is returned as it is.
func Carried(s *scenario.Scenario) *scenario.Scenario {
	if s.Result == nil || s.Result.Plan == nil || !s.Stale() {
		return s
	}
	now := s.Clone()
	if SetPlan(now, s.Result.Plan) != nil || len(now.Result.Plan.Routes) == 0 {
		return s
	}
	now.Result.Carried = true
	return now
}

// SetPlan makes a plan of the user's own the result. The bound and the trace of a current result stay, so that the
// plan's distance from the best possible is known. Stops and vehicle types that no longer exist are left out.
func SetPlan(s *scenario.Scenario, p *scenario.Plan) error {
	c, err := compile.New(s)
	if err != nil {
		return err
	}
	r := scenario.Result{Fingerprint: s.Fingerprint()}
	if old := s.Result; old != nil && old.Fingerprint == r.Fingerprint && old.Locks.Within(s.Locks) {
		r = *old
	}
	r.Plan, r.Carried = c.Known(p), false
	e := c.Evaluate(r.Plan)
	if e.Rank != r.Rank { // a bound holds only among plans that rank alike
		r.Rank, r.RankOpen, r.Bound, r.HasBound = e.Rank, true, 0, false
	}
	r.Cost, r.Edited, r.Flows, r.Reason, r.Conflict, r.Fixes = e.Cost, true, nil, "", nil, nil
	switch {
	case !e.Feasible():
		r.Status = solver.Unknown
	case r.HasBound && r.Cost == r.Bound && !r.RankOpen:
		r.Status = solver.Optimal
	default:
		r.Status = solver.Feasible
	}
	s.Result = &r
	return nil
}
