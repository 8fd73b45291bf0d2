package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"milkrun/app/internal/files"
	"milkrun/app/internal/files/handout"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/scene"
	"milkrun/app/internal/study"
	"milkrun/render"
	"milkrun/solver"
)

const formatHelp = `Formats, chosen by the extension:
  .png .svg .pdf     the map, with its legend and proof status
  .xlsx .csv .tsv    route sheets
  .geojson .gpx      stops and routes, for other maps
  .json .sol         the result; the plan in CVRPLIB's format
  .vroom.json        the plan as a solution of VROOM's
  .milkrun .vrp      the scenario with its result; the problem in VRPLIB's format
  .lp .mps           the model of --method, for other MIP solvers`

// outputFlags name the files to write about one scenario.
type outputFlags struct {
	paths                  []string
	plot, schedule, report string
	// stopsOnly makes a spreadsheet the table of stops instead of the route sheets.
	stopsOnly bool
	pictures  pictureFlags
}

func (f *outputFlags) add(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringArrayVarP(&f.paths, "output", "o", nil, "write `FILE`, in the format that its extension names; repeatable")
	flags.StringVar(&f.plot, "plot", "", "draw the best cost and the lower bound over time in a picture `FILE`")
	flags.StringVar(&f.schedule, "schedule", "", "draw each route's driving, waiting and service in a picture `FILE`")
	flags.StringVar(&f.report, "report", "", "write a report, with a page for each driver, to a PDF `FILE`")
	startGroup(cmd, "output", "Files to write")
	f.pictures.addPage(cmd)
	f.pictures.addMap(cmd)
}

// need is what a file shows, and so when it can be written.
type need int

const (
	needsProblem need = iota
	needsResult
	needsPlan
)

// output is a file that is yet to be written.
type output struct {
	path  string
	needs need
	write func(context.Context) error
}

// outputs refuses whatever could not be written about the scenario, so that no search is wasted. The inputs are the
// files that must not be overwritten.
func (f *outputFlags) outputs(s *scenario.Scenario, options solver.Options, inputs ...string) ([]output, error) {
	if err := f.pictures.check(s); err != nil {
		return nil, err
	}
	var all []output
	for _, path := range f.paths {
		o, err := f.byExtension(path, s, options)
		if err != nil {
			return nil, err
		}
		all = append(all, o)
	}
	for _, chart := range []struct {
		path  string
		kind  scene.Kind
		needs need
	}{{f.plot, scene.BoundsKind, needsResult}, {f.schedule, scene.ScheduleKind, needsPlan}} {
		if _, ok := scene.FormatOf(chart.path); ok {
			all = append(all, output{chart.path, chart.needs, f.pictures.drawer(chart.path, chart.kind, s)})
		} else if chart.path != "" {
			return nil, fmt.Errorf("cannot write %s: a picture's name must end in .png, .svg or .pdf", chart.path)
		}
	}
	if format, _ := scene.FormatOf(f.report); format == render.PDF {
		all = append(all, output{f.report, needsResult, func(ctx context.Context) error {
			return files.WriteFile(f.report, func(w io.Writer) error { return scene.WriteReport(ctx, w, s, f.pictures.tiles) })
		}})
	} else if f.report != "" {
		return nil, fmt.Errorf("cannot write %s: a report's name must end in .pdf", f.report)
	}
	var paths []string
	for _, o := range all {
		paths = append(paths, o.path)
	}
	return all, checkPaths(paths, inputs)
}

func (f *outputFlags) byExtension(path string, s *scenario.Scenario, options solver.Options) (output, error) {
	_, picture := scene.FormatOf(path)
	switch ext := extension(path); {
	case picture:
		return output{path, needsResult, f.pictures.drawer(path, scene.MapKind, s)}, nil
	case handout.Writes(path) && f.stopsOnly:
		return output{path, needsProblem, func(context.Context) error { return handout.SaveStops(path, s) }}, handout.CanWrite(path, s)
	case handout.Writes(path):
		return output{path, needsPlan, func(context.Context) error { return handout.SaveRoutes(path, s) }}, handout.CanWrite(path, s)
	case files.Saves(path):
		needs := map[string]need{".vrp": needsProblem, ".sol": needsPlan, ".json": needsResult, files.Extension: needsResult}[ext]
		if files.IsVROOMSolution(path) {
			needs = needsPlan
		}
		return output{path, needs, func(context.Context) error { return files.Save(path, s) }}, files.CanSave(path, s)
	case ext == ".lp" || ext == ".mps":
		return output{path, needsProblem, func(ctx context.Context) error { return study.SaveModel(ctx, path, s, options) }}, nil
	}
	return output{}, fmt.Errorf("cannot write %s: its extension names no format\n%s", path, formatHelp)
}

func extension(path string) string { return strings.ToLower(filepath.Ext(path)) }

// checkPaths refuses a file that is named twice, is an input other than a scenario, or cannot be written.
func checkPaths(paths, inputs []string) error {
	for i, path := range paths {
		old, err := os.Stat(path)
		switch {
		case slices.ContainsFunc(paths[:i], func(other string) bool { return filepath.Clean(other) == filepath.Clean(path) }):
			err = errors.New("it is named twice")
		case err != nil:
			err = probe(path)
		case old.IsDir():
			err = errors.New("it is a folder")
		case extension(path) != files.Extension && slices.ContainsFunc(inputs, func(input string) bool {
			info, err := os.Stat(input)
			return err == nil && os.SameFile(info, old)
		}):
			err = errors.New("it is being read, and would be lost; choose another name")
		case old.Mode().IsRegular():
			var file *os.File
			if file, err = os.OpenFile(path, os.O_WRONLY, 0); err == nil {
				err = cmp.Or(file.Close(), probe(path))
			}
		}
		if err != nil {
			return fmt.Errorf("cannot write %w", files.Named(path, err))
		}
	}
	return nil
}

// probe tries to make a file beside the path.
func probe(path string) error {
	file, err := os.CreateTemp(filepath.Dir(path), ".milkrun-")
	if errors.Is(err, os.ErrNotExist) {
		return fmt.Errorf("there is no folder %s", filepath.Dir(path))
	} else if err != nil {
		return err
	}
	return cmp.Or(file.Close(), os.Remove(file.Name()))
}

// write writes the outputs with one of the needs. One that fails does not keep the others from being written.
func (s *session) write(ctx context.Context, problem *scenario.Scenario, outputs []output, needs ...need) (err error) {
	for _, o := range outputs {
		if slices.Contains(needs, o.needs) {
			err = errors.Join(err, s.wrote(o.path, o.write(ctx)))
			for _, loss := range files.Losses(o.path, problem) {
				s.note("  " + loss)
			}
		}
	}
	return err
}

// wrote reports on the writing of a file. An error from the system, such as a full disk, is no fault of the input.
func (s *session) wrote(path string, err error) error {
	switch {
	case err == nil:
		s.note("Wrote " + path)
	case errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded):
		return fmt.Errorf("%s: %w", path, errStopped)
	case errors.As(err, new(syscall.Errno)):
		return failure{err}
	}
	return err
}
