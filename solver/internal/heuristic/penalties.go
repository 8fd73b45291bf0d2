package heuristic

import "slices"

// penalties holds the price of a unit of each broken rule. A price rises while the search mostly breaks the rule and
// falls while it mostly keeps it, so the search stays near the edge of feasibility, where the best plans are.
type penalties struct {
	weight, initial, floor [ruleCount]float64
	// ceiling is a price at which one unit outweighs any saving.
	ceiling float64
	// perRank makes a missed stop dearer than any route for it alone. It does not change.
	perRank float64
	// broken counts the steps that ended with each rule broken, out of steps.
	broken [ruleCount]int
	steps  int
}

func newPenalties(p *problem) penalties {
	var dearest, demand, time, missed int64 = 0, 1, 1, 0
	for _, c := range p.customers {
		for kind, amounts := range p.amounts {
			demand = max(demand, p.unit[kind]*max(amounts[c].Deliver, amounts[c].Collect, amounts[c].Ship))
		}
		if t := &p.Types[0]; p.Timed {
			time = max(time, max(t.Time[p.Leg(t, 0, int(c))], t.Time[p.Leg(t, int(c), 0)])+p.Service[c])
		}
	}
	var rate, fixed, hourly int64
	for _, t := range p.Types {
		rate, fixed, hourly = max(rate, t.Rate), max(fixed, t.Fixed), max(hourly, t.DriveRate+t.SpanRate)
	}
	for c := int32(1); p.optional && int(c) < p.N; c++ {
		absence := p.absence(c)
		dearest, missed = max(dearest, absence.cost), max(missed, absence.rank)
	}
	trip := float64(rate*p.longest + hourly*time + fixed + 1)
	pen := penalties{perRank: 4 * (trip + float64(dearest+hourly*p.LastOpen)) / float64(p.N)}
	pen.ceiling = 4 * (trip*float64(p.N) + float64(dearest) + pen.perRank*float64(missed))
	trip = max(trip, float64(dearest)/10)
	pen.initial = [ruleCount]float64{
		overLoad: trip / float64(demand), overTime: trip / float64(time), overDistance: trip / float64(p.longest+1), faults: trip,
	}
	pen.weight = pen.initial
	return pen
}

// floors returns prices below which it would pay to dissolve a route of the plan into the others. A long run that lets
// them sink so far loses in a moment what it has built up.
func (p *problem) floors(plan *solution) (floor [ruleCount]float64) {
	var time, distance int64 = 1, 1
	for _, t := range plan.tours {
		vehicle := &p.Types[t.kind]
		at := int32(vehicle.Start)
		for _, c := range append(slices.Clip(t.stops), int32(vehicle.End)) {
			if distance += max(vehicle.Dist[p.arc(at, c)], 0); p.Timed {
				time += vehicle.Time[p.arc(at, c)] + p.Service[c]
			}
			at = c
		}
	}
	cost := 4 * float64(plan.cost)
	return [ruleCount]float64{overLoad: cost / float64(p.totalLoad+1), overTime: cost / float64(time), overDistance: cost / float64(distance)}
}

// price returns the penalised cost.
func (p *penalties) price(t *tally) float64 {
	return float64(t.cost) + p.perRank*float64(t.rank) + p.weight[overLoad]*float64(t.over[overLoad]) +
		p.weight[overTime]*float64(t.over[overTime]) + p.weight[overDistance]*float64(t.over[overDistance]) + p.weight[faults]*float64(t.over[faults])
}

// harden makes every rule outweigh any saving.
func (p *penalties) harden() {
	for rule := range p.weight {
		p.weight[rule] = p.ceiling
	}
}

// relent takes back most of what an overdue run added to the earlier prices.
func (p *penalties) relent(earlier [ruleCount]float64) {
	for rule, weight := range earlier {
		p.weight[rule] = min(p.weight[rule], 4*weight)
	}
}

// observe notes the plan after a step, and revises the prices once in a period. If a feasible plan is
// overdue, the price of a rule that was always broken rises much faster.
func (p *penalties) observe(t *tally, period int, overdue bool) {
	for rule, over := range t.over {
		if over > 0 {
			p.broken[rule]++
		}
	}
	if p.steps++; p.steps < period {
		return
	}
	for rule, broken := range p.broken {
		factor := 1 + 0.3*(float64(broken)/float64(p.steps)-0.5) // At rest when broken half the time.
		if overdue && broken == p.steps {
			factor = 3
		}
		p.weight[rule] = min(max(p.weight[rule]*factor, p.initial[rule]/1000, p.floor[rule]), p.ceiling)
	}
	p.broken, p.steps = [ruleCount]int{}, 0
}
