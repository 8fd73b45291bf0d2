package desk

import (
	"math"
	"slices"
	"strings"

	"milkrun/app/internal/geo"
	"milkrun/app/internal/prompt"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/verdict"
	"milkrun/app/internal/words"
)

// Stops holds the edits of stops.
type Stops struct{ d *Desk }

// counted labels an edit of one stop or of several.
func counted(verb string, stops []int) string {
	if len(stops) == 1 {
		return verb + " stop"
	}
	return verb + " " + words.Plural(len(stops), "stop")
}

// Set gives a field of each of the stops the value that was typed.
func (e *Stops) Set(f scenario.Field, text string, stops ...int) error {
	return e.d.Edit("Change "+strings.ToLower(e.d.Now.FieldTitle(f)), func(s *scenario.Scenario) error {
		for _, i := range stops {
			if err := s.SetStop(i, f, text); err != nil {
				return err
			}
		}
		return nil
	})
}

// Add adds a customer with the demand of the one before, and selects it. If the depot or the selected stop has no place
// yet, it gets this one instead.
func (e *Stops) Add(at scenario.Place) {
	d, f := e.d, e.d.Now
	if stops := d.Selection.others(); len(stops) == 1 && !f.Stops[stops[0]].Place.Known {
		e.Place(stops[0], at)
		return
	}
	if !f.Stops[0].Place.Known {
		e.PlaceDepot(at)
		return
	}
	stop := scenario.Stop{Place: at, Demand: scenario.Int(1)}
	for i, before := range f.Stops {
		if !f.IsDepot(i) {
			stop.Demand = before.Demand
		}
	}
	if d.Apply("Add stop", func(s *scenario.Scenario) error { _, err := s.AddStop(stop); return err }) {
		d.Selection.Pick(len(d.Now.Stops) - 1)
	}
}

// Place gives a stop its place.
func (e *Stops) Place(stop int, at scenario.Place) {
	e.d.Apply("Place stop", func(s *scenario.Scenario) error { return s.MoveStop(stop, at) })
}

// PlaceDepot puts the depot at a place, and goes on to the tool that is needed next.
func (e *Stops) PlaceDepot(at scenario.Place) {
	switch d := e.d; {
	case !d.Apply("Place depot", func(s *scenario.Scenario) error { return s.MoveStop(0, at) }):
	case d.Now.Customers() == 0:
		d.View.Use(ToolAdd)
	case d.View.Tool == ToolDepot:
		d.View.Use(ToolSelect)
	}
}

// Move takes each of the stops that has a place to another, says what has moved, and reports whether it could.
func (e *Stops) Move(stops []int, to func(stop int) scenario.Place) bool {
	d, before := e.d, e.d.Now
	stops = slices.DeleteFunc(slices.Clone(stops), func(i int) bool { return !before.Stops[i].Place.Known && !before.Schematic })
	moved := d.Apply(counted("Move", stops), func(s *scenario.Scenario) error {
		for _, i := range stops {
			if err := s.MoveStop(i, to(i)); err != nil {
				return err
			}
		}
		return nil
	})
	if moved && d.Now != before {
		from, at := before.Stops[stops[0]].Place, d.Now.Stops[stops[0]].Place
		way, u := math.Hypot(at.X-from.X, at.Y-from.Y), words.Units{}
		if before.Globe {
			if way, u.Length = geo.Metres(from.Point(), at.Point())/1000, "km"; before.Travel.Miles {
				way, u.Length = way/1.609344, "mi"
			}
		}
		text := "Moved " + before.MentionAll(stops) + " by " + u.Distance(way) + "."
		d.Notices.expire(d.Notices.add(&Notice{Text: text, Actions: []prompt.Action{d.Commands.Undo.As("Undo")}, aboutEdit: true}), 2*noticeLife)
	}
	return moved
}

func (e *Stops) deleteSelected() {
	stops := e.d.Selection.others()
	e.d.Set(counted("Delete", stops), func(s *scenario.Scenario) { s.DeleteStops(stops...) })
}

func (e *Stops) makeDepot() {
	stop := e.d.Selection.others()[0]
	e.d.Set("Make depot", func(s *scenario.Scenario) { s.MakeDepot(stop) })
}

// AddDepot adds a further depot, and offers to give it vehicles.
func (e *Stops) AddDepot(at scenario.Place) {
	depot := scenario.Stop{Place: at, Depot: true, Name: "Depot " + words.Count(len(e.d.Now.Depots())+1), Open: e.d.Now.Stops[0].Open, Close: e.d.Now.Stops[0].Close}
	if e.d.Apply("Add depot", func(s *scenario.Scenario) error { _, err := s.AddStop(depot); return err }) {
		e.d.Selection.Pick(len(e.d.Now.Stops) - 1)
		e.offerVehicles()
	}
}

