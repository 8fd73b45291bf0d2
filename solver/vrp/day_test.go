package vrp

import (
	"slices"
	"strings"
	"testing"
)

// wholeDay has five customers and two places on a line, 10 apart in the order of their rows, and a plan that keeps every
// rule exactly at its limit. Customers 2 and 3 are a shipment, and customer 5 is left out.
func wholeDay() (*Problem, Plan) {
	apart := func(i, j int) int { return 10 * max(i-j, j-i) }
	return &Problem{
		Stops: []Stop{
			{Window: &Window{Close: 198}},
			{Demand: 5, Further: []Amount{{Demand: 2}}, Setup: 3, Site: 7, Ready: 110},
			{Pickup: 4, Setup: 9, Site: 7, Window: &Window{Close: 170}, Later: []Window{{175, 175}}},
			{Demand: 4},
			{Demand: 2, Pickup: 5},
			{Presence: Priced, Price: 1000},
		},
		Places:   []Place{{Window: &Window{100, 110}}, {Window: &Window{400, 400}}},
		Loading:  2,
		Distance: MatrixFunc[Distance](func(i, j int) Distance { return Distance(apart(i, j)) }),
		Time:     MatrixFunc[Duration](func(i, j int) Duration { return Duration(apart(i, j)) }),
		Vehicles: []VehicleType{{
			Capacity: 6, Start: 1, End: 2, Shift: &Window{50, 270}, MaxDriving: 150, MaxStops: 4, MaxDuration: 160,
			CostPerDriving: 2, CostPerDuration: 3, Provisions: &Provisions{
				Capacities: []Load{2}, Reloads: []int{Depot},
				Breaks: []Break{{Windows: []Window{{180, 180}}, Length: 3}, {Windows: []Window{{270, 270}}, Length: 50}},
			},
		}},
		LeaveWhenBest: true, Shipments: []Shipment{{2, 3}}, DeliveriesFirst: true, NoPickupFirst: true, MinStops: 4, MaxStops: 4,
	}, Plan{[]Route{{Stops: []int{1, 2, 3, 4}, Reloads: []Reload{{Before: 2, Place: Depot}}}}}
}

func TestAWholeDayAtItsLimitsIsFeasibleAndItsStepsAddUp(t *testing.T) {
	p, plan := wholeDay()
	if err := p.Validate(); err != nil {
		t.Fatal(err)
	}
	report := Check(p, plan)
	if !report.Feasible() || report.Cost != 2*150+3*160+1000 || report.Prices != 1000 || !slices.Equal(report.Unserved, []int{5}) {
		t.Fatalf("%+v", report)
	}
	type line struct {
		kind                 StepKind
		arrive, start, leave Duration
		load                 Load
	}
	var got []line
	for _, s := range report.Routes[0].Steps {
		got = append(got, line{s.Kind, s.Arrive, s.Start, s.Leave, s.OnBoard[0]})
	}
	want := []line{
		{StepStart, 110, 110, 110, 5},
		{StepStop, 160, 160, 163, 0},
		{StepStop, 173, 175, 175, 4},
		{StepBreak, 180, 180, 183, 4},
		{StepReload, 198, 198, 200, 6},
		{StepStop, 230, 230, 230, 2},
		{StepStop, 240, 240, 240, 5},
		{StepEnd, 270, 270, 270, 5},
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %v", got)
	}
}

