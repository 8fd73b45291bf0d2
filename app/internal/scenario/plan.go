package scenario

import "slices"

// Plan is a set of routes over stop ids.
type Plan struct {
	Routes []Route `json:"routes"`
}

// Route is one vehicle's trip from the depot and back.
type Route struct {
	// Vehicle names the vehicle type. If it is empty, Compiled.Evaluate picks the type that suits the route best.
	Vehicle string `json:"vehicle,omitempty"`
	// Stops lists ids in order, without the depot.
	Stops []string `json:"stops"`
}

func (r Route) equal(other Route) bool {
	return r.Vehicle == other.Vehicle && slices.Equal(r.Stops, other.Stops)
}

// Find returns the route and the position of a stop, or -1 and -1.
func (p *Plan) Find(id string) (route, position int) {
	for r := range p.Routes {
		if at := slices.Index(p.Routes[r].Stops, id); at >= 0 {
			return r, at
		}
	}
	return -1, -1
}

// Moved returns the plan with one stop taken from wherever it is and put at a position of a route, counted after
// taking it out. A route number past the last starts a new route; a route left empty disappears.
func (p *Plan) Moved(id string, route, position int) *Plan {
	routes := make([]Route, len(p.Routes), len(p.Routes)+1)
	for r, old := range p.Routes {
		routes[r] = Route{old.Vehicle, slices.DeleteFunc(slices.Clone(old.Stops), func(s string) bool { return s == id })}
	}
	if route < 0 || route >= len(routes) {
		route, routes = len(routes), append(routes, Route{})
	}
	stops := routes[route].Stops
	routes[route].Stops = slices.Insert(stops, min(max(position, 0), len(stops)), id)
	return &Plan{slices.DeleteFunc(routes, func(r Route) bool { return len(r.Stops) == 0 })}
}
