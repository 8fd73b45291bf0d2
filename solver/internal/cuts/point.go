package cuts

import (
	"math"
	"slices"

	"milkrun/solver/internal/model"
	"milkrun/solver/vrp"
)

// point is a solution of the LP.
type point struct {
	edges     []edge
	values    []float64
	routes    float64
	objective float64
	// flows holds the same by pairs of stops, both directions added.
	flows []model.Flow
}

// read copies the last solution into x, and ages the rows.
func (lp *lp) read(x *point) {
	x.edges, x.values, x.flows = x.edges[:0], x.values[:0], x.flows[:0]
	x.routes, x.objective = lp.solution.Value[0], lp.constant+lp.model.Objective()*lp.unit
	for c, e := range lp.columns {
		if value := lp.solution.Value[c+1]; value > 1e-9 {
			x.edges, x.values = append(x.edges, e), append(x.values, value)
			x.flows = append(x.flows, model.Flow{From: int(min(e.from, e.to)), To: int(max(e.from, e.to)), Value: value})
		}
	}
	if lp.directed {
		x.flows = addOpposites(x.flows)
	}
	for k, dual := range lp.solution.Dual[lp.degreeRows():] {
		if lp.idle[k]++; dual != 0 {
			lp.idle[k] = 0
		}
	}
}

// addOpposites sorts flows, and adds up those with the same ends.
func addOpposites(flows []model.Flow) []model.Flow {
	slices.SortFunc(flows, func(a, b model.Flow) int { return (a.From-b.From)<<16 + a.To - b.To })
	merged := flows[:0]
	for _, f := range flows {
		if last := len(merged) - 1; last >= 0 && merged[last].From == f.From && merged[last].To == f.To {
			merged[last].Value += f.Value
		} else {
			merged = append(merged, f)
		}
	}
	return merged
}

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
