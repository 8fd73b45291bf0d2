package cuts

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// radialBound is a bound that takes three passes over the matrix and no LP. It needs no triangle inequality.
//
// Give each node a height, here its shortest distance from the depot. The customers above any level need k(S)
// vehicles, which all climb past it and come back, so the total climb of a plan has a lower bound. Charge a share of
// each edge's climb to that; of what is left of the lengths, each customer pays for its two cheapest edges.
func (p *problem) radialBound(ctx context.Context) float64 {
	height := p.heights(ctx)
	order := p.customers()
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(height[b], height[a]) })
	var climb float64
	var demand int64
	for k, i := range order {
		demand += p.in.Demand[i]
		if k+1 < len(order) {
			climb += 2 * p.vehicles(demand) * (height[i] - height[order[k+1]])
		} else {
			climb += 2 * p.minRoutes * height[i]
		}
	}
	var length float64
	for k, rest := range p.cheapestEdges(ctx, height) {
		length = max(length, climbShares[k]*climb+rest)
	}
	if ctx.Err() != nil || math.IsInf(length, 0) {
		length = 0 // The LP will show that a customer is cut off.
	}
	return (p.constant + p.fixed*p.minRoutes + p.rate*length) * (1 - 1e-11)
}

var climbShares = [...]float64{0, 0.7, 1}

// heights runs Dijkstra's algorithm from the depot. What it cannot reach stays at zero.
func (p *problem) heights(ctx context.Context) []float64 {
	height := make([]float64, p.n)
	left, label := p.customers(), slices.Repeat([]int64{math.MaxInt64}, p.n)
	label[0] = 0
	for at := 0; len(left) > 0 && ctx.Err() == nil; {
		dist, nearest := p.in.Dist[at*p.n:], 0
		for k, j := range left {
			if dist[j] >= 0 {
				label[j] = min(label[j], label[at]+dist[j])
			}
			if label[j] < label[left[nearest]] {
				nearest = k
			}
		}
		if at = left[nearest]; label[at] == math.MaxInt64 {
			break
		}
		height[at], left = float64(label[at]), slices.Delete(left, nearest, nearest+1)
	}
	return height
}

// cheapestEdges returns, for each share, the least that the customers pay. Two customers split an edge between them.
func (p *problem) cheapestEdges(ctx context.Context, height []float64) (total [len(climbShares)]float64) {
	// least holds the two cheapest edges of each node; if directed, the cheapest out and the cheapest in.
	least := make([][len(climbShares)][2]float64, p.n)
	for i := range least {
		for k := range climbShares {
			least[i][k] = [2]float64{math.Inf(1), math.Inf(1)}
		}
	}
	note := func(pair *[2]float64, end int, cost float64) {
		switch {
		case p.directed && cost < pair[end]:
			pair[end] = cost
		case !p.directed && cost < pair[1]:
			pair[0], pair[1] = min(pair[0], cost), max(pair[0], cost)
		}
	}
	var edges []edge
	for i := 0; i < p.n && ctx.Err() == nil; i++ {
		edges = p.edgesFrom(i, edges[:0])
		for _, e := range edges {
			length, climb := float64(p.in.Dist[p.index(e)]), math.Abs(height[i]-height[e.to])
			for k, share := range climbShares {
				cost := length - share*climb
				if i != 0 && e.to != 0 {
					cost /= 2
				}
				note(&least[i][k], 0, cost)
				if note(&least[e.to][k], 1, cost); i == 0 && p.upper(e) == 2 {
					note(&least[e.to][k], 1, cost)
				}
			}
		}
	}
	for _, node := range least[1:] {
		for k, pair := range node {
			total[k] += pair[0] + pair[1]
		}
	}
	return total
}
