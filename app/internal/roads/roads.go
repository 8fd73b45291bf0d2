// Package roads puts a scenario on real roads, for the window and the command line alike.
//
// Fetch and Trace only read the scenario, so they can run on another goroutine; Use then makes the edit.
package roads

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"milkrun/app/internal/compile"
	"milkrun/app/internal/geo"
	"milkrun/app/internal/maps"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/verdict"
)

// Fetch returns the road distances and times between all the stops, for each vehicle type's profile. It asks about every
// leg, since the server may have another map or profile than it had. Stops without a place are a *scenario.Flaw.
func Fetch(ctx context.Context, server maps.Legs, s *scenario.Scenario, progress maps.Progress) (*geo.Roads, error) {
	if err := Possible(s); err != nil {
		return nil, err
	}
	return fetch(ctx, server, s, nil, progress)
}

// Complete is Fetch for only the places that the scenario does not hold from the server already. It passes over
// stops without a place.
func Complete(ctx context.Context, server maps.Legs, s *scenario.Scenario, progress maps.Progress) (*geo.Roads, error) {
	return fetch(ctx, server, s, s.Travel.Roads, progress)
}

func fetch(ctx context.Context, server maps.Legs, s *scenario.Scenario, old *geo.Roads, progress maps.Progress) (*geo.Roads, error) {
	var places []geo.Point
	for _, stop := range s.Stops {
		if stop.Place.Known {
			places = append(places, stop.Place.Point())
		}
	}
	return byProfile(server, s, func(source maps.Legs, _ geo.Profile) (*geo.Roads, error) {
		return source.Table(ctx, old, places, progress)
	})
}

// byProfile joins the tables for each of the scenario's profiles, or makes just one if the source does not tell them apart.
func byProfile(source maps.Legs, s *scenario.Scenario, table func(maps.Legs, geo.Profile) (*geo.Roads, error)) (*geo.Roads, error) {
	profiled, ok := source.(maps.Profiled)
	if !ok {
		return table(source, geo.Profile{})
	}
	var tables []*geo.Roads
	for _, profile := range s.Profiles() {
		roads, err := table(profiled.For(profile), profile)
		if err != nil {
			return nil, err
		}
		tables = append(tables, roads)
	}
	return geo.JoinRoads(tables...), nil
}

// Possible says why a scenario cannot be put on roads yet, if it cannot.
func Possible(s *scenario.Scenario) error {
	if !s.Globe {
		return errors.New("road distances need latitudes and longitudes, and these stops lie on a plane")
	}
	var unplaced []int
	for i, stop := range s.Stops {
		if !stop.Place.Known && stop.Skip == "" {
			unplaced = append(unplaced, i)
		}
	}
	if unplaced != nil {
		return &scenario.Flaw{Text: "there is no place on the map yet for " + s.MentionAll(unplaced), Stops: unplaced}
	}
	return nil
}

// Use makes the scenario measure along the roads.
func Use(s *scenario.Scenario, roads *geo.Roads) {
	s.Travel.Roads, s.Travel.Metric, s.Travel.Rounding = roads, scenario.Road, scenario.RoundNone
}

// Lacking returns the placed stops whose roads have not been fetched, such as those added or moved since.
func Lacking(s *scenario.Scenario) []int {
	var stops []int
	profiles := s.Profiles()
	for i, stop := range s.Stops {
		if stop.Place.Known && slices.ContainsFunc(profiles, func(p geo.Profile) bool {
			_, ok := s.Travel.Roads.For(p).Index(stop.Place.Point())
			return !ok
		}) {
			stops = append(stops, i)
		}
	}
	return stops
}

// Unreachable returns a warning about the stops that no vehicle type can drive to from its start, and on from to its end.
// Its Text is empty if there are none. Stops far from a road are among verdict.Warnings.
func Unreachable(s *scenario.Scenario) verdict.Warning {
	warning := verdict.Warning{Kind: verdict.WarnOffRoad}
	if s.Travel.Metric != scenario.Road {
		return warning
	}
	reached, index := make([]bool, len(s.Stops)), s.Indices()
	for _, v := range s.Vehicles {
		roads := s.RoadsOf(v.Name)
		rows := s.RoadRows(roads)
		joined := func(from, to int) bool {
			if min(from, to) < 0 || min(rows[from], rows[to]) < 0 { // an open end, or not fetched yet
				return true
			}
			_, _, ok := roads.Leg(rows[from], rows[to])
			return ok
		}
		ends := s.Path(scenario.Route{Vehicle: v.Name}, index)
		for i := range reached {
			reached[i] = reached[i] || len(ends) < 2 || joined(ends[0], i) && joined(i, ends[1])
		}
	}
	for i, stop := range s.Stops {
		if !reached[i] && !s.IsDepot(i) && stop.Skip == "" {
			warning.Stops = append(warning.Stops, i)
		}
	}
	if warning.Stops != nil {
		warning.Text = fmt.Sprintf("No road leads from the depot to %s and back.", s.MentionAll(warning.Stops))
	}
	return warning
}

// LacksShapes reports whether Trace has anything to fetch.
func LacksShapes(s *scenario.Scenario) bool {
	all := paths(s)
	return slices.ContainsFunc(s.Profiles(), func(p geo.Profile) bool { return s.Travel.Roads.For(p).LacksShapes(all) })
}

// Trace returns the scenario's roads with the shapes of its plan and its baseline added, for Travel.Roads. Distances
// stay as they are, and so the result stays current. No stop may be Lacking.
func Trace(ctx context.Context, server maps.Legs, s *scenario.Scenario, progress maps.Progress) (*geo.Roads, error) {
	return byProfile(server, s, func(source maps.Legs, p geo.Profile) (*geo.Roads, error) {
		return source.Shapes(ctx, s.Travel.Roads.For(p), paths(s), progress)
	})
}

func paths(s *scenario.Scenario) [][]geo.Point {
	if s.Travel.Metric != scenario.Road {
		return nil
	}
	var routes []scenario.Route
	if s.Result != nil && s.Result.Plan != nil {
		routes = append(routes, s.Result.Plan.Routes...)
	}
	if s.Baseline != nil {
		routes = append(routes, s.Baseline.Routes...)
	}
	if len(s.Vehicles) > 1 && slices.ContainsFunc(routes, func(r scenario.Route) bool { return r.Vehicle == "" }) {
		if c, err := compile.New(s); err == nil { // a route's ends are those of the type that would drive it
			routes = c.WithVehicles(&scenario.Plan{Routes: routes}).Routes
		}
	}
	index := s.Indices()
	all := make([][]geo.Point, len(routes))
	for r, route := range routes {
		for _, i := range s.Path(route, index) {
			if i >= 0 {
				all[r] = append(all[r], s.Stops[i].Place.Point())
			}
		}
	}
	return all
}
