package scene

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"milkrun/app/internal/compile"
	"milkrun/app/internal/maps"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/verdict"
	"milkrun/app/internal/words"
	"milkrun/render"
)

// listedViolations is the most broken rules that a report spells out.
const listedViolations = 12

// WriteReport writes one PDF: a summary with the state of the proof, the map, the bounds, the comparison with the
// baseline, and a page for each driver. tiles may be nil.
func WriteReport(ctx context.Context, w io.Writer, s *scenario.Scenario, tiles maps.Tiles) error {
	waiting, cancel := context.WithTimeout(ctx, 2*tileWait)
	defer cancel()
	j := examine(s)
	whole := j.drawMap(Options{Tiles: tiles})
	awaitTiles(waiting, whole, tiles)

	r := &reporter{subject: j, whole: whole, warnings: verdict.Warnings(s)}
	r.addSummary()
	r.addLeftOut()
	r.addBounds()
	r.addFleet()
	r.addRoutes()
	r.addBaseline()
	if j.checked != nil {
		for number := range j.checked.Routes {
			r.addDriver(number + 1)
		}
	}
	report := render.Report{Title: words.Dotted(j.title(), j.Date, j.roadCredit()), Blocks: r.blocks}
	if err := report.WritePDF(w); err != nil {
		return err
	}
	return ctx.Err()
}

// reporter gathers a report's blocks.
type reporter struct {
	*subject
	whole    *render.Scene
	warnings []verdict.Warning
	blocks   []render.Block
}

func (r *reporter) add(blocks ...render.Block) { r.blocks = append(r.blocks, blocks...) }

// say adds a paragraph, unless all its sentences are empty.
func (r *reporter) say(sentences ...string) {
	if text := strings.TrimSpace(strings.Join(sentences, " ")); text != "" {
		r.add(render.Paragraph(text))
	}
}

func (r *reporter) addSummary() {
	r.add(render.Chapter{Title: r.title(), Subtitle: words.Dotted(r.Date, r.fleet())}, r.facts(), r.status())
	var saving string
	if s := r.saving(); s != nil {
		saving = s.Text
	}
	if out := len(scenario.LeftOut(r.Scenario)); out > 0 {
		r.say(words.Plural(out, "stop"), words.Pick(out, "is", "are"), "left out, and listed after the map. What follows is about the rest.")
	}
	var prices string
	if r.current() && r.checked.Prices > 0 {
		prices = fmt.Sprintf("The cost includes %s for the stops that are not served.", r.units.Cost(r.checked.Prices))
	}
	rules := strings.Join(verdict.RulesOf(r.Scenario), "; ")
	r.say(r.proof(), prices, saving, words.If(rules != "", "Rules: "+rules+"."))
	r.say(verdict.Caveats(r.Scenario, verdict.WarnLeftOut)...)
	if r.Result != nil && !r.stale && len(r.Result.Fixes) > 0 {
		r.add(render.Heading("What would help"))
		for _, fix := range r.Result.Fixes {
			r.say("•", fix.Text)
		}
	}
	if r.checked != nil && !r.checked.Feasible() {
		r.add(render.Heading("Rules that these routes break"))
		for i, violation := range r.checked.Violations {
			if i == listedViolations {
				r.say(fmt.Sprintf("And %s more.", words.Count(len(r.checked.Violations)-i)))
				break
			}
			r.say("•", words.Sentence(violation.Text))
		}
	}
	r.add(render.Plate{Picture: r.whole, Height: 680, Least: 300})
}

// addLeftOut lists the stops that no driver will call at, with all that is needed to tell their customers.
func (r *reporter) addLeftOut() {
	var stops []scenario.Stop
	for _, i := range verdict.OffRoute(r.Scenario) {
		stop := r.Stops[i]
		if r.compiled != nil {
			stop.Skip = verdict.WhyOff(r.compiled, i)
		}
		stops = append(stops, stop)
	}
	if stops == nil {
		return
	}
	type stop = scenario.Stop
	r.add(render.Heading("Left out: no route calls at these stops"), tabulate(stops, []column[stop]{
		{"ID", false, func(s stop) string { return words.If(s.ID != s.Name, s.ID) }},
		{"Stop", false, func(s stop) string { return words.Dotted(s.Name, s.Address, words.Dotted(verdict.Particulars(s)...)) }},
		{"Demand", true, func(s stop) string { return words.If(!s.Demand.IsZero(), r.units.Load(scenario.Float(s.Demand))) }},
		{"Reason", false, func(s stop) string { return s.Skip }},
	}))
}

// fleet describes the vehicles in a line, or leaves their types to addFleet.
func (r *reporter) fleet() string {
	parts := []string{"Plan for " + r.FleetSize()}
	for k, v := range r.Vehicles {
		switch capacity := verdict.Capacity(r.Scenario, k); {
		case capacity == "" || r.hasDays():
		case len(r.Vehicles) == 1:
			parts = append(parts, "capacity "+capacity)
		default:
			parts = append(parts, v.Name+" carries "+capacity)
		}
	}
	return words.Dotted(parts...)
}

func (r *reporter) hasDays() bool {
	for k := range r.Vehicles {
		if len(verdict.DayOf(r.Scenario, k)) > 0 {
			return true
		}
	}
	return false
}

