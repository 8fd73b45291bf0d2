package compile

import (
	"math"

	"milkrun/app/internal/scenario"
	"milkrun/solver/vrp"
)

// rate is a cost as it was typed, for each ten to the minus places of something, and where its integer goes.
type rate struct {
	typed  scenario.Number
	places int
	out    *vrp.Cost
}

func (c *Compiled) rates() (rates []rate) {
	s, parts := c.today, scenario.Int(c.costParts())
	for k, v := range s.Vehicles {
		out := &c.whole.Vehicles[k]
		rates = append(rates, rate{v.FixedCost.Mul(parts), 0, &out.FixedCost}, rate{s.CostPerDistance(v).Mul(parts), c.distancePlaces, &out.CostPerDistance})
		if !v.CostPerHour.IsZero() || !v.CostPerDriving.IsZero() {
			rates = append(rates, rate{v.CostPerHour, c.timePlaces, &out.CostPerDuration}, rate{v.CostPerDriving, c.timePlaces, &out.CostPerDriving})
		}
	}
	for i := 1; i < len(c.whole.Stops); i++ {
		if price := s.Stops[i].Price; price.Valid {
			rates = append(rates, rate{price.Decimal.Mul(parts), 0, &c.whole.Stops[i].Price})
		}
	}
	return rates
}

// scaleCosts counts fixed costs, rates and prices exactly, in the largest unit that divides them all, and reports whether
// they fit.
func (c *Compiled) scaleCosts(longest float64) bool {
	rates := c.rates()
	c.costPlaces, c.costStep = 0, 0
	for _, r := range rates {
		c.costPlaces = max(c.costPlaces, r.places+scenario.Decimals(r.typed))
	}
	for _, r := range rates {
		if *r.out = vrp.Cost(scale(r.typed, c.costPlaces-r.places)); *r.out == tooLarge {
			return false
		}
		c.costStep = gcd(c.costStep, int64(*r.out))
	}
	c.costStep = max(c.costStep, 1)
	for _, r := range rates {
		if *r.out /= vrp.Cost(c.costStep); *r.out > maxQuantity {
			return false
		}
	}
	for _, v := range c.whole.Vehicles {
		if float64(v.CostPerDistance)*max(longest*math.Pow10(c.distancePlaces), 1) > maxQuantity {
			return false
		}
	}
	return true
}

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
