package scenario

import (
	"encoding/json"
	"errors"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"milkrun/solver/vrp"
)

func TestDecimalDemandsFillAVehicleExactly(t *testing.T) {
	s := plane([3]float64{1, 1, 0.1}, [3]float64{2, 0, 0.2})
	s.Vehicles[0].Capacity = opt("0.3")
	c := compile(t, s)
	e := c.Evaluate(plan("1 2"))
	equal(t, e.Feasible(), true)
	equal(t, c.Units.Cost(e.Cost), "4.828")
	equal(t, e.Routes[0].LoadText(), "0.3/0.3")
	s.Vehicles[0].Capacity = opt("0.2999999")
	equal(t, compile(t, s).Evaluate(plan("1 2")).Feasible(), false)
}

func TestExactDistancesKeepTheirOwnResolution(t *testing.T) {
	for rounding, want := range map[Rounding]vrp.Distance{RoundNearest: 14, RoundTruncate1: 141, RoundUp: 15, RoundNone: 1414214} {
		s := plane([3]float64{10, 10, 1})
		s.Travel.Rounding = rounding
		equal(t, compile(t, s).Problem.Distance.At(0, 1), want)
	}
	s := withMatrix(t, plane([3]float64{}), 9999.999, 1.25, 7, 0)
	equal(t, compile(t, s).Problem.Distance.At(0, 1), 125)
}

func TestUnroundedDistancesAreFineAtAnyScale(t *testing.T) {
	for _, size := range []float64{1e-6, 0.01, 1, 700, 5e4, 3e6} {
		c := compile(t, plane([3]float64{size, size, 1}))
		d := c.Problem.Distance.At(0, 1)
		if d < 5e5 || d > 1e8 || math.Abs(c.Distance(d)/size-math.Sqrt2) > 2e-6 {
			t.Errorf("at size %g the leg is %d units, or %g", size, d, c.Distance(d))
		}
	}
}

func TestAHugeCellDoesNotCoarsenTheOthers(t *testing.T) {
	s := withMatrix(t, plane(make([][3]float64, 2)...), 0, 1.2345, 2, 1, 0, 99999999, 2, 1, 0)
	equal(t, compile(t, s).Evaluate(plan("1", "2")).Cost, 6.2345)
	_, err := withMatrix(t, s, 0, 1.2345, 2, 1, 0, 1e12, 2, 1, 0).Compile()
	refuses(t, err, "a distance of 1e+12 is too large")
}

func TestRoadsBelongToPlacesAndSurviveSaving(t *testing.T) {
	s := plane([3]float64{0.01, 0, 1}, [3]float64{0.02, 0, 1})
	s.Globe, s.Travel.Metric = true, Road
	ok(t, json.Unmarshal([]byte(`{"server": "local",
"places": [{"lat": 0, "lon": 0.02, "snap": 300}, {"lat": 0, "lon": 0}, {"lat": 0, "lon": 0.01}],
"decimetres": ["0 23456 -1", "25000 0 12001", "11000 12000 0"],
"deciseconds": ["0 1800 -1", "2000 0 900", "600 900 0"]}`), &s.Travel.Roads))
	s.Result = proved(t, s, "1 2")
	data, err := json.Marshal(s)
	ok(t, err)
	s = new(Scenario)
	ok(t, json.Unmarshal(data, s))
	e := compile(t, s).Evaluate(s.Result.Plan)
	equal(t, [2]float64{e.Distance, e.Duration}, [2]float64{4.6457, 5.5})
	equal(t, compile(t, s).Problem.Distance.At(2, 1), vrp.Forbidden)
	equal(t, s.Warnings()[0].Text, "Stop 2 is more than 250 m from the nearest road.")

	ok(t, s.MoveStop(1, At(0.011, 0)))
	_, err = s.Compile()
	refuses(t, err, "stop 1 has no road distances yet")
	ok(t, s.MoveStop(1, At(0.01, 0)))
	equal(t, s.Stale(), false)
}

