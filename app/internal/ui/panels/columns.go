package panels

import (
	"slices"

	"fyne.io/fyne/v2"

	"milkrun/app/internal/desk"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/ui/kit"
	"milkrun/app/internal/ui/menu"
	"milkrun/app/internal/words"
)

// stopFields lists the table's columns in the order shown. Any other declared field goes between these two groups.
var stopFields = func() []scenario.Field {
	fields := []scenario.Field{scenario.FieldID, scenario.FieldName, scenario.FieldAddress}
	for _, amount := range []func(kind int) scenario.Field{scenario.DemandField, scenario.PickupField} {
		for kind := range scenario.MaxKinds {
			fields = append(fields, amount(kind))
		}
	}
	fields = append(fields, scenario.FieldDeliverTo, scenario.FieldOpen, scenario.FieldClose, scenario.FieldLater)
	last := []scenario.Field{scenario.FieldX, scenario.FieldY}
	for f := range scenario.FieldCount {
		if !slices.Contains(fields, f) && !slices.Contains(last, f) {
			fields = append(fields, f)
		}
	}
	return append(fields, last...)
}()

// column is a column of the table: a declared field or, if it has a heading, a detail that is carried along.
type column struct {
	field   scenario.Field
	heading string
}

// usualDetail is offered even where no table has brought it.
const usualDetail = "Notes"

// columnsOf lists all the columns that a scenario could show.
func columnsOf(f *desk.Facts) []column {
	var all []column
	for _, field := range stopFields {
		if field.Spec().Kind < f.KindCount() {
			all = append(all, column{field: field})
		}
	}
	if n := len(all); f.Globe {
		slices.Reverse(all[n-2:]) // latitude is read first
	}
	headings := f.DetailHeadings()
	if !slices.Contains(headings, usualDetail) {
		headings = append(headings, usualDetail)
	}
	for _, heading := range headings {
		all = append(all, column{scenario.FieldCount, heading})
	}
	return all
}

func (c column) title(f *desk.Facts) string {
	if c.heading != "" {
		return c.heading
	}
	return f.FieldTitle(c.field)
}

func (c column) text(f *desk.Facts, stop int) string {
	if c.heading != "" {
		return f.Stops[stop].Detail(c.heading)
	}
	return f.StopText(stop, c.field)
}

// shows reports whether a column is worth its room: the user's choice, or else whether it is used.
func (p *Stops) shows(f *desk.Facts, c column) bool {
	if on, ok := p.chosen[c]; ok {
		return on
	}
	field := c.field
	if c.heading != "" {
		return slices.ContainsFunc(f.Stops, func(s scenario.Stop) bool { return s.Detail(c.heading) != "" })
	}
	named := func(s scenario.Stop) bool { return s.Name != "" }
	allNamed := f.Customers() > 0 && !slices.ContainsFunc(f.Stops[1:], func(s scenario.Stop) bool { return !named(s) })
	switch field {
	case scenario.FieldID:
		return !allNamed || f.Uses(scenario.FieldDeliverTo)
	case scenario.FieldName, scenario.DemandField(field.Spec().Kind):
		return true
	case scenario.FieldOpen, scenario.FieldClose:
		return f.HasWindows()
	case scenario.FieldAllowed:
		return f.Uses(field) || len(f.Vehicles) > 1 && !f.VehiclesUse(scenario.VehicleStart, scenario.VehicleSkills)
	case scenario.FieldSkills:
		return f.Uses(field) || f.VehiclesUse(scenario.VehicleSkills)
	case scenario.FieldX, scenario.FieldY:
		return !f.Globe && !allNamed && !f.Timed() && (f.Uses(field) || f.Empty())
	}
	return f.Uses(field)
}

// column sizes a column for its heading and a sample of its cells.
func (p *Stops) column(f *desk.Facts, of column) kit.GridColumn {
	c := kit.GridColumn{Title: of.title(f), Grows: of.field == scenario.FieldName, Numeric: of.heading == "" && of.field.Spec().Type.Numeric()}
	if of == p.sortBy {
		c.Title += map[int]string{1: " ↑", -1: " ↓"}[p.direction]
	}
	need := max(kit.TextWidth(c.Title, kit.SizeSmall, fyne.TextStyle{Bold: true}), kit.TextWidth("000", kit.SizeBody, fyne.TextStyle{}))
	for i := len(f.Stops) - 1; i >= 0; i -= len(f.Stops)/64 + 1 {
		need = max(need, kit.TextWidth(of.text(f, i), kit.SizeBody, fyne.TextStyle{}))
	}
	most := float32(110)
	if of.field == scenario.FieldAddress || of.heading != "" {
		most = 200
	}
	if c.Width = min(need, most) + 2*kit.CellMargin + 2; c.Grows {
		p.cramped = min(max(need-most, 0), 50)
	}
	return c
}

func (p *Stops) showColumns() {
	var commands, rare []*desk.Command
	for _, c := range columnsOf(p.d.Now) {
		shown := slices.Contains(p.fields, c)
		command := &desk.Command{
			Label: c.title(p.d.Now), Ticked: func() bool { return shown }, When: func() bool { return c.field != scenario.FieldName },
			Do: func() {
				if p.chosen[c] = !shown; c.field == scenario.FieldOpen && !shown {
					p.chosen[column{field: scenario.FieldClose}] = true
				}
				p.refresh()
				p.Fit()
				if c.heading == "" && c.field.Spec().Rare && !shown {
					p.table.MoveTo(max(p.table.Row, 0), slices.Index(p.fields, c))
					p.d.Notices.Tell(c.title(p.d.Now) + ": " + words.Sentence(c.field.Spec().Help))
				}
			},
		}
		if c.heading == "" && c.field.Spec().Rare && !shown && !p.d.Now.Uses(c.field) {
			rare = append(rare, command)
		} else {
			commands = append(commands, command)
		}
	}
	if rare != nil {
		commands = append(commands, nil, &desk.Command{Label: "More rules", More: rare})
	}
	menu.Under(p.h, p.pick, commands...)
}
