// Package extract reads an OpenStreetMap extract into memory: its nodes, ways and relations, with the tags that routing,
// addresses and the street map need.
//
// It decodes the PBF format itself, on protowire. The one complete Go reader, paulmach/osm, needs C's zlib whenever cgo
// is on, as it is for the window, and panics beyond recovery on files whose nodes are not dense.
package extract

import (
	"iter"
	"slices"
	"strings"

	"milkrun/app/internal/maps/osm/plane"
)

// Missing stands for a node or a way that the extract names but lacks, as a clipped one does.
const Missing = -1

// Data is an extract. Nodes and ways are referred to by their index in At and Ways.
type Data struct {
	At []plane.Point
	// Tagged holds the nodes that have tags.
	Tagged    []Node
	Ways      []Way
	Relations []Relation
}

// Node is a node with tags.
type Node struct {
	Index int32
	Tags  Tags
}

// Way is a line or an outline.
type Way struct {
	Nodes []int32
	Tags  Tags
}

// Relation groups nodes and ways. Members that are relations are left out.
type Relation struct {
	Members []Member
	Tags    Tags
}

// Member is a node or a way with its part in a relation.
type Member struct {
	IsWay bool
	Index int32
	Role  string
}

// Tags holds keys and values by turns.
type Tags []string

// Get returns the value of the first of the keys that is present, or "".
func (t Tags) Get(keys ...string) string {
	for _, key := range keys {
		for i := 0; i < len(t); i += 2 {
			if t[i] == key {
				return t[i+1]
			}
		}
	}
	return ""
}

// Is reports whether a key has one of some values.
func (t Tags) Is(key string, values ...string) bool { return slices.Contains(values, t.Get(key)) }

// Has reports whether a key is present and does not say no.
func (t Tags) Has(key string) bool { return !t.Is(key, "", "no") }

// kept holds the keys that are read, up to their first colon.
var kept = func() map[string]bool {
	keys := map[string]bool{}
	for key := range strings.FieldsSeq(`access addr admin_level aeroway alt_name amenity area barrier bicycle bollard boundary bridge
		building cycleway direction duration except goods hgv highway junction kerb landuse lanes lane_markings layer leisure
		maxheight maxlength maxspeed maxweight maxweightrating maxwidth motor_vehicle motorcar motorroad name natural office
		official_name oneway place population railway ref restriction route service shop smoothness surface tourism tracktype
		traffic_signals tunnel type vehicle water waterway width`) {
		keys[key] = true
	}
	return keys
}()

func isKept(key string) bool {
	head, _, _ := strings.Cut(key, ":")
	return kept[head] || key == "source:maxspeed"
}

// Runs yields the stretches of a way between the nodes that are missing, if they have two nodes or more.
func (w *Way) Runs() iter.Seq[[]int32] {
	return func(yield func([]int32) bool) {
		for rest := w.Nodes; len(rest) > 1; {
			end := slices.Index(rest, Missing)
			if end < 0 {
				end = len(rest)
			}
			if end > 1 && !yield(rest[:end:end]) {
				return
			}
			rest = rest[min(end+1, len(rest)):]
		}
	}
}

// Line returns the positions of those nodes that are present.
func (d *Data) Line(nodes []int32) plane.Line {
	line := make(plane.Line, 0, len(nodes))
	for _, node := range nodes {
		if node != Missing {
			line = append(line, d.At[node])
		}
	}
	return line
}

// Frame returns the box around the bulk of the nodes. A header's box may be wrong, and stray ways reach far outside.
func (d *Data) Frame() plane.Box {
	const samples, strays = 20_000, 400 // one in so many is left out on each side
	var xs, ys []int32
	for i := 0; i < len(d.At); i += 1 + len(d.At)/samples {
		xs, ys = append(xs, d.At[i].X), append(ys, d.At[i].Y)
	}
	slices.Sort(xs)
	slices.Sort(ys)
	low, high := len(xs)/strays, len(xs)-1-len(xs)/strays
	return plane.Box{Min: plane.Point{X: xs[low], Y: ys[low]}, Max: plane.Point{X: xs[high], Y: ys[high]}}
}
