package solver

import (
	"testing"

	"milkrun/solver/internal/model"
	"milkrun/solver/internal/testkit"
	"milkrun/solver/vrp"
)

// relaxedOptimum returns the least cost of a day's relaxation, by brute force.
func relaxedOptimum(t *testing.T, p *vrp.Problem) (cost vrp.Cost, feasible bool) {
	relaxed, constant := relaxation(testkit.Lay[*model.Day](t, p))
	_, cost, feasible = testkit.BruteForce(relaxed)
	return cost + vrp.Cost(constant), feasible
}

func TestTheRelaxationCostsNoMoreThanTheDay(t *testing.T) {
	for seed := range testkit.Seeds(200) {
		p := testkit.Random(seed, 5, []testkit.Features{testkit.WholeDay &^ model.Ranks, model.Reloads | model.OwnEnds | model.TimeCosts}[seed%2])
		if _, optimum, feasible := testkit.BruteForce(p); feasible {
			if bound, possible := relaxedOptimum(t, p); !possible || bound > optimum {
				t.Errorf("seed %d: the relaxation costs %d (possible: %v), and the day %d", seed, bound, possible, optimum)
			}
		}
	}
}

func TestTheRelaxationCountsEveryTripAndOneVehicle(t *testing.T) {
	p := &vrp.Problem{
		Stops:    []vrp.Stop{{}, {Demand: 2}, {Demand: 2}, {Demand: 2}},
		Distance: vrp.MatrixFunc[vrp.Distance](func(i, j int) vrp.Distance { return vrp.Distance(10 - 9*min(i*j, 1)) }),
		Vehicles: []vrp.VehicleType{{Capacity: 4, FixedCost: 100, CostPerDistance: 1, Provisions: &vrp.Provisions{Reloads: []int{vrp.Depot}}}},
	}
	if bound, _ := relaxedOptimum(t, p); bound != 100+21+20 {
		t.Errorf("the relaxation costs %d", bound)
	}
}
