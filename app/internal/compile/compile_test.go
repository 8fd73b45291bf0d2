package compile_test

import (
	"encoding/json"
	"errors"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"milkrun/app/internal/compile"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/scenario/scenariotest"
	"milkrun/app/internal/testkit"
	"milkrun/app/internal/verdict"
	"milkrun/solver/vrp"
)

func TestDecimalDemandsFillAVehicleExactly(t *testing.T) {
	s := scenariotest.Plane([3]float64{1, 1, 0.1}, [3]float64{2, 0, 0.2})
	s.Vehicles[0].Capacity = scenariotest.Opt("0.3")
	c := scenariotest.Compiled(t, s)
	e := c.Evaluate(scenariotest.Routes("1 2"))
	testkit.Equal(t, e.Feasible(), true)
	testkit.Equal(t, c.Units.Cost(e.Cost), "4.828")
	testkit.Equal(t, e.Routes[0].LoadText(), "0.3/0.3")
	s.Vehicles[0].Capacity = scenariotest.Opt("0.2999999")
	testkit.Equal(t, scenariotest.Compiled(t, s).Evaluate(scenariotest.Routes("1 2")).Feasible(), false)
}

func TestExactDistancesKeepTheirOwnResolution(t *testing.T) {
	for rounding, want := range map[scenario.Rounding]vrp.Distance{scenario.RoundNearest: 14, scenario.RoundTruncate1: 141, scenario.RoundUp: 15, scenario.RoundNone: 1414214} {
		s := scenariotest.Plane([3]float64{10, 10, 1})
		s.Travel.Rounding = rounding
		testkit.Equal(t, scenariotest.Compiled(t, s).Problem.Distance.At(0, 1), want)
	}
	s := scenariotest.WithMatrix(t, scenariotest.Plane([3]float64{}), 9999.999, 1.25, 7, 0)
	testkit.Equal(t, scenariotest.Compiled(t, s).Problem.Distance.At(0, 1), 125)
}

func TestUnroundedDistancesAreFineAtAnyScale(t *testing.T) {
	for _, size := range []float64{1e-6, 0.01, 1, 700, 5e4, 3e6} {
		c := scenariotest.Compiled(t, scenariotest.Plane([3]float64{size, size, 1}))
		d := c.Problem.Distance.At(0, 1)
		if d < 5e5 || d > 1e8 || math.Abs(c.Distance(d)/size-math.Sqrt2) > 2e-6 {
			t.Errorf("at size %g the leg is %d units, or %g", size, d, c.Distance(d))
		}
	}
}

func TestAHugeCellDoesNotCoarsenTheOthers(t *testing.T) {
	s := scenariotest.WithMatrix(t, scenariotest.Plane(make([][3]float64, 2)...), 0, 1.2345, 2, 1, 0, 99999999, 2, 1, 0)
	testkit.Equal(t, scenariotest.Compiled(t, s).Evaluate(scenariotest.Routes("1", "2")).Cost, 6.2345)
	_, err := compile.New(scenariotest.WithMatrix(t, s, 0, 1.2345, 2, 1, 0, 1e12, 2, 1, 0))
	testkit.Refuses(t, err, "a distance of 1e+12 is too large")
}

func TestRoadsBelongToPlacesAndSurviveSaving(t *testing.T) {
	s := scenariotest.Plane([3]float64{0.01, 0, 1}, [3]float64{0.02, 0, 1})
	s.Globe, s.Travel.Metric = true, scenario.Road
	testkit.Must(t, json.Unmarshal([]byte(`{"server": "local",
"places": [{"lat": 0, "lon": 0.02, "snap": 300}, {"lat": 0, "lon": 0}, {"lat": 0, "lon": 0.01}],
"decimetres": ["0 23456 -1", "25000 0 12001", "11000 12000 0"],
"deciseconds": ["0 1800 -1", "2000 0 900", "600 900 0"]}`), &s.Travel.Roads))
	s.Result = scenariotest.Proved(t, s, "1 2")
	data, err := json.Marshal(s)
	testkit.Must(t, err)
	s = new(scenario.Scenario)
	testkit.Must(t, json.Unmarshal(data, s))
	e := scenariotest.Compiled(t, s).Evaluate(s.Result.Plan)
	testkit.Equal(t, [2]float64{e.Distance, e.Duration}, [2]float64{4.6457, 5.5})
	testkit.Equal(t, scenariotest.Compiled(t, s).Problem.Distance.At(2, 1), vrp.Forbidden)
	testkit.Equal(t, verdict.Warnings(s)[0].Text, "Stop 2 is more than 250 m from the nearest road.")

	testkit.Must(t, s.MoveStop(1, scenario.At(0.011, 0)))
	_, err = compile.New(s)
	testkit.Refuses(t, err, "stop 1 has no road distances yet")
	testkit.Must(t, s.MoveStop(1, scenario.At(0.01, 0)))
	testkit.Equal(t, s.Stale(), false)
}

