package model

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"milkrun/solver/vrp"
)

// maxLeg keeps the cost of any plan exact in a float64.
const maxLeg = 1 << 40

// layMatrices gives each type its distances and times. Types with equal ones share them.
func (d *Day) layMatrices(ctx context.Context) error {
	p := d.Problem
	distances, times := shelf[vrp.Distance]{Day: d, common: p.Distance}, shelf[vrp.Duration]{Day: d, common: p.Time}
	for k, v := range p.Vehicles {
		t := &d.Types[k]
		var err error
		if t.Dist, err = distances.take(ctx, v.Distance); err != nil {
			return fmt.Errorf("distances: %w", err)
		}
		if !d.Timed {
			continue
		}
		if t.Time, err = times.take(ctx, v.Time); err != nil {
			return fmt.Errorf("driving times: %w", err)
		}
		if k == 0 || v.Time != nil || v.Distance != nil || p.Vehicles[k-1].Time != nil || p.Vehicles[k-1].Distance != nil {
			for a, time := range t.Time {
				if time < 0 && t.Dist[a] >= 0 {
					return fmt.Errorf("driving times: the time from stop %d to stop %d is negative", a/d.Size, a%d.Size)
				}
			}
		}
	}
	for _, cells := range times.laid {
		for a, time := range cells {
			cells[a] = max(time, 0)
		}
	}
	d.Dist, d.Symmetric = d.Types[0].Dist, true
	for _, cells := range distances.laid {
		d.forbidDisorder(cells)
		d.Symmetric = d.Symmetric && symmetric(cells, d.Size)
	}
	return nil
}

// shelf holds the different matrices of one kind.
type shelf[T vrp.Distance | vrp.Duration] struct {
	*Day
	common vrp.Matrix[T]
	shared []int64
	laid   [][]int64
}

// take lays out a type's own matrix, or if that is nil the common one.
func (s *shelf[T]) take(ctx context.Context, own vrp.Matrix[T]) ([]int64, error) {
	if own == nil && s.shared != nil {
		return s.shared, nil
	}
	source := own
	if own == nil {
		source = s.common
	}
	cells, err := flatten(ctx, source, s.Problem.Nodes(), s.Size)
	if at := slices.IndexFunc(s.laid, func(other []int64) bool { return slices.Equal(other, cells) }); at >= 0 {
		cells = s.laid[at]
	} else {
		s.laid = append(s.laid, cells)
	}
	if own == nil {
		s.shared = cells
	}
	return cells, err
}

func flatten[T vrp.Distance | vrp.Duration](ctx context.Context, m vrp.Matrix[T], n, size int) ([]int64, error) {
	cells := make([]int64, size*size)
	for i := 0; i < n && m != nil; i++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for j := range n {
			if i == j {
				continue
			}
			v := int64(m.At(i, j))
			if v > maxLeg {
				return nil, fmt.Errorf("the value %d from stop %d to stop %d is too large", v, i, j)
			}
			cells[i*size+j] = max(v, vrp.Forbidden)
		}
	}
	return cells, nil
}

// forbidDisorder forbids the legs that put a pickup where the problem allows none.
func (d *Day) forbidDisorder(cells []int64) {
	for i := 0; i < d.Size && d.Rules.Has(PickupOrder); i++ {
		for j := 1; j < d.N; j++ {
			to := &d.Nodes[j]
			if d.Problem.DeliveriesFirst && i != j && d.Nodes[i].Collects && to.Delivers ||
				d.Problem.NoPickupFirst && !d.IsCustomer(i) && to.Collects && !to.Delivers {
				cells[i*d.Size+j] = vrp.Forbidden
			}
		}
	}
}

func symmetric(cells []int64, n int) bool {
	for i := range n {
		for j := range i {
			if cells[i*n+j] != cells[j*n+i] {
				return false
			}
		}
	}
	return true
}

// checkCosts refuses a day on which some plan could cost more than a float64 holds exactly.
func (d *Day) checkCosts() error {
	longest := map[*int64]float64{}
	most := func(cells []int64) float64 {
		if cells == nil {
			return 0
		}
		if _, known := longest[&cells[0]]; !known {
			longest[&cells[0]] = float64(slices.Max(cells))
		}
		return longest[&cells[0]]
	}
	var prices, work float64
	for i, node := range d.Nodes {
		prices, work = prices+float64(node.Price), max(work, float64(d.Service[i]+node.Setup))
	}
	if prices > 1<<52 {
		return errors.New("the prices for leaving stops out are too large to add up exactly; use coarser units")
	}
	for k, t := range d.Types {
		alone := float64(t.Fixed) + 2*float64(t.Rate)*most(t.Dist) + 2*float64(t.DriveRate+t.SpanRate)*most(t.Time) +
			float64(t.SpanRate)*(2*work+float64(d.LastOpen+t.Duties[0].Rest(0)))
		if alone*float64(d.N)+prices > 1<<53 {
			return fmt.Errorf("vehicle type %d: costs are too large to add up exactly; use coarser units", k)
		}
	}
	return nil
}
