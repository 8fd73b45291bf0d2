// Package mapview is the widget that shows a scene and lets the user pan and zoom it.
package mapview

import (
	"image"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"milkrun/app/internal/geo"
	"milkrun/app/internal/maps"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/scene"
	"milkrun/app/internal/ui/kit"
	"milkrun/render"
)

// NewPlot returns a raster that draws whatever picture the function gives, in the window's theme and at its scale.
// Refresh it to draw again.
func NewPlot(picture func() render.Picture) *canvas.Raster {
	var screen render.Screen
	raster := &canvas.Raster{ScaleMode: canvas.ImageScalePixels}
	raster.Generator = func(w, h int) image.Image {
		return screen.Draw(picture(), w, h, render.Style{Dark: kit.DarkTheme(), Scale: float64(w) / max(float64(raster.Size().Width), 1)})
	}
	return raster
}

const (
	// ClickSlack is how far the pointer may slip during a click. Fyne calls two units a drag.
	ClickSlack = 5
	zoomStep   = 1.25
	panStep    = 60
)

// Dragger takes over a drag of the map, which would otherwise pan.
type Dragger interface {
	Move(to render.Point)
	Drop()
	Cancel()
}

// Hands is what a map that can be edited does with the mouse and the keyboard. Points are on the screen.
type Hands interface {
	Click(at render.Point, press *desktop.MouseEvent)
	// Grab returns nil to let the drag pan.
	Grab(at render.Point, held fyne.KeyModifier) Dragger
	Hover(at render.Point, inside bool)
	Key(*fyne.KeyEvent) bool
	Cursor() desktop.Cursor
	// ViewMoved reports a pan or a zoom.
	ViewMoved()
}

// View shows a scene and lets the user pan and zoom it.
type View struct {
	widget.BaseWidget
	Scene      *render.Scene
	Projection scene.Projection
	Raster     *canvas.Raster
	Hands      Hands
	// Fitted keeps everything in view as the size changes, until the user moves the map.
	Fitted bool
	// frame is the area of the map file, which is what to fit while no stop has a place.
	frame geo.Rect

	// keyed says that the keyboard is steering the map, which then shows its outline and its centre. away says that
	// another widget has the keyboard.
	keyed, away bool

	press    *desktop.MouseEvent
	last     render.Point
	dragging bool
	Drag     Dragger
}

var (
	_ desktop.Mouseable  = (*View)(nil)
	_ desktop.Hoverable  = (*View)(nil)
	_ desktop.Cursorable = (*View)(nil)
	_ fyne.Draggable     = (*View)(nil)
	_ fyne.Scrollable    = (*View)(nil)
	_ fyne.Focusable     = (*View)(nil)
)

func New() *View {
	v := &View{Scene: &render.Scene{}, Hands: Idle{}, Fitted: true}
	v.Raster = NewPlot(func() render.Picture { return v.Scene })
	v.Raster.SetMinSize(fyne.NewSize(240, 160))
	v.ExtendBaseWidget(v)
	return v
}

// Display draws a scenario in the view as it is, or fitted if the kind of map has changed.
func (v *View) Display(s *scenario.Scenario, o scene.Options) {
	before, frame := v.Scene, v.frame
	v.Scene, v.Projection = scene.Map(s, o), scene.ProjectionOf(s)
	v.Scene.View, v.frame = before.View, geo.Rect{}
	if own, ok := o.Tiles.(maps.Styled); ok && s.Globe && !s.Uses(scenario.FieldX) {
		v.frame = own.Frame()
	}
	if before.View.Zoom == 0 || before.Schematic != v.Scene.Schematic || v.frame != frame && v.frame != (geo.Rect{}) && v.Fitted {
		v.Fit()
	}
	v.Raster.Refresh()
}

func (v *View) Fit() {
	size := v.Size().Max(v.Raster.MinSize())
	view := v.Projection.Fit(render.Viewport{Width: float64(size.Width), Height: float64(size.Height)}, v.Scene)
	if v.frame != (geo.Rect{}) {
		view = view.Fit(scene.WorldOf(v.frame))
	}
	v.SetView(view)
	v.Fitted = true
}

