package ui

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// action is a button of a dialog or a notice. It closes its owner first, unless it is to stay.
type action struct {
	label string
	do    func()
	// primary marks the action that Enter takes.
	primary bool
	stay    bool
}

// modal is a dialog over the window. Unlike Fyne's own, Enter accepts it and Escape closes it.
type modal struct {
	widget.BaseWidget
	title   string
	canvas  fyne.Canvas
	sheet   *card
	want    fyne.Size
	buttons []*button
	// anchor, if set, is where the sheet hangs like a menu: the window stays bright, and a click outside closes it.
	anchor   *fyne.Position
	closed   bool
	onClosed func()
}

var _ fyne.Tappable = (*modal)(nil)

// showModal opens a dialog of at least the given size, as far as the window allows. With no actions it has a Close button.
func (w *window) showModal(title string, content fyne.CanvasObject, size fyne.Size, actions ...action) *modal {
	m := &modal{title: title, canvas: w.win.Canvas(), want: size}
	if len(actions) == 0 {
		actions = []action{{label: "Close", primary: true}}
	}
	footer := row(8, spring())
	for _, a := range actions {
		b := a.button(m.close)
		m.buttons = append(m.buttons, b)
		footer.Add(b)
	}
	heading := newHeading(title).points(sizeTitle).clipped()
	m.open(inset(18, 14, column(12, heading, stretch(content), footer)))
	return m
}

// showDropDown hangs content under an object.
func (w *window) showDropDown(under, content fyne.CanvasObject, width float32) *modal {
	at := fyne.CurrentApp().Driver().AbsolutePositionForObject(under).AddXY(0, under.Size().Height+4)
	m := &modal{canvas: w.win.Canvas(), want: fyne.NewSize(width, 0), anchor: &at}
	m.open(inset(6, 6, content))
	return m
}

// showError tells the user what could not be done, and why.
func (w *window) showError(title string, err error) {
	w.ask(title, sentence(err.Error()), action{label: "OK", primary: true})
}

// ask puts a question, or a message, in a small dialog.
func (w *window) ask(title, text string, actions ...action) *modal {
	var body fyne.CanvasObject = newLabel(text).wrapped()
	if len(wrapText(text, 420, sizeBody, fyne.TextStyle{})) > 16 {
		body = sized(0, 320, container.NewVScroll(body))
	}
	return w.showModal(title, body, fyne.NewSize(460, 0), actions...)
}

func (a action) button(closeOwner func()) *button {
	b := newButton(a.label, func() {
		if !a.stay {
			closeOwner()
		}
		if a.do != nil {
			a.do()
		}
	})
	if a.primary {
		b.look = lookPrimary
	}
	return b
}

func (m *modal) open(content fyne.CanvasObject) {
	m.sheet = newCard(content)
	m.sheet.radius, m.sheet.edge = 10, theme.ColorNameInputBorder
	m.ExtendBaseWidget(m)
	if s, ok := m.canvas.Content().(*shell); ok {
		s.tip.Hide()
	}
	m.canvas.Overlays().Add(m)
	m.Resize(m.canvas.Size())
	m.Refresh()
}

// close removes the dialog and leaves any that opened over it. It may be called twice.
func (m *modal) close() {
	if m.closed {
		return
	}
	m.closed = true
	stack := m.canvas.Overlays()
	all := slices.Clone(stack.List())
	stack.Remove(m)
	for _, above := range all[slices.Index(all, fyne.CanvasObject(m))+1:] {
		if other, ok := above.(*modal); ok && !other.closed {
			stack.Add(other)
		}
	}
	if m.onClosed != nil {
		m.onClosed()
	}
}

// enable greys out or restores the action with this label.
func (m *modal) enable(label string, enabled bool) {
	for _, b := range m.buttons {
		if b.Text == label {
			setEnabled(b, enabled)
		}
	}
}

func (m *modal) typedKey(ev *fyne.KeyEvent) {
	switch {
	case ev.Name == fyne.KeyEscape:
		m.close()
	case isEnter(ev):
		if i := slices.IndexFunc(m.buttons, func(b *button) bool { return b.look == lookPrimary }); i >= 0 {
			m.buttons[i].Tapped(nil)
		}
	case m.anchor != nil && ev.Name == fyne.KeyDown:
		m.canvas.FocusNext()
	case m.anchor != nil && ev.Name == fyne.KeyUp:
		m.canvas.FocusPrevious()
	}
}

func (m *modal) Tapped(ev *fyne.PointEvent) {
	if m.anchor != nil && !inside(ev.Position.Subtract(m.sheet.Position()), m.sheet.Size()) {
		m.close()
	}
}

func inside(p fyne.Position, size fyne.Size) bool {
	return p.X >= 0 && p.Y >= 0 && p.X < size.Width && p.Y < size.Height
}

func (m *modal) CreateRenderer() fyne.WidgetRenderer {
	scrim, shadow := &canvas.Rectangle{}, &canvas.Rectangle{CornerRadius: 13}
	s := &sketch{owner: m, objects: []fyne.CanvasObject{scrim, shadow, m.sheet}, least: m.sheet.MinSize}
	s.paint = func() {
		scrim.FillColor, shadow.FillColor, scrim.Hidden = shade(colourScrim), shade(theme.ColorNameShadow), m.anchor != nil
	}
	s.arrange = func(size fyne.Size) {
		scrim.Resize(size)
		room := size.SubtractWidthHeight(24, 24)
		width := min(max(m.want.Width, m.sheet.MinSize().Width), room.Width)
		m.sheet.Resize(fyne.NewSize(width, m.sheet.Size().Height))
		height := min(max(m.want.Height, m.sheet.MinSize().Height), room.Height)
		x, y := float32(int((size.Width-width)/2)), float32(int((size.Height-height)*0.45))
		if m.anchor != nil {
			x, y = min(m.anchor.X, size.Width-width-8), min(m.anchor.Y, size.Height-height-8)
		}
		place(m.sheet, x, y, width, height)
		place(shadow, x-2, y, width+4, height+4)
	}
	return s.ready()
}
