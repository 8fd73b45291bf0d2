package compact

import (
	"maps"
	"slices"

	"milkrun/solver/vrp"
)

// demandRulesOutLoops notes that the load rows of type k allow no loop through a customer with demand.
func (f *formulation) demandRulesOutLoops(k int) {
	f.advances = append(f.advances, func(a arc) bool { return a.k == k && f.d[a.i]+f.d[a.j] > 0 })
}

// loopGuard rules out the loops that miss the depot and that no other row notices: those along which no load is
// delivered and no time passes. Each of the z customers that could lie on one takes a unit of a flow h, which runs
// on such idle arcs and is fed by all others: z·Σ other x(j,i) + Σ h(j,i) ≥ Σ h(i,j) + 1, with h ≤ (z−1)·x.
// It adds nothing to a model of ordinary data.
func (f *formulation) loopGuard() {
	idle, customers := f.idleArcs()
	z, h := float64(len(customers)), f.newGrid()
	for _, i := range customers {
		for _, j := range customers {
			if slices.ContainsFunc(f.arcAt, func(x grid) bool { return idle[x.at(i, j)] }) {
				h.set(i, j, f.continuous(named("h", absent, i, j), 0, z-1))
				f.atMost(named("idle_carry", absent, i, j), 0)
				f.add(1, h.at(i, j))
				f.addArcsIf(1-z, i, j, idle, true)
			}
		}
	}
	for _, i := range customers {
		f.atLeast(named("no_loop", absent, i, absent), 1)
		f.addNetInflow(h, i)
		for j := range f.in.N {
			f.addArcsIf(z, j, i, idle, false)
		}
	}
	f.fills = append(f.fills, func(route vrp.Route, values []float64) {
		var ahead float64
		for at := len(route.Stops) - 1; at > 0; at-- {
			i, j := route.Stops[at-1], route.Stops[at]
			if ahead++; idle[f.x(route.Vehicle, i, j)] {
				values[h.at(i, j)] = ahead
			} else {
				ahead = 0
			}
		}
	})
}

// addArcsIf adds a multiple of the arc (i,j) to the last row, for each type for which it is idle, or is not.
func (f *formulation) addArcsIf(value float64, i, j int, idle map[int]bool, wanted bool) {
	for _, arcs := range f.arcAt {
		if x := arcs.at(i, j); idle[x] == wanted {
			f.add(value, x)
		}
	}
}

// idleArcs returns the columns of the arcs that could lie on an unnoticed loop, and the customers that they join.
func (f *formulation) idleArcs() (idle map[int]bool, customers []int) {
	idle = map[int]bool{}
	in, out := make([]int, f.in.N), make([]int, f.in.N)
	for x, a := range f.arcs {
		if a.i != 0 && a.j != 0 && !slices.ContainsFunc(f.advances, func(advances func(arc) bool) bool { return advances(a) }) {
			idle[x] = true
			out[a.i]++
			in[a.j]++
		}
	}
	onLoop := func(i int) bool { return in[i] > 0 && out[i] > 0 || f.undirected && in[i]+out[i] > 1 }
	maps.DeleteFunc(idle, func(x int, _ bool) bool { return !onLoop(f.arcs[x].i) || !onLoop(f.arcs[x].j) })
	for i := 1; i < f.in.N && len(idle) > 0; i++ {
		if onLoop(i) {
			customers = append(customers, i)
		}
	}
	return idle, customers
}
