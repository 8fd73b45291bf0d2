package importer

import (
	"path/filepath"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"milkrun/app/internal/desk"
	"milkrun/app/internal/files/literal"
	"milkrun/app/internal/files/table"
	"milkrun/app/internal/prompt"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/ui/kit"
	"milkrun/app/internal/words"
)

// ChooseFleet reads the document's vehicle types from a file.
func ChooseFleet(d *desk.Desk, h *kit.Host) {
	d.Prompt.ChooseOpen("Import a table of vehicles", spreadsheets, func(path string) {
		name := filepath.Base(path)
		whileReading(h, "Reading "+name, func() (*table.Book, error) { return table.Open(path) },
			func(b *table.Book) { showFleet(d, h, "Import "+name, b) })
	})
}

const useFleet = "Use these vehicles"

// showFleet shows the vehicle types that a table would give the document, before it does.
func showFleet(d *desk.Desk, h *kit.Host, title string, b *table.Book) {
	var modal *kit.Modal
	var fleet *table.Fleet
	outcome := kit.Column(8)
	try := func(mark literal.Mark) {
		var remarks []table.Remark
		var err error
		s := d.Current().Clone()
		if fleet, err = b.Fleet(mark, ""); err == nil {
			remarks, err = fleet.Apply(s, nil)
		}
		if err != nil {
			outcome.Objects = []fyne.CanvasObject{remarkCard(kit.ColourErrorWash, remarkLine(err.Error()))}
		} else {
			outcome.Objects = append([]fyne.CanvasObject{remarkCard(kit.ColourCard, vehicleTable(s))}, remarkCards(remarks)...)
		}
		outcome.Refresh()
		modal.Enable(useFleet, err == nil)
		modal.Refresh()
	}
	modal = h.ShowModal(title, kit.Column(10,
		kit.Row(8, kit.Stretch(kit.NewNote("These replace the scenario's vehicle types.")), kit.Sized(190, 0, newMarkPicker(literal.AnyMark, try))),
		kit.Stretch(container.NewVScroll(outcome)),
	), fyne.NewSize(820, 480), prompt.Action{Label: "Cancel"}, prompt.Action{Label: useFleet, Primary: true, Do: func() {
		d.Apply("Import vehicles", func(s *scenario.Scenario) error {
			_, err := fleet.Apply(s, nil)
			return err
		})
	}})
	try(literal.AnyMark)
}

// vehicleTable lists the first vehicle types, in the columns that they use.
func vehicleTable(s *scenario.Scenario) fyne.CanvasObject {
	const shown = 8
	columns := kit.Row(22)
	for f := range scenario.VehicleFieldCount {
		if !s.VehiclesUse(f) {
			continue
		}
		title := s.VehicleTitle(f)
		if unit := s.UnitOf(f.Spec()); unit != "" {
			title += " (" + unit + ")"
		}
		cells := kit.Column(3, kit.NewLabel(title).Small().Bold().Muted())
		for k := range min(len(s.Vehicles), shown) {
			cell := kit.NewLabel(s.VehicleText(k, f))
			if s.VehicleText(k, f) == "" {
				cell = kit.NewLabel(f.Spec().Blank).Muted()
			}
			cells.Add(cell)
		}
		columns.Add(cells)
	}
	list := kit.Column(4, container.NewHScroll(kit.Column(0, columns, kit.Sized(1, 8, kit.Column(0)))))
	if more := len(s.Vehicles) - shown; more > 0 {
		list.Add(kit.NewNote("And " + words.Plural(more, "more type") + "."))
	}
	return list
}
