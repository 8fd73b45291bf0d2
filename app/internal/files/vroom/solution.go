package vroom

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"milkrun/app/internal/compile"
	"milkrun/app/internal/scenario"
	"milkrun/solver/vrp"
)

// Solution is VROOM's answer. Its times, distances and costs are whole numbers.
type Solution struct {
	Code       int     `json:"code"`
	Summary    summary `json:"summary"`
	Unassigned []call  `json:"unassigned"`
	Routes     []route `json:"routes"`
}

// spent is what steps, routes and the summary all have.
type spent struct {
	Setup    int64  `json:"setup"`
	Service  int64  `json:"service"`
	Duration int64  `json:"duration"`
	Waiting  int64  `json:"waiting_time"`
	Distance *int64 `json:"distance,omitempty"`
	// Violations is empty, as it is when VROOM solves.
	Violations [0]struct{} `json:"violations"`
}

type totals struct {
	Cost     int64     `json:"cost"`
	Priority int64     `json:"priority"`
	Delivery []float64 `json:"delivery,omitempty"`
	Pickup   []float64 `json:"pickup,omitempty"`
	spent
}

type summary struct {
	Routes     int `json:"routes"`
	Unassigned int `json:"unassigned"`
	totals
}

type route struct {
	Vehicle     uint64 `json:"vehicle"`
	Description string `json:"description,omitempty"`
	totals
	Steps []step `json:"steps"`
}

type call struct {
	Type        string         `json:"type"`
	ID          *uint64        `json:"id,omitempty"`
	Job         *uint64        `json:"job,omitempty"`
	Description string         `json:"description,omitempty"`
	Location    scenario.Place `json:"location,omitzero"`
	Index       *int           `json:"location_index,omitempty"`
}

type step struct {
	call
	Arrival int64     `json:"arrival"`
	Load    []float64 `json:"load,omitempty"`
	spent
}

// CanHold refuses a scenario whose plans a solution could not show.
func CanHold(s *scenario.Scenario) error {
	if s.VehiclesUse(scenario.VehicleReloads) {
		return errors.New("VROOM's solutions cannot hold reloads; write a .json result instead")
	}
	return nil
}

// calls describes each stop as VROOM does. Unless every task has a number for its id, they are numbered by their place in
// the table, and described by their labels.
func calls(s *scenario.Scenario) []call {
	all, numbered := make([]call, len(s.Stops)), true
	for _, pair := range s.Shipments() {
		all[pair[0]].Type, all[pair[1]].Type = pickup, delivery
	}
	for i, stop := range s.Stops {
		c := &all[i]
		if c.Location = stop.Place; stop.Row > 0 {
			c.Index = new(stop.Row - 1)
		}
		if !s.IsDepot(i) {
			c.Type, c.Description = cmp.Or(c.Type, job), stop.Name
			id, err := strconv.ParseUint(strings.TrimPrefix(stop.ID, c.Type+" "), 10, 64)
			c.ID, numbered = &id, numbered && err == nil && strings.TrimPrefix(stop.ID, c.Type+" ") == whole(id).String()
		}
	}
	for i := range all {
		if all[i].ID != nil && !numbered {
			all[i].ID, all[i].Description = new(uint64(i)), s.Stops[i].Label()
		}
	}
	return all
}

// Vehicles returns the vehicle that drives each route: the next of those that its type lists, or else one with a new id.
func Vehicles(s *scenario.Scenario, routes []compile.RouteSummary) []scenario.Listed {
	var last uint64
	for _, v := range s.Vehicles {
		for _, listed := range v.Listed {
			last = max(last, listed.ID)
		}
	}
	chosen, taken := make([]scenario.Listed, len(routes)), map[uint64]bool{}
	for r, route := range routes {
		v := s.Vehicles[route.Vehicle]
		if at := slices.IndexFunc(v.Listed, func(l scenario.Listed) bool { return !taken[l.ID] }); at >= 0 {
			chosen[r] = v.Listed[at]
		} else {
			last++
			chosen[r] = scenario.Listed{ID: last, Description: v.Name}
		}
		taken[chosen[r].ID] = true
	}
	return chosen
}

// writer converts a scenario's plan.
type writer struct {
	s     *scenario.Scenario
	calls []call
	// second and metre are factors on the scenario's units. That for distances is zero where they are not known.
	second, metre float64
	kinds         int
}

// NewSolution returns a plan as a solution.
func NewSolution(s *scenario.Scenario, plan *compile.Evaluation) (Solution, error) {
	if !plan.Feasible() {
		return Solution{}, errors.New("VROOM's solutions cannot hold a plan that breaks a rule: " + plan.Violations[0].Text)
	}
	w := writer{s: s, calls: calls(s), second: 1, metre: map[string]float64{metres: 1, "km": 1000, "mi": 1609.344}[s.Units().Length]}
	if s.PerHour() {
		w.second = 60
	}
	if len(s.Kinds) > 0 || s.VehiclesUse(scenario.VehicleCapacity) || s.Uses(scenario.FieldDemand) || s.Uses(scenario.FieldPickup) {
		w.kinds = s.KindCount()
	}
	out := Solution{Unassigned: []call{}, Routes: []route{}, Summary: summary{totals: w.nothing()}}
	for r, vehicle := range Vehicles(s, plan.Routes) {
		if len(plan.Routes[r].Visits) > 0 {
			driven := w.route(plan.Routes[r], vehicle)
			out.Routes = append(out.Routes, driven)
			out.Summary.add(driven.totals)
		}
	}
	for _, i := range slices.Concat(scenario.LeftOut(s), plan.Dropped) {
		out.Unassigned = append(out.Unassigned, w.calls[i])
	}
	out.Summary.Routes, out.Summary.Unassigned = len(out.Routes), len(out.Unassigned)
	return out, CanHold(s)
}

