package desk

import (
	"fmt"
	"slices"
	"strings"

	"milkrun/app/internal/document"
	"milkrun/app/internal/files"
	"milkrun/app/internal/prompt"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/words"
)

// Plan holds the edits of routes, locks and the baseline.
type Plan struct {
	d *Desk
	// aimed is the move that the desk's Preview shows.
	aimed move
}

// ToggleLock locks routes, counted from 1, or unlocks them if they are all locked.
func (p *Plan) ToggleLock(numbers ...int) {
	label, change := "Lock route", (*scenario.Scenario).LockRoute
	if p.locked(numbers) {
		label, change = "Unlock route", (*scenario.Scenario).UnlockRoute
	}
	routes := p.d.Now.Compiled.Known(p.d.Now.Result.Plan).Routes
	p.d.Set(label+words.If(len(numbers) > 1, "s"), func(s *scenario.Scenario) {
		for _, number := range numbers {
			change(s, routes[number-1])
		}
	})
}

func (p *Plan) locked(numbers []int) bool {
	return numbers != nil && !slices.ContainsFunc(numbers, func(number int) bool { return !p.d.Now.Plan.Routes[number-1].Locked })
}

// unserved returns the stops that the plan has no room for yet.
func (p *Plan) unserved() []int {
	switch f := p.d.Now; {
	case f.Plan == nil:
		return nil
	case f.Carried() && f.ServesMost(): // the change may have made room
		return append(f.Plan.Unserved(), slices.DeleteFunc(slices.Clone(f.Plan.Dropped), func(i int) bool { return f.Stops[i].Price.Valid })...)
	default:
		return f.Plan.Unserved()
	}
}

// fitIn adds the stops that are on no route, and leaves the rest of the plan alone.
func (p *Plan) fitIn() {
	d, waiting := p.d, p.unserved()
	if !d.Apply("Fit new stops in", document.FitIn) {
		return
	}
	switch left := slices.DeleteFunc(slices.Clone(waiting), func(i int) bool { return d.Now.RouteOf[i] > 0 }); {
	case len(left) > 0:
		d.Notices.Warn(words.Sentence(d.Now.MentionAll(left)+" cannot be fitted in without breaking a rule or moving other stops"),
			d.Commands.Solve.As("Solve again"))
	case len(waiting) == 1:
		d.Notices.Tell(fmt.Sprintf("Put %s on route %d.", d.Now.Mention(waiting[0]), d.Now.RouteOf[waiting[0]]))
	default:
		d.Notices.Tell("Fitted in " + d.Now.MentionAll(waiting) + ".")
	}
}

func (p *Plan) selectedIDs() []string { return p.d.Now.ids(p.d.Selection.Stops) }

func (p *Plan) lockTogether() {
	p.d.Set("Lock stops together", func(s *scenario.Scenario) { s.LockTogether(p.selectedIDs()...) })
}

func (p *Plan) selectionLocked() bool {
	return !p.d.Now.Locks.Empty() && slices.ContainsFunc(p.selectedIDs(), p.d.Now.Locks.Holds)
}

func (p *Plan) unlockSelected() {
	p.d.Set("Unlock stops", func(s *scenario.Scenario) { s.Unlock(p.selectedIDs()...) })
}

func (p *Plan) unlockAll() {
	p.d.Set("Remove all locks", func(s *scenario.Scenario) { s.Locks = scenario.Locks{} })
}

// ApplyFix makes a change that is known to allow a plan, and looks for the best one.
func (p *Plan) ApplyFix(fix scenario.Fix) {
	if p.d.Apply(fix.Text, func(s *scenario.Scenario) error { return document.ApplyFix(s, fix) }) {
		p.d.On.FocusMap.Send()
		p.d.Search.Solve()
	}
}

func (p *Plan) setBaseline(label string, plan *scenario.Plan) {
	p.d.Set(label, func(s *scenario.Scenario) { s.Baseline = plan })
}

func (p *Plan) chooseBaseline() {
	p.d.Prompt.ChooseOpen("Open today's routes", []string{".sol", ".json"}, p.openBaseline)
}

func (p *Plan) openBaseline(path string) {
	d := p.d
	plan, _, err := files.ReadPlan(path, d.Current())
	if err != nil {
		d.Prompt.ShowError("These routes cannot be opened", err)
		return
	}
	if c := d.Now.Compiled; c != nil {
		plan = c.WithVehicles(plan)
	}
	d.View.Baseline = true
	p.setBaseline("Open baseline", plan)
	d.Notices.Tell("Today's routes are now the baseline. Solve to see what a better plan saves.",
		prompt.Action{Label: "Edit them by hand", Do: p.adoptBaseline})
}

// adoptBaseline makes today's routes the plan, to look at and edit.
func (p *Plan) adoptBaseline() {
	if plan := p.d.Current().Baseline; plan != nil {
		p.d.Apply("Start from the baseline", func(s *scenario.Scenario) error { return document.SetPlan(s, plan) })
	}
}

// Staff sets the date, and the drivers of the first routes.
func (p *Plan) Staff(date string, drivers []string) {
	p.d.Set("Change date and drivers", func(s *scenario.Scenario) {
		drivers = slices.Concat(drivers, s.Drivers[min(len(drivers), len(s.Drivers)):])
		for r, name := range drivers {
			if name == scenario.UsualDriver(s, r+1) { // then the name stays with the vehicle, whatever its route's number
				drivers[r] = ""
			}
		}
		if s.Date, s.Drivers = date, drivers; strings.Join(drivers, "") == "" {
			s.Drivers = nil
		}
	})
}
