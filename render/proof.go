package render

import (
	"cmp"
	"math"
	"slices"

	"milkrun/render/internal/palette"
	"milkrun/render/internal/pen"
)

// drawEdges draws a relaxation: whole edges in ink, and fractional ones in the accent colour, as wide as their value.
func (m *mapPainter) drawEdges() {
	full := 1.2 + 2*m.room
	for _, e := range m.scene.Edges {
		if visible := m.has(e.From) && m.has(e.To) && e.Value > 0; !visible {
			continue
		}
		stroke := pen.Solid(palette.Mix(m.Ink, m.Paper, 0.25), max(full*min(e.Value, 2), 0.5))
		if math.Abs(e.Value-math.Round(e.Value)) > 0.005 {
			stroke.Colour = m.Accent
		}
		if line := [2]pen.Point{m.markers[e.From].at, m.markers[e.To].at}; m.crosses(line[:]) {
			m.Line(stroke, line[:]...)
			m.markLine(line[:])
		}
	}
}

// drawCuts shades each set along the shortest tree that joins its stops. Unlike a convex hull, that takes in few
// stops that are not in the set.
func (m *mapPainter) drawCuts() {
	for k, cut := range slices.Backward(m.scene.Cuts) {
		var points []pen.Point
		for _, stop := range cut {
			if m.has(stop) {
				points = append(points, m.markers[stop].at)
			}
		}
		colour, width := palette.Mix(m.Caution, m.Paper, 0.88), 10+30*m.room
		if k == 0 {
			colour, width = palette.Mix(palette.For(true).Caution, m.Paper, 0.62), 8+26*m.room
		}
		for _, branch := range spanningTree(points) {
			neck := min(max(3*width/branch[0].Distance(branch[1]), 0.3), 1) // a long way narrows, to pass between other stops
			m.Line(pen.Solid(colour, neck*width), branch[0], branch[1])
			m.Disc(branch[1], width/2, colour)
		}
	}
}

// spanningTree returns the branches of a shortest tree through the points (Prim, 1957), after one of no length at
// its root.
func spanningTree(points []pen.Point) [][2]pen.Point {
	branches := make([][2]pen.Point, len(points))
	for i, p := range points {
		branches[i] = [2]pen.Point{points[0], p}
	}
	length := func(b [2]pen.Point) float64 { return b[0].Distance(b[1]) }
	for done := 1; done < len(branches); done++ {
		joined, next := branches[done-1][1], done
		for i := done; i < len(branches); i++ {
			if joined.Distance(branches[i][1]) < length(branches[i]) {
				branches[i][0] = joined
			}
			if length(branches[i]) < length(branches[next]) {
				next = i
			}
		}
		branches[done], branches[next] = branches[next], branches[done]
	}
	return branches
}

// flowLine returns a flow's line, which keeps to the right so that the opposite flow has room, and its width.
func (m *mapPainter) flowLine(f Flow, largest float64) (line [2]pen.Point, width float64, ok bool) {
	if !m.has(f.From) || !m.has(f.To) || m.outOfFocus(m.routeOfFlow(f)) {
		return line, 0, false
	}
	a, b := m.markers[f.From].at, m.markers[f.To].at
	width = 1
	if largest > 0 && f.Value > 0 {
		width += (1 + 5*m.room) * f.Value / largest
	}
	heading, aside := a.Heading(b), width/2+1
	x, y := -heading.Y*aside, heading.X*aside
	line = [2]pen.Point{a.Plus(x, y), b.Plus(x, y)}
	return line, width, m.crosses(line[:])
}

func (m *mapPainter) routeOfFlow(f Flow) int { return max(m.routeOf[f.From], m.routeOf[f.To]) }

func (m *mapPainter) largestFlow() float64 {
	if len(m.scene.Flows) == 0 {
		return 0
	}
	return slices.MaxFunc(m.scene.Flows, func(a, b Flow) int { return cmp.Compare(a.Value, b.Value) }).Value
}

func (m *mapPainter) drawFlows() {
	largest := m.largestFlow()
	for _, f := range m.scene.Flows {
		line, width, ok := m.flowLine(f, largest)
		if !ok {
			continue
		}
		colour := m.colourOf(m.routeOfFlow(f), false)
		m.Line(pen.Solid(colour, width), line[:]...)
		m.markLine(line[:])
		if size := 7 + 1.3*width; line[0].Distance(line[1]) > 3*size {
			// Half an arrowhead, on the outer side.
			at, h := along(line[:], 0.62)
			m.Polygon(colour, at.Plus(h.X*size, h.Y*size), at, at.Plus(-h.Y*(width/2+5), h.X*(width/2+5)))
		}
	}
}

// labelFlows writes each flow's value near its start.
func (m *mapPainter) labelFlows() {
	largest := m.largestFlow()
	for _, f := range m.scene.Flows {
		if line, _, ok := m.flowLine(f, largest); ok {
			h := line[0].Heading(line[1])
			x, y := -h.Y*(chipFont.Width(f.Label)/2+5), h.X*9
			line = [2]pen.Point{line[0].Plus(x, y), line[1].Plus(x, y)}
			m.chipOn(line[:], m.colourOf(m.routeOfFlow(f), false), f.Label, 0.34, 0.46, 0.24)
		}
	}
}
