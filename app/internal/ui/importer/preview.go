package importer

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"milkrun/app/internal/desk"
	"milkrun/app/internal/document"
	"milkrun/app/internal/files/literal"
	"milkrun/app/internal/files/table"
	"milkrun/app/internal/loop"
	"milkrun/app/internal/prompt"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/ui/kit"
	"milkrun/app/internal/ui/mapview"
	"milkrun/app/internal/ui/servers"
	"milkrun/app/internal/words"
)

// File previews a table of stops, or of vehicles if that is what it is.
func File(d *desk.Desk, h *kit.Host, path string) {
	name := filepath.Base(path)
	whileReading(h, "Reading "+name, func() (*table.Book, error) { return table.Open(path) },
		func(b *table.Book) { showPreview(d, h, "Import "+name, b) })
}

// Pasted previews rows copied from a spreadsheet.
func Pasted(d *desk.Desk, h *kit.Host, text string) {
	if b, err := table.Paste(text); err != nil {
		d.Prompt.ShowError("The copied text cannot be imported", err)
	} else {
		showPreview(d, h, "Import the copied rows", b)
	}
}

// The preview's actions.
const (
	importAdd   = "Add to this scenario"
	importOnly  = "Import"
	importSolve = "Import and solve"
)

// importPreview shows how a table would be read. Each correction changes the options and imports again.
type importPreview struct {
	mapview.Idle
	d       *desk.Desk
	h       *kit.Host
	modal   *kit.Modal
	book    *table.Book
	options table.Options
	read    *table.Import
	// recalled says that the options began as the corrections of an earlier table with these headings.
	recalled bool
	// fleet is the workbook's table of vehicles, if it has one. It is read unless ownFleet is set; fleetErr says why not.
	fleet    *table.Fleet
	ownFleet bool
	fleetErr error

	settings, columns, remarks *fyne.Container
	pickers                    []*kit.Choice
	cards                      []*kit.Card
	depot, capacity, start     *kit.Field
	depotNote, summary         *kit.Label
	streetMap                  *kit.Button
	view                       *mapview.View
	startRow, capacityRow      *fyne.Container
	typing                     loop.Timer
}

func showPreview(d *desk.Desk, h *kit.Host, title string, b *table.Book) {
	first := b.Import(table.Options{})
	if _, err := b.Fleet(literal.AnyMark, ""); err == nil && errors.Is(first.Failure, table.ErrVehicles) {
		showFleet(d, h, title, b)
		return
	}
	p := &importPreview{
		d: d, h: h, book: b, settings: kit.Row(8), columns: kit.Row(6), remarks: kit.Column(6),
		depotNote: kit.NewNote(""), summary: kit.NewHeading(""),
	}
	p.view = mapview.New()
	p.view.Hands = p
	p.depot = kit.NewValueField("", func(text string) error {
		p.options.Depot = text
		p.refresh(true)
		return nil
	})
	p.depot.OnChanged = p.tryDepot
	p.capacity = kit.NewField("")
	p.capacity.PlaceHolder, p.capacity.OnChanged = "What one vehicle carries; blank for no limit", func(string) { p.showState(); p.tryCapacity() }
	p.start = kit.NewField("")
	p.start.PlaceHolder, p.start.OnChanged = "The earliest that vehicles may leave", func(string) { p.showState() }
	p.startRow, p.capacityRow = kit.FormRow("Start", 64, p.start), kit.FormRow("Capacity", 64, p.capacity)
	p.streetMap = kit.NewButton("Show a street map", d.Maps.AskTiles).Styled(kit.LookLink)
	side := kit.Column(8,
		p.capacityRow, p.startRow, kit.FormRow("Depot", 64, p.depot), kit.Row(8, kit.Sized(64, 1, kit.Column(0)), kit.Stretch(p.depotNote)),
		kit.Stretch(container.NewVScroll(kit.Inset(0, 2, p.remarks))))
	content := kit.Column(10,
		kit.Row(8, p.summary, kit.Spring(), p.streetMap, p.settings),
		container.NewHScroll(kit.Column(0, p.columns, kit.Sized(1, 8, kit.Column(0)))),
		kit.Stretch(container.NewBorder(nil, nil, kit.Sized(372, 0, container.NewBorder(nil, nil, nil, kit.Sized(8, 1, kit.Column(0)), side)), nil,
			kit.NewCard(kit.Inset(1, 1, p.view)))))
	actions := []prompt.Action{
		{Label: "Cancel"},
		{Label: importAdd, Stay: true, Do: p.add},
		{Label: importOnly, Stay: true, Do: func() { p.accept(false) }},
		{Label: importSolve, Stay: true, Primary: true, Do: func() { p.accept(true) }},
	}
	if d.Now.Empty() {
		actions = slices.Delete(actions, 1, 2)
	}
	p.rearrange()
	p.modal = h.ShowModal(title, content, fyne.NewSize(1120, 680), actions...)
	unheard := d.On.Tiles.Listen(p.showMap)
	p.modal.OnClosed = func() { unheard(); p.typing.Cancel() }
	p.refresh(true)
	p.focus()
}

