package proof

import (
	"cmp"
	"slices"

	"milkrun/solver/vrp"
)

// Relaxation is the problem that a certificate is about. Any plan of the whole problem, less its locked routes and its
// reloads, is a plan of this one that leaves the same stops out and costs at most as much, less Cost.
type Relaxation struct {
	*vrp.Problem
	// Cost is that of the locked routes.
	Cost vrp.Cost
	// Ignored names the rules that were loosened.
	Ignored []string
}

// Relax builds the relaxation of a valid problem, field by field. Stops and vehicle types keep their numbers.
func Relax(p *vrp.Problem) *Relaxation {
	r := &Relaxation{Problem: &vrp.Problem{
		Distance: p.Distance, Time: p.Time, Places: p.Places, Loading: p.Loading, Together: slices.Clone(p.Together),
		MaxRoutes: p.MaxRoutes, Exactly: p.Exactly, FewestRoutes: p.FewestRoutes,
		NoSingleStop: p.NoSingleStop || p.MinStops > 1, MaxStops: p.MaxStops, Stops: []vrp.Stop{{Window: p.Stops[vrp.Depot].Window}},
	}}
	r.ignore(p.MinStops > 2, "the least number of stops")
	var lastOpen vrp.Duration
	for _, s := range p.Stops[1:] {
		r.Stops = append(r.Stops, r.stop(s))
		lastOpen = max(lastOpen, cmp.Or(s.Window, &always).Open)
	}
	for _, s := range p.Shipments {
		r.ignore(true, "the order and the loads of shipments")
		r.Together, r.Stops[s.Delivery].Demand = append(r.Together, [2]int{s.Pickup, s.Delivery}), 0
	}
	for _, v := range p.Vehicles {
		r.Vehicles = append(r.Vehicles, r.vehicle(p, v, lastOpen > beginning(p, v)))
	}
	if len(p.Locked) > 0 {
		r.unlock(p)
	}
	return r
}

func (r *Relaxation) ignore(present bool, rule string) bool {
	if present && !slices.Contains(r.Ignored, rule) {
		r.Ignored = append(r.Ignored, rule)
	}
	return present
}

func (r *Relaxation) stop(s vrp.Stop) vrp.Stop {
	kept := vrp.Stop{Demand: s.Demand, Service: s.Service, Window: s.Window, Allowed: s.Allowed, Presence: s.Presence, Priority: s.Priority, Price: s.Price}
	r.ignore(s.Pickup > 0, "pickups")
	r.ignore(len(s.Further) > 0, "further kinds of load")
	r.ignore(s.Ready > 0, "the times when goods are ready")
	if r.ignore(len(s.Later) > 0, "the gaps between windows") {
		kept.Window = &vrp.Window{Open: s.Window.Open, Close: s.Later[len(s.Later)-1].Close}
	}
	if !r.ignore(s.Setup > 0 && s.Site != 0, "set-up times") {
		kept.Service += s.Setup
	}
	return kept
}

func (r *Relaxation) vehicle(p *vrp.Problem, v vrp.VehicleType, waits bool) vrp.VehicleType {
	kept := vrp.VehicleType{
		Capacity: v.Capacity, Count: v.Count, Start: v.Start, End: v.End, Shift: v.Shift, Distance: v.Distance, Time: v.Time,
		FixedCost: v.FixedCost, CostPerDistance: v.CostPerDistance, CostPerDriving: v.CostPerDriving, CostPerDuration: v.CostPerDuration,
		MaxDistance: v.MaxDistance, MaxDuration: v.MaxDuration, MaxDriving: v.MaxDriving, MaxStops: v.MaxStops,
	}
	r.ignore(len(v.Provided().Breaks) > 0, "breaks")
	if r.ignore(waits && v.CostPerDuration > 0, "the cost of time that is not spent driving") {
		kept.CostPerDriving, kept.CostPerDuration = v.CostPerDriving+v.CostPerDuration, 0
	}
	// Otherwise leaving later helps no route of the relaxation.
	r.LeaveWhenBest = r.LeaveWhenBest || p.LeaveWhenBest && waits && v.MaxDuration > 0
	if places := v.Provided().Reloads; r.ignore(len(places) > 0, "the capacity of vehicles that reload") {
		distance, time := roads(p, v)
		kept.Capacity, kept.Distance, kept.Time = 0, shortcuts(p, places, distance, distance), shortcuts(p, places, distance, time)
	}
	return kept
}

var always = vrp.Window{Close: vrp.Never}

// beginning returns the first time at which a type can begin.
func beginning(p *vrp.Problem, v vrp.VehicleType) vrp.Duration {
	return max(cmp.Or(v.Shift, &always).Open, cmp.Or(p.Place(v.Start).Window, &always).Open)
}

// roads returns the matrices that a type drives by.
func roads(p *vrp.Problem, v vrp.VehicleType) (vrp.Matrix[vrp.Distance], vrp.Matrix[vrp.Duration]) {
	if v.Distance == nil {
		v.Distance = p.Distance
	}
	if v.Time == nil {
		v.Time = p.Time
	}
	return v.Distance, v.Time
}

// shortcuts returns a matrix in which no leg between customers is longer than the way through one of some places.
func shortcuts[T vrp.Distance | vrp.Duration](p *vrp.Problem, places []int, distance vrp.Matrix[vrp.Distance], m vrp.Matrix[T]) vrp.Matrix[T] {
	return vrp.MatrixFunc[T](func(from, to int) T {
		least, open := leg(m, from, to), leg(distance, from, to) >= 0
		for _, place := range places {
			via := p.Node(place)
			if min(from, to) == vrp.Depot || max(from, to) >= len(p.Stops) || leg(distance, from, via) < 0 || leg(distance, via, to) < 0 {
				continue
			}
			if way := leg(m, from, via) + leg(m, via, to); !open || way < least {
				least, open = way, true
			}
		}
		return T(least)
	})
}

// unlock takes the locked routes' vehicles away, and lets no other serve their stops. Those are left out for nothing, unless
// the locked routes break a rule that no other route could mend.
func (r *Relaxation) unlock(p *vrp.Problem) {
	report, presence := vrp.Check(p, vrp.Plan{Routes: p.Locked}), vrp.Priced
	if slices.ContainsFunc(report.Violations, func(v vrp.Violation) bool { return v.Rule != vrp.RuleUnserved && v.Rule != vrp.RuleTooFewRoutes }) {
		presence = vrp.Required
	}
	used := make([]int, len(p.Vehicles))
	for _, route := range p.Locked {
		used[route.Vehicle]++
		for _, i := range route.Stops {
			r.Stops[i] = vrp.Stop{Allowed: []int{}, Presence: presence}
		}
	}
	r.Cost, r.MaxRoutes = report.Cost-report.Prices, max(p.MaxRoutes-len(p.Locked), 0)
	r.Exactly = p.Exactly && r.MaxRoutes > 0
	var left []int
	for k, v := range p.Vehicles {
		if r.Vehicles[k].Count = max(v.Count-used[k], 0); (v.Count == 0 || v.Count > used[k]) && (p.MaxRoutes == 0 || r.MaxRoutes > 0) {
			left = append(left, k)
		}
	}
	for i := 1; i < len(r.Stops); i++ {
		s := &r.Stops[i]
		s.Allowed = slices.DeleteFunc(append([]int{}, left...), func(k int) bool { return !allows(*s, k) })
	}
}

func allows(s vrp.Stop, k int) bool { return s.Allowed == nil || slices.Contains(s.Allowed, k) }
