package cuts

import (
	"context"
	"fmt"
	"slices"
	"testing"

	"milkrun/solver/internal/heuristic"
	"milkrun/solver/internal/model"
	"milkrun/solver/internal/testkit"
)

func planner(ctx context.Context, in *model.Instance, board *model.Board) error {
	return heuristic.Solve(ctx, in.Day(), board, heuristic.Options{Threads: 1, Iterations: 30_000})
}

// excluding names what keeps the trial's plan out of a node whose decisions it keeps, as SCIP's debug solution does.
func excluding(w *worker, nd *node, trial testkit.Trial) string {
	x := point{routes: float64(len(trial.Plan.Routes))}
	for _, r := range trial.Plan.Routes {
		path := slices.Concat([]int{0}, r.Stops, []int{0})
		for at, j := range path[1:] {
			x.edges, x.values = append(x.edges, w.edge(path[at], j)), append(x.values, 1)
		}
	}
	broken := func(r *row) bool { return r.value(&x) < r.lower-1e-6 || r.value(&x) > r.upper+1e-6 }
	gone := func(e edge) bool { return w.lp.live != nil && !slices.Contains(w.lp.live, e) }
	switch {
	case w.cutoff() <= trial.Cost || slices.ContainsFunc(w.lp.rows, func(r *row) bool { return r.decision && broken(r) }):
	case slices.ContainsFunc(w.lp.rows, broken):
		return "a cut"
	case slices.ContainsFunc(x.edges, gone):
		return "eliminating an edge"
	case model.RoundBound(nd.bound) > trial.Cost:
		return fmt.Sprint("the bound ", nd.bound)
	}
	return ""
}

func TestNoStepLosesAPlanJustBelowTheCutoff(t *testing.T) {
	var runs, proofs int
	modes := []Options{{}, {Textbook: true}, {Family: Weak}, {Family: Fractional}, {Separation: Heuristic}}
	testkit.Trials(t, testkit.Seeds(30), 36, handled, planner, func(t *testing.T, trial testkit.Trial) {
		for _, opts := range modes {
			proved := trial.Run(t, func(ctx context.Context, in *model.Instance, board *model.Board) error {
				ctx, stop := context.WithCancel(ctx)
				defer stop()
				opts.trace = func(w *worker, nd *node) {
					if fault := excluding(w, nd, trial); fault != "" {
						t.Errorf("tracer: %s at depth %d excludes the plan of cost %d", fault, nd.depth, trial.Cost)
					}
					if t.Failed() || w.nodes.Load() > 60 {
						stop()
					}
				}
				return Solve(ctx, in, board, opts)
			})
			if runs++; proved {
				proofs++
			}
		}
	})
	if t.Logf("%d of %d proved", proofs, runs); 2*proofs < runs {
		t.Error("too few to say much")
	}
}
