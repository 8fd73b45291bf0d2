package compile

import (
	"fmt"
	"math"

	"milkrun/app/internal/scenario"
	"milkrun/solver/vrp"
)

// maxQuantity is the largest demand, time or cost that vrp.Problem takes.
const maxQuantity = 1 << 40

// resolution says what the problem's integers count: each kind is in units of ten to the minus its places, and costs
// in costStep such units.
type resolution struct {
	// loadPlaces is by kind of load.
	loadPlaces                             []int
	distancePlaces, timePlaces, costPlaces int
	costStep                               int64
	// seconds says that times are counted in seconds, and costs in 3,600ths of the unit above, which keeps hourly rates exact.
	seconds bool
}

// timeUnit returns the count for one unit of the user's time.
func (r resolution) timeUnit() float64 {
	if r.seconds {
		return 60 * math.Pow10(r.timePlaces)
	}
	return math.Pow10(r.timePlaces)
}

// costParts returns the number of parts into which costs are cut, before their decimals.
func (r resolution) costParts() int {
	if r.seconds {
		return 3600
	}
	return 1
}

// Load returns a load in the user's units.
func (r resolution) Load(v vrp.Load) float64 { return r.loadIn(0, v) }

func (r resolution) loadIn(kind int, v vrp.Load) float64 {
	return unscale(int64(v), r.loadPlaces[kind])
}

// Distance returns a distance in the user's units.
func (r resolution) Distance(v vrp.Distance) float64 { return unscale(int64(v), r.distancePlaces) }

// Time returns a time or a duration in the user's units.
func (r resolution) Time(v vrp.Duration) float64 { return float64(v) / r.timeUnit() }

// Cost returns a cost in the user's units.
func (r resolution) Cost(v vrp.Cost) float64 { return r.rawCost(float64(v)) }

// rawCost returns an unrounded cost, such as an LP bound, in the user's units.
func (r resolution) rawCost(v float64) float64 {
	return v * float64(r.costStep) / (math.Pow10(r.costPlaces) * float64(r.costParts()))
}

// scaleLoads counts amounts and capacities exactly, or refuses.
func (c *Compiled) scaleLoads() error {
	c.loadPlaces = make([]int, c.today.KindCount())
	for kind := range c.loadPlaces {
		c.loadUnits = append(c.loadUnits, c.today.LoadUnits(kind))
		if err := c.scaleKind(kind); err != nil {
			return err
		}
	}
	return nil
}

func (c *Compiled) scaleKind(kind int) error {
	s, places := c.today, &c.loadPlaces[kind]
	finest, fine := 0, scenario.Number{}
	for i := 1; i < len(c.whole.Stops); i++ {
		a := s.Stops[i].Amount(kind)
		for _, n := range [...]scenario.Number{a.Demand, a.Pickup} {
			if scenario.Decimals(n) > *places {
				*places, finest, fine = scenario.Decimals(n), i, n
			}
		}
	}
	for _, v := range s.Vehicles {
		// Any capacity can be rounded down to the demands' last digit without changing what fits, unless to zero.
		*places = max(*places, min(scenario.Decimals(v.CapacityIn(kind).Decimal), 3), placesToShow(v.CapacityIn(kind)))
	}
	for i := 1; i < len(c.whole.Stops); i++ {
		a, out := s.Stops[i].Amount(kind), &c.whole.Stops[i]
		amount := vrp.Amount{Demand: vrp.Load(scale(a.Demand, *places)), Pickup: vrp.Load(scale(a.Pickup, *places))}
		switch large := max(amount.Demand, amount.Pickup) > maxQuantity; {
		case large && finest > 0:
			return &scenario.Flaw{Text: fmt.Sprintf("the demand %s of %s has too many decimals to be counted exactly; round it",
				fine, s.Mention(finest)), Stops: []int{finest}}
		case large:
			return &scenario.Flaw{Text: fmt.Sprintf("the demand of %s is too large; use a larger unit", s.Mention(i)), Stops: []int{i}}
		case kind == 0:
			out.Demand, out.Pickup = amount.Demand, amount.Pickup
		default:
			out.Further = append(out.Further, amount)
		}
	}
	for k, v := range s.Vehicles {
		if out, room := &c.whole.Vehicles[k], vrp.Load(scale(v.CapacityIn(kind).Decimal, *places)); kind == 0 {
			out.Capacity = room
		} else {
			provide(out).Capacities = append(provide(out).Capacities, room)
		}
	}
	return nil
}

// placesToShow returns the fewest decimals at which a limit does not round down to zero, which would mean no limit.
func placesToShow(limit scenario.Optional) int {
	places := 0
	for limit.Decimal.IsPositive() && scale(limit.Decimal, places) == 0 {
		places++
	}
	return places
}

// scale returns n in units of ten to the minus places, rounded down, and at most tooLarge.
func scale(n scenario.Number, places int) int64 {
	digits, exponent := scenario.Digits(n)
	for exponent += places; exponent < 0 && digits != 0; exponent++ {
		digits /= 10
	}
	for ; exponent > 0 && digits != 0 && digits < tooLarge; exponent-- {
		digits *= 10
	}
	return min(digits, tooLarge)
}

// tooLarge is where scale stops: far past any total that a valid problem can reach.
const tooLarge = 1 << 58

func unscale(v int64, places int) float64 { return float64(v) / math.Pow10(places) }
