package scenario

import (
	"errors"
	"fmt"
)

// Rules are those that hold for the whole plan.
type Rules struct {
	// LeaveWhenBest lets each vehicle leave when that makes its route shortest. Otherwise it leaves as soon as its shift
	// and its depot have opened.
	LeaveWhenBest bool `json:"leaveWhenBest,omitempty"`
	// ServeMost asks to serve as many stops as possible, where not all can be. Any priority implies it.
	ServeMost bool `json:"serveMost,omitempty"`
	// FewestVehicles ranks a plan with fewer routes above a cheaper one.
	FewestVehicles bool `json:"fewestVehicles,omitempty"`
	// DeliveriesFirst forbids a trip to deliver once it has collected, and NoPickupFirst to begin with a stop that only collects.
	DeliveriesFirst bool `json:"deliveriesFirst,omitempty"`
	NoPickupFirst   bool `json:"noPickupFirst,omitempty"`
	// MinStops and MaxStops bound the number of stops on every route. Zero is no bound.
	MinStops int `json:"minStops,omitempty"`
	MaxStops int `json:"maxStops,omitempty"`
}

func (r Rules) validate() error {
	switch {
	case min(r.MinStops, r.MaxStops) < 0:
		return errors.New("the number of stops on a route cannot be negative")
	case r.MaxStops > 0 && r.MinStops > r.MaxStops:
		return fmt.Errorf("a route cannot have at least %d stops and at most %d", r.MinStops, r.MaxStops)
	}
	return nil
}

// ServesMost reports whether stops without a price may be left out, where not all can be served.
func (s *Scenario) ServesMost() bool { return s.Rules.ServeMost || s.Uses(FieldPriority) }

// HasOptional reports whether a plan may leave any stop unserved.
func (s *Scenario) HasOptional() bool { return s.ServesMost() || s.Uses(FieldPrice) }

// PaysForTime reports whether any vehicle type costs money by the hour.
func (s *Scenario) PaysForTime() bool {
	return s.VehiclesUse(VehicleCostPerHour, VehicleCostPerDriving)
}

// LeavingMatters reports whether the time of leaving can change what is feasible, or what it costs.
func (s *Scenario) LeavingMatters() bool {
	waits := s.Uses(FieldOpen) || s.Uses(FieldLater) || s.Uses(FieldReady)
	return s.VehiclesUse(VehicleBreaks) || waits && s.VehiclesUse(VehicleMaxDuration, VehicleCostPerHour)
}
