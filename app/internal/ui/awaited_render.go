package ui

func (w *window) showExport()   {}
func (w *window) exportReport() {}
func (w *window) copyMap()      {}
func (w *window) present()      {}
