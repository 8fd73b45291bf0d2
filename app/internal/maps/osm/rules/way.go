package rules

import (
	"cmp"
	"strings"

	"milkrun/app/internal/maps/osm/extract"
)

// Passage is how a vehicle may use a way.
type Passage struct {
	// Sides holds the direction of the way's nodes, and then the other.
	Sides [2]Side
	// Reluctance, from 1 up, is how much longer than it takes the way seems to a driver who is choosing a route.
	Reluctance float64
	Ferry      bool
	// Seconds is the time for the whole of a ferry's way, if that is known.
	Seconds float64
	// NoStopping marks a way on which no stop can lie.
	NoStopping bool
}

// Side is one direction of a way. Access is Closed, Local or Open.
type Side struct {
	Access Access
	KmH    float64
}

// FerryWait is the seconds lost by boarding a ferry.
const FerryWait = 15 * 60

const ferryKmH, walkingKmH = 10, 5

// class is what a kind of highway allows unless its tags say more. A speed of zero shuts out whatever the tags say.
type class struct {
	motor    Access
	motorKmH float64
	cycle    Access
	cycleKmH float64
	// cycleReluctance keeps cycles off busy roads where there is a choice.
	cycleReluctance float64
}

var classes = map[string]class{
	"motorway": {Open, 90, Closed, 16, 2}, "motorway_link": {Open, 45, Closed, 16, 2},
	"trunk": {Open, 85, Open, 16, 2}, "trunk_link": {Open, 40, Open, 16, 2},
	"primary": {Open, 65, Open, 16, 1.3}, "primary_link": {Open, 30, Open, 16, 1.3},
	"secondary": {Open, 55, Open, 16, 1.2}, "secondary_link": {Open, 25, Open, 16, 1.2},
	"tertiary": {Open, 40, Open, 16, 1.1}, "tertiary_link": {Open, 20, Open, 16, 1.1},
	"unclassified": {Open, 25, Open, 16, 1}, "residential": {Open, 25, Open, 16, 1}, "road": {Open, 15, Open, 14, 1},
	"living_street": {Open, 10, Open, 10, 1}, "service": {Open, 15, Open, 14, 1},
	"track": {Closed, 10, Open, 12, 1}, "pedestrian": {Closed, 5, pushed, 10, 1}, "busway": {Closed, 25, Closed, 16, 1},
	"cycleway": {Closed, 0, Open, 16, 1}, "path": {Closed, 0, Open, 10, 1.2}, "footway": {Closed, 0, pushed, 10, 1},
	"bridleway": {Closed, 0, Closed, 8, 1},
}

// roughKmH caps a motor's speed by the values of surface, smoothness and tracktype. A cycle keeps a third as much.
var roughKmH = map[string]float64{
	"compacted": 80, "fine_gravel": 80, "paving_stones": 60, "gravel": 40, "unpaved": 40, "ground": 40, "dirt": 40, "grass": 40,
	"sett": 40, "pebblestone": 40, "wood": 40, "cobblestone": 30, "unhewn_cobblestone": 30, "earth": 20, "sand": 20, "mud": 10,
	"intermediate": 80, "bad": 40, "very_bad": 20, "horrible": 10, "very_horrible": 5,
	"grade1": 60, "grade2": 40, "grade3": 30, "grade4": 25, "grade5": 20,
}

var sides = [2]string{":forward", ":backward"}

