package diagnose

import (
	"context"
	"slices"

	"milkrun/solver/vrp"
)

// reloadNodes lists the nodes at which some type may reload.
func reloadNodes(p *vrp.Problem) (nodes []int) {
	for _, v := range p.Vehicles {
		for _, place := range v.Provided().Reloads {
			nodes = append(nodes, p.Node(place))
		}
	}
	slices.Sort(nodes)
	return slices.Compact(nodes)
}

// bypassing returns the problem with every leg as short and as quick as any path through the given nodes. It is of no use if
// ctx ends.
func bypassing(ctx context.Context, p *vrp.Problem, via []int) *vrp.Problem {
	// The service of a stop that is passed counts as driving, unless driving is limited.
	dwell := make([]vrp.Duration, p.Nodes())
	if !slices.ContainsFunc(p.Vehicles, func(v vrp.VehicleType) bool { return v.MaxDriving > 0 }) {
		for i := 1; i < len(p.Stops); i++ {
			dwell[i] = p.Stops[i].Service
		}
	}
	q, none := *p, make([]vrp.Distance, p.Nodes())
	q.Distance, q.Vehicles = closure(ctx, p.Distance, p.Distance, via, none), slices.Clone(p.Vehicles)
	if p.Time != nil {
		q.Time = closure(ctx, p.Distance, p.Time, via, dwell)
	}
	for k, v := range p.Vehicles {
		distance, time := roads(p, v)
		if v.Distance != nil {
			q.Vehicles[k].Distance = closure(ctx, distance, distance, via, none)
		}
		if v.Time != nil || v.Distance != nil && p.Time != nil {
			q.Vehicles[k].Time = closure(ctx, distance, time, via, dwell)
		}
	}
	return &q
}

// closure is the algorithm of Floyd and Warshall on the legs that the distances do not forbid. Passing a node adds its dwell.
func closure[T vrp.Distance | vrp.Duration](ctx context.Context, distance vrp.Matrix[vrp.Distance], m vrp.Matrix[T], via []int, dwell []T) vrp.Table[T] {
	table := tabulate(ctx, vrp.MatrixFunc[T](func(i, j int) T {
		if distance.At(i, j) < 0 {
			return vrp.Forbidden
		}
		return m.At(i, j)
	}), len(dwell))
	for _, node := range via {
		if ctx.Err() != nil {
			break
		}
		for _, row := range table {
			if row[node] < 0 {
				continue
			}
			there := row[node] + dwell[node]
			for j, onward := range table[node] {
				if onward >= 0 && (row[j] < 0 || there+onward < row[j]) {
					row[j] = there + onward
				}
			}
		}
	}
	return table
}
