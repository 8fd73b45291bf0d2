package rules

import (
	"iter"
	"strings"

	"milkrun/app/internal/maps/osm/extract"
)

// Access is a degree of permission, from least to most.
type Access uint8

// The degrees.
const (
	unsaid Access = iota
	Closed
	// Local is for reaching a stop, never for a short cut.
	Local
	// pushed is for a cycle at walking pace.
	pushed
	Open
)

var accessOf = map[string]Access{
	"yes": Open, "permissive": Open, "designated": Open, "public": Open, "discouraged": Local, "use_sidepath": Local, "dismount": pushed,
	"destination": Local, "delivery": Local, "customers": Local, "private": Local, "local": Local, "permit": Local, "residents": Local,
	"no": Closed, "agricultural": Closed, "forestry": Closed, "psv": Closed, "bus": Closed, "taxi": Closed, "emergency": Closed,
	"military": Closed, "official": Closed, "restricted": Closed,
}

// values yields the parts of a list such as "private; yes".
func values(list string) iter.Seq[string] {
	return strings.FieldsFuncSeq(list, func(r rune) bool { return r == ';' || r == ' ' || r == ',' })
}

// access returns what the most specific key says, and that key. side is ":forward", ":backward" or "".
func (v *Vehicle) access(tags extract.Tags, side string) (Access, string) {
	for _, key := range v.keys {
		best := unsaid
		for value := range values(tags.Get(key+side, key)) {
			best = max(best, accessOf[value])
		}
		if best != unsaid {
			return best, key
		}
	}
	return unsaid, ""
}

// fits reports whether the vehicle is within every limit on size.
func (v *Vehicle) fits(tags extract.Tags, side string) bool {
	within := func(own float64, read func(string) float64, keys ...string) bool {
		for _, key := range keys {
			if limit := read(tags.Get(key+":"+v.keys[0], key+side, key)); limit > 0 && own > limit+1e-9 {
				return false
			}
		}
		return true
	}
	return within(v.tonnes, tonnes, "maxweight", "maxweightrating") && within(v.height, metres, "maxheight", "maxheight:physical") &&
		within(v.width, metres, "maxwidth", "maxwidth:physical") && within(v.length, metres, "maxlength")
}

// Barrier returns who may pass a node, and the seconds that passing takes.
func (v *Vehicle) Barrier(tags extract.Tags) (Access, float64) {
	const gateSeconds = 60
	barrier := tags.Get("barrier")
	if !v.fits(tags, "") {
		return Closed, 0
	}
	// On a crossing, access tags speak of the path that crosses.
	if access, _ := v.access(tags, ""); access != unsaid && (barrier != "" || !tags.Is("highway", "crossing") && !tags.Has("railway")) {
		if access == pushed {
			return Open, 0
		}
		return access, 0
	}
	switch barrier {
	case "", "no", "toll_booth", "border_control", "cattle_grid", "entrance", "sally_port", "height_restrictor", "arch":
		return Open, 0
	case "gate", "lift_gate", "swing_gate", "sliding_gate":
		if v.cycle {
			return Open, gateSeconds / 6
		}
		return Open, gateSeconds
	case "wall", "fence", "stile", "turnstile", "full-height_turnstile", "kissing_gate":
		return Closed, 0
	}
	if v.cycle || tags.Is("bollard", "rising") || barrier == "kerb" && (tags.Is("kerb", "lowered", "flush") || tags.Is("highway", "crossing")) {
		return Open, 0
	}
	return Closed, 0
}

// Delay returns the seconds lost to a signal or a sign at a node, along its way and against it.
func Delay(tags extract.Tags) (seconds [2]float64) {
	var wait float64
	switch tags.Get("highway") {
	case "traffic_signals", "stop":
		wait = 2
	case "give_way":
		wait = 1
	}
	for side, other := range [2]string{"backward", "forward"} {
		if tags.Get("traffic_signals:direction", "direction") != other {
			seconds[side] = wait
		}
	}
	return seconds
}
