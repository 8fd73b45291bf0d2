package solver_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"milkrun/solver"
	"milkrun/solver/vrp"
)

// scattered returns random stops on a square, with about the given number on a route.
func scattered(seed uint64, customers, perRoute int) *vrp.Problem {
	random := rand.New(rand.NewPCG(seed, 7))
	x, y := make([]float64, customers+1), make([]float64, customers+1)
	p := &vrp.Problem{Vehicles: []vrp.VehicleType{{Capacity: vrp.Load(10 * perRoute), CostPerDistance: 1}}}
	for i := range x {
		x[i], y[i] = 1000*random.Float64(), 1000*random.Float64()
		p.Stops = append(p.Stops, vrp.Stop{Demand: vrp.Load(1 + random.IntN(19))})
	}
	p.Distance = vrp.MatrixFunc[vrp.Distance](func(i, j int) vrp.Distance { return vrp.Distance(math.Hypot(x[i]-x[j], y[i]-y[j])) })
	return p
}

func ExampleSolve() {
	problem := &vrp.Problem{
		Stops:    []vrp.Stop{{}, {Demand: 4}, {Demand: 5}, {Demand: 6}},
		Distance: vrp.Table[vrp.Distance]{{0, 10, 12, 7}, {10, 0, 3, 9}, {12, 3, 0, 11}, {7, 9, 11, 0}},
		Vehicles: []vrp.VehicleType{{Capacity: 10, CostPerDistance: 1}},
	}
	result, err := solver.Solve(context.Background(), problem, solver.Options{})
	fmt.Println(result.Status, result.Cost, err)
	// Output: optimal 39 <nil>
}

func TestEventsCloseInOnTheOptimumFromBothSides(t *testing.T) {
	for _, perRoute := range []int{5, 12} {
		p := scattered(1, 35, perRoute)
		var events []solver.Event
		pictures := 0
		final, err := solver.Solve(t.Context(), p, solver.Options{ShowRelaxation: true, Progress: func(e solver.Event) { events = append(events, e) }})
		if err != nil || final.Status != solver.Optimal || final.ProvedBy == "" || events[len(events)-1].Result != final {
			t.Fatalf("%+v, %v", final, err)
		}
		for k, e := range events {
			if e.Relaxation != nil && len(e.Relaxation.Edges) > 0 {
				pictures++
			}
			if e.Bound > final.Cost || e.Plan != nil && vrp.Check(p, *e.Plan).Cost != e.Cost {
				t.Errorf("event %d: cost %d, bound %d; the optimum is %d", k, e.Cost, e.Bound, final.Cost)
			}
			if before := events[max(k-1, 0)]; e.Bound < before.Bound || before.Plan != nil && e.Cost > before.Cost {
				t.Errorf("event %d goes backwards", k)
			}
		}
		if pictures == 0 {
			t.Error("no picture of the relaxation")
		}
	}
}

func TestALargeProblemGetsAPlanAndABoundAndStoppingKeepsThem(t *testing.T) {
	for _, p := range []*vrp.Problem{scattered(2, 700, 10), scattered(2, 500, 10), scattered(2, 400, 25)} {
		ctx, stop := context.WithCancel(t.Context())
		got, err := solver.Solve(ctx, p, solver.Options{Threads: 1, TimeLimit: 2 * time.Minute, Progress: func(e solver.Event) {
			if e.Plan != nil && e.HasBound {
				stop()
			}
		}})
		if stop(); err != nil || got.Status != solver.Feasible || got.Bound <= 0 || got.Bound >= got.Cost {
			t.Errorf("%d stops: %s, cost %d, bound %d, %v", p.Customers(), got.Status, got.Cost, got.Bound, err)
		}
	}
}

func TestAStopBeforeAnyPlanIsUnknownAndNoError(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	stop()
	for _, info := range solver.Methods() {
		if got, err := solver.Solve(ctx, scattered(3, 20, 5), solver.Options{Method: info.Method}); err != nil || got.Status != solver.Unknown {
			t.Errorf("%s: %s, %v", info.Method, got.Status, err)
		}
	}
}

func TestLooseningALimitNeverGivesAWorseFirstPlan(t *testing.T) {
	p := scattered(4, 30, 5)
	before, err := solver.Solve(t.Context(), p, solver.Options{})
	if err != nil {
		t.Fatal(err)
	}
	p.Vehicles[0].Capacity++
	after, err := solver.Solve(t.Context(), p, solver.Options{Start: before.Plan, Feasibility: true})
	if err != nil || after.Plan == nil || after.Cost > before.Cost {
		t.Errorf("cost %d after %d, %v", after.Cost, before.Cost, err)
	}
}

func TestAStartWithStrangeStopsIsRepaired(t *testing.T) {
	start := &vrp.Plan{Routes: []vrp.Route{{Vehicle: 9, Stops: []int{3, 3, -1, 0, 99, 5}}, {}}}
	if got, err := solver.Solve(t.Context(), scattered(5, 8, 3), solver.Options{Start: start}); err != nil || got.Status != solver.Optimal {
		t.Errorf("%s, %v", got.Status, err)
	}
}

func TestATightMemoryLimitEndsWithTheGapOpen(t *testing.T) {
	got, err := solver.Solve(t.Context(), scattered(6, 70, 14), solver.Options{Method: solver.BCP, MemoryLimit: 4 << 20, Threads: 1})
	if err != nil || got.Status != solver.Feasible {
		t.Errorf("%s, %v", got.Status, err)
	}
}

func TestBadRequestsAreInputErrors(t *testing.T) {
	small, huge := scattered(7, 5, 3), scattered(7, 3000, 10)
	for name, c := range map[string]struct {
		problem *vrp.Problem
		options solver.Options
	}{
		"no depot":           {&vrp.Problem{}, solver.Options{}},
		"unknown method":     {small, solver.Options{Method: "magic"}},
		"unknown separation": {small, solver.Options{Separation: "magic"}},
		"unknown family":     {small, solver.Options{CapacityCuts: "magic"}},
		"negative threads":   {small, solver.Options{Threads: -1}},
		"no LP to relax":     {small, solver.Options{Method: solver.CP, Relax: true}},
		"too large a MIP":    {huge, solver.Options{Method: solver.GG, Textbook: true}},
		"too large for bcp":  {huge, solver.Options{Method: solver.BCP}},
	} {
		_, err := solver.Solve(t.Context(), c.problem, c.options)
		if _, refused := errors.AsType[*solver.InputError](err); !refused {
			t.Errorf("%s: %v", name, err)
		}
	}
}
