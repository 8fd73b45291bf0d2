package ui

import (
	"image"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"milkrun/app/internal/scenario"
	"milkrun/app/internal/scene"
	"milkrun/render"
)

// newPlot returns a raster that draws whatever picture the function gives, in the window's theme and at its scale.
// Refresh it to draw again.
func newPlot(picture func() render.Picture) *canvas.Raster {
	var screen render.Screen
	raster := &canvas.Raster{ScaleMode: canvas.ImageScalePixels}
	raster.Generator = func(w, h int) image.Image {
		return screen.Draw(picture(), w, h, render.Style{Dark: darkTheme(), Scale: float64(w) / max(float64(raster.Size().Width), 1)})
	}
	return raster
}

const (
	// clickSlack is how far the pointer may slip during a click. Fyne calls two units a drag.
	clickSlack = 5
	zoomStep   = 1.25
	panStep    = 60
)

// dragger takes over a drag of the map, which would otherwise pan.
type dragger interface {
	move(to render.Point)
	drop()
	cancel()
}

// mapHands is what a map that can be edited does with the mouse and the keyboard. Points are on the screen.
type mapHands interface {
	click(at render.Point, press *desktop.MouseEvent)
	// grab returns nil to let the drag pan.
	grab(at render.Point, held fyne.KeyModifier) dragger
	hover(at render.Point, inside bool)
	key(*fyne.KeyEvent) bool
	cursor() desktop.Cursor
	// viewMoved reports a pan or a zoom.
	viewMoved()
}

// mapView shows a scene and lets the user pan and zoom it.
type mapView struct {
	widget.BaseWidget
	scene      *render.Scene
	projection scene.Projection
	raster     *canvas.Raster
	hands      mapHands
	// fitted keeps everything in view as the size changes, until the user moves the map.
	fitted bool

	// keyed says that the keyboard is steering the map, which then shows its outline and its centre. away says that
	// another widget has the keyboard.
	keyed, away bool

	press    *desktop.MouseEvent
	last     render.Point
	dragging bool
	drag     dragger
}

var (
	_ desktop.Mouseable  = (*mapView)(nil)
	_ desktop.Hoverable  = (*mapView)(nil)
	_ desktop.Cursorable = (*mapView)(nil)
	_ fyne.Draggable     = (*mapView)(nil)
	_ fyne.Scrollable    = (*mapView)(nil)
	_ fyne.Focusable     = (*mapView)(nil)
)

func newMapView() *mapView {
	v := &mapView{scene: &render.Scene{}, fitted: true}
	v.raster = newPlot(func() render.Picture { return v.scene })
	v.raster.SetMinSize(fyne.NewSize(240, 160))
	v.ExtendBaseWidget(v)
	return v
}

// show draws a scenario in the view as it is, or fitted if the kind of map has changed.
func (v *mapView) show(s *scenario.Scenario, o scene.Options) {
	before := v.scene
	v.scene, v.projection = scene.Map(s, o), scene.ProjectionOf(s)
	v.scene.View = before.View
	if before.View.Zoom == 0 || before.Schematic != v.scene.Schematic {
		v.fit()
	}
	v.raster.Refresh()
}

func (v *mapView) fit() {
	size := v.Size().Max(v.raster.MinSize())
	v.setView(v.projection.Fit(render.Viewport{Width: float64(size.Width), Height: float64(size.Height)}, v.scene))
	v.fitted = true
}

func (v *mapView) setView(view render.Viewport) {
	v.scene.View, v.fitted = view, false
	if v.hands != nil {
		v.hands.viewMoved()
	}
	v.raster.Refresh()
}

func (v *mapView) centre() render.Point {
	return render.Point{X: v.scene.View.Width / 2, Y: v.scene.View.Height / 2}
}

func (v *mapView) zoom(steps float64) { v.zoomAt(v.centre(), steps) }

func (v *mapView) zoomAt(at render.Point, steps float64) {
	v.setView(v.scene.View.ZoomAt(at, math.Pow(zoomStep, steps)))
}

func (v *mapView) Resize(size fyne.Size) {
	if size == v.Size() {
		return
	}
	v.BaseWidget.Resize(size)
	inView := func() int {
		return len(v.scene.StopsIn(render.Rect{Max: render.Point{X: v.scene.View.Width, Y: v.scene.View.Height}}))
	}
	before := inView()
	v.scene.View.Width, v.scene.View.Height = float64(size.Width), float64(size.Height)
	if v.fitted || before == len(v.scene.Stops) && inView() < before {
		v.fit()
	}
}

func screenPoint(p fyne.Position) render.Point { return render.Point{X: float64(p.X), Y: float64(p.Y)} }

func apart(a, b render.Point) float64 { return math.Hypot(a.X-b.X, a.Y-b.Y) }

// Scrolled zooms at the pointer. A wheel's step is 25 on one system and thousands on another, so it is clamped.
func (v *mapView) Scrolled(ev *fyne.ScrollEvent) {
	v.zoomAt(screenPoint(ev.Position), min(max(float64(ev.Scrolled.DY)/25, -1.5), 1.5))
}

