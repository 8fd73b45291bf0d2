package worker

import (
	"fmt"
	"reflect"
	"slices"
	"time"

	"milkrun/app/internal/compile"
	"milkrun/app/internal/scenario"
	"milkrun/solver"
	"milkrun/solver/vrp"
)

// ledger is what the parent has accepted from the child.
type ledger struct {
	Update
	compiled *compile.Compiled
	request  Request
	last     report
	// points holds each change of cost or bound.
	points []scenario.Point
}

func newLedger(compiled *compile.Compiled, r Request) *ledger {
	l := &ledger{compiled: compiled, request: r}
	l.last.Status, l.last.Elapsed = solver.Unknown, time.Since(r.Began)
	l.convert()
	return l
}

// enter accepts a report, unless the checker contradicts it.
func (l *ledger) enter(next report) error {
	if next.SamePlan {
		next.Plan = l.last.Plan
	}
	if err := l.audit(next.Result); err != nil {
		return fmt.Errorf("the solver's answer was rejected, because %w", err)
	}
	l.last, l.Stopped, l.Certificate = next, next.Stopped, next.Certificate
	for _, picture := range next.Relaxations {
		l.keep(picture)
	}
	l.trace(next.Passed)
	l.convert()
	return nil
}

// trace adds the figures that led up to a report, in place of a last point that only marked the passing of time.
func (l *ledger) trace(passed []moment) {
	traced := *l.Result
	for _, m := range passed {
		point := scenario.Point{Seconds: m.Elapsed.Seconds()}
		if m.HasCost {
			point.Cost = new(l.compiled.Cost(m.Cost))
		}
		if m.HasBound {
			point.Bound = new(l.compiled.Cost(m.Bound))
		}
		if m.HasCost || m.HasBound {
			l.points = append(l.points, point)
		}
	}
	traced.Trace = l.points
	l.Result = &traced
}

// keep adds a picture that differs from the one before. Once there are too many, it replaces the last.
func (l *ledger) keep(picture *solver.Relaxation) {
	const most = 300
	if n := len(l.Relaxations); n == 0 || !reflect.DeepEqual(l.Relaxations[n-1], picture) {
		l.Relaxations = append(slices.Clip(l.Relaxations[:min(n, most-1)]), picture)
	}
}

func (l *ledger) audit(r solver.Result) error {
	if (r.Plan != nil) != (r.Status == solver.Optimal || r.Status == solver.Feasible) || r.Plan == nil && l.last.Plan != nil {
		return fmt.Errorf("its status %q does not fit the plans that it found", r.Status)
	}
	if r.Plan == nil {
		return nil
	}
	cost, rank := l.last.Cost, l.last.Rank
	if r.Plan != l.last.Plan {
		checked := vrp.Check(l.compiled.Problem, *r.Plan)
		if !checked.Feasible() {
			return fmt.Errorf("its plan breaks a rule: %s", checked.Violations[0])
		}
		cost, rank = checked.Cost, checked.Rank
	}
	switch {
	case r.Cost != cost:
		return fmt.Errorf("its plan costs %d and not %d", cost, r.Cost)
	case r.Rank != rank:
		return fmt.Errorf("its plan ranks %v and not %v", rank, r.Rank)
	case r.HasBound && r.Bound > cost:
		return fmt.Errorf("its bound %d lies above its plan's cost %d", r.Bound, cost)
	case r.Status == solver.Optimal && (!r.HasBound || r.Bound < cost || r.RankOpen):
		return fmt.Errorf("no bound supports its claim that %d is optimal", cost)
	}
	return nil
}

func (l *ledger) convert() {
	l.Result = l.compiled.Result(l.request.Options.Method, l.last.Result, l.Result)
	if l.last.Conflict != nil && l.last.Fixes != nil {
		l.Result = l.compiled.Explained(l.Result, *l.last.Conflict, l.last.Fixes)
	}
}

// closed returns the last update. Its time is that of the proof if the problem is impossible, and else the present.
func (l *ledger) closed() Update {
	if l.last.Status == solver.Infeasible {
		l.Stopped = false
		return l.Update
	}
	if !l.last.Last {
		l.last.Elapsed = time.Since(l.request.Began)
	}
	l.convert()
	if l.request.Options.Relax && l.last.Last && !l.Stopped && l.last.Failure == "" && l.last.Status != solver.Optimal {
		l.Result = l.Result.Relaxed()
		// The search's own bounds are rounded up, and would end the trace above the bound asked for.
		l.Result.Trace = []scenario.Point{{Seconds: l.Result.Seconds, Bound: new(l.Result.Bound)}}
	}
	return l.Update
}
