package table

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"milkrun/app/internal/files/heading"
	"milkrun/app/internal/files/literal"
	"milkrun/app/internal/files/sheet"
	"milkrun/app/internal/geo"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/words"
)

// findDepot returns the first depot's row, if it has one, and places a depot that is given apart. If one is chosen, the
// others are left out.
func (im *importer) findDepot(all bool) (*entry, error) {
	marked := im.markedDepots()
	if all {
		marked = slices.Clone(im.entries)
	}
	var depot *entry
	if choice := strings.TrimSpace(im.options.Depot); choice != "" {
		if depot = im.entryCalled(choice); depot == nil {
			place, err := parsePlace(choice, im.Scenario.Globe)
			if err != nil && im.options.Matrix {
				im.Scenario.Stops[0].Name, im.DepotLabel = choice, choice
			} else if err != nil {
				return nil, err
			}
			im.Scenario.Stops[0].Place, im.HasDepot = place, true
			if len(marked) == 1 && im.DepotLabel == "" {
				depot = marked[0]
				im.note(NoRemedy, "the depot of %s is moved to %s", im.rowList([]row{depot.row}), choice)
			}
		}
	} else if len(marked) > 1 && !all && len(marked) == len(im.entries) {
		return nil, fmt.Errorf("%s are all marked as depots, so there is no stop to serve; put them in the table of stops, or on a sheet called Depots beside it",
			im.rowList(rowsOf(marked)))
	} else if len(marked) > 0 {
		depot = marked[0]
	} else if first := im.entries[0]; len(im.entries) > 1 && im.idle(first) && (im.cell(first.row, ID) == "0" || len(im.entriesWhere(im.idle)) == 1) {
		depot = first
		im.note(ChooseDepot, "%s is taken for the depot, being the first and having no demand", im.rowList([]row{depot.row}))
	}
	im.HasDepot = im.HasDepot || im.options.Matrix && !im.has(Latitude) && !im.has(X) && !im.has(Coordinates)
	if depot != nil {
		depot.depot = true
	}
	im.markFurtherDepots(slices.DeleteFunc(marked, func(e *entry) bool { return e == depot || im.has(Demand) && !im.idle(e) }))
	return depot, nil
}

func (im *importer) markFurtherDepots(others []*entry) {
	chosen := strings.TrimSpace(im.options.Depot) != ""
	if len(others) > 0 && chosen {
		im.warn(NoRemedy, "left out as other depots: %s", im.rowList(rowsOf(others)))
	}
	for _, e := range others {
		e.bad, e.depot, e.stop.Depot = e.bad || chosen, true, true
	}
}

// takeDepots adds those of a workbook's sheet of depots, if the stops have none among them.
func (im *importer) takeDepots(b *Book) {
	at := slices.IndexFunc(b.Sheets(), func(name string) bool { return name != im.Sheet && heading.Parse(name).Has("depot") })
	if im.HasDepot || at < 0 {
		return
	}
	name, s := b.Sheets()[at], im.Scenario
	read := b.importRows(Options{Sheet: name, Decimal: im.options.Decimal, Swap: im.options.Swap}, true)
	if err := read.Err(); err != nil || read.Scenario.Globe != s.Globe {
		im.note(ChooseDepot, "sheet %s cannot be read as depots: %v", sheet.Quote(name), cmp.Or(err, errors.New("its places are of another kind")))
		return
	}
	for i, depot := range read.Scenario.Stops {
		for s.Index(depot.ID) > 0 {
			depot.ID = "depot " + depot.ID
		}
		if i == 0 {
			s.Stops[0] = depot
		} else {
			s.Stops, im.Rows = append(s.Stops, depot), append(im.Rows, 0)
		}
	}
	im.HasDepot, s.Clock = true, s.Clock || read.Scenario.Clock
	im.note(NoRemedy, "sheet %s gives %s", sheet.Quote(name), words.Plural(len(read.Scenario.Stops), "depot"))
	for _, remark := range read.Notes {
		if remark.Warns {
			im.warn(NoRemedy, "on sheet %s, %s", sheet.Quote(name), remark.Text)
		}
	}
}

func rowsOf(entries []*entry) []row {
	rows := make([]row, len(entries))
	for i, e := range entries {
		rows[i] = e.row
	}
	return rows
}

func (im *importer) entriesWhere(test func(*entry) bool) []*entry {
	return slices.DeleteFunc(slices.Clone(im.entries), func(e *entry) bool { return !test(e) })
}

// idle reports whether a row's demand is zero or left blank, and it collects nothing.
func (im *importer) idle(e *entry) bool {
	cell := im.cell(e.row, Demand)
	return im.has(Demand) && im.roughly(e.row, Pickup) == 0 && !e.collects && (literal.IsNothing(cell) || literal.IsNumber(cell) && im.roughly(e.row, Demand) == 0)
}

// markedDepots returns the rows that a column calls the depot, or else their name does. Home Depot, which has a
// demand, is a customer.
func (im *importer) markedDepots() []*entry {
	for _, test := range []func(*entry) bool{
		func(e *entry) bool { return im.has(Depot) && marksDepot(im.Profiles[im.column[Depot]], e.row) },
		func(e *entry) bool { return im.namedDepot(e) && im.idle(e) },
		func(e *entry) bool { return im.idle(e) && literal.HasWord(im.cell(e.row, Name), literal.MeansDepot) },
		func(e *entry) bool {
			return im.namedDepot(e) && (!im.has(Demand) || heading.Key(im.label(e)) == "depot")
		},
	} {
		if marked := im.entriesWhere(test); len(marked) > 0 {
			return marked
		}
	}
	return nil
}

func (im *importer) namedDepot(e *entry) bool {
	return literal.IsDepotWord(im.cell(e.row, ID)) || literal.IsDepotWord(im.cell(e.row, Name))
}

func (im *importer) label(e *entry) string {
	if name := im.cell(e.row, Name); name != "" {
		return name
	}
	return im.cell(e.row, ID)
}

func (im *importer) entryCalled(name string) *entry {
	for _, test := range []func(*entry) bool{
		func(e *entry) bool { return im.cell(e.row, ID) == name },
		func(e *entry) bool { return im.cell(e.row, Name) == name },
		func(e *entry) bool { return name == fmt.Sprint("row ", e.Number) },
		func(e *entry) bool {
			return slices.ContainsFunc([]Field{ID, Name, Address, City}, func(f Field) bool { return strings.EqualFold(im.cell(e.row, f), name) })
		},
	} {
		if at := slices.IndexFunc(im.entries, test); at >= 0 {
			return im.entries[at]
		}
	}
	if at := literal.Integer(name) - 1; !im.has(ID) && !im.has(Name) && at >= 0 && at < len(im.entries) {
		return im.entries[at] // nameStops numbers them so
	}
	return nil
}

// parsePlace reads latitude,longitude on the globe and x,y off it.
func parsePlace(text string, globe bool) (scenario.Place, error) {
	first, second, _ := literal.SplitPair(text)
	a, errFirst := literal.ParseDegrees(first, "NS")
	b, errSecond := literal.ParseDegrees(second, "EW")
	switch {
	case errors.Join(errFirst, errSecond) != nil:
		return scenario.Place{}, fmt.Errorf("the depot %s is neither a stop's id or name nor two coordinates", sheet.Quote(text))
	case !globe:
		return scenario.At(a, b), nil
	case !(geo.Point{Lat: a, Lon: b}).Valid():
		return scenario.Place{}, fmt.Errorf("the depot %s is not on the globe; give its latitude first, then its longitude", sheet.Quote(text))
	}
	return scenario.LatLon(a, b), nil
}
