package desk

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"milkrun/app/internal/document"
	"milkrun/app/internal/files"
	"milkrun/app/internal/files/handout"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/words"
)

// Commands is the one table behind the menus, the toolbar, the shortcuts and the help page. A command has a field here
// only if something besides a menu refers to it.
type Commands struct {
	NewOnStreetMap, Open, Save, ExportRoutes, ExportGPX, Quit, Undo, Redo *Command
	Solve, Stop, Decide, SolveOnEdit, FitIn, ProofBack, ProofOn           *Command
	CheckProof                                                            *Command
	Tools                                                                 [4]*Command

	// These need widgets, so whoever shows the desk gives them their Do.
	ExportPicture, HandOut, ExportModel, Copy, CopyMap, Paste, SelectAll, Find, AddStop, SetDemand *Command
	Fleet, Rules, Settings, ImportMatrix, ImportFleet, OpenMap, Roads, FindPlace, Locate, Servers  *Command
	Method, MethodOptions, Compare, Sweep, MoveToRoute, Snapshots                                  *Command
	ZoomIn, ZoomOut, Fit, GoFleet, GoTable, GoMap, GoResults, Present, ShowHelp, About             *Command

	// Layers and OnStops are the menus that pop up over the map.
	Layers, OnStops []*Command

	skip, delete, earlier, later, lockRoute, lockTogether, nextStop, stopBefore, nextRoute, routeBefore *Command

	d        *Desk
	menus    []*Command
	recent   *Command
	unlisted []*Command
	keyed    map[string][]*Command
}

// named keeps a command in a field as it takes its place in the table.
func named(field **Command, c Command) *Command {
	*field = &c
	return &c
}

func newCommands(d *Desk) *Commands {
	c := &Commands{d: d, keyed: map[string][]*Command{}}
	c.unlisted = []*Command{
		{Keys: "Escape", Do: d.escape},
		{Keys: "Delete BackSpace", When: func() bool { return slices.Equal(d.Selection.Stops, []int{0}) }, Do: func() {
			d.Notices.Tell("Every plan needs the depot, so it can be moved but not deleted.")
		}},
		named(&c.nextStop, Command{Keys: "N", Do: func() { d.Selection.step(1) }}),
		named(&c.stopBefore, Command{Keys: "P", Do: func() { d.Selection.step(-1) }}),
		named(&c.nextRoute, Command{Keys: "]", Do: func() { d.Selection.StepRoute(1) }}),
		named(&c.routeBefore, Command{Keys: "[", Do: func() { d.Selection.StepRoute(-1) }}),
		named(&c.ProofOn, Command{Label: "The next step", Keys: ".", Do: func() { d.Search.stepProof(1) }}),
		named(&c.ProofBack, Command{Label: "The step before", Keys: ",", Do: func() { d.Search.stepProof(-1) }}),
		named(&c.ZoomIn, Command{Label: "Zoom in", Keys: "+ ="}),
		named(&c.ZoomOut, Command{Label: "Zoom out", Keys: "− -"}),
	}
	stops, hand := c.stopCommands(), c.handCommands()
	c.OnStops = slices.Concat(stops, []*Command{nil}, hand)
	c.menus = []*Command{
		{Label: "File", More: c.fileMenu()},
		{Label: "Edit", More: append(c.editMenu(), stops...)},
		{Label: "Data", More: c.dataMenu()},
		{Label: "Solve", More: c.solveMenu()},
		{Label: "Plan", More: append(hand, c.planMenu()...)},
		{Label: "View", More: c.viewMenu()},
		{Label: "Help", More: []*Command{
			{Label: "The manual", Do: d.Export.manual},
			named(&c.ShowHelp, Command{Label: "Keys and gestures", Keys: "F1"}),
			named(&c.About, Command{Label: "About Milkrun"}),
		}},
	}
	for _, command := range c.All() {
		for key := range strings.FieldsSeq(command.Keys) {
			c.keyed[key] = append(c.keyed[key], command)
		}
	}
	return c
}

