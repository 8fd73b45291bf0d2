package cli

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"milkrun/app/internal/compile"
	"milkrun/app/internal/files"
	"milkrun/app/internal/files/matrix"
	"milkrun/app/internal/files/table"
	"milkrun/app/internal/maps/osm"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/verdict"
)

// errStopped is the error of a command that was stopped before it had anything to give.
var errStopped = errors.New("stopped before the problem was ready; reading it, preparing a map and asking servers count towards --time-limit")

// inputFlags are all the flags that turn a file into a scenario.
type inputFlags struct {
	problem problemFlags
	table   tableFlags
	servers serverFlags
	// warnLater leaves the warnings to the command, which puts them beside its verdict.
	warnLater bool
}

func (f *inputFlags) add(cmd *cobra.Command) {
	f.problem.add(cmd)
	f.table.add(cmd)
	f.servers.add(cmd)
}

// sources lists the files that the flags name.
func (f *inputFlags) sources() []string {
	return []string{f.table.fleet, f.table.matrix, f.table.timeMatrix, f.problem.baseline, f.servers.path}
}

// load reads a file and applies the flags. It gives up a moment after ctx ends, even in the middle of a large file.
func (s *session) load(ctx context.Context, path string, f *inputFlags) (*scenario.Scenario, error) {
	const grace = 100 * time.Millisecond
	type outcome struct {
		problem *scenario.Scenario
		err     error
	}
	loaded, late := make(chan outcome, 1), make(chan struct{})
	defer context.AfterFunc(ctx, func() { time.AfterFunc(grace, func() { close(late) }) })()
	go func() {
		var o outcome
		o.err = guarded(func() (err error) {
			o.problem, err = s.prepare(ctx, path, f)
			return err
		})
		loaded <- o
	}()
	select {
	case o := <-loaded:
		if ctx.Err() == nil || !errors.Is(o.err, ctx.Err()) {
			return o.problem, o.err
		}
	case <-late:
	}
	return nil, errStopped
}

func (s *session) prepare(ctx context.Context, path string, f *inputFlags) (*scenario.Scenario, error) {
	fleet, err := f.table.openFleet()
	if err != nil {
		return nil, err
	}
	problem, imported, err := s.open(path, f, fleet)
	if err != nil {
		return nil, err
	}
	if problem.Title == "" {
		problem.Title = strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
	}
	for _, step := range []func() error{
		func() error { return f.problem.measure(problem) },
		func() error { return s.applyMatrices(problem, imported, &f.table) },
		func() error { return s.applyFleet(problem, imported, fleet, f.table.fleet) },
		func() error { return f.problem.apply(problem) },
		func() error { return f.servers.drive(problem) },
		func() error { return s.openMap(ctx, problem, &f.servers.mapFlags) },
		func() error { return s.locate(ctx, problem, &f.servers, f.table.skipBadRows) },
		func() error { matrix.UseTimesAlone(problem); return nil },
		func() error { return s.fetchRoads(ctx, problem, &f.servers) },
	} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	if !f.warnLater {
		s.warn(problem, imported == nil) // an import has told its own
	}
	if imported != nil && problem.TotalDemand().IsPositive() && !problem.VehiclesUse(scenario.VehicleCapacity) {
		s.note("No --capacity is given, so a vehicle carries any load.")
	}
	return problem, nil
}

// warn prints what was assumed or left unread, with or without the scenario's own notes.
func (s *session) warn(problem *scenario.Scenario, notes bool) {
	for _, warning := range verdict.Warnings(problem) {
		if notes || warning.Kind != verdict.WarnFile {
			s.note("Warning: " + warning.Text + map[verdict.WarningKind]string{
				verdict.WarnRounding: " See --rounding and --lat-lon.", verdict.WarnSpeed: " Set another with --speed.",
				verdict.WarnStraight: " Allow for that with --detour, or use --map or --osrm.",
			}[warning.Kind])
		}
	}
}

// open reads a file of any kind. The import is nil unless it is a table.
func (s *session) open(path string, f *inputFlags, fleet *table.Fleet) (*scenario.Scenario, *table.Import, error) {
	if osm.IsExtract(path) {
		return nil, nil, fmt.Errorf("%s is a map; name a file of stops, and give the map with --map", path)
	}
	problem, err := files.Open(path)
	if errors.Is(err, files.ErrTable) {
		return s.importTable(path, f, fleet)
	}
	if err != nil {
		return nil, nil, err
	}
	if flag := f.table.anyGiven(); flag != "" {
		return nil, nil, fmt.Errorf("--%s is for tables of stops, and %s is not one", flag, path)
	}
	return problem, nil, moveDepot(problem, f.problem.depot)
}

// compileProblem names the flag that would mend a scenario which lacks places.
func compileProblem(problem *scenario.Scenario) (*compile.Compiled, error) {
	compiled, err := compile.New(problem)
	if flaw, ok := errors.AsType[*scenario.Flaw](err); ok && len(flaw.Stops) > 0 {
		switch stop := problem.Stops[flaw.Stops[0]]; {
		case !stop.Place.Known && stop.Address != "":
			err = fmt.Errorf("%w; find addresses with --map FILE or --address-server URL", err)
		case !stop.Place.Known && problem.Travel.Metric != scenario.Table:
			err = fmt.Errorf("%w; without coordinates, give the distances with --matrix FILE", err)
		case problem.Travel.Metric == scenario.Table && stop.Row == 0:
			err = fmt.Errorf("%w; give one that covers every stop with --matrix FILE", err)
		case problem.Travel.Metric == scenario.Road:
			err = fmt.Errorf("%w (--map FILE or --osrm URL)", err)
		}
	}
	return compiled, err
}
