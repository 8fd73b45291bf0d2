// Package pen draws the shapes and text that pictures are made of on a vg.Canvas, with y downwards from the top left
// corner of a frame. It reuses its buffers, so drawing allocates nothing.
package pen

import (
	"image"
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"

	"milkrun/render/internal/canvas"
	"milkrun/render/internal/palette"
)

// Point is a position in the current frame.
type Point struct {
	X, Y float64
}

// Plus returns p moved by x and y.
func (p Point) Plus(x, y float64) Point { return Point{p.X + x, p.Y + y} }

// Towards returns the point a share t of the way to q.
func (p Point) Towards(q Point, t float64) Point { return p.Plus((q.X-p.X)*t, (q.Y-p.Y)*t) }

// Distance returns how far q is.
func (p Point) Distance(q Point) float64 { return math.Sqrt((q.X-p.X)*(q.X-p.X) + (q.Y-p.Y)*(q.Y-p.Y)) }

// Heading returns the unit vector towards q, or one to the right if q is p.
func (p Point) Heading(q Point) Point {
	if d := p.Distance(q); d > 0 {
		return Point{(q.X - p.X) / d, (q.Y - p.Y) / d}
	}
	return Point{X: 1}
}

// Box is a rectangle, by its top left corner and its size.
type Box struct {
	X, Y, W, H float64
}

// Around returns the box of a size centred on p.
func Around(p Point, w, h float64) Box { return Box{p.X - w/2, p.Y - h/2, w, h} }

// Grown returns the box with a margin added all round.
func (b Box) Grown(margin float64) Box {
	return Box{b.X - margin, b.Y - margin, b.W + 2*margin, b.H + 2*margin}
}

// Centre returns the middle of the box.
func (b Box) Centre() Point { return Point{b.X + b.W/2, b.Y + b.H/2} }

// Contains reports whether p is in the box.
func (b Box) Contains(p Point) bool {
	return p.X >= b.X && p.X <= b.X+b.W && p.Y >= b.Y && p.Y <= b.Y+b.H
}

// Pen draws in the colours of a theme.
type Pen struct {
	palette.Theme
	// W and H are the size of the current frame.
	W, H float64
	// Resolution is the number of pixels to a unit that images should have.
	Resolution float64

	canvas canvas.Canvas
	path   vg.Path
	colour color.NRGBA
	dash   [2]vg.Length
}

// Begin starts a drawing of the given size on a fresh canvas, and fills it with the paper's colour.
func (p *Pen) Begin(c canvas.Canvas, w, h, resolution float64, dark bool) {
	p.canvas, p.W, p.H, p.Resolution, p.Theme = c, w, h, resolution, palette.For(dark)
	c.Translate(vg.Point{Y: vg.Length(h)})
	p.Rect(p.Frame(), p.Paper)
}

// Frame returns the current frame.
func (p *Pen) Frame() Box { return Box{W: p.W, H: p.H} }

// Within calls draw with b as the frame, to which it is clipped.
func (p *Pen) Within(b Box, draw func()) {
	if b.W <= 0 || b.H <= 0 {
		return
	}
	w, h := p.W, p.H
	p.canvas.Push()
	p.canvas.Clip(rectangle(b))
	p.canvas.Translate(flip(Point{b.X, b.Y}))
	p.W, p.H = b.W, b.H
	draw()
	p.W, p.H = w, h
	p.canvas.Pop()
}

func flip(p Point) vg.Point { return vg.Point{X: vg.Length(p.X), Y: vg.Length(-p.Y)} }

func rectangle(b Box) vg.Rectangle {
	return vg.Rectangle{Min: flip(Point{b.X, b.Y + b.H}), Max: flip(Point{b.X + b.W, b.Y})}
}

// Stroke is the look of a line. It is dashed if Gap is positive.
type Stroke struct {
	Colour    color.NRGBA
	Width     float64
	Dash, Gap float64
}

// Solid returns an unbroken stroke.
func Solid(c color.NRGBA, width float64) Stroke { return Stroke{Colour: c, Width: width} }

// Dashed returns the stroke with dashes.
func (s Stroke) Dashed(dash, gap float64) Stroke {
	s.Dash, s.Gap = dash, gap
	return s
}

func (p *Pen) setColour(c color.NRGBA) {
	p.colour = c
	p.canvas.SetColor(&p.colour)
}

func (p *Pen) stroke(s Stroke) {
	p.setColour(s.Colour)
	p.canvas.SetLineWidth(vg.Length(s.Width))
	p.canvas.SetLineDash(nil, 0)
	if s.Gap > 0 {
		p.dash = [2]vg.Length{vg.Length(s.Dash), vg.Length(s.Gap)}
		p.canvas.SetLineDash(p.dash[:], 0)
	}
	p.canvas.Stroke(p.path)
}

