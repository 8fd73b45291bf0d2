package cuts

import (
	"math"
	"slices"

	"milkrun/solver/internal/model"
	"milkrun/solver/internal/separate"
)

// toll is a capacity inequality x(inside S) ≤ |S| − k(S) with its multiplier, which each leg inside the set pays.
type toll struct {
	separate.Set
	holds               []bool
	price, drift, scale float64
}

// addTolls drops the tolls that are free, and adds the cuts that the mean of the recent routes violates.
func (a *ascent) addTolls() {
	flows := make([]model.Flow, 0, len(a.mean))
	for e, total := range a.mean {
		flows = append(flows, model.Flow{From: int(e.from), To: int(e.to), Value: total / a.samples})
	}
	a.forget()
	a.separator.Load(addOpposites(flows))
	known := map[uint64]bool{}
	a.tolls = slices.DeleteFunc(a.tolls, func(t *toll) bool {
		known[t.Key] = t.price > 0
		return t.price == 0
	})
	limit := 10 + a.n/7
	for _, set := range a.varied(a.separator.Rounded(5*limit), limit, 0.4) {
		if known[set.Key] || set.Violation() < 0.2 {
			continue
		}
		t := &toll{Set: set, holds: make([]bool, a.n)}
		for _, i := range set.Stops {
			t.holds[i], t.scale = true, t.scale+a.scale[i]/float64(len(set.Stops))
		}
		t.scale *= 2 / math.Sqrt(set.Needs)
		a.tolls = append(a.tolls, t)
	}
}

func (a *ascent) forget() {
	clear(a.mean)
	a.samples = 0
}
