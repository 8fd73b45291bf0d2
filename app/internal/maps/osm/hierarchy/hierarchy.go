// Package hierarchy finds shortest paths in a large directed graph by contraction hierarchies (Geisberger, Sanders,
// Schultes and Vetter, 2012), and tables of them by buckets (Knopp, Sanders, Schultes, Schulz and Wagner, 2007).
package hierarchy

import (
	"math"
	"slices"
	"sync"

	"milkrun/app/internal/maps/osm/flat"
)

// Cost is what a path costs. The least Weight decides, and the others are carried along.
type Cost struct{ Weight, Time, Length int32 }

// Never is the weight of a path that does not exist.
const Never = math.MaxInt32 / 2

// Plus returns the sum.
func (c Cost) Plus(d Cost) Cost {
	return Cost{c.Weight + d.Weight, c.Time + d.Time, c.Length + d.Length}
}

// Arc leads to a node at a cost. At the start of a search it leads there from the source, and at the end from there to
// the target.
type Arc struct {
	Node int32
	Cost
}

// link is an arc of the hierarchy. It is a shortcut past the node via, unless that is direct.
type link struct {
	Arc
	via int32
}

const direct = -1

// The directions of a search.
const forward, backward = 0, 1

// Hierarchy is a contracted graph. It is safe for concurrent use.
type Hierarchy struct {
	// Inside, nodes are numbered in the order of their contraction, which keeps the important ones close in memory.
	rank, node []int32
	// up holds each node's links to higher nodes, and from them.
	up       [2]flat.Lists[link]
	climbers sync.Pool
}

// Columns returns what is saved.
func (h *Hierarchy) Columns() []flat.Column {
	return slices.Concat([]flat.Column{flat.Of(&h.rank), flat.Of(&h.node)}, h.up[forward].Columns(), h.up[backward].Columns())
}

// queue is a binary heap of nodes by key, each pair packed into a word. container/heap would take twice as long.
type queue []int64

func (q *queue) push(key, node int32) {
	entry := int64(key)<<32 | int64(node)
	heap := append(*q, entry)
	i := len(heap) - 1
	for ; i > 0 && heap[(i-1)/2] > entry; i = (i - 1) / 2 {
		heap[i] = heap[(i-1)/2]
	}
	heap[i], *q = entry, heap
}

func (q queue) least() int32 { return int32(q[0] >> 32) }

func (q *queue) pop() (key, node int32) {
	heap := *q
	top, n := heap[0], len(heap)-1
	last, i := heap[n], 0
	for child := 1; child < n; child = 2*i + 1 {
		child += int(uint64(heap[child+1]-heap[child]) >> 63) // the lesser, without a branch
		if heap[child] >= last {
			break
		}
		heap[i], i = heap[child], child
	}
	heap[i], *q = last, heap[:n]
	return int32(top >> 32), int32(top)
}
