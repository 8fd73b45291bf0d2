package solver

import (
	"context"
	"errors"
	"fmt"
	"io"

	"milkrun/solver/internal/compact"
	"milkrun/solver/internal/model"
	"milkrun/solver/vrp"
)

// ModelFormat is a file format for mixed-integer programmes.
type ModelFormat string

// The formats, each named by its usual extension.
const (
	LP  ModelFormat = "lp"  // CPLEX LP
	MPS ModelFormat = "mps" // free MPS
)

// WriteModel writes the programme of a method whose MethodInfo.MIP is set, in the problem's own units, so that its
// optimum is the cost of the best plan. Locked routes are left out, and their cost is a constant of the objective.
// Options.Textbook keeps the arcs that no route can use, and Options.Relax writes that model's LP relaxation. No cuts
// are added and HiGHS is not needed. Nothing is written if the problem or the options are refused.
func WriteModel(ctx context.Context, w io.Writer, p *vrp.Problem, options Options, format ModelFormat) error {
	options, err := options.checked(p)
	if err != nil {
		return err
	}
	if info, _ := options.Method.Info(); !info.MIP {
		return &InputError{fmt.Errorf("%s is not one model that a file can hold; choose a MIP, such as %s", options.Method, Fleet)}
	}
	if format != LP && format != MPS {
		return &InputError{fmt.Errorf("there is no model format %q; choose %s or %s", format, LP, MPS)}
	}
	file, err := modelFile(ctx, p, options)
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case err != nil:
		return &InputError{err}
	case format == LP:
		return file.WriteLP(w)
	}
	return file.WriteMPS(w)
}

func modelFile(ctx context.Context, p *vrp.Problem, options Options) (*compact.File, error) {
	rest, conflict := withoutLocked(p)
	if conflict != nil {
		return nil, fmt.Errorf("there is no model to write, since no plan is possible (%s)", conflict.Cause)
	}
	if rest.problem.Customers() == 0 {
		return nil, errors.New("there is no model to write, since no stop is left to plan")
	}
	in, err := model.New(ctx, rest.problem)
	if err != nil {
		return nil, err
	}
	file, err := compact.NewFile(ctx, in, compact.Options{
		Model: string(options.Method), Textbook: options.Textbook, Relax: options.Relax, MemoryLimit: options.MemoryLimit,
	})
	if err != nil {
		return nil, fmt.Errorf("%s: %w", options.Method, err)
	}
	file.Stops, file.Types, file.Constant = rest.stops, rest.types, float64(rest.cost)
	return file, nil
}
