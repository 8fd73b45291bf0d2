package cli

import (
	"errors"
	"fmt"
	"runtime/debug"

	"milkrun/app/internal/system"
	"milkrun/solver"
)

// The exit statuses.
const (
	exitOK = iota
	exitFailure
	exitBadInput
	exitInfeasible
	exitUnknown
)

// failure marks an error as ours. Any other is the user's to mend.
type failure struct{ error }

// guarded turns a panic into a failure, since Go's own exit status for one would read as bad input.
func guarded(do func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = failure{fmt.Errorf("internal error: %v\n%s", cause, debug.Stack())}
		}
	}()
	return do()
}

// blame marks an error from a search as ours, unless the user can mend it.
func blame(err error) error {
	if err == nil || errors.As(err, new(*solver.InputError)) {
		return err
	}
	return failure{err}
}

// unprinted marks an error in printing the answer as ours, unless the reader has merely had enough.
func unprinted(err error) error {
	if system.ReaderGone(err) {
		return nil
	}
	return blame(err)
}

func statusOf(answer solver.Status) int {
	switch answer {
	case solver.Optimal, solver.Feasible:
		return exitOK
	case solver.Infeasible:
		return exitInfeasible
	}
	return exitUnknown
}
