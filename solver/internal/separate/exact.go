package separate

import (
	"context"
	"errors"

	"milkrun/solver/internal/highs"
)

// Mode is a way to run RCI-Sep.
type Mode int

// The modes.
const (
	// EverySet solves one MIP, and keeps every violated set that it meets on the way.
	EverySet Mode = iota
	// BestSet solves one MIP, and keeps only the most violated set.
	BestSet
	// EachAlpha solves one MIP for each number of vehicles, and keeps the best set of each (Fukasawa et al. 2006).
	EachAlpha
	// FirstSets is EverySet, but stops as soon as it has found any.
	FirstSets
)

// Exact returns at most limit sets that violate a rounded capacity inequality, the most violated first, and the number
// of MIPs that it solved. It returns no set only if there is none. An ended context is an error.
func (s *Separator) Exact(ctx context.Context, mode Mode, limit int) (sets []Set, calls int, err error) {
	s.begin()
	var total int64
	for _, d := range s.shrunk.demand {
		total += d
	}
	top := s.vehicles(total) - 1
	for alpha := int64(0); alpha <= top && total > 0; alpha++ {
		low, high := alpha, alpha
		if mode != EachAlpha {
			high, alpha = top, top
		}
		solved, err := s.solveSeparation(ctx, mode, low, high)
		if calls += solved; err != nil {
			return nil, calls, err
		}
	}
	s.zeroDemandCuts()
	if mode == BestSet {
		limit = 1
	}
	return s.best(limit), calls, nil
}

// solveSeparation records violated sets that need more than α vehicles, for α between low and high.
func (s *Separator) solveSeparation(ctx context.Context, mode Mode, low, high int64) (calls int, err error) {
	m, err := highs.New()
	if err != nil {
		return 0, err
	}
	defer m.Close()
	s.buildSeparation(m, low, high)
	try := func(x []float64, _ float64) {
		s.walk.assign(func(v int32) bool { return x[v] > 0.5 })
		s.keepRounded()
	}
	var hooks highs.Hooks
	if mode == EverySet || mode == FirstSets {
		hooks.Found = try
	}
	if mode == FirstSets {
		hooks.Progress = func(float64, int64) bool { return len(s.found) > 0 }
	}
	for {
		calls++
		status, err := m.SolveMIP(ctx, hooks)
		if err = errors.Join(err, ctx.Err()); err != nil {
			return calls, err
		}
		if _, _, solved := m.MIPResult(); !solved || status == highs.Infeasible || m.Objective() > -Tolerance {
			return calls, nil
		}
		x := m.Solution().Value
		if try(x, 0); len(s.found) > 0 {
			return calls, nil
		}
		// With large demands, the MIP's tolerances can pass a set that just fits as one that just does not.
		excludeSet(m, x[:s.shrunk.nodes()])
	}
}

// buildSeparation states RCI-Sep as: minimise x(δ(S)) − 2(α+1), which is negative just for a violated set. Column 0
// is α + 1, column v says whether node v is in S, and the rest are the γ of the edges.
func (s *Separator) buildSeparation(m *highs.Model, low, high int64) {
	g := &s.shrunk
	m.SetFloat("objective_bound", -Tolerance)
	m.SetFloat("mip_abs_gap", Tolerance/10)
	for _, option := range []string{
		"mip_heuristic_run_feasibility_jump", "mip_heuristic_run_rins", "mip_heuristic_run_rens",
		"mip_heuristic_run_root_reduced_cost", "mip_allow_restart", "mip_detect_symmetry",
	} {
		m.SetBool(option, false)
	}
	var columns, rows highs.Batch
	columns.Column(-2, float64(low+1), float64(high+1))
	whole, unit := []int32{0}, s.capacity
	for v := int32(1); v < g.nodes(); v++ {
		columns.Column(g.degree[v], 0, 1)
		whole = append(whole, v)
		for d := g.demand[v]; d != 0; {
			unit, d = d, unit%d
		}
	}
	for v := range g.nodes() {
		for _, l := range g.around(v) {
			if l.to < v {
				continue
			}
			for _, end := range [2]int32{v, l.to} {
				rows.Row(-highs.Inf, 0)
				rows.Add(columns.Len(), 1)
				rows.Add(int(end), -1)
			}
			columns.Column(-2*l.value, 0, 1)
		}
	}
	scale := float64(max(unit, s.capacity>>20))
	rows.Row(float64(unit-s.capacity)/scale, highs.Inf)
	rows.Add(0, -float64(s.capacity)/scale)
	for v, d := range g.demand[1:] {
		rows.Add(v+1, float64(d)/scale)
	}
	rows.Row(2, highs.Inf)
	for v, size := range g.size[1:] {
		rows.Add(v+1, float64(min(size, 2)))
	}
	m.AddColumns(&columns)
	m.AddRows(&rows)
	m.SetInteger(whole)
}

// excludeSet forbids the one set that x describes.
func excludeSet(m *highs.Model, x []float64) {
	members := 0
	for _, in := range x[1:] {
		if in > 0.5 {
			members++
		}
	}
	var row highs.Batch
	row.Row(-highs.Inf, float64(members-1))
	for v := 1; v < len(x); v++ {
		if x[v] > 0.5 {
			row.Add(v, 1)
		} else {
			row.Add(v, -1)
		}
	}
	m.AddRows(&row)
}
