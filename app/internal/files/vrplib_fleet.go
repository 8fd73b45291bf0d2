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
	// base is the id of its depot, and reloads has those at which it may reload, with spaces between them.
	base, reloads string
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
	if len(f.depots) > 1 && !f.parts[baseSection].present() {
		return f.shareDepots(size, vehicles != nil)
	}
	if size = max(size, len(vehicles)); size > 0 && len(s.Vehicles) == 1 {
		return s.SetFleet(scenario.AtMost, size)
	}
	return nil
}

// shareDepots lets a fleet that is given no depots start from any of them.
func (f *vrplibFile) shareDepots(size int, listed bool) error {
	s := f.s
	if listed {
		return f.parts["DEPOT_SECTION"].errorf("with several depots, vehicles that are listed one by one need a %s", baseSection)
	}
	s.Vehicles = slices.Repeat(s.Vehicles, len(f.depots))
	for k, i := range f.depots {
		s.Vehicles[k].Name, s.Vehicles[k].Start = "From depot "+s.Stops[i].ID, s.Stops[i].ID
	}
	f.note("The file has no %s, so a vehicle may be based at any depot.", baseSection)
	if size > 0 {
		s.Fleet = scenario.Fleet{Rule: scenario.AtMost, Size: size}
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
	for _, name := range []string{"VEHICLES_ALLOWED_CLIENTS_SECTION", baseSection, reloadSection} {
		for l := range f.parts[name].rows() {
			v, words, err := row(f.parts[name], l)
			if err == nil {
				err = f.nodesOf(v, name, l, words)
			}
			if err != nil {
				return nil, err
			}
		}
	}
	if at := slices.IndexFunc(vehicles, func(v listed) bool { return v.base == "" }); f.parts[baseSection].present() && (at >= 0 || vehicles == nil) {
		return nil, f.parts[baseSection].errorf("%s lacks vehicle %d", baseSection, max(at, 0)+1)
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

// nodesOf reads a vehicle's row in a section of nodes: those that it serves, its depot, or where it reloads.
func (f *vrplibFile) nodesOf(v *listed, section string, l line, nodes []string) error {
	if section == baseSection && (len(nodes) != 1 || v.base != "") {
		return l.errorf("%s needs exactly one depot for each vehicle", section)
	}
	serves := make([]byte, len(f.s.Stops))
	copy(serves, v.serves)
	for _, word := range nodes {
		switch i, err := f.node(l, word); {
		case err != nil:
			return err
		case section != baseSection && section != reloadSection:
			serves[i] = 1
		case !slices.Contains(f.depots, i):
			return l.errorf("node %s is not a depot", word)
		case section == baseSection:
			v.base = f.s.Stops[i].ID
		default:
			v.reloads += f.s.Stops[i].ID + " "
		}
	}
	if section != baseSection && section != reloadSection {
		v.serves = string(serves)
	}
	return nil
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
		s.Vehicles[k].Start = v.base
		s.Vehicles[k].Reloads = slices.Compact(slices.Sorted(strings.FieldsSeq(v.reloads)))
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
