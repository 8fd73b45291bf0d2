package compact

import (
	"context"
	"errors"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"milkrun/solver/internal/heuristic"
	"milkrun/solver/internal/model"
	"milkrun/solver/internal/testkit"
	"milkrun/solver/vrp"
)

var handles = map[string]testkit.Features{
	"gg": testkit.Asymmetry, "gg-m": testkit.Asymmetry, "dl": testkit.Asymmetry, "2cf": 0, "2cf-m": 0,
	"mtz": testkit.Asymmetry | testkit.RouteLimits, "fleet": testkit.Everything,
}

func eachModel(t *testing.T, test func(t *testing.T, name string)) {
	for _, name := range slices.Sorted(maps.Keys(handles)) {
		t.Run(name, func(t *testing.T) { test(t, name) })
	}
}

func method(opts Options) testkit.Method {
	return func(ctx context.Context, in *model.Instance, board *model.Board) error {
		return Solve(ctx, in, board, opts)
	}
}

// started runs the heuristic for some steps first.
func started(steps int64, opts Options) testkit.Method {
	return func(ctx context.Context, in *model.Instance, board *model.Board) error {
		if err := heuristic.Solve(ctx, in.Day(), board, heuristic.Options{Threads: 1, Iterations: steps}); err != nil {
			return err
		}
		return Solve(ctx, in, board, opts)
	}
}

func TestEveryModelEqualsBruteForce(t *testing.T) {
	eachModel(t, func(t *testing.T, name string) {
		testkit.EqualsBruteForce(t, 10, handles[name], method(Options{Model: name, Textbook: true}))
		testkit.EqualsBruteForce(t, 20, handles[name], method(Options{Model: name}))
		testkit.EqualsBruteForce(t, 40, handles[name], started(1, Options{Model: name}))
	})
}

// broken returns the name of a row or a bound that a solution breaks, or nothing.
func (f *formulation) broken(values []float64) string {
	for at, c := range f.columns {
		if values[at] < c.lower || values[at] > c.upper {
			return c.family
		}
	}
	for at, r := range f.rows {
		var sum float64
		for _, t := range f.termsOf(at) {
			sum += t.value * values[t.column]
		}
		if sum < r.lower || sum > r.upper {
			return r.family
		}
	}
	return ""
}

func TestAPlanEncodesAsASolutionOfItsCostAndDecodesAgain(t *testing.T) {
	eachModel(t, func(t *testing.T, name string) {
		for seed := range testkit.Seeds(150) {
			p := testkit.Random(seed, 5, handles[name])
			plan, cost, feasible := testkit.BruteForce(p)
			if !feasible {
				continue
			}
			f, err := blueprint{in: testkit.Instance(t, p), model: name, precision: precision(seed % 3), tight: seed%2 == 0}.build(t.Context())
			if err != nil {
				t.Fatal(err)
			}
			values := f.encode(plan)
			if values == nil || f.broken(values) != "" {
				t.Fatalf("seed %d: the best plan is no solution: %q", seed, f.broken(values))
			}
			var objective float64
			for at, c := range f.columns {
				objective += c.cost * values[at]
			}
			if back := vrp.Check(p, f.decode(f.round(values))); objective != float64(cost) || !back.Feasible() || back.Cost != cost {
				t.Fatalf("seed %d: cost %d became %g and then %d, %v", seed, cost, objective, back.Cost, back.Violations)
			}
		}
	})
}

func TestRelaxGivesTheReferenceBounds(t *testing.T) {
	for line := range strings.Lines(testkit.ReadPublic(t, "lp-bounds.tsv")) {
		fields := strings.Fields(line)
		if _, ours := recipes[fields[1]]; !ours {
			continue
		}
		want, _ := strconv.ParseFloat(fields[2], 64)
		got := testkit.Run(t, testkit.Public(t, fields[0]), method(Options{Model: fields[1], Relax: true}))
		if math.Abs(got.Stats.RootBound-want) > 0.001 || got.Stats.Cuts != 0 || got.Plan != nil {
			t.Errorf("%s by %s: %+v, wanted %g", fields[0], fields[1], got.Stats, want)
		}
	}
}

func TestEveryModelProvesTheWorkedExampleAndShowsItsVariables(t *testing.T) {
	kinds := map[string]model.FlowKind{"dl": model.LoadLabels, "2cf": model.TwoCommodity, "2cf-m": model.TwoCommodity}
	eachModel(t, func(t *testing.T, name string) {
		got := testkit.Run(t, testkit.Public(t, "cvrp/E-n22-k4.vrp"), started(2000, Options{Model: name}))
		if kind, special := kinds[name]; got.Cost != 375 || got.Bound != 375 || got.Flows == nil ||
			special && got.Flows.Kind != kind || !special && got.Flows.Kind != model.OneCommodity {
			t.Errorf("cost %d, bound %d, flows %v", got.Cost, got.Bound, got.Flows)
		}
	})
}

