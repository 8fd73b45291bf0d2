package scenario

import (
	"errors"

	"milkrun/app/internal/geo"
)

// Point returns a place on the globe.
func (p Place) Point() geo.Point { return geo.Point{Lat: p.Y, Lon: p.X} }

// Shape returns the road from one stop to another, or nil if the leg is to be drawn straight.
func (s *Scenario) Shape(from, to int) []geo.Point {
	if s.Travel.Metric != Road {
		return nil
	}
	return s.Travel.Roads.Shape(s.Stops[from].Place.Point(), s.Stops[to].Place.Point())
}

// roadRows returns each stop's index in Travel.Roads, or -1 where its place has not been fetched.
func (s *Scenario) roadRows() []int {
	rows := make([]int, len(s.Stops))
	for i := range s.Stops {
		row, ok := s.Travel.Roads.Index(s.Stops[i].Place.Point())
		if rows[i] = row; !ok {
			rows[i] = -1
		}
	}
	return rows
}

func (s *Scenario) roadDistances() (legs, error) {
	if !s.Globe {
		return legs{}, errors.New("road distances need latitudes and longitudes")
	}
	rows := s.roadRows()
	if err := s.missing(func(i int) bool { return rows[i] < 0 }, "no road distances yet; fetch the roads again"); err != nil {
		return legs{}, err
	}
	if s.Travel.Miles {
		return s.roadLegs(rows, 1e-4/kmPerMile, inexact, false), nil
	}
	return s.roadLegs(rows, 1e-4, 4, false), nil
}

// roadLegs returns the roads' decimetres, or their deciseconds, times a factor.
func (s *Scenario) roadLegs(rows []int, factor float64, decimals int, time bool) legs {
	roads := s.Travel.Roads
	l := legs{decimals: decimals, at: func(from, to int) float64 {
		switch decimetres, deciseconds, ok := roads.Leg(rows[from], rows[to]); {
		case !ok:
			return Forbidden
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

// hashRoads takes in the server and two legs of each stop. Legs once fetched from a server are not fetched again, so
// these stand for the whole table, which may grow without changing the problem.
func (s *Scenario) hashRoads(h *hasher) {
	h.text(s.Travel.Roads.Server())
	rows := s.roadRows()
	for i, row := range rows {
		for _, from := range [2]int{rows[0], rows[max(i-1, 0)]} {
			if from >= 0 && row >= 0 {
				decimetres, deciseconds, _ := s.Travel.Roads.Leg(from, row)
				h.word(uint64(decimetres)<<32 ^ uint64(deciseconds))
			}
		}
	}
}

func (s *Scenario) offRoad() []int {
	if s.Travel.Metric != Road {
		return nil
	}
	var far []int
	for i, row := range s.roadRows() {
		if row >= 0 && s.Travel.Roads.Snap(row) > geo.FarSnap {
			far = append(far, i)
		}
	}
	return far
}
