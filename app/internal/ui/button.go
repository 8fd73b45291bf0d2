package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// pressable is the behaviour of anything that a click, Space or Enter sets off. Its owner draws it.
type pressable struct {
	widget.DisableableWidget
	OnTapped         func()
	self             fyne.CanvasObject
	tip              string
	hovered, focused bool
}

var (
	_ fyne.Tappable     = (*pressable)(nil)
	_ fyne.Focusable    = (*pressable)(nil)
	_ desktop.Hoverable = (*pressable)(nil)
)

func (p *pressable) extend(self fyne.Widget, tapped func()) {
	p.self, p.OnTapped = self, tapped
	p.ExtendBaseWidget(self)
}

// Tapped first takes in what is being typed elsewhere, since a click on a button does not move the focus.
func (p *pressable) Tapped(*fyne.PointEvent) {
	showTip(p.self, "")
	if p.Disabled() || p.OnTapped == nil {
		return
	}
	if c := canvasOf(p.self); c != nil {
		settle(c)
	}
	p.OnTapped()
}

func (p *pressable) TypedKey(ev *fyne.KeyEvent) {
	if ev.Name == fyne.KeySpace || isEnter(ev) {
		p.Tapped(nil)
		return
	}
	passKey(p.self, ev)
}

func (p *pressable) TypedRune(r rune)               { passRune(p.self, r) }
func (p *pressable) FocusGained()                   { p.mark(&p.focused, true) }
func (p *pressable) FocusLost()                     { p.mark(&p.focused, false) }
func (p *pressable) MouseIn(*desktop.MouseEvent)    { p.mark(&p.hovered, true) }
func (p *pressable) MouseOut()                      { p.mark(&p.hovered, false) }
func (p *pressable) MouseMoved(*desktop.MouseEvent) {}

func (p *pressable) mark(state *bool, on bool) {
	*state = on
	if on {
		showTip(p.self, p.tip)
	} else {
		showTip(p.self, "")
	}
	p.Refresh()
}

// look is how much a button stands out.
type look int

const (
	lookPlain look = iota
	lookFlat
	lookLink
	lookPrimary
	lookDanger
)

const buttonHeight = 30

// button is a push button, or with active set a chosen tool or tab.
type button struct {
	pressable
	Text   string
	icon   fyne.Resource
	look   look
	active bool
	// drops adds the arrow of a button that opens a list.
	drops bool
}

func newButton(text string, tapped func()) *button {
	b := &button{Text: text}
	b.extend(b, tapped)
	return b
}

// newTool returns a flat button with an icon, and a tip that shows on hover or focus.
func newTool(text string, icon fyne.Resource, tip string, tapped func()) *button {
	b := newButton(text, tapped).styled(lookFlat)
	b.icon, b.tip = icon, tip
	return b
}

func (b *button) styled(l look) *button { b.look = l; return b }

// SetText changes the caption.
func (b *button) SetText(text string) {
	if text != b.Text {
		b.Text = text
		b.Refresh()
	}
}

func (b *button) setActive(active bool) {
	if active != b.active {
		b.active = active
		b.Refresh()
	}
}

func (b *button) colours() (ink, fill, edge fyne.ThemeColorName) {
	switch {
	case b.Disabled() && (b.look == lookFlat || b.look == lookLink):
		return theme.ColorNameDisabled, "", ""
	case b.Disabled():
		return theme.ColorNameDisabled, theme.ColorNameDisabledButton, theme.ColorNameSeparator
	case b.active:
		return theme.ColorNamePrimary, theme.ColorNameSelection, ""
	case b.look == lookPrimary:
		return theme.ColorNameForegroundOnPrimary, theme.ColorNamePrimary, ""
	case b.look == lookDanger:
		return theme.ColorNameForegroundOnError, theme.ColorNameError, ""
	case b.look == lookLink:
		return theme.ColorNamePrimary, "", ""
	case b.look == lookFlat:
		return theme.ColorNameForeground, "", ""
	}
	return theme.ColorNameForeground, theme.ColorNameButton, theme.ColorNameInputBorder
}

