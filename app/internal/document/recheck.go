package document

import (
	"math"
	"slices"

	"milkrun/app/internal/compile"
	"milkrun/app/internal/scenario"
	"milkrun/solver"
)

// Recheck validates a scenario that comes from a file, and runs the checker over its result. A result that is not what
// it claims loses its claims, and a note says so.
func Recheck(s *scenario.Scenario) error {
	if err := s.Validate(); err != nil {
		return err
	}
	if r := s.Result; r != nil && (!coherent(r) || !bearsOut(s, r)) {
		s.Result = nil
		s.Notes = append(slices.Clip(s.Notes), "The saved result did not pass the check on opening, so its cost and proof were set aside.")
		if r.Plan != nil {
			_ = SetPlan(s, r.Plan) // a scenario that does not compile is left without a result
		}
	}
	return nil
}

// coherent reports whether the status agrees with the rest of the result.
func coherent(r *scenario.Result) bool {
	if slices.ContainsFunc(r.Milestones, func(m scenario.Milestone) bool { return m.Plan == nil }) {
		return false
	}
	switch r.Status {
	case solver.Optimal:
		return r.Plan != nil && r.HasBound && r.Bound == r.Cost && !r.RankOpen
	case solver.Feasible:
		return r.Plan != nil && (!r.HasBound || r.Bound <= r.Cost)
	case solver.Infeasible:
		return r.Plan == nil
	case solver.Unknown:
		return r.Plan == nil || r.Edited
	}
	return false
}

// bearsOut reports whether the checker agrees with a result. One for another problem claims nothing about this one.
func bearsOut(s *scenario.Scenario, r *scenario.Result) bool {
	if r.Fingerprint != s.Fingerprint() {
		return true
	}
	then := *s
	then.Locks = r.Locks
	c, err := compile.New(&then)
	if err != nil || r.Flows != nil && !flowsWithin(r.Flows, len(c.Problem.Stops)) {
		return false
	}
	if r.Plan == nil {
		return true
	}
	e := c.Evaluate(r.Plan)
	return (e.Feasible() || r.Status == solver.Unknown) && e.Rank == r.Rank && math.Abs(e.Cost-r.Cost) <= 1e-12*e.Cost
}

func flowsWithin(f *scenario.Flows, stops int) bool {
	return len(f.Labels) <= stops && !slices.ContainsFunc(f.Arcs, func(arc scenario.Flow) bool {
		return min(arc.From, arc.To) < 0 || max(arc.From, arc.To) >= stops
	})
}
