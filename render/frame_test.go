package render_test

import (
	"testing"

	"milkrun/render"
)

// benchmarkFrames times frames of a 1400 × 900 map, with move called before each.
func benchmarkFrames(b *testing.B, move func(s *render.Scene, step float64)) {
	for _, c := range []struct {
		name            string
		stops, perRoute int
		scale           int
		tiles           bool
	}{
		{"1000 stops", 1000, 23, 1, false},
		{"1000 stops on 200 routes", 1000, 5, 1, false},
		{"1000 stops over tiles", 1000, 23, 1, true},
		{"1000 stops at double scale", 1000, 23, 2, false},
		{"5000 stops", 5000, 23, 1, false},
	} {
		b.Run(c.name, func(b *testing.B) {
			s := fitted(town(c.stops, c.perRoute), 1400, 900)
			if c.tiles {
				s.Basemap = streets()
			}
			var screen render.Screen
			draw := func() { screen.Draw(s, 1400*c.scale, 900*c.scale, render.Style{Scale: float64(c.scale)}) }
			draw()
			b.ReportAllocs()
			for frame := 0; b.Loop(); frame++ {
				move(s, float64(1-frame/20%2*2))
				draw()
			}
		})
	}
}

func fitted(s *render.Scene, width, height float64) *render.Scene {
	bounds, _ := s.Bounds()
	s.View = render.Viewport{Width: width, Height: height}.Fit(bounds)
	return s
}

func BenchmarkFramePan(b *testing.B) {
	benchmarkFrames(b, func(s *render.Scene, step float64) { s.View = s.View.Pan(3*step, step) })
}

func BenchmarkFrameDrag(b *testing.B) {
	benchmarkFrames(b, func(s *render.Scene, step float64) {
		s.Stops[1].At.X += step
		s.Stale = true // as after any edit; the dashes cost more than lines
	})
}

func BenchmarkFrameZoom(b *testing.B) {
	benchmarkFrames(b, func(s *render.Scene, step float64) { s.View = s.View.ZoomAt(render.Point{X: 500, Y: 400}, 1+step/20) })
}
