package worker

import (
	"errors"
	"time"

	"milkrun/solver"
	"milkrun/solver/vrp"
)

const (
	// childArgument, as the only argument, makes the executable the child.
	childArgument   = "--solver-child"
	debugVariable   = "MILKRUN_DEBUG"
	profileVariable = "MILKRUN_CPUPROFILE"

	// finishTime is how long a child waits for its search to return before it sends what it has and exits.
	finishTime = 60 * time.Millisecond
	// certifyTime is how much longer it waits if it has a certificate to write.
	certifyTime = 20 * time.Second
	// reapTime is how long the parent waits for a killed child to be gone.
	reapTime = 25 * time.Millisecond
)

// order is what the parent sends.
type order struct {
	// Scenario is JSON, because gob cannot tell an empty list from none.
	Scenario []byte
	Options  solver.Options
	Explain  time.Duration
	Began    time.Time
	Certify  bool
}

// report is what the child sends. Its Elapsed counts from the order's Began.
type report struct {
	solver.Result
	// Passed holds each change of cost or bound since the report before, and Relaxations each picture.
	Passed      []moment
	Relaxations []*solver.Relaxation
	// SamePlan stands for the plan of the report before.
	SamePlan bool
	Fixes    []vrp.Fix
	// Certificate is set once the search has ended, if one was ordered.
	Certificate *Certificate
	// Last marks the final report, to which the other fields belong.
	Last, Stopped bool
	Failure       string
	BadInput      bool
}

// moment is what a trace keeps of a result.
type moment struct {
	Elapsed           time.Duration
	Cost, Bound       vrp.Cost
	HasCost, HasBound bool
}

func momentOf(r solver.Result) moment {
	return moment{Elapsed: r.Elapsed, Cost: r.Cost, Bound: r.Bound, HasCost: r.Plan != nil, HasBound: r.HasBound}
}

func (m moment) sameFigures(other moment) bool {
	m.Elapsed = other.Elapsed
	return m == other
}

func (r *report) fail(err error) {
	if err != nil {
		r.Failure, r.BadInput = err.Error(), errors.As(err, new(*solver.InputError))
	}
}

func (r *report) failure() error {
	switch {
	case r.BadInput:
		return &solver.InputError{Err: errors.New(r.Failure)}
	case r.Failure != "":
		return errors.New(r.Failure)
	}
	return nil
}
