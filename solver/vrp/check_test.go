package vrp

import (
	"slices"
	"strings"
	"testing"
)

// sample has three customers on a line at 10, 20 and 30, and a plan that keeps every rule exactly at its limit.
func sample() (*Problem, Plan) {
	apart := func(i, j int) int { return 10 * max(i-j, j-i) }
	return &Problem{
		Stops: []Stop{
			{Window: &Window{Open: 100, Close: 166}},
			{Demand: 4, Service: 2, Window: &Window{Open: 115, Close: 115}},
			{Demand: 6, Service: 1, Window: &Window{Close: 127}, Allowed: []int{0}},
			{Demand: 3, Service: 6},
		},
		Distance: MatrixFunc[Distance](func(i, j int) Distance { return Distance(apart(i, j)) }),
		Time:     MatrixFunc[Duration](func(i, j int) Duration { return Duration(apart(i, j)) }),
		Vehicles: []VehicleType{
			{Capacity: 10, Count: 1, CostPerDistance: 1, MaxDistance: 40, MaxDuration: 48},
			{FixedCost: 7, CostPerDistance: 2},
		},
		MaxRoutes: 2, Exactly: true, Locked: []Route{{Vehicle: 1, Stops: []int{3}}}, Together: [][2]int{{2, 1}},
	}, Plan{[]Route{{Vehicle: 0, Stops: []int{1, 2}}, {}, {Vehicle: 1, Stops: []int{3}}}}
}

func TestAPlanAtItsLimitsIsFeasibleAndItsTimetableAddsUp(t *testing.T) {
	report := Check(sample())
	if !report.Feasible() || report.Cost != 40+7+120 || report.Distance != 100 {
		t.Fatalf("%+v", report)
	}
	first := report.Routes[0]
	if want := []Visit{{1, 10, 110, 115, 117}, {2, 10, 127, 127, 128}}; !slices.Equal(first.Visits, want) || first.Load != 10 || first.Duration() != 48 {
		t.Errorf("%+v", first)
	}
}

func TestEachBrokenRuleIsReported(t *testing.T) {
	for rule, spoil := range map[Rule]func(*Problem, *Plan){
		RuleUnknownStop:    func(_ *Problem, plan *Plan) { plan.Routes[0].Stops = []int{1, 2, 4} },
		RuleUnknownVehicle: func(_ *Problem, plan *Plan) { plan.Routes[0].Vehicle = 2 },
		RuleUnserved:       func(_ *Problem, plan *Plan) { plan.Routes[0].Stops = []int{1} },
		RuleServedTwice:    func(_ *Problem, plan *Plan) { plan.Routes[0].Stops = []int{1, 1, 2} },
		RuleForbiddenLeg: func(p *Problem, _ *Plan) {
			p.Distance = MatrixFunc[Distance](func(int, int) Distance { return Forbidden })
		},
		RuleCapacity:      func(p *Problem, _ *Plan) { p.Vehicles[0].Capacity-- },
		RuleMaxDistance:   func(p *Problem, _ *Plan) { p.Vehicles[0].MaxDistance-- },
		RuleMaxDuration:   func(p *Problem, _ *Plan) { p.Vehicles[0].MaxDuration-- },
		RuleWindow:        func(p *Problem, _ *Plan) { p.Stops[Depot].Window.Close-- },
		RuleNotAllowed:    func(p *Problem, _ *Plan) { p.Stops[2].Allowed = []int{} },
		RuleSingleStop:    func(p *Problem, _ *Plan) { p.NoSingleStop = true },
		RuleTooManyRoutes: func(p *Problem, _ *Plan) { p.MaxRoutes-- },
		RuleTooFewRoutes:  func(p *Problem, _ *Plan) { p.MaxRoutes++ },
		RuleVehicleCount:  func(_ *Problem, plan *Plan) { plan.Routes[2].Vehicle = 0 },
		RuleLockedRoute:   func(p *Problem, _ *Plan) { p.Locked[0] = Route{Vehicle: 0, Stops: []int{2, 1}} },
		RuleTogether:      func(p *Problem, _ *Plan) { p.Together[0][1] = 3 },
	} {
		p, plan := sample()
		spoil(p, &plan)
		if got := Check(p, plan).Violations; !slices.ContainsFunc(got, func(v Violation) bool { return v.Rule == rule }) {
			t.Errorf("%s: got %v", rule, got)
		}
	}
}

func TestATypesOwnSpeedReplacesTheProblems(t *testing.T) {
	p, plan := sample()
	p.Vehicles[1].Time = MatrixFunc[Duration](func(int, int) Duration { return 5 })
	if got := Check(p, plan).Routes[2].Duration(); got != 16 {
		t.Errorf("duration %d", got)
	}
}

func TestAMalformedProblemIsRefusedWithItsPlace(t *testing.T) {
	if p, _ := sample(); p.Validate() != nil {
		t.Fatal(p.Validate())
	}
	for words, spoil := range map[string]func(*Problem){
		"stop 2: demand":            func(p *Problem) { p.Stops[2].Demand = -1 },
		"stop 1: the window closes": func(p *Problem) { p.Stops[1].Window.Close = 0 },
		"no vehicle type 5":         func(p *Problem) { p.Stops[3].Allowed = []int{5} },
		"vehicle type 1: a cost":    func(p *Problem) { p.Vehicles[1].FixedCost = -1 },
		"4 rows and columns":        func(p *Problem) { p.Distance = Table[Distance]{{0}} },
		"needs a number":            func(p *Problem) { p.MaxRoutes = 0 },
		"locked twice":              func(p *Problem) { p.Locked[0].Stops = []int{3, 3} },
		"not two customers":         func(p *Problem) { p.Together[0][0] = Depot },
		"the limit is 5000":         func(p *Problem) { p.Stops = make([]Stop, MaxCustomers+2) },
	} {
		p, _ := sample()
		spoil(p)
		if err := p.Validate(); err == nil || !strings.Contains(err.Error(), words) {
			t.Errorf("want %q, got %v", words, err)
		}
	}
}
