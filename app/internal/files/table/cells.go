package table

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/shopspring/decimal"
	"golang.org/x/text/encoding/charmap"

	"milkrun/app/internal/files/heading"
	"milkrun/app/internal/files/literal"
	"milkrun/app/internal/files/sheet"
	"milkrun/app/internal/scenario"
)

var errSwapped = errors.New("is not between -90 and 90; latitude and longitude look swapped")

// settleMarks decides how each field reads 1,234: as the user says, or else as its own column shows, or else as the
// rest of the table does.
func (im *importer) settleMarks() {
	var numeric []Field
	for f := range fieldCount {
		if specs[f].Type.Numeric() && (im.has(f) || f == Demand) {
			numeric = append(numeric, f)
		}
	}
	var all literal.Marks
	var own [fieldCount]literal.Marks
	for _, f := range numeric {
		for _, e := range im.entries {
			own[f].See(e.row, im.column[f])
		}
		all.Point, all.Comma = all.Point || own[f].Point, all.Comma || own[f].Comma
	}
	usual := literal.AnyMark
	if im.Source.UsesPoint {
		usual = literal.Point
	}
	for _, f := range numeric {
		im.mark[f] = cmp.Or(im.options.Decimal, own[f].Or(all.Or(usual)))
	}
}

// number reads a cell as an exact number, and returns any unit written after it.
func (im *importer) number(r row, f Field, cell string) (scenario.Number, string, error) {
	if cell == "" {
		return scenario.Number{}, "", literal.ErrEmpty
	}
	n, ok := literal.ParseNumeral(cell)
	if !ok {
		return scenario.Number{}, "", literal.ErrNotANumber
	}
	mark := im.mark[f]
	if r.Is(im.column[f], sheet.Stored) {
		mark = literal.Point
	}
	text, err := n.Text(mark)
	if err != nil {
		return scenario.Number{}, "", err
	}
	v, err := decimal.NewFromString(text)
	if err != nil {
		return v, "", literal.ErrNotANumber
	}
	if v.Exponent() < -30 || int(v.Exponent())+v.NumDigits() > 12 {
		return v, "", errors.New("has too many digits")
	}
	_, twoWays := n.Mark()
	if obvious := mark == literal.Point && n.OwnMark() == literal.Point; twoWays && !obvious && im.options.Decimal == literal.AnyMark && im.first("mark "+f.String()) {
		im.warn(ChooseMark, "%s: %s is read as %s, and others like it likewise", im.at(r, f), sheet.Quote(cell), v)
	}
	return v, n.Unit, nil
}

// readCells reads everything that one row can say by itself.
func (im *importer) readCells() {
	im.settleLoads()
	for _, e := range im.entries {
		if e.bad {
			continue
		}
		e.stop.Address = im.ungarble(e.row, im.address(e.row))
		if im.readPlace(e); !e.depot {
			im.readLoads(e)
		} else if im.roughly(e.row, Demand) != 0 {
			im.note(NoRemedy, "%s: the depot's own demand, %s, is not delivered", im.at(e.row, Demand), im.cell(e.row, Demand))
		}
	}
	apart := []scenario.Type{scenario.Coordinate, scenario.Load, scenario.Moment, scenario.Windows, scenario.Names, scenario.StopID}
	for f := ID; f <= Field(scenario.FieldCount); f++ {
		if im.has(f) && f != ID && f != Address && !slices.Contains(apart, specs[f].Type) {
			im.readField(f)
		}
	}
	for _, e := range im.entriesWhere(func(e *entry) bool { return !e.depot }) {
		e.stop.Allowed, e.stop.Skip = allowed(im.cell(e.row, Vehicles)), skipReason(im.cell(e.row, LeftOut))
		if im.heading(Skills).Has("temperature") && isAmbient(im.cell(e.row, Skills)) {
			e.stop.Skills = nil
		}
		e.stop.Skills = withGear(e.stop.Skills, func(at int) string { return im.cell(e.row, needsGear+Field(at)) })
	}
}

// skipReason reads a cell that leaves a stop out for today, with a mark or with the reason.
func skipReason(cell string) string {
	switch key := heading.Key(cell); {
	case literal.IsNothing(cell) || literal.NoWords[key] || key == "0":
		return ""
	case literal.YesWords[key] || key == "1":
		return "Marked in the table"
	}
	return cell
}

