package document

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/shopspring/decimal"

	"milkrun/app/internal/scenario"
)

// SetMiles measures in miles or in kilometres. The speeds, limits and prices that were typed are converted, so that they
// mean what they meant.
func SetMiles(s *scenario.Scenario, miles bool) {
	changes := miles != s.Travel.Miles && s.MeasuresEarth()
	if s.Travel.Miles = miles; !changes {
		return
	}
	perOld := 1.609344
	if miles {
		perOld = 1 / perOld
	}
	convert := func(o *scenario.Optional, factor float64) {
		if o.Valid {
			// Four figures bring a round number back when the unit is switched twice.
			o.Decimal = decimal.RequireFromString(strconv.FormatFloat(scenario.Float(o.Decimal)*factor, 'g', 4, 64))
		}
	}
	convert(&s.Travel.Speed, perOld)
	priced := s.Units().Priced
	for k := range s.Vehicles {
		v := &s.Vehicles[k]
		convert(&v.Speed, perOld)
		convert(&v.MaxDistance, perOld)
		if priced && !v.CostPerDistance.Valid && !s.PaysForTime() {
			v.CostPerDistance = scenario.Some(scenario.Int(1))
		}
		if priced {
			convert(&v.CostPerDistance, 1/perOld)
		}
	}
}

// SetDetour sets Travel.Detour from typed text. Blank text, or 1, returns to straight lines.
func SetDetour(s *scenario.Scenario, text string) error { return setFactor(s, &s.Travel.Detour, text) }

// SetTraffic sets Travel.Traffic from typed text. Blank text, or 1, returns to free roads.
func SetTraffic(s *scenario.Scenario, text string) error {
	return setFactor(s, &s.Travel.Traffic, text)
}

func setFactor(s *scenario.Scenario, field *scenario.Optional, text string) error {
	factor, err := scenario.ParseNumber(cmp.Or(strings.TrimSpace(text), "1"))
	if err != nil {
		return err
	}
	if *field = scenario.Some(factor); factor.Equal(scenario.Int(1)) {
		*field = scenario.Optional{}
	}
	return s.Validate()
}