// Menus returns the main menu.
func (c *Commands) Menus() []*Command {
	c.recent.More = nil
	for _, path := range c.d.Prefs.StringList(PrefRecent) {
		c.recent.More = append(c.recent.More, &Command{Label: filepath.Base(path) + "   in " + filepath.Dir(path), Do: func() { c.d.File.Open(path) }})
	}
	if c.recent.More == nil {
		c.recent.More = []*Command{{Label: "Nothing yet", When: func() bool { return false }, Do: func() {}}}
	}
	return c.menus
}

func (c *Commands) hasStops() bool     { return c.d.Now.Customers() > 0 }
func (c *Commands) hasRoutes() bool    { return c.d.Now.Routes() > 0 }
func (c *Commands) hasAnswer() bool    { return c.d.Now.Answered() }
func (c *Commands) hasFreshPlan() bool { return c.hasRoutes() && c.hasAnswer() }
func (c *Commands) hasBaseline() bool  { return c.d.Now.Baseline != nil }
func (c *Commands) onGlobe() bool      { return c.d.Now.Globe }
func (c *Commands) selected() int      { return len(c.d.Selection.Customers()) }

func (c *Commands) fileMenu() []*Command {
	d := c.d
	mapped := func() bool { return c.hasFreshPlan() && c.onGlobe() }
	var samples []*Command
	for i, sample := range files.Samples() {
		samples = append(samples, &Command{Label: sample.Title, Do: func() { d.File.OpenSample(i) }})
	}
	return []*Command{
		{Label: "New on a blank plane", Keys: "Ctrl+N", Do: d.File.newOnPlane},
		named(&c.NewOnStreetMap, Command{Label: "New on a street map", Keys: "Ctrl+Shift+N", Do: d.File.newOnStreetMap}),
		named(&c.Open, Command{
			Label: "Open…", Tip: "Open a scenario, spreadsheet or benchmark file", Keys: "Ctrl+O",
			Do: func() { d.Prompt.ChooseOpen("Open", openExtensions, d.File.Open) },
		}),
		named(&c.recent, Command{Label: "Open recent"}),
		{Label: "Open a sample", More: samples},
		nil,
		named(&c.Save, Command{Label: "Save", Keys: "Ctrl+S", Do: func() { d.File.save(nil) }}),
		{Label: "Save as…", Keys: "Ctrl+Shift+S", Do: func() { d.File.saveAs(nil) }},
		nil,
		named(&c.ExportPicture, Command{
			Label: "Export a picture…", Tip: "Pictures, report and route sheets", Keys: "Ctrl+E", When: func() bool { return !d.Now.Empty() },
		}),
		named(&c.HandOut, Command{Label: "Export the report and drivers' pages…", Keys: "Ctrl+P", When: c.hasFreshPlan}),
		named(&c.ExportRoutes, Command{
			Label: "Export route sheets…", When: c.hasFreshPlan, Do: func() { d.Export.table("Export route sheets", " routes.xlsx", handout.SaveRoutes) },
		}),
		{Label: "Export for other programs", More: []*Command{
			named(&c.ExportGPX, Command{
				Label: "Routes as GPX, for a satnav…", When: mapped, Do: func() { d.Export.table("Export routes", " routes.gpx", handout.SaveRoutes) },
			}),
			{Label: "Routes as GeoJSON…", When: mapped, Do: func() { d.Export.table("Export routes", " routes.geojson", handout.SaveRoutes) }},
			{Label: "Stops as a table…", When: c.hasStops, Do: func() { d.Export.table("Export stops", " stops.xlsx", handout.SaveStops) }},
			{Label: "Problem as VRPLIB…", When: c.hasStops, Do: func() { d.Export.as("Export the problem", ".vrp") }},
			{Label: "Plan as .sol…", When: c.hasFreshPlan, Do: func() { d.Export.as("Export the plan", ".sol") }},
			{Label: "Plan as VROOM's solution…", When: c.hasFreshPlan, Do: func() { d.Export.as("Export the plan", files.VROOMSolution) }},
			{Label: "Result as JSON…", When: c.hasAnswer, Do: func() { d.Export.as("Export the result", ".json") }},
			named(&c.ExportModel, Command{Label: "Model as LP or MPS…", When: c.hasStops}),
		}},
		nil,
		named(&c.Quit, Command{Label: "Quit", Keys: "Ctrl+Q", Do: d.File.quit}),
	}
}

