package vrp

import "slices"

// Plan is a set of routes.
type Plan struct {
	Routes []Route
}

// Route is one vehicle's trip from the depot and back. A route with no stops is not driven and costs nothing.
type Route struct {
	// Vehicle is an index into Problem.Vehicles.
	Vehicle int
	// Stops lists the customers in order, without the depot.
	Stops []int
}

// Clone returns a copy that shares no memory with the plan.
func (p Plan) Clone() Plan {
	routes := slices.Clone(p.Routes)
	for i := range routes {
		routes[i].Stops = slices.Clone(routes[i].Stops)
	}
	return Plan{Routes: routes}
}
