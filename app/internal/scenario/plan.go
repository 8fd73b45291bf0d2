package scenario

import "slices"

// Plan is a set of routes over stop ids.
type Plan struct {
	Routes []Route `json:"routes"`
}

// Route is one vehicle's way from its start to its end.
type Route struct {
	// Vehicle names the vehicle type. If it is empty, Compiled.Evaluate picks the type that suits the route best.
	Vehicle string `json:"vehicle,omitempty"`
	// Stops lists ids in order, without the start and the end. A depot among them is a reload.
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

// Moved returns the plan with stops taken from wherever they are, and put in a route before the stop that now has a
// position. A route past the last is a new one. Routes that are left empty stay, so that the others keep their numbers.
func (p *Plan) Moved(ids []string, route, position int) *Plan {
	without := func(stops []string) []string {
		return slices.DeleteFunc(slices.Clone(stops), func(id string) bool { return slices.Contains(ids, id) })
	}
	routes := slices.Clone(p.Routes)
	if route < 0 || route >= len(routes) {
		route, routes = len(routes), append(routes, Route{})
	}
	for r, old := range routes {
		if at := min(max(position, 0), len(old.Stops)); r == route {
			routes[r].Stops = slices.Concat(without(old.Stops[:at]), ids, without(old.Stops[at:]))
		} else {
			routes[r].Stops = without(old.Stops)
		}
	}
	return &Plan{routes}
}
