package ui

func (w *window) showSnapshots() {}
