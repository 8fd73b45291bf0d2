package handout

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"milkrun/app/internal/compile"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/verdict"
	"milkrun/app/internal/words"
	"milkrun/solver/vrp"
)

// call is a row of a route sheet: a step of a route, or with route zero a stop that is on none.
type call struct {
	compile.Visit
	// order counts the route's rows from zero, and turn its customers from one.
	route, order, turn int
	vehicle, name      string
	soFar              float64
}

func calls(s *scenario.Scenario, plan *compile.Evaluation) (all []call, starts []int) {
	for r, route := range plan.Routes {
		if len(route.Visits) == 0 {
			continue
		}
		starts = append(starts, len(all))
		soFar, turn := 0.0, 0
		for order, visit := range route.Steps {
			if soFar += visit.Leg; visit.Kind == vrp.StepStop {
				turn++
			}
			all = append(all, call{visit, r + 1, order, turn, route.VehicleName, verdict.Step(s, route, visit), soFar})
		}
		all[len(all)-1].soFar = route.Distance // a sum of floats may round otherwise than the summary
	}
	return all, starts
}

// eventful reports whether routes do more than leave the one depot, call at customers and come back.
func eventful(s *scenario.Scenario) bool {
	return s.Uses(scenario.FieldLoading) || s.VehiclesUse(scenario.VehicleStart, scenario.VehicleEnd, scenario.VehicleBreaks, scenario.VehicleReloads)
}

// loadColumns returns what each stop is delivered and hands over, and what is then on board, in every kind of load.
func loadColumns(s *scenario.Scenario) (amounts, onBoard []column[call]) {
	for kind := range s.KindCount() {
		amounts = append(amounts, ofStop([]column[int]{fieldColumn(s, scenario.DemandField(kind)), fieldColumn(s, scenario.PickupField(kind))})...)
		onBoard = append(onBoard, onRoute(column[call]{
			withUnit("Load"+words.If(kind > 0, fmt.Sprint(" ", kind+1)), s.LoadUnits(kind).Goods), func(c call) value { return figure(c.Loads[kind]) },
		})...)
	}
	return amounts, onBoard
}

// sheetTime writes a moment of a timetable, which on the clock is meant to the minute.
func sheetTime(s *scenario.Scenario, minutes float64) value {
	if s.Clock {
		return timeOf(math.Round(minutes), true)
	}
	return rounded(minutes, 3)
}

func ofStop(columns []column[int]) (converted []column[call]) {
	for _, c := range columns {
		converted = append(converted, column[call]{c.heading, func(at call) value {
			if at.Stop < 0 {
				return value{}
			}
			return c.cell(at.Stop)
		}})
	}
	return converted
}

// onRoute leaves columns blank for the stops that are on no route.
func onRoute(columns ...column[call]) (converted []column[call]) {
	for _, c := range columns {
		converted = append(converted, column[call]{c.heading, func(at call) value {
			if at.route == 0 {
				return value{}
			}
			return c.cell(at)
		}})
	}
	return converted
}

// routeSheet has a row for each call of every route, and then for each stop that is on none.
func routeSheet(compiled *compile.Compiled, plan *compile.Evaluation) page {
	s := compiled.Scenario
	identity, place, _ := stopColumns(s)
	identity[0].heading = "Stop"
	amounts, onBoard := loadColumns(s)
	var needs []column[int]
	for _, f := range []scenario.Field{scenario.FieldOpen, scenario.FieldClose, scenario.FieldLater, scenario.FieldDeliverTo, scenario.FieldSkills} {
		needs = append(needs, fieldColumn(s, f))
	}
	_, details := carriedColumns(s)
	stays := s.Uses(scenario.FieldService) || s.Uses(scenario.FieldOpen) || s.Uses(scenario.FieldLater) || s.Uses(scenario.FieldSetup) || eventful(s)
	all, starts := calls(s, plan)
	out := verdict.OffRoute(s)
	for _, i := range out {
		all = append(all, call{Visit: compile.Visit{Stop: i}})
	}
	p := newPage("Routes", slices.Concat(onRoute([]column[call]{
		{"Route", func(c call) value { return figure(float64(c.route)) }},
		{words.If(len(s.Vehicles) > 1, "Vehicle"), func(c call) value { return plain(c.vehicle) }},
		{words.If(scenario.Staffed(s), "Driver"), func(c call) value { return plain(scenario.Driver(s, c.route)) }},
		{"Order", func(c call) value { return figure(float64(c.order)) }},
		{words.If(eventful(s), "Step"), func(c call) value { return plain(string(c.Kind)) }},
	}...), ofStop(identity), amounts, onBoard, onRoute([]column[call]{
		{"Arrival", func(c call) value { return sheetTime(s, c.Arrive) }},
		{words.If(stays, "Departure"), func(c call) value { return sheetTime(s, c.Leave) }},
	}...), ofStop(needs), onRoute([]column[call]{
		{withUnit("Leg", s.Units().Length), func(c call) value { return measure(c.Leg) }},
		{withUnit("Distance", s.Units().Length), func(c call) value { return measure(c.soFar) }},
	}...), ofStop(place), []column[call]{
		{words.If(out != nil, "Left out"), func(c call) value {
			if c.route != 0 {
				return value{}
			}
			return plain(verdict.WhyOff(compiled, c.Stop))
		}},
		{words.If(s.Date != "", "Date"), func(call) value { return plain(s.Date) }},
	}, ofStop(details)), all)
	p.starts = starts
	return p
}

