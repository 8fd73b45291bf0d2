package desk

import (
	"cmp"
	"maps"
	"slices"

	"milkrun/app/internal/scenario"
)

// steadied returns the result with its routes numbered like those of an earlier plan that they share the most stops
// with, so that colours stay put as a search improves or a scenario is solved again. The rest follow the table's order.
func (f *Facts) steadied(r *scenario.Result) *scenario.Result {
	if r.Plan == nil {
		return r
	}
	index, routes := f.Indices(), slices.Clone(r.Plan.Routes)
	first := func(route scenario.Route) int {
		least := len(f.Stops)
		for _, id := range route.Stops {
			if i := index[id]; !f.IsDepot(i) {
				least = min(least, i)
			}
		}
		return least
	}
	slices.SortFunc(routes, func(a, b scenario.Route) int { return cmp.Compare(first(a), first(b)) })

	type match struct{ route, number int }
	shared := map[match]int{}
	for at, route := range routes {
		for _, id := range route.Stops {
			if number := f.RouteOf[index[id]]; number > 0 && number <= len(routes) {
				shared[match{at, number}]++
			}
		}
	}
	matches := slices.SortedFunc(maps.Keys(shared), func(a, b match) int {
		return cmp.Or(cmp.Compare(shared[b], shared[a]), cmp.Compare(a.number, b.number), cmp.Compare(a.route, b.route))
	})
	numbered, placed := make([]scenario.Route, len(routes)), make([]bool, len(routes))
	for _, m := range matches {
		if !placed[m.route] && numbered[m.number-1].Stops == nil {
			numbered[m.number-1], placed[m.route] = routes[m.route], true
		}
	}
	free := 0
	for at, route := range routes {
		if !placed[at] {
			for numbered[free].Stops != nil {
				free++
			}
			numbered[free] = route
		}
	}
	steady := *r
	steady.Plan = &scenario.Plan{Routes: numbered}
	return &steady
}
