package diagnose

import (
	"context"
	"reflect"
	"slices"
	"testing"

	"milkrun/solver/internal/model"
	"milkrun/solver/internal/testkit"
	"milkrun/solver/vrp"
)

func TestEveryRuleIsDeclared(t *testing.T) {
	if missing := model.AllRules &^ (model.Classic | harmless | loosening); missing != 0 {
		t.Errorf("nothing is proved about problems with %v", missing)
	}
}

func during(open, closes vrp.Duration) *vrp.Window { return &vrp.Window{Open: open, Close: closes} }

func TestTheTrueCauseIsNamedUnderEachRule(t *testing.T) {
	one := vrp.VehicleType{Capacity: 10, Count: 1}
	afternoon := func(p *vrp.Problem) {
		p.Stops[0].Window, p.Stops[1].Window, p.Vehicles[0].MaxDuration = during(450, 1200), during(900, 960), 240
	}
	for name, c := range map[string]struct {
		p    *vrp.Problem
		edit func(*vrp.Problem)
		want *vrp.Conflict
	}{
		"waiting":       {street(van, 1), afternoon, &vrp.Conflict{Cause: vrp.CauseWaiting, Stops: []int{1}, Need: 460, Have: 240, Leave: 450}},
		"leaving later": {with(street(van, 1), afternoon), func(p *vrp.Problem) { p.LeaveWhenBest = true }, nil},
		"a later shift": {with(street(van, 1), afternoon), func(p *vrp.Problem) { p.Vehicles[0].Shift = during(800, 1100) }, nil},
		"an early shift": {
			with(street(van, 1), afternoon), func(p *vrp.Problem) { p.Vehicles[0].Shift = during(0, 905) }, conflict(vrp.CauseLateReturn, 910, 905, 1),
		},
		"a later window": {street(van, 1), func(p *vrp.Problem) {
			p.Stops[1].Window, p.Stops[1].Later = during(0, 5), []vrp.Window{{Open: 50, Close: 60}}
		}, nil},
		"loading": {
			street(van, 1), func(p *vrp.Problem) { p.Loading, p.Stops[1].Window = 7, during(0, 16) }, conflict(vrp.CauseWindow, 17, 16, 1),
		},
		"late goods": {
			street(van, 1, 1), func(p *vrp.Problem) { p.Stops[2].Ready, p.Stops[2].Window = 50, during(0, 60) }, conflict(vrp.CauseNotReady, 70, 60, 2),
		},
		"driving":       {street(vrp.VehicleType{MaxDriving: 39}, 1, 1), func(*vrp.Problem) {}, conflict(vrp.CauseTooMuchDriving, 40, 39, 2)},
		"an open end":   {street(vrp.VehicleType{MaxDistance: 20, End: vrp.Nowhere}, 1, 1), func(*vrp.Problem) {}, nil},
		"another depot": {street(vrp.VehicleType{MaxDistance: 20, Start: 1, End: 1}, 1, 1), func(p *vrp.Problem) { p.Places = make([]vrp.Place, 1) }, conflict(vrp.CauseTooFar, 40, 20, 1)},
		"a break": {
			street(vrp.VehicleType{MaxDuration: 40}, 1), func(p *vrp.Problem) {
				p.Vehicles[0].Provisions = &vrp.Provisions{Breaks: []vrp.Break{{Windows: []vrp.Window{always}, Length: 30, Always: true}}}
			}, conflict(vrp.CauseTooLong, 50, 40, 1),
		},
		"a reload":         {street(one, 8, 8), func(p *vrp.Problem) { p.Vehicles[0].Provisions = &vrp.Provisions{Reloads: []int{0}} }, nil},
		"an optional stop": {street(one, 8, 80), func(p *vrp.Problem) { p.Stops[2].Presence = vrp.Preferred }, nil},
		"an optional stop that is locked to another": {
			street(one, 8, 80), func(p *vrp.Problem) { p.Stops[2].Presence, p.Together = vrp.Priced, [][2]int{{1, 2}} }, conflict(vrp.CauseOversized, 80, 10, 2),
		},
		"bulky pickups": {
			street(one, 1, 1), func(p *vrp.Problem) {
				p.Stops[1].Further, p.Stops[2].Further = []vrp.Amount{{Pickup: 3}}, []vrp.Amount{{Pickup: 3}}
				p.Vehicles[0].Provisions = &vrp.Provisions{Capacities: []vrp.Load{5}}
			}, &vrp.Conflict{Cause: vrp.CauseFleetShort, Need: 6, Have: 5, Kind: 1, Pickups: true},
		},
		"too many stops": {street(one, 1, 1, 1), func(p *vrp.Problem) { p.MaxStops = 2 }, conflict(vrp.CauseTooManyStops, 3, 2)},
		"too few stops":  {street(one, 1, 1), func(p *vrp.Problem) { p.MinStops = 3 }, conflict(vrp.CauseTooFewStops, 3, 2)},
		"a shipment": {
			street(van, 0, 0), func(p *vrp.Problem) {
				p.Shipments, p.Stops[1].Window, p.Stops[2].Window = []vrp.Shipment{{Pickup: 1, Delivery: 2}}, during(50, 55), during(50, 55)
			}, conflict(vrp.CauseShipment, 0, 0, 1, 2),
		},
		"too much work": {
			street(vrp.VehicleType{Count: 1, Shift: during(100, 260)}, 1, 1, 1), func(p *vrp.Problem) {
				p.Stops[1].Setup, p.Stops[2].Setup, p.Stops[3].Setup = 45, 45, 45
			}, conflict(vrp.CauseOverworked, 165, 160),
		},
	} {
		if got := ProveProblem(t.Context(), with(c.p, c.edit)); !reflect.DeepEqual(got, c.want) {
			t.Errorf("%s: %+v, wanted %+v", name, got, c.want)
		}
	}
}

