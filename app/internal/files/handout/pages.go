package handout

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"milkrun/app/internal/scenario"
	"milkrun/app/internal/words"
)

// page is a sheet to be written.
type page struct {
	name     string
	headings []string
	rows     [][]value
	// starts lists the rows that begin a group, such as a route.
	starts []int
	// above holds lines for the top of a page that is meant to be printed by itself.
	above []string
}

// value is a cell to be written. Its kind tells a workbook how to store it.
type value struct {
	text string
	kind kind
}

type kind int

const (
	textual kind = iota
	numeric
	// measured is a number that a workbook shows with two decimals, whatever it stores.
	measured
	clock
	link
	kinds
)

func (k kind) number() bool { return k == numeric || k == measured }

func plain(text string) value { return value{text, textual} }

func formatFloat(v float64) string { return strconv.FormatFloat(v, 'f', -1, 64) }

func figure(v float64) value { return value{formatFloat(v), numeric} }

func rounded(v float64, decimals int) value {
	scale := math.Pow10(decimals)
	return figure(math.Round(v*scale) / scale)
}

// measure writes a distance or a cost.
func measure(v float64) value { return value{rounded(v, 3).text, measured} }

// timeOf writes a moment as a clock time to the second, or as a number.
func timeOf(minutes float64, onClock bool) value {
	if !onClock {
		return rounded(minutes, 6)
	}
	seconds := int(math.Round(minutes * 60))
	text := fmt.Sprintf("%02d:%02d", seconds/3600, seconds/60%60)
	if seconds%60 != 0 {
		text += fmt.Sprintf(":%02d", seconds%60)
	}
	return value{text, clock}
}

// column is a heading and a way to fill its cells. One without a heading is left out.
type column[T any] struct {
	heading string
	cell    func(T) value
}

func withUnit(heading, unit string) string { return heading + words.If(unit != "", " ("+unit+")") }

func newPage[T any](name string, columns []column[T], items []T) page {
	p := page{name: name, rows: make([][]value, len(items))}
	for _, c := range columns {
		if c.heading == "" {
			continue
		}
		p.headings = append(p.headings, c.heading)
		for i, item := range items {
			p.rows[i] = append(p.rows[i], c.cell(item))
		}
	}
	return p
}

// stopColumns returns the columns that describe a stop, given its index.
func stopColumns(s *scenario.Scenario) (identity, place, needs []column[int]) {
	for f := range scenario.FieldCount {
		switch c := fieldColumn(s, f); f.Spec().Type {
		case scenario.Text:
			identity = append(identity, c)
		case scenario.Coordinate:
			place = append(place, c)
		default:
			needs = append(needs, c)
		}
	}
	if s.Globe {
		slices.Reverse(place) // latitude is read first
	}
	return identity, place, needs
}

// fieldColumn returns a field's column, which has no heading unless the scenario has a use for it.
func fieldColumn(s *scenario.Scenario, f scenario.Field) column[int] {
	heading, k := s.FieldTitle(f), numeric
	switch f.Spec().Type {
	case scenario.Text, scenario.Words, scenario.StopID, scenario.Windows:
		k = textual
	case scenario.Load:
		if kind := f.Spec().Kind; kind < s.KindCount() {
			heading = withUnit(f.Spec().Title, s.LoadUnits(kind).Goods)
		}
	case scenario.Names:
		heading, k = heading+" allowed", textual
	case scenario.Duration:
		heading = withUnit(heading, "min")
	case scenario.Moment:
		heading = withUnit(heading, words.If(!s.Clock, "min")) // so that bare numbers are not taken for hours on the way back in
	}
	return column[int]{words.If(s.Uses(f) || f == scenario.FieldDemand, heading), func(i int) value {
		if t := s.Stops[i].Value(f); t.Valid && f.Spec().Type == scenario.Moment {
			return timeOf(t.Decimal.InexactFloat64(), s.Clock)
		}
		return value{s.StopText(i, f), k}
	}}
}

// carriedColumns returns a stop's details, and before them why it is left out, if any stop is.
func carriedColumns(s *scenario.Scenario) (leftOut, details []column[int]) {
	for _, heading := range s.DetailHeadings() {
		details = append(details, column[int]{heading, func(i int) value { return plain(s.Stops[i].Detail(heading)) }})
	}
	return []column[int]{{words.If(scenario.LeftOut(s) != nil, "Left out"), func(i int) value { return plain(s.Stops[i].Skip) }}}, details
}

// listedStops returns the stops' indices, without a depot that is still nowhere.
func listedStops(s *scenario.Scenario) []int {
	var stops []int
	for i, stop := range s.Stops {
		if i > 0 || stop.Place.Known || stop.Address != "" || !s.Globe && !s.Uses(scenario.FieldX) {
			stops = append(stops, i)
		}
	}
	return stops
}

func stopType(s *scenario.Scenario) column[int] {
	return column[int]{"Type", func(i int) value { return plain(cmp.Or(words.If(s.IsDepot(i), "depot"), "stop")) }}
}

// planColumns returns each stop's route and position in a plan, which may be nil.
func planColumns(s *scenario.Scenario, plan *scenario.Plan) []column[int] {
	if plan == nil {
		return nil
	}
	where, index := map[string][2]value{}, s.Indices()
	for r, route := range plan.Routes {
		for at, id := range slices.DeleteFunc(slices.Clone(route.Stops), func(id string) bool { i, ok := index[id]; return ok && s.IsDepot(i) }) {
			where[id] = [2]value{figure(float64(r + 1)), figure(float64(at + 1))}
		}
	}
	return []column[int]{
		{"Route", func(i int) value { return where[s.Stops[i].ID][0] }},
		{"Sequence", func(i int) value { return where[s.Stops[i].ID][1] }},
	}
}

func stopSheet(s *scenario.Scenario) page {
	identity, place, needs := stopColumns(s)
	leftOut, details := carriedColumns(s)
	return newPage("Stops", slices.Concat(identity, []column[int]{stopType(s)}, place, needs, planColumns(s, s.Baseline), leftOut, details),
		listedStops(s))
}
