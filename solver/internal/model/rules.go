package model

import (
	"slices"
	"strings"

	"milkrun/solver/vrp"
)

// Rules is a set of things that a problem may have and a method may lack.
type Rules uint

// The rules.
const (
	Asymmetry Rules = 1 << iota
	DistanceLimit
	DurationLimit
	Windows
	MixedFleet
	Together

	FreeStart
	Shifts
	TimeCosts
	DrivingLimit
	OwnEnds
	OwnRoads
	Loading
	PricedStops
	PreferredStops
	FewestRoutes
	SeveralLoads
	SeveralWindows
	Setups
	StopLimits
	ReadyTimes
	Pickups
	PickupOrder
	Breaks
	Shipments
	Reloads
	endOfRules

	RouteLimits = DistanceLimit | DurationLimit | Windows
	// Ranks has the rules that count before cost.
	Ranks = PreferredStops | FewestRoutes
	// Classic has the rules that an Instance may have.
	Classic  = Asymmetry | RouteLimits | MixedFleet | Together
	AllRules = endOfRules - 1
)

// rule says what a rule is called, and how to tell that a problem has it.
type rule struct {
	bit     Rules
	name    string
	present func(*vrp.Problem) bool
}

func anyType(has func(vrp.VehicleType) bool) func(*vrp.Problem) bool {
	return func(p *vrp.Problem) bool { return slices.ContainsFunc(p.Vehicles, has) }
}

func anyStop(has func(vrp.Stop) bool) func(*vrp.Problem) bool {
	return func(p *vrp.Problem) bool { return slices.ContainsFunc(p.Stops[1:], has) }
}

var ruleTable = []rule{
	{Asymmetry, "distances that differ by direction", func(*vrp.Problem) bool { return false }},
	{DistanceLimit, "a longest distance", anyType(func(v vrp.VehicleType) bool { return v.MaxDistance > 0 })},
	{DurationLimit, "a longest duration", anyType(func(v vrp.VehicleType) bool { return v.MaxDuration > 0 })},
	{Windows, "time windows", func(p *vrp.Problem) bool {
		w := p.Stops[vrp.Depot].Window
		return w != nil && w.Close < vrp.Never || anyStop(func(s vrp.Stop) bool { return s.Window != nil })(p)
	}},
	{MixedFleet, "several vehicle types", func(p *vrp.Problem) bool { return len(p.Vehicles) > 1 }},
	{Together, "stops locked together", func(p *vrp.Problem) bool { return len(p.Together) > 0 }},
	{FreeStart, "leaving when it is best", leavingLaterHelps},
	{Shifts, "shifts", anyType(func(v vrp.VehicleType) bool { return v.Shift != nil })},
	{TimeCosts, "costs by the hour", anyType(func(v vrp.VehicleType) bool { return v.CostPerDriving+v.CostPerDuration > 0 })},
	{DrivingLimit, "a longest driving time", anyType(func(v vrp.VehicleType) bool { return v.MaxDriving > 0 })},
	{OwnEnds, "routes that start or end away from the depot", func(p *vrp.Problem) bool {
		return len(p.Places) > 0 || anyType(func(v vrp.VehicleType) bool { return v.Start != vrp.Depot || v.End != vrp.Depot })(p)
	}},
	{OwnRoads, "vehicle types with roads of their own", anyType(func(v vrp.VehicleType) bool { return v.Distance != nil })},
	{Loading, "a loading time", func(p *vrp.Problem) bool { return p.Loading > 0 }},
	{PricedStops, "prices for leaving stops out", anyStop(func(s vrp.Stop) bool { return s.Presence == vrp.Priced })},
	{PreferredStops, "optional stops", anyStop(func(s vrp.Stop) bool { return s.Presence == vrp.Preferred })},
	{FewestRoutes, "the fewest vehicles first", func(p *vrp.Problem) bool { return p.FewestRoutes }},
	{SeveralLoads, "several kinds of load", func(p *vrp.Problem) bool { return p.Kinds() > 1 }},
	{SeveralWindows, "several windows at a stop", anyStop(func(s vrp.Stop) bool { return len(s.Later) > 0 })},
	{Setups, "set-up times", anyStop(func(s vrp.Stop) bool { return s.Setup > 0 })},
	{StopLimits, "limits on the number of stops", func(p *vrp.Problem) bool {
		return p.MinStops > 1 || p.MaxStops > 0 || anyType(func(v vrp.VehicleType) bool { return v.MaxStops > 0 })(p)
	}},
	{ReadyTimes, "times when goods are ready", anyStop(func(s vrp.Stop) bool { return s.Ready > 0 })},
	{Pickups, "pickups", anyStop(collects)},
	{PickupOrder, "deliveries before pickups", func(p *vrp.Problem) bool { return (p.DeliveriesFirst || p.NoPickupFirst) && anyStop(collects)(p) }},
	{Breaks, "breaks", anyType(func(v vrp.VehicleType) bool { return len(v.Provided().Breaks) > 0 })},
	{Shipments, "shipments", func(p *vrp.Problem) bool { return len(p.Shipments) > 0 }},
	{Reloads, "reloads", anyType(func(v vrp.VehicleType) bool { return len(v.Provided().Reloads) > 0 })},
}

func collects(s vrp.Stop) bool {
	return s.Pickup > 0 || slices.ContainsFunc(s.Further, func(a vrp.Amount) bool { return a.Pickup > 0 })
}

// leavingLaterHelps reports whether a route may leave late, could otherwise wait, and minds how long it lasts.
// Breaks can be gone without by leaving late, whatever the route minds.
func leavingLaterHelps(p *vrp.Problem) bool {
	waits := anyStop(func(s vrp.Stop) bool { return s.Window != nil && s.Window.Open > 0 || len(s.Later) > 0 || s.Ready > 0 })(p)
	return p.LeaveWhenBest && anyType(func(v vrp.VehicleType) bool {
		lists := v.Provided()
		return len(lists.Breaks) > 0 || (waits || len(lists.Reloads) > 0) && (v.MaxDuration > 0 || v.CostPerDuration > 0)
	})(p)
}

// RulesOf lists what a valid problem has, apart from Asymmetry, which takes the whole matrix to find.
func RulesOf(p *vrp.Problem) (has Rules) {
	for _, r := range ruleTable {
		if r.present(p) {
			has |= r.bit
		}
	}
	return has
}

// Has reports whether the sets share a rule.
func (r Rules) Has(others Rules) bool { return r&others != 0 }

func (r Rules) String() string {
	var names []string
	for _, known := range ruleTable {
		if r.Has(known.bit) {
			names = append(names, known.name)
		}
	}
	return strings.Join(names, " or ")
}
