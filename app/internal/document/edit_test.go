package document

import (
	"slices"
	"strings"
	"testing"

	"milkrun/app/internal/compile"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/scenario/scenariotest"
	"milkrun/app/internal/testkit"
	"milkrun/app/internal/verdict"
	"milkrun/solver"
)

func TestAHandEditIsCheckedAndMeasuredAgainstTheBound(t *testing.T) {
	s := scenariotest.Cross()
	s.Result = scenariotest.Proved(t, s, "1 2", "3 4")
	testkit.Must(t, MoveToRoute(s, []string{"1"}, 1, 0))
	testkit.Equal(t, s.Result.Status, solver.Unknown)
	testkit.Equal(t, verdict.Status(s.Result), "Edited by hand, breaks a rule")
	testkit.Must(t, MoveToRoute(s, []string{"1"}, 2, 0))
	testkit.Equal(t, verdict.Headline(s.Result, s.Units()), "Edited by hand, within 17.6% of optimal · 34")
	testkit.Must(t, MoveToRoute(s, []string{"1"}, 0, 9))
	testkit.Equal(t, verdict.Headline(s.Result, s.Units()), "Proved optimal · 28")
	testkit.Equal(t, len(s.Result.Plan.Routes), 2)

	s.DeleteStops(4)
	testkit.Must(t, MoveToRoute(s, []string{"1"}, 1, 0))
	testkit.Equal(t, s.Result.HasBound || s.Stale(), false)
}

func TestTheBestPositionKeepsWindowsBeforeItSavesDistance(t *testing.T) {
	s := scenariotest.Plane([3]float64{10, 0, 1}, [3]float64{10, 10, 1}, [3]float64{0, 10, 1})
	moved := func() string {
		return strings.Join(scenariotest.Compiled(t, s).Move(scenariotest.Routes("1 3", "2"), []string{"2"}, 0, compile.Anywhere).Routes[0].Stops, " ")
	}
	testkit.Equal(t, moved(), "1 2 3")
	s.Stops[2].Close = scenariotest.Opt("15")
	testkit.Equal(t, moved(), "2 1 3")
}

func TestSnapshotsAreKeptRestoredAndCompared(t *testing.T) {
	s := scenariotest.Cross()
	s.Result = scenariotest.Proved(t, s, "1 2", "3 4")
	testkit.Must(t, KeepSnapshot(s, ""))
	testkit.Refuses(t, KeepSnapshot(s, "Snapshot 1"), "already a snapshot")
	testkit.Must(t, s.SetVehicle(0, scenario.VehicleCapacity, "20"))
	testkit.Must(t, s.SetStop(1, scenario.FieldDemand, "6"))
	s.DeleteStops(3)
	testkit.Equal(t, verdict.Compare(s.Snapshots[0].Scenario, s).Verdict, "The second has no current plan, so the costs cannot be compared.")

	s.Result = scenariotest.Proved(t, s, "1 2 4")
	d := verdict.Compare(s.Snapshots[0].Scenario, s)
	testkit.Equal(t, d.Verdict, "The second is 4 (14.3%) shorter, with 1 route fewer.")
	testkit.Equal(t, strings.Join(d.Changes, "; "), "Capacity: 10 → 20; Removed: stop 3; Demand at stop 1: 5 → 6")
	testkit.Equal(t, d.Figures[0], verdict.Figure{Name: "Distance", Before: "28", After: "24", Change: "−4"})

	testkit.Must(t, RenameSnapshot(s, 0, "Today"))
	RestoreSnapshot(s, 0)
	testkit.Equal(t, s.Result.Cost == 28 && !s.Stale() && s.Snapshots[0].Name == "Today", true)
	testkit.Equal(t, len(verdict.Compare(s.Snapshots[0].Scenario, s).Changes), 0)
	DeleteSnapshot(s, 0)
	testkit.Equal(t, len(s.Snapshots), 0)
}

func TestSplittingAnOrderMakesStopsAtTheSamePlace(t *testing.T) {
	s := scenariotest.WithMatrix(t, scenariotest.Plane([3]float64{0, 0, 25}), 0, 7, 7, 0)
	s.Stops[1].Name = "Ash"
	testkit.Must(t, ApplyFix(s, scenario.Fix{Remedy: "split", Stops: []string{"1"}, Value: scenariotest.Num("10")}))
	var got []string
	for _, stop := range s.Stops[1:] {
		got = append(got, stop.ID+" "+stop.Name+" "+stop.Demand.String())
	}
	if !slices.Equal(got, []string{"1 Ash 10", "1-2 Ash (2) 10", "1-3 Ash (3) 5"}) {
		t.Errorf("got %q", got)
	}
	testkit.Equal(t, scenariotest.Compiled(t, s).Evaluate(scenariotest.Routes("1 1-2 1-3")).Cost, 14)
}
