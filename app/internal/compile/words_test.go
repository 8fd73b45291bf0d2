package compile_test

import (
	"context"
	"strings"
	"testing"
	"time"

	"milkrun/app/internal/document"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/scenario/scenariotest"
	"milkrun/app/internal/testkit"
	"milkrun/app/internal/verdict"
	"milkrun/solver"
	"milkrun/solver/vrp"
)

func TestEveryBrokenRuleIsPutInWords(t *testing.T) {
	s := scenariotest.Cross()
	s.Stops[1].Name, s.Stops[2].Close, s.Stops[3].Allowed = "Ash", scenariotest.Opt("2"), []string{}
	s.Travel.Rounding, s.NoSingleStop, s.Fleet = scenario.RoundNearest, true, scenario.Fleet{Rule: scenario.AtMost, Size: 1}
	s.Vehicles[0].MaxDistance, s.Vehicles[0].MaxDuration, s.Vehicles[0].Count = scenariotest.Opt("12.5"), scenariotest.Opt("15"), scenariotest.Opt("1")
	s.LockTogether("1", "4")
	s.LockRoute(scenario.Route{Stops: []string{"4"}})
	var got []string
	for _, v := range scenariotest.Compiled(t, s).Evaluate(scenariotest.Routes("1 2 3 9", "Tram: 1")).Violations {
		got = append(got, v.Text)
	}
	testkit.Equal(t, strings.Join(got, "\n"), `Route 1 visits "9", which is not among the stops.
Route 2 uses the vehicle type "Tram", which is not in the fleet.
The vehicle of route 1 may not serve stop 3.
Route 1 reaches stop 2 at 6, which is 4 after it closes at 2.
Route 1 carries 15, which is 5 over the capacity of 10.
Route 1 is 17 long, which is over the limit of 12.5.
Route 1 takes 17, which is 2 over the limit of 15.
Ash is visited a second time, on route 2.
Route 2 serves only Ash, and routes with one stop are not allowed.
Stop 4 is on no route.
The plan has 2 routes, but the fleet has 1 vehicle.
The plan uses 2 vehicles of type "Vehicle", but the fleet has 1.
The locked route that begins at stop 4 has been changed.
Ash and stop 4 are locked together but on different routes.`)
}

// TestAnImpossibleProblemIsExplainedAndEachFixWorks goes from the user's units to the solver and back again.
func TestAnImpossibleProblemIsExplainedAndEachFixWorks(t *testing.T) {
	for want, change := range map[string]func(*scenario.Scenario){
		"The fleet is 6.5 short: the orders total 20, and it carries 13.5. It takes at least 5 vehicles of 4.5, or a capacity of at least 6.7 with 3.": func(s *scenario.Scenario) {
			s.Vehicles[0].Capacity, s.Fleet = scenariotest.Opt("4.5"), scenario.Fleet{Rule: scenario.AtMost, Size: 3}
			s.Stops = append(s.Stops, scenario.Stop{ID: "5", Place: scenario.At(1, 1)})
			for i := 1; i <= 5; i++ {
				s.Stops[i].Demand = scenariotest.Num("4")
			}
		},
		"The order of stop 2 exceeds a vehicle's capacity: it is 12.25, and the capacity is 10.": func(s *scenario.Scenario) { s.Stops[2].Demand = scenariotest.Num("12.25") },
		"cannot be packed into the fleet's 3 vehicles": func(s *scenario.Scenario) {
			s.Vehicles[0].Capacity, s.Fleet = scenariotest.Opt("9"), scenario.Fleet{Rule: scenario.AtMost, Size: 3}
		},
		"Exactly 5 routes would need at least 5 stops, and there are only 4.":                            func(s *scenario.Scenario) { s.Fleet = scenario.Fleet{Rule: scenario.Exactly, Size: 5} },
		"No vehicle in the fleet may serve stop 1.":                                                      func(s *scenario.Scenario) { s.Stops[1].Allowed = []string{} },
		"Stop 4 is out of reach: the shortest trip there and back is 16, and a route may be 15 at most.": func(s *scenario.Scenario) { s.Vehicles[0].MaxDistance = scenariotest.Opt("15") },
		"takes 2 h 17 min, and a route may take 2 h at most.": func(s *scenario.Scenario) {
			s.Clock, s.Travel.Speed, s.Vehicles[0].MaxDuration = true, scenariotest.Opt("7"), scenariotest.Opt("120")
		},
		"Stop 4 closes at 08:05, and no vehicle can be there before 08:08.": func(s *scenario.Scenario) {
			s.Clock, s.Stops[0].Open, s.Stops[4].Close = true, scenariotest.Opt("480"), scenariotest.Opt("485")
		},
		"The locks on": func(s *scenario.Scenario) { s.LockRoute(scenario.Route{Stops: []string{"1", "2", "3"}}) },
		"The fleet is 10 short": func(s *scenario.Scenario) {
			s.Vehicles = []scenario.Vehicle{{Name: "Gone", Count: scenariotest.Opt("0")}, {Name: "Van", Count: scenariotest.Opt("1"), Capacity: scenariotest.Opt("10")}}
		},
	} {
		s := scenariotest.Cross()
		change(s)
		c := scenariotest.Compiled(t, s)
		conflict, fixes := solver.Explain(t.Context(), c.Problem, vrp.Conflict{Cause: vrp.CauseSearch})
		r := c.Explained(new(scenario.Result), conflict, fixes)
		if !strings.Contains(r.Reason, want) || len(r.Fixes) == 0 {
			t.Errorf("got %q with %d fixes, want %q", r.Reason, len(r.Fixes), want)
		}
		for _, fix := range r.Fixes {
			fixed := s.Clone()
			testkit.Must(t, document.ApplyFix(fixed, fix))
			ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
			answer, err := solver.Solve(ctx, scenariotest.Compiled(t, fixed).Problem, solver.Options{Method: solver.Heuristic, Feasibility: true, Threads: 1})
			cancel()
			if err != nil || answer.Plan == nil || fix.Text == "" {
				t.Errorf("after %q for %q: %v, %v", fix.Text, r.Reason, answer.Status, err)
			}
		}
	}
}

