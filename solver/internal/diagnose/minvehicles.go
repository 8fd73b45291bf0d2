package diagnose

import (
	"context"
	"slices"

	"milkrun/solver/internal/binpack"
	"milkrun/solver/vrp"
)

// MinVehicles returns a number of routes below which the orders of a valid problem cannot be carried. Where the types'
// counts run out it goes on with the largest type, and it counts an oversized order as split.
func MinVehicles(ctx context.Context, p *vrp.Problem) int {
	c := coreOf(p)
	if c == nil {
		return 0
	}
	fewest := fewestToCarry(ctx, c.headcount())
	for _, load := range c.cargoes() {
		fewest = max(fewest, fewestToCarry(ctx, load.Problem))
	}
	return fewest
}

func fewestToCarry(ctx context.Context, p *vrp.Problem) int {
	fleet := largestFirst(p, p.Customers())
	if p.TotalDemand() == 0 {
		return min(p.Customers(), 1)
	}
	largest, full := int64(fleet[0]), int64(0)
	var items []int64
	for _, s := range p.Stops[1:] {
		if d := int64(s.Demand); d > largest {
			full += d / largest
			items = append(items, d%largest)
		} else {
			items = append(items, d)
		}
	}
	fewest, _ := binpack.MinBins(ctx, slices.DeleteFunc(items, func(d int64) bool { return d == 0 }), largest, thoroughSteps)
	if full > 0 || fleet[len(fleet)-1] == fleet[0] {
		return fewest + int(full)
	}
	items = demands(p)
	var bins []int64
	for len(bins) < fewest || len(bins) < len(items) && ctx.Err() == nil && binpack.Fits(ctx, items, bins, quickSteps) == binpack.No {
		if len(bins) < len(fleet) {
			bins = append(bins, int64(fleet[len(bins)]))
		} else {
			bins = append(bins, largest)
		}
	}
	return len(bins)
}

func demands(p *vrp.Problem) (list []int64) {
	for _, s := range p.Stops[1:] {
		list = append(list, int64(s.Demand))
	}
	return list
}
