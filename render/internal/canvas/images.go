package canvas

import (
	"image"
	"image/color"
	"image/draw"
	"math"
	"slices"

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

// get returns an image's entry, and whether this frame has used it before.
func (c *imageCache) get(img image.Image) (entry *cachedImage, again bool) {
	entry = c.entries[img]
	if entry == nil {
		if c.entries == nil {
			c.entries = map[image.Image]*cachedImage{}
		}
		entry = &cachedImage{source: pixels(img)}
		c.entries[img] = entry
	}
	again, entry.frame = entry.frame == c.frame, c.frame
	return entry, again
}

// maxCachedSide is the largest size at which a scaled image is kept.
const maxCachedSide = 2100

// DrawImage draws an opaque image, which must be comparable and must not change.
func (r *Raster) DrawImage(rect vg.Rectangle, img image.Image) {
	b := r.deviceBox(rect)
	// The size is rounded up, whatever the position, so that neighbours meet and a pan reuses the scaled copy.
	size := image.Pt(floor(math.Ceil(b.max.x-b.min.x-1e-3)), floor(math.Ceil(b.max.y-b.min.y-1e-3)))
	corner := b.rounded().Min
	place := image.Rectangle{Min: corner, Max: corner.Add(size)}
	if img.Bounds().Empty() {
		return
	}
	m := r.add(imageMark, place)
	if m == nil {
		return
	}
	entry, again := r.images.get(img)
	// A copy that is already queued in this frame must not be scaled anew.
	if max(size.X, size.Y) > maxCachedSide || again && entry.scaled != nil && entry.scaled.Rect.Size() != size {
		m.picture = resized(nil, entry.source, size, m.area.Sub(corner))
		return
	}
	if entry.scaled == nil || entry.scaled.Rect.Size() != size {
		entry.scaled = resized(entry.scaled, entry.source, size, image.Rectangle{Max: size})
	}
	m.picture, m.origin = entry.scaled, m.area.Min.Sub(corner)
}

// resized returns a part of src as it is at another size, in the memory of old if that is large enough. It runs for
// every tile on every step of a zoom, so it blends whole pixels in lanes, which x/image/draw does not.
func resized(old, src *image.RGBA, size image.Point, part image.Rectangle) *image.RGBA {
	// sample returns the two source positions round target position i of n, and the weight of the second.
	sample := func(i, n, limit int) (a, b int, weight uint64) {
		at := max((2*i+1)*limit*128/n-128, 0)
		return at >> 8, min(at>>8+1, limit-1), uint64(at & 255)
	}
	type column struct {
		left, right int
		weight      uint64
	}
	columns := make([]column, part.Dx())
	for x := range columns {
		columns[x].left, columns[x].right, columns[x].weight = sample(part.Min.X+x, size.X, src.Rect.Dx())
	}
	out, length := &image.RGBA{Stride: 4 * part.Dx(), Rect: image.Rectangle{Max: part.Size()}}, 4*part.Dx()*part.Dy()
	if old != nil {
		out.Pix = old.Pix[:0]
	}
	out.Pix = slices.Grow(out.Pix, length)[:length]
	line := make([]uint64, src.Rect.Dx())
	for y := range part.Dy() {
		above, below, weight := sample(part.Min.Y+y, size.Y, src.Rect.Dy())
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
