package scenario

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// VehicleField is a column of the table of vehicle types.
type VehicleField int

// The columns.
const (
	VehicleName VehicleField = iota
	VehicleCapacity
	VehicleCount
	VehicleFixedCost
	VehicleCostPerDistance
	VehicleSpeed
	VehicleMaxDistance
	VehicleMaxDuration
)

// Title returns the column's heading.
func (f VehicleField) Title() string {
	return [...]string{
		"Name", "Capacity", "Count", "Fixed cost", "Cost per distance", "Speed", "Longest distance", "Longest duration",
	}[f]
}

// optional returns the field of a column that may be blank, and nil for the name and the fixed cost.
func (v *Vehicle) optional(f VehicleField) *Optional {
	return [...]*Optional{nil, &v.Capacity, &v.Count, nil, &v.CostPerDistance, &v.Speed, &v.MaxDistance, &v.MaxDuration}[f]
}

func (v *Vehicle) text(f VehicleField) string {
	switch f {
	case VehicleName:
		return v.Name
	case VehicleFixedCost:
		return blankIfZero(v.FixedCost)
	}
	return optionalText(*v.optional(f))
}

// VehicleText returns a cell as SetVehicle reads it.
func (s *Scenario) VehicleText(k int, f VehicleField) string { return s.Vehicles[k].text(f) }

// VehiclesUse reports whether any vehicle type has a value in the column.
func (s *Scenario) VehiclesUse(f VehicleField) bool {
	return slices.ContainsFunc(s.Vehicles, func(v Vehicle) bool { return v.text(f) != "" })
}

// SetVehicle sets a cell from typed text; blank text clears it. An error leaves the type as it was.
func (s *Scenario) SetVehicle(k int, f VehicleField, text string) error {
	if f == VehicleName {
		return s.renameVehicle(k, strings.TrimSpace(text))
	}
	parse := ParseNumber
	if f == VehicleMaxDuration {
		parse = ParseDuration
	}
	n, err := parseOptional(text, parse)
	if err != nil {
		return err
	}
	v := s.Vehicles[k]
	if f == VehicleFixedCost {
		v.FixedCost = n.Decimal
	} else {
		*v.optional(f) = n
	}
	if err := v.validate(); err != nil {
		return err
	}
	s.Vehicles[k] = v
	return nil
}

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
