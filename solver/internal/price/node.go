package price

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"

	"milkrun/solver/internal/model"
	"milkrun/solver/internal/separate"
	"milkrun/solver/vrp"
)

// restriction is the set of routes that a node prices: ng-routes on the networks, or else the pool.
type restriction struct {
	nets []*network
	ng   *neighbourhoods
	// strict says that pricing tracks the minor resources.
	strict bool
	pool   *pool
	// memoryByStop says that new rank-1 cuts get the stronger, dearer kind of memory.
	memoryByStop bool
	// reducedGap is the gap at which arcs were last eliminated, and failedGap that at which enumeration last failed.
	reducedGap, failedGap float64
	// pricingWork is what the last call with each effort took.
	pricingWork [3]int64
}

// node is a subproblem that waits in the tree.
type node struct {
	restriction
	tableau tableau
	// decision is the branching row, which the tableau does not have yet.
	decision *row
	// bound is in the LP's units.
	bound float64
	depth int
}

// worker solves one node at a time. It belongs to one goroutine.
type worker struct {
	*tree
	ctx       context.Context
	master    master
	pricer    *pricer
	inspector inspector
	separator *separate.Separator
	random    *rand.Rand
	duals     duals
	smooth    smoothing
	// work leaves out the master's own. began is the total at the start of the node, and lpWork that of a recent solve.
	work, began, lpWork int64

	restriction
	current *node
	// prices are those of the last pricing, and lagrangian is the bound from the last exact one.
	prices     []float64
	lagrangian float64
	converged  bool
	shortlist  *pool
}

func newWorker(ctx context.Context, t *tree, seed uint64) *worker {
	return &worker{
		tree: t, ctx: ctx, master: master{problem: t.problem}, pricer: newPricer(ctx, t.problem),
		inspector: inspector{problem: t.problem}, separator: separate.New(t.Demand, t.MaxCapacity()),
		random: rand.New(rand.NewPCG(t.Seed, seed)), smooth: smoothing{weight: 0.5},
		duals: duals{n: t.N, stop: make([]float64, len(t.Types)*t.N), edge: make([]float64, t.N*t.N)},
	}
}

func (w *worker) spent() int64 { return w.work + w.master.work }

// open loads a node.
func (w *worker) open(n *node) error {
	w.current, w.restriction, w.shortlist, w.began = n, n.restriction, nil, w.spent()
	if err := w.master.load(n.tableau); err != nil {
		return err
	}
	if n.decision != nil {
		w.master.addRows([]*row{n.decision})
	}
	return nil
}

func (w *worker) raise(bound float64) { w.tree.raise(w.current, bound) }

// closed reports whether the node holds no plan better than the best.
func (w *worker) closed() bool { return !w.Relax && w.prunes(w.current.bound) }

// process solves a node, and returns its children unless it is closed.
func (w *worker) process(n *node) ([]*node, error) {
	if err := w.open(n); err != nil {
		return nil, err
	}
	if n.depth == 0 {
		w.addIncumbent()
		if err := w.warmUp(); err != nil {
			return nil, err
		}
	}
	if err := w.relax(math.MaxInt64); err != nil || w.closed() {
		return nil, err
	}
	if err := w.tighten(); err != nil || w.closed() {
		return nil, err
	}
	w.noteRoot()
	if done, err := w.finishByMIP(); done || err != nil {
		return nil, err
	}
	return w.branch()
}

// addIncumbent puts the best plan's routes into the LP.
func (w *worker) addIncumbent() {
	if plan := w.board.State().Plan; plan != nil {
		var routes []*route
		for _, r := range plan.Clone().Routes {
			routes = append(routes, w.newRoute(r.Vehicle, r.Stops))
		}
		w.master.addRoutes(routes)
	}
}

// warmUp finds most of the root's capacity cuts with heuristic pricing only.
func (w *worker) warmUp() error {
	for last := math.Inf(-1); ; {
		if err := w.generate(effort(tune.warmEffort), math.MaxInt64); err != nil {
			return err
		}
		w.log("warm")
		x := w.master.solution()
		if w.enforceLimits(x) {
			continue
		}
		cuts := w.robustCuts(x)
		if len(cuts) == 0 || w.master.objective-last < tune.warmGain*w.master.objective {
			return nil
		}
		last = w.master.objective
		w.dropSlackCuts()
		w.master.addRows(cuts)
	}
}

