package cuts

import (
	"slices"

	"milkrun/solver/internal/highs"
)

// snapshot is an LP with its basis. It is never modified.
type snapshot struct {
	live, columns []edge
	rows          []*row
	// status holds the basis, columns first. It is nil for the root's first LP.
	status []uint8
}

// bytes estimates one child's share of the memory that a snapshot holds on to.
func (s *snapshot) bytes() int64 {
	total := 600 + 4*len(s.columns) + len(s.status) + 8*len(s.rows) + 4*len(s.live)
	for _, r := range s.rows {
		total += r.bytes() / 4
	}
	return int64(total) / 2
}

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
		if status := basis.Rows[lp.degreeRows()+k]; status != highs.Basic || r.decision || lp.slack(k) < 1e-6 {
			s.rows, s.status = append(s.rows, r), append(s.status, uint8(status))
		}
	}
	return s
}
