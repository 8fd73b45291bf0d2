package proof

import (
	"context"
	"fmt"
	"io"
	"slices"

	"milkrun/solver/vrp"
)

// Verdict is what a certificate proves.
type Verdict struct {
	// Plan has passed vrp.Check, or is nil. Cost is its cost.
	Plan *vrp.Plan
	Cost vrp.Cost
	// Bound is a cost below which there is no plan of Plan's rank, or if that is nil, of any. RankOpen says that one may rank better.
	Bound    vrp.Cost
	RankOpen bool
	// Infeasible says that there is no plan at all.
	Infeasible bool
	// Ignored names the rules that the proof makes no use of. It holds with them too, but its bound may be the weaker for it.
	Ignored []string
}

// Optimal reports whether no plan ranks better than the certificate's, or as well at a lower cost.
func (v Verdict) Optimal() bool { return v.Plan != nil && !v.RankOpen && v.Bound >= v.Cost }

// Verify reads a certificate and checks it against a problem, in about so many bytes and until the context ends. Any error means
// that nothing is proved. Progress, if set, is told the share of the work that is done.
func Verify(ctx context.Context, p *vrp.Problem, r io.Reader, memory int64, progress func(done, all int)) (verdict Verdict, err error) {
	if err := p.Validate(); err != nil {
		return verdict, err
	}
	c := &checker{budget: &budget{ctx: ctx, room: memory}, progress: progress}
	defer func() {
		if err != nil && c.at > 0 {
			err = fmt.Errorf("line %d (%.10s): %w", c.at+1, c.Records[c.at-1].Word, err)
		}
	}()
	defer catch(&err)
	c.Certificate = read(r, c.budget)
	require(c.Problem == Hash(p), "%w", ErrOtherProblem)
	return c.verify(p), nil
}

// checker reads the records in order.
type checker struct {
	*Certificate
	*budget
	at       int
	progress func(done, all int)
}

// next returns the next record, or one with no word at the end.
func (c *checker) next() Record {
	if c.at == len(c.Records) {
		return Record{}
	}
	return c.Records[c.at]
}

func (c *checker) take() Record {
	require(c.at < len(c.Records), "the certificate ends here, with a branch still open")
	if c.hold(0); c.progress != nil {
		c.progress(c.at, len(c.Records))
	}
	c.at++
	return c.Records[c.at-1]
}

func (c *checker) verify(p *vrp.Problem) Verdict {
	c.requireShortLegs(p)
	recompute(p, vrp.Plan{Routes: p.Locked})
	loose := Relax(p)
	v, values := Verdict{Ignored: loose.Ignored}, [stages]int64{huge, huge, huge, huge}
	if c.next().Word == "plan" {
		v.Plan = c.plan(p)
		report := recompute(p, *v.Plan)
		require(report.Feasible(), "its plan breaks a rule: %v", report.Violations[:min(len(report.Violations), 1)])
		v.Cost, values = report.Cost, [stages]int64{int64(report.Rank.Priority), int64(report.Rank.Stops), huge, int64(report.Cost - loose.Cost)}
		if p.FewestRoutes {
			values[StageRoutes] = int64(report.Rank.Routes - len(p.Locked))
		}
	}
	var bounds [stages]int64
	for stage := -1; c.at < len(c.Records); {
		r := c.take()
		require(r.Word == "claim" && len(r.Numbers) == 3, "a claim with three numbers should come here")
		stage = r.index(0, stage+1, stages)
		require(r.Numbers[1] > 0 && r.Numbers[1] <= values[stage], "its bound is not positive, or is above its own plan")
		most := [stages]int64{huge, huge, huge, huge}
		copy(most[:stage], values[:])
		m := &model{budget: c.budget, Problem: loose.Problem, n: len(p.Stops), stage: stage, symmetric: r.index(2, 0, 2) == 1}
		bounds[stage] = r.Numbers[1]
		c.claim(m, most, bounds[stage])
		v.Infeasible = v.Infeasible || v.Plan == nil && bounds[stage] >= m.ceiling
	}
	v.Bound = loose.Cost + vrp.Cost(bounds[StageCost])
	for stage, value := range values[:StageCost] {
		v.RankOpen = v.RankOpen || value < huge && bounds[stage] < value
	}
	return v
}

// plan reads the routes, in which a negative number is a reload at a place, counted down from -1 for the depot.
func (c *checker) plan(p *vrp.Problem) *vrp.Plan {
	c.take()
	plan, stops := &vrp.Plan{}, 0
	for c.next().Word == "route" {
		r := c.take()
		stops += len(r.Numbers)
		require(stops <= 3*len(p.Stops), "its plan has more stops than the problem")
		route := vrp.Route{Vehicle: r.index(0, 0, len(p.Vehicles))}
		for at := 1; at < len(r.Numbers); at++ {
			if i := r.index(at, -1-len(p.Places), len(p.Stops)); i < 0 {
				route.Reloads = append(route.Reloads, vrp.Reload{Before: len(route.Stops), Place: -1 - i})
			} else {
				route.Stops = append(route.Stops, i)
			}
		}
		plan.Routes = append(plan.Routes, route)
	}
	return plan
}

// claim is the check that no plan of a model costs less than a bound.
type claim struct {
	*model
	hints
	records *checker
	bound   int64
	rows    []row
}

// node is what is known of the champion, if it keeps the branches so far.
type node struct {
	// Its routes are in the networks, and within the gap of each of the lemmas. Once they are listed, they are in the pool.
	nets   []network
	lemmas []*prices
	listed bool
	pool   []route
	// empty says that it cannot be here.
	empty bool
	depth int
}