func (b *button) CreateRenderer() fyne.WidgetRenderer {
	face := &canvas.Rectangle{CornerRadius: 6, StrokeWidth: 1}
	glow := &canvas.Rectangle{CornerRadius: 6, StrokeWidth: 2}
	icon, arrow, caption := widget.NewIcon(nil), widget.NewIcon(theme.MenuDropDownIcon()), newLabel("")
	content := row(5, icon, caption, arrow)
	s := &sketch{owner: b, objects: []fyne.CanvasObject{face, glow, content}}
	var iconInk fyne.ThemeColorName
	var iconShown fyne.Resource
	s.paint = func() {
		ink, fill, edge := b.colours()
		face.FillColor, face.StrokeColor = shade(fill), shade(edge)
		glow.FillColor, glow.StrokeColor = shade(""), shade("")
		if b.hovered && !b.Disabled() {
			glow.FillColor = shade(theme.ColorNameHover)
		}
		if b.focused {
			glow.StrokeColor = shade(theme.ColorNamePrimary)
			if b.look >= lookPrimary {
				glow.StrokeColor = shade(theme.ColorNameForeground)
			}
		}
		if b.icon != nil && (ink != iconInk || b.icon != iconShown) {
			iconInk, iconShown = ink, b.icon
			icon.SetResource(theme.NewColoredResource(b.icon, ink))
		}
		caption.Text, caption.colour, caption.style.Bold = b.Text, ink, b.look >= lookPrimary
		icon.Hidden, caption.Hidden, arrow.Hidden = b.icon == nil, b.Text == "", !b.drops
	}
	s.least = func() fyne.Size {
		margin := float32(24)
		if b.Text == "" || b.look == lookLink {
			margin = 12
		} else if b.look == lookFlat || b.drops {
			margin = 18
		}
		return fyne.NewSize(content.MinSize().Width+margin, buttonHeight)
	}
	s.arrange = func(size fyne.Size) {
		face.Resize(size)
		glow.Resize(size)
		width := content.MinSize().Width
		place(content, float32(int((size.Width-width)/2)), 0, width, size.Height)
	}
	return s.ready()
}

// tile is a card that can be pressed: a route, a sample, a method or a fix.
type tile struct {
	pressable
	content fyne.CanvasObject
	active  bool
	// bare leaves out the card's sheet until it is hovered, focused or active.
	bare bool
	// onKey may take a key before the tile does.
	onKey func(*fyne.KeyEvent) bool
}

func newTile(content fyne.CanvasObject, tapped func()) *tile {
	t := &tile{content: content}
	t.extend(t, tapped)
	return t
}

func (t *tile) TypedKey(ev *fyne.KeyEvent) {
	if t.onKey == nil || !t.onKey(ev) {
		t.pressable.TypedKey(ev)
	}
}

func (t *tile) CreateRenderer() fyne.WidgetRenderer {
	face, glow := &canvas.Rectangle{CornerRadius: 8, StrokeWidth: 1}, &canvas.Rectangle{CornerRadius: 8, StrokeWidth: 2}
	s := &sketch{owner: t, objects: []fyne.CanvasObject{face, glow, t.content}, least: t.content.MinSize}
	s.paint = func() {
		face.FillColor, face.StrokeColor = shade(colourCard), shade(theme.ColorNameSeparator)
		if t.bare {
			face.FillColor, face.StrokeColor = shade(""), shade("")
		}
		glow.FillColor, glow.StrokeColor = shade(""), shade("")
		switch {
		case t.active:
			glow.FillColor = shade(theme.ColorNameSelection)
		case t.hovered && !t.Disabled():
			glow.FillColor = shade(theme.ColorNameHover)
		}
		if t.focused {
			glow.StrokeColor = shade(theme.ColorNamePrimary)
		}
	}
	s.arrange = func(size fyne.Size) {
		for _, o := range s.objects {
			o.Resize(size)
		}
	}
	return s.ready()
}
