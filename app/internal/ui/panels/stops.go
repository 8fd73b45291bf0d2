package panels

import (
	"cmp"
	"fmt"
	"image/color"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"milkrun/app/internal/desk"
	"milkrun/app/internal/loop"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/ui/kit"
	"milkrun/app/internal/words"
	"milkrun/render"
)

// Stops is the editable table of stops. Its selection is the window's, and so the map's.
type Stops struct {
	d   *desk.Desk
	Box *fyne.Container
	// Wants reports the width that the columns would like, when they are another set.
	Wants loop.Signal[float32]

	h      *kit.Host
	table  *kit.Grid
	search *kit.Field
	pick   *kit.Button
	// fields are the columns shown, and chosen the user's own say on which those are.
	fields []column
	chosen map[column]bool
	// cramped is how much wider the names would like their column.
	cramped float32
	// order gives the stop of each row.
	order []int
	// sortBy orders the rows if direction is not zero.
	sortBy    column
	direction int
}

// NewStops returns the panel, which follows the desk from then on.
func NewStops(d *desk.Desk, h *kit.Host) *Stops {
	p := &Stops{d: d, h: h, search: kit.NewField(""), chosen: map[column]bool{}}
	p.table = kit.NewGrid(func(row, col int) string { return p.fields[col].text(d.Now, p.order[row]) })
	p.table.Editable = func(int, int) bool { return true }
	p.table.Set = func(row, col int, text string) error {
		c := p.fields[col]
		if c.heading == "" {
			return d.Stops.Set(c.field, text, p.order[row])
		}
		p.chosen[c] = true // or clearing its last cell would take the column away
		d.Stops.SetDetail(p.order[row], c.heading, text)
		return nil
	}
	followSelection(p.table, d, h, func(row int) int { return p.order[row] })
	p.table.OnHeader, p.table.Dot = p.sort, p.dot
	p.table.Faint = func(row int) bool { return d.Now.Stops[p.order[row]].Skip != "" }
	p.search.PlaceHolder = "Find"
	p.search.OnChanged = func(string) { p.reorder(); p.refresh() }
	p.search.OnKey = p.searchKey
	p.pick = kit.NewTool("Columns", nil, "Time windows, service times, allowed vehicles and more", p.showColumns)
	p.pick.Drops = true
	p.Box = kit.Column(5, kit.Row(8, kit.NewHeading("Stops"), kit.Stretch(p.search), p.pick), kit.Stretch(p.table))

	c := d.Commands
	c.Find.Do, c.GoTable.Do = func() { kit.Focus(p.search); p.search.SelectAll() }, func() { kit.Focus(p.table.Body) }
	c.SelectAll.Do = func() { d.Selection.Set(p.order) } // every stop, unless the table is being searched
	c.Copy.Do = func() { d.Stops.Copy(stopFields, fyne.CurrentApp().Clipboard().SetContent) }
	d.On.Change.Listen(p.refresh)
	d.On.LetGo.Listen(p.table.Body.CloseEditor)
	d.On.Renumber.Listen(p.reorder)
	d.On.Replace.Listen(p.reset)
	d.On.ShowRow.Listen(p.reveal)
	return p
}

func (p *Stops) searchKey(ev *fyne.KeyEvent) bool {
	switch {
	case ev.Name == fyne.KeyEscape && p.search.Text != "":
		p.search.SetText("")
	case kit.IsEnter(ev) || ev.Name == fyne.KeyDown:
		kit.Focus(p.table.Body)
		p.table.Body.Choose(0, p.table.Col, 0)
	default:
		return false
	}
	return true
}

func (p *Stops) dot(row int) color.Color {
	f, i := p.d.Now, p.order[row]
	switch {
	case f.IsDepot(i):
		return kit.Shade(theme.ColorNameForeground)
	case f.Stops[i].Skip != "":
		return nil
	case f.RouteOf[i] > 0:
		return render.RouteColour(f.RouteOf[i], kit.DarkTheme())
	case slices.Contains(f.Blamed, i):
		return kit.Shade(theme.ColorNameError)
	}
	return kit.Shade(theme.ColorNameDisabled)
}

// reveal scrolls to a stop's row.
func (p *Stops) reveal(stop int) {
	if row := slices.Index(p.order, stop); row >= 0 {
		p.table.Body.CloseEditor()
		p.table.Anchor = row
		p.table.MoveTo(row, p.table.Col)
	}
}

