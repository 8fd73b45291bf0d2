package table

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"milkrun/app/internal/files/grid"
	"milkrun/app/internal/files/heading"
	"milkrun/app/internal/files/literal"
	"milkrun/app/internal/files/sheet"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/words"
)

// pairKinds takes a capacity for each further kind of load, and for any that the stops only carry along so far.
func (r *fleetReader) pairKinds() error {
	for _, o := range r.capacities {
		c := o.Picks[0]
		if slices.ContainsFunc(r.column[:], func(p grid.Pick) bool { return p.Profile == c.Profile }) || c.Largest() == 0 {
			continue
		}
		m := measureIn(c.Profile)
		kind := 1 + slices.IndexFunc(r.s.Kinds, func(k scenario.Kind) bool {
			return m.kind != "" && (scenario.LoadKind(k.Unit) == m.kind || strings.EqualFold(k.Name, m.kind))
		})
		if turn := c.Head.Turn(); kind == 0 && turn <= r.s.KindCount() {
			kind = turn - 1
		}
		if kind == 0 && m.kind != "" && m.kind != r.load.kind && r.load.kind != "" {
			kind = r.promote(m.kind)
		}
		if f := scenario.CapacityField(kind); kind > 0 && !r.has(f) {
			r.column[f] = c
		}
	}
	return nil
}

// promote makes a further kind of load of the stops' details that hold amounts of a measure. It returns the kind, or zero.
func (r *fleetReader) promote(measured string) int {
	headings := r.s.DetailHeadings()
	at := slices.IndexFunc(headings, func(text string) bool {
		h := heading.Parse(text)
		return measureOf(h).kind == measured && stopSenses()[Demand].Pattern.Score(h) >= heading.Plain && !h.Has("pickup")
	})
	if at < 0 || r.s.KindCount() == scenario.MaxKinds || r.s.Collects() {
		return 0
	}
	s, title := r.s.Clone(), headings[at]
	s.Kinds = append(slices.Clip(s.Kinds), measureOf(heading.Parse(title)).asKind())
	for i, stop := range s.Stops {
		if text := stop.Detail(title); !s.IsDepot(i) {
			if strings.Contains(text, ",") && len(text)-strings.LastIndex(text, ",") == 4 || s.SetStop(i, scenario.DemandField(len(s.Kinds)), text) != nil {
				return 0 // only the import of the stops can settle how to read it
			}
		}
		s.Stops[i].Details = slices.DeleteFunc(slices.Clone(stop.Details), func(d scenario.Detail) bool { return d.Heading == title })
	}
	s.Notes = slices.DeleteFunc(s.Notes, func(note string) bool {
		return strings.HasSuffix(note, "no capacity is kept for "+sheet.Quote(title)+".")
	})
	*r.s = *s
	r.remarks = append(r.remarks, Remark{Text: fmt.Sprintf("the stops' column %s becomes a further kind of load", sheet.Quote(title))})
	return len(s.Kinds)
}

// settleDay leaves unread the columns of the day that cannot be used, and turns clock times on for those that can.
func (r *fleetReader) settleDay() error {
	drop := func(fields ...scenario.VehicleField) {
		for _, f := range fields {
			r.column[f] = grid.Pick{}
		}
	}
	for _, pair := range [][2]scenario.VehicleField{{startLat, startLon}, {endLat, endLon}, {breakFrom, breakTo}} {
		if !r.has(pair[0]) || !r.has(pair[1]) || pair[0] != breakFrom && r.s.Travel.Metric == scenario.Table {
			drop(pair[:]...)
		}
	}
	for f, lat := range map[scenario.VehicleField]scenario.VehicleField{scenario.VehicleStart: startLat, scenario.VehicleEnd: endLat} {
		if r.has(f) && !r.has(lat) && r.column[f].Share(r.namesPlace) < 1 {
			drop(f)
		}
	}
	if c := r.column[scenario.VehicleBreaks]; c.Profile != nil && !r.has(breakWindow) && !r.has(breakFrom) && c.Mostly(literal.IsSpan) {
		drop(scenario.VehicleBreaks) // it does not say when
	}
	times := []scenario.VehicleField{scenario.VehicleShiftStart, scenario.VehicleShiftEnd, shiftWindow, scenario.VehicleBreaks, breakWindow, breakFrom, breakTo}
	if !r.s.Clock && r.s.HasWindows() {
		drop(times...) // the stops' times are plain numbers
	}
	r.s.Clock = r.s.Clock || slices.ContainsFunc(times, r.has)
	return nil
}