// printedSheets returns the list of the stops on no route, if there are any, and a page for each driver.
func printedSheets(compiled *compile.Compiled, plan *compile.Evaluation) (pages []page) {
	s, collects := compiled.Scenario, compiled.Scenario.Collects()
	goods := []column[int]{fieldColumn(s, scenario.FieldDemand)}
	if goods[0].heading = withUnit("Deliver", s.LoadUnit); collects || len(s.Kinds) > 0 {
		goods = []column[int]{
			{"Deliver", func(i int) value { text, _ := verdict.Goods(compiled, i); return plain(text) }},
			{words.If(collects, "Collect"), func(i int) value { _, text := verdict.Goods(compiled, i); return plain(text) }},
		}
	}
	// Few columns of several lines each, so that the type stays large on paper.
	lines := func(texts ...string) value { return plain(strings.TrimSpace(strings.Join(texts, "\n"))) }
	identity := []column[int]{
		{"ID", func(i int) value { return plain(s.Stops[i].ID) }},
		{words.If(s.Uses(scenario.FieldName) || s.Uses(scenario.FieldAddress), "Stop"), func(i int) value { return lines(s.Stops[i].Name, s.Stops[i].Address) }},
	}
	details := []column[int]{{words.If(s.DetailHeadings() != nil || s.Uses(scenario.FieldDeliverTo) || s.Uses(scenario.FieldSkills), "Notes"), func(i int) value {
		return lines(verdict.Instructions(s, i)...)
	}}}
	u := s.Units()
	if out := verdict.OffRoute(s); out != nil {
		why := []column[int]{{"Reason", func(i int) value { return plain(verdict.WhyOff(compiled, i)) }}}
		p := newPage("Left out", slices.Concat(identity, goods, why, details), out)
		p.above = []string{"Left out: no route calls at these stops", words.Dotted(s.Title, s.Date)}
		pages = append(pages, p)
	}
	assumed := verdict.Caveats(s, verdict.WarnFile, verdict.WarnRounding, verdict.WarnMidnight, verdict.WarnOffRoad, verdict.WarnAddress,
		verdict.WarnLeftOut, verdict.WarnUnserved, verdict.WarnIdleDepot)
	where := ofStop(identity)
	if stop := where[1].cell; eventful(s) {
		where[1] = column[call]{"Stop", func(c call) value {
			switch {
			case c.Kind == vrp.StepStop:
				return stop(c)
			case c.Stop < 0:
				return lines(c.name + words.If(c.Leave > c.Start, " until "+u.Time(c.Leave)))
			}
			place := lines(c.name+words.If(c.Leave > c.Start, " until "+u.Time(c.Leave)), s.Stops[c.Stop].Address)
			return lines(append([]string{place.text}, verdict.Trip(compiled, plan.Routes[c.route-1], c.order)...)...)
		}}
	}
	all, starts := calls(s, plan)
	for _, start := range starts {
		number := all[start].route
		route := plan.Routes[number-1]
		p := newPage(fmt.Sprint("Route ", number), slices.Concat([]column[call]{
			{"No.", func(c call) value { return value{words.If(c.Kind == vrp.StepStop, strconv.Itoa(c.turn)), numeric} }},
		}, where, []column[call]{
			{words.If(u.Minutes || s.Timed(), "Arrive"), func(c call) value { return sheetTime(s, c.Arrive) }},
		}, ofStop(append([]column[int]{
			{words.If(s.HasWindows(), "Window"), func(i int) value { return plain(verdict.Window(s.Stops[i], u)) }},
		}, goods...)), []column[call]{
			{words.If(collects || route.Trips() > 1, "On board"), func(c call) value { return plain(compiled.LoadsText(c.Loads)) }},
		}, ofStop(append(details,
			column[int]{words.If(s.Globe || s.Uses(scenario.FieldAddress), "Map"), func(i int) value { return value{verdict.MapLink(s, i), link} }},
			column[int]{"Received (sign)", func(int) value { return value{} }},
		))), all[start:start+len(route.Steps)])
		p.above = []string{
			words.Dotted(p.name, words.If(len(s.Vehicles) > 1, route.VehicleName), s.Title), verdict.Staffing(s, number),
			words.Dotted(words.Plural(len(route.Visits), "stop"), "load "+route.LoadText(),
				words.Dotted(verdict.Totals(s, route.Distance, route.Duration, route.Waiting)...), words.If(route.Broken, "breaks a rule: see the summary")),
			strings.TrimSpace(strings.Join(assumed, " ") + " " + verdict.NoBreak(s, route)),
		}
		pages = append(pages, p)
	}
	return pages
}