func (v *View) SetView(view render.Viewport) {
	v.Scene.View, v.Fitted = view, false
	v.Hands.ViewMoved()
	v.Raster.Refresh()
}

func (v *View) Centre() render.Point {
	return render.Point{X: v.Scene.View.Width / 2, Y: v.Scene.View.Height / 2}
}

func (v *View) Zoom(steps float64) { v.zoomAt(v.Centre(), steps) }

func (v *View) zoomAt(at render.Point, steps float64) {
	v.SetView(v.Scene.View.ZoomAt(at, math.Pow(zoomStep, steps)))
}

func (v *View) Resize(size fyne.Size) {
	if size == v.Size() {
		return
	}
	v.BaseWidget.Resize(size)
	inView := func() int {
		return len(v.Scene.StopsIn(render.Rect{Max: render.Point{X: v.Scene.View.Width, Y: v.Scene.View.Height}}))
	}
	before := inView()
	v.Scene.View.Width, v.Scene.View.Height = float64(size.Width), float64(size.Height)
	if v.Fitted || before == len(v.Scene.Stops) && inView() < before {
		v.Fit()
	}
}

func screenPoint(p fyne.Position) render.Point { return render.Point{X: float64(p.X), Y: float64(p.Y)} }

func Apart(a, b render.Point) float64 { return math.Hypot(a.X-b.X, a.Y-b.Y) }

// Scrolled zooms at the pointer. A wheel's step is 25 on one system and thousands on another, so it is clamped.
func (v *View) Scrolled(ev *fyne.ScrollEvent) {
	v.zoomAt(screenPoint(ev.Position), min(max(float64(ev.Scrolled.DY)/25, -1.5), 1.5))
}

// MouseDown records the button and the modifiers, which drag events lack.
func (v *View) MouseDown(ev *desktop.MouseEvent) {
	v.CancelDrag()
	v.Take()
	v.showKeyed(false)
	v.press, v.last, v.dragging = ev, screenPoint(ev.Position), false
}

func (v *View) MouseUp(*desktop.MouseEvent) { v.release() }
func (v *View) Dragged(ev *fyne.DragEvent)  { v.pull(screenPoint(ev.Position)) }
func (v *View) DragEnd()                    { v.release() }

func (v *View) MouseIn(ev *desktop.MouseEvent) { v.MouseMoved(ev) }

// MouseMoved also follows a drag with the right button, which Fyne does not count as one.
func (v *View) MouseMoved(ev *desktop.MouseEvent) {
	switch ev.Button {
	case desktop.MouseButtonSecondary:
		v.pull(screenPoint(ev.Position))
	case 0:
		v.Hands.Hover(screenPoint(ev.Position), true)
	}
}

func (v *View) MouseOut() { v.Hands.Hover(render.Point{}, false) }

func (v *View) pull(to render.Point) {
	if v.press == nil || !v.dragging && Apart(to, v.last) < ClickSlack {
		return
	}
	if !v.dragging && v.press.Button == desktop.MouseButtonPrimary {
		v.Drag = v.Hands.Grab(v.last, v.press.Modifier)
	}
	if v.Drag != nil {
		v.Drag.Move(to)
		v.Raster.Refresh()
	} else {
		v.SetView(v.Scene.View.Pan(to.X-v.last.X, to.Y-v.last.Y))
	}
	v.last, v.dragging = to, true
}

func (v *View) release() {
	press, drag := v.press, v.Drag
	v.press, v.Drag = nil, nil
	switch {
	case drag != nil:
		drag.Drop()
	case press != nil && !v.dragging:
		v.Hands.Click(v.last, press)
	}
}

// CancelDrag gives up a drag that would edit, and reports whether there was one.
func (v *View) CancelDrag() bool {
	drag := v.Drag
	if drag != nil {
		v.press, v.Drag = nil, nil
		drag.Cancel()
	}
	return drag != nil
}

