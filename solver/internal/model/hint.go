package model

import "milkrun/solver/vrp"

// Hint is the solution of an LP over routes, which may overlap, repeat stops and break rules. It is never modified.
type Hint struct {
	Routes []vrp.Route
	// Values says how much of each route it takes.
	Values []float64
}
