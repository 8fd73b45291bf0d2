// Package solver finds the cheapest routes for a vrp.Problem and proves that they are the cheapest.
//
// Solve runs one of Methods and gives one of four answers. Every plan that it returns has passed vrp.Check. The
// package reads no files and draws nothing. Exact methods need the HiGHS library at run time; see EngineVersion.
package solver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"time"

	"milkrun/solver/internal/highs"
	"milkrun/solver/internal/model"
	"milkrun/solver/vrp"
)

// EngineVersion returns the version of the HiGHS library, or an error that says how to get it. The library is looked
// for in MILKRUN_HIGHS, beside the executable, in ../lib/milkrun, and then in the system.
func EngineVersion() (string, error) { return highs.Version() }

// windDown is how long Solve waits for a method that has been told to stop. HiGHS can take far longer to notice.
const windDown = 50 * time.Millisecond

// Solve searches until it has a proof, a limit is reached or the context ends. Neither of the last two is an error:
// the result holds the best plan and bound. HiGHS may go on working for a moment after Solve has returned.
func Solve(ctx context.Context, p *vrp.Problem, options Options) (Result, error) {
	unknown := Result{Status: Unknown}
	options, err := options.checked(p)
	if err != nil {
		return unknown, err
	}
	if options.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, options.TimeLimit)
		defer cancel()
	}
	out := &reporter{began: time.Now(), progress: options.Progress}
	if conflict := Obvious(p); conflict != nil && options.dossier == nil {
		return out.finish(model.State{Conflict: conflict}), nil
	}
	rest, conflict := withoutLocked(p)
	if conflict != nil {
		return out.finish(model.State{Conflict: conflict}), nil
	}
	out.rest, options.Start = rest, rest.shrink(options.Start)
	if rest.problem.Customers() == 0 {
		return out.finish(model.State{Plan: &vrp.Plan{}}), nil
	}
	in, err := model.NewDay(ctx, rest.problem)
	if err != nil {
		if ctx.Err() != nil {
			return out.finish(model.State{Bound: -1}), nil
		}
		return unknown, &InputError{err}
	}
	state, err := runSearch(ctx, in, options, out)
	if errors.Is(err, model.ErrTooLarge) {
		err = &InputError{fmt.Errorf("%s: %w; use %s, which gives a plan and a bound at any size", options.Method, err, Auto)}
	}
	if state.Err != nil {
		// After a contradiction only the checked plan can be trusted.
		state.Bound, state.Conflict, state.Prover, err = -1, nil, "", state.Err
	}
	return out.finish(state), err
}

// runSearch runs the method on a new board until it ends or has nothing more to find.
func runSearch(ctx context.Context, in *model.Day, options Options, out *reporter) (model.State, error) {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	board := model.NewBoard(in.Problem)
	board.OnChange = func(state model.State) {
		out.report(state, nil)
		if options.Feasibility && state.Plan != nil {
			stop()
		}
	}
	if options.ShowRelaxation {
		board.OnRelaxation = func(picture model.Relaxation) { out.report(model.State{}, &picture) }
	}
	ended := make(chan error, 1)
	go func() { ended <- newSearch(in, board, options).run(ctx) }()
	select {
	case err := <-ended:
		if errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) {
			err = nil
		}
		return board.State(), err
	case <-ctx.Done():
	case <-board.Settled():
		stop()
	}
	select {
	case err := <-ended:
		if errors.Is(err, model.ErrTooLarge) {
			return board.State(), err
		}
	case <-time.After(windDown):
	}
	return board.State(), nil
}

// checked fills in the defaults, and refuses what cannot be run.
func (o Options) checked(p *vrp.Problem) (Options, error) {
	if err := p.Validate(); err != nil {
		return o, &InputError{err}
	}
	if err := o.Method.Fits(p); err != nil {
		return o, err
	}
	info, _ := o.Method.Info()
	separations := []Separation{SeparationMixed, SeparationHeuristic, SeparationExact, SeparationExactSingle, SeparationExactAlpha}
	o.Method, o.CapacityCuts = info.Method, cmp.Or(o.CapacityCuts, RoundedCuts)
	o.Threads, o.MemoryLimit = cmp.Or(o.Threads, runtime.GOMAXPROCS(0)), cmp.Or(o.MemoryLimit, DefaultMemoryLimit)
	var err error
	switch {
	case o.TimeLimit < 0 || o.Threads < 0 || o.Iterations < 0 || o.MemoryLimit < 0:
		err = errors.New("the limits on time, threads, iterations and memory cannot be negative")
	case !slices.Contains(separations, o.Separation):
		err = fmt.Errorf("there is no separation %q; choose heuristic, exact, exact-single or exact-alpha", o.Separation)
	case !slices.Contains([]CutFamily{FractionalCuts, RoundedCuts, WeakCuts}, o.CapacityCuts):
		err = fmt.Errorf("there are no capacity cuts called %q; choose fractional, rounded or weak", o.CapacityCuts)
	case o.Relax && !info.Relaxes:
		err = fmt.Errorf("%s has no LP bound of its own; choose a model, such as %s or %s", o.Method, Cuts, BCP)
	case o.Relax && model.RulesOf(p).Has(model.Ranks):
		err = fmt.Errorf("there is no single LP bound with %s", model.RulesOf(p)&model.Ranks)
	case o.Relax && o.Feasibility:
		err = errors.New("ask for the LP bound or for feasibility, not both")
	default:
		return o, nil
	}
	return o, &InputError{err}
}
