package render

import "image"

// Scene is the map. Stops are referred to by their index in Stops, and routes by their number, which is one more than
// their index in Routes. An index that is out of range is ignored. Drawing never changes a scene, and keeps nothing
// of it but tile images, so any field may be changed between frames.
type Scene struct {
	// View is the part of the world to show. With no Zoom, everything is fitted. Drawn at another size than its own,
	// it is scaled to show the same area.
	View Viewport
	// Stops holds the depot, then the customers and any further depots.
	Stops  []Stop
	Routes []Route

	// Basemap replaces the grid wherever it has tiles.
	Basemap *Basemap
	// Ruler gives the scale bar its meaning.
	Ruler Ruler
	// Schematic marks positions as made up, and drops the scale bar.
	Schematic bool

	// Focus is the number of the route to show while the others fade, or zero.
	Focus int
	// Stale draws the routes as out of date.
	Stale bool
	// LegLoads writes the load on every leg.
	LegLoads bool
	// Baseline holds other routes to draw faintly underneath, for comparison.
	Baseline []Route
	// Together lists pairs of stops that are locked to one route.
	Together [][2]int

	// Edges is the solution of a relaxation, drawn in place of the routes' lines.
	Edges []Edge
	// Cuts holds sets of stops to shade, the most important first.
	Cuts [][]int
	// Flows holds a model's flow variables, drawn in place of the routes' lines.
	Flows []Flow
	// Vehicles are drawn on their routes.
	Vehicles []Vehicle

	// Selected and Conflict list stops to ring in the accent and the warning colour.
	Selected, Conflict []int
	// Hover rings a stop and shows a card beside it.
	Hover *Hover
	// Band is a selection box, in screen coordinates.
	Band *Rect
	// Guide is a dashed line through world positions, such as the detour that dropping a stop would make.
	Guide []Point
	// Caption is a sentence shown at the top, and Hint one shown large in the middle.
	Caption, Hint string
}

// Stop is the depot or a customer. Stops at exactly the same position are spread round it.
type Stop struct {
	// At is the position in the world.
	At Point
	// Label is written beside the marker where there is room.
	Label string
	// Demand sets the marker's area, relative to the largest.
	Demand float64
	// Tag is a figure that takes the label's place, on a chip: a model's load label, or the stop's turn on its route.
	Tag string
	// Hidden leaves out a stop that has no position yet.
	Hidden bool
	// LeftOut greys a stop that is not to be served.
	LeftOut bool
	// Depot marks a further depot.
	Depot bool
}

// Route is one vehicle's way from its start to its end. It has one leg more than it has stops.
type Route struct {
	// Stops lists the customers in order, and between them any depots at which it reloads.
	Stops []int
	// Label is written on the route beside its number, such as "590/600".
	Label string
	// Loads gives the load on board on each leg, as text. It may be nil.
	Loads []string
	// Shapes gives the road of each leg in world coordinates. A leg without one is straight.
	Shapes [][]Point
	// Locked adds a padlock to the label, and Broken writes it in the warning colour.
	Locked, Broken bool
	// Start and End are the stops at which it begins and ends, or Nowhere.
	Start, End int
	Marks      []Mark
}

// Nowhere, as a route's Start or End, leaves out its first or its last leg.
const Nowhere = -1

// Activity is something that a vehicle does besides driving, waiting and serving.
type Activity int

// The activities.
const (
	Resting Activity = iota
	Loading
)

// Mark is an activity on a route, a share of the way Along one of its legs.
type Mark struct {
	Activity Activity
	Leg      int
	Along    float64
	// Label is written beside the symbol where there is room.
	Label string
}

// Basemap is a street map.
type Basemap struct {
	// Tiles returns at once the tiles at hand that cover a part of the world, the coarser first. zoom is the number
	// of tile pixels wanted to one world unit.
	Tiles func(visible Rect, zoom float64) []Tile
	// Streets, if not nil, takes the place of Tiles. It returns tiles that a StreetPainter drew in a style, and their names.
	Streets func(visible Rect, zoom float64, style Style) ([]Tile, []*Name)
	// Credit is always shown with the tiles.
	Credit string
}

// Tile is one image of a street map. Its Image must be a pointer and never change, since it is cached by identity.
type Tile struct {
	Bounds Rect
	Image  image.Image
}

// Ruler relates world units to distance on the ground.
type Ruler struct {
	// Unit names the unit of distance, if it has a name. Short lengths in "km" and "mi" are given in "m" and "ft".
	Unit string
	// Length returns the distance that one world unit stands for near a position. Nil means 1.
	Length func(at Point) float64
}

// Edge is a pair of stops and the value, from 0 to 2, that a relaxation gives it.
type Edge struct {
	From, To int
	Value    float64
}

// Flow is an arrow between two stops, as wide as its share of the largest Value. Opposite flows lie side by side.
type Flow struct {
	From, To int
	Value    float64
	Label    string
}

// Vehicle is a vehicle part of the way along its route.
type Vehicle struct {
	// Route is the route's number.
	Route int
	// Leg counts from zero, and Along is the share of that leg already driven.
	Leg   int
	Along float64
	// Full is the share of the capacity on board, and Label the load as text.
	Full  float64
	Label string
}

// Hover is the stop under the pointer.
type Hover struct {
	Stop int
	// Lines is the text of the card, heading first. Without any, the stop is only ringed.
	Lines []string
}

// Bounds returns the part of the world that holds the stops and their roads. It reports false if no stop is shown.
func (s *Scene) Bounds() (bounds Rect, ok bool) {
	for i, stop := range s.Stops {
		if !s.shown(i) {
			continue
		}
		if !ok {
			bounds, ok = Rect{stop.At, stop.At}, true
		}
		bounds = bounds.including(stop.At)
	}
	for _, route := range s.Routes {
		for _, shape := range route.Shapes {
			for _, p := range shape {
				bounds = bounds.including(p)
			}
		}
	}
	return bounds, ok
}

// shown reports whether i is the index of a stop with a finite position.
func (s *Scene) shown(i int) bool {
	if i < 0 || i >= len(s.Stops) {
		return false
	}
	stop := &s.Stops[i]
	return !stop.Hidden && finite(stop.At.X) && finite(stop.At.Y)
}

// depot reports whether one of the stops is a depot.
func (s *Scene) depot(i int) bool { return i == 0 || s.Stops[i].Depot }

func finite(x float64) bool { return x-x == 0 }

// ends returns the stops that a leg joins.
func (r *Route) ends(leg int) (from, to int) {
	from, to = r.Start, r.End
	if leg > 0 {
		from = r.Stops[leg-1]
	}
	if leg < len(r.Stops) {
		to = r.Stops[leg]
	}
	return from, to
}

// legs returns the number of legs, which is zero for a route that is not driven.
func (r *Route) legs() int {
	if len(r.Stops) == 0 {
		return 0
	}
	return len(r.Stops) + 1
}

// onRoad reports whether a leg's shape runs from the road by one of its stops to the road by the other.
func (r *Route) onRoad(leg int) bool { return leg < len(r.Shapes) && len(r.Shapes[leg]) > 1 }
