package scenario

import (
	"encoding/json"
	"errors"
	"slices"
	"strconv"
	"testing"

	"pgregory.net/rapid"
)

func setDemand(i int, text string) func(*Scenario) error {
	return func(s *Scenario) error { return s.SetStop(i, FieldDemand, text) }
}

func TestUndoAndRedoRestoreEveryStateExactly(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := NewDocument(scattered(6))
		saved := func(s *Scenario) string {
			data, _ := json.Marshal(s)
			return string(data)
		}
		states, at := []string{saved(d.Scenario())}, 0
		for range 40 {
			before := d.Scenario()
			was := saved(before)
			switch rapid.IntRange(0, 3).Draw(t, "move") {
			case 0:
				if d.Undo() {
					at--
				}
			case 1:
				if d.Redo() {
					at++
				}
			default:
				if d.Edit("Edit", func(s *Scenario) error { return randomEdit(t, s) }) == nil && d.Scenario() != before {
					states, at = append(states[:at+1], saved(d.Scenario())), at+1
				}
			}
			if saved(d.Scenario()) != states[at] || saved(before) != was {
				t.Fatalf("state %d is %s, want %s", at, saved(d.Scenario()), states[at])
			}
		}
	})
}

func randomEdit(t *rapid.T, s *Scenario) (err error) {
	i, n := rapid.IntRange(0, s.Customers()).Draw(t, "stop"), rapid.IntRange(0, 12).Draw(t, "number")
	switch rapid.IntRange(0, 9).Draw(t, "edit") {
	case 0:
		_, err = s.AddStop(Stop{Place: At(float64(n), 1)})
	case 1:
		s.DeleteStops(i, n%len(s.Stops))
	case 2:
		err = s.SetStop(i, Field(n%int(FieldAllowed)), strconv.Itoa(n))
	case 3:
		s.MakeDepot(i)
	case 4:
		slices.Reverse(s.Stops[i:])
	case 5:
		s.LockTogether(s.Stops[i].ID, strconv.Itoa(n))
	case 6:
		s.LockRoute(Route{Stops: []string{s.Stops[i].ID}})
	case 7:
		err = s.KeepSnapshot("")
	case 8:
		err = s.SetVehicle(s.AddVehicle(), VehicleField(n%8), strconv.Itoa(n))
	default:
		err = s.SetStop(i, FieldID, strconv.Itoa(n))
	}
	return err
}

func TestAFailedOrEmptyEditLeavesNoTrace(t *testing.T) {
	d := NewDocument(cross())
	refuses(t, d.Edit("Fail", func(s *Scenario) error {
		s.DeleteStops(1)
		return errors.New("no")
	}), "no")
	ok(t, d.Edit("Nothing", setDemand(1, "5.0")))
	equal(t, d.Scenario().Customers(), 4)
	equal(t, d.Modified() || d.Undo(), false)
}

func TestAStepHoldsOnlyTheStopsThatChanged(t *testing.T) {
	d := NewDocument(scattered(MaxStops))
	ok(t, d.Edit("Edit", func(s *Scenario) error {
		s.DeleteStops(10, 4000)
		return s.MoveStop(2000, At(9, 9))
	}))
	held := 0
	for _, part := range d.undo[0].stops {
		held += len(part.then)
	}
	equal(t, held, 3)
}

func TestUndoingBackToTheSavedStateLeavesNothingToSave(t *testing.T) {
	d := NewDocument(cross())
	ok(t, d.Edit("Set demand", setDemand(1, "4")))
	equal(t, d.UndoLabel(), "Set demand")
	equal(t, d.Modified(), true)
	d.Undo()
	equal(t, d.Modified(), false)
	equal(t, d.RedoLabel(), "Set demand")
}

func TestAmendingKeepsTheHistorySound(t *testing.T) {
	d := NewDocument(cross())
	ok(t, d.Edit("Demand", setDemand(4, "1")))
	d.Amend(func(s *Scenario) { s.DeleteStops(1, 2) })
	d.Undo()
	equal(t, d.Scenario().Fingerprint(), cross().Fingerprint())
}

