package vrp

// Report is a plan recomputed from the problem alone.
type Report struct {
	// Cost is that of the routes, plus Prices.
	Cost     Cost
	Distance Distance
	// Routes matches Plan.Routes by index.
	Routes     []RouteReport
	Violations []Violation

	Rank Rank
	// Unserved lists the customers on no route, and Prices adds up those of the Priced ones among them.
	Unserved []int
	Prices   Cost
}

// Feasible reports whether the plan breaks no rule.
func (r Report) Feasible() bool { return len(r.Violations) == 0 }

// RouteReport holds one route's totals and timetable. A forbidden leg counts as zero distance and time.
type RouteReport struct {
	Cost     Cost
	Distance Distance
	// Load is the most that is ever on board, in the first kind of load.
	Load Load
	// Leave is when the route begins, before any loading, and Return when it ends.
	Leave, Return Duration
	Visits        []Visit

	Driving, Waiting Duration
	// Steps is the whole timetable, from the start to the end. It is empty for a route with no stops.
	Steps []Step
}

// Duration returns the time from the route's beginning to its end.
func (r RouteReport) Duration() Duration { return r.Return - r.Leave }

// Visit is one call at a customer. The vehicle waits from Arrive to Start and serves from Start to Leave.
type Visit struct {
	Stop int
	// Leg is the distance from the stop before, by way of any reload.
	Leg                  Distance
	Arrive, Start, Leave Duration
}

// StepKind says what a vehicle does at a step.
type StepKind string

// The kinds of step. Each comment gives the meaning of Step.Index.
const (
	StepStart  StepKind = "start"  // the place, or Nowhere
	StepStop   StepKind = "stop"   // the customer
	StepBreak  StepKind = "break"  // its position in the vehicle's breaks
	StepReload StepKind = "reload" // the place
	StepEnd    StepKind = "end"    // the place, or Nowhere
)

// Step is one line of a timetable. The vehicle waits from Arrive to Start, and is busy from Start to Leave.
type Step struct {
	Kind  StepKind
	Index int
	// Leg is the distance from the last step that was no break. It is zero for a break.
	Leg Distance
	// Drive is the driving time since the step before. A break may cut a leg in two.
	Drive                Duration
	Arrive, Start, Leave Duration
	// Setup is the part of the busy time that is a stop's set-up.
	Setup Duration
	// OnBoard is the load on leaving, by kind. It must not be modified.
	OnBoard []Load
}
