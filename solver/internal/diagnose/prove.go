package diagnose

import (
	"context"

	"milkrun/solver/internal/model"
	"milkrun/solver/vrp"
)

// Prove returns a conflict if a quick argument shows that an instance has no plan. Nil says nothing. It takes
// milliseconds on most problems, and a few tenths of a second where the orders barely fit or there are thousands.
func Prove(ctx context.Context, in *model.Instance) *vrp.Conflict {
	return prove(ctx, in, thoroughSteps)
}

// The budgets for one bin-packing question: a few milliseconds, and about a tenth of a second.
const (
	quickSteps    = 100_000
	thoroughSteps = 4_000_000
)

func prove(ctx context.Context, in *model.Instance, packingSteps int64) *vrp.Conflict {
	if conflict := Obvious(in.Problem); conflict != nil {
		return conflict
	}
	if in.MinRoutes > in.MaxRoutes { // An exact fleet of more vehicles than the types provide.
		return &vrp.Conflict{Cause: vrp.CauseSearch}
	}
	packing := func(ctx context.Context, in *model.Instance) *vrp.Conflict { return unpackable(ctx, in, packingSteps) }
	for _, argument := range []func(context.Context, *model.Instance) *vrp.Conflict{outOfReach, packing, apart, overworked} {
		// An argument that ctx cut short may rest on paths that were never finished.
		if conflict := argument(ctx, in); ctx.Err() != nil {
			return nil
		} else if conflict != nil {
			return conflict
		}
	}
	return nil
}
