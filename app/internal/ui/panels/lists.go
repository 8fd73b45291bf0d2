package panels

import (
	"cmp"
	"image/color"
	"slices"
	"strconv"

	"fyne.io/fyne/v2"

	"milkrun/app/internal/compile"
	"milkrun/app/internal/desk"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/ui/kit"
	"milkrun/app/internal/ui/menu"
	"milkrun/app/internal/verdict"
	"milkrun/app/internal/words"
	"milkrun/render"
	"milkrun/solver/vrp"
)

// followSelection makes a grid whose rows are stops show and set the desk's selection, and offer the commands on stops.
// A row whose stop is negative has none.
func followSelection(g *kit.Grid, d *desk.Desk, h *kit.Host, stopOf func(row int) int) {
	g.Selected = func(row int) bool { return d.Selection.Has(stopOf(row)) }
	g.OnMenu = func(at fyne.Position) { menu.At(h, at, d.Commands.OnStops...) }
	g.OnSelect = func(anchor, row int, toggle bool) {
		var stops []int
		for r := min(anchor, row); r <= max(anchor, row); r++ {
			if stopOf(r) >= 0 {
				stops = append(stops, stopOf(r))
			}
		}
		if !toggle {
			d.Selection.Set(stops)
		} else if stopOf(row) >= 0 {
			d.Selection.Toggle(stopOf(row))
		}
		d.On.ShowMarker.Send(stopOf(row))
	}
}

// callList lists the calls of the routes in order, with their breaks and reloads. The calls can be dragged within and
// between routes.
type callList struct {
	d       *desk.Desk
	grid    *kit.Grid
	rows    []callRow
	columns []func(callRow) string
}

// callRow is a step of a timetable, at or before a place in the plan.
type callRow struct {
	compile.Visit
	at desk.Slot
}

func newCallList(d *desk.Desk, h *kit.Host) *callList {
	l := &callList{d: d}
	l.grid = kit.NewGrid(func(row, col int) string { return l.columns[col](l.rows[row]) })
	followSelection(l.grid, d, h, l.stop)
	l.grid.Dragger, l.grid.Dot = l, func(row int) color.Color { return render.RouteColour(l.rows[row].at.Route+1, kit.DarkTheme()) }
	l.grid.Faint = func(row int) bool { return l.stop(row) < 0 }
	return l
}

// stop returns a row's customer, or -1.
func (l *callList) stop(row int) int {
	if l.rows[row].Kind != vrp.StepStop {
		return -1
	}
	return l.rows[row].Stop
}

func (l *callList) refresh(shown bool) {
	f, chosen := l.d.Now, l.d.Selection.Route
	l.rows, l.columns = l.rows[:0], nil
	for r := 0; shown && r < f.Routes(); r++ {
		at := desk.Slot{Route: r}
		for _, v := range f.Plan.Routes[r].Steps {
			if v.Kind != vrp.StepStart && v.Kind != vrp.StepEnd && (chosen == 0 || chosen == r+1) {
				l.rows = append(l.rows, callRow{v, at})
			}
			if v.Kind == vrp.StepStop {
				at.Position++
			}
		}
	}
	var columns []kit.GridColumn
	add := func(wanted bool, title string, width float32, cell func(callRow) string) {
		if wanted {
			columns, l.columns = append(columns, kit.GridColumn{Title: title, Width: width, Numeric: title != "Stop", Grows: title == "Stop"}), append(l.columns, cell)
		}
	}
	atStop := func(cell func(callRow) string) func(callRow) string {
		return func(c callRow) string { return words.If(c.Kind == vrp.StepStop, cell(c)) }
	}
	u, timed, collects := f.Units(), f.ShowsTimes(), f.Collects()
	add(true, "Route", 68, func(c callRow) string { return strconv.Itoa(c.at.Route + 1) })
	add(true, "Call", 40, atStop(func(c callRow) string { return strconv.Itoa(c.at.Position + 1) }))
	add(true, "Stop", 110, func(c callRow) string { return verdict.Step(f.Scenario, f.Plan.Routes[c.at.Route], c.Visit) })
	add(timed, "Arrives", 60, func(c callRow) string { return u.Time(c.Arrive) })
	add(timed, "Leaves", 58, func(c callRow) string { return u.Time(c.Leave) })
	add(true, "Demand", 68, atStop(func(c callRow) string { return u.Load(c.Demand) }))
	add(collects, "Pickup", 68, func(c callRow) string { return words.If(c.Pickup > 0, u.Load(c.Pickup)) })
	add(true, cmp.Or(words.If(collects, "On board"), "Still on board"), 102+24*float32(len(f.Kinds)), func(c callRow) string { return f.Compiled.LoadsText(c.Loads) })
	add(true, "Leg", 80, func(c callRow) string { return words.If(c.Kind != vrp.StepBreak, u.Distance(c.Leg)) })
	l.grid.Reload(columns, len(l.rows))
}

func (l *callList) Over(row int, lower, over bool) {
	to := l.rows[row].at
	if lower && l.stop(row) >= 0 {
		to.Position++
	}
	l.d.Plan.Aim(to, over)
}

func (l *callList) Lift(row int) bool { return l.stop(row) >= 0 && l.d.Plan.Lift(l.grid, l.stop(row)) }
func (l *callList) Drop()             { l.d.Plan.Drop() }
func (l *callList) Cancel()           { l.d.Plan.PutBack() }

// leftOutList lists the stops that are skipped for today or not served, with the reasons. That for a skip can be edited.
type leftOutList struct {
	d     *desk.Desk
	grid  *kit.Grid
	stops []int
}

func newLeftOutList(d *desk.Desk, h *kit.Host) *leftOutList {
	l := &leftOutList{d: d}
	l.grid = kit.NewGrid(func(row, col int) string {
		stop := &d.Now.Stops[l.stops[row]]
		return [...]string{stop.ID, stop.Name, d.Now.Units().Load(scenario.Float(stop.Demand)), d.Now.WhyOff(l.stops[row])}[col]
	})
	followSelection(l.grid, d, h, func(row int) int { return l.stops[row] })
	l.grid.Editable = func(row, col int) bool { return col == 3 && d.Now.Stops[l.stops[row]].Skip != "" }
	l.grid.Set = func(row, _ int, text string) error { d.Stops.Skip(text, l.stops[row]); return nil }
	d.On.LetGo.Listen(l.grid.Body.CloseEditor)
	return l
}

func (l *leftOutList) refresh() {
	l.stops = l.d.Now.Off()
	l.grid.Reload([]kit.GridColumn{
		{Title: "ID", Width: 80}, {Title: "Name", Width: 150}, {Title: "Demand", Width: 76, Numeric: true}, {Title: "Reason", Width: 140, Grows: true},
	}, len(l.stops))
}

// chosen returns the skipped stops that are selected, or all of them if none is.
func (l *leftOutList) chosen() []int {
	skipped := scenario.LeftOut(l.d.Now.Scenario)
	if stops := slices.DeleteFunc(slices.Clone(skipped), func(i int) bool { return !l.d.Selection.Has(i) }); len(stops) > 0 {
		return stops
	}
	return skipped
}
