package files

import (
	"fmt"
	"slices"
	"strings"

	"milkrun/app/internal/scenario"
)

// fleetColumn is a property of vehicles. A file gives it as a key for all, or as a section with a row for each vehicle.
type fleetColumn struct {
	key   string
	field scenario.VehicleField
}

var fleetColumns = []fleetColumn{
	{"CAPACITY", scenario.VehicleCapacity},
	{"VEHICLES_FIXED_COST", scenario.VehicleFixedCost},
	{"VEHICLES_UNIT_DISTANCE_COST", scenario.VehicleCostPerDistance},
	{"VEHICLES_MAX_DISTANCE", scenario.VehicleMaxDistance},
	{"VEHICLES_MAX_DURATION", scenario.VehicleMaxDuration},
}

// maxListed is the most vehicles that a file may list one by one.
const maxListed = 20 * scenario.MaxStops

// listed is what a file's sections say of one vehicle. Vehicles that are equal become one type.
type listed struct {
	values [5]string
	// serves has a byte for each stop, which is 1 if the vehicle may serve it. It is empty if it may serve all.
	serves string
}

func (f *vrplibFile) fleet() (err error) {
	s := f.s
	for _, column := range fleetColumns {
		if key := f.parts[column.key]; key.present() {
			if err := setVehicle(s, 0, column.field, key.line, key.name); err != nil {
				return err
			}
		}
	}
	size, key := 0, f.parts["VEHICLES"]
	if key.present() {
		if size, err = key.whole(key.name, key.text); err != nil {
			return err
		}
		if size == 0 {
			return key.errorf("VEHICLES is 0; leave it out for a fleet of any size")
		}
	}
	vehicles, err := f.listedVehicles(size)
	if err != nil {
		return err
	}
	if err := f.merge(vehicles); err != nil {
		return err
	}
	if size = max(size, len(vehicles)); size > 0 && len(s.Vehicles) == 1 {
		return s.SetFleet(scenario.AtMost, size)
	}
	return nil
}

// setVehicle sets a property from the text of a line.
func setVehicle(s *scenario.Scenario, k int, field scenario.VehicleField, l line, what string) error {
	n, err := l.amount(what, l.text)
	if err != nil {
		return err
	}
	if err := s.SetVehicle(k, field, n.String()); err != nil {
		return l.errorf("%s: %v", what, err)
	}
	return nil
}

// listedVehicles reads the fleet's sections, and returns nothing if there are none.
func (f *vrplibFile) listedVehicles(size int) ([]listed, error) {
	var vehicles []listed
	row := func(section part, l line) (*listed, []string, error) {
		words := strings.Fields(l.text)
		number, err := l.whole("the vehicle", words[0])
		switch {
		case err != nil:
			return nil, nil, err
		case max(size, number) > maxListed:
			return nil, nil, l.errorf("%s cannot list more than %d vehicles", section.name, maxListed)
		case number == 0 || size > 0 && number > size:
			return nil, nil, l.errorf("there is no vehicle %d", number)
		}
		vehicles = append(vehicles, make([]listed, max(size, number, len(vehicles))-len(vehicles))...)
		return &vehicles[number-1], words[1:], nil
	}
	for c, column := range fleetColumns {
		section := f.parts[column.key+"_SECTION"]
		for l := range section.rows() {
			v, words, err := row(section, l)
			if err != nil {
				return nil, err
			}
			if len(words) != 1 || v.values[c] != "" {
				return nil, l.errorf("%s needs exactly one value for each vehicle", section.name)
			}
			probe := scenario.New()
			if err := setVehicle(probe, 0, column.field, line{l.number, words[0]}, "the value"); err != nil {
				return nil, err
			}
			v.values[c] = probe.VehicleText(0, column.field) + " " // never empty, though a fixed cost of 0 is blank
		}
	}
	section := f.parts["VEHICLES_ALLOWED_CLIENTS_SECTION"]
	for l := range section.rows() {
		v, words, err := row(section, l)
		if err != nil {
			return nil, err
		}
		if v.serves, err = f.served(l, v.serves, words); err != nil {
			return nil, err
		}
	}
	for c, column := range fleetColumns {
		section := f.parts[column.key+"_SECTION"]
		at := slices.IndexFunc(vehicles, func(v listed) bool { return v.values[c] == "" })
		if section.present() && (at >= 0 || vehicles == nil) {
			return nil, section.errorf("%s lacks vehicle %d", section.name, max(at, 0)+1)
		}
	}
	return vehicles, nil
}

// served adds the nodes of a row to those that a vehicle serves.
func (f *vrplibFile) served(l line, earlier string, nodes []string) (string, error) {
	serves := make([]byte, len(f.s.Stops))
	copy(serves, earlier)
	for _, word := range nodes {
		i, err := f.node(l, word)
		if err != nil {
			return "", err
		}
		serves[i] = 1
	}
	return string(serves), nil
}

// merge makes a vehicle type of each set of identical vehicles.
func (f *vrplibFile) merge(vehicles []listed) error {
	if vehicles == nil {
		return nil
	}
	s, common := f.s, f.s.Vehicles[0]
	var types []listed
	counts := map[listed]int{}
	for _, v := range vehicles {
		if counts[v]++; counts[v] == 1 {
			types = append(types, v)
		}
	}
	if len(types) > scenario.MaxVehicleTypes {
		return fmt.Errorf("the fleet has %d kinds of vehicle; Milkrun takes at most %d", len(types), scenario.MaxVehicleTypes)
	}
	s.Vehicles = slices.Repeat([]scenario.Vehicle{common}, len(types))
	for k, v := range types {
		s.Vehicles[k].Count = scenario.Some(scenario.Int(counts[v]))
		if len(types) > 1 {
			s.Vehicles[k].Name = fmt.Sprintf("Type %d", k+1)
		}
		for c, column := range fleetColumns {
			if v.values[c] == "" {
				continue
			}
			if err := s.SetVehicle(k, column.field, v.values[c]); err != nil {
				return err
			}
		}
	}
	for i := range s.Stops {
		allowed := []string{}
		for k, v := range types {
			if v.serves == "" || v.serves[i] == 1 {
				allowed = append(allowed, s.Vehicles[k].Name)
			}
		}
		if len(allowed) < len(types) {
			s.Stops[i].Allowed = allowed
		}
	}
	return nil
}
