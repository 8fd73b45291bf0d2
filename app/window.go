//go:build !headless

package app

import (
	"errors"
	"io/fs"
	"os"
	"runtime"

	"milkrun/app/internal/manual"
	"milkrun/app/internal/system"
	"milkrun/app/internal/ui"
)

func openWindow(path, extract string) error {
	if runtime.GOOS == "linux" && os.Getenv("DISPLAY") == "" {
		return errors.New("there is no display to open the window on; `milkrun solve FILE -o routes.png` works without one")
	}
	system.LeaveConsole()
	return ui.Run(path, extract, version)
}

// SetManual gives the window's Help its manual: a file system that holds the folder docs. Call it before Main.
func SetManual(docs fs.FS) { manual.Source = docs }
