package kit

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"milkrun/app/internal/words"
)

// CanvasOf returns an object's canvas. Fyne knows it only once the object has been painted; until then it is taken to
// be the main window's.
func CanvasOf(o fyne.CanvasObject) fyne.Canvas {
	driver := fyne.CurrentApp().Driver()
	if c := driver.CanvasForObject(o); c != nil || len(driver.AllWindows()) == 0 {
		return c
	}
	return driver.AllWindows()[0].Canvas()
}

func IsEnter(ev *fyne.KeyEvent) bool { return ev.Name == fyne.KeyReturn || ev.Name == fyne.KeyEnter }

// PassKey hands a key that a focused widget has no use for to its window. Fyne itself would drop it.
func PassKey(from fyne.CanvasObject, ev *fyne.KeyEvent) {
	if c := CanvasOf(from); c != nil && c.OnTypedKey() != nil {
		c.OnTypedKey()(ev)
	}
}

// PassRune is passKey for characters.
func PassRune(from fyne.CanvasObject, r rune) {
	if c := CanvasOf(from); c != nil && c.OnTypedRune() != nil {
		c.OnTypedRune()(r)
	}
}

// HeldModifiers returns the modifier keys that are down, which key and drag events do not carry.
func HeldModifiers() fyne.KeyModifier {
	if d, ok := fyne.CurrentApp().Driver().(desktop.Driver); ok {
		return d.CurrentKeyModifiers()
	}
	return 0
}

// Focusable is a widget that can take the keyboard.
type Focusable interface {
	fyne.CanvasObject
	fyne.Focusable
}

// Focus gives the keyboard to a widget that is on a canvas.
func Focus(o Focusable) {
	if c := CanvasOf(o); c != nil {
		c.Focus(o)
	}
}

// settle takes in the text being typed on a canvas, and reports whether it was acceptable.
func settle(c fyne.Canvas) bool {
	f, typing := c.Focused().(*Field)
	return !typing || f.Submit()
}

// Field is a one-line entry. With commit set it takes its text in on Enter or when it loses the focus, and shows a
// refusal in its problem label; Escape brings back the last good value.
type Field struct {
	widget.Entry
	Commit  func(text string) error
	Problem *Label
	Value   string
	// OnKey may take a key before the entry does. With tabs set it is offered Tab too.
	OnKey           func(*fyne.KeyEvent) bool
	Tabs            bool
	OnFocus, OnBlur func()
}

func NewField(text string) *Field {
	f := &Field{Value: text, Problem: NewLabel("").Small().Tinted(theme.ColorNameError).Wrapped()}
	f.Text, f.Wrapping = text, fyne.TextWrap(fyne.TextTruncateClip)
	f.Problem.Hide()
	f.ExtendBaseWidget(f)
	return f
}

// NewValueField returns a field that commits its text, with a hint of what it means when empty.
func NewValueField(hint string, commit func(string) error) *Field {
	f := NewField("")
	f.PlaceHolder, f.Commit = hint, commit
	return f
}

// Pending reports whether the user has typed something that is not yet taken in.
func (f *Field) Pending() bool { return f.Text != f.Value }

// Display displays a value from the document, unless that would wipe what the user is typing over the same value.
func (f *Field) Display(value string) {
	if value != f.Value {
		f.Reset(value)
	}
}

func (f *Field) Reset(value string) {
	f.Value = value
	f.Problem.Say("")
	if f.Text != value {
		f.SetText(value)
	}
}

func (f *Field) Submit() bool {
	if f.Commit == nil {
		return true
	}
	if f.Pending() {
		before, typed := f.Value, f.Text
		f.Value = typed
		if err := f.Commit(typed); err != nil {
			f.Value = before
			f.Problem.Say(words.Capital(err.Error()))
			return false
		}
	}
	f.Problem.Say("")
	return true
}

func (f *Field) SelectAll() { f.Entry.TypedShortcut(&fyne.ShortcutSelectAll{}) }

// FocusGained selects a value that is reached by Tab, so that typing replaces it.
func (f *Field) FocusGained() {
	f.Entry.FocusGained()
	if f.Commit != nil && !f.Pending() && !f.Tabs {
		f.SelectAll()
	}
	if f.OnFocus != nil {
		f.OnFocus()
	}
}

func (f *Field) FocusLost() {
	f.Entry.FocusLost()
	f.Submit()
	if f.OnBlur != nil {
		f.OnBlur()
	}
}

