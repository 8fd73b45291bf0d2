package files

import (
	"slices"

	"milkrun/app/internal/compile"
	"milkrun/app/internal/files/vroom"
	"milkrun/app/internal/scenario"
	"milkrun/solver/vrp"
)

// RouteJSON is a route as other programs read it. Its fields are a promise. Those after Duration appear only where the
// scenario has a use for them.
type RouteJSON struct {
	Stops     []string  `json:"stops"`
	Load      float64   `json:"load"`
	Distance  float64   `json:"distance"`
	Cost      float64   `json:"cost"`
	Duration  float64   `json:"duration"`
	Vehicle   string    `json:"vehicle,omitempty"`
	VehicleID *uint64   `json:"vehicle_id,omitempty"`
	Arrivals  []float64 `json:"arrivals,omitempty"`
	Leave     *float64  `json:"leave,omitempty"`
	Driving   *float64  `json:"driving,omitempty"`
	Waiting   *float64  `json:"waiting,omitempty"`
	// Start and End are empty where they are nowhere.
	Start   string       `json:"start,omitempty"`
	End     string       `json:"end,omitempty"`
	Loads   []float64    `json:"loads,omitempty"`
	Reloads []reloadJSON `json:"reloads,omitempty"`
	Steps   []stepJSON   `json:"steps,omitempty"`
}

type reloadJSON struct {
	Before string `json:"before"`
	Depot  string `json:"depot"`
}

type stepJSON struct {
	Type    vrp.StepKind `json:"type"`
	ID      string       `json:"id,omitempty"`
	Arrive  float64      `json:"arrive"`
	Start   float64      `json:"start"`
	Leave   float64      `json:"leave"`
	OnBoard []float64    `json:"on_board"`
}

// RoutesJSON describes the routes of a plan.
func RoutesJSON(s *scenario.Scenario, e *compile.Evaluation) []RouteJSON {
	timed, vehicles := s.Timed(), vroom.Vehicles(s, e.Routes)
	eventful := len(s.Depots()) > 1 || len(s.Kinds) > 0 || s.Uses(scenario.FieldPickup) || s.Uses(scenario.FieldLater) || s.Uses(scenario.FieldSetup) ||
		s.VehiclesUse(scenario.VehicleStart, scenario.VehicleEnd, scenario.VehicleBreaks, scenario.VehicleReloads)
	rows := make([]RouteJSON, len(e.Routes))
	for r := range e.Routes {
		route, row := &e.Routes[r], &rows[r]
		*row = RouteJSON{Stops: []string{}, Load: route.Load, Distance: route.Distance, Cost: route.Cost, Duration: route.Duration}
		if len(s.Vehicles) > 1 {
			row.Vehicle = route.VehicleName
		}
		if s.Vehicles[route.Vehicle].Listed != nil {
			row.VehicleID = &vehicles[r].ID
		}
		for _, visit := range route.Visits {
			if row.Stops = append(row.Stops, visit.ID); timed {
				row.Arrivals = append(row.Arrivals, visit.Arrive)
			}
		}
		if timed {
			row.Leave, row.Driving, row.Waiting = &route.Leave, &route.Driving, &route.Waiting
		}
		if eventful {
			row.addSteps(route)
		}
	}
	return rows
}

func (row *RouteJSON) addSteps(route *compile.RouteSummary) {
	for _, hold := range route.Holds {
		row.Loads = append(row.Loads, hold.Load)
	}
	served := 0
	for _, step := range route.Steps {
		row.Steps = append(row.Steps, stepJSON{step.Kind, step.ID, step.Arrive, step.Start, step.Leave, step.Loads})
		switch step.Kind {
		case vrp.StepStart:
			row.Start = step.ID
		case vrp.StepEnd:
			row.End = step.ID
		case vrp.StepReload:
			row.Reloads = append(row.Reloads, reloadJSON{row.Stops[served], step.ID})
		case vrp.StepStop:
			served++
		}
	}
}

// Unserved returns the ids of the stops that no route of a plan serves, in the scenario's order.
func Unserved(s *scenario.Scenario, e *compile.Evaluation) []string {
	ids := []string{}
	for _, i := range slices.Sorted(slices.Values(slices.Concat(scenario.LeftOut(s), e.Dropped, e.Unserved()))) {
		ids = append(ids, s.Stops[i].ID)
	}
	return ids
}
