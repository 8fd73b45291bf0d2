// Package menu turns the desk's commands into Fyne's menus and shortcuts.
package menu

import (
	"runtime"
	"strings"
	"unicode"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"milkrun/app/internal/desk"
	"milkrun/app/internal/ui/kit"
)

// shortcut returns a command's key as Fyne takes it. One without modifiers is only displayed: see Keys.
func shortcut(key string) fyne.Shortcut {
	switch clipboard := fyne.CurrentApp().Clipboard(); key {
	case "":
		return nil
	case "Ctrl+Z":
		return &fyne.ShortcutUndo{}
	case "Ctrl+Y":
		return &fyne.ShortcutRedo{}
	case "Ctrl+C":
		return &fyne.ShortcutCopy{Clipboard: clipboard}
	case "Ctrl+V":
		return &fyne.ShortcutPaste{Clipboard: clipboard}
	case "Ctrl+A":
		return &fyne.ShortcutSelectAll{}
	}
	modifiers := map[string]fyne.KeyModifier{"Ctrl": fyne.KeyModifierShortcutDefault, "Shift": fyne.KeyModifierShift, "Alt": fyne.KeyModifierAlt}
	parts, s := strings.Split(strings.Replace(key, "Enter", "Return", 1), "+"), &desktop.CustomShortcut{}
	for _, part := range parts {
		s.KeyName, s.Modifier = fyne.KeyName(part), s.Modifier|modifiers[part]
	}
	return s
}

// items builds a menu's lines, and tells built how to bring each up to date. over is the dialog that it belongs to, or nil.
func items(h *kit.Host, over *kit.Modal, commands []*desk.Command, built func(update func())) []*fyne.MenuItem {
	const widest = 440
	lines := make([]*fyne.MenuItem, len(commands))
	for i, c := range commands {
		item := &fyne.MenuItem{IsSeparator: c == nil}
		if lines[i] = item; c == nil {
			continue
		}
		if c.More != nil {
			item.ChildMenu = fyne.NewMenu("", items(h, over, c.More, built)...)
		} else {
			item.Shortcut, item.Action = shortcut(c.Key()), func() { run(h, over, c, item.Shortcut) }
		}
		var name string
		update := func() {
			item.Disabled, item.Checked = !c.Applies(), c.Ticked != nil && c.Ticked()
			if name != c.Name() {
				name = c.Name()
				if item.Label = kit.ClipText(name, widest, kit.SizeBody, fyne.TextStyle{}); runtime.GOOS != "darwin" {
					item.Label += "    " // Fyne leaves no room after a label
				}
			}
		}
		update()
		built(update)
	}
	return lines
}

// run carries out a command. Fyne fires a menu's shortcuts even when the line is disabled, a dialog is open or the
// user is typing, so all that is sorted out here.
func run(h *kit.Host, over *kit.Modal, c *desk.Command, key fyne.Shortcut) {
	if entry, typing := h.Canvas.Focused().(fyne.Shortcutable); typing && belongsToText(entry, key) {
		entry.TypedShortcut(key)
	} else if h.TopModal() == over && h.Settle() {
		c.Run()
	}
}

// belongsToText reports whether a shortcut is meant for the text that has the keyboard. Undo is only while there is
// typing to undo.
func belongsToText(entry fyne.Shortcutable, key fyne.Shortcut) bool {
	switch key.(type) {
	case *fyne.ShortcutCopy, *fyne.ShortcutPaste, *fyne.ShortcutSelectAll:
		return true
	case *fyne.ShortcutUndo, *fyne.ShortcutRedo:
		f, ours := entry.(*kit.Field)
		return !ours || f.Pending()
	}
	return false
}

// At pops up a menu.
func At(h *kit.Host, at fyne.Position, commands ...*desk.Command) {
	widget.ShowPopUpMenuAtPosition(fyne.NewMenu("", items(h, h.TopModal(), commands, func(func()) {})...), h.Canvas, at)
}

// Under pops up a menu below a button.
func Under(h *kit.Host, button fyne.CanvasObject, commands ...*desk.Command) {
	At(h, fyne.CurrentApp().Driver().AbsolutePositionForObject(button).AddXY(0, kit.ButtonHeight), commands...)
}

// Bar gives a window the main menu, and keeps it up to date.
func Bar(win fyne.Window, d *desk.Desk, h *kit.Host) {
	var updates []func()
	build := func() {
		updates = nil
		var menus []*fyne.Menu
		for _, top := range d.Commands.Menus() {
			menus = append(menus, fyne.NewMenu(top.Label, items(h, nil, top.More, func(update func()) { updates = append(updates, update) })...))
		}
		file := menus[0].Items
		file[len(file)-1].IsQuit = true
		win.SetMainMenu(fyne.NewMainMenu(menus...))
	}
	// Fyne's own menus read their items as they open; rebuilding them would close one that is open.
	refresh := func() {
		for _, update := range updates {
			update()
		}
		if runtime.GOOS == "darwin" {
			win.MainMenu().Refresh()
		}
	}
	build()
	d.On.Menus.Listen(build)
	d.On.Change.Listen(refresh)
	d.On.Tiles.Listen(refresh)
}

// Keys acts on the shortcuts that no menu fires: second ones, and those without modifiers once no widget has wanted
// them. A digit goes to typed.
func Keys(d *desk.Desk, h *kit.Host, typed func(digit rune)) {
	press := func(key string) {
		if c := d.Commands.ForKey(key); c != nil {
			run(h, nil, c, nil)
		}
	}
	for _, c := range d.Commands.All() {
		for at, key := range strings.Fields(c.Keys) {
			if at > 0 && strings.HasPrefix(key, "Ctrl+") {
				h.Canvas.AddShortcut(shortcut(key), func(fyne.Shortcut) { press(key) })
			}
		}
	}
	h.Canvas.SetOnTypedKey(func(ev *fyne.KeyEvent) {
		if m := h.TopModal(); m != nil {
			m.TypedKey(ev)
		} else if len(ev.Name) > 1 { // the others arrive as characters too
			press(string(ev.Name))
		}
	})
	h.Canvas.SetOnTypedRune(func(r rune) {
		switch {
		case h.TopModal() != nil || d.Dragging():
		case unicode.IsDigit(r):
			typed(r)
		default:
			press(string(unicode.ToUpper(r)))
		}
	})
}
