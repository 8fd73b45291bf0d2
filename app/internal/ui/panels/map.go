package panels

import (
	"math"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"milkrun/app/internal/desk"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/scene"
	"milkrun/app/internal/ui/kit"
	"milkrun/app/internal/ui/mapview"
	"milkrun/app/internal/ui/menu"
	"milkrun/render"
)

// Map is the map that can be edited, with what floats over it.
type Map struct {
	Box  *fyne.Container
	View *mapview.View

	d        *desk.Desk
	h        *kit.Host
	controls *kit.Float
	demand   *demandEditor
	clicks   clickCounter
	// globe is the kind of map that was drawn last.
	globe bool
}

// NewMap returns the panel, which follows the desk from then on.
func NewMap(d *desk.Desk, h *kit.Host) *Map {
	v, c := mapview.New(), d.Commands
	p := &Map{d: d, h: h, View: v, demand: newDemandEditor(d, v)}
	v.Hands = p
	var layers *kit.Button
	layers = kit.NewTool("", iconLayers, "What the map shows", func() { menu.Under(h, layers, c.Layers...) })
	p.controls = kit.NewFloat(kit.Inset(1, 1, kit.Row(0, commandButton(c.ZoomOut, "", theme.ContentRemoveIcon()),
		commandButton(c.ZoomIn, "", theme.ContentAddIcon()), commandButton(c.Fit, "", iconFit), layers)), kit.ColourCard)
	p.Box = container.New(p, v, p.controls, p.demand.sheet)

	c.ZoomIn.Do, c.ZoomOut.Do = func() { v.Zoom(2) }, func() { v.Zoom(-2) }
	c.AddStop.Do, c.SetDemand.Do, c.GoMap.Do = p.addAtCentre, func() { p.demand.open() }, func() { kit.Focus(v) }
	c.CopyMap.Do = func() { d.Export.Copy(p.Picture(), d.File.Titled()) }
	d.On.Change.Listen(p.refresh)
	d.On.Tiles.Listen(p.refresh)
	d.On.LetGo.Listen(func() { p.demand.close(); v.Scene.Hover = nil })
	d.On.Replace.Listen(func() { v.Scene.View.Zoom = 0; v.Take() })
	d.On.FocusMap.Listen(v.Take)
	d.On.ShowAll.Listen(v.Fit)
	d.On.ShowMarker.Listen(p.reveal)
	d.On.ShowTrip.Listen(p.revealRoute)
	d.On.ShowPlace.Listen(p.centreOn)
	return p
}

// Picture describes an export of the map as it is shown.
func (p *Map) Picture() scene.Export {
	e := scene.Export{Kind: scene.MapKind, Options: p.d.View.Options()}
	if !p.View.Fitted {
		e.View = p.View.Scene.View
	}
	return e
}

// TypeDemand starts to edit the selected stops' demand, with its first digit.
func (p *Map) TypeDemand(digit rune) {
	if p.demand.open() {
		p.demand.input.TypedRune(digit)
	}
}

func (p *Map) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.NewSize(320, 220) }

func (p *Map) Layout(_ []fyne.CanvasObject, size fyne.Size) {
	p.View.Resize(size)
	controls := p.controls.MinSize()
	x, y := size.Width-controls.Width-8, size.Height-controls.Height-8
	if p.View.Scene.Basemap != nil || p.d.Now.Travel.Metric == scenario.Road {
		y -= 14 // the map's credit must stay in sight
	}
	kit.Place(p.controls, x, y, controls.Width, controls.Height)
	p.demand.place()
}

func (p *Map) refresh() {
	d, f := p.d, p.d.Now
	if p.View.Dragging() {
		return // the drag owns the scene until it ends
	}
	if f.Globe != p.globe {
		p.globe, p.View.Scene.View.Zoom = f.Globe, 0
	}
	hover := p.View.Scene.Hover
	p.View.Display(f.Scenario, d.View.Options())
	m := p.View.Scene
	m.Selected, m.Conflict, m.Hint = d.Selection.Stops, slices.Concat(f.Blamed, d.Selection.Highlighted), p.hint(f)
	if chosen := d.Selection.Stops; len(chosen) == 1 {
		if other := f.OtherEnd(chosen[0]); other >= 0 && !m.Stops[other].Hidden && !m.Stops[chosen[0]].Hidden {
			m.Guide = []render.Point{m.Stops[chosen[0]].At, m.Stops[other].At}
		}
	}
	if hover != nil && hover.Stop < len(f.Stops) {
		p.View.ShowHover(hover.Stop, true, f.Describe)
	}
	if d.View.Flows && m.Caption == "" && f.Answered() && f.HasPlan() && d.Search.Running == nil {
		m.Caption = "This method has no flows to show. Solve with a flow or label method."
	}
	p.Layout(nil, p.Box.Size())
}

func (p *Map) hint(f *desk.Facts) string {
	switch {
	case !f.Empty():
		return ""
	case f.Globe:
		return "Zoom in to your area, or find it with Ctrl+G. Then click to place the depot."
	}
	return "Click to place the depot, then once for each stop. Or drop a spreadsheet here."
}

// reveal pans to a stop that is out of view.
func (p *Map) reveal(stop int) {
	view := p.View.Scene.View
	at, radius := p.View.Scene.Marker(stop)
	if radius > 0 && (at.X < radius || at.Y < radius || at.X > view.Width-radius || at.Y > view.Height-radius) {
		view.Centre = view.ToWorld(at)
		p.View.SetView(view)
	}
}

// revealRoute fits the map to a route that is mostly out of view. Zero is no route.
func (p *Map) revealRoute(number int) {
	m := p.View.Scene
	if number < 1 || number > len(m.Routes) {
		return
	}
	screen, stops := render.Rect{Max: render.Point{X: m.View.Width, Y: m.View.Height}}, m.Routes[number-1].Stops
	inView, seen, trip := m.StopsIn(screen), 0, &render.Scene{Stops: []render.Stop{m.Stops[max(m.Routes[number-1].Start, 0)]}}
	for _, i := range stops {
		trip.Stops = append(trip.Stops, m.Stops[i])
		if _, found := slices.BinarySearch(inView, i); found {
			seen++
		}
	}
	if 2*seen < len(stops) {
		p.View.SetView(p.View.Projection.Fit(m.View, trip))
	}
}

// centreOn shows the neighbourhood of a place on the globe.
func (p *Map) centreOn(at scenario.Place) {
	const streetZoom = 256 << 15
	v := p.View
	view := v.Scene.View
	view.Centre, view.Zoom = v.Projection.World(at), max(view.Zoom, streetZoom)
	v.SetView(view)
}

// placeOf returns the place of a point of the world, with no more decimals than a pixel can tell apart.
func (p *Map) placeOf(world render.Point) scenario.Place {
	place, perUnit := p.View.Projection.Place(world), p.View.Scene.View.Zoom
	if p.d.Now.Globe {
		perUnit /= 36 // a degree is a 360th of the world, and latitudes are finer away from the equator
	}
	scale := math.Pow10(min(max(int(math.Ceil(math.Log10(perUnit))), 0), 9))
	return scenario.At(math.Round(place.X*scale)/scale+0, math.Round(place.Y*scale)/scale+0)
}

func (p *Map) placeAt(screen render.Point) scenario.Place {
	return p.placeOf(p.View.Scene.View.ToWorld(screen))
}
