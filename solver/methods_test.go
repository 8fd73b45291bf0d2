package solver_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"milkrun/solver"
	"milkrun/solver/internal/testkit"
	"milkrun/solver/vrp"
)

// onALine returns a problem whose stops lie at the given positions, the depot at zero, with one vehicle type.
func onALine(capacity vrp.Load, positions []int, demands ...vrp.Load) *vrp.Problem {
	at := append([]int{0}, positions...)
	p := &vrp.Problem{
		Stops:    make([]vrp.Stop, len(at)),
		Distance: vrp.MatrixFunc[vrp.Distance](func(i, j int) vrp.Distance { return vrp.Distance(max(at[i]-at[j], at[j]-at[i])) }),
		Vehicles: []vrp.VehicleType{{Capacity: capacity, CostPerDistance: 1}},
	}
	p.Time = vrp.MatrixFunc[vrp.Duration](func(i, j int) vrp.Duration { return vrp.Duration(p.Distance.At(i, j)) })
	for i, d := range demands {
		p.Stops[i+1].Demand = d
	}
	return p
}

func with(p *vrp.Problem, change func(p *vrp.Problem)) *vrp.Problem {
	change(p)
	return p
}

const impossible = -1

// cases have optima that can be worked out by hand.
var cases = []struct {
	name    string
	problem *vrp.Problem
	optimum vrp.Cost
}{
	{"no customer", onALine(10, nil), 0},
	{"one customer", onALine(10, []int{7}, 10), 14},
	{"a stop on the depot", onALine(10, []int{0}, 3), 0},
	{"zero demands far away must not form a loop", onALine(10, []int{1, 50, 50, 51}, 5, 0, 0, 0), 102},
	{"odd capacity, exactly full", with(onALine(7, []int{10, 11, 12, 13}, 3, 3, 4, 4), func(p *vrp.Problem) { p.MaxRoutes = 2 }), 50},
	{"a free fleet is cheaper", onALine(10, []int{-10, -10, 10, 10}, 6, 6, 4, 4), 60},
	{"a fleet of two must cross", with(onALine(10, []int{-10, -10, 10, 10}, 6, 6, 4, 4), func(p *vrp.Problem) { p.MaxRoutes = 2 }), 80},
	{"exactly three routes", with(onALine(10, []int{1, 2, 3}, 1, 1, 1), func(p *vrp.Problem) { p.MaxRoutes, p.Exactly = 3, true }), 12},
	{"no single stop", with(onALine(2, []int{-9, 1, 2, 3}, 1, 1, 1, 1), func(p *vrp.Problem) { p.NoSingleStop = true }), 26},
	{"orders that cannot be packed", with(onALine(10, []int{1, 2, 3, 4}, 5, 7, 6, 6), func(p *vrp.Problem) { p.MaxRoutes = 3 }), impossible},
	{"an order above the capacity", onALine(10, []int{1, 2}, 5, 11), impossible},
	{"an exact fleet without customers", with(onALine(10, nil), func(p *vrp.Problem) { p.MaxRoutes, p.Exactly = 1, true }), impossible},
	{"one-way streets", with(onALine(10, []int{1, 2}, 1, 1), func(p *vrp.Problem) {
		p.Distance = vrp.Table[vrp.Distance]{{0, 5, vrp.Forbidden}, {vrp.Forbidden, 0, 6}, {7, 1, 0}}
	}), 18},
	{"a detour shorter than the direct leg", with(onALine(0, []int{1, 2}), func(p *vrp.Problem) {
		p.Distance, p.Vehicles[0].MaxDistance = vrp.Table[vrp.Distance]{{0, 1, 9}, {1, 0, 1}, {9, 1, 0}}, 11
	}), 11},
	{"a shift that forces two routes", with(onALine(0, []int{10, 11}), func(p *vrp.Problem) {
		p.Stops[1].Service, p.Stops[2].Service, p.Vehicles[0].MaxDuration = 5, 5, 31
	}), 42},
	{"windows that force a zigzag", with(onALine(0, []int{10, -10, 11}), func(p *vrp.Problem) {
		p.MaxRoutes = 1
		p.Stops[1].Window, p.Stops[2].Window = &vrp.Window{Close: 10}, &vrp.Window{Open: 25, Close: 30}
		p.Stops[3].Window = &vrp.Window{Open: 40, Close: vrp.Never}
	}), 62},
	{"a window out of reach", with(onALine(0, []int{10}), func(p *vrp.Problem) { p.Stops[1].Window = &vrp.Window{Close: 9} }), impossible},
	{"one lorry beats two vans", with(onALine(5, []int{10, 11}, 5, 5), func(p *vrp.Problem) {
		p.Vehicles = append(p.Vehicles, vrp.VehicleType{Capacity: 10, FixedCost: 15, CostPerDistance: 1})
	}), 37},
	{"a stop that only vans may serve", with(onALine(5, []int{10, 11}, 5, 5), func(p *vrp.Problem) {
		p.Vehicles, p.Stops[1].Allowed = append(p.Vehicles, vrp.VehicleType{Capacity: 10, FixedCost: 15, CostPerDistance: 1}), []int{0}
	}), 42},
	{"a locked route", with(onALine(10, []int{5, 6, -5}, 1, 1, 1), func(p *vrp.Problem) { p.Locked = []vrp.Route{{Stops: []int{1, 3}}} }), 32},
	{"stops locked together", with(onALine(2, []int{5, 6, -5, -6}, 1, 1, 1, 1), func(p *vrp.Problem) { p.Together = [][2]int{{1, 3}} }), 44},
	{"leaving late spares the wait", with(onALine(0, []int{5}), func(p *vrp.Problem) {
		p.LeaveWhenBest, p.Stops[1].Window = true, &vrp.Window{Open: 100, Close: 110}
		p.Vehicles[0].MaxDuration, p.Vehicles[0].CostPerDuration = 10, 2
	}), 30},
	{"no way back", with(onALine(0, []int{-2, 9}), func(p *vrp.Problem) { p.Vehicles[0].End = vrp.Nowhere }), 11},
	{"a stop not worth its trip", with(onALine(0, []int{2, 9}), func(p *vrp.Problem) { p.Stops[2].Presence, p.Stops[2].Price = vrp.Priced, 13 }), 17},
	{"a pickup waits for room", with(onALine(5, []int{1, 2, 3}, 0, 0, 5), func(p *vrp.Problem) {
		p.Stops[1].Pickup, p.Stops[1].Window, p.MaxRoutes = 5, &vrp.Window{Close: 4}, 1
	}), impossible},
	{"a break on the way", with(onALine(0, []int{10}), func(p *vrp.Problem) {
		lunch := vrp.Break{Windows: []vrp.Window{{Open: 4, Close: 6}}, Length: 7}
		p.Vehicles[0].Provisions, p.Vehicles[0].CostPerDuration = &vrp.Provisions{Breaks: []vrp.Break{lunch}}, 1
	}), 47},
	{"a shipment towards the depot", with(onALine(0, []int{-3, 4}), func(p *vrp.Problem) {
		p.Shipments, p.Vehicles[0].End = []vrp.Shipment{{Pickup: 2, Delivery: 1}}, vrp.Nowhere
	}), 11},
	{"one van reloads", with(onALine(5, []int{2, 3}, 5, 5), func(p *vrp.Problem) {
		p.MaxRoutes, p.Vehicles[0].Provisions = 1, &vrp.Provisions{Reloads: []int{vrp.Depot}}
	}), 10},
}

