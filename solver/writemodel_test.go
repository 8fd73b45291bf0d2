package solver_test

import (
	"bytes"
	"errors"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"milkrun/solver"
	"milkrun/solver/internal/highs"
	"milkrun/solver/internal/testkit"
	"milkrun/solver/vrp"
)

// solveWritten writes a model and has HiGHS read and solve it.
func solveWritten(t *testing.T, p *vrp.Problem, options solver.Options, format solver.ModelFormat) (highs.Status, float64) {
	t.Helper()
	var text bytes.Buffer
	if err := solver.WriteModel(t.Context(), &text, p, options, format); err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "model."+string(format))
	if err := os.WriteFile(path, text.Bytes(), 0o600); err != nil {
		t.Fatal(err)
	}
	status, objective, err := highs.SolveFile(t.Context(), path)
	if err != nil {
		t.Fatal(err)
	}
	return status, objective
}

func TestAWrittenModelReadBackHasTheOptimumOfBruteForce(t *testing.T) {
	features := map[solver.Method]testkit.Features{
		solver.GG: testkit.Asymmetry, solver.GGM: testkit.Asymmetry, solver.DL: testkit.Asymmetry, solver.TwoCF: 0,
		solver.TwoCFM: 0, solver.MTZ: testkit.Asymmetry | testkit.RouteLimits, solver.Fleet: testkit.Everything,
	}
	for method, may := range features {
		for seed := range testkit.Seeds(12) {
			p := testkit.Random(seed, 5, may)
			plan, cost, feasible := testkit.BruteForce(p)
			if seed%3 == 0 && len(plan.Routes) > 1 {
				p.Locked = plan.Routes[:1]
			}
			format := []solver.ModelFormat{solver.LP, solver.MPS}[seed%2]
			status, objective := solveWritten(t, p, solver.Options{Method: method, Textbook: seed%4 < 2}, format)
			if feasible != (status == highs.Optimal) || feasible && math.Abs(objective-float64(cost)) > 0.5 {
				t.Errorf("%s, seed %d: status %d and %g; brute force says %v and %d", method, seed, status, objective, feasible, cost)
			}
		}
	}
}

func TestAWrittenRelaxationHasThePublishedBound(t *testing.T) {
	p := testkit.Public(t, "cvrp/E-n22-k4.vrp")
	for _, format := range []solver.ModelFormat{solver.LP, solver.MPS} {
		if _, bound := solveWritten(t, p, solver.Options{Method: solver.TwoCFM, Relax: true}, format); math.Abs(bound-347.093) > 0.001 {
			t.Errorf("%s: the bound is %g", format, bound)
		}
	}
}

func twoOrders() *vrp.Problem {
	return &vrp.Problem{
		Stops:    []vrp.Stop{{}, {Demand: 4000}, {Demand: 3000}},
		Distance: vrp.Table[vrp.Distance]{{0, 5, 7}, {5, 0, 3}, {7, 3, 0}},
		Vehicles: []vrp.VehicleType{{Capacity: 6000, CostPerDistance: 1}},
	}
}

func TestAWrittenModelReadsLikeTheTextbookInTheProblemsUnits(t *testing.T) {
	var text strings.Builder
	if err := solver.WriteModel(t.Context(), &text, twoOrders(), solver.Options{Method: solver.GG, Textbook: true}, solver.LP); err != nil {
		t.Fatal(err)
	}
	for _, line := range []string{
		" carry_1_2: + f_1_2 - 6000 x_1_2 <= 0\n", " deliver_1: + 6000 x_0_1 - f_1_0 + f_2_1 - f_1_2 = 4000\n", " 0 <= x_2_0 <= 1\n",
	} {
		if !strings.Contains(text.String(), line) {
			t.Errorf("%q is missing from\n%s", line, &text)
		}
	}
}

func TestWriteModelRefusesWhatIsNoModelAndWritesNothing(t *testing.T) {
	empty := twoOrders()
	empty.Stops, empty.Distance = empty.Stops[:1], vrp.Table[vrp.Distance]{{0}}
	for want, c := range map[string]struct {
		p       *vrp.Problem
		options solver.Options
		format  solver.ModelFormat
	}{
		"choose a MIP":    {twoOrders(), solver.Options{Method: solver.Cuts}, solver.LP},
		"no model format": {twoOrders(), solver.Options{Method: solver.GG}, "sav"},
		"memory":          {twoOrders(), solver.Options{Method: solver.GG, MemoryLimit: 100}, solver.MPS},
		"no stop":         {empty, solver.Options{Method: solver.GG}, solver.LP},
	} {
		var text bytes.Buffer
		var refusal *solver.InputError
		err := solver.WriteModel(t.Context(), &text, c.p, c.options, c.format)
		if !errors.As(err, &refusal) || !strings.Contains(err.Error(), want) || text.Len() > 0 {
			t.Errorf("wanted a refusal with %q; got %v and %d bytes", want, err, text.Len())
		}
	}
}
