package render

import (
	"image/color"
	"math"

	"milkrun/render/internal/palette"
	"milkrun/render/internal/pen"
)

func (m *mapPainter) markRadius() float64 { return 5 + 2.5*m.room }

// detailed reports whether a route is prominent enough for its breaks, reloads and open ends to be shown.
func (m *mapPainter) detailed(number int) bool {
	return !m.faded(number) && (len(m.scene.Routes) <= 2*manyRoutes || m.focus() != 0)
}

// eachMark visits the marks that are shown, with their places on the screen, which keep clear of the leg's ends.
func (m *mapPainter) eachMark(visit func(mark Mark, at pen.Point, c color.NRGBA)) {
	for r := range m.scene.Routes {
		route := &m.scene.Routes[r]
		for _, mark := range route.Marks {
			if !m.detailed(r+1) || mark.Leg < 0 || mark.Leg >= route.legs() {
				continue
			}
			if line := m.leg(route, mark.Leg); m.crosses(line) {
				margin := min((depotRadius+2.4*m.markRadius())/lengthOf(line), 0.5)
				at, _ := along(line, min(max(mark.Along, margin), 1-margin))
				visit(mark, at, m.colourOf(r+1, false))
			}
		}
	}
}

func (m *mapPainter) drawMark(mark Mark, at pen.Point, c color.NRGBA) {
	radius := m.markRadius()
	m.Disc(at, radius, c)
	m.Disc(at, radius-1.3, m.Paper)
	drawActivity(m.Pen, mark.Activity, at, radius*0.52, palette.Mix(c, m.Ink, 0.35))
	m.space.Take(pen.Around(at, 2*radius, 2*radius))
}

func (m *mapPainter) labelMark(mark Mark, at pen.Point, c color.NRGBA) {
	if mark.Label == "" || len(m.scene.Routes) > manyRoutes/2 && m.focus() == 0 {
		return
	}
	if box, ok := m.beside(at, m.markRadius(), chipFont.Width(mark.Label)+8, chipHeight); ok {
		m.drawChip(box, c, mark.Label)
	}
}

// drawActivity draws the two bars of a pause, or an arrow that turns back on itself.
func drawActivity(p *pen.Pen, a Activity, at pen.Point, size float64, c color.NRGBA) {
	if a == Resting {
		p.Rect(pen.Around(at.Plus(-0.45*size, 0), 0.5*size, 1.7*size), c)
		p.Rect(pen.Around(at.Plus(0.45*size, 0), 0.5*size, 1.7*size), c)
		return
	}
	var arc [10]pen.Point
	for i := range arc {
		sin, cos := math.Sincos(float64(i) * math.Pi / 6)
		arc[i] = at.Plus(0.9*size*cos, 0.9*size*sin)
	}
	p.Line(pen.Solid(c, 0.34*size), arc[:]...)
	p.Arrow(arc[len(arc)-1].Plus(0.2*size, 0), pen.Point{X: 1}, 1.1*size, c)
}

// drawOpenEnds plants a flag on the stop at which a route begins or ends away from any depot: an empty one at the start.
func (m *mapPainter) drawOpenEnds() {
	for r := range m.scene.Routes {
		route := &m.scene.Routes[r]
		if len(route.Stops) == 0 || !m.detailed(r+1) {
			continue
		}
		if route.Start == Nowhere {
			m.drawFlag(route.Stops[0], m.colourOf(r+1, false), m.Paper)
		}
		if c := m.colourOf(r+1, false); route.End == Nowhere {
			m.drawFlag(route.Stops[len(route.Stops)-1], c, c)
		}
	}
}

func (m *mapPainter) drawFlag(stop int, edge, fill color.NRGBA) {
	if !m.has(stop) || !m.inView(m.markers[stop].at, 30) {
		return
	}
	size := 7 + 5*m.room
	foot := m.markers[stop].at.Plus(0, -m.markers[stop].radius)
	top := foot.Plus(0, -1.25*size)
	cloth := []pen.Point{top, top.Plus(0.9*size, 0.35*size), top.Plus(0, 0.7*size)}
	m.Polygon(fill, cloth...)
	m.Line(pen.Solid(edge, 1.4), foot, cloth[0], cloth[1], cloth[2])
	m.space.Take(pen.Box{X: top.X - 1, Y: top.Y, W: size, H: size})
}
