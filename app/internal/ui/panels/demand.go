package panels

import (
	"fyne.io/fyne/v2"

	"milkrun/app/internal/desk"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/ui/kit"
	"milkrun/app/internal/ui/mapview"
	"milkrun/app/internal/words"
)

// demandEditor is the small field that opens beside the selected stops on the map.
type demandEditor struct {
	d     *desk.Desk
	view  *mapview.View
	sheet *kit.Float
	title *kit.Label
	input *kit.Field
	stops []int
}

func newDemandEditor(d *desk.Desk, view *mapview.View) *demandEditor {
	e := &demandEditor{d: d, view: view, title: kit.NewLabel("").Small().Muted().Clipped()}
	e.input = kit.NewValueField("0", func(text string) error { return d.Stops.Set(scenario.FieldDemand, text, e.stops...) })
	e.input.Tabs, e.input.OnKey, e.input.OnBlur = true, e.key, e.left
	e.sheet = kit.NewFloat(kit.Inset(8, 7, kit.Column(3, e.title, e.input, e.input.Problem)), kit.ColourCard)
	e.sheet.Hide()
	return e
}

// open starts to edit the demand of the selected customers, and reports whether there are any.
func (e *demandEditor) open() bool {
	f, stops := e.d.Now, e.d.Selection.Customers()
	if len(stops) == 0 {
		return false
	}
	e.stops = stops
	if len(stops) == 1 {
		e.title.SetText("Demand at " + f.Mention(stops[0]))
		e.input.Reset(f.StopText(stops[0], scenario.FieldDemand))
	} else {
		e.title.SetText("Demand at each of " + words.Count(len(stops)))
		e.input.Reset("")
	}
	e.d.On.ShowMarker.Send(stops[0])
	e.view.MouseOut()
	kit.SetVisible(e.sheet, true)
	e.place()
	kit.Focus(e.input)
	e.input.SelectAll()
	return true
}

func (e *demandEditor) place() {
	const width = 210
	if !e.sheet.Visible() {
		return
	}
	view := e.view
	at, radius := view.Scene.Marker(e.stops[0])
	e.sheet.Resize(fyne.NewSize(width, e.sheet.Size().Height))
	height, x := e.sheet.MinSize().Height, float32(int(at.X+radius))+10
	if x+width > view.Size().Width {
		x = float32(int(at.X-radius)) - width - 10
	}
	y := min(float32(int(at.Y))-40, view.Size().Height-height-4)
	kit.Place(e.sheet, max(min(x, view.Size().Width-width), 4), max(y, 4), width, height)
}

// close drops whatever the field holds.
func (e *demandEditor) close() {
	if e.sheet.Visible() {
		e.input.Reset(e.input.Value)
		e.sheet.Hide()
		if kit.HasFocus(e.input) {
			e.view.Take()
		}
	}
}

// left closes the editor when the user clicks elsewhere, and says so if the value was refused.
func (e *demandEditor) left() {
	if e.input.Pending() {
		e.d.Notices.Tell("The demand was not changed. " + words.Sentence(e.input.Problem.Text))
		e.input.Reset(e.input.Value)
	}
	fyne.Do(func() { // not while Fyne is moving the focus
		if !kit.HasFocus(e.input) {
			e.close()
		}
	})
}

func (e *demandEditor) key(ev *fyne.KeyEvent) bool {
	switch {
	case ev.Name == fyne.KeyEscape:
		e.close()
	case !kit.IsEnter(ev) && ev.Name != fyne.KeyTab:
		return false
	case !e.input.Submit():
		e.place()
	case ev.Name == fyne.KeyTab:
		f := e.d.Now
		next := (e.stops[0] + 1) % len(f.Stops)
		for f.IsDepot(next) {
			next = (next + 1) % len(f.Stops)
		}
		e.d.Selection.Pick(next)
		e.open()
	default:
		e.close()
	}
	return true
}
