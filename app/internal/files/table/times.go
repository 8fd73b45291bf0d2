package table

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/shopspring/decimal"

	"milkrun/app/internal/files/literal"
	"milkrun/app/internal/files/sheet"
	"milkrun/app/internal/scenario"
)

// durationUnit returns the seconds that a bare length of time counts in.
func (im *importer) durationUnit(f Field) int {
	if unit := im.heading(f).Seconds(); unit > 0 {
		return unit
	}
	longest, fine := 0.0, false
	for _, e := range im.entries {
		if cell := im.cell(e.row, f); literal.IsNumber(cell) {
			longest, fine = max(longest, literal.Roughly(cell)), fine || len(cell) > 6
		}
	}
	switch {
	case longest > 0 && longest < 0.25 && fine:
		im.warn(NoRemedy, "column %s is read as fractions of a day, which is how spreadsheets store times", im.title(f))
		return literal.SecondsADay
	case longest >= 180 && im.Scenario.Globe:
		im.warn(NoRemedy, "column %s is read as minutes, up to %v; if it holds seconds, end its heading with (s)", im.title(f), longest)
	case longest > 0 && longest < 1 && im.Scenario.Globe:
		im.warn(NoRemedy, "column %s is read as minutes, up to %v; if it holds hours, end its heading with (h)", im.title(f), longest)
	}
	return 60
}

// duration returns a cell in minutes.
func (im *importer) duration(r row, f Field, unit int) (string, error) {
	cell := im.cell(r, f)
	v, written, err := im.number(r, f, cell)
	if errors.Is(err, literal.ErrNotANumber) || written != "" && literal.SecondsIn(written) == 0 {
		var seconds int
		seconds, err = literal.ParseSpan(cell)
		v, written = scenario.Int(seconds), "s"
	}
	if err == nil && v.IsNegative() {
		return "", literal.ErrNegative
	}
	return inMinutes(v, cmp.Or(literal.SecondsIn(written), unit)).String(), err
}

// inMinutes converts a count of units of so many seconds. Fractions of a day are only meant to the second.
func inMinutes(v scenario.Number, unit int) scenario.Number {
	if unit == 60 {
		return v
	}
	seconds := v.Mul(scenario.Int(unit))
	if unit == literal.SecondsADay {
		seconds = seconds.Round(0)
	}
	return decimal.RequireFromString(scenario.Minutes(seconds).String()) // without trailing zeros
}

// bound is one end of a stop's window.
type bound struct {
	*entry
	field  Field
	closes bool
	text   string
	into   *scenario.Optional
	// It is either a bare number or a moment.
	bare   scenario.Optional
	moment literal.Moment
}

// readWindows reads the opening and closing times together, since what a bare number or a date means depends on the
// other rows.
func (im *importer) readWindows() {
	bounds := im.readBounds()
	closings := slices.DeleteFunc(slices.Clone(bounds), func(b *bound) bool { return !b.closes })
	im.readBare(bounds)
	im.readMoments(slices.DeleteFunc(bounds, func(b *bound) bool { return b.bare.Valid }))
	for _, b := range closings {
		im.settleClosing(b)
	}
	for _, e := range im.entries {
		e.setWindows()
		if e.origin != nil {
			e.origin.setWindows()
			e.bad = e.bad || e.origin.bad
		}
	}
}

// settleClosing lets a window that closes before it opens run past noon, as "9-5" does, or past midnight; or refuses it.
func (im *importer) settleClosing(b *bound) {
	at := slices.IndexFunc(b.windows, func(w *[2]scenario.Optional) bool { return &w[1] == b.into })
	opens, closes := b.windows[at][0].Decimal, b.into.Decimal
	if b.bad || !closes.LessThan(opens) {
		return
	}
	if noon := scenario.Int(12 * 60); im.Scenario.Clock && len(b.text) == 1 && closes.IntPart() >= 60 && opens.LessThanOrEqual(noon) {
		if b.set(closes.Add(noon)); im.first("afternoon") {
			im.warn(NoRemedy, "%s: the window is taken to close in the afternoon, and others like it likewise", im.at(b.row, b.field))
		}
		return
	}
	evening := opens.IntPart() >= 18*60 && closes.IntPart() <= 10*60
	if !im.Scenario.Clock || opens.IntPart() >= 24*60 || !evening && !closes.IsZero() {
		im.refuse(b.entry, b.field, fmt.Errorf("closes the window before it opens, at %s", im.Scenario.Units().Time(opens.InexactFloat64())))
		return
	}
	if b.set(closes.Add(scenario.Int(24 * 60))); im.first("overnight") {
		im.warn(NoRemedy, "%s: the window is taken to run past midnight, and others like it likewise", im.at(b.row, b.field))
	}
}

