package cp

import (
	"cmp"
	"slices"

	"milkrun/solver/internal/model"
)

func largestFirst(types []model.Type) []int {
	order := make([]int, len(types))
	for kind := range order {
		order[kind] = kind
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(types[b].Capacity, types[a].Capacity) })
	return order
}

// propagateFleet keeps each type within its count, and enough room for the demand that is not on a finished route.
func (e *engine) propagateFleet() {
	clear(e.closed)
	clear(e.started)
	demand, finished, unfinished := e.TotalDemand, 0, 0
	for _, c := range e.chains {
		kind := e.kind(c.head)
		if c.starts && kind != none {
			e.started[kind]++
		}
		if c.starts && c.ends && kind != none {
			e.closed[kind]++
			demand, finished = demand-c.load, finished+1
		} else {
			unfinished = 1
		}
	}
	var room int64
	needed, vehicles := 0, e.MaxRoutes-finished
	for _, kind := range e.largestFirst {
		t := &e.Types[kind]
		e.require(e.started[kind] <= t.Count)
		count := max(min(t.Count-e.closed[kind], vehicles), 0)
		needed += int(min(int64(count), (max(demand-room, 0)+t.Capacity-1)/t.Capacity))
		// No route can waste more than the total demand, so room need not grow beyond twice that, and cannot overflow.
		room += t.Capacity * min(int64(count), 2*e.TotalDemand/t.Capacity+1)
		room, vehicles = min(room, 2*e.TotalDemand+1), vehicles-count
	}
	e.fewest = max(finished+max(needed, unfinished), e.MinRoutes)
	e.require(room >= demand && e.fewest <= e.MaxRoutes)
	for _, c := range e.chains {
		if !e.failed {
			e.fitChain(c, room-demand)
		}
	}
}

// fitChain keeps a chain from starting a route with no vehicle left, or from finishing one that wastes more than the
// slack.
func (e *engine) fitChain(c chain, slack int64) {
	counted := c.starts && e.kindCount[c.head] == 1
	if counted && c.ends {
		return
	}
	mayStart, mayFinish := false, false
	for kind := range e.Types {
		if !e.serves[kind].has(c.head) {
			continue
		}
		t := &e.Types[kind]
		free := counted || e.started[kind] < t.Count
		if !free && c.starts || e.closed[kind] == t.Count {
			e.removeKind(c.head, kind)
		}
		mayStart, mayFinish = mayStart || free, mayFinish || t.Capacity-c.load <= slack
	}
	if !mayStart {
		e.removeLeg(depot, c.head)
	}
	if !mayFinish {
		e.keepOpen(c)
	}
}
