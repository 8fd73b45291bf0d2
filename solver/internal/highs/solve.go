package highs

import (
	"context"
	"fmt"
)

// Status is how a solve ended.
type Status int

// The outcomes. Anything else, numerical trouble included, is an error.
const (
	Optimal Status = iota + 1
	// Infeasible is HiGHS's word. ProvesInfeasible checks it for an LP.
	Infeasible
	// Cutoff means that the dual simplex method passed the option objective_bound.
	Cutoff
	// Stopped means that the context ended, or that a limit on iterations, nodes, solutions or time was reached.
	Stopped
)

// Algorithm is a simplex variant.
type Algorithm int

// Dual suits a re-solve after new rows or bounds, Primal one after new columns.
const (
	Dual   Algorithm = 1
	Primal Algorithm = 4
)

// largeLP is the number of coefficients from which an LP checks its context at every iteration.
const largeLP = 100_000

// SolveLP solves the model, which has no integer columns, from its last basis. After numerical trouble it starts afresh once.
func (m *Model) SolveLP(ctx context.Context, algorithm Algorithm) (Status, error) {
	if api.numNz(m.h) > largeLP {
		defer m.listen(&listener{ctx: ctx}, simplexIteration)()
	}
	m.SetInt("simplex_strategy", int(algorithm))
	status, err := m.run(ctx)
	if err != nil && m.err == nil {
		m.ForgetBasis()
		m.SetInt("simplex_strategy", int(Dual))
		return m.run(ctx)
	}
	return status, err
}

func (m *Model) run(ctx context.Context) (Status, error) {
	if m.err != nil {
		return 0, m.err
	}
	select {
	case <-ctx.Done():
		return Stopped, nil
	default:
	}
	outcome := api.run(m.h)
	code := api.modelStatus(m.h)
	switch {
	case outcome == callFailed:
	case code == 7:
		return Optimal, nil
	case code == 6: // There are no columns, and HiGHS does not look at the rows.
		for r := range m.rowLower {
			if m.rowLower[r] > 0 || m.rowUpper[r] < 0 {
				return Infeasible, nil
			}
		}
		return Optimal, nil
	case code == 8, code == 9: // No model of ours is unbounded.
		return Infeasible, nil
	case code == 11:
		return Cutoff, nil
	case code == 13, code == 14, code == 16, code == 17:
		return Stopped, nil
	}
	return 0, fmt.Errorf("HiGHS failed on a model of %d rows and %d columns (status %d)", m.Rows(), m.cols, code)
}

// Objective returns the value of the last solution.
func (m *Model) Objective() float64 { return api.objective(m.h) }

// Iterations returns the number of simplex iterations in the last solve.
func (m *Model) Iterations() int {
	var n int32
	api.intInfo(m.h, "simplex_iteration_count", &n)
	return int(n)
}

// Solution holds the values of the last solve. Reduced cost is cost minus the duals times the column, so a binding
// "at least" row has a positive dual.
type Solution struct {
	Value, Reduced []float64 // by column
	Activity, Dual []float64 // by row
}

// Solution returns the last solve's values. Call it before any edit. The next call reuses the slices.
func (m *Model) Solution() Solution {
	s := &m.solution
	s.Value, s.Reduced = sized(s.Value, m.cols), sized(s.Reduced, m.cols)
	s.Activity, s.Dual = sized(s.Activity, m.Rows()), sized(s.Dual, m.Rows())
	clear(s.Activity)
	clear(s.Dual)
	if m.cols > 0 {
		m.note("the solution", api.getSolution(m.h, s.Value, s.Reduced, s.Activity, s.Dual))
	}
	return *s
}

// BasisStatus is where a column or a row stands in a basis.
type BasisStatus int32

// The statuses that bounded variables can have.
const (
	AtLower BasisStatus = iota
	Basic
	AtUpper
)

// Basis is a simplex basis.
type Basis struct {
	Columns, Rows []BasisStatus
}

// Basis copies the last solve's basis into b, reusing its memory. Call it before any edit.
func (m *Model) Basis(b *Basis) {
	b.Columns, b.Rows = sized(b.Columns, m.cols), sized(b.Rows, m.Rows())
	m.note("the basis", api.getBasis(m.h, b.Columns, b.Rows))
}

// SetBasis makes the next solve start from a basis of the model's size. HiGHS repairs one that is incomplete or singular.
func (m *Model) SetBasis(b Basis) {
	if len(b.Columns) != m.cols || len(b.Rows) != m.Rows() || api.setBasis(m.h, b.Columns, b.Rows) == callFailed {
		m.ForgetBasis()
	}
}

// ForgetBasis makes the next solve start afresh.
func (m *Model) ForgetBasis() { m.note("to start afresh", api.clearSolver(m.h)) }
