package document

import (
	"cmp"
	"slices"

	"milkrun/app/internal/scenario"
	"milkrun/solver"
)

// Knowing returns a search's result with what an earlier one had proved about the same problem, so that searching again
// never unproves anything. Once the search has ended, the earlier plan also stays if it is the better.
func Knowing(r, earlier *scenario.Result, ended bool) *scenario.Result {
	if earlier == nil || earlier.Fingerprint != r.Fingerprint || !earlier.Locks.Within(r.Locks) || r.Status == solver.Infeasible {
		return r
	}
	if r.Plan == nil && earlier.Status == solver.Infeasible {
		return earlier
	}
	out := *r
	drivable := earlier.Plan != nil && earlier.Status != solver.Unknown && r.Locks.Within(earlier.Locks)
	if ended && drivable && (r.Plan == nil || cmp.Or(earlier.Rank.Compare(r.Rank), cmp.Compare(earlier.Cost, r.Cost)) < 0) {
		if earlier.Rank != r.Rank {
			out.Rank, out.RankOpen, out.Bound, out.HasBound = earlier.Rank, true, 0, false
		}
		out.Plan, out.Cost, out.Edited, out.Flows, out.Status = earlier.Plan, earlier.Cost, earlier.Edited, earlier.Flows, solver.Feasible
	}
	if out.Rank == earlier.Rank { // a bound holds only among plans that rank alike
		keepBound(&out, r, earlier)
	}
	return &out
}

// keepBound gives out, which has come of r, the earlier bound if that is the higher.
func keepBound(out, r, earlier *scenario.Result) {
	out.RankOpen = out.RankOpen && (earlier.RankOpen || earlier.Plan == nil)
	// A bound above the cost of a checked plan would be no bound.
	if earlier.HasBound && (!r.HasBound || earlier.Bound > r.Bound) && (out.Plan == nil || earlier.Bound <= out.Cost) {
		out.Bound, out.HasBound, out.ProvedBy = earlier.Bound, true, earlier.ProvedBy
	}
	if out.Plan != nil && out.HasBound && out.Bound == out.Cost && !out.RankOpen {
		out.Status = solver.Optimal
	}
	if out.Plan != nil && out.HasBound && (out.Bound != r.Bound || out.Cost != r.Cost) {
		out.Trace = append(slices.Clip(r.Trace), scenario.Point{Seconds: r.Seconds, Cost: new(out.Cost), Bound: new(out.Bound)})
	}
}
