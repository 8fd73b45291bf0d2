package dialogs

import (
	"cmp"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"milkrun/app/internal/desk"
	"milkrun/app/internal/prompt"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/ui/kit"
	"milkrun/app/internal/ui/menu"
	"milkrun/app/internal/words"
)

const (
	fleetWidth = 920
	fleetHelp  = "A route costs its vehicle's fixed cost plus the cost per distance, and the solver picks the cheapest mix. " +
		"A duration counts from leaving, waiting included; type it as 480, 8:00 or 8 h. " +
		"To keep a type away from a stop, list the types allowed there in the table's Vehicles column."
)

// fleetEditor is the dialog with a row for each vehicle type, and under it the rare fields that are in use or were asked
// for. Every change is an edit of its own.
type fleetEditor struct {
	d                    *desk.Desk
	h                    *kit.Host
	header, table, units *fyne.Container
	help                 *kit.Label
	modal                *kit.Modal
	rare                 []scenario.VehicleField
	fields               []map[scenario.VehicleField]*kit.Field
}

// Fleet opens the table of vehicle types.
func Fleet(d *desk.Desk, h *kit.Host) {
	e := &fleetEditor{d: d, h: h, header: container.NewStack(), table: kit.Column(5), units: kit.Row(16), help: kit.NewNote(fleetHelp)}
	e.build()
	add := kit.NewTool("Add a type", theme.ContentAddIcon(), "", func() {
		e.change("Add vehicle type", func(s *scenario.Scenario) error { s.AddVehicle(); return nil })
		kit.Focus(e.fields[len(e.fields)-1][scenario.VehicleName])
	}).Styled(kit.LookPlain)
	var more *kit.Button
	more = kit.NewTool("Add a rule", nil, "Shifts, breaks, costs by the hour, depots, reloads and more", func() { menu.Under(h, more, e.offers()...) }).Styled(kit.LookPlain)
	more.Drops = true
	single := kit.NewCheck("Allow a route with only one stop", func(on bool) {
		d.Set("Change one-stop routes", func(s *scenario.Scenario) { s.NoSingleStop = !on })
	})
	single.Display(!d.Current().NoSingleStop)
	content := kit.Column(8, e.header, kit.Stretch(container.NewVScroll(e.table)), kit.Row(16, add, more, single), e.units, kit.Sized(0, 34, e.help))
	height := min(440+float32(len(e.rare))*30, 680)
	e.modal = h.ShowModal("Vehicle types and limits", content, fyne.NewSize(fleetWidth, height), prompt.Action{Label: "Done", Primary: true, Stay: true, Do: func() {
		if e.accepted() {
			e.modal.Close()
		}
	}})
	kit.Focus(e.fields[0][scenario.VehicleCapacity])
}

// offers lists the rare fields that are not shown yet.
func (e *fleetEditor) offers() (commands []*desk.Command) {
	s := e.d.Current()
	for f := range scenario.VehicleFieldCount {
		if f.Spec().Rare && f.Spec().Kind == 0 && !slices.Contains(e.rare, f) {
			commands = append(commands, &desk.Command{Label: f.Title(), Do: func() { e.show(f) }})
		}
	}
	return append(commands, nil, &desk.Command{
		Label: "Another kind of load, such as volume", When: func() bool { return s.KindCount() < scenario.MaxKinds },
		Do: func() {
			e.change("Add kind of load", func(s *scenario.Scenario) error { s.Kinds = append(slices.Clip(s.Kinds), scenario.Kind{}); return nil })
			e.show(scenario.CapacityField(s.KindCount()))
		},
	})
}

func (e *fleetEditor) show(f scenario.VehicleField) {
	e.h.Canvas.Unfocus()
	if e.rare = append(e.rare, f); f == scenario.VehicleShiftStart {
		e.rare = append(e.rare, scenario.VehicleShiftEnd)
	}
	e.build()
	kit.Focus(e.fields[0][f])
}

// usualLine sets the cells of one row under the headings.
func usualLine(cell func(scenario.VehicleField) fyne.CanvasObject, last fyne.CanvasObject) fyne.CanvasObject {
	line := kit.Row(5, kit.Stretch(kit.Sized(90, 0, cell(scenario.VehicleName))))
	for f := scenario.VehicleName + 1; f < scenario.VehicleFieldCount; f++ {
		if !f.Spec().Rare {
			line.Add(kit.Sized(max(kit.TextWidth(f.Title(), kit.SizeSmall, fyne.TextStyle{Bold: true})+12, 76), 0, cell(f)))
		}
	}
	line.Add(kit.Sized(36, 0, last))
	return line
}

// rareLines sets a type's rare fields under their captions, on as many lines as they need.
func (e *fleetEditor) rareLines(k int) fyne.CanvasObject {
	const gap, room = 8, fleetWidth - 110
	s, lines, used := e.d.Current(), kit.Column(4), float32(room)
	for _, f := range e.rare {
		caption := s.VehicleTitle(f)
		if unit := s.UnitOf(f.Spec()); unit != "" {
			caption += " (" + unit + ")"
		}
		wide := map[scenario.Type]float32{scenario.Breaks: 168, scenario.Terminus: 120, scenario.Depots: 120, scenario.Words: 120, scenario.RoadProfile: 130}
		width := max(kit.TextWidth(caption, kit.SizeSmall, fyne.TextStyle{})+8, wide[f.Spec().Type], 80)
		for other := range s.Vehicles {
			width = max(width, min(kit.TextWidth(s.VehicleText(other, f), kit.SizeBody, fyne.TextStyle{})+20, 340))
		}
		if used += gap + width; used > room {
			lines.Add(kit.Row(gap))
			used = width
		}
		lines.Objects[len(lines.Objects)-1].(*fyne.Container).Add(kit.Sized(width, 0, kit.Column(1, kit.NewLabel(caption).Small().Muted(), e.fields[k][f])))
	}
	return kit.Column(0, kit.Row(0, kit.Gap(18), kit.Stretch(kit.NewCard(kit.Inset(8, 6, lines))), kit.Gap(41)), kit.Sized(1, 8, kit.Column(0)))
}

