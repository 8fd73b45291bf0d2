package cp

import (
	"context"

	"milkrun/solver/internal/model"
)

// engine is the model: the domains and the propagators that narrow them.
type engine struct {
	*model.Instance
	store
	ctx   context.Context
	board *model.Board

	// chains lists the paths of fixed legs, and chainOf gives each customer's. Both are valid at a fixed point.
	chains  []chain
	chainOf []int
	// fewest is a lower bound on the number of routes.
	fewest int
	// largestFirst orders the types by capacity.
	largestFirst []int
	resources    []*resource
	// clock is the resource for time, or nil.
	clock *resource
	assignment

	// Scratch.
	labels    labels
	parts     components
	strangers set
	closed    []int
	started   []int
}

// newEngine builds the model. It is incomplete if ctx ends first.
func newEngine(ctx context.Context, in *model.Instance, board *model.Board) *engine {
	e := &engine{
		Instance: in, store: newStore(in.N, len(in.Types)), ctx: ctx, board: board,
		chainOf: make([]int, in.N), largestFirst: largestFirst(in.Types), assignment: newAssignment(in.N),
		labels: newLabels(2 * in.N), parts: newComponents(2 * in.N),
		strangers: newSets(1, in.N)[0], closed: make([]int, len(in.Types)), started: make([]int, len(in.Types)),
	}
	for i := 0; i < in.N && !e.halted(); i++ {
		for j := range in.N {
			if in.HasArc(i, j) {
				e.toggleLeg(i, j, 1)
			}
		}
		for kind, t := range in.Types {
			if t.Allowed[i] {
				e.toggleKind(i, kind, 1)
			}
		}
	}
	for i := range in.N {
		e.require(e.nextCount[i] > 0 && e.prevCount[i] > 0 && e.kindCount[i] > 0)
	}
	e.addResources()
	return e
}

// halted reports whether the search must end, and if so fails the node, so that every propagator returns at once.
// A failure therefore proves nothing unless halted is still false after it.
func (e *engine) halted() bool {
	select {
	case <-e.board.Settled():
	default:
		if e.ctx.Err() == nil {
			return false
		}
	}
	e.failed = true
	return true
}

// interrupted is halted for the rows of a quadratic pass: it looks only now and then.
func (e *engine) interrupted(row int) bool { return e.failed || row&63 == 63 && e.halted() }

// propagate narrows the domains to a fixed point and reports whether a plan below the cutoff may remain.
func (e *engine) propagate() bool {
	for !e.halted() && !e.failed {
		length := len(e.trail)
		if e.propagateChains(); e.failed || len(e.trail) > length {
			continue
		}
		if e.propagateFleet(); e.failed || len(e.trail) > length {
			continue
		}
		for _, r := range e.resources {
			e.propagateResource(r)
		}
		if e.failed {
			break
		}
		if e.propagateAssignment(); !e.failed && len(e.trail) == length {
			return true
		}
	}
	return false
}

// labels is the working memory of Dijkstra's algorithm. The graphs are dense, so a list beats a heap.
type labels struct {
	value []int64
	via   []int
	// open lists the nodes that have a label and are not yet settled.
	open []int
}

// unreached is the value of a node with no label.
const unreached = 4 * model.Unlimited

func newLabels(nodes int) labels { return labels{value: make([]int64, nodes), via: make([]int, nodes)} }

func (l *labels) reset(nodes int) {
	l.open = l.open[:0]
	for node := range nodes {
		l.value[node] = unreached
	}
}

func (l *labels) offer(node int, value int64, via int) {
	if value < l.value[node] {
		if l.value[node] == unreached {
			l.open = append(l.open, node)
		}
		l.value[node], l.via[node] = value, via
	}
}

// settle returns the open node of least value, or none.
func (l *labels) settle() int {
	if len(l.open) == 0 {
		return none
	}
	best, least := 0, unreached
	for at, node := range l.open {
		if l.value[node] <= least {
			best, least = at, l.value[node]
		}
	}
	node, last := l.open[best], len(l.open)-1
	l.open[best], l.open = l.open[last], l.open[:last]
	return node
}
