package compile

import (
	"fmt"
	"strconv"

	"milkrun/app/internal/words"
	"milkrun/solver"
	"milkrun/solver/vrp"
)

// Reason says in planners' words why Problem has no plan.
func (c *Compiled) Reason(k vrp.Conflict) string {
	s := c.today
	stops, n := s.MentionAll(k.Stops), len(k.Stops)
	switch k.Cause {
	case vrp.CauseOversized:
		return c.oversized(k)
	case vrp.CauseFleetShort:
		return c.fleetShort(k)
	case vrp.CausePacking:
		return c.packing(k)
	case vrp.CauseTooFewStops:
		return sentence("exactly %s would need at least %s, and there %s only %d",
			words.Plural(c.Problem.MaxRoutes, "route"), words.Plural(int(k.Need), "stop"), words.Pick(int(k.Have), "is", "are"), k.Have)
	case vrp.CauseNoVehicle:
		return sentence("no vehicle in the fleet may serve %s", stops)
	case vrp.CauseUnreachable:
		return sentence("there is no way from the depot to %s and back", stops)
	case vrp.CauseTooFar:
		return sentence("%s %s out of reach: the shortest trip %s and back is %s, and a route may be %s at most",
			stops, words.Pick(n, "is", "are"), words.Pick(n, "there", "to the farthest"), c.distanceText(k.Need), c.limitText(k.Have))
	case vrp.CauseTooLong:
		return sentence("%s %s out of reach: the quickest trip %s and back takes %s, and a route may take %s at most",
			stops, words.Pick(n, "is", "are"), words.Pick(n, "there", "to the farthest"), c.durationText(k.Need), c.durationText(k.Have))
	case vrp.CauseWindow:
		text := sentence("%s closes at %s, and no vehicle can be there before %s",
			s.MentionAll(k.Stops[:min(n, 1)]), c.timeText(k.Have), c.timeText(k.Need))
		if n > 1 {
			text += " " + sentence("%s cannot be reached in time either", s.MentionAll(k.Stops[1:]))
		}
		return text
	case vrp.CauseIncompatible:
		return sentence("no two of %s can share a route, so they need %d vehicles, and the fleet has %d", stops, k.Need, k.Have)
	case vrp.CauseLocks:
		return sentence("the locks on %s cannot be kept within the rules", stops)
	}
	if n > 0 && n < s.Customers() {
		return sentence("a complete search found no plan: even %s alone cannot be served within the rules", stops)
	}
	return "A complete search found no plan that keeps every rule."
}

func (c *Compiled) oversized(k vrp.Conflict) string {
	stops, limit := c.today.MentionAll(k.Stops), "the capacity is "+c.loadText(k.Have)
	if len(c.Problem.Vehicles) > 1 {
		limit = "the largest vehicle allowed there carries " + c.loadText(k.Have)
	}
	if len(k.Stops) == 1 {
		return sentence("the order of %s exceeds a vehicle's capacity: it is %s, and %s", stops, c.loadText(k.Need), limit)
	}
	return sentence("the orders of %s exceed a vehicle's capacity: the largest is %s, and %s", stops, c.loadText(k.Need), limit)
}

func (c *Compiled) fleetShort(k vrp.Conflict) string {
	text := sentence("the fleet is %s short: the orders total %s, and it carries %s",
		c.loadText(k.Need-k.Have), c.loadText(k.Need), c.loadText(k.Have))
	if len(c.Problem.Vehicles) > 1 || k.Have <= 0 {
		return text
	}
	capacity := int64(c.Problem.Vehicles[0].Capacity)
	if capacity <= 0 || k.Have < capacity {
		return text
	}
	vehicles := k.Have / capacity
	return text + " " + sentence("it takes at least %s of %s, or a capacity of at least %s with %d",
		words.Plural(int((k.Need+capacity-1)/capacity), "vehicle"), c.loadText(capacity), c.loadText((k.Need+vehicles-1)/vehicles), vehicles)
}

func (c *Compiled) packing(k vrp.Conflict) string {
	orders := "the orders"
	if n := len(k.Stops); n > 0 && n < c.today.Customers() {
		orders += " of " + c.today.MentionAll(k.Stops)
	}
	text := fmt.Sprintf("%s cannot be packed into the fleet's %s, however they are shared out", orders, words.Plural(int(k.Have), "vehicle"))
	if k.Need > k.Have {
		text += fmt.Sprintf("; they need at least %d", k.Need)
	}
	return words.Sentence(text)
}

// CutCaption describes a violated capacity inequality: "demand 1,310 needs 3 vehicles; the relaxation sends 2.2".
func (c *Compiled) CutCaption(cut solver.CutSet) string {
	needs, sends := words.Fixed(cut.Needs, 1), words.Fixed(cut.Sends, 1)
	for places := 2; needs == sends && places <= 4; places++ {
		needs, sends = words.Fixed(cut.Needs, places), words.Fixed(cut.Sends, places)
	}
	var demand vrp.Load
	for _, i := range cut.Stops {
		demand += c.whole.Stops[i].Demand
	}
	noun := "vehicles"
	if needs == "1" {
		noun = "vehicle"
	}
	return fmt.Sprintf("demand %s needs %s %s; the relaxation sends %s", c.loadText(int64(demand)), needs, noun, sends)
}

func sentence(format string, values ...any) string {
	return words.Sentence(fmt.Sprintf(format, values...))
}

func skillsText(skills []string) string {
	var quoted []string
	for _, skill := range skills {
		quoted = append(quoted, strconv.Quote(skill))
	}
	return words.Pick(len(skills), "the skill ", "the skills ") + words.List(quoted, "and")
}
