package separate

// negligible is the value below which an edge is left out of the support graph.
const negligible = 1e-9

type edge struct {
	a, b  int32
	value float64
}

type link struct {
	to    int32
	value float64
}

// graph is a support graph whose nodes stand for sets of customers. Node 0 is the depot, whose edges are kept apart.
type graph struct {
	// links[first[v]:last[v]] are the edges from v to other customers' nodes.
	first, last []int32
	links       []link
	// degree is the boundary of each node, and depot the part of it that goes to the depot.
	degree, depot []float64
	demand        []int64
	size          []int32
	key           []uint64
	// slot is scratch space, zero between uses.
	slot []int32
}

func (g *graph) nodes() int32 { return int32(len(g.degree)) }

func (g *graph) around(v int32) []link { return g.links[g.first[v]:g.last[v]] }

func (g *graph) reset(n int) {
	g.demand, g.size, g.key, g.slot = zeroed(g.demand, n), zeroed(g.size, n), zeroed(g.key, n), zeroed(g.slot, n)
}

// connect replaces the edges, adding up parallel ones.
func (g *graph) connect(edges []edge) {
	n := len(g.demand)
	g.first, g.last = zeroed(g.first, n+1), zeroed(g.last, n)
	g.degree, g.depot = zeroed(g.degree, n), zeroed(g.depot, n)
	for _, e := range edges {
		g.degree[e.a] += e.value
		g.degree[e.b] += e.value
		if e.a == 0 || e.b == 0 {
			g.depot[e.a+e.b] += e.value
		} else {
			g.first[e.a+1]++
			g.first[e.b+1]++
		}
	}
	for v := range n {
		g.first[v+1] += g.first[v]
		g.last[v] = g.first[v]
	}
	g.links = zeroed(g.links, int(g.first[n]))
	for _, e := range edges {
		if e.a != 0 && e.b != 0 {
			g.links[g.last[e.a]], g.links[g.last[e.b]] = link{e.b, e.value}, link{e.a, e.value}
			g.last[e.a]++
			g.last[e.b]++
		}
	}
	for v := range g.nodes() {
		end := g.first[v]
		for _, l := range g.around(v) {
			if at := g.slot[l.to]; at > g.first[v] {
				g.links[at-1].value += l.value
			} else {
				g.links[end] = l
				end++
				g.slot[l.to] = end
			}
		}
		g.last[v] = end
	}
	clear(g.slot)
}

// shrink merges nodes for as long as that is safe. Merging a set T is safe if no part of T has a smaller boundary
// than T itself: by submodularity, a set that holds part of T is then no less violated with all of it.
func (s *Separator) shrink() {
	for i := range s.group {
		s.group[i] = int32(i)
	}
	g := &s.shrunk
	for n := len(s.group); ; {
		g.reset(n)
		for i, v := range s.group {
			g.demand[v] += s.full.demand[i]
			g.size[v] += s.full.size[i]
			g.key[v] ^= s.full.key[i]
		}
		s.scratch = s.scratch[:0]
		for _, e := range s.edges {
			if a, b := s.group[e.a], s.group[e.b]; a != b {
				s.scratch = append(s.scratch, edge{a, b, e.value})
			}
		}
		g.connect(s.scratch)
		if !g.markPairs() && !g.markTriples() {
			return
		}
		n = g.renumber()
		for i, v := range s.group {
			s.group[i] = g.slot[v]
		}
	}
}

// markPairs finds disjoint pairs that are safe to merge, and notes the smaller node of each in both slots.
func (g *graph) markPairs() (found bool) {
	for a := range g.nodes() {
		for _, l := range g.around(a) {
			if g.slot[a] == 0 && g.slot[l.to] == 0 && 2*l.value >= max(g.degree[a], g.degree[l.to])-negligible {
				g.slot[a], g.slot[l.to], found = min(a, l.to), min(a, l.to), true
			}
		}
	}
	return found
}

// markTriples does the same for triangles.
func (g *graph) markTriples() (found bool) {
	for a := range g.nodes() {
		for _, ab := range g.around(a) {
			for _, bc := range g.around(ab.to) {
				b, c := ab.to, bc.to
				if b < a || c < b || g.slot[a]|g.slot[b]|g.slot[c] != 0 {
					continue
				}
				da, db, dc, ac := g.degree[a], g.degree[b], g.degree[c], g.between(a, c)
				part := min(da, db, dc, da+db-2*ab.value, db+dc-2*bc.value, da+dc-2*ac)
				if da+db+dc-2*(ab.value+bc.value+ac) <= part+negligible {
					g.slot[a], g.slot[b], g.slot[c], found = a, a, a, true
				}
			}
		}
	}
	return found
}

func (g *graph) between(a, b int32) float64 {
	for _, l := range g.around(a) {
		if l.to == b {
			return l.value
		}
	}
	return 0
}

// renumber turns the marks in slot into each node's new number, and returns how many nodes are left.
func (g *graph) renumber() int {
	next := int32(0)
	for v := range g.nodes() {
		if leader := g.slot[v]; leader != 0 && leader != v {
			g.slot[v] = g.slot[leader]
		} else {
			g.slot[v] = next
			next++
		}
	}
	return int(next)
}
