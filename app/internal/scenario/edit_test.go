package scenario

import (
	"slices"
	"strings"
	"testing"

	"milkrun/solver"
)

func TestTypedTextIsReadAsPlannersWriteIt(t *testing.T) {
	for _, c := range []struct {
		parse func(string) (Number, error)
		cases map[string]string
	}{
		{ParseNumber, map[string]string{
			" 12 ": "12", "1,310": "1310", "1 310,5": "1310.5", "0,125": "0.125", "2,5": "2.5", "1,234,567.8": "1234567.8",
			"1e3": "1000", "−4": "-4", "ten": "", "1,2,3": "", "1e999999999": "", "NaN": "", "": "", "1.310,5": "",
		}},
		{ParseClock, map[string]string{
			"8:30": "510", "08:30:30": "510.5", "8.30": "510", "8h30": "510", "0830": "510", "8": "480", "8h": "480",
			"2:15 PM": "855", "12am": "0", "12 pm": "720", "25:10": "1510", "8:75": "", "8.5": "", "13pm": "", "90": "",
		}},
		{ParseDuration, map[string]string{
			"90": "90", "1:30": "90", "1.5 h": "90", "1 h 30 min": "90", "1h30": "90", "45 s": "0.75", "2 min 30 s": "2.5",
			"8 hours": "480", "soon": "", "h": "", "8:00 pm": "",
		}},
	} {
		for text, want := range c.cases {
			if n, err := c.parse(text); (err != nil) != (want == "") || err == nil && n.String() != want {
				t.Errorf("%q gave %v, %v; want %q", text, n, err, want)
			}
		}
	}
}

func TestACellShowsWhatWasTyped(t *testing.T) {
	s := cross()
	s.Vehicles[0].Name = "Van"
	for f, text := range []string{"ash", "Café Ash", "1 High St", "4.351", "-2", "0.25", "7.5", "08:30", "25:00:30", "Van"} {
		ok(t, s.SetStop(1, Field(f), text))
		equal(t, s.StopText(1, Field(f)), text)
	}
	equal(t, s.Clock, true)
	for text, want := range map[string]string{"VAN; van": "Van", "none": "none", "all": "", " ": ""} {
		ok(t, s.SetStop(2, FieldAllowed, text))
		equal(t, s.StopText(2, FieldAllowed), want)
	}
	for f, text := range []string{"Lorry", "7.5", "3", "120", "0.8", "50", "200", "480"} {
		ok(t, s.SetVehicle(0, VehicleField(f), text))
		equal(t, s.VehicleText(0, VehicleField(f)), text)
	}
	equal(t, s.StopText(1, FieldAllowed), "Lorry")
}

func TestABadCellIsRefusedWithItsCauseAndChangesNothing(t *testing.T) {
	s := cross()
	s.Globe, s.Clock, s.Stops[1].Open = true, true, opt("540")
	before := s.Fingerprint()
	refuses(t, s.SetStop(1, FieldDemand, "-3"), "the demand cannot be negative")
	refuses(t, s.SetStop(1, FieldDemand, "lots"), `"lots" is not a number`)
	refuses(t, s.SetStop(0, FieldDemand, "3"), "does not apply to the depot")
	refuses(t, s.SetStop(1, FieldClose, "8:00"), "close at 08:00, before it opens at 09:00")
	refuses(t, s.SetStop(1, FieldY, "91"), "a latitude lies between")
	refuses(t, s.SetStop(1, FieldID, "2"), "already a stop")
	refuses(t, s.SetStop(1, FieldAllowed, "Tram"), `no vehicle type "Tram"`)
	refuses(t, s.SetVehicle(0, VehicleCount, "2.5"), "whole number")
	refuses(t, s.SetSpeed("0"), "above zero")
	refuses(t, s.DeleteVehicle(0), "at least one")
	refuses(t, s.KeepFirst(5), "first 5 of 4 stops")
	_, err := scattered(MaxStops).AddStop(Stop{})
	refuses(t, err, "at most 5,000")
	equal(t, s.Fingerprint(), before)
}

