package solver_test

import (
	"context"
	"reflect"
	"slices"
	"testing"

	"milkrun/solver"
	"milkrun/solver/internal/diagnose"
	"milkrun/solver/internal/testkit"
	"milkrun/solver/vrp"
)

// crossroads returns customers that each lie 10 from the depot and 20 from one another, with times equal to distances.
func crossroads(vehicle vrp.VehicleType, demands ...vrp.Load) *vrp.Problem {
	vehicle.CostPerDistance = 1
	p := &vrp.Problem{Stops: make([]vrp.Stop, 1), Vehicles: []vrp.VehicleType{vehicle}}
	for _, d := range demands {
		p.Stops = append(p.Stops, vrp.Stop{Demand: d})
	}
	p.Distance = vrp.MatrixFunc[vrp.Distance](func(i, j int) vrp.Distance { return vrp.Distance(10 * (min(i, 1) + min(j, 1))) })
	p.Time = vrp.MatrixFunc[vrp.Duration](func(i, j int) vrp.Duration { return vrp.Duration(p.Distance.At(i, j)) })
	return p
}

var bySearch = vrp.Conflict{Cause: vrp.CauseSearch}

func TestExplainOffersTheLeastChangeOfEachKind(t *testing.T) {
	fix := func(remedy vrp.Remedy, value int64, stops ...int) vrp.Fix {
		return vrp.Fix{Remedy: remedy, Value: value, Stops: stops}
	}
	most := fix(vrp.RemedyServeMost, 0)
	for name, c := range map[string]struct {
		p    *vrp.Problem
		edit func(*vrp.Problem)
		want []vrp.Fix
	}{
		"packing": {
			crossroads(vrp.VehicleType{Capacity: 10}, 6, 7, 6, 1), func(p *vrp.Problem) { p.MaxRoutes = 2 },
			[]vrp.Fix{fix(vrp.RemedyRoutes, 3), fix(vrp.RemedyCapacity, 12), fix(vrp.RemedyReload, 0), fix(vrp.RemedyDrop, 0, 2), most},
		},
		"oversized": {
			crossroads(vrp.VehicleType{Capacity: 10}, 2, 25), func(*vrp.Problem) {},
			[]vrp.Fix{fix(vrp.RemedySplit, 10, 2), fix(vrp.RemedyCapacity, 25), fix(vrp.RemedyDrop, 0, 2), most},
		},
		"shift": {
			crossroads(vrp.VehicleType{MaxDuration: 45, Count: 1}, 1, 1, 2), func(*vrp.Problem) {},
			[]vrp.Fix{fix(vrp.RemedyCount, 2), fix(vrp.RemedyMaxDuration, 60), fix(vrp.RemedyDrop, 0, 3), most},
		},
		"range": {
			crossroads(vrp.VehicleType{MaxDistance: 39}, 1, 1), func(p *vrp.Problem) { p.NoSingleStop = true },
			[]vrp.Fix{fix(vrp.RemedySingleStop, 0), fix(vrp.RemedyMaxDistance, 40)},
		},
		"window": {
			crossroads(vrp.VehicleType{}, 1, 1), func(p *vrp.Problem) { p.Stops[2].Window = &vrp.Window{Close: 4} },
			[]vrp.Fix{fix(vrp.RemedyWindow, 10, 2), fix(vrp.RemedyDrop, 0, 2), most},
		},
		"no vehicle": {
			crossroads(vrp.VehicleType{}, 1, 1), func(p *vrp.Problem) { p.Stops[1].Allowed, p.Stops[2].Allowed = []int{0}, []int{} },
			[]vrp.Fix{fix(vrp.RemedyAllow, 0, 2), fix(vrp.RemedyDrop, 0, 2), most},
		},
		"waiting": {
			crossroads(vrp.VehicleType{MaxDuration: 60}, 1), func(p *vrp.Problem) { p.Stops[1].Window = &vrp.Window{Open: 90, Close: 95} },
			[]vrp.Fix{fix(vrp.RemedyLeaveWhenBest, 0), fix(vrp.RemedyMaxDuration, 100)},
		},
		"a short shift": {
			crossroads(vrp.VehicleType{Shift: &vrp.Window{Open: 30, Close: 45}}, 1), func(*vrp.Problem) {},
			[]vrp.Fix{fix(vrp.RemedyShiftEnd, 50), fix(vrp.RemedyShiftStart, 25)},
		},
		"too many routes": {
			crossroads(vrp.VehicleType{}, 1, 1, 1), func(p *vrp.Problem) { p.MaxRoutes, p.Exactly = 7, true },
			[]vrp.Fix{fix(vrp.RemedyRoutes, 3)},
		},
		"locks": {
			crossroads(vrp.VehicleType{Capacity: 10}, 6, 6, 1), func(p *vrp.Problem) { p.Locked = []vrp.Route{{Stops: []int{1, 2}}} },
			[]vrp.Fix{fix(vrp.RemedyUnlock, 0), fix(vrp.RemedyCapacity, 12)},
		},
	} {
		c.edit(c.p)
		if _, got := solver.Explain(t.Context(), c.p, bySearch); !reflect.DeepEqual(got, c.want) {
			t.Errorf("%s: %+v, wanted %+v", name, got, c.want)
		}
	}
}

