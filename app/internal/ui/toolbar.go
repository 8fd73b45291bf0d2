package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// tool is what a click or a drag on the map does.
type tool int

const (
	toolSelect tool = iota
	toolAdd
	toolDepot
	toolReroute
)

var tools = [...]struct {
	name, tip, hint string
	key             fyne.KeyName
	icon            fyne.Resource
}{
	toolSelect: {
		"Select", "Select and move stops (V)",
		"Drag to pan · Shift+drag to select · double-click to add a stop · type a number to set a demand", fyne.KeyV, iconSelect,
	},
	toolAdd: {
		"Add stop", "Add stops by clicking (A)",
		"Click to add a stop, then type its demand · drag to pan · Enter adds one at the centre", fyne.KeyA, iconAddStop,
	},
	toolDepot: {"Depot", "Place the depot (D)", "Click where the depot is, or press Enter for the centre", fyne.KeyD, iconDepot},
	toolReroute: {
		"Reroute", "Drag a stop to another route (R)",
		"Drag a stop onto a leg or another stop · onto the depot for a route of its own", fyne.KeyR, iconReroute,
	},
}

// wideToolbar is the width from which the tools show their names.
const wideToolbar = 1220

type toolbar struct {
	w                     *window
	box, line             *fyne.Container
	undo, redo            *button
	tools                 [len(tools)]*button
	method, solve, decide *button
	export, present       *button
	// names holds the captions that a narrow window does without.
	names map[*button]string
}

func newToolbar(w *window) *toolbar {
	t := &toolbar{
		w:       w,
		undo:    newTool("", theme.ContentUndoIcon(), "", w.undo),
		redo:    newTool("", theme.ContentRedoIcon(), "", w.redo),
		method:  newTool("", nil, "The method that solves", w.showMethods).styled(lookPlain),
		solve:   newTool("", nil, "", w.solveOrStop),
		decide:  newTool("Can it be done?", nil, "Find any plan, or why there is none (F6)", w.decide),
		export:  newTool("Export", theme.UploadIcon(), "Pictures, report and route sheets (Ctrl+E)", w.showExport),
		present: newTool("Present", iconPresent, "Full screen, for a meeting (F11)", w.present),
	}
	t.method.drops = true
	t.names = map[*button]string{t.export: t.export.Text, t.present: t.present.Text}
	t.line = row(2,
		newTool("", theme.FolderOpenIcon(), "Open a scenario, spreadsheet or benchmark file (Ctrl+O)", w.chooseFile),
		newTool("", theme.DocumentSaveIcon(), "Save (Ctrl+S)", func() { w.save(nil) }), divider(), t.undo, t.redo, divider())
	for which, info := range tools {
		b := newTool(info.name, info.icon, info.tip, func() { w.chooseTool(tool(which)) })
		t.tools[which], t.names[b] = b, info.name
		t.line.Add(b)
	}
	t.line.Objects = append(t.line.Objects, spring(), t.decide, gap(4), t.method,
		newTool("", theme.SettingsIcon(), "Method options", w.showMethodOptions), sized(92, 0, t.solve), divider(), t.export, t.present)
	t.box = &fyne.Container{Layout: t, Objects: []fyne.CanvasObject{t.line}}
	return t
}

func divider() fyne.CanvasObject { return inset(5, 0, sized(1, 20, widget.NewSeparator())) }

func (t *toolbar) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.NewSize(880, buttonHeight+12) }

func (t *toolbar) Layout(_ []fyne.CanvasObject, size fyne.Size) {
	for b, name := range t.names {
		if size.Width < wideToolbar {
			name = ""
		}
		b.SetText(name)
	}
	place(t.line, 8, 6, size.Width-16, buttonHeight)
	canvas.Refresh(t.line)
}

func (t *toolbar) refresh(f *facts) {
	w := t.w
	t.undo.tip, t.redo.tip = stepName("Undo", w.doc.UndoLabel())+" (Ctrl+Z)", stepName("Redo", w.doc.RedoLabel())+" (Ctrl+Y)"
	setEnabled(t.undo, w.doc.UndoLabel() != "")
	setEnabled(t.redo, w.doc.RedoLabel() != "")
	for which, b := range t.tools {
		b.setActive(tool(which) == w.tool)
		setEnabled(b, w.canUse(tool(which)))
	}
	t.method.SetText(f.method().Title)
	if w.search == nil {
		t.solve.icon, t.solve.look, t.solve.tip = theme.MediaPlayIcon(), lookPrimary, "Find the best routes and prove it (Ctrl+Enter)"
		t.solve.SetText("Solve")
	} else {
		t.solve.icon, t.solve.look, t.solve.tip = theme.MediaStopIcon(), lookDanger, "Stop, and keep the best so far (Escape)"
		t.solve.SetText("Stop")
	}
	setEnabled(t.solve, w.search != nil || w.canSolve())
	setEnabled(t.decide, w.canSolve())
	setEnabled(t.export, !f.empty())
	setEnabled(t.present, f.routes() > 0)
}

func (w *window) solveOrStop() {
	if w.search != nil {
		w.stopSearch()
	} else {
		w.solve()
	}
}

func (w *window) canUse(t tool) bool {
	switch t {
	case toolReroute:
		return w.now.routes() > 0
	case toolAdd, toolDepot:
		return !w.mapPanel.view.scene.Schematic
	}
	return true
}

func (w *window) chooseTool(t tool) {
	w.proof.at = 0
	if w.canUse(t) {
		w.tool = t
		w.mapPanel.view.take()
		w.refresh()
	}
}
