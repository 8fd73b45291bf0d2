package cuts

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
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

// fromPlan starts a method from a plan that was made for scrambled distances, and so is seldom the best.
func fromPlan(method testkit.Method) testkit.Method {
	return func(ctx context.Context, in *model.Instance, board *model.Board) error {
		scrambled := *in.Day()
		scrambled.Dist = make([]int64, len(in.Dist))
		for a, d := range in.Dist {
			scrambled.Dist[a] = min(d, d%7)
		}
		other := model.NewBoard(in.Problem)
		other.OnChange = func(s model.State) {
			if s.Plan != nil {
				board.Offer("test", *s.Plan)
			}
		}
		if err := Solve(ctx, scrambled.Classic(), other, Options{FirstPlan: true}); err != nil {
			return err
		}
		return method(ctx, in, board)
	}
}

func TestEveryModeAndFamilyEqualsBruteForce(t *testing.T) {
	for _, family := range []Family{Rounded, Weak, Fractional} {
		for _, separation := range []Separation{Mixed, Heuristic, Exact, ExactSingle, ExactAlpha} {
			t.Run(fmt.Sprint(family, "/", separation), func(t *testing.T) {
				testkit.EqualsBruteForce(t, 17, handled, with(Options{Family: family, Separation: separation, Textbook: true}))
				testkit.EqualsBruteForce(t, 17, handled, fromPlan(with(Options{Family: family, Separation: separation})))
			})
		}
	}
}

func TestTheDefaultSearchEqualsBruteForce(t *testing.T) {
	testkit.EqualsBruteForce(t, 170, handled, with(Options{}))
	testkit.EqualsBruteForce(t, 170, handled, fromPlan(with(Options{Threads: 2})))
}

