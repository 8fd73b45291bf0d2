package testkit_test

import (
	"context"
	"fmt"
	"testing"

	"milkrun/solver/internal/cp"
	"milkrun/solver/internal/cuts"
	"milkrun/solver/internal/diagnose"
	"milkrun/solver/internal/model"
	"milkrun/solver/internal/price"
	"milkrun/solver/internal/testkit"
	"milkrun/solver/vrp"
)

func TestTheSubsetProgrammeEqualsBruteForce(t *testing.T) {
	for seed := range testkit.Seeds(140) {
		p, _ := extreme(seed/2, 5)
		if seed%2 == 1 {
			p = testkit.Random(seed, 5, testkit.Everything)
		}
		_, want, feasible := testkit.BruteForce(p)
		plan, cost := testkit.NewSubsets(p).Next()
		if feasible != (plan != nil) || feasible && (cost != want || vrp.Check(p, *plan).Cost != want) {
			t.Errorf("seed %d: cost %d; brute force gives %d", seed, cost, want)
		}
	}
}

func pricing(bytesPerLeg int64) testkit.Method {
	return func(ctx context.Context, in *model.Instance, board *model.Board) error {
		return price.Solve(ctx, in.Day(), board, price.Options{Cores: model.NewCores(2), MemoryLimit: bytesPerLeg * int64(in.N*in.N)})
	}
}

// cutting is the whole search where that applies, and else only its bounds.
func cutting(ctx context.Context, in *model.Instance, board *model.Board) error {
	if len(in.Types) > 1 || in.Timed || in.Ranged {
		return cuts.Bound(ctx, in, board, cuts.Options{})
	}
	return cuts.Solve(ctx, in, board, cuts.Options{})
}

func diagnosing(ctx context.Context, in *model.Instance, board *model.Board) error {
	if conflict := diagnose.Prove(ctx, in); conflict != nil {
		board.Refute("", *conflict)
	}
	return nil
}

// A method may leave a gap here, but what it claims must be true. Every other search starts from a runner-up.
func TestNoMethodClaimsTooMuchOnExtremeProblems(t *testing.T) {
	for _, c := range []struct {
		name      string
		customers int
		seeds     uint64
		// proves is the least percentage of the problems that the method must settle.
		proves uint64
		method testkit.Method
	}{
		{"bcp", 9, 70, 90, pricing(1 << 22)},
		{"bcp short of memory", 8, 42, 5, pricing(5000)},
		{"cuts", 9, 70, 30, cutting},
		{"quick proofs", 7, 140, 5, diagnosing},
		{"cp", 7, 42, 100, func(ctx context.Context, in *model.Instance, board *model.Board) error {
			return cp.Solve(ctx, in, board, cp.Options{})
		}},
		{"fleet", 5, 28, 100, mip("fleet")},
	} {
		var all, settled uint64
		for seed := range testkit.Seeds(c.seeds) {
			p, kind := extreme(seed, c.customers)
			t.Run(fmt.Sprint(c.name, ", ", kind, ", seed ", seed), func(t *testing.T) {
				if all++; judge(t, p, seed%2 == 0, c.method).Settled() {
					settled++
				}
			})
		}
		if 100*settled < c.proves*all {
			t.Errorf("%s settled only %d of %d problems", c.name, settled, all)
		}
	}
}

func judge(t *testing.T, p *vrp.Problem, fromRunnerUp bool, method testkit.Method) model.State {
	t.Helper()
	oracle := testkit.NewSubsets(p)
	best, optimum := oracle.Next()
	got := testkit.Run(t, p, func(ctx context.Context, in *model.Instance, board *model.Board) error {
		if fromRunnerUp {
			if start, _ := oracle.Next(); start != nil {
				board.Offer("test", *start)
			}
		}
		return method(ctx, in, board)
	})
	if best != nil && got.Conflict != nil || got.Bound > int64(optimum) || got.Plan != nil && got.Cost < int64(optimum) {
		t.Errorf("the optimum is %d; got cost %d, bound %d, conflict %v", optimum, got.Cost, got.Bound, got.Conflict)
	}
	return got
}

// These problems need a leg far longer than the steps of the q-route ascent, which then never stalls.
func TestTheBoundEndsWhereAHugeLegCannotBeAvoided(t *testing.T) {
	for _, seed := range []uint64{131, 201, 1041} {
		p, _ := extreme(seed, 9)
		judge(t, p, false, func(ctx context.Context, in *model.Instance, board *model.Board) error {
			err := cuts.Bound(ctx, in, board, cuts.Options{})
			if ctx.Err() != nil && !board.State().Settled() {
				t.Errorf("seed %d: the bound did not end by itself", seed)
			}
			return err
		})
	}
}
