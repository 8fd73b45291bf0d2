package roads

import (
	"context"
	"slices"

	"milkrun/app/internal/geo"
	"milkrun/app/internal/maps"
	"milkrun/app/internal/maps/osm"
	"milkrun/app/internal/scenario"
)

// OnMap reports whether the scenario measures along the roads of an extract, rather than a server's or none.
func OnMap(s *scenario.Scenario) bool {
	return s.Travel.Metric == scenario.Road && s.Travel.Map != "" && (s.Travel.Roads == nil || s.Travel.Roads.Profiled())
}

// Covers reports whether a map is of use for a scenario: some stop lies on it, or none has a place yet.
func Covers(m *osm.Map, s *scenario.Scenario) bool {
	return s.Globe && (!slices.ContainsFunc(s.Stops, func(stop scenario.Stop) bool { return stop.Place.Known }) ||
		slices.ContainsFunc(s.Stops, func(stop scenario.Stop) bool { return stop.Place.Known && m.Covers(stop.Place.Point()) }))
}

// Due reports whether Update has anything to do.
func Due(s *scenario.Scenario) bool { return Lacking(s) != nil || LacksShapes(s) }

// Update returns the scenario's roads with whatever legs and shapes they lack.
func Update(ctx context.Context, source maps.Legs, s *scenario.Scenario, progress maps.Progress) (roads *geo.Roads, err error) {
	updated := *s
	if Lacking(s) != nil {
		updated.Travel.Roads, err = Complete(ctx, source, s, progress)
	}
	if err != nil || !LacksShapes(&updated) {
		return updated.Travel.Roads, err
	}
	return Trace(ctx, source, &updated, progress)
}