func (c *Commands) editMenu() []*Command {
	d := c.d
	history := func(verb, keys string, label func(*document.Document) string, step func(*document.Document) bool) Command {
		return Command{
			Label: verb, Keys: keys, When: func() bool { return label(d.doc) != "" }, Do: func() { d.travel(func() bool { return step(d.doc) }) },
			Caption: func() string {
				if edit := label(d.doc); edit != "" {
					return verb + " " + strings.ToLower(edit[:1]) + edit[1:]
				}
				return verb
			},
		}
	}
	return []*Command{
		named(&c.Undo, history("Undo", "Ctrl+Z", (*document.Document).UndoLabel, (*document.Document).Undo)),
		named(&c.Redo, history("Redo", "Ctrl+Y Ctrl+Shift+Z", (*document.Document).RedoLabel, (*document.Document).Redo)),
		nil,
		named(&c.Copy, Command{Label: "Copy stops", Keys: "Ctrl+C", When: func() bool { return len(d.Selection.Stops) > 0 }}),
		named(&c.CopyMap, Command{Label: "Copy the map", Keys: "Ctrl+Shift+C", When: c.hasStops}),
		named(&c.Paste, Command{Label: "Paste rows…", Keys: "Ctrl+V"}),
		named(&c.SelectAll, Command{Label: "Select all", Keys: "Ctrl+A"}),
		named(&c.Find, Command{Label: "Find a stop", Keys: "Ctrl+F"}),
		nil,
		named(&c.AddStop, Command{Label: "Add a stop", Keys: "Insert", When: func() bool { return d.View.CanUse(ToolAdd) }}),
	}
}

func (c *Commands) stopCommands() []*Command {
	d, some := c.d, func() bool { return c.selected() > 0 }
	one := func() bool { return len(d.Selection.others()) == 1 }
	return []*Command{
		named(&c.SetDemand, Command{Label: "Set the demand", Keys: "F2", When: some}),
		named(&c.skip, Command{
			Label: "Skip for today", Keys: "S", When: some, Do: d.Stops.toggleSkip,
			Caption: func() string {
				if some() && !d.Stops.anyServed() {
					return "Bring back"
				}
				return "Skip for today"
			},
		}),
		{Label: "Make it the depot", When: one, Do: d.Stops.makeDepot, Caption: func() string {
			return "Make it the " + words.If(one() && !some(), "first ") + "depot"
		}},
		{Label: "Make it another depot", When: one, Do: d.Stops.toggleDepot, Caption: func() string {
			return "Make it " + cmp.Or(words.If(one() && !some(), "a customer"), "another depot")
		}},
		{Label: "Ship from one to the other", When: func() bool { return c.selected() == 2 }, Do: d.Stops.ship, Caption: func() string {
			if from, to, ok := d.Stops.shipment(); ok {
				return "Ship from " + d.Now.Mention(from) + " to " + d.Now.Mention(to)
			}
			return "Ship from one to the other"
		}},
		named(&c.delete, Command{Label: "Delete", Keys: "Delete BackSpace", When: func() bool { return len(d.Selection.others()) > 0 }, Do: c.d.Stops.deleteSelected}),
	}
}