func (r *fleetReader) namesPlace(cell string) bool {
	return r.s.FindDepot(cell) >= 0 || literal.IsNothing(cell) || isYesOrNo(cell) || scenario.MeansNowhere(cell) || r.isAddress(cell) || r.isPlace(cell) ||
		len(r.s.Depots()) == 1 && heading.Means(heading.Key(cell), "depot")
}

func (r *fleetReader) isPlace(cell string) bool {
	return r.s.Globe && r.s.Travel.Metric != scenario.Table && literal.LooksLikePair(cell)
}

func (r *fleetReader) isAddress(cell string) bool {
	return r.s.Globe && r.s.Travel.Metric != scenario.Table && literal.LooksLikeAddress(cell)
}

// cellFor returns what a row says of a field, as scenario.SetVehicle reads it, and the column that says it, if any.
func (r *fleetReader) cellFor(f scenario.VehicleField, line row, name string) (c grid.Pick, text string, err error) {
	switch f {
	case scenario.VehicleStart:
		return r.terminus(line, f, startLat, name+" start")
	case scenario.VehicleDrivers: // one name, which may be written "Peeters, Ana"
		return r.column[f], strings.Join(scenario.SplitList(r.cell(line, f)), " "), nil
	case scenario.VehicleEnd:
		if cell := r.cell(line, roundTrip); cell != "" && !isTicked(cell) {
			return r.column[roundTrip], "anywhere", nil
		} else if isTicked(r.cell(line, oneWay)) {
			return r.column[oneWay], "anywhere", nil
		}
		return r.terminus(line, f, endLat, name+" end")
	case scenario.VehicleShiftStart, scenario.VehicleShiftEnd:
		end := int(f - scenario.VehicleShiftStart)
		c, shift, err := r.span(line, scenario.VehicleShiftStart, shiftWindow)
		return c, words.If(shift[end] >= 0, clockText(shift[end])), err
	case scenario.VehicleBreaks:
		return r.breakText(line)
	case scenario.VehicleProfile:
		return r.profileText(line)
	case scenario.VehicleReloads:
		if cell := r.cell(line, f); isTickOrNot(cell) {
			return r.column[f], words.If(isTicked(cell), "any"), nil
		}
	}
	if r.has(f) {
		text, err = r.typed(f, line)
	}
	return r.column[f], text, err
}

func (r *fleetReader) cell(line row, f scenario.VehicleField) string {
	if !r.has(f) {
		return ""
	}
	return line.Cell(r.column[f].Index)
}

// isHour reports whether a cell is a whole hour of the day, such as the 7 of "7-15".
func isHour(cell string) bool {
	return literal.IsDigits(cell) && len(cell) < 3 && literal.Integer(cell) <= 24
}

func clockText(seconds int) string {
	return fmt.Sprintf("%d:%02d:%02d", seconds/3600, seconds/60%60, seconds%60)
}

// span reads the seconds at which something begins and ends, from a field and the next, or from one cell. An open end is
// -1, and an end before the beginning is on the next day.
func (r *fleetReader) span(line row, from, whole scenario.VehicleField) (c grid.Pick, span [2]int, err error) {
	texts, columns := [2]string{r.cell(line, from), r.cell(line, from+1)}, [2]grid.Pick{r.column[from], r.column[from+1]}
	if cell := r.cell(line, whole); !literal.IsOpen(cell) {
		texts[0], texts[1], _ = literal.SplitWindow(cell)
		if columns = [2]grid.Pick{r.column[whole], r.column[whole]}; texts == [2]string{} {
			return columns[0], span, errors.New("is not a span of time; write it like 08:00-16:00")
		}
	}
	for end, text := range texts {
		if span[end] = -1; literal.IsOpen(text) {
			continue
		}
		m, ok := literal.ParseMoment(text + words.If(isHour(text), " h"))
		if c, span[end] = columns[end], m.Seconds; !ok {
			return c, span, literal.ErrNotATime
		}
	}
	if noon := literal.SecondsADay / 2; span[1] < span[0] && span[0] <= noon && len(texts[1]) == 1 && isHour(texts[1]) { // "9-5"
		span[1] += noon
	}
	if span[1] >= 0 && span[1] < span[0] {
		span[1] += literal.SecondsADay
	}
	return c, span, nil
}

