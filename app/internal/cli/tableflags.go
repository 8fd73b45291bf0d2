package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"milkrun/app/internal/files/literal"
	"milkrun/app/internal/files/matrix"
	"milkrun/app/internal/files/table"
	"milkrun/app/internal/scenario"
)

// tableFlags override the guesses made about a table of stops, and add matrices and a fleet.
type tableFlags struct {
	given                                     func(flag string) bool
	sheet, decimal, fleet                     string
	headerRow                                 uint16
	columns                                   []string
	swap, skipBadRows                         bool
	matrix, timeMatrix, matrixSheet, timeUnit string
}

func (f *tableFlags) add(cmd *cobra.Command) {
	flags := cmd.Flags()
	f.given = flags.Changed
	flags.StringArrayVar(&f.columns, "column", nil, "say what a column holds, as `FIELD=HEADING`, such as demand=Weight; repeatable")
	flags.StringVar(&f.sheet, "sheet", "", "read the stops from the sheet with this `NAME`")
	flags.Uint16Var(&f.headerRow, "header-row", 0, "the headings are in row `N`; 0 if there are none")
	flags.StringVar(&f.decimal, "decimal", "", "the decimal `MARK`: point or comma")
	flags.BoolVar(&f.swap, "swap", false, "exchange latitudes and longitudes")
	flags.BoolVar(&f.skipBadRows, "skip-bad-rows", false, "leave out the rows that cannot be read, and list them")
	flags.StringVar(&f.fleet, "fleet", "", "take the vehicle types from a spreadsheet `FILE`")
	flags.StringVar(&f.matrix, "matrix", "", "take distances from a spreadsheet `FILE`")
	flags.StringVar(&f.timeMatrix, "time-matrix", "", "take driving times from a spreadsheet `FILE`")
	flags.StringVar(&f.matrixSheet, "matrix-sheet", "", "read --matrix, or else --time-matrix, from the sheet with this `NAME`")
	flags.StringVar(&f.timeUnit, "time-unit", "", "the `UNIT` of --time-matrix: seconds, minutes or hours")
	startGroup(cmd, "column", "Tables and matrices")
	offer(cmd, "decimal", "point", "comma")
	offer(cmd, "time-unit", "seconds", "minutes", "hours")
}

// anyGiven returns a flag that was given and that only a table of stops can use, or "".
func (f *tableFlags) anyGiven() string {
	for _, flag := range []string{"column", "sheet", "header-row", "swap", "skip-bad-rows"} {
		if f.given(flag) {
			return flag
		}
	}
	return ""
}

func (f *tableFlags) mark() (literal.Mark, error) {
	mark, ok := map[string]literal.Mark{"": literal.AnyMark, "point": literal.Point, "comma": literal.Comma}[f.decimal]
	if !ok {
		return mark, fmt.Errorf("--decimal: choose point or comma, not %q", f.decimal)
	}
	return mark, nil
}

func (f *tableFlags) options(depot string) (options table.Options, err error) {
	options = table.Options{
		Sheet: f.sheet, HeaderRow: int(f.headerRow), Columns: map[table.Field]string{}, Depot: depot,
		Swap: f.swap, SkipBadRows: f.skipBadRows, Matrix: f.matrix != "" || f.timeMatrix != "",
	}
	if f.given("header-row") && f.headerRow == 0 {
		options.HeaderRow = table.NoHeader
	}
	for _, choice := range f.columns {
		name, heading, _ := strings.Cut(choice, "=")
		if heading == "" {
			return options, fmt.Errorf("--column: %q is not FIELD=HEADING, such as demand=Weight", choice)
		}
		field, err := table.ParseField(name)
		if err != nil {
			return options, fmt.Errorf("--column: %w", err)
		}
		options.Columns[field] = heading
	}
	options.Decimal, err = f.mark()
	return options, err
}

// importTable reads a table of stops, and prints what it guessed.
func (s *session) importTable(path string, flags *inputFlags, fleet *table.Fleet) (*scenario.Scenario, *table.Import, error) {
	f := &flags.table
	options, err := f.options(flags.problem.depot)
	if err != nil {
		return nil, nil, err
	}
	if options.Capacities = table.TypedCapacity(flags.problem.capacity); options.Capacities == nil && fleet != nil {
		options.Capacities = fleet.Capacities()
	}
	book, err := table.Open(path)
	if err != nil {
		return nil, nil, err
	}
	imported := book.Import(options)
	imported.Notes = slices.DeleteFunc(imported.Notes, func(note table.Remark) bool {
		return note.Remedy == table.ChooseStart && f.given("start") || note.Remedy == table.GiveFleet && fleet != nil
	})
	if beside := book.FleetBeside(imported.Sheet, options.Decimal); beside != nil && fleet == nil && !f.given("capacity") {
		imported.Warn(table.GiveFleet, fmt.Sprintf("sheet “%s” seems to hold the vehicles, but is not planned with", beside.Sheet))
	}
	s.noteAbout(path, imported.Report())
	if err := imported.Err(); err != nil {
		return nil, nil, fmt.Errorf("%s: %w", path, err)
	}
	return imported.Scenario, imported, nil
}

func (s *session) noteAbout(path string, lines []string) {
	if len(lines) > 0 {
		s.note(path + "\n  " + strings.Join(lines, "\n  "))
	}
}

func (s *session) applyMatrices(problem *scenario.Scenario, imported *table.Import, f *tableFlags) error {
	unit, ok := map[string]matrix.Quantity{"": matrix.Times, "seconds": matrix.Seconds, "minutes": matrix.Minutes, "hours": matrix.Hours}[f.timeUnit]
	if !ok {
		return fmt.Errorf("--time-unit: choose seconds, minutes or hours, not %q", f.timeUnit)
	}
	mark, err := f.mark()
	if err != nil {
		return err
	}
	sheet := f.matrixSheet
	for _, m := range []struct {
		path     string
		quantity matrix.Quantity
	}{{f.matrix, matrix.Distances}, {f.timeMatrix, unit}} {
		if m.path == "" {
			continue
		}
		read, err := matrix.Open(m.path, sheet, mark)
		if err != nil {
			return err
		}
		notes, err := read.Apply(problem, m.quantity, imported)
		if err != nil {
			return fmt.Errorf("%s: %w", m.path, err)
		}
		s.noteAbout(m.path, notes)
		sheet = ""
	}
	return nil
}

// openFleet returns nil if no table of vehicles is given.
func (f *tableFlags) openFleet() (*table.Fleet, error) {
	mark, err := f.mark()
	if err != nil || f.fleet == "" {
		return nil, err
	}
	book, err := table.Open(f.fleet)
	if err != nil {
		return nil, err
	}
	fleet, err := book.Fleet(mark, "")
	if err != nil {
		return nil, fmt.Errorf("%s: %w", f.fleet, err)
	}
	return fleet, nil
}

func (s *session) applyFleet(problem *scenario.Scenario, imported *table.Import, fleet *table.Fleet, path string) error {
	if fleet == nil {
		return nil
	}
	remarks, err := fleet.Apply(problem, imported)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	var lines []string
	for _, remark := range remarks {
		lines = append(lines, remark.String())
	}
	s.noteAbout(path, lines)
	return nil
}
