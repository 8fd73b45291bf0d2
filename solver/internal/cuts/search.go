package cuts

import (
	"context"
	"math"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"milkrun/solver/internal/model"
	"milkrun/solver/internal/separate"
)

// search is what all workers share.
type search struct {
	*problem
	board  *model.Board
	opts   Options
	method string
	// exact says that the problem is no relaxation, so that its solutions are plans.
	exact bool
	// extras allows inequalities beyond the family, and silent keeps the statistics and pictures off the board.
	extras, silent bool
	unit           float64

	nodes, cuts, calls atomic.Int64
	// leading is the cost of the best plan that this search found itself.
	leading atomic.Int64
	history history

	pictureLock sync.Mutex
	pictured    time.Time
	pictures    int
}

// newSearch returns nil if counting settles the board.
func newSearch(ctx context.Context, in *model.Instance, board *model.Board, opts Options, method string) *search {
	p, conflict := newProblem(ctx, in, opts)
	if conflict != nil {
		board.Refute(method, *conflict)
		return nil
	}
	s := &search{problem: p, board: board, opts: opts, method: method, extras: !opts.plain()}
	if !opts.plain() {
		s.raise(p.radialBound(ctx))
	}
	// HiGHS's tolerances are absolute, so the unit keeps a typical leg below 2^18.
	_, exponent := math.Frexp(p.rate * float64(slices.Sorted(slices.Values(in.Dist[:p.n]))[p.n/2]))
	s.unit = math.Ldexp(1, max(exponent-18, 0))
	return s
}

// cutoff returns the cost that a plan must beat.
func (s *search) cutoff() int64 {
	if s.opts.Relax {
		return model.Unlimited
	}
	return s.board.Cutoff()
}

func (s *search) prunes(bound float64) bool { return model.RoundBound(bound) >= s.cutoff() }

// raise posts a bound that holds for every plan cheaper than the board's.
func (s *search) raise(bound float64) {
	s.board.Raise(s.method, min(model.RoundBound(bound), s.board.Cutoff()))
}

// yield lets another method have the caller's core for a while.
func (s *search) yield(ctx context.Context) {
	if s.opts.Cores != nil {
		s.opts.Cores.Yield(ctx)
	}
}

func (s *search) record(update func(*model.Stats)) {
	if !s.silent {
		s.board.Record(func(stats *model.Stats) {
			stats.Nodes, stats.Cuts, stats.SeparationCalls = s.nodes.Load(), int(s.cuts.Load()), int(s.calls.Load())
			if update != nil {
				update(stats)
			}
		})
	}
}

// solveRoot returns the root's last LP, or nil if no plan can beat the board's.
func (s *search) solveRoot(ctx context.Context, effort effort) (*snapshot, error) {
	w, err := s.newWorker(0)
	if err != nil {
		return nil, err
	}
	defer w.close()
	root := &node{from: s.firstLP(ctx), bound: math.Inf(-1)}
	open, err := w.tighten(ctx, root, effort)
	if err == nil && !open {
		s.board.Exhausted(s.method)
	}
	if err != nil || !open {
		return nil, err
	}
	return w.lp.save(), nil
}

// firstLP has no cuts. Its edges join each stop to its nearest and to the depot, and follow the best plan.
func (s *search) firstLP(ctx context.Context) *snapshot {
	const nearest = 6
	first := &snapshot{}
	add := func(i, j int) {
		if s.usable(i, j) {
			first.columns = append(first.columns, s.edge(i, j))
		}
	}
	var near shortlist
	for i := 1; i < s.n && ctx.Err() == nil; i++ {
		near.reset(nearest)
		for j := 1; j < s.n; j++ {
			if s.usable(i, j) {
				near.offer(s.edge(i, j), float64(s.in.Dist[i*s.n+j]))
			}
		}
		first.columns = append(first.columns, near.edges...)
		add(0, i)
		add(i, 0)
	}
	if plan := s.board.State().Plan; plan != nil {
		for _, route := range plan.Routes {
			for k := 1; k < len(route.Stops); k++ {
				add(route.Stops[k-1], route.Stops[k])
			}
		}
	}
	return first
}

// show sends a picture of the solution and of the sets that cut it off. After the first few, it skips those
// that follow too closely.
func (s *search) show(x *point, sets []separate.Set, always bool) {
	const unthrottled, interval, mostSets = 40, 100 * time.Millisecond, 5
	if s.board.OnRelaxation == nil || s.silent {
		return
	}
	s.pictureLock.Lock()
	defer s.pictureLock.Unlock()
	if s.pictures++; !always && s.pictures > unthrottled && time.Since(s.pictured) < interval {
		return
	}
	s.pictured = time.Now()
	picture := model.Relaxation{Edges: append([]model.Flow(nil), x.flows...)}
	for _, set := range sets[:min(len(sets), mostSets)] {
		picture.Cuts = append(picture.Cuts, model.CutSet{Stops: set.Stops, Demand: set.Demand, Needs: set.Needs, Sends: set.Boundary / 2})
	}
	s.board.OnRelaxation(picture)
}