// addFleet lists the vehicle types, if there is more to them than a capacity.
func (r *reporter) addFleet() {
	if !r.hasDays() {
		return
	}
	var types []int
	for k := range r.Vehicles {
		types = append(types, k)
	}
	r.add(render.Heading("The fleet"), tabulate(types, []column[int]{
		{"Vehicle", false, func(k int) string { return r.Vehicles[k].Name }},
		{"Count", true, func(k int) string { return r.VehicleText(k, scenario.VehicleCount) }},
		{"Capacity", false, func(k int) string { return verdict.Capacity(r.Scenario, k) }},
		{"Its day", false, func(k int) string { return words.Dotted(verdict.DayOf(r.Scenario, k)...) }},
	}))
}

// column is a column of a table that has a row for each of some items.
type column[T any] struct {
	title string
	right bool
	cell  func(T) string
}

// tabulate returns a table without the columns whose cells are all empty.
func tabulate[T any](items []T, columns []column[T]) *render.Table {
	table := &render.Table{Rows: make([][]string, len(items))}
	for _, c := range columns {
		cells := make([]string, len(items))
		for i, item := range items {
			cells[i] = c.cell(item)
		}
		if strings.Join(cells, "") == "" {
			continue
		}
		table.Columns = append(table.Columns, render.Column{Title: c.title, Right: c.right})
		for i, cell := range cells {
			table.Rows[i] = append(table.Rows[i], cell)
		}
	}
	return table
}

func (r *reporter) addRoutes() {
	if r.checked == nil || len(r.checked.Routes) == 0 {
		return
	}
	type route = compile.RouteSummary
	number, named, timed := 0, 0, r.timed()
	reloads, carries := r.VehiclesUse(scenario.VehicleReloads), slices.ContainsFunc(r.checked.Routes, route.Carries)
	table := tabulate(r.checked.Routes, []column[route]{
		{"Route", false, func(route) string { number++; return strconv.Itoa(number) }},
		{"Driver", false, func(route) string { named++; return scenario.Driver(r.Scenario, named) }},
		{"Vehicle", false, r.vehicleName},
		{"Stops", true, func(t route) string { return words.Count(len(t.Visits)) }},
		{"Trips", true, func(t route) string { return words.If(reloads, words.Count(t.Trips())) }},
		{"Load", true, func(t route) string { return words.If(carries, t.LoadText()) }},
		{"Distance", true, func(t route) string { return r.units.Distance(t.Distance) }},
		{"Duration", true, func(t route) string { return words.If(timed, r.units.Duration(t.Duration)) }},
		{"Waiting", true, func(t route) string { return words.If(r.checked.Waiting > 0, r.units.Duration(t.Waiting)) }},
		{"Cost", true, func(t route) string { return words.If(r.units.Priced, r.units.Cost(t.Cost)) }},
		{"Note", false, func(t route) string {
			return words.Dotted(words.If(t.Locked, "locked"), words.If(t.Broken, "breaks a rule"))
		}},
	})
	table.Keyed = true
	r.add(render.Heading("The routes"), table)
	if r.Timed() {
		r.add(render.Heading("The day"), render.Plate{Picture: r.drawSchedule(0), Height: min(60+26*float64(len(r.checked.Routes)), 720)})
	}
}

func (r *reporter) addBounds() {
	if r.Result == nil || r.stale || r.plan == nil && !r.Result.HasBound || len(r.Result.Trace) == 0 {
		return
	}
	const caption = "The best cost is that of the best plan found so far. The lower bound is a figure that no plan can beat. " +
		"Where the two meet, the plan is proved optimal."
	r.add(render.Heading("How the search went"), render.Plate{Picture: Bounds(r.Result, r.units), Height: 270, Caption: caption})
}

func (r *reporter) addBaseline() {
	saving := r.saving()
	if saving == nil {
		return
	}
	before, after := saving.Baseline, r.checked
	table := &render.Table{Columns: []render.Column{{}, {Title: "Baseline", Right: true}, {Title: "This plan", Right: true}, {Title: "Change", Right: true}}}
	row := func(title string, was, is float64, write func(float64) string) {
		change := "none"
		if is > was {
			change = "+" + write(is-was)
		} else if is < was {
			change = "−" + write(was-is)
		}
		table.Rows = append(table.Rows, []string{title, write(was), write(is), change})
	}
	if r.units.Priced {
		row("Cost", before.Cost, after.Cost, r.units.Cost)
	}
	row("Distance", before.Distance, after.Distance, r.units.Distance)
	if r.timed() {
		row("Duration", before.Duration, after.Duration, r.units.Duration)
	}
	row("Routes", float64(before.Driven()), float64(after.Driven()), words.Exact)
	if r.HasOptional() {
		row("Stops not served", float64(len(before.Dropped)), float64(len(after.Dropped)), words.Exact)
	}
	row("Broken rules", float64(len(before.Violations)), float64(len(after.Violations)), words.Exact)

	both := *r.whole
	both.Baseline = r.routes(r.Baseline, r.Indices(), ProjectionOf(r.Scenario))
	r.add(render.Chapter{Title: "Against the baseline", Subtitle: saving.Text}, table,
		render.Plate{Picture: &both, Height: 660, Caption: "The baseline's routes are drawn in grey, under this plan's."})
}
