// Package plane is the geometry of a prepared map: Web Mercator in whole numbers, which keeps angles true and a point in
// eight bytes.
package plane

import (
	"math"

	"milkrun/app/internal/geo"
)

// Side is the number of units across the world. One is under 4 cm.
const Side = 1 << 30

// Point is a position. Y grows southwards.
type Point struct{ X, Y int32 }

// At returns the position of a place on the globe.
func At(p geo.Point) Point {
	x, y := geo.Project(p)
	return Point{int32(math.Round(x * Side)), int32(math.Round(y * Side))}
}

// Globe returns the place on the globe, to the six decimals that scenarios keep of a shape.
func (p Point) Globe() geo.Point {
	at := geo.Unproject(float64(p.X)/Side, float64(p.Y)/Side)
	return geo.Point{Lat: math.Round(at.Lat*1e6) / 1e6, Lon: math.Round(at.Lon*1e6) / 1e6}
}

// Scale returns the metres to a unit near the point.
func (p Point) Scale() float64 {
	return 2 * math.Pi * geo.EarthRadius / Side / math.Cosh((0.5-float64(p.Y)/Side)*2*math.Pi)
}

// To returns the step to q, in units.
func (p Point) To(q Point) (dx, dy float64) { return float64(q.X - p.X), float64(q.Y - p.Y) }

// Units returns how far q is, in units.
func (p Point) Units(q Point) float64 {
	dx, dy := p.To(q)
	return math.Sqrt(dx*dx + dy*dy)
}

// Metres returns how far a nearby point is on the ground.
func (p Point) Metres(q Point) float64 { return p.Units(q) * p.Towards(q, 0.5).Scale() }

// Towards returns the point a share t of the way to q.
func (p Point) Towards(q Point, t float64) Point {
	dx, dy := p.To(q)
	return Point{p.X + int32(math.Round(dx*t)), p.Y + int32(math.Round(dy*t))}
}

// Line is a run of points. As a ring it need not repeat its first.
type Line []Point

// Units returns the line's length in units.
func (l Line) Units() float64 {
	total := 0.0
	for i := 1; i < len(l); i++ {
		total += l[i-1].Units(l[i])
	}
	return total
}

// Metres returns the line's length on the ground.
func (l Line) Metres() float64 { return l.Units() * l[len(l)/2].Scale() }

// Along returns the point a share of the way along the line, and the index of the first corner beyond it.
func (l Line) Along(share float64) (Point, int) {
	left := share * l.Units()
	for i := 1; i < len(l); i++ {
		step := l[i-1].Units(l[i])
		if left < step {
			return l[i-1].Towards(l[i], left/step), i
		}
		left -= step
	}
	return l[len(l)-1], len(l)
}

// Nearest returns how many units p is from the line, and the share of the way along at which it comes nearest.
func (l Line) Nearest(p Point) (units, share float64) {
	units = p.Units(l[0])
	var passed, at float64
	for i := 1; i < len(l); i++ {
		step := l[i-1].Units(l[i])
		if step == 0 {
			continue
		}
		dx, dy := l[i-1].To(l[i])
		px, py := l[i-1].To(p)
		t := min(max((px*dx+py*dy)/(step*step), 0), 1)
		if away := math.Hypot(px-t*dx, py-t*dy); away < units {
			units, at = away, passed+t*step
		}
		passed += step
	}
	return units, at / max(passed, 1)
}

// Area returns a ring's area in square units, which is positive if it runs clockwise on the map.
func (l Line) Area() float64 {
	twice := 0.0
	for i := 2; i < len(l); i++ {
		ax, ay := l[0].To(l[i-1])
		bx, by := l[0].To(l[i])
		twice += ax*by - ay*bx
	}
	return twice / 2
}

// Encloses reports whether p is within a ring.
func (l Line) Encloses(p Point) bool {
	inside, a := false, l[len(l)-1]
	for _, b := range l {
		if (a.Y > p.Y) != (b.Y > p.Y) && float64(p.X-a.X) < float64(b.X-a.X)*float64(p.Y-a.Y)/float64(b.Y-a.Y) {
			inside = !inside
		}
		a = b
	}
	return inside
}

// Box returns the least box around the line.
func (l Line) Box() Box {
	box := Box{l[0], l[0]}
	for _, p := range l {
		box = box.Joined(Box{p, p})
	}
	return box
}

// Box is an upright rectangle, with its edges.
type Box struct{ Min, Max Point }

// Joined returns the least box around both.
func (b Box) Joined(c Box) Box {
	return Box{Point{min(b.Min.X, c.Min.X), min(b.Min.Y, c.Min.Y)}, Point{max(b.Max.X, c.Max.X), max(b.Max.Y, c.Max.Y)}}
}

// Grown returns the box with a margin all round, but within the world.
func (b Box) Grown(units float64) Box {
	move := func(v int32, by float64) int32 { return int32(min(max(float64(v)+by, 0), Side)) }
	return Box{Point{move(b.Min.X, -units), move(b.Min.Y, -units)}, Point{move(b.Max.X, units), move(b.Max.Y, units)}}
}

// Meets reports whether the boxes share a point.
func (b Box) Meets(c Box) bool {
	return b.Min.X <= c.Max.X && c.Min.X <= b.Max.X && b.Min.Y <= c.Max.Y && c.Min.Y <= b.Max.Y
}

// Holds reports whether p is in the box.
func (b Box) Holds(p Point) bool { return b.Meets(Box{p, p}) }

// Centre returns the middle of the box.
func (b Box) Centre() Point { return b.Min.Towards(b.Max, 0.5) }