func (c *checker) claim(m *model, most [stages]int64, bound int64) {
	defer c.release(c.room)
	m.lay(most, bound)
	cl := &claim{model: m, records: c, bound: bound, rows: m.firstRows(most)}
	cl.near, cl.place = make([][]int, m.n), slices.Repeat([]uint8{nowhere}, m.n*m.n)
	cl.tracked = slices.Repeat([][]int{{Stops}}, len(m.Vehicles))
	for j := 1; j < m.n && m.NoSingleStop; j++ {
		cl.place[j*m.n] = justLeft
	}
	for slices.Contains([]string{"visits", "edge", "set", "fleet", "cut"}, c.next().Word) {
		r := c.take()
		c.hold(200 + 8*len(r.Numbers))
		cl.rows = append(cl.rows, m.define(r))
	}
	cl.subtree(node{nets: m.whole, empty: cl.rows[0].low > cl.rows[0].high})
}

// subtree reads up to the leaves of a node.
func (c *claim) subtree(at node) {
	const deepest = 5000
	defer c.release(c.room)
	for {
		switch r := c.records.take(); r.Word {
		case "near":
			j := r.index(0, 1, c.n)
			require(len(r.Numbers) <= 1+justLeft, "a stop has too many neighbours")
			for _, i := range c.near[j] {
				c.place[j*c.n+i] = nowhere
			}
			c.near[j] = r.distinct(1, len(r.Numbers), 1, c.n)
			for bit, i := range c.near[j] {
				c.place[j*c.n+i] = uint8(bit)
			}
		case "track":
			c.tracked[r.index(0, 0, len(c.tracked))] = r.distinct(1, max(len(r.Numbers), 2), 0, resources)
		case "narrow", "list":
			c.apply(&at, c.priced(r, c.rows, c.bound), r.Word == "list")
		case "leaf":
			y := c.priced(r, c.rows, c.bound)
			if c.apply(&at, y, true); !at.empty {
				c.search(at.pool, y)
			}
			return
		case "branch":
			require(len(r.Numbers) == 2 && at.depth < deepest, "it needs a row and a number, and a depth below %d", deepest)
			row := &c.rows[r.index(0, 0, len(c.rows))]
			low, high := row.low, row.high
			for _, side := range [][2]int64{{low, min(high, r.Numbers[1])}, {max(low, r.Numbers[1]+1), high}} {
				child := at
				row.low, row.high, child.empty, child.depth = side[0], side[1], at.empty || side[0] > side[1], at.depth+1
				c.subtree(child)
			}
			row.low, row.high = low, high
			return
		default:
			require(false, "no such record belongs here")
		}
	}
}

// apply sees that none of the champion's routes has a negative reduced cost, and then rules out those above the gap.
func (c *claim) apply(at *node, y *prices, list bool) {
	if at.empty {
		return
	}
	limit, routes := max(y.gap, -1), at.pool
	if !at.listed {
		at.nets = slices.Clone(at.nets)
		for k, net := range at.nets {
			room := c.room
			ends := y.label(&c.hints, net, limit)
			var found []route
			if at.nets[k] = ends.net; list && y.gap >= 0 {
				found, _ = y.list(&c.hints, ends.net, ends, limit, 0)
			} else if ends.negative {
				found, _ = y.list(&c.hints, ends.net, ends, -1, 0)
			}
			routes = append(routes, found...)
			c.release(room)
			c.hold(arcBytes*len(ends.net.arcs) + routeBytes*len(found))
		}
		at.lemmas = append(slices.Clip(at.lemmas), y)
	}
	at.pool, at.listed, at.empty = nil, at.listed || list, y.gap < 0
	for _, r := range routes {
		switch reduced := y.reduced(r); {
		case reduced < 0:
			// Earlier prices may have ruled it out, or another order of its stops.
			gone := slices.ContainsFunc(at.lemmas, func(old *prices) bool { return old != y && old.reduced(r) > old.gap })
			require(gone || c.outranked(&c.hints, r), "the prices pay more than it costs for the route %v of vehicle type %d", r.stops, r.vehicle)
		case reduced <= y.gap && at.listed:
			at.pool = append(at.pool, r)
		}
	}
	c.hold(routeBytes / 2 * len(at.pool))
}

// search closes a leaf whose gap is not negative, as happens when prices are rounded, by trying every plan that is left.
func (c *claim) search(pool []route, y *prices) {
	byLowest, served := make([][]route, c.n), make([]bool, c.n)
	for _, r := range slices.Concat(pool, c.absences) {
		byLowest[slices.Min(r.stops)] = append(byLowest[slices.Min(r.stops)], r)
	}
	var extend func(plan []route, cost, slack int64)
	extend = func(plan []route, cost, slack int64) {
		lowest := 1 + slices.Index(served[1:], false)
		if lowest == 0 {
			require(slices.ContainsFunc(c.rows, func(r row) bool { return c.breaks(plan, r) }), "it leaves room for a plan of %d, below its bound of %d", cost, c.bound)
		}
		for _, r := range byLowest[lowest] {
			left := slack - max(y.reduced(r), 0)
			if left < 0 || cost+r.worth.cost >= c.bound || slices.ContainsFunc(r.stops, func(i uint16) bool { return served[i] }) {
				continue
			}
			for _, i := range r.stops {
				served[i] = true
			}
			extend(append(plan, r), cost+r.worth.cost, left)
			for _, i := range r.stops {
				served[i] = false
			}
		}
	}
	extend(nil, 0, y.gap)
}

// breaks reports whether a plan is outside a row's limits. At a price of -1, and no costs, a reduced cost is a count.
func (c *claim) breaks(plan []route, r row) bool {
	defer c.release(c.room)
	y, count := c.newPrices(0, func(y *prices) { r.charge(y, -1) }), int64(0)
	for _, route := range plan {
		count = add(count, y.reduced(route))
	}
	return count < r.low || count > r.high
}
