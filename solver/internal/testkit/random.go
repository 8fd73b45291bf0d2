package testkit

import (
	"math"
	"math/rand/v2"

	"milkrun/solver/internal/model"
	"milkrun/solver/vrp"
)

// Features is a set of things that a random problem may have beyond symmetric distances and one capacity.
type Features = model.Rules

// The classic features, and sets of features. Each of the other model.Rules is a feature too.
const (
	Asymmetry     = model.Asymmetry
	DistanceLimit = model.DistanceLimit
	DurationLimit = model.DurationLimit
	Windows       = model.Windows
	MixedFleet    = model.MixedFleet
	Together      = model.Together

	RouteLimits = model.RouteLimits
	Everything  = model.Classic
	WholeDay    = model.AllRules
)

// Small returns an awkward problem that suits BruteForce: of up to 8 customers, or 6 if more than classic features may occur.
func Small(seed uint64, may Features) *vrp.Problem {
	sizes := []int{5, 6, 7, 4, 6, 3, 7, 5, 2, 6, 8, 5, 1, 6, 7, 4, 0}
	customers := sizes[seed%uint64(len(sizes))]
	if customers > 6 && may.Has(^Everything) {
		customers -= 2
	}
	return Random(seed, customers, may)
}

// Random returns a problem with the given number of customers and some of the features. Whatever the features, it may
// have zero demands, stops at one spot or on the depot, a demand equal to the capacity, very fine units, a non-metric
// matrix, forbidden legs, any fleet rule, an exactly full fleet, and no plan at all.
func Random(seed uint64, customers int, may Features) *vrp.Problem {
	g := newGenerator(seed, 0x6d696c6b, customers, may)
	if g.one(5) {
		g.unit = 100_000
	}
	g.distances(g.has(Asymmetry, 2))
	g.demands()
	if g.has(MixedFleet, 2) {
		g.mixFleet()
	}
	if g.has(DistanceLimit, 3) {
		for k := range g.p.Vehicles {
			g.p.Vehicles[k].MaxDistance = vrp.Distance(g.span(110, 280))
		}
	}
	if duration, windows := g.has(DurationLimit, 3), g.has(Windows, 2); duration || windows {
		g.times(duration, windows)
	}
	if g.has(Together, 4) && customers > 1 {
		for range 1 + g.IntN(2) {
			order := g.Perm(customers)
			g.p.Together = append(g.p.Together, [2]int{order[0] + 1, order[1] + 1})
		}
	}
	g.enrich(300, 1)
	return g.p
}

type generator struct {
	*rand.Rand
	may  Features
	p    *vrp.Problem
	n    int
	unit int64
	dist vrp.Table[vrp.Distance]
	// A working day lasts about horizon units, and a vehicle covers speed units of distance in one.
	horizon, speed int64
}

func newGenerator(seed, stream uint64, customers int, may Features) *generator {
	p := &vrp.Problem{Stops: make([]vrp.Stop, customers+1)}
	return &generator{Rand: rand.New(rand.NewPCG(seed, stream)), may: may, p: p, n: customers + 1, unit: 1}
}

// has draws whether the problem gets a feature. It draws even if the feature is not allowed, so that the rest stays the same.
func (g *generator) has(f Features, odds int) bool { return g.one(odds) && g.may&f != 0 }

func (g *generator) one(in int) bool { return g.IntN(in) == 0 }

// span draws a distance or a time.
func (g *generator) span(low, high int64) int64 { return low*g.unit + g.Int64N((high-low)*g.unit+1) }

func table[T vrp.Distance | vrp.Duration](n int, at func(i, j int) T) vrp.Table[T] {
	t := make(vrp.Table[T], n)
	for i := range t {
		t[i] = make([]T, n)
		for j := range n {
			if i != j {
				t[i][j] = at(i, j)
			}
		}
	}
	return t
}

func (g *generator) distances(asymmetric bool) {
	x, y := make([]float64, g.n), make([]float64, g.n)
	crowded, arbitrary, blocked := g.one(3), g.one(3), g.one(4)
	for i := range g.n {
		x[i], y[i] = float64(g.IntN(60)), float64(g.IntN(60))
		if crowded && i > 0 && g.one(3) {
			twin := g.IntN(i)
			x[i], y[i] = x[twin], y[twin]
		}
	}
	g.dist = table(g.n, func(i, j int) vrp.Distance {
		straight := int64(math.Round(math.Hypot(x[i]-x[j], y[i]-y[j]) * float64(g.unit)))
		switch {
		case blocked && g.one(6):
			return vrp.Forbidden
		case arbitrary && straight > 0:
			return vrp.Distance(g.span(0, 90))
		case asymmetric && straight > 0:
			return vrp.Distance(straight + g.span(0, 12))
		}
		return vrp.Distance(straight)
	})
	for i := 0; i < g.n && !asymmetric; i++ {
		for j := range i {
			g.dist[i][j] = g.dist[j][i]
		}
	}
	g.p.Distance = g.dist
}