func (e *fleetEditor) build() {
	s := e.d.Current()
	var rare []scenario.VehicleField
	for f := range scenario.VehicleFieldCount {
		kind, placed := f.Spec().Kind, f == scenario.VehicleStart || f == scenario.VehicleEnd
		if f.Spec().Rare && kind < s.KindCount() && (kind > 0 || s.VehiclesUse(f) || slices.Contains(e.rare, f) ||
			placed && len(s.Depots()) > 1 || f == scenario.VehicleSkills && s.Uses(scenario.FieldSkills)) {
			rare = append(rare, f)
		}
	}
	slices.SortStableFunc(rare, func(a, b scenario.VehicleField) int { return min(b.Spec().Kind, 1) - min(a.Spec().Kind, 1) }) // capacities first
	e.rare, e.table.Objects, e.fields = rare, nil, make([]map[scenario.VehicleField]*kit.Field, len(s.Vehicles))
	for k := range s.Vehicles {
		e.fields[k] = map[scenario.VehicleField]*kit.Field{}
		problems := kit.Column(0)
		for f := range scenario.VehicleFieldCount {
			if !f.Spec().Rare || slices.Contains(rare, f) {
				e.fields[k][f] = e.input(k, f)
				problems.Add(e.fields[k][f].Problem)
			}
		}
		remove := kit.NewTool("", theme.DeleteIcon(), "", func() {
			e.change("Remove vehicle type", func(s *scenario.Scenario) error { return s.DeleteVehicle(k) })
		})
		kit.SetEnabled(remove, len(s.Vehicles) > 1)
		block := kit.Column(0, usualLine(func(f scenario.VehicleField) fyne.CanvasObject { return e.fields[k][f] }, remove), problems)
		if rare != nil {
			block = kit.Column(4, block, e.rareLines(k))
		}
		e.table.Objects = append(e.table.Objects, block)
	}
	e.table.Refresh()
	e.buildUnits()
	e.relabel()
}

func (e *fleetEditor) input(k int, f scenario.VehicleField) *kit.Field {
	var input *kit.Field
	input = kit.NewValueField(f.Spec().Blank, func(text string) error {
		err := e.d.SetVehicle(k, f, text)
		if err == nil && f.Spec().Rare {
			input.Reset(e.d.Current().VehicleText(k, f)) // as it was understood
			e.relabel()
		}
		return err
	})
	input.Reset(e.d.Current().VehicleText(k, f))
	input.OnFocus = func() {
		e.help.SetText(cmp.Or(words.If(f.Spec().Rare, e.d.Current().VehicleTitle(f)+": "+words.Sentence(f.Spec().Help)), fleetHelp))
	}
	return input
}

// relabel writes the headings, and what a blank cost per distance stands for.
func (e *fleetEditor) relabel() {
	s := e.d.Current()
	e.header.Objects = []fyne.CanvasObject{usualLine(func(f scenario.VehicleField) fyne.CanvasObject {
		return kit.Column(0, kit.NewLabel(f.Title()).Small().Bold().Muted(), kit.NewLabel(cmp.Or(s.UnitOf(f.Spec()), " ")).Small().Muted())
	}, kit.Spring())}
	e.header.Refresh()
	for _, fields := range e.fields {
		fields[scenario.VehicleCostPerDistance].SetPlaceHolder(s.CostPerDistance(scenario.Vehicle{}).String())
	}
}

func (e *fleetEditor) buildUnits() {
	unit := func(caption, hint, value string, set func(*scenario.Scenario, string)) *fyne.Container {
		input := kit.NewValueField(hint, func(text string) error {
			e.d.Set("Change "+strings.ToLower(caption), func(s *scenario.Scenario) { set(s, words.OneLine(strings.TrimSpace(text))) })
			e.relabel()
			return nil
		})
		input.Reset(value)
		return kit.Row(6, kit.NewLabel(caption).Muted(), kit.Sized(84, 0, input))
	}
	s := e.d.Current()
	e.units.Objects = []fyne.CanvasObject{
		unit("Unit of load", "kg, pallets", s.LoadUnit, func(s *scenario.Scenario, text string) { s.LoadUnit = text }),
	}
	for at, kind := range s.Kinds {
		row := unit("and", "m³", kind.Unit, func(s *scenario.Scenario, text string) {
			s.Kinds = slices.Clone(s.Kinds)
			s.Kinds[at].Unit = text
		})
		row.Add(kit.NewTool("", theme.DeleteIcon(), "Remove this kind of load", func() {
			e.change("Remove kind of load", func(s *scenario.Scenario) error { s.DeleteKind(at + 1); return nil })
		}))
		e.units.Add(row)
	}
	e.units.Add(unit("Currency", "€, $, CHF", s.Currency, func(s *scenario.Scenario, text string) { s.Currency = text }))
	e.units.Refresh()
}

func (e *fleetEditor) change(label string, change func(*scenario.Scenario) error) {
	e.h.Canvas.Unfocus()
	e.d.Apply(label, change)
	e.build()
}

func (e *fleetEditor) accepted() bool {
	for _, fields := range e.fields {
		for _, input := range fields {
			if !kit.SubmitAll(input) {
				return false
			}
		}
	}
	return true
}