func TestCostsAreExactAndDividedByTheirCommonFactor(t *testing.T) {
	s := cross()
	s.Travel.Rounding = RoundNearest
	s.Vehicles = []Vehicle{{Name: "A", FixedCost: num("100"), CostPerDistance: opt("0.5")}, {Name: "B", FixedCost: num("12.5"), CostPerDistance: opt("1.5")}}
	c := compile(t, s)
	equal(t, c.Problem.Vehicles[0].CostPerDistance, 1)
	equal(t, c.Problem.Vehicles[1].FixedCost, 25)
	equal(t, c.Evaluate(plan("A: 1 2", "B: 3 4")).Cost, 100+0.5*12+12.5+1.5*16)
}

func TestALargeFixedCostTakesResolutionFromDistancesButStaysExact(t *testing.T) {
	s := cross()
	s.Vehicles[0].FixedCost, s.Vehicles[0].CostPerDistance = num("1000000.01"), opt("0.37")
	equal(t, compile(t, s).Evaluate(plan("1 2", "3 4")).Cost, 2000010.38)
}

func TestAZeroOrTinyLimitNeverBecomesNoLimit(t *testing.T) {
	for _, f := range []VehicleField{VehicleCapacity, VehicleMaxDistance, VehicleMaxDuration} {
		s := cross()
		s.Travel.Rounding = RoundNearest
		refuses(t, s.SetVehicle(0, f, "0"), "above zero")
		ok(t, s.SetVehicle(0, f, "0.00004"))
		equal(t, compile(t, s).Evaluate(plan("1 2", "3 4")).Feasible(), false)
		*s.Vehicles[0].optional(f) = opt("0")
		_, err := s.Compile()
		refuses(t, err, "above zero")
	}
	refuses(t, cross().SetFleet(AtMost, 0), "at least 1")
}

func TestATypeWithACountOfZeroStaysAtHome(t *testing.T) {
	s := cross()
	s.Vehicles = []Vehicle{{Name: "Gone", Count: opt("0")}, {Name: "Van"}}
	s.Stops[1].Allowed, s.Stops[2].Allowed = []string{"Gone"}, []string{"Van"}
	c := compile(t, s)
	equal(t, len(c.Problem.Vehicles), 1)
	if a, b := c.Problem.Stops[1].Allowed, c.Problem.Stops[2].Allowed; a == nil || len(a) != 0 || !slices.Equal(b, []int{0}) {
		t.Errorf("allowed are %v and %v", a, b)
	}
	equal(t, c.Plan(vrp.Plan{Routes: []vrp.Route{{Stops: []int{2}}}}).Routes[0].Vehicle, "Van")
	equal(t, c.Evaluate(plan("Gone: 1", "2 3 4")).Violations[0].Text, `Route 1 needs a vehicle of type "Gone", and there are none.`)
	s.Vehicles[1].Count = opt("0")
	_, err := s.Compile()
	refuses(t, err, "no vehicles")
}

func TestAnArrivalOnTheVerySecondIsNotLate(t *testing.T) {
	s := plane([3]float64{1, 0, 1}, [3]float64{2, 0, 1}, [3]float64{3, 0, 1})
	s.Clock, s.Travel.Speed = true, opt("90") // 40 s a leg
	ok(t, s.SetStop(1, FieldService, "40 s"))
	ok(t, s.SetStop(2, FieldService, "40 s"))
	ok(t, s.SetStop(3, FieldClose, "0:03:20"))
	equal(t, compile(t, s).Evaluate(plan("1 2 3")).Feasible(), true)
	ok(t, s.SetStop(3, FieldClose, "0:03:19"))
	equal(t, compile(t, s).Evaluate(plan("1 2 3")).Violations[0].Text, "Route 1 reaches stop 3 at 00:03, which is 1 s after it closes at 00:03.")
}

