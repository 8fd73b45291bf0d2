package scenario

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/shopspring/decimal"
)

// loadUnits gives each unit's kind, and its size in the kind's first unit. Gallons are American.
var loadUnits = map[string]struct{ kind, size string }{
	"kg": {"weight", "1"}, "g": {"weight", "0.001"}, "t": {"weight", "1000"}, "lb": {"weight", "0.45359237"},
	"l": {"volume", "1"}, "m³": {"volume", "1000"}, "ft³": {"volume", "28.316846592"}, "gal": {"volume", "3.785411784"},
	"pallets": {"pallets", "1"}, "pieces": {"pieces", "1"}, "boxes": {"pieces", "1"}, "crates": {"pieces", "1"},
	"parcels": {"pieces", "1"}, "packages": {"pieces", "1"}, "cartons": {"pieces", "1"}, "cases": {"pieces", "1"}, "bags": {"pieces", "1"},
}

// LoadKind returns what a unit of load measures: weight, volume, pallets or pieces. It is "" for an unknown unit.
func LoadKind(unit string) string { return loadUnits[unit].kind }

// ConvertLoad converts a load between units of one kind. A result that does not end is rounded to six decimals, the safe
// way: down for a capacity, and up for a demand.
func ConvertLoad(n Number, from, to string, capacity bool) (Number, error) {
	if from == to {
		return n, nil
	}
	if LoadKind(from) == "" || LoadKind(from) != LoadKind(to) {
		return n, fmt.Errorf("%s cannot be converted to %s", from, to)
	}
	n = n.Mul(decimal.RequireFromString(loadUnits[from].size)).Div(decimal.RequireFromString(loadUnits[to].size))
	if capacity {
		n = n.RoundFloor(6)
	} else {
		n = n.RoundCeil(6)
	}
	return decimal.NewFromString(n.String()) // without trailing zeros
}

var loadWithUnit = regexp.MustCompile(`^(.*[\d.,])(kgs?|g|t|lbs?|l|m[3³]|ft[3³]|gal|pallets|pieces|boxes|crates|parcels|packages|cartons|cases|bags)$`)

// ParseLoad reads a typed load, and its unit if it has one: "1200", "1.2 t".
func ParseLoad(text string) (n Number, unit string, err error) {
	if m := loadWithUnit.FindStringSubmatch(squeeze(text)); m != nil {
		text, unit = m[1], strings.NewReplacer("3", "³", "kgs", "kg", "lbs", "lb").Replace(m[2])
	}
	n, err = ParseNumber(text)
	return n, unit, err
}

var betweenLoads = regexp.MustCompile(`(?i)([\pL³]|[mt]3)\s*(?:,|\s+and\s)|[;+]`)

// SplitLoads cuts a typed list of loads, such as "1200 kg, 8 m³" or "1200; 8".
func SplitLoads(text string) []string {
	return strings.Split(betweenLoads.ReplaceAllString(text, "$1;"), ";")
}

// setCapacities gives a vehicle type a capacity in each of several kinds of load: those that their units measure, or else in order.
func (s *Scenario) setCapacities(k int, texts []string) error {
	before := s.Vehicles[k]
	for at, text := range texts {
		n, unit, err := ParseLoad(text)
		kind := at
		for other := range s.KindCount() {
			if measured := LoadKind(unit); measured != "" && (measured == LoadKind(s.Kind(other).Unit) || sameWord(measured, s.Kind(other).Name)) {
				kind = other
			}
		}
		if err == nil && kind >= s.KindCount() {
			err = fmt.Errorf("the stops have no further kind of load for %q", strings.TrimSpace(text))
		} else if err == nil && s.Kind(kind).Unit == "" {
			text = n.String()
		}
		if err == nil {
			err = s.SetVehicle(k, CapacityField(kind), text)
		}
		if err != nil {
			s.Vehicles[k] = before
			return err
		}
	}
	return nil
}

// parseLoad reads a typed load in the unit of its kind.
func (s *Scenario) parseLoad(text string, spec Spec) (Number, error) {
	n, unit, err := ParseLoad(text)
	own := s.Kind(spec.Kind).Unit
	switch {
	case err != nil || unit == "":
		return n, err
	case own == "":
		return n, fmt.Errorf("the demands name no unit, so give a plain number in theirs, without %q", unit)
	}
	return ConvertLoad(n, unit, own, spec.Limit)
}
