package model

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"milkrun/solver/vrp"
)

// ErrTooLarge is wrapped by a method that refuses a problem because its model would not fit in memory.
var ErrTooLarge = errors.New("the model would not fit in memory")

// State is all that is known about a problem at one moment.
type State struct {
	// Plan is the best checked plan, or nil. It is never modified.
	Plan *vrp.Plan
	// Cost is the plan's cost, or Unlimited.
	Cost int64
	// Bound is a cost below which there is no plan that ranks as well, or -1.
	Bound int64
	// Rank is the plan's, and RankOpen says that a better one is not yet ruled out.
	Rank     vrp.Rank
	RankOpen bool
	// Conflict is set once the problem is proved to have no plan.
	Conflict *vrp.Conflict
	// Prover names the method that gave the bound or the conflict.
	Prover string
	Stats  Stats
	Flows  *Flows
	// Err is a contradiction: a plan that breaks a rule, or one below a proved bound. Nothing else can then be trusted.
	Err error
}

// Settled reports whether nothing is left to search for.
func (s State) Settled() bool {
	return s.Err != nil || s.Conflict != nil || s.Bound >= s.Cost && !s.RankOpen
}

// Board is where methods that run side by side post plans and bounds. It checks every plan, and is safe for concurrent use.
type Board struct {
	// OnChange, if set before use, is called under the board's lock when the plan, the bound or the verdict changes.
	OnChange func(State)
	// OnRelaxation, if set before use, receives pictures of the LP. Methods skip drawing them while it is nil.
	OnRelaxation func(Relaxation)

	problem *vrp.Problem
	cutoff  atomic.Int64
	settled chan struct{}
	mu      sync.Mutex
	state   State
	bounds  map[string]int64
	// improved is closed and replaced with each better plan.
	improved chan struct{}
}

// NewBoard returns a board with no plan and no bound.
func NewBoard(p *vrp.Problem) *Board {
	b := &Board{problem: p, settled: make(chan struct{}), improved: make(chan struct{}), bounds: map[string]int64{}}
	b.state = State{Cost: Unlimited, Bound: -1, RankOpen: RulesOf(p).Has(Ranks)}
	b.cutoff.Store(Unlimited)
	return b
}

// State returns what is known now.
func (b *Board) State() State {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.state
}

// Watch returns what is known now, and a channel that is closed once there is a better plan.
func (b *Board) Watch() (State, <-chan struct{}) {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.state, b.improved
}

// Cutoff returns the best plan's cost, or Unlimited. It is cheap enough for inner loops.
func (b *Board) Cutoff() int64 { return b.cutoff.Load() }

// Limit lowers the cutoff without a plan, before use. It is for tests that know of a cheaper plan, which a method must
// then find by itself.
func (b *Board) Limit(cutoff int64) { b.cutoff.Store(cutoff) }

// Settled is closed when the problem is proved optimal or infeasible, or a contradiction appears.
func (b *Board) Settled() <-chan struct{} { return b.settled }

// Offer posts a plan that the method holds to be feasible, and reports whether it is the new best. It copies the plan.
func (b *Board) Offer(method string, plan vrp.Plan) (improved bool) {
	report := vrp.Check(b.problem, plan)
	cost := int64(report.Cost)
	b.change(func(s *State) bool {
		order := report.Rank.Compare(s.Rank)
		if s.Plan != nil && order < 0 && s.RankOpen && report.Feasible() { // The costs so far no longer count.
			s.Cost, s.Bound, order = Unlimited, -1, 0
			b.cutoff.Store(Unlimited)
		}
		switch {
		case !report.Feasible():
			s.Err = fmt.Errorf("%s produced a plan that breaks a rule: %s", method, report.Violations[0])
		case s.Conflict != nil:
			s.Err = fmt.Errorf("%s found a plan where %s proved that none exists", method, s.Prover)
		case s.Plan != nil && order < 0:
			s.Err = fmt.Errorf("%s found a plan that ranks above one that was proved to rank best", method)
		case s.Plan != nil && order > 0:
			return false
		case cost < s.Bound:
			s.Err = fmt.Errorf("%s found a plan of cost %d below the bound %d from %s", method, cost, s.Bound, s.Prover)
		case cost < s.Cost:
			best := plan.Clone()
			best.Routes = slices.DeleteFunc(best.Routes, func(r vrp.Route) bool { return len(r.Stops) == 0 })
			s.Plan, s.Cost, s.Rank, s.Flows, improved = &best, cost, report.Rank, nil, true
			b.cutoff.Store(min(cost, b.Cutoff()))
			close(b.improved)
			b.improved = make(chan struct{})
		default:
			return false
		}
		return true
	})
	return improved
}

