package vrp

import "slices"

// drive checks one route.
func (c *checker) drive(r int, route Route) RouteReport {
	var out RouteReport
	if len(route.Stops) == 0 {
		if w := c.p.Stops[Depot].Window; w != nil {
			out.Leave, out.Return = w.Open, w.Open
		}
		return out
	}
	var vehicle VehicleType
	if route.Vehicle >= 0 && route.Vehicle < len(c.p.Vehicles) {
		vehicle = c.p.Vehicles[route.Vehicle]
	} else {
		c.breach(RuleUnknownVehicle, r, -1, -1, int64(route.Vehicle), 0)
	}
	calls := c.calls(r, route, vehicle)
	c.travel(r, vehicle, calls)
	peaks := c.load(r, calls)
	out.Steps, out.Load = c.schedule(r, vehicle, calls), peaks[0]
	out.total()
	out.Cost = vehicle.FixedCost + vehicle.CostPerDistance*Cost(out.Distance) +
		vehicle.CostPerDriving*Cost(out.Driving) + vehicle.CostPerDuration*Cost(out.Duration())

	for kind, peak := range peaks {
		other := kind
		if kind == 0 {
			other = -1
		}
		c.cap(RuleCapacity, r, other, int64(peak), int64(vehicle.CapacityIn(kind)))
	}
	c.cap(RuleMaxDistance, r, -1, int64(out.Distance), int64(vehicle.MaxDistance))
	c.cap(RuleMaxDuration, r, -1, int64(out.Duration()), int64(vehicle.MaxDuration))
	c.cap(RuleMaxDriving, r, -1, int64(out.Driving), int64(vehicle.MaxDriving))
	c.count(r, vehicle, out.Visits)
	return out
}

// total fills in what follows from the steps.
func (out *RouteReport) total() {
	out.Leave, out.Return = out.Steps[0].Arrive, out.Steps[len(out.Steps)-1].Arrive
	out.Visits = make([]Visit, 0, len(out.Steps)-2)
	var leg Distance
	for _, s := range out.Steps {
		out.Distance, out.Driving, out.Waiting = out.Distance+s.Leg, out.Driving+s.Drive, out.Waiting+s.Start-s.Arrive
		if leg += s.Leg; s.Kind == StepStop {
			out.Visits, leg = append(out.Visits, Visit{s.Index, leg, s.Arrive, s.Start, s.Leave}), 0
		}
	}
}

func (c *checker) count(r int, vehicle VehicleType, visits []Visit) {
	stops, most := len(visits), vehicle.MaxStops
	if c.p.MaxStops > 0 && (most == 0 || c.p.MaxStops < most) {
		most = c.p.MaxStops
	}
	c.cap(RuleMaxStops, r, -1, int64(stops), int64(most))
	if stops < c.p.MinStops {
		c.breach(RuleMinStops, r, -1, -1, int64(stops), int64(c.p.MinStops))
	}
	if c.p.NoSingleStop && stops == 1 {
		c.flag(RuleSingleStop, r, visits[0].Stop, -1)
	}
}

// call is a step that is no break, before it has its times.
type call struct {
	Step
	node, site int
	// windows bound the start of the work, and so does ready. No windows means any time.
	windows     []Window
	ready, work Duration
}

func (c *checker) placeCall(kind StepKind, number int) call {
	place := c.p.Place(number)
	at := call{Step: Step{Kind: kind, Index: number}, node: c.p.Node(number), site: place.Site}
	if place.Window != nil {
		at.windows = []Window{*place.Window}
	}
	if kind != StepEnd {
		at.work = place.Loading
	} else if place.Window != nil {
		at.windows[0].Open = 0
	}
	return at
}

// calls lists where the route goes, without the stops and reloads that cannot be.
func (c *checker) calls(r int, route Route, vehicle VehicleType) []call {
	calls := append(make([]call, 0, len(route.Stops)+2), c.placeCall(StepStart, vehicle.Start))
	reloads, trip := c.reloads(r, route, vehicle), 0
	for at, i := range route.Stops {
		if len(reloads) > 0 && reloads[0].Before == at {
			trip, calls, reloads = len(calls), append(calls, c.placeCall(StepReload, reloads[0].Place)), reloads[1:]
		}
		if !c.p.customer(i) {
			c.breach(RuleUnknownStop, r, -1, -1, int64(i), 0)
			continue
		}
		c.serve(r, route.Vehicle, i)
		stop := &c.p.Stops[i]
		next := call{Step: Step{Kind: StepStop, Index: i}, node: i, site: stop.Site, windows: stop.Windows()}
		if stop.Site == 0 || stop.Site != calls[len(calls)-1].site {
			next.Setup = stop.Setup
		}
		next.work, calls[trip].ready = next.Setup+stop.Service, max(calls[trip].ready, stop.Ready)
		calls = append(calls, next)
	}
	return append(calls, c.placeCall(StepEnd, vehicle.End))
}