// TypedShortcut also passes on the window's own shortcuts, which an entry would swallow.
func (f *Field) TypedShortcut(s fyne.Shortcut) {
	f.Entry.TypedShortcut(s)
	if _, custom := s.(*desktop.CustomShortcut); custom {
		if c, ok := CanvasOf(f).(fyne.Shortcutable); ok {
			c.TypedShortcut(s)
		}
	}
}

func (f *Field) AcceptsTab() bool { return f.Tabs }

func (f *Field) TypedKey(ev *fyne.KeyEvent) {
	switch {
	case f.OnKey != nil && f.OnKey(ev):
	case ev.Name == fyne.KeyEscape && f.Commit != nil && f.Pending():
		f.Reset(f.Value)
	case IsEnter(ev) && f.Commit != nil:
		if f.Submit() {
			f.SelectAll()
		}
	case IsEnter(ev) && f.OnSubmitted == nil, ev.Name == fyne.KeyEscape, slices.Contains([]fyne.KeyName{fyne.KeyF1, fyne.KeyF5, fyne.KeyF6, fyne.KeyF11}, ev.Name):
		PassKey(f, ev)
	default:
		f.Entry.TypedKey(ev)
	}
}

// Check is a tick box that passes other keys on.
type Check struct{ widget.Check }

func NewCheck(text string, changed func(bool)) *Check {
	c := &Check{}
	c.Text, c.OnChanged = text, changed
	c.ExtendBaseWidget(c)
	return c
}

// Display sets the tick without calling OnChanged.
func (c *Check) Display(on bool) {
	if c.Checked != on {
		c.Checked = on
		c.Refresh()
	}
}

func (c *Check) TypedKey(ev *fyne.KeyEvent) {
	if ev.Name != fyne.KeySpace {
		PassKey(c, ev)
	}
}

func (c *Check) TypedRune(r rune) {
	if r == ' ' {
		c.Check.TypedRune(r)
	} else {
		PassRune(c, r)
	}
}

// Choice is a drop-down list that passes Enter and Escape on.
type Choice struct{ widget.Select }

func NewChoice(options []string, changed func(string)) *Choice {
	c := &Choice{}
	c.Options, c.OnChanged, c.PlaceHolder = options, changed, " "
	c.ExtendBaseWidget(c)
	return c
}

// Display sets the option without calling OnChanged.
func (c *Choice) Display(option string) {
	if c.Selected != option {
		c.Selected = option
		c.Refresh()
	}
}

func (c *Choice) TypedKey(ev *fyne.KeyEvent) {
	if IsEnter(ev) || ev.Name == fyne.KeyEscape {
		PassKey(c, ev)
		return
	}
	c.Select.TypedKey(ev)
}

// CreateRenderer adds the outline that a field has, without which the list is lost on a white sheet.
func (c *Choice) CreateRenderer() fyne.WidgetRenderer {
	inner, outline := c.Select.CreateRenderer(), &canvas.Rectangle{StrokeWidth: 1, CornerRadius: 6, FillColor: Shade("")}
	s := &Sketch{Owner: c, Parts: append(slices.Clip(inner.Objects()), outline), Least: inner.MinSize}
	s.Paint = func() {
		inner.Refresh()
		outline.StrokeColor = Shade(theme.ColorNameInputBorder)
	}
	s.Arrange = func(size fyne.Size) {
		inner.Layout(size)
		outline.Resize(size)
	}
	outline.StrokeColor = Shade(theme.ColorNameInputBorder)
	return s
}

// FormRow sets a caption of the given width beside an input, and under a field its refusals.
func FormRow(caption string, width float32, input fyne.CanvasObject) *fyne.Container {
	line := Row(8, Sized(width, 0, NewLabel(caption).Muted().Clipped()), Stretch(input))
	if f, ok := input.(*Field); ok {
		return Column(2, line, f.Problem)
	}
	return line
}

// SubmitAll takes in each field, and leaves the keyboard in the first that is refused.
func SubmitAll(fields ...*Field) bool {
	for _, f := range fields {
		if !f.Submit() {
			Focus(f)
			return false
		}
	}
	return true
}

// NewPicker returns a drop-down list whose options stand for values. The value shown first must be among them.
func NewPicker[T comparable](values []T, names []string, shown T, picked func(T)) *Choice {
	c := NewChoice(names, func(name string) {
		if value := values[slices.Index(names, name)]; value != shown {
			shown = value
			picked(value)
		}
	})
	c.Selected = names[max(slices.Index(values, shown), 0)]
	return c
}

// HasFocus reports whether a widget has the keyboard.
func HasFocus(o Focusable) bool {
	c := CanvasOf(o)
	return c != nil && c.Focused() == o
}
