package vrp

import "fmt"

// Rule names something that a plan must respect.
type Rule string

// The rules. Each comment gives the meaning of Violation.Value and Violation.Limit where they have one.
const (
	RuleUnknownStop    Rule = "unknown-stop"    // Value: the index that is no customer
	RuleUnknownVehicle Rule = "unknown-vehicle" // Value: the index that is no vehicle type
	RuleUnserved       Rule = "unserved"        // Stop is on no route
	RuleServedTwice    Rule = "served-twice"    // Stop is visited again
	RuleForbiddenLeg   Rule = "forbidden-leg"   // the leg from Other to Stop, which are rows of the matrix
	RuleCapacity       Rule = "capacity"        // the greatest load, capacity; Other is the kind of load unless it is the first
	RuleMaxDistance    Rule = "max-distance"    // distance, limit
	RuleMaxDuration    Rule = "max-duration"    // duration, limit
	RuleWindow         Rule = "window"          // arrival, closing time; Stop may be the depot
	RuleNotAllowed     Rule = "not-allowed"     // the route's vehicle type may not serve Stop
	RuleSingleStop     Rule = "single-stop"     // the route serves only Stop
	RuleTooManyRoutes  Rule = "too-many-routes" // routes, limit
	RuleTooFewRoutes   Rule = "too-few-routes"  // routes, number asked for
	RuleVehicleCount   Rule = "vehicle-count"   // routes of type Other, its count
	RuleLockedRoute    Rule = "locked-route"    // locked route number Other, which begins at Stop, is not in the plan
	RuleTogether       Rule = "together"        // Stop and Other are on different routes

	RuleShift           Rule = "shift"            // the route's end, the shift's
	RuleOpeningHours    Rule = "opening-hours"    // arrival at place Other, its closing time; a late return to the depot is RuleWindow
	RuleBreak           Rule = "break"            // the earliest that break number Other can start, the latest that it may
	RuleMaxDriving      Rule = "max-driving"      // driving time, limit
	RuleMaxStops        Rule = "max-stops"        // stops, limit
	RuleMinStops        Rule = "min-stops"        // stops, the fewest allowed
	RuleShipment        Rule = "shipment"         // the pickup Stop is not before its delivery Other on one route
	RuleDeliveriesFirst Rule = "deliveries-first" // Stop is delivered to after Other was collected from
	RulePickupFirst     Rule = "pickup-first"     // a trip begins with Stop, which only collects
	RuleReload          Rule = "reload"           // the vehicle may not reload at place Other, or not before position Value
)

// Violation is one broken rule. Route, Stop and Other are -1 where they do not apply.
type Violation struct {
	Rule         Rule
	Route        int
	Stop, Other  int
	Value, Limit int64
}

// String describes the violation in the problem's own indices and units.
func (v Violation) String() string {
	text := string(v.Rule)
	if v.Route >= 0 {
		text += fmt.Sprintf(" on route %d", v.Route+1)
	}
	if v.Stop >= 0 {
		text += fmt.Sprintf(" at stop %d", v.Stop)
	}
	if v.Value != 0 || v.Limit != 0 {
		text += fmt.Sprintf(" (%d against %d)", v.Value, v.Limit)
	}
	return text
}
