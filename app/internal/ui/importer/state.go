package importer

import (
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"milkrun/app/internal/files/table"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/ui/kit"
	"milkrun/app/internal/verdict"
	"milkrun/app/internal/words"
)

// refresh imports again and shows the outcome.
func (p *importPreview) refresh(refit bool) {
	p.reread()
	kit.SetVisible(p.capacityRow, !p.usesFleet())
	for at, c := range p.read.Columns[:min(len(p.read.Columns), len(p.pickers))] {
		p.pickers[at].Display(c.Field.Title())
		if p.cards[at].Edge = theme.ColorNamePrimary; c.Field == table.Ignored {
			p.cards[at].Edge = theme.ColorNameSeparator
		}
	}
	s := p.read.Scenario
	hint, note := "Id, name, or x, y", "Click a stop or a place on the map, or type one."
	if !s.Uses(scenario.FieldX) {
		note = "Type a stop's id or name."
	}
	if s.Globe {
		hint = "Id, name, or latitude, longitude"
	}
	if !p.read.HasDepot {
		p.depotNote.Set("No row is marked as the depot. "+note, theme.ColorNameError)
	} else {
		where := "Given apart from the table."
		if depots := s.Depots(); len(depots) > 1 {
			where, note = words.Sentence(s.MentionAll(depots)), "To keep only one, "+strings.ToLower(note)
		} else if note = "To change it, " + strings.ToLower(note); p.read.Rows[0] > 0 {
			hint = s.Stops[0].Label()
			where = fmt.Sprintf("%s, in row %d.", hint, p.read.Rows[0])
		}
		p.depotNote.Set(where+" "+note, kit.ColourMuted)
	}
	p.depot.SetPlaceHolder(hint)
	kit.SetVisible(p.startRow, s.Clock && !s.Stops[0].Open.Valid && !s.VehiclesUse(scenario.VehicleShiftStart))
	p.fillRemarks()
	if p.showMap(); refit {
		p.view.Fit()
	}
	p.showState()
}

func (p *importPreview) showState() {
	s, typedWell := p.outcome()
	summary := s.Summary()
	if limit := s.Vehicles[0].Capacity; limit.Decimal.IsPositive() && len(s.Vehicles) == 1 {
		least := s.TotalDemand().Div(limit.Decimal).Ceil().IntPart()
		summary += " · needs at least " + words.Plural(int(max(least, 1)), "vehicle")
	}
	if len(s.Notes) > 0 {
		summary += " · " + words.Plural(len(s.Notes), "warning")
	}
	p.summary.SetText(summary)
	readable := p.read.Failure == nil && (len(p.read.Problems) == 0 || p.options.SkipBadRows) && s.Customers() > 0
	ready := readable && typedWell && p.fleetErr == nil
	p.modal.Enable(importAdd, readable && s.Globe == p.d.Current().Globe)
	p.modal.Enable(importOnly, ready)
	p.modal.Enable(importSolve, ready && p.read.HasDepot)
	p.modal.Refresh()
}

func (p *importPreview) fillRemarks() {
	const shown = 20
	p.remarks.RemoveAll()
	say := func(fill fyne.ThemeColorName, parts ...fyne.CanvasObject) {
		p.remarks.Add(remarkCard(fill, parts...))
	}
	remedy := func(label string, do func()) fyne.CanvasObject {
		return kit.Row(0, kit.NewButton(label, do), kit.Spring())
	}
	if p.read.Failure != nil {
		say(kit.ColourErrorWash, remarkLine(p.read.Failure.Error()))
	}
	if p.recalled {
		say(kit.ColourCard, remarkLine("your corrections of an earlier table with these headings are applied"), remedy("Forget them", p.forget))
	}
	if p.fleet != nil {
		p.remarks.Add(p.fleetCard())
	}
	swap := func() { p.options.Swap = !p.options.Swap; p.refresh(true) }
	switch {
	case p.options.Swap:
		say(kit.ColourCard, remarkLine("latitudes and longitudes have been swapped"), remedy("Swap back", swap))
	case p.read.Offers(table.SwapLatLon):
		say(kit.ColourWarningWash, remarkLine("latitudes and longitudes may be swapped"), remedy("Swap them", swap))
	case p.read.Offers(table.ReadAsDegree):
		say(kit.ColourWarningWash, remarkLine("X and Y look like longitudes and latitudes"), remedy("Put them on the globe", p.readAsDegrees))
	}
	if problems := p.read.Problems; len(problems) > 0 {
		skip := kit.NewCheck("Leave out the rows with problems", func(on bool) { p.options.SkipBadRows = on; p.refresh(false) })
		skip.Display(p.options.SkipBadRows)
		parts := []fyne.CanvasObject{kit.NewHeading(words.Plural(len(problems), "problem")), skip}
		for _, problem := range problems[:min(len(problems), shown)] {
			parts = append(parts, remarkLine(problem.Text))
		}
		if len(problems) > shown {
			parts = append(parts, remarkLine(fmt.Sprintf("and %d more", len(problems)-shown)))
		}
		say(kit.ColourErrorWash, parts...)
	}
	for _, card := range remarkCards(slices.DeleteFunc(slices.Clone(p.read.Notes), func(note table.Remark) bool {
		return note.Remedy == table.ReadAsDegree || note.Remedy == table.ChooseStart
	})) {
		p.remarks.Add(card)
	}
}

// fleetCard offers the vehicles that the workbook has beside its stops.
func (p *importPreview) fleetCard() fyne.CanvasObject {
	use := kit.NewCheck("Take the vehicles from sheet “"+p.fleet.Sheet+"”", func(on bool) { p.ownFleet = !on; p.refresh(false) })
	switch use.Display(!p.ownFleet); {
	case p.ownFleet:
		return remarkCard(kit.ColourCard, use)
	case p.fleetErr != nil:
		return remarkCard(kit.ColourErrorWash, use, remarkLine(p.fleetErr.Error()))
	}
	const shown = 4
	s := p.read.Scenario
	var types []string
	for k, v := range s.Vehicles[:min(len(s.Vehicles), shown)] {
		text := strings.TrimPrefix(s.VehicleText(k, scenario.VehicleCount)+" × "+v.Name, " × ")
		if capacity := verdict.Capacity(s, k); capacity != "" {
			text += " (" + capacity + ")"
		}
		types = append(types, text)
	}
	if more := len(s.Vehicles) - shown; more > 0 {
		types = append(types, words.Plural(more, "more type"))
	}
	return remarkCard(kit.ColourCard, use, remarkLine(words.List(types, "and")))
}
