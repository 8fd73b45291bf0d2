package diagnose

import (
	"context"
	"slices"

	"milkrun/solver/internal/model"
	"milkrun/solver/vrp"
)

// Prove returns a conflict if a quick argument shows that an instance has no plan. Nil says nothing. It takes
// milliseconds on most problems, and a few tenths of a second where the orders barely fit or there are thousands.
func Prove(ctx context.Context, in *model.Instance) *vrp.Conflict {
	return prove(ctx, in, thoroughSteps)
}

// ProveProblem is Prove for a valid problem with any rules.
func ProveProblem(ctx context.Context, p *vrp.Problem) *vrp.Conflict {
	return proveProblem(ctx, p, thoroughSteps)
}

// The budgets for one bin-packing question: a few milliseconds, and about a tenth of a second.
const (
	quickSteps    = 100_000
	thoroughSteps = 4_000_000
)

// argument looks for a conflict. It takes an instance, and so can meet only the classic rules.
type argument func(context.Context, *model.Instance) *vrp.Conflict

func packing(steps int64) argument {
	return func(ctx context.Context, in *model.Instance) *vrp.Conflict { return unpackable(ctx, in, steps) }
}

func prove(ctx context.Context, in *model.Instance, packingSteps int64) *vrp.Conflict {
	if conflict := Obvious(in.Problem); conflict != nil {
		return conflict
	}
	if in.MinRoutes > in.MaxRoutes { // An exact fleet of more vehicles than the types provide.
		return &vrp.Conflict{Cause: vrp.CauseSearch}
	}
	for _, argue := range []argument{unreachable, packing(packingSteps), apart, overworked} {
		// An argument that ctx cut short may rest on paths that were never finished.
		if conflict := argue(ctx, in); ctx.Err() != nil {
			return nil
		} else if conflict != nil {
			return conflict
		}
	}
	return nil
}

func proveProblem(ctx context.Context, p *vrp.Problem, packingSteps int64) *vrp.Conflict {
	c := coreOf(p)
	if c == nil {
		return nil
	}
	if conflict := c.obvious(); conflict != nil {
		return conflict
	}
	if !model.RulesOf(p).Has(^model.Classic) {
		return on(ctx, p, func(ctx context.Context, in *model.Instance) *vrp.Conflict { return prove(ctx, in, packingSteps) })
	}
	if len(c.nodes) == 1 {
		return nil
	}
	j := c.journeys(ctx)
	conflict := j.unreachable(ctx)
	for _, load := range c.cargoes() {
		if conflict == nil {
			conflict = load.label(on(ctx, load.Problem, packing(packingSteps)))
		}
	}
	if conflict == nil {
		conflict = j.crowded(ctx)
	}
	if ctx.Err() != nil {
		return nil
	}
	return c.widen(conflict)
}

// on runs an argument on a classic problem, if that can be laid out.
func on(ctx context.Context, p *vrp.Problem, argue argument) *vrp.Conflict {
	if in, err := model.New(ctx, p); err == nil {
		return argue(ctx, in)
	}
	return nil
}

// unreachable is outOfReach by every measure. There may be no journeys.
func (j *journeys) unreachable(ctx context.Context) *vrp.Conflict {
	if j == nil {
		return nil
	}
	return outOfReach(ctx, customers(len(j.nodes)), len(j.p.Vehicles), func(k int) func(int) obstacle {
		var tests []func(int) obstacle
		for m := clock; m < measures && ctx.Err() == nil; m++ {
			if !j.limits(m, j.p.Vehicles[k]) {
				continue
			}
			if in, err := model.New(ctx, j.alone(k, m)); err == nil {
				tests = append(tests, obstacles(ctx, in, 0, m))
			}
		}
		return func(i int) obstacle {
			for _, test := range tests {
				if o := test(i); o.stage != noObstacle {
					return o
				}
			}
			return obstacle{stage: noObstacle}
		}
	})
}

// crowded is apart and overworked by every measure. There may be no journeys.
func (j *journeys) crowded(ctx context.Context) (conflict *vrp.Conflict) {
	if j == nil || len(j.nodes)*len(j.nodes)*len(j.p.Vehicles) > largestGraph {
		return nil
	}
	for m := clock; m < measures && conflict == nil; m++ {
		if !slices.ContainsFunc(j.p.Vehicles, func(v vrp.VehicleType) bool { return j.limits(m, v) }) {
			continue
		}
		conflict = on(ctx, j.together(m), func(ctx context.Context, in *model.Instance) *vrp.Conflict {
			if conflict := apart(ctx, in); conflict != nil || m == clock {
				return conflict
			}
			return overworked(ctx, in)
		})
		if conflict != nil && conflict.Cause == vrp.CauseOverworked && m == driving {
			conflict.Cause = vrp.CauseOverdriven
		}
	}
	return conflict
}
