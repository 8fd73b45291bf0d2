package cp

// components is the working memory of Tarjan's algorithm for strongly connected components.
type components struct {
	// order numbers the nodes from 1 as they are visited. part is none until a node's component is complete.
	order, part []int
	stack       []int
	visited     int
}

func newComponents(nodes int) components {
	return components{order: make([]int, nodes), part: make([]int, nodes)}
}

// propagateAllDifferent removes the legs that are in no complete matching: those between different components of the
// residual network (Régin 1994).
func (e *engine) propagateAllDifferent() {
	p := &e.parts
	clear(p.order)
	p.visited, p.stack = 0, p.stack[:0]
	for node := range p.order {
		if p.order[node] == 0 && !e.failed {
			e.connect(node)
		}
	}
	for i := 0; i < e.N && !e.interrupted(i); i++ {
		for j := range e.next[i].all() {
			if p.part[i] != p.part[e.N+j] {
				e.removeLeg(i, j)
			}
		}
	}
}

// connect visits a node and returns the earliest unfinished node that it reaches.
func (e *engine) connect(node int) (low int) {
	p := &e.parts
	p.visited++
	p.order[node], p.part[node], low = p.visited, none, p.visited
	if e.interrupted(p.visited) {
		return low
	}
	base := len(p.stack)
	p.stack = append(p.stack, node)
	follow := func(to int) {
		if p.order[to] == 0 {
			low = min(low, e.connect(to))
		} else if p.part[to] == none {
			low = min(low, p.order[to])
		}
	}
	if node >= e.N {
		for i := range e.returns(node - e.N) {
			follow(i)
		}
	} else {
		for j := range e.next[node].all() {
			follow(e.N + j)
		}
		if node == depot && e.routes > e.fewest {
			follow(e.N + depot)
		}
	}
	if low == p.order[node] {
		for _, member := range p.stack[base:] {
			p.part[member] = node
		}
		p.stack = p.stack[:base]
	}
	return low
}
