package scenario

import "slices"

// LeftOut returns the indices of the customers that are skipped for today.
func LeftOut(s *Scenario) []int {
	var stops []int
	for i := 1; i < len(s.Stops); i++ {
		if s.Stops[i].Skip != "" {
			stops = append(stops, i)
		}
	}
	return stops
}

// Served returns the indices of the first depot and of the other customers. A search numbers its stops by their place here.
func Served(s *Scenario) []int {
	stops := make([]int, 1, len(s.Stops))
	for i := 1; i < len(s.Stops); i++ {
		if s.Stops[i].Skip == "" && !s.Stops[i].Depot {
			stops = append(stops, i)
		}
	}
	return stops
}

// Unserved returns the indices of the customers that are not skipped, and on no route of a current plan.
func Unserved(s *Scenario) []int {
	if s.Result == nil || s.Result.Plan == nil || s.Stale() {
		return nil
	}
	routed := map[string]bool{}
	for _, route := range s.Result.Plan.Routes {
		for _, id := range route.Stops {
			routed[id] = true
		}
	}
	return slices.DeleteFunc(Served(s)[1:], func(i int) bool { return routed[s.Stops[i].ID] })
}

// Nodes returns Served, and then the further depots: the rows of a search's matrices.
func Nodes(s *Scenario) []int { return append(Served(s), s.Depots()[1:]...) }

// Today returns the problem to be solved, whose stops are those of Nodes. It must not be modified.
func Today(s *Scenario) *Scenario {
	if out := LeftOut(s); out != nil {
		s = s.Clone()
		s.DeleteStops(out...)
	}
	if nodes := Nodes(s); !slices.IsSorted(nodes) {
		stops := s.Stops
		s = s.Clone()
		for at, i := range nodes {
			s.Stops[at] = stops[i]
		}
	}
	return s
}

// Skip leaves customers out for today, for a reason, with the other ends of their shipments, and frees them from any lock.
// With no reason it brings them back.
func Skip(s *Scenario, reason string, stops ...int) {
	gone := map[string]string{}
	for _, i := range s.WithOtherEnds(stops) {
		if !s.IsDepot(i) {
			s.Stops[i].Skip, gone[s.Stops[i].ID] = reason, ""
		}
	}
	if reason != "" && !s.Locks.Empty() {
		s.Locks = s.relocked(renaming{stops: gone})
	}
}

// Staffed reports whether any driver is named.
func Staffed(s *Scenario) bool { return s.Drivers != nil || s.VehiclesUse(VehicleDrivers) }

// Driver returns the name of the driver of a route, counted from 1, or "".
func Driver(s *Scenario, route int) string {
	if route <= len(s.Drivers) && s.Drivers[route-1] != "" {
		return s.Drivers[route-1]
	}
	return UsualDriver(s, route)
}

// UsualDriver returns the one of its vehicle type's drivers whose turn a route is, or "".
func UsualDriver(s *Scenario, route int) string {
	if s.Result == nil || s.Result.Plan == nil || route > len(s.Result.Plan.Routes) {
		return ""
	}
	routes := s.Result.Plan.Routes[:route]
	vehicle := routes[route-1].Vehicle
	drivers := s.Vehicles[max(s.VehicleIndex(vehicle), 0)].Drivers
	for _, earlier := range routes[:route-1] {
		if earlier.Vehicle == vehicle && len(drivers) > 0 {
			drivers = drivers[1:]
		}
	}
	if len(drivers) == 0 {
		return ""
	}
	return drivers[0]
}
