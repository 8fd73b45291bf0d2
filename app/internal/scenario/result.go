package scenario

import (
	"cmp"
	"math"
	"slices"

	"milkrun/solver"
	"milkrun/solver/vrp"
)

// Result is an answer in the user's units and ids. It never changes once made.
type Result struct {
	// Status is Unknown, with a Plan, for a hand-edited plan that breaks a rule.
	Status   solver.Status `json:"status"`
	Method   solver.Method `json:"method,omitempty"`
	ProvedBy solver.Method `json:"provedBy,omitempty"`
	// Plan is nil if there is none, and Cost then means nothing.
	Plan     *Plan   `json:"plan,omitempty"`
	Cost     float64 `json:"cost,omitempty"`
	Bound    float64 `json:"bound,omitempty"`
	HasBound bool    `json:"hasBound,omitempty"`
	Seconds  float64 `json:"seconds"`
	// Reason says why there is no plan, Conflict lists the stops that show it, and Fixes what would help.
	Reason   string   `json:"reason,omitempty"`
	Conflict []string `json:"conflict,omitempty"`
	Fixes    []Fix    `json:"fixes,omitempty"`
	Trace    []Point  `json:"trace,omitempty"`
	Stats    Stats    `json:"stats,omitzero"`
	Flows    *Flows   `json:"flows,omitempty"`
	// Milestones holds a few of the search's best plans so far, from the first to the last.
	Milestones []Milestone `json:"milestones,omitempty"`
	// Locks are those under which the bound and the status hold.
	Locks Locks `json:"locks,omitzero"`
	// Edited says that the plan was changed by hand after the search.
	Edited bool `json:"edited,omitempty"`
	// Fingerprint is that of the scenario that this answers.
	Fingerprint string `json:"fingerprint"`
}

// Point is a moment of a search. Cost and Bound are nil while there is none.
type Point struct {
	Seconds float64  `json:"seconds"`
	Cost    *float64 `json:"cost"`
	Bound   *float64 `json:"bound"`
}

// Milestone is a plan that was once the best of a search.
type Milestone struct {
	Seconds float64 `json:"seconds"`
	Cost    float64 `json:"cost"`
	Plan    *Plan   `json:"plan"`
}

// Stats is solver.Stats with RootBound in the user's units.
type Stats struct {
	Rows            int     `json:"rows,omitempty"`
	Columns         int     `json:"columns,omitempty"`
	RootBound       float64 `json:"rootBound,omitempty"`
	Nodes           int64   `json:"nodes,omitempty"`
	SeparationCalls int     `json:"separationCalls,omitempty"`
	Cuts            int     `json:"cuts,omitempty"`
	Iterations      int64   `json:"iterations,omitempty"`
}

// Flows is solver.Flows in the user's units. Its stop indices hold while the result is not stale.
type Flows struct {
	Kind   solver.FlowKind `json:"kind"`
	Arcs   []Flow          `json:"arcs,omitempty"`
	Labels []float64       `json:"labels,omitempty"`
}

// Flow is a value on the arc between two stops.
type Flow struct {
	From  int     `json:"from"`
	To    int     `json:"to"`
	Value float64 `json:"value"`
}

// GivenLocks reports whether the proof holds only for plans that keep some locks.
func (r *Result) GivenLocks() bool { return !r.Locks.Empty() }

// Gap returns the share of the cost that a better plan might save, if there are a plan and a bound.
func (r *Result) Gap() (gap float64, ok bool) {
	if r.Plan == nil || !r.HasBound || r.Status == solver.Unknown {
		return 0, false
	}
	if r.Cost <= r.Bound {
		return 0, true
	}
	return (r.Cost - r.Bound) / r.Cost, true
}

// Relaxed returns the result of a search with solver.Options.Relax, with the unrounded LP bound as its bound.
func (r *Result) Relaxed() *Result {
	out := *r
	out.Bound, out.HasBound = r.Stats.RootBound, true
	return &out
}

// Stale reports whether the scenario has a result that answers another problem than the present one. It takes O(n).
// Locking what the plan already does leaves it current.
func (s *Scenario) Stale() bool { return s.Result != nil && !s.Answers(s.Result) }

// Answers reports whether a result, which may be nil, holds for the scenario as it is.
func (s *Scenario) Answers(r *Result) bool {
	return r != nil && r.Fingerprint == s.Fingerprint() && r.Locks.within(s.Locks) &&
		(r.Plan == nil || r.Edited || s.Locks.keptBy(r.Plan))
}

// Result converts an event or the final result of a search. Pass the value returned for the event before, or nil for
// the first, and the trace grows by a point whenever the cost or the bound has moved; its last point is the present.
func (c *Compiled) Result(method solver.Method, from solver.Result, before *Result) *Result {
	r := &Result{
		Status: from.Status, Method: cmp.Or(method, solver.Auto), ProvedBy: from.ProvedBy,
		Seconds: from.Elapsed.Seconds(), Locks: c.Scenario.Locks, Fingerprint: c.fingerprint(),
		Flows: c.flows(from.Flows),
		Stats: Stats{
			Rows: from.Stats.Rows, Columns: from.Stats.Columns, RootBound: c.rawCost(from.Stats.RootBound),
			Nodes: from.Stats.Nodes, SeparationCalls: from.Stats.SeparationCalls, Cuts: from.Stats.Cuts,
			Iterations: from.Stats.Iterations,
		},
	}
	if math.IsInf(r.Stats.RootBound, 0) || math.IsNaN(r.Stats.RootBound) {
		r.Stats.RootBound = 0
	}
	now := Point{Seconds: r.Seconds}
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
	if n := len(r.Milestones); r.Plan != nil && (n == 0 || r.Cost < r.Milestones[n-1].Cost) {
		r.Milestones = thinned(append(slices.Clip(r.Milestones), Milestone{r.Seconds, r.Cost, r.Plan}))
	}
	r.Trace = extended(r.Trace, now)
	return r
}

// extended returns the trace with one more point, in place of a last one that only marked the passing of time.
func extended(trace []Point, now Point) []Point {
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
func thinned(list []Milestone) []Milestone {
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
func (c *Compiled) Explained(r *Result, conflict vrp.Conflict, fixes []vrp.Fix) *Result {
	out := *r
	out.Reason, out.Conflict, out.Fixes = c.Reason(conflict), c.IDs(conflict.Stops), nil
	for _, fix := range fixes {
		out.Fixes = append(out.Fixes, c.Fix(fix))
	}
	return &out
}

func (c *Compiled) flows(from *solver.Flows) *Flows {
	if from == nil {
		return nil
	}
	unit := math.Pow10(c.loadPlaces)
	if from.Kind == solver.TimeLabels {
		unit = math.Pow10(c.timePlaces)
	}
	out := &Flows{Kind: from.Kind}
	for _, arc := range from.Arcs {
		out.Arcs = append(out.Arcs, Flow{arc.From, arc.To, arc.Value / unit})
	}
	for _, label := range from.Labels {
		out.Labels = append(out.Labels, label/unit)
	}
	return out
}