// reset forgets the columns, order and search of the document before.
func (p *Stops) reset() {
	clear(p.chosen)
	p.direction, p.order, p.fields = 0, nil, nil
	p.table.Reload(nil, 0)
	p.search.Text = ""
	p.search.Refresh()
	p.reorder()
}

// sort steps a column through rising, falling and the file's order.
func (p *Stops) sort(col int) {
	if p.sortBy != p.fields[col] {
		p.sortBy, p.direction = p.fields[col], 0
	}
	p.direction = map[int]int{0: 1, 1: -1}[p.direction]
	p.reorder()
	p.refresh()
}

// reorder lists the stops that match the search. It is not called on every edit, so that rows stay put under the
// user's hands.
func (p *Stops) reorder() {
	f, sought := p.d.Now, words.Fold(strings.TrimSpace(p.search.Text))
	p.table.Body.CloseEditor()
	p.order = nil
	for i := range f.Stops {
		if s := &f.Stops[i]; sought == "" || matches(s, sought) {
			p.order = append(p.order, i)
		}
	}
	if p.table.Empty = "No stop matches “" + p.search.Text + "”."; p.direction == 0 {
		slices.SortStableFunc(p.order, func(a, b int) int { return standing(f, a) - standing(f, b) })
		return
	}
	texts, numbers := make([]string, len(f.Stops)), make([]float64, len(f.Stops))
	for _, i := range p.order {
		texts[i] = words.Fold(p.sortBy.text(f, i))
		numbers[i], _ = strconv.ParseFloat(texts[i], 64)
	}
	slices.SortStableFunc(p.order, func(a, b int) int {
		depotFirst := cmp.Compare(standing(f, a), standing(f, b))
		return cmp.Or(depotFirst, p.direction*cmp.Or(cmp.Compare(numbers[a], numbers[b]), cmp.Compare(texts[a], texts[b])))
	})
}

// standing puts the depots above the customers.
func standing(f *desk.Facts, stop int) int {
	if f.IsDepot(stop) {
		return min(stop, 1)
	}
	return 2
}

func matches(s *scenario.Stop, folded string) bool {
	text := s.ID + "\n" + s.Name + "\n" + s.Address
	for _, detail := range s.Details {
		text += "\n" + detail.Text
	}
	return strings.Contains(words.Fold(text), folded)
}

func (p *Stops) refresh() {
	f := p.d.Now
	p.fields, p.cramped = slices.DeleteFunc(columnsOf(f), func(c column) bool { return !p.shows(f, c) }), 0
	columns := make([]kit.GridColumn, len(p.fields))
	for col, field := range p.fields {
		columns[col] = p.column(f, field)
	}
	columns[0].Width += kit.DotRoom
	columns[len(columns)-1].Width += kit.BarRoom
	p.table.Pinned = 1 + slices.Index(p.fields, column{field: scenario.FieldName})
	p.table.Reload(columns, len(p.order))
}

// Fit asks for room for the columns.
func (p *Stops) Fit() { p.Wants.Send(p.table.LeastWidth() + p.cramped) }

// PasteDown fills the cells from the cursor downwards, and reports whether the text was meant for that: the table has
// the keyboard, and the text is one value, or one column of numbers that fits.
func (p *Stops) PasteDown(text string) bool {
	g, lines := p.table, strings.Split(strings.TrimRight(text, "\r\n"), "\n")
	tabular := func(line string) bool { return strings.ContainsAny(line, "\t;") || strings.Count(line, ",") > 1 }
	if !kit.HasFocus(g.Body) || g.Row+len(lines) > g.Rows || slices.ContainsFunc(lines, tabular) ||
		len(lines) > 1 && !g.Columns[g.Col].Numeric {
		return false
	}
	stops, field := p.order[g.Row:], p.fields[g.Col].field
	if heading := p.fields[g.Col].heading; heading != "" {
		p.d.Stops.SetDetail(stops[0], heading, lines[0])
		return true
	}
	p.d.Apply("Paste", func(s *scenario.Scenario) error {
		for at, line := range lines {
			if err := s.SetStop(stops[at], field, line); err != nil {
				return fmt.Errorf("nothing was pasted, because of line %d: %w", at+1, err)
			}
		}
		return nil
	})
	return true
}
