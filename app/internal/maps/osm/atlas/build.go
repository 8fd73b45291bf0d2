package atlas

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/simplify"

	"milkrun/app/internal/maps/osm/extract"
	"milkrun/app/internal/maps/osm/plane"
	"milkrun/render"
)

type builder struct {
	*Atlas
	data  *extract.Data
	items [len(bandLevels)][]plane.Item
	// runs holds the ways of each sort of line, which are joined so that a name has a whole street to lie on.
	runs  map[feature][][]int32
	sorts []feature
}

// Build returns the street map of an extract.
func Build(data *extract.Data) *Atlas {
	b := &builder{Atlas: &Atlas{frame: []plane.Box{data.Frame()}}, data: data, runs: map[feature][][]int32{}}
	b.names.Number("")
	b.add(feature{kind: render.AreaSea}, sea(data, b.Frame())...)
	borders := map[int32]bool{}
	for _, r := range data.Relations {
		if kind, ok := areaKind(r.Tags); ok && r.Tags.Is("type", "multipolygon") {
			rings, _ := data.Rings(&r)
			b.add(b.area(kind, r.Tags), rings...)
		}
		for _, m := range r.Members {
			if m.IsWay && r.Tags.Is("admin_level", "2") && r.Tags.Is("boundary", "administrative") {
				borders[m.Index] = true
			}
		}
	}
	for i := range data.Ways {
		if b.addWay(&data.Ways[i]); borders[int32(i)] {
			b.gather(feature{kind: render.LineBorder}, &data.Ways[i], false)
		}
	}
	b.addLines()
	for _, node := range data.Tagged {
		if kind, ok := places.of(node.Tags); ok && node.Tags.Has("name") {
			people, _ := strconv.Atoi(node.Tags.Get("population"))
			b.add(feature{kind: kind, name: b.names.Number(node.Tags.Get("name")), importance: float32(people)}, plane.Line{data.At[node.Index]})
		}
	}
	a := b.Atlas
	for band, items := range b.items {
		a.bands[band] = plane.NewTree(items)
	}
	return a
}

// area names only lakes: a river has its name along its line.
func (b *builder) area(kind render.FeatureKind, tags extract.Tags) feature {
	f := feature{kind: kind}
	if tags.Is("natural", "water") && !tags.Is("water", "river", "canal", "stream") {
		f.name = b.names.Number(tags.Get("name"))
	}
	return f
}

func (b *builder) addWay(way *extract.Way) {
	tags := way.Tags
	if kind, ok := areaKind(tags); ok && len(way.Nodes) > 3 && way.Nodes[0] == way.Nodes[len(way.Nodes)-1] {
		b.add(b.area(kind, tags), b.data.Line(way.Nodes))
	}
	kind, ok := lineKind(tags)
	if !ok {
		return
	}
	name, _, _ := strings.Cut(tags.Get("name", "ref"), ";") // a road may have several numbers
	f := feature{kind: kind, name: b.names.Number(name), oneWay: tags.Is("oneway", "yes", "1", "true", "-1")}
	if layer, _ := strconv.Atoi(tags.Get("layer")); tags.Is("tunnel", "yes") {
		f.layer = -1
	} else if tags.Has("bridge") {
		f.layer = int8(min(max(layer, 1), 5))
	}
	b.gather(f, way, tags.Is("oneway", "-1"))
}

func (b *builder) gather(f feature, way *extract.Way, reversed bool) {
	for run := range way.Runs() {
		if b.runs[f] == nil {
			b.sorts = append(b.sorts, f)
		}
		if reversed {
			run = slices.Clone(run)
			slices.Reverse(run)
		}
		b.runs[f] = append(b.runs[f], run)
	}
}

// addLines cuts the longest chains again, since a tile goes through every point of each feature that it meets.
func (b *builder) addLines() {
	const longest = 300
	for _, f := range b.sorts {
		for _, chain := range extract.Chains(b.runs[f], f.oneWay) {
			for start := 0; start < len(chain)-1; start += longest {
				b.add(f, b.data.Line(chain[start:min(start+longest+1, len(chain))]))
			}
		}
	}
}

// add files a feature in each band that shows it, with no more detail than shows there.
func (b *builder) add(f feature, parts ...plane.Line) {
	for band, level := range slices.Backward(bandLevels[:]) {
		pixel := plane.Side / 256 / math.Exp2(level)
		if f.kind.IsArea() {
			parts = slices.DeleteFunc(parts, func(ring plane.Line) bool { return math.Abs(ring.Area()) < 4*pixel*pixel })
		}
		if len(parts) == 0 || f.kind.Level() > level {
			return
		}
		f.first = b.parts.Len()
		box := parts[0].Box()
		for i := range parts {
			if pixel > 1 {
				parts[i] = simplified(parts[i], pixel/4)
			}
			f.end, box = b.parts.Add(parts[i]...)+1, box.Joined(parts[i].Box())
		}
		b.items[band] = append(b.items[band], plane.Item{Box: box, Number: int32(len(b.features))})
		b.features = append(b.features, f)
	}
}

func simplified(line plane.Line, tolerance float64) plane.Line {
	points := make(orb.LineString, len(line))
	for i, p := range line {
		points[i] = orb.Point{float64(p.X), float64(p.Y)}
	}
	line = line[:0]
	for _, p := range simplify.DouglasPeucker(tolerance).LineString(points) {
		line = append(line, plane.Point{X: int32(p[0]), Y: int32(p[1])})
	}
	return line
}
