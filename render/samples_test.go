package render_test

import (
	"cmp"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"milkrun/render"
)

// town returns a scene of n random stops, on routes of about perRoute stops that each serve a sector.
func town(n, perRoute int) *render.Scene {
	random := rand.New(rand.NewPCG(7, uint64(n)))
	s := &render.Scene{Stops: []render.Stop{{At: render.Point{X: 75, Y: 48}, Label: "Depot"}}, Ruler: render.Ruler{Unit: "km"}}
	var order []int
	for i := 1; i <= n; i++ {
		at := render.Point{X: 160 * random.Float64(), Y: 100 * random.Float64()}
		s.Stops = append(s.Stops, render.Stop{At: at, Label: "Shop " + strconv.Itoa(i), Demand: float64(10 + random.IntN(140))})
		order = append(order, i)
	}
	angle := func(i int) float64 { return math.Atan2(s.Stops[i].At.Y-48, s.Stops[i].At.X-75) }
	reach := func(i int) float64 { return math.Hypot(s.Stops[i].At.Y-48, s.Stops[i].At.X-75) }
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(angle(a), angle(b)) })
	for stops := range slices.Chunk(order, perRoute) {
		out, back := stops[:len(stops)/2], stops[len(stops)/2:]
		slices.SortFunc(out, func(a, b int) int { return cmp.Compare(reach(a), reach(b)) })
		slices.SortFunc(back, func(a, b int) int { return cmp.Compare(reach(b), reach(a)) })
		loads, load := make([]string, len(stops)+1), 0.0
		loads[len(stops)] = "0"
		for k, stop := range slices.Backward(stops) {
			load += s.Stops[stop].Demand
			loads[k] = fmt.Sprint(load)
		}
		s.Routes = append(s.Routes, render.Route{Stops: stops, Loads: loads, Label: fmt.Sprintf("%g/%d", load, 120*perRoute)})
	}
	return s
}

// awkwardNames has accents, Greek, Cyrillic and markup.
var awkwardNames = []string{"Café Žižkov", "Αθήνα", "Москва", "A<B & C", "Łódź (öst)"}

// village returns a small scene with awkward names and three stops at one spot.
func village() *render.Scene {
	s := town(22, 5)
	for i, name := range awkwardNames {
		s.Stops[i+1].Label = name
	}
	stops := s.Routes[1].Stops
	s.Stops[stops[2]].At, s.Stops[stops[3]].At = s.Stops[stops[1]].At, s.Stops[stops[1]].At
	return s
}

func changed(s *render.Scene, change func(*render.Scene)) *render.Scene {
	change(s)
	return s
}

// streets returns a basemap whose tiles, 30 world units across, each show two roads and a park.
func streets() *render.Basemap {
	tiles := map[image.Point]*image.RGBA{}
	return &render.Basemap{Credit: "© Test map", Tiles: func(visible render.Rect, _ float64) []render.Tile {
		var found []render.Tile
		for x := max(math.Floor(visible.Min.X/30), -3); x*30 < min(visible.Max.X, 240); x++ {
			for y := max(math.Floor(visible.Min.Y/30), -3); y*30 < min(visible.Max.Y, 180); y++ {
				key := image.Pt(int(x), int(y))
				if tiles[key] == nil {
					tile := image.NewRGBA(image.Rect(0, 0, 256, 256))
					draw.Draw(tile, tile.Rect, image.NewUniform(color.RGBA{232, 226, 216, 255}), image.Point{}, draw.Src)
					draw.Draw(tile, image.Rect(0, 100, 256, 112), image.White, image.Point{}, draw.Src)
					draw.Draw(tile, image.Rect(60, 0, 72, 256), image.White, image.Point{}, draw.Src)
					draw.Draw(tile, image.Rect(120, 140, 220, 230), image.NewUniform(color.RGBA{170, 215, 160, 255}), image.Point{}, draw.Src)
					tiles[key] = tile
				}
				bounds := render.Rect{Min: render.Point{X: 30 * x, Y: 30 * y}, Max: render.Point{X: 30*x + 30, Y: 30*y + 30}}
				found = append(found, render.Tile{Bounds: bounds, Image: tiles[key]})
			}
		}
		return found
	}}
}

// legs calls visit for each leg of each route, with the load on board.
func legs(s *render.Scene, visit func(from, to int, load float64)) {
	for _, route := range s.Routes {
		trip := slices.Concat([]int{0}, route.Stops, []int{0})
		for k, text := range route.Loads {
			load, _ := strconv.ParseFloat(text, 64)
			visit(trip[k], trip[k+1], load)
		}
	}
}

func search(name string, pace float64) render.Series {
	series := render.Series{Name: name, Samples: []render.Sample{{Seconds: 0.02, Cost: 2400, Bound: math.NaN()}}}
	for i := 1.0; i <= 12; i++ {
		series.Samples = append(series.Samples, render.Sample{Seconds: i * i / 20, Cost: 1200 + math.Floor(160/i), Bound: 1200 - math.Floor(pace/i)})
	}
	return series
}

