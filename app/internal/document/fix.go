package document

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/shopspring/decimal"

	"milkrun/app/internal/scenario"
	"milkrun/app/internal/words"
	"milkrun/solver/vrp"
)

// ApplyFix makes the change that a fix describes. After an error the scenario may be half changed, so use it in
// Document.Edit or on a Clone.
func ApplyFix(s *scenario.Scenario, f scenario.Fix) error {
	var stops []int
	index := s.Indices()
	for _, id := range f.Stops {
		i, ok := index[id]
		if !ok {
			return fmt.Errorf("there is no stop %q any more", id)
		}
		stops = append(stops, i)
	}
	if err := scenario.CheckAmount("fix's value", f.Value); err != nil {
		return err
	}
	if err := applyFix(s, f, stops); err != nil {
		return err
	}
	return s.Validate()
}

func applyFix(s *scenario.Scenario, f scenario.Fix, stops []int) error {
	switch f.Remedy {
	case vrp.RemedyRoutes:
		if s.Fleet.Size = int(f.Value.IntPart()); s.Fleet.Size == 0 {
			s.Fleet.Rule = scenario.Free
		}
	case vrp.RemedyWindow:
		for _, i := range stops[:min(len(stops), 1)] {
			if stop := &s.Stops[i]; len(stop.Later) == 0 {
				stop.Close = scenario.Some(f.Value)
			} else {
				stop.Later = slices.Clone(stop.Later)
				stop.Later[len(stop.Later)-1].Close = scenario.Some(f.Value)
			}
		}
	case vrp.RemedyAllow:
		for _, i := range stops {
			s.Stops[i].Allowed, s.Stops[i].Skills = nil, nil
		}
	case vrp.RemedySplit:
		return splitOrders(s, stops, f.Value)
	case vrp.RemedyDrop:
		reason := "Left out to make a plan possible."
		if s.Answers(s.Result) {
			reason = cmp.Or(s.Result.Reason, reason)
		}
		scenario.Skip(s, reason, stops...)
	case vrp.RemedySingleStop:
		s.NoSingleStop = false
	case vrp.RemedyUnlock:
		s.Locks = scenario.Locks{}
	case vrp.RemedyLeaveWhenBest:
		s.Rules.LeaveWhenBest = true
	case vrp.RemedyServeMost:
		s.Rules.ServeMost = true
	case vrp.RemedyMinStops:
		s.Rules.MinStops = int(f.Value.IntPart())
	case vrp.RemedyMaxStops:
		s.Rules.MaxStops = int(f.Value.IntPart())
	case vrp.RemedyReload:
		allowReloads(s)
	default:
		return applyToVehicle(s, f)
	}
	return nil
}

// allowReloads lets each type that may not reload do so where it starts, or else at the first depot.
func allowReloads(s *scenario.Scenario) {
	for k, v := range s.Vehicles {
		if start, _ := s.Ends(v); len(v.Reloads) == 0 {
			s.Vehicles[k].Reloads = []string{cmp.Or(words.If(start != scenario.Nowhere, start), s.Stops[0].ID)}
		}
	}
}

func applyToVehicle(s *scenario.Scenario, f scenario.Fix) error {
	k := s.VehicleIndex(f.Vehicle)
	if k < 0 {
		return fmt.Errorf("there is no vehicle type %q any more", f.Vehicle)
	}
	switch v := &s.Vehicles[k]; f.Remedy {
	case vrp.RemedyCount:
		if s.Fleet.Rule != scenario.Free {
			s.Fleet.Size += int(f.Value.Sub(v.Count.Decimal).IntPart())
		}
		v.Count = scenario.Some(f.Value)
	case vrp.RemedyCapacity:
		if f.Kind < 0 || f.Kind >= s.KindCount() {
			return errors.New("there is no such kind of load any more")
		}
		return s.SetVehicle(k, scenario.CapacityField(f.Kind), f.Value.String())
	case vrp.RemedyMaxDriving:
		v.MaxDriving = scenario.Some(f.Value)
	case vrp.RemedyVehicleStops:
		v.MaxStops = scenario.Some(f.Value)
	case vrp.RemedyShiftStart:
		v.ShiftStart = scenario.Some(f.Value)
	case vrp.RemedyShiftEnd:
		v.ShiftEnd = scenario.Some(f.Value)
	case vrp.RemedyMaxDistance:
		v.MaxDistance = scenario.Some(f.Value)
	case vrp.RemedyMaxDuration:
		v.MaxDuration = scenario.Some(f.Value)
	default:
		return fmt.Errorf("there is no fix of the kind %q", f.Remedy)
	}
	return nil
}

// splitOrders cuts each order into full loads and a remainder. Each part is a copy of the stop, listed after it.
func splitOrders(s *scenario.Scenario, stops []int, load scenario.Number) error {
	if !load.IsPositive() {
		return errors.New("an order cannot be split into loads of nothing")
	}
	taken := s.Indices()
	for _, i := range slices.Backward(slices.Sorted(slices.Values(stops))) {
		whole := s.Stops[i]
		var parts []scenario.Stop
		for rest := whole.Demand; rest.IsPositive() || parts == nil; rest = rest.Sub(load) {
			part := whole
			part.Demand = decimal.Min(rest, load)
			if parts != nil {
				part.Pickup, part.Further = scenario.Number{}, nil
				for n, used := len(parts)+1, true; used; n++ {
					part.ID = fmt.Sprintf("%s-%d", whole.ID, n)
					_, used = taken[part.ID]
				}
				taken[part.ID] = i
				if part.Name != "" {
					part.Name += fmt.Sprintf(" (%d)", len(parts)+1)
				}
			}
			if parts = append(parts, part); s.Customers()+len(parts)-1 > scenario.MaxStops {
				return fmt.Errorf("splitting would make more than %s stops", words.Count(scenario.MaxStops))
			}
		}
		s.Stops = slices.Replace(s.Stops, i, i+1, parts...)
	}
	return nil
}
