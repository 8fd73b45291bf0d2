package scenario

import (
	"context"
	"strings"
	"testing"
	"time"

	"milkrun/solver"
	"milkrun/solver/vrp"
)

func TestNumbersAreWrittenForPeople(t *testing.T) {
	km := Units{Length: "km", Minutes: true, Clock: true}
	for _, c := range [][2]string{
		{Exact(1310), "1,310"},
		{Exact(-123456.789), "-123,456.789"},
		{Rounded(555.4302), "555.43"},
		{Rounded(100), "100"},
		{Rounded(-0.00001), "0"},
		{km.Distance(1200.5), "1,200.5 km"},
		{km.Time(510), "08:30"},
		{km.Time(59.7), "01:00"},
		{km.Duration(65), "1 h 05 min"},
		{km.Duration(0.5), "30 s"},
		{Units{Priced: true}.Cost(1234.5), "1,234.50"},
		{Percent(0.00001), "<0.01%"},
		{Percent(0.125), "12.5%"},
		{Elapsed(125), "2 min 05 s"},
		{Plural(1, "stop"), "1 stop"},
		{cross().Summary(), "4 stops · demand 20"},
		{scattered(9).MentionAll([]int{1, 2, 3, 4, 5, 6, 7}), "stops 1, 2, 3, 4 and 3 more"},
	} {
		equal(t, c[0], c[1])
	}
}

