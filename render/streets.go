package render

import (
	"cmp"
	"image"
	"math"
	"slices"

	"milkrun/render/internal/canvas"
	"milkrun/render/internal/palette"
	"milkrun/render/internal/pen"
)

// StreetPainter draws tiles of a street map from its features. The zero value is ready. It is not safe for concurrent use.
type StreetPainter struct {
	pen     pen.Pen
	raster  canvas.Raster
	view    Viewport
	level   float64
	colours palette.Streets
	line    []pen.Point
	rings   [][]pen.Point
}

// Draw returns a tile that shows a view of a world one unit wide, and the names that belong to it. It reorders the
// features. Tiles of one zoom fit together, provided that each is given the features within StreetMargin of it.
func (p *StreetPainter) Draw(view Viewport, features []Feature, style Style) (*image.RGBA, []*Name) {
	img := image.NewRGBA(image.Rect(0, 0, int(math.Round(view.Width*style.scale())), int(math.Round(view.Height*style.scale()))))
	p.raster.Begin(img, style.scale())
	p.pen.Begin(&p.raster, view.Width, view.Height, style.scale(), style.Dark)
	p.view, p.level, p.colours = view, math.Log2(view.Zoom/256), p.pen.Streets()
	p.pen.Rect(p.pen.Frame(), p.colours.Land)

	features = slices.DeleteFunc(features, func(f Feature) bool {
		return int(f.Kind) >= len(looks) || f.Kind.Level() > p.level || len(f.Parts) == 0
	})
	slices.SortStableFunc(features, func(a, b Feature) int { return cmp.Or(p.storey(&a)-p.storey(&b), cmp.Compare(a.Kind, b.Kind)) })
	for rest := features; len(rest) > 0; {
		end := 1
		for end < len(rest) && p.storey(&rest[end]) == p.storey(&rest[0]) {
			end++
		}
		p.drawStorey(rest[:end])
		rest = rest[end:]
	}
	var names []*Name
	for i := range features {
		names = p.name(names, &features[i])
	}
	p.raster.Finish()
	return img, names
}

// StreetMargin is how many device-independent pixels beyond a tile a feature may lie and still show on it.
const StreetMargin = 48

// storey orders what is drawn: the ground, tunnels, roads, bridges and borders. From afar, bridges are just roads.
func (p *StreetPainter) storey(f *Feature) int {
	switch {
	case f.Kind < LinePath:
		return -100
	case f.Kind >= LineBorder:
		return 100
	case p.level < 14:
		return min(f.Layer, 0)
	}
	return f.Layer
}

// drawStorey draws the edges of all its roads before their middles, so that they run into each other.
func (p *StreetPainter) drawStorey(features []Feature) {
	for i := range features {
		if f := &features[i]; f.Kind.isRoad() {
			p.drawEdge(f)
		}
	}
	for i := range features {
		switch f := &features[i]; {
		case f.Kind.IsArea():
			p.drawArea(f)
		case !f.Kind.IsPlace():
			p.drawLine(f)
		}
	}
	for i := range features {
		if f := &features[i]; f.OneWay && f.Layer >= 0 && p.level >= 16 && f.Kind >= RoadMinor {
			p.drawArrows(f)
		}
	}
}

// project appends a line's positions on the tile, but for those that would not be told from the one before.
func (p *StreetPainter) project(to []pen.Point, line []Point) []pen.Point {
	for i, point := range line {
		at := pen.Point(p.view.ToScreen(point))
		if i == 0 || i == len(line)-1 || math.Abs(at.X-to[len(to)-1].X)+math.Abs(at.Y-to[len(to)-1].Y) > 0.8 {
			to = append(to, at)
		}
	}
	return to
}

// emerged returns how far a kind has faded in since its level, from a third to all.
func (p *StreetPainter) emerged(kind FeatureKind) float64 { return min(0.35+p.level-kind.Level(), 1) }

