package proof

import (
	"cmp"
	"slices"
)

// row counts something in each route. Its sum over the champion's routes, nobody's included, lies from low to high.
type row struct {
	low, high int64
	// charge lets routes earn a price on each unit that is counted.
	charge func(y *prices, price int64)
}

// prices turn costs into reduced costs, in units of 1/unit.
type prices struct {
	*model
	unit int64
	// A route of type k earns stop[k*n+i] on each arrival at i, its end included, and edge[i*n+j] on each leg.
	stop, edge []int64
	// cuts has the dearest first, and touching lists those that weigh each stop.
	cuts     []cut
	touching [][]holding
	// gap is the most that the reduced costs of the champion's routes add up to, those of nobody aside.
	gap int64
	// held and last are scratch space, by cut.
	held []uint8
	last []int
}

// cut is a rank-1 cut. A route starts with head, collects a weight at each of the stops, and scores whenever it has collected
// the denominator. It loses what it holds on a leg outside the memory, if there is one.
type cut struct {
	stops             []int
	weights           []uint8
	head, denominator uint8
	memory            []uint64
	// penalty is what a route pays for scoring.
	penalty int64
}

// holding is an amount towards a cut.
type holding struct {
	cut    int32
	amount uint8
}

func (c *cut) remembers(leg int) bool { return c.memory == nil || c.memory[leg/64]>>(leg%64)&1 != 0 }

// firstRows returns the rows that need no record: the routes, each customer's visits, each type's routes, and what is left out.
func (m *model) firstRows(most [stages]int64) []row {
	rows := []row{m.fleet(slices.Repeat([]int64{1}, len(m.Vehicles)))}
	if m.Exactly {
		rows[0].low = max(rows[0].low, min(int64(m.MaxRoutes), huge))
	}
	for i := 1; i < m.n; i++ {
		rows = append(rows, row{1, 1, func(y *prices, price int64) { y.visit(i, price) }})
	}
	var vehicles int64
	for k, v := range m.Vehicles {
		count := limit(v.Count, int64(m.n-1))
		rows, vehicles = append(rows, row{0, count, m.visits(0, k).charge}), vehicles+count
	}
	rows[0].high = min(limit(m.MaxRoutes, int64(m.n-1)), vehicles, most[StageRoutes])
	for stage := range StageRoutes {
		rows = append(rows, row{0, most[stage], func(y *prices, price int64) {
			for i := 1; i < m.n; i++ {
				if w := weight(m.Stops[i], stage); w <= most[stage] {
					credit(&y.stop[len(m.Vehicles)*m.n+i], mul(price, w))
				}
			}
		}})
	}
	return rows
}

func credit(account *int64, amount int64) { *account = add(*account, amount) }

func (y *prices) visit(i int, price int64) {
	for at := i; at < len(y.stop); at += y.n {
		credit(&y.stop[at], price)
	}
}

func (m *model) visits(i, k int) row {
	return row{0, huge, func(y *prices, price int64) { credit(&y.stop[k*m.n+i], price) }}
}

// fleet counts each route as its type says. A vehicle counts no less for each unit that it carries than the type that counts least.
func (m *model) fleet(counts []int64) row {
	low := int64(huge)
	for k, count := range counts {
		need := ceilDiv(mul(m.carried, count), m.capacities[k])
		if m.busy {
			need = max(need, count)
		}
		low = min(low, need)
	}
	return row{low, huge, func(y *prices, price int64) {
		for k, count := range counts {
			credit(&y.stop[k*m.n], mul(price, count))
		}
	}}
}

// set counts the times that a route enters a set of customers: its visits, less its legs inside.
func (m *model) set(stops []int) row {
	var demand int64
	for _, i := range stops {
		demand += m.demand[i]
	}
	return row{max(ceilDiv(demand, m.capacity), int64(min(len(stops), 1))), huge, func(y *prices, price int64) {
		for _, i := range stops {
			m.hold(0)
			y.visit(i, price)
			for _, j := range stops {
				credit(&y.edge[i*m.n+j], -price)
			}
		}
	}}
}

