package testkit

import (
	"slices"

	"milkrun/solver/internal/model"
	"milkrun/solver/vrp"
)

// additions says how each rule beyond the classic ones is added to a problem, in the order in which they are.
var additions = []struct {
	// A rule can be added if it and those that it needs are allowed.
	rule, needs Features
	timed       bool
	add         func(*generator)
}{
	{model.OwnEnds, 0, false, (*generator).ownEnds},
	{model.OwnRoads, 0, false, (*generator).ownRoads},
	{model.SeveralLoads, 0, false, (*generator).severalLoads},
	{model.Pickups, 0, false, (*generator).pickups},
	{model.PickupOrder, model.Pickups, false, (*generator).pickupOrder},
	{model.Shipments, model.Pickups, false, (*generator).shipments},
	{model.Reloads, 0, false, (*generator).reloads},
	{model.StopLimits, 0, false, (*generator).stopLimits},
	{model.FewestRoutes, 0, false, func(g *generator) { g.p.FewestRoutes = true }},
	{model.SeveralWindows, Windows, true, (*generator).severalWindows},
	{model.Shifts, 0, true, (*generator).ownShifts},
	{model.TimeCosts, 0, true, (*generator).timeCosts},
	{model.DrivingLimit, 0, true, (*generator).drivingLimit},
	{model.Loading, 0, true, func(g *generator) { g.p.Loading = 1 + g.lapse(0, 6) }},
	{model.Setups, 0, true, (*generator).setups},
	{model.ReadyTimes, 0, true, (*generator).readyTimes},
	{model.Breaks, 0, true, (*generator).breaks},
	{model.FreeStart, 0, true, (*generator).freeStart},
	{model.PricedStops, 0, false, func(g *generator) { g.optional(vrp.Priced) }},
	{model.PreferredStops, 0, false, func(g *generator) { g.optional(vrp.Preferred) }},
}

// enrich adds some of the allowed rules beyond the classic ones: one alone, a few, or about half of them.
func (g *generator) enrich(horizon, speed int64) {
	g.horizon, g.speed = horizon, speed
	var allowed []Features
	for _, a := range additions {
		if g.may.Has(a.rule) && a.needs&^g.may == 0 {
			allowed = append(allowed, a.rule)
		}
	}
	if len(allowed) == 0 {
		return
	}
	var chosen Features
	for range []int{1, 2, 4, 7, 14}[g.IntN(5)] {
		chosen |= allowed[g.IntN(len(allowed))]
	}
	for _, a := range additions {
		if !chosen.Has(a.rule) {
			continue
		}
		if a.timed {
			g.allowTime()
		}
		a.add(g)
	}
}

// allowTime sees to it that driving takes time, and lengthens the limits a little for the rule that is coming.
func (g *generator) allowTime() {
	if g.p.Time == nil {
		g.p.Time = table(g.p.Nodes(), func(i, j int) vrp.Duration { return vrp.Duration(max(int64(g.p.Distance.At(i, j)), 0) / g.speed) })
		for s := range g.some(2) {
			s.Service = g.lapse(0, 5)
		}
	}
	for v := range g.types {
		v.MaxDuration += v.MaxDuration / 12
	}
}

// lapse draws a time between two percentages of the working day.
func (g *generator) lapse(low, high int64) vrp.Duration {
	return vrp.Duration(g.span(low*g.horizon/100, high*g.horizon/100))
}

// some yields one customer, and each other at the given odds.
func (g *generator) some(odds int) func(func(*vrp.Stop) bool) {
	return func(yield func(*vrp.Stop) bool) {
		for at, i := range g.Perm(g.n - 1) {
			if (at == 0 || g.one(odds)) && !yield(&g.p.Stops[i+1]) {
				return
			}
		}
	}
}

func (g *generator) types(yield func(*vrp.VehicleType) bool) {
	for k := range g.p.Vehicles {
		if !yield(&g.p.Vehicles[k]) {
			return
		}
	}
}

