package diagnose

import (
	"cmp"
	"context"
	"slices"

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
	p, everyone, never := e.p, int64(e.p.Customers()), int64(vrp.Never)
	try := func(fix vrp.Fix, loosest int64, needed func(vrp.Plan, vrp.Report) int64) {
		isTime := slices.Contains([]vrp.Remedy{vrp.RemedyWindow, vrp.RemedyOpeningHours, vrp.RemedyShiftEnd}, fix.Remedy)
		if (fix.Value > 0 || isTime) && (fix.Value != loosest || fix.Remedy == vrp.RemedyRoutes) {
			attempts = append(attempts, func(ctx context.Context) *draft { return e.change(ctx, limit{fix, loosest, needed}) })
		}
	}
	stops := func(r vrp.RouteReport) int64 { return int64(len(r.Visits)) }
	try(vrp.Fix{Remedy: vrp.RemedyRoutes, Value: int64(p.MaxRoutes)}, everyone, func(plan vrp.Plan, _ vrp.Report) int64 {
		return int64(len(plan.Routes))
	})
	try(vrp.Fix{Remedy: vrp.RemedyMaxStops, Value: int64(p.MaxStops)}, everyone, largestOn(anyType, stops))
	try(vrp.Fix{Remedy: vrp.RemedyMinStops, Value: int64(p.MinStops)}, 1, func(vrp.Plan, vrp.Report) int64 { return 1 })
	for k, v := range p.Vehicles {
		fix := func(remedy vrp.Remedy, value int64) vrp.Fix { return vrp.Fix{Remedy: remedy, Vehicle: k, Value: value} }
		try(fix(vrp.RemedyCount, int64(v.Count)), int64(v.Count)+everyone, func(plan vrp.Plan, _ vrp.Report) int64 {
			return countNeeded(p, k, plan)
		})
		for kind := range p.Kinds() {
			try(vrp.Fix{Remedy: vrp.RemedyCapacity, Vehicle: k, Kind: kind, Value: int64(v.CapacityIn(kind))}, int64(total(p, kind)),
				largestOn(k, largestStep(func(s vrp.Step) int64 { return int64(s.OnBoard[kind]) })))
		}
		try(fix(vrp.RemedyMaxDistance, int64(v.MaxDistance)), never, largestOn(k, func(r vrp.RouteReport) int64 { return int64(r.Distance) }))
		try(fix(vrp.RemedyMaxDuration, int64(v.MaxDuration)), never, largestOn(k, func(r vrp.RouteReport) int64 { return int64(r.Duration()) }))
		try(fix(vrp.RemedyMaxDriving, int64(v.MaxDriving)), never, largestOn(k, func(r vrp.RouteReport) int64 { return int64(r.Driving) }))
		try(fix(vrp.RemedyVehicleStops, int64(v.MaxStops)), everyone, largestOn(k, stops))
		if v.Shift != nil {
			try(fix(vrp.RemedyShiftEnd, int64(v.Shift.Close)), never, largestOn(k, func(r vrp.RouteReport) int64 { return int64(r.Return) }))
			opens := int64(min(cmp.Or(p.Place(v.Start).Window, &always).Open, v.Shift.Open))
			try(fix(vrp.RemedyShiftStart, int64(v.Shift.Open)), opens, func(vrp.Plan, vrp.Report) int64 { return opens })
		}
	}
	for number := range len(p.Places) + 1 {
		fix := vrp.Fix{Remedy: vrp.RemedyOpeningHours, Place: number, Value: int64(cmp.Or(p.Place(number).Window, &always).Close)}
		if number == vrp.Depot {
			fix.Remedy, fix.Stops = vrp.RemedyWindow, []int{vrp.Depot}
		}
		try(fix, never, lastStart(number, vrp.StepStart, vrp.StepReload, vrp.StepEnd))
	}
	closing := slices.DeleteFunc(slices.Clone(e.conflict.Stops), func(i int) bool { return closes(p.Stops[i]) == never })
	for _, i := range closing[:min(len(closing), mostWindows)] {
		try(vrp.Fix{Remedy: vrp.RemedyWindow, Stops: []int{i}, Value: closes(p.Stops[i])}, never, lastStart(i, vrp.StepStop))
	}
	return attempts
}

func closes(s vrp.Stop) int64 { return int64(cmp.Or(hull(s, 0), &always).Close) }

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

// anyType stands for all vehicle types.
const anyType = -1

func largestOn(k int, value func(vrp.RouteReport) int64) func(vrp.Plan, vrp.Report) int64 {
	return func(plan vrp.Plan, report vrp.Report) (largest int64) {
		for r, route := range plan.Routes {
			if route.Vehicle == k || k == anyType {
				largest = max(largest, value(report.Routes[r]))
			}
		}
		return largest
	}
}

func largestStep(value func(vrp.Step) int64) func(vrp.RouteReport) int64 {
	return func(r vrp.RouteReport) (largest int64) {
		for _, s := range r.Steps {
			largest = max(largest, value(s))
		}
		return largest
	}
}

// lastStart finds when work last starts at a stop or a place.
func lastStart(index int, kinds ...vrp.StepKind) func(vrp.Plan, vrp.Report) int64 {
	return largestOn(anyType, largestStep(func(s vrp.Step) int64 {
		if s.Index != index || !slices.Contains(kinds, s.Kind) {
			return 0
		}
		return int64(s.Start)
	}))
}

// change lifts a limit altogether, and if that gives a plan, sets it to what the plan needs. Polishing bisects between
// there and the present value. That may lie either way.
func (e *explainer) change(ctx context.Context, l limit) *draft {
	at := func(value int64) *vrp.Problem {
		fix := l.fix
		fix.Value = value
		return Apply(e.p, fix)
	}
	loose := at(l.loosest)
	needed := func(plan *vrp.Plan) int64 { return l.needed(*plan, vrp.Check(loose, *plan)) }
	loose.Exactly = loose.Exactly && loose.MaxRoutes == e.p.MaxRoutes && l.fix.Remedy != vrp.RemedyRoutes
	plan, _ := e.find(ctx, loose, nil)
	if plan == nil {
		return nil
	}
	d := &draft{fix: l.fix}
	if d.fix.Value = needed(plan); l.fix.Remedy != vrp.RemedyRoutes && l.loosest > l.fix.Value {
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
