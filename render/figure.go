package render

import (
	"image/color"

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
	// Footer is small print.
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

const figureMargin = 24

func (f *Figure) draw(p *painter) {
	area := p.Frame().Grown(-min(figureMargin, p.W/30))
	if used := f.drawHeading(&p.Pen, area); used > 0 {
		area.Y, area.H = area.Y+used, area.H-used
	}
	footer := footnoteFont.Wrap(f.Footer, area.W)
	area.H -= 14 * float64(len(footer))
	for i, line := range footer {
		p.Text(pen.Point{X: area.X, Y: area.Y + area.H + 14*float64(i+1)}, pen.Left, footnoteFont, p.Muted, line)
	}
	if f.Table != nil {
		height := area.H
		if f.Body != nil {
			height = min(f.Table.height()*1.2+24, area.H/2)
		}
		area.H -= height
		p.Within(pen.Box{X: area.X - 12, Y: area.Y + area.H, W: area.W + 24, H: height + 12}, func() { f.Table.draw(p) })
	}
	area = legend(f.Legend).drawBeside(&p.Pen, area)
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
	font.Size = min(max(font.Size*(limit-38)/font.Width(s.Text), 9.5), font.Size)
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
