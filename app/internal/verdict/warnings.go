package verdict

import (
	"fmt"
	"slices"

	"milkrun/app/internal/compile"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/words"
)

// Warning is something that the user should know, though the scenario can be solved.
type Warning struct {
	Kind WarningKind
	// Text is a sentence or two.
	Text string
	// Stops holds the indices of the stops concerned, if any.
	Stops []int
}

// WarningKind lets a caller offer the matching remedy.
type WarningKind int

// The kinds of warning.
const (
	WarnFile       WarningKind = iota // one of Scenario.Notes
	WarnRounding                      // set RoundNone, or ReadAsLatLon if CouldBeLatLon
	WarnSpeed                         // SetSpeed
	WarnMidnight                      // give the depot an opening time
	WarnOffRoad                       // move Stops
	WarnAddress                       // check the place of Stops
	WarnStraight                      // fetch roads, or set Travel.Detour
	WarnLeftOut                       // bring Stops back
	WarnUnserved                      // the plan does without Stops, as it may
	WarnIdleDepot                     // Scenario.Station
	WarnNoCapacity                    // give the vehicles one
	WarnDriving                       // change Travel.Traffic or a vehicle type's Profile
)

// Warnings lists what the user should know, in O(n).
func Warnings(s *scenario.Scenario) []Warning {
	var list []Warning
	add := func(kind WarningKind, text string, stops ...int) {
		if text != "" {
			list = append(list, Warning{kind, text, stops})
		}
	}
	for _, note := range s.Notes {
		add(WarnFile, note)
	}
	add(WarnRounding, compile.Distortion(scenario.Today(s)))
	add(WarnStraight, straightLines(s))
	if s.Timed() || s.MeasuresEarth() {
		add(WarnSpeed, AssumedSpeed(s))
	}
	if s.Clock && !s.Rules.LeaveWhenBest && s.LeavingMatters() && !s.Stops[0].Open.Valid && !s.VehiclesUse(scenario.VehicleShiftStart) {
		add(WarnMidnight, "The depot has no opening time, so a route's duration counts from 00:00, waiting included.", 0)
	}
	list = append(list, roadWarnings(s)...)
	for i := range s.Stops {
		if stop := &s.Stops[i]; stop.Doubt != "" && stop.Skip == "" {
			add(WarnAddress, fmt.Sprintf("Check %s, %s.", s.Mention(i), stop.Doubt), i)
		}
	}
	for kind := 1; kind < s.KindCount(); kind++ {
		add(WarnNoCapacity, words.If(!s.VehiclesUse(scenario.CapacityField(kind)), fmt.Sprintf("No vehicle has a capacity for %q, so any amount fits.", s.Kind(kind).Name)))
	}
	if idle := s.IdleDepots(); len(idle) > 0 {
		add(WarnIdleDepot, "No vehicle starts, ends or reloads at "+s.MentionAll(idle)+".", idle...)
	}
	if s.HasOptional() {
		out := scenario.Unserved(s)
		add(WarnUnserved, words.If(len(out) > 0, "The plan does not serve "+s.MentionAll(out)+"."), out...)
	}
	add(WarnLeftOut, LeftOut(s), scenario.LeftOut(s)...)
	return list
}

// Assumed reports whether the kind is something that was taken for granted or chosen, rather than something amiss.
func (k WarningKind) Assumed() bool {
	return k == WarnStraight || k == WarnSpeed || k == WarnDriving || k == WarnLeftOut || k == WarnUnserved
}

// Caveats returns the texts of the warnings, but for those of some kinds. They belong beside the verdict.
func Caveats(s *scenario.Scenario, but ...WarningKind) []string {
	var texts []string
	for _, warning := range Warnings(s) {
		if !slices.Contains(but, warning.Kind) {
			texts = append(texts, warning.Text)
		}
	}
	return texts
}

// LeftOut names every stop that is skipped for today in a sentence, or is empty.
func LeftOut(s *scenario.Scenario) string {
	var names []string
	out, namesakes := scenario.LeftOut(s), map[string]int{}
	for i := 0; out != nil && i < len(s.Stops); i++ {
		namesakes[s.Mention(i)]++
	}
	for _, i := range out {
		names = append(names, s.Mention(i)+words.If(namesakes[s.Mention(i)] > 1, " ("+s.Stops[i].ID+")"))
	}
	return words.If(names != nil, words.Sentence("left out, and on no route: "+words.List(names, "and")))
}

// straightLines says so if distances that stand for real ones do not follow roads.
func straightLines(s *scenario.Scenario) string {
	switch t := &s.Travel; {
	case t.Metric != scenario.Straight:
	case t.Detour.Valid:
		return fmt.Sprintf("Distances are straight lines times %s, not roads.", t.Detour.Decimal)
	case s.Globe || s.Clock || t.Unit != "":
		return "Distances are straight lines, so the roads will be longer."
	}
	return ""
}

// AssumedSpeed returns a sentence if driving times in minutes rest on a speed that nobody gave, and else "".
func AssumedSpeed(s *scenario.Scenario) string {
	speed, assumed := s.Speed()
	if !assumed || !s.PerHour() || s.Travel.Metric == scenario.Road || s.Travel.Times != nil ||
		!slices.ContainsFunc(s.Vehicles, func(v scenario.Vehicle) bool { return !v.Speed.Valid }) {
		return ""
	}
	return fmt.Sprintf("Driving times assume a speed of %s %s.", speed, s.Units().SpeedUnit())
}