// toggleDepot makes the selected customer a further depot, or the reverse.
func (e *Stops) toggleDepot() {
	stop := e.d.Selection.others()[0]
	if e.d.Now.IsDepot(stop) {
		e.d.Set("Make customer", func(s *scenario.Scenario) { s.SetDepot(stop, false) })
		return
	}
	e.d.Set("Add depot", func(s *scenario.Scenario) { s.SetDepot(stop, true) })
	e.offerVehicles()
}

func (e *Stops) offerVehicles() {
	for _, w := range e.d.Review.Amiss {
		if w.Kind == verdict.WarnIdleDepot {
			e.d.Notices.add(&Notice{Text: w.Text, Actions: e.d.Review.Remedies(w), aboutEdit: true})
		}
	}
}

// shipment returns the two selected customers as a pickup and a delivery: the one that has a pickup, or else the earlier, first.
func (e *Stops) shipment() (from, to int, ok bool) {
	stops := e.d.Selection.Customers()
	if len(stops) != 2 {
		return 0, 0, false
	}
	if e.d.Now.Stops[stops[0]].Pickup.IsZero() && !e.d.Now.Stops[stops[1]].Pickup.IsZero() {
		slices.Reverse(stops)
	}
	return stops[0], stops[1], true
}

func (e *Stops) ship() {
	from, to, _ := e.shipment()
	e.d.Apply("Make shipment", func(s *scenario.Scenario) error { return s.Ship(from, to) })
}

// Copy hands over the selected rows as a spreadsheet takes them.
func (e *Stops) Copy(fields []scenario.Field, take func(text string)) {
	f, stops := e.d.Now, e.d.Selection.Stops
	rows := make([][]string, 1+len(stops))
	for _, field := range fields {
		if !f.Uses(field) {
			continue
		}
		title := f.FieldTitle(field)
		if field.Spec().Kind > 0 {
			title = field.Spec().Title // as a table of stops is read
		}
		rows[0] = append(rows[0], title)
		for at, i := range stops {
			text := words.OneLine(f.StopText(i, field))
			if !field.Spec().Type.Numeric() && strings.IndexAny(text, "=+-@") == 0 {
				text = "'" + text // a name must not become a formula
			}
			rows[at+1] = append(rows[at+1], text)
		}
	}
	var text strings.Builder
	for _, row := range rows {
		text.WriteString(strings.Join(row, "\t") + "\n")
	}
	take(text.String())
	e.d.Notices.Tell("Copied " + words.Plural(len(stops), "stop") + ".")
}

// SetVehicle gives a field of a vehicle type the value that was typed.
func (d *Desk) SetVehicle(k int, f scenario.VehicleField, text string) error {
	return d.Edit("Change "+strings.ToLower(d.Now.VehicleTitle(f)), func(s *scenario.Scenario) error { return s.SetVehicle(k, f, text) })
}

// Skip leaves stops out for today, for a reason. With no reason it brings them back.
func (e *Stops) Skip(reason string, stops ...int) {
	label := counted("Skip", stops)
	if reason = strings.TrimSpace(reason); reason == "" {
		label = counted("Bring back", stops)
	}
	e.d.Set(label, func(s *scenario.Scenario) { scenario.Skip(s, reason, stops...) })
}

func (e *Stops) anyServed() bool { return e.d.Selection.Served() != nil }

func (e *Stops) toggleSkip() {
	if e.anyServed() {
		e.Skip("Skipped for today", e.d.Selection.Served()...)
	} else {
		e.Skip("", e.d.Selection.Customers()...)
	}
}

// SetDetail changes what is carried along for the driver under a heading.
func (e *Stops) SetDetail(stop int, heading, text string) {
	e.d.Set("Change "+heading, func(s *scenario.Scenario) {
		var details []scenario.Detail
		headings := s.DetailHeadings()
		if !slices.Contains(headings, heading) {
			headings = append(headings, heading)
		}
		for _, other := range headings {
			kept := s.Stops[stop].Detail(other)
			if other == heading {
				kept = strings.TrimSpace(text)
			}
			if kept != "" {
				details = append(details, scenario.Detail{Heading: other, Text: kept})
			}
		}
		s.Stops[stop].Details = details
	})
}
