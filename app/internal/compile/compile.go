package compile

import (
	"errors"
	"fmt"
	"slices"
	"sync"

	"milkrun/app/internal/scenario"
	"milkrun/app/internal/words"
	"milkrun/solver/vrp"
)

// Compiled is a scenario as integers, with the way back. It is safe for concurrent use.
type Compiled struct {
	// Scenario must not change while this is in use.
	Scenario *scenario.Scenario
	// Problem is for the solver. It has no times where none matter, and lacks the stops that are left out and the
	// vehicle types whose count is zero.
	Problem *vrp.Problem
	Units   words.Units

	// today is the scenario with the stops of Problem and then its places, and served leads from those to the ones of Scenario.
	today  *scenario.Scenario
	served []int
	// whole is for the checker: it has every vehicle type, and times for the timetable.
	whole *vrp.Problem
	// types leads from the vehicle types of Problem to the scenario's.
	types []int
	// reloads says that some type may reload, and so that a depot may stand among a route's stops.
	reloads     bool
	approach    scenario.Approach
	index       map[string]int
	fingerprint func() string
	// loadUnits is by kind of load.
	loadUnits []words.Units
	resolution
}

// New turns the scenario into a valid problem in O(n). An error says what the user must mend, and is a *Flaw if it
// lies with certain stops.
func New(s *scenario.Scenario) (*Compiled, error) {
	if err := s.Validate(); err != nil {
		return nil, err
	}
	if err := checkShipments(s); err != nil {
		return nil, err
	}
	all := s
	s = scenario.Today(all)
	c := &Compiled{
		Scenario: all, today: s, served: scenario.Nodes(all), Units: s.Units(), index: s.Indices(), fingerprint: sync.OnceValue(s.Fingerprint),
		reloads: s.VehiclesUse(scenario.VehicleReloads),
		whole: &vrp.Problem{
			Stops: make([]vrp.Stop, 1+s.Customers()), Vehicles: make([]vrp.VehicleType, len(s.Vehicles)),
			Places:  append([]vrp.Place(nil), make([]vrp.Place, len(s.Depots())-1)...),
			Exactly: s.Fleet.Rule == scenario.Exactly, NoSingleStop: s.NoSingleStop,
			LeaveWhenBest: s.Rules.LeaveWhenBest, FewestRoutes: s.Rules.FewestVehicles, MinStops: s.Rules.MinStops, MaxStops: s.Rules.MaxStops,
			DeliveriesFirst: s.Rules.DeliveriesFirst, NoPickupFirst: s.Rules.NoPickupFirst,
		},
	}
	if s.Fleet.Rule != scenario.Free {
		c.whole.MaxRoutes = s.Fleet.Size
	}
	for _, stage := range []func() error{c.scaleLoads, c.scaleTravel, c.compileFleet, c.compileStops, c.compileLocks, c.narrow} {
		if err := stage(); err != nil {
			if flaw, ok := errors.AsType[*scenario.Flaw](err); ok {
				flaw.Stops = c.Stops(flaw.Stops)
			}
			return nil, err
		}
	}
	if err := c.Problem.Validate(); err != nil {
		return nil, err
	}
	return c, nil
}

func (c *Compiled) compileLocks() error {
	s := c.today
	locked := map[int]bool{}
	for _, route := range s.Locks.Routes {
		k := s.VehicleIndex(route.Vehicle)
		if k < 0 || s.Vehicles[k].Parked() {
			return fmt.Errorf("a locked route needs a vehicle of type %q, and there is none; unlock it", route.Vehicle)
		}
		fixed := c.route(k, route.Stops)
		if len(fixed.Stops) == 0 || len(fixed.Stops)+len(fixed.Reloads) < len(route.Stops) {
			return errors.New("a locked route has a stop that is not a customer; unlock it")
		}
		for _, i := range fixed.Stops {
			if locked[i] {
				return &scenario.Flaw{Text: s.Mention(i) + " is locked into two places", Stops: []int{i}}
			}
			locked[i] = true
		}
		c.whole.Locked = append(c.whole.Locked, fixed)
	}
	for _, pair := range s.Locks.Pairs {
		stops := c.customers(pair[:])
		if len(stops) != 2 || stops[0] == stops[1] {
			return fmt.Errorf("%q and %q are locked together but are not two customers", pair[0], pair[1])
		}
		c.whole.Together = append(c.whole.Together, [2]int(stops))
	}
	return nil
}

