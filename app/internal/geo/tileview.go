package geo

import (
	"cmp"
	"encoding/binary"
	"image"
	"math"
	"slices"
)

// View is the rectangle of the projected unit square (see Project) that a picture shows.
type View struct {
	MinX, MinY, MaxX, MaxY float64
	// Scale is the number of pixels to a typographic pixel: 2 on a double-density screen, more in a large export. It
	// keeps street names legible and the number of tiles small. Zero means 1.
	Scale float64
}

const (
	tileSize = 256
	maxZoom  = 19
	// maxTiles bounds what one picture may ask of a server; a larger one is drawn from coarser tiles.
	maxTiles = 100
)

type tile struct{ z, x, y int }

func (t tile) parent() tile { return tile{t.z - 1, t.x / 2, t.y / 2} }

// placed is a tile and where it falls in a picture, in pixels.
type placed struct {
	tile
	left, top, width, height float64
}

// cover returns the tiles that a picture of the view needs, those at its centre first.
func (v View) cover(bounds image.Rectangle) []placed {
	spanX, spanY := v.MaxX-v.MinX, v.MaxY-v.MinY
	if bounds.Empty() || !(spanX > 1e-12 && spanY > 1e-12 && spanX < 8 && spanY < 8 && math.Abs(v.MinX)+math.Abs(v.MinY) < 16) {
		return nil
	}
	perX, perY := float64(bounds.Dx())/spanX, float64(bounds.Dy())/spanY
	z := max(0, min(int(math.Round(math.Log2(perX/tileSize/max(v.Scale, 1)))), maxZoom))
	for z > 0 && (math.Ldexp(spanX, z)+2)*(math.Ldexp(spanY, z)+2) > maxTiles {
		z--
	}
	count := 1 << z
	n := float64(count)
	var tiles []placed
	for y := max(0, int(math.Floor(v.MinY*n))); y < count && float64(y) < v.MaxY*n; y++ {
		for x := int(math.Floor(v.MinX * n)); float64(x) < v.MaxX*n; x++ {
			tiles = append(tiles, placed{
				tile: tile{z, x & (count - 1), y},
				left: float64(bounds.Min.X) + (float64(x)/n-v.MinX)*perX, width: perX / n,
				top: float64(bounds.Min.Y) + (float64(y)/n-v.MinY)*perY, height: perY / n,
			})
		}
	}
	centre := bounds.Min.Add(bounds.Max).Div(2)
	away := func(p placed) float64 {
		return math.Hypot(p.left+p.width/2-float64(centre.X), p.top+p.height/2-float64(centre.Y))
	}
	slices.SortStableFunc(tiles, func(a, b placed) int { return cmp.Compare(away(a), away(b)) })
	return tiles
}

// paint fills the tile's place from the picture of source, which is the tile itself or one of its ancestors.
//
// It interpolates bilinearly, two channels to a multiplication, because it runs for every pixel of every frame of a
// pan, where x/image/draw is several times too slow.
func (p placed) paint(dst *image.RGBA, source tile, picture *image.RGBA) {
	edge := func(v float64) int { return int(math.Round(v)) }
	area := image.Rect(edge(p.left), edge(p.top), edge(p.left+p.width), edge(p.top+p.height)).Intersect(dst.Rect)
	if area.Empty() {
		return
	}
	size, parts := picture.Rect.Dx(), 1<<(p.z-source.z)
	columns := samples(area.Min.X, area.Dx(), p.left-float64(p.x%parts)*p.width, p.width*float64(parts), size)
	rows := samples(area.Min.Y, area.Dy(), p.top-float64(p.y%parts)*p.height, p.height*float64(parts), size)
	first, last := columns[0].before, columns[len(columns)-1].after
	line := make([]uint32, size)
	for y, row := range rows {
		above, below := picture.Pix[row.before*picture.Stride:], picture.Pix[row.after*picture.Stride:]
		for x := first; x <= last; x++ {
			line[x] = mix(binary.LittleEndian.Uint32(above[4*x:]), binary.LittleEndian.Uint32(below[4*x:]), row.weight)
		}
		out := dst.Pix[dst.PixOffset(area.Min.X, area.Min.Y+y):]
		for x, column := range columns {
			binary.LittleEndian.PutUint32(out[4*x:], mix(line[column.before], line[column.after], column.weight))
		}
	}
}

// sample says that a pixel lies weight/256 of the way between two pixels of a tile.
type sample struct {
	before, after int
	weight        uint32
}

// samples maps count pixels from first onto a tile of size pixels that is drawn from origin over length.
func samples(first, count int, origin, length float64, size int) []sample {
	all := make([]sample, count)
	for i := range all {
		at := max(0, min((float64(first+i)+0.5-origin)/length*float64(size)-0.5, float64(size-1)))
		before := int(at)
		all[i] = sample{before, min(before+1, size-1), uint32((at - float64(before)) * 256)}
	}
	return all
}

func mix(a, b, weight uint32) uint32 {
	const even = 0x00ff00ff
	return ((a&even)*(256-weight)+(b&even)*weight)>>8&even | ((a>>8&even)*(256-weight)+(b>>8&even)*weight)&^even
}
