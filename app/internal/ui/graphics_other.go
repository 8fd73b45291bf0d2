//go:build !windows

package ui

// checkGraphics leaves it to Fyne, whose complaint reaches the terminal or the desktop's log.
func checkGraphics() error { return nil }
