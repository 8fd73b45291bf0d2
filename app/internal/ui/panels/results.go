package panels

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"milkrun/app/internal/desk"
	"milkrun/app/internal/prompt"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/ui/kit"
	"milkrun/app/internal/verdict"
	"milkrun/app/internal/words"
	"milkrun/solver"
)

const (
	Margin         = 12
	mostViolations = 3
)

// Results says what is known: the verdict and the cost, or why there is no plan and what would help. Below it
// are the route cards.
type Results struct {
	d                      *desk.Desk
	Box, split, summary    *fyne.Container
	scroll                 *container.Scroll
	verdict, cost, detail  *kit.Label
	proof, saving, trouble *kit.Label
	totals, caveats        *kit.Label
	outdated, troubleCard  *kit.Card
	fixes                  *fyne.Container
	// fixesOf is the result whose fixes are listed.
	fixesOf *scenario.Result
	// mend is the next step when there is an obstacle or a flaw.
	mend *kit.Button
	// changed heads the offers that follow an edit. leftOut and detour lead from the caveats to their remedies.
	changed                *kit.Label
	fitIn, leftOut, detour *kit.Button
	notices                *fyne.Container
	routes                 *RouteList
	start                  *startPanel
	liveEdit               *kit.Check
}

// NewResults returns the panel, which follows the desk from then on.
func NewResults(d *desk.Desk) *Results {
	p := &Results{
		d: d, verdict: kit.NewHeading("").Points(14).Wrapped(), cost: kit.NewHeading("").Points(kit.SizeHeadline).Clipped(),
		detail: kit.NewNote(""), proof: kit.NewNote(""), saving: kit.NewLabel("").Wrapped(), trouble: kit.NewLabel("").Wrapped(),
		totals: kit.NewLabel("").Wrapped(), caveats: kit.NewNote(""), changed: kit.NewHeading("").Tinted(theme.ColorNameWarning).Clipped(),
		notices: kit.Inset(Margin, 4, newNotices(d.Notices)),
		fixes:   kit.Column(6), routes: newRouteList(d), start: newStartPanel(d), mend: kit.NewButton("", nil),
	}
	link := func(text string, do func()) *kit.Button { return kit.NewButton(text, do).Styled(kit.LookLink) }
	p.fitIn, p.leftOut = link(d.Commands.FitIn.Label, d.Commands.FitIn.Run), link("", d.On.ShowLeftOut.Send)
	p.detour = link("Allow for detours…", d.Commands.Settings.Run)
	p.outdated = kit.NewCard(kit.Inset(4, 0, kit.Column(-4, kit.Inset(6, 5, p.changed), kit.Row(0, p.fitIn, link("Solve again", d.Search.Solve)))))
	p.outdated.Fill, p.outdated.Edge = kit.ColourWarningWash, ""
	p.troubleCard = kit.NewCard(kit.Inset(10, 8, p.trouble))
	p.troubleCard.Fill, p.troubleCard.Edge = kit.ColourErrorWash, ""
	p.summary = kit.Inset(Margin, 10, kit.Column(7,
		p.outdated, kit.Column(0, p.verdict, p.cost, p.totals, p.detail), p.troubleCard, p.mend, p.fixes,
		kit.Column(0, p.proof, p.caveats, kit.Row(0, p.leftOut, p.detour)), p.saving, p.start.box))
	p.scroll = container.NewVScroll(p.summary)
	p.split = container.New(p, p.scroll, p.routes.scroll, p.notices)
	p.liveEdit = kit.NewCheck("Solve as I edit", func(bool) { d.Commands.SolveOnEdit.Run() })
	p.Box = kit.Column(0, kit.Stretch(p.split), kit.Inset(6, 2, p.liveEdit))
	d.On.Change.Listen(p.refresh)
	d.Notices.Changed.Listen(p.arrange)
	d.On.Tick.Listen(p.refreshClock)
	d.On.ShowCard.Listen(p.routes.reveal)
	d.Commands.GoResults.Do = func() { kit.Focus(p.first()) }
	return p
}

