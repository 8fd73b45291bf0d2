package pen

import (
	"image/color"

	"gonum.org/v1/plot/vg"

	"milkrun/render/internal/canvas"
)

// Letter makes lettering whose capitals have their middle on a curve, which gives for each distance along the text a
// position from the lettering's origin and a heading. The pen must be on a raster. It returns nil for text with no ink.
func (p *Pen) Letter(f Font, text string, curve func(along float64) (at, heading Point)) *canvas.Lettering {
	raster, _ := p.canvas.(*canvas.Raster)
	return raster.Letter(text, f.Size, f.Bold, p.Resolution, func(along float64) (vg.Point, vg.Point) {
		at, heading := curve(along)
		return flip(at.Plus(-heading.Y*0.35*f.Size, heading.X*0.35*f.Size)), flip(heading)
	})
}

// Stamp draws lettering with its origin at a point.
func (p *Pen) Stamp(l *canvas.Lettering, at Point, ink, halo color.NRGBA) {
	l.Draw(p.canvas, flip(at), ink, halo)
}
