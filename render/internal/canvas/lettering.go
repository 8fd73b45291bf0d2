package canvas

import (
	"image"
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
)

// Lettering is text along a curve, with a halo. It is made once, which any goroutine may do, and never changes. A raster
// then only stamps it, and the other canvases draw its outline.
type Lettering struct {
	outline   vg.Path
	ink, halo *image.Alpha
}

// haloWidth is how far the halo reaches, in points.
const haloWidth = 1.5

// Letter sets text at a size with scale pixels to a point. baseline gives, for a distance along the text, the position
// from the lettering's origin and the unit vector onwards.
func (r *Raster) Letter(text string, size float64, isBold bool, scale float64, baseline func(along float64) (at, heading vg.Point)) *Lettering {
	line, l := shapeAny(clean(text), isBold), new(Lettering)
	for i, g := range line.glyphs {
		at, heading := baseline(g.middle * size)
		turn := func(p vg.Point) vg.Point {
			x, y := (p.X-vg.Length(g.middle))*vg.Length(size), p.Y*vg.Length(size)
			return at.Add(vg.Point{X: x*heading.X - y*heading.Y, Y: x*heading.Y + y*heading.X})
		}
		end := len(line.outline)
		if i+1 < len(line.glyphs) {
			end = line.glyphs[i+1].first
		}
		for _, part := range line.outline[g.first:end] {
			turned := vg.PathComp{Type: part.Type, Pos: turn(part.Pos)}
			for _, control := range part.Control {
				turned.Control = append(turned.Control, turn(control))
			}
			l.outline = append(l.outline, turned)
		}
	}
	var s state
	s.reset(0, 0, scale)
	r.outline.clear()
	if s.trace(l.outline, &r.outline); len(r.outline.points) == 0 {
		return nil
	}
	bounds := r.outline.bounds().pixels(haloWidth*scale + 1)
	r.fillOutline(bounds)
	l.ink = image.NewAlpha(image.Rectangle{Max: bounds.Size()})
	r.cover(l.ink)
	l.ink.Rect = bounds
	l.halo = dilated(l.ink, haloWidth*scale)
	return l
}

// dilated returns a mask spread by a radius, for which it must have room.
func dilated(mask *image.Alpha, radius float64) *image.Alpha {
	type tap struct{ offset, weight int }
	var taps []tap
	reach := int(radius + 0.5)
	for y := -reach; y <= reach; y++ {
		for x := -reach; x <= reach; x++ {
			if weight := min(radius+1-math.Hypot(float64(x), float64(y)), 1); weight > 0 {
				taps = append(taps, tap{y*mask.Stride + x, int(weight * 256)})
			}
		}
	}
	out := image.NewAlpha(mask.Rect)
	for at, a := range mask.Pix {
		if a == 0 {
			continue
		}
		strength := min(2*int(a), 255)
		for _, t := range taps {
			if to := at + t.offset; uint(to) < uint(len(out.Pix)) {
				out.Pix[to] = max(out.Pix[to], uint8(strength*t.weight>>8))
			}
		}
	}
	return out
}

// Draw draws the lettering with its origin at a point. A raster must have the scale for which it was made.
func (l *Lettering) Draw(c Canvas, at vg.Point, ink, halo color.NRGBA) {
	if r, ok := c.(*Raster); ok {
		origin := r.device(at)
		corner := box{origin, origin}.rounded().Min
		r.colour = halo
		r.stamp(l.halo, corner)
		r.colour = ink
		r.stamp(l.ink, corner)
		return
	}
	c.Push()
	c.Translate(at)
	c.SetColor(halo)
	c.SetLineWidth(2 * haloWidth)
	c.SetLineDash(nil, 0)
	c.Stroke(l.outline)
	c.SetColor(ink)
	c.Fill(l.outline)
	c.Pop()
}
