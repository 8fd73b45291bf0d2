package scene

import (
	"context"

	"milkrun/app/internal/geo"
	"milkrun/app/internal/maps"
	"milkrun/app/internal/scenario"
	"milkrun/render"
)

// Projection converts between places and a scene's world. The globe becomes Web Mercator's unit square, upside down
// because a world's y points up; the plane stays as it is.
type Projection struct {
	globe bool
	miles bool
	unit  string
}

// ProjectionOf returns the projection of the scenario's map.
func ProjectionOf(s *scenario.Scenario) Projection { return projectionOf(s, s.Layout()) }

func projectionOf(s *scenario.Scenario, layout scenario.Layout) Projection {
	p := Projection{globe: s.Globe && !layout.Schematic, miles: s.Travel.Miles}
	if s.Travel.Metric == scenario.Straight || s.Travel.Metric == scenario.Manhattan {
		p.unit = s.Travel.Unit // under other metrics it is the unit of the distances, not of the coordinates
	}
	return p
}

// World returns where a place is drawn.
func (p Projection) World(place scenario.Place) render.Point {
	if p.globe {
		return mercator(place.Point())
	}
	return render.Point{X: place.X, Y: place.Y}
}

// Place is the inverse of World.
func (p Projection) Place(at render.Point) scenario.Place {
	if p.globe {
		point := geo.Unproject(at.X, -at.Y)
		return scenario.LatLon(point.Lat, point.Lon)
	}
	return scenario.At(at.X, at.Y)
}

// Fit returns the view fitted to a scene. With no stops it shows the continents, or a square of 100 units; with all
// of them at one spot, a neighbourhood of that.
func (p Projection) Fit(view render.Viewport, m *render.Scene) render.Viewport {
	bounds, ok := m.Bounds()
	reach := 50.0
	if p.globe {
		reach = 1e-4 // about 3 km
	}
	switch {
	case !ok && p.globe:
		bounds = render.RectBetween(mercator(geo.Point{Lat: -45, Lon: -130}), mercator(geo.Point{Lat: 65, Lon: 155}))
	case !ok:
		bounds.Max = render.Point{X: 2 * reach, Y: 2 * reach}
	case bounds.Min == bounds.Max:
		bounds.Min = render.Point{X: bounds.Min.X - reach, Y: bounds.Min.Y - reach}
		bounds.Max = render.Point{X: bounds.Max.X + reach, Y: bounds.Max.Y + reach}
	}
	return view.Fit(bounds)
}

// WorldOf returns where a part of the globe is drawn.
func WorldOf(r geo.Rect) render.Rect {
	return render.RectBetween(render.Point{X: r.MinX, Y: -r.MinY}, render.Point{X: r.MaxX, Y: -r.MaxY})
}

func mercator(p geo.Point) render.Point {
	x, y := geo.Project(p)
	return render.Point{X: x, Y: -y}
}

func (p Projection) ruler() render.Ruler {
	if !p.globe {
		return render.Ruler{Unit: p.unit}
	}
	unit, metres := "km", 1000.0
	if p.miles {
		unit, metres = "mi", 1609.344
	}
	return render.Ruler{Unit: unit, Length: func(at render.Point) float64 {
		return geo.MetresPerUnit(geo.Unproject(at.X, -at.Y).Lat) / metres
	}}
}

// basemap returns a street map that draws the tiles that find gets from a source.
func basemap(source maps.Tiles, find func(maps.Tiles, geo.Rect, float64) []maps.Tile) *render.Basemap {
	from := func(source maps.Tiles, visible render.Rect, zoom float64) (tiles []render.Tile, names []*render.Name) {
		for _, t := range find(source, geo.Rect{MinX: visible.Min.X, MinY: -visible.Max.Y, MaxX: visible.Max.X, MaxY: -visible.Min.Y}, zoom) {
			tiles = append(tiles, render.Tile{Image: t.Image, Bounds: WorldOf(t.Bounds)})
			names = append(names, t.Names...)
		}
		return tiles, names
	}
	if styled, ok := source.(maps.Styled); ok {
		return &render.Basemap{Credit: source.Credit(), Streets: func(visible render.Rect, zoom float64, style render.Style) ([]render.Tile, []*render.Name) {
			return from(styled.In(style), visible, zoom)
		}}
	}
	return &render.Basemap{Credit: source.Credit(), Tiles: func(visible render.Rect, zoom float64) []render.Tile {
		tiles, _ := from(source, visible, zoom)
		return tiles
	}}
}

// awaitTiles makes a map wait for its street tiles until ctx ends. Where they do not come, the grid shows.
func awaitTiles(ctx context.Context, m *render.Scene, tiles maps.Tiles) {
	if m.Basemap == nil {
		return
	}
	m.Basemap = basemap(tiles, func(tiles maps.Tiles, view geo.Rect, zoom float64) []maps.Tile {
		found, _ := tiles.Await(ctx, view, zoom) // Tiles.Err tells of a failure; the picture is made regardless
		return found
	})
}
