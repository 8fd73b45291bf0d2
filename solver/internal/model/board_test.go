package model

import (
	"math"
	"testing"

	"milkrun/solver/vrp"
)

var (
	oneRoute  = vrp.Plan{Routes: []vrp.Route{{Stops: []int{1, 2}}}}                 // costs 12
	twoRoutes = vrp.Plan{Routes: []vrp.Route{{Stops: []int{1}}, {Stops: []int{2}}}} // costs 16
)

func newBoard(t *testing.T) *Board {
	in, err := New(t.Context(), &vrp.Problem{
		Stops: make([]vrp.Stop, 3), Distance: vrp.Table[vrp.Distance]{{0, 3, 5}, {3, 0, 4}, {5, 4, 0}},
		Vehicles: []vrp.VehicleType{{CostPerDistance: 1}},
	})
	if err != nil {
		t.Fatal(err)
	}
	return NewBoard(in.Problem)
}

func TestTheBoardKeepsTheBestPlanAndSettlesWhenTheBoundMeetsIt(t *testing.T) {
	b := newBoard(t)
	b.Raise("a", 11)
	b.Raise("b", 10)
	if !b.Offer("a", twoRoutes) || !b.Offer("a", oneRoute) || b.Offer("a", twoRoutes) || b.State().Settled() || b.BoundOf("b") != 10 {
		t.Fatalf("%+v", b.State())
	}
	b.Exhausted("b")
	<-b.Settled()
	if s := b.State(); s.Cost != 12 || s.Bound != 12 || s.Prover != "b" || s.Err != nil {
		t.Errorf("%+v", s)
	}
}

func TestAContradictionIsAnErrorAndNeverAProof(t *testing.T) {
	for name, post := range map[string]func(b *Board){
		"a broken plan":             func(b *Board) { b.Offer("a", vrp.Plan{}) },
		"a bound above a plan":      func(b *Board) { b.Offer("a", oneRoute); b.Raise("b", 13) },
		"a plan below a bound":      func(b *Board) { b.Raise("b", 13); b.Offer("a", oneRoute) },
		"a plan after a refutation": func(b *Board) { b.Exhausted("b"); b.Offer("a", oneRoute) },
		"a refutation after a plan": func(b *Board) { b.Offer("a", oneRoute); b.Refute("b", vrp.Conflict{}) },
	} {
		b := newBoard(t)
		if post(b); b.State().Err == nil {
			t.Errorf("%s: %+v", name, b.State())
		}
	}
}

func TestBoundsRoundUpButNotPastRoundingError(t *testing.T) {
	for bound, want := range map[float64]int64{374.2: 375, 375.000001: 375, -5: 0, math.Inf(1): Unlimited, math.NaN(): 0} {
		if got := RoundBound(bound); got != want {
			t.Errorf("%v gives %d", bound, got)
		}
	}
}
