package solver

import (
	"context"
	"slices"

	"milkrun/solver/internal/diagnose"
	"milkrun/solver/vrp"
)

// Obvious returns a reason why a valid problem has no plan, if counting alone shows one, and else nil. It takes time
// in proportion to the number of stops, so it may be called after every edit.
func Obvious(p *vrp.Problem) *vrp.Conflict { return diagnose.Obvious(p) }

// MinVehicles returns a number of routes below which the orders of a valid problem cannot be carried. If ctx ends
// first, the number is still valid but may be lower.
func MinVehicles(ctx context.Context, p *vrp.Problem) int { return diagnose.MinVehicles(ctx, p) }

// Explain takes a valid problem and the conflict that Solve or Obvious gave for it. It narrows the verdict of a search
// to a named cause or a few stops where it can prove one, and lists changes that would mend the problem. Each fix is
// verified: a plan for the changed problem has passed vrp.Check. Its value is the least for which a short search found
// a plan. Explain usually takes a second or two at most, and returns what it has when ctx ends.
func Explain(ctx context.Context, p *vrp.Problem, conflict vrp.Conflict) (vrp.Conflict, []vrp.Fix) {
	outside := func(i int) bool { return i <= vrp.Depot || i >= len(p.Stops) }
	if p.Validate() != nil || slices.ContainsFunc(conflict.Stops, outside) {
		return conflict, nil
	}
	// A trial that fails has found nothing, and what was proved before it stands.
	return diagnose.Explain(ctx, p, conflict, diagnose.Solver{
		Search: func(ctx context.Context, p *vrp.Problem, start *vrp.Plan, steps int64) *vrp.Plan {
			// Where all stops are optional the first plan may serve nobody.
			required := slices.ContainsFunc(p.Stops[1:], func(s vrp.Stop) bool { return s.Presence == vrp.Required })
			result, _ := Solve(ctx, p, Options{Method: Heuristic, Feasibility: required, Threads: 1, Iterations: steps, Start: start})
			return result.Plan
		},
		Refute: func(ctx context.Context, p *vrp.Problem) bool {
			result, err := Solve(ctx, p, Options{Feasibility: true})
			return err == nil && result.Status == Infeasible
		},
	})
}
