package extract

import (
	"bytes"
	"cmp"
	"errors"
	"slices"
	"strings"

	"milkrun/app/internal/geo"
	"milkrun/app/internal/maps/osm/plane"
)

// decoder gathers blocks. Ids become indices only at the end, since a file need not be sorted.
type decoder struct {
	wire
	data        Data
	nodes, ways ids
	// refs holds the ids of each way's nodes, still packed, and members those of each relation's members.
	refs    [][]byte
	members [][]int64
	// lastWays is the number of ways in the latest block, and mostWays the most in any before it.
	lastWays, mostWays int

	// The present block's strings, which of them are keys to keep, and its scale of coordinates in nanodegrees.
	strings                []string
	keep                   []bool
	grain, northOf, eastOf int64
}

func (d *decoder) block(block []byte) error {
	d.strings, d.keep, d.grain, d.northOf, d.eastOf = d.strings[:0], d.keep[:0], 100, 0, 0
	var groups [][]byte
	for f := range d.fields(block) {
		switch f.number {
		case 1:
			for s := range d.fields(f.bytes) {
				text := strings.ToValidUTF8(string(s.bytes), "")
				d.strings, d.keep = append(d.strings, text), append(d.keep, isKept(text))
			}
		case 2:
			groups = append(groups, f.bytes)
		case 17:
			d.grain = int64(f.value)
		case 19:
			d.northOf = int64(f.value)
		case 20:
			d.eastOf = int64(f.value)
		}
	}
	before := len(d.ways)
	for _, group := range groups {
		for f := range d.fields(group) {
			switch c := d.columns(f.bytes); f.number {
			case 1:
				d.node(d.signed(&c[1]), d.signed(&c[8]), d.signed(&c[9]), d.tags(c[2], c[3]))
			case 2:
				d.denseNodes(c[1], c[8], c[9], c[10])
			case 3:
				d.ways.add(int64(d.next(&c[1])))
				d.data.Ways, d.refs = append(d.data.Ways, Way{Tags: d.tags(c[2], c[3])}), append(d.refs, bytes.Clone(c[8]))
			case 4:
				d.relation(d.tags(c[2], c[3]), c[8], c[9], c[10])
			}
		}
	}
	d.lastWays, d.mostWays = len(d.ways)-before, max(d.mostWays, d.lastWays)
	return d.err
}

func (d *decoder) text(index uint64) string {
	if index >= uint64(len(d.strings)) {
		d.err = errDamaged
		return ""
	}
	return d.strings[index]
}

func (d *decoder) tag(tags Tags, key, value uint64) Tags {
	if d.text(key) != "" && d.keep[key] {
		return append(tags, d.text(key), d.text(value))
	}
	return tags
}

func (d *decoder) tags(keys, values []byte) Tags {
	tags := make(Tags, 0, 32)
	for len(keys) > 0 {
		tags = d.tag(tags, d.next(&keys), d.next(&values))
	}
	return append(Tags(nil), tags...)
}

func (d *decoder) node(id, lat, lon int64, tags Tags) {
	at := geo.Point{Lat: float64(d.northOf+d.grain*lat) / 1e9, Lon: float64(d.eastOf+d.grain*lon) / 1e9}
	if !at.Valid() {
		return // and so it is missing
	}
	if len(tags) > 0 {
		d.data.Tagged = append(d.data.Tagged, Node{int32(len(d.data.At)), tags})
	}
	d.nodes.add(id)
	d.data.At = append(d.data.At, plane.At(at))
}

// denseNodes reads columns of differences. Each node's tags end with a zero.
func (d *decoder) denseNodes(ids, lats, lons, pairs []byte) {
	var id, lat, lon int64
	for len(ids) > 0 {
		id, lat, lon = id+d.signed(&ids), lat+d.signed(&lats), lon+d.signed(&lons)
		var tags Tags
		for len(pairs) > 0 {
			key := d.next(&pairs)
			if key == 0 {
				break
			}
			tags = d.tag(tags, key, d.next(&pairs))
		}
		d.node(id, lat, lon, tags)
	}
}

func (d *decoder) relation(tags Tags, roles, ids, kinds []byte) {
	const way, relation = 1, 2
	r := Relation{Tags: tags}
	var id int64
	var members []int64
	for len(ids) > 0 {
		id += d.signed(&ids)
		if role, kind := d.text(d.next(&roles)), d.next(&kinds); kind != relation {
			r.Members, members = append(r.Members, Member{IsWay: kind == way, Role: role}), append(members, id)
		}
	}
	d.data.Relations, d.members = append(d.data.Relations, r), append(d.members, members)
}

func (d *decoder) finish() (*Data, error) {
	// The format has no mark for its end. But nodes come first, then ways, then relations, and writers fill each block.
	const fullBlock = 8000
	switch {
	case len(d.ways) == 0 || len(d.nodes) == 0:
		return nil, errors.New("it holds no roads; if it is a download that did not finish, download it again")
	case len(d.members) == 0 && (d.lastWays == fullBlock || d.lastWays == d.mostWays && d.lastWays > fullBlock/10):
		return nil, errCut
	}
	d.nodes.sort()
	d.ways.sort()
	var nodes []int32
	for i, refs := range d.refs {
		var id int64
		at := 0
		for nodes = nodes[:0]; len(refs) > 0; {
			id += d.signed(&refs)
			nodes = append(nodes, d.nodes.find(id, &at))
		}
		d.data.Ways[i].Nodes, d.refs[i] = slices.Clone(slices.Compact(nodes)), nil
	}
	for i, members := range d.members {
		for j, id := range members {
			m, among := &d.data.Relations[i].Members[j], d.nodes
			if m.IsWay {
				among = d.ways
			}
			m.Index = among.find(id, new(int))
		}
	}
	data := d.data // a copy, so that the ids can be collected
	return &data, d.err
}

// ids leads from ids to indices.
type ids []numbered

type numbered struct {
	id    int64
	index int32
}

func (l *ids) add(id int64) { *l = append(*l, numbered{id, int32(len(*l))}) }

func (l ids) sort() { slices.SortFunc(l, func(a, b numbered) int { return cmp.Compare(a.id, b.id) }) }

// find looks first just after the position at, which it then moves: a way's nodes often have consecutive ids.
func (l ids) find(id int64, at *int) int32 {
	found := *at+1 < len(l) && l[*at+1].id == id
	if *at++; !found {
		*at, found = slices.BinarySearchFunc(l, id, func(n numbered, id int64) int { return cmp.Compare(n.id, id) })
	}
	if !found {
		return Missing
	}
	return l[*at].index
}
