package gazetteer

import (
	"cmp"
	"slices"
	"strings"

	"milkrun/app/internal/maps/osm/extract"
	"milkrun/app/internal/maps/osm/plane"
)

type builder struct {
	*Gazetteer
	data                      *extract.Data
	streets, towns, landmarks map[string][]spot
	// keys remembers the keys of names, most of which recur.
	keys map[string]string
	// courses holds points of each street in each town, from its ways or else from its houses.
	courses map[course]*[2][]spot
	order   []course
	// associated holds the street that a relation gives a house.
	associated map[extract.Member]string
	surroundings
}

type course struct {
	key  string
	town int32
}

// Build returns the gazetteer of an extract.
func Build(data *extract.Data) *Gazetteer {
	b := &builder{
		Gazetteer: new(Gazetteer), data: data, streets: map[string][]spot{}, towns: map[string][]spot{}, landmarks: map[string][]spot{},
		keys: map[string]string{}, courses: map[course]*[2][]spot{}, associated: map[extract.Member]string{},
	}
	b.texts.Number("")
	b.survey()
	for _, r := range data.Relations {
		for _, m := range r.Members {
			if r.Tags.Is("type", "associatedStreet", "street") && m.Role != "street" {
				b.associated[extract.Member{IsWay: m.IsWay, Index: m.Index}] = r.Tags.Get("name")
			}
		}
		if r.Tags.Is("type", "multipolygon") && r.Tags.Get("addr:housenumber", "name") != "" {
			if rings, _ := data.Rings(&r); len(rings) > 0 {
				b.add(rings[0].Box().Centre(), r.Tags, "")
			}
		}
	}
	for _, node := range data.Tagged {
		b.add(data.At[node.Index], node.Tags, b.associated[extract.Member{Index: node.Index}])
	}
	for i := range data.Ways {
		b.addWay(int32(i))
	}
	b.addStreets()
	g := b.Gazetteer
	g.streets, g.towns, g.landmarks = newIndex(b.streets), newIndex(b.towns), newIndex(b.landmarks)
	return g
}

func (b *builder) key(name string) string {
	key, known := b.keys[name]
	if !known {
		key = keyOf(fold(name))
		b.keys[name] = key
	}
	return key
}

// keysOf returns the distinct keys of something's names, in every language.
func (b *builder) keysOf(tags extract.Tags) []string {
	var keys []string
	for i := 0; i < len(tags); i += 2 {
		if tag := tags[i]; tag == "name" || tag == "alt_name" || tag == "official_name" || strings.HasPrefix(tag, "name:") && len(tag) <= len("name:xxx") {
			for name := range strings.SplitSeq(tags[i+1], ";") {
				if key := b.key(name); key != "" && !slices.Contains(keys, key) {
					keys = append(keys, key)
				}
			}
		}
	}
	return keys
}

func (b *builder) addWay(index int32) {
	way := &b.data.Ways[index]
	if way.Tags.Get("addr:housenumber", "addr:interpolation", "name") == "" {
		return
	}
	line := b.data.Line(way.Nodes)
	switch {
	case len(line) == 0:
	case way.Tags.Has("addr:interpolation") && !way.Tags.Has("addr:housenumber"):
		b.interpolate(way)
	case way.Tags.Has("highway") && way.Tags.Has("name") && !way.Tags.Is("highway", "proposed", "platform", "bus_stop"):
		middle, _ := line.Along(0.5)
		s := b.spot(street, middle, way.Tags.Get("name"), nil)
		for _, key := range b.keysOf(way.Tags) {
			b.trace(key, s, 0)
		}
	default:
		b.add(line.Box().Centre(), way.Tags, b.associated[extract.Member{IsWay: true, Index: index}])
	}
}

// add files whatever a node or an outline is: a house, a town, a landmark or several.
func (b *builder) add(at plane.Point, tags extract.Tags, associated string) {
	if numbers := tags.Get("addr:housenumber"); numbers != "" {
		for number := range strings.FieldsFuncSeq(numbers, func(r rune) bool { return r == ';' || r == ',' }) {
			b.addHouse(house, at, number, cmp.Or(tags.Get("addr:street"), associated, tags.Get("addr:place")), tags)
			for _, inner := range within(code(number)) {
				b.addHouse(estimate, at, inner, cmp.Or(tags.Get("addr:street"), associated, tags.Get("addr:place")), tags)
			}
		}
	}
	what, filed := landmark, b.landmarks
	if p, ok := settlements[tags.Get("place")]; ok {
		what, filed = p.kind, b.towns
	} else if tags.Get("amenity", "shop", "tourism", "office", "leisure", "building", "aeroway", "place") == "" && !tags.Is("railway", "station") {
		return
	}
	for _, key := range b.keysOf(tags) {
		filed[key] = append(filed[key], b.spot(what, at, cmp.Or(tags.Get("name"), key), tags))
	}
}

func (b *builder) addHouse(what kind, at plane.Point, number, streetName string, tags extract.Tags) {
	if key := b.key(streetName); key != "" {
		s := b.spot(what, at, streetName, tags)
		b.trace(key, s, 1)
		s.number = b.texts.Number(code(number))
		b.streets[key] = append(b.streets[key], s)
	}
}

// trace notes a point of a street: from a way (0) or from a house (1).
func (b *builder) trace(key string, s spot, source int) {
	c := course{key, s.town}
	if b.courses[c] == nil {
		b.courses[c], b.order = new([2][]spot), append(b.order, c)
	}
	b.courses[c][source] = append(b.courses[c][source], s)
}

// addStreets files each street of each town at the point that is nearest to its middle.
func (b *builder) addStreets() {
	for _, c := range b.order {
		points := b.courses[c][0]
		if len(points) == 0 {
			points = b.courses[c][1]
		}
		var line plane.Line
		for _, s := range points {
			line = append(line, s.at)
		}
		centre := line.Box().Centre()
		middle := slices.MinFunc(points, func(s, t spot) int { return cmp.Compare(s.at.Units(centre), t.at.Units(centre)) })
		middle.kind, middle.postcode = street, 0
		b.streets[c.key] = append(b.streets[c.key], middle)
	}
}
