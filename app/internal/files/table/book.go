package table

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"milkrun/app/internal/files/grid"
	"milkrun/app/internal/files/heading"
	"milkrun/app/internal/files/sheet"
)

// Book is a file of tables, read but not yet understood.
type Book struct {
	stored *sheet.Book
	title  string
}

// Open reads a file of tables. The content decides its format, not the name.
func Open(path string) (*Book, error) {
	b, err := sheet.Load(path, read)
	if err != nil {
		return nil, err
	}
	b.title = strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
	return b, nil
}

// Paste reads rows copied from a spreadsheet.
func Paste(rows string) (*Book, error) { return read([]byte(rows)) }

func read(data []byte) (*Book, error) {
	stored, err := sheet.Read(data)
	if err != nil {
		return nil, err
	}
	return &Book{stored: stored}, nil
}

// Sheets returns the names of a workbook's sheets that are not empty, and nothing for other files.
func (b *Book) Sheets() []string {
	var names []string
	for _, s := range b.stored.Sheets {
		if s.Name != "" {
			names = append(names, s.Name)
		}
	}
	return names
}

// pick returns the sheet with a name, or else the first of those that look most like a table of stops, and any others
// that list neither vehicles nor depots.
func (b *Book) pick(name string) (best *sheet.Sheet, others []string, err error) {
	if name != "" {
		at := slices.IndexFunc(b.stored.Sheets, func(s *sheet.Sheet) bool { return strings.EqualFold(s.Name, name) })
		if at < 0 {
			return nil, nil, ErrNoSheet(name, b.Sheets())
		}
		return b.stored.Sheets[at], nil, nil
	}
	if len(b.stored.Sheets) == 1 {
		return b.stored.Sheets[0], nil, nil
	}
	best = slices.MaxFunc(b.stored.Sheets, func(x, y *sheet.Sheet) int { return promise(x) - promise(y) })
	for _, s := range b.stored.Sheets {
		if s != best && !listsVehicles(s) && !heading.Parse(s.Name).Has("depot") {
			others = append(others, sheet.Quote(s.Name))
		}
	}
	return best, others, nil
}

func ErrNoSheet(name string, sheets []string) error {
	if len(sheets) == 0 {
		return fmt.Errorf("there is no sheet %s: only a workbook has sheets", sheet.Quote(name))
	}
	return fmt.Errorf("there is no sheet %s; the sheets are %s", sheet.Quote(name), grid.List(sheets, 20))
}

func listsVehicles(s *sheet.Sheet) bool {
	l, _ := newLayout(s, 0, nil) // only a chosen row of headings can be wrong
	return l.holdsFleet() || fleetName.Score(heading.Parse(s.Name)) > 0 && newFleet(s).promise() > 0
}

// promise scores how much a sheet looks like a table of stops.
func promise(s *sheet.Sheet) (score int) {
	if len(s.Rows) == 0 {
		return 0
	}
	l, _ := newLayout(s, 0, nil) // only a chosen row of headings can be wrong
	for _, sign := range []struct {
		shown  bool
		points int
	}{
		{len(l.Body) > 0 && (l.has(Latitude) || l.has(Coordinates) || l.has(X) || l.has(Address)) && len(l.guessed) == 0, 16},
		{len(l.Body) > 0 && l.has(Demand) && len(l.guessed) == 0, 8},
		{!listsVehicles(s), 32},
		{!s.Hidden, 4},
		{!heading.Parse(s.Name).Has("depot"), 4},
		{len(l.Body) > 2, 2},
		{l.has(Latitude), 1},
	} {
		if sign.shown {
			score += sign.points
		}
	}
	return score
}
