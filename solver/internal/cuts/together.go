package cuts

import (
	"slices"

	"milkrun/solver/internal/model"
	"milkrun/solver/internal/separate"
)

// gathered returns two copies of the demands in which each group of customers that must share a route has all its
// demand on one member: the first, and the last. Every route of a plan carries the same under these, so their capacity
// inequalities hold too, and they cut off a route that is full before it has met a whole group.
func gathered(in *model.Instance) (first, last []int64) {
	leader := make([]int, in.N)
	find := func(i int) int {
		for leader[i] != 0 {
			i = leader[i]
		}
		return i
	}
	for _, pair := range in.Together {
		if a, b := find(pair[0]), find(pair[1]); a != b {
			leader[max(a, b)] = min(a, b)
		}
	}
	first, last = make([]int64, in.N), make([]int64, in.N)
	for i, demand := range in.Demand {
		first[find(i)] += demand
	}
	left := slices.Clone(first)
	for i := in.N - 1; i > 0; i-- {
		last[i], left[find(i)] = left[find(i)], 0
	}
	return first, last
}

// groupSets returns the sets that violate a capacity inequality under the gathered demands.
func (w *worker) groupSets(limit int) (sets []separate.Set) {
	for _, separator := range w.groups {
		separator.Load(w.x.flows)
		sets = append(sets, w.varied(separator.Rounded(2*limit), limit/2, 0.2)...)
	}
	return sets
}
