package table

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"milkrun/app/internal/files"
	"milkrun/app/internal/files/text"
)

// Book is a file of tables, read but not yet understood.
type Book struct {
	sheets []*Sheet
	title  string
	notes  []Remark
}

var errOtherWorkbook = errors.New("it is an older, protected or other kind of workbook; save it as XLSX or CSV, without a password")

// Open reads a CSV, TSV, XLSX or GeoJSON file. The content decides which, not the name.
func Open(path string) (*Book, error) {
	b, err := load(path, read)
	if err != nil {
		return nil, err
	}
	b.title = strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
	return b, nil
}

// Paste reads rows copied from a spreadsheet.
func Paste(rows string) (*Book, error) { return read([]byte(rows)) }

// Sheets returns the names of a workbook's sheets that are not empty, and nothing for other files.
func (b *Book) Sheets() []string {
	var names []string
	for _, sheet := range b.sheets {
		if sheet.Name != "" {
			names = append(names, sheet.Name)
		}
	}
	return names
}

// load reads a file and parses it. It tries the start of a large text first, so that one past the limits is never
// held whole.
func load[T any](path string, parse func([]byte) (*T, error)) (*T, error) {
	var err error
	if start := startOfLongText(path); start != nil {
		_, err = parse(start)
	}
	if _, past := errors.AsType[pastLimit](err); !past {
		var data []byte
		if data, err = files.ReadFile(path); err != nil {
			return nil, err
		}
		var parsed *T
		if parsed, err = parse(data); err == nil {
			return parsed, nil
		}
	}
	return nil, fmt.Errorf("%s: %w", filepath.Base(path), err)
}

func startOfLongText(path string) []byte {
	const enough = 4 << 20
	if info, err := os.Stat(path); err != nil || info.Size() < 4*enough || info.Size() > files.MaxSize {
		return nil
	}
	file, err := os.Open(path)
	if err != nil {
		return nil
	}
	defer file.Close()
	start := make([]byte, enough)
	if _, err := io.ReadFull(file, start); err != nil || isArchive(start) {
		return nil
	}
	return start
}

func isArchive(data []byte) bool { return bytes.HasPrefix(data, []byte("PK\x03\x04")) }

func read(data []byte) (*Book, error) {
	b := new(Book)
	add := func(sources []source) error {
		for _, s := range sources {
			if sheet := s.read(); len(sheet.rows) > 0 || sheet.err != nil {
				b.sheets = append(b.sheets, sheet)
			}
		}
		return nil
	}
	var err error
	if isArchive(data) {
		err = workbook(data, add)
	} else {
		err = b.readText(data, add)
	}
	switch {
	case err != nil:
		return nil, err
	case len(b.sheets) == 0:
		return nil, errEmptyFile
	case len(b.sheets) == 1 && b.sheets[0].err != nil:
		return nil, b.sheets[0].err
	}
	return b, nil
}

var errEmptyFile = errors.New("it is empty")

func (b *Book) readText(data []byte, add func([]source) error) error {
	content, encoding, err := decode(data)
	if err != nil {
		return err
	}
	if text.Guessed(encoding) {
		b.notes = append(b.notes, Remark{Text: fmt.Sprintf("the text is read as %s; if names look wrong, save the file as UTF-8", encoding)})
	}
	if !looksLikeJSON.MatchString(content[:min(len(content), 1000)]) {
		return add([]source{delimited(content)})
	}
	sheet, err := readFeatures(content)
	b.sheets = append(b.sheets, sheet)
	return err
}

func decode(data []byte) (content, encoding string, err error) {
	if bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")) {
		return "", "", errOtherWorkbook
	}
	return text.Decode(data)
}

// pick returns the sheet with a name, or else the first of those that look most like a table of stops, and any others
// that look like one too.
func (b *Book) pick(name string) (best *Sheet, others []string, err error) {
	if name != "" {
		at := slices.IndexFunc(b.sheets, func(s *Sheet) bool { return strings.EqualFold(s.Name, name) })
		if at < 0 {
			return nil, nil, errNoSheet(name, b.Sheets())
		}
		return b.sheets[at], nil, nil
	}
	if len(b.sheets) == 1 {
		return b.sheets[0], nil, nil
	}
	best = slices.MaxFunc(b.sheets, func(x, y *Sheet) int { return x.promise() - y.promise() })
	for _, sheet := range b.sheets {
		if sheet != best {
			others = append(others, quote(sheet.Name))
		}
	}
	return best, others, nil
}

func errNoSheet(name string, sheets []string) error {
	if len(sheets) == 0 {
		return fmt.Errorf("there is no sheet %s: only a workbook has sheets", quote(name))
	}
	return fmt.Errorf("there is no sheet %s; the sheets are %s", quote(name), list(sheets, 20))
}

// promise scores how much a sheet looks like a table of stops.
func (s *Sheet) promise() (score int) {
	l, _ := newLayout(s, 0) // only a chosen row of headings can be wrong
	for _, sign := range []struct {
		shown  bool
		points int
	}{
		{len(l.body) > 0 && (l.has(Latitude) || l.has(Coordinates) || l.has(X) || l.has(Address)) && len(l.byContent) == 0, 16},
		{len(l.body) > 0 && l.has(Demand) && len(l.byContent) == 0, 8},
		{!s.hidden, 4},
		{len(l.body) > 2, 2},
		{l.has(Latitude), 1},
	} {
		if sign.shown {
			score += sign.points
		}
	}
	return score
}
