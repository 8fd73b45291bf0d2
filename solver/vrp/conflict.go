package vrp

// Cause is the kind of reason why a problem has no plan.
type Cause string

// The causes. Each comment gives the meaning of Conflict.Need and Conflict.Have where they have one.
const (
	CauseOversized    Cause = "oversized"     // each of Stops exceeds every vehicle allowed there: largest demand, capacity
	CauseFleetShort   Cause = "fleet-short"   // total demand, what the whole fleet carries
	CausePacking      Cause = "packing"       // Stops cannot be packed into the fleet: vehicles needed (0 if unknown), vehicles
	CauseTooFewStops  Cause = "too-few-stops" // customers that the routes asked for need, customers
	CauseNoVehicle    Cause = "no-vehicle"    // no vehicle type may serve Stops
	CauseUnreachable  Cause = "unreachable"   // no legs lead from the depot to Stops and back
	CauseTooFar       Cause = "too-far"       // the shortest round trip to the worst of Stops, the distance limit
	CauseTooLong      Cause = "too-long"      // the quickest round trip to the worst of Stops, the time there is
	CauseWindow       Cause = "window"        // the earliest arrival at Stops[0], when it closes
	CauseIncompatible Cause = "incompatible"  // no two of Stops can share a route: their number, vehicles
	CauseLocks        Cause = "locks"         // the locks on Stops break a rule by themselves
	CauseSearch       Cause = "search"        // a complete search found no plan; Stops, if any, have none even alone
)

// Conflict is the proved reason why a problem has no plan.
type Conflict struct {
	Cause Cause
	// Stops is a small set of customers that shows the conflict.
	Stops      []int
	Need, Have int64
}

// Remedy is a kind of change to a problem.
type Remedy string

// The remedies. Each comment gives the meaning of Fix.Value.
const (
	RemedyRoutes      Remedy = "routes"       // the new Problem.MaxRoutes
	RemedyCount       Remedy = "count"        // the new Count of type Vehicle; a MaxRoutes rises by as much
	RemedyCapacity    Remedy = "capacity"     // the new Capacity of type Vehicle
	RemedyMaxDistance Remedy = "max-distance" // the new MaxDistance of type Vehicle
	RemedyMaxDuration Remedy = "max-duration" // the new MaxDuration of type Vehicle
	RemedyWindow      Remedy = "window"       // the new closing time of Stops[0], which may be the depot
	RemedyAllow       Remedy = "allow"        // let every vehicle type serve Stops
	RemedySplit       Remedy = "split"        // cut each of Stops into orders of Value at the same place, and a remainder
	RemedyDrop        Remedy = "drop"         // leave Stops out
	RemedySingleStop  Remedy = "single-stop"  // allow routes that serve one customer
	RemedyUnlock      Remedy = "unlock"       // remove all locks
)

// Fix is a change after which a plan is known to exist.
type Fix struct {
	Remedy  Remedy
	Stops   []int
	Vehicle int
	Value   int64
}
