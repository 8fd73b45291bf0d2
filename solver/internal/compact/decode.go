package compact

import (
	"math"
	"slices"

	"milkrun/solver/vrp"
)

// point is a whole-number solution: the columns of the arcs that it uses, an edge driven both ways twice.
type point []int

func (f *formulation) round(values []float64) (p point) {
	for x := range f.arcs {
		for range int(math.Round(values[x])) {
			p = append(p, x)
		}
	}
	return p
}

// decode follows a point's arcs from the depot. Customers on loops are left out.
func (f *formulation) decode(p point) (plan vrp.Plan) {
	// exits lists, for each node, positions in p.
	exits, driven := make([][]int, f.in.N), make([]bool, len(p))
	for at, x := range p {
		a := f.arcs[x]
		if exits[a.i] = append(exits[a.i], at); f.undirected {
			exits[a.j] = append(exits[a.j], at)
		}
	}
	var route vrp.Route
	for node := vrp.Depot; ; {
		exit := slices.IndexFunc(exits[node], func(at int) bool { return !driven[at] })
		if exit < 0 {
			return plan
		}
		at := exits[node][exit]
		a := f.arcs[p[at]]
		if driven[at], node = true, a.i+a.j-node; node != vrp.Depot {
			route.Vehicle, route.Stops = a.k, append(route.Stops, node)
		} else {
			plan.Routes, route = append(plan.Routes, route), vrp.Route{}
		}
	}
}

// cutOff adds rows that a point breaks and that every feasible plan keeps, except the point's own if it is one.
func (f *formulation) cutOff(p point) {
	plan, before := f.decode(p), len(f.rows)
	var stranded []int
	for _, v := range vrp.Check(f.in.Problem, plan).Violations {
		switch v.Rule {
		case vrp.RuleUnserved:
			stranded = append(stranded, v.Stop)
		case vrp.RuleCapacity:
			f.forbidSet(plan.Routes[v.Route])
		case vrp.RuleWindow, vrp.RuleMaxDuration, vrp.RuleMaxDistance:
			f.forbidPath(plan.Routes[v.Route], v.Stop)
		}
	}
	if stranded != nil {
		f.capacityRow(capacityCut{stops: stranded, needs: 1})
	}
	if len(f.rows) == before {
		f.forbidPoint(p)
	}
}

// forbidSet keeps the customers of an overloaded route from following one another on its type, in any order.
func (f *formulation) forbidSet(route vrp.Route) {
	if len(route.Stops) == 1 {
		f.atMost(named("overload", absent, absent, absent), 0)
		f.addInto(route.Vehicle, route.Stops[0])
		return
	}
	f.atMost(named("overload", absent, absent, absent), float64(len(route.Stops)-2))
	for _, i := range route.Stops {
		for _, j := range route.Stops {
			if i < j || !f.undirected {
				f.add(1, f.x(route.Vehicle, i, j))
			}
		}
	}
}

// forbidPath rules out a route as far as the stop at which it is late, or all of it if that is no customer.
func (f *formulation) forbidPath(route vrp.Route, late int) {
	path := append(append([]int{vrp.Depot}, route.Stops...), vrp.Depot)
	if late > vrp.Depot {
		path = path[:slices.Index(path, late)+1]
	}
	f.atMost(named("late", absent, absent, absent), float64(len(path)-2))
	for at, j := range path[1:] {
		f.add(1, f.x(route.Vehicle, path[at], j))
	}
}

// forbidPoint rules out one point. The edges at the depot need not be binary, but the others determine them.
func (f *formulation) forbidPoint(p point) {
	binary := func(x int) bool { return !f.undirected || f.arcs[x].i != 0 }
	used := slices.DeleteFunc(slices.Clone(p), func(x int) bool { return !binary(x) })
	f.atMost(named("seen", absent, absent, absent), float64(len(used)-1))
	for x := range f.arcs {
		if binary(x) {
			f.add(-1, x)
		}
	}
	for _, x := range used {
		f.add(2, x)
	}
}
