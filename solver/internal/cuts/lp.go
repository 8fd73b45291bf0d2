package cuts

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"milkrun/solver/internal/highs"
	"milkrun/solver/internal/model"
)

// lp is the linear programme of one node. Column 0 is the number of routes K, and the others are edges. The first rows
// are the degrees: one for each node, or if directed one for the arcs out of each and then one for the arcs in.
type lp struct {
	*problem
	model *highs.Model
	// unit is the cost that HiGHS sees as 1, a power of two.
	unit    float64
	columns []edge
	// present is a bit set of the columns, by index.
	present []uint64
	rows    []*row
	// idle counts for each row the solves since it was last binding.
	idle []int
	keys map[uint64]bool
	// live lists, sorted, the edges that a better plan may still use at this node. Nil stands for all usable edges.
	live []edge

	solution highs.Solution
	batch    highs.Batch
	pricer   pricer
}

// point is a solution of the LP.
type point struct {
	edges     []edge
	values    []float64
	routes    float64
	objective float64
	// flows holds the same by pairs of stops, both directions added.
	flows []model.Flow
}

// snapshot is an LP with its basis. It is never modified.
type snapshot struct {
	live, columns []edge
	rows          []*row
	// status holds the basis, columns first. It is nil for the root's first LP.
	status []uint8
}

func newLP(p *problem, unit float64) (*lp, error) {
	m, err := highs.New()
	if err != nil {
		return nil, err
	}
	m.SetString("presolve", "off")
	m.SetInt("simplex_scale_strategy", 0)
	// Exact steepest-edge weights would be set up afresh after every edit, which costs more than the pivots they save.
	m.SetInt("simplex_dual_edge_weight_strategy", int(tune("EW", 1)))
	m.SetFloat("dual_simplex_cost_perturbation_multiplier", tune("PERT", 1))
	return &lp{problem: p, model: m, unit: unit, present: make([]uint64, p.n*p.n/64+1), keys: map[uint64]bool{}}, nil
}

// heads returns the first of the rows that count the edges' heads.
func (p *problem) heads() int {
	if p.directed {
		return p.n
	}
	return 0
}

func (p *problem) degreeRows() int { return p.heads() + p.n }

// degree returns the right-hand side of a customer's degree row.
func (p *problem) degree() float64 {
	if p.directed {
		return 1
	}
	return 2
}

func (lp *lp) has(e edge) bool { return lp.present[lp.index(e)>>6]>>(lp.index(e)&63)&1 != 0 }

func (lp *lp) toggle(e edge) { lp.present[lp.index(e)>>6] ^= 1 << (lp.index(e) & 63) }

func span(from, to int) []int32 {
	all := make([]int32, 0, max(to-from, 0))
	for i := from; i < to; i++ {
		all = append(all, int32(i))
	}
	return all
}

// load replaces the LP by a snapshot with further rows.
func (lp *lp) load(from *snapshot, more ...*row) {
	m, b := lp.model, &lp.batch
	m.ForgetBasis()
	m.DeleteColumns(span(0, m.Columns()))
	m.DeleteRows(span(0, m.Rows()))
	for _, e := range lp.columns {
		lp.toggle(e)
	}
	lp.live, lp.columns, lp.rows, lp.idle = from.live, lp.columns[:0], lp.rows[:0], lp.idle[:0]
	clear(lp.keys)
	for r := range lp.degreeRows() {
		if r%lp.n == 0 {
			b.Row(0, 0)
		} else {
			b.Row(lp.degree(), lp.degree())
		}
	}
	m.AddRows(b)
	b.Column(lp.fixed/lp.unit, lp.minRoutes, lp.maxRoutes)
	for r := 0; r < lp.degreeRows(); r += lp.n {
		b.Add(r, -lp.degree())
	}
	lp.addColumns(from.columns)
	lp.addRows(slices.Concat(from.rows, more))
	if from.status != nil {
		all := slices.Repeat([]highs.BasisStatus{highs.Basic}, m.Columns()+m.Rows())
		for k, status := range from.status {
			all[k] = highs.BasisStatus(status)
		}
		m.SetBasis(highs.Basis{Columns: all[:m.Columns()], Rows: all[m.Columns():]})
	}
}

// save returns the LP as last solved, without the cuts that are slack.
func (lp *lp) save() *snapshot {
	var basis highs.Basis
	lp.model.Basis(&basis)
	s := &snapshot{live: lp.live, columns: slices.Clone(lp.columns), status: make([]uint8, 0, len(basis.Columns)+len(basis.Rows))}
	for _, status := range slices.Concat(basis.Columns, basis.Rows[:lp.degreeRows()]) {
		s.status = append(s.status, uint8(status))
	}
	for k, r := range lp.rows {
		if status := basis.Rows[lp.degreeRows()+k]; status != highs.Basic || r.decision || lp.slack(k) < tune("KEEP", 1e-6) {
			s.rows, s.status = append(s.rows, r), append(s.status, uint8(status))
		}
	}
	return s
}

func (lp *lp) slack(k int) float64 {
	return lp.solution.Activity[lp.degreeRows()+k] + lp.rows[k].constant - lp.rows[k].lower
}

