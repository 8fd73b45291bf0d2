package ui

import (
	"fmt"
	"math"
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"milkrun/app/internal/scenario"
	"milkrun/app/internal/scene"
	"milkrun/render"
)

var _ mapHands = (*importPreview)(nil)

func (p *importPreview) showMap() {
	tiles := p.w.tileSource()
	setVisible(p.streetMap, p.read.Scenario.Globe && tiles == nil)
	p.view.show(p.read.Scenario, scene.Options{Tiles: tiles})
	if !p.read.Scenario.Uses(scenario.FieldX) {
		p.view.scene.Hint = "No row has a place yet."
	}
}

// click makes a stop the depot, or puts the depot at an empty place.
func (p *importPreview) click(at render.Point, press *desktop.MouseEvent) {
	stop, onStop := p.view.scene.StopAt(at)
	switch {
	case press.Button != desktop.MouseButtonPrimary || onStop && p.read.Rows[stop] == 0 || !p.read.Scenario.Uses(scenario.FieldX):
		return
	case onStop:
		p.options.Depot = fmt.Sprint("row ", p.read.Rows[stop])
	default:
		place := p.view.projection.Place(p.view.scene.View.ToWorld(at))
		first, second, decimals := place.Y, place.X, 5
		if !p.read.Scenario.Globe {
			first, second, decimals = place.X, place.Y, max(int(math.Ceil(math.Log10(p.view.scene.View.Zoom))), 0)
		}
		p.options.Depot = strconv.FormatFloat(first, 'f', decimals, 64) + ", " + strconv.FormatFloat(second, 'f', decimals, 64)
	}
	p.depot.reset(p.options.Depot)
	p.refresh(false)
	focus(p.capacity)
}

func (p *importPreview) hover(at render.Point, inside bool) {
	m := p.view.scene
	stop, onStop := m.StopAt(at)
	switch onStop = onStop && inside && p.read.Rows[stop] > 0; {
	case onStop && (m.Hover == nil || m.Hover.Stop != stop):
		s := p.read.Scenario
		m.Hover = &render.Hover{Stop: stop, Lines: []string{s.Stops[stop].Label(), fmt.Sprintf("Row %d, demand %s", p.read.Rows[stop], s.Stops[stop].Demand)}}
	case !onStop && m.Hover != nil:
		m.Hover = nil
	default:
		return
	}
	p.view.raster.Refresh()
}

func (*importPreview) grab(render.Point, fyne.KeyModifier) dragger { return nil }
func (*importPreview) key(*fyne.KeyEvent) bool                     { return false }
func (*importPreview) cursor() desktop.Cursor                      { return desktop.CrosshairCursor }
func (*importPreview) viewMoved()                                  {}
