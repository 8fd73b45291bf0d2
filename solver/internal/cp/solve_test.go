package cp

import (
	"context"
	"errors"
	"testing"

	"milkrun/solver/internal/model"
	"milkrun/solver/internal/testkit"
	"milkrun/solver/vrp"
)

func method(opts Options) testkit.Method {
	return func(ctx context.Context, in *model.Instance, board *model.Board) error {
		return Solve(ctx, in, board, opts)
	}
}

func TestItEqualsBruteForce(t *testing.T) {
	for _, may := range []testkit.Features{0, testkit.Asymmetry | testkit.RouteLimits, testkit.MixedFleet | testkit.Together, testkit.Everything} {
		testkit.EqualsBruteForce(t, 150, may, method(Options{}))
	}
}

func TestFirstPlanAnswersFeasibilityAsBruteForceDoes(t *testing.T) {
	for seed := range testkit.Seeds(150) {
		p := testkit.Small(seed, testkit.Everything)
		_, _, possible := testkit.BruteForce(p)
		state := testkit.Run(t, p, method(Options{FirstPlan: true, Seed: seed}))
		if (state.Plan != nil) != possible || (state.Conflict != nil) == possible {
			t.Errorf("seed %d: possible is %v, but got plan %v and conflict %v", seed, possible, state.Plan, state.Conflict)
		}
	}
}

func TestItProvesThePlanThatItIsHanded(t *testing.T) {
	testkit.EqualsBruteForce(t, 100, testkit.Everything, func(ctx context.Context, in *model.Instance, board *model.Board) error {
		if plan, _, ok := testkit.BruteForce(in.Problem); ok {
			board.Offer("brute force", plan)
		}
		return Solve(ctx, in, board, Options{})
	})
}

// countdown is a context that ends once it has been asked often enough.
type countdown struct {
	context.Context
	left int
}

func (c *countdown) Err() error {
	if c.left--; c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestAnInterruptedSearchClaimsNothingFalse(t *testing.T) {
	for seed := range uint64(60) {
		p := testkit.Small(seed, testkit.Everything)
		_, cost, possible := testkit.BruteForce(p)
		in := testkit.Instance(t, p)
		for left := 0; possible && left < 300; left += 1 + left/10 {
			board := model.NewBoard(in.Problem)
			if err := Solve(&countdown{t.Context(), left}, in, board, Options{}); err != nil {
				t.Fatal(err)
			}
			if state := board.State(); state.Conflict != nil || state.Bound > int64(cost) {
				t.Fatalf("seed %d, stopped after %d: bound %d, conflict %v; the optimum is %d", seed, left, state.Bound, state.Conflict, cost)
			}
		}
	}
}

func TestItProvesR101WithTwentyFiveCustomers(t *testing.T) {
	state := testkit.Run(t, testkit.First(testkit.Public(t, "vrptw/R101.txt"), 25), method(Options{}))
	if state.Cost != 6171 || state.Bound != 6171 {
		t.Errorf("cost %d and bound %d, want 6171", state.Cost, state.Bound)
	}
}

func TestMatchingAloneRefutesThreeStopsWithTwoWaysOut(t *testing.T) {
	// Customers 1 to 3 can only go on to 4 or 5.
	p := &vrp.Problem{
		Stops: make([]vrp.Stop, 7), Vehicles: []vrp.VehicleType{{CostPerDistance: 1}},
		Distance: vrp.MatrixFunc[vrp.Distance](func(i, j int) vrp.Distance {
			if i >= 1 && i <= 3 && j != 4 && j != 5 {
				return vrp.Forbidden
			}
			return 1
		}),
	}
	if state := testkit.Run(t, p, method(Options{})); state.Conflict == nil || state.Stats.Nodes != 1 {
		t.Errorf("conflict %v after %d nodes, want one at the root", state.Conflict, state.Stats.Nodes)
	}
}

func TestItRefusesWhatWouldNotFitInMemory(t *testing.T) {
	in := testkit.Instance(t, testkit.Random(1, 200, 0))
	if err := Solve(t.Context(), in, model.NewBoard(in.Problem), Options{MemoryLimit: 1 << 20}); !errors.Is(err, model.ErrTooLarge) {
		t.Errorf("got %v", err)
	}
}
