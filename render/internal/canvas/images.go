package canvas

import (
	"image"
	"image/color"
	"image/draw"
	"math"

	xdraw "golang.org/x/image/draw"
	"golang.org/x/image/math/f64"
	"gonum.org/v1/plot/vg"
)

// Toned is a street-map image calmed down to lie behind routes: paler and less colourful, or its negative in
// lightness if Dark. The canvases recognise it and convert it a row at a time.
type Toned struct {
	image.Image
	Dark bool
}

// ColorModel implements image.Image.
func (Toned) ColorModel() color.Model { return color.RGBAModel }

// At implements image.Image.
func (t Toned) At(x, y int) color.Color {
	c := color.RGBAModel.Convert(t.Image.At(x, y)).(color.RGBA)
	pix := []uint8{c.R, c.G, c.B, c.A}
	t.tone(pix)
	return color.RGBA{pix[0], pix[1], pix[2], pix[3]}
}

// tone converts premultiplied pixels in place, as if they lay on white.
func (t Toned) tone(pix []uint8) {
	night := [3]int{19, 23, 30}
	for ; len(pix) >= 4; pix = pix[4:] {
		white := 255 - int(pix[3])
		grey := (77*int(pix[0])+150*int(pix[1])+29*int(pix[2]))>>8 + white
		for i := range 3 {
			tint := int(pix[i]) + white - grey
			if t.Dark {
				pix[i] = uint8(min(max(night[i]+(255-grey)*5/8+tint/4, 0), 255))
			} else {
				pix[i] = uint8(min(max(255-(255-grey)*11/16+tint*7/16, 0), 255))
			}
		}
		pix[3] = 255
	}
}

// pixels returns a copy of an image, with bounds that start at the origin.
func pixels(img image.Image) *image.RGBA {
	out := image.NewRGBA(image.Rectangle{Max: img.Bounds().Size()})
	if toned, ok := img.(Toned); ok {
		draw.Draw(out, out.Rect, toned.Image, img.Bounds().Min, draw.Src)
		toned.tone(out.Pix)
	} else {
		draw.Draw(out, out.Rect, img, img.Bounds().Min, draw.Src)
	}
	return out
}

// imageCache keeps the images of the last frame, converted and scaled, so that panning only copies rows.
type imageCache struct {
	entries map[image.Image]*cachedImage
	frame   int
}

type cachedImage struct {
	source, scaled *image.RGBA
	frame          int
}

func (c *imageCache) nextFrame() {
	for key, entry := range c.entries {
		if entry.frame != c.frame {
			delete(c.entries, key)
		}
	}
	c.frame++
}

func (c *imageCache) get(img image.Image) *cachedImage {
	entry := c.entries[img]
	if entry == nil {
		if c.entries == nil {
			c.entries = map[image.Image]*cachedImage{}
		}
		entry = &cachedImage{source: pixels(img)}
		c.entries[img] = entry
	}
	entry.frame = c.frame
	return entry
}

// maxCachedSide is the largest size at which a scaled image is kept.
const maxCachedSide = 2100

// DrawImage draws an opaque image, which must be comparable and must not change.
func (r *Raster) DrawImage(rect vg.Rectangle, img image.Image) {
	b := r.deviceBox(rect)
	// The size is rounded up, whatever the position, so that neighbours meet and a pan reuses the scaled copy.
	size := image.Pt(floor(math.Ceil(b.max.x-b.min.x-1e-3)), floor(math.Ceil(b.max.y-b.min.y-1e-3)))
	corner := b.rounded().Min
	area := b.rounded().Union(image.Rectangle{Min: corner, Max: corner.Add(size)}).Intersect(r.window())
	if area.Empty() || img.Bounds().Empty() {
		return
	}
	entry := r.images.get(img)
	if max(size.X, size.Y) > maxCachedSide {
		from := entry.source.Rect
		place := f64.Aff3{(b.max.x - b.min.x) / float64(from.Dx()), 0, b.min.x, 0, (b.max.y - b.min.y) / float64(from.Dy()), b.min.y}
		xdraw.ApproxBiLinear.Transform(r.img.SubImage(area).(*image.RGBA), place, entry.source, from, draw.Src, nil)
		return
	}
	if entry.scaled == nil || entry.scaled.Rect.Size() != size {
		entry.scaled = resized(entry.source, size)
	}
	draw.Draw(r.img, area, entry.scaled, area.Min.Sub(corner), draw.Src)
}

// resized scales bilinearly. It runs for every tile on every step of a zoom, so it blends whole pixels in lanes,
// which x/image/draw does not.
func resized(src *image.RGBA, size image.Point) *image.RGBA {
	if size == src.Rect.Size() {
		return src
	}
	// sample returns the two source positions round target position i of n, and the weight of the second.
	sample := func(i, n, limit int) (a, b int, weight uint64) {
		at := max((2*i+1)*limit*128/n-128, 0)
		return at >> 8, min(at>>8+1, limit-1), uint64(at & 255)
	}
	type column struct {
		left, right int
		weight      uint64
	}
	columns := make([]column, size.X)
	for x := range columns {
		columns[x].left, columns[x].right, columns[x].weight = sample(x, size.X, src.Rect.Dx())
	}
	out, line := image.NewRGBA(image.Rectangle{Max: size}), make([]uint64, src.Rect.Dx())
	for y := range size.Y {
		above, below, weight := sample(y, size.Y, src.Rect.Dy())
		top, bottom, row := src.Pix[above*src.Stride:], src.Pix[below*src.Stride:], out.Pix[y*out.Stride:]
		for x := range line {
			line[x] = mix(load(top[4*x:]), load(bottom[4*x:]), weight)
		}
		for x, c := range columns {
			store(row[4*x:], mix(line[c.left], line[c.right], c.weight))
		}
	}
	return out
}
