package testkit

import (
	"reflect"
	"slices"
	"testing"

	"milkrun/solver/internal/model"
	"milkrun/solver/vrp"
)

func TestRichProblemsAreValidMostlyFeasibleAndUseEveryRule(t *testing.T) {
	const seeds = 400
	feasible, planned, seen := 0, map[Features]int{}, map[string]int{}
	for seed := range uint64(seeds) {
		p := Small(seed, WholeDay)
		if err := p.Validate(); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		plan, cost, ok := BruteForce(p)
		if !ok {
			continue
		}
		feasible++
		for _, a := range additions {
			if model.RulesOf(p).Has(a.rule) {
				planned[a.rule]++
			}
		}
		disguised := Trial{p, plan, int64(cost)}.disguised(seed)
		report := vrp.Check(disguised.Problem, disguised.Plan)
		if !report.Feasible() || report.Cost != cost || report.Rank != vrp.Check(p, plan).Rank {
			t.Errorf("seed %d: cost %d, but in disguise %+v", seed, cost, report)
		}
		seen["left out"] += min(len(report.Unserved), 1)
		for _, r := range report.Routes {
			for _, s := range r.Steps {
				seen[string(s.Kind)]++
			}
		}
	}
	if feasible < seeds*55/100 || feasible > seeds*9/10 || min(seen["left out"], seen["break"], seen["reload"]) < 15 {
		t.Errorf("%d of %d problems are feasible, and their plans have %v", feasible, seeds, seen)
	}
	for _, a := range additions {
		if planned[a.rule] < 15 {
			t.Errorf("only %d feasible problems have %v", planned[a.rule], a.rule)
		}
	}
}

func TestAProblemHasOnlyTheFeaturesAllowed(t *testing.T) {
	all := Everything
	for _, a := range additions {
		all |= a.rule
		for seed := range uint64(20) {
			may := a.rule | a.needs | DurationLimit | Features(seed%2)*Everything
			for _, p := range []*vrp.Problem{Small(seed, may), Day(seed, 20, may)} {
				if extra := model.RulesOf(p) &^ may; extra != 0 || p.Validate() != nil {
					t.Errorf("seed %d with %v: has %v; %v", seed, a.rule, extra, p.Validate())
				}
			}
		}
	}
	if all != WholeDay {
		t.Errorf("no problem ever has %v", WholeDay&^all)
	}
}

// everyPlan calls visit with each way to add the customers from next on to a plan, or to leave them out.
func everyPlan(p *vrp.Problem, plan vrp.Plan, next int, visit func(vrp.Plan)) {
	if next == len(p.Stops) {
		everyReload(p, plan, 0, 1, visit)
		return
	}
	everyPlan(p, plan, next+1, visit)
	for k := range p.Vehicles {
		everyPlan(p, vrp.Plan{Routes: append(slices.Clip(plan.Routes), vrp.Route{Vehicle: k, Stops: []int{next}})}, next+1, visit)
	}
	for r, route := range plan.Routes {
		for at := range len(route.Stops) + 1 {
			longer := plan.Clone()
			longer.Routes[r].Stops = slices.Insert(longer.Routes[r].Stops, at, next)
			everyPlan(p, longer, next+1, visit)
		}
	}
}

func everyReload(p *vrp.Problem, plan vrp.Plan, r, before int, visit func(vrp.Plan)) {
	switch {
	case r == len(plan.Routes):
		visit(plan)
	case before >= len(plan.Routes[r].Stops):
		everyReload(p, plan, r+1, 1, visit)
	default:
		everyReload(p, plan, r, before+1, visit)
		for _, place := range p.Vehicles[plan.Routes[r].Vehicle].Provided().Reloads {
			more := plan.Clone()
			more.Routes[r].Reloads = append(more.Routes[r].Reloads, vrp.Reload{Before: before, Place: place})
			everyReload(p, more, r, before+1, visit)
		}
	}
}

func TestBruteForcePrunesNoBetterPlan(t *testing.T) {
	for seed := range Seeds(200) {
		p := Random(seed, 3+int(seed%2), WholeDay)
		plan, cost, feasible := BruteForce(p)
		best := score{vrp.Check(p, plan).Rank, cost}
		everyPlan(p, vrp.Plan{}, 1, func(other vrp.Plan) {
			if r := vrp.Check(p, other); r.Feasible() && (!feasible || (score{r.Rank, r.Cost}).beats(best)) {
				t.Fatalf("seed %d: %v beats %v", seed, other, plan)
			}
		})
	}
}

