package panels

import (
	"slices"

	"milkrun/app/internal/desk"
	"milkrun/app/internal/scenario"
	"milkrun/render"
)

// boxDrag selects the stops in a rectangle.
type boxDrag struct {
	p    *Map
	from render.Point
	// keep adds to the selection.
	keep bool
}

func (g *boxDrag) Move(to render.Point) {
	m, band := g.p.View.Scene, render.RectBetween(g.from, to)
	m.Band, m.Selected = &band, m.StopsIn(band)
	if g.keep {
		m.Selected = slices.Concat(m.Selected, g.p.d.Selection.Stops)
	}
}

func (g *boxDrag) Drop()   { g.p.d.Selection.Pick(g.p.View.Scene.Selected...) }
func (g *boxDrag) Cancel() { g.p.d.On.Change.Send() }

// moveDrag moves stops. Only the scene changes until they are dropped, so a frame costs no more than its drawing.
type moveDrag struct {
	p     *Map
	stops []int
	last  render.Point
}

func (g *moveDrag) Move(to render.Point) {
	m := g.p.View.Scene
	now := m.View.ToWorld(to)
	for _, i := range g.stops {
		m.Stops[i].At.X += now.X - g.last.X
		m.Stops[i].At.Y += now.Y - g.last.Y
	}
	g.last = now
}

func (g *moveDrag) Drop() {
	m := g.p.View.Scene
	if !g.p.d.Stops.Move(g.stops, func(i int) scenario.Place { return g.p.placeOf(m.Stops[i].At) }) {
		g.Cancel()
	}
}

func (g *moveDrag) Cancel() { g.p.d.On.Change.Send() }

// routeDrag takes a stop, with the rest of the selection, to another place in the plan. The panels show the outcome
// before it is dropped.
type routeDrag struct {
	p    *Map
	stop int
}

func (g *routeDrag) aim(at render.Point) (target desk.Slot, ok bool) {
	f, m := g.p.d.Now, g.p.View.Scene
	switch other, onStop := m.StopAt(at); {
	case onStop && f.IsDepot(other):
		return desk.Slot{Route: f.Routes(), Position: desk.Anywhere}, true
	case onStop:
		return desk.Slot{Route: f.RouteOf[other] - 1, Position: desk.Anywhere}, other != g.stop && f.RouteOf[other] > 0
	}
	number, leg, onLeg := m.LegAt(at)
	if !onLeg {
		return desk.Slot{}, false
	}
	return desk.Slot{Route: number - 1, Position: len(slices.DeleteFunc(slices.Clone(m.Routes[number-1].Stops[:leg]), f.IsDepot))}, true
}

func (g *routeDrag) Move(to render.Point) {
	d, m := g.p.d, g.p.View.Scene
	if d.Plan.Aim(g.aim(to)); d.Preview == nil {
		m.Guide = []render.Point{m.Stops[g.stop].At, m.View.ToWorld(to)}
		m.Caption = "Drop it on a leg or a stop of any route, or on the depot for a route of its own"
	} else {
		m.Guide = g.detour(d.Preview)
		m.Caption, _ = d.Plan.Outcome()
	}
}

// detour returns the positions of the stop and of its neighbours in the edited plan.
func (g *routeDrag) detour(after *desk.Facts) []render.Point {
	path := after.Path(after.Result.Plan.Routes[after.RouteOf[g.stop]-1], after.Indices())
	at := slices.Index(path, g.stop)
	var points []render.Point
	for _, stop := range path[at-1 : at+2] {
		if stop >= 0 {
			points = append(points, g.p.View.Scene.Stops[stop].At)
		}
	}
	return points
}

func (g *routeDrag) Drop()   { g.p.d.Plan.Drop() }
func (g *routeDrag) Cancel() { g.p.d.Plan.PutBack() }
