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
	return append(list, offRoad(s, onMap)...)
}

// offRoad names the stops that no vehicle gets near, and those that only some types do.
func offRoad(s *scenario.Scenario, onMap bool) []Warning {
	var texts []string
	stops, approach := map[string][]int{}, s.Approach()
	note := func(i int, text string) {
		if stops[text] == nil {
			texts = append(texts, text)
		}
		stops[text] = append(stops[text], i)
	}
	for i := range s.Stops {
		stop := &s.Stops[i]
		if stop.Skip != "" {
			continue
		}
		if metres := approach.Nearest(stop); metres > geo.MapReach && onMap {
			note(i, "outside the map")
		} else if metres > geo.FarSnap {
			note(i, fmt.Sprintf("more than %d m from the nearest road", geo.FarSnap))
		}
		for k := range s.Vehicles {
			if v := &s.Vehicles[k]; approach.StopsShort(k, stop) {
				note(i, fmt.Sprintf("too far from the roads that a %s may use%s", v.RoadProfile().Mode, words.If(!s.IsDepot(i), ", and left to other vehicles")))
			}
		}
	}
	list := make([]Warning, len(texts))
	for k, text := range texts {
		named := slices.Compact(stops[text])
		list[k] = Warning{WarnOffRoad, words.Sentence(s.MentionAll(named) + words.Pick(len(named), " is ", " are ") + text), named}
	}
	return list
}
