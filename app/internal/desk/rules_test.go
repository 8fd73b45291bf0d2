package desk

import (
	"slices"
	"testing"

	"milkrun/app/internal/document"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/scenario/scenariotest"
	"milkrun/app/internal/testkit"
	"milkrun/solver"
)

func TestAnImpossibleDayNamesItsCauseAndItsFixGivesAPlan(t *testing.T) {
	for fix, c := range map[string]struct {
		stop, vehicle []string
		reason        string
	}{
		"Let vehicles leave later, when it is best":         {[]string{"opens", "15:00"}, []string{"max-duration", "60"}, "leave at 07:30"},
		"Let vehicles reload at the depot for another trip": {nil, []string{"count", "1"}, "10 short"},
		"Serve as many stops as possible":                   {[]string{"skills", "crane"}, nil, `None has the skill "crane"`},
		"End the shift at 15:03":                            {[]string{"opens", "15:00"}, []string{"shift-end", "12:00"}, "must end by 12:00"},
	} {
		t.Run(fix, func(t *testing.T) {
			r, s := newRig(t), scenariotest.Cross()
			s.Clock = true
			scenariotest.Set(t, s, "0", "opens", "7:30")
			scenariotest.Set(t, s, "1", c.stop...)
			scenariotest.SetVehicle(t, s, 0, c.vehicle...)
			r.Replace(s, "")
			impossible := r.solve("Can it be done?")
			testkit.Says(t, impossible.Reason, c.reason)
			at := slices.IndexFunc(impossible.Fixes, func(f scenario.Fix) bool { return f.Text == fix })
			if at < 0 {
				t.Fatalf("the fixes are %+v", impossible.Fixes)
			}
			r.Plan.ApplyFix(impossible.Fixes[at])
			r.until("the search to end", func() bool { return r.Search.Running == nil })
			testkit.Equal(t, r.Now.Result.Status, solver.Optimal)
		})
	}
}

func TestADriverNamedInTheFleetStaysWithTheVehicle(t *testing.T) {
	r, s := newRig(t), scenariotest.Day(t)
	scenariotest.SetVehicle(t, s, 0, "drivers", "Ana")
	testkit.Must(t, document.SetPlan(s, scenariotest.DayPlan()))
	r.Replace(s, "")
	r.Plan.Staff("3 May", []string{"Ana", ""})
	s = r.Current().Clone()
	testkit.Must(t, document.SetPlan(s, scenariotest.Routes("Bike: 4 3 5 6", "Van: 1 0 2")))
	testkit.Equal(t, scenario.Driver(s, 1)+"|"+scenario.Driver(s, 2), "|Ana")
}
