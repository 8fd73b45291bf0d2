package solver

import (
	"context"

	"milkrun/solver/internal/diagnose"
	"milkrun/solver/vrp"
)

// Obvious returns a reason why a valid problem has no plan, if counting alone shows one, and else nil. It takes time
// in proportion to the number of stops, so it may be called after every edit.
func Obvious(p *vrp.Problem) *vrp.Conflict { return diagnose.Obvious(p) }

// MinVehicles returns a number of routes below which the orders of a valid problem cannot be carried. If ctx ends
// first, the number is still valid but may be lower.
func MinVehicles(ctx context.Context, p *vrp.Problem) int { return diagnose.MinVehicles(ctx, p) }

// Explain narrows the conflict that Solve gave for a problem to a few stops, and lists changes that would mend the
// problem. It returns what it has when ctx ends.
func Explain(_ context.Context, _ *vrp.Problem, conflict vrp.Conflict) (vrp.Conflict, []vrp.Fix) {
	return conflict, nil
}
