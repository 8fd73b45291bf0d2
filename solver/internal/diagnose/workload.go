package diagnose

import (
	"context"
	"slices"

	"milkrun/solver/internal/model"
	"milkrun/solver/internal/reach"
	"milkrun/solver/vrp"
)

// overworked compares the least time or distance that the customers take, each with its shortest onward leg, with all
// that the fleet has.
func overworked(_ context.Context, in *model.Instance) *vrp.Conflict {
	if in.MaxRoutes >= in.Customers() {
		return nil
	}
	if in.Timed {
		if need, have := workload(in, reach.Time); need > have {
			return &vrp.Conflict{Cause: vrp.CauseOverworked, Need: need, Have: have}
		}
	}
	if in.Ranged {
		if need, have := workload(in, reach.Distance); need > have {
			return &vrp.Conflict{Cause: vrp.CauseSearch}
		}
	}
	return nil
}

// workload returns zeros if some vehicle has no limit.
func workload(in *model.Instance, resource func(*model.Instance, int) reach.Resource) (need, have int64) {
	for _, limit := range bestVehicles(in, func(k int) (int64, bool) { return resource(in, k).Limit, true }) {
		if have += limit; have >= model.Unlimited {
			return 0, 0
		}
	}
	least := slices.Repeat([]int64{model.Unlimited}, in.N)
	for k := range in.Types {
		r := resource(in, k)
		for i := 1; i < in.N; i++ {
			for j := 0; j < in.N && r.Visits(i); j++ {
				if in.HasArc(i, j) {
					least[i] = min(least[i], r.Step(i, j))
				}
			}
		}
	}
	for _, step := range least[1:] {
		need = min(need+step, model.Unlimited)
	}
	return need, have
}
