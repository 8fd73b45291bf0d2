package compile

import (
	"milkrun/app/internal/scenario"
	"milkrun/solver"
	"milkrun/solver/vrp"
)

// Claimed returns a certificate's claim as a result.
func (c *Compiled) Claimed(claim solver.Claim) *scenario.Result {
	from := solver.Result{Status: solver.Unknown, Bound: claim.Bound, HasBound: !claim.Infeasible, RankOpen: claim.RankOpen}
	if claim.Plan != nil {
		from.Status, from.Plan, from.Cost, from.Rank = solver.Feasible, claim.Plan, claim.Cost, vrp.Check(c.Problem, *claim.Plan).Rank
	}
	if claim.Optimal() {
		from.Status = solver.Optimal
	} else if claim.Infeasible {
		from.Status, from.Conflict = solver.Infeasible, &vrp.Conflict{Cause: vrp.CauseSearch}
	}
	return c.Result(solver.BCP, from, nil)
}

// Proved returns how much of a result a certificate's claim bears out.
func (c *Compiled) Proved(r *scenario.Result, claim solver.Claim) *scenario.Proved {
	proved, sure := &scenario.Proved{Ignored: claim.Ignored}, c.Claimed(claim)
	switch {
	case r.Status == solver.Infeasible:
		proved.Whole = claim.Infeasible
	case sure.Plan == nil || sure.Rank == r.Rank:
		proved.Bound = sure.Bound
		proved.Whole = r.HasBound && sure.Bound >= r.Bound && (r.RankOpen || r.Rank == scenario.Rank{} || sure.Plan != nil && !sure.RankOpen)
	}
	return proved
}
