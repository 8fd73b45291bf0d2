package panels

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"

	"milkrun/app/internal/desk"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/ui/kit"
	"milkrun/app/internal/verdict"
	"milkrun/app/internal/words"
)

var (
	fleetRules     = []scenario.FleetRule{scenario.Free, scenario.AtMost, scenario.Exactly}
	fleetRuleNames = []string{"As needed", "At most", "Exactly"}
)

// Fleet holds what the simple case needs: a capacity and a number of vehicles. Other limits join it once the
// fleet editor has set them.
type Fleet struct {
	d        *desk.Desk
	Box      *fyne.Container
	types    *kit.Label
	rules    *kit.Button
	rulesRow *fyne.Container
	rule     *kit.Choice
	size     *kit.Field
	// fields, units and rows belong to a fleet of one type.
	fields map[scenario.VehicleField]*kit.Field
	units  map[scenario.VehicleField]*kit.Label
	rows   map[scenario.VehicleField]fyne.CanvasObject
}

// NewFleet returns the panel, which follows the desk from then on.
func NewFleet(d *desk.Desk) *Fleet {
	const captionWidth = 104
	p := &Fleet{
		d: d, types: kit.NewLabel("").Wrapped(),
		units: map[scenario.VehicleField]*kit.Label{}, fields: map[scenario.VehicleField]*kit.Field{}, rows: map[scenario.VehicleField]fyne.CanvasObject{},
	}
	for _, f := range []scenario.VehicleField{scenario.VehicleCapacity, scenario.VehicleMaxDistance, scenario.VehicleMaxDuration} {
		p.fields[f] = kit.NewValueField(f.Spec().Blank, func(text string) error { return d.SetVehicle(0, f, text) })
		p.units[f] = kit.NewLabel("").Muted()
		p.rows[f] = kit.Column(2, kit.FormRow(f.Title(), captionWidth, kit.Row(5, kit.Stretch(p.fields[f]), p.units[f])), p.fields[f].Problem)
	}
	p.rule, p.size = kit.NewChoice(slices.Clone(fleetRuleNames), p.chooseRule), kit.NewValueField("any", p.typeSize)
	more := kit.NewButton("Types and limits…", d.Commands.Fleet.Run).Styled(kit.LookLink)
	p.rules = kit.NewButton("", d.Commands.Rules.Run).Styled(kit.LookLink)
	p.rulesRow = kit.Row(0, p.rules)
	p.Box = kit.Column(5,
		kit.Row(0, kit.NewHeading("Fleet"), kit.Spring(), more),
		p.types,
		p.rows[scenario.VehicleCapacity],
		kit.FormRow("Vehicles", captionWidth, kit.Row(5, kit.Stretch(p.rule), kit.Sized(58, 0, p.size))), p.size.Problem,
		p.rows[scenario.VehicleMaxDistance],
		p.rows[scenario.VehicleMaxDuration],
		p.rulesRow,
	)
	d.On.Change.Listen(p.refresh)
	d.On.Replace.Listen(p.reset)
	d.Commands.GoFleet.Do = func() { kit.Focus(p.first()) }
	return p
}

// shownFleet returns the fleet rule, counting the count of a lone vehicle type as one.
func shownFleet(s *scenario.Scenario) scenario.Fleet {
	if count := s.Vehicles[0].Count; s.Fleet.Rule == scenario.Free && len(s.Vehicles) == 1 && count.Valid {
		return scenario.Fleet{Rule: scenario.AtMost, Size: int(count.Decimal.IntPart())}
	}
	return s.Fleet
}

func (p *Fleet) setFleet(rule scenario.FleetRule, size int) error {
	return p.d.Edit("Change vehicles", func(s *scenario.Scenario) error { return s.SetFleet(rule, size) })
}

func (p *Fleet) chooseRule(name string) {
	rule, now := fleetRules[slices.Index(p.rule.Options, name)], shownFleet(p.d.Current())
	if rule == now.Rule {
		return
	}
	size := cmp.Or(now.Size, p.d.Now.Routes(), p.d.Review.Fewest, 1)
	if rule == scenario.Free {
		size = 0
	}
	if err := p.setFleet(rule, size); err != nil {
		p.size.Problem.Say(words.Capital(err.Error()))
	}
}

func (p *Fleet) typeSize(text string) error {
	if text = strings.TrimSpace(text); text == "" {
		return p.setFleet(scenario.Free, 0)
	}
	size, err := strconv.Atoi(text)
	if err != nil || size < 1 {
		return errors.New("the number of vehicles must be a whole number from 1, or blank for as many as needed")
	}
	return p.setFleet(cmp.Or(p.d.Current().Fleet.Rule, scenario.AtMost), size)
}

// reset drops values that were typed for the document before, and refused.
func (p *Fleet) reset() {
	p.size.Reset(p.size.Value)
	for _, input := range p.fields {
		input.Reset(input.Value)
	}
}

func (p *Fleet) refresh() {
	f := p.d.Now
	single := len(f.Vehicles) == 1
	for which, input := range p.fields {
		input.Display(f.VehicleText(0, which))
		p.units[which].Say(f.Unit(which.Spec().Type))
		kit.SetVisible(p.rows[which], single && (which == scenario.VehicleCapacity || f.VehiclesUse(which)))
	}
	fleet, size := shownFleet(f.Scenario), ""
	if fleet.Rule != scenario.Free {
		size = strconv.Itoa(fleet.Size)
	}
	p.rule.Options[0] = fleetRuleNames[0]
	hint := "any"
	if !single && f.VehiclesUse(scenario.VehicleCount) { // the counts limit the fleet already
		p.rule.Options[0], hint = "As listed", ""
	}
	if p.size.PlaceHolder != hint {
		p.size.SetPlaceHolder(hint)
	}
	p.rule.Display(p.rule.Options[slices.Index(fleetRules, fleet.Rule)])
	p.size.Display(size)
	if single {
		p.types.Say(words.Capital(words.Dotted(append([]string{words.If(len(f.Kinds) > 0, verdict.Capacity(f.Scenario, 0))}, verdict.DayOf(f.Scenario, 0)...)...)))
	} else {
		p.types.Say(describeTypes(f.Scenario))
	}
	rules := verdict.RulesOf(f.Scenario)
	if kit.SetVisible(p.rulesRow, len(rules) > 0); len(rules) > 0 {
		p.rules.SetText(cmp.Or(words.If(len(rules) > 1, words.Plural(len(rules), "rule")+" for the plan"), words.Capital(rules[0])) + "…")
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
		if capacity := verdict.Capacity(s, k); capacity != "" {
			line += " · " + words.If(len(s.Kinds) == 0, "capacity ") + capacity
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, "\n")
}

// first returns where the keyboard enters the panel.
func (p *Fleet) first() kit.Focusable {
	if p.rows[scenario.VehicleCapacity].Visible() {
		return p.fields[scenario.VehicleCapacity]
	}
	return p.rule
}
