package verdict

import (
	"cmp"
	"fmt"
	"net/url"
	"slices"
	"strings"

	"milkrun/app/internal/compile"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/words"
	"milkrun/solver/vrp"
)

// Window words when a stop can be served: "08:00–12:00", "by 12:00", "08:00–12:00 or from 14:00", or nothing.
func Window(stop scenario.Stop, u words.Units) string {
	var texts []string
	for at, w := range stop.Windows() {
		switch opens, closes := u.Time(scenario.Float(w.Open)), u.Time(scenario.Float(w.Close.Decimal)); {
		case !w.Close.Valid:
			texts = append(texts, "from "+opens)
		case at == 0 && !stop.Open.Valid:
			texts = append(texts, "by "+closes)
		default:
			texts = append(texts, opens+"–"+closes)
		}
	}
	return words.List(texts, "or")
}

// Step names a line of a route's timetable: a stop, "Break", "Reload at the depot", "Back at the depot".
func Step(s *scenario.Scenario, route compile.RouteSummary, v compile.Visit) string {
	switch {
	case v.Kind == vrp.StepStop:
		return s.Stops[v.Stop].Label()
	case v.Kind == vrp.StepBreak:
		return cmp.Or(s.Vehicles[route.Vehicle].Breaks[v.Break].Name, "Break")
	case v.Stop < 0 && v.Kind == vrp.StepStart:
		return "Start at the first stop"
	case v.Stop < 0:
		return "Finish at the last stop"
	case v.Kind == vrp.StepStart && v.Leave > v.Start:
		return "Load at " + s.Mention(v.Stop)
	case v.Kind == vrp.StepStart:
		return "Start at " + s.Mention(v.Stop)
	case v.Kind == vrp.StepReload:
		return "Reload at " + s.Mention(v.Stop)
	case v.Stop == route.Steps[0].Stop:
		return "Back at " + s.Mention(v.Stop)
	}
	return "Finish at " + s.Mention(v.Stop)
}

// Goods words what a stop is delivered and what it hands over, in every kind of load: "120 kg, 0.4 m³". Either may be empty.
func Goods(c *compile.Compiled, stop int) (delivered, collected string) {
	var down, up []float64
	for kind := range c.Scenario.KindCount() {
		a := c.Scenario.Stops[stop].Amount(kind)
		down, up = append(down, scenario.Float(a.Demand)), append(up, scenario.Float(a.Pickup))
	}
	return words.If(slices.Max(down) > 0, c.LoadsText(down)), words.If(slices.Max(up) > 0, c.LoadsText(up))
}

// Trip says what to do at a step, given by its index, that begins one of several trips: what to unload, and which stops to load for.
func Trip(c *compile.Compiled, route compile.RouteSummary, at int) []string {
	if kind := route.Steps[at].Kind; kind != vrp.StepStart && kind != vrp.StepReload || route.Trips() < 2 {
		return nil
	}
	s, served, collected := c.Scenario, 0, make([]scenario.Number, c.Scenario.KindCount())
	for _, v := range route.Steps[:at] {
		switch v.Kind {
		case vrp.StepReload:
			clear(collected)
		case vrp.StepStop:
			served++
			for kind := 0; kind < len(collected) && s.Stops[v.Stop].DeliverTo == ""; kind++ {
				collected[kind] = collected[kind].Add(s.Stops[v.Stop].Amount(kind).Pickup)
			}
		}
	}
	last, unloaded := served, make([]float64, len(collected))
	for at++; route.Steps[at].Kind == vrp.StepStop || route.Steps[at].Kind == vrp.StepBreak; at++ {
		if route.Steps[at].Kind == vrp.StepStop {
			last++
		}
	}
	for kind, amount := range collected {
		unloaded[kind] = scenario.Float(amount)
	}
	return filled(words.If(slices.Max(unloaded) > 0, "Unload "+c.LoadsText(unloaded)),
		words.If(last == served+1, fmt.Sprint("Load for stop ", last)), words.If(last > served+1, fmt.Sprintf("Load for stops %d to %d", served+1, last)))
}

