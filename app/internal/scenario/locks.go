package scenario

import (
	"cmp"
	"slices"

	"milkrun/app/internal/words"
)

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
		parts = append(parts, words.Plural(len(l.Routes), "route"))
	}
	if len(l.Pairs) > 0 {
		parts = append(parts, words.Plural(len(l.Pairs), "pair"))
	}
	return cmp.Or(words.List(parts, "and"), "none")
}

// HasRoute reports whether the route is locked.
func (l Locks) HasRoute(r Route) bool { return slices.ContainsFunc(l.Routes, r.equal) }

// hasPair reports whether the two stops are locked together.
func (l Locks) hasPair(a, b string) bool {
	return slices.Contains(l.Pairs, [2]string{a, b}) || slices.Contains(l.Pairs, [2]string{b, a})
}

// Holds reports whether any lock involves the stop.
func (l Locks) Holds(id string) bool {
	return slices.ContainsFunc(l.Routes, func(r Route) bool { return slices.Contains(r.Stops, id) }) ||
		slices.ContainsFunc(l.Pairs, func(p [2]string) bool { return p[0] == id || p[1] == id })
}

// Within reports whether the other locks include these.
func (l Locks) Within(other Locks) bool {
	return !slices.ContainsFunc(l.Routes, func(r Route) bool { return !other.HasRoute(r) }) &&
		!slices.ContainsFunc(l.Pairs, func(p [2]string) bool { return !other.hasPair(p[0], p[1]) })
}

func (l Locks) keptBy(p *Plan) bool {
	for _, pair := range l.Pairs {
		a, _ := p.Find(pair[0])
		if b, _ := p.Find(pair[1]); a != b {
			return false
		}
	}
	return Locks{Routes: l.Routes}.Within(Locks{Routes: p.Routes})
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
		return slices.ContainsFunc(locked.Stops, func(id string) bool { return slices.Contains(r.Stops, id) && !s.reloadsAt(id) })
	})
}

func (s *Scenario) reloadsAt(id string) bool {
	return slices.ContainsFunc(s.Vehicles, func(v Vehicle) bool { return slices.Contains(v.Reloads, id) })
}

// LockTogether makes the customers among the stops share a route.
func (s *Scenario) LockTogether(ids ...string) {
	ids = slices.DeleteFunc(slices.Clone(ids), func(id string) bool { i := s.Index(id); return i < 0 || s.IsDepot(i) || s.Stops[i].Skip != "" })
	for i := 1; i < len(ids); i++ {
		if ids[i] != ids[0] && !s.Locks.hasPair(ids[0], ids[i]) {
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