func TestExplainNarrowsASearchToTheStopsThatClash(t *testing.T) {
	// Any two of the three stops with windows can be served in time, but not all.
	p := crossroads(vrp.VehicleType{Count: 1}, slices.Repeat([]vrp.Load{1}, 12)...)
	for _, i := range []int{3, 7, 8} {
		p.Stops[i].Window = &vrp.Window{Open: 100, Close: 130}
	}
	got, fixes := solver.Explain(t.Context(), p, bySearch)
	later := vrp.Fix{Remedy: vrp.RemedyWindow, Stops: []int{7}, Value: 140}
	if !slices.Equal(got.Stops, []int{3, 7, 8}) || !slices.ContainsFunc(fixes, func(f vrp.Fix) bool { return reflect.DeepEqual(f, later) }) {
		t.Errorf("%+v, %+v", got, fixes)
	}
}

func TestExplainNamesTheRuleWithoutWhichThereIsAPlan(t *testing.T) {
	lunch := vrp.Break{Windows: []vrp.Window{{Open: 20, Close: 25}}, Length: 30}
	p := crossroads(vrp.VehicleType{MaxDriving: 500, Provisions: &vrp.Provisions{Breaks: []vrp.Break{lunch}}}, 1, 1, 1)
	p.Stops[2].Window = &vrp.Window{Open: 30, Close: 40}
	if got, _ := solver.Explain(t.Context(), p, bySearch); !slices.Equal(got.Stops, []int{2}) || !slices.Equal(got.Without, []vrp.Burden{vrp.BurdenBreaks}) {
		t.Errorf("%+v", got)
	}
}

func TestEveryFixWorksAndEveryNarrowedConflictHasNoPlanByBruteForce(t *testing.T) {
	impossible, mended := 0, 0
	for seed := range testkit.Seeds(120) {
		p := testkit.Random(seed, 3+int(seed%3), testkit.Everything)
		if seed%2 == 0 && !p.Exactly {
			p.MaxRoutes = 2
		}
		if _, _, feasible := testkit.BruteForce(p); feasible {
			continue
		}
		conflict, fixes := solver.Explain(t.Context(), p, bySearch)
		impossible, mended = impossible+1, mended+min(len(fixes), 1)
		for _, fix := range fixes {
			if _, _, feasible := testkit.BruteForce(diagnose.Apply(p, fix)); !feasible {
				t.Errorf("seed %d: %+v does not work", seed, fix)
			}
		}
		if conflict.Cause == vrp.CauseSearch && len(conflict.Stops) > 0 {
			others := vrp.Fix{Remedy: vrp.RemedyDrop}
			for i := 1; i < len(p.Stops); i++ {
				if !slices.Contains(conflict.Stops, i) {
					others.Stops = append(others.Stops, i)
				}
			}
			if _, _, feasible := testkit.BruteForce(diagnose.Apply(p, others)); feasible {
				t.Errorf("seed %d: %v have a plan", seed, conflict.Stops)
			}
		}
	}
	if t.Logf("%d of %d mended", mended, impossible); impossible == 0 || mended < impossible*8/10 {
		t.Errorf("only %d of %d impossible problems got a fix", mended, impossible)
	}
}

func TestAStoppedExplainKeepsTheConflictAndOffersNothingUnverified(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	stop()
	p := crossroads(vrp.VehicleType{Capacity: 10}, 2, 25)
	if got, fixes := solver.Explain(ctx, p, *solver.Obvious(p)); got.Cause != vrp.CauseOversized || len(fixes) > 0 {
		t.Errorf("%+v, %+v", got, fixes)
	}
}
