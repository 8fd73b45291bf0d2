package hierarchy

import (
	"slices"

	"milkrun/app/internal/maps/osm/flat"
)

// The most nodes that a search for witnesses settles, when a node is only being rated and when it is contracted. A search
// that gives up adds a shortcut that was not needed, and so never makes a path wrong.
const ratingEffort, contractingEffort = 30, 500

// edge is an arc of the graph that remains, which stands for so many hops of the original.
type edge struct {
	link
	hops int32
}

type contractor struct {
	// edges holds each node's edges out, and in.
	edges [2][][]edge
	depth []int32

	// The search for witnesses: the weight to each node, and the weight that a witness must not exceed for each target.
	marks   []mark
	touched []int32
	queue   queue

	shortcuts []shortcut
}

type mark struct{ weight, allowed int32 }

type shortcut struct {
	from int32
	edge
}

// Contract returns the hierarchy of a graph, given as each node's arcs. It reports the share done now and then.
func Contract(graph *flat.Lists[Arc], progress func(share float64)) *Hierarchy {
	n := graph.Len()
	c := &contractor{
		edges: [2][][]edge{make([][]edge, n), make([][]edge, n)}, depth: make([]int32, n),
		marks: slices.Repeat([]mark{{Never, -1}}, int(n)),
	}
	for from := range n {
		for _, arc := range graph.At(from) {
			if arc.Node != from {
				c.join(shortcut{from, edge{link{arc, direct}, 1}})
			}
		}
	}
	var waiting queue
	for node := range n {
		waiting.push(c.rate(node), node)
	}
	h := &Hierarchy{rank: make([]int32, n)}
	var links []link
	for len(waiting) > 0 {
		// Ratings go stale as neighbours are contracted. Each is renewed only when its node comes up.
		_, node := waiting.pop()
		if rating := c.rate(node); len(waiting) > 0 && rating > waiting.least() {
			waiting.push(rating, node)
			continue
		}
		h.rank[node], h.node = int32(len(h.node)), append(h.node, node)
		for direction := range c.edges {
			links = links[:0]
			for _, e := range c.edges[direction][node] {
				links = append(links, e.link)
			}
			h.up[direction].Add(links...)
		}
		c.contract(node)
		if len(h.node)%1024 == 0 {
			share := float64(len(h.node)) / float64(n)
			progress(share * (0.4 + 0.6*share*share*share*share)) // the last nodes take longest
		}
	}
	h.renumber()
	return h
}

func (h *Hierarchy) renumber() {
	for direction := range h.up {
		for node := range h.up[direction].Len() {
			links := h.up[direction].At(node)
			for i, l := range links {
				if links[i].Node = h.rank[l.Node]; l.via != direct {
					links[i].via = h.rank[l.via]
				}
			}
		}
	}
}

// join adds an edge, or lowers the one that is there.
func (c *contractor) join(s shortcut) {
	ends := [2]int32{s.from, s.Node}
	for direction, at := range ends {
		s.Node = ends[1-direction]
		edges := &c.edges[direction][at]
		if i := slices.IndexFunc(*edges, func(e edge) bool { return e.Node == s.Node }); i < 0 {
			*edges = append(*edges, s.edge)
		} else if s.Weight < (*edges)[i].Weight {
			(*edges)[i] = s.edge
		}
	}
}

// rate returns how much contracting a node would harm: by its depth, and by the edges and hops added for each removed
// (Dibbelt, Strasser and Wagner, 2016).
func (c *contractor) rate(node int32) int32 {
	c.bypass(node, ratingEffort)
	removed, removedHops, addedHops := 1, 1, 0
	for direction := range c.edges {
		for _, e := range c.edges[direction][node] {
			removed, removedHops = removed+1, removedHops+int(e.hops)
		}
	}
	for _, s := range c.shortcuts {
		addedHops += int(s.hops)
	}
	return int32(250*int(c.depth[node]) + 1000*len(c.shortcuts)/removed + 500*addedHops/removedHops)
}

// contract takes out the node that was rated last.
func (c *contractor) contract(node int32) {
	if len(c.shortcuts) > 0 {
		c.bypass(node, contractingEffort)
	}
	for direction := range c.edges {
		for _, e := range c.edges[direction][node] {
			back := &c.edges[1-direction][e.Node]
			*back = slices.DeleteFunc(*back, func(e edge) bool { return e.Node == node })
			c.depth[e.Node] = max(c.depth[e.Node], c.depth[node]+1)
		}
		c.edges[direction][node] = nil
	}
	for _, s := range c.shortcuts {
		c.join(s)
	}
}

// bypass lists the shortcuts that would keep every distance if a node were taken out.
func (c *contractor) bypass(node int32, effort int) {
	c.shortcuts = c.shortcuts[:0]
	outs := c.edges[forward][node]
	for _, in := range c.edges[backward][node] {
		c.seekWitnesses(in, node, effort)
		for _, out := range outs {
			if c.marks[out.Node].allowed >= 0 {
				c.marks[out.Node].allowed = -1
				c.shortcuts = append(c.shortcuts, shortcut{in.Node, edge{link{Arc{out.Node, in.Plus(out.Cost)}, node}, in.hops + out.hops}})
			}
		}
	}
}

// seekWitnesses looks for paths that avoid a node and are no worse than coming in by an edge and going on. The targets
// for which it finds none keep an allowance.
func (c *contractor) seekWitnesses(in edge, avoid int32, effort int) {
	outs, marks := c.edges[forward][avoid], c.marks
	for _, out := range outs {
		if out.Node != in.Node {
			marks[out.Node].allowed = in.Weight + out.Weight
		}
	}
	bound := c.bound(outs)
	marks[in.Node].weight, marks[avoid].weight = 0, -1
	c.touched, c.queue = append(c.touched[:0], in.Node, avoid), c.queue[:0]
	for c.queue.push(0, in.Node); len(c.queue) > 0 && c.queue.least() < bound && effort > 0; {
		weight, node := c.queue.pop()
		if weight > marks[node].weight {
			continue
		}
		effort--
		edges := c.edges[forward][node]
		for i := range edges {
			to, reached := edges[i].Node, weight+edges[i].Weight
			m := &marks[to]
			if reached > bound || reached >= m.weight {
				continue
			}
			m.weight, c.touched = reached, append(c.touched, to)
			c.queue.push(reached, to)
			if reached <= m.allowed {
				m.allowed = -1
				bound = c.bound(outs)
			}
		}
	}
	for _, node := range c.touched {
		marks[node].weight = Never
	}
}

// bound returns the greatest allowance that a witness might still meet. None can where no other edge leads to the target.
func (c *contractor) bound(outs []edge) int32 {
	bound := int32(-1)
	for i := range outs {
		if to := outs[i].Node; len(c.edges[backward][to]) > 1 {
			bound = max(bound, c.marks[to].allowed)
		}
	}
	return bound
}
