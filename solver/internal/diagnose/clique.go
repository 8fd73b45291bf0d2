package diagnose

import (
	"context"
	"math/bits"
	"slices"

	"milkrun/solver/internal/model"
	"milkrun/solver/internal/reach"
	"milkrun/solver/vrp"
)

// The limits on the search for a clique, in pairs of stops times vehicle types.
const (
	largestGraph = 3_000_000
	mostPathWork = 200_000_000
)

// apart finds stops that can share no route: two that are locked together, one that may not be alone and suits no
// other, or more than there are vehicles. It guesses from direct legs and then proves by shortest paths, so that a
// problem without such stops pays for few.
func apart(ctx context.Context, in *model.Instance) *vrp.Conflict {
	pairs := in.N * in.N * len(in.Types)
	if pairs > largestGraph || in.MaxRoutes >= in.Customers() && !in.NoSingleStop && len(in.Together) == 0 {
		return nil
	}
	g := newClashes(ctx, in)
	if g == nil {
		return nil
	}
	for work := 0; work < mostPathWork; {
		conflict := g.suspect()
		if conflict == nil {
			return nil
		}
		proved := true
		for _, i := range g.involved(conflict) {
			if work += pairs; !g.exact[i] {
				proved = false
				if work >= mostPathWork || !g.followPaths(ctx, i) {
					return nil
				}
			}
		}
		if proved {
			return conflict
		}
	}
	return nil
}

// clashes is the graph of the pairs of customers that seem unable to share a route. An edge is certain once both its
// ends are exact.
type clashes struct {
	in    *model.Instance
	edges []bitset
	exact []bool
	// windows holds, for each type, what each of its limited resources allows.
	windows [][]window
}

type window struct {
	reach.Resource
	earliest, latest []int64
}

// newClashes returns nil if ctx ends.
func newClashes(ctx context.Context, in *model.Instance) *clashes {
	g := &clashes{in: in, exact: make([]bool, in.N), windows: make([][]window, len(in.Types))}
	for k := range in.Types {
		for _, r := range reach.Limited(in, k) {
			g.windows[k] = append(g.windows[k], window{r, r.Earliest(ctx), r.Latest(ctx)})
		}
	}
	if ctx.Err() != nil {
		return nil
	}
	for range in.N {
		g.edges = append(g.edges, make(bitset, (in.N+63)/64))
	}
	for i := 1; i < in.N; i++ {
		for j := 1; j < i; j++ {
			g.edges[i].set(j, true)
			g.edges[j].set(i, true)
		}
	}
	for k := range in.Types {
		for i := 1; i < in.N; i++ {
			g.allow(k, i, func(w, j int) int64 {
				r := &g.windows[k][w]
				if !in.HasArc(i, j) {
					return model.Unlimited
				}
				return r.earliest[i] + r.Step(i, j)
			})
		}
	}
	return g
}

// allow removes the edges from i to the customers that type k can serve after it, given the value of each of the
// type's resources on arriving there.
func (g *clashes) allow(k, i int, arrival func(w, j int) int64) {
	in, t := g.in, &g.in.Types[k]
	for j := 1; j < in.N && t.Allowed[i]; j++ {
		fits := t.Allowed[j] && in.Demand[i]+in.Demand[j] <= t.Capacity && g.edges[i].has(j)
		for w := 0; fits && w < len(g.windows[k]); w++ {
			fits = arrival(w, j) <= g.windows[k][w].latest[j]
		}
		if fits {
			g.edges[i].set(j, false)
			g.edges[j].set(i, false)
		}
	}
}

// followPaths makes a customer exact, unless ctx ends.
func (g *clashes) followPaths(ctx context.Context, i int) bool {
	for k, windows := range g.windows {
		var arrivals [][]int64
		for _, w := range windows {
			arrivals = append(arrivals, w.EarliestAfter(ctx, i, w.earliest[i]))
		}
		if ctx.Err() != nil {
			return false
		}
		g.allow(k, i, func(w, j int) int64 { return arrivals[w][j] })
	}
	g.exact[i] = true
	return true
}

// suspect returns a conflict that holds if the graph's edges do.
func (g *clashes) suspect() *vrp.Conflict {
	for _, pair := range g.in.Together {
		if g.edges[pair[0]].has(pair[1]) {
			return &vrp.Conflict{Cause: vrp.CauseLocks, Stops: pair[:]}
		}
	}
	for i := 1; i < g.in.N && g.in.NoSingleStop; i++ {
		if g.edges[i].common(g.edges[i]) == g.in.Customers()-1 {
			return &vrp.Conflict{Cause: vrp.CauseSearch, Stops: []int{i}}
		}
	}
	if stops := g.clique(g.in.MaxRoutes + 1); stops != nil {
		return &vrp.Conflict{Cause: vrp.CauseIncompatible, Stops: stops, Need: int64(len(stops)), Have: int64(g.in.MaxRoutes)}
	}
	return nil
}

// involved returns the ends of the edges on which a conflict rests.
func (g *clashes) involved(conflict *vrp.Conflict) []int {
	if conflict.Cause == vrp.CauseSearch {
		return customers(g.in.N)
	}
	return conflict.Stops
}

// cliqueStarts is the number of customers from which a clique is grown.
const cliqueStarts = 24

// clique looks for a clique of the given size, by adding each time the candidate that leaves the most candidates.
func (g *clashes) clique(size int) []int {
	degree := make([]int64, g.in.N)
	for i, edges := range g.edges {
		degree[i] = int64(edges.common(edges))
	}
	order := slices.DeleteFunc(customers(g.in.N), func(i int) bool { return degree[i] < int64(size-1) })
	sortDescending(order, func(i int) int64 { return degree[i] })
	for _, first := range order[:min(len(order), cliqueStarts)] {
		members, candidates := []int{first}, slices.Clone(g.edges[first])
		for len(members) < size {
			best, most := 0, size-len(members)-2
			for _, i := range order {
				if !candidates.has(i) {
					continue
				}
				if left := candidates.common(g.edges[i]); left > most {
					best, most = i, left
				}
			}
			if best == 0 {
				break
			}
			members = append(members, best)
			for w := range candidates {
				candidates[w] &= g.edges[best][w]
			}
		}
		if len(members) == size {
			slices.Sort(members)
			return members
		}
	}
	return nil
}

type bitset []uint64

func (b bitset) has(i int) bool { return b[i/64]>>(i%64)&1 != 0 }

func (b bitset) set(i int, on bool) {
	if b[i/64] &^= 1 << (i % 64); on {
		b[i/64] |= 1 << (i % 64)
	}
}

// common counts the members of both sets.
func (b bitset) common(other bitset) (count int) {
	for w, word := range b {
		count += bits.OnesCount64(word & other[w])
	}
	return count
}
