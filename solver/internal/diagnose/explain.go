package diagnose

import (
	"context"
	"slices"
	"time"

	"milkrun/solver/internal/model"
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
	e := &explainer{Solver: solver, p: tabulated(ctx, p), conflict: conflict}
	if conflict.Cause == vrp.CauseSearch && len(conflict.Stops) == 0 {
		if named := quickProof(ctx, e.p); named != nil && named.Cause != vrp.CauseSearch {
			e.conflict = *named
		} else {
			e.conflict.Stops = e.shrink(ctx)
		}
	}
	// First find out what works at all, so that little is missing if ctx ends early.
	var drafts []*draft
	for _, attempt := range slices.Concat(e.ruleChanges(), e.limitChanges(), []attempt{e.drop}) {
		if d := attempt(ctx); d != nil {
			drafts = append(drafts, d)
		}
	}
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
	conflict vrp.Conflict
}

// draft is a fix that is known to work. Polish, if set, replaces it by smaller ones that work until ctx ends.
type draft struct {
	fix    vrp.Fix
	polish func(ctx context.Context)
}

// attempt tries one kind of fix, and returns nil if it finds no plan with it.
type attempt func(ctx context.Context) *draft

func quickProof(ctx context.Context, p *vrp.Problem) *vrp.Conflict {
	if conflict := Obvious(p); conflict != nil {
		return conflict
	}
	in, err := model.New(ctx, p)
	if err != nil {
		return nil
	}
	return prove(ctx, in, quickSteps)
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

// ruleChanges lists the fixes that have no value to search for.
func (e *explainer) ruleChanges() (attempts []attempt) {
	try := func(fix vrp.Fix) {
		attempts = append(attempts, func(ctx context.Context) *draft {
			if plan, _ := e.find(ctx, Apply(e.p, fix), nil); plan != nil {
				return &draft{fix: fix}
			}
			return nil
		})
	}
	if over := oversized(e.p); over != nil {
		fix, total := vrp.Fix{Remedy: vrp.RemedySplit, Stops: over.Stops, Value: over.Have}, e.p.TotalDemand()
		for _, i := range over.Stops {
			fix.Value = min(fix.Value, int64(largestFor(e.p, e.p.Stops[i], total)))
		}
		if fix.Value > 0 && !slices.ContainsFunc(over.Stops, e.locked) {
			try(fix)
		}
	}
	if len(e.p.Locked)+len(e.p.Together) > 0 {
		try(vrp.Fix{Remedy: vrp.RemedyUnlock})
	}
	if e.p.NoSingleStop {
		try(vrp.Fix{Remedy: vrp.RemedySingleStop})
	}
	return append(attempts, e.allow)
}

func (e *explainer) locked(i int) bool {
	return slices.ContainsFunc(e.p.Locked, func(route vrp.Route) bool { return slices.Contains(route.Stops, i) })
}

// allow lets every type serve every stop, and then keeps only the permissions that a plan needs.
func (e *explainer) allow(ctx context.Context) *draft {
	d := &draft{fix: vrp.Fix{Remedy: vrp.RemedyAllow}}
	var plan *vrp.Plan
	try := func(ctx context.Context, stops []int) (works, searched bool) {
		found, searched := e.find(ctx, Apply(e.p, vrp.Fix{Remedy: vrp.RemedyAllow, Stops: stops}), plan)
		if found == nil {
			return false, searched
		}
		plan, d.fix.Stops = found, nil
		for _, v := range vrp.Check(e.p, *plan).Violations {
			d.fix.Stops = append(d.fix.Stops, v.Stop)
		}
		slices.Sort(d.fix.Stops)
		return true, searched
	}
	restricted := slices.DeleteFunc(customers(len(e.p.Stops)), func(i int) bool { return e.p.Stops[i].Allowed == nil })
	if len(restricted) == 0 {
		return nil
	}
	if works, _ := try(ctx, restricted); !works {
		return nil
	}
	d.polish = func(ctx context.Context) { e.whittle(ctx, d, try) }
	return d
}

// whittle takes stops out of a fix one at a time. Try updates the draft when the fix works with the given stops.
func (e *explainer) whittle(ctx context.Context, d *draft, try func(context.Context, []int) (works, searched bool)) {
	order, patience := slices.Clone(d.fix.Stops), e.patience()
	sortDescending(order, func(i int) int64 { return -int64(e.p.Stops[i].Demand) })
	for _, i := range order {
		at := slices.Index(d.fix.Stops, i)
		if at < 0 || len(d.fix.Stops) == 1 || patience == 0 || ctx.Err() != nil {
			continue
		}
		if works, searched := try(ctx, slices.Delete(slices.Clone(d.fix.Stops), at, at+1)); !works && searched {
			patience--
		}
	}
}

// mostTabulated is the number of stops up to which the matrices are computed once, and not for every trial.
const mostTabulated = 2000

func tabulated(ctx context.Context, p *vrp.Problem) *vrp.Problem {
	if len(p.Stops) > mostTabulated {
		return p
	}
	q := withMatrices(p,
		func(m vrp.Matrix[vrp.Distance]) vrp.Matrix[vrp.Distance] { return tabulate(ctx, m, len(p.Stops)) },
		func(m vrp.Matrix[vrp.Duration]) vrp.Matrix[vrp.Duration] { return tabulate(ctx, m, len(p.Stops)) })
	if ctx.Err() != nil {
		return p
	}
	return q
}

// withMatrices returns a problem with each of its matrices converted.
func withMatrices(
	p *vrp.Problem,
	distances func(vrp.Matrix[vrp.Distance]) vrp.Matrix[vrp.Distance],
	times func(vrp.Matrix[vrp.Duration]) vrp.Matrix[vrp.Duration],
) *vrp.Problem {
	q := *p
	q.Distance, q.Vehicles = distances(p.Distance), slices.Clone(p.Vehicles)
	if p.Time != nil {
		q.Time = times(p.Time)
	}
	for k, v := range p.Vehicles {
		if v.Time != nil {
			q.Vehicles[k].Time = times(v.Time)
		}
	}
	return &q
}

// tabulate leaves rows out if ctx ends.
func tabulate[T vrp.Distance | vrp.Duration](ctx context.Context, m vrp.Matrix[T], n int) vrp.Table[T] {
	table := make(vrp.Table[T], n)
	for i := 0; i < n && ctx.Err() == nil; i++ {
		table[i] = make([]T, n)
		for j := range n {
			if i != j {
				table[i][j] = m.At(i, j)
			}
		}
	}
	return table
}
