package geo

import "math"

// Point is a place on the globe, in degrees.
type Point struct {
	Lat float64 `json:"lat"`
	Lon float64 `json:"lon"`
}

const (
	// EarthRadius is the mean radius of the Earth in metres.
	EarthRadius = 6371008.8
	// MaxLatitude is where the square Web Mercator map ends.
	MaxLatitude = 85.0511287798066

	radians = math.Pi / 180
)

// Valid reports whether the latitude and longitude are in range.
func (p Point) Valid() bool { return math.Abs(p.Lat) <= 90 && math.Abs(p.Lon) <= 180 }

// Metres returns the great-circle distance between two points, by the haversine formula.
func Metres(a, b Point) float64 {
	north, east := math.Sin((b.Lat-a.Lat)*radians/2), math.Sin((b.Lon-a.Lon)*radians/2)
	h := north*north + math.Cos(a.Lat*radians)*math.Cos(b.Lat*radians)*east*east
	return 2 * EarthRadius * math.Asin(math.Sqrt(min(h, 1)))
}

// Project maps a point to the Web Mercator unit square: x grows east from 180°W, and y grows south from MaxLatitude.
func Project(p Point) (x, y float64) {
	lat := max(-MaxLatitude, min(p.Lat, MaxLatitude))
	return p.Lon/360 + 0.5, 0.5 - math.Asinh(math.Tan(lat*radians))/(2*math.Pi)
}

// Unproject is the inverse of Project. An x outside the square wraps around the globe.
func Unproject(x, y float64) Point {
	if x < 0 || x > 1 {
		x -= math.Floor(x)
	}
	return Point{Lat: math.Atan(math.Sinh((0.5-y)*2*math.Pi)) / radians, Lon: (x - 0.5) * 360}
}

// MetresPerUnit returns the ground length of one unit of the projected square at a latitude, for scale bars.
func MetresPerUnit(lat float64) float64 { return 2 * math.Pi * EarthRadius * math.Cos(lat*radians) }