func (c *Commands) handCommands() []*Command {
	d := c.d
	movable := func() bool { return c.hasRoutes() && d.Selection.Served() != nil }
	one := func() bool { return c.selected() == 1 && movable() }
	return []*Command{
		named(&c.MoveToRoute, Command{Label: "Move to another route…", Keys: "M", When: movable}),
		named(&c.earlier, Command{Label: "Call earlier", Keys: "Alt+Up", When: one, Do: func() { d.Plan.shift(-1) }}),
		named(&c.later, Command{Label: "Call later", Keys: "Alt+Down", When: one, Do: func() { d.Plan.shift(1) }}),
		nil,
		named(&c.lockRoute, Command{
			Label: "Lock the route", Keys: "L", When: func() bool { return d.Selection.routesInHand() != nil },
			Do: func() { d.Plan.ToggleLock(d.Selection.routesInHand()...) },
			Caption: func() string {
				routes, verb := d.Selection.routesInHand(), "Lock"
				if d.Plan.locked(routes) {
					verb = "Unlock"
				}
				return verb + " the route" + words.If(len(routes) > 1, "s")
			},
		}),
		named(&c.lockTogether, Command{
			Label: "Lock the stops together", Keys: "Ctrl+L", When: func() bool { return c.selected() > 1 }, Do: d.Plan.lockTogether,
		}),
		{Label: "Unlock the stops", When: d.Plan.selectionLocked, Do: d.Plan.unlockSelected},
	}
}

func (c *Commands) dataMenu() []*Command {
	d := c.d
	return []*Command{
		named(&c.Fleet, Command{Label: "Vehicle types and limits…", Keys: "Ctrl+T"}),
		named(&c.Rules, Command{Label: "Rules for the plan…", Keys: "Ctrl+R"}),
		named(&c.Settings, Command{Label: "Scenario settings…", Keys: "Ctrl+,"}),
		nil,
		{Label: "Import a spreadsheet…", Keys: "Ctrl+I", Do: func() { d.Prompt.ChooseOpen("Import stops", tableExtensions, d.On.Table.Send) }},
		named(&c.ImportFleet, Command{Label: "Import a table of vehicles…"}),
		named(&c.ImportMatrix, Command{Label: "Import a distance or time matrix…"}),
		nil,
		named(&c.OpenMap, Command{Label: "Map and roads…", Tip: "Real roads, addresses and a street map from one file"}),
		named(&c.Roads, Command{Label: "Road distances from a server…", When: c.onGlobe}),
		named(&c.FindPlace, Command{Label: "Find a place…", Keys: "Ctrl+G", When: c.onGlobe}),
		named(&c.Locate, Command{Label: "Locate addresses…", When: func() bool { return d.Now.Uses(scenario.FieldAddress) }}),
		named(&c.Servers, Command{Label: "Street map and servers…"}),
	}
}

func (c *Commands) solveMenu() []*Command {
	d, view, search := c.d, c.d.View, c.d.Search
	c.SolveOnEdit = view.toggle("Solve as I edit", &view.SolveOnEdit, nil, search.soon)
	return []*Command{
		named(&c.Solve, Command{Label: "Solve", Tip: "Find the best routes and prove it", Keys: "Ctrl+Enter F5", When: search.possible, Do: search.Solve}),
		named(&c.Stop, Command{
			Label: "Stop", Tip: "Stop, and keep the best so far", Keys: "Escape", When: func() bool { return search.Running != nil }, Do: search.Stop,
		}),
		named(&c.Decide, Command{Label: "Can it be done?", Tip: "Find any plan, or why there is none", Keys: "F6", When: search.possible, Do: search.decide}),
		named(&c.CheckProof, Command{
			Label: "Check this proof", Tip: "Write the proof out, and check it with a separate program", When: search.checkable, Do: search.checkProof,
		}),
		named(&c.FitIn, Command{Label: "Fit new stops in", When: func() bool { return len(d.Plan.unserved()) > 0 }, Do: d.Plan.fitIn}),
		c.SolveOnEdit,
		nil,
		named(&c.Method, Command{Label: "Method…", Tip: "The method that solves", Keys: "Ctrl+M"}),
		named(&c.MethodOptions, Command{Label: "Method options…", Tip: "Method options", Keys: "Ctrl+Shift+M"}),
		nil,
		named(&c.Compare, Command{Label: "Compare methods…", When: c.hasStops}),
		named(&c.Sweep, Command{Label: "What if: fleet size or capacity…", When: c.hasStops}),
	}
}

