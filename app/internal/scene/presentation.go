package scene

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"milkrun/app/internal/compile"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/verdict"
	"milkrun/app/internal/words"
	"milkrun/render"
	"milkrun/solver/vrp"
)

// Animation is what moves in a presentation.
type Animation int

// The animations.
const (
	Still     Animation = iota
	Driving             // the vehicles drive their routes
	Searching           // the search is replayed
)

var animationLength = map[Animation]time.Duration{Driving: 16 * time.Second, Searching: 9 * time.Second}

// zoomAbove is the number of stops beyond which a route's slide zooms in on it. Below, the map keeps still.
const zoomAbove = 40

// Presentation is a series of slides of one scenario: the whole plan, then each route. It is not safe for concurrent
// use.
type Presentation struct {
	// LegLoads and Baseline switch those layers of the map.
	LegLoads, Baseline bool

	subject *subject
	whole   *render.Scene
	// overview and slide are the first slide and the current one, both at rest.
	overview, slide render.Slide
	route           int

	animation Animation
	progress  float64 // from 0 to 1
	paused    bool
	trips     []trip
}

// NewPresentation starts on the whole plan, or on the route in focus.
func NewPresentation(s *scenario.Scenario, o Options) *Presentation {
	j := examine(s)
	p := &Presentation{subject: j, LegLoads: o.LegLoads, Baseline: o.Baseline, trips: j.trips()}
	p.whole = j.drawMap(Options{LegLoads: true, Baseline: true, NoNames: o.NoNames, Tiles: o.Tiles})
	p.overview = render.Slide{Title: j.title(), Status: j.status(), Facts: j.facts(), Note: j.proof(), Legend: j.legend()}
	if saving := j.saving(); saving != nil {
		p.overview.Note += " " + saving.Text
	}
	p.overview.Note = strings.TrimSpace(p.overview.Note + " " + j.caveats())
	p.Show(o.Focus)
	return p
}

// Routes returns the number of routes that have a slide.
func (p *Presentation) Routes() int { return len(p.trips) }

// Route returns the number of the route on show, or zero for the whole plan.
func (p *Presentation) Route() int { return p.route }

// Show goes to a route's slide, or with zero to the whole plan. Numbers wrap round. Vehicles keep driving.
func (p *Presentation) Show(route int) {
	slides := p.Routes() + 1
	p.route = (route%slides + slides) % slides
	if p.animation == Searching {
		p.Stop()
	}
	m := *p.whole
	m.Focus, p.slide = p.route, p.overview
	if p.route > 0 {
		p.slide = p.subject.routeSlide(p.route)
		if bounds, ok := routeAlone(p.whole, p.route).Bounds(); ok && p.subject.Customers() > zoomAbove && bounds.Min != bounds.Max {
			m.View = render.Viewport{Width: 800, Height: 640}.Fit(bounds)
		}
	}
	p.slide.Body = &m
}

func (j *subject) routeSlide(number int) render.Slide {
	route := j.checked.Routes[number-1]
	turn, timed := 0, j.Timed()
	type visit = compile.Visit
	slide := render.Slide{
		Title: words.Dotted(fmt.Sprintf("Route %d of %d", number, len(j.checked.Routes)), j.vehicleName(route)),
		Route: number, Facts: j.routeFacts(route),
		Aside: tabulate(route.Steps[min(1, len(route.Steps)):max(len(route.Steps)-1, 0)], []column[visit]{
			{"Stop", false, func(v visit) string {
				if v.Kind != vrp.StepStop {
					return verdict.Step(j.Scenario, route, v)
				}
				turn++
				return strconv.Itoa(turn) + ".  " + j.Stops[v.Stop].Label()
			}},
			{"At", true, func(v visit) string { return words.If(timed, j.units.Time(v.Start)) }},
			{"Deliver", true, func(v visit) string {
				return words.If(route.Load > 0 && v.Kind == vrp.StepStop, j.units.Load(v.Demand))
			}},
			{"Collect", true, func(v visit) string { return words.If(v.Pickup > 0, j.units.Load(v.Pickup)) }},
		}),
	}
	if j.stale {
		slide.Status = j.status()
	} else if route.Broken {
		slide.Status = render.Status{Text: "Breaks a rule", Tone: render.Bad}
	}
	return slide
}

// Can reports whether there is anything to animate.
func (p *Presentation) Can(a Animation) bool {
	j := p.subject
	if a == Searching {
		return j.Result != nil && !j.stale && len(j.Result.Trace) > 1
	}
	return a == Driving && len(p.trips) > 0
}

// Toggle starts an animation, or pauses or resumes it if it has started.
func (p *Presentation) Toggle(a Animation) {
	switch {
	case !p.Can(a):
	case a == p.animation:
		p.paused = !p.paused
	default:
		if a == Searching {
			p.Show(0)
		}
		p.animation, p.progress, p.paused = a, 0, false
	}
}

// Stop ends any animation.
func (p *Presentation) Stop() { p.animation, p.paused = Still, false }

// Animation returns the animation that has started, and whether it is moving rather than paused.
func (p *Presentation) Animation() (a Animation, moving bool) {
	return p.animation, p.animation != Still && !p.paused
}

// Advance lets time pass. An animation that reaches its end stops.
func (p *Presentation) Advance(elapsed time.Duration) {
	if _, moving := p.Animation(); !moving {
		return
	}
	if p.progress += float64(elapsed) / float64(animationLength[p.animation]); p.progress >= 1 {
		p.Stop()
	}
}

// Slide returns what to show now. It does not change afterwards, so it may be drawn on another goroutine.
func (p *Presentation) Slide() *render.Slide {
	slide, m := p.slide, *p.slide.Body.(*render.Scene)
	slide.Body, m.LegLoads = &m, p.LegLoads
	if !p.Baseline || p.animation != Still {
		m.Baseline = nil
	}
	switch p.animation {
	case Driving:
		m.Routes, slide.Legend = slices.Clone(m.Routes), slices.Clone(slide.Legend)
		p.drive(&slide, &m)
	case Searching:
		p.subject.replay(&slide, &m, p.progress)
	}
	return &slide
}
