package diagnose

import (
	"context"

	"milkrun/solver/vrp"
)

// MinVehicles returns a number of routes below which the orders of a valid problem cannot be carried.
func MinVehicles(_ context.Context, p *vrp.Problem) int {
	if p.Customers() == 0 {
		return 0
	}
	left, fleet := p.TotalDemand(), largestFirst(p, p.Customers())
	for k, q := range fleet {
		if left -= q; left <= 0 {
			return k + 1
		}
	}
	return len(fleet) + int((left+fleet[0]-1)/fleet[0])
}