func day() []render.Timeline {
	var routes []render.Timeline
	for r := range 4 {
		route := render.Timeline{Start: 480, End: 480}
		for i := range 5 {
			arrive := route.End + float64(15+7*((r+i)%4))
			start := arrive + float64(20*((r+i)%3/2))
			route.Visits = append(route.Visits, render.Visit{
				Name: awkwardNames[i], Arrive: arrive, Start: start, Leave: start + 18, Open: start - float64(20*((r+i+1)%3)), Close: start + 30, HasWindow: true,
			})
			route.End = start + 18
		}
		route.End += 25
		routes = append(routes, route)
	}
	return routes
}

func methodsTable() *render.Table {
	return &render.Table{
		Keyed:   true,
		Columns: []render.Column{{Title: "Method"}, {Title: "Rows", Right: true}, {Title: "LP bound", Right: true}, {Title: "Gap", Right: true}},
		Rows:    [][]string{{"gg", "526", "1,020.5", "2.5%"}, {"2cf-m", "1,318", "1,104.25", "1.6%"}},
	}
}

func titled(s *render.Scene) *render.Figure {
	figure := &render.Figure{
		Title: "Tournée <Ωμέγα> & Юг", Subtitle: "22 stops · cost 1,213", Body: s, Footer: "Drawn for a test",
		Status: render.Status{Text: "Proved optimal", Tone: render.Good},
	}
	for r, route := range s.Routes {
		figure.Legend = append(figure.Legend, render.LegendEntry{Route: r + 1, Label: route.Label, Detail: fmt.Sprint(len(route.Stops), " stops"), Full: 0.8})
	}
	return figure
}

// gallery returns a picture of every kind and of every layer, by name. Those whose names end in "dark" are drawn so.
func gallery() map[string]render.Picture {
	return map[string]render.Picture{
		"figure":    titled(village()),
		"many-dark": titled(town(300, 7)),
		"editing": changed(village(), func(s *render.Scene) {
			s.Stale, s.Selected, s.Conflict, s.Schematic = true, []int{1, 2}, []int{3, 4}, true
			s.Hover = &render.Hover{Stop: 5, Lines: []string{awkwardNames[4], "Demand 40"}}
			s.Band = &render.Rect{Min: render.Point{X: 30, Y: 30}, Max: render.Point{X: 160, Y: 120}}
			s.Guide = []render.Point{s.Stops[6].At, s.Stops[7].At}
		}),
		"loads": changed(village(), func(s *render.Scene) {
			s.LegLoads, s.Routes[0].Locked, s.Routes[2].Broken = true, true, true
			s.Together, s.Baseline = [][2]int{{s.Routes[3].Stops[0], s.Routes[3].Stops[2]}}, town(22, 8).Routes
		}),
		"streets-dark": changed(village(), func(s *render.Scene) {
			s.Basemap, s.Focus = streets(), 1
			s.Vehicles = []render.Vehicle{{Route: 1, Leg: 2, Along: 0.4, Full: 0.6, Label: "360"}}
			first := s.Stops[s.Routes[0].Stops[0]].At
			s.Routes[0].Shapes = [][]render.Point{{{X: 75, Y: first.Y}}}
		}),
		"proof": changed(village(), func(s *render.Scene) {
			legs(s, func(from, to int, load float64) {
				s.Edges = append(s.Edges, render.Edge{From: from, To: to, Value: min(0.25+load/200, 1)})
			})
			s.Cuts = [][]int{s.Routes[0].Stops, s.Routes[2].Stops}
			s.Caption = "Demand 1,310 needs 3 vehicles; the relaxation sends 2.2"
		}),
		"flows": changed(town(12, 4), func(s *render.Scene) {
			legs(s, func(from, to int, load float64) {
				s.Flows = append(s.Flows, render.Flow{From: from, To: to, Value: load, Label: fmt.Sprint(load)},
					render.Flow{From: to, To: from, Value: 480 - load, Label: fmt.Sprint(480 - load)})
			})
		}),
		"bounds": &render.BoundsChart{Series: []render.Series{search("", 180)}, Now: 8},
		"methods-dark": &render.Figure{
			Title: "Methods", Body: &render.BoundsChart{Series: []render.Series{search("gg", 220), search("2cf-m", 80)}}, Table: methodsTable(),
		},
		"sweep": &render.SweepChart{Axis: "Vehicles", Selected: 3, Points: []render.SweepPoint{
			{X: 2, State: render.Impossible},
			{X: 3, Cost: 534, State: render.Proved},
			{X: 4, Cost: 503, State: render.Proved},
			{X: 5, Cost: 503, Bound: 495, State: render.Open},
			{X: 6},
		}},
		"schedule":       &render.ScheduleChart{Routes: day(), Clock: true},
		"schedule-focus": &render.ScheduleChart{Routes: day(), Clock: true, Focus: 2},
	}
}
