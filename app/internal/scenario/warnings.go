package scenario

import (
	"fmt"
	"math"
	"slices"

	"milkrun/app/internal/geo"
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
	WarnFile     WarningKind = iota // one of Scenario.Notes
	WarnRounding                    // set RoundNone, or ReadAsLatLon if CouldBeLatLon
	WarnSpeed                       // SetSpeed
	WarnMidnight                    // give the depot an opening time
	WarnOffRoad                     // move Stops
)

// Warnings lists what the user should know, in O(n).
func (s *Scenario) Warnings() []Warning {
	var list []Warning
	add := func(kind WarningKind, text string, stops ...int) {
		if text != "" {
			list = append(list, Warning{kind, text, stops})
		}
	}
	for _, note := range s.Notes {
		add(WarnFile, note)
	}
	add(WarnRounding, s.distortion())
	if s.Timed() || s.measuresEarth() {
		add(WarnSpeed, s.AssumedSpeed())
	}
	if s.Clock && !s.Stops[0].Open.Valid && s.Uses(FieldOpen) && s.VehiclesUse(VehicleMaxDuration) {
		add(WarnMidnight, "The depot has no opening time, so a route's duration counts from 00:00, waiting included.", 0)
	}
	if far := s.offRoad(); far != nil {
		add(WarnOffRoad, sentence("%s %s more than %d m from the nearest road", s.MentionAll(far), pick(len(far), "is", "are"), geo.FarSnap), far...)
	}
	return list
}

// AssumedSpeed returns a sentence if driving times in minutes rest on a speed that nobody gave, and else "".
func (s *Scenario) AssumedSpeed() string {
	speed, assumed := s.Speed()
	if !assumed || !s.perHour() || s.Travel.Metric == Road || s.Travel.Times != nil ||
		!slices.ContainsFunc(s.Vehicles, func(v Vehicle) bool { return !v.Speed.Valid }) {
		return ""
	}
	return fmt.Sprintf("Driving times assume a speed of %s %s.", speed, s.Units().SpeedUnit())
}

// distortion measures the rounding rule on short legs, since those are what plans are made of: each of a sample of
// stops to its three nearest neighbours.
func (s *Scenario) distortion() string {
	const sample, neighbours, visible = 32, 3, 0.15
	if s.Travel.Rounding == RoundNone {
		return ""
	}
	raw, err := s.distances()
	if err != nil {
		return ""
	}
	rounded := raw.rounded(s.Travel.Rounding)
	var length, change float64
	for i := 0; i < len(s.Stops); i += len(s.Stops)/sample + 1 {
		var nearest []int
		for j := range s.Stops {
			if d := raw.at(i, j); d > 0 && (len(nearest) < neighbours || d < raw.at(i, nearest[neighbours-1])) {
				at := 0
				for at < len(nearest) && raw.at(i, nearest[at]) <= d {
					at++
				}
				nearest = slices.Insert(nearest, at, j)[:min(len(nearest)+1, neighbours)]
			}
		}
		for _, j := range nearest {
			length, change = length+raw.at(i, j), change+math.Abs(rounded.at(i, j)-raw.at(i, j))
		}
	}
	if change <= visible*length {
		return ""
	}
	text := fmt.Sprintf("The rounding rule %q distorts the distances between neighbouring stops by %.0f%%; choose the rounding \"none\".",
		s.Travel.Rounding, 100*change/length)
	if s.CouldBeLatLon() {
		text += " The coordinates look like latitudes and longitudes."
	}
	return text
}
