package cuts

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"milkrun/solver/internal/highs"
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

func newLP(p *problem, unit float64) (*lp, error) {
	m, err := highs.New()
	if err != nil {
		return nil, err
	}
	const devex = 1
	m.SetString("presolve", "off")
	m.SetInt("simplex_scale_strategy", 0)
	// Exact steepest-edge weights would be set up afresh after every edit, which costs more than the pivots they save.
	m.SetInt("simplex_dual_edge_weight_strategy", devex)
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
		if err != nil && lp.coarsen() {
			continue
		}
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

// coarsen enlarges the unit of cost, and reports false if that cannot help. HiGHS may fail its own checks where a few
// costs dwarf the rest.
func (lp *lp) coarsen() bool {
	const factor = 64
	costs := []float64{lp.fixed / lp.unit / factor}
	for _, e := range lp.columns {
		costs = append(costs, lp.cost(e)/lp.unit/factor)
	}
	if slices.Max(costs) < 1e3 {
		return false
	}
	lp.unit *= factor
	lp.model.SetCosts(span(0, len(costs)), costs)
	return true
}
