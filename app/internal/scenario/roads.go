package scenario

import (
	"slices"

	"milkrun/app/internal/geo"
)

// Point returns a place on the globe.
func (p Place) Point() geo.Point { return geo.Point{Lat: p.Y, Lon: p.X} }

// RoadProfile returns how the type drives on a map's roads.
func (v Vehicle) RoadProfile() geo.Profile {
	if v.Profile == "" {
		return geo.Profile{}.OrCar()
	}
	profile, _ := geo.ParseProfile(v.Profile) // Validate has seen to it
	return profile.OrCar()
}

// Profiles returns the vehicle types' distinct road profiles, that of the first type first.
func (s *Scenario) Profiles() []geo.Profile {
	var profiles []geo.Profile
	for _, v := range s.Vehicles {
		if p := v.RoadProfile(); !slices.Contains(profiles, p) {
			profiles = append(profiles, p)
		}
	}
	return profiles
}

// RoadsOf returns the roads of the vehicle type with a name, or else of the first type. They are nil until they are fetched.
func (s *Scenario) RoadsOf(vehicle string) *geo.Roads {
	if !s.Travel.Roads.Profiled() {
		return s.Travel.Roads
	}
	return s.Travel.Roads.For(s.Vehicles[max(s.VehicleIndex(vehicle), 0)].RoadProfile())
}

// Approach tells how near each vehicle type gets to stops by road.
type Approach struct {
	vehicles []Vehicle
	// roads holds each type's, or is nil if the scenario is not on roads.
	roads []*geo.Roads
}

// Approach returns that of the scenario's types.
func (s *Scenario) Approach() Approach {
	a := Approach{vehicles: s.Vehicles}
	for k := 0; k < len(s.Vehicles) && s.Travel.Metric == Road; k++ {
		a.roads = append(a.roads, s.Travel.Roads.For(s.Vehicles[k].RoadProfile()))
	}
	return a
}

// metres returns the distance from a stop to the nearest road that a type may use, or zero if that is not known.
func (a Approach) metres(k int, stop *Stop) float64 {
	if a.roads == nil {
		return 0
	}
	if row, ok := a.roads[k].Index(stop.Place.Point()); ok {
		return a.roads[k].Snap(row)
	}
	return 0
}

// Nearest returns the metres to which the best of the types that may serve a stop gets, or zero if none may.
func (a Approach) Nearest(stop *Stop) float64 {
	least := -1.0
	for k := range a.roads {
		if v := &a.vehicles[k]; !v.Parked() && (stop.Allowed == nil || slices.Contains(stop.Allowed, v.Name)) && len(v.Lacks(stop)) == 0 {
			if own := a.metres(k, stop); least < 0 || own < least {
				least = own
			}
		}
	}
	return max(least, 0)
}

// StopsShort reports whether a type's roads end much further from a stop than another's that may serve it. It must not serve
// the stop then, or its legs would seem the shorter for not getting there.
func (a Approach) StopsShort(k int, stop *Stop) bool {
	own := a.metres(k, stop)
	return own > geo.FarSnap && own > a.Nearest(stop)+geo.FarSnap
}

// Shape returns the road of a vehicle type from one stop to another, or nil if the leg is to be drawn straight.
func (s *Scenario) Shape(vehicle string, from, to int) []geo.Point {
	if s.Travel.Metric != Road {
		return nil
	}
	return s.RoadsOf(vehicle).Shape(s.Stops[from].Place.Point(), s.Stops[to].Place.Point())
}

// RoadRows returns each stop's index in a table of roads, or -1 where its place has not been fetched.
func (s *Scenario) RoadRows(roads *geo.Roads) []int {
	rows := make([]int, len(s.Stops))
	for i := range s.Stops {
		row, ok := roads.Index(s.Stops[i].Place.Point())
		if rows[i] = row; !ok {
			rows[i] = -1
		}
	}
	return rows
}

// roads takes in the source and two legs of each stop. Legs once fetched from a source are not fetched again, so
// these stand for the whole table, which may grow without changing the problem.
func (h *hasher) roads(s *Scenario) {
	h.text(s.Travel.Roads.Server())
	for _, profile := range s.Profiles() {
		roads := s.Travel.Roads.For(profile)
		rows := s.RoadRows(roads)
		for i, row := range rows {
			for _, from := range [2]int{rows[0], rows[max(i-1, 0)]} {
				if from >= 0 && row >= 0 {
					decimetres, deciseconds, _ := roads.Leg(from, row)
					h.word(uint64(decimetres)<<32 ^ uint64(deciseconds))
				}
			}
		}
	}
	if s.Travel.Traffic.Valid {
		h.number(s.Travel.Traffic.Decimal)
	}
}
