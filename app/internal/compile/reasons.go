package compile

import (
	"fmt"
	"slices"
	"strconv"

	"milkrun/app/internal/words"
	"milkrun/solver"
	"milkrun/solver/vrp"
)

// Reason says in planners' words why Problem has no plan.
func (c *Compiled) Reason(k vrp.Conflict) string {
	var without []string
	for _, burden := range k.Without {
		if burden != evident[k.Cause] {
			without = append(without, burdens[burden])
		}
	}
	return c.cause(k) + words.If(without != nil, " It could be done without "+words.List(without, "or without")+".")
}

// evident holds the burdens that a cause names itself.
var evident = map[vrp.Cause]vrp.Burden{
	vrp.CauseWaiting: vrp.BurdenWaiting, vrp.CauseNotReady: vrp.BurdenReady, vrp.CauseTooManyStops: vrp.BurdenStopLimits,
	vrp.CauseTooMuchDriving: vrp.BurdenDriving, vrp.CauseOverdriven: vrp.BurdenDriving,
}

var burdens = map[vrp.Burden]string{
	vrp.BurdenWaiting:      "the waiting that comes of leaving at once",
	vrp.BurdenShifts:       "the shifts",
	vrp.BurdenOpeningHours: "the further depots' opening hours",
	vrp.BurdenEnds:         "the drive back at the end",
	vrp.BurdenOwnRoads:     "the vehicles' own speeds and roads",
	vrp.BurdenLoading:      "the loading times",
	vrp.BurdenSetups:       "the set-up times",
	vrp.BurdenReady:        "the wait until goods are ready",
	vrp.BurdenGaps:         "the gaps between windows",
	vrp.BurdenBreaks:       "the breaks",
	vrp.BurdenDriving:      "the limit on driving time",
	vrp.BurdenStopLimits:   "the limits on a route's stops",
	vrp.BurdenFurtherLoads: "the capacities in further kinds of load",
	vrp.BurdenPickups:      "the pickups",
	vrp.BurdenPickupOrder:  "the rule on the order of pickups",
	vrp.BurdenShipments:    "the shipments",
}

func (c *Compiled) cause(k vrp.Conflict) string {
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
		return sentence("no vehicle in the fleet may serve %s", stops) + c.lacking(k.Stops)
	case vrp.CauseUnreachable:
		return sentence("there is no way from %s depot to %s and back", words.Pick(len(s.Depots()), "the", "any"), stops)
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
		if n == 2 {
			return sentence("%s cannot share a route, so they need %d vehicles, and the fleet has %d", stops, k.Need, k.Have)
		}
		return sentence("no two of %s can share a route, so they need %d vehicles, and the fleet has %d", stops, k.Need, k.Have)
	case vrp.CauseLocks:
		return sentence("the locks on %s cannot be kept within the rules", stops)
	}
	return c.causeInTheDay(k)
}

// lacking names the skills that the first of the stops needs and no vehicle has together, if there are any.
func (c *Compiled) lacking(stops []int) string {
	if len(stops) == 0 || slices.ContainsFunc(c.types, func(k int) bool { return len(c.today.Vehicles[k].Lacks(&c.today.Stops[stops[0]])) == 0 }) {
		return ""
	}
	return " None has " + skillsText(c.today.Stops[stops[0]].Skills) + "."
}

// causeInTheDay words the causes that come of rules beyond the classic problem, and that of a complete search.
func (c *Compiled) causeInTheDay(k vrp.Conflict) string {
	s := c.today
	stops, n := s.MentionAll(k.Stops), len(k.Stops)
	there := words.Pick(n, "there", "to the worst of them")
	switch k.Cause {
	case vrp.CauseWaiting:
		return sentence("vehicles leave at %s and would wait for %s to open, which counts against the longest duration: a route %s takes %s, and may take %s at most",
			c.timeText(int64(k.Leave)), stops, there, c.durationText(k.Need), c.durationText(k.Have))
	case vrp.CauseLateReturn:
		return sentence("%s can only be served so late that a route %s ends at %s, and it must end by %s", stops, there, c.timeText(k.Need), c.timeText(k.Have))
	case vrp.CauseNotReady:
		return sentence("%s closes at %s, and its goods are ready too late to be there before %s", s.MentionAll(k.Stops[:min(n, 1)]), c.timeText(k.Have), c.timeText(k.Need))
	case vrp.CauseTooMuchDriving:
		return sentence("%s %s out of reach: a route %s takes %s of driving, and may take %s at most",
			stops, words.Pick(n, "is", "are"), there, c.durationText(k.Need), c.durationText(k.Have))
	case vrp.CauseShipment:
		return sentence("no one vehicle can serve both %s, which are the ends of a shipment", stops)
	case vrp.CauseTooManyStops:
		return sentence("%s must be served, and the fleet's routes may have %s in all", words.Plural(int(k.Need), "stop"), words.Count(int(k.Have)))
	case vrp.CauseOverworked:
		return sentence("the work takes at least %s, and the whole fleet has %s", c.durationText(k.Need), c.durationText(k.Have))
	case vrp.CauseOverdriven:
		return sentence("the work takes at least %s of driving, and the whole fleet may drive for %s", c.durationText(k.Need), c.durationText(k.Have))
	}
	if n > 0 && n < s.Customers() {
		return sentence("a complete search found no plan: even %s alone cannot be served within the rules", stops)
	}
	return "A complete search found no plan that keeps every rule."
}

func orderWord(k vrp.Conflict) string {
	if k.Pickups {
		return "pickup"
	}
	return "order"
}

func (c *Compiled) oversized(k vrp.Conflict) string {
	stops, limit := c.today.MentionAll(k.Stops), "the capacity is "+c.loadTextIn(k.Kind, k.Have)
	if len(c.Problem.Vehicles) > 1 {
		limit = "the largest vehicle allowed there carries " + c.loadTextIn(k.Kind, k.Have)
	}
	if len(k.Stops) == 1 {
		return sentence("the %s of %s exceeds a vehicle's capacity: it is %s, and %s", orderWord(k), stops, c.loadTextIn(k.Kind, k.Need), limit)
	}
	return sentence("the %ss of %s exceed a vehicle's capacity: the largest is %s, and %s", orderWord(k), stops, c.loadTextIn(k.Kind, k.Need), limit)
}

func (c *Compiled) fleetShort(k vrp.Conflict) string {
	text := sentence("the fleet is %s short: the %ss total %s, and it carries %s",
		c.loadTextIn(k.Kind, k.Need-k.Have), orderWord(k), c.loadTextIn(k.Kind, k.Need), c.loadTextIn(k.Kind, k.Have))
	if len(c.Problem.Vehicles) > 1 || k.Have <= 0 {
		return text
	}
	capacity := int64(c.Problem.Vehicles[0].CapacityIn(k.Kind))
	if capacity <= 0 || k.Have < capacity {
		return text
	}
	vehicles := k.Have / capacity
	return text + " " + sentence("it takes at least %s of %s, or a capacity of at least %s with %d",
		words.Plural(int((k.Need+capacity-1)/capacity), "vehicle"), c.loadTextIn(k.Kind, capacity), c.loadTextIn(k.Kind, (k.Need+vehicles-1)/vehicles), vehicles)
}

func (c *Compiled) packing(k vrp.Conflict) string {
	orders := "the " + orderWord(k) + "s"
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