// A field that a method could ignore unnoticed would give a false proof. So each is either classic, or shows as a rule.
func TestNoFieldSlipsPastTheRules(t *testing.T) {
	window := vrp.Window{Open: 5, Close: 9}
	classicFields := []string{
		"Problem.Stops", "Problem.Distance", "Problem.Time", "Problem.Vehicles", "Problem.MaxRoutes", "Problem.Exactly",
		"Problem.NoSingleStop", "Problem.Locked", "Problem.Together", "Stop.Demand", "Stop.Service", "Stop.Window", "Stop.Allowed",
		"VehicleType.Capacity", "VehicleType.Count", "VehicleType.FixedCost", "VehicleType.CostPerDistance",
		"VehicleType.MaxDistance", "VehicleType.MaxDuration", "VehicleType.Time", "Route.Vehicle", "Route.Stops",
		"Window.Open", "Window.Close",
	}
	// These fields matter only beside another, which is set with them. Their rule must show.
	needs := map[string]func(*vrp.Problem){
		"Problem.DeliveriesFirst": func(p *vrp.Problem) { p.Stops[1].Pickup = 1 },
		"Problem.NoPickupFirst":   func(p *vrp.Problem) { p.Stops[1].Pickup = 1 },
		"Stop.Site":               func(p *vrp.Problem) { p.Stops[1].Setup = 1 },
		"Stop.Priority":           func(p *vrp.Problem) { p.Stops[1].Presence = vrp.Preferred },
		"Stop.Price":              func(p *vrp.Problem) { p.Stops[1].Presence = vrp.Priced },
		"Provisions.Capacities":   func(p *vrp.Problem) { p.Stops[1].Further = []vrp.Amount{{Demand: 1}} },
		"VehicleType.Provisions":  func(p *vrp.Problem) { p.Vehicles[0].Provisions.Reloads = []int{0} },
		"Route.Reloads":           func(p *vrp.Problem) { p.Vehicles[0].Provisions.Reloads = []int{0} },
	}
	for _, part := range []func(*vrp.Problem) reflect.Value{
		func(p *vrp.Problem) reflect.Value { return reflect.ValueOf(p) },
		func(p *vrp.Problem) reflect.Value { return reflect.ValueOf(&p.Stops[1]) },
		func(p *vrp.Problem) reflect.Value { return reflect.ValueOf(p.Stops[1].Window) },
		func(p *vrp.Problem) reflect.Value { return reflect.ValueOf(&p.Vehicles[0]) },
		func(p *vrp.Problem) reflect.Value { return reflect.ValueOf(p.Vehicles[0].Provisions) },
		func(p *vrp.Problem) reflect.Value { return reflect.ValueOf(&p.Locked[0]) },
		func(p *vrp.Problem) reflect.Value {
			p.Places = make([]vrp.Place, 1)
			return reflect.ValueOf(&p.Places[0])
		},
	} {
		fresh := func() *vrp.Problem {
			return &vrp.Problem{
				Stops: []vrp.Stop{{}, {Window: &window}}, Locked: []vrp.Route{{Stops: []int{1}}},
				Vehicles: []vrp.VehicleType{{MaxDuration: 20, Provisions: &vrp.Provisions{}}},
			}
		}
		if !classic(fresh()) {
			t.Fatal("the plain problem is not classic")
		}
		kind := part(fresh()).Elem().Type()
		for field := range kind.Fields() {
			name, p := kind.Name()+"."+field.Name, fresh()
			if slices.Contains(classicFields, name) {
				continue
			}
			fill(part(p).Elem().FieldByIndex(field.Index))
			if beside := needs[name]; beside != nil {
				beside(p)
			}
			if classic(p) {
				t.Errorf("%s is not classic, yet is no rule", name)
			}
		}
	}
}

// fill gives a field a value other than zero.
func fill(v reflect.Value) {
	switch v.Kind() {
	case reflect.Bool:
		v.SetBool(true)
	case reflect.Slice:
		v.Set(reflect.MakeSlice(v.Type(), 1, 1))
	case reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
	case reflect.Interface:
		v.Set(reflect.ValueOf(vrp.Table[vrp.Distance]{}))
	default:
		v.SetInt(2)
	}
}
