package compact

import (
	"math"

	"milkrun/solver/internal/model"
)

// precision says how loads, times and distances enter a model.
type precision int

const (
	// verbatim keeps the problem's own numbers, for a file that people read.
	verbatim precision = iota
	// scaled divides them by a power of two, which leaves the model as it is.
	scaled
	// coarse also rounds them down to whole steps, of which a limit holds at most mostSteps. Every plan stays
	// feasible, since a sum of rounded values is at most the rounded sum. And HiGHS, whose tolerance is 1e-6, never
	// meets a coefficient that it cannot tell from zero.
	coarse
)

const (
	mostSteps = 1 << 16
	// largestValue is the size to which limits are scaled.
	largestValue = 1 << 8
)

// scale turns quantities of one kind into a model's numbers.
type scale struct {
	step int64
	unit float64
}

// newScale returns the scale for quantities up to top. Steps are multiples of grain.
func newScale(p precision, top, grain int64) scale {
	s := scale{1, 1}
	if p == coarse {
		s.step = grain * max((top/grain+mostSteps-1)/mostSteps, 1)
	}
	for p != verbatim && float64(top/s.step)/s.unit > largestValue {
		s.unit *= 2
	}
	return s
}

// of converts a quantity. A negative one stays negative.
func (s scale) of(v int64) float64 {
	if v < 0 {
		return -1
	}
	return float64(v/s.step) / s.unit
}

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// prices relates HiGHS's objective to the problem's costs.
type prices struct {
	// grain divides the cost of every plan.
	grain int64
	// unit is the cost that HiGHS sees as 1.
	unit float64
}

// newPrices brings large costs down towards the size that HiGHS's absolute tolerances suit, but no further than
// leaves one grain a hundred times those tolerances.
func newPrices(in *model.Instance) prices {
	var grain, dearest int64
	for k := range in.Types {
		for i := range in.N {
			for j := range in.N {
				if in.HasArc(i, j) {
					cost := in.ArcCost(k, i, j)
					grain, dearest = gcd(cost, grain), max(dearest, cost)
				}
			}
		}
	}
	grain = max(grain, 1)
	shift := int64(1)
	for shift < 1<<13 && dearest/grain/shift > 1<<12 {
		shift *= 2
	}
	return prices{grain, float64(grain) * float64(shift)}
}

// grains returns a number of grains in HiGHS's units.
func (p prices) grains(n float64) float64 { return n * float64(p.grain) / p.unit }

// roundUp turns a bound of HiGHS's into a cost, after giving way by some grains for its tolerances.
func (p prices) roundUp(bound, slack float64) int64 {
	grains := math.Ceil(bound/p.grains(1) - slack)
	switch {
	case grains >= float64(model.Unlimited/p.grain):
		return model.Unlimited
	case grains > 0:
		return int64(grains) * p.grain
	}
	return 0
}

// cautious rounds a bound that HiGHS reports along the way.
func (p prices) cautious(bound float64) int64 {
	return p.roundUp(bound*(1-1e-9)-1e-5, 0)
}
