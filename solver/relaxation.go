package solver

import (
	"context"

	"milkrun/solver/internal/cuts"
	"milkrun/solver/internal/drive"
	"milkrun/solver/internal/model"
	"milkrun/solver/vrp"
)

// relaxation returns a classic problem, and a constant, that together cost no more than any plan of a day does. It has
// one vehicle type and no rule but a capacity, and each leg is the cheapest that any type has. Leaving a stop out is a
// route of its own.
func relaxation(d *model.Day) (p *vrp.Problem, constant int64) {
	vehicle := vrp.VehicleType{CostPerDistance: 1, FixedCost: vrp.Cost(model.Unlimited)}
	hourly := model.Unlimited
	for _, t := range d.Types {
		vehicle.FixedCost, hourly = min(vehicle.FixedCost, vrp.Cost(t.Fixed)), min(hourly, t.SpanRate)
	}
	if !d.Rules.Has(model.Reloads) {
		vehicle.Capacity = vrp.Load(d.MaxCapacity())
	}
	p = &vrp.Problem{Stops: make([]vrp.Stop, d.N), MaxRoutes: d.MaxRoutes}
	fixed := int64(0)
	if d.Rules.Has(model.PricedStops) {
		p.MaxRoutes, fixed, vehicle.FixedCost = 0, int64(vehicle.FixedCost), 0
	}
	for i := 1; i < d.N; i++ {
		if p.Stops[i].Demand = vrp.Load(min(d.Demand[i], d.MaxCapacity())); !d.Nodes[i].Optional {
			constant += hourly * d.Service[i]
		}
	}
	p.Vehicles = []vrp.VehicleType{vehicle}
	p.Distance = vrp.MatrixFunc[vrp.Distance](func(from, to int) vrp.Distance {
		least, ends := model.Unlimited, from == 0 || to == 0
		for k := range d.Types {
			t := &d.Types[k]
			if h, ok := drive.Direct(d, t, from, to); ok {
				least = min(least, h.Cost)
			}
			if h, ok := drive.Via(d, t, from, to); ok {
				least = min(least, h.Cost)
			}
		}
		if ends && least < model.Unlimited {
			least += fixed / 2
		}
		if node := &d.Nodes[max(from, to)]; ends && node.Optional {
			least = min(least, node.Price/2)
		}
		if least == model.Unlimited {
			return vrp.Forbidden
		}
		return vrp.Distance(least)
	})
	return p, constant
}

// boundRelaxed posts the bounds that cuts has for the day's relaxation.
func (s *search) boundRelaxed(ctx context.Context) error {
	p, constant := relaxation(s.day)
	in, err := model.New(ctx, p)
	if err != nil { // It was stopped, or its legs are too dear to lay out.
		return nil //nolint:nilerr // The search goes on without this bound.
	}
	board := model.NewBoard(p)
	board.OnChange = func(state model.State) {
		if state.Bound >= 0 {
			s.board.Raise(string(Cuts), state.Bound+constant)
		}
	}
	return cuts.Bound(ctx, in, board, cuts.Options{Seed: s.Seed})
}
