// Package osmtest makes extracts for tests and benchmarks: tiny ones from a drawing, and large ones from a seed.
package osmtest

import (
	"strings"

	"milkrun/app/internal/geo"
	"milkrun/app/internal/maps/osm/extract"
	"milkrun/app/internal/maps/osm/plane"
)

// Step is the metres from one character of a drawing to the next, across or down.
const Step = 100

// Sketch is an extract whose nodes are the letters and digits of a drawing.
type Sketch struct {
	extract.Data
	nodes map[rune]int32
	ways  map[string]int32
}

// Draw returns a sketch with some features, each a line of one of these forms, where ~ in a value is a space:
//
//	abc highway=primary oneway=yes     a way through the nodes a, b and c
//	b barrier=bollard                  tags for a node
//	from:ab via:b to:bc type=...       a relation, with its members by role
//
// A way with no tags is a residential street. A letter that is not in the drawing is a missing node.
func Draw(drawing string, features ...string) *Sketch {
	s := &Sketch{nodes: map[rune]int32{}, ways: map[string]int32{}}
	for y, row := range strings.Split(drawing, "\n") {
		for x, r := range []rune(strings.TrimLeft(row, "\t")) {
			if !strings.ContainsRune(` -|/\`, r) {
				s.nodes[r], s.At = int32(len(s.At)), append(s.At, offset(float64(x)*Step, float64(y)*Step))
			}
		}
	}
	for _, feature := range features {
		s.add(strings.Fields(feature))
	}
	return s
}

// offset returns the point some metres east and south of a place near the equator, where the projection stretches nothing.
func offset(east, south float64) plane.Point {
	origin := plane.At(geo.Point{Lat: 0.5, Lon: 10})
	return plane.Point{X: origin.X + int32(east/origin.Scale()), Y: origin.Y + int32(south/origin.Scale())}
}

func (s *Sketch) add(fields []string) {
	var tags extract.Tags
	var members []extract.Member
	for _, field := range fields {
		if key, value, ok := strings.Cut(field, "="); ok {
			tags = append(tags, key, strings.ReplaceAll(value, "~", " "))
		} else if role, name, ok := strings.Cut(field, ":"); ok && len(name) == 1 {
			members = append(members, extract.Member{Role: role, Index: index(s.nodes, rune(name[0]))})
		} else if ok {
			members = append(members, extract.Member{Role: role, IsWay: true, Index: index(s.ways, name)})
		}
	}
	switch name := fields[0]; {
	case members != nil:
		s.Relations = append(s.Relations, extract.Relation{Members: members, Tags: tags})
	case len(name) == 1:
		s.Tagged = append(s.Tagged, extract.Node{Index: s.nodes[rune(name[0])], Tags: tags})
	default:
		if tags == nil {
			tags = extract.Tags{"highway", "residential"}
		}
		way := extract.Way{Tags: tags}
		for _, r := range name {
			way.Nodes = append(way.Nodes, index(s.nodes, r))
		}
		s.ways[name], s.Ways = int32(len(s.Ways)), append(s.Ways, way)
	}
}

func index[Key comparable](of map[Key]int32, key Key) int32 {
	if i, ok := of[key]; ok {
		return i
	}
	return extract.Missing
}

// Node returns where a character of the drawing is.
func (s *Sketch) Node(r rune) plane.Point { return s.At[s.nodes[r]] }

// Spell returns the characters of the drawing that a line passes through.
func (s *Sketch) Spell(line plane.Line) string {
	var text []rune
	for _, p := range line {
		for r, node := range s.nodes {
			if s.At[node].Metres(p) < 1 && (len(text) == 0 || text[len(text)-1] != r) {
				text = append(text, r)
			}
		}
	}
	return string(text)
}
