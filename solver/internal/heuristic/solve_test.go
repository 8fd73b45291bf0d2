package heuristic

import (
	"context"
	"math"
	"math/rand/v2"
	"reflect"
	"strconv"
	"testing"

	"milkrun/solver/internal/model"
	"milkrun/solver/internal/testkit"
	"milkrun/solver/vrp"
)

func solve(t *testing.T, p *vrp.Problem, opts Options) model.State {
	t.Helper()
	state := testkit.Run(t, p, func(ctx context.Context, in *model.Day, board *model.Board) error {
		return Solve(ctx, in, board, opts)
	})
	if state.Bound >= 0 || state.Conflict != nil {
		t.Fatalf("the heuristic claimed a proof: %+v", state)
	}
	return state
}

func TestItFindsTheOptimumOfTinyAwkwardProblems(t *testing.T) {
	for _, may := range []testkit.Features{0, testkit.Asymmetry | testkit.RouteLimits, testkit.Everything} {
		for seed := range testkit.Seeds(100) {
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

// Its moves cannot reach every plan of a whole day, so it may miss a few, but those that it offers must be valid.
func TestItFindsTheOptimumOfNearlyAllTinyWholeDays(t *testing.T) {
	var missed []uint64
	seeds := testkit.Seeds(300)
	for seed := range seeds {
		p := testkit.Small(seed, testkit.WholeDay)
		got := solve(t, p, Options{Threads: 1, Seed: seed, Effort: 1})
		if plan, cost, ok := testkit.BruteForce(p); ok && (got.Cost != int64(cost) || got.Rank != vrp.Check(p, plan).Rank) {
			missed = append(missed, seed)
		}
	}
	if t.Log("missed", missed); uint64(len(missed)) > seeds/50 {
		t.Errorf("it missed the optimum of %d in %d", len(missed), seeds)
	}
}

// scattered returns customers spread evenly over a square, with demands up to 20.
func scattered(customers int, capacity vrp.Load) *vrp.Problem {
	rng := rand.New(rand.NewPCG(1, uint64(customers)))
	p := &vrp.Problem{Vehicles: []vrp.VehicleType{{Capacity: capacity, CostPerDistance: 1}}}
	var x, y []float64
	for range customers + 1 {
		p.Stops = append(p.Stops, vrp.Stop{Demand: vrp.Load(1 + rng.IntN(20))})
		x, y = append(x, 1e4*rng.Float64()), append(y, 1e4*rng.Float64())
	}
	p.Stops[vrp.Depot].Demand = 0
	p.Distance = vrp.MatrixFunc[vrp.Distance](func(i, j int) vrp.Distance {
		dx, dy := x[i]-x[j], y[i]-y[j]
		return vrp.Distance(math.Sqrt(dx*dx+dy*dy) + 0.5)
	})
	return p
}

// The board checks every plan offered, and testkit.Run fails on one that breaks a rule.
func TestItOffersOnlyValidPlansForLargerAwkwardProblems(t *testing.T) {
	found := 0
	for seed := range testkit.Seeds(60) {
		p := testkit.Random(seed, 16+int(seed%10)*15, testkit.Everything)
		if solve(t, p, Options{Threads: 1 + int(seed%3), Seed: seed, Iterations: 3000}).Plan != nil {
			found++
		}
	}
	if found < 10 {
		t.Errorf("only %d problems got a plan", found)
	}
}

func TestOneThreadASeedAndAnIterationLimitRepeatExactly(t *testing.T) {
	for _, customers := range []int{60, 300} {
		p, opts := scattered(customers, 100), Options{Threads: 1, Seed: 7, Iterations: 20000}
		first, second := solve(t, p, opts), solve(t, p, opts)
		if first.Plan == nil || !reflect.DeepEqual(first.Plan, second.Plan) {
			t.Errorf("%d customers: costs %d and %d, or other routes", customers, first.Cost, second.Cost)
		}
		if first.Stats.Iterations != opts.Iterations {
			t.Errorf("%d customers: %d iterations, want %d", customers, first.Stats.Iterations, opts.Iterations)
		}
	}
}

func TestAFeasibleStartIsOfferedFirst(t *testing.T) {
	p := scattered(20, 100)
	var start vrp.Plan
	for c := 1; c <= 20; c++ {
		start.Routes = append(start.Routes, vrp.Route{Stops: []int{c}})
	}
	if got := solve(t, p, Options{Start: &start, FirstPlan: true}).Plan; !reflect.DeepEqual(got, &start) {
		t.Errorf("got %v, want the start", got)
	}
}

func TestABrokenStartIsRepairedAndKeepsItsQuality(t *testing.T) {
	p := scattered(120, 100)
	good := solve(t, p, Options{Threads: 1, Iterations: 50000})
	start := good.Plan.Clone()
	start.Routes[0].Stops = start.Routes[0].Stops[1:]
	start.Routes[1].Stops = append(start.Routes[1].Stops, -1, 0, 999, start.Routes[1].Stops[0])
	start.Routes[2].Vehicle = 5
	if got := solve(t, p, Options{Threads: 1, Start: &start, Iterations: 1}).Cost; got > good.Cost {
		t.Errorf("the repaired plan costs %d, the original %d", got, good.Cost)
	}
}

func TestItPacksAFleetThatIsExactlyFull(t *testing.T) {
	const routes, each, capacity = 10, 6, 200
	p := scattered(routes*each, capacity)
	p.MaxRoutes, p.Exactly = routes, true
	rng := rand.New(rand.NewPCG(2, 3))
	for r := range routes {
		left := vrp.Load(capacity)
		for at := 1; at < each; at++ {
			p.Stops[r*each+at].Demand = vrp.Load(20 + rng.IntN(20))
			left -= p.Stops[r*each+at].Demand
		}
		p.Stops[(r+1)*each].Demand = left
	}
	if solve(t, p, Options{Threads: 1, FirstPlan: true, Iterations: 200000}).Plan == nil {
		t.Error("no plan")
	}
}

func TestThreadsImproveALargePlanWithinAnExactFleet(t *testing.T) {
	p := scattered(600, 150)
	p.MaxRoutes, p.Exactly = int(p.TotalDemand()/150)+2, true
	first := solve(t, p, Options{FirstPlan: true})
	if got := solve(t, p, Options{Threads: 3, Iterations: 60000}); got.Cost >= first.Cost {
		t.Errorf("cost %d, no better than the first plan's %d", got.Cost, first.Cost)
	}
}

func TestALaterCallBuildsOnTheBoardsPlan(t *testing.T) {
	in := testkit.Lay[*model.Day](t, scattered(400, 0))
	board, before := model.NewBoard(in.Problem), model.Unlimited
	for seed, effort := range []float64{0.001, 0.03} {
		if err := Solve(t.Context(), in, board, Options{Threads: 1, Seed: uint64(seed), Effort: effort}); err != nil {
			t.Fatal(err)
		}
		if board.Cutoff() >= before {
			t.Fatalf("effort %v left the cost at %d", effort, before)
		}
		before = board.Cutoff()
	}
}

func TestWithNoLimitItRunsUntilCancelled(t *testing.T) {
	in := testkit.Lay[*model.Day](t, scattered(200, 100))
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	board, plans := model.NewBoard(in.Problem), 0
	board.OnChange = func(model.State) {
		if plans++; plans == 4 {
			cancel()
		}
	}
	if err := Solve(ctx, in, board, Options{Threads: 2}); err != nil || plans < 4 {
		t.Errorf("returned %v after %d plans", err, plans)
	}
}

func TestItReachesPublishedOptima(t *testing.T) {
	for file, want := range map[string]int64{"cvrp/A-n32-k5.vrp": 784, "cvrp/E-n51-k5.vrp": 521, "vrptw/C101.txt": 8273} {
		if got := solve(t, testkit.Public(t, file), Options{Threads: 1, Effort: 1}).Cost; got != want {
			t.Errorf("%s: cost %d, want %d", file, got, want)
		}
	}
}

func BenchmarkStep(b *testing.B) {
	for _, customers := range []int{100, 1000} {
		b.Run(strconv.Itoa(customers), func(b *testing.B) {
			in := testkit.Lay[*model.Day](b, scattered(customers, 100))
			b.ResetTimer()
			if err := Solve(b.Context(), in, model.NewBoard(in.Problem), Options{Threads: 1, Iterations: int64(b.N)}); err != nil {
				b.Fatal(err)
			}
		})
	}
}

func TestDistrictsKeepEveryRuleAndImproveThePlan(t *testing.T) {
	for seed := range uint64(8) {
		var first int64
		got := testkit.Run(t, testkit.Day(seed, 330, testkit.Everything), func(ctx context.Context, in *model.Day, board *model.Board) error {
			if err := Solve(ctx, in, board, Options{Threads: 1, Iterations: 5000}); err != nil {
				return err
			}
			first = board.Cutoff()
			return Solve(ctx, in, board, Options{Threads: 2, Iterations: 60_000})
		})
		if got.Plan != nil && got.Cost >= first || got.Plan == nil && seed == 0 {
			t.Errorf("seed %d: cost %d, after %d", seed, got.Cost, first)
		}
	}
}
