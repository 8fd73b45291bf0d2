//go:build !headless

package app

import (
	"errors"
	"os"
	"runtime"

	"milkrun/app/internal/ui"
)

func openWindow(path string) error {
	if runtime.GOOS == "linux" && os.Getenv("DISPLAY") == "" {
		return errors.New("there is no display to open the window on; `milkrun solve FILE -o routes.png` works without one")
	}
	return ui.Run(path, version)
}
