package compact

import "milkrun/solver/vrp"

// desrochersLaporte adds the lifted load labels of Desrochers and Laporte (1991), as corrected by Kara, Laporte and
// Bektaş (2004). u(i) is the load collected on leaving i.
func (f *formulation) desrochersLaporte() {
	u := make([]int, f.in.N)
	for i := 1; i < f.in.N; i++ {
		// The rows imply both bounds.
		u[i] = f.continuous(f.name("u", 0, i, absent), 0, max(f.capacity(0), f.d[i]+f.largestOtherDemand(i)))
	}
	f.labelsRise(u)
	f.labelsLeaveRoom(u)
	f.labelsCoverPredecessor(u)
	f.demandRulesOutLoops(0)
	f.fills = append(f.fills, func(route vrp.Route, values []float64) {
		var collected float64
		for _, i := range route.Stops {
			collected += f.d[i]
			values[u[i]] = collected
		}
	})
}

// largestOtherDemand returns M(i).
func (f *formulation) largestOtherDemand(i int) (largest float64) {
	for j, d := range f.d {
		if j != i {
			largest = max(largest, d)
		}
	}
	return largest
}

// labelsRise states u(i) − u(j) + Q·x(i,j) + (Q − d(i) − d(j))·x(j,i) ≤ Q − d(j).
func (f *formulation) labelsRise(u []int) {
	q := f.capacity(0)
	for i := 1; i < f.in.N; i++ {
		for j := 1; j < f.in.N; j++ {
			if f.x(0, i, j) == absent && f.x(0, j, i) == absent {
				continue
			}
			f.atMost(f.name("rise", 0, i, j), q-f.d[j])
			f.add(1, u[i])
			f.add(-1, u[j])
			f.add(q, f.x(0, i, j))
			f.add(q-f.d[i]-f.d[j], f.x(0, j, i))
		}
	}
}

// labelsLeaveRoom states u(i) ≤ Q − (Q − M(i) − d(i))·x(0,i) − Σ d(j)·x(i,j).
func (f *formulation) labelsLeaveRoom(u []int) {
	q := f.capacity(0)
	for i := 1; i < f.in.N; i++ {
		f.atMost(f.name("room", 0, i, absent), q)
		f.add(1, u[i])
		f.add(q-f.largestOtherDemand(i)-f.d[i], f.x(0, 0, i))
		for j := 1; j < f.in.N; j++ {
			f.add(f.d[j], f.x(0, i, j))
		}
	}
}

// labelsCoverPredecessor states u(i) ≥ d(i) + Σ d(j)·x(j,i).
func (f *formulation) labelsCoverPredecessor(u []int) {
	for i := 1; i < f.in.N; i++ {
		f.atLeast(f.name("collected", 0, i, absent), f.d[i])
		f.add(1, u[i])
		for j := 1; j < f.in.N; j++ {
			f.add(-f.d[j], f.x(0, j, i))
		}
	}
}
