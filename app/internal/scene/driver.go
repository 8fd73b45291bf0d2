package scene

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"milkrun/app/internal/compile"
	"milkrun/app/internal/verdict"
	"milkrun/app/internal/words"
	"milkrun/render"
	"milkrun/solver/vrp"
)

// streetPages is the most drivers' pages that get a street map, to spare the tile server.
const streetPages = 30

// addDriver adds a route's page: its figures beside a small map, and its calls in order.
func (r *reporter) addDriver(number int) {
	route := r.checked.Routes[number-1]
	if len(route.Visits) == 0 {
		return
	}
	m := routeAlone(r.whole, number)
	if number > streetPages {
		m.Basemap = nil
	}
	facts := r.routeFacts(route)
	if first, last := route.Steps[0], route.Steps[len(route.Steps)-1]; r.Timed() {
		begins, ends := "Leaves", "Back"
		if first.Leave > first.Arrive || first.Stop < 0 || first.Stop != last.Stop {
			begins, ends = "Starts", "Finishes"
		}
		facts = append(facts, render.Fact{Label: begins, Value: r.units.Time(route.Leave)}, render.Fact{Label: ends, Value: r.units.Time(route.Return)})
	}
	r.add(render.Chapter{
		Title:    words.Dotted("Route "+strconv.Itoa(number), r.vehicleName(route)),
		Subtitle: words.Dotted(verdict.Staffing(r.Scenario, number), words.If(r.stale, "out of date")), Route: number,
	})
	for _, v := range r.checked.Violations {
		if v.Route == number-1 && !r.stale {
			r.add(render.Status{Text: "This route breaks a rule", Tone: render.Bad}, render.Paragraph(v.Text))
			break
		}
	}
	var assumed []string
	for _, w := range r.warnings {
		if w.Kind == verdict.WarnStraight || w.Kind == verdict.WarnSpeed {
			assumed = append(assumed, w.Text)
		}
	}
	const room, forACall, tallest = 800, 90, 400 // the map takes what the calls are likely to leave of the page
	calls := r.calls(route)
	r.add(render.Beside{Facts: facts, Picture: m, Height: float64(min(room-forACall*len(calls), tallest))},
		render.Footnote(strings.Join(append(assumed, verdict.NoBreak(r.Scenario, route)), " ")), calls)
}

// routeAlone returns a map of one route, with its stops numbered in order.
func routeAlone(whole *render.Scene, number int) *render.Scene {
	route := whole.Routes[number-1]
	m := &render.Scene{
		Stops: []render.Stop{{Hidden: true}}, Routes: make([]render.Route, number),
		Basemap: whole.Basemap, Ruler: whole.Ruler, Schematic: whole.Schematic, Stale: whole.Stale,
	}
	copied, turn := map[int]int{render.Nowhere: render.Nowhere}, 0
	include := func(i int) int {
		if _, ok := copied[i]; !ok {
			stop := whole.Stops[i]
			if stop.Depot = stop.Depot || i == 0; !stop.Depot {
				turn++
				stop.Tag = strconv.Itoa(turn)
			}
			copied[i], m.Stops = len(m.Stops), append(m.Stops, stop)
		}
		return copied[i]
	}
	alone := render.Route{Shapes: route.Shapes, Marks: route.Marks, Start: include(route.Start), End: include(route.End)}
	for _, i := range route.Stops {
		alone.Stops = append(alone.Stops, include(i))
	}
	m.Routes[number-1] = alone
	return m
}

// calls lists a route's stops, breaks and reloads, and its end. The start is listed if there is more to it than leaving
// the one depot.
func (r *reporter) calls(route compile.RouteSummary) render.Manifest {
	u, arrival := r.units, r.units.Time
	if u.Minutes && route.Leave == 0 && !r.HasWindows() { // no hour of departure is set
		arrival = func(t float64) string { return "+" + u.Duration(t) }
	}
	var list render.Manifest
	turn, several, timed, collects := 0, len(r.Depots()) > 1, r.timed(), r.Collects()
	spelled := collects || len(r.Kinds) > 0 || route.Trips() > 1
	for at, v := range route.Steps {
		if v.Kind == vrp.StepStart && (v.Stop < 0 || !several && !spelled && v.Leave == v.Arrive) {
			continue
		}
		d := render.Delivery{Name: verdict.Step(r.Scenario, route, v)}
		if v.Stop >= 0 {
			d.Lines, d.Reference = []string{r.Stops[v.Stop].Address}, words.If(v.Kind != vrp.StepStart, "Drive "+u.Distance(v.Leg))
		}
		if v.Kind == vrp.StepStop || v.Stop >= 0 && several {
			d.Link = verdict.MapLink(r.Scenario, v.Stop)
		}
		if timed {
			d.Times = append([]string{arrival(v.Arrive)}, r.timeNotes(v, arrival)...)
		}
		if v.Kind == vrp.StepStop {
			stop := r.Stops[v.Stop]
			turn++
			d.Number, d.Reference = strconv.Itoa(turn), words.Dotted(words.If(stop.ID != d.Name, "ID "+stop.ID), d.Reference)
			d.Lines = append(d.Lines, verdict.Instructions(r.Scenario, v.Stop)...)
		}
		if trip := verdict.Trip(r.compiled, route, at); trip != nil {
			d.Lines = append(d.Lines, trip...)
		}
		if spelled && route.Carries() {
			d.Amounts, d.Stressed = r.goods(v)
		} else if v.Kind == vrp.StepStop && route.Load > 0 {
			d.Amounts = []string{u.Load(v.Demand), u.Load(v.Left) + " left"}
		}
		list = append(list, d)
	}
	return list
}

// timeNotes says what a driver should know about the time of a step, besides the arrival.
func (r *reporter) timeNotes(v compile.Visit, moment func(float64) string) []string {
	wait := words.If(v.Start > v.Arrive, "wait "+r.units.Duration(v.Start-v.Arrive))
	if v.Kind == vrp.StepStop {
		return []string{verdict.Window(r.Stops[v.Stop], r.units), wait}
	}
	return []string{wait, words.If(v.Leave > v.Start, "until "+moment(v.Leave))}
}

// goods says what to do with the load at a step, in so many lines, and then what is on board.
func (r *reporter) goods(v compile.Visit) (lines []string, actions int) {
	onBoard := r.compiled.LoadsText(v.Loads)
	switch v.Kind {
	case vrp.StepBreak:
		return nil, 0
	case vrp.StepEnd:
		if v.Stop < 0 {
			return []string{"", words.If(slices.Max(v.Loads) > 0, onBoard+" on board")}, 1
		}
		return []string{words.If(slices.Max(v.Loads) > 0, "Unload "+onBoard)}, 1
	case vrp.StepStop:
		delivered, collected := verdict.Goods(r.compiled, v.Stop)
		return []string{words.If(delivered != "", "Deliver "+delivered), words.If(collected != "", "Collect "+collected), onBoard + " on board"}, 2
	}
	return []string{cmp.Or(words.If(slices.Max(v.Loads) > 0, "Leave with "+onBoard), "Leave empty")}, 1
}
