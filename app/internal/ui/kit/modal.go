package kit

import (
	"fmt"
	"path/filepath"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"milkrun/app/internal/prompt"
	"milkrun/app/internal/system"
	"milkrun/app/internal/words"
)

// Modal is a dialog over the window. Unlike Fyne's own, Enter accepts it and Escape closes it.
type Modal struct {
	widget.BaseWidget
	title   string
	canvas  fyne.Canvas
	sheet   *Card
	want    fyne.Size
	Buttons []*Button
	// anchor, if set, is where the sheet hangs like a menu: the window stays bright, and a click outside closes it.
	anchor   *fyne.Position
	closed   bool
	OnClosed func()
}

var _ fyne.Tappable = (*Modal)(nil)

// ShowModal opens a dialog of at least the given size, as far as the window allows. With no actions it has a Close button.
func (h *Host) ShowModal(title string, content fyne.CanvasObject, size fyne.Size, actions ...prompt.Action) *Modal {
	m := &Modal{title: title, canvas: h.Canvas, want: size}
	if len(actions) == 0 {
		actions = []prompt.Action{{Label: "Close", Primary: true}}
	}
	footer := Row(8, Spring())
	for _, a := range actions {
		b := ActionButton(a, m.Close)
		m.Buttons = append(m.Buttons, b)
		footer.Add(b)
	}
	heading := NewHeading(title).Points(SizeTitle).Clipped()
	m.open(Inset(18, 14, Column(12, heading, Stretch(content), footer)))
	return m
}

// ShowDropDown hangs content under an object.
func (h *Host) ShowDropDown(under, content fyne.CanvasObject, width float32) *Modal {
	at := fyne.CurrentApp().Driver().AbsolutePositionForObject(under).AddXY(0, under.Size().Height+4)
	m := &Modal{canvas: h.Canvas, want: fyne.NewSize(width, 0), anchor: &at}
	m.open(Inset(6, 6, content))
	return m
}

// ShowError tells the user what could not be done, and why.
func (h *Host) ShowError(title string, err error) {
	h.Ask(title, words.Capital(err.Error()), prompt.Action{Label: "OK", Primary: true})
}

// Ask puts a question, or a message, in a small dialog.
func (h *Host) Ask(title, text string, actions ...prompt.Action) prompt.Question {
	var body fyne.CanvasObject = NewLabel(text).Wrapped()
	if len(wrapText(text, 420, SizeBody, fyne.TextStyle{})) > 16 {
		body = Sized(0, 320, container.NewVScroll(body))
	}
	return h.ShowModal(title, body, fyne.NewSize(460, 0), actions...)
}

// ActionButton returns the button of an action, given the way to close what it belongs to.
func ActionButton(a prompt.Action, closeOwner func()) *Button {
	b := NewButton(a.Label, func() {
		if !a.Stay {
			closeOwner()
		}
		if a.Do != nil {
			a.Do()
		}
	})
	if a.Primary {
		b.Look = LookPrimary
	}
	return b
}

func (m *Modal) open(content fyne.CanvasObject) {
	m.sheet = NewCard(content)
	m.sheet.Radius, m.sheet.Edge = 10, theme.ColorNameInputBorder
	m.ExtendBaseWidget(m)
	if s, ok := m.canvas.Content().(*shell); ok {
		s.tip.Hide()
	}
	m.canvas.Overlays().Add(m)
	m.Resize(m.canvas.Size())
	m.Refresh()
}

// Close removes the dialog and leaves any that opened over it. It may be called twice.
func (m *Modal) Close() {
	if m.closed {
		return
	}
	m.closed = true
	stack := m.canvas.Overlays()
	all := slices.Clone(stack.List())
	stack.Remove(m)
	for _, above := range all[slices.Index(all, fyne.CanvasObject(m))+1:] {
		if other, ok := above.(*Modal); ok && !other.closed {
			stack.Add(other)
		}
	}
	if m.OnClosed != nil {
		m.OnClosed()
	}
}

// WhenClosed names what to do once the dialog has gone.
func (m *Modal) WhenClosed(f func()) { m.OnClosed = f }

// Enable greys out or restores the action with this label.
func (m *Modal) Enable(label string, enabled bool) {
	for _, b := range m.Buttons {
		if b.Text == label {
			SetEnabled(b, enabled)
		}
	}
}

