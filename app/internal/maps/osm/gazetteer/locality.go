package gazetteer

import (
	"cmp"
	"slices"
	"strconv"

	"milkrun/app/internal/maps/osm/extract"
	"milkrun/app/internal/maps/osm/plane"
)

// settlements holds the values of place that are part of addresses, and the metres within which a house may belong to one.
var settlements = map[string]struct {
	kind  kind
	reach float64
}{
	"city": {town, 15_000}, "town": {town, 6000}, "village": {town, 4000},
	"borough": {district, 8000}, "suburb": {district, 3000}, "quarter": {district, 1500}, "neighbourhood": {district, 1500}, "hamlet": {district, 1000},
}

// The costs of a mention that a spot's own tags do not make.
const costBoundary, costNearest = 2, 4

// region is a town or a district: a boundary with its admin_level, or else a node of some value of place.
type region struct {
	name  string
	keys  []string
	rings []plane.Line
	level int
	at    plane.Point
	place string
}

// surroundings tells which towns a point lies in or near.
type surroundings struct {
	regions []region
	tree    plane.Tree
	// known remembers the answer for each small square and tagged town.
	known map[whereabouts]spot
}

type whereabouts struct {
	square       plane.Point
	city, suburb string
}

func (b *builder) survey() {
	const state = 4 // larger areas tell no two addresses of an extract apart
	var items []plane.Item
	add := func(r region, box plane.Box) {
		items, b.regions = append(items, plane.Item{Box: box, Number: int32(len(b.regions))}), append(b.regions, r)
	}
	for _, r := range b.data.Relations {
		if level, _ := strconv.Atoi(r.Tags.Get("admin_level")); level > state && r.Tags.Is("boundary", "administrative") && r.Tags.Has("name") {
			if rings, whole := b.data.Rings(&r); whole && len(rings) > 0 {
				add(region{name: r.Tags.Get("name"), keys: b.keysOf(r.Tags), rings: rings, level: level}, slices.Concat(rings...).Box())
			}
		}
	}
	for _, node := range b.data.Tagged {
		if s, ok := settlements[node.Tags.Get("place")]; ok && node.Tags.Has("name") {
			at := b.data.At[node.Index]
			add(region{name: node.Tags.Get("name"), keys: b.keysOf(node.Tags), at: at, place: node.Tags.Get("place")}, plane.Box{Min: at, Max: at}.Grown(s.reach/at.Scale()))
		}
	}
	b.tree, b.known = plane.NewTree(items), map[whereabouts]spot{}
}

// spot returns a spot with its postcode and its towns.
func (b *builder) spot(what kind, at plane.Point, name string, tags extract.Tags) spot {
	const squareBits = 11 // about 50 m
	w := whereabouts{plane.Point{X: at.X >> squareBits, Y: at.Y >> squareBits}, tags.Get("addr:city"), tags.Get("addr:suburb", "addr:place")}
	s, known := b.known[w]
	if !known {
		townName, mentions := b.locate(at, w)
		s = spot{town: b.texts.Number(townName), locality: b.localities.Add(mentions...)}
		b.known[w] = s
	}
	s.kind, s.at, s.name, s.postcode = what, at, b.texts.Number(name), b.texts.Number(tags.Get("addr:postcode"))
	return s
}

// locate returns the name of a point's town, and all that its address might give as one: what its tags say, the boundaries
// around it, and the nearest place of each size.
func (b *builder) locate(at plane.Point, w whereabouts) (name string, mentions []mention) {
	note := func(cost int32, keys ...string) {
		for _, key := range keys {
			if _, filed := b.towns[key]; !filed && key != "" {
				b.towns[key] = nil
			}
			if m := (mention{b.texts.Number(key), cost}); key != "" && !slices.ContainsFunc(mentions, func(n mention) bool { return n.key == m.key }) {
				mentions = append(mentions, m)
			}
		}
	}
	note(0, b.key(w.city), b.key(w.suburb))
	const commune = 8
	var boundary region
	var near []region
	b.tree.Search(plane.Box{Min: at, Max: at}, func(i int32) {
		if r := b.regions[i]; r.rings == nil {
			near = append(near, r)
		} else if r.encloses(at) {
			if note(costBoundary, r.keys...); r.level <= commune && r.level > boundary.level {
				boundary = r
			}
		}
	})
	slices.SortFunc(near, func(r, s region) int { return cmp.Compare(at.Units(r.at), at.Units(s.at)) })
	name = cmp.Or(w.city, boundary.name)
	var seen []string
	for _, r := range near {
		// A village's houses are not the next town's. But a city takes in what lies around it, unless the town is known.
		isTown := settlements[r.place].kind == town
		if slices.Contains(seen, r.place) || isTown && slices.Contains(seen, "") && (r.place != "city" || w.city+boundary.name != "") {
			continue
		}
		if seen = append(seen, r.place); isTown {
			seen, name = append(seen, ""), cmp.Or(name, r.name)
		}
		note(costNearest, r.keys...)
	}
	if name == "" && len(near) > 0 {
		name = near[0].name
	}
	return name, mentions
}

func (r *region) encloses(p plane.Point) bool {
	inside := false
	for _, ring := range r.rings {
		inside = inside != ring.Encloses(p)
	}
	return inside
}