func TestCostsAreExactAndDividedByTheirCommonFactor(t *testing.T) {
	s := scenariotest.Cross()
	s.Travel.Rounding = scenario.RoundNearest
	s.Vehicles = []scenario.Vehicle{{Name: "A", FixedCost: scenariotest.Num("100"), CostPerDistance: scenariotest.Opt("0.5")}, {Name: "B", FixedCost: scenariotest.Num("12.5"), CostPerDistance: scenariotest.Opt("1.5")}}
	c := scenariotest.Compiled(t, s)
	testkit.Equal(t, c.Problem.Vehicles[0].CostPerDistance, 1)
	testkit.Equal(t, c.Problem.Vehicles[1].FixedCost, 25)
	testkit.Equal(t, c.Evaluate(scenariotest.Routes("A: 1 2", "B: 3 4")).Cost, 100+0.5*12+12.5+1.5*16)
}

func TestALargeFixedCostTakesResolutionFromDistancesButStaysExact(t *testing.T) {
	s := scenariotest.Cross()
	s.Vehicles[0].FixedCost, s.Vehicles[0].CostPerDistance = scenariotest.Num("1000000.01"), scenariotest.Opt("0.37")
	testkit.Equal(t, scenariotest.Compiled(t, s).Evaluate(scenariotest.Routes("1 2", "3 4")).Cost, 2000010.38)
}

func TestAZeroOrTinyLimitNeverBecomesNoLimit(t *testing.T) {
	for _, f := range []scenario.VehicleField{scenario.VehicleCapacity, scenario.VehicleMaxDistance, scenario.VehicleMaxDuration} {
		s := scenariotest.Cross()
		s.Travel.Rounding = scenario.RoundNearest
		testkit.Refuses(t, s.SetVehicle(0, f, "0"), "above zero")
		testkit.Must(t, s.SetVehicle(0, f, "0.00004"))
		testkit.Equal(t, scenariotest.Compiled(t, s).Evaluate(scenariotest.Routes("1 2", "3 4")).Feasible(), false)
		v := &s.Vehicles[0]
		*map[scenario.VehicleField]*scenario.Optional{
			scenario.VehicleCapacity: &v.Capacity, scenario.VehicleMaxDistance: &v.MaxDistance, scenario.VehicleMaxDuration: &v.MaxDuration,
		}[f] = scenariotest.Opt("0")
		if c, err := compile.New(s); f == scenario.VehicleCapacity {
			testkit.Equal(t, c.Evaluate(scenariotest.Routes("1", "2", "3", "4")).Feasible(), false)
		} else {
			testkit.Refuses(t, err, "above zero")
		}
	}
	testkit.Refuses(t, scenariotest.Cross().SetFleet(scenario.AtMost, 0), "at least 1")
}

func TestATypeWithACountOfZeroStaysAtHome(t *testing.T) {
	s := scenariotest.Cross()
	s.Vehicles = []scenario.Vehicle{{Name: "Gone", Count: scenariotest.Opt("0")}, {Name: "Van"}}
	s.Stops[1].Allowed, s.Stops[2].Allowed = []string{"Gone"}, []string{"Van"}
	c := scenariotest.Compiled(t, s)
	testkit.Equal(t, len(c.Problem.Vehicles), 1)
	if a, b := c.Problem.Stops[1].Allowed, c.Problem.Stops[2].Allowed; a == nil || len(a) != 0 || !slices.Equal(b, []int{0}) {
		t.Errorf("allowed are %v and %v", a, b)
	}
	testkit.Equal(t, c.Plan(vrp.Plan{Routes: []vrp.Route{{Stops: []int{2}}}}).Routes[0].Vehicle, "Van")
	testkit.Equal(t, c.Evaluate(scenariotest.Routes("Gone: 1", "2 3 4")).Violations[0].Text, `Route 1 needs a vehicle of type "Gone", and there are none.`)
	s.Vehicles[1].Count = scenariotest.Opt("0")
	_, err := compile.New(s)
	testkit.Refuses(t, err, "no vehicles")
}

