package files

import (
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"milkrun/app/internal/compile"
	"milkrun/app/internal/document"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/scenario/scenariotest"
	"milkrun/app/internal/testkit"
)

// Each row of the table has a file, its variant, its customers and its published value.
func TestEveryPublicDayOpensAndItsPublishedPlanHasItsValue(t *testing.T) {
	table := testkit.Path(t, "rich.tsv")
	for _, row := range strings.Split(strings.TrimSpace(testkit.Read(t, table)), "\n")[1:] {
		cells := strings.Split(row, "\t")
		name, variant := cells[0], cells[1]
		if !strings.HasPrefix(name, "rich/") || variant == "orienteering" {
			continue
		}
		t.Run(name, func(t *testing.T) {
			path := filepath.Join(filepath.Dir(table), name)
			s, err := Open(path)
			testkit.Must(t, err)
			testkit.Equal(t, strconv.Itoa(s.Customers()), cells[2])
			if len(s.Vehicles) > 12 {
				t.Errorf("there are %d vehicle types", len(s.Vehicles))
			}
			if variant == "mixed-fleet" {
				s.Travel.Rounding = scenario.RoundNone
			}
			testkit.Equal(t, read(t, written(t, Extension, s)).Fingerprint(), s.Fingerprint())
			c := scenariotest.Compiled(t, s)
			for _, ending := range []string{".sol", ".tour", "_sol.json"} {
				plan := strings.TrimSuffix(path, filepath.Ext(path)) + ending
				if _, err := os.Stat(plan); err == nil && cells[3] != "" {
					value, err := strconv.ParseFloat(strings.Replace(cells[3], "2601729.26", "2601826.24", 1), 64) // X181's plan is not the best.
					testkit.Must(t, err)
					recost(t, c, plan, value)
				}
			}
		})
	}
}

// recost checks a published plan against its problem, and against that problem as it is written in VRPLIB.
func recost(t *testing.T, c *compile.Compiled, path string, value float64) {
	t.Helper()
	s := c.Scenario
	plan, stated, err := ReadPlan(path, s)
	testkit.Must(t, err)
	e := c.Evaluate(plan)
	if !e.Feasible() || math.Abs(e.Cost-value) > max(0.011, 1e-7*value) {
		t.Errorf("cost %v against %v, with %v", e.Cost, value, e.Violations)
	}
	if stated.Valid && !CostStands(stated.Decimal, e.Cost, s) && !CostStands(stated.Decimal, e.Cost/100, s) { // as mixed fleets' are in print
		t.Errorf("cost %v against the stated %v", e.Cost, stated.Decimal)
	}
	if vrplibHolds(s) != nil {
		return
	}
	testkit.Must(t, document.SetPlan(s, plan))
	if again := evaluate(t, read(t, written(t, ".vrp", s)), written(t, ".sol", scenario.Today(s))); !again.Feasible() || again.Cost != e.Cost {
		t.Errorf("through VRPLIB, cost %v against %v, with %v", again.Cost, e.Cost, again.Violations)
	}
}
