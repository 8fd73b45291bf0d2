package diagnose

import (
	"context"

	"milkrun/solver/vrp"
)

// limit is a number of the problem that a fix may change.
type limit struct {
	// fix has the present value.
	fix vrp.Fix
	// loosest is a value that limits nothing.
	loosest int64
	// needed returns the value that a plan needs.
	needed func(plan vrp.Plan, report vrp.Report) int64
}

// mostWindows is the number of customers whose closing time is tried.
const mostWindows = 4

// limitChanges lists an attempt for each limit that the problem sets.
func (e *explainer) limitChanges() (attempts []attempt) {
	p, everyone := e.p, int64(e.p.Customers())
	try := func(fix vrp.Fix, loosest int64, needed func(vrp.Plan, vrp.Report) int64) {
		if fix.Value > 0 || fix.Remedy == vrp.RemedyWindow {
			attempts = append(attempts, func(ctx context.Context) *draft { return e.change(ctx, limit{fix, loosest, needed}) })
		}
	}
	try(vrp.Fix{Remedy: vrp.RemedyRoutes, Value: int64(p.MaxRoutes)}, everyone, func(plan vrp.Plan, _ vrp.Report) int64 {
		return int64(len(plan.Routes))
	})
	for k, v := range p.Vehicles {
		fix := func(remedy vrp.Remedy, value int64) vrp.Fix { return vrp.Fix{Remedy: remedy, Vehicle: k, Value: value} }
		try(fix(vrp.RemedyCount, int64(v.Count)), int64(v.Count)+everyone, func(plan vrp.Plan, _ vrp.Report) int64 {
			return countNeeded(p, k, plan)
		})
		try(fix(vrp.RemedyCapacity, int64(v.Capacity)), int64(p.TotalDemand()),
			largestOn(k, func(r vrp.RouteReport) int64 { return int64(r.Load) }))
		try(fix(vrp.RemedyMaxDistance, int64(v.MaxDistance)), int64(vrp.Never),
			largestOn(k, func(r vrp.RouteReport) int64 { return int64(r.Distance) }))
		try(fix(vrp.RemedyMaxDuration, int64(v.MaxDuration)), int64(vrp.Never),
			largestOn(k, func(r vrp.RouteReport) int64 { return int64(r.Duration()) }))
	}
	for _, i := range e.closingStops() {
		try(vrp.Fix{Remedy: vrp.RemedyWindow, Stops: []int{i}, Value: int64(p.Stops[i].Window.Close)}, int64(vrp.Never), lastArrivalAt(i))
	}
	return attempts
}

// closingStops returns the depot and a few of the conflict's stops, as far as they close at all.
func (e *explainer) closingStops() (stops []int) {
	for _, i := range append([]int{vrp.Depot}, e.conflict.Stops...) {
		if w := e.p.Stops[i].Window; w != nil && w.Close < vrp.Never && len(stops) <= mostWindows {
			stops = append(stops, i)
		}
	}
	return stops
}

func countNeeded(p *vrp.Problem, k int, plan vrp.Plan) int64 {
	count := 0
	for _, route := range plan.Routes {
		if route.Vehicle == k {
			count++
		}
	}
	if p.MaxRoutes > 0 {
		count = max(count, p.Vehicles[k].Count+len(plan.Routes)-p.MaxRoutes)
	}
	return int64(count)
}

func largestOn(k int, value func(vrp.RouteReport) int64) func(vrp.Plan, vrp.Report) int64 {
	return func(plan vrp.Plan, report vrp.Report) (largest int64) {
		for r, route := range plan.Routes {
			if route.Vehicle == k {
				largest = max(largest, value(report.Routes[r]))
			}
		}
		return largest
	}
}

func lastArrivalAt(stop int) func(vrp.Plan, vrp.Report) int64 {
	return func(_ vrp.Plan, report vrp.Report) (last int64) {
		for _, route := range report.Routes {
			if stop == vrp.Depot {
				last = max(last, int64(route.Return))
			}
			for _, visit := range route.Visits {
				if visit.Stop == stop {
					return int64(visit.Arrive)
				}
			}
		}
		return last
	}
}

// change lifts a limit altogether, and if that gives a plan, sets it to what the plan needs. Polishing bisects between
// there and the present value. Only an exact fleet can need a lower one.
func (e *explainer) change(ctx context.Context, l limit) *draft {
	at := func(value int64) *vrp.Problem {
		fix := l.fix
		fix.Value = value
		return Apply(e.p, fix)
	}
	needed := func(plan *vrp.Plan) int64 { return l.needed(*plan, vrp.Check(e.p, *plan)) }
	loose := at(l.loosest)
	loose.Exactly = loose.Exactly && loose.MaxRoutes == e.p.MaxRoutes && l.fix.Remedy != vrp.RemedyRoutes
	plan, _ := e.find(ctx, loose, nil)
	if plan == nil {
		return nil
	}
	d := &draft{fix: l.fix}
	if d.fix.Value = needed(plan); l.fix.Remedy != vrp.RemedyRoutes {
		d.fix.Value = max(d.fix.Value, l.fix.Value+1)
	}
	if plan, _ = e.find(ctx, at(d.fix.Value), plan); plan == nil {
		return nil
	}
	d.polish = func(ctx context.Context) {
		for fails, patience := l.fix.Value, e.patience(); patience > 0 && ctx.Err() == nil; {
			middle := fails + (d.fix.Value-fails)/2
			if middle == fails {
				return
			}
			found, searched := e.find(ctx, at(middle), plan)
			if found == nil {
				if fails = middle; searched {
					patience--
				}
				continue
			}
			plan, d.fix.Value = found, middle
			if need := needed(plan); need > l.fix.Value && need < middle && vrp.Check(at(need), *plan).Feasible() {
				if d.fix.Value = need; need <= fails { // The heuristic had missed this plan.
					fails = l.fix.Value
				}
			}
		}
	}
	return d
}
