package compact

import (
	"strconv"

	"milkrun/solver/internal/highs"
)

// program is a mixed-integer programme whose rows and columns have names. Every column is bounded.
type program struct {
	columns []column
	rows    []row
	terms   []term
	// lastTerm holds the position in terms of each column's latest coefficient.
	lastTerm []int
}

// absent stands for a variable that the model leaves out. Its coefficients are ignored.
const absent = -1

// name is a family and up to three indices, each absent if unused: a vehicle type, and two stops.
type name struct {
	family  string
	k, i, j int32
}

type column struct {
	name
	cost, lower, upper float64
	integer            bool
}

// row is an equation or a one-sided inequality. Its terms run from first to the next row's first.
type row struct {
	name
	lower, upper float64
	first        int
}

type term struct {
	column int
	value  float64
}

func named(family string, k, i, j int) name { return name{family, int32(k), int32(i), int32(j)} }

// text spells a name, with the given number for each stop and vehicle type.
func (n name) text(stops, types []int) string {
	text := n.family
	if n.k != absent {
		text += "_v" + strconv.Itoa(types[n.k]+1)
	}
	for _, i := range []int32{n.i, n.j} {
		if i != absent {
			text += "_" + strconv.Itoa(stops[i])
		}
	}
	return text
}

func (p *program) variable(c column) int {
	p.columns, p.lastTerm = append(p.columns, c), append(p.lastTerm, absent)
	return len(p.columns) - 1
}

func (p *program) continuous(n name, lower, upper float64) int {
	return p.variable(column{name: n, lower: lower, upper: upper})
}

func (p *program) begin(n name, lower, upper float64) {
	p.rows = append(p.rows, row{n, lower, upper, len(p.terms)})
}

// atMost, atLeast and equal begin a row, to which add gives the left-hand side.
func (p *program) atMost(n name, value float64)  { p.begin(n, -highs.Inf, value) }
func (p *program) atLeast(n name, value float64) { p.begin(n, value, highs.Inf) }
func (p *program) equal(n name, value float64)   { p.begin(n, value, value) }

// add adds value times a column to the last row.
func (p *program) add(value float64, column int) {
	if column == absent || value == 0 {
		return
	}
	if at := p.lastTerm[column]; at >= p.rows[len(p.rows)-1].first {
		p.terms[at].value += value
		return
	}
	p.lastTerm[column] = len(p.terms)
	p.terms = append(p.terms, term{column, value})
}

func (p *program) termsOf(r int) []term {
	if r+1 < len(p.rows) {
		return p.terms[p.rows[r].first:p.rows[r+1].first]
	}
	return p.terms[p.rows[r].first:]
}

// load hands the programme to HiGHS as an LP, with every cost divided by costUnit. The caller closes the model.
func (p *program) load(costUnit float64) (*highs.Model, error) {
	m, err := highs.New()
	if err != nil {
		return nil, err
	}
	var batch highs.Batch
	for _, c := range p.columns {
		batch.Column(c.cost/costUnit, c.lower, c.upper)
	}
	m.AddColumns(&batch)
	p.flush(m)
	return m, nil
}

// flush hands HiGHS the rows that it does not have yet.
func (p *program) flush(m *highs.Model) {
	var batch highs.Batch
	for r := m.Rows(); r < len(p.rows); r++ {
		batch.Row(p.rows[r].lower, p.rows[r].upper)
		for _, t := range p.termsOf(r) {
			batch.Add(t.column, t.value)
		}
	}
	m.AddRows(&batch)
}

func (p *program) integerColumns() (list []int32) {
	for at, c := range p.columns {
		if c.integer {
			list = append(list, int32(at))
		}
	}
	return list
}
