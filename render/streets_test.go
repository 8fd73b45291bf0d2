package render_test

import (
	"bytes"
	"image"
	"slices"
	"testing"

	"milkrun/render"
)

// onStreets returns a scene that is nothing but a street map of some features around the origin.
func onStreets(width float64, features ...render.Feature) *render.Scene {
	view := render.Viewport{Zoom: 256 << 15, Width: width, Height: 300}
	return &render.Scene{View: view, Basemap: &render.Basemap{
		Credit: "© The surveyors of this map · example.org/copyright",
		Streets: func(visible render.Rect, _ float64, style render.Style) ([]render.Tile, []*render.Name) {
			picture, names := new(render.StreetPainter).Draw(view, slices.Clone(features), style)
			return []render.Tile{{Bounds: visible, Image: picture}}, names
		},
	}}
}

func TestNoNameIsWrittenOverAGreaterOne(t *testing.T) {
	place := func(kind render.FeatureKind, name string) render.Feature {
		return render.Feature{Kind: kind, Name: name, Parts: [][]render.Point{{{}}}}
	}
	draw := func(features ...render.Feature) *image.RGBA {
		return new(render.Screen).Draw(onStreets(400, features...), 400, 300, render.Style{})
	}
	city := place(render.PlaceCity, "Ashby")
	bare, alone, crowded := draw(), draw(city), draw(place(render.PlaceVillage, "Little Wick"), city, place(render.PlaceSuburb, "Old Town"))
	middle := func(img *image.RGBA) (pixels []byte) {
		for y := 143; y < 157; y++ {
			pixels = append(pixels, img.Pix[img.PixOffset(170, y):img.PixOffset(230, y)]...)
		}
		return pixels
	}
	switch {
	case bytes.Equal(middle(bare), middle(alone)):
		t.Error("the city has no name")
	case !bytes.Equal(middle(alone), middle(crowded)):
		t.Error("another name lies on the city's")
	case bytes.Equal(alone.Pix, crowded.Pix):
		t.Error("no other name has moved aside")
	}
}

func TestASmallMapsCreditLeavesRoomForTheScale(t *testing.T) {
	for width, want := range map[int]string{320: "© The surveyors of this map", 800: "© The surveyors of this map · example.org/copyright"} {
		var svg bytes.Buffer
		if err := render.Write(&svg, render.SVG, onStreets(float64(width)), width, 300, render.Style{}); err != nil {
			t.Fatal(err)
		}
		if texts := svgTexts(t, svg.Bytes()); !slices.Contains(texts, want) {
			t.Errorf("at %d pixels the map says %q, want %q", width, texts, want)
		}
	}
}