// focus puts the cursor where the planner has most likely something to type.
func (p *importPreview) focus() {
	if p.capacityRow.Visible() {
		kit.Focus(p.capacity)
	} else {
		kit.Focus(p.depot)
	}
}

// tryCapacity lets a unit that is typed with the capacity choose among columns of loads. The amount does not, or the
// choice would change from digit to digit.
func (p *importPreview) tryCapacity() {
	var typed []table.Capacity
	if _, unit, _ := scenario.ParseLoad(p.capacity.Text); unit != "" {
		typed = table.TypedCapacity(p.capacity.Text)
	}
	if len(typed)+len(p.options.Capacities) > 0 {
		p.options.Capacities = typed
		p.refresh(false)
	}
}

// tryDepot takes the depot as soon as what is typed names one, so that the button that solves needs no Enter first.
func (p *importPreview) tryDepot(string) {
	p.typing.After(fyne.Do, desk.EditPause, func() {
		trial := p.options
		if trial.Depot = p.depot.Text; p.depot.Pending() && p.book.Import(trial).HasDepot {
			p.depot.Submit()
		}
	})
}

// rearrange imports from another sheet or row of headings, which brings other columns.
func (p *importPreview) rearrange() {
	p.options.Columns = nil
	p.read = p.book.Import(p.options)
	p.recalled = p.corrections().Recall(p.read, &p.options)
	p.reread()
	p.fillSettings()
	p.fillColumns()
	if p.modal != nil {
		p.refresh(true)
	}
}

// prefCorrections is the preference that holds a table.Corrections.
const prefCorrections = "importCorrections"

func (p *importPreview) corrections() table.Corrections { return p.d.Prefs.StringList(prefCorrections) }

// remember keeps the corrections for the next table with these headings.
func (p *importPreview) remember() {
	p.d.Prefs.SetStringList(prefCorrections, p.corrections().With(p.read, p.options))
}

func (p *importPreview) forget() {
	p.options.Columns, p.options.Decimal, p.options.Swap = nil, literal.AnyMark, false
	p.remember()
	p.rearrange()
}

// reread imports the stops, and the vehicles if the workbook has them and they are wanted.
func (p *importPreview) reread() {
	options := p.options
	p.fleet, p.fleetErr = p.book.FleetBeside(p.read.Sheet, options.Decimal), nil
	if p.usesFleet() {
		options.Capacities = p.fleet.Capacities()
	}
	if p.read = p.book.Import(options); p.usesFleet() && p.read.Failure == nil {
		var remarks []table.Remark
		remarks, p.fleetErr = p.fleet.Apply(p.read.Scenario, p.read)
		p.read.Notes = slices.DeleteFunc(p.read.Notes, func(r table.Remark) bool { return r.Remedy == table.GiveFleet })
		p.read.Notes = append(p.read.Notes, slices.DeleteFunc(remarks, func(r table.Remark) bool { return !r.Warns })...)
	}
}

func (p *importPreview) usesFleet() bool { return p.fleet != nil && !p.ownFleet }

func (p *importPreview) fillSettings() {
	p.settings.RemoveAll()
	if sheets := p.book.Sheets(); len(sheets) > 1 {
		p.settings.Add(kit.Sized(170, 0, kit.NewPicker(sheets, sheets, p.read.Sheet, func(name string) {
			p.options.Sheet, p.options.HeaderRow, p.options.Depot = name, 0, ""
			p.depot.Reset("")
			p.rearrange()
		})))
	}
	if p.read.HeaderRow != 0 {
		rows, names := []int{table.NoHeader}, []string{"No headings"}
		for n := 1; n <= max(10, p.read.HeaderRow+2); n++ {
			rows, names = append(rows, n), append(names, fmt.Sprint("Headings in row ", n))
		}
		p.settings.Add(kit.Sized(170, 0, kit.NewPicker(rows, names, p.read.HeaderRow, func(n int) {
			p.options.HeaderRow = n
			p.rearrange()
		})))
	}
	p.settings.Add(kit.Sized(190, 0, newMarkPicker(p.options.Decimal, func(mark literal.Mark) {
		p.options.Decimal = mark
		p.refresh(false)
	})))
}

