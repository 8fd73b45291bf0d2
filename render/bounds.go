package render

import (
	"image/color"
	"math"
	"slices"

	"milkrun/render/internal/palette"
	"milkrun/render/internal/pen"
)

// BoundsChart plots the best cost and the lower bound over time. One series is drawn with its gap shaded; several
// are drawn in a colour each.
type BoundsChart struct {
	Series []Series
	// Now extends the lines to this many seconds, for a search that is still running.
	Now float64
	// Format, if not nil, writes the last cost and bound.
	Format func(float64) string
	// NoKeys leaves out the line of keys and figures.
	NoKeys bool
}

// Series is the trace of one search.
type Series struct {
	Name string
	// Samples is in order of time. Each holds until the next.
	Samples []Sample
}

// Sample is what was known at one time. A cost or a bound that is not known is NaN.
type Sample struct {
	Seconds, Cost, Bound float64
}

func sampleCost(s Sample) float64  { return s.Cost }
func sampleBound(s Sample) float64 { return s.Bound }

func (c *BoundsChart) draw(p *painter) {
	low, high, seconds, ok := c.extent(0.25)
	if low == high { // the first guesses are all there is to see
		low, high, seconds, ok = c.extent(1)
	}
	if !ok {
		drawEmpty(&p.Pen, "The best cost and the lower bound appear here as the search runs")
		return
	}
	top := 12.0
	if !c.NoKeys {
		top = drawKeys(&p.Pen, c.keys(&p.Pen)) + 3
	}
	y, left := valueAxis(low, high, top, p.H-23)
	x := axis{c.opening(seconds), seconds, left, p.W - 18}
	drawValueGrid(&p.Pen, y, x.start, x.end)
	perUnit, unit := 1.0, " s"
	if seconds > 300 {
		perUnit, unit = 60, " min"
	}
	inUnits := axis{x.low / perUnit, seconds / perUnit, x.start, x.end}
	step := inUnits.step(70)
	for _, t := range inUnits.ticks(step) {
		drawTick(&p.Pen, inUnits.at(t), y.start, tickLabel(t, step)+unit)
	}
	plot := pen.Box{X: x.start, Y: top, W: p.W - x.start, H: y.start - top + 1}
	x.start, x.end, y.start, y.end = 0, x.end-plot.X, y.start-top, 0
	p.Within(plot, func() {
		for i, series := range c.Series {
			costs, bounds := c.steps(series, sampleCost, x, y), c.steps(series, sampleBound, x, y)
			cost, bound := c.strokes(&p.Pen, i)
			if len(c.Series) == 1 {
				shadeBetween(&p.Pen, costs, bounds, palette.Alpha(p.Accent, 0.1))
			}
			drawSteps(&p.Pen, bounds, bound)
			drawSteps(&p.Pen, costs, cost)
		}
	})
}

// strokes returns the lines of a series' cost and bound.
func (c *BoundsChart) strokes(p *pen.Pen, series int) (cost, bound pen.Stroke) {
	if len(c.Series) == 1 {
		return pen.Solid(p.Accent, 2), pen.Solid(p.Route(2), 2)
	}
	colour := p.Route(series + 1)
	return pen.Solid(colour, 1.4).Dashed(4, 4), pen.Solid(colour, 2)
}

// extent returns the values and the time to show. First guesses that are more than a share away from the final
// figures are let off the plot, or they would squash the part that matters.
func (c *BoundsChart) extent(share float64) (low, high, seconds float64, ok bool) {
	low, high, seconds = math.Inf(1), math.Inf(-1), c.Now
	for _, series := range c.Series {
		if len(series.Samples) == 0 {
			continue
		}
		last := series.Samples[len(series.Samples)-1]
		seconds = max(seconds, last.Seconds)
		floor, ceiling := last.Bound, last.Cost
		if !finite(floor) {
			floor = ceiling
		} else if !finite(ceiling) {
			ceiling = floor
		}
		reach := max(1.5*(ceiling-floor), share*math.Abs(ceiling))
		lowest := floor
		for _, s := range series.Samples {
			if s.Bound >= floor-reach {
				lowest = min(lowest, s.Bound)
			}
		}
		if lowest < ceiling { // the bound's climb gets a fair part of the height
			reach = min(reach, max(2*(ceiling-lowest), 0.01*math.Abs(ceiling)))
		}
		for _, s := range series.Samples {
			for _, value := range [2]float64{s.Cost, s.Bound} {
				if finite(value) && value >= lowest && value <= ceiling+reach {
					low, high = min(low, value), max(high, value)
				}
			}
		}
	}
	return low, high, max(seconds, 0.001), low <= high
}

