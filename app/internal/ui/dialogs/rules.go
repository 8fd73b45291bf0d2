package dialogs

import (
	"errors"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"

	"milkrun/app/internal/desk"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/ui/kit"
	"milkrun/app/internal/words"
)

// Rules edits the rules that hold for the whole plan.
func Rules(d *desk.Desk, h *kit.Host) {
	const label = "Change rules"
	s := d.Current()
	rules := s.Rules
	choice := func(caption, off, on, note string, of func(*scenario.Rules) *bool) fyne.CanvasObject {
		return kit.Explained(caption, kit.NewPicker([]bool{false, true}, []string{off, on}, *of(&rules), func(on bool) {
			d.Set(label, func(s *scenario.Scenario) { *of(&s.Rules) = on })
		}), note)
	}
	stops := func(of func(*scenario.Rules) *int) *kit.Field {
		field := kit.NewValueField("any", func(text string) error {
			n, err := strconv.Atoi(strings.TrimSpace(text))
			if strings.TrimSpace(text) != "" && (err != nil || n < 1) {
				return errors.New("the number of stops must be a whole number from 1, or blank")
			}
			return d.Edit(label, func(s *scenario.Scenario) error { *of(&s.Rules) = n; return s.Validate() })
		})
		field.Reset(words.If(*of(&rules) > 0, strconv.Itoa(*of(&rules))))
		return field
	}
	least, most := stops(func(r *scenario.Rules) *int { return &r.MinStops }), stops(func(r *scenario.Rules) *int { return &r.MaxStops })
	form := kit.Column(10, choice("Vehicles leave", "As soon as they can", "When it is best",
		"Leaving when it is best saves waiting. No vehicle leaves before its shift and its depot open.", func(r *scenario.Rules) *bool { return &r.LeaveWhenBest }))
	if s.Uses(scenario.FieldPriority) {
		form.Add(kit.Explained("Serve", kit.NewLabel("As many stops as possible, by priority"), "Clear the table's Priority column to require every stop."))
	} else {
		form.Add(choice("Serve", "Every stop", "As many stops as possible",
			"The table's Priority column says which stops come first.", func(r *scenario.Rules) *bool { return &r.ServeMost }))
	}
	form.Add(choice("Aim for", "The lowest cost", "The fewest vehicles, then the lowest cost",
		"If vehicles come first, a plan with fewer wins whatever it costs.", func(r *scenario.Rules) *bool { return &r.FewestVehicles }))
	if s.Collects() || rules.DeliveriesFirst || rules.NoPickupFirst {
		form.Add(choice("Pickups", "In any order with deliveries", "After a trip's deliveries",
			"Delivering first suits a vehicle that loads from the back. Shipments are exempt.", func(r *scenario.Rules) *bool { return &r.DeliveriesFirst }))
		form.Add(choice("A trip begins", "With any stop", "With a delivery",
			"If it must begin with a delivery, no trip only collects.", func(r *scenario.Rules) *bool { return &r.NoPickupFirst }))
	}
	form.Add(kit.Explained("Stops per route", kit.Row(8, kit.NewLabel("at least"), kit.Sized(70, 0, least), kit.NewLabel("and at most"), kit.Sized(70, 0, most)),
		"Shares the work among the drivers."))
	h.ShowForm("Rules for the plan", form, least, most)
}