func (c *Commands) planMenu() []*Command {
	d := c.d
	return []*Command{
		{Label: "Remove all locks", When: func() bool { return !d.Now.Locks.Empty() }, Do: d.Plan.unlockAll},
		nil,
		{Label: "Open today's routes as the baseline…", When: c.hasStops, Do: d.Plan.chooseBaseline},
		{Label: "Keep this plan as the baseline", When: c.hasRoutes, Do: func() { d.Plan.setBaseline("Set baseline", d.Now.Result.Plan) }},
		{Label: "Edit the baseline by hand", When: c.hasBaseline, Do: d.Plan.adoptBaseline},
		{Label: "Remove the baseline", When: c.hasBaseline, Do: func() { d.Plan.setBaseline("Remove baseline", nil) }},
		nil,
		named(&c.Snapshots, Command{Label: "Snapshots…", Keys: "Ctrl+K", When: c.hasStops}),
	}
}

func (c *Commands) viewMenu() []*Command {
	d, v := c.d, c.d.View
	tool := func(t Tool, label, tip, key string) *Command {
		return named(&c.Tools[t], Command{
			Label: label, Tip: tip, Keys: key, Do: func() { v.Use(t) }, When: func() bool { return v.CanUse(t) }, Ticked: func() bool { return v.Tool == t },
		})
	}
	look := func(label, value string) *Command {
		return &Command{Label: label, Ticked: func() bool { return d.Prefs.String(PrefAppearance) == value }, Do: func() {
			d.Prefs.SetString(PrefAppearance, value)
			d.On.Change.Send()
		}}
	}
	c.Layers = []*Command{
		v.toggle("Names of stops", &v.Names, nil),
		v.toggle("Load on every leg", &v.LegLoads, nil),
		v.toggle("Baseline routes", &v.Baseline, c.hasBaseline),
		{Label: "Street map", When: c.onGlobe, Ticked: d.Maps.shown, Do: d.Maps.toggleStreetMap},
		v.toggle("The proof, live", &v.Proof, nil, d.Search.followProofLayer),
		v.toggle("The model's flows", &v.Flows, nil),
	}
	return slices.Concat(c.Layers, []*Command{
		nil,
		named(&c.Fit, Command{Label: "Fit everything", Keys: "F", Do: d.On.ShowAll.Send}),
		{Label: "Tool", More: []*Command{
			tool(ToolSelect, "Select", "Select and move stops", "V"),
			tool(ToolAdd, "Add stop", "Add stops by clicking", "A"),
			tool(ToolDepot, "Depot", "Place the depot", "D"),
			tool(ToolReroute, "Reroute", "Drag a stop to another route", "R"),
		}},
		{Label: "Go to", More: []*Command{
			named(&c.GoFleet, Command{Label: "Fleet", Keys: "Ctrl+1"}),
			named(&c.GoTable, Command{Label: "Table of stops", Keys: "Ctrl+2"}),
			named(&c.GoMap, Command{Label: "Map", Keys: "Ctrl+3"}),
			named(&c.GoResults, Command{Label: "Results", Keys: "Ctrl+4"}),
		}},
		{Label: "Appearance", More: []*Command{look("As the system", ""), look("Light", "light"), look("Dark", "dark")}},
		nil,
		named(&c.Present, Command{Label: "Present", Tip: "Full screen, for a meeting", Keys: "F11", When: c.hasRoutes}),
	})
}