func TestEachBrokenRuleOfAWholeDayIsReported(t *testing.T) {
	for name, c := range map[string]struct {
		rule  Rule
		spoil func(*Problem, *VehicleType, *Route)
	}{
		"shift":               {RuleShift, func(_ *Problem, v *VehicleType, _ *Route) { v.Shift.Close-- }},
		"late goods":          {RuleOpeningHours, func(p *Problem, _ *VehicleType, _ *Route) { p.Stops[1].Ready++ }},
		"late shift":          {RuleOpeningHours, func(_ *Problem, v *VehicleType, _ *Route) { v.Shift.Open = 111 }},
		"closed to reloads":   {RuleOpeningHours, func(p *Problem, _ *VehicleType, _ *Route) { p.Stops[Depot].Window.Close = 194 }},
		"closed end":          {RuleOpeningHours, func(p *Problem, _ *VehicleType, _ *Route) { p.Places[1].Window = &Window{0, 269} }},
		"loading":             {RuleShift, func(p *Problem, _ *VehicleType, _ *Route) { p.Loading++ }},
		"another site":        {RuleShift, func(p *Problem, _ *VehicleType, _ *Route) { p.Stops[2].Site = 8 }},
		"last window":         {RuleWindow, func(p *Problem, _ *VehicleType, _ *Route) { p.Stops[2].Later[0] = Window{172, 172} }},
		"leaving at opening":  {RuleMaxDuration, func(p *Problem, _ *VehicleType, _ *Route) { p.LeaveWhenBest = false }},
		"a break that is due": {RuleShift, func(_ *Problem, v *VehicleType, _ *Route) { v.Provisions.Breaks[1].Always = true }},
		"a missed break": {RuleBreak, func(_ *Problem, v *VehicleType, _ *Route) {
			v.Provisions.Breaks[0] = Break{Windows: []Window{{0, 99}}, Always: true}
		}},
		"driving":           {RuleMaxDriving, func(_ *Problem, v *VehicleType, _ *Route) { v.MaxDriving-- }},
		"the type's stops":  {RuleMaxStops, func(_ *Problem, v *VehicleType, _ *Route) { v.MaxStops-- }},
		"the plan's stops":  {RuleMaxStops, func(p *Problem, _ *VehicleType, _ *Route) { p.MaxStops-- }},
		"few stops":         {RuleMinStops, func(p *Problem, _ *VehicleType, _ *Route) { p.MinStops++ }},
		"a second load":     {RuleCapacity, func(_ *Problem, v *VehicleType, _ *Route) { v.Provisions.Capacities[0]-- }},
		"a shipment aboard": {RuleCapacity, func(_ *Problem, v *VehicleType, _ *Route) { v.Capacity-- }},
		"a pickup":          {RuleCapacity, func(p *Problem, _ *VehicleType, _ *Route) { p.Stops[4].Pickup = 7 }},
		"no reload":         {RuleCapacity, func(_ *Problem, _ *VehicleType, r *Route) { r.Reloads = nil }},
		"wrong order":       {RuleShipment, func(_ *Problem, _ *VehicleType, r *Route) { r.Stops = []int{1, 3, 2, 4} }},
		"half a shipment":   {RuleShipment, func(_ *Problem, _ *VehicleType, r *Route) { r.Stops = []int{1, 2, 5, 4} }},
		"a late delivery":   {RuleDeliveriesFirst, func(_ *Problem, _ *VehicleType, r *Route) { r.Stops = []int{2, 3, 4, 1} }},
		"an early pickup":   {RulePickupFirst, func(p *Problem, _ *VehicleType, r *Route) { p.Stops[4].Demand, r.Reloads[0].Before = 0, 3 }},
		"another place":     {RuleReload, func(_ *Problem, _ *VehicleType, r *Route) { r.Reloads[0].Place = 1 }},
		"no such place":     {RuleReload, func(_ *Problem, _ *VehicleType, r *Route) { r.Reloads[0].Place = 3 }},
		"a reload first":    {RuleReload, func(_ *Problem, _ *VehicleType, r *Route) { r.Reloads[0].Before = 0 }},
		"a reload last":     {RuleReload, func(_ *Problem, _ *VehicleType, r *Route) { r.Reloads[0].Before = 4 }},
		"two reloads":       {RuleReload, func(_ *Problem, _ *VehicleType, r *Route) { r.Reloads = append(r.Reloads, r.Reloads[0]) }},
		"a required stop":   {RuleUnserved, func(p *Problem, _ *VehicleType, _ *Route) { p.Stops[5].Presence = Required }},
		"an optional pair":  {RuleTogether, func(p *Problem, _ *VehicleType, _ *Route) { p.Together = [][2]int{{5, 1}} }},
		"locked reloads":    {RuleLockedRoute, func(p *Problem, _ *VehicleType, r *Route) { p.Locked = []Route{{Stops: r.Stops}} }},
		"own roads": {RuleForbiddenLeg, func(_ *Problem, v *VehicleType, _ *Route) {
			v.Distance = MatrixFunc[Distance](func(_, to int) Distance { return Distance(-to / 7) })
		}},
	} {
		p, plan := wholeDay()
		c.spoil(p, &p.Vehicles[0], &plan.Routes[0])
		if got := Check(p, plan).Violations; !slices.ContainsFunc(got, func(v Violation) bool { return v.Rule == c.rule }) {
			t.Errorf("%s: got %v", name, got)
		}
	}
}

