package diagnose

import (
	"context"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"milkrun/solver/internal/testkit"
	"milkrun/solver/vrp"
)

// street returns customers with the given demands, 10 apart on a line from the depot, with times equal to distances.
func street(vehicle vrp.VehicleType, demands ...vrp.Load) *vrp.Problem {
	p := &vrp.Problem{Stops: make([]vrp.Stop, 1), Vehicles: []vrp.VehicleType{vehicle}}
	for _, d := range demands {
		p.Stops = append(p.Stops, vrp.Stop{Demand: d})
	}
	p.Distance = vrp.MatrixFunc[vrp.Distance](func(i, j int) vrp.Distance { return vrp.Distance(10 * max(i-j, j-i)) })
	p.Time = vrp.MatrixFunc[vrp.Duration](func(i, j int) vrp.Duration { return vrp.Duration(10 * max(i-j, j-i)) })
	return p
}

func with(p *vrp.Problem, edit func(*vrp.Problem)) *vrp.Problem {
	edit(p)
	return p
}

func conflict(cause vrp.Cause, need, have int64, stops ...int) *vrp.Conflict {
	return &vrp.Conflict{Cause: cause, Stops: stops, Need: need, Have: have}
}

type verdict struct {
	p    *vrp.Problem
	want *vrp.Conflict
}

var van = vrp.VehicleType{Capacity: 10}

func TestCountingNamesTheObviousCasesWithoutReadingAMatrix(t *testing.T) {
	for name, c := range map[string]verdict{
		"possible":    {street(van, 10, 10), nil},
		"no customer": {street(van), nil},
		"oversized":   {street(van, 11, 3, 14), conflict(vrp.CauseOversized, 14, 10, 1, 3)},
		"short fleet": {street(vrp.VehicleType{Capacity: 10, Count: 2}, 7, 7, 7), conflict(vrp.CauseFleetShort, 21, 20)},
		"no vehicle":  {with(street(van, 1, 1), func(p *vrp.Problem) { p.Stops[2].Allowed = []int{} }), conflict(vrp.CauseNoVehicle, 0, 0, 2)},
		"too few stops": {
			with(street(van, 1, 1, 1), func(p *vrp.Problem) { p.MaxRoutes, p.Exactly, p.NoSingleStop = 2, true, true }),
			conflict(vrp.CauseTooFewStops, 4, 3),
		},
	} {
		c.p.Distance, c.p.Time = nil, nil
		if got := Obvious(c.p); !reflect.DeepEqual(got, c.want) {
			t.Errorf("%s: %+v, wanted %+v", name, got, c.want)
		}
	}
}

func TestProveNamesTheCauseAndTheStops(t *testing.T) {
	for name, c := range map[string]verdict{
		"too far":  {street(vrp.VehicleType{MaxDistance: 35}, 1, 1, 1), conflict(vrp.CauseTooFar, 60, 35, 3, 2)},
		"too long": {with(street(vrp.VehicleType{MaxDuration: 44}, 1, 1), func(p *vrp.Problem) { p.Stops[2].Service = 5 }), conflict(vrp.CauseTooLong, 45, 44, 2)},
		"window": {
			with(street(van, 1, 1), func(p *vrp.Problem) { p.Stops[0].Window, p.Stops[2].Window = during(100, 900), during(0, 119) }),
			conflict(vrp.CauseWindow, 120, 119, 2),
		},
		"no way back": {
			with(street(van, 1, 1), func(p *vrp.Problem) { p.Distance = vrp.Table[vrp.Distance]{{0, 1, 1}, {1, 0, 1}, {-1, -1, 0}} }),
			conflict(vrp.CauseUnreachable, 0, 0, 2),
		},
		"a short cut through another stop": {
			with(street(vrp.VehicleType{MaxDistance: 9}, 1, 1), func(p *vrp.Problem) {
				p.Distance = vrp.Table[vrp.Distance]{{0, 1, 99}, {1, 0, 1}, {1, 1, 0}}
			}), nil,
		},
		"packing": {street(vrp.VehicleType{Capacity: 10, Count: 2}, 6, 1, 6, 6), conflict(vrp.CausePacking, 3, 2, 1, 3, 4)},
		"packing into the allowed type": {
			with(street(van, 6, 6, 6), func(p *vrp.Problem) {
				p.Vehicles = append(p.Vehicles, vrp.VehicleType{Capacity: 10, Count: 1})
				p.Stops[1].Allowed, p.Stops[3].Allowed = []int{1}, []int{1}
			}), conflict(vrp.CausePacking, 2, 1, 1, 3),
		},
		"a heavy group": {
			with(street(van, 4, 4, 1, 4), func(p *vrp.Problem) { p.Together = [][2]int{{1, 2}, {4, 2}} }), conflict(vrp.CauseLocks, 0, 0, 1, 2, 4),
		},
		"an overloaded locked route": {
			with(street(van, 6, 6, 1), func(p *vrp.Problem) { p.Locked = []vrp.Route{{Stops: []int{2, 1}}} }), conflict(vrp.CauseLocks, 0, 0, 2, 1),
		},
		"three appointments at once": {
			with(street(vrp.VehicleType{Count: 2}, 1, 1, 1, 1), func(p *vrp.Problem) {
				p.Stops[1].Window, p.Stops[2].Window, p.Stops[4].Window = during(50, 55), during(50, 55), during(50, 55)
			}), conflict(vrp.CauseIncompatible, 3, 2, 1, 2, 4),
		},
	} {
		if got := Prove(t.Context(), testkit.Instance(t, c.p)); !reflect.DeepEqual(got, c.want) {
			t.Errorf("%s: %+v, wanted %+v", name, got, c.want)
		}
	}
}

