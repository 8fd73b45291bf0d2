package render

import (
	"image/color"
	"math"

	"milkrun/render/internal/palette"
)

// Feature is something on a street map.
type Feature struct {
	Kind FeatureKind
	// Parts holds an area's rings, with the holes running the other way round; or one line; or a place's one position.
	Parts [][]Point
	Name  string
	// Layer is negative in a tunnel and positive on a bridge.
	Layer int
	// OneWay marks a road that may be driven only in the order of its points.
	OneWay bool
	// Importance decides between places of one kind whose names would collide, as their populations might.
	Importance float64
}

// FeatureKind says what a feature is. Within a layer, kinds are drawn in this order.
type FeatureKind uint8

// The kinds: areas, then lines, then places.
const (
	AreaSea FeatureKind = iota
	AreaBuilt
	AreaWorks
	AreaGreen
	AreaWood
	AreaSand
	AreaWater
	AreaBuilding
	LineStream
	LineRiver
	LineFerry
	LineRunway
	LinePath
	LineRail
	RoadService
	RoadPedestrian
	RoadMinor
	RoadLink
	RoadTertiary
	RoadSecondary
	RoadPrimary
	RoadMotorway
	LineBorder
	PlaceQuarter
	PlaceSuburb
	PlaceVillage
	PlaceTown
	PlaceCity
)

// IsArea reports whether features of the kind are filled.
func (k FeatureKind) IsArea() bool { return k <= AreaBuilding }

// IsPlace reports whether features of the kind are only a name at a position.
func (k FeatureKind) IsPlace() bool { return k >= PlaceQuarter }

func (k FeatureKind) isRoad() bool { return k >= RoadService && k <= RoadMotorway }

// Level returns the level from which the kind is shown. At level 0 the world is 256 pixels wide, and each level doubles that.
func (k FeatureKind) Level() float64 { return looks[k].from }

// look is how a kind is drawn.
type look struct {
	// from and named are the levels from which it is shown, and its name.
	from, named float64
	// widths holds a line's width at levels 10, 13, 16 and 19.
	widths [4]float64
	// size is that of its name's letters.
	size float64
}

var looks = [...]look{
	AreaSea: {}, AreaBuilt: {from: 7}, AreaWorks: {from: 10}, AreaGreen: {from: 9}, AreaWood: {from: 6}, AreaSand: {from: 11},
	AreaWater: {named: 9, size: 11}, AreaBuilding: {from: 14.6},
	LineStream:     {13, 16, [4]float64{0.3, 0.6, 1.6, 5}, 10},
	LineRiver:      {7, 12.5, [4]float64{1, 2, 4.5, 12}, 11},
	LineFerry:      {9, 0, [4]float64{0.7, 0.9, 1.1, 1.4}, 0},
	LineRunway:     {10, 0, [4]float64{1, 4, 22, 150}, 0},
	LinePath:       {14.3, 16.8, [4]float64{0.3, 0.5, 1, 2.4}, 10},
	LineRail:       {9, 0, [4]float64{0.6, 0.9, 1.3, 2.6}, 0},
	RoadService:    {13.8, 16.5, [4]float64{0.2, 0.6, 2.6, 12}, 10},
	RoadPedestrian: {13.5, 15.8, [4]float64{0.2, 0.7, 3.4, 16}, 10},
	RoadMinor:      {11.6, 14.9, [4]float64{0.3, 1.1, 5.6, 24}, 10.5},
	RoadLink:       {11.6, 0, [4]float64{0.4, 1.3, 5, 22}, 0},
	RoadTertiary:   {10, 14, [4]float64{0.6, 2.2, 7.5, 29}, 10.5},
	RoadSecondary:  {8.5, 13.4, [4]float64{1, 2.8, 8.5, 32}, 11},
	RoadPrimary:    {7, 13, [4]float64{1.5, 3.4, 9.5, 35}, 11},
	RoadMotorway:   {4, 12.5, [4]float64{2, 3.6, 9.5, 35}, 11},
	LineBorder:     {0, 0, [4]float64{1, 1.3, 1.6, 2}, 0},
	PlaceQuarter:   {from: 14, size: 11}, PlaceSuburb: {from: 12.3, size: 11.5}, PlaceVillage: {from: 10.3, size: 12},
	PlaceTown: {from: 7.5, size: 13}, PlaceCity: {from: 3, size: 15},
}

// width grows by a constant factor with each level, between those for which it is given.
func (l *look) width(level float64) float64 {
	at := min(max((level-10)/3, -1), 3.5)
	i := min(max(int(at), 0), 2)
	return l.widths[i] * math.Pow(l.widths[i+1]/l.widths[i], at-float64(i))
}

// colours returns a kind's colour, and that of its edge if it is a road.
func (k FeatureKind) colours(s *palette.Streets) (middle, edge color.NRGBA) {
	switch k {
	case RoadService, RoadPedestrian, RoadMinor, RoadTertiary:
		return s.Roads[0][0], s.Roads[0][1]
	case RoadLink, RoadSecondary, RoadPrimary:
		return s.Roads[1][0], s.Roads[1][1]
	case RoadMotorway:
		return s.Roads[2][0], s.Roads[2][1]
	}
	return [...]color.NRGBA{
		AreaSea: s.Water, AreaBuilt: s.Built, AreaWorks: s.Works, AreaGreen: s.Green, AreaWood: s.Wood, AreaSand: s.Sand, AreaWater: s.Water,
		AreaBuilding: s.Building, LineStream: s.Water, LineRiver: s.Water, LineFerry: palette.Mix(s.Water, s.WaterName, 0.45),
		LineRunway: s.Runway, LinePath: s.Path, LineRail: s.Rail, LineBorder: s.Border,
	}[k], edge
}
