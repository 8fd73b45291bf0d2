package files

import (
	"io"
	"strings"
	"testing"

	"milkrun/app/internal/compile"
	"milkrun/app/internal/scenario/scenariotest"
	"milkrun/app/internal/testkit"
	"milkrun/app/internal/verdict"
)

// Whatever opens must be safe to show, must save, and must come back as the same problem.
func FuzzOpen(f *testing.F) {
	for _, seed := range []string{
		tinyCordeau, tinyLiLim, tinyVROOM, tinyWith(tinyTrips),
		tiny, tinySolomon, tinyWith(tinyFleet), tinyWith("DISTANCE : 18\nSERVICE_TIME : 1"), version1(f),
		"DIMENSION: 3\nEDGE_WEIGHT_FORMAT: UPPER_ROW\nEDGE_WEIGHT_SECTION\n1 2 3", strings.Replace(tiny, "EUC_2D", "GEO", 1),
	} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		s, err := parse(data, ".vrp")
		if err != nil {
			return
		}
		verdict.Warnings(s)
		s.Layout()
		for _, snapshot := range s.Snapshots {
			verdict.Compare(snapshot.Scenario, s)
		}
		testkit.Equal(t, read(t, written(t, Extension, s)).Fingerprint(), s.Fingerprint())
		if c, err := compile.New(s); err == nil {
			c.Saving(c.Evaluate(s.Baseline))
			_ = WriteResult(io.Discard, s) // most have no result
		}
		var out strings.Builder
		if writeVRPLIB(&out, s) == nil {
			testkit.Equal(t, read(t, out.String()).Customers(), s.Customers())
		}
	})
}

// Whatever reads as a plan can be checked, and is feasible only with every demand on board.
func FuzzPlan(f *testing.F) {
	f.Add([]byte("Route #1: 1\nRoute #2: 3 2\nVehicle #1: Type 2\nCost 32\n"))
	f.Add([]byte(`{"cost": 16, "routes": [{"stops": [2, "3", 4], "vehicle": "Type 1"}]}`))
	s := read(f, tinyWith(tinyFleet))
	c := scenariotest.Compiled(f, s)
	f.Fuzz(func(t *testing.T, data []byte) {
		plan, cost, err := parsePlan(data, s)
		if err != nil {
			return
		}
		e := c.Evaluate(plan)
		CostAgrees(cost.Decimal, e.Cost)
		testkit.Equal(t, e.Feasible() && e.Load != 6.5, false)
	})
}