func (p *StreetPainter) drawArea(f *Feature) {
	p.line, p.rings = p.line[:0], p.rings[:0]
	for _, ring := range f.Parts {
		start := len(p.line)
		p.line = p.project(p.line, ring)
		p.rings = append(p.rings, p.line[start:])
	}
	colour, _ := f.Kind.colours(&p.colours)
	if f.Kind != AreaSea && f.Kind != AreaWater {
		colour = palette.Alpha(colour, p.emerged(f.Kind))
	}
	p.pen.Area(colour, p.rings)
}

// casedWidth is the width from which a road has an edge. A thinner one is a single line that must show against the land.
const casedWidth = 1.5

func (p *StreetPainter) drawEdge(f *Feature) {
	width := looks[f.Kind].width(p.level)
	if width < casedWidth {
		return
	}
	_, edge := f.Kind.colours(&p.colours)
	if f.Layer < 0 {
		edge = palette.Mix(edge, p.colours.Land, 0.4)
	}
	p.line = p.project(p.line[:0], f.Parts[0])
	p.pen.Line(pen.Solid(edge, width+min(0.9+width/8, 2)), p.line...)
}

func (p *StreetPainter) drawLine(f *Feature) {
	colour, edge := f.Kind.colours(&p.colours)
	stroke := pen.Solid(colour, looks[f.Kind].width(p.level))
	switch {
	case f.Kind.isRoad() && stroke.Width < casedWidth && !p.pen.Dark:
		if stroke.Colour = edge; f.Kind <= RoadMinor { // or a town's lanes would outweigh its main roads
			stroke.Colour = palette.Mix(edge, p.colours.Land, 0.25*stroke.Width)
		}
	case f.Kind == RoadPedestrian:
		stroke.Colour = palette.Mix(colour, p.colours.Built, 0.55)
	case f.Kind == LineFerry:
		stroke = stroke.Dashed(4, 4)
	case f.Kind == LineBorder:
		stroke = stroke.Dashed(6, 4)
	}
	if f.Layer < 0 {
		stroke.Colour = palette.Mix(stroke.Colour, p.colours.Land, 0.6)
	}
	p.line = p.project(p.line[:0], f.Parts[0])
	p.pen.Line(stroke, p.line...)
	if f.Kind == LineRail && f.Layer >= 0 && p.level >= 15 {
		p.pen.Line(pen.Solid(stroke.Colour, 2*stroke.Width).Dashed(0.1, 9), p.line...)
	}
}

// drawArrows shows which way a one-way street runs, which explains many a detour.
func (p *StreetPainter) drawArrows(f *Feature) {
	const spacing = 170
	c := newCourse(p.project(p.line[:0], f.Parts[0]))
	colour := palette.Mix(p.colours.StreetName, p.colours.Roads[0][0], 0.55)
	count := math.Round(c.length() / spacing)
	for i := range int(count) {
		if at, heading := c.at((float64(i)+0.5)*c.length()/count, 3); p.pen.Frame().Grown(8).Contains(at) {
			p.pen.Line(pen.Solid(colour, 1), at.Plus(-6*heading.X, -6*heading.Y), at.Plus(2*heading.X, 2*heading.Y))
			p.pen.Arrow(at.Plus(3*heading.X, 3*heading.Y), heading, 5.5, colour)
		}
	}
}

// course is a line with the distance to each of its points.
type course struct {
	points    []pen.Point
	distances []float64
}

func newCourse(points []pen.Point) course {
	c := course{points, make([]float64, len(points))}
	for i := 1; i < len(points); i++ {
		c.distances[i] = c.distances[i-1] + points[i-1].Distance(points[i])
	}
	return c
}

func (c course) length() float64 { return c.distances[len(c.distances)-1] }

// at returns the point at a distance and the heading there, both smoothed over some reach to each side.
func (c course) at(distance, reach float64) (at, heading pen.Point) {
	point := func(distance float64) pen.Point {
		i, _ := slices.BinarySearch(c.distances, distance)
		if i == 0 || i == len(c.points) {
			return c.points[max(i-1, 0)]
		}
		return c.points[i-1].Towards(c.points[i], (distance-c.distances[i-1])/(c.distances[i]-c.distances[i-1]))
	}
	behind, ahead := point(distance-reach), point(distance+reach)
	return point(distance).Towards(behind.Towards(ahead, 0.5), 0.5), behind.Heading(ahead)
}
