package worker

import (
	"encoding/gob"
	"runtime/pprof"
	"sync"
	"time"

	"milkrun/solver"
	"milkrun/solver/vrp"
)

const (
	// traceGrain sets how fine the trace is: figures that last less than this share of the search so far are left out.
	traceGrain = 400
	// mostRelaxations bounds the pictures that wait for a slow parent.
	mostRelaxations = 100
)

// outbox holds the child's newest report. Each plan replaces the one before, so a burst of events or a slow parent
// neither floods the pipe nor holds up the search; the costs and bounds on the way are kept for the trace.
type outbox struct {
	began time.Time
	// changed holds a token while next has not been sent, and finished is closed once it is the last.
	changed, finished chan struct{}

	mu   sync.Mutex
	next report
	// traced is the last moment kept for the trace.
	traced moment
}

func newOutbox(began time.Time) *outbox {
	o := &outbox{began: began, changed: make(chan struct{}, 1), finished: make(chan struct{})}
	o.next.Status = solver.Unknown
	return o
}

func (o *outbox) update(change func(*report)) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.next.Last {
		return
	}
	change(&o.next)
	select {
	case o.changed <- struct{}{}:
	default:
	}
}

func (o *outbox) post(event solver.Event) {
	o.update(func(r *report) {
		r.Result, r.Elapsed = event.Result, time.Since(o.began)
		o.trace(momentOf(r.Result))
		if event.Relaxation != nil {
			r.Relaxations = append(r.Relaxations[:min(len(r.Relaxations), mostRelaxations-1)], event.Relaxation)
		}
	})
}

// trace notes new figures. Those that follow too closely to be told apart on a plot replace the ones before.
func (o *outbox) trace(now moment) {
	if now.sameFigures(o.traced) {
		return
	}
	passed := o.next.Passed
	if n := len(passed); n > 0 && now.Elapsed-passed[n-1].Elapsed < now.Elapsed/traceGrain {
		now.Elapsed, passed = passed[n-1].Elapsed, passed[:n-1]
	}
	o.next.Passed, o.traced = append(passed, now), now
}

func (o *outbox) explain(conflict vrp.Conflict, fixes []vrp.Fix) {
	o.update(func(r *report) { r.Conflict, r.Fixes = &conflict, fixes })
}

func (o *outbox) finish(stopped bool, err error) {
	o.update(func(r *report) {
		r.Last, r.Stopped = true, stopped
		if r.Status != solver.Infeasible {
			r.Elapsed = time.Since(o.began)
		}
		r.fail(err)
		close(o.finished)
	})
}

// deliver sends reports until it has sent the last.
func (o *outbox) deliver(stream *gob.Encoder) error {
	var sent *vrp.Plan
	for {
		<-o.changed
		o.mu.Lock()
		r := o.next
		o.next.Passed, o.next.Relaxations = nil, nil
		o.mu.Unlock()
		if r.Plan != nil && r.Plan == sent {
			r.Plan, r.SamePlan = nil, true
		} else {
			sent = r.Plan
		}
		if r.Last {
			pprof.StopCPUProfile() // The parent kills the child as soon as it has the last report.
			return stream.Encode(r)
		}
		if err := stream.Encode(r); err != nil {
			return err
		}
		select {
		case <-time.After(pause(r.Elapsed, sent)):
		case <-o.finished:
		}
	}
}

// pause returns the time between reports: a fiftieth of the search so far, which is finer than a plot shows, and at
// least several times what the parent needs to check the plan.
func pause(elapsed time.Duration, plan *vrp.Plan) time.Duration {
	least := time.Millisecond
	if plan != nil {
		for _, route := range plan.Routes {
			least += time.Duration(len(route.Stops)) * 20 * time.Microsecond
		}
	}
	return min(max(elapsed/50, least), 200*time.Millisecond)
}