func TestTheTimetableFollowsEachVehiclesSpeed(t *testing.T) {
	s := cross()
	s.Clock, s.Travel.Speed = true, opt("30")
	s.Vehicles = append(s.Vehicles, Vehicle{Name: "Bike", Speed: opt("12")})
	s.Stops[0].Open, s.Stops[2].Open, s.Stops[1].Service = opt("480"), opt("540"), num("5")
	e := compile(t, s).Evaluate(plan("Vehicle: 1 2", "Bike: 3 4"))
	equal(t, e.Routes[0].Visits[1], Visit{Stop: 2, ID: "2", Leg: 3, Demand: 5, OnBoard: 5, Arrive: 497, Start: 540, Leave: 540})
	equal(t, e.Routes[0].Duration, 72)
	equal(t, e.Routes[0].LastLeg, 6)
	equal(t, e.Routes[1].Return, 560)
}

func TestTheSolverGetsTimesOnlyWhereTheyMatter(t *testing.T) {
	s := cross()
	equal(t, compile(t, s).Problem.Time == nil, true)
	s.Vehicles[0].MaxDuration = opt("100")
	equal(t, compile(t, s).Problem.Time == nil, false)
}

func TestGreatCirclesAreSymmetricAndAgreeWithTheHaversine(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		reach := rapid.SampledFrom([]float64{0.001, 0.03, 1}).Draw(t, "reach")
		lon := rapid.SliceOfN(rapid.Float64Range(-180*reach, 180*reach), 2, 2).Draw(t, "lon")
		lat := rapid.SliceOfN(rapid.Float64Range(-90*reach, 90*reach), 2, 2).Draw(t, "lat")
		const radian = math.Pi / 180
		h := math.Pow(math.Sin((lat[0]-lat[1])*radian/2), 2) +
			math.Cos(lat[0]*radian)*math.Cos(lat[1]*radian)*math.Pow(math.Sin((lon[0]-lon[1])*radian/2), 2)
		at, want := greatCircle(lon, lat, earthRadius), 2*earthRadius*math.Asin(math.Sqrt(min(h, 1)))
		if at(0, 1) != at(1, 0) || math.Abs(at(0, 1)-want) > 1e-9+want*want*1e-12 {
			t.Fatalf("got %v and %v, want %v", at(0, 1), at(1, 0), want)
		}
	})
}

func TestADegreeOfLatitudeIsMeasuredInKilometresOrMiles(t *testing.T) {
	s := plane([3]float64{0, 1, 1})
	s.Globe = true
	for miles, want := range map[bool]string{false: "111.2 km", true: "69.09 mi"} {
		s.Travel.Miles = miles
		c := compile(t, s)
		equal(t, c.Units.Distance(c.Distance(c.Problem.Distance.At(0, 1))), want)
	}
}

func TestAMatrixFollowsItsStops(t *testing.T) {
	s := withMatrix(t, plane(make([][3]float64, 3)...),
		0, 1, 2, 3,
		10, 0, 12, 13,
		20, 21, 0, Forbidden,
		30, 31, 32, 0)
	s.MakeDepot(2)
	s.DeleteStops(s.Index("1"))
	c := compile(t, s)
	equal(t, c.Problem.Distance.At(0, c.Index("0")), 20)
	equal(t, c.Problem.Distance.At(0, c.Index("3")), vrp.Forbidden)
	equal(t, c.Problem.Distance.At(c.Index("3"), 0), 32)

	times, err := NewMatrix(3, []float64{0, Forbidden, 1, 1, 0, 1, 1, 1, 0})
	ok(t, err)
	ok(t, s.SetMatrices(nil, times))
	equal(t, compile(t, s).Problem.Distance.At(0, 1), vrp.Forbidden)
	equal(t, compile(t, s).Problem.Distance.At(2, 0), 32)

	i, err := s.AddStop(Stop{Place: At(1, 1)})
	ok(t, err)
	_, err = s.Compile()
	if flaw, is := errors.AsType[*Flaw](err); !is || !slices.Equal(flaw.Stops, []int{i}) || flaw.Text != "stop 4 has no row in the distance matrix" {
		t.Errorf("got %v", err)
	}
}