// relax solves the node's LP over all its routes, until the solution has no artificial variable and no route beyond
// a limit, or the node is closed.
func (w *worker) relax(budget int64) error {
	for {
		if err := w.generate(exact, budget); err != nil || w.closed() {
			return err
		}
		switch x := w.master.solution(); {
		case w.enforceLimits(x):
		case !x.artificial:
			w.offer(x)
			return nil
		case w.Relax && w.prunes(w.current.bound):
			return nil
		default:
			if err := w.master.raisePenalty(); err != nil {
				return err
			}
		}
	}
}

// offer posts the plan that a solution rounds to, if there is one.
func (w *worker) offer(x solution) {
	order := make([]ranked, len(x.routes))
	for k := range order {
		order[k] = ranked{-x.values[k], k}
	}
	sortRanked(order)
	var plan vrp.Plan
	served := make([]bool, w.N)
next:
	for _, k := range order {
		r := x.routes[k.index]
		for _, i := range r.stops {
			if served[i] {
				continue next
			}
		}
		for _, i := range r.stops {
			served[i] = true
		}
		plan.Routes = append(plan.Routes, vrp.Route{Vehicle: r.vehicle, Stops: r.stops})
	}
	if !w.Relax && vrp.Check(w.Problem, plan).Feasible() {
		w.board.Offer(name, plan)
	} else if w.Hint != nil {
		w.Hint(plan)
	}
}

// tighten raises the node's bound by rounds of cuts, until they no longer pay.
func (w *worker) tighten() error {
	larger := w.current.depth > 0
	for strikes := 0; ; {
		w.log("round")
		if w.reduce() {
			if err := w.adoptPool(); err != nil {
				return err
			}
			if err := w.relax(math.MaxInt64); err != nil || w.closed() {
				return err
			}
			strikes = 0
			continue
		}
		if strikes >= tune.strikes || w.pool != nil && w.pool.size() <= w.mipSize() && strikes > 0 {
			return nil
		}
		before, work := w.master.objective, w.spent()
		changed, err := w.round(larger)
		if err != nil || w.closed() {
			return err
		}
		gain := (w.master.objective - before) / min(w.gapAt(before), 0.05*before+1e-9)
		_ = work
		need := tune.tailing
		if w.pool != nil {
			need = tune.poolTailing
		}
		switch {
		case !changed && larger:
			return nil
		case !larger && gain < tune.largerAt:
			larger = true
		case gain < need || float64(w.pricingWork[exact]) > tune.soft*millisecond && w.pool == nil:
			strikes++
		}
	}
}

// round tightens the LP once and solves it again. It reports false if it found nothing, or had to take its cuts back
// because they made pricing too dear.
func (w *worker) round(larger bool) (changed bool, err error) {
	m := &w.master
	w.dropSlackCuts()
	if err := m.solve(w.ctx); err != nil {
		return false, err
	}
	x := m.solution()
	saved, restricted := m.rest(), w.restriction
	if float64(w.pricingWork[exact]) > tune.byStop*float64(w.lpWork) {
		w.memoryByStop = false
	}
	robust := w.robustCuts(x)
	if w.Textbook || w.forced.noRankOne {
		m.addRows(robust)
		changed = len(robust) > 0
	} else {
		changed = w.addRankOneCuts(x, robust, larger) > 0
	}
	w.countCuts(len(m.rows) - len(saved.rows))
	if w.pool == nil && !w.Textbook && w.forbidCycles(x, tune.maxNG) {
		changed = true
	}
	if !changed {
		return false, nil
	}
	if err = w.relax(w.forced.pricingBudget(int64(tune.hard * millisecond))); !errors.Is(err, errTooDear) {
		return true, err
	}
	w.log("rollback")
	w.restriction, w.memoryByStop = restricted, false
	if err := m.load(saved); err != nil {
		return false, err
	}
	return false, w.relax(math.MaxInt64)
}

// noteRoot records the size and the bound of the root.
func (w *worker) noteRoot() {
	if w.current.depth == 0 {
		w.board.Record(func(s *model.Stats) {
			s.Rows, s.Columns, s.RootBound = len(w.master.rows), len(w.master.columns), w.current.bound/w.scale
		})
	}
}

func (w *worker) countCuts(added int) { w.board.Record(func(s *model.Stats) { s.Cuts += added }) }
