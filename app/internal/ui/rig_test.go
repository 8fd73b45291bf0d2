package ui

import (
	"net/url"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/widget"

	"milkrun/app/internal/desk"
	"milkrun/app/internal/maps/osm"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/ui/kit"
	"milkrun/app/internal/ui/panels"
	"milkrun/app/internal/worker"
	"milkrun/render"
	"milkrun/solver"
)

// patience is how long a test waits for a condition on a busy machine.
const patience = 90 * time.Second

// TestMain lets the test binary stand in for the program: as the solver's child, and as the real window.
func TestMain(m *testing.M) {
	worker.Main()
	osm.Main()
	if path, ok := os.LookupEnv(realWindowVariable); ok {
		w := launch(path, "", "test")
		go answerProbes(w)
		if err := w.runUntilClosed(); err != nil {
			panic(err)
		}
		return
	}
	os.Exit(m.Run())
}

// queuedApp is Fyne's test app with a real queue behind fyne.Do, which that app would run on the caller's goroutine.
type queuedApp struct {
	fyne.App
	driver *queuedDriver
	opened *[]string
}

func (a queuedApp) OpenURL(address *url.URL) error {
	*a.opened = append(*a.opened, address.Path)
	return nil
}

func (a queuedApp) Driver() fyne.Driver { return a.driver }

type queuedDriver struct {
	fyne.Driver
	queue chan func()
}

func (d *queuedDriver) DoFromGoroutine(f func(), _ bool) { d.queue <- f }

// rig is a window without a screen. The test's goroutine is its UI thread.
type rig struct {
	*window
	*desk.Desk
	t        testing.TB
	queue    chan func()
	recovery string
	// opened lists the paths that were handed to other programs.
	opened *[]string
}

func newRig(t testing.TB) *rig {
	t.Helper()
	home := t.TempDir()
	t.Setenv("XDG_CACHE_HOME", home)
	base := test.NewApp()
	driver := &queuedDriver{base.Driver(), make(chan func(), 1<<14)}
	app := queuedApp{base, driver, new([]string)}
	fyne.SetCurrentApp(app)
	app.Preferences().SetString(kit.PrefFolder, home)
	r := &rig{t: t, queue: driver.queue, opened: app.opened, recovery: t.TempDir()}
	r.window = newWindow(app, "test", r.recovery)
	r.Desk = r.desk
	t.Cleanup(func() {
		r.File.Quitting = true
		if err := r.Close(); err != nil {
			t.Error(err)
		}
	})
	return r
}

// until runs what has been posted to the UI thread until the condition holds.
func (r *rig) until(what string, done func() bool) {
	r.t.Helper()
	deadline := time.After(patience)
	for len(r.queue) > 0 || !done() {
		select {
		case f := <-r.queue:
			f()
		case <-time.After(20 * time.Millisecond):
		case <-deadline:
			r.t.Fatalf("gave up waiting for %s; the window says:\n%s", what, r.text())
		}
	}
}

// top returns the dialog or menu in front, or else the window's content.
func (r *rig) top() fyne.CanvasObject {
	if overlay := r.win.Canvas().Overlays().Top(); overlay != nil {
		return overlay
	}
	return r.win.Content()
}

// visible lists the objects of a type that can be seen in front.
func visible[T fyne.CanvasObject](r *rig) []T { return within[T](r.top()) }

func within[T fyne.CanvasObject](root fyne.CanvasObject) []T {
	var found []T
	var walk func(fyne.CanvasObject)
	walk = func(o fyne.CanvasObject) {
		if !o.Visible() {
			return
		}
		if match, ok := o.(T); ok {
			found = append(found, match)
		}
		var children []fyne.CanvasObject
		switch o := o.(type) {
		case *fyne.Container:
			children = o.Objects
		case fyne.Widget:
			children = test.WidgetRenderer(o).Objects()
		}
		for _, child := range children {
			walk(child)
		}
	}
	walk(root)
	return found
}

// text returns every label that can be seen in front, one a line.
func (r *rig) text() string {
	var lines []string
	for _, l := range visible[*kit.Label](r) {
		lines = append(lines, l.Text)
	}
	for _, l := range visible[*widget.Label](r) {
		lines = append(lines, l.Text)
	}
	return strings.Join(lines, "\n")
}

// sees waits until the text is shown.
func (r *rig) sees(text string) {
	r.t.Helper()
	r.until("the text "+text, func() bool { return strings.Contains(r.text(), text) })
}

// press clicks the button with this caption.
func (r *rig) press(caption string) {
	r.t.Helper()
	buttons := visible[*kit.Button](r)
	at := slices.IndexFunc(buttons, func(b *kit.Button) bool { return b.Text == caption })
	if at < 0 || buttons[at].Disabled() {
		r.t.Fatalf("there is no button %q to press; the window says:\n%s", caption, r.text())
	}
	test.Tap(buttons[at])
}

