package render

import (
	"math"

	"milkrun/render/internal/pen"
)

// depotRadius is half the side of the depot's marker.
const depotRadius = 10

// marker is a stop's place on the screen.
type marker struct {
	at     pen.Point
	radius float64 // zero if the stop is not shown
	ring   float64 // the radius of its highlight, if it has one
	// first is the first stop at the same position, and turn this stop's place among those there.
	first, turn int
	// company counts the stops at the position. It is kept on the first.
	company int
}

// layout places a scene's stops and legs on the screen. Drawing and picking share it.
type layout struct {
	scene   *Scene
	view    Viewport
	markers []marker
	// room is 1 where stops have plenty of space, and falls towards 0 as they crowd. Markers and lines follow it.
	room  float64
	spots map[Point]int
	line  []pen.Point
}

// laidOut returns the layout of the scene in its own View.
func (s *Scene) laidOut() *layout {
	l := &layout{}
	l.reset(s, s.View.Width, s.View.Height)
	return l
}

// viewAt returns the viewport with which the scene is drawn at a size.
func (s *Scene) viewAt(width, height float64) Viewport {
	view := s.View
	view.Width, view.Height = width, height
	switch {
	case view.Zoom <= 0:
		bounds, ok := s.Bounds()
		if !ok {
			bounds = Rect{Max: Point{100, 100}}
		}
		view.Zoom = 0
		return view.Fit(bounds)
	case s.View.Width > 0 && s.View.Height > 0 && math.Abs(width-s.View.Width)+math.Abs(height-s.View.Height) > 4:
		return view.fit(s.View.Visible(), 0)
	}
	return view
}

func (l *layout) reset(s *Scene, width, height float64) {
	l.scene, l.view = s, s.viewAt(width, height)
	l.markers = append(l.markers[:0], make([]marker, len(s.Stops))...)
	if l.spots == nil {
		l.spots = make(map[Point]int, len(s.Stops))
	}
	clear(l.spots)
	largest := 0.0
	for i := range s.Stops {
		if !s.shown(i) {
			continue
		}
		stop := &s.Stops[i]
		first, seen := l.spots[stop.At]
		if !seen {
			first, l.spots[stop.At] = i, i
		}
		l.markers[i] = marker{at: l.toScreen(stop.At), radius: depotRadius, first: first, turn: l.markers[first].company}
		l.markers[first].company++
		if !s.depot(i) && stop.Demand > largest {
			largest = stop.Demand
		}
	}
	// However tight their clusters, a few stops stay large enough to see.
	least := min(max(4/math.Sqrt(float64(len(l.spots))), 0.12), 0.45)
	l.room = min(max(l.spacing()/60, least), 1)
	full := 1.4 + 7.6*l.room
	for i := 1; i < len(l.markers); i++ {
		m := &l.markers[i]
		switch {
		case m.radius == 0 || s.depot(i):
		case largest > 0:
			m.radius = full * math.Sqrt(0.16+0.84*max(s.Stops[i].Demand, 0)/largest)
		default:
			m.radius = 0.65 * full
		}
		if company := l.markers[m.first].company; company > 1 && m.radius > 0 && (m.turn > 0 || !s.depot(i)) {
			m.at = fanOut(m, company, max(full, m.radius), s.depot(m.first))
		}
	}
}

// spacing estimates the distance between neighbouring stops on the screen, from a sample's nearest neighbours. It
// does not depend on which stops are in view, so markers keep their size during a pan.
func (l *layout) spacing() float64 {
	if len(l.spots) < 12 {
		return math.Inf(1)
	}
	var sampled, logs float64
	for i := 0; i < len(l.markers); i += 1 + len(l.markers)/48 {
		if !l.has(i) {
			continue
		}
		at, nearest := l.markers[i].at, math.MaxFloat64
		for k := range l.markers {
			other := &l.markers[k]
			dx, dy := other.at.X-at.X, other.at.Y-at.Y
			if square := dx*dx + dy*dy; square < nearest && square > 0 && other.radius > 0 {
				nearest = square
			}
		}
		sampled, logs = sampled+1, logs+math.Log(nearest)/2
	}
	const overNearest = 2.5 // random points lie this much farther apart, on average, than from their nearest
	return overNearest * math.Exp(logs/max(sampled, 1))
}

// fanOut returns the place of one of several markers that share a position: on a ring, or for a crowd in the
// pattern of a sunflower's seeds. The depot keeps the middle.
func fanOut(m *marker, company int, radius float64, atDepot bool) pen.Point {
	turn, clearance := float64(m.turn), 0.0
	if atDepot {
		turn, company, clearance = turn-1, company-1, depotRadius+3+radius
	}
	angle, distance := 2*math.Pi*turn/float64(company), clearance
	if company > 7 {
		const goldenAngle = 2.399963
		angle, distance = turn*goldenAngle, math.Hypot(clearance, 1.25*radius*math.Sqrt(turn+0.5))
	} else if company > 1 {
		distance = max(clearance, (radius+0.5)/math.Sin(math.Pi/float64(company)))
	}
	sin, cos := math.Sincos(angle)
	return m.at.Plus(-distance*cos, -distance*sin)
}

func (l *layout) toScreen(p Point) pen.Point { return pen.Point(l.view.ToScreen(p)) }

// has reports whether i is the index of a stop that is drawn.
func (l *layout) has(i int) bool { return i >= 0 && i < len(l.markers) && l.markers[i].radius > 0 }

// leg returns the points of a leg on the screen, or none if one of its ends is not drawn. They are valid until the
// next call. Bends too small to see are left out.
func (l *layout) leg(route *Route, leg int) []pen.Point {
	from, to := route.ends(leg)
	if !l.has(from) || !l.has(to) {
		return nil
	}
	l.line = append(l.line[:0], l.markers[from].at)
	if leg < len(route.Shapes) {
		for i, world := range route.Shapes[leg] {
			p, last := l.toScreen(world), l.line[len(l.line)-1]
			if i == 0 || i == len(route.Shapes[leg])-1 || math.Abs(p.X-last.X)+math.Abs(p.Y-last.Y) > 2 {
				l.line = append(l.line, p)
			}
		}
	}
	l.line = append(l.line, l.markers[to].at)
	return l.line
}

func lengthOf(line []pen.Point) float64 {
	length := 0.0
	for i := 1; i < len(line); i++ {
		length += line[i-1].Distance(line[i])
	}
	return length
}

// along returns the point a share of the way along a line of two points or more, and the heading there.
func along(line []pen.Point, share float64) (at, heading pen.Point) {
	left := share * lengthOf(line)
	for i := 1; ; i++ {
		step := line[i-1].Distance(line[i])
		if left <= step || i == len(line)-1 {
			heading = line[i-1].Heading(line[i])
			return line[i-1].Plus(heading.X*left, heading.Y*left), heading
		}
		left -= step
	}
}
