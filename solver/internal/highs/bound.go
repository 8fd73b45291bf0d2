package highs

import "math"

// SafeBound returns a lower bound on the LP that holds for any multipliers, however wrong the solve that gave them
// (Neumaier and Shcherbina 2004). It is finite if every column is bounded. It zeroes the multipliers whose sign the
// row does not allow. If reduced is not nil it receives each column's reduced cost under the multipliers, so that a
// column moved by t from its cheaper bound raises the bound by t times the absolute reduced cost.
func (m *Model) SafeBound(dual, reduced []float64) float64 {
	return m.lagrangian(dual, reduced, 1)
}

// ProvesInfeasible checks the status Infeasible of an LP by Farkas's lemma. It returns the multipliers that prove it,
// or nil. A column that is not in the model, with a lower bound of zero, spoils the proof only if its product with
// them is positive.
func (m *Model) ProvesInfeasible() []float64 {
	ray := sized([]float64(nil), m.Rows())
	for r := range ray { // HiGHS gives no ray for a row that is impossible by itself.
		if m.rowLower[r] > m.rowUpper[r] {
			return ray
		}
	}
	var has int32
	if m.cols == 0 || api.dualRay(m.h, &has, ray) == callFailed || has == 0 {
		return m.emptyRowProof(ray)
	}
	var largest float64
	for _, y := range ray {
		largest = max(largest, math.Abs(y))
	}
	proof := make([]float64, len(ray))
	for _, sign := range []float64{1, -1} {
		for r, y := range ray {
			proof[r] = sign * y / largest
		}
		if m.lagrangian(proof, nil, 0) > 1e-8 {
			return proof
		}
	}
	return m.emptyRowProof(ray)
}

// emptyRowProof looks for a row that has no coefficients and excludes zero.
func (m *Model) emptyRowProof(ray []float64) []float64 {
	m.refresh()
	used := make([]bool, len(ray))
	for _, r := range m.columns.index {
		used[r] = true
	}
	clear(ray)
	for r := range ray {
		if !used[r] && (m.rowLower[r] > 0 || m.rowUpper[r] < 0) {
			ray[r] = math.Copysign(1, m.rowLower[r])
			return ray
		}
	}
	return nil
}

func (m *Model) lagrangian(dual, reduced []float64, costWeight float64) float64 {
	m.refresh()
	var bound float64
	for r, y := range dual {
		switch {
		case y > 0 && !math.IsInf(m.rowLower[r], 0):
			bound += y * m.rowLower[r]
		case y < 0 && !math.IsInf(m.rowUpper[r], 0):
			bound += y * m.rowUpper[r]
		default:
			dual[r] = 0
		}
	}
	c := &m.columns
	for j := range m.cols {
		cost := costWeight * c.cost[j]
		for k := c.start[j]; k < c.start[j+1]; k++ {
			cost -= dual[c.index[k]] * c.value[k]
		}
		if cost > 0 {
			bound += cost * c.lower[j]
		} else if cost < 0 {
			bound += cost * c.upper[j]
		}
		if reduced != nil {
			reduced[j] = cost
		}
	}
	return bound
}

func (m *Model) refresh() {
	if m.fresh {
		return
	}
	c, nz := &m.columns, api.numNz(m.h)
	c.cost, c.lower, c.upper = sized(c.cost, m.cols), sized(c.lower, m.cols), sized(c.upper, m.cols)
	c.start, c.index, c.value = sized(c.start, m.cols+1), sized(c.index, int(nz)), sized(c.value, int(nz))
	if m.cols > 0 {
		var n int32
		m.note("its columns", api.getCols(m.h, 0, int32(m.cols-1), &n, c.cost, c.lower, c.upper, &nz, c.start, c.index, c.value))
	}
	c.start[m.cols], m.fresh = nz, true
}
