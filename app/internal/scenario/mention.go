package scenario

import (
	"fmt"
	"strings"

	"milkrun/app/internal/words"
)

// Mention names a stop within a sentence: "the depot", its name, or "stop 12".
func (s *Scenario) Mention(i int) string {
	switch stop := &s.Stops[i]; {
	case i == 0 && len(s.Depots()) == 1:
		return "the depot"
	case stop.Name != "":
		return stop.Name
	case s.IsDepot(i):
		return "depot " + stop.ID
	default:
		return "stop " + stop.ID
	}
}

// MentionAll names a few stops and counts the rest: "stops 3, 7 and 12", "Ash, Birch, Cedar and 9 more".
func (s *Scenario) MentionAll(stops []int) string {
	const few = 5
	if len(stops) == 0 {
		return "some stops"
	}
	shown := stops
	if len(stops) > few {
		shown = stops[:few-1]
	}
	var names, ids []string
	numbered := len(stops) > 1
	for _, i := range shown {
		names, ids = append(names, s.Mention(i)), append(ids, s.Stops[i].ID)
		numbered = numbered && !s.IsDepot(i) && s.Stops[i].Name == ""
	}
	if numbered {
		names = ids
		names[0] = "stops " + names[0]
	}
	if len(shown) < len(stops) {
		names = append(names, words.Count(len(stops)-len(shown))+" more")
	}
	return words.List(names, "and")
}

// Missing returns a Flaw that names the stops that lack something, if any do.
func (s *Scenario) Missing(lacks func(i int) bool, what string) error {
	var stops []int
	for i := range s.Stops {
		if lacks(i) {
			stops = append(stops, i)
		}
	}
	if stops == nil {
		return nil
	}
	return &Flaw{fmt.Sprintf("%s %s %s", s.MentionAll(stops), words.Pick(len(stops), "has", "have"), what), stops}
}

// Summary gives the problem's size: "21 stops · demand 2,250 · 2 left out".
func (s *Scenario) Summary() string {
	out := len(LeftOut(s))
	text := words.Plural(s.Customers()-out, "stop")
	if depots := len(s.Depots()); depots > 1 {
		text += " · " + words.Plural(depots, "depot")
	}
	if total := s.TotalDemand(); !total.IsZero() {
		text += " · demand " + strings.TrimSpace(words.Group(total.String())+" "+s.LoadUnit)
	}
	if out > 0 {
		text += " · " + words.Count(out) + " left out"
	}
	return text
}

// String describes the rule: "any number of vehicles", "at most 4 vehicles".
func (f Fleet) String() string {
	switch f.Rule {
	case AtMost:
		return "at most " + words.Plural(f.Size, "vehicle")
	case Exactly:
		return "exactly " + words.Plural(f.Size, "vehicle")
	}
	return "any number of vehicles"
}

// FleetSize describes how many vehicles there are. Without a rule over all types, that is what their counts allow.
func (s *Scenario) FleetSize() string {
	if s.Fleet.Rule != Free || !s.VehiclesUse(VehicleCount) {
		return s.Fleet.String()
	}
	counted := Fleet{Rule: AtMost}
	for _, v := range s.Vehicles {
		if !v.Count.Valid {
			return "a partly limited fleet"
		}
		counted.Size += int(v.Count.Decimal.IntPart())
	}
	return counted.String()
}