// mostTypes yields one vehicle type, and most others.
func (g *generator) mostTypes(yield func(*vrp.VehicleType) bool) {
	for at, k := range g.Perm(len(g.p.Vehicles)) {
		if (at == 0 || !g.one(3)) && !yield(&g.p.Vehicles[k]) {
			return
		}
	}
}

func provisions(v *vrp.VehicleType) *vrp.Provisions {
	if v.Provisions == nil {
		v.Provisions = &vrp.Provisions{}
	}
	return v.Provisions
}

// ownEnds adds up to two places, and perhaps a vehicle type to use them.
func (g *generator) ownEnds() {
	for range g.IntN(3) {
		g.addPlace()
	}
	if g.may.Has(MixedFleet) && len(g.p.Vehicles) < 3 && g.one(2) {
		g.p.Vehicles = append(g.p.Vehicles, g.p.Vehicles[0])
	}
	for v := range g.mostTypes {
		if v.Start, v.End = g.IntN(len(g.p.Places)+2)-1, g.IntN(len(g.p.Places)+2)-1; v.Start != vrp.Nowhere && g.one(3) {
			v.End = v.Start
		}
	}
}

// addPlace puts a place on or near another node. Its legs may be shortcuts, or forbidden.
func (g *generator) addPlace() {
	n, twin := g.p.Nodes(), g.IntN(g.p.Nodes())
	off, arbitrary, blocked := g.span(0, 15)*int64(g.IntN(2)), g.one(4), g.one(5)
	dist := widened(g.p.Distance, n, twin, off)
	for i := range n {
		if arbitrary {
			dist[i][n], dist[n][i] = vrp.Distance(g.span(0, 70)), vrp.Distance(g.span(0, 70))
		}
		if blocked && g.one(4) {
			dist[n][i] = vrp.Forbidden
		}
		if !g.may.Has(Asymmetry) || blocked && g.one(2) {
			dist[i][n] = dist[n][i]
		}
	}
	g.p.Distance = dist
	if g.p.Time != nil {
		g.p.Time = widened(g.p.Time, n, twin, off/g.speed)
	}
	for v := range g.types {
		if v.Time != nil {
			v.Time = widened(v.Time, n, twin, off/g.speed)
		}
	}
	var place vrp.Place
	if g.may.Has(Windows) && g.one(3) {
		place.Window = &vrp.Window{Open: g.lapse(0, 12), Close: g.lapse(70, 130)}
	}
	if g.may.Has(model.Loading) && g.one(3) {
		place.Loading = g.lapse(0, 6)
	}
	g.p.Places = append(g.p.Places, place)
}

// widened returns a matrix of n rows with one more, for a node that lies some way off its twin.
func widened[T vrp.Distance | vrp.Duration](m vrp.Matrix[T], n, twin int, off int64) vrp.Table[T] {
	return table(n+1, func(i, j int) T {
		switch {
		case i == n:
			return max(m.At(twin, j), 0) + T(off)
		case j == n:
			return max(m.At(i, twin), 0) + T(off)
		}
		return m.At(i, j)
	})
}

// ownRoads gives types shortcuts and detours, closes legs to them, and opens those that are forbidden to others.
func (g *generator) ownRoads() {
	for v := range g.mostTypes {
		own := table(g.p.Nodes(), func(i, j int) vrp.Distance {
			switch leg := g.p.Distance.At(i, j); {
			case g.one(14) && min(i, j) > 0:
				return vrp.Forbidden
			case leg < 0:
				return vrp.Distance(g.span(0, 60))
			default:
				return leg * vrp.Distance(2+g.IntN(3)) / 3
			}
		})
		for i := 0; i < len(own) && !g.may.Has(Asymmetry); i++ {
			for j := range i {
				own[i][j] = own[j][i]
			}
		}
		v.Distance = own
	}
}

// severalLoads deals the demands out again for each further kind.
func (g *generator) severalLoads() {
	for range 1 + g.IntN(2) {
		for at, i := range g.Perm(g.n - 1) {
			g.p.Stops[at+1].Further = append(g.p.Stops[at+1].Further, vrp.Amount{Demand: g.p.Stops[i+1].Demand})
		}
		for v := range g.types {
			provisions(v).Capacities = append(v.Provided().Capacities, v.Capacity*vrp.Load(min(g.IntN(6), 1)))
		}
	}
	for s := range g.some(5) {
		s.Further = s.Further[:len(s.Further)-1]
	}
}