func TestAResultGoesOutOfDateAndComesBackWithUndo(t *testing.T) {
	d := NewDocument(cross())
	first := proved(t, d.Scenario(), "1 2", "3 4")
	d.SetResult(first)
	ok(t, d.Edit("Demand", setDemand(1, "4")))
	equal(t, d.Scenario().Stale(), true)
	second := proved(t, d.Scenario(), "2 1", "3 4")
	d.SetResult(second)
	d.Undo()
	equal(t, d.Scenario().Result, first)
	equal(t, d.Scenario().Stale(), false)
	d.Redo()
	equal(t, d.Scenario().Result, second)
}

func TestUndoingPastASolveKeepsItsResultAsOutOfDate(t *testing.T) {
	d := NewDocument(cross())
	ok(t, d.Edit("Demand", setDemand(1, "4")))
	d.SetResult(proved(t, d.Scenario(), "1 2", "3 4"))
	d.Undo()
	equal(t, d.Scenario().Stale(), true)
}

func TestOnlyChangesToTheProblemPutAResultOutOfDate(t *testing.T) {
	for name, c := range map[string]struct {
		change func(*Scenario)
		stale  bool
	}{
		"name":          {func(s *Scenario) { s.Stops[1].Name, s.Title = "Ash", "Monday" }, false},
		"id":            {func(s *Scenario) { ok(t, s.SetStop(1, FieldID, "ash")) }, false},
		"vehicle name":  {func(s *Scenario) { ok(t, s.SetVehicle(0, VehicleName, "Van")) }, false},
		"spelling":      {func(s *Scenario) { s.Stops[1].Demand = num("5.000") }, false},
		"kept lock":     {func(s *Scenario) { s.LockRoute(s.Result.Plan.Routes[0]) }, false},
		"broken lock":   {func(s *Scenario) { s.LockTogether("1", "3") }, true},
		"place":         {func(s *Scenario) { s.Stops[1].Place.X += 1e-9 }, true},
		"service":       {func(s *Scenario) { s.Stops[1].Service = num("1") }, true},
		"window":        {func(s *Scenario) { s.Stops[1].Close = opt("0") }, true},
		"no vehicle":    {func(s *Scenario) { s.Stops[1].Allowed = []string{} }, true},
		"count":         {func(s *Scenario) { s.Vehicles[0].Count = opt("0") }, true},
		"fleet":         {func(s *Scenario) { s.Fleet = Fleet{Exactly, 3} }, true},
		"single stop":   {func(s *Scenario) { s.NoSingleStop = true }, true},
		"rounding rule": {func(s *Scenario) { s.Travel.Rounding = RoundUp }, true},
		"globe":         {func(s *Scenario) { s.Globe = true }, true},
	} {
		s := cross()
		s.Result = proved(t, s, "1 2", "3 4")
		c.change(s)
		if s.Stale() != c.stale || !c.stale && !compile(t, s).Evaluate(s.Result.Plan).Feasible() {
			t.Errorf("after a change of %s, stale is %v with %v", name, s.Stale(), s.Result.Plan)
		}
	}
}

func TestAProofGivenLocksEndsWithTheLocks(t *testing.T) {
	s := cross()
	s.LockTogether("1", "3")
	s.Result = proved(t, s, "1 3", "2 4")
	equal(t, s.Result.Verdict(), "Proved optimal given the locks")
	s.Unlock("3")
	equal(t, s.Stale(), true)
}

func BenchmarkEdit5000(b *testing.B) {
	d := NewDocument(scattered(MaxStops))
	for x := 0.0; b.Loop(); x++ {
		ok(b, d.Edit("Move stop", func(s *Scenario) error { return s.MoveStop(2500, At(x, 0)) }))
	}
}

func BenchmarkFingerprint5000(b *testing.B) {
	s := scattered(MaxStops)
	for b.Loop() {
		s.Fingerprint()
	}
}
