package compact

import "milkrun/solver/vrp"

// twoCommodity adds the two opposite flows of Pavlikov and Petersen (2024). Each end of a route feeds it Q/2.
func (f *formulation) twoCommodity() {
	q, flow := f.capacity(0), f.newGrid()
	for _, a := range f.arcs {
		f.oppositeFlows("f", flow, a.i, a.j)
	}
	f.oppositeFlowsDeliver(flow)
	for x, a := range f.arcs {
		f.oppositeFlowsShare(flow, a.i, a.j, x, q/2)
	}
	f.demandRulesOutLoops(0)
	f.fills = append(f.fills, func(route vrp.Route, values []float64) {
		var delivered float64
		legs(route, func(i, j int) {
			delivered += f.d[i]
			values[flow.at(i, j)] += (q - delivered) / 2
			values[flow.at(j, i)] += delivered / 2
		})
	})
}

func (f *formulation) oppositeFlows(family string, flow grid, i, j int) {
	flow.set(i, j, f.continuous(f.name(family, 0, i, j), 0, f.capacity(0)))
	flow.set(j, i, f.continuous(f.name(family, 0, j, i), 0, f.capacity(0)))
}

// oppositeFlowsDeliver states Σ f(j,i) = Σ f(i,j) + d(i).
func (f *formulation) oppositeFlowsDeliver(flow grid) {
	for i := 1; i < f.in.N; i++ {
		f.equal(f.name("deliver", 0, i, absent), f.d[i])
		f.addNetInflow(flow, i)
	}
}

// oppositeFlowsShare states flow(i,j) + flow(j,i) = room·x(i,j).
func (f *formulation) oppositeFlowsShare(flow grid, i, j, x int, room float64) {
	f.equal(f.name("carry", 0, i, j), 0)
	f.add(1, flow.at(i, j))
	f.add(1, flow.at(j, i))
	f.add(-room, x)
}

// twoCommodityGouveia adds the same flows with Gouveia's bounds, by the substitution f(i,j) = g(i,j) + (d(j)/2)·x(i,j),
// and with none at the depot.
func (f *formulation) twoCommodityGouveia() {
	q, spare := f.capacity(0), f.newGrid()
	f.customerArcs(0, func(i, j, _ int) { f.oppositeFlows("g", spare, i, j) })
	f.spareOppositeFlowsDeliver(spare)
	f.customerArcs(0, func(i, j, x int) { f.oppositeFlowsShare(spare, i, j, x, (q-f.d[i]-f.d[j])/2) })
	f.demandRulesOutLoops(0)
	f.fills = append(f.fills, func(route vrp.Route, values []float64) {
		var delivered float64
		legs(route, func(i, j int) {
			if delivered += f.d[i]; i != 0 && j != 0 {
				values[spare.at(i, j)] = (q - delivered - f.d[j]) / 2
				values[spare.at(j, i)] = (delivered - f.d[i]) / 2
			}
		})
	})
}

// spareOppositeFlowsDeliver states (Q/2)·x(0,i) + Σ (g(j,i) + (d(i)/2)·x(i,j)) ≥ Σ (g(i,j) + (d(j)/2)·x(i,j)) + d(i).
func (f *formulation) spareOppositeFlowsDeliver(spare grid) {
	for i := 1; i < f.in.N; i++ {
		f.atLeast(f.name("deliver", 0, i, absent), f.d[i])
		f.add(f.capacity(0)/2, f.x(0, 0, i))
		f.addNetInflow(spare, i)
		for j := 1; j < f.in.N; j++ {
			f.add((f.d[i]-f.d[j])/2, f.x(0, i, j))
		}
	}
}
