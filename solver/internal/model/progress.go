package model

// Relaxation is a picture of the linear programme that currently gives the bound.
type Relaxation struct {
	// Edges holds each pair of stops with a positive value, both directions added.
	Edges []Flow
	// Cuts holds sets that this solution serves with too few vehicles, the most violated first.
	Cuts []CutSet
}

// CutSet is a set of customers behind a violated capacity inequality.
type CutSet struct {
	Stops  []int
	Demand int64
	// Needs is the number of vehicles that the set requires, and Sends the number that the relaxation sends.
	Needs, Sends float64
}

// Flow is a value on an arc or an edge.
type Flow struct {
	From, To int
	Value    float64
}

// FlowKind says which of a model's variables Flows holds.
type FlowKind string

// The kinds of flow.
const (
	OneCommodity FlowKind = "one-commodity" // Arcs: the load on board
	TwoCommodity FlowKind = "two-commodity" // Arcs: both opposite flows of each edge
	LoadLabels   FlowKind = "load-labels"   // Labels: the load collected on leaving each stop
	TimeLabels   FlowKind = "time-labels"   // Labels: the start of service at each stop
)

// Flows holds a MIP's own continuous variables for the best plan, in the problem's units.
type Flows struct {
	Kind FlowKind
	Arcs []Flow
	// Labels is indexed by stop.
	Labels []float64
}

// Stats describes the work of a search. A method leaves at zero what it does not have.
type Stats struct {
	// Rows and Columns give the size of the model, or of the last root LP where it grows.
	Rows, Columns int
	// RootBound is the bound of the root LP, unrounded.
	RootBound float64
	Nodes     int64
	// SeparationCalls counts the separation MIPs solved, and Cuts the inequalities added.
	SeparationCalls, Cuts int
	// Iterations counts the heuristic's steps.
	Iterations int64
}
