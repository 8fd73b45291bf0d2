package atlas

import (
	"strings"

	"milkrun/app/internal/maps/osm/extract"
	"milkrun/render"
)

// kinds tells features by their tags.
type kinds map[[2]string]render.FeatureKind

// kindsOf reads lists such as "natural=wood,scrub landuse=forest".
func kindsOf(lists map[render.FeatureKind]string) kinds {
	table := kinds{}
	for kind, list := range lists {
		for tag := range strings.FieldsSeq(list) {
			key, values, _ := strings.Cut(tag, "=")
			for value := range strings.SplitSeq(values, ",") {
				table[[2]string{key, value}] = kind
			}
		}
	}
	return table
}

// of returns the topmost kind that the tags give.
func (k kinds) of(tags extract.Tags) (kind render.FeatureKind, ok bool) {
	for i := 0; i < len(tags); i += 2 {
		if own, known := k[[2]string{tags[i], tags[i+1]}]; known {
			kind, ok = max(kind, own), true
		}
	}
	return kind, ok
}

var (
	areas = kindsOf(map[render.FeatureKind]string{
		render.AreaBuilt: "landuse=residential,commercial,retail,farmyard amenity=school,university,college,hospital",
		render.AreaWorks: "landuse=industrial,railway,port,quarry aeroway=aerodrome,apron",
		render.AreaGreen: "landuse=grass,recreation_ground,village_green,cemetery,allotments,orchard,vineyard " +
			"leisure=park,garden,golf_course,pitch,playground natural=heath,wetland",
		render.AreaWood:  "landuse=forest natural=wood,scrub",
		render.AreaSand:  "natural=beach,sand",
		render.AreaWater: "natural=water waterway=riverbank,dock landuse=reservoir",
	})
	lines = kindsOf(map[render.FeatureKind]string{
		render.LineStream: "waterway=stream,canal", render.LineRiver: "waterway=river", render.LineFerry: "route=ferry",
		render.LineRunway: "aeroway=runway", render.LinePath: "highway=track,path,cycleway,footway,steps",
		render.LineRail:    "railway=rail,light_rail,narrow_gauge",
		render.RoadService: "highway=service,busway", render.RoadPedestrian: "highway=pedestrian",
		render.RoadMinor:    "highway=residential,unclassified,living_street,road,tertiary_link",
		render.RoadLink:     "highway=motorway_link,trunk_link,primary_link,secondary_link",
		render.RoadTertiary: "highway=tertiary", render.RoadSecondary: "highway=secondary", render.RoadPrimary: "highway=primary,trunk",
		render.RoadMotorway: "highway=motorway",
	})
	places = kindsOf(map[render.FeatureKind]string{
		render.PlaceQuarter: "place=neighbourhood,quarter", render.PlaceSuburb: "place=suburb,hamlet", render.PlaceVillage: "place=village",
		render.PlaceTown: "place=town,borough", render.PlaceCity: "place=city",
	})
)

func areaKind(tags extract.Tags) (render.FeatureKind, bool) {
	if tags.Has("building") {
		return render.AreaBuilding, true
	}
	return areas.of(tags)
}

// lineKind leaves out what would only clutter: sidings, culverts, and squares that are mapped as areas.
func lineKind(tags extract.Tags) (render.FeatureKind, bool) {
	kind, ok := lines.of(tags)
	hidden := tags.Is("area", "yes") || kind == render.LineRail && tags.Has("service") || kind <= render.LineRiver && tags.Has("tunnel")
	return kind, ok && !hidden
}
