package vrp

import "cmp"

// Nowhere, as a vehicle's Start, begins its route at the first stop. As its End, it ends the route at the last.
const Nowhere = -1

// The most kinds of load, the most breaks of a vehicle type, and the highest priority of a stop.
const (
	MaxKinds    = 8
	MaxBreaks   = 8
	MaxPriority = 10_000
)

// Place is a depot, or another spot at which vehicles start or end.
type Place struct {
	// Window bounds the start of loading, and its close the arrival of routes that end here. Nil means from time zero on.
	Window *Window
	// Loading is spent here before each trip.
	Loading Duration
	// Site is as in Stop.
	Site int
}

// Place returns a place by its number. That of the Depot is zero, and Nowhere is always open.
func (p *Problem) Place(number int) Place {
	switch number {
	case Nowhere:
		return Place{}
	case Depot:
		return Place{Window: p.Stops[Depot].Window, Loading: p.Loading, Site: p.Stops[Depot].Site}
	}
	return p.Places[number-1]
}

// Node returns a place's row in the matrices. Nowhere has none, and stays as it is.
func (p *Problem) Node(place int) int {
	if place <= Depot {
		return place
	}
	return len(p.Stops) + place - 1
}

// Nodes returns the number of rows in each matrix.
func (p *Problem) Nodes() int { return len(p.Stops) + len(p.Places) }

// Amount is what a stop receives and hands over in one kind of load.
type Amount struct{ Demand, Pickup Load }

// Amount returns the stop's amount in a kind of load. The first kind is zero.
func (s Stop) Amount(kind int) Amount {
	switch {
	case kind == 0:
		return Amount{s.Demand, s.Pickup}
	case kind <= len(s.Further):
		return s.Further[kind-1]
	}
	return Amount{}
}

// CapacityIn returns the type's capacity in a kind of load. Zero is no limit.
func (v VehicleType) CapacityIn(kind int) Load {
	switch further := v.Provided().Capacities; {
	case kind == 0:
		return v.Capacity
	case kind <= len(further):
		return further[kind-1]
	}
	return 0
}

// Kinds returns the number of kinds of load, which is at least one.
func (p *Problem) Kinds() int {
	further := 0
	for i := 1; i < len(p.Stops); i++ {
		further = max(further, len(p.Stops[i].Further))
	}
	return 1 + further
}

// Shipment is two customers that one route serves in this order, or that are both left out. What the first collects is
// what the second is delivered; it is on board between them only, and stays on board through a reload.
type Shipment struct{ Pickup, Delivery int }

// Break is a pause that starts within one of its windows, at any point of a leg.
type Break struct {
	// Windows are in order and apart. There is at least one.
	Windows []Window
	Length  Duration
	// Always makes every route take the break. Otherwise a route may go without its first breaks if it begins late
	// enough for each to be over, and without its last ones if it ends early enough for each to start.
	Always bool
}

// Presence says whether a stop may be left out.
type Presence int

// The kinds of presence.
const (
	Required  Presence = iota // every plan serves it
	Preferred                 // leaving it out worsens the plan's Rank
	Priced                    // leaving it out adds its Price to the plan's cost
)

// Rank is what counts before cost, in the order of its fields. Less is better.
type Rank struct {
	// Priority adds up that of the Preferred stops that are left out, and Stops counts them.
	Priority, Stops int
	// Routes counts the routes, if the problem asks for the fewest.
	Routes int
}

// Compare is negative if the rank is better than the other, and zero if they are equal.
func (r Rank) Compare(other Rank) int {
	return cmp.Or(r.Priority-other.Priority, r.Stops-other.Stops, r.Routes-other.Routes)
}