func TestTimeWindowsAreProvedOnSolomonsInstances(t *testing.T) {
	for file, want := range map[string]int64{"R101": 6171, "C101": 1913, "R105": 5305} {
		for _, name := range []string{"mtz", "fleet"} {
			p := testkit.First(testkit.Public(t, "vrptw/"+file+".txt"), 25)
			if got := testkit.Run(t, p, started(2000, Options{Model: name})); got.Cost != want || got.Bound != want {
				t.Errorf("%s by %s: cost %d, bound %d", file, name, got.Cost, got.Bound)
			}
		}
	}
}

// cluster returns customers that lie 1 apart and 100 from the depot, in the given unit, with times equal to distances.
func cluster(unit int64, vehicle vrp.VehicleType, demands ...vrp.Load) *vrp.Problem {
	leg := func(i, j int) int64 {
		if i*j == 0 {
			return 100 * unit
		}
		return unit
	}
	vehicle.CostPerDistance = 1
	p := &vrp.Problem{
		Stops: make([]vrp.Stop, 1), Vehicles: []vrp.VehicleType{vehicle},
		Distance: vrp.MatrixFunc[vrp.Distance](func(i, j int) vrp.Distance { return vrp.Distance(leg(i, j)) }),
		Time:     vrp.MatrixFunc[vrp.Duration](func(i, j int) vrp.Duration { return vrp.Duration(leg(i, j)) }),
	}
	for _, d := range demands {
		p.Stops = append(p.Stops, vrp.Stop{Demand: d})
	}
	return p
}

func wantOptimum(t *testing.T, p *vrp.Problem, name string) {
	t.Helper()
	_, cost, _ := testkit.BruteForce(p)
	for _, textbook := range []bool{true, false} {
		if got := testkit.Run(t, p, method(Options{Model: name, Textbook: textbook})); got.Cost != int64(cost) || got.Bound != got.Cost {
			t.Errorf("%s, textbook %v: cost %d, bound %d; the optimum is %d", name, textbook, got.Cost, got.Bound, cost)
		}
	}
}

func TestOneUnitInABillionOverALimitIsTooMuch(t *testing.T) {
	eachModel(t, func(t *testing.T, name string) {
		wantOptimum(t, cluster(1, vrp.VehicleType{Capacity: 1e9}, 333_333_333, 333_333_334, 333_333_334), name)
	})
	for _, name := range []string{"mtz", "fleet"} {
		wantOptimum(t, cluster(1e7, vrp.VehicleType{MaxDuration: 202e7 - 1}, 1, 1, 1), name)
		wantOptimum(t, cluster(1e7, vrp.VehicleType{MaxDistance: 202e7 - 1}, 1, 1, 1), name)
	}
}

