package table

import (
	"errors"
	"fmt"
	"slices"

	"milkrun/app/internal/files/grid"
	"milkrun/app/internal/files/literal"
	"milkrun/app/internal/files/sheet"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/words"
)

// ErrVehicles is the Failure of a table that lists vehicles.
var ErrVehicles = errors.New("it lists capacities, so it looks like a table of vehicles and not of stops")

// importer is an import under way.
type importer struct {
	*Import
	*layout
	options Options
	entries []*entry
	// mark settles numerals such as 1,234 in each field.
	mark [fieldCount]literal.Mark
	// strangeUnit begins the unit written after the demands, where it is none that Milkrun knows.
	strangeUnit string
	// seen records remarks that are made once, however many rows they concern.
	seen map[string]bool
}

// entry is a row on its way to being a stop.
type entry struct {
	row
	stop scenario.Stop
	bad  bool
	// depot marks any depot's row, collects one whose demand is picked up, and tied an end of a shipment.
	depot, collects, tied bool
	// origin is the pickup of a row that holds both ends of a shipment.
	origin *entry
	// windows holds the opening and the closing of each window.
	windows []*[2]scenario.Optional
}

// Import reads the book's table of stops. It always returns an account, whose Err says whether it can be used.
func (b *Book) Import(options Options) *Import { return b.importRows(options, false) }

// importRows is Import, or with allDepots that of a sheet of depots.
func (b *Book) importRows(options Options, allDepots bool) *Import {
	im := importer{
		Import:  &Import{Scenario: scenario.New(), Rows: []int{0}, skipBad: options.SkipBadRows},
		options: options, seen: map[string]bool{},
	}
	for _, note := range b.stored.Notes {
		im.note(NoRemedy, "%s", note)
	}
	if im.Failure = im.arrange(b, allDepots); im.Failure != nil {
		return im.Import
	}
	im.Scenario.Title = b.title
	im.Scenario.Globe = !im.has(X) && (im.has(Latitude) || im.has(Coordinates) || im.hasAddress())
	im.Scenario.Clock = im.Scenario.Globe
	im.sift()
	if im.Failure = im.checkSize(); im.Failure != nil {
		return im.Import
	}
	im.settleMarks()
	im.markPickups()
	depot, err := im.findDepot(allDepots)
	im.Failure = err
	im.warnOfColumns()
	im.readCells()
	im.readOrigins()
	im.carryDetails()
	im.readWindows()
	im.nameStops()
	im.tieShipments()
	im.assemble(depot)
	if !allDepots {
		im.takeDepots(b)
		im.makeFleet()
	}
	im.checkPlaces()
	im.readBaseline()
	if im.skipBad && len(im.Problems) > 0 {
		var rows []row
		for _, p := range im.Problems {
			rows = append(rows, row{Number: p.row})
		}
		im.warn(NoRemedy, "left out for a problem, and so not served: %s", im.rowList(slices.CompactFunc(rows, func(a, b row) bool { return a.Number == b.Number })))
	}
	if im.Failure == nil {
		im.Failure = im.Scenario.Validate()
	}
	return im.Import
}

// arrange picks the sheet and its columns.
func (im *importer) arrange(b *Book, allDepots bool) (err error) {
	s, others, err := b.pick(im.options.Sheet)
	if err != nil {
		return err
	}
	if im.Sheet = s.Name; len(others) > 0 {
		im.note(ChooseSheet, "sheet %s is read, and not %s", sheet.Quote(s.Name), grid.List(others, 5))
	}
	if s.Err != nil {
		return s.Err
	}
	if im.layout, err = newLayout(s, im.options.HeaderRow, im.options.Capacities); err != nil {
		return err
	}
	if allDepots {
		im.guessDepots()
	}
	err = im.override(im.options.Columns)
	if im.HeaderRow = im.Header.Number; len(im.Header.Cells) == 0 {
		im.HeaderRow = NoHeader
	}
	for column, evidence := range im.Profiles {
		if heading := im.Header.Cell(column); heading != "" || len(evidence.Cells) > 0 {
			c := Column{Letter: sheet.ColumnName(column), Heading: heading, Field: im.fieldAt(column)}
			for _, r := range im.Body[:min(len(im.Body), 4)] {
				c.Sample = append(c.Sample, r.Cell(column))
			}
			im.Columns = append(im.Columns, c)
		}
	}
	if err != nil {
		return err
	}
	return im.checkColumns()
}

