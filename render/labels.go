package render

import (
	"image/color"
	"math"
	"strconv"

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
	pillHeight  = 20
	longestName = 150
)

// drawLabels writes the labels, the most important first. One that finds no free place is left out.
func (m *mapPainter) drawLabels() {
	m.labelStop(0)
	m.labelFlows()
	if m.scene.LegLoads {
		m.labelLegs()
	}
	for i := range m.markers {
		if m.scene.Stops[i].Tag != "" && i > 0 && !m.outOfFocus(m.routeOf[i]) {
			m.labelStop(i)
		}
	}
	m.labelRoutes()
	if m.room < 0.62 && m.focus() == 0 { // too crowded for names to help
		return
	}
	for i := 1; i < len(m.markers); i++ {
		if m.scene.Stops[i].Tag == "" && !m.outOfFocus(m.routeOf[i]) {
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
		if box, ok := m.beside(mark.at, mark.radius, chipFont.Width(stop.Tag)+8, chipHeight); ok {
			m.drawChip(box, m.colourOf(m.routeOf[i], false), stop.Tag)
		}
		return
	}
	if stop.Label == "" {
		return
	}
	font, colour := nameFont, palette.Mix(m.Ink, m.Muted, 0.45)
	if i == 0 {
		font, colour = routeFont, m.Ink
	}
	text := font.Shorten(stop.Label, longestName)
	if box, ok := m.beside(mark.at, mark.radius, font.Width(text)+4, 13); ok {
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

// labelRoutes gives routes their pills, until among many these would cover a twentieth of the map.
func (m *mapPainter) labelRoutes() {
	budget := max(m.W*m.H/20, manyRoutes*120*pillHeight)
	for r := range m.scene.Routes {
		route := &m.scene.Routes[r]
		if m.faded(r+1) || route.legs() == 0 || budget < 0 || route.Label == "" && !route.Locked {
			continue
		}
		number := strconv.Itoa(r + 1)
		width := badgeWidth(number) + routeFont.Width(route.Label) + 13
		if route.Locked {
			width += 12
		}
		if box, ok := m.placePill(route, width); ok {
			m.drawPill(box, r+1, number)
			budget -= box.W * box.H
		}
	}
}

// placePill claims a place on or beside a route: far from the depot, where routes are apart, and on a long leg.
// Among few routes each has a pill, even if it must cover a stop.
func (m *mapPainter) placePill(route *Route, width float64) (best pen.Box, ok bool) {
	bestScore, essential := math.Inf(-1), len(m.scene.Routes) <= manyRoutes || m.focus() != 0
	for k := 0; k < route.legs(); k += 1 + route.legs()/40 {
		line := m.leg(route, k)
		if !m.crosses(line) {
			continue
		}
		at, heading := along(line, 0.5)
		merit := at.Distance(m.markers[0].at) + min(lengthOf(line), 160)
		aside := (math.Abs(heading.Y)*width+math.Abs(heading.X)*pillHeight)/2 + 7
		for _, side := range [3]float64{0, 1, -1} {
			box := pen.Around(at.Plus(-heading.Y*aside*side, heading.X*aside*side), width, pillHeight)
			score := merit - 40*math.Abs(side)
			if score <= bestScore {
				continue
			}
			hidden := m.stops.Crowding(box)
			if hidden > 0 && !essential || m.space.Crowding(box) > 0 {
				continue
			}
			if score -= 500*m.lines.Crowding(box) + 20000*hidden; score > bestScore {
				best, bestScore, ok = box, score, true
			}
		}
	}
	if ok {
		m.space.Take(best.Grown(2))
	}
	return best, ok
}

func (m *mapPainter) drawPill(box pen.Box, number int, numberText string) {
	route, colour := &m.scene.Routes[number-1], m.colourOf(number, false)
	border, ink := colour, m.Ink
	if route.Broken {
		border, ink = m.Bad, m.Bad
	} else if m.scene.Stale {
		ink = m.Muted
	}
	m.Panel(box, pillHeight/2, border)
	left := pen.Point{X: box.X + 2.5, Y: box.Y + pillHeight/2}
	drawBadge(m.Pen, left, colour, numberText)
	m.Text(left.Plus(badgeWidth(numberText)+3.5, 0), pen.Left, routeFont, ink, route.Label)
	if route.Locked {
		drawPadlock(m.Pen, pen.Point{X: box.X + box.W - 11, Y: left.Y}, ink)
	}
}

func badgeWidth(number string) float64 { return max(chipFont.Width(number)+6, chipHeight) }

// drawBadge writes a route's number on its colour, so that colour is never the only clue.
func drawBadge(p *pen.Pen, left pen.Point, c color.NRGBA, number string) {
	box := pen.Box{X: left.X, Y: left.Y - chipHeight/2.0, W: badgeWidth(number), H: chipHeight}
	p.Rounded(box, chipHeight/2.0, c)
	p.Text(box.Centre(), pen.Centre, chipFont, palette.On(c), number)
}
