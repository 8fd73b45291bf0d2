package ui

import (
	"errors"
	"image/color"
	"slices"

	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"

	"milkrun/app/internal/scenario"
	"milkrun/app/internal/study"
	"milkrun/render"
	"milkrun/solver"
)

// compareDialog solves the document by several methods, and shows their bounds on one plot.
type compareDialog struct {
	*studyDialog
	methods  map[solver.Method]*check
	textbook *check
	chart    *render.BoundsChart
	plot     *canvas.Raster
}

func (w *window) showCompare() {
	if !w.ready() {
		return
	}
	d := &compareDialog{studyDialog: newStudyDialog(w, "Compare"), methods: map[solver.Method]*check{}, chart: &render.BoundsChart{}}
	d.textbook, d.plot = newCheck("Exactly as published", nil), newPlot(func() render.Picture { return d.chart })
	d.narrowest = 56
	d.table.dot = func(row int) color.Color {
		if !d.cells.Keyed {
			return nil
		}
		return render.RouteColour(row+1, w.dark())
	}
	last := w.studies.comparison
	if !w.now.samePosing(last.Scenario) {
		last = study.Comparison{Scenario: w.titled(), Options: w.current().Options.Solver()}
		usual := study.UsualMethods(w.now.compiled.Problem)
		for _, info := range solver.Methods() {
			if slices.Contains(usual, info.Method) {
				last.Trials = append(last.Trials, study.Trial{Method: info.Method})
			}
		}
	}
	list := column(-4)
	for _, info := range solver.Methods() {
		box := newCheck(info.Title+" ("+string(info.Method)+")", nil)
		box.show(slices.ContainsFunc(last.Trials, func(t study.Trial) bool { return t.Method == info.Method }))
		setEnabled(box, w.now.unfit(info.Method) == "")
		d.methods[info.Method] = box
		list.Add(box)
	}
	d.textbook.show(last.Options.Textbook)
	choices := column(6, stretch(container.NewVScroll(list)), formRow("Seconds each", 100, d.seconds), d.textbook,
		newNote("With no starting plan and no added cuts, the models differ most. Methods that cannot handle this problem are greyed out."))
	d.open("Compare methods", "-methods", container.NewBorder(nil, nil, sized(280, 0, choices), nil, inset(4, 0, d.over(d.plot))),
		d.start, d.adopt)
	d.show(last)
}

func (d *compareDialog) start(options solver.Options) error {
	var methods []solver.Method
	for _, info := range solver.Methods() {
		if d.methods[info.Method].Checked {
			methods = append(methods, info.Method)
		}
	}
	if methods == nil {
		return errors.New("tick the methods to compare")
	}
	options.Textbook = d.textbook.Checked
	comparison, err := study.NewComparison(d.w.titled(), options, methods)
	if err == nil {
		runStudy(d.studyDialog, comparison.Run, d.show)
	}
	return err
}

func (d *compareDialog) show(c study.Comparison) {
	d.w.studies.comparison, d.chart = c, c.Chart()
	d.studyDialog.show(c)
	d.plot.Refresh()
}

func (d *compareDialog) adopt() {
	attempt := d.attempt()
	d.w.apply("Use the plan of "+attempt.Name, func(s *scenario.Scenario) error { s.Result = attempt.Result; return nil })
}
