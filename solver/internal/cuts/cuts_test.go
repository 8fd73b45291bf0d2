package cuts

import (
	"context"
	"fmt"
	"math"
	"strconv"
	"strings"
	"testing"

	"milkrun/solver/internal/model"
	"milkrun/solver/internal/testkit"
	"milkrun/solver/vrp"
)

const handled = testkit.Asymmetry | testkit.Together

func with(opts Options) testkit.Method {
	return func(ctx context.Context, in *model.Instance, board *model.Board) error {
		return Solve(ctx, in, board, opts)
	}
}

// fromPlan gives a method the first plan that a separate search finds, which is seldom the best.
func fromPlan(method testkit.Method) testkit.Method {
	return func(ctx context.Context, in *model.Instance, board *model.Board) error {
		backwards := *in
		backwards.Dist = make([]int64, len(in.Dist))
		for a, d := range in.Dist {
			backwards.Dist[a] = min(d, d%7)
		}
		other := model.NewBoard(in)
		other.OnChange = func(s model.State) {
			if s.Plan != nil {
				board.Offer("test", *s.Plan)
			}
		}
		if err := Solve(ctx, &backwards, other, Options{FirstPlan: true}); err != nil {
			return err
		}
		return method(ctx, in, board)
	}
}

func TestEveryModeAndFamilyEqualsBruteForce(t *testing.T) {
	for _, family := range []Family{Rounded, Weak, Fractional} {
		for _, separation := range []Separation{Mixed, Heuristic, Exact, ExactSingle, ExactAlpha} {
			t.Run(fmt.Sprint(family, "/", separation), func(t *testing.T) {
				testkit.EqualsBruteForce(t, 30, handled, with(Options{Family: family, Separation: separation, Textbook: true}))
				testkit.EqualsBruteForce(t, 30, handled, fromPlan(with(Options{Family: family, Separation: separation})))
			})
		}
	}
}

func TestTheDefaultSearchEqualsBruteForce(t *testing.T) {
	testkit.EqualsBruteForce(t, 300, handled, with(Options{}))
	testkit.EqualsBruteForce(t, 300, handled, fromPlan(with(Options{Threads: 2})))
}

func TestTheThreeFamiliesAskForMoreAndMoreVehicles(t *testing.T) {
	p := &vrp.Problem{
		Stops:    []vrp.Stop{{}, {Demand: 5}, {Demand: 7}, {Demand: 6}, {Demand: 6}},
		Distance: vrp.Table[vrp.Distance]{{0, 1, 1, 1, 1}, {1, 0, 0, 0, 0}, {1, 0, 0, 0, 0}, {1, 0, 0, 0, 0}, {1, 0, 0, 0, 0}},
		Vehicles: []vrp.VehicleType{{Capacity: 10, CostPerDistance: 1}},
	}
	// The rounded family gives 3 for all four customers, but also keeps each pair apart.
	for family, vehicles := range map[Family]float64{Fractional: 2.4, Rounded: 4, Weak: 4} {
		if got := testkit.Run(t, p, with(Options{Family: family, Relax: true})).Stats.RootBound; math.Abs(got-2*vehicles) > 1e-6 {
			t.Errorf("%s: the bound is %g, want %g", family, got, 2*vehicles)
		}
	}
}

func TestRelaxGivesThePublishedBounds(t *testing.T) {
	for line := range strings.Lines(testkit.ReadPublic(t, "lp-bounds.tsv")) {
		fields := strings.Fields(line)
		if fields[1] != name {
			continue
		}
		want, _ := strconv.ParseFloat(fields[2], 64)
		for _, separation := range []Separation{Mixed, Exact, ExactSingle, ExactAlpha} {
			if separation != Mixed && !testkit.Long() && !strings.Contains(line, "P-n16") {
				continue
			}
			t.Run(fmt.Sprint(fields[0], "/", separation), func(t *testing.T) {
				stats := testkit.Run(t, testkit.Public(t, fields[0]), with(Options{Separation: separation, Relax: true})).Stats
				if math.Abs(stats.RootBound-want) > 0.001 {
					t.Errorf("got %.4f, want %.3f", stats.RootBound, want)
				}
				t.Logf("%d calls, %d cuts", stats.SeparationCalls, stats.Cuts)
			})
		}
	}
}
