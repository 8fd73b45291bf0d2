package vrp

import "slices"

// Plan is a set of routes.
type Plan struct {
	Routes []Route
}

// Route is one vehicle's way from its start to its end. A route with no stops is not driven and costs nothing.
// Its times and breaks are no part of it: Check finds the best.
type Route struct {
	// Vehicle is an index into Problem.Vehicles.
	Vehicle int
	// Stops lists the customers in order, without the depot.
	Stops []int
	// Reloads are in order, with at most one between two stops.
	Reloads []Reload
}

// Reload is a call at a Place on the way to Route.Stops[Before], which is not the first.
type Reload struct{ Before, Place int }

// Clone returns a copy that shares no memory with the plan.
func (p Plan) Clone() Plan {
	routes := slices.Clone(p.Routes)
	for i := range routes {
		routes[i].Stops, routes[i].Reloads = slices.Clone(routes[i].Stops), slices.Clone(routes[i].Reloads)
	}
	return Plan{Routes: routes}
}