// setWindows hands the windows to the stop. A depot is open from its first opening to its last closing.
func (e *entry) setWindows() {
	var windows []scenario.Window
	for _, w := range e.windows {
		if w[0].Valid || w[1].Valid {
			windows = append(windows, scenario.Window{Open: w[0].Decimal, Close: w[1]})
			e.stop.Open, e.stop.Close = w[0], w[1]
		}
	}
	if len(windows) > 1 {
		e.stop.SetWindows(windows)
	}
	if n := len(e.stop.Later); e.depot && n > 0 {
		e.stop.Close, e.stop.Later = e.stop.Later[n-1].Close, nil
	}
}

func (im *importer) readBounds() []*bound {
	var bounds []*bound
	add := func(e *entry, f Field, closes bool, text string, into *scenario.Optional) {
		if literal.IsOpen(text) || e.bad {
			return
		}
		b := &bound{entry: e, field: f, closes: closes, text: text, into: into}
		var isMoment bool
		if b.moment, isMoment = literal.ParseMoment(text); !isMoment {
			v, unit, err := im.number(e.row, f, text)
			if errors.Is(err, literal.ErrNotANumber) || v.IsNegative() || unit != "" && literal.SecondsIn(unit) != im.heading(f).Seconds() {
				err = literal.ErrNotATime
			}
			if err != nil {
				im.refuse(e, f, err)
				return
			}
			b.bare = scenario.Some(v)
		}
		bounds = append(bounds, b)
	}
	window := func(e *entry, opens, closes Field, texts [2]string) {
		w := new([2]scenario.Optional)
		e.windows = append(e.windows, w)
		add(e, opens, false, texts[0], &w[0])
		add(e, closes, true, texts[1], &w[1])
	}
	windows := func(e *entry, opens, closes, whole Field) {
		window(e, opens, closes, [2]string{im.cell(e.row, opens), im.cell(e.row, closes)})
		if cell := im.cell(e.row, whole); !literal.IsOpen(cell) && !e.bad {
			all := literal.SplitWindows(cell)
			if all == nil {
				im.refuse(e, whole, errors.New("is not a time window; write it like 08:00-12:00"))
			}
			if literal.IsHalfDay(cell) && im.first("half day") {
				im.warn(NoRemedy, "in column %s a morning is taken to end, and an afternoon to begin, at 12:00", im.title(whole))
			}
			for _, texts := range all {
				window(e, whole, whole, texts)
			}
		}
	}
	for _, e := range im.entries {
		windows(e, Opens, Closes, Window)
		windows(e, OpensAgain, ClosesAgain, Later)
		if !e.depot {
			add(e, Ready, false, im.cell(e.row, Ready), &e.stop.Ready)
		}
		if e.origin != nil {
			windows(e.origin, PickupOpens, PickupCloses, PickupWindow)
		}
	}
	return bounds
}

func (b *bound) set(minutes scenario.Number) { *b.into = scenario.Some(minutes) }

// readBare reads the times that are bare numbers, or turns them into moments.
func (im *importer) readBare(bounds []*bound) {
	bare := slices.DeleteFunc(slices.Clone(bounds), func(b *bound) bool { return !b.bare.Valid })
	if len(bare) == 0 {
		return
	}
	form := bareForm{unit: im.heading(bare[0].field).Seconds()}
	if form.unit == 3600 && slices.ContainsFunc(bare, func(b *bound) bool { return b.bare.Decimal.IntPart() >= 100 }) {
		form.unit = 0 // 0830 under "Opening hour"
	}
	if form.unit == 0 {
		form = guessForm(bare, im.Scenario.Globe || len(bare) < len(bounds))
	}
	if form.name != "" {
		im.warn(NoRemedy, "%s: %s and the other bare times are read as %s", im.at(bare[0].row, bare[0].field), sheet.Quote(bare[0].text), form.name)
	}
	im.Scenario.Clock = im.Scenario.Clock || form.unit != 60 || form.name != ""
	for _, b := range bare {
		switch v := b.bare.Decimal.InexactFloat64(); {
		case form.moment != nil:
			b.moment, b.bare = form.moment(v), scenario.Optional{}
		case form.unit == 3600 && form.name != "" && looksLikeMinutes(b.text):
			im.refuse(b.entry, b.field, errors.New("could be a clock time or decimal hours; write it like 08:30"))
		default:
			b.set(inMinutes(b.bare.Decimal, form.unit))
		}
	}
}

// bareForm is a way to read bare numbers: as a count of units of so many seconds, or by a conversion.
type bareForm struct {
	name   string
	unit   int
	moment func(float64) literal.Moment
}

