package compact

import "slices"

// grid holds a column, or absent, for each ordered pair of nodes.
type grid struct {
	n       int
	columns []int32
}

func (f *formulation) newGrid() grid {
	return grid{f.in.N, slices.Repeat([]int32{absent}, f.in.N*f.in.N)}
}

func (g grid) at(i, j int) int      { return int(g.columns[i*g.n+j]) }
func (g grid) set(i, j, column int) { g.columns[i*g.n+j] = int32(column) }

// x returns the column of an arc, or of the edge that stands for it.
func (f *formulation) x(k, i, j int) int { return f.arcAt[k].at(i, j) }

// customerArcs calls visit for each arc of type k between two customers, and once for each such edge.
func (f *formulation) customerArcs(k int, visit func(i, j, x int)) {
	for x, a := range f.arcs {
		if a.k == k && a.i != 0 && a.j != 0 {
			visit(a.i, a.j, x)
		}
	}
}

// usable reports whether the model has an arc. A forbidden one is left out, never priced.
func (f *formulation) usable(k, i, j int) bool {
	in, t := f.in, &f.in.Types[k]
	if !in.HasArc(i, j) || !t.Allowed[i] || !t.Allowed[j] || f.keep != nil && !f.keep(k, i, j) {
		return false
	}
	if !f.tight {
		return true
	}
	blocks := func(m *meter) bool { return m.k == k && !m.passes(i, j) }
	return in.Demand[i]+in.Demand[j] <= t.Capacity && !slices.ContainsFunc(f.meters, blocks)
}

func (f *formulation) arcVariables() {
	for k := range f.in.Types {
		f.arcAt = append(f.arcAt, f.newGrid())
		for i := range f.in.N {
			for j := range f.in.N {
				switch {
				case !f.undirected && f.usable(k, i, j):
					f.arcVariable(arc{k, i, j})
				case f.undirected && i < j && (f.usable(k, i, j) || f.usable(k, j, i)):
					f.edgeVariable(i, j)
				}
			}
		}
	}
}

func (f *formulation) arcVariable(a arc) {
	cost := float64(f.in.ArcCost(a.k, a.i, a.j))
	f.arcAt[a.k].set(a.i, a.j, f.variable(column{f.name("x", a.k, a.i, a.j), cost, 0, 1, true}))
	f.arcs = append(f.arcs, a)
}

// edgeVariable is binary between customers. At the depot it bears half the fixed cost, 2 is the route that serves
// one customer, and the degree rows make it whole.
func (f *formulation) edgeVariable(i, j int) {
	c := column{f.name("x", 0, i, j), float64(f.in.ArcCost(0, i, j)+f.in.ArcCost(0, j, i)) / 2, 0, 1, i != 0 || f.tight}
	if i == 0 && !f.in.NoSingleStop {
		c.upper = 2
	}
	x := f.variable(c)
	f.arcAt[0].set(i, j, x)
	f.arcAt[0].set(j, i, x)
	f.arcs = append(f.arcs, arc{0, i, j})
}

// addInto and addOutOf add every arc of type k that enters, or leaves, a node to the last row.
func (f *formulation) addInto(k, j int) {
	for i := range f.in.N {
		f.add(1, f.x(k, i, j))
	}
}

func (f *formulation) addOutOf(k, i int) {
	for j := range f.in.N {
		f.add(1, f.x(k, i, j))
	}
}

// addEveryType adds a multiple of an arc, whichever type drives it, to the last row.
func (f *formulation) addEveryType(value float64, i, j int) {
	for k := range f.in.Types {
		f.add(value, f.x(k, i, j))
	}
}

// degreeRows gives each customer one arc in and one out, or two edges.
func (f *formulation) degreeRows() {
	if len(f.in.Types) > 1 {
		f.assignmentRows()
		return
	}
	for i := 1; i < f.in.N; i++ {
		if f.undirected {
			f.equal(named("degree", absent, i, absent), 2)
			f.addOutOf(0, i)
			continue
		}
		f.equal(named("arrive", absent, i, absent), 1)
		f.addInto(0, i)
		f.equal(named("leave", absent, i, absent), 1)
		f.addOutOf(0, i)
	}
}

// fleetRule bounds the number of routes. The tight models also ask for as many as the total demand needs.
func (f *formulation) fleetRule() {
	in := f.in
	fewest, ends := in.MinRoutes, 1.0
	if f.tight {
		fewest = max(fewest, f.fewestRoutes, int((in.TotalDemand+in.MaxCapacity()-1)/in.MaxCapacity()), 1)
	}
	if f.undirected {
		ends = 2
	}
	routes := func(begin func(name, float64), family string, count int) {
		begin(named(family, absent, absent, absent), ends*float64(count))
		for k := range in.Types {
			f.addOutOf(k, 0)
		}
	}
	if fewest == in.MaxRoutes {
		routes(f.equal, "routes", fewest)
		return
	}
	if fewest > 0 {
		routes(f.atLeast, "fewest_routes", fewest)
	}
	if in.MaxRoutes < in.Customers() || fewest > in.MaxRoutes {
		routes(f.atMost, "most_routes", in.MaxRoutes)
	}
}

// singleStopRows forbids routes with one customer: x(0,i) + x(i,0) ≤ 1. Undirected models do so by a bound.
func (f *formulation) singleStopRows() {
	for i := 1; i < f.in.N && f.in.NoSingleStop && !f.undirected; i++ {
		f.atMost(named("not_alone", absent, i, absent), 1)
		f.addEveryType(1, 0, i)
		f.addEveryType(1, i, 0)
	}
}