func (v *View) Cursor() desktop.Cursor {
	return v.Hands.Cursor()
}

// Take gives the map the keyboard without drawing attention to it.
func (v *View) Take() {
	v.away = false
	kit.Focus(v)
}

func (v *View) FocusGained() {
	v.showKeyed(v.away)
	v.away = false
}

func (v *View) FocusLost() {
	v.showKeyed(false)
	fyne.Do(func() { // only afterwards can this be told from the whole window losing the keyboard
		c := kit.CanvasOf(v)
		v.away = c != nil && c.Focused() != v
	})
}

func (v *View) showKeyed(keyed bool) {
	if keyed != v.keyed {
		v.keyed = keyed
		v.Refresh()
	}
}

// Arrows gives the way that each arrow key points on the screen.
var Arrows = map[fyne.KeyName]render.Point{
	fyne.KeyLeft: {X: -1}, fyne.KeyRight: {X: 1}, fyne.KeyUp: {Y: -1}, fyne.KeyDown: {Y: 1},
}

func (v *View) TypedKey(ev *fyne.KeyEvent) {
	if v.Hands.Key(ev) {
		return
	}
	if way, ok := Arrows[ev.Name]; ok {
		v.showKeyed(true)
		v.SetView(v.Scene.View.Pan(-way.X*panStep, -way.Y*panStep))
		return
	}
	kit.PassKey(v, ev)
}

// TypedRune zooms or fits, in a dialog too, where the window's commands do not reach.
func (v *View) TypedRune(r rune) {
	switch r {
	case '+', '=':
		v.Zoom(2)
	case '-':
		v.Zoom(-2)
	case 'f', 'F':
		v.Fit()
	default:
		kit.PassRune(v, r)
	}
}

func (v *View) CreateRenderer() fyne.WidgetRenderer {
	outline, across, upright := &canvas.Rectangle{StrokeWidth: 2, FillColor: kit.Shade("")}, &canvas.Rectangle{}, &canvas.Rectangle{}
	s := &kit.Sketch{Owner: v, Parts: []fyne.CanvasObject{v.Raster, outline, across, upright}, Least: v.Raster.MinSize}
	s.Paint = func() {
		accent := kit.Shade(theme.ColorNamePrimary)
		outline.StrokeColor, across.FillColor, upright.FillColor = accent, accent, accent
		outline.Hidden, across.Hidden, upright.Hidden = !v.keyed, !v.keyed, !v.keyed
	}
	s.Arrange = func(size fyne.Size) {
		v.Raster.Resize(size)
		outline.Resize(size)
		kit.Place(across, size.Width/2-8, size.Height/2-1, 16, 2)
		kit.Place(upright, size.Width/2-1, size.Height/2-8, 2, 16)
	}
	return s.Ready()
}

// Idle does nothing. Hands that want only a few of the gestures embed it.
type Idle struct{}

func (Idle) Click(render.Point, *desktop.MouseEvent)     {}
func (Idle) Grab(render.Point, fyne.KeyModifier) Dragger { return nil }
func (Idle) Hover(render.Point, bool)                    {}
func (Idle) Key(*fyne.KeyEvent) bool                     { return false }
func (Idle) Cursor() desktop.Cursor                      { return desktop.DefaultCursor }
func (Idle) ViewMoved()                                  {}

// ShowHover shows a card of lines for a stop, or none.
func (v *View) ShowHover(stop int, shown bool, lines func(stop int) []string) {
	switch m := v.Scene; {
	case shown && (m.Hover == nil || m.Hover.Stop != stop):
		m.Hover = &render.Hover{Stop: stop, Lines: lines(stop)}
	case !shown && m.Hover != nil:
		m.Hover = nil
	default:
		return
	}
	v.Raster.Refresh()
}

// Dragging reports whether a drag that would edit is under way.
func (v *View) Dragging() bool { return v.Drag != nil }
