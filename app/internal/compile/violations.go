package compile

import (
	"fmt"

	"milkrun/app/internal/scenario"
	"milkrun/app/internal/words"
	"milkrun/solver/vrp"
)

// violation words a violation of the whole problem.
func (c *Compiled) violation(v vrp.Violation, plan vrp.Plan) Violation {
	out := Violation{Rule: v.Rule, Route: v.Route, Text: words.Sentence(c.describe(v, plan))}
	if v.Stop >= 0 {
		out.Stops = []int{v.Stop}
	}
	if v.Rule == vrp.RuleForbiddenLeg || v.Rule == vrp.RuleTogether || v.Rule == vrp.RuleShipment {
		out.Stops = append(out.Stops, v.Other)
	}
	out.Stops = c.Stops(out.Stops)
	return out
}

func (c *Compiled) describe(v vrp.Violation, plan vrp.Plan) string {
	s, route := c.today, v.Route+1
	switch v.Rule {
	case vrp.RuleUnserved:
		return s.Mention(v.Stop) + " is on no route"
	case vrp.RuleServedTwice:
		return fmt.Sprintf("%s is visited a second time, on route %d", s.Mention(v.Stop), route)
	case vrp.RuleForbiddenLeg:
		return fmt.Sprintf("route %d drives from %s to %s, where there is no way", route, s.Mention(v.Other), s.Mention(v.Stop))
	case vrp.RuleCapacity:
		return fmt.Sprintf("route %d carries %s, which is %s over the capacity of %s",
			route, c.loadTextIn(v.Other, v.Value), c.loadTextIn(v.Other, v.Value-v.Limit), c.loadTextIn(v.Other, v.Limit))
	case vrp.RuleMaxDistance:
		return fmt.Sprintf("route %d is %s long, which is over the limit of %s", route, c.distanceText(v.Value), c.limitText(v.Limit))
	case vrp.RuleMaxDuration:
		return fmt.Sprintf("route %d takes %s, which is %s over the limit of %s",
			route, c.durationText(v.Value), excess(c.durationText, v.Value-v.Limit), c.durationText(v.Limit))
	case vrp.RuleWindow:
		return fmt.Sprintf("route %d reaches %s at %s, which is %s after it closes at %s",
			route, s.Mention(v.Stop), c.timeText(v.Value), excess(c.durationText, v.Value-v.Limit), c.timeText(v.Limit))
	case vrp.RuleNotAllowed:
		return fmt.Sprintf("the vehicle of route %d may not serve %s", route, s.Mention(v.Stop)) +
			words.If(s.Stops[v.Stop].Allowed == nil, ": "+c.bar(plan.Routes[v.Route].Vehicle, &s.Stops[v.Stop]))
	case vrp.RuleSingleStop:
		return fmt.Sprintf("route %d serves only %s, and routes with one stop are not allowed", route, s.Mention(v.Stop))
	case vrp.RuleTooManyRoutes:
		return fmt.Sprintf("the plan has %s, but the fleet has %s", words.Plural(int(v.Value), "route"), words.Plural(int(v.Limit), "vehicle"))
	case vrp.RuleTooFewRoutes:
		return fmt.Sprintf("the plan has %s instead of exactly %d", words.Plural(int(v.Value), "route"), v.Limit)
	case vrp.RuleVehicleCount:
		return fmt.Sprintf("the plan uses %d vehicles of type %q, but the fleet has %d", v.Value, s.Vehicles[v.Other].Name, v.Limit)
	case vrp.RuleLockedRoute:
		return fmt.Sprintf("the locked route that begins at %s has been changed", s.Mention(v.Stop))
	case vrp.RuleTogether:
		return fmt.Sprintf("%s are locked together but on different routes", s.MentionAll([]int{v.Stop, v.Other}))
	}
	return c.describeDay(v)
}

// describeDay words the rules beyond the classic problem.
func (c *Compiled) describeDay(v vrp.Violation) string {
	s, route := c.today, v.Route+1
	late := func() string { return excess(c.durationText, v.Value-v.Limit) }
	switch v.Rule {
	case vrp.RuleShift:
		return fmt.Sprintf("route %d ends at %s, which is %s after its shift ends at %s", route, c.timeText(v.Value), late(), c.timeText(v.Limit))
	case vrp.RuleOpeningHours:
		return fmt.Sprintf("route %d is at %s at %s, which is %s after it closes at %s",
			route, s.Mention(c.whole.Node(v.Other)), c.timeText(v.Value), late(), c.timeText(v.Limit))
	case vrp.RuleBreak:
		return fmt.Sprintf("route %d has no time for its break before %s, and the break must start by %s", route, c.timeText(v.Value), c.timeText(v.Limit))
	case vrp.RuleMaxDriving:
		return fmt.Sprintf("route %d drives for %s, which is %s over the limit of %s", route, c.durationText(v.Value), late(), c.durationText(v.Limit))
	case vrp.RuleMaxStops:
		return fmt.Sprintf("route %d has %d stops, and may have %d at most", route, v.Value, v.Limit)
	case vrp.RuleMinStops:
		return fmt.Sprintf("route %d has %s, and must have at least %d", route, words.Plural(int(v.Value), "stop"), v.Limit)
	case vrp.RuleShipment:
		return fmt.Sprintf("the shipment from %s to %s must be picked up and then delivered on one route", s.Mention(v.Stop), s.Mention(v.Other))
	case vrp.RuleDeliveriesFirst:
		return fmt.Sprintf("route %d delivers to %s after collecting from %s, and deliveries must come first", route, s.Mention(v.Stop), s.Mention(v.Other))
	case vrp.RulePickupFirst:
		return fmt.Sprintf("route %d begins a trip by collecting from %s, and must deliver first", route, s.Mention(v.Stop))
	case vrp.RuleReload:
		return fmt.Sprintf("the vehicle of route %d may not reload at %s", route, s.Mention(c.whole.Node(v.Other)))
	}
	return v.String()
}

// excess writes an amount above a limit, which must not read as zero.
func excess(text func(int64) string, v int64) string {
	if text(v) == text(0) {
		return "just"
	}
	return text(v)
}

func (c *Compiled) loadText(v int64) string { return c.loadTextIn(0, v) }

// loadTextIn writes a load of some kind. A negative kind is the first.
func (c *Compiled) loadTextIn(kind int, v int64) string {
	kind = max(kind, 0)
	return c.loadUnits[kind].Load(c.loadIn(kind, vrp.Load(v)))
}

func (c *Compiled) distanceText(v int64) string { return c.Units.Distance(c.Distance(vrp.Distance(v))) }

// limitText writes a longest distance as it was typed, which may be with more digits than the distances have.
func (c *Compiled) limitText(limit int64) string {
	for k, v := range c.whole.Vehicles {
		if int64(v.MaxDistance) == limit {
			return c.Units.Distance(scenario.Float(c.today.Vehicles[k].MaxDistance.Decimal))
		}
	}
	return c.distanceText(limit)
}

func (c *Compiled) durationText(v int64) string { return c.Units.Duration(c.Time(vrp.Duration(v))) }

func (c *Compiled) timeText(v int64) string { return c.Units.Time(c.Time(vrp.Duration(v))) }
