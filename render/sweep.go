package render

import (
	"math"

	"milkrun/render/internal/palette"
	"milkrun/render/internal/pen"
)

// SweepChart plots cost against a fleet size or a capacity.
type SweepChart struct {
	// Axis names what is varied.
	Axis string
	// Points is in increasing order of X.
	Points []SweepPoint
	// Selected is one more than the index of the point to ring, or zero.
	Selected int
}

// SweepPoint is the answer for one value. Cost counts if the state is Proved or Open, and Bound if it is Open and
// the bound is positive.
type SweepPoint struct {
	X, Cost, Bound float64
	State          SweepState
}

// SweepState is what is known of a point.
type SweepState int

// The states.
const (
	Undecided  SweepState = iota // not solved yet, or stopped with no plan
	Proved                       // the cost is optimal
	Open                         // there is a plan, but no proof
	Impossible                   // there is proved to be no plan
)

func (s SweepPoint) hasCost() bool  { return (s.State == Proved || s.State == Open) && finite(s.Cost) }
func (s SweepPoint) hasBound() bool { return s.State == Open && s.Bound > 0 && s.Bound < s.Cost }

// sweepLane is the height of the strip above the plot that holds the points without a cost.
const sweepTop, sweepLane = 34, 30

// axes lays the chart out at a size.
func (c *SweepChart) axes(width, height float64) (x, y axis, left float64) {
	low, high, top := math.Inf(1), math.Inf(-1), sweepTop+8.0
	for _, s := range c.Points {
		if !s.hasCost() {
			top = sweepTop + sweepLane + 8
			continue
		}
		low, high = min(low, s.Cost), max(high, s.Cost)
		if s.hasBound() {
			low = min(low, s.Bound)
		}
	}
	if low > high {
		low, high = 0, 1
	}
	y, left = valueAxis(low, high, top, height-46)
	first, last := c.Points[0].X, c.Points[len(c.Points)-1].X
	air := max((last-first)/float64(2*len(c.Points)), (last-first)/30)
	if air <= 0 {
		air = 1
	}
	return axis{first - air, last + air, left, width - 18}, y, left
}

func (s SweepPoint) position(x, y axis) pen.Point {
	if s.hasCost() {
		return pen.Point{X: x.at(s.X), Y: y.at(s.Cost)}
	}
	return pen.Point{X: x.at(s.X), Y: sweepTop + sweepLane/2}
}

// PointAt returns the index of the point whose column holds a position, when the chart is drawn at the given size in
// device-independent pixels.
func (c *SweepChart) PointAt(at Point, width, height float64) (index int, ok bool) {
	if len(c.Points) == 0 || at.Y < sweepTop || at.Y > height {
		return 0, false
	}
	x, _, _ := c.axes(width, height)
	nearest := 40.0
	for i, s := range c.Points {
		if d := math.Abs(x.at(s.X) - at.X); d < nearest {
			index, ok, nearest = i, true, d
		}
	}
	return index, ok
}

func (c *SweepChart) draw(painter *painter) {
	p := &painter.Pen
	if len(c.Points) == 0 {
		drawEmpty(p, "The cost of each choice appears here")
		return
	}
	var keys []key
	for _, k := range []struct {
		state SweepState
		text  string
	}{{Proved, "Proved optimal"}, {Open, "Open, down to its bound"}, {Impossible, "Impossible"}, {Undecided, "Not known"}} {
		for _, s := range c.Points {
			if s.State == k.state {
				keys = append(keys, key{text: k.text, symbol: func(at pen.Point) { k.state.draw(p, at) }})
				break
			}
		}
	}
	drawKeys(p, keys)
	x, y, left := c.axes(p.W, p.H)
	var line []pen.Point
	for _, s := range c.Points {
		if s.hasCost() {
			line = append(line, s.position(x, y))
		}
	}
	if len(line) > 0 {
		drawValueGrid(p, y, left, x.end)
	}
	if len(line) < len(c.Points) {
		p.Rounded(pen.Box{X: left, Y: sweepTop + 2, W: x.end - left, H: sweepLane - 4}, 5, p.Grid)
	}
	p.Text(pen.Point{X: (left + x.end) / 2, Y: p.H - 13}, pen.Centre, pen.Regular(12), p.Muted, c.Axis)
	p.Line(pen.Solid(p.Rule, 2), line...)
	c.drawPoints(p, x, y)
}

func (c *SweepChart) drawPoints(p *pen.Pen, x, y axis) {
	var space pen.Space
	space.Reset(p.Frame(), pen.Point{})
	font := pen.Bold(12)
	for i, s := range c.Points {
		at := s.position(x, y)
		if i+1 == c.Selected {
			p.Disc(at, 12, palette.Alpha(p.Accent, 0.16))
			p.Ring(at, 12, pen.Solid(p.Accent, 2))
		}
		if s.hasBound() {
			foot := pen.Point{X: at.X, Y: y.at(s.Bound)}
			p.Line(pen.Solid(p.Caution, 1.5), at, foot, foot.Plus(-4, 0), foot.Plus(4, 0))
		}
		s.State.draw(p, at)
		if tick := amount(s.X); space.Claim(pen.Around(pen.Point{X: at.X, Y: y.start + 13}, axisFont.Width(tick)+8, 10)) {
			drawTick(p, at.X, y.start, tick)
		}
		if text := amount(s.Cost); s.hasCost() && space.Claim(pen.Around(at.Plus(0, -21), font.Width(text)+4, 12)) {
			p.Text(at.Plus(0, -21), pen.Centre, font, p.Ink, text)
		}
	}
}

// draw draws the state's symbol, which differs from the others in shape as well as colour.
func (s SweepState) draw(p *pen.Pen, at pen.Point) {
	switch s {
	case Proved:
		p.Disc(at, 6, p.Good)
	case Open:
		p.Disc(at, 5, p.Paper)
		p.Ring(at, 5, pen.Solid(p.Caution, 2))
	case Impossible:
		p.Line(pen.Solid(p.Bad, 2.2), at.Plus(-4.5, -4.5), at.Plus(4.5, 4.5))
		p.Line(pen.Solid(p.Bad, 2.2), at.Plus(-4.5, 4.5), at.Plus(4.5, -4.5))
	case Undecided:
		p.Text(at, pen.Centre, pen.Bold(14), p.Muted, "?")
	}
}