func TestTheThreeFamiliesAskForMoreAndMoreVehicles(t *testing.T) {
	in := testkit.Instance(t, &vrp.Problem{
		Stops:    []vrp.Stop{{}, {Demand: 5}, {Demand: 7}, {Demand: 6}, {Demand: 6}},
		Distance: vrp.Table[vrp.Distance]{{0, 1, 1, 1, 1}, {1, 0, 0, 0, 0}, {1, 0, 0, 0, 0}, {1, 0, 0, 0, 0}, {1, 0, 0, 0, 0}},
		Vehicles: []vrp.VehicleType{{Capacity: 10, CostPerDistance: 1}},
	})
	for family, want := range map[Family]float64{Fractional: 2.4, Rounded: 3, Weak: 4} {
		if p, _ := newProblem(t.Context(), in, Options{Family: family, Relax: true}); p.minRoutes != want {
			t.Errorf("%s: all four need %g vehicles, want %g", family, p.minRoutes, want)
		}
	}
	// Each vehicle costs 2. The rounded family reaches four of them too, since it keeps each pair apart.
	for family, want := range map[Family]float64{Fractional: 4.8, Rounded: 8, Weak: 8} {
		if got := testkit.Run(t, in.Problem, with(Options{Family: family, Relax: true})).Stats.RootBound; math.Abs(got-want) > 1e-6 {
			t.Errorf("%s: the bound is %g, want %g", family, got, want)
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

// lumpy returns a problem that takes a real tree: the root LP is weak where a vehicle holds only a few orders.
func lumpy(seed uint64, customers int) *vrp.Problem {
	p := testkit.Random(seed, customers, testkit.Asymmetry)
	random := rand.New(rand.NewPCG(seed, 1))
	for i := range customers {
		p.Stops[i+1].Demand = vrp.Load(random.IntN(40))
	}
	p.Vehicles[0].Capacity, p.Vehicles[0].Count = vrp.Load(60+random.IntN(200)), 0
	if p.MaxRoutes > 0 {
		p.MaxRoutes = int(p.TotalDemand()/p.Vehicles[0].Capacity) + 1 + random.IntN(2)
	}
	return p
}

// Brute force ends before combs, pricing, the pool and strong branching come into play.
func TestLargerProblemsCostTheSameWithAndWithoutTheExtras(t *testing.T) {
	var nodes int64
	for seed := range testkit.Seeds(80) {
		p := lumpy(seed, 11+int(seed%5))
		plain := testkit.Run(t, p, with(Options{Textbook: true}))
		full := testkit.Run(t, p, fromPlan(with(Options{Threads: 3, Seed: seed})))
		if !plain.Settled() || !full.Settled() || plain.Cost != full.Cost {
			t.Fatalf("seed %d: costs %d and %d, bounds %d and %d", seed, plain.Cost, full.Cost, plain.Bound, full.Bound)
		}
		nodes += max(full.Stats.Nodes-1, 0)
	}
	if nodes < 60 {
		t.Errorf("only %d nodes below the roots", nodes)
	}
}

func TestHugeCostsAreStillProvedToTheLastUnit(t *testing.T) {
	for seed := range testkit.Seeds(60) {
		p := testkit.Random(seed, 6, handled)
		table := p.Distance.(vrp.Table[vrp.Distance])
		for i, row := range table {
			for j, d := range row {
				switch {
				case d > 0 && seed%3 == 0:
					row[j] = d%100<<33 + d%7
				case d > 0 && seed%3 == 1 && (i+j)%3 == 0:
					row[j] = 1e12
				}
			}
		}
		if seed%3 == 2 {
			p.Vehicles[0].FixedCost = 1e12
		}
		_, cost, feasible := testkit.BruteForce(p)
		if got := testkit.Run(t, p, with(Options{})); !got.Settled() || feasible && got.Cost != int64(cost) {
			t.Fatalf("seed %d: cost %d, bound %d; want %d", seed, got.Cost, got.Bound, cost)
		}
	}
}

// branching returns a problem that the root does not settle.
func branching(t *testing.T) *vrp.Problem {
	t.Helper()
	for seed := range uint64(50) {
		if p := lumpy(seed, 15); testkit.Run(t, p, fromPlan(with(Options{}))).Stats.Nodes > 10 {
			return p
		}
	}
	t.Fatal("every problem was settled at once")
	return nil
}

func TestASearchThatEndsEarlyKeepsItsGap(t *testing.T) {
	p := branching(t)
	cancelled := func(ctx context.Context, in *model.Instance, board *model.Board) error {
		ctx, cancel := context.WithCancel(ctx)
		defer cancel()
		board.OnRelaxation = func(model.Relaxation) { cancel() }
		return Solve(ctx, in, board, Options{Threads: 2})
	}
	for why, method := range map[string]testkit.Method{"memory": with(Options{MemoryLimit: 1}), "cancelled": cancelled} {
		if got := testkit.Run(t, p, fromPlan(method)); got.Settled() || got.Bound <= 0 {
			t.Errorf("%s: cost %d, bound %d, conflict %v", why, got.Cost, got.Bound, got.Conflict)
		}
	}
}

func TestPicturesShowSetsThatGetTooFewVehicles(t *testing.T) {
	var pictures []model.Relaxation
	testkit.Run(t, branching(t), func(ctx context.Context, in *model.Instance, board *model.Board) error {
		board.OnRelaxation = func(r model.Relaxation) { pictures = append(pictures, r) }
		return Solve(ctx, in, board, Options{})
	})
	if len(pictures) == 0 || len(pictures[0].Edges) == 0 || len(pictures[0].Cuts) == 0 {
		t.Fatalf("got %+v", pictures)
	}
	for _, cut := range pictures[0].Cuts {
		var boundary float64
		for _, e := range pictures[0].Edges {
			if slices.Contains(cut.Stops, e.From) != slices.Contains(cut.Stops, e.To) {
				boundary += e.Value
			}
		}
		if math.Abs(boundary-2*cut.Sends) > 1e-6 || cut.Sends >= cut.Needs {
			t.Errorf("%+v has the boundary %g", cut, boundary)
		}
	}
}

func TestWorkersShareCoresAndGiveThemAllBack(t *testing.T) {
	p := branching(t)
	for _, count := range []int{1, 2} {
		cores := model.NewCores(count)
		cores.TryAcquire()
		if got := testkit.Run(t, p, with(Options{Threads: 3, Cores: cores})); !got.Settled() {
			t.Errorf("%d cores: cost %d, bound %d", count, got.Cost, got.Bound)
		}
		idle := 0
		for cores.TryAcquire() {
			idle++
		}
		if idle != count-1 {
			t.Errorf("%d of %d cores are idle", idle, count)
		}
	}
}
