package scene

import (
	"cmp"
	"fmt"
	"strings"

	"milkrun/app/internal/compile"
	"milkrun/app/internal/geo"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/verdict"
	"milkrun/app/internal/words"
	"milkrun/render"
	"milkrun/solver"
)

// DefaultTitle heads the pictures of a scenario that has no title.
const DefaultTitle = "Delivery routes"

func (j *subject) title() string { return cmp.Or(strings.TrimSpace(j.Title), DefaultTitle) }

// status gives the state of the proof, and counts the stops that it is not about. A result that is out of date claims
// nothing.
func (j *subject) status() render.Status {
	r := j.Result
	switch {
	case r == nil:
		return render.Status{Text: "Not solved yet"}
	case j.stale:
		return render.Status{Text: "Out of date: edited since solving", Tone: render.Caution}
	}
	status := render.Status{Text: verdict.Status(r), Tone: render.Caution}
	out := j.leftOut()
	status.Text += words.If(out > 0, ", with "+words.Plural(out, "stop")+" left out")
	switch {
	case r.Status == solver.Optimal && out == 0:
		status.Tone = render.Good
	case r.Status == solver.Infeasible, r.Status == solver.Unknown && r.Plan != nil:
		status.Tone = render.Bad
	}
	return status
}

// leftOut counts the stops that are skipped, or that the plan does without.
func (j *subject) leftOut() int {
	out := len(scenario.LeftOut(j.Scenario))
	if j.current() {
		out += len(j.checked.Dropped)
	}
	return out
}

// current reports whether there is a checked plan for the scenario as it is.
func (j *subject) current() bool { return j.checked != nil && !j.stale }

// HasTimes reports whether times mean anything to the scenario's user, so that a schedule is worth showing.
func HasTimes(s *scenario.Scenario) bool {
	return s.Units().Minutes || s.Timed() || s.Uses(scenario.FieldService) || s.Uses(scenario.FieldLoading) || s.Uses(scenario.FieldSetup)
}

func (j *subject) timed() bool { return HasTimes(j.Scenario) }

func (j *subject) costName() string {
	if j.units.Priced {
		return "Cost"
	}
	return "Distance"
}

// facts returns the headline figures of the whole plan.
func (j *subject) facts() render.Facts {
	var facts render.Facts
	if j.current() {
		facts = append(facts, render.Fact{Label: j.costName(), Value: j.units.Cost(j.checked.Cost)})
		if j.units.Priced {
			facts = append(facts, render.Fact{Label: "Distance", Value: j.units.Distance(j.checked.Distance)})
		}
		facts = append(facts, render.Fact{Label: "Routes", Value: words.Count(j.checked.Driven())})
		if j.Clock {
			facts = append(facts, render.Fact{Label: "Hours", Value: j.units.Duration(j.checked.Duration)})
		}
		if j.checked.Waiting > 0 {
			facts = append(facts, render.Fact{Label: "Waiting", Value: j.units.Duration(j.checked.Waiting)})
		}
	}
	facts = append(facts, render.Fact{Label: "Stops", Value: words.Count(j.Customers() - j.leftOut())})
	if demand := j.TotalDemand(); j.current() && len(j.checked.Dropped) > 0 && j.checked.Load > 0 {
		facts = append(facts, render.Fact{Label: "Delivered", Value: j.units.Load(j.checked.Load)})
	} else if !demand.IsZero() {
		facts = append(facts, render.Fact{Label: "Demand", Value: j.units.Load(demand.InexactFloat64())})
	}
	return facts
}

// routeFacts returns the headline figures of one route.
func (j *subject) routeFacts(r compile.RouteSummary) render.Facts {
	facts := render.Facts{{Label: "Stops", Value: words.Count(len(r.Visits))}}
	if r.Carries() {
		facts = append(facts, render.Fact{Label: cmp.Or(words.If(r.Trips() > 1, "Fullest of "+words.Plural(r.Trips(), "trip")), "Load"), Value: r.Holds[0].String()})
	}
	facts = append(facts, render.Fact{Label: "Distance", Value: j.units.Distance(r.Distance)})
	if j.timed() {
		facts = append(facts, render.Fact{Label: "Duration", Value: j.units.Duration(r.Duration)})
	}
	return facts
}

