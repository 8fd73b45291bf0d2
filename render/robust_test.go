package render_test

import (
	"bytes"
	"io"
	"math"
	"strings"
	"testing"

	"milkrun/render"
)

func oddities() map[string]render.Picture {
	nan := math.NaN()
	zoomed := func(factor float64) *render.Scene {
		return changed(fitted(gallery()["proof"].(*render.Scene), galleryWidth, galleryHeight), func(s *render.Scene) {
			s.Stale, s.View = true, s.View.ZoomAt(s.View.ToScreen(s.Stops[1].At), factor)
		})
	}
	return map[string]render.Picture{
		"empty map": &render.Scene{Hint: "Click to add a stop"},
		"no depot":  changed(village(), func(s *render.Scene) { s.Stops[0].Hidden = true }),
		"wild places": changed(village(), func(s *render.Scene) {
			s.Stops[1].At.X, s.Stops[2].At.Y, s.Stops[3].At.X, s.Stops[4].Demand = nan, math.Inf(1), 1e15, nan
		}),
		"wild indices": changed(village(), func(s *render.Scene) {
			s.Focus, s.Selected, s.Together, s.Cuts = 99, []int{-1, 99}, [][2]int{{1, 99}, {2, 2}}, [][]int{{99}, nil}
			s.Routes[0].Stops[1], s.Hover, s.LegLoads = 99, &render.Hover{Stop: 99}, true
			s.Vehicles, s.Edges = []render.Vehicle{{Route: 99}, {Route: 1, Leg: 99}, {Route: 1, Leg: 1}}, []render.Edge{{From: 99}, {To: 1, Value: nan}}
		}),
		"zoomed far in":  zoomed(1e10),
		"zoomed far out": zoomed(1e-10),
		"no trace":       &render.BoundsChart{Series: []render.Series{{}}},
		"nothing known":  &render.BoundsChart{Series: []render.Series{{Samples: []render.Sample{{Cost: nan, Bound: nan}}}}},
		"cost of zero":   &render.BoundsChart{Series: []render.Series{{Samples: []render.Sample{{}}}}},
		"no sweep":       &render.SweepChart{},
		"one impossible": &render.SweepChart{Points: []render.SweepPoint{{State: render.Impossible}}},
		"no time":        &render.ScheduleChart{Routes: []render.Timeline{{}}, Focus: 1},
		"ragged table":   &render.Table{Columns: make([]render.Column, 2), Rows: [][]string{nil, {"a", "b", "c"}}},
		"empty figure":   &render.Figure{Table: &render.Table{}},
		"empty slide":    &render.Slide{},
	}
}

func TestOddPicturesDrawWithoutBadNumbers(t *testing.T) {
	for name, picture := range oddities() {
		t.Run(name, func(t *testing.T) {
			decoded(t, written(t, render.PNG, picture, render.Style{}))
			if svg := string(written(t, render.SVG, picture, render.Style{})); strings.Contains(svg, "NaN") || strings.Contains(svg, "Inf") {
				t.Error("the SVG holds a number that is not finite")
			}
		})
	}
}

func TestPicturesFillAnySize(t *testing.T) {
	var screen render.Screen
	for name, picture := range gallery() {
		for _, size := range [][2]int{{1, 1}, {7, 400}, {400, 7}, {64, 48}, {330, 500}} {
			img := screen.Draw(picture, size[0], size[1], render.Style{Scale: 1.25})
			if img.Rect.Dx() != size[0] || img.Rect.Dy() != size[1] || !img.Opaque() {
				t.Errorf("%s at %v gives %v, opaque: %v", name, size, img.Rect, img.Opaque())
			}
		}
	}
}

func TestAnImpossibleSizeOrFormatIsRefusedByName(t *testing.T) {
	for _, size := range [][2]int{{0, 10}, {-1, -1}, {30_000, 10}, {15_000, 15_000}} {
		if err := render.Write(io.Discard, render.PNG, village(), size[0], size[1], render.Style{}); err == nil || !strings.Contains(err.Error(), "pixels") {
			t.Errorf("size %v: %v", size, err)
		}
	}
	if err := render.Write(io.Discard, "gif", village(), 10, 10, render.Style{}); err == nil || !strings.Contains(err.Error(), "gif") {
		t.Errorf("format gif: %v", err)
	}
}

func TestAFrameDoesNotDependOnTheFramesBefore(t *testing.T) {
	var used render.Screen
	s := changed(fitted(village(), 400, 300), func(s *render.Scene) { s.Basemap = streets() })
	for _, picture := range gallery() {
		used.Draw(picture, 400, 300, render.Style{Dark: true})
		s.View = s.View.Pan(7.3, -2.1).ZoomAt(render.Point{X: 100, Y: 100}, 1.3)
		used.Draw(s, 400, 300, render.Style{Dark: true})
		s.View = s.View.ZoomAt(render.Point{}, 1.01)
		if !bytes.Equal(used.Draw(s, 400, 300, render.Style{Dark: true}).Pix, new(render.Screen).Draw(s, 400, 300, render.Style{Dark: true}).Pix) {
			t.Fatalf("at zoom %v a used screen draws another picture than a new one", s.View.Zoom)
		}
	}
}

func TestPanningAllocatesAlmostNothing(t *testing.T) {
	s := fitted(town(1000, 23), 700, 450)
	var screen render.Screen
	if n := testing.AllocsPerRun(10, func() {
		s.View = s.View.Pan(1, 1)
		screen.Draw(s, 700, 450, render.Style{})
	}); n > 10 {
		t.Errorf("a frame makes %v allocations", n)
	}
}
