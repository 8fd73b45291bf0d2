package canvas

import "math"

// outline is a path flattened to straight segments.
type outline struct {
	points []xy
	starts []int // the index of each contour's first point
}

func (o *outline) clear() { o.points, o.starts = o.points[:0], o.starts[:0] }

func (o *outline) contour(k int) []xy {
	if k+1 < len(o.starts) {
		return o.points[o.starts[k]:o.starts[k+1]]
	}
	return o.points[o.starts[k]:]
}

func (o *outline) moveTo(p xy) {
	o.starts = append(o.starts, len(o.points))
	o.points = append(o.points, p)
}

func (o *outline) lineTo(p xy) { o.points = append(o.points, p) }

func (o *outline) curveTo(c1, c2, p xy) {
	from := o.points[len(o.points)-1]
	steps := min(max(floor(math.Sqrt(math.Hypot(p.x-from.x, p.y-from.y))*1.2), 2), 64)
	for i := 1; i <= steps; i++ {
		t := float64(i) / float64(steps)
		mid := c1.towards(c2, t)
		o.lineTo(from.towards(c1, t).towards(mid, t).towards(mid.towards(c2.towards(p, t), t), t))
	}
}

func (o *outline) closePath() {
	if len(o.starts) > 0 {
		o.lineTo(o.points[o.starts[len(o.starts)-1]])
	}
}

func (o *outline) bounds() box {
	b := box{o.points[0], o.points[0]}
	for _, p := range o.points {
		b = box{xy{min(b.min.x, p.x), min(b.min.y, p.y)}, xy{max(b.max.x, p.x), max(b.max.y, p.y)}}
	}
	return b
}

// isRectangle recognises the outline of vg.Rectangle.Path.
func (o *outline) isRectangle() bool {
	p := o.points
	return len(p) == 5 && p[0].y == p[1].y && p[1].x == p[2].x && p[2].y == p[3].y && p[3].x == p[0].x
}

// towards returns the point a share t of the way to q.
func (p xy) towards(q xy, t float64) xy { return xy{p.x + (q.x-p.x)*t, p.y + (q.y-p.y)*t} }

// cut returns the shares of the way from p to q between which the segment is in the box (Liang and Barsky, 1984).
func (b box) cut(p, q xy) (from, to float64, ok bool) {
	from, to = 0, 1
	for _, axis := range [2][4]float64{{p.x, q.x - p.x, b.min.x, b.max.x}, {p.y, q.y - p.y, b.min.y, b.max.y}} {
		start, step, low, high := axis[0], axis[1], axis[2], axis[3]
		if step == 0 {
			if start < low || start > high {
				return 0, 0, false
			}
			continue
		}
		enter, leave := (low-start)/step, (high-start)/step
		from, to = max(from, min(enter, leave)), min(to, max(enter, leave))
	}
	return from, to, from <= to
}

// crop appends a polygon that covers the same part of the box as the given one and never leaves it: each edge is
// split where it crosses the line of a side, and what lies outside is pressed onto the sides.
func (b box) crop(polygon, out []xy) []xy {
	press := func(p xy) xy { return xy{min(max(p.x, b.min.x), b.max.x), min(max(p.y, b.min.y), b.max.y)} }
	for i, p := range polygon {
		q := polygon[(i+1)%len(polygon)]
		out = append(out, press(p))
		if press(p) == p && press(q) == q {
			continue
		}
		crossings := [4]float64{
			(b.min.x - p.x) / (q.x - p.x), (b.max.x - p.x) / (q.x - p.x),
			(b.min.y - p.y) / (q.y - p.y), (b.max.y - p.y) / (q.y - p.y),
		}
		for done := 0.0; done < 1; {
			next := 1.0
			for _, t := range crossings {
				if t > done && t < next {
					next = t
				}
			}
			out, done = append(out, press(p.towards(q, next))), next
		}
	}
	return out
}