func TestEveryBrokenRuleIsPutInWords(t *testing.T) {
	s := cross()
	s.Stops[1].Name, s.Stops[2].Close, s.Stops[3].Allowed = "Ash", opt("2"), []string{}
	s.Travel.Rounding, s.NoSingleStop, s.Fleet = RoundNearest, true, Fleet{AtMost, 1}
	s.Vehicles[0].MaxDistance, s.Vehicles[0].MaxDuration, s.Vehicles[0].Count = opt("12.5"), opt("15"), opt("1")
	s.LockTogether("1", "4")
	s.LockRoute(Route{Stops: []string{"4"}})
	var got []string
	for _, v := range compile(t, s).Evaluate(plan("1 2 3 9", "Tram: 1")).Violations {
		got = append(got, v.Text)
	}
	equal(t, strings.Join(got, "\n"), `Route 1 visits "9", which is not among the stops.
Route 2 uses the vehicle type "Tram", which is not in the fleet.
Route 1 reaches stop 2 at 6, which is 4 after it closes at 2.
The vehicle of route 1 may not serve stop 3.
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
	for want, change := range map[string]func(*Scenario){
		"The fleet is 6.5 short: the orders total 20, and it carries 13.5. It takes at least 5 vehicles of 4.5, or a capacity of at least 6.7 with 3.": func(s *Scenario) {
			s.Vehicles[0].Capacity, s.Fleet = opt("4.5"), Fleet{AtMost, 3}
			s.Stops = append(s.Stops, Stop{ID: "5", Place: At(1, 1)})
			for i := 1; i <= 5; i++ {
				s.Stops[i].Demand = num("4")
			}
		},
		"The order of stop 2 exceeds a vehicle's capacity: it is 12.25, and the capacity is 10.":         func(s *Scenario) { s.Stops[2].Demand = num("12.25") },
		"cannot be packed into the fleet's 3 vehicles":                                                   func(s *Scenario) { s.Vehicles[0].Capacity, s.Fleet = opt("9"), Fleet{AtMost, 3} },
		"Exactly 5 routes would need at least 5 stops, and there are only 4.":                            func(s *Scenario) { s.Fleet = Fleet{Exactly, 5} },
		"No vehicle in the fleet may serve stop 1.":                                                      func(s *Scenario) { s.Stops[1].Allowed = []string{} },
		"Stop 4 is out of reach: the shortest trip there and back is 16, and a route may be 15 at most.": func(s *Scenario) { s.Vehicles[0].MaxDistance = opt("15") },
		"takes 2 h 17 min, and a route may take 2 h at most.": func(s *Scenario) {
			s.Clock, s.Travel.Speed, s.Vehicles[0].MaxDuration = true, opt("7"), opt("120")
		},
		"Stop 4 closes at 08:05, and no vehicle can be there before 08:08.": func(s *Scenario) {
			s.Clock, s.Stops[0].Open, s.Stops[4].Close = true, opt("480"), opt("485")
		},
		"The locks on": func(s *Scenario) { s.LockRoute(Route{Stops: []string{"1", "2", "3"}}) },
		"The fleet is 10 short": func(s *Scenario) {
			s.Vehicles = []Vehicle{{Name: "Gone", Count: opt("0")}, {Name: "Van", Count: opt("1"), Capacity: opt("10")}}
		},
	} {
		s := cross()
		change(s)
		c := compile(t, s)
		conflict, fixes := solver.Explain(t.Context(), c.Problem, vrp.Conflict{Cause: vrp.CauseSearch})
		r := c.Explained(new(Result), conflict, fixes)
		if !strings.Contains(r.Reason, want) || len(r.Fixes) == 0 {
			t.Errorf("got %q with %d fixes, want %q", r.Reason, len(r.Fixes), want)
		}
		for _, fix := range r.Fixes {
			fixed := s.Clone()
			ok(t, fixed.Apply(fix))
			ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
			answer, err := solver.Solve(ctx, compile(t, fixed).Problem, solver.Options{Method: solver.Heuristic, Feasibility: true, Threads: 1})
			cancel()
			if err != nil || answer.Plan == nil || fix.Text == "" {
				t.Errorf("after %q for %q: %v, %v", fix.Text, r.Reason, answer.Status, err)
			}
		}
	}
}

func TestEventsBecomeATraceAndMilestones(t *testing.T) {
	s := cross()
	s.Travel.Rounding = RoundTruncate1
	c := compile(t, s)
	var r *Result
	for step := range 40 {
		r = c.Result("", solver.Result{
			Status: solver.Feasible, Plan: c.Start(plan("1 2", "3 4")), Cost: vrp.Cost(300 - min(step, 20)), Bound: 270, HasBound: true,
			Elapsed: time.Duration(step) * time.Second, ProvedBy: solver.Cuts, Stats: solver.Stats{RootBound: 265.5},
		}, r)
	}
	last := r.Trace[len(r.Trace)-1]
	equal(t, len(r.Trace), 22)
	equal(t, [3]float64{last.Seconds, *last.Cost, *last.Bound}, [3]float64{39, 28, 27})
	equal(t, [3]float64{float64(len(r.Milestones)), r.Milestones[0].Cost, r.Milestones[11].Cost}, [3]float64{12, 30, 28})
	equal(t, r.Relaxed().Bound, 26.55)
	equal(t, r.Headline(c.Units), "Within 3.6% of optimal · 28")
	equal(t, r.Detail(), "2 routes · 39.0 s · bound: Capacity cuts")
	equal(t, r.Explanation(c.Units), "This plan keeps every rule. It is proved that no plan is shorter than 27, so a better one could save at most 1 (3.6%).")
	equal(t, c.CutCaption(solver.CutSet{Stops: []int{1, 2, 3}, Needs: 2, Sends: 1.98}), "demand 15 needs 2 vehicles; the relaxation sends 1.98")
}

func TestTheSavingIsCountedAgainstTheBaseline(t *testing.T) {
	s := cross()
	s.Baseline = plan("1", "2", "3 4")
	s.LockTogether("1", "2")
	c := compile(t, s)
	equal(t, c.Saving(c.Evaluate(plan("1 2", "3 4"))).Text, "Saves 6 (17.6%) against the baseline of 34, with 1 route fewer.")
	s.Baseline = plan("1 2 4 3")
	c = compile(t, s)
	equal(t, c.Saving(c.Evaluate(plan("1 2", "3 4"))).Text,
		"Costs 4 (16.7%) more than the baseline of 24, with 1 route more. The baseline breaks 1 rule.")
}

func TestWarningsComeOnlyWhenTheyAreDue(t *testing.T) {
	kinds := func(s *Scenario) (text string) {
		for _, w := range s.Warnings() {
			text += w.Text
		}
		return text
	}
	s := cross()
	s.Travel.Rounding = RoundNearest
	equal(t, kinds(s), "")
	s = scattered(30)
	s.Travel.Rounding = RoundNearest
	equal(t, kinds(s), `The rounding rule "nearest" distorts the distances between neighbouring stops by 100%; choose the rounding "none". `+
		"The coordinates look like latitudes and longitudes.")
	ok(t, s.ReadAsLatLon())
	equal(t, kinds(s), "Driving times assume a speed of 40 km/h.")
	ok(t, s.SetSpeed("30"))
	equal(t, kinds(s), "")
	s.Clock, s.Stops[1].Open, s.Vehicles[0].MaxDuration = true, opt("600"), opt("480")
	equal(t, s.Warnings()[0].Kind, WarnMidnight)
}
