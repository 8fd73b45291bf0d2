package geo

import (
	"fmt"
	"maps"
	"math"
	"slices"
)

const (
	// MaxRoadPlaces is the most places whose road distances fit in a scenario file.
	MaxRoadPlaces = 3000
	// FarSnap is the distance in metres from a place to its road beyond which the user should look at it.
	FarSnap = 250
	// MapReach is the distance in metres from a map's roads beyond which a place lies outside it, and has no legs.
	MapReach = 5000

	noRoad = -1
)

// Roads holds what a road server or a map said about some places: the distance and driving time between each two, and the
// shapes of the legs that plans have used. It is keyed by place, so it stays true when stops are renamed, reordered or
// removed. It never changes once made, and a nil *Roads knows no place.
type Roads struct {
	server string
	// profile is none if the source has only one. others holds the same places' tables for other profiles.
	profile Profile
	others  []*Roads

	places []Point
	index  map[Point]int
	snaps  []float64
	// One row for each origin, in tenths of a metre and of a second, which is OSRM's own resolution.
	distance, duration []int32
	shapes             map[[2]int][]Point
}

// newRoads returns roads between the distinct places in which no leg can be driven yet.
func newRoads(server string, places []Point) *Roads {
	r := &Roads{server: server, index: map[Point]int{}, shapes: map[[2]int][]Point{}}
	for _, p := range places {
		if _, seen := r.index[p]; !seen {
			r.index[p] = len(r.places)
			r.places = append(r.places, p)
		}
	}
	r.snaps = make([]float64, len(r.places))
	return r
}

func (r *Roads) allocate() {
	n := len(r.places)
	r.distance = slices.Repeat([]int32{noRoad}, n*n)
	for i := range n {
		r.distance[i*n+i] = 0
	}
	r.duration = slices.Clone(r.distance)
}

// DraftRoads begins a table between the distinct places, with what old (which may be nil) holds from the same source. It
// returns the numbers of those places and of the others, whose legs the source fills in before it hands the table out.
func DraftRoads(source string, places []Point, old *Roads) (r *Roads, known, fresh []int, err error) {
	r = newRoads(source, places)
	if len(r.places) > MaxRoadPlaces {
		return nil, nil, nil, fmt.Errorf("road distances can be stored for %d places, and there are %d", MaxRoadPlaces, len(r.places))
	}
	for _, p := range r.places {
		if !p.Valid() {
			return nil, nil, nil, fmt.Errorf("latitude %v, longitude %v is not on the globe", p.Lat, p.Lon)
		}
	}
	r.allocate()
	known, fresh = r.inherit(old)
	return r, known, fresh, nil
}

// SetProfile fills in whom a draft is for.
func (r *Roads) SetProfile(p Profile) { r.profile = p }

// Profiled reports whether the source told profiles apart, as a map does and a server does not.
func (r *Roads) Profiled() bool { return r != nil && r.profile != Profile{} }

// For returns the table for a profile, or nil if there is none yet. A server's one table serves for all.
func (r *Roads) For(p Profile) *Roads {
	if !r.Profiled() || r.profile == p.OrCar() {
		return r
	}
	for _, other := range r.others {
		if other.profile == p.OrCar() {
			return other
		}
	}
	return nil
}

// JoinRoads returns the first of some tables for different profiles, through which For finds the others.
func JoinRoads(tables ...*Roads) *Roads {
	own := make([]*Roads, len(tables))
	for i, table := range tables {
		alone := *table
		alone.others, own[i] = nil, &alone
	}
	own[0].others = own[1:]
	return own[0]
}

// SetLeg fills in a leg of a draft.
func (r *Roads) SetLeg(from, to int, metres, seconds float64) {
	tenths := func(v float64) int32 { return int32(math.Round(max(v, 0) * 10)) }
	at := from*len(r.places) + to
	r.distance[at], r.duration[at] = tenths(metres), tenths(seconds)
}

