package testkit

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"milkrun/solver/internal/model"
	"milkrun/solver/vrp"
)

// subsetsSuit reports whether a trial's plan comes from the subset programme.
func subsetsSuit(p *vrp.Problem) bool { return p.Customers() <= 16 && classic(p) }

func classic(p *vrp.Problem) bool { return !model.RulesOf(p).Has(^model.Classic) }

// Trial is a problem with a plan that no method may rule out. A good heuristic hides faulty pruning, since it has the
// optimum before anything is pruned. A trial gives a method no plan, and the tightest cutoff that leaves one.
type Trial struct {
	Problem *vrp.Problem
	// Plan is optimal if the problem is small and classic, and else the best that was found. Cost is its cost.
	Plan vrp.Plan
	Cost int64
}

// Trials runs a subtest for each of some seeded problems of 15 to most customers, with their stops shuffled and half
// of them driven backwards. The finder supplies plans where the subset programme cannot.
func Trials[L Layout](t *testing.T, seeds uint64, most int, may Features, finder Search[L], test func(*testing.T, Trial)) {
	t.Helper()
	var planned uint64
	for seed := range seeds {
		customers := 15 + int(seed*13)%(most-14)
		p := Day(seed, customers, may)
		if seed%5 == 4 {
			p = Random(seed, min(customers, 24), may)
		}
		var plan *vrp.Plan
		if subsetsSuit(p) {
			plan, _ = NewSubsets(p).Next()
		} else {
			plan = Run(t, p, finder).Plan
		}
		if plan != nil {
			planned++
			trial := Trial{p, *plan, int64(vrp.Check(p, *plan).Cost)}.disguised(seed)
			t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) { test(t, trial) })
		}
	}
	if 2*planned < seeds {
		t.Errorf("only %d of %d problems have a plan", planned, seeds)
	}
}

// disguised returns the same trial under other numbers. For an odd seed it also turns every leg round, if no rule forbids.
func (tr Trial) disguised(seed uint64) Trial {
	p, n := *tr.Problem, len(tr.Problem.Stops)
	old := []int{vrp.Depot}
	for _, i := range rand.New(rand.NewPCG(seed, 9)).Perm(n - 1) {
		old = append(old, i+1)
	}
	for place := range p.Places {
		old = append(old, n+place)
	}
	turned := seed%2 == 1 && classic(&p) && !slices.ContainsFunc(p.Stops, func(s vrp.Stop) bool { return s.Window != nil })
	p.Stops, p.Vehicles, p.Together = nil, slices.Clone(p.Vehicles), slices.Clone(p.Together)
	for _, i := range old[:n] {
		p.Stops = append(p.Stops, tr.Problem.Stops[i])
	}
	p.Distance, p.Time = renumbered(p.Distance, old, turned), renumbered(p.Time, old, turned)
	for k := range p.Vehicles {
		p.Vehicles[k].Time = renumbered(p.Vehicles[k].Time, old, turned)
		p.Vehicles[k].Distance = renumbered(p.Vehicles[k].Distance, old, turned)
	}
	p.Shipments = slices.Clone(p.Shipments)
	for k, s := range p.Shipments {
		p.Shipments[k] = vrp.Shipment{Pickup: slices.Index(old, s.Pickup), Delivery: slices.Index(old, s.Delivery)}
	}
	for k, pair := range p.Together {
		p.Together[k] = [2]int{slices.Index(old, pair[0]), slices.Index(old, pair[1])}
	}
	plan := tr.Plan.Clone()
	for _, r := range plan.Routes {
		for at, i := range r.Stops {
			r.Stops[at] = slices.Index(old, i)
		}
		if turned {
			slices.Reverse(r.Stops)
		}
	}
	return Trial{&p, plan, tr.Cost}
}

func renumbered[T vrp.Distance | vrp.Duration](m vrp.Matrix[T], old []int, turned bool) vrp.Matrix[T] {
	if m == nil {
		return nil
	}
	return table(len(old), func(i, j int) T {
		if turned {
			i, j = j, i
		}
		return m.At(old[i], old[j])
	})
}

// Run gives a method a cutoff one above the plan's cost, and fails the test if it claims that nothing is as cheap as
// the plan. It reports whether the method proved an optimum.
func (tr Trial) Run(t *testing.T, method Method) (proved bool) { return try(t, tr, method) }

// RunDay is Run for a method that takes any day.
func (tr Trial) RunDay(t *testing.T, method DayMethod) (proved bool) { return try(t, tr, method) }

func try[L Layout](t *testing.T, tr Trial, method Search[L]) bool {
	t.Helper()
	if report := vrp.Check(tr.Problem, tr.Plan); !report.Feasible() || int64(report.Cost) != tr.Cost {
		t.Fatalf("the trial's plan does not cost %d: %+v", tr.Cost, report)
	}
	got := Run(t, tr.Problem, func(ctx context.Context, in L, board *model.Board) error {
		board.Limit(tr.Cost + 1)
		return method(ctx, in, board)
	})
	if got.Conflict != nil || got.Bound > tr.Cost || subsetsSuit(tr.Problem) && got.Cost < tr.Cost {
		t.Errorf("the best plan known costs %d; got cost %d, bound %d, conflict %v", tr.Cost, got.Cost, got.Bound, got.Conflict)
	}
	return got.Settled()
}
