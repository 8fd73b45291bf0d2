package network

import (
	"milkrun/app/internal/maps/osm/flat"
	"milkrun/app/internal/maps/osm/hierarchy"
)

// components returns the strongly connected part of each node, and the size of each part (Tarjan, 1972). It keeps its own
// stack, since a search of a country's roads goes millions deep.
func components(graph *flat.Lists[hierarchy.Arc]) (part, sizes []int32) {
	type call struct{ node, next, order int32 }
	n := graph.Len()
	part, sizes = make([]int32, n), []int32{0} // part 0 is none yet
	low := make([]int32, n)
	var calls []call
	var pending []int32
	var count int32
	enter := func(node int32) {
		count++
		low[node], calls, pending = count, append(calls, call{node, 0, count}), append(pending, node)
	}
	for root := range n {
		if low[root] == 0 {
			enter(root)
		}
		for len(calls) > 0 {
			c := &calls[len(calls)-1]
			if arcs := graph.At(c.node); int(c.next) < len(arcs) {
				if to := arcs[c.next].Node; low[to] == 0 {
					enter(to) // and look at the arc again afterwards
				} else if c.next++; part[to] == 0 {
					low[c.node] = min(low[c.node], low[to])
				}
				continue
			}
			if low[c.node] == c.order {
				sizes = append(sizes, 0)
				for part[c.node] == 0 {
					part[pending[len(pending)-1]], pending = int32(len(sizes)-1), pending[:len(pending)-1]
					sizes[len(sizes)-1]++
				}
			}
			calls = calls[:len(calls)-1]
		}
	}
	return part, sizes
}