func TestDeletingStopsAndTypesMendsWhatNamesThem(t *testing.T) {
	s := cross()
	k := s.AddVehicle()
	s.Stops[4].Allowed, s.Baseline = []string{"Vehicle 2"}, plan("1", "Vehicle 2: 2 3 4")
	s.LockRoute(Route{"Vehicle 2", []string{"1", "2"}})
	s.LockTogether("1", "3", "4")
	s.DeleteStops(0, 1)
	equal(t, s.Locks.String(), "1 route")
	equal(t, len(s.Baseline.Routes), 1)
	ok(t, s.DeleteVehicle(k))
	equal(t, s.Locks.Empty(), true)
	equal(t, s.StopText(3, FieldAllowed), "none")
	compile(t, s)
}

func TestAHandEditIsCheckedAndMeasuredAgainstTheBound(t *testing.T) {
	s := cross()
	s.Result = proved(t, s, "1 2", "3 4")
	ok(t, s.MoveToRoute("1", 1, 0))
	equal(t, s.Result.Status, solver.Unknown)
	equal(t, s.Result.Verdict(), "Edited by hand, breaks a rule")
	ok(t, s.MoveToRoute("1", 2, 0))
	equal(t, s.Result.Headline(s.Units()), "Edited by hand, within 17.6% of optimal · 34")
	ok(t, s.MoveToRoute("1", 0, 9))
	equal(t, s.Result.Headline(s.Units()), "Proved optimal · 28")
	equal(t, len(s.Result.Plan.Routes), 2)

	s.DeleteStops(4)
	ok(t, s.MoveToRoute("1", 1, 0))
	equal(t, s.Result.HasBound || s.Stale(), false)
}

func TestTheBestPositionKeepsWindowsBeforeItSavesDistance(t *testing.T) {
	s := plane([3]float64{10, 0, 1}, [3]float64{10, 10, 1}, [3]float64{0, 10, 1})
	equal(t, compile(t, s).BestPosition(plan("1 3", "2"), "2", 0), 1)
	s.Stops[2].Close = opt("15")
	equal(t, compile(t, s).BestPosition(plan("1 3", "2"), "2", 0), 0)
}

func TestSnapshotsAreKeptRestoredAndCompared(t *testing.T) {
	s := cross()
	s.Result = proved(t, s, "1 2", "3 4")
	ok(t, s.KeepSnapshot(""))
	refuses(t, s.KeepSnapshot("Snapshot 1"), "already a snapshot")
	ok(t, s.SetVehicle(0, VehicleCapacity, "20"))
	ok(t, s.SetStop(1, FieldDemand, "6"))
	s.DeleteStops(3)
	equal(t, Compare(s.Snapshots[0].Scenario, s).Verdict, "The second has no current plan, so the costs cannot be compared.")

	s.Result = proved(t, s, "1 2 4")
	d := Compare(s.Snapshots[0].Scenario, s)
	equal(t, d.Verdict, "The second is 4 (14.3%) shorter, with 1 route fewer.")
	equal(t, strings.Join(d.Changes, "; "), "Capacity: 10 → 20; Removed: stop 3; Demand at stop 1: 5 → 6")
	equal(t, d.Figures[0], Figure{"Distance", "28", "24", "−4"})

	ok(t, s.RenameSnapshot(0, "Today"))
	s.RestoreSnapshot(0)
	equal(t, s.Result.Cost == 28 && !s.Stale() && s.Snapshots[0].Name == "Today", true)
	equal(t, len(Compare(s.Snapshots[0].Scenario, s).Changes), 0)
	s.DeleteSnapshot(0)
	equal(t, len(s.Snapshots), 0)
}

func TestSplittingAnOrderMakesStopsAtTheSamePlace(t *testing.T) {
	s := withMatrix(t, plane([3]float64{0, 0, 25}), 0, 7, 7, 0)
	s.Stops[1].Name = "Ash"
	ok(t, s.Apply(Fix{Remedy: "split", Stops: []string{"1"}, Value: num("10")}))
	var got []string
	for _, stop := range s.Stops[1:] {
		got = append(got, stop.ID+" "+stop.Name+" "+stop.Demand.String())
	}
	if !slices.Equal(got, []string{"1 Ash 10", "1-2 Ash (2) 10", "1-3 Ash (3) 5"}) {
		t.Errorf("got %q", got)
	}
	equal(t, compile(t, s).Evaluate(plan("1 1-2 1-3")).Cost, 14)
}
