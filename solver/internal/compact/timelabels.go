package compact

import "milkrun/solver/vrp"

// millerTuckerZemlin adds, for time and for distance where each is limited, labels after Miller, Tucker and Zemlin
// (1960). u(i) is the arrival at i, after any waiting; t(i,j) includes the service at i; T is the limit. Windows are
// bounds on u, and a capacity comes from Gouveia's flow.
func (f *formulation) millerTuckerZemlin() {
	for _, m := range f.meters {
		u := make([]int, f.in.N)
		for i := 1; i < f.in.N; i++ {
			// A customer that can never be in time has no arcs in a tight model; in the textbook its bounds cross.
			u[i] = f.continuous(f.name(m.Name, 0, i, absent), m.a(i), m.b(i))
		}
		if f.tight {
			f.liftedArrivalBounds(m, u)
		} else {
			f.depotArrivalBounds(m, u)
		}
		f.arrivalsRise(m, u)
		f.advances = append(f.advances, m.advances)
		f.fills = append(f.fills, func(route vrp.Route, values []float64) {
			m.follow(route, func(_, j int, value float64) { values[u[j]] = value })
		})
	}
	f.limitedLoads()
}

// depotArrivalBounds states u(i) ≥ t(0,i)·x(0,i) and u(i) ≤ T − t(i,0)·x(i,0).
func (f *formulation) depotArrivalBounds(m *meter, u []int) {
	for i := 1; i < f.in.N; i++ {
		if x := f.x(0, 0, i); x != absent {
			f.atLeast(f.name(m.Name+"_first", 0, i, absent), 0)
			f.add(1, u[i])
			f.add(-m.t(0, i), x)
		}
		if x := f.x(0, i, 0); x != absent {
			f.atMost(f.name(m.Name+"_last", 0, i, absent), m.b(0))
			f.add(1, u[i])
			f.add(m.t(i, 0), x)
		}
	}
}

// liftedArrivalBounds extends those rows to every neighbour, after Desrochers and Laporte (1991). With u(i) in
// [a(i), b(i)]: u(i) ≥ a(i) + Σ (a(j) + t(j,i) − a(i))⁺·x(j,i), and u(i) ≤ b(i) − Σ (b(i) + t(i,j) − b(j))⁺·x(i,j).
func (f *formulation) liftedArrivalBounds(m *meter, u []int) {
	for i := 1; i < f.in.N; i++ {
		f.atLeast(f.name(m.Name+"_after", 0, i, absent), m.a(i))
		f.add(1, u[i])
		for j := range f.in.N {
			f.add(-max(m.a(j)+m.t(j, i)-m.a(i), 0), f.x(0, j, i))
		}
		f.atMost(f.name(m.Name+"_before", 0, i, absent), m.b(i))
		f.add(1, u[i])
		for j := range f.in.N {
			f.add(max(m.b(i)+m.t(i, j)-m.b(j), 0), f.x(0, i, j))
		}
	}
}

// arrivalsRise states u(j) ≥ u(i) + t(i,j)·x(i,j) − M·(1 − x(i,j)). M is T in the textbook, and else the least that
// will do, b(i) − a(j).
func (f *formulation) arrivalsRise(m *meter, u []int) {
	f.customerArcs(0, func(i, j, x int) {
		big := m.b(0)
		if f.tight {
			if big = m.b(i) - m.a(j); big+m.t(i, j) <= 0 {
				return // The bounds say as much.
			}
		}
		f.atLeast(f.name(m.Name+"_rise", 0, i, j), -big)
		f.add(1, u[j])
		f.add(-1, u[i])
		f.add(-m.t(i, j)-big, x)
	})
}
