package diagnose

import (
	"context"
	"slices"

	"milkrun/solver/vrp"
)

// mostTabulated is the number of stops up to which the matrices are computed once, and not for every trial.
const mostTabulated = 2000

func tabulated(ctx context.Context, p *vrp.Problem) *vrp.Problem {
	if p.Nodes() > mostTabulated {
		return p
	}
	q := withMatrices(p,
		func(m vrp.Matrix[vrp.Distance]) vrp.Matrix[vrp.Distance] { return tabulate(ctx, m, p.Nodes()) },
		func(m vrp.Matrix[vrp.Duration]) vrp.Matrix[vrp.Duration] { return tabulate(ctx, m, p.Nodes()) })
	if ctx.Err() != nil {
		return p
	}
	return q
}

// withMatrices returns a problem with each of its matrices converted.
func withMatrices(
	p *vrp.Problem,
	distances func(vrp.Matrix[vrp.Distance]) vrp.Matrix[vrp.Distance],
	times func(vrp.Matrix[vrp.Duration]) vrp.Matrix[vrp.Duration],
) *vrp.Problem {
	q := *p
	q.Distance, q.Vehicles = distances(p.Distance), slices.Clone(p.Vehicles)
	if p.Time != nil {
		q.Time = times(p.Time)
	}
	for k, v := range p.Vehicles {
		if v.Time != nil {
			q.Vehicles[k].Time = times(v.Time)
		}
		if v.Distance != nil {
			q.Vehicles[k].Distance = distances(v.Distance)
		}
	}
	return &q
}

// tabulate leaves rows out if ctx ends.
func tabulate[T vrp.Distance | vrp.Duration](ctx context.Context, m vrp.Matrix[T], n int) vrp.Table[T] {
	table := make(vrp.Table[T], n)
	for i := 0; i < n && ctx.Err() == nil; i++ {
		table[i] = make([]T, n)
		for j := range n {
			if i != j {
				table[i][j] = m.At(i, j)
			}
		}
	}
	return table
}
