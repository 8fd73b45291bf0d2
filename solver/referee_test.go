package solver

import (
	"testing"

	"milkrun/solver/internal/model"
)

func TestTheRefereePausesTheMethodThatIsLosing(t *testing.T) {
	for name, c := range map[string]struct {
		cutting    []int64
		pricing    int64
		favourCuts bool
		paused     Method
	}{
		"bcp is well ahead":              {[]int64{900, 940, 980}, 995, true, Cuts},
		"cuts has stalled":               {[]int64{900, 950, 951}, 0, false, Cuts},
		"cuts has stalled on long trips": {[]int64{900, 950, 951}, 0, true, ""},
		"cuts is about to finish":        {[]int64{900, 980, 995}, 0, false, BCP},
		"they are level":                 {[]int64{900, 970, 980}, 980, false, ""},
	} {
		r := newReferee(nil, model.NewCores(2), c.favourCuts)
		r.cutting.bounds, r.pricing.bounds = c.cutting, []int64{c.pricing}
		var paused Method
		if laggard := r.laggard(1000); laggard != nil {
			paused = laggard.method
		}
		if paused != c.paused {
			t.Errorf("%s: paused %q", name, paused)
		}
	}
}
