package cuts

import (
	"math"
	"slices"

	"milkrun/solver/internal/model"
	"milkrun/solver/vrp"
)

// offWhole returns the distance to the nearest whole number.
func offWhole(value float64) float64 { return math.Abs(value - math.Round(value)) }

// whole reports whether every edge has a whole value, both directions added. A directed solution may then still drive
// a route partly one way and partly the other, but the cheaper way alone costs no more.
func (x *point) whole() bool {
	return !slices.ContainsFunc(x.flows, func(f model.Flow) bool { return offWhole(f.Value) > 1e-6 })
}

// plan reads the routes off a whole-number solution that violates no cut.
func (p *problem) plan(x *point) (plan vrp.Plan) {
	next := make([][]int, p.n)
	for _, f := range x.flows {
		for range int(math.Round(f.Value)) {
			next[f.From], next[f.To] = append(next[f.From], f.To), append(next[f.To], f.From)
		}
	}
	served := make([]bool, p.n)
	for _, first := range next[0] {
		var stops []int
		for before, at := 0, first; at != 0 && !served[at]; before, at = at, next[at][0]+next[at][1]-before {
			stops, served[at] = append(stops, at), true
		}
		if stops == nil {
			continue
		}
		back := slices.Clone(stops)
		if slices.Reverse(back); p.length(back) < p.length(stops) {
			stops = back
		}
		plan.Routes = append(plan.Routes, vrp.Route{Stops: stops})
	}
	return plan
}

// length returns a route's distance, or Unlimited if it takes a forbidden arc.
func (p *problem) length(stops []int) (total int64) {
	from := 0
	for _, to := range append(slices.Clip(stops), 0) {
		if !p.in.HasArc(from, to) {
			return model.Unlimited
		}
		total, from = total+p.in.Dist[from*p.n+to], to
	}
	return total
}
