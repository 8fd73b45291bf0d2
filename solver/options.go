package solver

import (
	"time"

	"milkrun/solver/vrp"
)

// DefaultMemoryLimit is the MemoryLimit of the zero Options: 2 GiB.
const DefaultMemoryLimit int64 = 2 << 30

// Options tunes a search. The zero value runs Auto on all cores until it has a proof.
type Options struct {
	Method Method
	// TimeLimit ends the search with what it has. Zero is no limit.
	TimeLimit time.Duration
	// Threads is the most cores to use. Zero uses all.
	Threads int
	Seed    uint64
	// Iterations limits the heuristic's steps. With one thread and one seed, Heuristic then repeats exactly.
	Iterations int64
	// MemoryLimit is the number of bytes past which a model is refused and a search ends with its gap.
	MemoryLimit int64
	// Textbook runs the model exactly as written: no starting plan, no added cuts.
	Textbook bool
	// Relax computes only the model's LP bound, into Result.Stats.RootBound.
	Relax bool
	// Feasibility stops at the first plan, or at the proof that there is none.
	Feasibility bool
	// Separation and CapacityCuts say how Cuts finds its inequalities, and of which family.
	Separation   Separation
	CapacityCuts CutFamily
	// Start is a plan to begin from. It is repaired if it misses stops or breaks rules.
	Start *vrp.Plan
	// Progress receives each better plan and bound, one call at a time. It must return quickly.
	Progress func(Event)
	// ShowRelaxation adds pictures of the current LP solution to the events.
	ShowRelaxation bool

	// dossier is set by Certify.
	dossier *dossier
}

// Separation is a way to find violated capacity inequalities. The empty value is the fastest mix.
type Separation string

// The separation modes.
const (
	SeparationMixed       Separation = ""
	SeparationHeuristic   Separation = "heuristic"
	SeparationExact       Separation = "exact"
	SeparationExactSingle Separation = "exact-single"
	SeparationExactAlpha  Separation = "exact-alpha"
)

// CutFamily says how many vehicles a capacity inequality asks for. The empty value is RoundedCuts.
type CutFamily string

// The families of capacity inequality.
const (
	FractionalCuts CutFamily = "fractional"
	RoundedCuts    CutFamily = "rounded"
	WeakCuts       CutFamily = "weak"
)
