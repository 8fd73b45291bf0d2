package render

import (
	"image/color"

	"milkrun/render/internal/palette"
	"milkrun/render/internal/pen"
)

// mapPainter draws a scene, layer by layer.
type mapPainter struct {
	*pen.Pen
	layout
	// Labels never cover what is in space, rarely what is in stops, and try to keep off lines.
	space, stops, lines pen.Space
	routeOf             []int // each stop's route number, or zero
	tiled               bool  // whether street tiles were drawn
	notices             []notice
	names               []*Name
}

func (s *Scene) draw(p *painter) {
	m := &p.maps
	m.Pen = &p.Pen
	m.reset(s, p.W, p.H)
	anchor := m.toScreen(Point{})
	m.space.Reset(p.Frame(), anchor)
	m.stops.Reset(p.Frame(), anchor)
	m.lines.Reset(p.Frame(), anchor)
	m.assignStops()

	m.drawGround()
	m.drawCuts()
	m.drawBaseline()
	m.drawRoutes()
	m.drawEdges()
	m.drawFlows()
	m.drawLinks()
	m.drawStops()
	m.eachMark(m.drawMark)

	m.placeNotices()
	m.drawLabels()
	m.drawNames()
	m.eachVehicle(m.drawVehicle) // over the labels, which would jump about if they made way
	m.drawNotices()
	m.drawPointer()
}

func (m *mapPainter) assignStops() {
	m.routeOf = append(m.routeOf[:0], make([]int, len(m.markers))...)
	for r, route := range m.scene.Routes {
		for _, stop := range route.Stops {
			if m.has(stop) && !m.scene.depot(stop) {
				m.routeOf[stop] = r + 1
			}
		}
	}
}

// focus returns the number of the route in focus, or zero.
func (m *mapPainter) focus() int {
	if f := m.scene.Focus; f > 0 && f <= len(m.scene.Routes) {
		return f
	}
	return 0
}

// outOfFocus reports whether another route than this one, which may be none, has the focus.
func (m *mapPainter) outOfFocus(number int) bool { return m.focus() != 0 && m.focus() != number }

// showsModel reports whether a model's variables take the place of the routes' lines.
func (m *mapPainter) showsModel() bool { return len(m.scene.Edges)+len(m.scene.Flows) > 0 }

// faded reports whether a route gives way to the route in focus or to the model's variables.
func (m *mapPainter) faded(number int) bool { return m.outOfFocus(number) || m.showsModel() }

// colourOf returns the colour of a route, or for zero that of a stop on none.
func (m *mapPainter) colourOf(number int, faded bool) color.NRGBA {
	c := m.Stop
	if number > 0 {
		c = m.Route(number)
		if m.scene.Stale {
			c = palette.Mix(c, m.Stop, 0.6)
		}
	}
	switch {
	case faded && m.tiled: // a street map is less plain than paper
		return palette.Mix(c, palette.Mix(m.Paper, m.Stop, 0.2), 0.66)
	case faded:
		return palette.Mix(c, m.Paper, 0.76)
	}
	return c
}

func (m *mapPainter) lineWidth() float64 {
	if m.tiled { // to stand out from the streets
		return 1.3 + 1.9*m.room
	}
	return 0.9 + 1.6*m.room
}

// inView reports whether anything within margin of p can be seen.
func (m *mapPainter) inView(p pen.Point, margin float64) bool {
	return m.Frame().Grown(margin).Contains(p)
}

// crosses reports whether a line's bounding box meets the frame.
func (m *mapPainter) crosses(line []pen.Point) bool {
	var left, right, above, below int
	for _, p := range line {
		if p.X < -4 {
			left++
		} else if p.X > m.W+4 {
			right++
		}
		if p.Y < -4 {
			above++
		} else if p.Y > m.H+4 {
			below++
		}
	}
	return max(left, right, above, below) < len(line)
}

func (m *mapPainter) drawBaseline() {
	strength := 0.27
	if m.tiled {
		strength = 0.5
	}
	if m.faded(0) { // or it would outshine the faded routes
		strength /= 2
	}
	stroke := pen.Solid(palette.Mix(m.Paper, m.Stop, strength), m.lineWidth()*1.9)
	for r := range m.scene.Baseline {
		route := &m.scene.Baseline[r]
		for k := range route.legs() {
			if line := m.leg(route, k); m.crosses(line) {
				m.Line(stroke, line...)
			}
		}
	}
}

// manyRoutes is the number beyond which the legs to and from the depot are played down, as they would hide the rest.
const manyRoutes = 12