// breakText reads a break. A span without a length is the break itself. With one, the break lies within the span, unless
// the heading gives its latest start.
func (r *fleetReader) breakText(line row) (c grid.Pick, text string, err error) {
	described, when := scenario.VehicleBreaks, breakWindow
	if literal.IsClockWindow(r.cell(line, described)) && !r.has(when) || !r.has(described) && !literal.IsWindow(r.cell(line, when)) {
		described, when = when, described // one column may hold both forms
	}
	c, span, err := r.span(line, breakFrom, when)
	if err == nil && r.has(described) {
		r := *r
		c, r.column[scenario.VehicleBreaks] = r.column[described], r.column[described]
		text, err = r.typed(scenario.VehicleBreaks, line)
	}
	if err != nil || min(span[0], span[1]) < 0 {
		return c, words.If(text != "0", text), err
	}
	length, err := scenario.ParseDuration(cmp.Or(text, fmt.Sprint(span[1]-span[0], " s")))
	if err != nil || length.IsZero() {
		return c, "", err
	}
	if !r.has(breakTo) || !r.column[breakTo].Head.Has("latest") || text == "" {
		span[1] = max(span[1]-int(length.Mul(scenario.Int(60)).Round(0).IntPart()), span[0])
	}
	if _, shift, _ := r.span(line, scenario.VehicleShiftStart, shiftWindow); shift[1] > literal.SecondsADay && span[1] < shift[0] {
		span[0], span[1] = span[0]+literal.SecondsADay, span[1]+literal.SecondsADay
	}
	return c, fmt.Sprintf("%s min, %s-%s", length, clockText(span[0]), clockText(span[1])), nil
}

// terminus reads where a vehicle starts or ends. A place or an address that no depot has becomes a further depot.
func (r *fleetReader) terminus(line row, f, lat scenario.VehicleField, name string) (c grid.Pick, text string, err error) {
	c, text = r.column[f], r.cell(line, f)
	depot := scenario.Stop{Depot: true, Name: cmp.Or(words.If(!r.isAddress(text), text), name), Address: words.If(r.isAddress(text), text)}
	switch {
	case r.cell(line, lat)+r.cell(line, lat+1) != "":
		y, errY := literal.ParseDegrees(r.cell(line, lat), "NS")
		x, errX := literal.ParseDegrees(r.cell(line, lat+1), "EW")
		if c, depot.Place = r.column[lat], scenario.At(x, y); errY != nil {
			return c, "", errY
		} else if errX != nil {
			return r.column[lat+1], "", errX
		}
	case r.s.FindDepot(text) >= 0 || scenario.MeansNowhere(text):
		return c, text, nil
	case r.isPlace(text):
		depot.Name, depot.Address = name, ""
		if depot.Place, err = parsePlace(text, true); err != nil {
			return c, "", errors.New("is not on the globe; give the latitude first, then the longitude")
		}
	case literal.NoWords[heading.Key(text)]:
		return c, "anywhere", nil
	case depot.Address == "":
		return c, "", nil
	}
	for _, i := range r.s.Depots() {
		if known := &r.s.Stops[i]; depot.Place.Known && known.Place == depot.Place || !depot.Place.Known && known.Address == depot.Address {
			return c, known.ID, nil
		}
	}
	if home := &r.s.Stops[0]; !home.Place.Known && home.Address == "" && home.Row == 0 {
		home.Name, home.Place, home.Address = depot.Name, depot.Place, depot.Address
		return c, home.ID, nil
	}
	i, err := r.s.AddStop(depot)
	if err != nil {
		return c, "", fmt.Errorf("cannot be used: %w", err)
	}
	return c, r.s.Stops[i].ID, nil
}
