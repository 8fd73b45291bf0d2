package canvas

import (
	"image"
	"image/draw"
	"math"
	"sync"
	"sync/atomic"

	"golang.org/x/image/vector"
	"gonum.org/v1/plot/vg"
)

// Raster draws anti-aliased shapes straight into an opaque image. Lines, discs and rectangles have their own
// scan-line loops, and glyphs and scaled images are cached, so that a frame takes milliseconds and allocates almost
// nothing once the buffers have grown. The zero value is ready for Begin.
type Raster struct {
	state
	img     *image.RGBA
	outline outline
	spare   []xy
	filler  vector.Rasterizer
	mask    image.Alpha
	masks   []uint8 // the pixels of this frame's polygons
	marks   []mark
	bands   [][]int32 // for each band, the marks that touch it
	glyphs  map[glyphKey]*image.Alpha
	images  imageCache

	nextBand atomic.Int32
	painters sync.WaitGroup
}

var _ Canvas = (*Raster)(nil)

// Begin starts a frame in img, whose bounds must start at the origin, with scale pixels to a point.
// Nothing is painted until Finish.
func (r *Raster) Begin(img *image.RGBA, scale float64) {
	r.img = img
	r.reset(float64(img.Rect.Dx()), float64(img.Rect.Dy()), scale)
	r.images.nextFrame()
	if n := img.Rect.Dy()/bandHeight + 1; n != len(r.bands) {
		r.bands = make([][]int32, n)
	}
}

// window returns the pixels that may be drawn on.
func (r *Raster) window() image.Rectangle { return r.clip.rounded() }

func (b box) rounded() image.Rectangle {
	return image.Rectangle{Min: image.Pt(floor(b.min.x+0.5), floor(b.min.y+0.5)), Max: image.Pt(floor(b.max.x+0.5), floor(b.max.y+0.5))}
}

// floor rounds down, and stays far from overflow whatever it is given.
func floor(x float64) int {
	const far = 1 << 28
	switch {
	case x > far:
		return far
	case x > -far:
		return int(x+far) - far
	}
	return -far
}

// Stroke draws each segment on its own, so a translucent line is darker at its joins.
func (r *Raster) Stroke(path vg.Path) {
	half := r.length(r.width) / 2
	if half <= 0 {
		return
	}
	if centre, radius, ok := r.circle(path); ok && len(r.dash) == 0 {
		r.ring(centre, radius-half, radius+half)
		return
	}
	r.outline.clear()
	r.trace(path, &r.outline)
	reach := box{xy{r.clip.min.x - half - 1, r.clip.min.y - half - 1}, xy{r.clip.max.x + half + 1, r.clip.max.y + half + 1}}
	for k := range r.outline.starts {
		points, travelled := r.outline.contour(k), r.length(r.dashOffset)
		for i := 1; i < len(points); i++ {
			p, q := points[i-1], points[i]
			length := math.Sqrt((q.x-p.x)*(q.x-p.x) + (q.y-p.y)*(q.y-p.y))
			if from, to, ok := reach.cut(p, q); ok && len(r.dash) == 0 {
				r.capsule(p.towards(q, from), p.towards(q, to), half)
			} else if ok && length > 0 {
				r.dashes(p.towards(q, from), p.towards(q, to), travelled+from*length, half)
			}
			travelled += length
		}
	}
}

// dashes draws a dashed segment that starts the given distance into the pattern.
func (r *Raster) dashes(p, q xy, travelled, half float64) {
	period := 0.0
	for _, d := range r.dash {
		period += r.length(d)
	}
	length := math.Hypot(q.x-p.x, q.y-p.y)
	if period < 1 || length == 0 {
		r.capsule(p, q, half)
		return
	}
	for i, at := 0, -math.Mod(travelled, period); at < length; i++ {
		end := at + r.length(r.dash[i%len(r.dash)])
		if i%2 == 0 && end > 0 {
			r.capsule(p.towards(q, max(at, 0)/length), p.towards(q, min(end, length)/length), half)
		}
		at = end
	}
}

// Fill snaps upright rectangles to whole pixels, which keeps rules and bars crisp.
func (r *Raster) Fill(path vg.Path) {
	if centre, radius, ok := r.circle(path); ok {
		r.ring(centre, 0, radius)
		return
	}
	r.outline.clear()
	r.trace(path, &r.outline)
	if len(r.outline.points) < 3 {
		return
	}
	bounds := r.outline.bounds()
	if r.outline.isRectangle() {
		area := bounds.rounded()
		area.Max = image.Pt(max(area.Max.X, area.Min.X+1), max(area.Max.Y, area.Min.Y+1))
		r.add(rectangleMark, area)
		return
	}
	if area := bounds.pixels(0).Intersect(r.window()); !area.Empty() {
		r.polygon(area)
	}
}

// polygon fills the outline where it lies within area.
func (r *Raster) polygon(area image.Rectangle) {
	w, h := area.Dx(), area.Dy()
	r.fillOutline(area)
	r.masks = append(r.masks, make([]uint8, w*h)...)
	r.mask = image.Alpha{Pix: r.masks[len(r.masks)-w*h:], Stride: w, Rect: image.Rect(0, 0, w, h)}
	r.cover(&r.mask)
	r.stamp(&r.mask, area.Min)
}

// fillOutline gives the filler the part of the outline within an area.
func (r *Raster) fillOutline(area image.Rectangle) {
	within := box{xy{float64(area.Min.X), float64(area.Min.Y)}, xy{float64(area.Max.X), float64(area.Max.Y)}}
	r.filler.Reset(area.Dx(), area.Dy())
	for k := range r.outline.starts {
		r.spare = within.crop(r.outline.contour(k), r.spare[:0])
		for i, p := range r.spare {
			if x, y := float32(p.x-within.min.x), float32(p.y-within.min.y); i == 0 {
				r.filler.MoveTo(x, y)
			} else {
				r.filler.LineTo(x, y)
			}
		}
		r.filler.ClosePath()
	}
}

// cover writes the coverage of the path held by the filler into a mask of the same size.
func (r *Raster) cover(mask *image.Alpha) {
	r.filler.DrawOp = draw.Src
	r.filler.Draw(mask, mask.Rect, image.Opaque, image.Point{})
}
