package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/app"

	"milkrun/app/internal/files"
	"milkrun/app/internal/ui/hush"
	"milkrun/assets"
	"milkrun/solver"
)

const appID = "app.milkrun.Milkrun"

func init() { hush.End() }

// Run opens the window, with a file and a map unless their paths are empty, and returns when it closes. It must be called
// on the main goroutine.
func Run(path, extract, version string) error {
	if err := checkGraphics(); err != nil {
		return err
	}
	return launch(path, extract, version).runUntilClosed()
}

func launch(path, extract, version string) *window {
	icon := fyne.NewStaticResource("milkrun.png", assets.Icon)
	app.SetMetadata(fyne.AppMetadata{ID: appID, Name: "Milkrun", Version: version, Icon: icon, Migrations: map[string]bool{"fyneDo": true}})
	a := app.NewWithID(appID)
	a.SetIcon(icon)
	w := newWindow(a, version, files.RecoveryDir())
	a.Lifecycle().SetOnStarted(func() {
		w.desk.Search.CheckEngine(solver.EngineVersion)
		w.desk.Extract.Resume()
		w.desk.File.OfferRecovery(files.Recoveries(files.RecoveryDir()), func() { w.desk.Extract.OpenWith(extract, path) })
	})
	return w
}

func (w *window) runUntilClosed() error {
	w.win.ShowAndRun()
	return w.desk.Close()
}