type answer struct {
	cost vrp.Cost
	rank vrp.Rank
}

// expect runs a method that fits the problem and compares its answer with the optimum.
func expect(t *testing.T, p *vrp.Problem, options solver.Options, best answer) {
	t.Helper()
	optimum := best.cost
	if options.Method.Fits(p) != nil {
		return
	}
	if options.Method == solver.Heuristic {
		options.Iterations, options.Threads = 3000, 1
	}
	if options.Method == solver.BCP {
		certifyBest(t, p, options, best)
	}
	got, err := solver.Solve(t.Context(), p, options)
	switch proves := options.Method != solver.Heuristic; {
	case err != nil:
		t.Errorf("%s: %v", options.Method, err)
	case optimum == impossible:
		if got.Plan != nil || proves && (got.Status != solver.Infeasible || got.Conflict == nil) {
			t.Errorf("%s: %s, but no plan exists", options.Method, got.Status)
		}
	case got.Plan == nil || !vrp.Check(p, *got.Plan).Feasible() || vrp.Check(p, *got.Plan).Cost != got.Cost:
		t.Errorf("%s: %s with the plan %v; the optimum is %d", options.Method, got.Status, got.Plan, optimum)
	case got.Rank != vrp.Check(p, *got.Plan).Rank || got.Rank != best.rank:
		t.Errorf("%s: %s at the rank %v; the best is %v", options.Method, got.Status, got.Rank, best.rank)
	case got.Cost != optimum || proves && (got.Status != solver.Optimal || got.Bound != optimum):
		t.Errorf("%s: %s at %d, bound %d; the optimum is %d", options.Method, got.Status, got.Cost, got.Bound, optimum)
	}
}