// squeezedDay returns a small problem with every rule, and its limits drawn in so that about half have no plan.
func squeezedDay(seed uint64, most uint64) *vrp.Problem {
	p := squeeze(testkit.Random(seed, 2+int(seed%(most-1)), testkit.WholeDay), seed)
	for k := range p.Vehicles {
		v, tenths := &p.Vehicles[k], vrp.Duration(5+seed%7)
		if v.MaxDriving = v.MaxDriving * tenths / 10; v.Shift != nil && v.Shift.Close < vrp.Never {
			v.Shift.Close = max(v.Shift.Close*tenths/10, v.Shift.Open)
		}
	}
	for i := range p.Stops {
		p.Stops[i].Ready *= vrp.Duration(1 + seed%4)
	}
	for _, place := range p.Places {
		if place.Window != nil {
			place.Window.Close = max(place.Window.Close/vrp.Duration(1+seed%3), place.Window.Open)
		}
	}
	if seed%9 == 0 { // Any two stops fit into a day, but hardly all.
		p.MaxRoutes, p.Time = 1, vrp.MatrixFunc[vrp.Duration](func(i, j int) vrp.Duration { return vrp.Duration(10 * min(max(i-j, j-i), 1)) })
		for i := range p.Stops {
			p.Stops[i].Window, p.Stops[i].Later, p.Stops[i].Demand, p.Stops[i].Pickup, p.Stops[i].Service = nil, nil, 0, 0, 5
		}
		p.Vehicles[0].MaxDriving, p.Vehicles[0].MaxDuration = vrp.Duration(seed/4%2*35), vrp.Duration(seed/8%2*55)
	}
	if seed%11 == 0 {
		p.Locked = []vrp.Route{{Stops: []int{2, 1}}}
	}
	return p
}

func TestNoRuleMakesAProofLie(t *testing.T) {
	proved := map[vrp.Cause]int{}
	for seed := range testkit.Seeds(2000) {
		p := squeezedDay(seed, 5)
		plan, _, feasible := testkit.BruteForce(p)
		switch got := ProveProblem(t.Context(), p); {
		case feasible && got != nil:
			t.Fatalf("seed %d has a plan, but got %+v", seed, got)
		case feasible && MinVehicles(t.Context(), p) > len(plan.Routes):
			t.Fatalf("seed %d has a plan of fewer routes than MinVehicles", seed)
		case got != nil:
			proved[got.Cause]++
		case !feasible:
			proved["left to a search"]++
		}
	}
	if len(proved) < 19 {
		t.Errorf("the problems show too few causes: %v", proved)
	}
}

// Every set of stops that a plan serves must have a plan in the relaxation on which conflicts are narrowed.
func TestLeavingStopsOutOfTheMonotoneRelaxationKeepsAPlan(t *testing.T) {
	for seed := range testkit.Seeds(600) {
		p := squeezedDay(seed, 5)
		plan, _, feasible := testkit.BruteForce(p)
		if !feasible {
			continue
		}
		loose, unserved := monotone(t.Context(), p), vrp.Check(p, plan).Unserved
		for set := range 1 << p.Customers() {
			nodes := slices.DeleteFunc(allBut(p, unserved), func(i int) bool { return i > 0 && set>>(i-1)&1 != 0 })
			if report := vrp.Check(rearrange(loose, nodes), *renumber(plan, positions(len(p.Stops), nodes))); !report.Feasible() {
				t.Fatalf("seed %d, stops %v: %v", seed, nodes[1:], report.Violations)
			}
		}
	}
}

func hasPlan(p *vrp.Problem) bool {
	_, _, feasible := testkit.BruteForce(p)
	return feasible
}

var bruteSolver = Solver{
	Search: func(_ context.Context, p *vrp.Problem, _ *vrp.Plan, _ int64) *vrp.Plan {
		if p.Customers() > 6 {
			return nil
		}
		if plan, _, feasible := testkit.BruteForce(p); feasible {
			return &plan
		}
		return nil
	},
	Refute: func(_ context.Context, p *vrp.Problem) bool { return !hasPlan(p) },
}

func TestEveryRemedyAndBurdenOccursAndHoldsByBruteForce(t *testing.T) {
	remedies, blamed := map[vrp.Remedy]int{}, map[vrp.Burden]int{}
	for seed := range testkit.Seeds(1500) {
		p := squeezedDay(seed, 4)
		if hasPlan(p) {
			continue
		}
		got, fixes := Explain(t.Context(), p, vrp.Conflict{Cause: vrp.CauseSearch}, bruteSolver)
		for _, fix := range fixes {
			if remedies[fix.Remedy]++; !hasPlan(Apply(p, fix)) {
				t.Errorf("seed %d: %+v does not work", seed, fix)
			}
		}
		for _, burden := range got.Without {
			if blamed[burden]++; !hasPlan(Lift(p, burden)) {
				t.Errorf("seed %d has no plan without %s", seed, burden)
			}
		}
		// The stops that a conflict names have no plan, whichever of the others are served with them.
		rest := editable(p)
		for i := range rest.Stops {
			if rest.Stops[i].Presence = vrp.Priced; slices.Contains(got.Stops, i) {
				rest.Stops[i].Presence = vrp.Required
			}
		}
		if len(got.Stops) > 0 && got.Cause != vrp.CauseLocks && hasPlan(rest) {
			t.Errorf("seed %d: the stops of %+v have a plan", seed, got)
		}
	}
	if len(remedies) < 20 || len(blamed) < len(burdens)+1 {
		t.Errorf("too few kinds occur: %v, %v", remedies, blamed)
	}
}
