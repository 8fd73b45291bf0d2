package testkit

import (
	"testing"

	"milkrun/solver/vrp"
)

func TestSmallProblemsAreValidAndOftenButNotAlwaysFeasible(t *testing.T) {
	const seeds = 200
	feasible := 0
	for seed := range uint64(seeds) {
		p := Small(seed, Everything)
		if err := p.Validate(); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if plan, cost, ok := BruteForce(p); ok {
			feasible++
			if report := vrp.Check(p, plan); !report.Feasible() || report.Cost != cost {
				t.Errorf("seed %d: cost %d, report %+v", seed, cost, report)
			}
		}
	}
	if feasible < seeds/2 || feasible > seeds*9/10 {
		t.Errorf("%d of %d problems are feasible", feasible, seeds)
	}
}

func TestEachPublicLayoutLoads(t *testing.T) {
	for name, customers := range map[string]int{
		"cvrp/E-n22-k4.vrp": 21, "x/X-n101-k25.vrp": 100, "acvrp/A034-02f.vrp": 33, "dcvrp/CMT6.vrp": 50,
		"vrptw/R101.txt": 100, "vrptw/C101.txt": 100, "hfvrp/prins/vfmpfv03.txt": 20,
	} {
		if in := Instance(t, Public(t, name)); in.Customers() != customers || in.TotalDemand == 0 {
			t.Errorf("%s: %d customers, demand %d", name, in.Customers(), in.TotalDemand)
		}
	}
}
