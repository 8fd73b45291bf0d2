package dialogs

import (
	"cmp"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"milkrun/app/internal/desk"
	"milkrun/app/internal/prompt"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/ui/kit"
	"milkrun/app/internal/words"
)

// fleetEditor is the dialog with a row for each vehicle type. Every change is an edit of its own.
type fleetEditor struct {
	d      *desk.Desk
	h      *kit.Host
	table  *fyne.Container
	fields [][]*kit.Field
}

// Fleet opens the table of vehicle types.
func Fleet(d *desk.Desk, h *kit.Host) {
	e := &fleetEditor{d: d, h: h, table: kit.Column(5)}
	e.build()
	add := kit.NewTool("Add a type", theme.ContentAddIcon(), "", func() {
		e.change("Add vehicle type", func(s *scenario.Scenario) error { s.AddVehicle(); return nil })
		name := e.fields[len(e.fields)-1][scenario.VehicleName]
		kit.Focus(name)
	}).Styled(kit.LookPlain)
	single := kit.NewCheck("Allow a route with only one stop", func(on bool) {
		d.Set("Change one-stop routes", func(s *scenario.Scenario) { s.NoSingleStop = !on })
	})
	single.Display(!d.Current().NoSingleStop)
	help := kit.NewNote("A route costs its vehicle's fixed cost plus the cost per distance, and the solver picks the cheapest mix. " +
		"A duration counts from the depot's opening, waiting included; type it as 480, 8:00 or 8 h. " +
		"To keep a type away from a stop, list the types allowed there in the table's Vehicles column.")
	header := container.NewStack(e.header())
	unit := func(caption, hint string, of func(*scenario.Scenario) *string) fyne.CanvasObject {
		input := kit.NewValueField(hint, func(text string) error {
			d.Set("Change "+strings.ToLower(caption), func(s *scenario.Scenario) { *of(s) = words.OneLine(strings.TrimSpace(text)) })
			header.Objects[0] = e.header()
			header.Refresh()
			return nil
		})
		input.Reset(*of(d.Current()))
		return kit.Row(6, kit.NewLabel(caption).Muted(), kit.Sized(84, 0, input))
	}
	content := kit.Column(8, header, kit.Stretch(container.NewVScroll(e.table)), kit.Row(16, add, single, kit.Spring(),
		unit("Unit of load", "kg, pallets", func(s *scenario.Scenario) *string { return &s.LoadUnit }),
		unit("Currency", "€, $, CHF", func(s *scenario.Scenario) *string { return &s.Currency })), help)
	var m *kit.Modal
	m = h.ShowModal("Vehicle types and limits", content, fyne.NewSize(920, 400), prompt.Action{Label: "Done", Primary: true, Stay: true, Do: func() {
		if e.accepted() {
			m.Close()
		}
	}})
	kit.Focus(e.fields[0][scenario.VehicleCapacity])
}

// line sets the cells of one row under the headings.
func (*fleetEditor) line(cells []fyne.CanvasObject, last fyne.CanvasObject) fyne.CanvasObject {
	line := kit.Row(5, kit.Stretch(kit.Sized(90, 0, cells[0])))
	for f := scenario.VehicleName + 1; f < scenario.VehicleStart; f++ {
		line.Add(kit.Sized(max(kit.TextWidth(f.Title(), kit.SizeSmall, fyne.TextStyle{Bold: true})+12, 76), 0, cells[f]))
	}
	line.Add(kit.Sized(36, 0, last))
	return line
}

func (e *fleetEditor) header() fyne.CanvasObject {
	s := e.d.Current()
	var cells []fyne.CanvasObject
	for f := range scenario.VehicleFieldCount {
		cells = append(cells, kit.Column(0, kit.NewLabel(f.Title()).Small().Bold().Muted(), kit.NewLabel(cmp.Or(s.Unit(f.Spec().Type), " ")).Small().Muted()))
	}
	return e.line(cells, kit.Spring())
}

func (e *fleetEditor) build() {
	s := e.d.Current()
	e.table.Objects, e.fields = nil, make([][]*kit.Field, len(s.Vehicles))
	for k := range s.Vehicles {
		var cells []fyne.CanvasObject
		problems := kit.Column(0)
		for f := range scenario.VehicleFieldCount {
			input := kit.NewValueField(f.Spec().Blank, func(text string) error { return e.d.SetVehicle(k, f, text) })
			input.Reset(s.VehicleText(k, f))
			e.fields[k], cells = append(e.fields[k], input), append(cells, input)
			problems.Add(input.Problem)
		}
		remove := kit.NewTool("", theme.DeleteIcon(), "", func() {
			e.change("Remove vehicle type", func(s *scenario.Scenario) error { return s.DeleteVehicle(k) })
		})
		kit.SetEnabled(remove, len(s.Vehicles) > 1)
		e.table.Objects = append(e.table.Objects, kit.Column(0, e.line(cells, remove), problems))
	}
	e.table.Refresh()
}

func (e *fleetEditor) change(label string, change func(*scenario.Scenario) error) {
	e.h.Canvas.Unfocus()
	e.d.Apply(label, change)
	e.build()
}

func (e *fleetEditor) accepted() bool {
	for _, fields := range e.fields {
		if !kit.SubmitAll(fields...) {
			return false
		}
	}
	return true
}