// Raise posts a proof that no plan costs less than bound. A method that has discarded plans no better than some
// Cutoff must post no more than that cutoff: a bound above a known plan is a contradiction.
func (b *Board) Raise(method string, bound int64) { b.RaiseWithin(vrp.Rank{}, method, bound) }

// RaiseWithin is Raise for the plans of one rank. It does nothing once the best plan has another.
func (b *Board) RaiseWithin(rank vrp.Rank, method string, bound int64) {
	b.change(func(s *State) bool {
		b.bounds[method] = max(b.bounds[method], bound)
		switch {
		case rank != s.Rank:
			return false
		case bound <= s.Bound || bound >= Unlimited || s.Conflict != nil:
			return false
		case bound > s.Cost:
			s.Err = fmt.Errorf("%s gave the bound %d above a plan of cost %d", method, bound, s.Cost)
		default:
			s.Bound, s.Prover = bound, method
		}
		return true
	})
}

// CloseRank posts that no plan ranks above the best.
func (b *Board) CloseRank() {
	b.change(func(s *State) bool {
		s.RankOpen = false
		return true
	})
}

// Fail posts a contradiction that another board met.
func (b *Board) Fail(err error) {
	b.change(func(s *State) bool {
		s.Err = err
		return true
	})
}

// BoundOf returns the highest bound that one method has posted, or zero.
func (b *Board) BoundOf(method string) int64 {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.bounds[method]
}

// Exhausted posts that a complete search left no plan cheaper than the board's best, or none at all if it has none.
// A search that was interrupted or met numerical trouble must not call it.
func (b *Board) Exhausted(method string) {
	b.change(func(s *State) bool {
		if s.Settled() {
			return false
		}
		if s.Prover = method; s.Plan == nil {
			s.Conflict = &vrp.Conflict{Cause: vrp.CauseSearch}
		} else {
			s.Bound = s.Cost
		}
		return true
	})
}

// Refute posts the reason why the problem has no plan.
func (b *Board) Refute(method string, conflict vrp.Conflict) {
	b.change(func(s *State) bool {
		switch {
		case s.Plan != nil:
			s.Err = fmt.Errorf("%s called a problem with a known plan impossible (%s)", method, conflict.Cause)
		case s.Conflict != nil && s.Conflict.Cause != vrp.CauseSearch:
			return false
		default:
			s.Conflict, s.Prover = &conflict, method
		}
		return true
	})
}

// Record updates the statistics.
func (b *Board) Record(update func(*Stats)) {
	b.mu.Lock()
	defer b.mu.Unlock()
	update(&b.state.Stats)
}

// ShowFlows posts a model's own variables for the best plan. A better plan clears them.
func (b *Board) ShowFlows(flows *Flows) {
	b.change(func(s *State) bool {
		s.Flows = flows
		return true
	})
}

func (b *Board) change(update func(*State) bool) {
	b.mu.Lock()
	defer b.mu.Unlock()
	before := b.state.Settled()
	if b.state.Err != nil || !update(&b.state) {
		return
	}
	if b.OnChange != nil && b.state.Err == nil {
		b.OnChange(b.state)
	}
	if !before && b.state.Settled() {
		close(b.settled)
	}
}

// RoundBound turns a bound computed in floating point into a whole one. Costs are whole, so it rounds up, after
// giving way for rounding error.
func RoundBound(bound float64) int64 {
	switch {
	case bound >= float64(Unlimited):
		return Unlimited
	case bound > 0:
		return int64(math.Ceil(bound - 1e-5 - 1e-12*bound))
	}
	return 0 // Also for NaN: no cost is negative.
}