// MouseDown records the button and the modifiers, which drag events lack.
func (v *mapView) MouseDown(ev *desktop.MouseEvent) {
	v.cancelDrag()
	v.take()
	v.showKeyed(false)
	v.press, v.last, v.dragging = ev, screenPoint(ev.Position), false
}

func (v *mapView) MouseUp(*desktop.MouseEvent) { v.release() }
func (v *mapView) Dragged(ev *fyne.DragEvent)  { v.pull(screenPoint(ev.Position)) }
func (v *mapView) DragEnd()                    { v.release() }

func (v *mapView) MouseIn(ev *desktop.MouseEvent) { v.MouseMoved(ev) }

// MouseMoved also follows a drag with the right button, which Fyne does not count as one.
func (v *mapView) MouseMoved(ev *desktop.MouseEvent) {
	switch {
	case ev.Button == desktop.MouseButtonSecondary:
		v.pull(screenPoint(ev.Position))
	case ev.Button == 0 && v.hands != nil:
		v.hands.hover(screenPoint(ev.Position), true)
	}
}

func (v *mapView) MouseOut() {
	if v.hands != nil {
		v.hands.hover(render.Point{}, false)
	}
}

func (v *mapView) pull(to render.Point) {
	if v.press == nil || !v.dragging && apart(to, v.last) < clickSlack {
		return
	}
	if !v.dragging && v.hands != nil && v.press.Button == desktop.MouseButtonPrimary {
		v.drag = v.hands.grab(v.last, v.press.Modifier)
	}
	if v.drag != nil {
		v.drag.move(to)
		v.raster.Refresh()
	} else {
		v.setView(v.scene.View.Pan(to.X-v.last.X, to.Y-v.last.Y))
	}
	v.last, v.dragging = to, true
}

func (v *mapView) release() {
	press, drag := v.press, v.drag
	v.press, v.drag = nil, nil
	switch {
	case drag != nil:
		drag.drop()
	case press != nil && !v.dragging && v.hands != nil:
		v.hands.click(v.last, press)
	}
}

// cancelDrag gives up a drag that would edit, and reports whether there was one.
func (v *mapView) cancelDrag() bool {
	drag := v.drag
	if drag != nil {
		v.press, v.drag = nil, nil
		drag.cancel()
	}
	return drag != nil
}

func (v *mapView) Cursor() desktop.Cursor {
	if v.hands == nil {
		return desktop.DefaultCursor
	}
	return v.hands.cursor()
}

// take gives the map the keyboard without drawing attention to it.
func (v *mapView) take() {
	v.away = false
	focus(v)
}

func (v *mapView) FocusGained() {
	v.showKeyed(v.away)
	v.away = false
}

func (v *mapView) FocusLost() {
	v.showKeyed(false)
	fyne.Do(func() { // only afterwards can this be told from the whole window losing the keyboard
		c := canvasOf(v)
		v.away = c != nil && c.Focused() != v
	})
}

func (v *mapView) showKeyed(keyed bool) {
	if keyed != v.keyed {
		v.keyed = keyed
		v.Refresh()
	}
}

// arrows gives the way that each arrow key points on the screen.
var arrows = map[fyne.KeyName]render.Point{
	fyne.KeyLeft: {X: -1}, fyne.KeyRight: {X: 1}, fyne.KeyUp: {Y: -1}, fyne.KeyDown: {Y: 1},
}

func (v *mapView) TypedKey(ev *fyne.KeyEvent) {
	if v.hands != nil && v.hands.key(ev) {
		return
	}
	if way, ok := arrows[ev.Name]; ok {
		v.showKeyed(true)
		v.setView(v.scene.View.Pan(-way.X*panStep, -way.Y*panStep))
		return
	}
	passKey(v, ev)
}

func (v *mapView) TypedRune(r rune) {
	if !v.viewRune(r) {
		passRune(v, r)
	}
}

// viewRune zooms or fits, and reports whether the character asks for that.
func (v *mapView) viewRune(r rune) bool {
	switch r {
	case '+', '=':
		v.zoom(2)
	case '-':
		v.zoom(-2)
	case 'f', 'F':
		v.fit()
	default:
		return false
	}
	return true
}

func (v *mapView) CreateRenderer() fyne.WidgetRenderer {
	outline, across, upright := &canvas.Rectangle{StrokeWidth: 2, FillColor: shade("")}, &canvas.Rectangle{}, &canvas.Rectangle{}
	s := &sketch{owner: v, objects: []fyne.CanvasObject{v.raster, outline, across, upright}, least: v.raster.MinSize}
	s.paint = func() {
		accent := shade(theme.ColorNamePrimary)
		outline.StrokeColor, across.FillColor, upright.FillColor = accent, accent, accent
		outline.Hidden, across.Hidden, upright.Hidden = !v.keyed, !v.keyed, !v.keyed
	}
	s.arrange = func(size fyne.Size) {
		v.raster.Resize(size)
		outline.Resize(size)
		place(across, size.Width/2-8, size.Height/2-1, 16, 2)
		place(upright, size.Width/2-1, size.Height/2-8, 2, 16)
	}
	return s.ready()
}
