package compile

import (
	"cmp"
	"math"
	"slices"

	"milkrun/app/internal/scenario"
	"milkrun/solver"
	"milkrun/solver/vrp"
)

// Result converts an event or the final result of a search. Pass the value returned for the event before, or nil for
// the first, and the trace grows by a point whenever the cost or the bound has moved; its last point is the present.
func (c *Compiled) Result(method solver.Method, from solver.Result, before *scenario.Result) *scenario.Result {
	r := &scenario.Result{
		Status: from.Status, Method: cmp.Or(method, solver.Auto), ProvedBy: from.ProvedBy,
		Seconds: from.Elapsed.Seconds(), Locks: c.today.Locks, Fingerprint: c.fingerprint(),
		Flows: c.flows(from.Flows), Rank: scenario.Rank(from.Rank), RankOpen: from.RankOpen, ByPriority: c.today.Uses(scenario.FieldPriority),
		Stats: scenario.Stats{
			Rows: from.Stats.Rows, Columns: from.Stats.Columns, RootBound: c.rawCost(from.Stats.RootBound),
			Nodes: from.Stats.Nodes, SeparationCalls: from.Stats.SeparationCalls, Cuts: from.Stats.Cuts,
			Iterations: from.Stats.Iterations,
		},
	}
	if math.IsInf(r.Stats.RootBound, 0) || math.IsNaN(r.Stats.RootBound) {
		r.Stats.RootBound = 0
	}
	now := scenario.Point{Seconds: r.Seconds}
	if from.Plan != nil {
		r.Plan, r.Cost = c.Plan(*from.Plan), c.Cost(from.Cost)
		now.Cost = new(r.Cost)
	}
	if from.HasBound && (from.Bound > 0 || from.Status == solver.Optimal) { // that no cost is negative is no news
		r.Bound, r.HasBound = c.Cost(from.Bound), true
		now.Bound = new(r.Bound)
	}
	if from.Conflict != nil {
		r.Reason, r.Conflict = c.Reason(*from.Conflict), c.IDs(from.Conflict.Stops)
	}
	if before != nil {
		r.Trace, r.Milestones = before.Trace, before.Milestones
	}
	if n := len(r.Milestones); r.Plan != nil && (n == 0 || r.Cost != r.Milestones[n-1].Cost) {
		r.Milestones = thinned(append(slices.Clip(r.Milestones), scenario.Milestone{Seconds: r.Seconds, Cost: r.Cost, Plan: r.Plan}))
	}
	r.Trace = extended(r.Trace, now)
	return r
}

// extended returns the trace with one more point, in place of a last one that only marked the passing of time.
func extended(trace []scenario.Point, now scenario.Point) []scenario.Point {
	if now.Cost == nil && now.Bound == nil {
		return trace
	}
	same := func(a, b *float64) bool { return a == b || a != nil && b != nil && *a == *b }
	if n := len(trace); n >= 2 && same(trace[n-1].Cost, trace[n-2].Cost) && same(trace[n-1].Bound, trace[n-2].Bound) {
		trace = trace[:n-1]
	}
	return append(slices.Clip(trace), now)
}

// thinned keeps a dozen milestones, by dropping the one whose neighbours are closest in cost.
func thinned(list []scenario.Milestone) []scenario.Milestone {
	if len(list) <= 12 {
		return list
	}
	drop := 1
	for at := 2; at < len(list)-1; at++ {
		if list[at-1].Cost-list[at+1].Cost < list[drop-1].Cost-list[drop+1].Cost {
			drop = at
		}
	}
	return slices.Delete(list, drop, drop+1)
}

// Explained returns an infeasible result with the conflict and the fixes that solver.Explain found.
func (c *Compiled) Explained(r *scenario.Result, conflict vrp.Conflict, fixes []vrp.Fix) *scenario.Result {
	out := *r
	out.Reason, out.Conflict, out.Fixes = c.Reason(conflict), c.IDs(conflict.Stops), nil
	for _, fix := range fixes {
		if c.feasibleFix(fix) {
			out.Fixes = append(out.Fixes, c.Fix(fix))
		}
	}
	return &out
}

func (c *Compiled) flows(from *solver.Flows) *scenario.Flows {
	if from == nil {
		return nil
	}
	unit := math.Pow10(c.loadPlaces[0])
	if from.Kind == solver.TimeLabels {
		unit = c.timeUnit()
	}
	out := &scenario.Flows{Kind: from.Kind}
	for _, arc := range from.Arcs {
		out.Arcs = append(out.Arcs, scenario.Flow{From: arc.From, To: arc.To, Value: arc.Value / unit})
	}
	for _, label := range from.Labels {
		out.Labels = append(out.Labels, label/unit)
	}
	return out
}