func TestOpenEndsCostNothingAndRanksCountWhatIsLeftOut(t *testing.T) {
	p, plan := sample()
	p.Vehicles[1].Start, p.Vehicles[1].End, p.FewestRoutes = Nowhere, Nowhere, true
	p.Stops[1].Presence, p.Stops[1].Priority, p.Stops[2].Presence, p.Exactly = Preferred, 4, Preferred, false
	report := Check(p, Plan{plan.Routes[1:]})
	if !report.Feasible() || report.Cost != 7 || report.Rank != (Rank{Priority: 4, Stops: 2, Routes: 1}) {
		t.Errorf("%+v", report)
	}
	if ranks := []Rank{{0, 9, 9}, {1, 0, 9}, {1, 1, 0}, {1, 1, 1}}; !slices.IsSortedFunc(ranks, Rank.Compare) || ranks[3].Compare(ranks[2]) <= 0 {
		t.Error("ranks are not ordered by priority, stops and routes")
	}
}

func TestAMalformedDayIsRefusedWithItsPlace(t *testing.T) {
	for words, spoil := range map[string]func(*Problem, *VehicleType){
		"depots, starts and ends":     func(p *Problem, _ *VehicleType) { p.Places = make([]Place, MaxCustomers+1) },
		"a matrix does not have 8":    func(p *Problem, _ *VehicleType) { p.Time = Table[Duration]{} },
		"stops of a route":            func(p *Problem, _ *VehicleType) { p.MinStops = -1 },
		"stop 4: an amount":           func(p *Problem, _ *VehicleType) { p.Stops[4].Pickup = -1 },
		"stop 1: an amount":           func(p *Problem, _ *VehicleType) { p.Stops[1].Further[0].Pickup = 1 << 41 },
		"stop 1: the set-up":          func(p *Problem, _ *VehicleType) { p.Stops[1].Ready = -1 },
		"stop 2: it has later":        func(p *Problem, _ *VehicleType) { p.Stops[2].Window = nil },
		"stop 2: the window that":     func(p *Problem, _ *VehicleType) { p.Stops[2].Later[0].Open = 170 },
		"no presence 3":               func(p *Problem, _ *VehicleType) { p.Stops[5].Presence++ },
		"stop 5: priority":            func(p *Problem, _ *VehicleType) { p.Stops[5].Priority = MaxPriority + 1 },
		"stop 5: the price":           func(p *Problem, _ *VehicleType) { p.Stops[5].Price = -1 },
		"place 0: loading":            func(p *Problem, _ *VehicleType) { p.Loading = -1 },
		"place 2: the window":         func(p *Problem, _ *VehicleType) { p.Places[1].Window.Close = 0 },
		"type 0: a limit":             func(_ *Problem, v *VehicleType) { v.Provisions.Capacities[0] = -1 },
		"type 0: a cost":              func(_ *Problem, v *VehicleType) { v.CostPerDuration = -1 },
		"type 0: its distances":       func(_ *Problem, v *VehicleType) { v.Distance = Table[Distance]{} },
		"type 0: it starts":           func(_ *Problem, v *VehicleType) { v.End = 3 },
		"or reloads at a place":       func(_ *Problem, v *VehicleType) { v.Provisions.Reloads[0] = Nowhere },
		"9 breaks":                    func(_ *Problem, v *VehicleType) { v.Provisions.Breaks = make([]Break, 9) },
		"break 2 has no window":       func(_ *Problem, v *VehicleType) { v.Provisions.Breaks[1].Windows = nil },
		"break 1: the window":         func(_ *Problem, v *VehicleType) { v.Provisions.Breaks[0].Windows[0].Close = 0 },
		"type 0: the window closes":   func(_ *Problem, v *VehicleType) { v.Shift.Close = 0 },
		"shipment 2: stop 3":          func(p *Problem, _ *VehicleType) { p.Shipments = append(p.Shipments, Shipment{5, 3}) },
		"shipment 1: stop 0":          func(p *Problem, _ *VehicleType) { p.Shipments[0].Pickup = Depot },
		"shipment 1: stop 2 must":     func(p *Problem, _ *VehicleType) { p.Stops[3].Demand++ },
		"just what stop 3 is deliver": func(p *Problem, _ *VehicleType) { p.Stops[3].Further = []Amount{{Demand: 1}} },
	} {
		p, _ := wholeDay()
		spoil(p, &p.Vehicles[0])
		if err := p.Validate(); err == nil || !strings.Contains(err.Error(), words) {
			t.Errorf("want %q, got %v", words, err)
		}
	}
}
