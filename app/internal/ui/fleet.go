package ui

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"

	"milkrun/app/internal/scenario"
)

var (
	fleetRules     = []scenario.FleetRule{scenario.Free, scenario.AtMost, scenario.Exactly}
	fleetRuleNames = []string{"As needed", "At most", "Exactly"}
)

// fleetPanel holds what the simple case needs: a capacity and a number of vehicles. Other limits join it once the
// fleet editor has set them.
type fleetPanel struct {
	w     *window
	box   *fyne.Container
	types *label
	rule  *choice
	size  *field
	// fields and rows belong to a fleet of one type.
	fields map[scenario.VehicleField]*field
	rows   map[scenario.VehicleField]fyne.CanvasObject
}

func newFleetPanel(w *window) *fleetPanel {
	const captionWidth = 104
	p := &fleetPanel{w: w, types: newLabel("").wrapped(), fields: map[scenario.VehicleField]*field{}, rows: map[scenario.VehicleField]fyne.CanvasObject{}}
	for _, f := range []scenario.VehicleField{scenario.VehicleCapacity, scenario.VehicleMaxDistance, scenario.VehicleMaxDuration} {
		p.fields[f] = w.vehicleField(0, f)
		p.rows[f] = formRow(f.Title(), captionWidth, p.fields[f])
	}
	p.rule, p.size = newChoice(fleetRuleNames, p.chooseRule), newValueField("any", p.typeSize)
	more := newButton("Types and limits…", w.showFleetEditor).styled(lookLink)
	p.box = column(5,
		row(0, newHeading("Fleet"), spring(), more),
		p.types,
		p.rows[scenario.VehicleCapacity],
		formRow("Vehicles", captionWidth, row(5, stretch(p.rule), sized(58, 0, p.size))), p.size.problem,
		p.rows[scenario.VehicleMaxDistance],
		p.rows[scenario.VehicleMaxDuration],
	)
	return p
}

// vehicleField returns the input for one property of a vehicle type.
func (w *window) vehicleField(k int, f scenario.VehicleField) *field {
	hints := map[scenario.VehicleField]string{
		scenario.VehicleName: "name", scenario.VehicleCount: "any", scenario.VehicleFixedCost: "0",
		scenario.VehicleCostPerDistance: "1", scenario.VehicleSpeed: "usual",
	}
	return newValueField(cmp.Or(hints[f], "no limit"), func(text string) error {
		return w.edit("Change "+strings.ToLower(f.Title()), func(s *scenario.Scenario) error { return s.SetVehicle(k, f, text) })
	})
}

// shownFleet returns the fleet rule, counting the count of a lone vehicle type as one.
func shownFleet(s *scenario.Scenario) scenario.Fleet {
	if count := s.Vehicles[0].Count; s.Fleet.Rule == scenario.Free && len(s.Vehicles) == 1 && count.Valid {
		return scenario.Fleet{Rule: scenario.AtMost, Size: int(count.Decimal.IntPart())}
	}
	return s.Fleet
}

func (p *fleetPanel) setFleet(rule scenario.FleetRule, size int) error {
	return p.w.edit("Change vehicles", func(s *scenario.Scenario) error { return s.SetFleet(rule, size) })
}

func (p *fleetPanel) chooseRule(name string) {
	rule, now := fleetRules[slices.Index(fleetRuleNames, name)], shownFleet(p.w.current())
	if rule == now.Rule {
		return
	}
	size := cmp.Or(now.Size, p.w.now.routes(), p.w.status.fewest, 1)
	if rule == scenario.Free {
		size = 0
	}
	if err := p.setFleet(rule, size); err != nil {
		p.size.problem.say(sentence(err.Error()))
	}
}

func (p *fleetPanel) typeSize(text string) error {
	if text = strings.TrimSpace(text); text == "" {
		return p.setFleet(scenario.Free, 0)
	}
	size, err := strconv.Atoi(text)
	if err != nil || size < 1 {
		return errors.New("the number of vehicles must be a whole number from 1, or blank for as many as needed")
	}
	return p.setFleet(cmp.Or(p.w.current().Fleet.Rule, scenario.AtMost), size)
}

// reset drops values that were typed for the document before, and refused.
func (p *fleetPanel) reset() {
	p.size.reset(p.size.value)
	for _, input := range p.fields {
		input.reset(input.value)
	}
}

func (p *fleetPanel) refresh(f *facts) {
	single := len(f.Vehicles) == 1
	for which, input := range p.fields {
		input.show(f.VehicleText(0, which))
		setVisible(p.rows[which], single && (which == scenario.VehicleCapacity || f.VehiclesUse(which)))
	}
	fleet, size := shownFleet(f.Scenario), ""
	if fleet.Rule != scenario.Free {
		size = strconv.Itoa(fleet.Size)
	}
	p.rule.show(fleetRuleNames[slices.Index(fleetRules, fleet.Rule)])
	p.size.show(size)
	if single {
		p.types.say("")
	} else {
		p.types.say(describeTypes(f.Scenario))
	}
}

func describeTypes(s *scenario.Scenario) string {
	const most = 4
	var lines []string
	for k, v := range s.Vehicles {
		if k == most-1 && len(s.Vehicles) > most {
			return strings.Join(append(lines, fmt.Sprintf("and %d more types", len(s.Vehicles)-k)), "\n")
		}
		line := v.Name
		if v.Count.Valid {
			line = s.VehicleText(k, scenario.VehicleCount) + " × " + line
		}
		if v.Capacity.Valid {
			line += " · capacity " + s.VehicleText(k, scenario.VehicleCapacity)
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, "\n")
}

// first returns where the keyboard enters the panel.
func (p *fleetPanel) first() fyne.Focusable {
	if p.rows[scenario.VehicleCapacity].Visible() {
		return p.fields[scenario.VehicleCapacity]
	}
	return p.rule
}