func (m *Modal) TypedKey(ev *fyne.KeyEvent) {
	switch {
	case ev.Name == fyne.KeyEscape:
		m.Close()
	case IsEnter(ev):
		if i := slices.IndexFunc(m.Buttons, func(b *Button) bool { return b.Look == LookPrimary }); i >= 0 {
			m.Buttons[i].Tapped(nil)
		}
	case m.anchor != nil && ev.Name == fyne.KeyDown:
		m.canvas.FocusNext()
	case m.anchor != nil && ev.Name == fyne.KeyUp:
		m.canvas.FocusPrevious()
	}
}

func (m *Modal) Tapped(ev *fyne.PointEvent) {
	if m.anchor != nil && !Inside(ev.Position.Subtract(m.sheet.Position()), m.sheet.Size()) {
		m.Close()
	}
}

func Inside(p fyne.Position, size fyne.Size) bool {
	return p.X >= 0 && p.Y >= 0 && p.X < size.Width && p.Y < size.Height
}

func (m *Modal) CreateRenderer() fyne.WidgetRenderer {
	scrim, shadow := &canvas.Rectangle{}, &canvas.Rectangle{CornerRadius: 13}
	s := &Sketch{Owner: m, Parts: []fyne.CanvasObject{scrim, shadow, m.sheet}, Least: m.sheet.MinSize}
	s.Paint = func() {
		scrim.FillColor, shadow.FillColor, scrim.Hidden = Shade(colourScrim), Shade(theme.ColorNameShadow), m.anchor != nil
	}
	s.Arrange = func(size fyne.Size) {
		scrim.Resize(size)
		room := size.SubtractWidthHeight(24, 24)
		width := min(max(m.want.Width, m.sheet.MinSize().Width), room.Width)
		m.sheet.Resize(fyne.NewSize(width, m.sheet.Size().Height))
		height := min(max(m.want.Height, m.sheet.MinSize().Height), room.Height)
		x, y := float32(int((size.Width-width)/2)), float32(int((size.Height-height)*0.45))
		if m.anchor != nil {
			x, y = min(m.anchor.X, size.Width-width-8), min(m.anchor.Y, size.Height-height-8)
		}
		Place(m.sheet, x, y, width, height)
		Place(shadow, x-2, y, width+4, height+4)
	}
	return s.Ready()
}

// ShowForm opens a dialog whose inputs each act at once. Done closes it unless a field holds a refused value.
func (h *Host) ShowForm(title string, content fyne.CanvasObject, fields ...*Field) {
	var m *Modal
	m = h.ShowModal(title, content, fyne.NewSize(520, 0), prompt.Action{Label: "Done", Primary: true, Stay: true, Do: func() {
		if SubmitAll(fields...) {
			m.Close()
		}
	}})
	h.Canvas.Focus(fields[0])
}

// Explained is a form's row with a note under its input.
func Explained(caption string, input fyne.CanvasObject, note string) fyne.CanvasObject {
	const captionWidth = 110
	return Column(2, FormRow(caption, captionWidth, input), Row(8, Gap(captionWidth), Stretch(NewNote(note))))
}

func (h *Host) TopModal() *Modal {
	overlays := h.Canvas.Overlays().List()
	for i := len(overlays) - 1; i >= 0; i-- {
		if m, ok := overlays[i].(*Modal); ok {
			return m
		}
	}
	return nil
}

// Host is a window, as the dialogs that open over it know it.
type Host struct {
	Canvas fyne.Canvas
	prefs  fyne.Preferences
}

// NewHost returns the host on a canvas. The preferences remember the file chooser's folder.
func NewHost(c fyne.Canvas, prefs fyne.Preferences) *Host { return &Host{c, prefs} }

// Settle takes in the text being typed, and reports whether it was acceptable.
func (h *Host) Settle() bool { return settle(h.Canvas) }

// Launch opens a file or a folder in the program that the system has for it.
func (h *Host) Launch(path string) {
	if err := system.Launch(path, fyne.CurrentApp().OpenURL); err != nil {
		h.ShowError(filepath.Base(path)+" could not be opened", fmt.Errorf("no program was found for %s: %w", path, err))
	}
}
