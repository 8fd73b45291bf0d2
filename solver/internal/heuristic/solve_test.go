package heuristic

import (
	"context"
	"testing"

	"milkrun/solver/internal/model"
	"milkrun/solver/internal/testkit"
	"milkrun/solver/vrp"
)

func solve(t *testing.T, p *vrp.Problem, opts Options) model.State {
	t.Helper()
	state := testkit.Run(t, p, func(ctx context.Context, in *model.Instance, board *model.Board) error {
		return Solve(ctx, in, board, opts)
	})
	if state.Bound >= 0 || state.Conflict != nil {
		t.Fatalf("the heuristic claimed a proof: %+v", state)
	}
	return state
}

func TestItFindsTheOptimumOfTinyAwkwardProblems(t *testing.T) {
	for _, may := range []testkit.Features{0, testkit.Asymmetry | testkit.RouteLimits, testkit.Everything} {
		for seed := range testkit.Seeds(200) {
			p := testkit.Small(seed, may)
			want := model.Unlimited
			if _, cost, ok := testkit.BruteForce(p); ok {
				want = int64(cost)
			}
			if got := solve(t, p, Options{Threads: 1, Seed: seed, Effort: 1}).Cost; got != want {
				t.Errorf("features %b, seed %d: cost %d, want %d", may, seed, got, want)
			}
		}
	}
}
