package render

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"milkrun/render/internal/pen"
)

var axisFont = pen.Regular(11)

// roundStep returns the least of 1, 2 or 5 times a power of ten that is at least x.
func roundStep(x float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(x)))
	for _, factor := range [3]float64{1, 2, 5} {
		if factor*power >= x*(1-1e-9) {
			return factor * power
		}
	}
	return 10 * power
}

// grouped writes x with a number of decimals, and commas between thousands.
func grouped(x float64, decimals int) string {
	if x == 0 {
		x = 0 // not minus zero
	}
	text := strconv.FormatFloat(x, 'f', decimals, 64)
	whole, _, _ := strings.Cut(text, ".")
	for i := len(whole) - 3; i > 0 && text[i-1] != '-'; i -= 3 {
		text = text[:i] + "," + text[i:]
	}
	return text
}

// tickLabel writes a multiple of step with the decimals that step needs.
func tickLabel(x, step float64) string {
	return grouped(x, max(0, int(math.Ceil(-math.Log10(step)-1e-9))))
}

// amount writes a cost with up to three decimals below ten, and up to two above.
func amount(x float64) string {
	decimals := 2
	if math.Abs(x) < 10 {
		decimals = 3
	}
	return strings.TrimSuffix(strings.TrimRight(grouped(x, decimals), "0"), ".")
}

// axis maps the values from low to high onto the positions from start to end.
type axis struct {
	low, high, start, end float64
}

func (a axis) at(value float64) float64 {
	return a.start + (value-a.low)/(a.high-a.low)*(a.end-a.start)
}

// step returns a round step whose ticks are at least gap pixels apart.
func (a axis) step(gap float64) float64 {
	return roundStep((a.high - a.low) * gap / max(math.Abs(a.end-a.start), gap))
}

// ticks returns the multiples of step on the axis.
func (a axis) ticks(step float64) []float64 {
	var values []float64
	for k := math.Ceil(a.low/step - 1e-9); k*step <= a.high+step*1e-9 && len(values) < 200; k++ {
		values = append(values, k*step)
	}
	return values
}

// valueAxis returns an upright axis that holds low to high with some air, and the width that its labels need.
func valueAxis(low, high, top, bottom float64) (axis, float64) {
	air := (high - low) * 0.12
	if air <= math.Abs(high)*1e-9 {
		air = max(math.Abs(high)*0.02, 0.5)
	}
	a := axis{low - air, high + air, bottom, top}
	if low >= 0 {
		a.low = max(a.low, 0)
	}
	return a, axisFont.Width(tickLabel(a.high, a.valueStep())) + 18
}

// valueStep returns the step between the lines of a value axis: at most nine, and never too close to read.
func (a axis) valueStep() float64 { return a.step(max(17, (a.start-a.end)/9)) }

// drawValueGrid rules a plot at round values, and labels them on the left.
func drawValueGrid(p *pen.Pen, y axis, left, right float64) {
	step := y.valueStep()
	for _, value := range y.ticks(step) {
		p.Rect(pen.Box{X: left, Y: y.at(value) - 0.5, W: right - left, H: 1}, p.Grid)
		p.Text(pen.Point{X: left - 7, Y: y.at(value)}, pen.Right, axisFont, p.Muted, tickLabel(value, step))
	}
	p.Rect(pen.Box{X: left, Y: y.start, W: right - left, H: 1}, p.Rule)
}

// drawTick marks and labels a position under a plot.
func drawTick(p *pen.Pen, x, bottom float64, label string) {
	p.Rect(pen.Box{X: x - 0.5, Y: bottom, W: 1, H: 4}, p.Rule)
	half := axisFont.Width(label) / 2
	p.Text(pen.Point{X: min(x, p.W-half-2), Y: bottom + 13}, pen.Centre, axisFont, p.Muted, label)
}

// drawEmpty explains a chart that has nothing to show.
func drawEmpty(p *pen.Pen, text string) {
	font := pen.Regular(13)
	p.Text(p.Frame().Centre(), pen.Centre, font, p.Muted, font.Shorten(text, p.W-16))
}

// clockTime writes minutes after midnight as a time of day.
func clockTime(minutes float64) string {
	whole := int(math.Round(minutes))
	return fmt.Sprintf("%02d:%02d", whole/60, whole%60)
}
