package cp

import (
	"iter"
	"slices"

	"milkrun/solver/internal/model"
)

// matching is a flow in which each customer sends one unit to a successor and takes one from a predecessor, with its
// dual values. In its network, node i is the sending side of i and node N+i the taking side. What the depot takes it
// sends again, along an arc whose flow is the number of routes.
type matching struct {
	// after and before are a customer's partners, or none.
	after, before []int
	routes        int
	// The reduced cost of a leg is its cost less send[i] and take[j]. None is negative, and those in use are zero.
	send, take []int64
}

func (m *matching) copyFrom(other *matching) {
	m.after, m.before = append(m.after[:0], other.after...), append(m.before[:0], other.before...)
	m.send, m.take = append(m.send[:0], other.send...), append(m.take[:0], other.take...)
	m.routes = other.routes
}

// assignment is the relaxation that keeps only allDifferent and the number of routes.
type assignment struct {
	matching
	// rate and fixed are each customer's least among its types. They only rise as the search goes down, which keeps
	// the dual values feasible.
	rate, fixed []int64
	// bound is the matching's cost. Once every variable is fixed, it is the plan's.
	bound int64
}

func newAssignment(nodes int) assignment {
	return assignment{
		matching: matching{
			after: slices.Repeat([]int{none}, nodes), before: slices.Repeat([]int{none}, nodes),
			send: make([]int64, nodes), take: make([]int64, nodes),
		},
		rate: make([]int64, nodes), fixed: make([]int64, nodes),
	}
}

func (e *engine) legCost(i, j int) int64 {
	cost := max(e.rate[i], e.rate[j]) * e.Dist[i*e.N+j]
	if i == depot {
		cost += e.fixed[j]
	}
	return cost
}

func (e *engine) reducedCost(i, j int) int64 { return e.legCost(i, j) - e.send[i] - e.take[j] }

// propagateAssignment repairs the matching, then removes the legs that are in no matching below the cutoff.
func (e *engine) propagateAssignment() {
	e.readCosts()
	e.dropStaleLegs()
	e.routes = max(e.routes, e.fewest)
	for i := 1; i < e.N && !e.failed; i++ {
		if e.after[i] == none {
			e.augment(i)
		}
	}
	for !e.failed && atDepot(e.before) < e.routes {
		e.augment(depot)
	}
	if e.failed {
		return
	}
	e.bound = 0
	for i := 1; i < e.N; i++ {
		if e.bound += e.legCost(i, e.after[i]); e.before[i] == depot {
			e.bound += e.legCost(depot, i)
		}
	}
	gap := e.board.Cutoff() - e.bound
	e.require(gap > 0)
	for i := 0; i < e.N && gap < model.Unlimited/2 && !e.interrupted(i); i++ {
		for j := range e.next[i].all() {
			if e.reducedCost(i, j) >= gap {
				e.removeLeg(i, j)
			}
		}
	}
	e.propagateAllDifferent()
}

func (e *engine) readCosts() {
	for i := 1; i < e.N; i++ {
		e.rate[i], e.fixed[i] = model.Unlimited, model.Unlimited
		for kind, serves := range e.serves {
			if serves.has(i) {
				e.rate[i], e.fixed[i] = min(e.rate[i], e.Types[kind].Rate), min(e.fixed[i], e.Types[kind].Fixed)
			}
		}
	}
}

// dropStaleLegs takes out of the matching the legs that were removed or became dearer.
func (e *engine) dropStaleLegs() {
	stale := func(i, j int) bool { return !e.next[i].has(j) || e.reducedCost(i, j) != 0 }
	for c := 1; c < e.N; c++ {
		if j := e.after[c]; j != none && stale(c, j) {
			e.after[c] = none
		}
		if i := e.before[c]; i != none && stale(i, c) {
			e.before[c] = none
		}
	}
}

// atDepot counts the customers whose partner is the depot.
func atDepot(partners []int) (count int) {
	for _, partner := range partners[1:] {
		if partner == depot {
			count++
		}
	}
	return count
}

// returns yields the sending sides that the residual network reaches from the taking side of j.
func (e *engine) returns(j int) iter.Seq[int] {
	return func(yield func(int) bool) {
		if j != depot {
			yield(e.before[j])
			return
		}
		for i, after := range e.after {
			if (after == depot || i == depot && e.routes < e.MaxRoutes) && !yield(i) {
				return
			}
		}
	}
}

// augment sends one more unit from a node along a cheapest path, or fails if there is none.
func (e *engine) augment(source int) {
	l, n := &e.labels, e.N
	l.reset(2 * n)
	l.offer(source, 0, none)
	perRoute, depotShort := e.send[depot]+e.take[depot], atDepot(e.after) < e.routes
	for settled := 63; ; settled++ { // The first turn looks whether the search has halted.
		node := l.settle()
		if e.require(node != none); e.interrupted(settled) {
			return
		}
		reach := l.value[node]
		switch j := node - n; {
		case j < 0:
			for j := range e.next[node].all() {
				l.offer(n+j, reach+e.reducedCost(node, j), node)
			}
			if node == depot && e.routes > e.fewest {
				l.offer(n+depot, reach-perRoute, node)
			}
		case j == depot && depotShort || j != depot && e.before[j] == none:
			e.reroute(node)
			return
		default:
			for i := range e.returns(j) {
				if i == depot && j == depot {
					l.offer(i, reach+perRoute, node)
				} else {
					l.offer(i, reach, node)
				}
			}
		}
	}
}

// reroute updates the dual values from the labels, and the matching along the path to the sink.
func (e *engine) reroute(sink int) {
	l, n := &e.labels, e.N
	for i := range n {
		e.send[i] += max(l.value[sink]-l.value[i], 0)
		e.take[i] -= max(l.value[sink]-l.value[n+i], 0)
	}
	for node := sink; l.via[node] != none; node = l.via[node] {
		switch i, j := l.via[node], node-n; {
		case i == n+depot && node == depot:
			e.routes++
		case j < 0: // A leg given up; the path's next and last legs overwrite it.
		case i == depot && j == depot:
			e.routes--
		default:
			e.after[i], e.before[j] = j, i
			e.after[depot], e.before[depot] = none, none
		}
	}
}