// SetSnap fills in how far a place of a draft is from its road.
func (r *Roads) SetSnap(place int, metres float64) { r.snaps[place] = math.Round(metres*10) / 10 }

// SetShape fills in the course of a leg, in roads that come from DraftShapes.
func (r *Roads) SetShape(from, to Point, shape []Point) {
	leg, _ := r.leg(from, to)
	r.shapes[leg] = shape
}

// Place returns the place with a number.
func (r *Roads) Place(place int) Point { return r.places[place] }

// Server returns the address of the server that gave the figures, or what tells their map from others.
func (r *Roads) Server() string {
	if r == nil {
		return ""
	}
	return r.server
}

// Index returns the number by which Leg and Snap know a place, if they do.
func (r *Roads) Index(p Point) (int, bool) {
	if r == nil {
		return 0, false
	}
	i, ok := r.index[p]
	return i, ok
}

// Leg returns the length of the quickest way between two places in tenths of a metre and its driving time in tenths
// of a second, or false if there is no way.
func (r *Roads) Leg(from, to int) (decimetres, deciseconds int32, ok bool) {
	at := from*len(r.places) + to
	return r.distance[at], r.duration[at], r.distance[at] != noRoad
}

// Snap returns the metres from a place to the road at which its legs begin and end.
func (r *Roads) Snap(place int) float64 { return r.snaps[place] }

// Shape returns the course of a leg along the streets, or nil if it has not been fetched. Do not change it.
func (r *Roads) Shape(from, to Point) []Point {
	if leg, ok := r.leg(from, to); ok {
		return r.shapes[leg]
	}
	return nil
}

func (r *Roads) leg(from, to Point) ([2]int, bool) {
	i, knowsFrom := r.Index(from)
	j, knowsTo := r.Index(to)
	return [2]int{i, j}, knowsFrom && knowsTo
}

// LacksShapes reports whether a leg of the paths can be driven but has no shape yet.
func (r *Roads) LacksShapes(paths [][]Point) bool { return len(r.Shapeless(paths)) > 0 }

// Shapeless returns the longest runs of the paths in which every leg can be driven and lacks a shape.
func (r *Roads) Shapeless(paths [][]Point) [][]Point {
	var runs [][]Point
	for _, path := range paths {
		path = slices.Compact(slices.Clone(path))
		start := 0
		for i := range path {
			if i+1 < len(path) && r.lacksShape(path[i], path[i+1]) {
				continue
			}
			if i > start {
				runs = append(runs, path[start:i+1])
			}
			start = i + 1
		}
	}
	return runs
}

func (r *Roads) lacksShape(from, to Point) bool {
	leg, known := r.leg(from, to)
	if !known || r.shapes[leg] != nil {
		return false
	}
	_, _, drivable := r.Leg(leg[0], leg[1])
	return drivable
}

// DraftShapes returns a copy that shares the matrices, and to which shapes may be added.
func (r *Roads) DraftShapes() *Roads {
	own := *r
	own.shapes = maps.Clone(r.shapes)
	return &own
}

// inherit copies what old knows about r's places, and returns those places and the others.
func (r *Roads) inherit(old *Roads) (known, fresh []int) {
	var was []int
	for i, p := range r.places {
		if at, ok := old.Index(p); ok && old.server == r.server {
			known, was = append(known, i), append(was, at)
		} else {
			fresh = append(fresh, i)
		}
	}
	for a, i := range known {
		r.snaps[i] = old.snaps[was[a]]
		for b, j := range known {
			at := i*len(r.places) + j
			r.distance[at], r.duration[at], _ = old.Leg(was[a], was[b])
		}
	}
	if len(known) > 0 {
		for leg, shape := range old.shapes {
			if now, ok := r.leg(old.places[leg[0]], old.places[leg[1]]); ok {
				r.shapes[now] = shape
			}
		}
	}
	return known, fresh
}