// MinSize and Layout give the summary the height that it needs, but always leave room for some route cards.
func (p *Results) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.NewSize(230, 200) }

func (p *Results) Layout(_ []fyne.CanvasObject, size fyne.Size) {
	tall := func(o fyne.CanvasObject) float32 {
		o.Resize(fyne.NewSize(size.Width, o.Size().Height))
		return o.MinSize().Height
	}
	if p.notices.Visible() {
		height := tall(p.notices)
		size.Height -= height
		kit.Place(p.notices, 0, size.Height, size.Width, height)
	}
	height := size.Height
	if p.routes.scroll.Visible() {
		height = min(tall(p.summary), max(size.Height-1.5*p.routes.pitch(), size.Height/2))
	}
	kit.Place(p.scroll, 0, 0, size.Width, height)
	kit.Place(p.routes.scroll, 0, height, size.Width, size.Height-height)
}

// refresh shows the document or, during a drag, what dropping the stop would make of it.
func (p *Results) refresh() {
	f := cmp.Or(p.d.Preview, p.d.Now)
	solving := p.d.Search.Running != nil
	kit.SetVisible(p.start.box, f.Empty())
	now := p.d.Now // a drag must not move what it is read from
	p.changed.SetText(cmp.Or(words.If(now.Outdated, "Out of date"), "Changed since solving"))
	kit.SetVisible(p.fitIn, p.d.Commands.FitIn.Applies())
	kit.SetVisible(p.outdated, (now.Outdated || now.Carried() || p.fitIn.Visible()) && !solving)
	p.showFigures(f)
	p.showVerdict(f)
	p.showProof(f)
	p.showSaving(f)
	p.showTrouble(f)
	p.showFixes(f)
	p.refreshClock()
	p.liveEdit.Display(p.d.View.SolveOnEdit)
	p.routes.shown = f
	kit.SetVisible(p.routes.scroll, f.Routes() > 0)
	p.arrange()
}

func (p *Results) arrange() {
	kit.SetVisible(p.notices, len(p.d.Notices.Shown) > 0)
	p.split.Refresh()
	p.split.Refresh() // text that has just appeared has only now been wrapped
}

// showFigures gives the plan's totals, and beside its verdict whatever was assumed or left out.
func (p *Results) showFigures(f *desk.Facts) {
	const mostCaveats = 4
	var totals, caveats []string
	out, straight := 0, false
	if e, u := f.Plan, f.Units(); e != nil && f.Answered() && f.Obstacle == "" {
		if totals = verdict.Totals(f.Scenario, e.Distance, e.Duration, e.Waiting); !u.Priced {
			totals = totals[1:] // the distance is the headline
		}
		if u.Goods != "" {
			totals = append(totals, u.Load(e.Load))
		}
	}
	for _, w := range p.d.Review.Warnings {
		if w.Kind == verdict.WarnLeftOut || w.Kind == verdict.WarnUnserved {
			out += len(w.Stops)
		} else if f.Answered() && (w.Kind != verdict.WarnSpeed || f.ShowsTimes()) {
			caveats, straight = append(caveats, w.Text), straight || w.Kind == verdict.WarnStraight
		}
	}
	if len(caveats) > mostCaveats {
		caveats = append(caveats[:mostCaveats-1], fmt.Sprintf("The status line leads to %d more warnings.", len(caveats)-mostCaveats+1))
	}
	first := min(len(totals), 2)
	p.totals.Say(strings.TrimSpace(words.Dotted(totals[:first]...) + "\n" + words.Dotted(totals[first:]...)))
	p.caveats.Say(strings.Join(caveats, " "))
	p.leftOut.SetText(words.Plural(out, "stop") + " left out")
	kit.SetVisible(p.leftOut, out > 0)
	kit.SetVisible(p.detour, straight && f.HasPlan() && !f.Travel.Detour.Valid)
}

