package files

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"milkrun/app/internal/compile"
	"milkrun/app/internal/scenario"
	"milkrun/solver/vrp"
)

var (
	routeLine   = regexp.MustCompile(`(?im)^route[\s\p{Zs}]*#?[\s\p{Zs}]*\d*[\s\p{Zs}]*:(.*)`)
	vehicleLine = regexp.MustCompile(`(?i)^vehicle\s*#\s*(\d+)\s*:(.*)`)
	costLine    = regexp.MustCompile(`(?i)^cost[\s\p{Zs}:=]+(.*)`)
	// preamble matches the lines above SINTEF's plans.
	preamble   = regexp.MustCompile(`(?i)^(solution\W*$|(instance name|authors?|date|reference)\s*:)`)
	remarkLine = regexp.MustCompile(`^[A-Za-z][\w ()]*[:=\s]\s*\S+$`)
)

// readSol reads CVRPLIB's plans, which number the stops from 0 in the problem's order with the first depot first,
// whatever their ids. A depot within a route is a reload.
func readSol(content string, s *scenario.Scenario) (*scenario.Plan, scenario.Optional, error) {
	stops := numbered(s)
	var cost scenario.Optional
	plan := &scenario.Plan{Routes: []scenario.Route{}}
	for l := range lines(content, 1) {
		var err error
		if m := routeLine.FindStringSubmatch(l.text); m != nil {
			var route scenario.Route
			route.Stops, err = solStops(l, m[1], stops)
			plan.Routes = append(plan.Routes, route)
		} else if m := costLine.FindStringSubmatch(l.text); m != nil {
			cost.Decimal, err = l.amount("the cost", m[1])
			cost.Valid = true
		} else if m := vehicleLine.FindStringSubmatch(l.text); m != nil {
			r, _ := strconv.Atoi(m[1])
			if r < 1 || r > len(plan.Routes) {
				return nil, cost, l.errorf("there is no route %.20s above this line", m[1])
			}
			plan.Routes[r-1].Vehicle = strings.TrimSpace(m[2])
		} else if !remarkLine.MatchString(l.text) && !preamble.MatchString(l.text) || strings.HasPrefix(strings.ToLower(l.text), "route") {
			err = l.errorf(`expected "Route #1: 3 1 2" or "Cost 375", not %.40q`, l.text)
		}
		if err != nil {
			return nil, cost, err
		}
	}
	if len(plan.Routes) == 0 && !cost.Valid {
		return nil, cost, errors.New(`the file has no routes, such as "Route #1: 3 1 2"`)
	}
	return seat(plan, scenario.Today(s)), cost, nil
}

// numbered returns the stops that a plan's numbers stand for.
func numbered(s *scenario.Scenario) []scenario.Stop {
	return slices.DeleteFunc(slices.Clone(s.Stops), func(stop scenario.Stop) bool { return stop.Skip != "" })
}

func solStops(l line, list string, stops []scenario.Stop) ([]string, error) {
	words := strings.FieldsFunc(list, func(r rune) bool { return unicode.IsSpace(r) || r == ',' || r == ';' })
	var ids []string
	for at, word := range words {
		switch number, err := l.whole("the customer", word); {
		case err != nil:
			return nil, err
		case (number == 0 || number < len(stops) && stops[number].Depot) && (at == 0 || at == len(words)-1): // some programs list the depot at both ends
		case number < len(stops):
			ids = append(ids, stops[number].ID)
		default:
			ids = append(ids, "customer number "+word) // which the checker then reports
		}
	}
	return ids, nil
}

// seat names the vehicle types of a plan that has a line, perhaps empty, for each vehicle of a mixed fleet, as PyVRP
// writes them. That reading is taken only if it breaks no more rules than the best choice of types.
func seat(plan *scenario.Plan, s *scenario.Scenario) *scenario.Plan {
	vehicles := vehicleList(s)
	if len(s.Vehicles) == 1 || len(vehicles) != len(plan.Routes) ||
		slices.ContainsFunc(plan.Routes, func(r scenario.Route) bool { return r.Vehicle != "" }) {
		return withoutEmpty(plan)
	}
	seated := &scenario.Plan{Routes: slices.Clone(plan.Routes)}
	for r, k := range vehicles {
		seated.Routes[r].Vehicle = s.Vehicles[k].Name
	}
	if c, err := compile.New(s); err == nil && len(c.Evaluate(seated).Violations) <= len(c.Evaluate(plan).Violations) {
		plan = seated
	}
	return withoutEmpty(plan)
}

func withoutEmpty(plan *scenario.Plan) *scenario.Plan {
	plan.Routes = slices.DeleteFunc(plan.Routes, func(r scenario.Route) bool { return len(r.Stops) == 0 })
	return plan
}

func writeSol(w io.Writer, s *scenario.Scenario) error {
	e, err := currentPlan(s)
	if err != nil {
		return err
	}
	var out bytes.Buffer
	numbers := map[string]int{}
	for i, stop := range numbered(s) {
		numbers[stop.ID] = i
	}
	for r, route := range e.Routes {
		fmt.Fprintf(&out, "Route #%d:", r+1)
		for _, step := range route.Steps {
			if step.Kind == vrp.StepStop || step.Kind == vrp.StepReload {
				fmt.Fprintf(&out, " %d", numbers[step.ID])
			}
		}
		out.WriteByte('\n')
	}
	for r := 0; len(s.Vehicles) > 1 && r < len(e.Routes); r++ {
		fmt.Fprintf(&out, "Vehicle #%d: %s\n", r+1, e.Routes[r].VehicleName)
	}
	fmt.Fprintf(&out, "Cost %s\n", plain(e.Cost))
	_, err = out.WriteTo(w)
	return err
}