func (m *mapPainter) drawRoutes() {
	if m.showsModel() {
		return
	}
	routes, focus := m.scene.Routes, m.focus()
	busy := len(routes) > manyRoutes
	for r := range routes {
		if last := routes[r].legs() - 1; busy && last > 0 && r+1 != focus {
			for _, leg := range [2]int{0, last} {
				stroke := pen.Solid(palette.Mix(m.colourOf(r+1, m.faded(r+1)), m.Paper, 0.55), m.lineWidth()*0.6)
				if routes[r].onRoad(leg) { // where they run together, and hide nothing
					stroke = pen.Solid(m.colourOf(r+1, m.faded(r+1)), m.lineWidth()*0.8)
					m.markLine(m.leg(&routes[r], leg))
				}
				m.drawLeg(r+1, leg, stroke, false)
			}
		}
	}
	for r := range routes {
		if r+1 != focus {
			m.drawRoute(r+1, m.lineWidth(), busy)
		}
	}
	if focus != 0 {
		m.drawRoute(focus, max(m.lineWidth()*1.35, 2.4), false)
	}
}

func (m *mapPainter) drawRoute(number int, width float64, skipDepot bool) {
	faded := m.faded(number)
	stroke := pen.Solid(m.colourOf(number, faded), width)
	if m.scene.Stale {
		stroke = pen.Solid(stroke.Colour, width*0.8).Dashed(2.2*width, 2.2*width)
	}
	first, end := 0, m.scene.Routes[number-1].legs()
	if skipDepot {
		first, end = 1, end-1
	}
	for k := first; k < end; k++ {
		m.drawLeg(number, k, stroke, !faded)
	}
}

// drawLeg draws a leg, and if it is prominent, arrows where it is long enough.
func (m *mapPainter) drawLeg(number, leg int, stroke pen.Stroke, prominent bool) {
	route := &m.scene.Routes[number-1]
	line := m.leg(route, leg)
	if !m.crosses(line) {
		return
	}
	if route.onRoad(leg) {
		line = m.drawWalks(line, stroke)
	}
	m.Line(stroke, line...)
	if !prominent {
		return
	}
	m.markLine(line)
	size, length := 4+2.6*stroke.Width, lengthOf(line)
	if length < 3.6*size {
		return
	}
	arrows := int(min(1+length/320, 40))
	for i := range arrows {
		share := (float64(i) + 0.5) / float64(arrows)
		if m.scene.LegLoads || len(route.Stops) == 1 || route.onRoad(leg) { // clear of the load, and of the arrow of the way back
			share += 0.24 / float64(arrows)
		}
		if at, heading := along(line, share); m.inView(at, size) {
			m.Arrow(at, heading, size, stroke.Colour)
			m.lines.Take(pen.Around(at, size, size))
		}
	}
}

// drawWalks dots the ways between a leg's stops and its road, which are not driven, and returns the rest of it.
func (m *mapPainter) drawWalks(line []pen.Point, stroke pen.Stroke) []pen.Point {
	const shortest = 16
	dotted := pen.Solid(stroke.Colour, 0.8*stroke.Width).Dashed(0.1, 1.8*stroke.Width)
	if len(line) > 2 && line[0].Distance(line[1]) > shortest {
		m.Line(dotted, line[0], line[1])
		line = line[1:]
	}
	if last := len(line) - 1; line[last].Distance(line[last-1]) > shortest {
		m.Line(dotted, line[last], line[last-1])
		line = line[:last]
	}
	return line
}

// markLine notes where a line runs, if the map is sparse enough for labels to dodge lines or has names that must.
func (m *mapPainter) markLine(line []pen.Point) {
	if m.room < 0.5 && len(m.names) == 0 {
		return
	}
	for i := 1; i < len(line); i++ {
		steps := int(min(line[i-1].Distance(line[i])/4, 400)) + 1
		for s := range steps {
			if p := line[i-1].Towards(line[i], float64(s)/float64(steps)); m.inView(p, 0) {
				m.lines.Take(pen.Around(p, 0, 0))
			}
		}
	}
}