func TestWhatCannotBeCompiledIsNamed(t *testing.T) {
	for want, change := range map[string]func(*Scenario){
		"the depot has no place":   func(s *Scenario) { s.Stops[0].Place = Place{} },
		"too many decimals":        func(s *Scenario) { s.Stops[1].Demand = num("0.333333333333333") },
		`two stops have the id`:    func(s *Scenario) { s.Stops[1].ID = "2" },
		"cannot be negative":       func(s *Scenario) { s.Stops[1].Demand = num("-1") },
		"has too many digits":      func(s *Scenario) { s.Stops[1].Demand = num("1e9999") },
		"too far out":              func(s *Scenario) { s.Stops[1].Place = At(math.NaN(), 0) },
		"fetch the roads":          func(s *Scenario) { s.Globe, s.Travel.Metric = true, Road },
		"there is no distance mat": func(s *Scenario) { s.Travel.Metric = Table },
		"locked into two places":   func(s *Scenario) { s.Locks.Routes = plan("Vehicle: 1 2", "Vehicle: 2").Routes },
		"are not two customers":    func(s *Scenario) { s.Locks.Pairs = [][2]string{{"0", "1"}} },
	} {
		s := cross()
		change(s)
		_, err := s.Compile()
		refuses(t, err, want)
	}
}

func TestAnEarlierPlanStartsTheSearchWithoutTheStopsThatAreGone(t *testing.T) {
	s := cross()
	s.DeleteStops(1)
	start := compile(t, s).Start(plan("1", "4 2 4", "Lorry: 3"))
	if len(start.Routes) != 2 || !slices.Equal(start.Routes[0].Stops, []int{3, 1}) || start.Routes[1].Vehicle != 0 {
		t.Errorf("got %v", start)
	}
}

func TestRoutesWithoutAVehicleGetTheCheapestAssignment(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := cross()
		s.Vehicles = nil
		for _, name := range []string{"A", "B", "C"} {
			s.Vehicles = append(s.Vehicles, Vehicle{
				Name: name, Count: Some(Int(rapid.IntRange(1, 2).Draw(t, "count"))), FixedCost: Int(rapid.IntRange(0, 30).Draw(t, "fixed")),
				CostPerDistance: Some(Int(rapid.IntRange(0, 5).Draw(t, "rate"))), Capacity: Some(Int(rapid.IntRange(5, 14).Draw(t, "capacity"))),
			})
		}
		c, err := s.Compile()
		if err != nil {
			t.Fatal(err)
		}
		best := math.Inf(1)
		for choice := range 27 {
			name := func(digit int) string { return s.Vehicles[choice/digit%3].Name }
			if e := c.Evaluate(plan(name(1)+": 1", name(3)+": 2", name(9)+": 3 4")); e.Feasible() {
				best = min(best, e.Cost)
			}
		}
		if e := c.Evaluate(plan("1", "2", "3 4")); e.Feasible() != (best < math.Inf(1)) || e.Feasible() && e.Cost != best {
			t.Fatalf("cost %v with %v, want %v", e.Cost, e.Violations, best)
		}
	})
}

func BenchmarkCompile5000(b *testing.B) {
	s := scattered(MaxStops)
	for b.Loop() {
		compile(b, s)
	}
}

func BenchmarkGreatCircleLeg(b *testing.B) {
	s := scattered(MaxStops)
	s.Globe = true
	distance, i := compile(b, s).Problem.Distance, 0
	for b.Loop() {
		i++
		distance.At(i/MaxStops%MaxStops, i%MaxStops)
	}
}