// narrow derives Problem from the whole problem.
func (c *Compiled) narrow() error {
	p := *c.whole
	c.Problem = &p
	timed := c.today.Timed()
	c.simplify(&p, timed)
	p.Vehicles = nil
	for _, k := range c.types {
		v := c.whole.Vehicles[k]
		if !timed {
			v.Time = nil
		}
		p.Vehicles = append(p.Vehicles, v)
	}
	if len(c.types) == len(c.whole.Vehicles) {
		return nil
	}
	p.Locked = slices.Clone(p.Locked)
	for i, stop := range p.Stops {
		if stop.Allowed == nil {
			continue
		}
		p.Stops[i].Allowed = []int{}
		for at, k := range c.types {
			if slices.Contains(stop.Allowed, k) {
				p.Stops[i].Allowed = append(p.Stops[i].Allowed, at)
			}
		}
	}
	for r, route := range p.Locked {
		p.Locked[r].Vehicle = slices.Index(c.types, route.Vehicle)
	}
	return nil
}

// simplify takes out what cannot change the answer, so that a search pays only for the rules that bind.
func (c *Compiled) simplify(p *vrp.Problem, timed bool) {
	p.Stops = slices.Clone(p.Stops)
	p.LeaveWhenBest = p.LeaveWhenBest && c.today.LeavingMatters()
	if !slices.ContainsFunc(p.Vehicles, func(v vrp.VehicleType) bool {
		return max(v.Start, v.End) > vrp.Depot || slices.ContainsFunc(v.Provided().Reloads, func(place int) bool { return place > vrp.Depot })
	}) && p.Locked == nil {
		p.Places = nil
	}
	if !timed {
		p.Time, p.Loading = nil, 0
		for i := range p.Stops {
			p.Stops[i].Setup, p.Stops[i].Site, p.Stops[i].Ready = 0, 0, 0
		}
	}
}

// Stops returns the indices that stops of Problem have in the scenario.
func (c *Compiled) Stops(of []int) []int {
	var stops []int
	for _, i := range of {
		stops = append(stops, c.served[i])
	}
	return stops
}

// find returns the index in Problem of the stop with the id, or -1.
func (c *Compiled) find(id string) int {
	if i, ok := c.index[id]; ok {
		return i
	}
	return -1
}

// customers returns the indices of those ids that are customers.
func (c *Compiled) customers(ids []string) []int {
	stops := make([]int, 0, len(ids))
	for _, id := range ids {
		if i := c.find(id); c.isCustomer(i) {
			stops = append(stops, i)
		}
	}
	return stops
}

// IDs returns the ids of stops of Problem.
func (c *Compiled) IDs(stops []int) []string {
	var ids []string
	for _, i := range stops {
		ids = append(ids, c.today.Stops[i].ID)
	}
	return ids
}

// Plan converts a plan for Problem, leaving out empty routes.
func (c *Compiled) Plan(p vrp.Plan) *scenario.Plan {
	out := &scenario.Plan{Routes: []scenario.Route{}}
	for _, r := range p.Routes {
		if len(r.Stops) > 0 {
			out.Routes = append(out.Routes, scenario.Route{Vehicle: c.vehicle(r.Vehicle).Name, Stops: c.calls(r)})
		}
	}
	return out
}

// vehicle returns the scenario's vehicle type for one of Problem's.
func (c *Compiled) vehicle(k int) scenario.Vehicle { return c.today.Vehicles[c.types[k]] }

// Start converts an earlier plan, which may be nil, for solver.Options.Start. Stops that are gone are left out; the
// solver repairs the rest.
func (c *Compiled) Start(p *scenario.Plan) *vrp.Plan {
	if p == nil {
		return nil
	}
	start := new(vrp.Plan)
	seen := make([]bool, len(c.Problem.Stops))
	for _, r := range c.indexed(p).Routes {
		k := max(slices.Index(c.types, r.Vehicle), 0)
		r = c.route(k, slices.DeleteFunc(c.calls(r), func(id string) bool {
			i := c.find(id)
			if !c.isCustomer(i) {
				return !slices.Contains(c.vehicle(k).Reloads, id)
			}
			again := seen[i]
			seen[i] = true
			return again
		}))
		if len(r.Stops) > 0 {
			start.Routes = append(start.Routes, r)
		}
	}
	if start.Routes == nil {
		return nil
	}
	return start
}
