// Package rules reads OpenStreetMap's tags as the rules of the road for one vehicle: where it may drive, how fast, and
// what a turn costs it. Tags that end in :conditional are ignored, since a table of legs has no time of day.
package rules

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"milkrun/app/internal/geo"
	"milkrun/app/internal/maps/osm/extract"
)

// Vehicle is a profile with its figures.
type Vehicle struct {
	cycle bool
	// keys are the access keys that bind it, the most specific first.
	keys                          []string
	tonnes, height, width, length float64
	// top is its greatest speed in km/h, pace its share of a car's speed below that, and turn the seconds of a sharp turn.
	top, pace, turn float64
}

// For returns the vehicle of a profile.
func For(p geo.Profile) *Vehicle {
	motor := func(own ...string) []string { return append(own, "motor_vehicle", "vehicle", "access") }
	// Signs against cars bind larger vehicles too, so motorcar stands in where a van's or a truck's own key is absent.
	v := map[geo.Mode]Vehicle{
		geo.Car:     {keys: motor("motorcar"), tonnes: 2, height: 1.8, width: 1.9, length: 4.8, top: 130, pace: 1, turn: 7.5},
		geo.Van:     {keys: motor("goods", "motorcar"), tonnes: 3.5, height: 2.6, width: 2.1, length: 6, top: 100, pace: 0.95, turn: 9},
		geo.Truck:   {keys: motor("hgv", "goods", "motorcar"), tonnes: 18, height: 3.8, width: 2.5, length: 10, top: 80, pace: 0.85, turn: 15},
		geo.Bicycle: {keys: []string{"bicycle", "vehicle", "access"}, cycle: true, tonnes: 0.2, height: 1.8, width: 0.8, length: 2.5, top: 16, pace: 1, turn: 4},
	}[p.OrCar().Mode]
	v.tonnes, v.height = cmp.Or(p.Tonnes, v.tonnes), cmp.Or(p.Metres, v.height)
	return &v
}

// Turn returns the seconds lost at a junction by turning through an angle in degrees. It is positive towards the kerb and
// negative across the oncoming traffic, which takes longer. Both follow an S-curve, so that a bend costs next to nothing.
func (v *Vehicle) Turn(angle float64) float64 {
	curve := func(half, spread float64) float64 { return 1 / (1 + math.Exp((half-math.Abs(angle))/spread)) }
	if angle >= 0 {
		return v.turn * curve(104, 15)
	}
	return v.turn*curve(78, 13) + 2*curve(45, 14)
}

// TurnRound returns the seconds that it takes to turn round at a dead end.
func (v *Vehicle) TurnRound() float64 { return 3.6 * v.turn }

// Restriction reads a relation. It reports whether that bans turns for this vehicle, and whether it does so by naming the
// only one allowed.
func (v *Vehicle) Restriction(tags extract.Tags) (binds, only bool) {
	kind, class, _ := strings.Cut(tags.Get("type"), ":")
	if kind != "restriction" || class != "" && !slices.Contains(v.keys, class) {
		return false, false
	}
	value := tags.Get("restriction")
	for _, key := range slices.Backward(v.keys) {
		value = cmp.Or(tags.Get("restriction:"+key), value)
	}
	for exempt := range values(tags.Get("except")) {
		if exempt == v.keys[0] || slices.Contains(v.keys, exempt) && exempt != "motorcar" && exempt != "goods" {
			return false, false
		}
	}
	only = strings.HasPrefix(value, "only_")
	return (only || strings.HasPrefix(value, "no_")) && !strings.HasSuffix(value, "_on_red"), only
}
