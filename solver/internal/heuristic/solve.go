package heuristic

import (
	"cmp"
	"context"
	"runtime"
	"sync"
	"sync/atomic"
	"time"

	"milkrun/solver/internal/model"
	"milkrun/solver/vrp"
)

const name = "heuristic"

// Options tunes a search. With no limit set, it runs until its context ends or the board is settled.
type Options struct {
	// Threads is the number of cores to use. Zero uses all.
	Threads int
	// Cores, if set, takes the place of Threads. The caller holds one, and the search borrows the others while they are idle.
	Cores *model.Cores
	Seed  uint64
	// Iterations, if positive, limits the ruin-and-recreate steps. The clock then has no say in the search, so that with
	// one thread it repeats exactly.
	Iterations int64
	// Start is a plan to begin from. It may miss stops and break rules.
	Start *vrp.Plan
	// Hint, if set, returns the latest LP solution or nil. Some plans are then begun from that.
	Hint func() *model.Hint
	// Effort, if positive, ends the search once it stalls. At 1 it usually reaches the optimum of up to 80 stops; the
	// work grows in proportion. Each call searches afresh, then combines what it found with the board's plan.
	Effort float64
	// FirstPlan ends the search as soon as the board has a plan.
	FirstPlan bool
}

// search is the state of one call to Solve.
type search struct {
	*problem
	ctx     context.Context
	board   *model.Board
	opts    Options
	workers []*worker
	// deadline is zero unless the clock sets the pace.
	deadline time.Time
	// scale is the cost of a typical leg, the unit of temperature.
	scale float64
	// claimed counts the steps that runs have been granted.
	claimed atomic.Int64
	spent   atomic.Int64

	mu sync.Mutex
	// best is the best solution so far, feasible or not.
	best *solution
}

// Solve offers ever better plans to the board. It proves nothing, and the end of ctx is no error.
func Solve(ctx context.Context, in *model.Day, board *model.Board, opts Options) error {
	if opts.Start != nil && vrp.Check(in.Problem, *opts.Start).Feasible() {
		board.Offer(name, *opts.Start)
	}
	if in.MinRoutes > in.MaxRoutes {
		return nil
	}
	if in.Customers() == 0 {
		board.Offer(name, vrp.Plan{})
		return board.State().Err
	}
	s := &search{ctx: ctx, board: board, opts: opts}
	if s.interrupted() {
		return board.State().Err
	}
	if s.problem = newProblem(ctx, in); s.problem == nil {
		return nil
	}
	if opts.Iterations <= 0 {
		s.deadline, _ = ctx.Deadline()
	}
	if opts.Cores == nil {
		s.opts.Cores = model.NewCores(cmp.Or(opts.Threads, runtime.GOMAXPROCS(0)))
		s.opts.Cores.TryAcquire()
	}
	seeds := random(opts.Seed)
	for range s.opts.Cores.Count() {
		s.workers = append(s.workers, newWorker(s.problem, seeds.next(), s.interrupted))
	}
	if s.construct() {
		s.improve()
	}
	return board.State().Err
}

// construct makes a first solution and sets the scale. It returns false if the search stopped first.
func (s *search) construct() bool {
	w := s.workers[0]
	var starts [][]tour
	if s.opts.Start != nil {
		starts = append(starts, s.toursOf(s.opts.Start))
	}
	if s.plain {
		starts = append(starts, s.savings())
	} else {
		starts = append(starts, nil)
	}
	for _, tours := range starts {
		w.harden()
		w.load(tours, s.wholeFleet())
		if _, done := w.complete(); !done {
			return false
		}
		// A short descent mends a plan that is nearly right, and gives legs of a telling length.
		s.publish(w.current())
		mended := s.run(w, cooling{
			steps: int64(2 * s.N), hot: 1e-9, cold: 1e-9, seeds: s.customers, served: len(s.customers), eager: s.opts.FirstPlan,
		})
		if mended == nil {
			mended = w.current()
		}
		s.publish(mended)
	}
	w.weight = w.initial
	s.scale = s.typicalLeg(s.best)
	return true
}

// run anneals within the iteration limit and counts the steps.
func (s *search) run(w *worker, run cooling) *solution {
	run.steps = max(run.steps, 1)
	if beyond := s.claimed.Add(run.steps) - s.opts.Iterations; s.opts.Iterations > 0 && beyond > 0 {
		run.steps = max(run.steps-beyond, 0)
	}
	best, steps := w.anneal(run)
	s.spent.Add(steps)
	s.board.Record(func(stats *model.Stats) { stats.Iterations += steps })
	return best
}

// publish keeps a solution for all customers if it is the best yet, and offers it if it is feasible.
func (s *search) publish(found *solution) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if found.better(s.best) {
		s.best = found
		if found.feasible() && (found.cost < s.board.Cutoff() || s.Rules.Has(model.Ranks)) {
			s.board.Offer(name, s.plan(found))
		}
	}
}

// incumbent returns the best solution known here or to the board. It may load the worker.
func (s *search) incumbent(w *worker) *solution {
	s.mu.Lock()
	defer s.mu.Unlock()
	if state := s.board.State(); state.Plan != nil && (!s.best.feasible() || state.Cost < s.best.cost || s.Rules.Has(model.Ranks)) {
		w.load(s.toursOf(state.Plan), s.wholeFleet())
		if known := w.current(); known.better(s.best) {
			s.best = known
		}
	}
	return s.best
}

// interrupted reports whether the runs under way must end.
func (s *search) interrupted() bool {
	select {
	case <-s.board.Settled():
		return true
	default:
		return s.ctx.Err() != nil || s.opts.FirstPlan && s.board.Cutoff() < model.Unlimited
	}
}

// stopped reports whether no further run may begin.
func (s *search) stopped() bool {
	return s.interrupted() || s.opts.Iterations > 0 && s.claimed.Load() >= s.opts.Iterations ||
		!s.deadline.IsZero() && time.Until(s.deadline) <= 0
}

// each does the items on the caller's core and on any that are idle, each with a worker of its own.
func (s *search) each(items int, do func(w *worker, item int)) {
	s.opts.Cores.Each(items, func(lane, item int) { do(s.workers[lane], item) })
}
