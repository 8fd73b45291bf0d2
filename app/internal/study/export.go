package study

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"milkrun/app/internal/files"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/scene"
)

// Extensions lists the formats that Save writes.
func Extensions() []string { return []string{".png", ".svg", ".pdf", ".xlsx", ".csv", ".tsv", ".json"} }

// Save writes the figure or the table, as the file's extension says.
func Save(path string, s Study, page scene.Page) error {
	return files.WriteFile(path, func(w io.Writer) error {
		if format, ok := scene.FormatOf(path); ok {
			return page.Write(w, format, s.Figure())
		}
		switch strings.ToLower(filepath.Ext(path)) {
		case ".xlsx":
			return s.grid().writeWorkbook(w)
		case ".csv":
			return s.grid().writeDelimited(w, ',')
		case ".tsv":
			return s.grid().writeDelimited(w, '\t')
		case ".json":
			return WriteJSON(w, s)
		}
		return fmt.Errorf("the name must end in one of %s", strings.Join(Extensions(), " "))
	})
}

// headings returns the columns' titles for a spreadsheet, where a gap is a bare number.
func (g grid) headings() (titles []string) {
	for _, column := range g.columns {
		if column.Title == "Gap" {
			column.Title += " %"
		}
		titles = append(titles, column.Title)
	}
	return titles
}

func (g grid) writeDelimited(w io.Writer, separator rune) error {
	records := [][]string{g.headings()}
	for _, row := range g.rows {
		record := make([]string, len(row))
		for i, c := range row {
			if record[i] = c.text; c.value != nil {
				record[i] = strconv.FormatFloat(*c.value, 'f', -1, 64)
			}
		}
		records = append(records, record)
	}
	out := csv.NewWriter(w)
	out.Comma = separator
	return out.WriteAll(records)
}

func (g grid) writeWorkbook(w io.Writer) error {
	book := excelize.NewFile()
	defer book.Close()
	sheet := book.GetSheetName(0)
	err := errors.Join(book.SetSheetRow(sheet, "A1", new(g.headings())), book.SetColWidth(sheet, "A", "J", 16))
	for r, row := range g.rows {
		for i, c := range row {
			at := fmt.Sprintf("%c%d", 'A'+i, r+2)
			if c.value != nil {
				err = errors.Join(err, book.SetCellFloat(sheet, at, *c.value, -1, 64))
			} else {
				err = errors.Join(err, book.SetCellStr(sheet, at, c.text))
			}
		}
	}
	return errors.Join(err, book.Write(w))
}

// entry is one search in JSON: the result as solve prints it, with the figures that the study adds.
type entry struct {
	Attempt
	scenario *scenario.Scenario
	figures  map[string]*float64
}

// WriteJSON writes a list with an object for each search that has begun.
func WriteJSON(w io.Writer, s Study) error {
	list := []map[string]json.RawMessage{}
	for _, e := range s.entries() {
		if e.Result == nil {
			continue
		}
		object, err := e.object()
		if err != nil {
			return err
		}
		list = append(list, object)
	}
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(list)
}

func (e entry) object() (object map[string]json.RawMessage, err error) {
	solved := e.scenario.Clone()
	solved.Result = e.Result
	var result bytes.Buffer
	if err := files.WriteResult(&result, solved); err != nil {
		return nil, err
	}
	if err := json.Unmarshal(result.Bytes(), &object); err != nil {
		return nil, err
	}
	for name, value := range e.figures {
		if object[name], err = json.Marshal(value); err != nil {
			return nil, err
		}
	}
	if e.Err != nil {
		object["error"], err = json.Marshal(e.Err.Error())
	}
	return object, err
}
