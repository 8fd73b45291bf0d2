package canvas

import (
	"encoding/binary"
	"image"
	"image/color"
	"image/draw"
	"math"
)

// A pixel is blended with its four channels spread over the 16-bit lanes of one word, so that one multiplication
// serves them all.
const lanes = 0x00FF00FF00FF00FF

func load(pix []uint8) uint64 {
	pixel := uint64(binary.LittleEndian.Uint32(pix))
	return (pixel | pixel<<24) & lanes
}

func store(pix []uint8, spread uint64) { binary.LittleEndian.PutUint32(pix, uint32(spread|spread>>24)) }

// mix returns a moved towards b by a weight from 0 to 256.
func mix(a, b, weight uint64) uint64 { return (a*(256-weight) + b*weight) >> 8 & lanes }

// ink is an opaque colour in lanes.
type ink uint64

func inkOf(c color.NRGBA) ink { return ink(load([]uint8{c.R, c.G, c.B, 255})) }

// blend mixes the ink into the first pixel of pix. It is load, mix and store written out, to be cheap enough to inline.
func (k ink) blend(pix []uint8, weight uint64) {
	p := uint64(binary.LittleEndian.Uint32(pix))
	p = ((p|p<<24)&lanes*(256-weight) + uint64(k)*weight) >> 8 & lanes
	binary.LittleEndian.PutUint32(pix, uint32(p|p>>24))
}

// opacity returns the current colour's weight, from 0 to 256.
func (r *Raster) opacity() uint64 { return uint64(r.colour.A) + uint64(r.colour.A>>7) }

// capsule draws the pixels within half of the segment pq. A pixel's coverage is taken from its centre's distance.
// This is the hot loop of a map: it walks along the segment's longer axis, visiting only the pixels across it.
func (r *Raster) capsule(p, q xy, half float64) {
	window, pix := r.window(), r.img.Pix
	k, opacity := inkOf(r.colour), float64(r.opacity())
	if half < 0.5 { // thinner than a pixel: fainter instead
		opacity, half = opacity*2*half, 0.5
	}
	strideX, strideY := 4, r.img.Stride
	if math.Abs(q.x-p.x) > math.Abs(q.y-p.y) { // transposed, so that y is the longer axis
		p, q, strideX, strideY = xy{p.y, p.x}, xy{q.y, q.x}, strideY, strideX
		window = image.Rectangle{Min: image.Pt(window.Min.Y, window.Min.X), Max: image.Pt(window.Max.Y, window.Max.X)}
	}
	if p.y > q.y {
		p, q = q, p
	}
	length := math.Sqrt((q.x-p.x)*(q.x-p.x) + (q.y-p.y)*(q.y-p.y))
	ux, uy := 0.0, 1.0
	if length > 1e-9 {
		ux, uy = (q.x-p.x)/length, (q.y-p.y)/length
	}
	reach := half + 0.5
	slope, span := ux/uy, reach/uy
	for y, last := max(floor(p.y-reach), window.Min.Y), min(floor(q.y+reach), window.Max.Y-1); y <= last; y++ {
		dy := float64(y) + 0.5 - p.y
		middle := p.x + dy*slope
		x, end := max(floor(middle-span+0.5), window.Min.X), min(floor(middle+span-0.5), window.Max.X-1)
		dx := float64(x) + 0.5 - p.x
		across, along := dx*uy-dy*ux, dx*ux+dy*uy
		nearEnd := dy < reach || dy > q.y-p.y-reach
		for at := y*strideY + x*strideX; x <= end; x, at, across = x+1, at+strideX, across+uy {
			distance := math.Abs(across)
			if nearEnd {
				beyond := max(-along, along-length, 0)
				distance, along = math.Sqrt(across*across+beyond*beyond), along+ux
			}
			coverage := min(max(int64((reach-distance)*opacity), 0), int64(opacity))
			k.blend(pix[at:at+4], uint64(coverage))
		}
	}
}

// ring draws the pixels between two radii. An inner radius of zero or less makes a disc.
func (r *Raster) ring(centre xy, inner, outer float64) {
	reach := outer + 0.5
	area := image.Rect(floor(centre.x-reach), floor(centre.y-reach), floor(centre.x+reach)+1, floor(centre.y+reach)+1)
	area = area.Intersect(r.window())
	k, opacity := inkOf(r.colour), int64(r.opacity())
	if inner <= 0 {
		inner = -1
	}
	for y := area.Min.Y; y < area.Max.Y; y++ {
		dy := float64(y) + 0.5 - centre.y
		row := r.img.Pix[y*r.img.Stride:]
		for x := area.Min.X; x < area.Max.X; x++ {
			dx := float64(x) + 0.5 - centre.x
			if square := dx*dx + dy*dy; square < reach*reach {
				distance := math.Sqrt(square)
				outside, inside := int64((reach-distance)*float64(opacity)), int64((distance-inner+0.5)*float64(opacity))
				k.blend(row[4*x:4*x+4], uint64(max(min(outside, inside, opacity), 0)))
			}
		}
	}
}

func (r *Raster) rectangle(area image.Rectangle) {
	k, opacity := inkOf(r.colour), r.opacity()
	var first []uint8
	for y := area.Min.Y; y < area.Max.Y; y++ {
		row := r.img.Pix[r.img.PixOffset(area.Min.X, y):][:4*area.Dx()]
		if first != nil && opacity == 256 {
			copy(row, first)
			continue
		}
		for at := 0; at < len(row); at += 4 {
			k.blend(row[at:at+4], opacity)
		}
		first = row
	}
}

// cover writes the coverage of the path held by the filler into a mask of the same size.
func (r *Raster) cover(mask *image.Alpha) {
	r.filler.DrawOp = draw.Src
	r.filler.Draw(mask, mask.Rect, image.Opaque, image.Point{})
}

// stamp paints the current colour through a mask moved by offset.
func (r *Raster) stamp(mask *image.Alpha, offset image.Point) {
	area := mask.Rect.Add(offset).Intersect(r.window())
	k, opacity := inkOf(r.colour), r.opacity()
	for y := area.Min.Y; y < area.Max.Y; y++ {
		row := r.img.Pix[r.img.PixOffset(area.Min.X, y):]
		for x, a := range mask.Pix[mask.PixOffset(area.Min.X-offset.X, y-offset.Y):][:area.Dx()] {
			if a != 0 {
				k.blend(row[4*x:4*x+4], (uint64(a)+uint64(a>>7))*opacity>>8)
			}
		}
	}
}
