package ui

import (
	"strings"

	"fyne.io/fyne/v2"

	"milkrun/app/internal/scenario"
)

// showForm opens a dialog whose inputs each act at once. Done closes it unless a field holds a refused value.
func (w *window) showForm(title string, content fyne.CanvasObject, fields ...*field) {
	var m *modal
	m = w.showModal(title, content, fyne.NewSize(520, 0), action{label: "Done", primary: true, stay: true, do: func() {
		if submitAll(fields...) {
			m.close()
		}
	}})
	w.win.Canvas().Focus(fields[0])
}

// explained is a form's row with a note under its input.
func explained(caption string, input fyne.CanvasObject, note string) fyne.CanvasObject {
	const captionWidth = 110
	return column(2, formRow(caption, captionWidth, input), row(8, gap(captionWidth), stretch(newNote(note))))
}

// showSettings edits what belongs to the whole scenario: its title, and how distances and times arise.
func (w *window) showSettings() {
	s := w.current()
	set := func(label string, change func(*scenario.Scenario)) {
		w.apply(label, func(s *scenario.Scenario) error { change(s); return nil })
	}
	title := newValueField("Untitled", func(text string) error {
		set("Change title", func(s *scenario.Scenario) { s.Title = strings.TrimSpace(text) })
		return nil
	})
	title.reset(s.Title)
	speed := newValueField("", func(text string) error {
		return w.edit("Change speed", func(s *scenario.Scenario) error { return s.SetSpeed(text) })
	})
	showSpeed := func() {
		s := w.current().Clone()
		given := s.Travel.Speed
		s.Travel.Speed = scenario.Optional{}
		assumed, _ := s.Speed()
		speed.SetPlaceHolder(strings.TrimSpace(assumed.String()+" "+s.Units().SpeedUnit()) + " (assumed)")
		if given.Valid {
			speed.reset(given.Decimal.String())
		}
	}
	showSpeed()
	form := column(10, explained("Title", title, "Heads exported pictures and the report."))
	if metrics, names := metricsFor(s); len(metrics) > 1 {
		form.Add(explained("Distances", newPicker(metrics, names, s.Travel.Metric, func(m scenario.Metric) {
			set("Change distances", func(s *scenario.Scenario) { s.Travel.Metric = m })
		}), "Road distances and matrices come from the Data menu."))
	}
	if s.Globe {
		form.Add(explained("Unit", newPicker([]bool{false, true}, []string{"Kilometres", "Miles"}, s.Travel.Miles, func(miles bool) {
			set("Change unit", func(s *scenario.Scenario) { s.Travel.Miles = miles })
			showSpeed()
		}), "Speeds, limits and costs that you have typed keep their figures."))
	}
	form.Add(explained("Speed", speed, "Turns distances into driving times where no roads or matrix give them."))
	form.Add(explained("Times", newPicker([]bool{true, false}, []string{"Clock times and minutes", "Plain numbers"}, s.Clock, func(clock bool) {
		set("Change times", func(s *scenario.Scenario) { s.Clock = clock })
		showSpeed()
	}), "Clock times are typed as 8:30. Benchmark files use plain numbers."))
	form.Add(explained("Rounding", newPicker(
		[]scenario.Rounding{scenario.RoundNone, scenario.RoundNearest, scenario.RoundTruncate1, scenario.RoundUp},
		[]string{"None", "To the nearest whole number", "Down to one decimal", "Up to a whole number"},
		s.Travel.Rounding, w.setRounding), "Applies to each leg. Benchmark files bring the rule that their published optima use."))
	w.showForm("Scenario settings", form, title, speed)
}

func (w *window) setRounding(r scenario.Rounding) {
	w.apply("Change rounding", func(s *scenario.Scenario) error { s.Travel.Rounding = r; return nil })
}

// metricsFor lists the sources of distances that the scenario has the data for.
func metricsFor(s *scenario.Scenario) (metrics []scenario.Metric, names []string) {
	offer := func(m scenario.Metric, name string, possible bool) {
		if possible || m == s.Travel.Metric {
			metrics, names = append(metrics, m), append(names, name)
		}
	}
	plane := !s.Globe && !s.Layout().Schematic
	offer(scenario.Straight, "Straight lines", s.Globe || plane)
	offer(scenario.Road, "Along roads", s.Travel.Roads != nil)
	offer(scenario.Table, "From the matrix", s.Travel.Distances != nil)
	offer(scenario.Manhattan, "City blocks (Manhattan)", plane)
	offer(scenario.Maximum, "The longer of the two sides", false)
	offer(scenario.ATT, "Pseudo-Euclidean (TSPLIB ATT)", false)
	offer(scenario.GEO, "Geographical (TSPLIB GEO)", false)
	return metrics, names
}
