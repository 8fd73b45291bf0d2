package desk

import (
	"context"
	"slices"
	"time"

	"milkrun/app/internal/document"
	"milkrun/app/internal/prompt"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/scene"
	"milkrun/app/internal/verdict"
	"milkrun/solver"
)

// packingTime is how long bin packing may try to raise "needs at least k vehicles". The bound is valid whenever it ends.
const packingTime = 400 * time.Millisecond

// Review holds what the user should know about the problem.
type Review struct {
	d *Desk
	// Warnings lists all that belongs beside the verdict, and Amiss those that are more than an assumption.
	Warnings, Amiss []verdict.Warning
	// Fewest is the number of vehicles that are needed at least, or zero until that is known.
	Fewest int

	of     *document.Document
	posed  string
	cancel context.CancelFunc
}

func (r *Review) update() {
	f := r.d.Now
	r.Warnings = verdict.Warnings(f.Scenario)
	r.Amiss = slices.DeleteFunc(slices.Clone(r.Warnings), func(w verdict.Warning) bool { return w.Kind.Assumed() })
	if r.of == r.d.doc && r.posed == f.Problem {
		return
	}
	r.of, r.posed, r.Fewest = r.d.doc, f.Problem, 0
	r.cancel()
	if f.Compiled == nil || !f.HasWork() || !f.VehiclesUse(scenario.VehicleCapacity) {
		return
	}
	ctx, cancel := context.WithTimeout(context.Background(), packingTime)
	r.cancel = cancel
	r.d.Post.Go(func() func() {
		defer cancel()
		fewest := solver.MinVehicles(ctx, f.Compiled.Problem)
		return func() {
			if r.posed == f.Problem {
				r.Fewest = max(r.Fewest, fewest)
				r.d.On.Tick.Send()
			}
		}
	})
}

func (r *Review) announce() {
	for _, warning := range r.Amiss {
		if imported := r.d.File.Path == ""; !imported || warning.Kind != verdict.WarnFile { // the import's preview has shown those
			r.d.Notices.Warn(warning.Text, r.Remedies(warning)...)
		}
	}
	doc, s := r.d.doc, r.d.Current()
	r.d.Post.Go(func() func() { // looking through the system's fonts takes a while the first time
		text := scene.Unprintable(s)
		return func() {
			if text != "" && r.d.doc == doc {
				r.d.Notices.Warn(text)
			}
		}
	})
}

// Remedies returns the one-click answers to a warning.
func (r *Review) Remedies(warning verdict.Warning) []prompt.Action {
	switch d := r.d; {
	case warning.Kind == verdict.WarnRounding && d.Current().CouldBeLatLon():
		return []prompt.Action{{Label: "Put on the map", Do: func() { d.Apply("Read as latitude and longitude", (*scenario.Scenario).ReadAsLatLon) }}}
	case warning.Kind == verdict.WarnRounding:
		return []prompt.Action{{Label: "Do not round", Do: func() {
			d.Set("Change rounding", func(s *scenario.Scenario) { s.Travel.Rounding = scenario.RoundNone })
		}}}
	case warning.Kind == verdict.WarnFile:
		return []prompt.Action{{Label: "That is right", Do: func() {
			d.Set("Accept warning", func(s *scenario.Scenario) {
				s.Notes = slices.DeleteFunc(slices.Clone(s.Notes), func(note string) bool { return note == warning.Text })
			})
		}}}
	case warning.Kind == verdict.WarnAddress:
		id := d.Now.Stops[warning.Stops[0]].ID // a notice may outlast the stop's index
		return []prompt.Action{
			{Label: "Show", Do: func() { d.Selection.Highlight(d.Now.find([]string{id})) }},
			{Label: "The place is right", Do: func() {
				d.Set("Accept place", func(s *scenario.Scenario) {
					for _, i := range d.Now.find([]string{id}) {
						s.Stops[i].Doubt = ""
					}
				})
			}},
		}
	case warning.Kind == verdict.WarnIdleDepot:
		return []prompt.Action{
			{Label: "Copy the vehicles there", Do: func() {
				d.Set("Add vehicle types", func(s *scenario.Scenario) {
					for _, depot := range s.IdleDepots() {
						s.Station(depot)
					}
				})
			}},
			d.Commands.Fleet.As("Choose…"),
		}
	case warning.Kind == verdict.WarnNoCapacity:
		return []prompt.Action{d.Commands.Fleet.As("Set it…")}
	case len(warning.Stops) > 0:
		return []prompt.Action{{Label: "Show", Do: func() { d.Selection.Highlight(warning.Stops) }}}
	}
	return nil
}