func rounded(v float64) int64 { return int64(math.Round(v)) }

func (w writer) nothing() totals {
	return totals{Delivery: make([]float64, w.kinds), Pickup: make([]float64, w.kinds)}
}

func (t *totals) add(part totals) {
	t.Cost, t.Priority, t.Duration = t.Cost+part.Cost, t.Priority+part.Priority, t.Duration+part.Duration
	t.Setup, t.Service, t.Waiting = t.Setup+part.Setup, t.Service+part.Service, t.Waiting+part.Waiting
	for kind := range part.Delivery {
		t.Delivery[kind] += part.Delivery[kind]
		t.Pickup[kind] += part.Pickup[kind]
	}
	if part.Distance != nil {
		t.Distance = new(*cmp.Or(t.Distance, new(int64)) + *part.Distance)
	}
}

func (w writer) route(driven compile.RouteSummary, vehicle scenario.Listed) route {
	out := route{Vehicle: vehicle.ID, Description: vehicle.Description, totals: w.nothing()}
	seconds := func(time float64) int64 { return rounded(time * w.second) }
	var driving, distance float64
	for at, visit := range driven.Steps {
		driving, distance = driving+visit.Drive, distance+visit.Leg
		next := step{call: w.call(driven, at, vehicle), Arrival: w.s.Epoch + seconds(visit.Arrive), Load: visit.Loads[:w.kinds]}
		next.spent = spent{Setup: seconds(visit.Setup), Service: seconds(visit.Leave - visit.Start - visit.Setup), Waiting: seconds(visit.Start - visit.Arrive)}
		share := w.nothing()
		if share.spent = next.spent; visit.Kind == vrp.StepStop {
			stop := &w.s.Stops[visit.Stop]
			share.Priority = stop.Priority.IntPart()
			for kind := range w.kinds {
				share.Delivery[kind], share.Pickup[kind] = scenario.Float(stop.Amount(kind).Demand), scenario.Float(stop.Amount(kind).Pickup)
			}
		}
		if next.Duration = seconds(driving); w.metre > 0 {
			next.Distance = new(rounded(distance * w.metre))
		}
		out.add(share)
		out.Steps, out.Duration, out.Distance = append(out.Steps, next), next.Duration, next.Distance
	}
	out.Cost = rounded(driven.Cost)
	return out
}

// call describes a step. VROOM puts a start or an end that is nowhere at the nearest task.
func (w writer) call(driven compile.RouteSummary, at int, vehicle scenario.Listed) call {
	visit := driven.Steps[at]
	switch {
	case visit.Kind == vrp.StepStop:
		c := w.calls[visit.Stop]
		if c.Type == job {
			c.Job = c.ID
		}
		return c
	case visit.Kind == vrp.StepBreak:
		id := uint64(visit.Break + 1)
		if breaks := w.s.Vehicles[driven.Vehicle].Breaks; len(vehicle.Breaks) == len(breaks) {
			id = vehicle.Breaks[visit.Break]
		}
		return call{Type: "break", ID: &id, Description: w.s.Vehicles[driven.Vehicle].Breaks[visit.Break].Name}
	case visit.Stop < 0 && visit.Kind == vrp.StepStart:
		visit.Stop = driven.Visits[0].Stop
	case visit.Stop < 0:
		visit.Stop = driven.Visits[len(driven.Visits)-1].Stop
	}
	return call{Type: string(visit.Kind), Location: w.calls[visit.Stop].Location, Index: w.calls[visit.Stop].Index}
}

// Plan returns the solution's routes for a scenario.
func (solution Solution) Plan(s *scenario.Scenario) *scenario.Plan {
	ids := map[task]string{}
	for i, c := range calls(s) {
		if c.ID != nil {
			ids[task{c.Type, whole(*c.ID)}] = s.Stops[i].ID
		}
	}
	plan := &scenario.Plan{Routes: make([]scenario.Route, len(solution.Routes))}
	for r, driven := range solution.Routes {
		out := &plan.Routes[r]
		for _, v := range s.Vehicles {
			if v.Name == driven.Description && out.Vehicle == "" || slices.ContainsFunc(v.Listed, func(l scenario.Listed) bool { return l.ID == driven.Vehicle }) {
				out.Vehicle = v.Name
			}
		}
		for _, step := range driven.Steps {
			if id := cmp.Or(step.ID, step.Job); id != nil && step.Type != "break" {
				out.Stops = append(out.Stops, cmp.Or(ids[task{step.Type, whole(*id)}], fmt.Sprint(step.Type, " number ", *id)))
			}
		}
	}
	return plan
}
