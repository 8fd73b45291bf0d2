package solver

import (
	"time"

	"milkrun/solver/internal/model"
	"milkrun/solver/vrp"
)

// Status is one of the four answers.
type Status string

// The answers.
const (
	Optimal    Status = "optimal"    // a plan, and a proof that none ranks better or is cheaper
	Feasible   Status = "feasible"   // a plan, and perhaps a bound
	Infeasible Status = "infeasible" // a proof that there is no plan
	Unknown    Status = "unknown"    // stopped with no plan, or only a bound was asked for
)

// Result is what is known about a problem.
type Result struct {
	Status Status
	// Plan has passed vrp.Check. It is nil unless the status is Optimal or Feasible, and must not be modified.
	Plan *vrp.Plan
	Cost vrp.Cost
	// Bound, if HasBound, is a cost below which there is no plan.
	Bound    vrp.Cost
	HasBound bool
	// Conflict is the reason for the status Infeasible.
	Conflict *vrp.Conflict
	// ProvedBy is the method that gave the bound or the conflict. It is empty where counting sufficed.
	ProvedBy Method
	Elapsed  time.Duration
	Stats    Stats
	// Flows holds the model's own variables for the plan, if the method is a MIP.
	Flows *Flows
	// Rank is the plan's. Cost and Bound compare only plans that rank as well, and RankOpen says that a plan of a better
	// rank is not yet ruled out. The status is then Feasible, even if the bound has reached the cost.
	Rank     vrp.Rank
	RankOpen bool
}

// Event reports progress. Its Result is the answer that would stand if the search ended now, so a caller that keeps
// the last event loses nothing when the process is killed, and the events in order are the trace of the search.
type Event struct {
	Result
	// Relaxation is set on the events that Options.ShowRelaxation adds.
	Relaxation *Relaxation
}

// The details of results and events.
type (
	// Stats describes the work of a search: Rows, Columns, RootBound, Nodes, SeparationCalls, Cuts and Iterations.
	Stats = model.Stats
	// Relaxation is a picture of the current LP solution: its Edges, and the Cuts that it violates.
	Relaxation = model.Relaxation
	// CutSet is a set of Stops whose Demand Needs more vehicles than the relaxation Sends.
	CutSet = model.CutSet
	// Flow is a Value on the arc From one stop To another.
	Flow = model.Flow
	// Flows holds a MIP's continuous variables: their Kind, and values on Arcs or Labels on stops.
	Flows = model.Flows
	// FlowKind says which variables Flows holds.
	FlowKind = model.FlowKind
)

// The kinds of flow.
const (
	OneCommodity = model.OneCommodity // the load on board on each arc
	TwoCommodity = model.TwoCommodity // both opposite flows of each edge
	LoadLabels   = model.LoadLabels   // the load collected on leaving each stop
	TimeLabels   = model.TimeLabels   // the start of service at each stop
)
