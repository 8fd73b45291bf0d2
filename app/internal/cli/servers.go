package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"milkrun/app/internal/geo"
	"milkrun/app/internal/maps"
	"milkrun/app/internal/maps/online"
	"milkrun/app/internal/roads"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/words"
)

// serverFlags name the map file and the servers that may be asked about the stops. There are no defaults.
type serverFlags struct {
	mapFlags
	osrm, addresses string
	// legs is set by fetchRoads, if the roads have a source.
	legs maps.Legs
}

func (f *serverFlags) add(cmd *cobra.Command) {
	f.mapFlags.add(cmd)
	cmd.Flags().StringVar(&f.osrm, "osrm", "", "measure along roads, sending the stops' places to the OSRM server at `URL`")
	cmd.Flags().StringVar(&f.addresses, "address-server", "", "place stops that have only an address, sending it to the Nominatim server at `URL`")
	startGroup(cmd, "osrm", "Servers, none of which is used unless named")
	cmd.MarkFlagsMutuallyExclusive("osrm", "matrix")
	cmd.MarkFlagsMutuallyExclusive("osrm", "time-matrix")
}

// locate gives a place to each stop that has only an address, and lists the doubtful ones. One that is not found is an
// error, unless such stops may be left out.
func (s *session) locate(ctx context.Context, problem *scenario.Scenario, f *serverFlags, leaveOut bool) error {
	var server maps.Addresses
	var err error
	switch {
	case f.addresses != "":
		if server, err = online.NewGeocoder(f.addresses, online.CacheDir()); err != nil {
			return fmt.Errorf("--address-server: %w", err)
		}
	case f.extract != nil:
		server = f.extract.Addresses()
	default:
		return nil
	}
	if !problem.Globe {
		return errors.New("--address-server: these stops lie on a plane, not on the globe")
	}
	var sought, lost []int
	var addresses []string
	var near []geo.Point
	for i, stop := range problem.Stops {
		if stop.Place.Known {
			near = append(near, stop.Place.Point())
		} else if stop.Address != "" && stop.Skip == "" {
			sought, addresses = append(sought, i), append(addresses, stop.Address)
		}
	}
	if sought == nil {
		return nil
	}
	progress := s.newTicker()
	found, err := maps.Locate(ctx, server, addresses, near, progress.job("Addresses"))
	progress.clear()
	if err != nil {
		return fmt.Errorf("--address-server: %w", err)
	}
	for at, i := range sought {
		if len(found[at].Matches) == 0 {
			lost = append(lost, i)
			continue
		}
		match := found[at].Matches[0]
		problem.Stops[i].Place = scenario.LatLon(match.Lat, match.Lon)
		problem.Stops[i].Doubt = match.Doubted(found[at].Doubt)
	}
	return s.giveUp(problem, lost, leaveOut)
}

// giveUp leaves out the stops whose addresses were not found, or names them in an error.
func (s *session) giveUp(problem *scenario.Scenario, lost []int, leaveOut bool) error {
	if lost == nil {
		return nil
	}
	spared := !slices.ContainsFunc(lost, problem.IsDepot)
	if leaveOut && spared {
		s.note("No address was found for " + problem.MentionAll(lost) + ".")
		scenario.Skip(problem, "address not found", lost...)
		return nil
	}
	return fmt.Errorf("no address was found for %s (%s%q); correct it, or give coordinates%s", problem.MentionAll(lost),
		words.If(len(lost) > 1, "the first is "), problem.Stops[lost[0]].Address, words.If(spared, ". From a table, --skip-bad-rows leaves such stops out"))
}

func (s *session) fetchRoads(ctx context.Context, problem *scenario.Scenario, f *serverFlags) error {
	var err error
	flag, fetch := "--map", roads.Fetch
	switch {
	case f.osrm != "":
		flag = "--osrm"
		f.legs, err = online.NewOSRM(f.osrm)
	case f.extract == nil || !f.wantsRoads(problem):
		return nil
	case !roads.Covers(f.extract, problem):
		err = fmt.Errorf("none of the stops lies on %s; is it the right region, and are latitude and longitude the right way round?", f.extract.Path())
	case f.path == "": // the scenario's own map only fills in
		if f.legs, fetch = f.extract.Legs(), roads.Complete; roads.Lacking(problem) == nil {
			return nil
		}
	default:
		f.legs = f.extract.Legs()
	}
	if err != nil {
		return fmt.Errorf("%s: %w", flag, err)
	}
	progress := s.newTicker()
	fetched, err := fetch(ctx, f.legs, problem, progress.job("Road distances"))
	progress.clear()
	if err != nil {
		return fmt.Errorf("%s: %w", flag, err)
	}
	roads.Use(problem, fetched)
	if warning := roads.Unreachable(problem); warning.Text != "" {
		s.note(warning.Text)
	}
	return nil
}

// traceRoads fetches the course of the plan along the streets. Without it the legs are drawn straight.
func (s *session) traceRoads(ctx context.Context, problem *scenario.Scenario, f *serverFlags) {
	if f.legs == nil || !roads.LacksShapes(problem) {
		return
	}
	progress := s.newTicker()
	traced, err := roads.Trace(ctx, f.legs, problem, progress.job("Road shapes"))
	progress.clear()
	if err != nil {
		s.note("The legs are drawn straight, for their shapes could not be fetched: " + err.Error())
		return
	}
	problem.Travel.Roads = traced
}
