package render

import (
	"fmt"
	"image/color"
	"strconv"

	"milkrun/render/internal/palette"
	"milkrun/render/internal/pen"
)

// Figure is a picture with what it needs to stand alone: a title, the state of the proof and a legend.
type Figure struct {
	Title, Subtitle string
	// Status is written on a badge opposite the title.
	Status Status
	Body   Picture
	// Legend is listed beside the body, or under it in an upright figure. Entries that do not fit are counted.
	Legend []LegendEntry
	// Table, if there is one, goes under the body.
	Table *Table
	// Footer is a line of small print.
	Footer string
}

// Status is a few words on the proof, in the colour of their Tone.
type Status struct {
	Text string
	Tone Tone
}

// Tone is how good a piece of news is.
type Tone int

// The tones.
const (
	Neutral Tone = iota
	Good
	Caution
	Bad
)

func (t Tone) colour(p *pen.Pen) color.NRGBA {
	switch t {
	case Good:
		return p.Good
	case Caution:
		return p.Caution
	case Bad:
		return p.Bad
	}
	return p.Muted
}

// LegendEntry describes a route.
type LegendEntry struct {
	// Route is the route's number.
	Route int
	// Label is its load, and Detail its other figures.
	Label, Detail string
	// Full is the share of the capacity used. Zero leaves out the gauge.
	Full float64
}

const figureMargin = 24

func (f *Figure) draw(p *painter) {
	area := p.Frame().Grown(-min(figureMargin, p.W/30))
	if used := f.drawHeading(&p.Pen, area); used > 0 {
		area.Y, area.H = area.Y+used, area.H-used
	}
	if f.Footer != "" {
		area.H -= 14
		p.Text(pen.Point{X: area.X, Y: area.Y + area.H + 16}, pen.Left, footnoteFont, p.Muted, footnoteFont.Shorten(f.Footer, area.W))
	}
	if f.Table != nil {
		height := area.H
		if f.Body != nil {
			height = min(f.Table.height()+24, area.H/2)
		}
		area.H -= height
		p.Within(pen.Box{X: area.X - 12, Y: area.Y + area.H, W: area.W + 24, H: height + 12}, func() { f.Table.draw(p) })
	}
	area = f.drawLegend(&p.Pen, area)
	if f.Body != nil {
		drawFramed(p, f.Body, area)
	}
}

// drawFramed draws a picture in a box, with a border if it is a map.
func drawFramed(p *painter, picture Picture, box pen.Box) {
	if _, isMap := picture.(*Scene); isMap && box.W > 2 && box.H > 2 {
		p.Rect(box, p.Rule)
		box = box.Grown(-1)
		p.Rect(box, p.Paper)
	}
	p.Within(box, func() { picture.draw(p) })
}

// drawHeading returns the height that it used.
func (f *Figure) drawHeading(p *pen.Pen, area pen.Box) float64 {
	used, width := 0.0, area.W
	if f.Status.Text != "" {
		width -= f.Status.draw(p, pen.Point{X: area.X + area.W, Y: area.Y + 13}, pen.Right, area.W*0.6) + 16
		used = 38
	}
	if font := pen.Bold(22); f.Title != "" {
		p.Text(pen.Point{X: area.X, Y: area.Y + 13}, pen.Left, font, p.Ink, font.Shorten(f.Title, width))
		used = 38
	}
	if font := pen.Regular(14); f.Subtitle != "" {
		lines := font.Wrap(f.Subtitle, area.W)
		for _, line := range lines[:min(len(lines), 3)] {
			p.Text(pen.Point{X: area.X, Y: area.Y + used + 3}, pen.Left, font, p.Muted, line)
			used += 19
		}
		used += 7
	}
	return used
}

