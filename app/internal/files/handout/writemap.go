package handout

import (
	"encoding/json"
	"encoding/xml"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geojson"

	"milkrun/app/internal/compile"
	"milkrun/app/internal/geo"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/verdict"
	"milkrun/app/internal/words"
	"milkrun/render"
)

// stopsOf returns a route's stops, with the depots at which it starts, reloads and ends.
func stopsOf(route compile.RouteSummary) (stops []int) {
	for _, step := range route.Steps {
		if step.Stop >= 0 {
			stops = append(stops, step.Stop)
		}
	}
	return stops
}

// course returns a route's line: along the streets where their shapes are known, and otherwise from stop to stop.
func course(s *scenario.Scenario, route compile.RouteSummary) []geo.Point {
	var line []geo.Point
	stops := stopsOf(route)
	for k, to := range stops[min(1, len(stops)):] {
		if shape := s.Shape(route.VehicleName, stops[k], to); shape != nil {
			line = append(line, shape...)
			continue
		}
		for _, end := range []scenario.Place{s.Stops[stops[k]].Place, s.Stops[to].Place} {
			if end.Known {
				line = append(line, end.Point())
			}
		}
	}
	return slices.Compact(line)
}

var propertyName = strings.NewReplacer(" ", "_", "(", "", ")", "")

func properties(columns []column[int], item int) geojson.Properties {
	all := geojson.Properties{}
	for _, c := range columns {
		switch v, name := c.cell(item), strings.ToLower(propertyName.Replace(c.heading)); {
		case name == "" || v.text == "":
		case v.kind.number():
			all[name] = json.Number(v.text)
		default:
			all[name] = v.text
		}
	}
	return all
}

// writeGeoJSON writes a point for each stop and a line for each route, coloured as on the screen.
func writeGeoJSON(w io.Writer, s *scenario.Scenario, routes []compile.RouteSummary) error {
	plan, arrivals := s.Baseline, map[int]value{}
	if routes != nil {
		plan = s.Result.Plan
	}
	collection := geojson.NewFeatureCollection()
	for r, route := range routes {
		for _, visit := range route.Visits {
			arrivals[visit.Stop] = sheetTime(s, visit.Arrive)
		}
		var line orb.LineString
		for _, p := range course(s, route) {
			line = append(line, orb.Point{p.Lon, p.Lat})
		}
		if len(line) > 1 {
			f, colour := geojson.NewFeature(line), render.RouteColour(r+1, false)
			f.Properties = properties(routeColumns(s, routes), r)
			f.Properties["stroke"] = fmt.Sprintf("#%02x%02x%02x", colour.R, colour.G, colour.B)
			collection.Append(f)
		}
	}
	identity, _, needs := stopColumns(s)
	needs[0].heading = "Demand"
	leftOut, details := carriedColumns(s)
	columns := slices.Concat(details, identity, needs, planColumns(s, plan), leftOut,
		[]column[int]{stopType(s), {"Arrival", func(i int) value { return arrivals[i] }}})
	for _, i := range listedStops(s) {
		f := geojson.NewFeature(nil)
		if place := s.Stops[i].Place; place.Known {
			f.Geometry = orb.Point{place.X, place.Y}
		}
		f.Properties = properties(columns, i)
		collection.Append(f)
	}
	if routes != nil && s.Travel.Metric == scenario.Road {
		collection.ExtraMembers = geojson.Properties{"attribution": geo.OSMCredit}
	}
	return json.NewEncoder(w).Encode(collection)
}

// The parts of GPX 1.1 that navigation devices use, in the schema's order.
type (
	gpxFile struct {
		XMLName   xml.Name   `xml:"http://www.topografix.com/GPX/1/1 gpx"`
		Version   string     `xml:"version,attr"`
		Creator   string     `xml:"creator,attr"`
		Name      string     `xml:"metadata>name,omitempty"`
		Remark    string     `xml:"metadata>desc,omitempty"`
		Waypoints []gpxPoint `xml:"wpt"`
		Routes    []gpxRoute `xml:"rte"`
		Tracks    []gpxTrack `xml:"trk"`
	}
	gpxPoint struct {
		Lat         string `xml:"lat,attr"`
		Lon         string `xml:"lon,attr"`
		Name        string `xml:"name,omitempty"`
		Description string `xml:"desc,omitempty"`
	}
	gpxRoute struct {
		Name   string     `xml:"name"`
		Points []gpxPoint `xml:"rtept"`
	}
	gpxTrack struct {
		Name   string     `xml:"name"`
		Points []gpxPoint `xml:"trkseg>trkpt"`
	}
)

// writeGPX writes each stop as a waypoint and each route as a list of stops to navigate to. A route on roads is also
// a track, since a device would otherwise choose its own streets.
func writeGPX(w io.Writer, s *scenario.Scenario, routes []compile.RouteSummary) error {
	at := func(p geo.Point) gpxPoint { return gpxPoint{Lat: formatFloat(p.Lat), Lon: formatFloat(p.Lon)} }
	points := func(stops []int) (all []gpxPoint) {
		for _, i := range stops {
			if stop := s.Stops[i]; stop.Place.Known {
				p := at(stop.Place.Point())
				p.Name, p.Description = words.If(stop.Skip != "", "Left out: ")+stop.Label(),
					words.Dotted(stop.Address, stop.Skip, words.Dotted(verdict.Particulars(stop)...))
				all = append(all, p)
			}
		}
		return all
	}
	remark := verdict.LeftOut(s)
	if out := scenario.Unserved(s); routes != nil && len(out) > 0 {
		remark = words.Dotted(remark, "Not served: "+s.MentionAll(out))
	}
	file := gpxFile{Version: "1.1", Creator: "Milkrun", Name: s.Title, Remark: remark, Waypoints: points(listedStops(s))}
	for r, route := range routes {
		name := words.Dotted(fmt.Sprint("Route ", r+1), scenario.Driver(s, r+1))
		file.Routes = append(file.Routes, gpxRoute{name, points(stopsOf(route))})
		if s.Travel.Metric == scenario.Road {
			track := gpxTrack{Name: name}
			for _, p := range course(s, route) {
				track.Points = append(track.Points, at(p))
			}
			file.Tracks, file.Remark = append(file.Tracks, track), words.Dotted(remark, geo.OSMCredit)
		}
	}
	text, err := xml.MarshalIndent(file, "", " ")
	if err == nil {
		_, err = fmt.Fprintf(w, "%s%s\n", xml.Header, text)
	}
	return err
}
