package scenario

import (
	"fmt"
	"maps"

	"milkrun/app/internal/geo"
	"milkrun/app/internal/words"
)

// Travel says how distances and driving times arise.
type Travel struct {
	Metric   Metric   `json:"metric,omitempty"`
	Rounding Rounding `json:"rounding,omitempty"`
	// Detour multiplies straight lines, to allow for roads that are not.
	Detour Optional `json:"detour,omitzero"`
	// Miles measures great circles and roads in miles instead of kilometres.
	Miles bool `json:"miles,omitempty"`
	// Unit names the unit of any other distances, if it is known.
	Unit string `json:"unit,omitempty"`
	// Speed turns distances into times where no table gives them. It is distance per hour on the globe or with clock
	// times, and else distance per unit of time. See Scenario.Speed for what is assumed without it.
	Speed Optional `json:"speed,omitzero"`
	// Distances serves the metric Table. Times, if present, gives driving times under any metric but Road.
	// Stop.Row leads into both. A leg that either forbids is forbidden.
	Distances *Matrix `json:"distances,omitempty"`
	Times     *Matrix `json:"times,omitempty"`
	// Tables holds further matrices with the same rows, for the vehicle types that name them.
	Tables map[string]Tables `json:"tables,omitempty"`
	// Roads serves the metric Road. It is kept under other metrics, so that switching back fetches nothing.
	Roads *geo.Roads `json:"roads,omitempty"`
	// Traffic multiplies the roads' driving times.
	Traffic Optional `json:"traffic,omitzero"`
	// Map is the path of the OpenStreetMap extract that the scenario was last planned on. Nothing needs it to be there.
	Map string `json:"map,omitempty"`
}

// Tables are a vehicle type's own matrices. For one that is nil, the type has the scenario's.
type Tables struct {
	Distances *Matrix `json:"distances,omitempty"`
	Times     *Matrix `json:"times,omitempty"`
}

// TimeAsDistance is the Unit of a scenario that has only driving times, which then stand for its distances.
const TimeAsDistance = "min"

// Metric is a source of distances.
type Metric string

// The metrics.
const (
	Straight  Metric = ""          // straight lines on the plane, great circles on the globe
	Table     Metric = "table"     // Travel.Distances
	Road      Metric = "road"      // Travel.Roads
	Manhattan Metric = "manhattan" // TSPLIB's MAN_2D
	Maximum   Metric = "maximum"   // TSPLIB's MAX_2D
	ATT       Metric = "att"       // TSPLIB's ATT, when rounded up
	GEO       Metric = "geo"       // TSPLIB's GEO, in whole kilometres
)

// Rounding is a rule that each leg's distance goes through.
type Rounding string

// The rounding rules.
const (
	RoundNone      Rounding = ""
	RoundNearest   Rounding = "nearest"   // to a whole number, as TSPLIB's EUC_2D
	RoundTruncate1 Rounding = "truncate1" // down to one decimal, as is usual for Solomon's problems
	RoundUp        Rounding = "up"        // up to a whole number, as TSPLIB's CEIL_2D
)

// ParseRounding reads none, nearest, truncate1 or up.
func ParseRounding(text string) (Rounding, error) {
	switch r := Rounding(text); r {
	case "none", RoundNone:
		return RoundNone, nil
	case RoundNearest, RoundTruncate1, RoundUp:
		return r, nil
	}
	return "", fmt.Errorf("there is no rounding rule %q; choose from nearest, none, truncate1, up", text)
}

// Speed returns the speed that turns distances into times, and whether it is assumed rather than given.
// Off the globe the assumption is that a leg takes as long as it is long.
func (s *Scenario) Speed() (speed Number, assumed bool) {
	switch {
	case s.Travel.Speed.Valid:
		return s.Travel.Speed.Decimal, false
	case s.MeasuresEarth() && s.Travel.Miles:
		return Int(25), true
	case s.MeasuresEarth():
		return Int(40), true
	case s.PerHour():
		return Int(60), true
	}
	return Int(1), true
}

// TimeIsDistance reports whether every leg takes every vehicle as long as it is long.
func (s *Scenario) TimeIsDistance() bool {
	speed, _ := s.Speed()
	return s.Travel.Metric != Road && s.Travel.Times == nil && s.Travel.Tables == nil &&
		!s.VehiclesUse(VehicleSpeed, VehicleSpeedFactor) && s.Pace(speed).Equal(Int(1))
}

// MeasuresEarth reports whether distances are kilometres or miles that Milkrun itself measured.
func (s *Scenario) MeasuresEarth() bool {
	return s.Globe && (s.Travel.Metric == Straight || s.Travel.Metric == Road)
}

// PerHour reports whether times are minutes and speeds are per hour.
func (s *Scenario) PerHour() bool { return s.Clock || s.MeasuresEarth() }

// SetMatrices takes distances, times or both from tables whose rows follow the present order of Stops.
// A nil table leaves what is there.
func (s *Scenario) SetMatrices(distances, times *Matrix) error {
	for _, m := range []*Matrix{distances, times} {
		if m != nil && m.Size() != len(s.Stops) {
			return fmt.Errorf("the matrix has %d rows, but there are %d stops with the depot", m.Size(), len(s.Stops))
		}
	}
	rows := make([]int, len(s.Stops))
	for i := range s.Stops {
		rows[i], s.Stops[i].Row = s.Stops[i].Row-1, i+1
	}
	if distances == nil {
		distances = s.Travel.Distances.pick(rows)
	} else {
		s.Travel.Metric = Table
	}
	if times == nil {
		times = s.Travel.Times.pick(rows)
	}
	s.Travel.Distances, s.Travel.Times, s.Travel.Tables = distances, times, maps.Clone(s.Travel.Tables)
	for name, own := range s.Travel.Tables {
		s.Travel.Tables[name] = Tables{own.Distances.pick(rows), own.Times.pick(rows)}
	}
	return nil
}

// Units returns the scenario's way to write quantities.
func (s *Scenario) Units() words.Units {
	u := words.Units{Length: s.Travel.Unit, Minutes: s.PerHour(), Clock: s.Clock, Currency: s.Currency, Goods: s.LoadUnit}
	switch {
	case s.MeasuresEarth() && s.Travel.Miles:
		u.Length = "mi"
	case s.MeasuresEarth() || s.Travel.Metric == GEO:
		u.Length = "km"
	}
	u.Priced = s.PaysForTime() || s.Uses(FieldPrice)
	for k := range s.Vehicles {
		v := &s.Vehicles[k]
		u.Priced = u.Priced || !v.FixedCost.IsZero() || v.CostPerDistance.Valid && Float(v.CostPerDistance.Decimal) != 1
	}
	return u
}

// Pace returns the time that a unit of distance takes at a speed.
func (s *Scenario) Pace(speed Number) Number {
	if s.PerHour() {
		return Int(60).DivRound(speed, 30)
	}
	return Int(1).DivRound(speed, 30)
}