func TestThirtyOrdersThatCannotFillTheSmallestVehicleAreRefuted(t *testing.T) {
	for seed := range uint64(20) {
		random, orders := rand.New(rand.NewPCG(seed, 0)), slices.Repeat([]vrp.Load{550}, 30)
		for left := 18500 - 30*550; left > 0; {
			if at := random.IntN(1 + random.IntN(30)); orders[at] < 690 {
				orders[at]++
				left--
			}
		}
		p := street(van, orders...)
		p.Vehicles = []vrp.VehicleType{{Capacity: 8000, Count: 1}, {Capacity: 5000, Count: 1}, {Capacity: 4000, Count: 1}, {Capacity: 1500, Count: 1}}
		if got := Prove(t.Context(), testkit.Instance(t, p)); got == nil || got.Cause != vrp.CausePacking {
			t.Errorf("seed %d: %+v", seed, got)
		}
	}
}

// squeezed returns a small problem with its limits drawn in, so that about half have no plan.
func squeezed(seed uint64) *vrp.Problem {
	return squeeze(testkit.Random(seed, 2+int(seed%5), testkit.Everything), seed)
}

func squeeze(p *vrp.Problem, seed uint64) *vrp.Problem {
	if seed%2 == 0 && !p.Exactly {
		p.MaxRoutes = 1 + int(seed/2%3)
	}
	for k := range p.Vehicles {
		v, tenths := &p.Vehicles[k], 6+int64(seed%7)
		v.MaxDistance, v.MaxDuration = v.MaxDistance*vrp.Distance(tenths)/10, v.MaxDuration*vrp.Duration(tenths)/10
	}
	return p
}

func TestProveNeverRefutesAProblemThatHasAPlan(t *testing.T) {
	impossible, proved := 0, map[vrp.Cause]int{}
	for seed := range testkit.Seeds(3000) {
		p := squeezed(seed)
		plan, _, feasible := testkit.BruteForce(p)
		got := Prove(t.Context(), testkit.Instance(t, p))
		switch {
		case feasible && got != nil:
			t.Fatalf("seed %d has a plan, but got %+v", seed, got)
		case feasible && MinVehicles(t.Context(), p) > len(plan.Routes):
			t.Fatalf("seed %d has a plan of fewer routes than MinVehicles", seed)
		case got != nil:
			proved[got.Cause]++
		case !feasible:
			impossible++
		}
	}
	t.Logf("proved %v; left to a search %d", proved, impossible)
	if len(proved) < 11 {
		t.Errorf("the problems show too few causes: %v", proved)
	}
}

func TestProveSaysNothingOnceStopped(t *testing.T) {
	in := testkit.Instance(t, street(vrp.VehicleType{MaxDistance: 35}, 1, 1, 1))
	ctx, stop := context.WithCancel(t.Context())
	stop()
	if got := Prove(ctx, in); got != nil {
		t.Errorf("got %+v", got)
	}
}

func TestMinVehiclesPacksTheOrders(t *testing.T) {
	mixed := street(vrp.VehicleType{Capacity: 20, Count: 1}, 6, 6, 6, 6, 6, 6)
	mixed.Vehicles = append(mixed.Vehicles, van)
	for _, c := range []struct {
		p    *vrp.Problem
		want int
	}{
		{street(van), 0},
		{street(van, 0, 0), 1},
		{street(van, 5, 7, 6, 6), 4},
		{street(vrp.VehicleType{}, 5, 7), 1},
		{street(van, 25, 5), 3},
		{street(van, 20), 2},
		{street(vrp.VehicleType{Capacity: 10, Count: 1}, 6, 6, 6), 3},
		{mixed, 4},
	} {
		if got := MinVehicles(t.Context(), c.p); got != c.want {
			t.Errorf("%v: %d, wanted %d", demands(c.p), got, c.want)
		}
	}
}

func BenchmarkProveOnFeasibleProblems(b *testing.B) {
	windows := testkit.Public(b, "vrptw/R101.txt")
	windows.MaxRoutes = 20
	long := street(vrp.VehicleType{Capacity: 1000, Count: 100, MaxDuration: 200_000}, slices.Repeat([]vrp.Load{7, 11}, 2500)...)
	for name, p := range map[string]*vrp.Problem{"100 windows": windows, "5000 stops": long} {
		in := testkit.Instance(b, p)
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if Prove(b.Context(), in) != nil {
					b.Fatal("a feasible problem was refuted")
				}
			}
		})
	}
}
