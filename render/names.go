package render

import (
	"cmp"
	"image/color"
	"math"
	"slices"

	"milkrun/render/internal/canvas"
	"milkrun/render/internal/palette"
	"milkrun/render/internal/pen"
)

// Name is the name of a place or a street, lettered by a StreetPainter. A map writes it if there is room once the stops
// and routes have their labels.
type Name struct {
	text      string
	at        Point
	lettering *canvas.Lettering
	colour    color.NRGBA
	// boxes cover the letters, from at.
	boxes []pen.Box
	// aside is the step by which it may move either way to keep off a route.
	aside pen.Point
	kind  FeatureKind
	merit float64
}

// name appends the names of a feature that lie on the tile.
func (p *StreetPainter) name(names []*Name, f *Feature) []*Name {
	look := &looks[f.Kind]
	if len(f.Name) < 2 || look.size == 0 || p.level < look.named || f.Layer < 0 {
		return names
	}
	font := pen.Font{Size: look.size, Bold: f.Kind >= PlaceVillage}
	n := Name{text: font.Shorten(f.Name, 240), colour: p.colours.StreetName, kind: f.Kind, merit: f.Importance}
	switch {
	case f.Kind >= PlaceVillage:
		n.colour = p.colours.TownName
	case f.Kind == AreaWater || f.Kind == LineStream || f.Kind == LineRiver:
		n.colour = p.colours.WaterName
	}
	width := font.Width(n.text)
	c := newCourse(p.project(p.line[:0], f.Parts[0]))
	if !f.Kind.IsArea() && !f.Kind.IsPlace() {
		n.merit = c.length()
		return p.nameAlong(names, n, font, c)
	}
	at := c.points[0]
	if f.Kind.IsArea() {
		var room float64
		if at, room = widestAcross(c.points); room < width+16 {
			return names
		}
	} else if f.Kind >= PlaceVillage && p.level > 16.5 { // among its streets, a town's name marks nothing
		return names
	}
	return p.letter(names, n, font, at, func(along float64) (pen.Point, pen.Point) { return pen.Point{X: along - width/2}, pen.Point{X: 1} })
}

// widestAcross returns the middle and the length of the longest stretch within a ring, halfway up it.
func widestAcross(ring []pen.Point) (middle pen.Point, length float64) {
	byY := func(a, b pen.Point) int { return cmp.Compare(a.Y, b.Y) }
	y := (slices.MinFunc(ring, byY).Y + slices.MaxFunc(ring, byY).Y) / 2
	var xs []float64
	for i, a := range ring {
		if b := ring[(i+1)%len(ring)]; (a.Y > y) != (b.Y > y) {
			xs = append(xs, a.Towards(b, (y-a.Y)/(b.Y-a.Y)).X)
		}
	}
	slices.Sort(xs)
	for i := 1; i < len(xs); i += 2 {
		if xs[i]-xs[i-1] > length {
			middle, length = pen.Point{X: (xs[i-1] + xs[i]) / 2, Y: y}, xs[i]-xs[i-1]
		}
	}
	return middle, length
}

// nameAlong divides a line into stretches, and writes on each where it bends least. Every tile divides it alike.
func (p *StreetPainter) nameAlong(names []*Name, n Name, font pen.Font, c course) []*Name {
	const stretch, smoothing, mostBend = 280, 12, 0.9
	width := font.Width(n.text)
	count := max(math.Floor(c.length()/max(stretch, width+40)), 1)
	for i := range int(count) {
		middle, slack := (float64(i)+0.5)*c.length()/count, (c.length()/count-width)/2
		if at, _ := c.at(middle, 0); slack < 2 || !p.pen.Frame().Grown(slack+smoothing).Contains(at) {
			continue
		}
		best, least := 0.0, mostBend
		for _, share := range [...]float64{0, -0.33, 0.33, -0.66, 0.66, -1, 1} {
			if bend := c.bend(middle+share*slack, width, smoothing) + 0.15*math.Abs(share); bend < least {
				best, least = middle+share*slack, bend
			}
		}
		if least == mostBend {
			continue
		}
		centre, heading := c.at(best, width/2)
		way := math.Copysign(1, heading.X) // so that it reads from the left
		names = p.letter(names, n, font, centre, func(along float64) (pen.Point, pen.Point) {
			at, heading := c.at(best+way*(along-width/2), smoothing)
			return at.Plus(-centre.X, -centre.Y), pen.Point{X: way * heading.X, Y: way * heading.Y}
		})
	}
	return names
}

