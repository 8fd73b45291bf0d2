package diagnose

import (
	"context"
	"slices"
	"time"

	"milkrun/solver/vrp"
)

// Solver is what Explain needs of the solving methods.
type Solver struct {
	// Search returns a plan if the heuristic finds one within some steps. Start may be nil, and may break rules.
	Search func(ctx context.Context, p *vrp.Problem, start *vrp.Plan, steps int64) *vrp.Plan
	// Refute reports whether an exact method proves that there is no plan before ctx ends.
	Refute func(ctx context.Context, p *vrp.Problem) bool
}

// polishTime is shared among the fixes, to bring each from one that works to the least that does.
const polishTime = 1500 * time.Millisecond

// Explain takes a valid problem that has no plan, and the conflict that showed it. It returns the most telling conflict
// that it can prove, and fixes after each of which it has found a plan. If ctx ends it returns what it has.
func Explain(ctx context.Context, p *vrp.Problem, conflict vrp.Conflict, solver Solver) (vrp.Conflict, []vrp.Fix) {
	e := &explainer{Solver: solver, p: tabulated(ctx, p), partner: partners(p), conflict: conflict}
	if conflict.Cause == vrp.CauseSearch && len(conflict.Stops) == 0 {
		if named := quickProof(ctx, e.p); named != nil && named.Cause != vrp.CauseSearch {
			e.conflict = *named
		} else {
			e.conflict.Stops = e.shrink(ctx)
		}
	}
	// First find out what works at all, so that little is missing if ctx ends early.
	var drafts []*draft
	for _, attempt := range slices.Concat(e.ruleChanges(), e.limitChanges(), []attempt{e.reload, e.drop, e.serveMost}) {
		if d := attempt(ctx); d != nil {
			drafts = append(drafts, d)
		}
	}
	e.conflict.Without = e.blame(ctx, drafts)
	var fixes []vrp.Fix
	deadline := time.Now().Add(polishTime)
	for at, d := range drafts {
		if d.polish != nil {
			share, cancel := context.WithTimeout(ctx, time.Until(deadline)/time.Duration(len(drafts)-at))
			d.polish(share)
			cancel()
		}
		fixes = append(fixes, d.fix)
	}
	return e.conflict, fixes
}

// explainer is one call of Explain.
type explainer struct {
	Solver
	p        *vrp.Problem
	partner  []int
	conflict vrp.Conflict
	// partial is a plan that leaves some stops out, or nil.
	partial *vrp.Plan
}

// draft is a fix that is known to work. Polish, if set, replaces it by smaller ones that work until ctx ends.
type draft struct {
	fix    vrp.Fix
	polish func(ctx context.Context)
}

// attempt tries one kind of fix, and returns nil if it finds no plan with it.
type attempt func(ctx context.Context) *draft

func quickProof(ctx context.Context, p *vrp.Problem) *vrp.Conflict {
	return proveProblem(ctx, p, quickSteps)
}

// find returns a checked plan for a changed problem, or nil and whether it took a search to give up.
func (e *explainer) find(ctx context.Context, p *vrp.Problem, start *vrp.Plan) (plan *vrp.Plan, searched bool) {
	switch {
	case ctx.Err() != nil || p.Validate() != nil:
		return nil, true
	case start != nil && vrp.Check(p, *start).Feasible():
		return start, false
	case quickProof(ctx, p) != nil:
		return nil, false
	}
	if plan = e.Search(ctx, p, start, steps(p)); plan != nil && !vrp.Check(p, *plan).Feasible() {
		plan = nil
	}
	return plan, true
}

// steps returns the length of a short search.
func steps(p *vrp.Problem) int64 { return min(300+40*int64(p.Customers()), 8000) }

// patience returns how many fruitless searches one fix is worth. They are cheap on small problems.
func (e *explainer) patience() int { return min(max(500/len(e.p.Stops), 5), 30) }
