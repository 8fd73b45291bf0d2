package compile

import (
	"errors"
	"math"

	"milkrun/app/internal/scenario"
	"milkrun/solver/vrp"
)

// timeResolution returns the fewest decimals that hold every time exactly, or else enough not to show.
func (c *Compiled) timeResolution(w way) (int, error) {
	if c.seconds && w.times.at != nil && c.today.VehiclesUse(scenario.VehicleSpeedFactor) {
		return 2, nil // as VROOM counts a table of whole seconds under a factor
	} else if c.seconds {
		return 0, nil
	}
	s, distances := c.today, w.distances
	places, least, latest := 0, 0, 0.0
	include := func(l legs, pace scenario.Number) {
		l = legs{nil, l.longest * scenario.Float(pace), l.nearby * scenario.Float(pace), min(l.decimals+scenario.Decimals(pace), scenario.Inexact)}
		places, latest = max(places, l.places()), max(latest, l.longest)
	}
	typed := func(numbers ...scenario.Number) {
		for _, n := range numbers {
			places, latest = max(places, min(scenario.Decimals(n), 6)), max(latest, scenario.Float(n))
		}
	}
	limit := func(o scenario.Optional) { places = max(places, min(scenario.Decimals(o.Decimal), 6)) }
	windows := func(list ...scenario.Window) {
		for _, w := range list {
			typed(w.Open)
			limit(w.Close)
		}
	}
	speed, _ := s.Speed()
	for _, v := range append([]scenario.Vehicle{{}}, s.Vehicles...) {
		from, pace := w.times, scenario.Int(1)
		if v.Speed.Valid {
			from, pace = distances, s.Pace(v.Speed.Decimal)
		} else if from.at == nil {
			include(from, pace) // of the types' own tables, if any
			from, pace = distances, s.Pace(speed)
		}
		if v.SpeedFactor.Valid {
			pace = pace.DivRound(v.SpeedFactor.Decimal, 30)
		}
		include(from, pace)
		least = max(least, placesToShow(v.MaxDuration), placesToShow(v.MaxDriving))
		limit(v.MaxDuration)
		limit(v.MaxDriving)
		windows(scenario.Window{Open: v.ShiftStart.Decimal, Close: v.ShiftEnd})
		for _, b := range v.Breaks {
			typed(b.Length)
			windows(b.Windows...)
		}
	}
	for i := range s.Stops {
		stop := &s.Stops[i]
		typed(stop.Service, stop.Setup, stop.Loading, stop.Ready.Decimal)
		windows(stop.Windows()...)
	}
	wanted := max(places, least)
	for places = wanted; latest*math.Pow10(places) > maxQuantity; places-- {
		if places <= max(least, min(wanted, 2)) {
			return 0, errors.New("the times are too large beside their last digit; count them from a later origin")
		}
	}
	return places, nil
}

// count converts a typed time.
func (c *Compiled) count(n scenario.Number) vrp.Duration {
	switch {
	case n.IsZero():
		return 0
	case c.seconds:
		return vrp.Duration(scale(n.Mul(scenario.Int(60)).Round(3), c.timePlaces))
	case scenario.Decimals(n) >= 5 && c.today.PerHour():
		n = wholeSeconds(n)
	}
	return vrp.Duration(scale(n, c.timePlaces))
}

// countLimit converts a limit, which must not become zero.
func (c *Compiled) countLimit(o scenario.Optional) vrp.Duration {
	if !o.Valid {
		return 0
	}
	return max(c.count(o.Decimal), 1)
}

// windows converts windows. Two that the unit of time cannot tell apart become one.
func (c *Compiled) windows(list []scenario.Window) (out []vrp.Window) {
	for _, w := range list {
		next := vrp.Window{Open: c.count(w.Open), Close: vrp.Never}
		if w.Close.Valid {
			next.Close = c.count(w.Close.Decimal)
		}
		if last := len(out) - 1; last >= 0 && next.Open <= out[last].Close {
			out[last].Close = next.Close
		} else {
			out = append(out, next)
		}
	}
	return out
}

func (c *Compiled) scaleTimes() {
	s := c.today
	for i := range s.Stops {
		stop := &s.Stops[i]
		var first *vrp.Window
		windows := c.windows(stop.Windows())
		if windows != nil {
			first, windows = &windows[0], append([]vrp.Window(nil), windows[1:]...)
		}
		switch {
		case i == vrp.Depot:
			c.whole.Stops[i].Window, c.whole.Loading = first, c.count(stop.Loading)
		case stop.Depot:
			c.whole.Places[c.place(stop.ID)-1] = vrp.Place{Window: first, Loading: c.count(stop.Loading)}
		default:
			out := &c.whole.Stops[i]
			out.Window, out.Later = first, windows
			out.Service, out.Setup, out.Ready = c.count(stop.Service), c.count(stop.Setup), c.count(stop.Ready.Decimal)
		}
	}
	for k, v := range s.Vehicles {
		out := &c.whole.Vehicles[k]
		out.MaxDuration, out.MaxDriving = c.countLimit(v.MaxDuration), c.countLimit(v.MaxDriving)
		if v.ShiftStart.Valid || v.ShiftEnd.Valid {
			out.Shift = &c.windows([]scenario.Window{{Open: v.ShiftStart.Decimal, Close: v.ShiftEnd}})[0]
		}
		for _, b := range v.Breaks {
			provide(out).Breaks = append(provide(out).Breaks, vrp.Break{Windows: c.windows(b.Windows), Length: c.count(b.Length), Always: b.Always})
		}
	}
}

// wholeSeconds restores the digits that Minutes cut from a whole number of seconds, so that every time is rounded down
// alike and an arrival on the very second is not late.
func wholeSeconds(minutes scenario.Number) scenario.Number {
	seconds := minutes.Mul(scenario.Int(60))
	if scenario.Float(seconds.Sub(seconds.Round(0)).Abs()) > 1e-4 {
		return minutes
	}
	return seconds.Round(0).DivRound(scenario.Int(60), 30).Truncate(12)
}

// floorTime rounds down, so that three legs of 40 seconds still arrive within two minutes. The slack absorbs the error
// of a floating-point product that should be whole.
func floorTime(units float64) vrp.Duration { return vrp.Duration(max(units, 0) + 1e-3) }