// bend measures how much a stretch turns, in radians. Sharp turns count for more, since they part letters.
func (c course) bend(middle, length, smoothing float64) float64 {
	const step = 8
	total := 0.0
	_, before := c.at(middle-length/2, smoothing)
	for along := float64(step); along < length+step; along += step {
		_, now := c.at(middle-length/2+along, smoothing)
		turn := now.Distance(before)
		total, before = total+turn*(0.5+6*turn), now
	}
	return total
}

// letter appends a name at a position, if that is on the tile.
func (p *StreetPainter) letter(names []*Name, n Name, font pen.Font, at pen.Point, curve func(along float64) (at, heading pen.Point)) []*Name {
	if !p.pen.Frame().Contains(at) {
		return names
	}
	if n.lettering = p.pen.Letter(font, n.text, curve); n.lettering == nil {
		return names
	}
	width := font.Width(n.text)
	count := math.Ceil(width / font.Size)
	for i := range int(count) {
		centre, _ := curve((float64(i) + 0.5) * width / count)
		n.boxes = append(n.boxes, pen.Around(centre, font.Size, font.Size))
	}
	_, heading := curve(width / 2)
	n.at, n.aside = p.view.ToWorld(Point(at)), pen.Point{X: heading.Y * (font.Size + 1), Y: -heading.X * (font.Size + 1)}
	return append(names, &n)
}

// drawNames writes the street map's names in the room that is left, the most important first.
func (m *mapPainter) drawNames() {
	const repeat = 260 // the least distance between two of one name
	names, land := slices.Clone(m.names), m.Streets().Land
	slices.SortFunc(names, func(a, b *Name) int {
		return cmp.Or(cmp.Compare(b.kind, a.kind), cmp.Compare(b.merit, a.merit), cmp.Compare(a.at.X, b.at.X))
	})
	written := names[:0]
	for _, n := range names {
		at := m.toScreen(n.at)
		if !m.inView(at, 0) || slices.ContainsFunc(written, func(w *Name) bool { return w.text == n.text && m.toScreen(w.at).Distance(at) < repeat }) {
			continue
		}
		if at, ok := m.placeName(n, at); ok {
			m.Stamp(n.lettering, at, n.colour, palette.Alpha(land, 0.9))
			written = append(written, n)
		}
	}
}

// placeName claims room for a name, on its spot or else beside it. Only a town's may lie across a route.
func (m *mapPainter) placeName(n *Name, spot pen.Point) (pen.Point, bool) {
	steps, gap := []float64{0, 1, -1}, 3.0
	if n.kind.IsPlace() {
		steps, gap = []float64{0, 1, -1, 2, -2}, 10
	}
	for _, overRoutes := range [2]bool{false, true} {
		for _, step := range steps {
			at := spot.Plus(step*n.aside.X, step*n.aside.Y)
			var onName, onRoute bool
			for _, box := range n.boxes {
				box.X, box.Y = box.X+at.X, box.Y+at.Y
				onName = onName || m.space.Crowding(box) > 0
				onRoute = onRoute || m.stops.Crowding(box) > 0 || !overRoutes && m.lines.Crowding(box.Grown(-1.5)) > 0
			}
			if onName && !n.kind.IsPlace() { // a street's name leaves its street only for a route
				return at, false
			}
			if !onName && !onRoute {
				for _, box := range n.boxes {
					m.space.Take(pen.Around(box.Centre().Plus(at.X, at.Y), box.W, box.H).Grown(gap))
				}
				return at, true
			}
		}
		if n.kind < PlaceVillage {
			break
		}
	}
	return spot, false
}
