package solver

import (
	"context"

	"milkrun/solver/internal/cuts"
	"milkrun/solver/internal/drive"
	"milkrun/solver/internal/heuristic"
	"milkrun/solver/internal/model"
	"milkrun/solver/internal/price"
	"milkrun/solver/vrp"
)

// relaxation returns a classic problem, and a constant, that together cost no more than any plan of a day does. It has
// one vehicle type and no rule but a capacity, and each leg is the cheapest that any type has. Each trip between reloads
// is a route of its own, and so is leaving a stop out.
func relaxation(d *model.Day) (p *vrp.Problem, constant int64) {
	fixed, hourly := model.Unlimited, model.Unlimited
	for _, t := range d.Types {
		fixed, hourly = min(fixed, t.Fixed), min(hourly, t.SpanRate)
	}
	p = &vrp.Problem{Stops: make([]vrp.Stop, d.N), Vehicles: []vrp.VehicleType{{CostPerDistance: 1, Capacity: vrp.Load(d.MaxCapacity())}}}
	var once, atEnds int64
	for i := 1; i < d.N; i++ {
		if p.Stops[i].Demand = vrp.Load(min(d.Demand[i], d.MaxCapacity())); !d.Nodes[i].Optional {
			constant, once = constant+hourly*d.Service[i], fixed
		}
	}
	switch {
	case d.Rules.Has(model.Reloads):
		constant += once
	case d.Rules.Has(model.PricedStops):
		atEnds = fixed / 2
	default:
		p.MaxRoutes, p.Vehicles[0].FixedCost = d.MaxRoutes, vrp.Cost(fixed)
	}
	p.Distance = vrp.MatrixFunc[vrp.Distance](func(from, to int) vrp.Distance {
		least, ends := cheapestLeg(d, from, to), from == 0 || to == 0
		if ends && least < model.Unlimited {
			least += atEnds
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

// cheapestLeg returns the least that any type pays for a leg, where 0 stands for the beginning or the end of a trip.
func cheapestLeg(d *model.Day, from, to int) int64 {
	least := model.Unlimited
	for k := range d.Types {
		t := &d.Types[k]
		if h, ok := drive.Direct(d, t, from, to); ok {
			least = min(least, h.Cost)
		}
		for r := 0; r < len(t.Reloads) && (from == 0 || to == 0); r++ {
			leg := from*d.Size + t.Reloads[r]
			if from == 0 {
				leg = t.Reloads[r]*d.Size + to
			}
			if t.Dist[leg] >= 0 {
				least = min(least, t.LegCost(leg))
			}
		}
	}
	return least
}

// relaxed returns the day's relaxation and its constant, with a board whose bounds go on to the day's. The relaxation is
// nil if the context ends, or if its legs are too dear to lay out.
func (s *search) relaxed(ctx context.Context, method Method) (in *model.Instance, constant int64, board *model.Board) {
	p, constant := relaxation(s.day)
	in, err := model.New(ctx, p)
	if err != nil {
		return nil, 0, nil
	}
	board = model.NewBoard(p)
	board.OnChange = func(state model.State) {
		if state.Bound >= 0 {
			s.board.Raise(string(method), state.Bound+constant)
		}
	}
	return in, constant, board
}

// boundRelaxed posts the bounds that cuts has for the day's relaxation.
func (s *search) boundRelaxed(ctx context.Context) error {
	if in, _, board := s.relaxed(ctx, Cuts); in != nil {
		return cuts.Bound(ctx, in, board, cuts.Options{Seed: s.Seed})
	}
	return nil
}

// proveTrips solves the relaxation of a day with reloads, once the day has a plan that is nearly as cheap. Trips are far
// easier to price than whole routes, and where time is not short they can be driven in any order.
func (s *search) proveTrips(ctx context.Context) error {
	const nearly = 0.99
	in, constant, board := s.relaxed(ctx, BCP)
	if in == nil {
		return nil
	}
	err := s.onCore(ctx, func() error {
		return heuristic.Solve(ctx, in.Day(), board, heuristic.Options{Threads: 1, Seed: s.Seed, Effort: 0.3})
	})
	for err == nil && ctx.Err() == nil {
		state, improved := s.board.Watch()
		if float64(board.Cutoff()+constant) >= nearly*float64(state.Cost) {
			return unlessTooLarge(price.Solve(ctx, in.Day(), board, price.Options{Cores: s.cores.Share(), MemoryLimit: s.MemoryLimit / 4, Seed: s.Seed}))
		}
		await(ctx, improved, forever)
	}
	return err
}
