package ui

func (w *window) showCompare() {}
func (w *window) showSweep()   {}
func (w *window) exportModel() {}
