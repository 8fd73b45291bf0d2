package scene

import (
	"cmp"
	"math"

	"milkrun/app/internal/compile"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/verdict"
	"milkrun/app/internal/words"
	"milkrun/render"
	"milkrun/solver/vrp"
)

// Bounds returns the plot of a result, which may be nil. Set its Now while the search runs.
func Bounds(r *scenario.Result, units words.Units) *render.BoundsChart {
	if r == nil {
		return &render.BoundsChart{}
	}
	return &render.BoundsChart{Series: []render.Series{Series("", r)}, Format: units.Cost}
}

// Series returns a result's trace, for a plot of several.
func Series(name string, r *scenario.Result) render.Series {
	known := func(value *float64) float64 {
		if value == nil {
			return math.NaN()
		}
		return *value
	}
	series := render.Series{Name: name, Samples: make([]render.Sample, len(r.Trace))}
	for i, p := range r.Trace {
		series.Samples[i] = render.Sample{Seconds: p.Seconds, Cost: known(p.Cost), Bound: known(p.Bound)}
	}
	return series
}

// Schedule returns the timetable of the scenario's plan. focus is the number of a route to show alone, or zero.
func Schedule(s *scenario.Scenario, focus int) *render.ScheduleChart {
	return examine(s).drawSchedule(focus)
}

func (j *subject) drawSchedule(focus int) *render.ScheduleChart {
	chart := &render.ScheduleChart{Focus: focus, Clock: j.units.Clock}
	if j.checked == nil {
		return chart
	}
	for r, route := range j.checked.Routes {
		t := render.Timeline{Start: route.Leave, End: route.Return}
		for _, v := range route.Steps {
			pause := render.Pause{Activity: render.Loading, Before: len(t.Visits), Arrive: v.Arrive, Start: v.Start, Leave: v.Leave}
			switch {
			case v.Kind == vrp.StepStop:
				j.addVisit(&t, v, words.If(r+1 == focus && route.Carries(), j.compiled.LoadsText(v.Loads)+" on board"))
			case v.Kind == vrp.StepEnd:
				t.EndName = verdict.Step(j.Scenario, route, v)
			case v.Kind == vrp.StepBreak:
				pause.Activity, pause.Name = render.Resting, verdict.Step(j.Scenario, route, v)
				t.Pauses = append(t.Pauses, pause)
			case v.Kind == vrp.StepReload || v.Leave > v.Arrive:
				pause.Name = cmp.Or(words.If(v.Kind == vrp.StepReload, "Reload"), "Load")
				t.Pauses = append(t.Pauses, pause)
			}
		}
		chart.Routes = append(chart.Routes, t)
	}
	return chart
}

// addVisit adds a visit with the window that it meets, or else the last, and the stop's other windows beside it.
func (j *subject) addVisit(t *render.Timeline, v compile.Visit, note string) {
	stop := &j.Stops[v.Stop]
	visit := render.Visit{Name: stop.Label(), Arrive: v.Arrive, Start: v.Start, Leave: v.Leave, Note: note}
	windows := stop.Windows()
	for at, w := range windows {
		opens, closes := scenario.Float(w.Open), math.Inf(1)
		if w.Close.Valid {
			closes = scenario.Float(w.Close.Decimal)
		}
		if !visit.HasWindow && (v.Start <= closes || at == len(windows)-1) {
			visit.Open, visit.Close, visit.HasWindow = opens, closes, true
		} else {
			t.Windows = append(t.Windows, render.Window{Visit: len(t.Visits), Open: opens, Close: closes})
		}
	}
	t.Visits = append(t.Visits, visit)
}
