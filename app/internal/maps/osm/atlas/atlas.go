// Package atlas is the street map of an extract: its features at several degrees of detail, and tiles drawn from them.
package atlas

import (
	"math"
	"slices"

	"milkrun/app/internal/maps/osm/flat"
	"milkrun/app/internal/maps/osm/plane"
	"milkrun/render"
)

// bandLevels holds the level up to which each degree of detail serves. See render.FeatureKind.Level.
var bandLevels = [...]float64{9, 12, 14.5, 30}

// Atlas is safe for concurrent use.
type Atlas struct {
	// frame has one element: the box around the bulk of the map.
	frame    []plane.Box
	features []feature
	parts    flat.Lists[plane.Point]
	names    flat.Texts
	// bands finds the features of each degree of detail.
	bands [len(bandLevels)]plane.Tree
}

// feature is a render.Feature, whose parts run from first up to end.
type feature struct {
	first, end, name int32
	importance       float32
	kind             render.FeatureKind
	layer            int8
	oneWay           bool
}

// Columns returns what is saved.
func (a *Atlas) Columns() []flat.Column {
	columns := slices.Concat([]flat.Column{flat.Of(&a.frame), flat.Of(&a.features)}, a.parts.Columns(), a.names.Columns())
	for i := range a.bands {
		columns = append(columns, a.bands[i].Columns()...)
	}
	return columns
}

// Frame returns the box around the bulk of the map.
func (a *Atlas) Frame() plane.Box { return a.frame[0] }

// within returns the features that show in a view of render's world, where y points up.
func (a *Atlas) within(view render.Viewport) []render.Feature {
	level := math.Log2(view.Zoom / 256)
	band, _ := slices.BinarySearch(bandLevels[:len(bandLevels)-1], level)
	visible := view.Visible()
	units := func(v float64) int32 { return int32(min(max(v, 0), 1) * plane.Side) }
	box := plane.Box{Min: plane.Point{X: units(visible.Min.X), Y: units(-visible.Max.Y)}, Max: plane.Point{X: units(visible.Max.X), Y: units(-visible.Min.Y)}}
	var numbers []int32
	a.bands[band].Search(box.Grown(render.StreetMargin/view.Zoom*plane.Side), func(number int32) {
		if a.features[number].kind.Level() <= level {
			numbers = append(numbers, number)
		}
	})
	slices.Sort(numbers) // so that neighbouring tiles draw them in one order
	features := make([]render.Feature, len(numbers))
	for i, number := range numbers {
		f := a.features[number]
		features[i] = render.Feature{Kind: f.kind, Name: a.names.Text(f.name), Layer: int(f.layer), OneWay: f.oneWay, Importance: float64(f.importance)}
		for part := f.first; part < f.end; part++ {
			line := a.parts.At(part)
			points := make([]render.Point, len(line))
			for j, p := range line {
				points[j] = render.Point{X: float64(p.X) / plane.Side, Y: -float64(p.Y) / plane.Side}
			}
			features[i].Parts = append(features[i].Parts, points)
		}
	}
	return features
}
