package heuristic

import (
	"context"
	"slices"

	"milkrun/solver/internal/model"
)

const (
	// neighbourCount is the length of each customer's list of nearest customers.
	neighbourCount = 64
	// tinyProblem is the number of customers up to which the search takes no short cuts and adds more noise.
	tinyProblem = 15
)

// problem is an instance with the tables that all workers share. It is never modified.
type problem struct {
	*model.Instance
	customers []int32
	// into is Dist transposed, so that both directions of an insertion read one row each.
	into []int64
	// near lists each customer's nearest customers, nearest first.
	near [][]int32
	// group lists, for a customer bound to others, all who must share its route, itself included.
	group [][]int32
	// groupDemand is the demand of a customer's whole group, or its own.
	groupDemand []int64
	longest     int64
	// plain says that capacity and fleet size are the only rules, restricted that some type may not serve some stop.
	plain, restricted bool
	// metric says that adding a stop hardly ever shortens a route, which lets the search prune.
	metric bool
}

// newProblem returns nil if ctx ends first.
func newProblem(ctx context.Context, in *model.Instance) *problem {
	p := &problem{Instance: in, into: in.Dist, near: make([][]int32, in.N)}
	if !in.Symmetric {
		p.into = make([]int64, len(in.Dist))
		if !transpose(ctx, p.into, in.Dist, in.N) {
			return nil
		}
	}
	gaps := false
	for c := range int32(in.N) {
		if ctx.Err() != nil {
			return nil
		}
		for _, d := range p.from(c) {
			p.longest, gaps = max(p.longest, d), gaps || d < 0
		}
		if c > 0 {
			p.customers = append(p.customers, c)
			p.near[c] = p.nearest(c)
		}
	}
	for _, t := range in.Types {
		p.restricted = p.restricted || slices.Contains(t.Allowed, false)
	}
	p.bindGroups()
	p.plain = len(in.Types) == 1 && in.Types[0].Rate > 0 && len(in.Together) == 0 &&
		!gaps && !p.restricted && !in.Timed && !in.Ranged && !in.NoSingleStop
	p.metric = !p.tiny() && p.looksMetric(in.Dist) && (!in.Timed || p.looksMetric(in.Types[0].Time))
	return p
}

func (p *problem) tiny() bool { return len(p.customers) <= tinyProblem }

// from returns the distances from c, and to those to c.
func (p *problem) from(c int32) []int64 { return p.Dist[int(c)*p.N:][:p.N] }
func (p *problem) to(c int32) []int64   { return p.into[int(c)*p.N:][:p.N] }

func (p *problem) arc(i, j int32) int { return int(i)*p.N + int(j) }

func transpose(ctx context.Context, out, cells []int64, n int) bool {
	const band = 16 // Rows read side by side, so that each write fills whole cache lines.
	for top := 0; top < n && ctx.Err() == nil; top += band {
		for j := range n {
			for i := top; i < min(top+band, n); i++ {
				out[j*n+i] = cells[i*n+j]
			}
		}
	}
	return ctx.Err() == nil
}

// nearest ranks by the shorter direction. Ties go to the next higher numbers, so that a crowd at one address does not
// share one list.
func (p *problem) nearest(c int32) []int32 {
	from, to := p.from(c), p.to(c)
	stops := make([]int32, 0, neighbourCount)
	var keys [neighbourCount]uint64
	for step := 1; step < p.N; step++ {
		j := int(c) + step
		if j >= p.N {
			j -= p.N
		}
		key := min(uint64(from[j]), uint64(to[j])) // A forbidden arc becomes the longest.
		if j == 0 || len(stops) == neighbourCount && key >= keys[neighbourCount-1] {
			continue
		}
		if len(stops) < neighbourCount {
			stops = append(stops, 0)
		}
		at := len(stops) - 1
		for ; at > 0 && keys[at-1] > key; at-- {
			keys[at], stops[at] = keys[at-1], stops[at-1]
		}
		keys[at], stops[at] = key, int32(j)
	}
	return stops
}

// looksMetric samples detours and reports whether few are short cuts by more than rounding explains.
func (p *problem) looksMetric(cells []int64) bool {
	const samples = 1000
	var rng random
	shortCuts := 0
	for range samples {
		c := p.customers[rng.below(len(p.customers))]
		a, b := p.near[c][rng.below(tinyProblem)], int32(rng.below(p.N))
		in, out, direct := cells[p.arc(a, c)], cells[p.arc(c, b)], cells[p.arc(a, b)]
		if p.HasArc(int(a), int(c)) && p.HasArc(int(c), int(b)) && in+out+1 < direct-direct/20 {
			shortCuts++
		}
	}
	return shortCuts < samples/50
}

func (p *problem) bindGroups() {
	p.group, p.groupDemand = make([][]int32, p.N), slices.Clone(p.Demand)
	mates := make([][]int32, p.N)
	for _, pair := range p.Together {
		mates[pair[0]] = append(mates[pair[0]], int32(pair[1]))
		mates[pair[1]] = append(mates[pair[1]], int32(pair[0]))
	}
	seen := make([]bool, p.N)
	for _, c := range p.customers {
		if seen[c] || mates[c] == nil {
			continue
		}
		seen[c] = true
		members, demand := []int32{c}, int64(0)
		for at := 0; at < len(members); at++ {
			demand += p.Demand[members[at]]
			for _, m := range mates[members[at]] {
				if !seen[m] {
					seen[m], members = true, append(members, m)
				}
			}
		}
		for _, m := range members {
			p.group[m], p.groupDemand[m] = members, demand
		}
	}
}