func (im *importer) checkColumns() error {
	if len(im.Body) == 0 {
		return errors.New("it has no rows of stops")
	}
	for _, pair := range [][2]Field{{Latitude, Longitude}, {Longitude, Latitude}, {X, Y}, {Y, X}, {PickupLatitude, PickupLongitude}, {PickupLongitude, PickupLatitude}} {
		if im.has(pair[0]) && !im.has(pair[1]) {
			return fmt.Errorf("column %s is the %s, but no column is the %s", im.title(pair[0]), pair[0].Title(), pair[1].Title())
		}
	}
	if im.holdsMatrix() {
		return errors.New("it is a square of numbers, so it looks like a distance matrix and not a table of stops")
	}
	if len(im.options.Columns) == 0 && im.holdsFleet() {
		return ErrVehicles
	}
	if !slices.ContainsFunc([]Field{Latitude, Coordinates, X, ID, Name, Demand}, im.has) && !im.hasAddress() {
		return fmt.Errorf("no column gives the stops' places; the columns are %s, and headings such as Latitude and Longitude, "+
			"X and Y, or Address are needed", im.Titles())
	}
	return nil
}

// holdsMatrix reports whether the table is a square of numbers, bare or with the same labels along the top and the side.
func (im *importer) holdsMatrix() bool {
	if len(im.Header.Cells) == 0 {
		width := len(im.Profiles)
		return width > 6 && len(im.Body) == width && !slices.ContainsFunc(im.Profiles[1:], func(c *grid.Profile) bool { return c.Mostly(literal.IsText) })
	}
	return len(im.Body) > 2 && slices.EqualFunc(im.Header.Cells[1:], im.Body, func(label string, r row) bool { return label == r.Cell(0) })
}

func (im *importer) checkSize() error {
	switch n := len(im.entries); {
	case n == 0:
		return errors.New("it has no rows of stops")
	case n > scenario.MaxStops+1:
		return scenario.TooManyStops(n)
	}
	return nil
}

func (im *importer) hasAddress() bool { return im.has(Address) || im.has(Postcode) || im.has(City) }

func (im *importer) note(remedy Remedy, format string, args ...any) {
	im.Notes = append(im.Notes, Remark{Text: fmt.Sprintf(format, args...), Remedy: remedy})
}

// warn is note for what bears on the proof.
func (im *importer) warn(remedy Remedy, format string, args ...any) {
	im.Warn(remedy, fmt.Sprintf(format, args...))
}

// Warning makes a remark that warns, and leaves it with the scenario.
func Warning(s *scenario.Scenario, remedy Remedy, text string) Remark {
	if note := words.Sentence(text); !slices.Contains(s.Notes, note) {
		s.Notes = append(slices.Clip(s.Notes), note)
	}
	return Remark{Text: text, Remedy: remedy, Warns: true}
}

// first reports whether a topic comes up for the first time.
func (im *importer) first(topic string) bool {
	defer func() { im.seen[topic] = true }()
	return !im.seen[topic]
}

// at names a cell: row 4, column “Demand”.
func (im *importer) at(r row, f Field) string {
	return fmt.Sprintf("%s %d, column %s", im.Source.RowWord(), r.Number, im.title(f))
}

// refuse records why a cell cannot be read; cause continues a sentence that begins with the cell.
func (im *importer) refuse(e *entry, f Field, cause error) {
	remedy := NoRemedy
	switch {
	case errors.Is(cause, literal.ErrTwoWays):
		remedy = ChooseMark
	case errors.Is(cause, errSwapped):
		remedy = SwapLatLon
	}
	e.bad = true
	im.Problems = append(im.Problems, Remark{Text: fmt.Sprintf("%s: %s %v", im.at(e.row, f), literal.Subject(im.cell(e.row, f)), cause), Remedy: remedy, row: e.Number})
}

// rowList names some rows: "row 4", "rows 4, 9".
func (im *importer) rowList(rows []row) string {
	numbers := make([]string, len(rows))
	for i, r := range rows {
		numbers[i] = fmt.Sprint(r.Number)
	}
	if len(rows) == 1 {
		return im.Source.RowWord() + " " + numbers[0]
	}
	return im.Source.RowWord() + "s " + grid.List(numbers, 8)
}
