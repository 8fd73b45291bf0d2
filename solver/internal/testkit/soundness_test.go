package testkit_test

import (
	"context"
	"testing"
	"time"

	"milkrun/solver/internal/compact"
	"milkrun/solver/internal/cp"
	"milkrun/solver/internal/cuts"
	"milkrun/solver/internal/heuristic"
	"milkrun/solver/internal/model"
	"milkrun/solver/internal/testkit"
)

func planner(ctx context.Context, in *model.Day, board *model.Board) error {
	return heuristic.Solve(ctx, in, board, heuristic.Options{Threads: 1, Iterations: 30_000})
}

func mip(name string) testkit.Method {
	return func(ctx context.Context, in *model.Instance, board *model.Board) error {
		return compact.Solve(ctx, in, board, compact.Options{Model: name})
	}
}

// bcp and cuts have their trials in their own packages, under tracers. These methods seldom finish at this size, so
// they get a moment each, and whatever they claim by then must be true.
func TestNoOtherMethodLosesAPlanJustBelowTheCutoff(t *testing.T) {
	for _, c := range []struct {
		name    string
		handles testkit.Features
		method  testkit.Method
	}{
		{"2cf", 0, mip("2cf")},
		{"2cf-m", 0, mip("2cf-m")},
		{"gg", testkit.Asymmetry, mip("gg")},
		{"gg-m", testkit.Asymmetry, mip("gg-m")},
		{"dl", testkit.Asymmetry, mip("dl")},
		{"mtz", testkit.Asymmetry | testkit.RouteLimits, mip("mtz")},
		{"fleet", testkit.Everything, mip("fleet")},
		{"cp", testkit.Everything, func(ctx context.Context, in *model.Instance, board *model.Board) error {
			return cp.Solve(ctx, in, board, cp.Options{})
		}},
		{"bounds", testkit.Everything, func(ctx context.Context, in *model.Instance, board *model.Board) error {
			return cuts.Bound(ctx, in, board, cuts.Options{})
		}},
		{"quick proofs", testkit.Everything, diagnosing},
	} {
		t.Run(c.name, func(t *testing.T) {
			testkit.Trials(t, testkit.Seeds(5), 36, c.handles, planner, func(t *testing.T, trial testkit.Trial) {
				trial.Run(t, func(ctx context.Context, in *model.Instance, board *model.Board) error {
					ctx, stop := context.WithTimeout(ctx, 400*time.Millisecond)
					defer stop()
					if err := c.method(ctx, in, board); ctx.Err() == nil {
						return err
					}
					return nil
				})
			})
		})
	}
}
