package cli

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"milkrun/app/internal/compile"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/verdict"
	"milkrun/app/internal/words"
	"milkrun/render"
	"milkrun/solver"
	"milkrun/solver/vrp"
)

// printable keeps text from a file from steering the terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' && r != '\t' {
			return ' '
		}
		return r
	}, text)
}

// say prints a line of the answer.
func (s *session) say(line string) {
	if _, err := fmt.Fprintln(s.Stdout, printable(line)); s.unsaid == nil {
		s.unsaid = err
	}
}

// note prints a line that is not the answer.
func (s *session) note(line string) {
	if !s.quiet {
		fmt.Fprintln(s.Stderr, printable(line))
	}
}

// printResult describes the scenario's result to a person.
func (s *session) printResult(c *compile.Compiled, r *scenario.Result) {
	s.say(verdict.Headline(r, c.Units))
	s.say(verdict.Detail(r))
	if r.Status != solver.Optimal {
		s.say(verdict.Explanation(r, c.Units))
	}
	s.warn(c.Scenario, true)
	if len(r.Fixes) > 0 {
		s.say("\nAny one of these would make it possible:")
		for _, fix := range r.Fixes {
			s.say("  - " + fix.Text)
		}
	}
	if r.Plan != nil {
		s.printRoutes(c, c.Evaluate(r.Plan))
	}
}

// printRoutes lists a plan's routes, with the columns that the scenario has a use for, and any saving on the baseline.
func (s *session) printRoutes(c *compile.Compiled, plan *compile.Evaluation) {
	if saving := c.Saving(plan); saving != nil {
		s.say(saving.Text)
	}
	if len(plan.Dropped) > 0 {
		var labels []string
		for _, i := range plan.Dropped {
			labels = append(labels, c.Scenario.Stops[i].Label())
		}
		s.say("Not served: " + strings.Join(labels, ", ") + words.If(plan.Prices > 0, ", at a price of "+c.Units.Cost(plan.Prices)))
	}
	if len(plan.Routes) == 0 {
		return
	}
	u := c.Units
	table := &render.Table{Columns: []render.Column{{Title: "Route", Right: true}}}
	for i := range plan.Routes {
		table.Rows = append(table.Rows, []string{strconv.Itoa(i + 1)})
	}
	add := func(wanted bool, column render.Column, cell func(compile.RouteSummary) string) {
		if wanted {
			table.Columns = append(table.Columns, column)
			for i, route := range plan.Routes {
				table.Rows[i] = append(table.Rows[i], cell(route))
			}
		}
	}
	figure := func(title string) render.Column { return render.Column{Title: title, Right: true} }
	add(len(c.Scenario.Vehicles) > 1, render.Column{Title: "Vehicle"}, func(r compile.RouteSummary) string { return r.VehicleName })
	add(slices.ContainsFunc(plan.Routes, carries), figure("Load"), compile.RouteSummary.LoadText)
	add(true, figure("Distance"), func(r compile.RouteSummary) string { return u.Distance(r.Distance) })
	add(c.Scenario.Timed() && c.Scenario.Rules.LeaveWhenBest, figure("Leaves"), func(r compile.RouteSummary) string { return u.Time(r.Leave) })
	add(c.Scenario.Timed() || u.Minutes, figure("Duration"), func(r compile.RouteSummary) string { return u.Duration(r.Duration) })
	add(u.Priced, figure("Cost"), func(r compile.RouteSummary) string { return u.Cost(r.Cost) })
	depots := len(c.Scenario.Depots()) > 1
	add(true, render.Column{Title: "Stops"}, func(r compile.RouteSummary) string { return itinerary(c.Scenario, r, depots) })
	s.say("")
	s.printTable(table)
}

func carries(r compile.RouteSummary) bool {
	return slices.ContainsFunc(r.Holds, func(h compile.Hold) bool { return h.Load > 0 })
}

// itinerary lists a route's stops and, in brackets, its breaks, its reloads and perhaps its depots.
func itinerary(s *scenario.Scenario, r compile.RouteSummary, depots bool) string {
	var labels []string
	for _, step := range r.Steps {
		switch {
		case step.Kind == vrp.StepStop:
			labels = append(labels, s.Stops[step.Stop].Label())
		case step.Kind == vrp.StepBreak:
			labels = append(labels, "[break]")
		case step.Kind == vrp.StepReload:
			labels = append(labels, "[reload"+words.If(depots, " at "+s.Stops[step.Stop].Label())+"]")
		case depots && step.Stop >= 0:
			labels = append(labels, "["+s.Stops[step.Stop].Label()+"]")
		}
	}
	return strings.Join(labels, " → ")
}

// printTable aligns figures to the right and words to the left, which text/tabwriter cannot mix.
func (s *session) printTable(table *render.Table) {
	var titles []string
	for _, column := range table.Columns {
		titles = append(titles, column.Title)
	}
	rows, widths := slices.Concat([][]string{titles}, table.Rows), make([]int, len(titles))
	for _, row := range rows {
		for i, cell := range row {
			widths[i] = max(widths[i], utf8.RuneCountInString(cell))
		}
	}
	for _, row := range rows {
		line := ""
		for i, cell := range row {
			width := -widths[i]
			if table.Columns[i].Right {
				width = widths[i]
			}
			line += fmt.Sprintf("%*s  ", width, strings.ReplaceAll(cell, "\n", " "))
		}
		s.say(strings.TrimRight(line, " "))
	}
}
