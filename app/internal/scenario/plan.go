package scenario

import (
	"cmp"
	"slices"
)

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

// Locks are the parts of a plan that the planner has fixed.
type Locks struct {
	// Routes must be driven just as they are.
	Routes []Route `json:"routes,omitempty"`
	// Pairs must share a route.
	Pairs [][2]string `json:"pairs,omitempty"`
}

// Empty reports whether nothing is locked.
func (l Locks) Empty() bool { return len(l.Routes)+len(l.Pairs) == 0 }

// String counts the locks: "1 route and 2 pairs".
func (l Locks) String() string {
	var parts []string
	if len(l.Routes) > 0 {
		parts = append(parts, Plural(len(l.Routes), "route"))
	}
	if len(l.Pairs) > 0 {
		parts = append(parts, Plural(len(l.Pairs), "pair"))
	}
	return cmp.Or(list(parts, "and"), "none")
}

// HasRoute reports whether the route is locked.
func (l Locks) HasRoute(r Route) bool { return slices.ContainsFunc(l.Routes, r.equal) }

// HasPair reports whether the two stops are locked together.
func (l Locks) HasPair(a, b string) bool {
	return slices.Contains(l.Pairs, [2]string{a, b}) || slices.Contains(l.Pairs, [2]string{b, a})
}

// Holds reports whether any lock involves the stop.
func (l Locks) Holds(id string) bool {
	return slices.ContainsFunc(l.Routes, func(r Route) bool { return slices.Contains(r.Stops, id) }) ||
		slices.ContainsFunc(l.Pairs, func(p [2]string) bool { return p[0] == id || p[1] == id })
}

func (l Locks) within(other Locks) bool {
	return !slices.ContainsFunc(l.Routes, func(r Route) bool { return !other.HasRoute(r) }) &&
		!slices.ContainsFunc(l.Pairs, func(p [2]string) bool { return !other.HasPair(p[0], p[1]) })
}

func (l Locks) keptBy(p *Plan) bool {
	for _, pair := range l.Pairs {
		a, _ := p.Find(pair[0])
		if b, _ := p.Find(pair[1]); a != b {
			return false
		}
	}
	return Locks{Routes: l.Routes}.within(Locks{Routes: p.Routes})
}

// LockRoute fixes a route, in place of any locked route that shares a stop with it.
func (s *Scenario) LockRoute(r Route) {
	if len(r.Stops) == 0 {
		return
	}
	if r.Vehicle == "" {
		r.Vehicle = s.Vehicles[0].Name
	}
	s.UnlockRoute(r)
	s.Locks.Routes = append(s.Locks.Routes, Route{r.Vehicle, slices.Clone(r.Stops)})
}

// UnlockRoute frees every locked route that shares a stop with the route.
func (s *Scenario) UnlockRoute(r Route) {
	s.Locks.Routes = slices.DeleteFunc(slices.Clone(s.Locks.Routes), func(locked Route) bool {
		return slices.ContainsFunc(locked.Stops, func(id string) bool { return slices.Contains(r.Stops, id) })
	})
}

// LockTogether makes the customers among the stops share a route.
func (s *Scenario) LockTogether(ids ...string) {
	ids = slices.DeleteFunc(slices.Clone(ids), func(id string) bool { return s.Index(id) <= 0 })
	for i := 1; i < len(ids); i++ {
		if ids[i] != ids[0] && !s.Locks.HasPair(ids[0], ids[i]) {
			s.Locks.Pairs = append(slices.Clip(s.Locks.Pairs), [2]string{ids[0], ids[i]})
		}
	}
}

// Unlock removes every lock that involves one of the stops.
func (s *Scenario) Unlock(ids ...string) {
	s.UnlockRoute(Route{Stops: ids})
	s.Locks.Pairs = slices.DeleteFunc(slices.Clone(s.Locks.Pairs), func(p [2]string) bool {
		return slices.Contains(ids, p[0]) || slices.Contains(ids, p[1])
	})
}

// renaming maps old ids and vehicle names to new ones. A stop that maps to "" is left out.
type renaming struct{ stops, vehicles map[string]string }

func lookUp(names map[string]string, old string) string {
	if name, ok := names[old]; ok {
		return name
	}
	return old
}

func renamed(names map[string]string, list []string) []string {
	if list == nil {
		return nil
	}
	out := make([]string, 0, len(list))
	for _, old := range list {
		if name := lookUp(names, old); name != "" {
			out = append(out, name)
		}
	}
	return out
}

func (n renaming) routes(routes []Route) []Route {
	var out []Route
	for _, r := range routes {
		if stops := renamed(n.stops, r.Stops); len(stops) > 0 {
			out = append(out, Route{lookUp(n.vehicles, r.Vehicle), stops})
		}
	}
	return out
}

func (n renaming) plan(p *Plan) *Plan {
	if p == nil {
		return nil
	}
	return &Plan{n.routes(p.Routes)}
}

func (n renaming) locks(l Locks) Locks {
	out := Locks{Routes: n.routes(l.Routes)}
	for _, pair := range l.Pairs {
		if ids := renamed(n.stops, pair[:]); len(ids) == 2 {
			out.Pairs = append(out.Pairs, [2]string(ids))
		}
	}
	return out
}
