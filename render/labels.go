package render

import (
	"image/color"
	"math"
	"slices"

	"milkrun/render/internal/palette"
	"milkrun/render/internal/pen"
)

var (
	nameFont  = pen.Regular(11.5)
	chipFont  = pen.Bold(10.5)
	routeFont = pen.Bold(11.5)
)

const (
	chipHeight  = 15
	longestName = 150
)

// drawLabels writes the labels, the most important first. One that finds no free place is left out.
func (m *mapPainter) drawLabels() {
	for i := range m.markers {
		if m.scene.depot(i) {
			m.labelStop(i)
		}
	}
	m.labelFlows()
	if m.scene.LegLoads {
		m.labelLegs()
	}
	for i := range m.markers {
		if m.scene.Stops[i].Tag != "" && !m.scene.depot(i) && !m.outOfFocus(m.routeOf[i]) {
			m.labelStop(i)
		}
	}
	m.labelRoutes()
	m.eachMark(m.labelMark)
	// In a crowd, names help only where attention is.
	crowded := m.focus() == 0 && (len(m.markers) > 60 && m.room < 0.62 || len(m.markers) > 200 && m.room < 0.9)
	fewRinged := len(m.scene.Selected)+len(m.scene.Conflict) <= 30
	for i := 1; i < len(m.markers); i++ {
		wanted := !crowded || fewRinged && m.markers[i].ring > 0
		if wanted && !m.scene.depot(i) && m.scene.Stops[i].Tag == "" && !m.outOfFocus(m.routeOf[i]) {
			m.labelStop(i)
		}
	}
}

// labelStop writes a stop's tag or name on the side of its marker that the fewest lines cross.
func (m *mapPainter) labelStop(i int) {
	if !m.has(i) || !m.inView(m.markers[i].at, 0) {
		return
	}
	stop, mark := &m.scene.Stops[i], &m.markers[i]
	if stop.Tag != "" {
		if box, ok := m.beside(mark.at, max(mark.radius, mark.ring), chipFont.Width(stop.Tag)+8, chipHeight); ok {
			m.drawChip(box, m.colourOf(m.routeOf[i], false), stop.Tag)
		}
		return
	}
	if stop.Label == "" {
		return
	}
	font, colour := nameFont, palette.Mix(m.Ink, m.Muted, 0.45)
	if m.scene.depot(i) {
		font, colour = routeFont, m.Ink
	} else if stop.LeftOut {
		colour = palette.Mix(m.Muted, m.Paper, 0.3)
	}
	text := font.Shorten(stop.Label, longestName)
	box, ok := m.beside(mark.at, max(mark.radius, mark.ring), font.Width(text)+4, 13)
	if !ok && m.scene.depot(i) { // half a name still tells one depot from another
		text = font.Shorten(stop.Label, longestName/2)
		box, ok = m.beside(mark.at, max(mark.radius, mark.ring), font.Width(text)+4, 13)
	}
	if !ok && m.scene.depot(i) && slices.ContainsFunc(m.scene.Stops[1:], func(s Stop) bool { return s.Depot }) { // beyond the marks of its reloads
		box, ok = m.beside(mark.at, mark.radius+3*m.markRadius(), font.Width(text)+4, 13)
	}
	if ok {
		if m.tiled || m.focus() != 0 || m.room < 0.5 || m.lines.Crowding(box) > 0 {
			m.Rounded(box, 3, palette.Alpha(m.Paper, 0.8))
		}
		m.Text(box.Centre(), pen.Centre, font, colour, text)
	}
}

func (m *mapPainter) free(box pen.Box) bool {
	return m.stops.Crowding(box) == 0 && m.space.Crowding(box) == 0
}

// sides lists the directions in which a label may lie from its marker, the best first.
var sides = [...]pen.Point{{X: 1}, {X: -1}, {Y: -1}, {Y: 1}, {X: 1, Y: -1}, {X: 1, Y: 1}, {X: -1, Y: -1}, {X: -1, Y: 1}}

// beside claims a box of the given size next to a marker.
func (m *mapPainter) beside(at pen.Point, radius, w, h float64) (best pen.Box, ok bool) {
	least := math.Inf(1)
	for _, side := range sides {
		gap := radius + 3.5
		if side.X != 0 && side.Y != 0 {
			gap = 0.8*radius + 3
		}
		box := pen.Around(at.Plus(side.X*(gap+w/2), side.Y*(gap+h/2)), w, h)
		if crossed := m.lines.Crowding(box); crossed < least && m.free(box) {
			if best, least, ok = box, crossed, true; crossed == 0 {
				break
			}
		}
	}
	if ok {
		m.space.Take(best)
	}
	return best, ok
}

// drawChip writes a figure on a tint of a colour.
func (m *mapPainter) drawChip(box pen.Box, c color.NRGBA, text string) {
	m.Rounded(box, 4, palette.Mix(c, m.Paper, 0.8))
	m.Text(box.Centre(), pen.Centre, chipFont, palette.Mix(c, m.Ink, 0.65), text)
}

// chipOn writes a figure on a line, at the first of the given shares of its length that is free.
func (m *mapPainter) chipOn(line []pen.Point, c color.NRGBA, text string, shares ...float64) {
	if text == "" || !m.crosses(line) {
		return
	}
	for _, share := range shares {
		at, _ := along(line, share)
		if box := pen.Around(at, chipFont.Width(text)+8, chipHeight); m.free(box) {
			m.space.Take(box)
			m.drawChip(box, c, text)
			return
		}
	}
	at, _ := along(line, shares[0])
	if m.room >= 0.5 || m.focus() != 0 { // a short leg: next to it instead
		if box, ok := m.beside(at, 3, chipFont.Width(text)+8, chipHeight); ok {
			m.drawChip(box, c, text)
		}
	}
}

func (m *mapPainter) labelLegs() {
	for r := range m.scene.Routes {
		route := &m.scene.Routes[r]
		if m.faded(r + 1) {
			continue
		}
		for k := range min(route.legs(), len(route.Loads)) {
			m.chipOn(m.leg(route, k), m.colourOf(r+1, false), route.Loads[k], 0.46, 0.33, 0.6, 0.2)
		}
	}
}
