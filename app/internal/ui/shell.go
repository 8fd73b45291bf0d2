package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// shell is the window's content with a tip floating over it. A tip cannot be an overlay, which would take the mouse.
type shell struct {
	widget.BaseWidget
	content fyne.CanvasObject
	tip     *card
	text    *label
	owner   fyne.CanvasObject
}

func newShell(content fyne.CanvasObject) *shell {
	s := &shell{content: content, text: newLabel("").small().tinted(theme.ColorNameBackground)}
	s.tip = newCard(inset(8, 4, s.text))
	s.tip.fill, s.tip.edge, s.tip.radius = theme.ColorNameForeground, "", 5
	s.tip.Hide()
	s.ExtendBaseWidget(s)
	return s
}

func (s *shell) CreateRenderer() fyne.WidgetRenderer {
	return &sketch{owner: s, objects: []fyne.CanvasObject{s.content, s.tip}, least: s.content.MinSize, arrange: s.content.Resize}
}

// showTip shows a line of help beside an object of the main window. Empty text takes that object's tip away.
func showTip(owner fyne.CanvasObject, text string) {
	c := canvasOf(owner)
	if c == nil {
		return
	}
	s, ok := c.Content().(*shell)
	switch {
	case !ok:
	case text == "" && s.owner == owner:
		s.owner = nil
		s.tip.Hide()
	case text != "" && c.Overlays().Top() == nil:
		s.owner = owner
		s.text.SetText(text)
		size := s.tip.MinSize()
		at := fyne.CurrentApp().Driver().AbsolutePositionForObject(owner).Subtract(s.Position())
		x := max(4, min(at.X+(owner.Size().Width-size.Width)/2, s.Size().Width-size.Width-4))
		y := at.Y + owner.Size().Height + 6
		if y+size.Height > s.Size().Height {
			y = at.Y - size.Height - 6
		}
		place(s.tip, float32(int(x)), y, size.Width, size.Height)
		setVisible(s.tip, true)
	}
}