// Shipment says where a stop's pickup goes, or where its delivery comes from, or is empty.
func Shipment(s *scenario.Scenario, stop int) string {
	switch other := s.OtherEnd(stop); {
	case other < 0:
		return ""
	case s.Stops[stop].DeliverTo != "":
		return "Collect for " + s.Mention(other)
	default:
		return "Deliver what was collected at " + s.Mention(other)
	}
}

// OffRoute returns the indices of the customers at which no driver calls: those that are skipped, and then the unserved.
func OffRoute(s *scenario.Scenario) []int {
	return append(scenario.LeftOut(s), scenario.Unserved(s)...)
}

// WhyOff says why one of them is on no route.
func WhyOff(c *compile.Compiled, stop int) string {
	s := c.Scenario
	if skip := s.Stops[stop].Skip; skip != "" {
		return skip
	}
	switch price, hindrance := s.Stops[stop].Price, c.Hindrance(stop); {
	case hindrance != "":
		return hindrance
	case s.Result.Carried:
	case price.Valid && price.Decimal.IsZero() && s.OtherEnd(stop) >= 0 && s.Stops[s.OtherEnd(stop)].Price.Decimal.IsPositive():
		return "Left out with " + s.Mention(s.OtherEnd(stop))
	case price.Valid:
		return "Left out at its price of " + c.Units.Cost(scenario.Float(price.Decimal))
	case s.ServesMost():
		return "No room or time beside the stops that are served"
	}
	return "Not fitted in yet"
}

// MapLink returns a web address that opens a stop in a phone's map, or "" if it has no place on the globe and no address.
// Nothing is sent anywhere until someone follows it.
func MapLink(s *scenario.Scenario, stop int) string {
	query := s.Stops[stop].Address
	if at := s.Stops[stop].Place; s.Globe && at.Known {
		query = fmt.Sprintf("%.6f,%.6f", at.Y, at.X)
	}
	return words.If(query != "", "https://www.google.com/maps/search/?api=1&query="+url.QueryEscape(query))
}

// Staffing heads a driver's page with the date and the name, and leaves room to write in what is not known.
func Staffing(s *scenario.Scenario, route int) string {
	const blank = "________________"
	return words.Dotted("Date: "+cmp.Or(s.Date, blank), "Driver: "+cmp.Or(scenario.Driver(s, route), blank))
}

// NoBreak says why a route goes without a break that its vehicle has, or is empty.
func NoBreak(s *scenario.Scenario, route compile.RouteSummary) string {
	var names []string
	for at, b := range s.Vehicles[route.Vehicle].Breaks {
		if !slices.ContainsFunc(route.Steps, func(v compile.Visit) bool { return v.Kind == vrp.StepBreak && v.Break == at }) {
			names = append(names, cmp.Or(b.Name, "the break of "+s.Units().Duration(scenario.Float(b.Length))))
		}
	}
	return words.If(names != nil && !route.Broken, words.Sentence(words.List(names, "and")+" can be taken before or after this route"))
}

// Instructions returns what a driver should know at a stop: its shipment, the skills that it needs, and its Particulars.
func Instructions(s *scenario.Scenario, stop int) []string {
	skills := s.Stops[stop].Skills
	return append(filled(Shipment(s, stop), words.If(skills != nil, "Needs: "+strings.Join(skills, ", "))), Particulars(s.Stops[stop])...)
}

// Particulars returns a line for each of a stop's details, and for any doubt about its place.
func Particulars(stop scenario.Stop) []string {
	var lines []string
	for _, detail := range stop.Details {
		lines = append(lines, detail.Heading+": "+detail.Text)
	}
	if stop.Doubt != "" {
		lines = append(lines, "The place on the map may be wrong.")
	}
	return lines
}
