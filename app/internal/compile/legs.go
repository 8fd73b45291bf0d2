package compile

import (
	"errors"
	"math"

	"milkrun/app/internal/geo"
	"milkrun/app/internal/scenario"
)

const (
	earthRadius = 6371.0088 // the mean radius, in km
	kmPerMile   = 1.609344
)

// legs gives a real number for each pair of stops, or a negative one for a forbidden leg.
type legs struct {
	at func(from, to int) float64
	// longest is the longest leg, or an estimate from above.
	longest float64
	// nearby, where it is known, is a usual leg between neighbours.
	nearby float64
	// decimals is how many digits after the point describe every leg, or Inexact.
	decimals int
}

// distancesOf returns the legs' lengths before any rounding rule.
func distancesOf(s *scenario.Scenario) (legs, error) {
	t := &s.Travel
	if t.Metric == scenario.Table {
		return tableLegs(s, t.Distances, "distance")
	}
	if err := s.Missing(func(i int) bool { return !s.Stops[i].Place.Known }, "no place on the map yet"); err != nil {
		return legs{}, err
	}
	if t.Metric == scenario.Road {
		return roadDistances(s, s.RoadsOf(""))
	}
	l := legs{at: measure(s), decimals: scenario.Inexact}
	if straight, factor := l.at, scenario.Float(t.Detour.Decimal); t.Metric == scenario.Straight && t.Detour.Valid {
		l.at = func(from, to int) float64 { return factor * straight(from, to) }
	}
	if t.Metric == scenario.GEO {
		l.decimals = 0
	}
	for i := 1; i < len(s.Stops); i++ {
		l.longest = max(l.longest, 2*l.at(0, i))
	}
	return l, nil
}

// timesOf returns the table of driving times, whose at is nil if there is none. The distances must be complete.
func timesOf(s *scenario.Scenario) (legs, error) {
	switch t := &s.Travel; {
	case t.Metric == scenario.Road:
		return roadTimes(s, s.RoadsOf("")), nil
	case t.Times != nil:
		return tableLegs(s, t.Times, "time")
	}
	return legs{}, nil
}

func tableLegs(s *scenario.Scenario, m *scenario.Matrix, kind string) (legs, error) {
	if m == nil {
		return legs{}, errors.New("there is no distance matrix")
	}
	rows := make([]int, len(s.Stops))
	for i := range rows {
		rows[i] = s.Stops[i].Row - 1
	}
	err := s.Missing(func(i int) bool { return rows[i] < 0 || rows[i] >= m.Size() }, "no row in the "+kind+" matrix")
	l := legs{at: func(from, to int) float64 { return m.At(rows[from], rows[to]) }}
	l.longest, l.nearby, l.decimals = m.Extent()
	return l, err
}

// measure returns the metric as a function of the stops' places. Each is exactly symmetric.
func measure(s *scenario.Scenario) func(from, to int) float64 {
	x, y := make([]float64, len(s.Stops)), make([]float64, len(s.Stops))
	for i := range s.Stops {
		x[i], y[i] = s.Stops[i].Place.X, s.Stops[i].Place.Y
	}
	square := func(i, j int) float64 { return (x[i]-x[j])*(x[i]-x[j]) + (y[i]-y[j])*(y[i]-y[j]) }
	switch metric := s.Travel.Metric; {
	case metric == scenario.Manhattan:
		return func(i, j int) float64 { return math.Abs(x[i]-x[j]) + math.Abs(y[i]-y[j]) }
	case metric == scenario.Maximum:
		return func(i, j int) float64 { return max(math.Abs(x[i]-x[j]), math.Abs(y[i]-y[j])) }
	case metric == scenario.ATT:
		return func(i, j int) float64 { return math.Sqrt(square(i, j) / 10) }
	case metric == scenario.GEO:
		return tsplibGlobe(x, y)
	case s.Globe && s.Travel.Miles:
		return greatCircle(x, y, earthRadius/kmPerMile)
	case s.Globe:
		return greatCircle(x, y, earthRadius)
	}
	return func(i, j int) float64 { return math.Sqrt(square(i, j)) }
}

// greatCircle measures through the chord between unit vectors, so that a leg needs no trigonometry but an arcsine,
// and a short leg only that one's series.
func greatCircle(lon, lat []float64, radius float64) func(from, to int) float64 {
	unit := make([][3]float64, len(lon))
	for i := range unit {
		sinLon, cosLon := math.Sincos(lon[i] * math.Pi / 180)
		sinLat, cosLat := math.Sincos(lat[i] * math.Pi / 180)
		unit[i] = [3]float64{cosLat * cosLon, cosLat * sinLon, sinLat}
	}
	return func(i, j int) float64 {
		a, b := &unit[i], &unit[j]
		dx, dy, dz := a[0]-b[0], a[1]-b[1], a[2]-b[2]
		q := (dx*dx + dy*dy + dz*dz) / 4
		if q < 1e-3 {
			return 2 * radius * math.Sqrt(q) * (1 + q*(1.0/6+q*(3.0/40+q*(15.0/336))))
		}
		return 2 * radius * math.Asin(min(math.Sqrt(q), 1))
	}
}

