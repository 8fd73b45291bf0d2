package heuristic

import (
	"cmp"
	"slices"
)

// savings builds routes by the method of Clarke and Wright (1964), joining only near customers. It heeds nothing but
// the first type's capacity.
func (p *problem) savings() []tour {
	type link struct {
		from, to int32
		saving   int64
	}
	var links []link
	for _, c := range p.customers {
		for _, other := range p.near[c][:min(len(p.near[c]), 24)] {
			if !p.Symmetric || c < other || !slices.Contains(p.near[other][:min(len(p.near[c]), 24)], c) {
				links = append(links, link{c, other, p.from(c)[0] + p.Dist[other] - p.from(c)[other]})
			}
		}
	}
	slices.SortFunc(links, func(a, b link) int { return cmp.Compare(b.saving, a.saving) })

	// chain and load are indexed by a route's founding customer; owner is kept right at the two ends of each route.
	chain, load, owner := make([][]int32, p.N), slices.Clone(p.Demand), make([]int32, p.N)
	for _, c := range p.customers {
		chain[c], owner[c] = []int32{c}, c
	}
	for _, l := range links {
		a, b := owner[l.from], owner[l.to]
		if a == b || a == absent || b == absent || load[a]+load[b] > p.Types[0].Capacity {
			continue
		}
		head, tail := chain[a], chain[b]
		if p.Symmetric && head[0] == l.from {
			slices.Reverse(head)
		}
		if p.Symmetric && tail[0] != l.to {
			slices.Reverse(tail)
		}
		if head[len(head)-1] != l.from || tail[0] != l.to {
			continue
		}
		owner[l.from], owner[l.to] = absent, absent
		owner[head[0]], owner[tail[len(tail)-1]] = a, a
		chain[a], chain[b], load[a] = append(head, tail...), nil, load[a]+load[b]
	}
	var tours []tour
	for _, stops := range chain {
		if stops != nil {
			tours = append(tours, tour{stops: stops})
		}
	}
	return sortTours(tours, func(t tour) float64 { return -float64(len(t.stops)) }) // A short fleet drops the last.
}
