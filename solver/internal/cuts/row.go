package cuts

import "milkrun/solver/internal/separate"

// row is an inequality on a weighted sum of v(S), the number of vehicles that enter a set S, which is half its
// boundary. Capacity cuts, combs and branching decisions all have this shape. A row is never modified, so that nodes
// and workers can share it.
type row struct {
	terms []term
	// The row is lower ≤ Σ terms + routes·K + constant ≤ upper, where K is the number of routes.
	routes, constant float64
	lower, upper     float64
	key              uint64
	// capacity marks a capacity inequality, and decision a row that holds only in one subtree.
	capacity, decision bool
}

// term is one set's share of a row.
type term struct {
	// side is 1 for the nodes in stops. A set and its complement have the same boundary, so stops is the smaller of
	// the two, and may hold the depot.
	side  []uint8
	stops []uint16
	// table is an edge's coefficient, indexed by 2·side[from] + side[to].
	table [4]float64
}

// weighted is a set of nodes with its weight in a row.
type weighted struct {
	stops  []int
	weight float64
}

func (t *term) class(e edge) uint8 { return (t.side[e.from]<<1 | t.side[e.to]) & 3 }

// customers returns the side without the depot.
func (t *term) customers() (stops []int) {
	for i, side := range t.side {
		if side != t.side[0] {
			stops = append(stops, i)
		}
	}
	return stops
}

func (r *row) coefficient(e edge) (sum float64) {
	for k := range r.terms {
		t := &r.terms[k]
		sum += t.table[t.class(e)]
	}
	return sum
}

// value returns the row's left-hand side at a solution.
func (r *row) value(x *point) float64 {
	sum := r.constant + r.routes*x.routes
	for k := range r.terms {
		t := &r.terms[k]
		for at, e := range x.edges {
			sum += t.table[t.class(e)] * x.values[at]
		}
	}
	return sum
}

// bytes estimates the row's memory.
func (r *row) bytes() int { return 96 + len(r.terms)*(80+2*len(r.terms[0].side)) }

// newRow states each v(S) in the form that is sparsest on the LP's columns. By the degree rows it equals half the
// edges across the boundary, or the degrees less the edges on either side of it.
func (lp *lp) newRow(lower, upper float64, sets ...weighted) *row {
	r := &row{lower: lower, upper: upper, terms: make([]term, len(sets))}
	for k, set := range sets {
		t, key := lp.newTerm(set.stops)
		r.key += separate.StopKey(int(key>>2)) * uint64(int64(1024*set.weight))
		var count [4]int
		for _, e := range lp.columns {
			count[t.class(e)]++
		}
		across := count[1] + count[2]
		if lp.directed {
			across = count[1]
		}
		switch within := min(count[0], count[3]); {
		case across < within && lp.directed:
			t.table[1] = set.weight
		case across < within:
			t.table[1], t.table[2] = set.weight/2, set.weight/2
		default:
			side, size := uint8(1), len(t.stops)
			if count[0] < count[3] {
				side, size = 0, lp.n-size
			}
			if t.side[0] == side {
				size--
				r.routes += set.weight
			}
			t.table[3*side] = -set.weight
			r.constant += set.weight * float64(size)
		}
		r.terms[k] = t
	}
	r.key += separate.StopKey(int(1024 * max(lower, -1)))
	return r
}

// newTerm returns a term without coefficients, and a hash of its set.
func (p *problem) newTerm(stops []int) (t term, key uint64) {
	t.side = make([]uint8, p.n)
	for _, i := range stops {
		t.side[i] = 1
	}
	var flip uint8
	if 2*len(stops) > p.n {
		flip = 1
	}
	t.stops = make([]uint16, 0, min(len(stops), p.n-len(stops)))
	for i := range t.side {
		if t.side[i] ^= flip; t.side[i] == 1 {
			t.stops, key = append(t.stops, uint16(i)), key^separate.StopKey(i)
		}
	}
	return t, key
}