func TestEveryMethodSolvesTheTableOfCases(t *testing.T) {
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			for _, info := range solver.Methods() {
				expect(t, c.problem, solver.Options{Method: info.Method}, answer{cost: c.optimum})
				expect(t, c.problem, solver.Options{Method: info.Method, Textbook: true, Threads: 1}, answer{cost: c.optimum})
			}
		})
	}
}

func bruteForce(p *vrp.Problem) answer {
	if plan, cost, feasible := testkit.BruteForce(p); feasible {
		return answer{cost, vrp.Check(p, plan).Rank}
	}
	return answer{cost: impossible}
}

// featureSets gives every method problems that it accepts.
var featureSets = []testkit.Features{0, testkit.Asymmetry, testkit.Asymmetry | testkit.RouteLimits, testkit.Everything}

func eachExactMethod(t *testing.T, seed uint64, p *vrp.Problem) {
	t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
		optimum := bruteForce(p)
		for _, info := range solver.Methods() {
			if info.Method != solver.Heuristic {
				expect(t, p, solver.Options{Method: info.Method, Seed: seed, Threads: int(1 + seed/4%3)}, optimum)
			}
		}
	})
}

func TestEveryExactMethodEqualsBruteForce(t *testing.T) {
	for seed := range testkit.Seeds(80) {
		eachExactMethod(t, seed, testkit.Small(1000+seed, featureSets[seed%4]))
	}
}

func TestWholeDaysEqualBruteForce(t *testing.T) {
	for seed := range testkit.Seeds(300) {
		p := testkit.Small(2000+seed, testkit.WholeDay)
		if plan, _, feasible := testkit.BruteForce(p); feasible && len(plan.Routes) > 0 && seed%4 == 0 {
			p.Locked = plan.Routes[:1]
			if p.Vehicles[p.Locked[0].Vehicle].FixedCost += 50; seed%8 == 0 {
				slices.Reverse(p.Locked[0].Stops)
			}
		}
		eachExactMethod(t, seed, p)
	}
}

func TestLocksAgreeWithBruteForce(t *testing.T) {
	for seed := range testkit.Seeds(60) {
		p, random := testkit.Random(seed, 6, featureSets[seed%4]), rand.New(rand.NewPCG(seed, 1))
		order := random.Perm(6)
		locked := vrp.Route{Vehicle: random.IntN(len(p.Vehicles)), Stops: []int{order[0] + 1, order[1] + 1}}
		if plan, _, feasible := testkit.BruteForce(p); feasible && seed%3 == 0 {
			locked = plan.Routes[random.IntN(len(plan.Routes))]
		}
		if seed%5 != 0 {
			p.Locked = []vrp.Route{locked}
		}
		if seed%5 < 2 {
			p.Together = append(p.Together, [2]int{order[1+random.IntN(2)] + 1, order[3] + 1})
		}
		eachExactMethod(t, seed, p)
	}
}

