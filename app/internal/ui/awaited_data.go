package ui

import "milkrun/app/internal/geo"

func (w *window) importFile(string)      {}
func (w *window) importPasted(string)    {}
func (w *window) importMatrix()          {}
func (w *window) showRoads()             {}
func (w *window) findPlace()             {}
func (w *window) locateAddresses()       {}
func (w *window) showMapSettings()       {}
func (w *window) exportRoutes()          {}
func (w *window) exportStops()           {}
func (w *window) followRoads()           {}
func (w *window) askTiles(func())        {}
func (w *window) tileSource() *geo.Tiles { return nil }