// guessForm tells the forms apart by their ranges. Off the clock, as in research files, numbers stay as they are.
func guessForm(bare []*bound, clock bool) bareForm {
	low, high := math.Inf(1), 0.0
	whole, military, pointed := true, true, true
	for _, b := range bare {
		v := b.bare.Decimal.InexactFloat64()
		low, high, whole = min(low, v), max(high, v), whole && v == math.Trunc(v)
		military = military && v <= 2400 && looksMilitary(int(v), b.text)
		pointed = pointed && (v == math.Trunc(v) || looksLikeMinutes(b.text) && int(math.Round(v*100))%100%15 == 0)
	}
	switch {
	case high <= 1.5 && !whole:
		return bareForm{name: "fractions of a day", unit: literal.SecondsADay}
	case low > 30_000 && high < 80_000 && high-low < 40 && !whole:
		return bareForm{name: "a spreadsheet's dates and times", moment: func(v float64) literal.Moment { return literal.MomentAt(sheet.SerialTime(v)) }}
	case low > 1e9:
		return bareForm{name: "seconds since 1970, in UTC", moment: func(v float64) literal.Moment { return literal.MomentAt(time.Unix(int64(v), 0)) }}
	case !clock:
		return bareForm{unit: 60}
	case high <= 24 && pointed && !whole:
		return bareForm{name: "hours and minutes", moment: func(v float64) literal.Moment { return militaryTime(int(math.Round(v * 100))) }}
	case high <= 24:
		return bareForm{name: "hours", unit: 3600}
	case whole && military:
		return bareForm{name: "hours and minutes, 0830 being 08:30", moment: func(v float64) literal.Moment { return militaryTime(int(v)) }}
	case high <= 2*24*60:
		return bareForm{name: "minutes after midnight", unit: 60}
	}
	return bareForm{name: "seconds after midnight", unit: 1}
}

// looksMilitary reports whether a number is likelier to be hours and minutes, like 1415, than a count of minutes.
func looksMilitary(v int, text string) bool {
	minutes := v % 100
	return (v == 0 || v >= 100) && minutes < 60 && (minutes%15 == 0 || minutes == 59 || text[0] == '0')
}

func militaryTime(hhmm int) literal.Moment {
	return literal.Moment{Seconds: hhmm/100*3600 + hhmm%100*60}
}

// looksLikeMinutes reports whether a number ends in two decimals that could be minutes, and are no plain share of an hour.
func looksLikeMinutes(text string) bool {
	_, fraction, _ := strings.Cut(strings.Replace(text, ",", ".", 1), ".")
	return len(fraction) == 2 && fraction < "60" && fraction != "00" && fraction != "25" && fraction != "50" || fraction == "3"
}

// readMoments counts minutes from midnight on the earliest date, on the clock of the first time that names its zone.
func (im *importer) readMoments(bounds []*bound) {
	im.Scenario.Clock = im.Scenario.Clock || len(bounds) > 0
	dated := slices.DeleteFunc(slices.Clone(bounds), func(b *bound) bool { return !b.moment.Dated })
	day := im.daysOf(dated)
	zone := slices.IndexFunc(bounds, func(b *bound) bool { return b.moment.HasOffset })
	for _, b := range bounds {
		seconds := b.moment.Seconds + day[b]*literal.SecondsADay
		if b.moment.WholeDay && b.closes {
			seconds += literal.SecondsADay
		}
		if b.moment.HasOffset {
			seconds += bounds[zone].moment.Offset - b.moment.Offset
		}
		if day[b] > 0 && !b.closes && im.first("days") {
			im.warn(NoRemedy, "%s: %s is on a later day than other windows; times count on from the first day, so 32:00 is 08:00 on the second",
				im.at(b.row, b.field), sheet.Quote(b.text))
		}
		b.set(inMinutes(scenario.Int(max(seconds, 0)), 1))
	}
}

// daysOf returns each date's days after the earliest. Dates such as 01/02/2024 are read the one way round that suits
// them all, or either way if that makes no difference; otherwise they are refused.
func (im *importer) daysOf(dated []*bound) map[*bound]int {
	var readings []map[*bound]int
	for way := range 2 {
		first := math.MaxInt
		for _, b := range dated {
			first = min(first, b.moment.Days[way])
		}
		if first != literal.NoDay {
			days := map[*bound]int{}
			for _, b := range dated {
				days[b] = b.moment.Days[way] - first
			}
			readings = append(readings, days)
		}
	}
	for _, b := range dated {
		if !b.bad && (len(readings) == 0 || readings[0][b] != readings[len(readings)-1][b]) {
			im.refuse(b.entry, b.field, errors.New("could have the day or the month first; write dates like 2024-01-31"))
		}
	}
	if len(readings) == 0 {
		return nil
	}
	return readings[0]
}
