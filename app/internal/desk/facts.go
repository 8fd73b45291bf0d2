package desk

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"milkrun/app/internal/compile"
	"milkrun/app/internal/document"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/verdict"
	"milkrun/app/internal/words"
	"milkrun/solver"
)

// Facts is what the panels show of one state of the document. It is worked out once for each change, in O(n).
type Facts struct {
	// Scenario is the document, with its plan carried over any edits since it was made. source is the document itself.
	*scenario.Scenario
	source *scenario.Scenario
	// Compiled is nil while the scenario is incomplete, and flaw then says why.
	Compiled *compile.Compiled
	Flaw     error
	// Outdated says that the result is for another problem, and could not be carried over.
	Outdated bool
	// Problem changes with the problem, but not with its locks or its result.
	Problem string
	// Schematic says that the map is drawn from a matrix, so that nothing can be placed on it.
	Schematic bool
	// Plan is the result's plan against the scenario as it is now, or nil.
	Plan   *compile.Evaluation
	Saving *compile.Saving
	// RouteOf gives each stop's route, counted from 1, or zero.
	RouteOf []int
	// Obstacle says why there can be no plan, where counting shows it.
	Obstacle string
	// Blamed lists the stops behind a flaw, an obstacle or a proof that there is no plan.
	Blamed []int
}

func Gather(s *scenario.Scenario) *Facts {
	source := s
	s = document.Carried(source)
	f := &Facts{Scenario: s, source: source, Schematic: s.Layout().Schematic, Outdated: s.Stale(), Problem: s.Fingerprint(), RouteOf: make([]int, len(s.Stops))}
	if f.Compiled, f.Flaw = compile.New(s); f.Flaw != nil {
		if flaw, ok := errors.AsType[*scenario.Flaw](f.Flaw); ok {
			f.Blamed = flaw.Stops
		}
		return f
	}
	if f.HasPlan() && !f.Outdated {
		f.Plan = f.Compiled.Evaluate(s.Result.Plan)
		for r, route := range f.Plan.Routes {
			for _, visit := range route.Visits {
				f.RouteOf[visit.Stop] = r + 1
			}
		}
		f.Saving = f.Compiled.Saving(f.Plan)
	}
	if f.Impossible() {
		f.Blamed = s.ConflictStops()
	} else if conflict := solver.Obvious(f.Compiled.Problem); conflict != nil && f.HasWork() {
		f.Obstacle, f.Blamed = f.Compiled.Reason(*conflict), f.Compiled.Stops(conflict.Stops)
	}
	return f
}

func (f *Facts) HasPlan() bool { return f.Result != nil && f.Result.Plan != nil }

// Answered reports whether there is a result for the scenario as it is.
func (f *Facts) Answered() bool { return f.Result != nil && !f.Outdated }

func (f *Facts) Impossible() bool { return f.Answered() && f.Result.Status == solver.Infeasible }

// Empty reports whether nothing has been placed or listed yet.
func (f *Facts) Empty() bool { return f.Customers() == 0 && !f.Stops[0].Place.Known }

// Routes returns the number of routes that can be shown.
func (f *Facts) Routes() int {
	if f.Plan == nil {
		return 0
	}
	return len(f.Plan.Routes)
}

// ShowsTimes reports whether a timetable means something.
func (f *Facts) ShowsTimes() bool { return f.Clock || f.Timed() }

// renumbers reports whether stops have other indices, or other roles, than in an earlier state.
func (f *Facts) renumbers(earlier *Facts) bool {
	return len(f.Stops) != len(earlier.Stops) || f.Stops[0].ID != earlier.Stops[0].ID || f.Customers() != earlier.Customers()
}

func (f *Facts) ids(stops []int) []string {
	ids := make([]string, len(stops))
	for at, i := range stops {
		ids[at] = f.Stops[i].ID
	}
	return ids
}

// find returns the indices of the stops with the ids, in rising order, leaving out those that are gone.
func (f *Facts) find(ids []string) []int {
	if len(ids) == 0 {
		return nil
	}
	index := f.Indices()
	var found []int
	for _, id := range ids {
		if i, ok := index[id]; ok {
			found = append(found, i)
		}
	}
	slices.Sort(found)
	return found
}

