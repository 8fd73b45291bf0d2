package solver

import (
	"sync"
	"time"

	"milkrun/solver/internal/model"
	"milkrun/solver/vrp"
)

// reporter turns the board's states into results about the whole problem, locked routes included.
type reporter struct {
	began    time.Time
	progress func(Event)
	rest     *remainder

	mu       sync.Mutex
	last     Result
	lastPlan *vrp.Plan
	finished bool
}

// report sends a new state, or a picture with the last state.
func (r *reporter) report(state model.State, picture *Relaxation) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.finished || r.progress == nil {
		return
	}
	if picture == nil {
		r.update(state)
	} else if r.last.Status == "" {
		r.last.Status = Unknown
	}
	r.last.Elapsed = time.Since(r.began)
	r.progress(Event{Result: r.last, Relaxation: r.rest.widenRelaxation(picture)})
}

// finish returns the answer, which is also the last event.
func (r *reporter) finish(state model.State) Result {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.finished = true
	r.update(state)
	r.last.Elapsed = time.Since(r.began)
	if r.progress != nil {
		r.progress(Event{Result: r.last})
	}
	return r.last
}

func (r *reporter) update(state model.State) {
	next := Result{Status: Unknown, ProvedBy: Method(state.Prover), Stats: state.Stats}
	if state.Conflict != nil {
		next.Status, next.Conflict = Infeasible, r.rest.widenConflict(*state.Conflict)
		r.last = next
		return
	}
	next.Stats.RootBound += float64(r.rest.cost)
	if state.Bound > 0 || state.Bound == state.Cost { // That no plan costs less than nothing is no news.
		next.Bound, next.HasBound = vrp.Cost(state.Bound)+r.rest.cost, true
	}
	if state.Plan != nil {
		next.Status, next.Cost, next.Flows = Feasible, vrp.Cost(state.Cost)+r.rest.cost, r.rest.widenFlows(state.Flows)
		if next.Plan = r.last.Plan; state.Plan != r.lastPlan {
			next.Plan, r.lastPlan = r.rest.widen(*state.Plan), state.Plan
		}
		if next.Rank, next.RankOpen = r.rest.widenRank(state.Rank), state.RankOpen; state.Bound >= state.Cost && !state.RankOpen {
			next.Status = Optimal
		}
	}
	r.last = next
}
