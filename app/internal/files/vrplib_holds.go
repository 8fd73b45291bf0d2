package files

import (
	"errors"
	"slices"
	"strconv"

	"milkrun/app/internal/scenario"
	"milkrun/app/internal/words"
)

func cannotHold(what string) error {
	return errors.New("VRPLIB cannot hold " + what + "; save as .milkrun instead")
}

// vrplibHolds refuses the rules of a planner's day for which VRPLIB has no words.
func vrplibHolds(s *scenario.Scenario) error {
	some := func(test func(v scenario.Vehicle) bool) bool { return slices.ContainsFunc(s.Vehicles, test) }
	open := some(func(v scenario.Vehicle) bool { return v.End == scenario.Nowhere })
	var rules []string
	for _, rule := range []struct {
		used bool
		name string
	}{
		{s.Uses(scenario.FieldDeliverTo), "shipments"},
		{len(s.Kinds) > 0, "several kinds of load"},
		{s.Uses(scenario.FieldLater), "several windows for a stop"},
		{s.Uses(scenario.FieldSetup), "set-up times"},
		{s.Uses(scenario.FieldLoading), "loading times"},
		{s.ServesMost(), "priorities, or serving as many stops as possible"},
		{s.Uses(scenario.FieldPrice) && unpriced(s), "prices for leaving out only some of the stops"},
		{s.VehiclesUse(scenario.VehicleShiftStart, scenario.VehicleShiftEnd), "shifts"},
		{s.VehiclesUse(scenario.VehicleBreaks), "breaks"},
		{s.PaysForTime(), "costs by the hour"},
		{s.VehiclesUse(scenario.VehicleMaxDriving), "limits on driving time"},
		{s.VehiclesUse(scenario.VehicleMaxStops) || s.Rules.MinStops+s.Rules.MaxStops > 0, "limits on the number of stops"},
		{s.Travel.Tables != nil, "matrices for each vehicle type"},
		{some(func(v scenario.Vehicle) bool { return v.Capacity.Valid && v.Capacity.Decimal.IsZero() }), "a capacity of zero"},
		{s.Rules.FewestVehicles, "the fewest vehicles first"},
		{s.Rules.DeliveriesFirst != s.Rules.NoPickupFirst, "deliveries before pickups apart from a ban on routes that only collect"},
		{open && s.Rules.DeliveriesFirst, "open routes with deliveries before pickups"},
		{some(func(v scenario.Vehicle) bool {
			start, end := s.Ends(v)
			return start == scenario.Nowhere || open && end != scenario.Nowhere || !open && end != start
		}), "routes that end elsewhere than they start, unless all end at their last stop"},
	} {
		if rule.used {
			rules = append(rules, rule.name)
		}
	}
	if rules != nil {
		return cannotHold(words.List(rules, "or"))
	}
	if s.Timed() && !s.TimeIsDistance() {
		return cannotHold("time limits with driving times that differ from the distances")
	}
	return nil
}

func unpriced(s *scenario.Scenario) bool {
	return slices.ContainsFunc(s.Stops[1:], func(stop scenario.Stop) bool { return !stop.Depot && !stop.Price.Valid })
}

// leavesAtOpening reports whether a limit on duration counts from the opening, which in VRPLIB it does not.
func leavesAtOpening(s *scenario.Scenario) bool { return s.LeavingMatters() && !s.Rules.LeaveWhenBest }

// withFreeStart returns the scenario with a limit that counts from the opening as the depots' closing time, which says
// the same. That takes one limit for all vehicles, and routes that return.
func withFreeStart(s *scenario.Scenario) *scenario.Scenario {
	limit := s.Vehicles[0].MaxDuration.Decimal
	if !leavesAtOpening(s) || slices.ContainsFunc(s.Vehicles, func(v scenario.Vehicle) bool {
		return !v.MaxDuration.Decimal.Equal(limit) || v.End == scenario.Nowhere || v.Reloads != nil
	}) {
		return s
	}
	s = s.Clone()
	for _, i := range s.Depots() {
		if depot := &s.Stops[i]; !depot.Close.Valid || depot.Open.Decimal.Add(limit).LessThan(depot.Close.Decimal) {
			depot.Close = scenario.Some(depot.Open.Decimal.Add(limit))
		}
	}
	return s
}

// vrplibLosses lists what a written file leaves out.
func vrplibLosses(s *scenario.Scenario) []string {
	var losses []string
	lose := func(lost bool, text string) {
		if lost {
			losses = append(losses, text)
		}
	}
	renumbered := false
	for i := range s.Stops {
		renumbered = renumbered || s.Stops[i].ID != strconv.Itoa(i+1)
	}
	lose(s.Fleet.Rule == scenario.Exactly, "VRPLIB has no exact fleet: the file says at most that many vehicles.")
	lose(s.NoSingleStop, "VRPLIB cannot forbid routes with one stop: the file allows them.")
	lose(!s.Locks.Empty(), "VRPLIB has no locks: the file leaves them out.")
	lose(leavesAtOpening(s) && withFreeStart(s) == s, "VRPLIB counts a route's duration from a start of its choosing: the file lets vehicles leave later.")
	lose(renumbered, "The file numbers the nodes from 1, the depot first, in place of their ids.")
	lose(s.Uses(scenario.FieldName) || s.Uses(scenario.FieldAddress), "The file leaves out names and addresses.")
	return losses
}
