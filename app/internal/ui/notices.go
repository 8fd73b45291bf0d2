package ui

import (
	"slices"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
)

const (
	noticeLife  = 6 * time.Second
	mostNotices = 3
)

// notices is the pile of messages over the map. They never take the keyboard.
type notices struct {
	box   *fyne.Container
	shown []*notice
}

type notice struct {
	text   string
	sheet  fyne.CanvasObject
	expiry debouncer
	// lasting keeps a notice when another document opens, and aboutSearch drops it at the next search or edit.
	lasting, aboutSearch bool
}

func newNotices() *notices { return &notices{box: column(6)} }

// notify shows a message over the map. One with no actions goes away by itself.
func (w *window) notify(text string, actions ...action) {
	n := w.notices.add(text, colourCard, actions)
	if len(actions) == 0 {
		n.expiry.after(noticeLife, func() { w.notices.remove(n) })
	}
}

// warn shows a message over the map until the user dismisses it.
func (w *window) warn(text string, actions ...action) *notice {
	return w.notices.add(text, colourWarningWash, actions)
}

func (ns *notices) add(text string, fill fyne.ThemeColorName, actions []action) *notice {
	n := &notice{text: text}
	dismiss := func() { ns.remove(n) }
	line := row(6, stretch(inset(0, 4, newLabel(text).wrapped())))
	for _, a := range actions {
		line.Add(a.button(dismiss).styled(lookLink))
	}
	line.Add(newTool("", theme.CancelIcon(), "", dismiss))
	n.sheet = newFloat(row(0, gap(8), stretch(inset(4, 3, line))), fill)
	ns.drop(func(old *notice) bool { return old.text == text })
	if len(ns.shown) >= mostNotices {
		ns.remove(ns.shown[max(slices.IndexFunc(ns.shown, func(old *notice) bool { return !old.lasting }), 0)])
	}
	ns.shown = append(ns.shown, n)
	ns.box.Add(n.sheet)
	ns.box.Refresh()
	return n
}

func (ns *notices) remove(n *notice) { ns.drop(func(old *notice) bool { return old == n }) }

func (ns *notices) drop(unwanted func(*notice) bool) {
	ns.shown = slices.DeleteFunc(ns.shown, func(n *notice) bool {
		if !unwanted(n) {
			return false
		}
		n.expiry.cancel()
		ns.box.Remove(n.sheet)
		return true
	})
	ns.box.Refresh()
}
