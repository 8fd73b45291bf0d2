package ui

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"milkrun/app/internal/desk"
	"milkrun/app/internal/maps/osm"
	"milkrun/app/internal/ui/dialogs"
	"milkrun/app/internal/ui/importer"
	"milkrun/app/internal/ui/kit"
	"milkrun/app/internal/ui/menu"
	"milkrun/app/internal/ui/panels"
	"milkrun/app/internal/ui/servers"
)

// window is the main window.
type window struct {
	app  fyne.App
	win  fyne.Window
	host *kit.Host
	desk *desk.Desk

	mapPanel *panels.Map
	stops    *panels.Stops
	// presenter is nil unless it is open.
	presenter *dialogs.Presenter
}

// newWindow builds the window around a blank scenario. Copies of unsaved work go to the recovery folder.
func newWindow(app fyne.App, version, recoveryDir string) *window {
	prefs := app.Preferences()
	appearance := prefs.String(desk.PrefAppearance)
	app.Settings().SetTheme(kit.NewTheme(appearance))
	win := app.NewWindow("Milkrun")
	h := kit.NewHost(win.Canvas(), prefs)
	d := desk.New(fyne.Do, prefs, h, recoveryDir)
	w := &window{app: app, win: win, host: h, desk: d, mapPanel: panels.NewMap(d, h), stops: panels.NewStops(d, h)}
	toolbar := panels.NewToolbar(d)

	left := kit.Sized(270, 0, kit.Inset(panels.Margin, 6, kit.Column(10, panels.NewFleet(d).Box, kit.Stretch(w.stops.Box))))
	middle := kit.NewDock(kit.BottomEdge, 184, panels.NewCharts(d, h).Box, w.mapPanel.Box)
	body := kit.NewDock(kit.LeftEdge, 0, left, kit.NewDock(kit.RightEdge, 284, panels.NewResults(d).Box, middle))
	w.stops.Wants.Listen(func(width float32) { body.SetExtent(min(max(width+2*panels.Margin, 304), 460)) })
	win.SetPadded(false)
	win.SetContent(kit.NewShell(kit.Column(0,
		toolbar.Box, widget.NewSeparator(), kit.Stretch(body), widget.NewSeparator(), panels.NewStatus(d, h).Box)))

	w.bindDialogs(version, toolbar.Method)
	menu.Bar(win, d, h)
	menu.Keys(d, h, w.mapPanel.TypeDemand)
	d.On.Change.Listen(func() {
		w.showTitle()
		if chosen := prefs.String(desk.PrefAppearance); chosen != appearance {
			appearance = chosen
			app.Settings().SetTheme(kit.NewTheme(appearance))
		}
	})
	d.On.Leave.Listen(win.Canvas().Unfocus)
	d.On.Replace.Listen(func() {
		d.On.Change.Send() // widening the table draws the other panels too, which must know the new document by then
		w.stops.Fit()
	})
	d.On.Quit.Listen(win.Close)
	win.SetOnDropped(w.dropped)
	win.SetCloseIntercept(d.Commands.Quit.Run)
	win.SetMaster()
	win.Resize(fyne.NewSize(1280, 720))
	d.Replace(d.Current(), "")
	return w
}

// bindDialogs gives the commands that open a dialog their dialog. The list of methods hangs under a button.
func (w *window) bindDialogs(version string, methodButton fyne.CanvasObject) {
	d, h, c, studies := w.desk, w.host, w.desk.Commands, new(dialogs.Studies)
	for command, open := range map[*desk.Command]func(*desk.Desk, *kit.Host){
		c.ExportModel: dialogs.ExportModel, c.Fleet: dialogs.Fleet, c.Rules: dialogs.Rules, c.Settings: dialogs.Settings, c.MethodOptions: dialogs.MethodOptions,
		c.Compare: studies.Compare, c.Sweep: studies.Sweep, c.MoveToRoute: dialogs.MoveToRoute, c.Snapshots: dialogs.Snapshots,
		c.HandOut:  dialogs.HandOut,
		c.ShowHelp: dialogs.Help, c.ImportMatrix: importer.ChooseMatrix, c.ImportFleet: importer.ChooseFleet,
		c.OpenMap: servers.OpenMap, c.Roads: servers.Roads, c.FindPlace: servers.FindPlace, c.Servers: servers.Settings,
	} {
		command.Do = func() { open(d, h) }
	}
	c.ExportPicture.Do = func() { dialogs.Export(d, h, w.mapPanel.Picture()) }
	c.Locate.Do = func() { servers.Locate(d, h, func() {}) }
	c.Method.Do = func() { dialogs.Methods(d, h, methodButton) }
	c.About.Do = func() { dialogs.About(h, version) }
	c.Paste.Do, c.Present.Do = w.paste, w.present
	d.On.Table.Listen(func(path string) { importer.File(d, h, path) })
}

func (w *window) showTitle() {
	title := w.desk.File.Name() + " – Milkrun"
	if w.desk.File.HoldsWork() {
		title = "• " + title
	}
	if title != w.win.Title() {
		w.win.SetTitle(title)
	}
}

func (w *window) dropped(_ fyne.Position, uris []fyne.URI) {
	var extract, other string
	for _, uri := range slices.Backward(uris) { // the first of each kind counts
		if osm.IsExtract(uri.Path()) {
			extract = uri.Path()
		} else {
			other = uri.Path()
		}
	}
	if w.win.Canvas().Overlays().Top() == nil {
		w.desk.Extract.OpenWith(extract, other)
	}
}

func (w *window) paste() {
	switch text := w.app.Clipboard().Content(); {
	case strings.TrimSpace(text) == "":
		w.desk.Notices.Tell("There is nothing to paste. Copy some rows in a spreadsheet first.")
	case !w.stops.PasteDown(text):
		importer.Pasted(w.desk, w.host, text)
	}
}

func (w *window) present() {
	if w.presenter != nil {
		w.presenter.Window.Close()
	}
	w.presenter = dialogs.Present(w.desk, w.win.Canvas().Size(), func() { w.presenter = nil })
}
