package cli

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"milkrun/app/internal/document"
	"milkrun/app/internal/geo"
	"milkrun/app/internal/maps/online"
	"milkrun/app/internal/maps/osm"
	"milkrun/app/internal/roads"
	"milkrun/app/internal/scenario"
)

// mapFlags take roads, addresses and the street map from an OpenStreetMap extract.
type mapFlags struct {
	given                  func(flag string) bool
	path, profile, traffic string
	// extract is set by openMap, if there is one to use.
	extract *osm.Map
}

func (f *mapFlags) add(cmd *cobra.Command) {
	flags := cmd.Flags()
	f.given = flags.Changed
	flags.StringVar(&f.path, "map", "", "take roads, addresses and the pictures' street map from an OpenStreetMap `FILE` (.osm.pbf), offline")
	flags.StringVar(&f.profile, "profile", "", "every vehicle drives as this `KIND`: car (default), van, bicycle, truck, or \"truck 18 t 3.8 m\"")
	flags.StringVar(&f.traffic, "traffic", "", "multiply the roads' driving times by `FACTOR`, such as 1.2")
	startGroup(cmd, "map", "Real roads")
	offer(cmd, "profile", "car", "van", "truck", "bicycle")
}

// wantsRoads reports whether the map is to give the distances, which it does not if other flags do.
func (f *mapFlags) wantsRoads(problem *scenario.Scenario) bool {
	return (f.path != "" || roads.OnMap(problem)) && !slices.ContainsFunc([]string{"osrm", "matrix", "time-matrix"}, f.given)
}

// drive applies the flags that say how vehicles drive on roads.
func (f *mapFlags) drive(problem *scenario.Scenario) error {
	if f.given("profile") {
		if !f.wantsRoads(problem) {
			return errors.New("--profile applies to the roads of a map file; give one with --map, and no other distances")
		}
		if err := problem.SetEveryVehicle(scenario.VehicleProfile, f.profile); err != nil {
			return fmt.Errorf("--profile: %w", err)
		}
	}
	if f.given("traffic") {
		if !f.wantsRoads(problem) && !f.given("osrm") && problem.Travel.Metric != scenario.Road {
			return errors.New("--traffic applies to roads, from --map or --osrm; for straight lines give a lower --speed")
		}
		if err := document.SetTraffic(problem, f.traffic); err != nil {
			return fmt.Errorf("--traffic: %w", err)
		}
	}
	return nil
}

// openMap opens the map that is named, or else the scenario's own if this user has opened that before.
func (s *session) openMap(ctx context.Context, problem *scenario.Scenario, f *mapFlags) (err error) {
	path := f.path
	switch {
	case path != "" && !problem.Globe:
		return errors.New("--map needs latitudes and longitudes, or addresses, and these stops lie on a plane")
	case path == "" && f.given("map"):
		return errors.New("--map: name an OpenStreetMap extract, such as region" + osm.Extension)
	case path == "" && (problem.Travel.Map == "" || !problem.Globe || !osm.Known(problem.Travel.Map, online.CacheDir())):
		return nil
	case path == "":
		path = problem.Travel.Map
	}
	var profiles []geo.Profile
	if f.wantsRoads(problem) {
		profiles = problem.Profiles()
	}
	progress := s.newTicker()
	f.extract, err = osm.Open(ctx, path, online.CacheDir(), profiles, func(done, _ int) {
		progress.show("map", func(float64) string {
			return fmt.Sprintf("Preparing %s, which is done once: %d%%", filepath.Base(path), done)
		})
	})
	progress.clear()
	switch {
	case err == nil:
		problem.Travel.Map = f.extract.Path()
	case f.path == "" && ctx.Err() == nil:
		s.note("Going on without the scenario's map: " + err.Error() + ".")
		return nil
	}
	return err
}
