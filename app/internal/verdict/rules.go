package verdict

import (
	"cmp"
	"slices"
	"strings"

	"milkrun/app/internal/scenario"
	"milkrun/app/internal/words"
)

// RulesOf words the rules for the whole plan that are in force, in a phrase each.
func RulesOf(s *scenario.Scenario) []string {
	r := s.Rules
	return filled(
		words.If(r.LeaveWhenBest && s.LeavingMatters(), "vehicles leave when it is best"),
		words.If(s.ServesMost(), "as many stops as possible"+words.If(s.Uses(scenario.FieldPriority), ", by priority")),
		words.If(r.FewestVehicles, "fewest vehicles first"),
		words.If(r.DeliveriesFirst, "deliveries before pickups"),
		words.If(r.NoPickupFirst, "no trip begins with a pickup"),
		words.If(r.MinStops > 0, "at least "+words.Plural(r.MinStops, "stop")+" a route"),
		words.If(r.MaxStops > 0, "at most "+words.Plural(r.MaxStops, "stop")+" a route"),
	)
}

// DayOf words what a vehicle type's day has beyond the classic limits, in a phrase each.
func DayOf(s *scenario.Scenario, k int) []string {
	v, u := &s.Vehicles[k], s.Units()
	said := func(f scenario.VehicleField, before, after string) string {
		return words.If(s.VehicleText(k, f) != "", before+s.VehicleText(k, f)+after)
	}
	hourly := func(rate scenario.Number, of string) string {
		return words.If(!rate.IsZero(), u.Cost(scenario.Float(rate))+" "+cmp.Or(words.If(u.Minutes, "an hour"), "a unit of time")+of)
	}
	shift := Window(scenario.Stop{Open: v.ShiftStart, Close: v.ShiftEnd}, u)
	var rest scenario.Number
	for _, b := range v.Breaks {
		rest = rest.Add(b.Length)
	}
	return filled(
		said(scenario.VehicleStart, "from ", ""), said(scenario.VehicleEnd, "ends "+words.If(v.End != scenario.Nowhere, "at "), ""),
		words.If(shift != "", "works "+strings.Replace(shift, "by", "until", 1)),
		words.If(v.Breaks != nil, u.Duration(scenario.Float(rest))+words.Pick(len(v.Breaks), " break", " of breaks")),
		hourly(v.CostPerHour, ""), hourly(v.CostPerDriving, " of driving"),
		words.If(v.MaxDriving.Valid, "drives up to "+u.Duration(scenario.Float(v.MaxDriving.Decimal))),
		said(scenario.VehicleMaxStops, "up to ", " stops"), words.If(v.Reloads != nil, "may reload"), said(scenario.VehicleSkills, "", ""),
	)
}

// Capacity words what a vehicle type carries, in every kind of load, or is empty.
func Capacity(s *scenario.Scenario, k int) string {
	var parts []string
	for kind := range s.KindCount() {
		if room := s.Vehicles[k].CapacityIn(kind); room.Valid {
			parts = append(parts, s.LoadUnits(kind).Load(scenario.Float(room.Decimal)))
		}
	}
	return words.List(parts, "and")
}

func filled(texts ...string) []string {
	return slices.DeleteFunc(texts, func(text string) bool { return text == "" })
}