// cut counts scores. Each stop is visited once, so all routes together collect each weight once. With a head of one, the cut must
// be on two stops that share a route, and then only that route scores.
func (m *model) cut(r Record) row {
	const mostStops, mostParts = 16, 64
	c := cut{head: uint8(r.index(0, 0, 2)), denominator: uint8(r.index(1, 2, mostParts+1))}
	size, total := r.index(2, 1, mostStops+1), int64(c.head)
	c.stops = r.distinct(3, 3+size, 1, m.n)
	for k := range size {
		c.weights = append(c.weights, uint8(r.index(3+size+k, 1, int(c.denominator))))
		total += int64(c.weights[k])
	}
	require(c.head == 0 || size == 2 && slices.Contains(m.Together, [2]int(c.stops)), "its stops are not locked together")
	return row{-huge, total / int64(c.denominator), func(y *prices, price int64) {
		priced, legs := c, 3+2*size
		require(price < 0, "a cut has a price that is not negative")
		if priced.penalty = -price; legs < len(r.Numbers) {
			m.hold(m.n * m.n / 8)
			priced.memory = make([]uint64, m.n*m.n/64+1)
		}
		for at := legs; at < len(r.Numbers); at += 2 {
			i, j := r.index(at, 0, m.n), r.index(at+1, 0, m.n)
			priced.memory[(i*m.n+j)/64] |= 1 << ((i*m.n + j) % 64)
			priced.memory[(j*m.n+i)/64] |= 1 << ((j*m.n + i) % 64)
		}
		y.cuts = append(y.cuts, priced)
	}}
}

// define returns the row of a record that defines one.
func (m *model) define(r Record) row {
	switch r.Word {
	case "visits":
		return m.visits(r.index(0, 1, m.n), r.index(1, 0, len(m.Vehicles)+1))
	case "edge":
		two := r.distinct(0, 2, 0, m.n)
		return row{0, huge, func(y *prices, price int64) {
			credit(&y.edge[two[0]*m.n+two[1]], price)
			credit(&y.edge[two[1]*m.n+two[0]], price)
		}}
	case "set":
		return m.set(r.distinct(0, len(r.Numbers), 1, m.n))
	case "fleet":
		var counts []int64
		for k := range m.Vehicles {
			counts = append(counts, int64(r.index(k, 0, 1<<10)))
		}
		return m.fleet(counts)
	}
	return m.cut(r)
}

// newPrices returns the prices that a function charges.
func (m *model) newPrices(unit int64, charge func(*prices)) *prices {
	m.hold(8 * m.n * (m.n + len(m.Vehicles) + 5))
	y := &prices{model: m, unit: unit, stop: make([]int64, (len(m.Vehicles)+1)*m.n), edge: make([]int64, m.n*m.n), touching: make([][]holding, m.n)}
	charge(y)
	slices.SortStableFunc(y.cuts, func(a, b cut) int { return cmp.Compare(b.penalty, a.penalty) })
	for at, c := range y.cuts {
		for k, i := range c.stops {
			y.touching[i] = append(y.touching[i], holding{int32(at), c.weights[k]})
		}
	}
	y.held, y.last = make([]uint8, len(y.cuts)), make([]int, len(y.cuts))
	return y
}

// priced reads a record's unit, and its pairs of a row and a price. A plan's cost is what its routes earn, which is at least what
// the prices earn on the rows' limits, plus their reduced costs.
func (m *model) priced(r Record, rows []row, bound int64) *prices {
	require(len(r.Numbers)%2 == 1, "it needs a power of two, and then rows with their prices")
	y := m.newPrices(1<<r.index(0, 0, 61), func(y *prices) {
		y.gap = mul(bound-1, y.unit)
		for at := 1; at < len(r.Numbers); at += 2 {
			row, price := rows[r.index(at, 0, len(rows))], r.Numbers[at+1]
			side := row.low
			if price < 0 {
				side = row.high
			}
			require(max(side, -side) < huge, "the price of row %d has a sign that its limits do not allow", r.Numbers[at])
			m.hold(200)
			row.charge(y, price)
			credit(&y.gap, -mul(price, side))
		}
	})
	for _, absence := range m.absences {
		credit(&y.gap, -min(y.reduced(absence), 0))
	}
	return y
}

// earned returns what a type earns on a leg and on arriving by it.
func (y *prices) earned(k, i, j int) int64 { return add(y.stop[k*y.n+j], y.edge[i*y.n+j]) }

// reduced returns a route's reduced cost.
func (y *prices) reduced(r route) int64 {
	cost, from := mul(r.worth.cost, y.unit), 0
	y.hold(0)
	for at, stop := range r.stops {
		cost, from = add(cost, -y.earned(r.vehicle, from, int(stop))), int(stop)
		for _, w := range y.touching[stop] {
			c, held, since := &y.cuts[w.cut], y.held[w.cut], y.last[w.cut]
			if since == 0 {
				held = c.head
			}
			for k := since; c.memory != nil && held > 0 && k <= at; k++ {
				if !c.remembers(r.before(k)*y.n + int(r.stops[k])) {
					held = 0
				}
			}
			if held += w.amount; held >= c.denominator {
				held, cost = held-c.denominator, add(cost, c.penalty)
			}
			y.held[w.cut], y.last[w.cut] = held, at+1
		}
	}
	clear(y.held)
	clear(y.last)
	return add(cost, -y.earned(r.vehicle, from, 0))
}

// before returns the node before a route's stop.
func (r route) before(at int) int {
	if at == 0 {
		return 0
	}
	return int(r.stops[at-1])
}
