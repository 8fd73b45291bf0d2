//go:build headless

package app

import "errors"

func openWindow(string) error {
	return errors.New("this build has no window; `milkrun --help` lists the commands")
}
