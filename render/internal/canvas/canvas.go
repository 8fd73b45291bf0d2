// Package canvas holds three implementations of gonum/plot's vg.Canvas: a fast rasteriser, SVG and PDF.
//
// They replace vgimg, which is too slow for an interactive map, and vgpdf, which garbles text outside ASCII; all
// three can clip. Lines have round ends and joins. Text and images stay upright under rotation.
package canvas

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
)

// Canvas is a vg.Canvas that can clip.
type Canvas interface {
	vg.Canvas
	// Clip confines drawing to a rectangle until the next Pop.
	Clip(vg.Rectangle)
}

// xy is a position on the device, from the top left corner.
type xy struct{ x, y float64 }

// box is an upright rectangle on the device.
type box struct{ min, max xy }

// settings is what Push saves.
type settings struct {
	a, b, c, d, e, f float64 // (x, y) is drawn at (ax + cy + e, bx + dy + f)
	colour           color.NRGBA
	width            vg.Length
	dash             []vg.Length
	dashOffset       vg.Length
	clip             box
}

// state implements the methods of Canvas that draw nothing.
type state struct {
	settings
	stack []settings
}

// reset starts a device of the given size, with scale device units to a point.
func (s *state) reset(width, height, scale float64) {
	s.settings = settings{a: scale, d: -scale, f: height, colour: color.NRGBA{A: 255}, width: 1}
	s.clip.max = xy{width, height}
	s.stack = s.stack[:0]
}

func (s *state) SetLineWidth(w vg.Length) { s.width = w }

func (s *state) SetLineDash(pattern []vg.Length, offset vg.Length) {
	s.dash, s.dashOffset = pattern, offset
}

func (s *state) SetColor(c color.Color) {
	switch c := c.(type) {
	case nil:
		s.colour = color.NRGBA{A: 255}
	case *color.NRGBA: // a pointer, because a value would be allocated on every call
		s.colour = *c
	default:
		s.colour = color.NRGBAModel.Convert(c).(color.NRGBA)
	}
}

func (s *state) Rotate(rad float64) {
	sin, cos := math.Sincos(rad)
	s.a, s.b, s.c, s.d = s.a*cos+s.c*sin, s.b*cos+s.d*sin, s.c*cos-s.a*sin, s.d*cos-s.b*sin
}

func (s *state) Translate(p vg.Point) {
	origin := s.device(p)
	s.e, s.f = origin.x, origin.y
}

func (s *state) Scale(x, y float64) {
	s.a, s.b, s.c, s.d = s.a*x, s.b*x, s.c*y, s.d*y
}

func (s *state) Push() { s.stack = append(s.stack, s.settings) }

func (s *state) Pop() {
	last := len(s.stack) - 1
	s.settings, s.stack = s.stack[last], s.stack[:last]
}

func (s *state) Clip(r vg.Rectangle) {
	b := s.deviceBox(r)
	s.clip.min = xy{max(s.clip.min.x, b.min.x), max(s.clip.min.y, b.min.y)}
	s.clip.max = xy{min(s.clip.max.x, b.max.x), min(s.clip.max.y, b.max.y)}
	s.clip.max = xy{max(s.clip.max.x, s.clip.min.x), max(s.clip.max.y, s.clip.min.y)}
}

func (s *state) device(p vg.Point) xy {
	x, y := float64(p.X), float64(p.Y)
	return xy{s.a*x + s.c*y + s.e, s.b*x + s.d*y + s.f}
}

func (s *state) deviceBox(r vg.Rectangle) box {
	p, q := s.device(r.Min), s.device(r.Max)
	return box{xy{min(p.x, q.x), min(p.y, q.y)}, xy{max(p.x, q.x), max(p.y, q.y)}}
}

// length converts a length to device units.
func (s *state) length(l vg.Length) float64 {
	return float64(l) * math.Sqrt(math.Abs(s.a*s.d-s.b*s.c))
}

// tracer receives a path in device coordinates.
type tracer interface {
	moveTo(p xy)
	lineTo(p xy)
	curveTo(c1, c2, p xy)
	closePath()
}

// trace reduces a path to lines and cubic Bézier curves.
func (s *state) trace(path vg.Path, t tracer) {
	var last vg.Point
	for i := range path {
		part := &path[i]
		switch part.Type {
		case vg.MoveComp:
			t.moveTo(s.device(part.Pos))
		case vg.LineComp:
			t.lineTo(s.device(part.Pos))
		case vg.ArcComp:
			last = s.traceArc(part, i == 0 || path[i-1].Type == vg.CloseComp, t)
			continue
		case vg.CurveComp:
			c1, c2 := part.Control[0], part.Control[len(part.Control)-1]
			if len(part.Control) == 1 {
				c1, c2 = last.Add(c1.Sub(last).Scale(2.0/3)), part.Pos.Add(c2.Sub(part.Pos).Scale(2.0/3))
			}
			t.curveTo(s.device(c1), s.device(c2), s.device(part.Pos))
		case vg.CloseComp:
			t.closePath()
		}
		last = part.Pos
	}
}

// traceArc gives one curve for each quarter turn, and returns the arc's end.
func (s *state) traceArc(arc *vg.PathComp, first bool, t tracer) vg.Point {
	pieces := max(1, int(math.Ceil(math.Abs(arc.Angle)/(math.Pi/2)-1e-9)))
	turn := arc.Angle / float64(pieces)
	handle := vg.Length(4.0 / 3 * math.Tan(turn/4))
	at := func(angle float64) (p, tangent vg.Point) {
		sin, cos := math.Sincos(angle)
		radial := vg.Point{X: vg.Length(cos), Y: vg.Length(sin)}.Scale(arc.Radius)
		return arc.Pos.Add(radial), vg.Point{X: -radial.Y, Y: radial.X}.Scale(handle)
	}
	p, out := at(arc.Start)
	if first {
		t.moveTo(s.device(p))
	} else {
		t.lineTo(s.device(p))
	}
	for i := 1; i <= pieces; i++ {
		q, in := at(arc.Start + turn*float64(i))
		t.curveTo(s.device(p.Add(out)), s.device(q.Sub(in)), s.device(q))
		p, out = q, in
	}
	return p
}

// circle reports whether the path is one whole circle, and where it lies on the device.
func (s *state) circle(path vg.Path) (centre xy, radius float64, ok bool) {
	if len(path) != 1 || path[0].Type != vg.ArcComp || math.Abs(path[0].Angle) < 2*math.Pi {
		return xy{}, 0, false
	}
	return s.device(path[0].Pos), s.length(path[0].Radius), true
}
