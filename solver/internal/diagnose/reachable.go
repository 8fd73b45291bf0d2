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
	leave      vrp.Duration
}

type stage int

const (
	noPath stage = iota
	tooFar
	noPathInTime
	notReady
	tooLate
	tooMuchDriving
	tooLong
	lateReturn
	waiting
	noObstacle
)

var causes = map[stage]vrp.Cause{
	noPath: vrp.CauseUnreachable, tooFar: vrp.CauseTooFar, noPathInTime: vrp.CauseUnreachable,
	notReady: vrp.CauseNotReady, tooLate: vrp.CauseWindow, tooMuchDriving: vrp.CauseTooMuchDriving, tooLong: vrp.CauseTooLong,
	lateReturn: vrp.CauseLateReturn, waiting: vrp.CauseWaiting,
}

func (o obstacle) excess() int64 { return o.need - o.have }

func unreachable(ctx context.Context, in *model.Instance) *vrp.Conflict {
	return outOfReach(ctx, withoutDirectTrip(in), len(in.Types), func(k int) func(int) obstacle { return obstacles(ctx, in, k, clock) })
}

// outOfReach finds the suspects that no vehicle type can serve even with nothing else to do, the worst first.
func outOfReach(ctx context.Context, suspects []int, types int, obstaclesOf func(k int) func(i int) obstacle) *vrp.Conflict {
	closest := map[int]obstacle{}
	for k := 0; k < types && len(suspects) > 0; k++ {
		obstacleAt := obstaclesOf(k)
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
	for _, s := range []stage{noPath, tooFar, notReady, tooLate, tooMuchDriving, tooLong, lateReturn, waiting, noPathInTime} {
		stops := slices.DeleteFunc(slices.Clone(suspects), func(i int) bool { return closest[i].stage != s })
		if len(stops) > 0 {
			sortDescending(stops, func(i int) int64 { return closest[i].excess() })
			worst := closest[stops[0]]
			return &vrp.Conflict{Cause: causes[s], Stops: stops, Need: worst.need, Have: worst.have, Leave: worst.leave}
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
func obstacles(ctx context.Context, in *model.Instance, k int, m measure) func(i int) obstacle {
	t, roads := &in.Types[k], reach.Distance(in, k).Unlimited()
	out, back := roads.Earliest(ctx), roads.Latest(ctx)
	var start, quickest, home []int64
	if in.Timed {
		free := reach.Time(in, k).Unlimited()
		start, quickest, home = reach.Time(in, k).Earliest(ctx), free.Earliest(ctx), free.Latest(ctx)
	}
	opening := int64(cmp.Or(in.Problem.Stops[vrp.Depot].Window, &always).Open)
	return func(i int) obstacle {
		if out[i] >= model.Unlimited || back[i] <= -model.Unlimited {
			return obstacle{stage: noPath}
		}
		if trip := out[i] + model.Unlimited - back[i]; trip > t.MaxDistance {
			return obstacle{stage: tooFar, need: trip, have: t.MaxDistance}
		}
		if !in.Timed {
			return obstacle{stage: noObstacle}
		}
		onward := model.Unlimited - home[i]
		switch end := start[i] + onward; {
		case start[i] >= model.Unlimited:
			return obstacle{stage: noPathInTime}
		case start[i] > in.Close[i] && start[i] == in.Open[i] && start[i] > quickest[i]: // Only a relaxation's window opens so late.
			return obstacle{stage: notReady, need: opening + start[i], have: opening + in.Close[i]}
		case start[i] > in.Close[i]:
			return obstacle{stage: tooLate, need: opening + start[i], have: opening + in.Close[i]}
		case end <= t.Deadline:
			return obstacle{stage: noObstacle}
		case m == driving:
			return obstacle{stage: tooMuchDriving, need: end, have: t.Deadline}
		case quickest[i]+onward > t.Deadline:
			return obstacle{stage: tooLong, need: quickest[i] + onward, have: t.Deadline}
		case start[i] > in.Open[i]:
			return obstacle{stage: tooLong, need: end, have: t.Deadline}
		case end > in.Close[vrp.Depot]:
			return obstacle{stage: lateReturn, need: opening + end, have: opening + in.Close[vrp.Depot]}
		default:
			return obstacle{waiting, end, t.Deadline, vrp.Duration(opening)}
		}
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