func (g *generator) pickups() {
	both := g.one(2)
	for s := range g.some(2) {
		if s.Pickup = max(g.p.Stops[1+g.IntN(g.n-1)].Demand, 1); !both || g.one(3) {
			s.Demand, s.Pickup = 0, max(s.Demand, 1)
		}
		for kind, a := range s.Further {
			if g.one(2) {
				s.Further[kind] = vrp.Amount{Demand: a.Demand * vrp.Load(g.IntN(2)), Pickup: a.Demand}
			}
		}
	}
}

func (g *generator) pickupOrder() {
	if !model.RulesOf(g.p).Has(model.Pickups) {
		g.pickups()
	}
	which := g.IntN(3)
	g.p.DeliveriesFirst, g.p.NoPickupFirst = which != 0, which != 1
}

// shipments pairs up to all the customers. The end whose window closes first is the pickup.
func (g *generator) shipments() {
	order := g.Perm(g.n - 1)
	for pair := range min(1+g.IntN(g.n/2+1), len(order)/2) {
		s := vrp.Shipment{Pickup: order[2*pair] + 1, Delivery: order[2*pair+1] + 1}
		if a, b := g.p.Stops[s.Pickup].Window, g.p.Stops[s.Delivery].Window; b != nil && (a == nil || a.Close > b.Close) {
			s.Pickup, s.Delivery = s.Delivery, s.Pickup
		}
		from, to := &g.p.Stops[s.Pickup], &g.p.Stops[s.Delivery]
		from.Demand, from.Pickup, from.Further, from.Allowed, to.Pickup = 0, to.Demand, nil, to.Allowed, 0
		for kind, a := range to.Further {
			from.Further, to.Further[kind].Pickup = append(from.Further, vrp.Amount{Pickup: a.Demand}), 0
		}
		g.p.Shipments = append(g.p.Shipments, s)
	}
}

// reloads also gives a reason to reload: smaller vehicles, fewer, or dearer ones.
func (g *generator) reloads() {
	var largest vrp.Load
	for _, s := range g.p.Stops {
		largest = max(largest, s.Demand, s.Pickup)
	}
	for v := range g.mostTypes {
		provisions(v).Reloads = g.Perm(len(g.p.Places) + 1)[:1+min(len(g.p.Places), g.IntN(4)/3)]
		if g.one(2) {
			v.Capacity = max(v.Capacity/2, largest)
		}
		if g.one(2) {
			v.FixedCost += vrp.Cost(g.span(1, 80))
		}
	}
	if g.p.MaxRoutes > 1 && g.one(2) {
		g.p.MaxRoutes--
	}
}

func (g *generator) stopLimits() {
	usual := min(g.n/2, 6)
	if g.p.MaxRoutes > 0 {
		usual = (g.n + g.p.MaxRoutes - 2) / g.p.MaxRoutes
	}
	which := 1 + g.IntN(7)
	if which&1 != 0 {
		g.p.MinStops = max(min(usual-g.IntN(2), 3), 2)
	}
	if which&2 != 0 {
		g.p.MaxStops = max(usual+g.IntN(2), g.p.MinStops+1)
	}
	for v := range g.mostTypes {
		if which&4 != 0 {
			v.MaxStops = max(usual+g.IntN(2), g.p.MinStops+1)
		}
	}
}

// spans cuts a stretch of time into windows with gaps between them. Some last no time.
func (g *generator) spans(from, to vrp.Duration, count int) (windows []vrp.Window) {
	slot := max((to-from)/vrp.Duration(count), 1)
	for k := range vrp.Duration(count) {
		closes := from + (k+1)*slot - 1
		windows = append(windows, vrp.Window{Open: closes - vrp.Duration(g.Int64N(int64(slot))*int64(min(g.IntN(6), 1))), Close: closes})
	}
	return windows
}

func (g *generator) severalWindows() {
	for s := range g.some(2) {
		windows := g.spans(0, g.lapse(45, 80), 2+g.IntN(2))
		s.Window, s.Later = &windows[0], windows[1:]
	}
}

