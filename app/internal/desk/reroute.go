package desk

import (
	"fmt"
	"slices"

	"milkrun/app/internal/compile"
	"milkrun/app/internal/document"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/words"
)

// Slot is a place in the plan: before the stop that now has a position in a route, or with Anywhere at the best one. Both
// count from 0, and a route past the last is a new one.
type Slot struct{ Route, Position int }

// Anywhere, as a position, stands for the best one.
const Anywhere = compile.Anywhere

// SlotOf returns a stop's place in the plan, if it has one.
func (f *Facts) SlotOf(stop int) (Slot, bool) {
	route := f.RouteOf[stop] - 1
	if route < 0 {
		return Slot{}, false
	}
	return Slot{route, slices.IndexFunc(f.Plan.Routes[route].Visits, func(v compile.Visit) bool { return v.Stop == stop })}, true
}

type move struct {
	stops []int
	to    Slot
}

func (m move) apply(s *scenario.Scenario) error {
	ids := (&Facts{Scenario: s}).ids(m.stops)
	return document.MoveToRoute(s, ids, m.to.Route, m.to.Position)
}

// Reroute takes stops to another place in the plan.
func (p *Plan) Reroute(stops []int, to Slot) {
	p.d.Apply(counted("Reroute", stops), move{stops, to}.apply)
}

// shift moves the selected stop earlier or later in its route.
func (p *Plan) shift(by int) {
	stops := p.d.Selection.Served()
	if at, ok := p.d.Now.SlotOf(stops[0]); ok && at.Position+by >= 0 {
		p.Reroute(stops, Slot{at.Route, at.Position + by + max(by, 0)})
	}
}

// Lift begins a drag of a stop, and of the rest of the selection if it belongs to that. It reports whether it can be
// dragged. Aim, and then Drop or PutBack, follow.
func (p *Plan) Lift(g Gesture, stop int) bool {
	d := p.d
	if d.Now.IsDepot(stop) || d.Now.Stops[stop].Skip != "" || d.Now.Routes() == 0 {
		return false
	}
	d.Grab(g, true)
	d.Search.Abandon()
	if !d.Selection.Has(stop) {
		d.Selection.Pick(stop)
	}
	p.aimed = move{stops: d.Selection.Served()}
	return true
}

// Aim shows in the desk's Preview what dropping the lifted stops at a slot would do. Over nothing, it shows the plan.
func (p *Plan) Aim(to Slot, over bool) {
	d := p.d
	if had := d.Preview != nil; over == had && (!over || to == p.aimed.to) {
		return
	}
	d.Preview, p.aimed.to = nil, to
	if s := d.Current().Clone(); over && p.aimed.apply(s) == nil {
		d.Preview = Gather(s)
	}
	d.On.Change.Send()
}

// Outcome words the Preview: the route, its load, the change in cost, and the first rule that would be broken.
func (p *Plan) Outcome() (figures, broken string) {
	after := p.d.Preview
	number := after.RouteOf[p.aimed.stops[0]]
	figures = words.Dotted("Route "+words.Count(number), "load "+after.Plan.Routes[number-1].LoadText(), p.d.Now.costChange(after.Plan))
	if list := after.Plan.Violations; list != nil {
		at := slices.IndexFunc(list, func(v compile.Violation) bool { return v.Route == number-1 })
		figures, broken = figures+" · breaks "+words.Plural(len(list), "rule"), list[max(at, 0)].Text
	}
	return figures, broken
}

// Drop makes the move that the Preview shows, if there is one.
func (p *Plan) Drop() {
	aimed := p.d.Preview != nil
	if p.PutBack(); aimed {
		p.Reroute(p.aimed.stops, p.aimed.to)
	}
}

// PutBack gives up the drag.
func (p *Plan) PutBack() {
	p.d.Preview = nil
	p.d.On.Change.Send()
}

// costChange words the difference that an edit makes to a plan's cost: "+12.5".
func (f *Facts) costChange(after *compile.Evaluation) string {
	switch change, u := after.Cost-f.Plan.Cost, f.Units(); {
	case change > 0:
		return "+" + u.Cost(change)
	case change < 0:
		return "−" + u.Cost(-change)
	}
	return "no change"
}

// Offer is what it would mean to put some stops on a route.
type Offer struct{ Route, Cost, Rules string }

func (f *Facts) movedTo(stops []int, route int) *compile.Evaluation {
	return f.Compiled.Evaluate(f.Compiled.Move(f.Result.Plan, f.ids(stops), route, Anywhere))
}

// Offer prices the stops on a route, counted from 0. The one past the last is a new route.
func (f *Facts) Offer(stops []int, route int) Offer {
	after := f.movedTo(stops, route)
	offer := Offer{fmt.Sprintf("Route %d", route+1), f.costChange(after), "Keeps every rule."}
	if !after.Feasible() {
		offer.Rules = after.Violations[0].Text
	}
	if route == f.Routes() {
		offer.Route = "A new route"
	} else if !slices.ContainsFunc(stops, func(i int) bool { return f.RouteOf[i] != route+1 }) {
		offer.Route += " (now)"
	}
	return offer
}

// BestRoute returns the cheapest route that fits the stops, other than their own. It may be a new one.
func (f *Facts) BestRoute(stops []int) int {
	best := f.Compiled.Cheapest(f.Result.Plan, f.ids(stops))
	if best < 0 || f.movedTo(stops, f.Routes()).Better(f.movedTo(stops, best)) {
		return f.Routes()
	}
	return best
}