func TestALoopOrAPlanThatIsCutOffNeverComesBack(t *testing.T) {
	for _, name := range []string{"gg", "2cf"} {
		f, err := blueprint{in: testkit.Instance(t, cluster(1, vrp.VehicleType{Capacity: 9}, 1, 1, 1, 1)), model: name}.build(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		tour := func(stops ...int) []float64 { return f.encode(vrp.Plan{Routes: []vrp.Route{{Stops: stops}}}) }
		loop, seen, other := tour(1), tour(1, 2, 3, 4), tour(1, 3, 2, 4)
		for _, leg := range [][2]int{{2, 3}, {3, 4}, {4, 2}} {
			loop[f.x(0, leg[0], leg[1])] = 1
		}
		f.rows, f.terms, f.lastTerm = nil, nil, slices.Repeat([]int{absent}, len(f.columns))
		f.cutOff(f.round(loop))
		f.cutOff(f.round(seen))
		if f.broken(loop) != "capacity_cut" || f.broken(seen) != "seen" || f.broken(other) != "" {
			t.Errorf("%s: the loop breaks %q, the plan %q, another %q", name, f.broken(loop), f.broken(seen), f.broken(other))
		}
	}
}

func TestAProofHoldsToOneUnitOfAVeryLargeCost(t *testing.T) {
	eachModel(t, func(t *testing.T, name string) {
		for seed := range int(testkit.Seeds(2)) {
			p := cluster(1e7, vrp.VehicleType{Capacity: 10}, 3, 4, 3, 5, 2)
			even := p.Distance
			p.Distance = vrp.MatrixFunc[vrp.Distance](func(i, j int) vrp.Distance {
				return even.At(i, j) + vrp.Distance((i*j*(seed+2)+(i+j)*(i+j))%(3+seed%5))
			})
			wantOptimum(t, p, name)
		}
	})
}

func TestOnlyDataThatAllowsIdleLoopsGetsAGuard(t *testing.T) {
	eachModel(t, func(t *testing.T, name string) {
		for want, p := range map[bool]*vrp.Problem{
			false: cluster(1, vrp.VehicleType{Capacity: 5}, 0, 3, 3, 3), true: cluster(1, vrp.VehicleType{Capacity: 5}, 0, 0, 0, 3, 3),
		} {
			f, err := blueprint{in: testkit.Instance(t, p), model: name}.build(t.Context())
			if got := slices.ContainsFunc(f.rows, func(r row) bool { return r.family == "no_loop" }); err != nil || got != want {
				t.Errorf("guard %v, wanted %v; %v", got, want, err)
			}
		}
	})
}

// On this problem the presolve of HiGHS 1.15.1 cuts off the optimum, 245, and proves 266.
func TestASecondRunCorrectsAWrongOptimum(t *testing.T) {
	in := testkit.Instance(t, testkit.Small(115, testkit.Asymmetry))
	s := &search{Options: Options{Model: "gg"}, in: in, board: model.NewBoard(in.Problem), prices: newPrices(in), ceiling: model.Unlimited}
	s.board.OnChange = func(state model.State) { t.Logf("run %d: cost %d, bound %d", s.opinion, state.Cost, state.Bound) }
	err := s.confirm(t.Context(), blueprint{in: in, model: "gg", precision: coarse})
	if got := s.board.State(); err != nil || got.Err != nil || got.Cost != 245 || got.Bound != 245 {
		t.Errorf("%v, %+v", err, got)
	}
}

func TestFlowsFollowTheLoadOnBoard(t *testing.T) {
	in := testkit.Instance(t, cluster(1, vrp.VehicleType{Capacity: 9}, 3, 4, 5))
	plan := vrp.Plan{Routes: []vrp.Route{{Stops: []int{2, 1}}, {Stops: []int{3}}}}
	values := func(name string) (list []float64) {
		flows := flowsOf(in, name, plan)
		for _, a := range flows.Arcs {
			list = append(list, a.Value)
		}
		return append(list, flows.Labels...)
	}
	for name, want := range map[string][]float64{"gg": {9, 5, 2, 9, 4}, "dl": {0, 7, 4, 5}, "2cf": {4.5, 0, 2.5, 2, 1, 3.5, 7, 2}} {
		if got := values(name); !slices.Equal(got, want) {
			t.Errorf("%s: %v, wanted %v", name, got, want)
		}
	}
}

func TestAStoppedSearchKeepsAnHonestGapAndTheFlows(t *testing.T) {
	in := testkit.Instance(t, cluster(1, vrp.VehicleType{Capacity: 20}, slices.Repeat([]vrp.Load{3, 4, 5}, 8)...))
	board := model.NewBoard(in.Problem)
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	board.OnChange = func(s model.State) {
		if s.Plan != nil {
			stop()
		}
	}
	err := Solve(ctx, in, board, Options{Model: "dl", Textbook: true})
	if got := board.State(); err != nil || got.Settled() || got.Bound <= 0 || got.Flows == nil || got.Stats.Rows == 0 {
		t.Errorf("%v, %+v", err, got)
	}
}

func TestFirstPlanStopsWithAPlan(t *testing.T) {
	p := cluster(1, vrp.VehicleType{Capacity: 20}, slices.Repeat([]vrp.Load{3, 4, 5}, 8)...)
	if got := testkit.Run(t, p, method(Options{Model: "dl", Textbook: true, FirstPlan: true})); got.Plan == nil || got.Settled() {
		t.Errorf("%+v", got)
	}
}

func TestAModelTooLargeForMemoryIsRefused(t *testing.T) {
	in := testkit.Instance(t, cluster(1, vrp.VehicleType{Capacity: 20}, make([]vrp.Load, 1000)...))
	if err := Solve(t.Context(), in, model.NewBoard(in.Problem), Options{Model: "gg", MemoryLimit: 2 << 30}); !errors.Is(err, model.ErrTooLarge) {
		t.Errorf("got %v", err)
	}
}

func TestAModelRefusesRulesThatItLacks(t *testing.T) {
	in := testkit.Instance(t, cluster(1, vrp.VehicleType{MaxDuration: 300}, 1, 1))
	if err := Solve(t.Context(), in, model.NewBoard(in.Problem), Options{Model: "gg"}); err == nil {
		t.Error("gg ignored a duration limit")
	}
}
