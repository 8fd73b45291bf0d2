package worker

import (
	"bytes"
	"cmp"
	"context"
	"encoding/gob"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"runtime/pprof"
	"syscall"
	"time"

	"milkrun/app/internal/compile"
	"milkrun/app/internal/scenario"
	"milkrun/solver"
	"milkrun/solver/vrp"
)

// Main never returns in a child process, and does nothing in any other. A program that calls Solve must call it first
// in main, and a test binary in TestMain.
func Main() {
	if len(os.Args) != 2 || os.Args[1] != childArgument {
		return
	}
	if err := serve(); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	os.Exit(0)
}

func serve() error {
	signal.Ignore(os.Interrupt, syscall.SIGTERM) // A terminal or a service manager signals both processes, and the parent decides.
	pipe, err := claimStdout()
	if err != nil {
		return err
	}
	var o order
	if err := gob.NewDecoder(os.Stdin).Decode(&o); err != nil {
		return fmt.Errorf("reading the problem: %w", err)
	}
	if path := os.Getenv(profileVariable); path != "" {
		file, err := os.Create(path)
		if err != nil {
			return err
		}
		if err := pprof.StartCPUProfile(file); err != nil {
			return err
		}
	}
	ctx, stop := context.WithCancel(context.Background())
	defer stop()
	out := newOutbox(o.Began)
	go func() {
		_, _ = io.Copy(io.Discard, os.Stdin) // However the input ends, the parent wants no more.
		stop()
		time.Sleep(finishTime + grace(o.Certify))
		out.finish(true, nil)
	}()
	go func() { out.finish(search(ctx, o, out)) }()
	return out.deliver(gob.NewEncoder(pipe))
}

// search carries out an order, and says whether it was cut short.
func search(ctx context.Context, o order, out *outbox) (stopped bool, err error) {
	var s scenario.Scenario
	if err := json.Unmarshal(o.Scenario, &s); err != nil {
		return false, err
	}
	compiled, err := compile.New(&s)
	if err != nil {
		return false, err
	}
	if limit := o.Options.TimeLimit; limit > 0 {
		o.Options.TimeLimit = max(limit-time.Since(o.Began), time.Nanosecond)
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, o.Options.TimeLimit)
		defer cancel()
	}
	// Left alone, the collector lets the heap grow to twice what is in use. HiGHS's memory comes on top.
	debug.SetMemoryLimit(cmp.Or(o.Options.MemoryLimit, solver.DefaultMemoryLimit) / 4 * 3)
	o.Options.Progress = out.post
	result, err := solve(ctx, compiled.Problem, o, out)
	if err == nil && result.Conflict != nil && o.Explain > 0 {
		ctx, cancel := context.WithTimeout(ctx, o.Explain)
		defer cancel()
		out.explain(solver.Explain(ctx, compiled.Problem, *result.Conflict))
	}
	return ctx.Err() != nil && result.Status != solver.Optimal, err
}

func solve(ctx context.Context, p *vrp.Problem, o order, out *outbox) (solver.Result, error) {
	if !o.Certify {
		return solver.Solve(ctx, p, o.Options)
	}
	var data bytes.Buffer
	result, claim, err := solver.Certify(ctx, p, o.Options, &data)
	if err == nil {
		out.update(func(r *report) { r.Certificate = &Certificate{data.Bytes(), claim} })
	}
	return result, err
}