func (p *Results) showVerdict(f *desk.Facts) {
	status, colour, cost, ink := "", theme.ColorNameForeground, "", theme.ColorNameForeground
	if f.HasPlan() && !f.Outdated {
		u := f.Units()
		cost = words.If(u.Priced && u.Currency == "", "Cost ") + u.Cost(f.Result.Cost)
	}
	switch s := p.d.Search.Running; {
	case f.Empty():
	case s != nil && !s.Stored:
		status, colour, ink = "Searching…", theme.ColorNamePrimary, theme.ColorNameDisabled
	case f.Obstacle == "" && f.Plan != nil && !f.Plan.Feasible() && len(f.Plan.Unserved()) == len(f.Plan.Violations):
		status, colour = words.Plural(len(f.Plan.Violations), "stop")+" on no route yet", theme.ColorNameWarning
	case f.Answered() && (f.Obstacle == "" || !f.Carried()):
		status, colour = verdict.Status(f.Result), verdictColour(f.Result)
		if f.Plan != nil && len(f.Plan.Dropped) > 0 {
			status += ", with " + words.Plural(len(f.Plan.Dropped), "stop") + " not served"
		}
	case f.Obstacle != "":
		status, colour, cost = "This cannot be done", theme.ColorNameError, ""
	case f.Flaw != nil:
		status, cost = "Not ready to solve", ""
	case f.Customers() == 0:
		status = "Now add some stops"
	case !f.HasWork():
		status = "Every stop is left out"
	default:
		status = "Ready to solve"
	}
	p.verdict.Colour, p.cost.Colour = colour, ink
	p.verdict.Say(status)
	p.cost.Say(cost)
}

func verdictColour(r *scenario.Result) fyne.ThemeColorName {
	switch {
	case r.Status == solver.Optimal:
		return theme.ColorNameSuccess
	case r.Status == solver.Infeasible, r.Status == solver.Unknown && r.Plan != nil:
		return theme.ColorNameError
	case r.Status == solver.Unknown:
		return theme.ColorNameWarning
	}
	return theme.ColorNamePrimary
}

// refreshClock writes the line under the cost, which counts the seconds while a search runs.
func (p *Results) refreshClock() {
	f, s := cmp.Or(p.d.Preview, p.d.Now), p.d.Search.Running
	switch {
	case s != nil && s.Stopping:
		p.detail.Say("Stopping…")
	case s != nil && s.Checking != "":
		p.detail.Say(s.Checking + " · " + words.Elapsed(time.Since(s.Began).Seconds()))
	case s != nil && s.Stored && f.Impossible():
		p.detail.Say("Looking for what would help…")
	case s != nil && s.Stored:
		p.detail.Say(words.Plural(f.Routes(), "route") + " · searching for " + words.Elapsed(time.Since(s.Began).Seconds()))
	case s != nil:
		p.detail.Say(words.Elapsed(time.Since(s.Began).Seconds()))
	case f.Answered() && !f.Empty() && (f.Obstacle == "" || !f.Carried()):
		p.detail.Say(verdict.Detail(f.Result))
	default:
		p.detail.Say("")
	}
}

func (p *Results) showProof(f *desk.Facts) {
	proof := ""
	switch {
	case f.Empty(), f.Impossible(), f.Flaw != nil, f.Obstacle != "":
	case f.Answered():
		proof = verdict.Explanation(f.Result, f.Units())
		if r := f.Result; r.Edited && r.Status == solver.Unknown && r.HasBound {
			proof += " The proved bound is " + f.Units().Cost(r.Bound) + "."
		}
	case p.d.Search.Running != nil, f.Customers() > 0 && !f.HasWork():
	case f.Customers() == 0:
		proof = "Click the map once for each stop. Type a number straight after a click to give that stop's demand."
	case !f.VehiclesUse(scenario.VehicleCapacity) && !f.Timed() && !f.VehiclesUse(scenario.VehicleMaxDistance):
		proof = "With no capacity, one vehicle can serve every stop. Type a capacity under Fleet, then press Solve."
	default:
		proof = "Press Solve. Routes appear at once, and the search goes on until it has proved that no plan is better."
	}
	if proof != "" && f.Plan != nil && f.Plan.Prices > 0 {
		proof += " That includes " + f.Units().Cost(f.Plan.Prices) + " for what is not served."
	}
	p.proof.Say(proof)
}

