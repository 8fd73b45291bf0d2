package render

import (
	"image/color"

	"milkrun/render/internal/pen"
)

// key explains one of a chart's symbols: a line, a patch, or whatever symbol draws.
type key struct {
	text, figure string
	line         pen.Stroke
	patch        color.NRGBA
	symbol       func(at pen.Point)
}

// drawKeys writes keys across the top of a chart, on as many rows as they need, and returns the height used.
func drawKeys(p *pen.Pen, keys []key) float64 {
	const margin, symbolWidth, row = 14, 22, 20
	font, figureFont := pen.Regular(12), pen.Bold(12)
	at := pen.Point{X: margin, Y: 16}
	for _, k := range keys {
		textWidth := font.Width(k.text) + 5
		width := symbolWidth + textWidth + figureFont.Width(k.figure)
		if at.X > margin && at.X+width > p.W-4 {
			at = pen.Point{X: margin, Y: at.Y + row}
		}
		switch {
		case k.symbol != nil:
			k.symbol(at.Plus(8, 0))
		case k.line.Width > 0:
			p.Line(k.line, at, at.Plus(15, 0))
		default:
			p.Rounded(pen.Around(at.Plus(8, 0), 16, 10), 2, k.patch)
		}
		p.Text(at.Plus(symbolWidth, 0), pen.Left, font, p.Muted, k.text)
		p.Text(at.Plus(symbolWidth+textWidth, 0), pen.Left, figureFont, p.Ink, k.figure)
		at.X += width + 16
	}
	return at.Y + row/2
}