// routeColumns returns the columns that describe a route, given its index.
func routeColumns(s *scenario.Scenario, routes []compile.RouteSummary) []column[int] {
	return []column[int]{
		{"Route", func(r int) value { return figure(float64(r + 1)) }},
		{"Vehicle", func(r int) value { return plain(routes[r].VehicleName) }},
		{words.If(scenario.Staffed(s), "Driver"), func(r int) value { return plain(scenario.Driver(s, r+1)) }},
		{"Stops", func(r int) value { return figure(float64(len(routes[r].Visits))) }},
		{words.If(s.VehiclesUse(scenario.VehicleReloads), "Trips"), func(r int) value { return figure(float64(routes[r].Trips())) }},
		{withUnit("Load", s.LoadUnit), func(r int) value { return figure(routes[r].Load) }},
		{words.If(s.VehiclesUse(scenario.VehicleCapacity), "Capacity"), func(r int) value {
			return value{words.If(routes[r].Capacity > 0, formatFloat(routes[r].Capacity)), numeric}
		}},
		{withUnit("Distance", s.Units().Length), func(r int) value { return measure(routes[r].Distance) }},
		{words.If(s.Units().Priced, withUnit("Cost", s.Currency)), func(r int) value { return measure(routes[r].Cost) }},
		{"Leaves", func(r int) value { return sheetTime(s, routes[r].Leave) }},
		{"Returns", func(r int) value { return sheetTime(s, routes[r].Return) }},
		{words.If(s.Clock, "Hours"), func(r int) value { return sheetTime(s, routes[r].Duration) }},
		{words.If(s.Uses(scenario.FieldOpen) || s.Uses(scenario.FieldLater), "Waiting"), func(r int) value { return sheetTime(s, routes[r].Waiting) }},
	}
}

// summarySheet has a row for each route, and under them what has been proved and assumed.
func summarySheet(s *scenario.Scenario, plan *compile.Evaluation) page {
	whole := compile.RouteSummary{Load: plan.Load, Distance: plan.Distance, Cost: plan.Cost, Duration: plan.Duration, Waiting: plan.Waiting}
	indices := []int{0}
	for r, route := range plan.Routes {
		indices, whole.Visits, whole.Steps = append(indices, r+1), append(whole.Visits, route.Visits...), append(whole.Steps, route.Steps...)
	}
	p := newPage("Summary", routeColumns(s, append(slices.Clip(plan.Routes), whole)), indices)
	total := p.rows[len(plan.Routes)]
	for c, heading := range p.headings {
		if slices.Contains([]string{"Driver", "Leaves", "Returns"}, heading) {
			total[c] = value{}
		}
	}
	total[0], p.starts, p.rows = plain("Total"), []int{len(plan.Routes)}, append(p.rows, nil)
	remarks := append([]string{s.Date, verdict.Headline(s.Result, s.Units()), verdict.Explanation(s.Result, s.Units())}, verdict.Caveats(s)...)
	remarks = append(remarks, words.If(plan.Prices > 0, "The total cost includes "+s.Units().Cost(plan.Prices)+" for the stops that are not served."))
	for _, v := range plan.Violations {
		remarks = append(remarks, v.Text)
	}
	for _, remark := range remarks {
		if remark != "" {
			p.rows = append(p.rows, []value{plain(remark)})
		}
	}
	return p
}