// fillColumns shows a card for each column, those in use first, since a wide table scrolls.
func (p *importPreview) fillColumns() {
	p.columns.RemoveAll()
	p.pickers, p.cards = nil, nil
	var ignored []fyne.CanvasObject
	const columnCard = 144
	var titles []string
	for _, f := range table.Fields() {
		titles = append(titles, f.Title())
	}
	for at, c := range p.read.Columns {
		picker := kit.NewChoice(titles, func(title string) { p.assign(at, table.Fields()[slices.Index(titles, title)]) })
		lines := kit.Column(1, kit.NewLabel(cmp.Or(c.Heading, "Column "+c.Letter)).Bold().Small().Clipped())
		for _, cell := range c.Sample[:min(len(c.Sample), 3)] {
			lines.Add(kit.NewLabel(cell).Small().Muted().Clipped())
		}
		sheet := kit.NewCard(kit.Inset(4, 4, kit.Column(4, picker, kit.Inset(5, 0, lines))))
		p.pickers, p.cards = append(p.pickers, picker), append(p.cards, sheet)
		if c.Field == table.Ignored {
			ignored = append(ignored, kit.Sized(columnCard, 0, sheet))
		} else {
			p.columns.Objects = append(p.columns.Objects, kit.Sized(columnCard, 0, sheet))
		}
	}
	p.columns.Objects = append(p.columns.Objects, ignored...)
	p.columns.Refresh()
}

// assign gives a column a meaning, and pins the others to what the user sees.
func (p *importPreview) assign(at int, f table.Field) {
	chosen := map[table.Field]string{}
	for _, other := range table.Fields() {
		chosen[other] = table.None
	}
	for i, c := range p.read.Columns {
		if i != at && !c.Field.Excludes(f) {
			chosen[c.Field] = "$" + c.Letter
		}
	}
	chosen[f] = "$" + p.read.Columns[at].Letter
	p.options.Columns = chosen
	p.refresh(true)
}

// outcome returns the import with the capacity and the start as typed, or shows why not.
func (p *importPreview) outcome() (s *scenario.Scenario, ok bool) {
	s, ok = p.read.Scenario.Clone(), true
	s.Rules.LeaveWhenBest = true
	take := func(f *kit.Field, err error) {
		problem := ""
		if err != nil {
			problem, ok = words.Sentence(err.Error()), false
		}
		f.Problem.Say(problem)
	}
	if p.capacityRow.Visible() {
		take(p.capacity, s.SetEveryVehicle(scenario.VehicleCapacity, p.capacity.Text))
	}
	if p.startRow.Visible() {
		for _, depot := range s.Depots() {
			if !s.Stops[depot].Open.Valid {
				take(p.start, s.SetStop(depot, scenario.FieldOpen, p.start.Text))
			}
		}
	}
	return s, ok
}

func (p *importPreview) readAsDegrees() {
	p.options.Columns = map[table.Field]string{}
	for _, c := range p.read.Columns {
		f := cmp.Or(map[table.Field]table.Field{table.X: table.Longitude, table.Y: table.Latitude}[c.Field], c.Field)
		p.options.Columns[f] = "$" + c.Letter
	}
	p.refresh(true)
}

// accept makes the import the document, and goes on to whatever it needs next.
func (p *importPreview) accept(solve bool) {
	d := p.d
	s, _ := p.outcome()
	d.File.ConfirmDiscard(func() {
		p.remember()
		p.modal.Close()
		d.Replace(s, "")
		next := func() {
			if solve && d.Now.Flaw == nil {
				d.Search.Solve()
			}
		}
		switch {
		case s.Globe && len(desk.Unlocated(s)) > 0:
			servers.Locate(d, p.h, next)
		case !s.Uses(scenario.FieldX):
			d.Notices.Warn("These stops have no places, so they need a distance matrix.", prompt.Action{Label: "Import a matrix…", Do: d.Commands.ImportMatrix.Run})
		default:
			next()
		}
	})
}

// add appends the rows to the document, which keeps its own depot and fleet.
func (p *importPreview) add() {
	p.ownFleet = true
	p.refresh(false)
	from := p.read.Scenario
	err := p.d.Edit("Add "+words.Plural(from.Customers(), "stop"), func(s *scenario.Scenario) error {
		return document.AddStops(s, from, slices.ContainsFunc(p.read.Columns, func(c table.Column) bool { return c.Field == table.ID }))
	})
	if err != nil {
		p.d.Prompt.ShowError("The stops cannot be added", err)
		return
	}
	p.remember()
	p.modal.Close()
	p.d.Notices.Tell("Added " + words.Plural(from.Customers(), "stop") + ".")
}

// whileReading reads a file on another goroutine, and hands over the outcome unless the user has cancelled.
func whileReading[T any](h *kit.Host, title string, read func() (T, error), use func(T)) {
	h.WithProgress(title, "", func(ctx context.Context, _ func(done, total int)) func() {
		v, err := read()
		cancelled := ctx.Err() != nil
		return func() {
			switch {
			case cancelled:
			case err != nil:
				h.ShowError("The file cannot be imported", err)
			default:
				use(v)
			}
		}
	})
}
