package compile

import (
	"errors"
	"fmt"
	"math"

	"milkrun/app/internal/scenario"
	"milkrun/solver/vrp"
)

// way is how some vehicles get about. The at of its times is nil if they follow from a speed.
type way struct{ distances, times legs }

// wayOf returns a vehicle type's own way, or nil if it has the common one.
func wayOf(s *scenario.Scenario, v scenario.Vehicle, common way) (own *way, err error) {
	tables, ok := s.Travel.Tables[v.Tables]
	if roads := s.RoadsOf(v.Name); s.Travel.Metric == scenario.Road && roads != s.RoadsOf("") {
		if common.distances, err = roadDistances(s, roads); err != nil {
			return nil, err
		}
		common = way{common.distances.rounded(s.Travel.Rounding), roadTimes(s, roads)}
	} else if !ok {
		return nil, nil
	}
	if tables.Distances != nil {
		common.distances, err = tableLegs(s, tables.Distances, "distance")
		common.distances = common.distances.rounded(s.Travel.Rounding)
	}
	if tables.Times != nil && err == nil {
		common.times, err = tableLegs(s, tables.Times, "time")
	}
	return &common, err
}

func (c *Compiled) scaleTravel() (err error) {
	s := c.today
	var common way
	if common.distances, err = distancesOf(s); err != nil {
		return err
	}
	if common.times, err = timesOf(s); err != nil {
		return err
	}
	common.distances = common.distances.rounded(s.Travel.Rounding)
	all, own := common, make([]*way, len(s.Vehicles))
	for k, v := range s.Vehicles {
		if own[k], err = wayOf(s, v, common); err != nil {
			return err
		}
		if own[k] != nil {
			all.distances, all.times = all.distances.spanning(own[k].distances), all.times.spanning(own[k].times)
		}
	}
	c.seconds = s.PerHour() && s.PaysForTime()
	if c.timePlaces, err = c.timeResolution(all); err != nil {
		return err
	}
	if err := c.scaleDistances(all.distances); err != nil {
		return err
	}
	c.scaleTimes()
	c.whole.Distance = c.distanceMatrix(common)
	c.whole.Time = c.timeMatrix(common, scenario.Vehicle{})
	for k, v := range s.Vehicles {
		out := &c.whole.Vehicles[k]
		out.MaxDistance = vrp.Distance(scale(v.MaxDistance.Decimal, c.distancePlaces))
		if own[k] != nil {
			out.Distance, out.Time = c.distanceMatrix(*own[k]), c.timeMatrix(*own[k], v)
		} else if v.Speed.Valid || v.SpeedFactor.Valid {
			out.Time = c.timeMatrix(common, v)
		}
	}
	return nil
}

// spanning returns the legs with an extent that covers other legs too.
func (l legs) spanning(other legs) legs {
	l.longest, l.decimals = max(l.longest, other.longest), max(l.decimals, other.decimals)
	return l
}

// scaleDistances chooses the units of distance and of cost.
func (c *Compiled) scaleDistances(distances legs) error {
	least := 0
	for _, v := range c.today.Vehicles {
		least = max(least, placesToShow(v.MaxDistance))
	}
	c.distancePlaces = max(distances.places(), least)
	if distances.longest*math.Pow10(c.distancePlaces) > maxQuantity {
		return errors.New("the longest distance allowed is too small beside the distances")
	}
	if distances.coarse(c.distancePlaces) && distances.long() < distances.longest {
		return fmt.Errorf("a distance of %g is too large beside the others to count them all finely; if it stands for a forbidden leg, use a smaller one", distances.longest)
	}
	if c.seconds && c.today.MeasuresEarth() && distances.long() >= 1 {
		c.distancePlaces = max(min(c.distancePlaces, 3), least) // metres, beside seconds, keep the costs' integers small
	}
	for !c.scaleCosts(distances.longest) {
		// Distances without a last digit of their own may give up a little resolution.
		c.distancePlaces--
		if distances.decimals < scenario.Inexact || c.distancePlaces < least || distances.coarse(c.distancePlaces) {
			return errors.New("the vehicles' costs are too large, or have too many decimals, to be counted exactly")
		}
	}
	return nil
}

func (c *Compiled) distanceMatrix(w way) vrp.Matrix[vrp.Distance] {
	unit := math.Pow10(c.distancePlaces)
	return vrp.MatrixFunc[vrp.Distance](func(from, to int) vrp.Distance {
		if from == to {
			return 0
		}
		v := w.distances.at(from, to)
		if v < 0 || w.times.at != nil && w.times.at(from, to) < 0 {
			return vrp.Forbidden
		}
		return vrp.Distance(v*unit + 0.5)
	})
}

// timeMatrix returns the driving times of a vehicle type: from its own speed, the table, or the common speed.
func (c *Compiled) timeMatrix(w way, v scenario.Vehicle) vrp.Matrix[vrp.Duration] {
	factor := 1.0
	if v.SpeedFactor.Valid {
		factor = scenario.Float(v.SpeedFactor.Decimal)
	}
	if unit := c.timeUnit() / factor; w.times.at != nil && !v.Speed.Valid {
		return vrp.MatrixFunc[vrp.Duration](func(from, to int) vrp.Duration { return floorTime(w.times.at(from, to) * unit) })
	}
	speed, _ := c.today.Speed()
	if v.Speed.Valid {
		speed = v.Speed.Decimal
	}
	pace := c.today.Pace(speed)
	if c.seconds {
		pace = pace.Mul(scenario.Int(60))
	}
	distance, ratio := c.distanceMatrix(w), scenario.Float(pace.Shift(int32(c.timePlaces-c.distancePlaces)))/factor
	return vrp.MatrixFunc[vrp.Duration](func(from, to int) vrp.Duration {
		return floorTime(float64(distance.At(from, to)) * ratio)
	})
}
