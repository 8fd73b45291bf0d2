package cuts

import (
	"math"
	"milkrun/solver/internal/model"
	"slices"
)

// Forecast tells a caller how far the search has come.
type Forecast struct {
	// Bound is the lowest of any open node, unrounded.
	Bound     float64
	OpenNodes int
	// DoneShare estimates the nodes solved as a share of all that the proof will take. It is zero without a plan, and
	// means little for the first ten nodes or so.
	DoneShare float64
}

// growth remembers by how much the latest nodes rose above their parents.
type growth struct{ gains []float64 }

func (g *growth) note(before, after float64, closed bool, cutoff int64) {
	const memory = 256
	if closed && cutoff < model.Unlimited {
		// A node is dropped as soon as it passes the cutoff, and would mostly have risen further.
		after = max(after, before+1.5*(float64(cutoff-1)-before))
	}
	g.gains = append(g.gains[max(len(g.gains)-memory, 0):], after-before)
}

// rate returns r such that a gap G takes about exp(rG) nodes to close: the root of 2·mean(exp(−r·gain)) = 1
// (Le Bodic and Nemhauser 2017).
func (g *growth) rate() float64 {
	low, high := 1e-18, 1e3
	for range 16 {
		middle, sum := math.Sqrt(low*high), 0.0
		for _, gain := range g.gains {
			sum += math.Exp(-middle * gain)
		}
		if 2*sum > float64(len(g.gains)) {
			low = middle
		} else {
			high = middle
		}
	}
	return high
}

func (t *tree) forecast(bound float64) Forecast {
	f := Forecast{Bound: min(bound, float64(t.cutoff())), OpenNodes: len(t.open) + len(t.dive)}
	if t.cutoff() >= model.Unlimited || len(t.growth.gains) == 0 {
		return f
	}
	rate, left := t.growth.rate(), 0.0
	for _, nd := range slices.Concat(t.open, t.dive) {
		if !t.prunes(nd.bound) {
			left += math.Exp(rate * (float64(t.cutoff()-1) - nd.bound))
		}
	}
	f.DoneShare = float64(t.solved) / (float64(t.solved) + left)
	return f
}