// drawLinks ties the stops that are locked together, and draws the guide.
func (m *mapPainter) drawLinks() {
	for _, pair := range m.scene.Together {
		if !m.has(pair[0]) || !m.has(pair[1]) {
			continue
		}
		a, b := m.markers[pair[0]].at, m.markers[pair[1]].at
		// A bow, so that it does not lie on a leg between the two.
		control := a.Towards(b, 0.5).Plus((b.Y-a.Y)*0.3, (a.X-b.X)*0.3)
		var bow [17]pen.Point
		for i := range bow {
			t := float64(i) / float64(len(bow)-1)
			bow[i] = a.Towards(control, t).Towards(control.Towards(b, t), t)
		}
		m.Line(pen.Solid(m.Muted, 1.5).Dashed(0.5, 4), bow[:]...)
		if middle := bow[len(bow)/2]; m.inView(middle, 9) {
			m.Panel(pen.Around(middle, 18, 18), 9, m.Muted)
			drawPadlock(m.Pen, middle, m.Ink)
			m.space.Take(pen.Around(middle, 18, 18))
		}
	}
	m.line = m.line[:0]
	for _, p := range m.scene.Guide {
		m.line = append(m.line, m.toScreen(p))
	}
	m.Line(pen.Solid(m.Accent, 2.5).Dashed(5, 6), m.line...)
}

func (m *mapPainter) drawStops() {
	for i := range m.markers { // a pad under each group that shares a position
		if first := &m.markers[i]; first.company > 1 && m.inView(first.at, 100) {
			m.Disc(m.toScreen(m.scene.Stops[i].At), 3+7*m.room, palette.Alpha(m.Stop, 0.3))
		}
	}
	rim := 0.3 + 1.2*m.room
	for _, inFocus := range [2]bool{false, true} {
		for i := 1; i < len(m.markers); i++ {
			mark := &m.markers[i]
			if mark.radius == 0 || m.scene.depot(i) || m.outOfFocus(m.routeOf[i]) == inFocus || !m.inView(mark.at, mark.radius+rim) {
				continue
			}
			m.Disc(mark.at, mark.radius+rim, m.Paper)
			if m.scene.Stops[i].LeftOut {
				drawLeftOut(m.Pen, mark.at, mark.radius)
			} else {
				m.Disc(mark.at, mark.radius, m.colourOf(m.routeOf[i], !inFocus))
			}
			if inFocus {
				m.stops.Take(pen.Around(mark.at, 1.6*mark.radius, 1.6*mark.radius))
			}
		}
	}
	m.drawOpenEnds()
	for i := range m.markers {
		if at := m.markers[i].at; m.scene.depot(i) && m.has(i) && m.inView(at, 2*depotRadius) {
			drawDepot(m.Pen, at, depotRadius)
			m.space.Take(pen.Around(at, 2*depotRadius, 2*depotRadius))
		}
	}
	for _, stop := range m.scene.Conflict {
		m.highlight(stop, 3+2*m.room, m.Bad)
	}
	for _, stop := range m.scene.Selected {
		m.highlight(stop, 1.5+2*m.room, m.Accent)
	}
}

// highlight rings a stop, a gap away from its marker.
func (m *mapPainter) highlight(stop int, gap float64, c color.NRGBA) {
	if !m.has(stop) || !m.inView(m.markers[stop].at, 30) {
		return
	}
	mark := &m.markers[stop]
	radius := mark.radius + gap
	if m.scene.depot(stop) {
		radius += 4
	}
	mark.ring = max(mark.ring, radius)
	m.Disc(mark.at, radius, palette.Alpha(c, 0.16))
	m.Ring(mark.at, radius, pen.Solid(c, 1.2+m.room))
}

// drawLeftOut draws a grey ring that is struck through.
func drawLeftOut(p *pen.Pen, at pen.Point, radius float64) {
	stroke := pen.Solid(palette.Mix(p.Stop, p.Paper, 0.3), 1.4)
	p.Ring(at, radius-0.7, stroke)
	p.Line(stroke, at.Plus(-0.6*radius, 0.6*radius), at.Plus(0.6*radius, -0.6*radius))
}

// drawDepot draws a warehouse on a dark square.
func drawDepot(p *pen.Pen, at pen.Point, radius float64) {
	square := pen.Around(at, 2*radius, 2*radius)
	p.Rounded(square.Grown(1.5), radius*0.4+1.5, p.Paper)
	p.Rounded(square, radius*0.4, p.Ink)
	u := radius / 10
	p.Polygon(p.Paper, at.Plus(0, -6*u), at.Plus(6*u, -1.5*u), at.Plus(6*u, 5.5*u), at.Plus(2.4*u, 5.5*u), at.Plus(2.4*u, 0.5*u),
		at.Plus(-2.4*u, 0.5*u), at.Plus(-2.4*u, 5.5*u), at.Plus(-6*u, 5.5*u), at.Plus(-6*u, -1.5*u))
}

func drawPadlock(p *pen.Pen, at pen.Point, c color.NRGBA) {
	p.Ring(at.Plus(0, -1.8), 2.4, pen.Solid(c, 1.3))
	p.Rounded(pen.Around(at.Plus(0, 1.8), 8, 6), 1.2, c)
}
