//go:build headless

package app

import (
	"errors"
	"io/fs"
)

func openWindow(_, _ string) error {
	return errors.New("this build has no window; `milkrun --help` lists the commands")
}

// SetManual does nothing, since there is no window to show a manual in.
func SetManual(fs.FS) {}