// reloads returns those of the route's that are in order, between two stops and at a place that exists.
func (c *checker) reloads(r int, route Route, vehicle VehicleType) (sound []Reload) {
	last := 0
	for _, reload := range route.Reloads {
		possible := reload.Before > last && reload.Before < len(route.Stops) && reload.Place >= Depot && reload.Place <= len(c.p.Places)
		if possible {
			sound, last = append(sound, reload), reload.Before
		}
		if !possible || !slices.Contains(vehicle.Provided().Reloads, reload.Place) {
			c.breach(RuleReload, r, -1, reload.Place, int64(reload.Before), 0)
		}
	}
	return sound
}

func (c *checker) serve(r, vehicle, stop int) {
	if c.routeOf[stop] >= 0 {
		c.flag(RuleServedTwice, r, stop, -1)
	}
	c.routeOf[stop] = r
	if allowed := c.p.Stops[stop].Allowed; allowed != nil && !slices.Contains(allowed, vehicle) {
		c.flag(RuleNotAllowed, r, stop, -1)
	}
}

// travel gives each call the leg that leads to it.
func (c *checker) travel(r int, vehicle VehicleType, calls []call) {
	distance, time := c.p.Distance, c.p.Time
	if vehicle.Distance != nil {
		distance = vehicle.Distance
	}
	if vehicle.Time != nil {
		time = vehicle.Time
	}
	for k := 1; k < len(calls); k++ {
		from, to := calls[k-1].node, calls[k].node
		if from == to || from == Nowhere || to == Nowhere {
			continue
		}
		if leg := distance.At(from, to); leg < 0 {
			c.flag(RuleForbiddenLeg, r, to, from)
		} else if calls[k].Leg = leg; time != nil {
			calls[k].Drive = time.At(from, to)
		}
	}
}

// load gives each call what is on board after it, and returns the most of each kind.
func (c *checker) load(r int, calls []call) (peaks []Load) {
	cells := make([]Load, c.kinds*(len(calls)+1))
	for k := range calls {
		calls[k].OnBoard = cells[k*c.kinds:][:c.kinds:c.kinds]
	}
	peaks = cells[c.kinds*len(calls):]
	for kind := range c.kinds {
		var goods, shipments Load
		for k, at := range calls {
			switch {
			case at.Kind == StepStop && c.shipped[at.Index]:
				amount := c.p.Stops[at.Index].Amount(kind)
				shipments += amount.Pickup - amount.Demand
			case at.Kind == StepStop:
				amount := c.p.Stops[at.Index].Amount(kind)
				goods += amount.Pickup - amount.Demand
			case at.Kind != StepEnd:
				goods = 0
				for _, next := range tripAfter(calls, k) {
					if !c.shipped[next.Index] {
						goods += c.p.Stops[next.Index].Amount(kind).Demand
					}
				}
			}
			at.OnBoard[kind], peaks[kind] = goods+shipments, max(peaks[kind], goods+shipments)
		}
	}
	for k, at := range calls {
		if (c.p.DeliveriesFirst || c.p.NoPickupFirst) && (at.Kind == StepStart || at.Kind == StepReload) {
			c.order(r, tripAfter(calls, k))
		}
	}
	return peaks
}

// tripAfter returns the stops between a call and the next reload or the end.
func tripAfter(calls []call, k int) []call {
	end := k + 1
	for calls[end].Kind == StepStop {
		end++
	}
	return calls[k+1 : end]
}

// order checks the order of a trip's deliveries and pickups.
func (c *checker) order(r int, trip []call) {
	collected := -1
	for k, at := range trip {
		var delivers, collects bool
		for kind := 0; kind < c.kinds && !c.shipped[at.Index]; kind++ {
			amount := c.p.Stops[at.Index].Amount(kind)
			delivers, collects = delivers || amount.Demand > 0, collects || amount.Pickup > 0
		}
		if c.p.DeliveriesFirst && delivers && collected >= 0 {
			c.flag(RuleDeliveriesFirst, r, at.Index, collected)
		}
		if c.p.NoPickupFirst && k == 0 && collects && !delivers {
			c.flag(RulePickupFirst, r, at.Index, -1)
		}
		if collects {
			collected = at.Index
		}
	}
}