// readField reads a declared field that depends on no other, by its type.
func (im *importer) readField(f Field) {
	read := func(r row) (string, error) {
		v, _, err := im.number(r, f, bareMoney(im.cell(r, f)))
		return v.String(), err
	}
	switch specs[f].Type {
	case scenario.Whole:
		read = im.priorityReader()
	case scenario.Text, scenario.Words:
		read = func(r row) (string, error) { return im.ungarble(r, im.cell(r, f)), nil }
	case scenario.Duration:
		unit := im.durationUnit(f)
		read = func(r row) (string, error) { return im.duration(r, f, unit) }
	}
	draft := scenario.Scenario{Globe: im.Scenario.Globe, Kinds: im.Scenario.Kinds, Stops: make([]scenario.Stop, 2)}
	for _, e := range im.entries {
		if e.bad || e.depot && specs[f].CustomersOnly || !e.depot && specs[f].DepotsOnly || specs[f].Type != scenario.Text && literal.IsNothing(im.cell(e.row, f)) {
			continue
		}
		text, err := read(e.row)
		at := map[bool]int{false: 1}[e.depot]
		if draft.Stops[at] = e.stop; err == nil {
			if err = draft.SetStop(at, scenario.Field(f-1), text); err != nil {
				err = fmt.Errorf("cannot be used: %w", err)
			}
		}
		if e.stop = draft.Stops[at]; err != nil {
			im.refuse(e, f, err)
		}
	}
}

func (im *importer) address(r row) string {
	street := strings.TrimSpace(im.cell(r, Address) + " " + im.cell(r, HouseNumber))
	town := strings.TrimSpace(im.cell(r, Postcode) + " " + im.cell(r, City))
	if street == "" && town == "" {
		return ""
	}
	return strings.Join(row{Cells: []string{street, town, im.cell(r, Country)}}.Filled(), ", ")
}

// ungarble mends accents that a spreadsheet once opened in the wrong code page, on Windows (CafÃ©) or a Mac (Caf√©).
func (im *importer) ungarble(r row, text string) string {
	for _, slip := range []struct {
		page          *charmap.Charmap
		letter, marks string
	}{{charmap.Windows1252, "Ã", "â€"}, {charmap.Macintosh, "√", "‚Ä"}} {
		if !strings.Contains(text, slip.letter) && !strings.Contains(text, slip.marks) {
			continue
		}
		if mended, err := slip.page.NewEncoder().String(text); err == nil && utf8.ValidString(mended) {
			if im.first("garbled") {
				im.note(NoRemedy, "%s: the garbled %s is read as %s, and others like it likewise", im.rowList([]row{r}), sheet.Quote(text), sheet.Quote(mended))
			}
			return sheet.Tidy(mended)
		}
	}
	return text
}

// allowed reads a list of vehicle types. Nothing, or "all", allows every type.
func allowed(cell string) []string {
	if strings.EqualFold(cell, "none") {
		return []string{}
	}
	if literal.IsNothing(cell) {
		return nil
	}
	return scenario.SplitList(cell)
}

func (im *importer) readPlace(e *entry) {
	across, up := Longitude, Latitude
	switch {
	case im.has(X):
		across, up = X, Y
	case im.has(Coordinates):
		across, up = Coordinates, Coordinates
	case !im.has(Latitude):
		if im.hasAddress() && e.stop.Address == "" {
			parts := []Field{Address, Postcode, City}
			im.refuse(e, parts[slices.IndexFunc(parts, im.has)], literal.ErrEmpty)
		}
		return
	}
	x, y := im.cell(e.row, across), im.cell(e.row, up)
	if literal.IsNothing(x) && literal.IsNothing(y) && e.stop.Address != "" {
		return // to be located later
	}
	if up == Coordinates && x != "" {
		var ok bool
		if y, x, ok = literal.SplitPair(x); !ok {
			im.refuse(e, up, errors.New("is not a latitude and a longitude"))
			return
		}
		if im.heading(up).Leads("lon", "lat") {
			x, y = y, x
		}
	}
	if im.options.Swap {
		x, y, across, up = y, x, up, across
	}
	east, errX := im.coordinate(e.row, across, x, "EW")
	north, errY := im.coordinate(e.row, up, y, "NS")
	switch globe := im.Scenario.Globe; {
	case errY != nil:
		im.refuse(e, up, errY)
	case errX != nil:
		im.refuse(e, across, errX)
	case globe && math.Abs(east) > 180:
		im.refuse(e, across, errors.New("is not between -180 and 180, so it is no longitude"))
	case globe && math.Abs(north) > 90 && math.Abs(north) <= 180 && math.Abs(east) <= 90:
		im.refuse(e, up, errSwapped)
	case globe && math.Abs(north) > 90:
		im.refuse(e, up, errors.New("is not between -90 and 90, so it is no latitude"))
	default:
		e.stop.Place = scenario.At(east, north)
	}
}

func (im *importer) coordinate(r row, f Field, cell, hemispheres string) (float64, error) {
	if im.Scenario.Globe && cell != "" {
		return literal.ParseDegrees(cell, hemispheres)
	}
	v, unit, err := im.number(r, f, cell)
	if err != nil {
		return 0, err
	}
	if unit != "" && (!slices.Contains([]string{"m", "km", "mi"}, unit) || unit != cmp.Or(im.Scenario.Travel.Unit, unit)) {
		return 0, literal.ErrNotANumber
	}
	im.Scenario.Travel.Unit = cmp.Or(im.Scenario.Travel.Unit, unit)
	at := v.InexactFloat64()
	if math.Abs(at) > 1e10 {
		return 0, errors.New("is too far out")
	}
	return at, nil
}