func TestAnArrivalOnTheVerySecondIsNotLate(t *testing.T) {
	s := scenariotest.Plane([3]float64{1, 0, 1}, [3]float64{2, 0, 1}, [3]float64{3, 0, 1})
	s.Clock, s.Travel.Speed = true, scenariotest.Opt("90") // 40 s a leg
	testkit.Must(t, s.SetStop(1, scenario.FieldService, "40 s"))
	testkit.Must(t, s.SetStop(2, scenario.FieldService, "40 s"))
	testkit.Must(t, s.SetStop(3, scenario.FieldClose, "0:03:20"))
	testkit.Equal(t, scenariotest.Compiled(t, s).Evaluate(scenariotest.Routes("1 2 3")).Feasible(), true)
	testkit.Must(t, s.SetStop(3, scenario.FieldClose, "0:03:19"))
	testkit.Equal(t, scenariotest.Compiled(t, s).Evaluate(scenariotest.Routes("1 2 3")).Violations[0].Text, "Route 1 reaches stop 3 at 00:03, which is 1 s after it closes at 00:03.")
}

func TestTheTimetableFollowsEachVehiclesSpeed(t *testing.T) {
	s := scenariotest.Cross()
	s.Clock, s.Travel.Speed = true, scenariotest.Opt("30")
	s.Vehicles = append(s.Vehicles, scenario.Vehicle{Name: "Bike", Speed: scenariotest.Opt("12")})
	s.Stops[0].Open, s.Stops[2].Open, s.Stops[1].Service = scenariotest.Opt("480"), scenariotest.Opt("540"), scenariotest.Num("5")
	e := scenariotest.Compiled(t, s).Evaluate(scenariotest.Routes("Vehicle: 1 2", "Bike: 3 4"))
	v := e.Routes[0].Visits[1]
	testkit.Equal(t, [...]float64{float64(v.Stop), v.Leg, v.Demand, v.OnBoard, v.Arrive, v.Start, v.Leave}, [...]float64{2, 3, 5, 5, 497, 540, 540})
	testkit.Equal(t, e.Routes[0].Duration, 72)
	testkit.Equal(t, e.Routes[0].Steps[3].Leg, 6)
	testkit.Equal(t, e.Routes[1].Return, 560)
}

func TestTheSolverGetsTimesOnlyWhereTheyMatter(t *testing.T) {
	s := scenariotest.Cross()
	testkit.Equal(t, scenariotest.Compiled(t, s).Problem.Time == nil, true)
	s.Vehicles[0].MaxDuration = scenariotest.Opt("100")
	testkit.Equal(t, scenariotest.Compiled(t, s).Problem.Time == nil, false)
}

func TestADegreeOfLatitudeIsMeasuredInKilometresOrMiles(t *testing.T) {
	s := scenariotest.Plane([3]float64{0, 1, 1})
	s.Globe = true
	for miles, want := range map[bool]string{false: "111.20 km", true: "69.09 mi"} {
		s.Travel.Miles = miles
		c := scenariotest.Compiled(t, s)
		testkit.Equal(t, c.Units.Distance(c.Distance(c.Problem.Distance.At(0, 1))), want)
	}
}

func TestAMatrixFollowsItsStops(t *testing.T) {
	s := scenariotest.WithMatrix(t, scenariotest.Plane(make([][3]float64, 3)...),
		0, 1, 2, 3,
		10, 0, 12, 13,
		20, 21, 0, scenario.Forbidden,
		30, 31, 32, 0)
	s.MakeDepot(2)
	s.DeleteStops(s.Index("1"))
	c := scenariotest.Compiled(t, s)
	testkit.Equal(t, c.Problem.Distance.At(0, c.Scenario.Index("0")), 20)
	testkit.Equal(t, c.Problem.Distance.At(0, c.Scenario.Index("3")), vrp.Forbidden)
	testkit.Equal(t, c.Problem.Distance.At(c.Scenario.Index("3"), 0), 32)

	times, err := scenario.NewMatrix(3, []float64{0, scenario.Forbidden, 1, 1, 0, 1, 1, 1, 0})
	testkit.Must(t, err)
	testkit.Must(t, s.SetMatrices(nil, times))
	testkit.Equal(t, scenariotest.Compiled(t, s).Problem.Distance.At(0, 1), vrp.Forbidden)
	testkit.Equal(t, scenariotest.Compiled(t, s).Problem.Distance.At(2, 0), 32)

	i, err := s.AddStop(scenario.Stop{Place: scenario.At(1, 1)})
	testkit.Must(t, err)
	_, err = compile.New(s)
	if flaw, is := errors.AsType[*scenario.Flaw](err); !is || !slices.Equal(flaw.Stops, []int{i}) || flaw.Text != "stop 4 has no row in the distance matrix" {
		t.Errorf("got %v", err)
	}
}

