package ui

import (
	"slices"
	"unicode"
	"unicode/utf8"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// canvasOf returns an object's canvas. Fyne knows it only once the object has been painted; until then it is taken to
// be the main window's.
func canvasOf(o fyne.CanvasObject) fyne.Canvas {
	driver := fyne.CurrentApp().Driver()
	if c := driver.CanvasForObject(o); c != nil || len(driver.AllWindows()) == 0 {
		return c
	}
	return driver.AllWindows()[0].Canvas()
}

func isEnter(ev *fyne.KeyEvent) bool { return ev.Name == fyne.KeyReturn || ev.Name == fyne.KeyEnter }

// passKey hands a key that a focused widget has no use for to its window. Fyne itself would drop it.
func passKey(from fyne.CanvasObject, ev *fyne.KeyEvent) {
	if c := canvasOf(from); c != nil && c.OnTypedKey() != nil {
		c.OnTypedKey()(ev)
	}
}

// passRune is passKey for characters.
func passRune(from fyne.CanvasObject, r rune) {
	if c := canvasOf(from); c != nil && c.OnTypedRune() != nil {
		c.OnTypedRune()(r)
	}
}

// heldModifiers returns the modifier keys that are down, which key and drag events do not carry.
func heldModifiers() fyne.KeyModifier {
	if d, ok := fyne.CurrentApp().Driver().(desktop.Driver); ok {
		return d.CurrentKeyModifiers()
	}
	return 0
}

// focus gives the keyboard to a widget that is on a canvas.
func focus(o interface {
	fyne.CanvasObject
	fyne.Focusable
},
) {
	if c := canvasOf(o); c != nil {
		c.Focus(o)
	}
}

// settle takes in the text being typed on a canvas, and reports whether it was acceptable.
func settle(c fyne.Canvas) bool {
	f, typing := c.Focused().(*field)
	return !typing || f.submit()
}

// sentence starts a message with a capital letter.
func sentence(text string) string {
	first, size := utf8.DecodeRuneInString(text)
	if size == 0 {
		return ""
	}
	return string(unicode.ToUpper(first)) + text[size:]
}

// field is a one-line entry. With commit set it takes its text in on Enter or when it loses the focus, and shows a
// refusal in its problem label; Escape brings back the last good value.
type field struct {
	widget.Entry
	commit  func(text string) error
	problem *label
	value   string
	// onKey may take a key before the entry does. With tabs set it is offered Tab too.
	onKey  func(*fyne.KeyEvent) bool
	tabs   bool
	onBlur func()
}

func newField(text string) *field {
	f := &field{value: text, problem: newLabel("").small().tinted(theme.ColorNameError).wrapped()}
	f.Text, f.Wrapping = text, fyne.TextWrap(fyne.TextTruncateClip)
	f.problem.Hide()
	f.ExtendBaseWidget(f)
	return f
}

// newValueField returns a field that commits its text, with a hint of what it means when empty.
func newValueField(hint string, commit func(string) error) *field {
	f := newField("")
	f.PlaceHolder, f.commit = hint, commit
	return f
}

// pending reports whether the user has typed something that is not yet taken in.
func (f *field) pending() bool { return f.Text != f.value }

// show displays a value from the document, unless that would wipe what the user is typing over the same value.
func (f *field) show(value string) {
	if value != f.value {
		f.reset(value)
	}
}

func (f *field) reset(value string) {
	f.value = value
	f.problem.say("")
	if f.Text != value {
		f.SetText(value)
	}
}

func (f *field) submit() bool {
	if f.commit == nil {
		return true
	}
	if f.pending() {
		before, typed := f.value, f.Text
		f.value = typed
		if err := f.commit(typed); err != nil {
			f.value = before
			f.problem.say(sentence(err.Error()))
			return false
		}
	}
	f.problem.say("")
	return true
}

func (f *field) selectAll() { f.Entry.TypedShortcut(&fyne.ShortcutSelectAll{}) }

// FocusGained selects a value that is reached by Tab, so that typing replaces it.
func (f *field) FocusGained() {
	f.Entry.FocusGained()
	if f.commit != nil && !f.pending() && !f.tabs {
		f.selectAll()
	}
}

func (f *field) FocusLost() {
	f.Entry.FocusLost()
	f.submit()
	if f.onBlur != nil {
		f.onBlur()
	}
}

// TypedShortcut also passes on the window's own shortcuts, which an entry would swallow.
func (f *field) TypedShortcut(s fyne.Shortcut) {
	f.Entry.TypedShortcut(s)
	if _, custom := s.(*desktop.CustomShortcut); custom {
		if c, ok := canvasOf(f).(fyne.Shortcutable); ok {
			c.TypedShortcut(s)
		}
	}
}

func (f *field) AcceptsTab() bool { return f.tabs }

func (f *field) TypedKey(ev *fyne.KeyEvent) {
	switch {
	case f.onKey != nil && f.onKey(ev):
	case ev.Name == fyne.KeyEscape && f.commit != nil && f.pending():
		f.reset(f.value)
	case isEnter(ev) && f.commit != nil:
		if f.submit() {
			f.selectAll()
		}
	case isEnter(ev) && f.OnSubmitted == nil, ev.Name == fyne.KeyEscape, slices.Contains([]fyne.KeyName{fyne.KeyF1, fyne.KeyF5, fyne.KeyF6, fyne.KeyF11}, ev.Name):
		passKey(f, ev)
	default:
		f.Entry.TypedKey(ev)
	}
}

// check is a tick box that passes other keys on.
type check struct{ widget.Check }

func newCheck(text string, changed func(bool)) *check {
	c := &check{}
	c.Text, c.OnChanged = text, changed
	c.ExtendBaseWidget(c)
	return c
}

// show sets the tick without calling OnChanged.
func (c *check) show(on bool) {
	if c.Checked != on {
		c.Checked = on
		c.Refresh()
	}
}

func (c *check) TypedKey(ev *fyne.KeyEvent) {
	if ev.Name != fyne.KeySpace {
		passKey(c, ev)
	}
}

func (c *check) TypedRune(r rune) {
	if r == ' ' {
		c.Check.TypedRune(r)
	} else {
		passRune(c, r)
	}
}

// choice is a drop-down list that passes Enter and Escape on.
type choice struct{ widget.Select }

func newChoice(options []string, changed func(string)) *choice {
	c := &choice{}
	c.Options, c.OnChanged, c.PlaceHolder = options, changed, " "
	c.ExtendBaseWidget(c)
	return c
}

// show sets the option without calling OnChanged.
func (c *choice) show(option string) {
	if c.Selected != option {
		c.Selected = option
		c.Refresh()
	}
}

func (c *choice) TypedKey(ev *fyne.KeyEvent) {
	if isEnter(ev) || ev.Name == fyne.KeyEscape {
		passKey(c, ev)
		return
	}
	c.Select.TypedKey(ev)
}

// CreateRenderer adds the outline that a field has, without which the list is lost on a white sheet.
func (c *choice) CreateRenderer() fyne.WidgetRenderer {
	inner, outline := c.Select.CreateRenderer(), &canvas.Rectangle{StrokeWidth: 1, CornerRadius: 6, FillColor: shade("")}
	s := &sketch{owner: c, objects: append(slices.Clip(inner.Objects()), outline), least: inner.MinSize}
	s.paint = func() {
		inner.Refresh()
		outline.StrokeColor = shade(theme.ColorNameInputBorder)
	}
	s.arrange = func(size fyne.Size) {
		inner.Layout(size)
		outline.Resize(size)
	}
	outline.StrokeColor = shade(theme.ColorNameInputBorder)
	return s
}

// formRow sets a caption of the given width beside an input, and under a field its refusals.
func formRow(caption string, width float32, input fyne.CanvasObject) *fyne.Container {
	line := row(8, sized(width, 0, newLabel(caption).muted().clipped()), stretch(input))
	if f, ok := input.(*field); ok {
		return column(2, line, f.problem)
	}
	return line
}

// submitAll takes in each field, and leaves the keyboard in the first that is refused.
func submitAll(fields ...*field) bool {
	for _, f := range fields {
		if !f.submit() {
			focus(f)
			return false
		}
	}
	return true
}

// newPicker returns a drop-down list whose options stand for values. The value shown first must be among them.
func newPicker[T comparable](values []T, names []string, shown T, picked func(T)) *choice {
	c := newChoice(names, func(name string) {
		if value := values[slices.Index(names, name)]; value != shown {
			shown = value
			picked(value)
		}
	})
	c.Selected = names[max(slices.Index(values, shown), 0)]
	return c
}
