// Package worker solves a scenario in a child process of the same executable, so that a search can be ended at any
// moment and a crash costs no work.
//
// The parent writes one order to the child's standard input, and the child answers with reports, each holding the whole
// result so far. Closing that input asks the child to finish; one that does not is killed. The parent checks every plan
// again before passing it on.
//
// Two environment variables help in developing the solver: MILKRUN_DEBUG=1 shows what the child prints, and
// MILKRUN_CPUPROFILE=FILE has it write a CPU profile.
package worker

import (
	"cmp"
	"context"
	"encoding/gob"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"time"

	"milkrun/app/internal/compile"
	"milkrun/app/internal/scenario"
	"milkrun/solver"
)

// ErrCrashed is wrapped by the error for a child that died or was killed.
var ErrCrashed = errors.New("the solver ended unexpectedly")

// Request is a search to run.
type Request struct {
	// Scenario must not change from now on.
	Scenario *scenario.Scenario
	// Options are passed on, but for Progress.
	Options solver.Options
	// Start, if not nil, replaces Options.Start. It may be a plan for an earlier state of the scenario.
	Start *scenario.Plan
	// Explain is how long to look for a smaller conflict and for fixes once the problem is proved impossible.
	Explain time.Duration
	// Began is the moment from which the time limit and the trace count. Zero means now.
	Began time.Time
	// Certify asks for a certificate, for which a search that is stopped may take some seconds more.
	Certify bool
}

// Certificate is a proof for solver.Verify, with what it claims. Nothing in it has been checked.
type Certificate struct {
	Data  []byte
	Claim solver.Claim
}

// grace returns the extra time that a child has to finish in.
func grace(certify bool) time.Duration {
	if certify {
		return certifyTime
	}
	return 0
}

// Update is the state of a search. Nothing in it changes afterwards.
type Update struct {
	// Result is never nil, and its plan has passed the checker in this process. After a finished Options.Relax its
	// bound is the unrounded LP bound.
	Result *scenario.Result
	// Relaxations holds the first few hundred pictures that Options.ShowRelaxation has given, and then the latest.
	Relaxations []*solver.Relaxation
	// Stopped says, in the last update, that the context or the time limit ended the search.
	Stopped bool
	// Pid is the child's process id.
	Pid int
	// Certificate is set in the last update, if it was asked for and the search did not fail.
	Certificate *Certificate
}

// Solve runs a search until it ends, the time limit passes or ctx ends; it returns within 200 ms of either of the last
// two, and neither is an error. Progress, which may be nil, is called on the caller's goroutine: once when the child has
// started, and then as the result improves. The update returned is the best known, also beside an error. A request that
// the user can mend gives a *solver.InputError.
func Solve(ctx context.Context, r Request, progress func(Update)) (Update, error) {
	if r.Began.IsZero() {
		r.Began = time.Now()
	}
	compiled, err := compile.New(r.Scenario)
	if err != nil {
		nothing := &scenario.Result{Status: solver.Unknown, Method: cmp.Or(r.Options.Method, solver.Auto)}
		return Update{Result: nothing}, &solver.InputError{Err: err}
	}
	if r.Start != nil {
		r.Options.Start = compiled.Start(r.Start)
	}
	if r.Options.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, r.Began.Add(r.Options.TimeLimit))
		defer cancel()
	}
	if progress == nil {
		progress = func(Update) {}
	}
	known := newLedger(compiled, r)
	child, err := start()
	if err != nil {
		return known.Update, fmt.Errorf("cannot start the solver: %w", err)
	}
	defer child.end()
	known.Pid = child.cmd.Process.Pid
	go send(child, r)
	progress(known.Update)
	err = follow(ctx, child, known, progress)
	return known.closed(), err
}

// send writes the order. A matrix of thousands of stops takes seconds, which must not hold up a stop. After a failure
// the child meets the end of its input, and says so.
func send(child *process, r Request) {
	text, err := json.Marshal(forSolving(r.Scenario))
	if err == nil {
		err = gob.NewEncoder(child.requests).Encode(order{text, r.Options, r.Explain, r.Began, r.Certify})
	}
	if err != nil {
		child.requests.Close()
	}
}

// follow takes in the child's reports until the last, or until the child has had its time to finish.
func follow(ctx context.Context, child *process, known *ledger, progress func(Update)) error {
	reports, done := make(chan report), make(chan struct{})
	defer close(done)
	var broken error // set before reports is closed
	go func() {
		defer close(reports)
		for stream := gob.NewDecoder(child.reports); ; {
			var next report
			if broken = stream.Decode(&next); broken != nil {
				return
			}
			select {
			case reports <- next:
			case <-done:
				return
			}
		}
	}()
	var overdue <-chan time.Time
	for stop := ctx.Done(); ; {
		select {
		case next, open := <-reports:
			if !open {
				return lost(ctx, child, known, broken)
			}
			if err := known.enter(next); err != nil {
				return err
			}
			if next.Last {
				return next.failure()
			}
			if overdue == nil && known.Result.Status == solver.Infeasible {
				overdue = time.After(known.request.Explain + patience() + grace(known.request.Certify))
			}
			if stop != nil {
				progress(known.Update)
			}
		case <-stop:
			child.requests.Close()
			stop, overdue = nil, time.After(patience()+grace(known.request.Certify))
		case <-overdue:
			known.Stopped = true
			return nil
		}
	}
}

// lost explains a stream that ended early. A signal sent to the whole process group may reach the child just before it
// ends the context, and is then no crash.
func lost(ctx context.Context, child *process, known *ledger, cause error) error {
	select {
	case <-ctx.Done():
		known.Stopped = true
		return nil
	case <-time.After(reapTime):
		return child.crash(cause)
	}
}

// patience is how long a child that has been asked to finish may take.
func patience() time.Duration {
	if os.Getenv(profileVariable) != "" {
		return 5 * time.Second
	}
	return finishTime + 20*time.Millisecond
}

// forSolving returns a copy without what no search needs: the result, baseline, snapshots and unused roads.
func forSolving(s *scenario.Scenario) *scenario.Scenario {
	c := s.Clone()
	c.Result, c.Baseline, c.Snapshots = nil, nil, nil
	if c.Travel.Metric != scenario.Road {
		c.Travel.Roads = nil
	}
	return c
}