// opening returns the time at which the plot begins. It leaves out a long wait for the first figure, which in a short
// search is only the solver starting up.
func (c *BoundsChart) opening(end float64) float64 {
	first := end
	for _, series := range c.Series {
		if len(series.Samples) > 0 {
			first = min(first, series.Samples[0].Seconds)
		}
	}
	if first < end/10 || first >= end {
		return 0
	}
	return max(first-(end-first)/30, 0)
}

// steps returns the corners of a series' staircase, with at most a step to a pixel.
func (c *BoundsChart) steps(series Series, value func(Sample) float64, x, y axis) []pen.Point {
	var line []pen.Point
	end := c.Now
	for _, s := range series.Samples {
		end = max(end, s.Seconds)
		if !finite(value(s)) {
			continue
		}
		p := pen.Point{X: x.at(s.Seconds), Y: min(max(y.at(value(s)), -8), y.start+8)}
		switch last := len(line) - 1; {
		case last < 0:
			line = append(line, p)
		case last > 0 && p.X-line[last].X < 0.5:
			line[last].Y = p.Y
		case p.Y != line[last].Y:
			line = append(line, pen.Point{X: p.X, Y: line[last].Y}, p)
		}
	}
	if len(line) > 0 {
		line = append(line, pen.Point{X: x.at(end), Y: line[len(line)-1].Y})
	}
	return line
}

func drawSteps(p *pen.Pen, line []pen.Point, stroke pen.Stroke) {
	if len(line) > 0 {
		p.Line(stroke, line...)
		p.Disc(line[len(line)-1], stroke.Width+1.5, stroke.Colour)
	}
}

// shadeBetween fills the space between two staircases, from when both have begun.
func shadeBetween(p *pen.Pen, upper, lower []pen.Point, c color.NRGBA) {
	if len(upper) == 0 || len(lower) == 0 {
		return
	}
	corners := slices.Concat(upper, lower)
	slices.Reverse(corners[len(upper):])
	for i := range corners {
		corners[i].X = max(corners[i].X, upper[0].X, lower[0].X)
	}
	p.Polygon(c, corners...)
}

func (c *BoundsChart) keys(p *pen.Pen) []key {
	if len(c.Series) > 1 {
		var keys []key
		for i, series := range c.Series {
			_, bound := c.strokes(p, i)
			keys = append(keys, key{text: series.Name, line: bound})
		}
		return append(keys, key{text: "lower bound", line: pen.Solid(p.Muted, 2)}, key{text: "best cost", line: pen.Solid(p.Muted, 1.4).Dashed(4, 4)})
	}
	format := c.Format
	if format == nil {
		format = amount
	}
	var keys []key
	last := c.Series[0].Samples[len(c.Series[0].Samples)-1]
	cost, bound := c.strokes(p, 0)
	if finite(last.Cost) {
		keys = append(keys, key{text: "Best cost", figure: format(last.Cost), line: cost})
	}
	if finite(last.Bound) {
		keys = append(keys, key{text: "Lower bound", figure: format(last.Bound), line: bound})
	}
	if len(keys) == 2 {
		keys = append(keys, key{text: "Gap", figure: gapText(last.Cost, last.Bound), patch: palette.Mix(p.Accent, p.Paper, 0.82)})
	}
	return keys
}

// gapText gives the gap as a share of the cost. An open gap never reads as zero.
func gapText(cost, bound float64) string {
	if bound >= cost {
		return "closed"
	}
	if percent := 100 * (cost - bound) / math.Abs(cost); percent >= 0.01 {
		return grouped(percent, 2) + "%"
	}
	return "under 0.01%"
}
