// Package vrp defines vehicle-routing problems and plans, and checks a plan against a problem.
//
// Every quantity is an integer in units of the caller's choosing. Stop 0 is the depot; the others are customers.
// A field left at zero asks for nothing.
// Check shares no logic with any solving method.
package vrp

// The four kinds of quantity.
type (
	// Cost is what the solver minimises.
	Cost int64
	// Distance is the length of a leg or a route.
	Distance int64
	// Duration is a span of time, or a time of day counted from any origin.
	Duration int64
	// Load is a demand or a capacity.
	Load int64
)

// Depot is the index of the depot in Problem.Stops.
const Depot = 0

// MaxCustomers is the most customers that a problem may have.
const MaxCustomers = 5000

// Problem asks for the best routes that serve each customer once: those of the best Rank, and of these the cheapest.
type Problem struct {
	// Stops holds the depot, then the customers.
	Stops []Stop
	// Distance gives each leg's length, or Forbidden. It need be neither symmetric nor metric. Every matrix has a row
	// for each of Stops, and then for each of Places.
	Distance Matrix[Distance]
	// Time gives each leg's driving time. Nil means that driving takes no time.
	Time Matrix[Duration]
	// Vehicles lists at least one vehicle type.
	Vehicles []VehicleType
	// MaxRoutes limits the number of routes over all types. Zero leaves it free.
	MaxRoutes int
	// Exactly asks for exactly MaxRoutes routes, none of them empty.
	Exactly bool
	// NoSingleStop forbids routes that serve one customer only.
	NoSingleStop bool
	// Locked routes must appear in the plan just as they are.
	Locked []Route
	// Together lists pairs of customers that must share a route, in any order and not necessarily next to each other.
	// Optional ones may be left out together.
	Together [][2]int

	// Places lists further depots, and other places at which vehicles start or end. They are numbered from 1.
	Places []Place
	// Loading is the Place.Loading of the depot.
	Loading Duration
	// LeaveWhenBest lets each vehicle begin at the earliest time that makes its route shortest in duration. Otherwise
	// it begins as soon as its shift and its start have opened.
	LeaveWhenBest bool
	Shipments     []Shipment
	// FewestRoutes ranks a plan with fewer routes above a cheaper one.
	FewestRoutes bool
	// DeliveriesFirst forbids a trip to deliver once it has collected, and NoPickupFirst to begin with a stop that only
	// collects. Neither concerns shipments. A trip is a route, or its part between reloads.
	DeliveriesFirst, NoPickupFirst bool
	// MinStops and MaxStops bound the number of stops on every route.
	MinStops, MaxStops int
}

// Stop is the depot or a customer. Of the depot only the Window and the Site count, as those of a Place.
type Stop struct {
	// Demand is delivered. It is on board from the start of the trip.
	Demand  Load
	Service Duration
	// Window bounds the start of service; a vehicle that is early waits. Nil means any time.
	Window *Window
	// Allowed lists the vehicle types, as indices into Problem.Vehicles, that may serve the stop. Nil allows all;
	// an empty list allows none.
	Allowed []int

	// Pickup is collected. It stays on board to the end of the trip.
	Pickup Load
	// Further holds the amounts in the second and later kinds of load.
	Further []Amount
	// Later lists more windows, each after the one before and the first after Window.
	Later []Window
	// Setup is spent before Service, once the window is open, unless the vehicle comes straight from the same Site.
	Setup Duration
	// Site is equal, and not zero, for stops and places that are one spot.
	Site int
	// Ready is the time before which the trip that serves the stop cannot be loaded.
	Ready Duration
	// Presence says whether the stop may be left out. Priority counts if it is Preferred, and Price if it is Priced.
	Presence Presence
	Priority int
	Price    Cost
}

// Windows returns all the stop's windows in order, or nil if any time will do.
func (s Stop) Windows() []Window {
	if s.Window == nil {
		return nil
	}
	return append([]Window{*s.Window}, s.Later...)
}

// Window is a closed interval of time.
type Window struct {
	Open, Close Duration
}

// Never is a Window.Close for a window that does not close.
const Never Duration = 1 << 60

// VehicleType describes identical vehicles. A limit of zero is no limit.
type VehicleType struct {
	Capacity Load
	// Count is the most routes that this type may run.
	Count int
	// A route costs FixedCost plus CostPerDistance times its distance, and the costs of time below. Set CostPerDistance
	// to 1 to minimise distance.
	FixedCost       Cost
	CostPerDistance Cost
	MaxDistance     Distance
	// MaxDuration limits the time from the route's beginning to its end, with all waiting, service, loading and breaks.
	MaxDuration Duration
	// Time replaces Problem.Time for a type with a speed of its own.
	Time Matrix[Duration]

	// Distance replaces Problem.Distance for a type with roads of its own.
	Distance Matrix[Distance]
	// Start and End are each the Depot, the number of a Place, or Nowhere.
	Start, End int
	// Shift bounds the route's beginning and end.
	Shift      *Window
	MaxDriving Duration
	MaxStops   int
	// CostPerDriving is paid on the time spent driving, and CostPerDuration on the route's whole duration.
	CostPerDriving, CostPerDuration Cost
	// Provisions may be nil. It is a pointer so that vehicle types can be compared.
	Provisions *Provisions
}

// Provisions holds the lists of a vehicle type.
type Provisions struct {
	// Capacities holds the capacity in the second and later kinds of load.
	Capacities []Load
	// Breaks are taken in this order.
	Breaks []Break
	// Reloads lists the places, the Depot among them, at which the vehicle may reload as often as it likes.
	Reloads []int
}

// Provided returns the type's provisions, or empty ones.
func (v VehicleType) Provided() Provisions {
	if v.Provisions == nil {
		return Provisions{}
	}
	return *v.Provisions
}

// Customers returns the number of stops other than the depot.
func (p *Problem) Customers() int { return max(len(p.Stops)-1, 0) }

// TotalDemand returns the sum of the customers' demands.
func (p *Problem) TotalDemand() Load {
	var total Load
	for i := 1; i < len(p.Stops); i++ {
		total += p.Stops[i].Demand
	}
	return total
}