// vehicleName names a route's vehicle type, where there is a choice.
func (j *subject) vehicleName(r compile.RouteSummary) string {
	if len(j.Vehicles) > 1 {
		return r.VehicleName
	}
	return ""
}

func (j *subject) legend() []render.LegendEntry {
	if j.checked == nil {
		return nil
	}
	entries, timed := make([]render.LegendEntry, len(j.checked.Routes)), j.timed()
	for r, route := range j.checked.Routes {
		var distance, duration string
		label := j.routeLabel(route)
		if text := j.units.Distance(route.Distance); text != label {
			if distance = text; j.units.Length == "" {
				distance = "distance " + text
			}
		}
		if timed && j.units.Minutes {
			duration = j.units.Duration(route.Duration)
		}
		entries[r] = render.LegendEntry{
			Route: r + 1, Label: words.Dotted(label, j.vehicleName(route)), Detail: words.Dotted(words.Plural(len(route.Visits), "stop"), distance, duration),
			Full: route.Full(),
		}
	}
	return entries
}

// subtitle sums up the plan or, where there is none, the problem.
func (j *subject) subtitle() string {
	switch {
	case j.current():
		return words.Dotted(j.costName()+" "+j.units.Cost(j.checked.Cost), words.If(j.units.Priced, verdict.Totals(j.Scenario, j.checked.Distance, 0, 0)[0]),
			words.Plural(j.checked.Driven(), "route"), j.Summary())
	case j.Result != nil && !j.stale && j.Result.Reason != "":
		return j.Result.Reason
	}
	return j.Summary()
}

// proof says in plain words what has been proved.
func (j *subject) proof() string {
	switch {
	case j.Result == nil:
		return ""
	case j.stale:
		return "The problem was edited after these routes were found, so nothing is proved about them."
	}
	return verdict.Explanation(j.Result, j.units)
}

// caveats gives in one paragraph what must be read beside the verdict. Past a few sentences it counts the rest, but it
// always names the stops that are left out.
func (j *subject) caveats() string {
	const most = 5
	texts := verdict.Caveats(j.Scenario, verdict.WarnLeftOut)
	if len(texts) > most {
		texts = append(texts[:most-1], fmt.Sprintf("The report lists %d more warnings.", len(texts)-most+1))
	}
	out := verdict.LeftOut(j.Scenario)
	if stops := scenario.LeftOut(j.Scenario); len(stops) > 30 { // their names would crowd out the picture
		out = "Left out, and listed in the report: " + j.MentionAll(stops) + "."
	}
	return strings.TrimSpace(strings.Join(texts, " ") + " " + out)
}

// saving compares the plan with the baseline, or is nil if either is missing.
func (j *subject) saving() *compile.Saving {
	if !j.current() {
		return nil
	}
	return j.compiled.Saving(j.checked)
}

// roadCredit names the source of road distances and shapes, if they are used.
func (j *subject) roadCredit() string {
	if j.Travel.Metric == scenario.Road {
		return "Roads " + geo.OSMCredit
	}
	return ""
}

// Unprintable warns of the letters in a scenario that no font of this computer has, or is empty.
func Unprintable(s *scenario.Scenario) string {
	texts := append([]string{s.Title, s.Date, s.Currency, s.LoadUnit}, s.Drivers...)
	for _, v := range s.Vehicles {
		texts = append(append(texts, v.Name), v.Drivers...)
	}
	for _, stop := range s.Stops {
		texts = append(texts, stop.ID, stop.Name, stop.Address, stop.Skip)
		for _, d := range stop.Details {
			texts = append(texts, d.Heading, d.Text)
		}
	}
	for _, text := range texts {
		if letters := render.Unprintable(text); letters != nil {
			return fmt.Sprintf("No font on this computer can draw %U in “%.40s”, so maps and PDFs show a box for such letters. Install the Noto fonts.",
				letters[0], words.OneLine(text))
		}
	}
	return ""
}
