package cuts

import (
	"cmp"
	"container/heap"
	"context"
	"math"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"milkrun/solver/internal/model"
)

// node is a part of the search: its parent's last LP, and one decision more.
type node struct {
	from     *snapshot
	decision *row
	// bound is proved, and estimate is what strong branching expects it to become.
	bound, estimate float64
	depth           int
	bytes           int64
}

// queue is a heap of nodes, the lowest bound first.
type queue []*node

func (q queue) Len() int      { return len(q) }
func (q queue) Swap(a, b int) { q[a], q[b] = q[b], q[a] }
func (q *queue) Push(nd any)  { *q = append(*q, nd.(*node)) }

func (q queue) Less(a, b int) bool {
	return cmp.Or(cmp.Compare(q[a].bound, q[b].bound), q[b].depth-q[a].depth, cmp.Compare(q[a].estimate, q[b].estimate)) < 0
}

func (q *queue) Pop() any {
	last := len(*q) - 1
	nd := (*q)[last]
	*q = slices.Delete(*q, last, last+1)
	return nd
}

// tree hands out the open nodes, best bound first. While there is no plan to prune with, it goes depth first.
type tree struct {
	*search
	lock    sync.Mutex
	changed *sync.Cond
	open    queue
	// dive holds the nodes of the depth-first search.
	dive []*node
	// busy holds the bound of each worker's node, or infinity.
	busy  []float64
	bytes int64
	// ended is set when the search stops with nodes left.
	ended bool
}

// explore runs the whole search.
func (s *search) explore(ctx context.Context) error {
	t := &tree{search: s, busy: slices.Repeat([]float64{math.Inf(1)}, max(s.opts.Threads, 1))}
	t.changed = sync.NewCond(&t.lock)
	t.open = queue{{from: s.firstLP(ctx), bound: 0}}
	group, inner := errgroup.WithContext(ctx)
	for id := range t.busy {
		group.Go(func() error { return t.work(inner, id) })
	}
	if err := group.Wait(); err != nil || t.ended {
		return err
	}
	s.board.Exhausted(s.method)
	return nil
}

func (t *tree) work(ctx context.Context, id int) error {
	w, err := t.newWorker(id)
	if err != nil {
		return err
	}
	defer w.close()
	for nd := t.take(id); nd != nil; nd = t.take(id) {
		children, err := w.expand(ctx, nd)
		if t.give(id, children, err != nil); err != nil {
			return err
		}
	}
	return nil
}

// expand solves a node and returns its children, the more promising last.
func (w *worker) expand(ctx context.Context, nd *node) ([]*node, error) {
	effort := brisk
	if nd.depth == 0 {
		effort = thorough
	}
	if open, err := w.tighten(ctx, nd, effort); !open {
		return nil, err
	}
	return w.branch(ctx, nd)
}

// take waits for a node, and returns nil when the search is over.
func (t *tree) take(id int) *node {
	t.lock.Lock()
	defer t.lock.Unlock()
	for !t.ended {
		var nd *node
		switch last := len(t.dive) - 1; {
		case last >= 0:
			nd, t.dive = t.dive[last], t.dive[:last]
		case len(t.open) > 0:
			nd = heap.Pop(&t.open).(*node)
		case math.IsInf(slices.Min(t.busy), 1):
			return nil
		default:
			t.changed.Wait()
			continue
		}
		if t.bytes -= nd.bytes; !t.prunes(nd.bound) {
			t.busy[id] = nd.bound
			return nd
		}
	}
	return nil
}

// give replaces a worker's node by its children, and posts the global bound.
func (t *tree) give(id int, children []*node, failed bool) {
	const diveLength = 200 // A dive that finds no plan in so many nodes starts again from the best bound.
	t.lock.Lock()
	defer t.lock.Unlock()
	defer t.changed.Broadcast()
	if failed {
		t.ended = true
		return
	}
	t.busy[id] = math.Inf(1)
	for _, nd := range children {
		t.dive, t.bytes = append(t.dive, nd), t.bytes+nd.bytes
	}
	planned := t.cutoff() < model.Unlimited
	if planned || t.nodes.Load()%diveLength == 0 {
		for _, nd := range t.dive {
			heap.Push(&t.open, nd)
		}
		t.dive = nil
	}
	bound := slices.Min(t.busy)
	for _, nd := range slices.Concat(t.dive, t.open[:min(len(t.open), 1)]) {
		bound = min(bound, nd.bound)
	}
	t.raise(bound)
	// Go's collector lets the heap grow to twice what is in use.
	full := 2*t.bytes > cmp.Or(t.opts.MemoryLimit, 2<<30)
	if full || planned && t.opts.FirstPlan || t.board.State().Settled() {
		t.ended = true
	}
}