// Describe gives the lines of a stop's hover card.
func (f *Facts) Describe(i int) []string {
	stop, u := &f.Stops[i], f.Units()
	lines := []string{stop.Label()}
	if stop.Name == "" {
		lines[0] = words.Capital(f.Mention(i))
	}
	add := func(caption string, field scenario.Field) {
		if text := f.StopText(i, field); text != "" {
			lines = append(lines, strings.TrimSpace(caption+text+" "+f.UnitOf(field.Spec())))
		}
	}
	add("", scenario.FieldAddress)
	if !stop.Demand.IsZero() || stop.Pickup.IsZero() {
		add("Demand ", scenario.FieldDemand)
	}
	add("Opens ", scenario.FieldOpen)
	add("Closes ", scenario.FieldClose)
	if !stop.Service.IsZero() {
		lines = append(lines, "Service "+u.Duration(stop.Service.InexactFloat64()))
	}
	add("Vehicles: ", scenario.FieldAllowed)
	for field := scenario.FieldAllowed + 1; field < scenario.FieldCount; field++ {
		if field != scenario.FieldDeliverTo {
			add(f.FieldTitle(field)+": ", field)
		}
	}
	if shipment := verdict.Shipment(f.Scenario, i); shipment != "" {
		lines = append(lines, shipment)
	}
	notes := verdict.Particulars(*stop)
	lines = append(lines, notes[:min(len(notes), 4)]...)
	if why := f.WhyOff(i); why != "" {
		lines = append(lines, "Left out: "+why)
	}
	if at, ok := f.SlotOf(i); ok {
		route := f.Plan.Routes[at.Route]
		v := route.Visits[at.Position]
		lines = append(lines, fmt.Sprintf("Route %d, call %d of %d", at.Route+1, at.Position+1, len(route.Visits))+words.If(f.ShowsTimes(), ", at "+u.Time(v.Start)))
		if route.Carries() && (route.Trips() > 1 || f.Collects()) {
			lines = append(lines, "Leaves with "+f.Compiled.LoadsText(v.Loads))
		}
	}
	if f.Locks.Holds(stop.ID) {
		lines = append(lines, "Locked")
	}
	return lines
}

// Off returns the stops that are skipped, and then those that the plan does without.
func (f *Facts) Off() []int {
	if f.Plan == nil {
		return scenario.LeftOut(f.Scenario)
	}
	return append(scenario.LeftOut(f.Scenario), f.Plan.Dropped...)
}

// WhyOff says why a stop is one of Off, or is empty.
func (f *Facts) WhyOff(stop int) string {
	if f.Plan != nil && slices.Contains(f.Plan.Dropped, stop) {
		return verdict.WhyOff(f.Compiled, stop)
	}
	return f.Stops[stop].Skip
}

// Method returns the chosen method, or Auto for one that does not exist.
func (f *Facts) Method() solver.MethodInfo {
	if info, ok := f.Options.Method.Info(); ok {
		return info
	}
	info, _ := solver.Auto.Info()
	return info
}

// Unfit says why a method cannot take the scenario, or is empty. It may read every distance.
func (f *Facts) Unfit(m solver.Method) string {
	if f.Compiled == nil {
		return ""
	}
	err := m.Fits(f.Compiled.Problem)
	if err == nil {
		return ""
	}
	reason, _, _ := strings.Cut(strings.TrimPrefix(err.Error(), string(m)+" "), ";")
	return words.Capital(reason) + "."
}

// SamePosing reports whether another scenario, which may be nil, poses the document's problem.
func (f *Facts) SamePosing(other *scenario.Scenario) bool {
	return other != nil && other.Fingerprint() == f.Problem && reflect.DeepEqual(other.Locks, f.Locks)
}

// Unlocated returns the stops that have an address and no place.
func Unlocated(s *scenario.Scenario) []scenario.Stop {
	var stops []scenario.Stop
	for _, stop := range s.Stops {
		if stop.Address != "" && !stop.Place.Known && stop.Skip == "" {
			stops = append(stops, stop)
		}
	}
	return stops
}

// HasWork reports whether there is a customer to serve today.
func (f *Facts) HasWork() bool { return len(scenario.Served(f.Scenario)) > 1 }

// Carried reports whether the plan was made before the last edits, and has been checked against them.
func (f *Facts) Carried() bool { return f.Result != nil && f.Result.Carried }
