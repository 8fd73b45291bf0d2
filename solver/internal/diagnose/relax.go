package diagnose

import (
	"slices"

	"milkrun/solver/internal/model"
	"milkrun/solver/vrp"
)

// The rules that this package has been told of. It proves nothing about a problem that has any other.
const (
	// harmless rules only take plans away or change their worth, so an argument may ignore them.
	harmless = model.Shifts | model.TimeCosts | model.DrivingLimit | model.Loading | model.FewestRoutes | model.SeveralLoads |
		model.Setups | model.StopLimits | model.ReadyTimes | model.Pickups | model.PickupOrder | model.Breaks
	// loosening rules allow plans that the classic fields alone would not. Each relaxation makes room for them.
	loosening = model.FreeStart | model.OwnEnds | model.OwnRoads | model.PricedStops | model.PreferredStops |
		model.SeveralWindows | model.Shipments | model.Reloads
)

func understood(p *vrp.Problem) bool {
	return !model.RulesOf(p).Has(^(model.Classic | harmless | loosening))
}

// core is the part of a problem that every plan has. Its relaxations are classic problems on the same nodes, each of which
// has a plan if the problem has one. They are built field by field, so that no other rule gets into them.
type core struct {
	p *vrp.Problem
	// nodes holds the depot, and the customers that cannot be left out.
	nodes []int
	// partner gives the other end of each stop's shipment, or zero.
	partner []int
}

// coreOf returns nil for a problem that is not understood.
func coreOf(p *vrp.Problem) *core {
	if !understood(p) {
		return nil
	}
	return &core{p, allBut(p, optional(p)), partners(p)}
}

func partners(p *vrp.Problem) []int {
	partner := make([]int, len(p.Stops))
	for _, s := range p.Shipments {
		partner[s.Pickup], partner[s.Delivery] = s.Delivery, s.Pickup
	}
	return partner
}

// ties lists the pairs of customers that are on one route or both left out.
func ties(p *vrp.Problem) [][2]int {
	pairs := slices.Clone(p.Together)
	for _, s := range p.Shipments {
		pairs = append(pairs, [2]int{s.Pickup, s.Delivery})
	}
	return pairs
}

// optional lists the customers that are neither required, nor on a locked route, nor tied to one that is.
func optional(p *vrp.Problem) []int {
	needed := make([]bool, len(p.Stops))
	for i, s := range p.Stops {
		needed[i] = s.Presence == vrp.Required
	}
	for _, route := range p.Locked {
		for _, i := range route.Stops {
			needed[i] = true
		}
	}
	for pairs, spreading := ties(p), true; spreading; {
		spreading = false
		for _, pair := range pairs {
			if needed[pair[0]] != needed[pair[1]] {
				needed[pair[0]], needed[pair[1]], spreading = true, true, true
			}
		}
	}
	return slices.DeleteFunc(customers(len(p.Stops)), func(i int) bool { return needed[i] })
}

// carries reports whether a type may serve a stop, and can hold its amounts.
func carries(p *vrp.Problem, k int, s vrp.Stop) bool {
	for kind := range 1 + len(s.Further) {
		if most, a := p.Vehicles[k].CapacityIn(kind), s.Amount(kind); most > 0 && max(a.Demand, a.Pickup) > most {
			return false
		}
	}
	return allows(s, k)
}

// skeleton returns the relaxation that keeps only the size of the fleet, who may serve what, and the ties.
func (c *core) skeleton() *vrp.Problem {
	q := &vrp.Problem{
		Stops: make([]vrp.Stop, len(c.nodes)), MaxRoutes: c.p.MaxRoutes,
		Distance: vrp.MatrixFunc[vrp.Distance](func(int, int) vrp.Distance { return 0 }),
	}
	for _, v := range c.p.Vehicles {
		q.Vehicles = append(q.Vehicles, vrp.VehicleType{Count: v.Count})
	}
	for at, i := range c.nodes[1:] {
		allowed := []int{}
		for k := range c.p.Vehicles {
			if carries(c.p, k, c.p.Stops[i]) {
				allowed = append(allowed, k)
			}
		}
		q.Stops[at+1].Allowed = allowed
	}
	q.Together = renumberPairs(ties(c.p), positions(len(c.p.Stops), c.nodes))
	return q
}

// widen turns a conflict of a relaxation, or nil, into one of the problem.
func (c *core) widen(conflict *vrp.Conflict) *vrp.Conflict {
	if conflict == nil {
		return nil
	}
	conflict.Stops = slices.Clone(conflict.Stops)
	for at, i := range conflict.Stops {
		conflict.Stops[at] = c.nodes[i]
	}
	if two := conflict.Stops; conflict.Cause == vrp.CauseLocks && len(two) == 2 && c.partner[two[0]] == two[1] {
		conflict.Cause = vrp.CauseShipment
	}
	return conflict
}

// cargo is a relaxation whose demands stand for something that adds up along a route.
type cargo struct {
	*vrp.Problem
	kind    int
	pickups bool
}

// cargoes returns a relaxation for what is delivered in each kind of load, and for what is collected, where there is any.
// Shipments count for nothing, since they need not be on board together, and a type that reloads has no limit.
func (c *core) cargoes() (all []cargo) {
	for kind := range c.p.Kinds() {
		for _, pickups := range []bool{false, true} {
			amount := func(i int) vrp.Load {
				switch a := c.p.Stops[i].Amount(kind); {
				case c.partner[i] > 0:
					return 0
				case pickups:
					return a.Pickup
				default:
					return a.Demand
				}
			}
			if len(all) > 0 && !slices.ContainsFunc(c.nodes[1:], func(i int) bool { return amount(i) > 0 }) {
				continue
			}
			all = append(all, cargo{c.loaded(amount, func(v vrp.VehicleType) vrp.Load {
				if len(v.Provided().Reloads) > 0 {
					return 0
				}
				return v.CapacityIn(kind)
			}), kind, pickups})
		}
	}
	return all
}

// headcount returns the relaxation in which each stop weighs one, and a vehicle holds as many as its route may have.
func (c *core) headcount() *vrp.Problem {
	return c.loaded(func(int) vrp.Load { return 1 }, func(v vrp.VehicleType) vrp.Load { return vrp.Load(tighter(v.MaxStops, c.p.MaxStops)) })
}

func (c *core) loaded(demand func(stop int) vrp.Load, capacity func(vrp.VehicleType) vrp.Load) *vrp.Problem {
	q := c.skeleton()
	for at, i := range c.nodes[1:] {
		q.Stops[at+1].Demand = demand(i)
	}
	for k, v := range c.p.Vehicles {
		q.Vehicles[k].Capacity = capacity(v)
	}
	return q
}

// label says which load a conflict, or nil, is about.
func (load cargo) label(conflict *vrp.Conflict) *vrp.Conflict {
	if conflict != nil {
		conflict.Kind, conflict.Pickups = load.kind, load.pickups
	}
	return conflict
}

// tighter returns the lower of two limits, where zero is none.
func tighter[T int | vrp.Duration](a, b T) T {
	if a == 0 || b == 0 {
		return max(a, b)
	}
	return min(a, b)
}
