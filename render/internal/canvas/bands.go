package canvas

import (
	"image"
	"image/draw"
	"runtime"
)

// bandHeight is the number of rows painted at a time. A frame is far larger than the processor's cache, and painting
// shape by shape spends most of its time waiting for memory; a band stays in the cache while all its shapes are drawn.
const bandHeight = 24

type markKind uint8

const (
	capsuleMark   markKind = iota // the points within outer of the segment pq
	ringMark                      // the points between inner and outer from p
	rectangleMark                 // the whole area
	maskMark                      // mask, whose rows are stride apart, over the area
	imageMark                     // picture, whose point origin is at the area's corner
)

// mark is a shape in device pixels that waits to be painted.
type mark struct {
	kind markKind
	// area holds every pixel that the mark may touch.
	area         image.Rectangle
	ink          ink
	opacity      int64 // from 0 to 256
	p, q         xy
	inner, outer float64
	mask         []uint8
	stride       int
	picture      *image.RGBA
	origin       image.Point
}

// add queues a mark in the current colour, and returns it for the caller to complete. It returns nil if the area is
// out of sight.
func (r *Raster) add(kind markKind, area image.Rectangle) *mark {
	if area = area.Intersect(r.window()); area.Empty() {
		return nil
	}
	for band := area.Min.Y / bandHeight; band*bandHeight < area.Max.Y; band++ {
		r.bands[band] = append(r.bands[band], int32(len(r.marks)))
	}
	r.marks = append(r.marks, mark{kind: kind, area: area, ink: inkOf(r.colour), opacity: int64(r.colour.A) + int64(r.colour.A>>7)})
	return &r.marks[len(r.marks)-1]
}

// pixels returns the pixels that the box, with a margin, touches.
func (b box) pixels(margin float64) image.Rectangle {
	return image.Rect(floor(b.min.x-margin), floor(b.min.y-margin), floor(b.max.x+margin)+1, floor(b.max.y+margin)+1)
}

func (r *Raster) capsule(p, q xy, half float64) {
	bounds := box{xy{min(p.x, q.x), min(p.y, q.y)}, xy{max(p.x, q.x), max(p.y, q.y)}}
	if m := r.add(capsuleMark, bounds.pixels(half+0.5)); m != nil {
		m.p, m.q, m.outer = p, q, half
		if half < 0.5 { // thinner than a pixel: fainter instead
			m.opacity, m.outer = int64(float64(m.opacity)*2*half), 0.5
		}
	}
}

// ring queues the space between two radii. An inner radius of zero or less makes a disc.
func (r *Raster) ring(centre xy, inner, outer float64) {
	if m := r.add(ringMark, box{centre, centre}.pixels(outer)); m != nil {
		m.p, m.inner, m.outer = centre, inner, outer
		if inner <= 0 {
			m.inner = -1
		}
	}
}

// stamp queues the current colour through a mask moved by offset. The mask must not change before Finish.
func (r *Raster) stamp(mask *image.Alpha, offset image.Point) {
	if m := r.add(maskMark, mask.Rect.Add(offset)); m != nil {
		m.mask, m.stride = mask.Pix[mask.PixOffset(m.area.Min.X-offset.X, m.area.Min.Y-offset.Y):], mask.Stride
	}
}

// maxPainters is the most goroutines that share a frame's bands.
const maxPainters = 4

// Finish paints everything drawn since Begin.
func (r *Raster) Finish() {
	r.nextBand.Store(0)
	for range min(runtime.GOMAXPROCS(0), maxPainters) - 1 {
		r.painters.Go(r.paintBands)
	}
	r.paintBands()
	r.painters.Wait()
	clear(r.marks) // lets go of the pictures
	r.marks, r.masks = r.marks[:0], r.masks[:0]
}

// paintBands paints bands until none is left. No two bands share a pixel.
func (r *Raster) paintBands() {
	for {
		band := int(r.nextBand.Add(1)) - 1
		if band >= len(r.bands) {
			return
		}
		for _, i := range r.bands[band] {
			r.marks[i].paint(r.img, band*bandHeight, (band+1)*bandHeight)
		}
		r.bands[band] = r.bands[band][:0]
	}
}

// paint paints the part of the mark from row top up to row bottom.
func (m *mark) paint(img *image.RGBA, top, bottom int) {
	area := m.area
	area.Min.Y, area.Max.Y = max(area.Min.Y, top), min(area.Max.Y, bottom)
	switch m.kind {
	case capsuleMark:
		m.paintCapsule(img, area)
	case ringMark:
		m.paintRing(img, area)
	case rectangleMark:
		m.paintRectangle(img, area)
	case maskMark:
		m.paintMask(img, area)
	case imageMark:
		draw.Draw(img, area, m.picture, m.origin.Add(area.Min.Sub(m.area.Min)), draw.Src)
	}
}
