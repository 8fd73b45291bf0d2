package scenario

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// SetEveryVehicle sets one column for all vehicle types, as --capacity, --max-distance and --max-duration do.
func (s *Scenario) SetEveryVehicle(f VehicleField, text string) error {
	for k := range s.Vehicles {
		if err := s.SetVehicle(k, f, text); err != nil {
			return err
		}
	}
	return nil
}

// SetFleet sets the fleet rule. With a single vehicle type, the rule replaces that type's count.
func (s *Scenario) SetFleet(rule FleetRule, size int) error {
	fleet := Fleet{rule, size}
	if err := fleet.validate(); err != nil {
		return err
	}
	s.Fleet = fleet
	if len(s.Vehicles) == 1 {
		s.Vehicles[0].Count = Optional{}
	}
	return nil
}

// SetSpeed sets Travel.Speed from typed text; blank text returns to the assumed speed.
func (s *Scenario) SetSpeed(text string) error {
	speed, err := parseOptional(text, ParseNumber)
	if err = first(err, checkLimit("speed", speed)); err == nil {
		s.Travel.Speed = speed
	}
	return err
}

// AddVehicle adds a copy of the last vehicle type under a new name, and returns its index.
func (s *Scenario) AddVehicle() int {
	v := s.Vehicles[len(s.Vehicles)-1]
	v.Drivers = nil
	for n := len(s.Vehicles) + 1; s.VehicleIndex(v.Name) >= 0; n++ {
		v.Name = fmt.Sprintf("Vehicle %d", n)
	}
	s.Vehicles = append(s.Vehicles, v)
	return len(s.Vehicles) - 1
}

// DeleteVehicle removes a vehicle type and unlocks its routes. A stop that only it could serve is left with none.
func (s *Scenario) DeleteVehicle(k int) error {
	if len(s.Vehicles) == 1 {
		return errors.New("the fleet needs at least one vehicle type")
	}
	name := s.Vehicles[k].Name
	s.Vehicles = slices.Delete(s.Vehicles, k, k+1)
	s.Locks.Routes = slices.DeleteFunc(slices.Clone(s.Locks.Routes), func(r Route) bool { return r.Vehicle == name })
	s.follow(renaming{vehicles: map[string]string{name: ""}})
	return nil
}

func (s *Scenario) renameVehicle(k int, name string) error {
	switch old := s.Vehicles[k].Name; {
	case name == old:
	case name == "":
		return errors.New("a vehicle type needs a name")
	case strings.ContainsAny(name, ",;"):
		return errors.New("a vehicle type's name cannot hold a comma or a semicolon")
	case s.VehicleIndex(name) >= 0:
		return fmt.Errorf("there is already a vehicle type %q", name)
	default:
		s.rename(renaming{vehicles: map[string]string{old: name}}, &s.Vehicles[k].Name, name)
	}
	return nil
}
