package render

import (
	"math"

	"milkrun/render/internal/pen"
)

// pickSlack is how far beside a marker or a line a click still counts.
const pickSlack = 5

// StopAt returns the stop whose marker is at a point of the screen, the nearest if there are several.
func (s *Scene) StopAt(at Point) (stop int, ok bool) {
	nearest := math.Inf(1)
	for i, m := range s.laidOut().markers {
		if d := m.at.Distance(pen.Point(at)); m.radius > 0 && d <= m.radius+pickSlack && d < nearest {
			stop, ok, nearest = i, true, d
		}
	}
	return stop, ok
}

// StopsIn returns the stops whose markers are centred in a rectangle of the screen.
func (s *Scene) StopsIn(area Rect) []int {
	var stops []int
	for i, m := range s.laidOut().markers {
		if m.radius > 0 && area.contains(Point(m.at)) {
			stops = append(stops, i)
		}
	}
	return stops
}

// Marker returns where on the screen a stop is drawn, and its radius, which is zero if it is not drawn.
func (s *Scene) Marker(stop int) (centre Point, radius float64) {
	if l := s.laidOut(); l.has(stop) {
		return Point(l.markers[stop].at), l.markers[stop].radius
	}
	return Point{}, 0
}

// LegAt returns the number of the route that passes a point of the screen, and which of its legs does. Leg k ends at
// the route's Stops[k], or at the depot.
func (s *Scene) LegAt(at Point) (route, leg int, ok bool) {
	l, nearest := s.laidOut(), pickSlack+2.0
	for r := range s.Routes {
		for k := range s.Routes[r].legs() {
			line := l.leg(&s.Routes[r], k)
			for i := 1; i < len(line); i++ {
				if d := distanceToSegment(pen.Point(at), line[i-1], line[i]); d < nearest {
					route, leg, ok, nearest = r+1, k, true, d
				}
			}
		}
	}
	return route, leg, ok
}

func distanceToSegment(p, a, b pen.Point) float64 {
	heading := a.Heading(b)
	reach := min(max((p.X-a.X)*heading.X+(p.Y-a.Y)*heading.Y, 0), a.Distance(b))
	return p.Distance(a.Plus(heading.X*reach, heading.Y*reach))
}