func TestWhatCannotBeCompiledIsNamed(t *testing.T) {
	for want, change := range map[string]func(*scenario.Scenario){
		"the depot has no place":   func(s *scenario.Scenario) { s.Stops[0].Place = scenario.Place{} },
		"too many decimals":        func(s *scenario.Scenario) { s.Stops[1].Demand = scenariotest.Num("0.333333333333333") },
		`two stops have the id`:    func(s *scenario.Scenario) { s.Stops[1].ID = "2" },
		"cannot be negative":       func(s *scenario.Scenario) { s.Stops[1].Demand = scenariotest.Num("-1") },
		"has too many digits":      func(s *scenario.Scenario) { s.Stops[1].Demand = scenariotest.Num("1e9999") },
		"too far out":              func(s *scenario.Scenario) { s.Stops[1].Place = scenario.At(math.NaN(), 0) },
		"fetch the roads":          func(s *scenario.Scenario) { s.Globe, s.Travel.Metric = true, scenario.Road },
		"there is no distance mat": func(s *scenario.Scenario) { s.Travel.Metric = scenario.Table },
		"locked into two places":   func(s *scenario.Scenario) { s.Locks.Routes = scenariotest.Routes("Vehicle: 1 2", "Vehicle: 2").Routes },
		"are not two customers":    func(s *scenario.Scenario) { s.Locks.Pairs = [][2]string{{"0", "1"}} },
	} {
		s := scenariotest.Cross()
		change(s)
		_, err := compile.New(s)
		testkit.Refuses(t, err, want)
	}
}

func TestAnEarlierPlanStartsTheSearchWithoutTheStopsThatAreGone(t *testing.T) {
	s := scenariotest.Cross()
	s.DeleteStops(1)
	start := scenariotest.Compiled(t, s).Start(scenariotest.Routes("1", "4 2 4", "Lorry: 3"))
	if len(start.Routes) != 2 || !slices.Equal(start.Routes[0].Stops, []int{3, 1}) || start.Routes[1].Vehicle != 0 {
		t.Errorf("got %v", start)
	}
}

func TestRoutesWithoutAVehicleGetTheCheapestAssignment(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := scenariotest.Cross()
		s.Vehicles = nil
		for _, name := range []string{"A", "B", "C"} {
			s.Vehicles = append(s.Vehicles, scenario.Vehicle{
				Name: name, Count: scenario.Some(scenario.Int(rapid.IntRange(1, 2).Draw(t, "count"))), FixedCost: scenario.Int(rapid.IntRange(0, 30).Draw(t, "fixed")),
				CostPerDistance: scenario.Some(scenario.Int(rapid.IntRange(0, 5).Draw(t, "rate"))), Capacity: scenario.Some(scenario.Int(rapid.IntRange(5, 14).Draw(t, "capacity"))),
			})
		}
		c, err := compile.New(s)
		if err != nil {
			t.Fatal(err)
		}
		best := math.Inf(1)
		for choice := range 27 {
			name := func(digit int) string { return s.Vehicles[choice/digit%3].Name }
			if e := c.Evaluate(scenariotest.Routes(name(1)+": 1", name(3)+": 2", name(9)+": 3 4")); e.Feasible() {
				best = min(best, e.Cost)
			}
		}
		if e := c.Evaluate(scenariotest.Routes("1", "2", "3 4")); e.Feasible() != (best < math.Inf(1)) || e.Feasible() && e.Cost != best {
			t.Fatalf("cost %v with %v, want %v", e.Cost, e.Violations, best)
		}
	})
}

func BenchmarkCompile5000(b *testing.B) {
	s := scenariotest.Scattered(scenario.MaxStops)
	for b.Loop() {
		scenariotest.Compiled(b, s)
	}
}

func BenchmarkGreatCircleLeg(b *testing.B) {
	s := scenariotest.Scattered(scenario.MaxStops)
	s.Globe = true
	distance, i := scenariotest.Compiled(b, s).Problem.Distance, 0
	for b.Loop() {
		i++
		distance.At(i/scenario.MaxStops%scenario.MaxStops, i%scenario.MaxStops)
	}
}
