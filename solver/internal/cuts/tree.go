package cuts

import (
	"cmp"
	"container/heap"
	"context"
	"math"
	"slices"
	"sync"

	"milkrun/solver/internal/model"

	"golang.org/x/sync/errgroup"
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
	busy   []float64
	bytes  int64
	solved int
	// ended is set when the search stops with nodes left.
	ended bool
}

// explore runs the whole search. The caller's goroutine solves the root, and others join in once there are nodes for them.
func (s *search) explore(ctx context.Context) error {
	t := &tree{search: s, busy: slices.Repeat([]float64{math.Inf(1)}, max(s.opts.Threads, 1))}
	t.changed = sync.NewCond(&t.lock)
	t.open = queue{{from: s.firstLP(ctx)}}
	w, err := s.newWorker(0)
	if err != nil {
		return err
	}
	defer w.close()
	ctx, dismiss := context.WithCancel(ctx)
	defer dismiss()
	var others errgroup.Group
	for joined := 1; err == nil && t.wait(); {
		err = t.step(ctx, w, 0)
		if id := joined; id < len(t.busy) {
			others.Go(func() error { return t.help(ctx, id) })
			joined++
		}
		s.yield(ctx)
	}
	dismiss()
	if err := cmp.Or(unlessStopped(ctx, others.Wait()), err); err != nil || t.ended {
		return err
	}
	s.board.Exhausted(s.method)
	return nil
}

// help solves nodes beside the first worker, each on a core that it borrows for that long.
func (t *tree) help(ctx context.Context, id int) error {
	w, err := t.newWorker(id)
	if err != nil {
		return err
	}
	defer w.close()
	cores := cmp.Or(t.opts.Cores, model.NewCores(1))
	for err == nil && t.wait() && cores.Acquire(ctx) {
		err = t.step(ctx, w, id)
		cores.Release()
	}
	return err
}

// step solves one open node, if any is left.
func (t *tree) step(ctx context.Context, w *worker, id int) error {
	nd := t.take(id)
	if nd == nil {
		return nil
	}
	children, err := w.expand(ctx, nd)
	t.lock.Lock()
	defer t.lock.Unlock()
	defer t.changed.Broadcast()
	if err != nil {
		t.ended = true
		return err
	}
	t.busy[id] = math.Inf(1)
	t.put(children)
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

// wait reports whether a node is open, once there is one or the search is over.
func (t *tree) wait() bool {
	t.lock.Lock()
	defer t.lock.Unlock()
	for !t.ended && len(t.open)+len(t.dive) == 0 {
		if math.IsInf(slices.Min(t.busy), 1) {
			return false
		}
		t.changed.Wait()
	}
	return !t.ended
}

// take returns the next node that the cutoff does not prune, or nil.
func (t *tree) take(id int) *node {
	t.lock.Lock()
	defer t.lock.Unlock()
	for !t.ended && len(t.open)+len(t.dive) > 0 {
		var nd *node
		if last := len(t.dive) - 1; last >= 0 {
			nd = t.dive[last]
			t.dive = slices.Delete(t.dive, last, last+1)
		} else {
			nd = heap.Pop(&t.open).(*node)
		}
		if t.bytes -= nd.bytes; !t.prunes(nd.bound) {
			t.busy[id] = nd.bound
			return nd
		}
	}
	return nil
}

// put adds nodes, posts the global bound, and ends the search if it should. The caller holds the lock.
func (t *tree) put(nodes []*node) {
	const diveLength = 200 // A dive that finds no plan in so many nodes starts again from the best bound.
	for _, nd := range nodes {
		t.dive, t.bytes = append(t.dive, nd), t.bytes+nd.bytes
	}
	t.solved++
	planned := t.cutoff() < model.Unlimited
	if planned || t.solved%diveLength == 0 {
		// Where no heuristic does better than the tree, a third of the nodes go on plunging for a plan.
		kept := 0
		if len(nodes) > 0 && t.leading.Load() == t.cutoff() && t.solved%60 < 20 {
			kept = 1
		}
		for _, nd := range t.dive[:len(t.dive)-kept] {
			heap.Push(&t.open, nd)
		}
		t.dive = slices.Delete(t.dive, 0, len(t.dive)-kept)
	}
	bound := slices.Min(t.busy)
	for _, nd := range slices.Concat(t.dive, t.open[:min(len(t.open), 1)]) {
		bound = min(bound, nd.bound)
	}
	t.raise(bound)
	// Go's collector lets the heap grow to twice what is in use.
	full := 2*t.bytes > cmp.Or(t.opts.MemoryLimit, 2<<30) && len(t.open)+len(t.dive) > 0
	t.ended = t.ended || full || planned && t.opts.FirstPlan || t.board.State().Settled()
}
