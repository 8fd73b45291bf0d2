// Package vrp defines vehicle-routing problems and plans, and checks a plan against a problem.
//
// Every quantity is an integer in units of the caller's choosing. Stop 0 is the depot; the others are customers.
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

// Problem asks for the cheapest routes that leave the depot, serve each customer once, and return.
type Problem struct {
	// Stops holds the depot, then the customers.
	Stops []Stop
	// Distance gives each leg's length, or Forbidden. It need be neither symmetric nor metric.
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
	Together [][2]int
}

// Stop is the depot or a customer. Of the depot only the Window counts: vehicles leave when it opens (at time zero if
// it has none) and must be back when it closes.
type Stop struct {
	Demand  Load
	Service Duration
	// Window bounds the start of service; a vehicle that is early waits. Nil means any time.
	Window *Window
	// Allowed lists the vehicle types, as indices into Problem.Vehicles, that may serve the stop. Nil allows all;
	// an empty list allows none.
	Allowed []int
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
	// A route costs FixedCost plus CostPerDistance times its distance. Set CostPerDistance to 1 to minimise distance.
	FixedCost       Cost
	CostPerDistance Cost
	MaxDistance     Distance
	// MaxDuration limits the time from the depot's opening to the return, waiting and service included.
	MaxDuration Duration
	// Time replaces Problem.Time for a type with a speed of its own.
	Time Matrix[Duration]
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