// crossCheck solves a problem by bcp and by a method that shares no search code with it. It reports whether the other
// finished within the limit; if not, the optimum must lie between its bound and its cost.
func crossCheck(t *testing.T, seed uint64, customers int, limit time.Duration) (finished bool) {
	p, other := testkit.Random(seed, customers, testkit.Asymmetry|testkit.Together), solver.Cuts
	if seed%2 == 1 {
		p, other = testkit.Random(seed, customers, testkit.Everything), solver.Fleet
	}
	ours, err := solver.Solve(t.Context(), p, solver.Options{Method: solver.BCP, TimeLimit: 10 * limit})
	theirs, otherErr := solver.Solve(t.Context(), p, solver.Options{Method: other, TimeLimit: limit})
	if err = errors.Join(err, otherErr); err != nil {
		t.Fatalf("seed %d: %v", seed, err)
	}
	switch options := (solver.Options{Method: solver.BCP}); ours.Status {
	case solver.Optimal:
		certifyBest(t, p, options, answer{cost: ours.Cost})
	case solver.Infeasible:
		certifyBest(t, p, options, answer{cost: impossible})
	default:
	}
	finished = true
	for _, pair := range [][2]solver.Result{{ours, theirs}, {theirs, ours}} {
		a, b := pair[0], pair[1]
		if b.Plan != nil && (a.Status == solver.Infeasible || a.Bound > b.Cost) {
			t.Errorf("seed %d: bcp is %s at %d, bound %d; %s is %s at %d, bound %d",
				seed, ours.Status, ours.Cost, ours.Bound, other, theirs.Status, theirs.Cost, theirs.Bound)
		}
		if a.Status != solver.Optimal && a.Status != solver.Infeasible {
			t.Logf("seed %d: bcp is %s after %v, %s is %s", seed, ours.Status, ours.Elapsed, other, theirs.Status)
			finished = false
		}
	}
	return finished
}

func TestBranchCutAndPriceAgreesWithCutsAndFleet(t *testing.T) {
	for seed := range min(testkit.Seeds(16), 16) {
		if !crossCheck(t, seed, 15, 0) {
			t.Errorf("seed %d was left open", seed)
		}
	}
}

func TestBranchCutAndPriceAgreesWithCutsAndFleetOnHundredsOfProblems(t *testing.T) {
	if !testkit.Long() {
		t.Skip("set MILKRUN_LONG=1 to run it")
	}
	const problems = 400
	finished := 0
	for seed := range uint64(problems) {
		if crossCheck(t, 100+seed, 15+int(seed*7%11), time.Second) {
			finished++
		}
	}
	if t.Logf("both finished %d of %d", finished, problems); finished < problems/2 {
		t.Error("too few to say much")
	}
}

func TestAMethodThatDoesNotFitIsRefusedWithTheReasonAndAnAlternative(t *testing.T) {
	p := with(onALine(10, []int{1, 2}), func(p *vrp.Problem) {
		p.Distance, p.Stops[1].Window = vrp.Table[vrp.Distance]{{0, 1, 2}, {1, 0, 3}, {2, 4, 0}}, &vrp.Window{Close: 5}
	})
	_, err := solver.Solve(t.Context(), p, solver.Options{Method: solver.TwoCF})
	if _, refused := errors.AsType[*solver.InputError](err); !refused {
		t.Fatalf("got %v", err)
	}
	for _, words := range []string{"differ by direction", "time windows", "auto"} {
		if !strings.Contains(err.Error(), words) {
			t.Errorf("%q does not say %q", err, words)
		}
	}
}