// Way returns how the vehicle may use a way, or false if it may not.
func (v *Vehicle) Way(tags extract.Tags) (Passage, bool) {
	highway := tags.Get("highway")
	c, known := classes[highway]
	ferry := tags.Is("route", "ferry", "shuttle_train")
	if ferry {
		c = class{Closed, ferryKmH, Closed, ferryKmH, 1}
	} else if !known || tags.Is("area", "yes") || tags.Is("oneway", "reversible") || tags.Is("smoothness", "impassable") {
		return Passage{}, false
	}
	p := Passage{Ferry: ferry, NoStopping: ferry || strings.HasPrefix(highway, "motorway") || tags.Is("tunnel", "yes")}
	if ferry {
		p.Seconds = duration(tags.Get("duration"))
	}
	flow := v.flow(tags)
	for i, side := range sides {
		if p.Sides[i].Access = Closed; flow[i] && v.fits(tags, side) {
			p.Sides[i] = v.side(tags, side, c, ferry)
		}
	}
	if p.Reluctance = c.cycleReluctance; !v.cycle {
		p.Reluctance = reluctance(tags, flow[0] && flow[1])
	}
	return p, p.Sides[0].Access != Closed || p.Sides[1].Access != Closed
}

func (v *Vehicle) side(tags extract.Tags, side string, c class, ferry bool) Side {
	usual, kmh := c.motor, c.motorKmH
	if v.cycle {
		usual, kmh = c.cycle, c.cycleKmH
	}
	if v.cycle && tags.Is("motorroad", "yes") || tags.Is("service", "emergency_access") {
		usual = Closed
	}
	access, key := v.access(tags, side)
	if key == "access" && usual != Open && access != Closed && !ferry && !tags.Is("highway", "track") {
		access = unsaid // access=yes on a footway is not meant for lorries
	}
	switch access = cmp.Or(access, usual); {
	case access == Closed || kmh == 0:
		return Side{Access: Closed}
	case ferry:
		return Side{Open, kmh}
	case access == pushed:
		return Side{Open, walkingKmH}
	}
	return Side{access, v.speed(tags, side, kmh, usual == Open)}
}

// speed starts from the speed of the way's class. On a road proper, a limit replaces that.
func (v *Vehicle) speed(tags extract.Tags, side string, kmh float64, road bool) float64 {
	const shareOfLimit = 0.8
	limit := shareOfLimit * kmPerHour(tags.Get("maxspeed:"+v.keys[0], "maxspeed:advisory", "maxspeed"+side, "maxspeed", "maxspeed:type", "source:maxspeed"))
	if limit > 0 && (road && !v.cycle || limit < kmh) {
		kmh = limit
	}
	for _, key := range [...]string{"surface", "smoothness", "tracktype"} {
		if most, rough := roughKmH[tags.Get(key)]; rough && v.cycle {
			kmh = min(kmh, max(most/3, walkingKmH))
		} else if rough {
			kmh = min(kmh, most)
		}
	}
	return max(min(kmh*v.pace, v.top), 1)
}

// flow returns whether the vehicle may go along the way, and against it.
func (v *Vehicle) flow(tags extract.Tags) [2]bool {
	oneway := tags.Get("oneway")
	if oneway == "" && (tags.Is("highway", "motorway") || tags.Is("junction", "roundabout", "circular")) {
		oneway = "yes"
	}
	if v.cycle && strings.HasPrefix(tags.Get("cycleway", "cycleway:left", "cycleway:right"), "opposite") {
		oneway = "no"
	}
	for _, key := range v.keys {
		if own := tags.Get("oneway:" + key); own != "" {
			oneway = own
			break
		}
	}
	return [2]bool{oneway != "-1", oneway != "yes" && oneway != "1" && oneway != "true"}
}

// reluctance makes a driver prefer a proper road to a yard, or to a lane where oncoming traffic must be waited for.
func reluctance(tags extract.Tags, twoWay bool) float64 {
	width := cmp.Or(metres(tags.Get("width")), 99)
	switch {
	case tags.Is("oneway", "alternating"):
		return 2.5
	case tags.Is("service", "alley", "parking", "parking_aisle", "driveway", "drive-through"), twoWay && (width <= 3 || tags.Is("lanes", "1")):
		return 2
	case !twoWay:
		return 1
	case width < 4:
		return 1.65
	case width < 5, tags.Is("lane_markings", "no"):
		return 1.33
	case width < 6:
		return 1.25
	}
	return 1
}