func (g *generator) demands() {
	unit := int64(1)
	if g.one(5) {
		unit = 10_000
	}
	capacity := 9*unit + g.Int64N(30*unit)
	largest, zeros := max(capacity/int64(1+g.IntN(4)), 1), g.one(3)
	for i := 1; i < g.n; i++ {
		g.p.Stops[i].Demand = vrp.Load(1 + g.Int64N(largest))
		if zeros && g.one(2) {
			g.p.Stops[i].Demand = 0
		}
	}
	if g.n > 1 && g.one(6) {
		g.p.Stops[1+g.IntN(g.n-1)].Demand = vrp.Load(capacity)
	}
	vehicle := vrp.VehicleType{Capacity: vrp.Load(capacity), CostPerDistance: 1}
	fewest := max(int((int64(g.p.TotalDemand())+capacity-1)/capacity), 1)
	switch g.IntN(9) {
	case 0, 1:
		g.p.MaxRoutes = fewest + g.IntN(2)
	case 2, 3:
		g.p.MaxRoutes, g.p.Exactly = fewest+g.IntN(3), true
	case 4:
		g.fillExactly(capacity)
	case 5:
		vehicle.Count = fewest + g.IntN(2)
	}
	if g.one(12) {
		vehicle.Capacity = 0
	}
	if g.one(6) {
		vehicle.FixedCost, vehicle.CostPerDistance = vrp.Cost(g.span(0, 60)), vrp.Cost(g.IntN(4))
	}
	g.p.Vehicles, g.p.NoSingleStop = []vrp.VehicleType{vehicle}, g.one(6)
}

// fillExactly deals out demands that fill a limited fleet to the brim.
func (g *generator) fillExactly(capacity int64) {
	g.p.MaxRoutes = max((g.n-1)/(2+g.IntN(3)), 1)
	order := g.Perm(g.n - 1)
	for route := range g.p.MaxRoutes {
		left := capacity
		for at := route; at < len(order); at += g.p.MaxRoutes {
			demand := left
			if at+g.p.MaxRoutes < len(order) {
				demand = g.Int64N(left*2/3 + 1)
			}
			g.p.Stops[order[at]+1].Demand, left = vrp.Load(demand), left-demand
		}
	}
}

func (g *generator) mixFleet() {
	base := int64(g.p.Vehicles[0].Capacity)
	for range 1 + g.IntN(2) {
		g.p.Vehicles = append(g.p.Vehicles, vrp.VehicleType{
			Capacity: vrp.Load(base/2 + g.Int64N(base+1)), Count: g.IntN(2 + g.n/4),
			FixedCost: vrp.Cost(g.span(0, 40)), CostPerDistance: vrp.Cost(1 + g.IntN(2)),
		})
	}
	if g.one(2) {
		return
	}
	for i := 1; i < g.n; i++ {
		if g.one(3) {
			g.p.Stops[i].Allowed = g.Perm(len(g.p.Vehicles))[:1+g.IntN(2)]
		}
	}
}

func (g *generator) times(duration, windows bool) {
	unrelated, instant, service := g.one(4), g.one(8), g.one(2)
	times := table(g.n, func(i, j int) vrp.Duration {
		switch {
		case instant:
			return 0
		case unrelated && g.dist[i][j] != 0:
			return vrp.Duration(g.span(0, 60))
		}
		return vrp.Duration(max(g.dist[i][j], 0))
	})
	g.p.Time = times
	var opens vrp.Duration
	if windows && g.one(2) {
		opens = vrp.Duration(g.span(0, 40))
		g.p.Stops[0].Window = &vrp.Window{Open: opens, Close: opens + vrp.Duration(g.span(200, 400))}
	}
	for i := 1; i < g.n; i++ {
		if service {
			g.p.Stops[i].Service = vrp.Duration(g.span(0, 12))
		}
		if windows && !g.one(4) {
			closes := opens + vrp.Duration(g.span(45, 200))
			g.p.Stops[i].Window = &vrp.Window{Open: max(closes-vrp.Duration(g.span(0, 90)), 0), Close: closes}
		}
	}
	for k := range g.p.Vehicles {
		if duration {
			g.p.Vehicles[k].MaxDuration = vrp.Duration(g.span(130, 320))
		}
		if k > 0 && g.one(2) {
			g.p.Vehicles[k].Time = table(g.n, func(i, j int) vrp.Duration { return times[i][j] * 2 / 3 })
		}
	}
}
