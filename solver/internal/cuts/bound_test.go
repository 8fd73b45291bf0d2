package cuts

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"milkrun/solver/internal/model"
	"milkrun/solver/internal/testkit"
	"milkrun/solver/vrp"
)

func bound(ctx context.Context, in *model.Instance, board *model.Board) error {
	return Bound(ctx, in, board, Options{})
}

func qRoutes(ctx context.Context, in *model.Instance, board *model.Board) error {
	if s := newSearch(ctx, in, board, Options{}, name); s != nil {
		s.ascend(ctx)
	}
	return nil
}

func TestNoBoundExceedsTheOptimumOfAnyKindOfProblem(t *testing.T) {
	for seed := range testkit.Seeds(120) {
		p := testkit.Small(seed, testkit.Everything)
		_, cost, feasible := testkit.BruteForce(p)
		if p.Customers() == 0 || !feasible {
			continue
		}
		if got := testkit.Run(t, p, bound); got.Conflict != nil || got.Bound > int64(cost) {
			t.Fatalf("seed %d: bound %d, conflict %v; the optimum is %d", seed, got.Bound, got.Conflict, cost)
		}
	}
}

func TestQRoutesComeCloseToTheOptimumAndNeverPassIt(t *testing.T) {
	var share, count float64
	for seed := range testkit.Seeds(10) {
		p := lumpy(seed, 12)
		best := testkit.Run(t, p, with(Options{}))
		if best.Plan == nil || best.Cost == 0 {
			continue
		}
		got := testkit.Run(t, p, qRoutes).Bound
		if got > best.Cost {
			t.Fatalf("seed %d: the bound %d is above the optimum %d", seed, got, best.Cost)
		}
		share, count = share+float64(got)/float64(best.Cost), count+1
	}
	if share < 0.9*count {
		t.Errorf("the bounds reach only %.2f of the optimum", share/count)
	}
}

func TestTheCheapestQRouteMatchesEnumeration(t *testing.T) {
	const n, room = 6, 7
	random := rand.New(rand.NewPCG(1, 2))
	for range 100 {
		var length [n][n]float64
		weight, prize := make([]int, n), make([]float64, n)
		for i := range n {
			weight[i], prize[i] = 1+random.IntN(3), float64(random.IntN(40))
			for j := range n {
				length[i][j] = float64(random.IntN(30))
			}
			length[i][i] = math.Inf(1)
		}
		want := slices.Repeat([]float64{math.Inf(1)}, n)
		var walk func(path []int, load int, cost float64)
		walk = func(path []int, load int, cost float64) {
			at := path[len(path)-1]
			for _, i := range path[1:] {
				want[i] = min(want[i], (cost+length[at][0])/float64(load))
			}
			for j := 1; j < n; j++ {
				if j != at && (at == 0 || j != path[len(path)-2]) && load+weight[j] <= room {
					walk(append(path, j), load+weight[j], cost+length[at][j]-prize[j])
				}
			}
		}
		walk([]int{0}, 0, 0)
		out := newWalks(n, func(i, j int) float64 { return length[i][j] })
		back := newWalks(n, func(i, j int) float64 { return length[j][i] })
		for _, w := range []*walks{out, back} {
			w.weigh(weight, room)
			w.charge(t.Context(), nil, true)
			w.extend(t.Context(), prize, true)
		}
		for i := 1; i < n; i++ {
			if got := join(out.labels[i], back.labels[i], prize[i], weight[i], 0).ratio; math.Abs(got-want[i]) > 1e-4 {
				t.Fatalf("through %d: got %g, want %g", i, got, want[i])
			}
		}
	}
}

func TestRootCutsSpareEveryPlanBelowTheCutoff(t *testing.T) {
	ruledOut, cuts := 0, 0
	for seed := range testkit.Seeds(15) {
		p := lumpy(seed, 12)
		best := testkit.Run(t, p, with(Options{}))
		var root RootCuts
		testkit.Run(t, p, fromPlan(func(ctx context.Context, in *model.Instance, board *model.Board) (err error) {
			root, err = Root(ctx, in, board, "test")
			return err
		}))
		if best.Plan == nil {
			continue
		}
		arcs := arcsOf(*best.Plan)
		for _, cut := range root.Cuts {
			entering := 0
			for _, a := range arcs {
				if !slices.Contains(cut.Stops, a[0]) && slices.Contains(cut.Stops, a[1]) {
					entering++
				}
			}
			if cuts++; entering < cut.Vehicles {
				t.Fatalf("seed %d: %+v cuts off the best plan", seed, cut)
			}
		}
		if root.RuledOut == nil || best.Cost >= root.Cutoff {
			continue
		}
		for _, a := range arcs {
			if ruledOut++; root.RuledOut[a[0]*len(p.Stops)+a[1]] {
				t.Fatalf("seed %d: the best plan's arc %v is ruled out", seed, a)
			}
		}
	}
	if ruledOut == 0 || cuts == 0 {
		t.Errorf("checked %d arcs and %d cuts", ruledOut, cuts)
	}
}

func arcsOf(plan vrp.Plan) (arcs [][2]int) {
	for _, route := range plan.Routes {
		path := slices.Concat([]int{0}, route.Stops, []int{0})
		for k := 1; k < len(path); k++ {
			arcs = append(arcs, [2]int{path[k-1], path[k]})
		}
	}
	return arcs
}

func TestTheSweepFindsWhatTryingEveryLegFinds(t *testing.T) {
	const n, room = 70, 12
	random := rand.New(rand.NewPCG(3, 4))
	x, weight, prize := make([]float64, n), make([]int, n), make([]float64, n)
	for i := range n {
		x[i], weight[i], prize[i] = 100*random.Float64(), 1+random.IntN(3), 30*random.Float64()
	}
	length := func(i, j int) float64 {
		if i == j || (i+2*j)%7 == 0 {
			return math.Inf(1)
		}
		return math.Abs(x[i]-x[j]) + float64(i*j%5)
	}
	swept, listed := newWalks(n, length), newWalks(n, length)
	for i := 1; i < n; i++ {
		for j := 1; j < n; j++ {
			listed.leg(uint16(i), j)
		}
	}
	for _, w := range []*walks{swept, listed} {
		w.weigh(weight, room)
		w.charge(t.Context(), nil, true)
		w.extend(t.Context(), prize, w == swept)
	}
	for j, labels := range listed.labels {
		for q, want := range labels {
			if got := swept.labels[j][q]; got.cost != want.cost {
				t.Fatalf("stop %d, weight %d: got %v, want %v", j, q, got, want)
			}
		}
	}
}
