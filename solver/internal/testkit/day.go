package testkit

import (
	"math"

	"milkrun/solver/vrp"
)

// Day returns a problem like a planner's, with some of the features: villages, uneven orders, routes of five to a
// dozen stops, and limits that bind. Unlike those of Random, it nearly always has a plan, and a gap at the root.
func Day(seed uint64, customers int, may Features) *vrp.Problem {
	g := newGenerator(seed, 0x646179, customers, may)
	if g.one(2) {
		g.unit = 1000
	}
	g.villages(g.has(Asymmetry, 2))
	stops := int64(5 + g.IntN(8))
	g.orders(stops)
	if g.has(MixedFleet, 3) {
		g.mixFleet()
	}
	if g.has(DistanceLimit, 4) {
		for k := range g.p.Vehicles {
			g.p.Vehicles[k].MaxDistance = vrp.Distance(g.span(300, 340))
		}
	}
	if windows := g.has(Windows, 3); windows || g.has(DurationLimit, 2) {
		g.shifts(stops, windows)
	}
	if g.has(Together, 4) {
		order := g.Perm(customers)
		g.p.Together = [][2]int{{order[0] + 1, order[1] + 1}, {order[1+g.IntN(2)] + 1, order[3] + 1}}
	}
	g.enrich(80+10*stops, 4)
	return g.p
}

func (g *generator) villages(asymmetric bool) {
	x, y := make([]float64, g.n), make([]float64, g.n)
	for i := range g.n {
		if x[i], y[i] = 100*g.Float64(), 100*g.Float64(); i > 4 && g.one(2) {
			near, spread := 1+g.IntN(4), float64(6*min(g.IntN(8), 1))
			x[i], y[i] = x[near]+spread*g.NormFloat64(), y[near]+spread*g.NormFloat64()
		}
	}
	g.dist = table(g.n, func(i, j int) vrp.Distance {
		leg := int64(math.Round(math.Hypot(x[i]-x[j], y[i]-y[j]) * float64(g.unit)))
		if asymmetric && leg > 0 {
			leg += g.span(0, 8)
		}
		return vrp.Distance(leg)
	})
	g.p.Distance = g.dist
}

// orders are mostly small, with a few large ones, and fill a vehicle with about the given number of stops.
func (g *generator) orders(stops int64) {
	var largest vrp.Load
	for i := 1; i < g.n; i++ {
		if g.p.Stops[i].Demand = vrp.Load(g.IntN(4) + min(g.IntN(6), 1)); g.one(7) {
			g.p.Stops[i].Demand = vrp.Load(8 + g.IntN(20))
		}
		largest = max(largest, g.p.Stops[i].Demand)
	}
	vehicle := vrp.VehicleType{Capacity: max(g.p.TotalDemand()*vrp.Load(stops)/vrp.Load(g.n-1), largest+4), CostPerDistance: 1}
	if g.one(3) {
		vehicle.FixedCost = vrp.Cost(g.span(50, 400))
	}
	g.p.Vehicles, g.p.NoSingleStop = []vrp.VehicleType{vehicle}, g.one(10)
}

func (g *generator) shifts(stops int64, windows bool) {
	g.p.Time = table(g.n, func(i, j int) vrp.Duration { return vrp.Duration(g.dist[i][j] / 4) })
	shift := vrp.Duration(g.span(50+10*stops, 80+10*stops))
	for i := 1; i < g.n; i++ {
		if g.p.Stops[i].Service = vrp.Duration(g.span(5, 15)); windows && !g.one(3) {
			half := vrp.Duration(g.IntN(2))
			g.p.Stops[i].Window = &vrp.Window{Open: half * shift / 2, Close: (half + 1) * shift / 2}
		}
	}
	for k := range g.p.Vehicles {
		g.p.Vehicles[k].MaxDuration = shift
	}
}
