package scenario

import "slices"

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

// relocked returns the locks after a renaming, without the reloads that no longer stand between two customers.
func (s *Scenario) relocked(n renaming) Locks {
	l := n.locks(s.Locks)
	for r, route := range l.Routes {
		stops := slices.CompactFunc(route.Stops, func(a, b string) bool { return s.reloadsAt(a) && s.reloadsAt(b) })
		if s.reloadsAt(stops[0]) {
			stops = stops[1:]
		}
		l.Routes[r].Stops = trimmed(stops, s.reloadsAt)
	}
	l.Routes = slices.DeleteFunc(l.Routes, func(r Route) bool { return r.Stops == nil })
	return l
}

// rename sets an id or a vehicle type's name and follows it everywhere. A current result stays current.
func (s *Scenario) rename(n renaming, field *string, name string) {
	before := s.Fingerprint()
	*field = name
	s.follow(n)
	if s.Result == nil {
		return
	}
	r := *s.Result
	r.Plan, r.Locks, r.Conflict = n.plan(r.Plan), n.locks(r.Locks), renamed(n.stops, r.Conflict)
	r.Milestones = slices.Clone(r.Milestones)
	for at := range r.Milestones {
		r.Milestones[at].Plan = n.plan(r.Milestones[at].Plan)
	}
	r.Fixes = slices.Clone(r.Fixes)
	for at, fix := range r.Fixes {
		r.Fixes[at].Stops, r.Fixes[at].Vehicle = renamed(n.stops, fix.Stops), lookUp(n.vehicles, fix.Vehicle)
	}
	if r.Fingerprint == before {
		r.Fingerprint = s.Fingerprint()
	}
	s.Result = &r
}

// follow applies a renaming to the locks, the baseline, and what stops and vehicle types say of each other.
func (s *Scenario) follow(n renaming) {
	s.Locks, s.Baseline = s.relocked(n), n.plan(s.Baseline)
	for i := range s.Stops {
		stop := &s.Stops[i]
		if stop.DeliverTo = lookUp(n.stops, stop.DeliverTo); n.vehicles != nil {
			stop.Allowed = renamed(n.vehicles, stop.Allowed)
		}
	}
	s.rebase(n.stops)
}

// rebase follows a renaming of depots in the vehicle types.
func (s *Scenario) rebase(depots map[string]string) {
	for k := range s.Vehicles {
		v := &s.Vehicles[k]
		v.Start, v.End = lookUp(depots, v.Start), lookUp(depots, v.End)
		v.Reloads = trimmed(renamed(depots, v.Reloads), func(string) bool { return false })
	}
}