func TestEventsBecomeATraceAndMilestones(t *testing.T) {
	s := scenariotest.Cross()
	s.Travel.Rounding = scenario.RoundTruncate1
	c := scenariotest.Compiled(t, s)
	var r *scenario.Result
	for step := range 40 {
		r = c.Result("", solver.Result{
			Status: solver.Feasible, Plan: c.Start(scenariotest.Routes("1 2", "3 4")), Cost: vrp.Cost(300 - min(step, 20)), Bound: 270, HasBound: true,
			Elapsed: time.Duration(step) * time.Second, ProvedBy: solver.Cuts, Stats: solver.Stats{RootBound: 265.5},
		}, r)
	}
	last := r.Trace[len(r.Trace)-1]
	testkit.Equal(t, len(r.Trace), 22)
	testkit.Equal(t, [3]float64{last.Seconds, *last.Cost, *last.Bound}, [3]float64{39, 28, 27})
	testkit.Equal(t, [3]float64{float64(len(r.Milestones)), r.Milestones[0].Cost, r.Milestones[11].Cost}, [3]float64{12, 30, 28})
	testkit.Equal(t, r.Relaxed().Bound, 26.55)
	testkit.Equal(t, verdict.Headline(r, c.Units), "Within 3.6% of optimal · 28")
	testkit.Equal(t, verdict.Detail(r), "2 routes · 39.0 s · bound: Capacity cuts")
	testkit.Equal(t, verdict.Explanation(r, c.Units), "This plan keeps every rule. It is proved that no plan is shorter than 27, so a better one could save at most 1 (3.6%).")
	testkit.Equal(t, c.CutCaption(solver.CutSet{Stops: []int{1, 2, 3}, Needs: 2, Sends: 1.98}), "demand 15 needs 2 vehicles; the relaxation sends 1.98")
}

func TestTheSavingIsCountedAgainstTheBaseline(t *testing.T) {
	s := scenariotest.Cross()
	s.Baseline = scenariotest.Routes("1", "2", "3 4")
	s.LockTogether("1", "2")
	c := scenariotest.Compiled(t, s)
	testkit.Equal(t, c.Saving(c.Evaluate(scenariotest.Routes("1 2", "3 4"))).Text, "Saves 6 (17.6%) against the baseline of 34, with 1 route fewer.")
	s.Baseline = scenariotest.Routes("1 2 4 3")
	c = scenariotest.Compiled(t, s)
	testkit.Equal(t, c.Saving(c.Evaluate(scenariotest.Routes("1 2", "3 4"))).Text,
		"Costs 4 (16.7%) more than the baseline of 24, with 1 route more. The baseline breaks 1 rule.")
}