// tsplibGlobe is the GEO distance of TSPLIB (Reinelt 1991), with that library's own values of pi and the radius.
func tsplibGlobe(lon, lat []float64) func(from, to int) float64 {
	const radian, radius = 3.141592 / 180, 6378.388
	return func(i, j int) float64 {
		q1 := math.Cos((lon[i] - lon[j]) * radian)
		q2, q3 := math.Cos((lat[i]-lat[j])*radian), math.Cos((lat[i]+lat[j])*radian)
		return math.Floor(radius*math.Acos(min(max(((1+q1)*q2-(1-q1)*q3)/2, -1), 1)) + 1)
	}
}

// rounded returns the legs under a rounding rule. The slack keeps a leg of exactly 0.3 from becoming 0.2.
func (l legs) rounded(rule scenario.Rounding) legs {
	const slack = 1e-9
	var round func(float64) float64
	places := 0
	switch rule {
	case scenario.RoundNearest:
		round = func(v float64) float64 { return math.Floor(v + 0.5) }
	case scenario.RoundUp:
		round = func(v float64) float64 { return math.Ceil(v - slack) }
	case scenario.RoundTruncate1:
		round, places = func(v float64) float64 { return math.Floor(v*10+slack) / 10 }, 1
	default:
		return l
	}
	return legs{func(from, to int) float64 {
		if v := l.at(from, to); v >= 0 {
			return round(v)
		}
		return scenario.Forbidden
	}, l.longest + 1, l.nearby, min(places, l.decimals)}
}

// long returns the longest leg that a plan is likely to use. A matrix may hold far larger numbers, meant as "never",
// and those must not coarsen the rest.
func (l legs) long() float64 {
	if l.nearby > 0 {
		return min(l.longest, 1e4*l.nearby)
	}
	return l.longest
}

// places returns the decimals at which to count the legs: their own where they have few, and else enough that a long
// leg is at least a million units and, up to a hundred million, that a unit is at most 0.00001.
func (l legs) places() int {
	units := func(places int) float64 { return l.long() * math.Pow10(places) }
	fits := func(places int) bool { return l.longest*math.Pow10(places) <= scenario.MaxCell }
	if l.decimals < scenario.Inexact && fits(l.decimals) && (l.decimals <= 3 || units(l.decimals) <= 1e9) {
		return l.decimals
	}
	places := 0
	for l.longest > 0 && places < 15 && fits(places+1) && (units(places) < 1e6 || places < 5 && units(places+1) <= 1e8) {
		places++
	}
	return places
}

// coarse reports whether counting at so many decimals would round legs by enough to show.
func (l legs) coarse(places int) bool {
	return places < l.decimals && l.long() > 0 && l.long()*math.Pow10(places) < 1e5
}

func roadDistances(s *scenario.Scenario, roads *geo.Roads) (legs, error) {
	if !s.Globe {
		return legs{}, errors.New("road distances need latitudes and longitudes")
	}
	rows := s.RoadRows(roads)
	if err := s.Missing(func(i int) bool { return rows[i] < 0 }, "no road distances yet; fetch the roads again"); err != nil {
		return legs{}, err
	}
	if s.Travel.Miles {
		return roadLegs(roads, rows, 1e-4/kmPerMile, scenario.Inexact, false), nil
	}
	return roadLegs(roads, rows, 1e-4, 4, false), nil
}

func roadTimes(s *scenario.Scenario, roads *geo.Roads) legs {
	minutes := 1.0 / 600
	if s.Travel.Traffic.Valid {
		minutes *= scenario.Float(s.Travel.Traffic.Decimal)
	}
	return roadLegs(roads, s.RoadRows(roads), minutes, scenario.Inexact, true)
}

// roadLegs returns the roads' decimetres, or their deciseconds, times a factor.
func roadLegs(roads *geo.Roads, rows []int, factor float64, decimals int, time bool) legs {
	l := legs{decimals: decimals, at: func(from, to int) float64 {
		switch decimetres, deciseconds, ok := roads.Leg(rows[from], rows[to]); {
		case !ok:
			return scenario.Forbidden
		case time:
			return float64(deciseconds) * factor
		default:
			return float64(decimetres) * factor
		}
	}}
	for i := 1; i < len(rows); i++ {
		l.longest = max(l.longest, 2*l.at(0, i), 2*l.at(i, 0), l.at(i-1, i))
	}
	return l
}