func (p *Pen) fill(c color.NRGBA) {
	p.setColour(c)
	p.canvas.Fill(p.path)
}

func (p *Pen) through(points []Point) {
	p.path = p.path[:0]
	p.extend(points)
}

func (p *Pen) extend(points []Point) {
	p.path.Move(flip(points[0]))
	for _, point := range points[1:] {
		p.path.Line(flip(point))
	}
}

// Line joins points.
func (p *Pen) Line(s Stroke, points ...Point) {
	if len(points) > 1 {
		p.through(points)
		p.stroke(s)
	}
}

// Polygon fills the shape with the given corners.
func (p *Pen) Polygon(c color.NRGBA, corners ...Point) {
	if len(corners) > 2 {
		p.through(corners)
		p.path.Close()
		p.fill(c)
	}
}

// Area fills rings as one shape. A ring that runs the other way round is a hole.
func (p *Pen) Area(c color.NRGBA, rings [][]Point) {
	p.path = p.path[:0]
	for _, ring := range rings {
		if len(ring) > 2 {
			p.extend(ring)
		}
	}
	p.fill(c)
}

// Rect fills a box.
func (p *Pen) Rect(b Box, c color.NRGBA) {
	p.Polygon(c, Point{b.X, b.Y}, Point{b.X + b.W, b.Y}, Point{b.X + b.W, b.Y + b.H}, Point{b.X, b.Y + b.H})
}

func (p *Pen) circle(centre Point, radius float64) {
	p.path = p.path[:0]
	p.path.Arc(flip(centre), vg.Length(radius), 0, 2*math.Pi)
}

// Disc fills a circle.
func (p *Pen) Disc(centre Point, radius float64, c color.NRGBA) {
	p.circle(centre, radius)
	p.fill(c)
}

// Ring outlines a circle.
func (p *Pen) Ring(centre Point, radius float64, s Stroke) {
	p.circle(centre, radius)
	p.stroke(s)
}

// Rounded fills a box with rounded corners.
func (p *Pen) Rounded(b Box, radius float64, c color.NRGBA) {
	radius = min(radius, b.W/2, b.H/2)
	in := b.Grown(-radius)
	p.path = p.path[:0]
	for i, corner := range [4]Point{{in.X + in.W, in.Y}, {in.X, in.Y}, {in.X, in.Y + in.H}, {in.X + in.W, in.Y + in.H}} {
		p.path.Arc(flip(corner), vg.Length(radius), float64(i)*math.Pi/2, math.Pi/2)
	}
	p.path.Close()
	p.fill(c)
}

// Panel draws a card with a border.
func (p *Pen) Panel(b Box, radius float64, border color.NRGBA) {
	p.Rounded(b, radius, border)
	p.Rounded(b.Grown(-1), radius-1, p.Card)
}

// Arrow draws an arrowhead of the given length, centred on at and pointing along a unit vector.
func (p *Pen) Arrow(at, heading Point, length float64, c color.NRGBA) {
	x, y := heading.X*length, heading.Y*length
	p.Polygon(c, at.Plus(0.55*x, 0.55*y), at.Plus(-0.5*x-0.44*y, -0.5*y+0.44*x), at.Plus(-0.28*x, -0.28*y), at.Plus(-0.5*x+0.44*y, -0.5*y-0.44*x))
}

// Tile draws a street-map image, toned to the theme.
func (p *Pen) Tile(b Box, img image.Image) {
	p.canvas.DrawImage(rectangle(b), canvas.Toned{Image: img, Dark: p.Dark})
}

// Image draws an image as it is.
func (p *Pen) Image(b Box, img image.Image) { p.canvas.DrawImage(rectangle(b), img) }

// Bitmap fills the cells of a square grid that are set, as one shape, so that no seams show between them.
func (p *Pen) Bitmap(b Box, rows [][]bool, c color.NRGBA) {
	side := b.W / float64(len(rows))
	p.path = p.path[:0]
	for y, row := range rows {
		for start, end := 0, 0; start < len(row); start = end + 1 {
			for end = start; end < len(row) && row[end]; {
				end++
			}
			if end > start {
				p.path = append(p.path, rectangle(Box{b.X + float64(start)*side, b.Y + float64(y)*side, float64(end-start) * side, side}).Path()...)
			}
		}
	}
	p.fill(c)
}

// Link makes a box lead to a web address, in a PDF.
func (p *Pen) Link(b Box, address string) {
	if pdf, ok := p.canvas.(*canvas.PDF); ok {
		pdf.Link(rectangle(b), address)
	}
}
