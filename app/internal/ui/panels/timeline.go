package panels

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"milkrun/app/internal/compile"
	"milkrun/app/internal/desk"
	"milkrun/app/internal/scene"
	"milkrun/app/internal/ui/kit"
	"milkrun/app/internal/ui/mapview"
	"milkrun/app/internal/ui/menu"
	"milkrun/app/internal/verdict"
	"milkrun/app/internal/words"
	"milkrun/render"
)

// Timeline is the schedule. Its blocks are named on hover, select their stop, and can be dragged within and between routes.
type Timeline struct {
	widget.BaseWidget
	Chart *render.ScheduleChart

	d      *desk.Desk
	h      *kit.Host
	raster *canvas.Raster
	// press is the button that is down, and held the stop under it, or zero. lifted says that it is being dragged.
	press  *desktop.MouseEvent
	held   int
	lifted bool
}

var (
	_ desktop.Mouseable  = (*Timeline)(nil)
	_ desktop.Hoverable  = (*Timeline)(nil)
	_ desktop.Cursorable = (*Timeline)(nil)
	_ fyne.Draggable     = (*Timeline)(nil)
)

func newTimeline(d *desk.Desk, h *kit.Host) *Timeline {
	t := &Timeline{d: d, h: h, Chart: &render.ScheduleChart{}}
	t.raster = mapview.NewPlot(func() render.Picture { return t.Chart })
	t.ExtendBaseWidget(t)
	d.On.LetGo.Listen(func() { t.press = nil })
	return t
}

func (t *Timeline) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(t.raster) }

func (t *Timeline) refresh() {
	if t.lifted {
		return // the drag owns the chart until it ends
	}
	f := t.d.Now
	t.Chart = scene.Schedule(f.Scenario, t.d.Selection.Route)
	for r := range f.Routes() {
		for turn, visit := range f.Plan.Routes[r].Visits {
			if t.d.Selection.Has(visit.Stop) {
				t.Chart.Selected = append(t.Chart.Selected, render.Call{Route: r + 1, Visit: turn})
			}
		}
	}
	t.raster.Refresh()
}

func (t *Timeline) where(at fyne.Position) (point render.Point, width, height float64) {
	return render.Point{X: float64(at.X), Y: float64(at.Y)}, float64(t.Size().Width), float64(t.Size().Height)
}

// visitAt returns the visit under the pointer, whose stop is zero if there is none.
func (t *Timeline) visitAt(at fyne.Position) compile.Visit {
	if call, ok := t.Chart.VisitAt(t.where(at)); ok {
		return t.d.Now.Plan.Routes[call.Route-1].Visits[call.Visit]
	}
	return compile.Visit{}
}

func (t *Timeline) showCard(at fyne.Position, lines ...string) {
	if lines == nil && t.Chart.Card == nil {
		return
	}
	if t.Chart.Card = nil; lines != nil {
		point, _, _ := t.where(at)
		t.Chart.Card = &render.Card{At: point, Lines: lines}
	}
	t.raster.Refresh()
}

func (t *Timeline) MouseIn(ev *desktop.MouseEvent) { t.MouseMoved(ev) }

func (t *Timeline) MouseMoved(ev *desktop.MouseEvent) {
	f, u := t.d.Now, t.d.Now.Units()
	switch v := t.visitAt(ev.Position); {
	case t.lifted:
	case v.Stop == 0:
		t.showCard(ev.Position)
	default:
		stop := f.Stops[v.Stop]
		t.showCard(ev.Position, stop.Label(), stop.Address,
			words.Dotted("Arrives "+u.Time(v.Arrive), words.If(v.Start > v.Arrive, "waits "+u.Duration(v.Start-v.Arrive)), "leaves "+u.Time(v.Leave)),
			words.If(stop.Open.Valid || stop.Close.Valid, "Window "+verdict.Window(stop, u)),
			words.If(f.Plan.Routes[f.RouteOf[v.Stop]-1].Carries(), "Leaves with "+f.Compiled.LoadsText(v.Loads)))
	}
}

func (t *Timeline) MouseOut() {
	if !t.lifted {
		t.showCard(fyne.Position{})
	}
}

func (t *Timeline) Cursor() desktop.Cursor {
	if t.Chart.Card != nil {
		return desktop.PointerCursor
	}
	return desktop.DefaultCursor
}

func (t *Timeline) MouseDown(ev *desktop.MouseEvent) {
	t.CancelDrag()
	t.d.On.FocusMap.Send() // so that the keys for the selected stops work
	t.press, t.held = ev, t.visitAt(ev.Position).Stop
}

func (t *Timeline) MouseUp(*desktop.MouseEvent) { t.DragEnd() }

func (t *Timeline) Dragged(ev *fyne.DragEvent) {
	if t.press == nil || t.press.Button != desktop.MouseButtonPrimary {
		return
	}
	at, width, height := t.where(ev.Position)
	if from, _, _ := t.where(t.press.Position); !t.lifted && mapview.Apart(from, at) >= mapview.ClickSlack {
		t.lifted = t.d.Plan.Lift(t, t.held)
	}
	if !t.lifted {
		return
	}
	gap, over := t.Chart.GapAt(at, width, height)
	t.d.Plan.Aim(desk.Slot{Route: gap.Route - 1, Position: gap.Visit}, over)
	if t.Chart.Gap = nil; t.d.Preview == nil {
		t.showCard(ev.Position, t.d.Now.Stops[t.held].Label(), "Drop it between the calls of any route")
		return
	}
	figures, broken := t.d.Plan.Outcome()
	t.Chart.Gap = &gap
	t.showCard(ev.Position, t.d.Now.Stops[t.held].Label(), figures, broken)
}

func (t *Timeline) DragEnd() {
	press, lifted, chosen := t.press, t.lifted, t.d.Selection
	switch t.press, t.lifted = nil, false; {
	case lifted:
		t.d.Plan.Drop()
	case press == nil:
	case t.held == 0:
		chosen.Set(nil)
	case press.Button == desktop.MouseButtonSecondary:
		if !chosen.Has(t.held) {
			chosen.Visit(t.held)
		}
		menu.At(t.h, press.AbsolutePosition, t.d.Commands.OnStops...)
	case adding(press.Modifier):
		chosen.Toggle(t.held)
	default:
		chosen.Visit(t.held)
	}
}

// Dragging implements desk.Gesture.
func (t *Timeline) Dragging() bool { return t.lifted }

// CancelDrag implements desk.Gesture.
func (t *Timeline) CancelDrag() bool {
	lifted := t.lifted
	if t.press, t.lifted = nil, false; lifted {
		t.d.Plan.PutBack()
	}
	return lifted
}
