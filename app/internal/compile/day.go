package compile

import (
	"errors"
	"fmt"
	"slices"

	"milkrun/app/internal/scenario"
	"milkrun/solver/vrp"
)

func (c *Compiled) compileFleet() error {
	s := c.today
	for k, v := range s.Vehicles {
		out := &c.whole.Vehicles[k]
		out.Count, out.MaxStops = int(min(scale(v.Count.Decimal, 0), 1<<30)), int(min(scale(v.MaxStops.Decimal, 0), 1<<30))
		start, end := s.Ends(v)
		out.Start, out.End = c.place(start), c.place(end)
		for _, id := range v.Reloads {
			provide(out).Reloads = append(provide(out).Reloads, c.place(id))
		}
		if !v.Parked() {
			c.types = append(c.types, k)
		}
	}
	if c.types == nil {
		return errors.New("there are no vehicles: every type has a count of zero")
	}
	return nil
}

// provide returns a type's provisions, which it makes if there are none.
func provide(v *vrp.VehicleType) *vrp.Provisions {
	if v.Provisions == nil {
		v.Provisions = new(vrp.Provisions)
	}
	return v.Provisions
}

// place returns the number of the depot with an id, or vrp.Nowhere.
func (c *Compiled) place(id string) int {
	i := c.find(id)
	if i <= vrp.Depot {
		return i
	}
	return i - len(c.whole.Stops) + 1
}

func (c *Compiled) isCustomer(i int) bool { return i > vrp.Depot && i < len(c.whole.Stops) }

// compileStops says who may serve each stop, whether it may be left out, and what it has to do with other stops.
func (c *Compiled) compileStops() error {
	s, most := c.today, c.today.ServesMost()
	c.approach = s.Approach()
	picky := s.Uses(scenario.FieldAllowed) || s.Uses(scenario.FieldSkills) || len(s.Kinds) > 0 || len(s.Profiles()) > 1 ||
		slices.ContainsFunc(s.Vehicles, func(v scenario.Vehicle) bool { return v.Capacity.Valid && v.Capacity.Decimal.IsZero() })
	for i := 1; i < len(c.whole.Stops); i++ {
		stop, out := &s.Stops[i], &c.whole.Stops[i]
		if picky {
			out.Allowed = c.allowed(stop)
		}
		if stop.Price.Valid {
			out.Presence = vrp.Priced
		} else if most {
			out.Presence, out.Priority = vrp.Preferred, int(scale(stop.Priority, 0))
		}
	}
	for _, pair := range s.Shipments() {
		c.whole.Shipments = append(c.whole.Shipments, vrp.Shipment{Pickup: pair[0], Delivery: pair[1]})
	}
	if s.Uses(scenario.FieldSetup) {
		c.compileSites()
	}
	return nil
}

// allowed returns the types that may serve a stop, or nil if all may.
func (c *Compiled) allowed(stop *scenario.Stop) []int {
	types := []int{}
	for k := range c.today.Vehicles {
		if c.bar(k, stop) == "" {
			types = append(types, k)
		}
	}
	if len(types) == len(c.today.Vehicles) {
		return nil
	}
	return types
}

// bar says why one of the scenario's vehicle types may not serve a stop, or is empty.
func (c *Compiled) bar(k int, stop *scenario.Stop) string {
	v := &c.today.Vehicles[k]
	if stop.Allowed != nil && !slices.Contains(stop.Allowed, v.Name) {
		return "it is not among the vehicles allowed there"
	}
	if lacks := v.Lacks(stop); len(lacks) > 0 {
		return "it lacks " + skillsText(lacks)
	}
	if c.approach.StopsShort(k, stop) {
		return "no road that it may use comes near"
	}
	for kind := range c.today.KindCount() {
		if room, a := v.CapacityIn(kind), stop.Amount(kind); room.Valid && room.Decimal.IsZero() && (a.Demand.IsPositive() || a.Pickup.IsPositive()) {
			return fmt.Sprintf("it has no room for %q", c.today.Kind(kind).Name)
		}
	}
	return ""
}

// compileSites numbers the spots, so that set-up is paid once at each.
func (c *Compiled) compileSites() {
	type spot struct {
		row   int
		place scenario.Place
	}
	sites := map[spot]int{}
	for i := range c.today.Stops {
		at := spot{place: c.today.Stops[i].Place}
		if row := c.today.Stops[i].Row; row > 0 && (c.today.Travel.Metric == scenario.Table || !at.place.Known) {
			at = spot{row: row}
		}
		if sites[at] == 0 {
			sites[at] = len(sites) + 1
		}
		if stops := len(c.whole.Stops); i < stops {
			c.whole.Stops[i].Site = sites[at]
		} else {
			c.whole.Places[i-stops].Site = sites[at]
		}
	}
}

// checkShipments refuses a shipment whose ends disagree.
func checkShipments(s *scenario.Scenario) error {
	for _, pair := range s.Shipments() {
		from, to := &s.Stops[pair[0]], &s.Stops[pair[1]]
		flaw := func(text string) error {
			return &scenario.Flaw{Text: fmt.Sprintf("the shipment from %s to %s %s", s.Mention(pair[0]), s.Mention(pair[1]), text), Stops: pair[:]}
		}
		if (from.Skip == "") != (to.Skip == "") {
			return flaw("is left out at one end only")
		}
		for kind := range s.KindCount() {
			if on, off := from.Amount(kind), to.Amount(kind); !on.Pickup.Equal(off.Demand) || !on.Demand.IsZero() || !off.Pickup.IsZero() {
				return flaw("must deliver just what it picks up; give any other goods a stop of their own")
			}
		}
	}
	return nil
}

// route converts a list of ids, in which a depot between two customers is a reload. It passes over all else.
func (c *Compiled) route(vehicle int, ids []string) vrp.Route {
	r, reload := vrp.Route{Vehicle: vehicle, Stops: make([]int, 0, len(ids))}, vrp.Nowhere
	for _, id := range ids {
		switch i := c.find(id); {
		case c.isCustomer(i):
			if reload != vrp.Nowhere && len(r.Stops) > 0 {
				r.Reloads = append(r.Reloads, vrp.Reload{Before: len(r.Stops), Place: reload})
			}
			r.Stops, reload = append(r.Stops, i), vrp.Nowhere
		case i >= 0 && c.reloads:
			reload = c.place(id)
		}
	}
	return r
}

// calls returns the ids of a route's stops and reloads.
func (c *Compiled) calls(r vrp.Route) []string {
	ids := c.IDs(r.Stops)
	for _, reload := range slices.Backward(r.Reloads) {
		ids = slices.Insert(ids, reload.Before, c.today.Stops[c.whole.Node(reload.Place)].ID)
	}
	return ids
}
