package diagnose

import (
	"context"
	"slices"

	"milkrun/solver/internal/model"
	"milkrun/solver/vrp"
)

// ruleChanges lists the fixes that have no value to search for.
func (e *explainer) ruleChanges() (attempts []attempt) {
	try := func(fix vrp.Fix) {
		attempts = append(attempts, func(ctx context.Context) *draft { return e.verified(ctx, fix) })
	}
	if late := Lift(e.p, vrp.BurdenWaiting); !e.p.LeaveWhenBest && model.RulesOf(late).Has(model.FreeStart) {
		try(vrp.Fix{Remedy: vrp.RemedyLeaveWhenBest})
	}
	if fix := e.splitting(); fix != nil {
		try(*fix)
	}
	if len(e.p.Locked)+len(e.p.Together) > 0 {
		try(vrp.Fix{Remedy: vrp.RemedyUnlock})
	}
	if e.p.NoSingleStop {
		try(vrp.Fix{Remedy: vrp.RemedySingleStop})
	}
	return append(attempts, e.allow)
}

// verified returns a draft of the fix if it finds a plan with it.
func (e *explainer) verified(ctx context.Context, fix vrp.Fix) *draft {
	if plan, _ := e.find(ctx, Apply(e.p, fix), nil); plan == nil {
		return nil
	}
	return &draft{fix: fix}
}

func (e *explainer) reload(ctx context.Context) *draft {
	if !e.loadsBind() || !slices.ContainsFunc(e.p.Vehicles, func(v vrp.VehicleType) bool { return len(v.Provided().Reloads) == 0 }) {
		return nil
	}
	return e.verified(ctx, vrp.Fix{Remedy: vrp.RemedyReload})
}

// splitting returns the fix that cuts up the oversized orders, if they are plain deliveries in the first kind of load.
func (e *explainer) splitting() *vrp.Fix {
	over := oversized(&core{p: e.p, nodes: allBut(e.p, optional(e.p))})
	if over == nil {
		return nil
	}
	fix := &vrp.Fix{Remedy: vrp.RemedySplit, Stops: over.Stops, Value: over.Have}
	for _, i := range over.Stops {
		s := e.p.Stops[i]
		if e.locked(i) || e.partner[i] > 0 || s.Pickup > 0 || slices.ContainsFunc(s.Further, func(a vrp.Amount) bool { return a != vrp.Amount{} }) {
			return nil
		}
		fix.Value = min(fix.Value, excess(e.p, s).Have)
	}
	return fix
}

// loadsBind reports whether a second trip could help: some vehicle cannot take everything at once, or not yet.
func (e *explainer) loadsBind() bool {
	for kind := range e.p.Kinds() {
		if slices.ContainsFunc(e.p.Vehicles, func(v vrp.VehicleType) bool { return v.CapacityIn(kind) > 0 && v.CapacityIn(kind) < total(e.p, kind) }) {
			return true
		}
	}
	return model.RulesOf(e.p).Has(model.ReadyTimes | model.PickupOrder)
}

// total adds up all that is delivered and collected in a kind of load.
func total(p *vrp.Problem, kind int) (sum vrp.Load) {
	for _, s := range p.Stops[1:] {
		sum += s.Amount(kind).Demand + s.Amount(kind).Pickup
	}
	return sum
}

// serveMost makes every stop optional. Those that were required come before those that were preferred.
func (e *explainer) serveMost(ctx context.Context) *draft {
	fix := vrp.Fix{Remedy: vrp.RemedyServeMost}
	for _, s := range e.p.Stops[1:] {
		if s.Presence == vrp.Preferred {
			fix.Value = max(fix.Value, int64(min(s.Priority+1, vrp.MaxPriority)))
		}
	}
	if plan, _ := e.find(ctx, Apply(e.p, fix), e.partial); plan == nil || len(plan.Routes) == 0 { // Serving nobody is no fix.
		return nil
	}
	return &draft{fix: fix}
}

func (e *explainer) locked(i int) bool {
	return slices.ContainsFunc(e.p.Locked, func(route vrp.Route) bool { return slices.Contains(route.Stops, i) })
}

// allow lets every type serve every stop, and then keeps only the permissions that a plan needs.
func (e *explainer) allow(ctx context.Context) *draft {
	d := &draft{fix: vrp.Fix{Remedy: vrp.RemedyAllow}}
	var plan *vrp.Plan
	try := func(ctx context.Context, stops []int) (works, searched bool) {
		found, searched := e.find(ctx, Apply(e.p, vrp.Fix{Remedy: vrp.RemedyAllow, Stops: stops}), plan)
		if found == nil {
			return false, searched
		}
		plan, d.fix.Stops = found, nil
		for _, v := range vrp.Check(e.p, *plan).Violations {
			d.fix.Stops = append(d.fix.Stops, v.Stop)
		}
		slices.Sort(d.fix.Stops)
		return true, searched
	}
	restricted := slices.DeleteFunc(customers(len(e.p.Stops)), func(i int) bool { return e.p.Stops[i].Allowed == nil })
	if len(restricted) == 0 {
		return nil
	}
	if works, _ := try(ctx, restricted); !works {
		return nil
	}
	d.polish = func(ctx context.Context) { e.whittle(ctx, d, try) }
	return d
}

// whittle takes stops out of a fix one at a time. Try updates the draft when the fix works with the given stops.
func (e *explainer) whittle(ctx context.Context, d *draft, try func(context.Context, []int) (works, searched bool)) {
	order, patience := slices.Clone(d.fix.Stops), e.patience()
	sortDescending(order, func(i int) int64 { return -int64(e.p.Stops[i].Demand) })
	for _, i := range order {
		fewer := slices.DeleteFunc(slices.Clone(d.fix.Stops), func(j int) bool { return j == i || j == e.partner[i] })
		if len(fewer) == len(d.fix.Stops) || len(fewer) == 0 || patience == 0 || ctx.Err() != nil {
			continue
		}
		if works, searched := try(ctx, fewer); !works && searched {
			patience--
		}
	}
}
