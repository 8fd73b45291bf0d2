package compact

import "milkrun/solver/vrp"

// gavishGraves adds the one-commodity flow of Gavish and Graves (1978). f(i,j) is what is still on board on an arc
// from a customer, for a vehicle that leaves the depot with Q.
func (f *formulation) gavishGraves() {
	q, flow := f.capacity(0), f.newGrid()
	for _, a := range f.arcs {
		if a.i != 0 {
			flow.set(a.i, a.j, f.continuous(f.name("f", 0, a.i, a.j), 0, q))
		}
	}
	f.flowOnlyOnUsedArcs(flow)
	f.flowDelivers(flow)
	f.demandRulesOutLoops(0)
	f.fills = append(f.fills, func(route vrp.Route, values []float64) {
		left := q
		legs(route, func(i, j int) {
			if left -= f.d[i]; i != 0 {
				values[flow.at(i, j)] = left
			}
		})
	})
}

// flowOnlyOnUsedArcs states f(i,j) ≤ Q·x(i,j).
func (f *formulation) flowOnlyOnUsedArcs(flow grid) {
	f.customerArcs(0, func(i, j, x int) {
		f.atMost(f.name("carry", 0, i, j), 0)
		f.add(1, flow.at(i, j))
		f.add(-f.capacity(0), x)
	})
}

// flowDelivers states Q·x(0,i) + Σ f(j,i) = Σ f(i,j) + d(i).
func (f *formulation) flowDelivers(flow grid) {
	for i := 1; i < f.in.N; i++ {
		f.equal(f.name("deliver", 0, i, absent), f.d[i])
		f.add(f.capacity(0), f.x(0, 0, i))
		f.addNetInflow(flow, i)
	}
}

// addNetInflow adds Σ flow(j,i) − Σ flow(i,j) to the last row.
func (f *formulation) addNetInflow(flow grid, i int) {
	for j := range f.in.N {
		f.add(1, flow.at(j, i))
		f.add(-1, flow.at(i, j))
	}
}

// gouveiaFlow adds the same flow for type k with the bounds of Gouveia (1995), d(j)·x ≤ f ≤ (Q − d(i))·x, by the
// substitution f = g + d(j)·x. There is no flow into the depot.
func (f *formulation) gouveiaFlow(k int) {
	q, spare := f.capacity(k), f.newGrid()
	f.customerArcs(k, func(i, j, _ int) { spare.set(i, j, f.continuous(f.name("g", k, i, j), 0, q)) })
	f.spareFlowDelivers(k, spare)
	f.spareFlowOnlyOnUsedArcs(k, spare)
	f.demandRulesOutLoops(k)
	f.fillForType(k, func(route vrp.Route, values []float64) {
		left := q
		legs(route, func(i, j int) {
			if left -= f.d[j]; i != 0 && j != 0 {
				values[spare.at(i, j)] = left
			}
		})
	})
}

// spareFlowDelivers states Q·x(0,i) + Σ (g(j,i) + d(i)·x(j,i)) ≥ Σ (g(i,j) + d(j)·x(i,j)) + d(i). With several types
// the last term counts only for the type that serves i.
func (f *formulation) spareFlowDelivers(k int, spare grid) {
	for i := 1; i < f.in.N; i++ {
		if n := f.name("deliver", k, i, absent); f.served == nil {
			f.atLeast(n, f.d[i])
		} else {
			f.atLeast(n, 0)
			f.add(-f.d[i], f.served[k][i])
		}
		f.add(f.capacity(k), f.x(k, 0, i))
		f.addNetInflow(spare, i)
		for j := 1; j < f.in.N; j++ {
			f.add(f.d[i], f.x(k, j, i))
			f.add(-f.d[j], f.x(k, i, j))
		}
	}
}

// spareFlowOnlyOnUsedArcs states g(i,j) ≤ (Q − d(i) − d(j))·x(i,j).
func (f *formulation) spareFlowOnlyOnUsedArcs(k int, spare grid) {
	f.customerArcs(k, func(i, j, x int) {
		f.atMost(f.name("carry", k, i, j), 0)
		f.add(1, spare.at(i, j))
		f.add(f.d[i]+f.d[j]-f.capacity(k), x)
	})
}

// fillForType registers a fill that concerns the routes of one type.
func (f *formulation) fillForType(k int, fill func(vrp.Route, []float64)) {
	f.fills = append(f.fills, func(route vrp.Route, values []float64) {
		if route.Vehicle == k {
			fill(route, values)
		}
	})
}
