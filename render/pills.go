package render

import (
	"image/color"
	"math"
	"strconv"

	"milkrun/render/internal/palette"
	"milkrun/render/internal/pen"
)

const pillHeight = 20

// labelRoutes gives routes their pills, until among many these would cover a twentieth of the map. A route that has
// no room for one gets its number alone, if there is room for that.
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
		box, ok := m.placeOnRoute(route, width, pillHeight)
		if ok {
			m.drawPill(box, r+1, number)
		} else if box, ok = m.placeOnRoute(route, badgeWidth(number)-4, chipHeight-6); ok {
			m.Rounded(pen.Around(box.Centre(), badgeWidth(number)+2, chipHeight+2), chipHeight, m.Paper)
			drawBadge(m.Pen, box.Centre().Plus(-badgeWidth(number)/2, 0), m.colourOf(r+1, false), number)
			m.space.Take(box.Grown(4))
		}
		budget -= box.W * box.H
	}
}

// placeOnRoute claims a place on or beside a route: far from the depot, where routes are apart, and on a long leg.
// Among few routes it covers a stop rather than fail.
func (m *mapPainter) placeOnRoute(route *Route, width, height float64) (best pen.Box, ok bool) {
	bestScore, essential := math.Inf(-1), len(m.scene.Routes) <= manyRoutes || m.focus() != 0
	home := m.markers[0].at
	if m.has(route.Start) {
		home = m.markers[route.Start].at
	}
	first, end := 0, route.legs()
	if !essential && end > 2 { // the legs at the depot are too faint to show whose label it is
		first, end = 1, end-1
	}
	for k := first; k < end; k += 1 + end/40 {
		line := m.leg(route, k)
		if !m.crosses(line) {
			continue
		}
		at, heading := along(line, 0.5)
		merit := at.Distance(home) + min(lengthOf(line), 160)
		aside := (math.Abs(heading.Y)*width+math.Abs(heading.X)*height)/2 + 7
		for _, side := range [3]float64{0, 1, -1} {
			box := pen.Around(at.Plus(-heading.Y*aside*side, heading.X*aside*side), width, height)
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
