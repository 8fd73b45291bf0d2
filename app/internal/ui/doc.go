// Package ui is Milkrun's window, and the only package that imports Fyne. Each panel and dialog has a file.
//
// The window holds a scenario.Document and a little state of its own: the selection, the tool, the running search.
// Every change goes through window.edit, which works out the facts of the new state once and hands them to each
// panel's refresh method. Panels keep no copy of the document.
//
// All of it runs on the UI thread. Searches run in a child process and slow reading in goroutines; they come back
// through window.post, or through a merger where they report often.
//
// The small widgets (label, button, field, grid, modal, chooser) stand in for Fyne's, which keep Enter and Escape from
// their dialog, cannot edit a table, and empty a file before reporting that it was chosen.
package ui
