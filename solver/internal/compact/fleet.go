package compact

import (
	"cmp"
	"fmt"
	"slices"

	"milkrun/solver/vrp"
)

// mixedFleet gives each vehicle type its own copy of the arcs, and on it a flow for each thing that limits the type:
// load, time and distance. A flow for each type gives a stronger bound than one for all (Yaman 2006).
func (f *formulation) mixedFleet() {
	f.limitedLoads()
	for _, m := range f.meters {
		f.meterFlow(m)
	}
	if f.served != nil {
		f.vehicleCounts()
	}
	seen := map[[2]int]bool{}
	for _, pair := range f.in.Together {
		if slices.Sort(pair[:]); !seen[pair] {
			seen[pair] = true
			f.together(fmt.Sprint("link", len(seen)), pair[0], pair[1])
		}
	}
}

// assignmentRows are the degree rows for several types. y(k,i) says that type k serves i: Σ_k y(k,i) = 1, and
// Σ_j x(k,j,i) = y(k,i) = Σ_j x(k,i,j).
func (f *formulation) assignmentRows() {
	for k := range f.in.Types {
		y := make([]int, f.in.N)
		for i := 1; i < f.in.N; i++ {
			y[i] = f.variable(column{name: named("y", k, i, absent), upper: 1, integer: true})
			f.equal(named("arrive", k, i, absent), 0)
			f.addInto(k, i)
			f.add(-1, y[i])
			f.equal(named("leave", k, i, absent), 0)
			f.addOutOf(k, i)
			f.add(-1, y[i])
		}
		f.served = append(f.served, y)
	}
	for i := 1; i < f.in.N; i++ {
		f.equal(named("serve", absent, i, absent), 1)
		for _, y := range f.served {
			f.add(1, y[i])
		}
	}
	f.fills = append(f.fills, func(route vrp.Route, values []float64) {
		for _, i := range route.Stops {
			values[f.served[route.Vehicle][i]] = 1
		}
	})
}

// vehicleCounts adds m(k) = Σ x(k,0,i), which is at most the type's count, and Σ Q(k)·m(k) ≥ the total demand. The
// flows imply that row, but on the m it is a knapsack that HiGHS can cut and branch on.
func (f *formulation) vehicleCounts() {
	var m []int
	for k, t := range f.in.Types {
		m = append(m, f.variable(column{name: named("m", k, absent, absent), upper: float64(t.Count), integer: true}))
		f.equal(named("count", k, absent, absent), 0)
		f.addOutOf(k, 0)
		f.add(-1, m[k])
	}
	var total float64
	for _, d := range f.d {
		total += d
	}
	f.atLeast(named("fleet_capacity", absent, absent, absent), total)
	for k := range m {
		f.add(f.capacity(k), m[k])
	}
	f.fills = append(f.fills, func(route vrp.Route, values []float64) { values[m[route.Vehicle]]++ })
}

// meterFlow carries a meter's value along the arcs, after Maffioli and Sciomachen (1997), and needs no big M. If the
// arc (i,j) is used, the value at j is low(i,j) + s(i,j), where s(i,j) ≤ (high(i,j) − low(i,j))·x(i,j). At each
// customer, the value at the next node less the step to it is at least the value here.
func (f *formulation) meterFlow(m *meter) {
	low := func(i, j int) float64 { return max(m.a(j), m.a(i)+m.t(i, j)) }
	high := func(i, j int) float64 { return min(m.b(j), max(m.a(j), m.b(i)+m.t(i, j))) }
	slack := f.newGrid()
	f.customerArcs(m.k, func(i, j, x int) {
		if room := high(i, j) - low(i, j); room > 0 {
			slack.set(i, j, f.continuous(f.name(m.Name, m.k, i, j), 0, room))
			f.atMost(f.name(m.Name+"_carry", m.k, i, j), 0)
			f.add(1, slack.at(i, j))
			f.add(-room, x)
		}
	})
	for i := 1; i < f.in.N; i++ {
		f.atMost(f.name(m.Name+"_rise", m.k, i, absent), 0)
		f.addNetInflow(slack, i)
		for j := range f.in.N {
			next := low(i, j)
			if j == 0 {
				next = high(i, j)
			}
			f.add(low(j, i), f.x(m.k, j, i))
			f.add(m.t(i, j)-next, f.x(m.k, i, j))
		}
	}
	f.advances = append(f.advances, m.advances)
	f.fillForType(m.k, func(route vrp.Route, values []float64) {
		m.follow(route, func(i, j int, value float64) {
			if s := slack.at(i, j); s != absent {
				values[s] = value - low(i, j)
			}
		})
	})
}

// together sends one unit from customer a to customer b along used arcs, in either direction and never through the
// depot, which is possible only if they share a route.
func (f *formulation) together(family string, a, b int) {
	link := f.newGrid()
	for i := 1; i < f.in.N; i++ {
		for j := 1; j < i; j++ {
			joins := func(x grid) bool { return x.at(i, j) != absent || x.at(j, i) != absent }
			if !slices.ContainsFunc(f.arcAt, joins) {
				continue
			}
			link.set(i, j, f.continuous(named(family, absent, i, j), 0, 1))
			link.set(j, i, f.continuous(named(family, absent, j, i), 0, 1))
			f.atMost(named(family+"_carry", absent, j, i), 0)
			f.add(1, link.at(i, j))
			f.add(1, link.at(j, i))
			f.addEveryType(-1, i, j)
			f.addEveryType(-1, j, i)
		}
	}
	for i := 1; i < f.in.N; i++ {
		f.equal(named(family+"_pass", absent, i, absent), map[int]float64{a: -1, b: 1}[i])
		f.addNetInflow(link, i)
	}
	for k, y := range f.served {
		f.equal(named("same_type", k, a, b), 0)
		f.add(1, y[a])
		f.add(-1, y[b])
	}
	f.fills = append(f.fills, func(route vrp.Route, values []float64) {
		from, to := slices.Index(route.Stops, a), slices.Index(route.Stops, b)
		for at := from; at != to; at += cmp.Compare(to, from) {
			values[link.at(route.Stops[at], route.Stops[at+cmp.Compare(to, from)])] = 1
		}
	})
}
