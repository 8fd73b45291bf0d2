package scenario

import (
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
	// Rank is what counts before the cost. The bound holds for plans that rank as well, and RankOpen says that a plan of
	// a better rank is not yet ruled out.
	Rank     Rank `json:"rank,omitzero"`
	RankOpen bool `json:"rankOpen,omitempty"`
	// ByPriority says that some stops have a priority, so that a plan which serves more may still rank lower.
	ByPriority bool    `json:"byPriority,omitempty"`
	Seconds    float64 `json:"seconds"`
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
	// Checked is what a certificate was found to prove, if one was checked.
	Checked *Proved `json:"checked,omitempty"`
	// Edited says that the plan was changed by hand after the search.
	Edited bool `json:"edited,omitempty"`
	// Carried says that the plan was made for an earlier state, and has been checked against this one. Such a result is
	// worked out when it is needed, and is never saved.
	Carried bool `json:"-"`
	// Fingerprint is that of the scenario that this answers.
	Fingerprint string `json:"fingerprint"`
}

// Proved is what a certificate proves of a result.
type Proved struct {
	// Whole says that this is all that the result claims. Otherwise it is only the Bound.
	Whole bool    `json:"whole,omitempty"`
	Bound float64 `json:"bound,omitempty"`
	// Ignored names the rules of which the certificate makes no use.
	Ignored []string `json:"ignored,omitempty"`
}

// Rank is a vrp.Rank as it is saved.
type Rank struct {
	Priority int `json:"priority,omitempty"`
	Stops    int `json:"stops,omitempty"`
	Routes   int `json:"routes,omitempty"`
}

// Compare is negative if the rank is better than the other, and zero if they are equal.
func (r Rank) Compare(other Rank) int { return vrp.Rank(r).Compare(vrp.Rank(other)) }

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

// Flows is solver.Flows in the user's units. Its stops are numbered as in Served, while the result is not stale.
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
	return r != nil && r.Fingerprint == s.Fingerprint() && r.Locks.Within(s.Locks) &&
		(r.Plan == nil || r.Edited || s.Locks.keptBy(r.Plan))
}

// ConflictStops returns the indices of the stops that a current result blames.
func (s *Scenario) ConflictStops() []int {
	if s.Result == nil || len(s.Result.Conflict) == 0 || s.Stale() {
		return nil
	}
	var stops []int
	for i := range s.Stops {
		if slices.Contains(s.Result.Conflict, s.Stops[i].ID) {
			stops = append(stops, i)
		}
	}
	return stops
}

// Fix is a vrp.Fix in the user's units and ids.
type Fix struct {
	// Text says what the fix does, as a button would: "Raise the capacity to 620".
	Text    string     `json:"text"`
	Remedy  vrp.Remedy `json:"remedy"`
	Stops   []string   `json:"stops,omitempty"`
	Vehicle string     `json:"vehicle,omitempty"`
	Value   Number     `json:"value,omitzero"`
	// Kind is the kind of load of a capacity.
	Kind int `json:"kind,omitempty"`
}
