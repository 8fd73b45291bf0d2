package diagnose

import (
	"cmp"
	"context"
	"slices"

	"milkrun/solver/internal/model"
	"milkrun/solver/internal/reach"
	"milkrun/solver/vrp"
)

// obstacle is why a vehicle type cannot serve a stop. A later stage means that it came closer.
type obstacle struct {
	stage      stage
	need, have int64
}

type stage int

const (
	noPath stage = iota
	tooFar
	noPathInTime
	tooLate
	tooLong
	noObstacle
)

var causes = map[stage]vrp.Cause{
	noPath: vrp.CauseUnreachable, tooFar: vrp.CauseTooFar, noPathInTime: vrp.CauseUnreachable,
	tooLate: vrp.CauseWindow, tooLong: vrp.CauseTooLong,
}

func (o obstacle) excess() int64 { return o.need - o.have }

// outOfReach finds stops that no vehicle type can serve even with nothing else to do, the worst first.
func outOfReach(ctx context.Context, in *model.Instance) *vrp.Conflict {
	suspects := withoutDirectTrip(in)
	closest := make([]obstacle, in.N)
	for k := 0; k < len(in.Types) && len(suspects) > 0; k++ {
		obstacleAt := obstacles(ctx, in, k)
		if ctx.Err() != nil {
			return nil
		}
		suspects = slices.DeleteFunc(suspects, func(i int) bool {
			if o, c := obstacleAt(i), closest[i]; o.stage > c.stage || o.stage == c.stage && o.excess() < c.excess() {
				closest[i] = o
			}
			return closest[i].stage == noObstacle
		})
	}
	// A stop that lies behind a missed window is a consequence, so that stage comes last.
	for _, s := range []stage{noPath, tooFar, tooLate, tooLong, noPathInTime} {
		stops := slices.DeleteFunc(slices.Clone(suspects), func(i int) bool { return closest[i].stage != s })
		if len(stops) > 0 {
			sortDescending(stops, func(i int) int64 { return closest[i].excess() })
			return &vrp.Conflict{Cause: causes[s], Stops: stops, Need: closest[stops[0]].need, Have: closest[stops[0]].have}
		}
	}
	return nil
}

// withoutDirectTrip returns the customers that no type can serve on a route of their own. It is usually empty, which
// saves the shortest paths.
func withoutDirectTrip(in *model.Instance) []int {
	suspects := customers(in.N)
	for k := range in.Types {
		resources := append(reach.Limited(in, k), reach.Distance(in, k))
		suspects = slices.DeleteFunc(suspects, func(i int) bool {
			return !slices.ContainsFunc(resources, func(r reach.Resource) bool { return !r.Visits(i) || !r.Direct(i) })
		})
	}
	return suspects
}

// obstacles returns a function that tells what keeps type k from a customer. It must not be called once ctx has ended.
func obstacles(ctx context.Context, in *model.Instance, k int) func(i int) obstacle {
	t, roads := &in.Types[k], reach.Distance(in, k).Unlimited()
	out, back := roads.Earliest(ctx), roads.Latest(ctx)
	var start, home []int64
	if in.Timed {
		start, home = reach.Time(in, k).Earliest(ctx), reach.Time(in, k).Unlimited().Latest(ctx)
	}
	var opening int64
	if w := in.Problem.Stops[vrp.Depot].Window; w != nil {
		opening = int64(w.Open)
	}
	return func(i int) obstacle {
		if out[i] >= model.Unlimited || back[i] <= -model.Unlimited {
			return obstacle{stage: noPath}
		}
		if trip := out[i] + model.Unlimited - back[i]; trip > t.MaxDistance {
			return obstacle{tooFar, trip, t.MaxDistance}
		}
		switch {
		case !in.Timed:
		case start[i] >= model.Unlimited:
			return obstacle{stage: noPathInTime}
		case start[i] > in.Close[i]:
			return obstacle{tooLate, opening + start[i], opening + in.Close[i]}
		case start[i]+model.Unlimited-home[i] > t.Deadline:
			return obstacle{tooLong, start[i] + model.Unlimited - home[i], t.Deadline}
		}
		return obstacle{stage: noObstacle}
	}
}

// customers lists the nodes other than the depot.
func customers(nodes int) []int {
	list := make([]int, 0, nodes)
	for i := 1; i < nodes; i++ {
		list = append(list, i)
	}
	return list
}

func sortDescending[T any](list []T, key func(T) int64) {
	slices.SortStableFunc(list, func(a, b T) int { return cmp.Compare(key(b), key(a)) })
}
