package canvas

import (
	"encoding/binary"
	"image"
	"image/color"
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

// paintCapsule takes a pixel's coverage from its centre's distance to the segment. This is the hot loop of a map: it
// walks along the segment's longer axis, visiting only the pixels across it.
func (m *mark) paintCapsule(img *image.RGBA, area image.Rectangle) {
	p, q, strideX, strideY := m.p, m.q, 4, img.Stride
	if math.Abs(q.x-p.x) > math.Abs(q.y-p.y) { // transposed, so that y is the longer axis
		p, q, strideX, strideY = xy{p.y, p.x}, xy{q.y, q.x}, strideY, strideX
		area = image.Rectangle{Min: image.Pt(area.Min.Y, area.Min.X), Max: image.Pt(area.Max.Y, area.Max.X)}
	}
	if p.y > q.y {
		p, q = q, p
	}
	length := math.Sqrt((q.x-p.x)*(q.x-p.x) + (q.y-p.y)*(q.y-p.y))
	ux, uy := 0.0, 1.0
	if length > 1e-9 {
		ux, uy = (q.x-p.x)/length, (q.y-p.y)/length
	}
	reach := m.outer + 0.5
	slope, span := ux/uy, reach/uy
	if math.Abs(slope) > 1e-6 { // keep to the rows in which the line is within the area
		enter, leave := p.y+(float64(area.Min.X)-span-p.x)/slope, p.y+(float64(area.Max.X)+span-p.x)/slope
		area.Min.Y, area.Max.Y = max(area.Min.Y, floor(min(enter, leave))), min(area.Max.Y, floor(max(enter, leave))+1)
	}
	// Between the round ends, distances are in fixed point with 16 bits of fraction.
	const one = 1 << 16
	pix, k, opacity, fixedReach, fixedStep := img.Pix, m.ink, m.opacity, int64(reach*one), int64(uy*one)
	for y := area.Min.Y; y < area.Max.Y; y++ {
		dy := float64(y) + 0.5 - p.y
		middle := p.x + dy*slope
		x, end := max(int(middle-span+0.5), area.Min.X), min(int(middle+span+0.5), area.Max.X)
		at, dx := y*strideY+x*strideX, float64(x)+0.5-p.x
		across := dx*uy - dy*ux
		if dy >= reach && dy <= q.y-p.y-reach {
			for d := int64(across * one); x < end; x, at, d = x+1, at+strideX, d+fixedStep {
				k.blend(pix[at:at+4], uint64(clamp(fixedReach-(d^d>>63), one)*opacity>>16))
			}
			continue
		}
		for along := dx*ux + dy*uy; x < end; x, at, across, along = x+1, at+strideX, across+uy, along+ux {
			beyond := (math.Abs(along) + math.Abs(along-length) - length) / 2
			k.blend(pix[at:at+4], uint64(clamp(int64((reach-math.Sqrt(across*across+beyond*beyond))*one), one)*opacity>>16))
		}
	}
}

// clamp confines x to the range from 0 to limit, without the branches that an edge's pixels would mispredict.
func clamp(x, limit int64) int64 {
	x &^= x >> 63
	x -= limit
	return limit + x&(x>>63)
}

func (m *mark) paintRing(img *image.RGBA, area image.Rectangle) {
	reach, hole, k, opacity := m.outer+0.5, m.inner-0.5, m.ink, m.opacity
	solid := 0.0 // the square of the radius within which pixels are simply replaced
	if m.inner < 0 && opacity == 256 && reach > 1 {
		solid = (reach - 1) * (reach - 1)
	}
	for y := area.Min.Y; y < area.Max.Y; y++ {
		dy := float64(y) + 0.5 - m.p.y
		if dy*dy >= reach*reach {
			continue
		}
		half, row := math.Sqrt(reach*reach-dy*dy), img.Pix[y*img.Stride:]
		x, end := max(int(m.p.x-half+0.5), area.Min.X), min(int(m.p.x+half+0.5), area.Max.X)
		for dx := float64(x) + 0.5 - m.p.x; x < end; x, dx = x+1, dx+1 {
			square := dx*dx + dy*dy
			if square < solid {
				binary.LittleEndian.PutUint32(row[4*x:], uint32(k|k>>24))
				continue
			}
			distance := math.Sqrt(square)
			coverage := clamp(int64((reach-distance)*256), clamp(int64((distance-hole)*256), 256))
			k.blend(row[4*x:4*x+4], uint64(coverage*opacity>>8))
		}
	}
}

func (m *mark) paintRectangle(img *image.RGBA, area image.Rectangle) {
	var above []uint8
	for y := area.Min.Y; y < area.Max.Y; y++ {
		row := img.Pix[img.PixOffset(area.Min.X, y):][:4*area.Dx()]
		if above != nil && m.opacity == 256 {
			copy(row, above)
			continue
		}
		for at := 0; at < len(row); at += 4 {
			m.ink.blend(row[at:at+4], uint64(m.opacity))
		}
		above = row
	}
}

func (m *mark) paintMask(img *image.RGBA, area image.Rectangle) {
	k, opacity := m.ink, uint64(m.opacity)
	for y := area.Min.Y; y < area.Max.Y; y++ {
		row := img.Pix[img.PixOffset(area.Min.X, y):]
		for x, a := range m.mask[(y-m.area.Min.Y)*m.stride:][:area.Dx()] {
			k.blend(row[4*x:4*x+4], (uint64(a)+uint64(a>>7))*opacity>>8)
		}
	}
}
