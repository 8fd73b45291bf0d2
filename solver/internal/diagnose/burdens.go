package diagnose

import (
	"context"
	"slices"

	"milkrun/solver/internal/model"
	"milkrun/solver/vrp"
)

// burdens says which rule gives a problem each burden, and how to lift it from a copy.
var burdens = []struct {
	burden vrp.Burden
	rule   model.Rules
	lift   func(*vrp.Problem)
}{
	{vrp.BurdenShifts, model.Shifts, eachType(func(v *vrp.VehicleType) { v.Shift = nil })},
	{vrp.BurdenOpeningHours, model.OwnEnds, eachPlace(func(place *vrp.Place) { place.Window = nil })},
	{vrp.BurdenEnds, model.OwnEnds, eachType(func(v *vrp.VehicleType) { v.End = vrp.Nowhere })},
	{vrp.BurdenOwnRoads, model.OwnRoads, eachType(func(v *vrp.VehicleType) { v.Distance, v.Time = nil, nil })},
	{vrp.BurdenLoading, model.Loading | model.OwnEnds, func(p *vrp.Problem) {
		p.Loading = 0
		eachPlace(func(place *vrp.Place) { place.Loading = 0 })(p)
	}},
	{vrp.BurdenSetups, model.Setups, eachStop(func(s *vrp.Stop) { s.Setup = 0 })},
	{vrp.BurdenReady, model.ReadyTimes, eachStop(func(s *vrp.Stop) { s.Ready = 0 })},
	{vrp.BurdenGaps, model.SeveralWindows, eachStop(func(s *vrp.Stop) {
		s.Window, s.Later = hull(vrp.Stop{Window: s.Window, Later: s.Later}, 0), nil
	})},
	{vrp.BurdenBreaks, model.Breaks, eachType(func(v *vrp.VehicleType) { v.Provisions.Breaks = nil })},
	{vrp.BurdenDriving, model.DrivingLimit, eachType(func(v *vrp.VehicleType) { v.MaxDriving = 0 })},
	{vrp.BurdenStopLimits, model.StopLimits, func(p *vrp.Problem) {
		p.MinStops, p.MaxStops = 0, 0
		eachType(func(v *vrp.VehicleType) { v.MaxStops = 0 })(p)
	}},
	{vrp.BurdenFurtherLoads, model.SeveralLoads, eachType(func(v *vrp.VehicleType) { v.Provisions.Capacities = nil })},
	{vrp.BurdenPickups, model.Pickups, func(p *vrp.Problem) {
		for i, partner := range partners(p) {
			if s := &p.Stops[i]; partner == 0 {
				s.Pickup, s.Further = 0, slices.Clone(s.Further)
				for kind := range s.Further {
					s.Further[kind].Pickup = 0
				}
			}
		}
	}},
	{vrp.BurdenPickupOrder, model.PickupOrder, func(p *vrp.Problem) { p.DeliveriesFirst, p.NoPickupFirst = false, false }},
	{vrp.BurdenShipments, model.Shipments, func(p *vrp.Problem) {
		for _, s := range p.Shipments {
			unload(&p.Stops[s.Pickup])
			unload(&p.Stops[s.Delivery])
		}
		p.Shipments = nil
	}},
}

func unload(s *vrp.Stop) { s.Demand, s.Pickup, s.Further = 0, 0, nil }

func each[T any](list func(*vrp.Problem) []T, edit func(*T)) func(*vrp.Problem) {
	return func(p *vrp.Problem) {
		for k := range list(p) {
			edit(&list(p)[k])
		}
	}
}

func eachType(edit func(*vrp.VehicleType)) func(*vrp.Problem) {
	return each(func(p *vrp.Problem) []vrp.VehicleType { return p.Vehicles }, edit)
}

func eachStop(edit func(*vrp.Stop)) func(*vrp.Problem) {
	return each(func(p *vrp.Problem) []vrp.Stop { return p.Stops[1:] }, edit)
}

func eachPlace(edit func(*vrp.Place)) func(*vrp.Problem) {
	return each(func(p *vrp.Problem) []vrp.Place { return p.Places }, edit)
}

// Lift returns the problem without a burden.
func Lift(p *vrp.Problem, burden vrp.Burden) *vrp.Problem {
	q := editable(p)
	q.LeaveWhenBest = q.LeaveWhenBest || burden == vrp.BurdenWaiting
	for _, b := range burdens {
		if b.burden == burden {
			b.lift(q)
		}
	}
	return q
}

// blame lists the burdens without any one of which it finds a plan, given the fixes that work.
func (e *explainer) blame(ctx context.Context, drafts []*draft) (without []vrp.Burden) {
	if slices.ContainsFunc(drafts, func(d *draft) bool { return d.fix.Remedy == vrp.RemedyLeaveWhenBest }) {
		without = append(without, vrp.BurdenWaiting)
	}
	has := model.RulesOf(e.p)
	for _, b := range burdens {
		if has.Has(b.rule) {
			if plan, _ := e.find(ctx, Lift(e.p, b.burden), nil); plan != nil {
				without = append(without, b.burden)
			}
		}
	}
	return without
}