// draw draws the badge, no wider than limit, and returns its width.
func (s Status) draw(p *pen.Pen, at pen.Point, align pen.Align, limit float64) float64 {
	font, colour := pen.Bold(13), s.Tone.colour(p)
	text := font.Shorten(s.Text, limit-38)
	width := font.Width(text) + 38
	at.X -= float64(align) * width
	p.Rounded(pen.Box{X: at.X, Y: at.Y - 14, W: width, H: 28}, 14, palette.Mix(colour, p.Paper, 0.87))
	if s.Tone == Good {
		p.Line(pen.Solid(colour, 2), at.Plus(11, 0), at.Plus(14.5, 3.5), at.Plus(20.5, -3.5))
	} else {
		p.Disc(at.Plus(16, 0), 4, colour)
	}
	p.Text(at.Plus(26, 0), pen.Left, font, colour, text)
	return width
}

// drawLegend takes its room from the right or the bottom of area, and returns the rest. It drops the details, and
// then the last entries, rather than take more than a third.
func (f *Figure) drawLegend(p *pen.Pen, area pen.Box) pen.Box {
	n := len(f.Legend)
	if n == 0 || area.W < 300 || area.H < 160 {
		return area
	}
	const gap = 18
	upright := area.W < area.H*1.1
	var cell pen.Box
	var rows, columns int
	for _, detailed := range [2]bool{true, false} {
		cell = f.legendCell(detailed)
		if upright {
			columns = max(int((area.W+gap)/(cell.W+gap)), 1)
			rows = max(min((n+columns-1)/columns, int(area.H/3/cell.H)), 1)
		} else {
			rows = int(area.H / cell.H)
			columns = max(min((n+rows-1)/rows, int(area.W/3/(cell.W+gap))), 1)
			rows = min(rows, (n+columns-1)/columns)
		}
		if rows*columns >= n {
			break
		}
	}
	if upright {
		area.H -= float64(rows)*cell.H + 12
		cell.X, cell.Y = area.X, area.Y+area.H+12
	} else {
		area.W -= float64(columns) * (cell.W + gap)
		cell.X, cell.Y = area.X+area.W+gap, area.Y
	}
	for i, entry := range f.Legend[:min(n, rows*columns)] {
		box := pen.Box{X: cell.X + float64(i/rows)*(cell.W+gap), Y: cell.Y + float64(i%rows)*cell.H, W: cell.W, H: cell.H}
		if i == rows*columns-1 && i < n-1 {
			p.Text(pen.Point{X: box.X, Y: box.Y + 9}, pen.Left, footnoteFont, p.Muted, fmt.Sprintf("and %d more", n-i))
		} else {
			entry.draw(p, box, badgeWidth(strconv.Itoa(f.Legend[n-1].Route))+7)
		}
	}
	return area
}

const briefEntry, detailedEntry = 20, 46

func (f *Figure) legendCell(detailed bool) pen.Box {
	cell := pen.Box{W: 40, H: briefEntry}
	for _, entry := range f.Legend {
		cell.W = max(cell.W, routeFont.Width(entry.Label))
		if detailed {
			cell.W, cell.H = min(max(cell.W, 120, footnoteFont.Width(entry.Detail)), 230), detailedEntry
		}
	}
	cell.W += badgeWidth(strconv.Itoa(f.Legend[len(f.Legend)-1].Route)) + 7
	return cell
}

func (e LegendEntry) draw(p *pen.Pen, box pen.Box, indent float64) {
	colour, at := p.Route(e.Route), pen.Point{X: box.X, Y: box.Y + 9}
	drawBadge(p, at, colour, strconv.Itoa(e.Route))
	at, width := at.Plus(indent, 0), box.W-indent
	p.Text(at, pen.Left, routeFont, p.Ink, routeFont.Shorten(e.Label, width))
	if box.H < detailedEntry {
		return
	}
	p.Text(at.Plus(0, 15), pen.Left, footnoteFont, p.Muted, footnoteFont.Shorten(e.Detail, width))
	if e.Full > 0 {
		drawGauge(p, pen.Box{X: at.X, Y: at.Y + 24, W: width, H: 3}, e.Full, colour)
	}
}
