package table

import (
	"fmt"
	"regexp"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"milkrun/app/internal/scenario"
)

const (
	// maxRows leaves room for titles and subtotals; the stops themselves are counted later.
	maxRows          = scenario.MaxStops + 1000
	maxCell          = 1 << 20
	maxColumns       = 1000
	maxMatrixColumns = scenario.MaxStops + 100
)

// pastLimit is an error that the start of a file is enough to show.
type pastLimit struct{ error }

var errTooManyRows = pastLimit{fmt.Errorf("it has too many rows: the limit is %s stops", scenario.Count(scenario.MaxStops))}

func errTooWide(row, limit int) error {
	return pastLimit{fmt.Errorf("row %d has more than %d columns", row, limit)}
}

// source is a sheet that has not been read yet. Matrices are too large to hold as text, so rows are streamed.
type source struct {
	name   string
	hidden bool
	// usesPoint says that 1.234 is a decimal unless other cells show otherwise.
	usesPoint bool
	// rows yields the rows that are not empty, until yield returns an error.
	rows func(yield func(row) error) error
}

// Sheet is a grid of text: one sheet of a workbook, or the whole of a simpler file.
type Sheet struct {
	// Name is empty outside a workbook.
	Name      string
	rows      []row
	err       error // why the rows could not be read
	hidden    bool
	usesPoint bool
	// A sheet of GeoJSON features counts the lines that were left out and the areas that became points.
	features     bool
	lines, areas int
}

func (s source) read() *Sheet {
	sheet := &Sheet{Name: s.name, hidden: s.hidden, usesPoint: s.usesPoint}
	sheet.err = s.rows(func(r row) error {
		switch {
		case len(sheet.rows) == maxRows:
			return errTooManyRows
		case len(r.cells) > maxColumns:
			return errTooWide(r.number, maxColumns)
		}
		sheet.rows = append(sheet.rows, r)
		return nil
	})
	return sheet
}

// rowWord is what the file's own users call a row.
func (s *Sheet) rowWord() string {
	if s.features {
		return "feature"
	}
	return "row"
}

type row struct {
	number int      // from 1, as a spreadsheet shows it
	cells  []string // without the empty ones at the end
	fields int      // with them
	hidden bool
}

func newRow(number int, cells []string) row {
	r := row{number: number, fields: len(cells)}
	for i := range cells {
		if cells[i] = tidy(cells[i]); cells[i] != "" {
			r.cells = cells[:i+1]
		}
	}
	return r
}

// cell returns the text in a column; a column that is absent, or negative, is empty.
func (r row) cell(column int) string {
	if column < 0 || column >= len(r.cells) {
		return ""
	}
	return r.cells[column]
}

// filled returns the cells that are not empty.
func (r row) filled() []string {
	var cells []string
	for _, cell := range r.cells {
		if cell != "" {
			cells = append(cells, cell)
		}
	}
	return cells
}

var colourCode = regexp.MustCompile("\x1b\\[[0-9;]*m")

// tidy makes a cell one trimmed line of composed characters, with nothing invisible in it.
func tidy(cell string) string {
	if !strings.ContainsFunc(cell, func(r rune) bool { return r < ' ' || r > '~' }) {
		return strings.TrimSpace(cell)
	}
	return norm.NFC.String(strings.TrimSpace(strings.Map(func(r rune) rune {
		switch {
		case unicode.IsSpace(r):
			return ' '
		case unicode.IsControl(r) || strings.ContainsRune("\ufeff\u200b\u200e\u200f", r):
			return -1
		}
		return r
	}, colourCode.ReplaceAllString(cell, ""))))
}

// columnName returns a column's letters: A, B, ... Z, AA.
func columnName(column int) string {
	if column < 26 {
		return string(rune('A' + column))
	}
	return columnName(column/26-1) + columnName(column%26)
}

// quote returns a cell as a message shows it.
func quote(cell string) string {
	if runes := []rune(cell); len(runes) > 40 {
		cell = string(runes[:39]) + "…"
	}
	return "“" + cell + "”"
}