func (p *Results) showSaving(f *desk.Facts) {
	text := ""
	p.saving.Colour = theme.ColorNameForeground
	switch {
	case f.Saving != nil:
		if text = f.Saving.Text; f.Saving.Cost > 0 && f.Plan.Feasible() {
			p.saving.Colour = theme.ColorNameSuccess
		}
	case f.Baseline != nil && f.Compiled != nil:
		today := f.Compiled.Evaluate(f.Baseline)
		text = "The baseline: " + f.Units().Cost(today.Cost) + " on " + words.Plural(today.Driven(), "route") + "."
	}
	p.saving.Say(text)
}

func (p *Results) showTrouble(f *desk.Facts) {
	var lines []string
	switch {
	case f.Empty():
	case f.Flaw != nil:
		lines = []string{words.Sentence(f.Flaw.Error())}
	case f.Impossible():
		lines = []string{f.Result.Reason}
	case f.Obstacle != "":
		lines = []string{f.Obstacle}
	case f.Plan != nil:
		for i, v := range f.Plan.Violations {
			if more := len(f.Plan.Violations) - i; i == mostViolations && more > 1 {
				lines = append(lines, fmt.Sprintf("And %d more.", more))
				break
			}
			lines = append(lines, v.Text)
		}
	}
	p.trouble.SetText(strings.Join(lines, "\n"))
	kit.SetVisible(p.troubleCard, len(lines) > 0)
	next := p.nextStep(f)
	p.mend.Text, p.mend.OnTapped = next.Label, next.Do
	kit.SetVisible(p.mend, next.Do != nil && p.d.Search.Running == nil)
	if f.Obstacle != "" {
		kit.SetVisible(p.outdated, false)
	}
}

func (p *Results) nextStep(f *desk.Facts) prompt.Action {
	d := p.d
	unplaced := slices.IndexFunc(f.Blamed, func(i int) bool { return !f.Stops[i].Place.Known })
	switch {
	case f.Obstacle != "":
		return prompt.Action{Label: "Find what would help", Do: d.Commands.Decide.Run}
	case f.Flaw == nil || f.Empty() || len(f.Blamed) == 0:
		return prompt.Action{}
	case unplaced >= 0 && f.Stops[f.Blamed[unplaced]].Address != "":
		return prompt.Action{Label: "Locate addresses…", Do: d.Commands.Locate.Run}
	case unplaced >= 0 && d.View.CanUse(desk.ToolAdd):
		return prompt.Action{Label: "Place it with a click", Do: func() { d.Selection.Pick(f.Blamed[unplaced]); d.View.Use(desk.ToolAdd) }}
	case f.Travel.Metric == scenario.Road && f.Travel.Map != "":
		return prompt.Action{Label: "Map and roads…", Do: d.Commands.OpenMap.Run}
	case f.Travel.Metric == scenario.Road:
		return prompt.Action{Label: "Fetch the roads…", Do: d.Commands.Roads.Run}
	}
	return prompt.Action{Label: "Show me", Do: func() { d.Selection.Highlight(f.Blamed) }}
}

func (p *Results) showFixes(f *desk.Facts) {
	kit.SetVisible(p.fixes, f.Impossible() && len(f.Result.Fixes) > 0)
	if !p.fixes.Visible() || f.Result == p.fixesOf {
		return
	}
	p.fixesOf = f.Result
	p.fixes.Objects = []fyne.CanvasObject{kit.NewHeading("Any one of these makes it possible")}
	for _, fix := range f.Result.Fixes {
		p.fixes.Add(kit.NewTile(kit.Inset(10, 7, kit.NewLabel(fix.Text).Tinted(theme.ColorNamePrimary).Wrapped()), func() { p.d.Plan.ApplyFix(fix) }))
	}
}

// first returns where the keyboard enters the panel.
func (p *Results) first() kit.Focusable {
	switch {
	case p.start.box.Visible():
		return p.start.first
	case p.fixes.Visible():
		return p.fixes.Objects[1].(*kit.Tile)
	case p.mend.Visible():
		return p.mend
	case p.routes.scroll.Visible():
		return p.routes
	}
	return p.liveEdit
}
