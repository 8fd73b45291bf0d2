package render_test

import (
	"math"
	"slices"
	"testing"

	"milkrun/render"
)

func TestZoomingKeepsWhatIsUnderThePointerInPlace(t *testing.T) {
	view, pointer := fitted(village(), 800, 600).View, render.Point{X: 123, Y: 456}
	before := view.ToWorld(pointer)
	zoomed := view.ZoomAt(pointer, 3)
	if after := zoomed.ToScreen(before); math.Hypot(after.X-pointer.X, after.Y-pointer.Y) > 1e-9 || zoomed.Zoom != 3*view.Zoom {
		t.Errorf("the point moved to %v, and the zoom from %v to %v", after, view.Zoom, zoomed.Zoom)
	}
	if after := view.Pan(10, -20).ToScreen(before); math.Hypot(after.X-133, after.Y-436) > 1e-9 {
		t.Errorf("a pan by (10, -20) moved %v to %v", pointer, after)
	}
}

func TestFittingShowsEveryStop(t *testing.T) {
	s := fitted(town(200, 10), 300, 700)
	if got := s.StopsIn(render.Rect{Max: render.Point{X: 300, Y: 700}}); len(got) != len(s.Stops) {
		t.Errorf("%d of %d stops are on the screen", len(got), len(s.Stops))
	}
}

func TestStopsAtOneSpotCanEachBePicked(t *testing.T) {
	for _, n := range []int{2, 3, 8, 60} {
		for _, depot := range []render.Point{{X: 50, Y: 50}, {}} {
			s := &render.Scene{Stops: make([]render.Stop, n+1)}
			s.Stops[0].At = depot
			fitted(s, 800, 600)
			for i := range s.Stops {
				centre, radius := s.Marker(i)
				if got, ok := s.StopAt(centre); !ok || got != i {
					t.Errorf("with %d at one spot, a click on stop %d picks %d, %v", n, i, got, ok)
				}
				for k := range i {
					if other, r := s.Marker(k); math.Hypot(other.X-centre.X, other.Y-centre.Y) < radius+r {
						t.Errorf("with %d at one spot, markers %d and %d overlap", n, k, i)
					}
				}
			}
		}
	}
}

func TestMarkersGrowWithDemandAndHiddenStopsHaveNone(t *testing.T) {
	s := fitted(&render.Scene{Stops: []render.Stop{
		{}, {At: render.Point{X: 1}}, {At: render.Point{X: 2}, Demand: 5}, {At: render.Point{X: 3}, Demand: 50}, {At: render.Point{X: 99}, Hidden: true},
	}}, 800, 600)
	var radii []float64
	for i := 1; i <= 4; i++ {
		_, radius := s.Marker(i)
		radii = append(radii, radius)
	}
	if radii[0] <= 0 || radii[1] <= radii[0] || radii[2] <= radii[1] || radii[3] != 0 {
		t.Errorf("the radii are %v", radii)
	}
	if got := s.StopsIn(render.RectBetween(render.Point{X: 1e6, Y: 600}, render.Point{X: 400})); !slices.Equal(got, []int{2, 3}) {
		t.Errorf("the right half holds %v", got)
	}
}

func TestALegIsPickedAlongItsRoad(t *testing.T) {
	s := fitted(&render.Scene{
		Stops:  []render.Stop{{}, {At: render.Point{X: 10, Y: 10}}},
		Routes: []render.Route{{}, {Stops: []int{1}, Shapes: [][]render.Point{nil, {{X: 10}}}}},
	}, 800, 600)
	for at, want := range map[render.Point]int{{X: 5, Y: 5}: 0, {X: 10, Y: 5}: 1} {
		if route, leg, ok := s.LegAt(s.View.ToScreen(at)); !ok || route != 2 || leg != want {
			t.Errorf("at %v: route %d, leg %d, %v", at, route, leg, ok)
		}
	}
	if _, _, ok := s.LegAt(s.View.ToScreen(render.Point{X: 1, Y: 9})); ok {
		t.Error("a click far from the route picks it")
	}
}

func TestAClickOnTheSweepPicksThePointInItsColumn(t *testing.T) {
	chart := gallery()["sweep"].(*render.SweepChart)
	var picked []int
	for x := 0.0; x < 600; x++ {
		if i, ok := chart.PointAt(render.Point{X: x, Y: 200}, 600, 400); ok {
			picked = append(picked, i)
		}
	}
	if got := slices.Compact(picked); !slices.Equal(got, []int{0, 1, 2, 3, 4}) {
		t.Errorf("from left to right the clicks pick %v", got)
	}
}
