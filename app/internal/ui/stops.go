package ui

import (
	"cmp"
	"fmt"
	"image/color"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"milkrun/app/internal/scenario"
	"milkrun/render"
)

// stopFields lists the table's columns in the order shown.
var stopFields = []scenario.Field{
	scenario.FieldID, scenario.FieldName, scenario.FieldDemand, scenario.FieldOpen, scenario.FieldClose,
	scenario.FieldService, scenario.FieldAllowed, scenario.FieldAddress, scenario.FieldX, scenario.FieldY,
}

// stopsPanel is the editable table of stops. Its selection is the window's, and so the map's.
type stopsPanel struct {
	w      *window
	box    *fyne.Container
	table  *grid
	search *field
	pick   *button
	// fields are the columns shown, and chosen the user's own say on which those are.
	fields []scenario.Field
	chosen map[scenario.Field]bool
	// cramped is how much wider the names would like their column.
	cramped float32
	// order gives the stop of each row.
	order []int
	// sortBy orders the rows if direction is not zero.
	sortBy    scenario.Field
	direction int
}

func newStopsPanel(w *window) *stopsPanel {
	p := &stopsPanel{w: w, search: newField(""), chosen: map[scenario.Field]bool{}}
	p.table = newGrid(func(row, col int) string { return w.now.StopText(p.order[row], p.fields[col]) })
	p.table.editable = func(int, int) bool { return true }
	p.table.set = func(row, col int, text string) error { return w.setStop(p.order[row], p.fields[col], text) }
	p.table.selected = func(row int) bool { return w.isSelected(p.order[row]) }
	p.table.onSelect, p.table.onHeader, p.table.onMenu, p.table.dot = p.selectRows, p.sort, w.showStopMenu, p.dot
	p.search.PlaceHolder = "Find"
	p.search.OnChanged = func(string) { p.reorder(); p.refresh(w.now) }
	p.search.onKey = p.searchKey
	p.pick = newTool("Columns", nil, "Time windows, service times, allowed vehicles and more", p.showColumns)
	p.pick.drops = true
	p.box = column(5, row(8, newHeading("Stops"), stretch(p.search), p.pick), stretch(p.table))
	return p
}

func (p *stopsPanel) searchKey(ev *fyne.KeyEvent) bool {
	switch {
	case ev.Name == fyne.KeyEscape && p.search.Text != "":
		p.search.SetText("")
	case isEnter(ev) || ev.Name == fyne.KeyDown:
		focus(p.table.body)
		p.table.body.choose(0, p.table.col, 0)
	default:
		return false
	}
	return true
}

func (p *stopsPanel) dot(row int) color.Color {
	f, i := p.w.now, p.order[row]
	switch {
	case i == 0:
		return shade(theme.ColorNameForeground)
	case f.routeOf[i] > 0:
		return render.RouteColour(f.routeOf[i], darkTheme())
	case slices.Contains(f.blamed, i):
		return shade(theme.ColorNameError)
	}
	return shade(theme.ColorNameDisabled)
}

func (p *stopsPanel) selectRows(anchor, row int, toggle bool) {
	if toggle {
		p.w.toggleSelected(p.order[row])
	} else {
		p.w.selectStops(slices.Clone(p.order[min(anchor, row) : max(anchor, row)+1]))
	}
	p.w.mapPanel.reveal(p.order[row])
}

// reveal scrolls to a stop's row.
func (p *stopsPanel) reveal(stop int) {
	if row := slices.Index(p.order, stop); row >= 0 {
		p.table.body.closeEditor()
		p.table.anchor = row
		p.table.moveTo(row, p.table.col)
	}
}

// reset forgets the columns, order and search of the document before.
func (p *stopsPanel) reset() {
	clear(p.chosen)
	p.direction, p.order, p.fields = 0, nil, nil
	p.table.reload(nil, 0)
	p.search.Text = ""
	p.search.Refresh()
}

// sort steps a column through rising, falling and the file's order.
func (p *stopsPanel) sort(col int) {
	if p.sortBy != p.fields[col] {
		p.sortBy, p.direction = p.fields[col], 0
	}
	p.direction = map[int]int{0: 1, 1: -1}[p.direction]
	p.reorder()
	p.refresh(p.w.now)
}

// reorder lists the stops that match the search. It is not called on every edit, so that rows stay put under the
// user's hands.
func (p *stopsPanel) reorder() {
	f, sought := p.w.now, strings.ToLower(strings.TrimSpace(p.search.Text))
	p.table.body.closeEditor()
	p.order = nil
	for i := range f.Stops {
		if s := &f.Stops[i]; sought == "" || strings.Contains(strings.ToLower(s.ID+"\n"+s.Name+"\n"+s.Address), sought) {
			p.order = append(p.order, i)
		}
	}
	if p.direction == 0 {
		return
	}
	texts, numbers := make([]string, len(f.Stops)), make([]float64, len(f.Stops))
	for _, i := range p.order {
		texts[i] = strings.ToLower(f.StopText(i, p.sortBy))
		numbers[i], _ = strconv.ParseFloat(texts[i], 64)
	}
	slices.SortStableFunc(p.order, func(a, b int) int {
		depotFirst := cmp.Compare(min(a, 1), min(b, 1))
		return cmp.Or(depotFirst, p.direction*cmp.Or(cmp.Compare(numbers[a], numbers[b]), cmp.Compare(texts[a], texts[b])))
	})
}

