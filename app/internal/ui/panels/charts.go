package panels

import (
	"slices"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"milkrun/app/internal/desk"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/scene"
	"milkrun/app/internal/ui/kit"
	"milkrun/app/internal/ui/mapview"
	"milkrun/app/internal/words"
	"milkrun/render"
	"milkrun/solver"
)

type chartTab int

const (
	tabBounds chartTab = iota
	tabSchedule
	tabCalls
	tabLeftOut
	tabCount
)

// Charts is the strip under the map: the bounds over time, the schedule, the calls in order, or the stops left out.
type Charts struct {
	Box *fyne.Container

	d         *desk.Desk
	bar       *fyne.Container
	tab       chartTab
	tabs      [tabCount]*kit.Button
	pages     [tabCount]fyne.CanvasObject
	note      *kit.Label
	proof     *proofBar
	bringBack *kit.Button
	picture   render.Picture
	timeline  *Timeline
	calls     *callList
	leftOut   *leftOutList
}

// NewCharts returns the panel, which follows the desk from then on.
func NewCharts(d *desk.Desk, h *kit.Host) *Charts {
	p := &Charts{
		d: d, picture: &render.BoundsChart{}, note: kit.NewLabel("").Small().Muted().Clipped().Aligned(fyne.TextAlignTrailing),
		bar: kit.Row(2), proof: newProofBar(d), timeline: newTimeline(d, h), calls: newCallList(d, h), leftOut: newLeftOutList(d, h),
	}
	plot := mapview.NewPlot(func() render.Picture { return p.picture })
	plot.SetMinSize(fyne.NewSize(200, 90))
	p.pages = [...]fyne.CanvasObject{plot, p.timeline, p.calls.grid, p.leftOut.grid}
	for tab, name := range []string{"Cost and bound", "Schedule", "Calls in order", "Left out"} {
		p.tabs[tab] = kit.NewButton(name, func() { p.choose(chartTab(tab)) }).Styled(kit.LookFlat)
		p.bar.Add(kit.Sized(0, 24, p.tabs[tab]))
	}
	p.bringBack = kit.NewButton("", func() { d.Stops.Skip("", p.leftOut.chosen()...) }).Styled(kit.LookLink)
	p.bar.Objects = append(p.bar.Objects, kit.Stretch(p.note), kit.Gap(4), kit.Sized(0, 24, kit.Row(0, p.proof.box, p.bringBack)))
	p.Box = kit.Column(0, kit.Inset(6, 4, p.bar), kit.Stretch(container.NewStack(p.pages[:]...)))
	d.On.Change.Listen(p.refresh)
	d.On.Tick.Listen(func() {
		if p.tab == tabBounds {
			p.refresh()
		}
	})
	d.On.ShowLeftOut.Listen(func() { p.choose(tabLeftOut) })
	return p
}

func (p *Charts) choose(tab chartTab) {
	p.tab = tab
	p.refresh()
}

func (p *Charts) refresh() {
	f := p.d.Now
	p.leftOut.refresh()
	offered := [...]bool{true, f.ShowsTimes(), f.Routes() > 0, p.leftOut.stops != nil}
	if !offered[p.tab] {
		p.tab = tabBounds
	}
	p.calls.refresh(p.tab == tabCalls)
	p.proof.refresh()
	p.note.SetText("")
	switch {
	case p.tab == tabBounds:
		p.showBounds(f)
		p.pages[tabBounds].Refresh()
	case p.tab == tabSchedule:
		p.timeline.refresh()
	case p.calls.grid.Dragging() && p.d.Preview != nil:
		figures, _ := p.d.Plan.Outcome()
		p.note.SetText(figures)
	}
	if f.Outdated && p.d.Search.Running == nil {
		p.note.SetText("Out of date")
	}
	p.bringBack.SetText("Bring back" + words.If(len(p.leftOut.chosen()) > 1, " "+words.Count(len(p.leftOut.chosen()))))
	kit.SetVisible(p.bringBack, p.tab == tabLeftOut && p.leftOut.chosen() != nil)
	kit.SetVisible(p.proof.box, p.tab == tabBounds || p.d.Search.Proof.At > 0 || p.d.Search.Proof.Watching)
	for tab, b := range p.tabs {
		b.SetActive(chartTab(tab) == p.tab)
		kit.SetVisible(p.bar.Objects[tab], offered[tab] && (chartTab(tab) == p.tab || !p.calls.grid.Dragging())) // room for the outcome
		kit.SetVisible(p.pages[tab], chartTab(tab) == p.tab)
	}
	p.bar.Refresh()
}

func (p *Charts) showBounds(f *desk.Facts) {
	result, s := f.Result, p.d.Search.Running
	if s != nil {
		result = s.Latest.Result
	} else if f.Outdated {
		result = nil // its figures may be in other units
	}
	chart := scene.Bounds(result, f.Units())
	if s != nil {
		chart.Now = time.Since(s.Began).Seconds()
	}
	p.picture = chart
	open := func(at scenario.Point) bool { return at.Bound != nil && *at.Bound < result.Cost }
	switch {
	case result == nil:
	case result.Status == solver.Optimal && len(result.Trace) > 0 && !slices.ContainsFunc(result.Trace, open):
		p.note.SetText("The first bound met the cost")
	case result.Stats.Nodes > 0 && result.Stats.Cuts > 0:
		p.note.SetText(words.Plural(result.Stats.Cuts, "cut") + " · " + words.Plural(int(result.Stats.Nodes), "node"))
	}
}
