package network

import (
	"slices"

	"milkrun/app/internal/maps/osm/extract"
)

// bans holds the turn restrictions as a trie of the edges that lead up to them. Its roots are the edges, and its other
// nodes the copies. As in Aho and Corasick (1975), a copy falls back to the node for the longest end of its path that is in
// the trie too, so that restrictions which overlap all bind.
type bans struct {
	child  map[[2]int32]int32
	parent map[int32]int32
	// no and only list, by node, the exits that are banned and those outside which all are.
	no, only map[int32][]int32
}

func (b *builder) readRestrictions() {
	b.bans = bans{map[[2]int32]int32{}, map[int32]int32{}, map[int32][]int32{}, map[int32][]int32{}}
	edgesOf := map[int32][]int32{}
	for i, s := range b.segments {
		edgesOf[s.way] = append(edgesOf[s.way], int32(2*i), int32(2*i+1))
	}
	for _, r := range b.data.Relations {
		binds, only := b.vehicle.Restriction(r.Tags)
		if !binds {
			continue
		}
		m, whole := membersOf(r)
		if !whole {
			continue // half of an only_ restriction would close its junction
		}
		for _, from := range m.from {
			var paths [][]int32
			for _, edge := range edgesOf[from] {
				if path := b.follow(edge, m); path != nil {
					paths = append(paths, path)
				}
			}
			if len(paths) == 1 { // else the way runs on through the junction, and either side might be meant
				b.restrict(paths[0], m.to, only)
			}
		}
	}
}

// members holds a restriction's ways by role. via is empty if it goes by a node.
type members struct {
	from, via, to []int32
	node          int32
}

func membersOf(r extract.Relation) (m members, whole bool) {
	m.node = extract.Missing
	for _, member := range r.Members {
		switch {
		case member.Role != "from" && member.Role != "via" && member.Role != "to":
		case member.Index == extract.Missing:
			return m, false
		case member.Role == "via" && !member.IsWay:
			m.node = member.Index
		case member.Role == "via":
			m.via = append(m.via, member.Index)
		case member.Role == "from" && member.IsWay:
			m.from = append(m.from, member.Index)
		case member.IsWay:
			m.to = append(m.to, member.Index)
		}
	}
	return m, true
}

// exitsOn returns the open edges of some ways that go on from an edge.
func (b *builder) exitsOn(edge int32, ways []int32) []int32 {
	return slices.DeleteFunc(slices.Clone(b.exits[b.head(edge)]), func(exit int32) bool {
		return !b.open(exit) || !slices.Contains(ways, b.segments[exit/2].way)
	})
}

// follow returns the edges from one up to a restriction's last junction, or nil if it does not lead there.
func (b *builder) follow(edge int32, m members) []int32 {
	if !b.open(edge) || m.via == nil && b.head(edge) != m.node {
		return nil
	}
	path := []int32{edge}
	for {
		onward := slices.DeleteFunc(b.exitsOn(edge, m.via), func(exit int32) bool { return slices.Contains(path, exit) || slices.Contains(path, exit^1) })
		if len(onward) == 0 {
			break
		}
		edge = onward[0]
		path = append(path, edge)
	}
	if m.via != nil && len(path) == 1 || len(b.exitsOn(edge, m.to)) == 0 {
		return nil
	}
	return path
}

func (b *builder) restrict(path, to []int32, only bool) {
	node := path[0]
	for _, edge := range path[1:] {
		if only {
			b.bans.only[node] = append(b.bans.only[node], edge)
		}
		step := [2]int32{node, edge}
		if _, known := b.bans.child[step]; !known {
			fresh := int32(len(b.costs) + len(b.copied))
			b.bans.child[step], b.bans.parent[fresh], b.copied = fresh, node, append(b.copied, edge)
		}
		node = b.bans.child[step]
	}
	last := path[len(path)-1]
	exits := b.exitsOn(last, to)
	if slices.Contains(exits, last^1) && len(to) == 1 { // a U-turn, and not going on along the same way
		exits = []int32{last ^ 1}
	}
	if only {
		b.bans.only[node] = append(b.bans.only[node], exits...)
	} else {
		b.bans.no[node] = append(b.bans.no[node], exits...)
	}
}

// fallback returns the node whose restrictions bind at a copy too, or false for an edge.
func (b *builder) fallback(node int32) (int32, bool) {
	if int(node) < len(b.costs) {
		return 0, false
	}
	if shorter, ok := b.fallback(b.bans.parent[node]); ok {
		return b.after(shorter, b.edgeOf(node)), true
	}
	return b.edgeOf(node), true
}

// after returns the node that one comes to by taking an exit.
func (b *builder) after(node, exit int32) int32 {
	for more := true; more; node, more = b.fallback(node) {
		if child, ok := b.bans.child[[2]int32{node, exit}]; ok {
			return child
		}
	}
	return exit
}

func (b *builder) banned(node, exit int32) bool {
	for more := true; more; node, more = b.fallback(node) {
		if only := b.bans.only[node]; slices.Contains(b.bans.no[node], exit) || only != nil && !slices.Contains(only, exit) {
			return true
		}
	}
	return false
}