// shows reports whether a column is worth its room: the user's choice, or else whether it is used.
func (p *stopsPanel) shows(f *facts, field scenario.Field) bool {
	if on, ok := p.chosen[field]; ok {
		return on
	}
	named := func(s scenario.Stop) bool { return s.Name != "" }
	allNamed := f.Customers() > 0 && !slices.ContainsFunc(f.Stops[1:], func(s scenario.Stop) bool { return !named(s) })
	switch field {
	case scenario.FieldID:
		return !allNamed
	case scenario.FieldName, scenario.FieldDemand:
		return true
	case scenario.FieldOpen, scenario.FieldClose:
		return f.Uses(scenario.FieldOpen) || f.Uses(scenario.FieldClose)
	case scenario.FieldAllowed:
		return f.Uses(field) || len(f.Vehicles) > 1
	case scenario.FieldX, scenario.FieldY:
		return !f.Globe && !allNamed && !f.Timed() && (f.Uses(field) || f.empty())
	}
	return f.Uses(field)
}

func (p *stopsPanel) refresh(f *facts) {
	p.fields = slices.DeleteFunc(slices.Clone(stopFields), func(field scenario.Field) bool { return !p.shows(f, field) })
	if n := len(p.fields); f.Globe && n > 1 && p.fields[n-2] == scenario.FieldX {
		slices.Reverse(p.fields[n-2:]) // latitude is read first
	}
	columns := make([]gridColumn, len(p.fields))
	for col, field := range p.fields {
		columns[col] = p.column(f, field)
	}
	columns[0].width += dotRoom
	columns[len(columns)-1].width += barRoom
	p.table.reload(columns, len(p.order))
}

// column sizes a column for its heading and a sample of its cells.
func (p *stopsPanel) column(f *facts, field scenario.Field) gridColumn {
	c := gridColumn{title: f.FieldTitle(field), grows: field == scenario.FieldName}
	c.numeric = !slices.Contains([]scenario.Field{scenario.FieldID, scenario.FieldName, scenario.FieldAddress, scenario.FieldAllowed}, field)
	if field == p.sortBy {
		c.title += map[int]string{1: " ↑", -1: " ↓"}[p.direction]
	}
	need := max(textWidth(c.title, sizeSmall, fyne.TextStyle{Bold: true}), textWidth("000", sizeBody, fyne.TextStyle{}))
	for i := len(f.Stops) - 1; i >= 0; i -= len(f.Stops)/64 + 1 {
		need = max(need, textWidth(f.StopText(i, field), sizeBody, fyne.TextStyle{}))
	}
	c.width = min(need, 110) + 2*cellMargin + 2
	if c.grows {
		p.cramped = min(max(need-110, 0), 50)
	}
	return c
}

func (p *stopsPanel) showColumns() {
	menu := fyne.NewMenu("")
	for _, field := range stopFields {
		shown := slices.Contains(p.fields, field)
		item := fyne.NewMenuItem(p.w.now.FieldTitle(field), func() {
			p.chosen[field] = !shown
			if field == scenario.FieldOpen && !shown {
				p.chosen[scenario.FieldClose] = true
			}
			p.refresh(p.w.now)
			p.w.fitTable()
		})
		item.Checked, item.Disabled = shown, field == scenario.FieldName
		menu.Items = append(menu.Items, item)
	}
	widget.ShowPopUpMenuAtRelativePosition(menu, p.w.win.Canvas(), fyne.NewPos(0, buttonHeight+2), p.pick)
}

// pasteDown fills the cells from the cursor downwards, and reports whether the text was meant for that: the table has
// the keyboard, and the text is one value, or one column of numbers that fits.
func (p *stopsPanel) pasteDown(text string) bool {
	g, lines := p.table, strings.Split(strings.TrimRight(text, "\r\n"), "\n")
	tabular := func(line string) bool { return strings.ContainsAny(line, "\t;") || strings.Count(line, ",") > 1 }
	if p.w.win.Canvas().Focused() != g.body || g.row+len(lines) > g.rows || slices.ContainsFunc(lines, tabular) ||
		len(lines) > 1 && !g.columns[g.col].numeric {
		return false
	}
	stops, field := p.order[g.row:], p.fields[g.col]
	p.w.apply("Paste", func(s *scenario.Scenario) error {
		for at, line := range lines {
			if err := s.SetStop(stops[at], field, line); err != nil {
				return fmt.Errorf("nothing was pasted, because of line %d: %w", at+1, err)
			}
		}
		return nil
	})
	return true
}
