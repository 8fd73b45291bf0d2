package panels

import (
	"slices"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"milkrun/app/internal/desk"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/ui/kit"
	"milkrun/app/internal/ui/mapview"
	"milkrun/app/internal/ui/menu"
	"milkrun/render"
)

var _ mapview.Hands = (*Map)(nil)

// clickCounter tells a double click. Fyne's own would hold back every click for 300 ms and merge quick ones.
type clickCounter struct {
	at   render.Point
	when time.Time
}

func (c *clickCounter) double(at render.Point) bool {
	if mapview.Apart(at, c.at) < mapview.ClickSlack && time.Since(c.when) < kit.DoubleClick {
		*c = clickCounter{}
		return true
	}
	*c = clickCounter{at, time.Now()}
	return false
}

func adding(held fyne.KeyModifier) bool {
	return held&(fyne.KeyModifierShift|fyne.KeyModifierShortcutDefault) != 0
}

// pile lists the stop at a point of the screen and those whose markers it all but hides, in rising order.
func (p *Map) pile(at render.Point) (pile []int, top int) {
	const overlap = 3
	m := p.View.Scene
	top, ok := m.StopAt(at)
	if !ok {
		return nil, 0
	}
	c, _ := m.Marker(top)
	return m.StopsIn(render.RectBetween(render.Point{X: c.X - overlap, Y: c.Y - overlap}, render.Point{X: c.X + overlap, Y: c.Y + overlap})), top
}

// stopAt returns the stop at a point of the screen. Of a pile it prefers one that is selected.
func (p *Map) stopAt(at render.Point) (stop int, ok bool) {
	pile, top := p.pile(at)
	if i := slices.IndexFunc(pile, p.d.Selection.Has); i >= 0 {
		return pile[i], true
	}
	return top, len(pile) > 0
}

// nextOf returns the stop that a click on a pile selects: each in turn.
func (p *Map) nextOf(at render.Point) int {
	pile, top := p.pile(at)
	if i := slices.IndexFunc(pile, p.d.Selection.Has); i >= 0 && len(p.d.Selection.Stops) == 1 {
		return pile[(i+1)%len(pile)]
	}
	return top
}

func (p *Map) Click(at render.Point, press *desktop.MouseEvent) {
	d := p.d
	stop, onStop := p.stopAt(at)
	if press.Button == desktop.MouseButtonSecondary {
		p.showMenu(at, press.AbsolutePosition)
		return
	}
	if press.Button != desktop.MouseButtonPrimary {
		return
	}
	double := p.clicks.double(at)
	switch {
	case d.View.Tool == desk.ToolDepot:
		p.put(at, d.Stops.PlaceDepot)
	case onStop && adding(press.Modifier):
		d.Selection.Toggle(stop)
	case onStop && double:
		p.demand.open()
	case onStop:
		d.Selection.Pick(p.nextOf(at))
	case d.View.Tool == desk.ToolAdd, double && d.View.Tool == desk.ToolSelect && d.View.CanUse(desk.ToolAdd):
		p.put(at, d.Stops.Add)
	case !adding(press.Modifier):
		d.Selection.Route, _, _ = p.View.Scene.LegAt(at)
		if d.Selection.Route > d.Now.Routes() {
			d.Selection.Route = 0
		}
		d.Selection.Stops, d.Selection.Highlighted = nil, nil
		d.Selection.ChooseRoute(d.Selection.Route)
	}
}

// put hands the place at a point of the screen to an edit, and holds the map still from then on.
func (p *Map) put(at render.Point, edit func(scenario.Place)) {
	p.View.Fitted = false
	edit(p.placeAt(at))
}

// addAtCentre adds a stop without the mouse, beside the centre of the map if that is taken.
func (p *Map) addAtCentre() {
	at := p.View.Centre()
	for range 8 {
		if _, taken := p.View.Scene.StopAt(at); taken {
			at.X += 28
		}
	}
	p.View.Take()
	p.put(at, p.d.Stops.Add)
}

func (p *Map) showMenu(at render.Point, where fyne.Position) {
	d := p.d
	if stop, ok := p.stopAt(at); ok {
		if !d.Selection.Has(stop) {
			d.Selection.Pick(stop)
		}
		menu.At(p.h, where, d.Commands.OnStops...)
		return
	}
	placeable := d.Commands.AddStop.When
	menu.At(p.h, where,
		&desk.Command{Label: "Add a stop here", When: placeable, Do: func() { p.put(at, d.Stops.Add) }},
		&desk.Command{Label: "Put the depot here", When: placeable, Do: func() { p.put(at, d.Stops.PlaceDepot) }},
		&desk.Command{Label: "Add another depot here", When: func() bool { return placeable() && d.Now.Stops[0].Place.Known }, Do: func() { p.put(at, d.Stops.AddDepot) }},
		d.Commands.Fit)
}

// Grab moves a stop only once it is selected, since on a full map many a pan begins on one.
func (p *Map) Grab(at render.Point, held fyne.KeyModifier) mapview.Dragger {
	d, m := p.d, p.View.Scene
	stop, onStop := p.stopAt(at)
	p.Hover(at, false)
	d.Grab(p.View, false)
	switch rerouting := d.View.Tool == desk.ToolReroute; {
	case adding(held):
		return &boxDrag{p: p, from: at, keep: held&fyne.KeyModifierShortcutDefault != 0}
	case onStop && rerouting && d.Plan.Lift(p.View, stop):
		return &routeDrag{p: p, stop: stop}
	case !onStop || rerouting || m.Schematic || !d.Selection.Has(stop):
		return nil
	}
	p.View.Fitted = false
	return &moveDrag{p: p, stops: d.Selection.Stops, last: m.View.ToWorld(at)}
}

func (p *Map) Hover(at render.Point, inside bool) {
	stop, onStop := p.stopAt(at)
	p.View.ShowHover(stop, onStop && inside && !p.demand.sheet.Visible(), p.d.Now.Describe)
}

func (p *Map) ViewMoved() {
	p.View.Scene.Hover = nil
	p.demand.place()
}

func (p *Map) Cursor() desktop.Cursor {
	switch {
	case p.View.Scene.Hover != nil && p.d.View.Tool != desk.ToolDepot:
		return desktop.PointerCursor
	case p.d.View.Tool == desk.ToolAdd || p.d.View.Tool == desk.ToolDepot:
		return desktop.CrosshairCursor
	}
	return desktop.DefaultCursor
}

func (p *Map) Key(ev *fyne.KeyEvent) bool {
	const nudge = 12
	d := p.d
	way, isArrow := mapview.Arrows[ev.Name]
	switch {
	case isArrow && kit.HeldModifiers() == fyne.KeyModifierShift && len(d.Selection.Stops) > 0:
		g := &moveDrag{p: p, stops: d.Selection.Stops, last: p.View.Scene.View.ToWorld(render.Point{})}
		g.Move(render.Point{X: way.X * nudge, Y: way.Y * nudge})
		p.View.Fitted = false
		g.Drop()
	case kit.IsEnter(ev) && d.View.Tool == desk.ToolAdd:
		p.addAtCentre()
	case kit.IsEnter(ev) && d.View.Tool == desk.ToolDepot:
		p.put(p.View.Centre(), d.Stops.PlaceDepot)
	case kit.IsEnter(ev), ev.Name == fyne.KeyF2:
		p.demand.open()
	default:
		return false
	}
	return true
}
