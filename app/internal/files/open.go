package files

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"milkrun/app/internal/files/text"
	"milkrun/app/internal/files/vroom"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/verdict"
)

// Extension is that of Milkrun's own format.
const Extension = ".milkrun"

// ErrTable is Open's answer to any other file, which package table reads or names.
var ErrTable = errors.New("this is not a scenario, nor a problem in a format that Milkrun knows; it may be a table of stops")

var errPlan = errors.New("this is a plan, not a problem; open the problem first")

func extension(path string) string { return strings.ToLower(filepath.Ext(path)) }

// TableExtensions lists the endings that mark a file as a table. Those such as .txt and .json may be one.
func TableExtensions() []string {
	return []string{".csv", ".tsv", ".xlsx", ".xlsm", ".ods", ".geojson", ".kml", ".kmz", ".gpx"}
}

// Open reads a scenario, or a problem in the format of VRPLIB, TSPLIB, Solomon, Cordeau, Li and Lim or VROOM, going by its
// content. The scenario is valid. Errors name the file, and the line where there is one.
func Open(path string) (*scenario.Scenario, error) {
	if slices.Contains(TableExtensions(), extension(path)) {
		return nil, Named(path, ErrTable)
	}
	data, err := readFile(path, vetDimension)
	if err != nil {
		return nil, err
	}
	s, err := parse(data, extension(path))
	if err != nil {
		return nil, Named(path, err)
	}
	if s.Title == "" && extension(path) != Extension {
		s.Title = strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
	}
	return s, nil
}

func parse(data []byte, ext string) (*scenario.Scenario, error) {
	content, encoding, err := text.Decode(data)
	if own := slices.Contains([]string{Extension, ".vrp", ".tsp", ".atsp"}, ext); err != nil && !own {
		return nil, fmt.Errorf("%w; %w", err, ErrTable) // a workbook under another name, perhaps
	} else if err != nil {
		return nil, err
	}
	read, err := reader(content, ext)
	if err != nil {
		return nil, err
	}
	s, err := read(content)
	if err != nil {
		return nil, err
	}
	if text.Guessed(encoding) {
		s.Notes = append(s.Notes, fmt.Sprintf("The file does not state its encoding and was read as %s. If names look wrong, save it as UTF-8.", encoding))
	}
	return s, s.Validate()
}

var resultHeading = regexp.MustCompile(`^\{\s*"status":\s*"\w+",\s*"method"`)

func reader(content, ext string) (func(string) (*scenario.Scenario, error), error) {
	content = strings.TrimLeftFunc(content, unicode.IsSpace)
	head := content[:min(len(content), 1<<14)]
	switch {
	case content == "":
		return nil, errors.New("the file is empty")
	case content[0] == '{' && ext != Extension && isVROOM(content):
		return readVROOM, nil
	case content[0] == '{' && ext != Extension && !strings.Contains(content, `"milkrun"`) && !resultHeading.MatchString(head):
		return nil, ErrTable
	case content[0] == '{':
		return readMilkrun, nil
	case solomonHeading.MatchString(head):
		return readSolomon, nil
	case tourHeading.MatchString(head):
		return nil, errPlan
	case vrplibHeading.MatchString(head):
		return readVRPLIB, nil
	case cordeauHeading.MatchString(head):
		return readCordeau, nil
	case liLimHeading.MatchString(head):
		return readLiLim, nil
	case routeLine.MatchString(head):
		return nil, errPlan
	case ext == Extension:
		return nil, errNotScenario
	case slices.Contains([]string{".vrp", ".tsp", ".atsp"}, ext):
		return readVRPLIB, nil
	}
	return nil, ErrTable
}

func writer(path string) func(io.Writer, *scenario.Scenario) error {
	switch extension(path) {
	case Extension:
		return writeMilkrun
	case ".vrp":
		return writeVRPLIB
	case ".sol":
		return writeSol
	case ".json":
		if IsVROOMSolution(path) {
			return WriteVROOM
		}
		return WriteResult
	}
	return nil
}

// Saves reports whether Save knows the file's extension.
func Saves(path string) bool { return writer(path) != nil }

// Save writes the scenario (.milkrun, .vrp) or its current result (.sol, .json, .vroom.json), as the extension says.
// Tell the user of any Losses.
func Save(path string, s *scenario.Scenario) error {
	write := writer(path)
	if write == nil {
		return fmt.Errorf("cannot write %s: the name must end in .milkrun, .vrp, .sol or .json", path)
	}
	return WriteFile(path, func(w io.Writer) error { return write(w, s) })
}

// CanSave refuses a format that cannot hold one of the scenario's rules, before any search is spent on it.
func CanSave(path string, s *scenario.Scenario) (err error) {
	if IsVROOMSolution(path) {
		err = vroom.CanHold(s)
	}
	if err != nil {
		return fmt.Errorf("cannot write %w", Named(path, err))
	}
	return nil
}

// Losses lists what saving a scenario in the file's format leaves out.
func Losses(path string, s *scenario.Scenario) []string {
	var losses []string
	ext := extension(path)
	if out := verdict.LeftOut(s); out != "" && (ext == ".vrp" || ext == ".sol") {
		losses = append(losses, out+" The file numbers the stops without them.")
	}
	if ext == ".vrp" {
		losses = append(losses, vrplibLosses(scenario.Today(s))...)
	}
	return losses
}
