package cuts

import (
	"context"
	"math"
	"slices"

	"milkrun/solver/internal/model"
)

const (
	// enteringPerStop limits the columns that one round of pricing adds at a customer.
	enteringPerStop = 3
	// liveLimit is the longest list of live edges that is worth keeping.
	liveLimit = 1 << 18
)

// pricer holds the row multipliers, rearranged so that the reduced costs of all edges out of one node take one pass.
// An edge's dual value is tail[from] + head[to], plus the weight of each set that holds both ends.
type pricer struct {
	costWeight float64
	tail, head []float64
	holding    [][]heldSet
	inside     []float64
	all        []edge
	reduced    []float64
}

type heldSet struct {
	stops  []uint16
	weight float64
}

// price returns the Lagrangian bound over all live edges, which is valid whatever the multipliers are (Neumaier and
// Shcherbina 2004), and the most promising edges that the LP lacks. With a cost weight of zero the multipliers are a
// Farkas ray, and a positive bound proves that there is no solution.
func (lp *lp) price(ctx context.Context, dual []float64, costWeight float64) (bound float64, entering []edge, err error) {
	bound = lp.spread(dual, costWeight)
	tolerance := 1e-10
	if costWeight > 0 {
		tolerance = 1e-7 * lp.unit
	}
	var best shortlist
	err = lp.scan(ctx, func(edges []edge, reduced []float64) {
		best.reset(enteringPerStop)
		if edges[0].from == 0 {
			best.reset(lp.n/4 + enteringPerStop)
		}
		for k, cost := range reduced {
			if cost >= 0 {
				continue
			}
			e := edges[k]
			if bound += cost * lp.upper(e); cost < -tolerance && !lp.has(e) {
				if costWeight == 0 {
					cost /= lp.cost(e) + 1
				}
				best.offer(e, cost)
			}
		}
		entering = append(entering, best.edges...)
	})
	return bound, entering, err
}

// spread loads the pricer, and returns the part of the bound that does not depend on the edges.
func (lp *lp) spread(dual []float64, costWeight float64) float64 {
	p, n, unit := &lp.pricer, lp.n, 1.0
	if p.tail == nil {
		p.tail, p.head, p.inside, p.holding = make([]float64, n), make([]float64, n), make([]float64, n), make([][]heldSet, n)
	}
	if p.costWeight = costWeight; costWeight > 0 {
		unit = lp.unit
	}
	bound, routes, everywhere, magnitude := costWeight*lp.constant, costWeight*lp.fixed, 0.0, 0.0
	for i := range n {
		p.tail[i], p.head[i], p.holding[i] = unit*dual[i], unit*dual[lp.heads()+i], p.holding[i][:0]
		magnitude += math.Abs(p.tail[i]) + math.Abs(p.head[i])
		if i > 0 {
			bound += p.tail[i] + p.head[i]
		}
	}
	routes += p.tail[0] + p.head[0]
	for k, r := range lp.rows {
		y, side := unit*dual[lp.degreeRows()+k], r.lower
		if y < 0 {
			side = r.upper
		}
		if y == 0 || math.IsInf(side, 0) {
			continue
		}
		bound, routes = bound+y*(side-r.constant), routes-y*r.routes
		magnitude += math.Abs(y) * float64(n*len(r.terms))
		for _, t := range r.terms {
			c := t.table
			everywhere += y * c[0]
			for _, i := range t.stops {
				p.tail[i] += y * (c[2] - c[0])
				p.head[i] += y * (c[1] - c[0])
				p.holding[i] = append(p.holding[i], heldSet{t.stops, y * (c[3] - c[2] - c[1] + c[0])})
			}
		}
	}
	for i := range p.tail {
		p.tail[i] += everywhere
	}
	// The last part gives way for rounding error, which grows with the multipliers rather than with the bound.
	return bound + min(routes*lp.minRoutes, routes*lp.maxRoutes) - 2e-15*magnitude
}

// scan visits the live edges out of each node that has any, with their reduced costs.
func (lp *lp) scan(ctx context.Context, visit func(edges []edge, reduced []float64)) error {
	p, rest := &lp.pricer, lp.live
	for i := range lp.n {
		var edges []edge
		if lp.live == nil {
			if err := ctx.Err(); err != nil {
				return err
			}
			p.all = lp.edgesFrom(i, p.all[:0])
			edges = p.all
		} else {
			count := 0
			for count < len(rest) && int(rest[count].from) == i {
				count++
			}
			edges, rest = rest[:count], rest[count:]
		}
		if len(edges) == 0 {
			continue
		}
		clear(p.inside)
		for _, set := range p.holding[i] {
			for _, j := range set.stops {
				p.inside[j] += set.weight
			}
		}
		p.reduced = p.reduced[:0]
		dist, rate := lp.in.Dist[i*lp.n:], p.costWeight*lp.rate
		for _, e := range edges {
			p.reduced = append(p.reduced, rate*float64(dist[e.to])-p.tail[i]-p.head[e.to]-p.inside[e.to])
		}
		visit(edges, p.reduced)
	}
	return nil
}

// edgesFrom appends the usable edges whose from is i.
func (p *problem) edgesFrom(i int, edges []edge) []edge {
	first := i + 1
	if p.directed {
		first = 0
	}
	for j := first; j < p.n; j++ {
		if p.usable(i, j) {
			edges = append(edges, edge{uint16(i), uint16(j)})
		}
	}
	return edges
}

// eliminate takes out of the live edges those that would lift the last priced bound to the cutoff. It returns a reduced
// cost above which every edge is gone. A list that would hardly shrink is left as it is, shared with other nodes.
func (lp *lp) eliminate(ctx context.Context, bound float64, cutoff int64) (limit float64, err error) {
	if cutoff >= model.Unlimited {
		return math.Inf(1), nil
	}
	limit = max(float64(cutoff-1)-bound, 0) + 1e-4 + 1e-11*float64(cutoff)
	live := make([]edge, 0, len(lp.live))
	err = lp.scan(ctx, func(edges []edge, reduced []float64) {
		for k, cost := range reduced {
			if cost <= limit && len(live) <= liveLimit {
				live = append(live, edges[k])
			}
		}
	})
	if err == nil && len(live) <= liveLimit && (lp.live == nil || 20*len(live) < 19*len(lp.live)) {
		lp.live = slices.Clone(live)
	}
	return limit, err
}

// shortlist keeps the few edges of lowest rank.
type shortlist struct {
	edges []edge
	ranks []float64
	size  int
}

func (s *shortlist) reset(size int) { s.edges, s.ranks, s.size = s.edges[:0], s.ranks[:0], size }

func (s *shortlist) offer(e edge, rank float64) {
	if len(s.ranks) == s.size {
		if rank >= s.ranks[s.size-1] {
			return
		}
		s.edges, s.ranks = s.edges[:s.size-1], s.ranks[:s.size-1]
	}
	at, _ := slices.BinarySearch(s.ranks, rank)
	s.edges, s.ranks = slices.Insert(s.edges, at, e), slices.Insert(s.ranks, at, rank)
}