// addColumns adds those of the edges that are new.
func (lp *lp) addColumns(edges []edge) {
	b := &lp.batch
	for _, e := range edges {
		if lp.has(e) {
			continue
		}
		lp.toggle(e)
		lp.columns = append(lp.columns, e)
		b.Column(lp.cost(e)/lp.unit, 0, lp.upper(e))
		b.Add(int(e.from), 1)
		b.Add(lp.heads()+int(e.to), 1)
		for k, r := range lp.rows {
			b.Add(lp.degreeRows()+k, r.coefficient(e))
		}
	}
	lp.model.AddColumns(b)
}

func (lp *lp) addRows(rows []*row) {
	b := &lp.batch
	for _, r := range rows {
		lp.rows, lp.idle, lp.keys[r.key] = append(lp.rows, r), append(lp.idle, 0), true
		b.Row(r.lower-r.constant, r.upper-r.constant)
		b.Add(0, r.routes)
		for c, e := range lp.columns {
			b.Add(c+1, r.coefficient(e))
		}
	}
	lp.model.AddRows(b)
}

// dropRows deletes the cuts that have had no dual value for the given number of solves, and have slack.
func (lp *lp) dropRows(age int) {
	var gone, inModel []int32
	for k, r := range lp.rows {
		if lp.idle[k] >= age && !r.decision && lp.slack(k) > 1e-6 {
			gone, inModel = append(gone, int32(k)), append(inModel, int32(lp.degreeRows()+k))
			delete(lp.keys, r.key)
		}
	}
	lp.model.DeleteRows(inModel)
	lp.rows, lp.idle = highs.Without(lp.rows, gone), highs.Without(lp.idle, gone)
	lp.solution.Activity = highs.Without(lp.solution.Activity, inModel)
}

// dropColumns deletes the columns whose reduced cost is above a positive limit. Pricing brings back those that are live.
func (lp *lp) dropColumns(limit float64) {
	var gone, inModel []int32
	for c, e := range lp.columns {
		if lp.solution.Reduced[c+1]*lp.unit > limit && lp.solution.Value[c+1] == 0 {
			gone, inModel = append(gone, int32(c)), append(inModel, int32(c+1))
			lp.toggle(e)
		}
	}
	lp.model.DeleteColumns(inModel)
	lp.columns = highs.Without(lp.columns, gone)
}

// reducedCostAt returns the reduced cost that only the given number of columns stay below.
func (lp *lp) reducedCostAt(count int) float64 {
	if count >= len(lp.columns) {
		return math.Inf(1)
	}
	return max(slices.Sorted(slices.Values(lp.solution.Reduced[1:]))[count], 1e-4) * lp.unit
}

// solve optimises over the columns, and adds more for as long as it lacks a solution. It reports false only if
// Farkas's lemma shows that there is none over all live edges.
func (lp *lp) solve(ctx context.Context) (feasible bool, err error) {
	for retried := false; ; {
		status, err := lp.model.SolveLP(ctx, highs.Dual)
		nLP++
		nIter += lp.model.Iterations()
		nWork += (lp.model.Iterations()+20)*lp.model.Rows()
		if err = errors.Join(err, ctx.Err()); err != nil {
			return false, err
		}
		if status == highs.Optimal {
			lp.solution = lp.model.Solution()
			return true, nil
		}
		if ray := lp.model.ProvesInfeasible(); ray != nil {
			excess, entering, err := lp.price(ctx, ray, 0)
			if err != nil || excess > 1e-8 {
				return false, err
			}
			if len(entering) > 0 {
				lp.addColumns(entering)
				continue
			}
		}
		if retried {
			return false, fmt.Errorf("%s: HiGHS neither solved an LP nor proved it infeasible", name)
		}
		retried = true
		lp.model.ForgetBasis()
	}
}

// read copies the last solution into x, and ages the rows.
func (lp *lp) read(x *point) {
	x.edges, x.values, x.flows = x.edges[:0], x.values[:0], x.flows[:0]
	x.routes, x.objective = lp.solution.Value[0], lp.constant+lp.model.Objective()*lp.unit
	for c, e := range lp.columns {
		if value := lp.solution.Value[c+1]; value > 1e-9 {
			x.edges, x.values = append(x.edges, e), append(x.values, value)
			x.flows = append(x.flows, model.Flow{From: int(min(e.from, e.to)), To: int(max(e.from, e.to)), Value: value})
		}
	}
	if lp.directed {
		x.flows = addOpposites(x.flows)
	}
	for k, dual := range lp.solution.Dual[lp.degreeRows():] {
		if lp.idle[k]++; dual != 0 {
			lp.idle[k] = 0
		}
	}
}

func addOpposites(flows []model.Flow) []model.Flow {
	slices.SortFunc(flows, func(a, b model.Flow) int { return (a.From-b.From)<<16 + a.To - b.To })
	merged := flows[:0]
	for _, f := range flows {
		if last := len(merged) - 1; last >= 0 && merged[last].From == f.From && merged[last].To == f.To {
			merged[last].Value += f.Value
		} else {
			merged = append(merged, f)
		}
	}
	return merged
}
