package separate

// walk is a set of nodes that changes one node at a time, each step costing only that node's edges.
type walk struct {
	g       *graph
	members bitset
	// change is what the boundary would gain if a node outside joined; a member that left would gain the opposite.
	change   []float64
	boundary float64
	demand   int64
	size     int32
	key      uint64
	// near lists the nodes that have been flipped or are next to one that has.
	near   []int32
	isNear []bool
}

func (w *walk) reset(g *graph) {
	n := len(g.degree)
	*w = walk{
		g: g, members: zeroed(w.members, (n+63)/64), change: append(w.change[:0], g.degree...),
		near: w.near[:0], isNear: zeroed(w.isNear, n),
	}
}

func (w *walk) empty() { w.reset(w.g) }

// fill makes the set hold every customer, with only the depot's neighbours near.
func (w *walk) fill() {
	w.empty()
	g := w.g
	for v := int32(1); v < g.nodes(); v++ {
		w.members[v>>6] |= 1 << (v & 63)
		w.change[v] = 2*g.depot[v] - g.degree[v]
		w.demand, w.size, w.key = w.demand+g.demand[v], w.size+g.size[v], w.key^g.key[v]
		if g.depot[v] > 0 {
			w.boundary += g.depot[v]
			w.touch(v)
		}
	}
}

func (w *walk) touch(v int32) {
	if !w.isNear[v] {
		w.isNear[v], w.near = true, append(w.near, v)
	}
}

// flip adds the node, or removes it if it is a member.
func (w *walk) flip(v int32) {
	sign := int32(1)
	if w.members.has(v) {
		sign = -1
	}
	w.members[v>>6] ^= 1 << (v & 63)
	w.boundary += float64(sign) * w.change[v]
	w.demand += int64(sign) * w.g.demand[v]
	w.size += sign * w.g.size[v]
	w.key ^= w.g.key[v]
	w.touch(v)
	for _, l := range w.g.around(v) {
		w.change[l.to] -= float64(2*sign) * l.value
		w.touch(l.to)
	}
}

// assign makes the set hold the customers' nodes for which in is true.
func (w *walk) assign(in func(v int32) bool) {
	w.empty()
	for v := int32(1); v < w.g.nodes(); v++ {
		if in(v) {
			w.flip(v)
		}
	}
}

// cheapest returns the near node, among the members or among the others, whose flip adds least to the boundary when
// each unit of demand in the set is worth reward. It returns 0 if there is none.
func (w *walk) cheapest(member bool, reward float64) (best int32) {
	sign, least := 1.0, 1e18
	if member {
		sign = -1
	}
	for _, v := range w.near {
		if w.members.has(v) == member {
			if cost := sign * (w.change[v] - reward*float64(w.g.demand[v])); cost < least {
				best, least = v, cost
			}
		}
	}
	return best
}
