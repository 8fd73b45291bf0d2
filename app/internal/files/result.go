package files

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/shopspring/decimal"

	"milkrun/app/internal/compile"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/verdict"
	"milkrun/solver"
)

// resultJSON is the result as other programs read it. Its fields are a promise.
type resultJSON struct {
	Status     solver.Status    `json:"status"`
	Method     solver.Method    `json:"method"`
	ProvedBy   solver.Method    `json:"proved_by,omitempty"`
	Cost       *float64         `json:"cost"`
	Bound      *float64         `json:"bound"`
	Gap        *float64         `json:"gap"`
	RankOpen   bool             `json:"rank_open,omitempty"`
	Seconds    float64          `json:"seconds"`
	Unit       string           `json:"distance_unit,omitempty"`
	GivenLocks bool             `json:"given_locks,omitempty"`
	Edited     bool             `json:"edited,omitempty"`
	Reason     string           `json:"reason,omitempty"`
	Conflict   []string         `json:"conflict,omitempty"`
	Fixes      []string         `json:"fixes,omitempty"`
	Violations []string         `json:"violations,omitempty"`
	Warnings   []string         `json:"warnings,omitempty"`
	Unserved   []string         `json:"unserved,omitzero"`
	Prices     float64          `json:"prices,omitempty"`
	Baseline   *baselineJSON    `json:"baseline,omitempty"`
	Routes     []RouteJSON      `json:"routes"`
	Stats      statsJSON        `json:"stats"`
	Trace      []scenario.Point `json:"trace"`
}

type baselineJSON struct {
	Cost     float64 `json:"cost"`
	Saving   float64 `json:"saving"`
	Feasible bool    `json:"feasible"`
}

type statsJSON struct {
	Rows            int     `json:"rows"`
	Columns         int     `json:"columns"`
	RootBound       float64 `json:"lp_bound"`
	Nodes           int64   `json:"nodes"`
	SeparationCalls int     `json:"separation_calls"`
	Cuts            int     `json:"cuts"`
	Iterations      int64   `json:"iterations"`
}

// WriteResult writes the scenario's current result as JSON, with the routes recomputed by the checker.
func WriteResult(w io.Writer, s *scenario.Scenario) error {
	c, err := current(s)
	if err != nil {
		return err
	}
	r := s.Result
	out := resultJSON{
		Status: r.Status, Method: r.Method, ProvedBy: r.ProvedBy, Seconds: r.Seconds, Unit: c.Units.Length,
		GivenLocks: r.GivenLocks(), Edited: r.Edited, RankOpen: r.RankOpen, Reason: r.Reason, Conflict: r.Conflict,
		Routes: []RouteJSON{}, Stats: statsJSON(r.Stats), Trace: append([]scenario.Point{}, r.Trace...),
	}
	if r.HasBound {
		out.Bound = &r.Bound
	}
	if gap, ok := r.Gap(); ok {
		out.Gap = &gap
	}
	for _, fix := range r.Fixes {
		out.Fixes = append(out.Fixes, fix.Text)
	}
	for _, warning := range verdict.Warnings(s) {
		out.Warnings = append(out.Warnings, warning.Text)
	}
	for _, i := range scenario.LeftOut(s) {
		out.Unserved = append(out.Unserved, s.Stops[i].ID)
	}
	if r.Plan != nil {
		out.addPlan(c, c.Evaluate(r.Plan))
	}
	return writeJSON(w, out)
}

func (out *resultJSON) addPlan(c *compile.Compiled, e *compile.Evaluation) {
	out.Cost, out.Prices, out.Routes, out.Unserved = &e.Cost, e.Prices, RoutesJSON(c.Scenario, e), Unserved(c.Scenario, e)
	for _, v := range e.Violations {
		out.Violations = append(out.Violations, v.Text)
	}
	if saving := c.Saving(e); saving != nil {
		difference := decimal.NewFromFloat(saving.Baseline.Cost).Sub(decimal.NewFromFloat(e.Cost))
		out.Baseline = &baselineJSON{saving.Baseline.Cost, difference.InexactFloat64(), saving.Baseline.Feasible()}
	}
}

// numberOrText is an id or a cost, which other programs write either way.
type numberOrText string

func (v *numberOrText) UnmarshalJSON(data []byte) error {
	var number json.Number
	if data[0] != '"' && json.Unmarshal(data, &number) == nil {
		*v = numberOrText(number)
		return nil
	}
	return json.Unmarshal(data, (*string)(v))
}

type routeIn struct {
	Stops   []numberOrText
	Vehicle numberOrText
	Reloads []struct{ Before, Depot numberOrText }
}

// readResult reads the plan of a result, of VROOM's solution, or of a saved scenario.
func readResult(content string, s *scenario.Scenario) (*scenario.Plan, scenario.Optional, error) {
	var in struct {
		Format  string
		Summary *struct{}
		Cost    numberOrText
		Routes  []routeIn
	}
	var cost scenario.Optional
	if err := json.Unmarshal([]byte(content), &in); err != nil {
		return nil, cost, jsonError(content, err)
	}
	if in.Format == formatName {
		return savedPlan(content)
	}
	if in.Summary != nil && !slices.ContainsFunc(in.Routes, func(r routeIn) bool { return r.Stops != nil }) {
		plan, err := readVROOMPlan(content, s)
		return plan, cost, err
	}
	if len(in.Routes) == 0 && (in.Routes == nil || in.Cost == "") {
		return nil, cost, errors.New(`the file has no "routes"`)
	}
	if in.Cost != "" {
		n, err := scenario.ParseNumber(string(in.Cost))
		if err != nil {
			return nil, cost, fmt.Errorf("the cost: %w", err)
		}
		cost = scenario.Some(n)
	}
	plan := &scenario.Plan{Routes: make([]scenario.Route, len(in.Routes))}
	for r, route := range in.Routes {
		if route.Stops == nil {
			return nil, cost, fmt.Errorf(`route %d has no "stops"`, r+1)
		}
		plan.Routes[r].Vehicle = string(route.Vehicle)
		for _, id := range route.Stops {
			for _, reload := range route.Reloads {
				if reload.Before == id {
					plan.Routes[r].Stops = append(plan.Routes[r].Stops, string(reload.Depot))
				}
			}
			plan.Routes[r].Stops = append(plan.Routes[r].Stops, string(id))
		}
	}
	return withoutEmpty(plan), cost, nil
}

func savedPlan(content string) (*scenario.Plan, scenario.Optional, error) {
	s, err := readMilkrun(content)
	if err != nil {
		return nil, scenario.Optional{}, err
	}
	if s.Result == nil || s.Result.Plan == nil {
		return nil, scenario.Optional{}, errors.New("the scenario holds no plan")
	}
	return s.Result.Plan, scenario.Some(decimal.NewFromFloat(s.Result.Cost)), nil
}