func (g *generator) ownShifts() {
	for v := range g.mostTypes {
		if v.Shift = (&vrp.Window{Open: g.lapse(0, 14), Close: g.lapse(60, 110) + g.lapse(0, 10*g.speed)}); g.one(6) {
			v.Shift.Close = vrp.Never
		}
	}
}

func (g *generator) timeCosts() {
	for v := range g.mostTypes {
		which := 1 + g.IntN(3)
		v.CostPerDriving, v.CostPerDuration = vrp.Cost(which&1*(1+g.IntN(3))), vrp.Cost(which>>1*(1+g.IntN(3)))
		if g.one(4) {
			v.CostPerDistance = 0
		}
	}
}

func (g *generator) drivingLimit() {
	for v := range g.mostTypes {
		v.MaxDriving = g.lapse(35, 65)
	}
}

// setups also puts stops and places on shared sites, whatever the distance between them.
func (g *generator) setups() {
	for s := range g.some(2) {
		s.Setup = 1 + g.lapse(0, 9)
	}
	for i := range g.p.Stops {
		g.p.Stops[i].Site = g.IntN(2 + g.n/3)
		for j := range i {
			if g.p.Distance.At(i, j) == 0 {
				g.p.Stops[i].Site = g.p.Stops[j].Site
			}
		}
	}
	for k := range g.p.Places {
		g.p.Places[k].Site = g.IntN(3)
	}
}

func (g *generator) readyTimes() {
	for s := range g.some(3) {
		if s.Ready = 1 + g.lapse(0, 35); s.Window != nil {
			s.Ready = min(s.Ready, 1+s.Window.Close/4)
		}
	}
}

// breaks come one after another, but their windows may overlap.
func (g *generator) breaks() {
	for v := range g.mostTypes {
		from := g.lapse(0, 30)
		for range 1 + g.IntN(5)/2 {
			to := from + g.lapse(6, 25)
			b := vrp.Break{Windows: g.spans(from, to, 1+g.IntN(5)/3), Length: g.lapse(0, 8), Always: g.one(3)}
			provisions(v).Breaks, from = append(v.Provided().Breaks, b), to+b.Length-g.lapse(0, 5)
		}
	}
}

// freeStart also gives a reason to leave late, where it may.
func (g *generator) freeStart() {
	g.p.LeaveWhenBest = true
	for s := range g.some(3) {
		if opens := g.lapse(10, 55); s.Window == nil && g.may.Has(Windows) {
			s.Window = &vrp.Window{Open: opens, Close: opens + g.lapse(15, 40)}
		}
	}
	for v := range g.types {
		if g.may.Has(model.TimeCosts) && g.one(2) {
			v.CostPerDuration = 1
		} else if g.may.Has(DurationLimit) {
			v.MaxDuration = g.lapse(45, 80) + g.lapse(0, 8*g.speed)
		}
	}
}

// optional lets some customers or all be left out, mostly with those to which they are tied, and may take a vehicle away.
func (g *generator) optional(presence vrp.Presence) {
	for s := range g.some(1 + g.IntN(3)) {
		s.Presence, s.Priority, s.Price = presence, g.IntN(3)*g.IntN(4), vrp.Cost(g.span(0, 120)*int64(min(g.IntN(8), 1)))
	}
	pairs := slices.Clone(g.p.Together)
	for _, s := range g.p.Shipments {
		pairs = append(pairs, [2]int{s.Pickup, s.Delivery})
	}
	for _, pair := range pairs {
		if !g.one(5) {
			g.p.Stops[pair[0]].Presence = g.p.Stops[pair[1]].Presence
		}
	}
	var required, largest vrp.Load
	for _, s := range g.p.Stops {
		if s.Presence == vrp.Required {
			required += s.Demand
		}
	}
	for v := range g.types {
		largest = max(largest, v.Capacity)
	}
	if g.one(2) && largest > 0 {
		g.p.MaxRoutes, g.p.Exactly = 1+int(required/largest)+g.n/10, g.one(3)
	}
}
