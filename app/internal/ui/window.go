// Package ui is the window.
package ui

import "fyne.io/fyne/v2"

const prefFolder = "folder"

type window struct {
	win     fyne.Window
	prefs   fyne.Preferences
	notices *notices
}
