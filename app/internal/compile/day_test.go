package compile_test

import (
	"fmt"
	"strings"
	"testing"

	"milkrun/app/internal/compile"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/scenario/scenariotest"
	"milkrun/app/internal/testkit"
	"milkrun/solver/vrp"
)

func timetable(c *compile.Compiled, r compile.RouteSummary) string {
	var lines []string
	for _, v := range r.Steps {
		lines = append(lines, fmt.Sprint(v.Kind, " ", v.ID, " ", c.Units.Time(v.Start), "-", c.Units.Time(v.Leave), v.Loads))
	}
	return strings.Join(lines, ", ")
}

func TestAWholeDayIsTimedLoadedAndCostedExactly(t *testing.T) {
	c := scenariotest.Compiled(t, scenariotest.Day(t))
	e := c.Evaluate(scenariotest.DayPlan())
	testkit.Equal(t, fmt.Sprint(e.Violations), "[]")
	testkit.Equal(t, timetable(c, e.Routes[0]),
		"start 0 09:30-09:40[8 1.5], stop 1 09:43-09:53[0 0], reload 0 09:56-10:06[5 0], stop 2 10:12-10:12[3 0], end 0 10:18-10:18[3 0]")
	testkit.Equal(t, timetable(c, e.Routes[1]), "start N 13:00-13:00[10 0], stop 4 13:02-13:02[5 0], stop 3 13:06-13:06[0 0], "+
		"stop 5 13:08-13:08[2 0], stop 6 13:09-13:09[0 0], end  13:09-13:09[0 0]")
	testkit.Equal(t, e.Routes[0].LoadText(), "8/10 kg, 1.5/2 m³")
	testkit.Equal(t, fmt.Sprint(e.Dropped, e.Prices, e.Cost), "[8] 12.5 46.4") // 48 min at 28.50, 18 at 0.45, 9 min at 20, and the price
	testkit.Equal(t, fmt.Sprint(c.Plan(*c.Start(scenariotest.DayPlan()))), fmt.Sprint(scenariotest.DayPlan()))
}

func TestEachRuleOfTheDayIsBrokenInWords(t *testing.T) {
	for want, change := range map[string]func(s *scenario.Scenario){
		"Route 2 ends at 13:09, which is 4 min after its shift ends at 13:05.": func(s *scenario.Scenario) { scenariotest.SetVehicle(t, s, 1, "shift-end", "13:05") },
		"Route 2 is at North at 13:00, which is 1 h after it closes at 12:00.": func(s *scenario.Scenario) { scenariotest.Set(t, s, "N", "closes", "12:00") },
		"Route 2 has no time for its break before 13:00":                       func(s *scenario.Scenario) { scenariotest.SetVehicle(t, s, 1, "breaks", "5 min 11:00-12:00 always") },
		"Route 2 drives for 9 min, which is 1 min over":                        func(s *scenario.Scenario) { scenariotest.SetVehicle(t, s, 1, "max-driving", "8") },
		"Route 2 has 4 stops, and may have 3 at most.":                         func(s *scenario.Scenario) { s.Rules.MaxStops = 3 },
		"Route 1 has 2 stops, and must have at least 3.":                       func(s *scenario.Scenario) { s.Rules.MinStops = 3 },
		"Route 1 carries 1.5 m³, which is 0.5 m³ over":                         func(s *scenario.Scenario) { scenariotest.SetVehicle(t, s, 0, "capacity2", "1") },
		`may not serve stop 1: it has no room for "Volume".`:                   func(s *scenario.Scenario) { scenariotest.SetVehicle(t, s, 0, "capacity2", "0") },
		`may not serve stop 2: it lacks the skill "fridge".`:                   func(s *scenario.Scenario) { s.Vehicles[0].Skills = nil },
		"The vehicle of route 1 may not reload at Depot.":                      func(s *scenario.Scenario) { scenariotest.SetVehicle(t, s, 0, "reloads", "North") },
		"The shipment from stop 3 to stop 4 must be picked up and then":        func(s *scenario.Scenario) { scenariotest.Set(t, s, "3", "deliver-to", "4") },
		"Route 2 delivers to stop 3 after collecting from stop 4": func(s *scenario.Scenario) {
			s.Rules.DeliveriesFirst, s.Stops[4].Pickup = true, scenario.Int(1)
		},
	} {
		s := scenariotest.Day(t)
		before := s.Fingerprint()
		change(s)
		testkit.Equal(t, s.Fingerprint() == before, false)
		testkit.Says(t, fmt.Sprint(scenariotest.Compiled(t, s).Evaluate(scenariotest.DayPlan()).Violations), want)
	}
}

func TestTheSolverGetsNoRuleThatCannotBind(t *testing.T) {
	s := scenariotest.Cross()
	scenariotest.Set(t, s, "1", "opens", "9:00")
	before := s.Fingerprint()
	s.Rules.LeaveWhenBest = true
	testkit.Equal(t, s.Fingerprint(), before)
	s.Stops = append(s.Stops, scenario.Stop{ID: "unused", Depot: true, Place: scenario.At(1, 1)})
	c := scenariotest.Compiled(t, s)
	testkit.Equal(t, c.Problem.LeaveWhenBest || c.Problem.Places != nil, false)
	testkit.Equal(t, c.Evaluate(scenariotest.Routes("1 2")).Waiting, 0)
}

// The solver is spared the rules that cannot bind, so each must be seen to bind with no other beside it.
func TestEachRuleAloneReachesTheSolver(t *testing.T) {
	plan := vrp.Plan{Routes: []vrp.Route{{Stops: []int{1, 2}}, {Stops: []int{3, 4}}}}
	plain := vrp.Check(scenariotest.Compiled(t, scenariotest.Cross()).Problem, plan)
	binds := func(key string, s *scenario.Scenario) {
		if got := vrp.Check(scenariotest.Compiled(t, s).Problem, plan); got.Feasible() && got.Cost == plain.Cost {
			t.Errorf("%s changes nothing", key)
		}
	}
	for key, text := range map[string]string{"closes": "1", "also-open": "0-1", "pickup": "11", "skills": "crane", "vehicles": "none"} {
		s := scenariotest.Cross()
		scenariotest.Set(t, s, "2", key, text)
		binds(key, s)
	}
	for key, text := range map[string]string{
		"max-duration": "1", "max-driving": "1", "max-distance": "1", "max-stops": "1", "shift-end": "1", "end": "anywhere", "start": "anywhere",
		"cost-per-hour": "7", "cost-per-driving-hour": "7",
	} {
		s := scenariotest.Cross()
		scenariotest.SetVehicle(t, s, 0, "cost-per-distance", "1", key, text)
		binds(key, s)
	}
}
