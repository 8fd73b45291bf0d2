package render

import (
	"image/color"

	"milkrun/render/internal/palette"
	"milkrun/render/internal/pen"
)

// eachVehicle visits the vehicles that are shown, with their places and headings on the screen.
func (m *mapPainter) eachVehicle(visit func(v Vehicle, at, heading pen.Point)) {
	for _, v := range m.scene.Vehicles {
		if v.Route < 1 || v.Route > len(m.scene.Routes) || m.outOfFocus(v.Route) {
			continue
		}
		route := &m.scene.Routes[v.Route-1]
		if v.Leg < 0 || v.Leg >= route.legs() {
			continue
		}
		if line := m.leg(route, v.Leg); m.crosses(line) {
			at, heading := along(line, min(max(v.Along, 0), 1))
			visit(v, at, heading)
		}
	}
}

// drawVehicle draws a disc that points the way and, unless there are too many, a gauge of its load above it.
func (m *mapPainter) drawVehicle(v Vehicle, at, heading pen.Point) {
	colour, radius := m.Route(v.Route), 5+6*m.room
	m.Disc(at, radius+2, m.Ink)
	m.Disc(at, radius+0.5, colour)
	m.Arrow(at, heading, radius*1.1, palette.On(colour))
	if v.Label == "" || len(m.scene.Routes) > 2*manyRoutes && m.focus() == 0 {
		return
	}
	card := pen.Around(at.Plus(0, -radius-19), max(routeFont.Width(v.Label)+14, 42), 27)
	if card.Y < 0 {
		card.Y = at.Y + radius + 5
	}
	m.Panel(card, 6, colour)
	m.Text(card.Centre().Plus(0, -3.5), pen.Centre, routeFont, m.Ink, v.Label)
	drawGauge(m.Pen, pen.Box{X: card.X + 6, Y: card.Y + 19, W: card.W - 12, H: 4}, v.Full, colour)
}

// drawGauge fills a share of a bar.
func drawGauge(p *pen.Pen, bar pen.Box, share float64, c color.NRGBA) {
	p.Rounded(bar, bar.H/2, palette.Mix(c, p.Paper, 0.8))
	if share > 0 {
		bar.W *= min(share, 1)
		p.Rounded(bar, bar.H/2, c)
	}
}
