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

	CauseWaiting        Cause = "waiting"          // the worst of Stops opens so long after Leave that a route to it takes Need; the limit
	CauseLateReturn     Cause = "late-return"      // the earliest end of a route that waits for the worst of Stops, when the shift or the depot closes
	CauseNotReady       Cause = "not-ready"        // the earliest that its goods can be at Stops[0], when it closes
	CauseTooMuchDriving Cause = "too-much-driving" // the least driving on a route to the worst of Stops, the limit
	CauseShipment       Cause = "shipment"         // no vehicle can serve both Stops, which are the ends of a shipment
	CauseTooManyStops   Cause = "too-many-stops"   // customers that must be served, the most that the fleet's routes may have
	CauseOverworked     Cause = "overworked"       // the least time that all the work takes, the time that the whole fleet has
	CauseOverdriven     Cause = "overdriven"       // the least driving that all the work takes, what the whole fleet may drive
)

// Burden names rules that a problem could be relieved of.
type Burden string

// The burdens.
const (
	BurdenWaiting      Burden = "waiting"       // vehicles leave as soon as they can, and not when it is best
	BurdenShifts       Burden = "shifts"        // the types' shifts
	BurdenOpeningHours Burden = "opening-hours" // the windows of places other than the Depot
	BurdenEnds         Burden = "ends"          // the drive to each route's end
	BurdenOwnRoads     Burden = "own-roads"     // the types' own distances and times
	BurdenLoading      Burden = "loading"       // loading times
	BurdenSetups       Burden = "setups"        // set-up times
	BurdenReady        Burden = "ready"         // the wait until goods are ready
	BurdenGaps         Burden = "gaps"          // the gaps between a stop's windows
	BurdenBreaks       Burden = "breaks"        // breaks
	BurdenDriving      Burden = "driving"       // limits on driving time
	BurdenStopLimits   Burden = "stop-limits"   // the least and most stops of a route
	BurdenFurtherLoads Burden = "further-loads" // capacities in the second and later kinds of load
	BurdenPickups      Burden = "pickups"       // what is collected, other than shipments
	BurdenPickupOrder  Burden = "pickup-order"  // deliveries before pickups
	BurdenShipments    Burden = "shipments"     // the ends of a shipment share a route, in order, with its load between them
)

// Conflict is the proved reason why a problem has no plan.
type Conflict struct {
	Cause Cause
	// Stops is a small set of customers that shows the conflict.
	Stops      []int
	Need, Have int64

	// A conflict about loads is about this Kind of load, and about what is collected if Pickups is set.
	Kind    int
	Pickups bool
	// Leave is when the vehicles of CauseWaiting leave.
	Leave Duration
	// Without lists burdens without any one of which a plan is known to exist. Only Explain fills it in.
	Without []Burden
}

// Remedy is a kind of change to a problem.
type Remedy string

// The remedies. Each comment gives the meaning of Fix.Value.
const (
	RemedyRoutes      Remedy = "routes"       // the new Problem.MaxRoutes
	RemedyCount       Remedy = "count"        // the new Count of type Vehicle; a MaxRoutes rises by as much
	RemedyCapacity    Remedy = "capacity"     // the new capacity of type Vehicle in the Kind of load
	RemedyMaxDistance Remedy = "max-distance" // the new MaxDistance of type Vehicle
	RemedyMaxDuration Remedy = "max-duration" // the new MaxDuration of type Vehicle
	RemedyWindow      Remedy = "window"       // the new close of the last window of Stops[0], which may be the depot
	RemedyAllow       Remedy = "allow"        // let every vehicle type serve Stops
	RemedySplit       Remedy = "split"        // cut each of Stops into orders of Value at the same place, and a remainder
	RemedyDrop        Remedy = "drop"         // leave Stops out; they hold both ends of a shipment, or neither
	RemedySingleStop  Remedy = "single-stop"  // allow routes that serve one customer
	RemedyUnlock      Remedy = "unlock"       // remove all locks

	RemedyLeaveWhenBest Remedy = "leave-when-best" // set Problem.LeaveWhenBest
	RemedyReload        Remedy = "reload"          // let each type that has no reloads reload at its Start, or at the Depot if that is Nowhere
	RemedyServeMost     Remedy = "serve-most"      // make every Required customer Preferred, with the Priority Value
	RemedyShiftEnd      Remedy = "shift-end"       // the new close of the Shift of type Vehicle
	RemedyShiftStart    Remedy = "shift-start"     // the new opening of the Shift of type Vehicle
	RemedyOpeningHours  Remedy = "opening-hours"   // the new closing time of Place, which is not the Depot
	RemedyMaxDriving    Remedy = "max-driving"     // the new MaxDriving of type Vehicle
	RemedyVehicleStops  Remedy = "vehicle-stops"   // the new MaxStops of type Vehicle
	RemedyMaxStops      Remedy = "max-stops"       // the new Problem.MaxStops
	RemedyMinStops      Remedy = "min-stops"       // the new Problem.MinStops
)

// Fix is a change after which a plan is known to exist.
type Fix struct {
	Remedy  Remedy
	Stops   []int
	Vehicle int
	Value   int64

	Kind, Place int
}
