package testkit_test

import (
	"math"
	"math/rand/v2"

	"milkrun/solver/vrp"
)

// extreme returns a problem of a kind that strains arithmetic or tie-breaking, and the name of its kind of distances.
func extreme(seed uint64, customers int) (*vrp.Problem, string) {
	r := rand.New(rand.NewPCG(seed, 77))
	kinds := []string{"zero", "equal", "few spots", "fine", "fine ties", "sentinels", "plain"}
	kind := kinds[seed%uint64(len(kinds))]
	distance, unit := extremeDistances(r, kind, customers+1)
	p := &vrp.Problem{Stops: make([]vrp.Stop, customers+1), Distance: distance, NoSingleStop: r.IntN(8) == 0}
	extremeFleet(r, p, unit)
	if r.IntN(2) == 0 {
		extremeLimits(r, p, unit)
	}
	for r.IntN(4) == 0 {
		pair := r.Perm(customers)
		p.Together = append(p.Together, [2]int{pair[0] + 1, pair[1] + 1})
	}
	return p, kind
}

// extremeDistances also returns the length of a typical leg.
func extremeDistances(r *rand.Rand, kind string, n int) (table vrp.Table[vrp.Distance], unit int64) {
	if unit = 50; kind == "fine" || kind == "fine ties" {
		unit = 1e8
	}
	x, y := make([]float64, n), make([]float64, n)
	for i := range n {
		if x[i], y[i] = 2*r.Float64(), 2*r.Float64(); kind == "few spots" || kind == "fine ties" {
			x[i], y[i] = float64(r.IntN(2)), float64(r.IntN(2))
		}
		table = append(table, make([]vrp.Distance, n))
	}
	oneWay, sentinel := r.IntN(3) == 0, []int64{1e6, 1e9, 1 << 40}[r.IntN(3)]
	for i := range n {
		for j := range n {
			leg := int64(float64(unit) * math.Hypot(x[i]-x[j], y[i]-y[j]))
			switch {
			case i == j, kind == "zero":
				leg = 0
			case j < i && !oneWay:
				leg = int64(table[j][i])
			case kind == "equal":
				leg = unit
			case kind == "sentinels" && r.IntN(3) == 0:
				leg = sentinel
			case kind != "few spots":
				leg += r.Int64N(10)
			}
			table[i][j] = vrp.Distance(leg)
		}
	}
	return table, unit
}

func extremeFleet(r *rand.Rand, p *vrp.Problem, unit int64) {
	grain, zeros := []vrp.Load{1, 1, 1e9, 1 << 36}[r.IntN(4)], []int{0, 0, 3, 7, 10}[r.IntN(5)]
	for i := 1; i < len(p.Stops); i++ {
		if r.IntN(10) >= zeros {
			p.Stops[i].Demand = grain*vrp.Load(1+r.IntN(9)) + vrp.Load(r.IntN(2))
		}
	}
	for range 1 + r.IntN(4)/3 {
		v := vrp.VehicleType{Capacity: grain*vrp.Load(10+r.IntN(20)) + vrp.Load(r.IntN(3)), CostPerDistance: 1}
		if r.IntN(2) == 0 {
			v.FixedCost = vrp.Cost(100*unit + r.Int64N(3))
		}
		if unit > 1000 && r.IntN(2) == 0 {
			v.CostPerDistance = vrp.Cost(999 + r.IntN(3))
		}
		if r.IntN(4) == 0 {
			v.Count = 2 + r.IntN(3)
		}
		p.Vehicles = append(p.Vehicles, v)
	}
	for i := 1; i < len(p.Stops) && len(p.Vehicles) > 1; i++ {
		if r.IntN(4) == 0 {
			p.Stops[i].Allowed = []int{r.IntN(2)}
		}
	}
	switch r.IntN(8) {
	case 0:
		p.MaxRoutes, p.Vehicles[0].Capacity = 1, []vrp.Load{0, math.MaxInt64}[r.IntN(2)]
	case 1, 2, 3:
		p.MaxRoutes, p.Exactly = int(p.TotalDemand()/p.Vehicles[0].Capacity)+1+r.IntN(2), r.IntN(2) == 0
	}
}

func extremeLimits(r *rand.Rand, p *vrp.Problem, unit int64) {
	p.Time = vrp.MatrixFunc[vrp.Duration](func(i, j int) vrp.Duration { return vrp.Duration(p.Distance.At(i, j)) })
	legs := func(least, most int64) int64 { return unit*(least+r.Int64N(most-least+1)) + r.Int64N(3) }
	windows, service := r.IntN(2) == 0, r.Int64N(2)*unit/2
	for i := 1; i < len(p.Stops); i++ {
		if p.Stops[i].Service = vrp.Duration(service); windows && r.IntN(2) == 0 {
			open := vrp.Duration(legs(2, 7))
			p.Stops[i].Window = &vrp.Window{Open: open, Close: []vrp.Duration{open, open, open + vrp.Duration(unit), vrp.Never - 1, vrp.Never}[r.IntN(5)]}
		}
	}
	for k := range p.Vehicles {
		switch v := &p.Vehicles[k]; {
		case r.IntN(6) == 0:
			v.MaxDuration, v.MaxDistance = vrp.Never-1, []vrp.Distance{1 << 40, 1<<60 - 1, math.MaxInt64}[r.IntN(3)]
		case r.IntN(3) == 0:
			v.MaxDistance = vrp.Distance(legs(4, 7))
		case !windows:
			v.MaxDuration = vrp.Duration(legs(4, 8))
		}
	}
}