// pick chooses the line of the main menu whose label begins so, as its shortcut would: also if it is disabled.
func (r *rig) pick(label string) {
	r.t.Helper()
	var items []*fyne.MenuItem
	for _, menu := range r.win.MainMenu().Items {
		items = append(items, menu.Items...)
	}
	for i := 0; i < len(items); i++ {
		if item := items[i]; item.ChildMenu != nil {
			items = append(items, item.ChildMenu.Items...)
		} else if strings.HasPrefix(item.Label, label) {
			item.Action()
			return
		}
	}
	r.t.Fatalf("no menu has %q", label)
}

func (r *rig) keys(names ...fyne.KeyName) {
	for _, name := range names {
		if focused := r.win.Canvas().Focused(); focused != nil {
			focused.TypedKey(&fyne.KeyEvent{Name: name})
		} else {
			r.win.Canvas().OnTypedKey()(&fyne.KeyEvent{Name: name})
		}
	}
}

// write types text, with Enter for each line break.
func (r *rig) write(text string) {
	for _, c := range text {
		if focused := r.win.Canvas().Focused(); c == '\n' {
			r.keys(fyne.KeyReturn)
		} else if focused != nil {
			focused.TypedRune(c)
		} else {
			r.win.Canvas().OnTypedRune()(c)
		}
	}
}

func mouseAt(at render.Point, held fyne.KeyModifier) *desktop.MouseEvent {
	return &desktop.MouseEvent{
		PointEvent: fyne.PointEvent{Position: fyne.NewPos(float32(at.X), float32(at.Y))},
		Button:     desktop.MouseButtonPrimary, Modifier: held,
	}
}

// hold presses the mouse on the map at the first point and pulls it through the others.
func (r *rig) hold(held fyne.KeyModifier, path ...render.Point) {
	r.mapPanel.View.MouseDown(mouseAt(path[0], held))
	for _, at := range path[1:] {
		r.mapPanel.View.Dragged(&fyne.DragEvent{PointEvent: mouseAt(at, held).PointEvent})
	}
}

// stroke is a click at one point of the map, or a drag through several.
func (r *rig) stroke(held fyne.KeyModifier, path ...render.Point) {
	r.hold(held, path...)
	r.mapPanel.View.MouseUp(nil)
	r.mapPanel.View.DragEnd()
}

func (r *rig) marker(stop int) render.Point {
	at, _ := r.mapPanel.View.Scene.Marker(stop)
	return at
}

// solved presses Solve and waits for the end of the search.
func (r *rig) solved() *scenario.Result {
	r.t.Helper()
	needEngine(r.t)
	r.press("Solve")
	r.until("the search to end", func() bool { return r.Search.Running == nil })
	if !r.Now.Answered() {
		r.t.Fatalf("the search left no answer; the window says:\n%s", r.text())
	}
	return r.Now.Result
}

func needEngine(t testing.TB) {
	t.Helper()
	if _, err := solver.EngineVersion(); err != nil {
		t.Skip("HiGHS is needed: ", err)
	}
}

// cross returns a depot with two stops to its east and two to its north, each of demand 5, and vehicles of 10.
// The best plan drives one route each way, for 80.
func cross() *scenario.Scenario {
	s := scenario.New()
	s.Stops[0].Place, s.Vehicles[0].Capacity = scenario.At(0, 0), scenario.Some(scenario.Int(10))
	for i, at := range []scenario.Place{scenario.At(10, 0), scenario.At(20, 0), scenario.At(0, 10), scenario.At(0, 20)} {
		s.Stops = append(s.Stops, scenario.Stop{ID: string(rune('a' + i)), Place: at, Demand: scenario.Int(5)})
	}
	return s
}

func (r *rig) hasStops() bool  { return r.Now.Customers() > 0 }
func (r *rig) hasRoutes() bool { return r.Now.Routes() > 0 }

// table returns the table of stops.
func (r *rig) table() *kit.Grid { return within[*kit.Grid](r.stops.Box)[0] }

// column returns where the table shows a field, or -1.
func (r *rig) column(f scenario.Field) int {
	return slices.IndexFunc(r.table().Columns, func(c kit.GridColumn) bool { return strings.HasPrefix(c.Title, r.Now.FieldTitle(f)) })
}

// clickable is a plot on which something can be clicked.
type clickable interface {
	fyne.Widget
	fyne.Tappable
	desktop.Cursorable
}

// cards returns the list of route cards, or nil if there are none.
func (r *rig) cards() fyne.Tappable {
	for _, list := range visible[*panels.RouteList](r) {
		return list
	}
	return nil
}

// pressIfShown clicks the first button with this caption or tip, if there is one.
func (r *rig) pressIfShown(text string) {
	buttons := visible[*kit.Button](r)
	if at := slices.IndexFunc(buttons, func(b *kit.Button) bool { return b.Text == text || b.Tip == text }); at >= 0 {
		test.Tap(buttons[at])
	}
}
