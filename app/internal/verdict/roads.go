package verdict

import (
	"fmt"
	"slices"

	"milkrun/app/internal/geo"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/words"
)

// roadWarnings says which stops are not by a road, and what the driving on roads rests on.
func roadWarnings(s *scenario.Scenario) []Warning {
	var list []Warning
	add := func(kind WarningKind, holds bool, text string) {
		if holds {
			list = append(list, Warning{Kind: kind, Text: text})
		}
	}
	onRoads := s.Travel.Metric == scenario.Road
	onMap := onRoads && s.Travel.Roads.Profiled()
	add(WarnDriving, !onMap && s.Globe && s.VehiclesUse(scenario.VehicleProfile), "The vehicles' road profiles are not used, since the distances do not come from a map file.")
	if !onRoads {
		return list
	}
	add(WarnDriving, onMap && slices.ContainsFunc(s.Profiles(), func(p geo.Profile) bool { return p.Mode == geo.Truck }),
		"Many limits on weight and height are missing from maps, so a truck's route is no guarantee.")
	add(WarnDriving, s.Travel.Traffic.Valid, fmt.Sprintf("Driving times are those of free roads times %s, for traffic.", s.Travel.Traffic.Decimal))
	var far, outside []int
	for i, metres := range snaps(s) {
		if metres > geo.MapReach && onMap {
			outside = append(outside, i)
		} else if metres > geo.FarSnap {
			far = append(far, i)
		}
	}
	for _, c := range []struct {
		stops []int
		where string
	}{{outside, "outside the map"}, {far, fmt.Sprintf("more than %d m from the nearest road", geo.FarSnap)}} {
		if c.stops != nil {
			list = append(list, Warning{WarnOffRoad, words.Sentence(s.MentionAll(c.stops) + words.Pick(len(c.stops), " is ", " are ") + c.where), c.stops})
		}
	}
	return list
}

// snaps returns the metres from each stop that is to be served to its road, for the vehicle type that gets least near.
func snaps(s *scenario.Scenario) []float64 {
	metres := make([]float64, len(s.Stops))
	for _, profile := range s.Profiles() {
		roads := s.Travel.Roads.For(profile)
		for i, row := range s.RoadRows(roads) {
			if row >= 0 && s.Stops[i].Skip == "" {
				metres[i] = max(metres[i], roads.Snap(row))
			}
		}
	}
	return metres
}
