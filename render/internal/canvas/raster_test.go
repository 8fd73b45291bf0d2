package canvas

import (
	"image"
	"image/color"
	"math"
	"testing"

	"gonum.org/v1/plot/vg"
)

// inked returns the area that draw paints white on a black square of side 100.
func inked(draw func(c Canvas)) float64 {
	img := image.NewRGBA(image.Rect(0, 0, 100, 100))
	var r Raster
	r.Begin(img, 1)
	r.SetColor(color.White)
	draw(&r)
	r.Finish()
	area := 0.0
	for i := 0; i < len(img.Pix); i += 4 {
		area += float64(img.Pix[i]) / 255
	}
	return area
}

func path(coordinates ...vg.Length) vg.Path {
	var p vg.Path
	p.Move(vg.Point{X: coordinates[0], Y: coordinates[1]})
	for i := 2; i < len(coordinates); i += 2 {
		p.Line(vg.Point{X: coordinates[i], Y: coordinates[i+1]})
	}
	return p
}

// arc returns part of a circle of radius 30.
func arc(angle float64) vg.Path {
	var p vg.Path
	p.Arc(vg.Point{X: 50.3, Y: 49.8}, 30, 0, angle)
	return p
}

func TestShapesCoverTheirTrueArea(t *testing.T) {
	stroke := func(width vg.Length, p vg.Path) func(Canvas) {
		return func(c Canvas) { c.SetLineWidth(width); c.Stroke(p) }
	}
	fill := func(p vg.Path) func(Canvas) { return func(c Canvas) { c.Fill(p) } }
	for name, c := range map[string]struct {
		draw func(Canvas)
		want float64
	}{
		"flat line":      {stroke(4, path(10, 20, 90, 80)), 400 + 4*math.Pi},
		"steep line":     {stroke(4, path(80, 10, 20, 90)), 400 + 4*math.Pi},
		"hairline":       {stroke(0.5, path(10, 20, 90, 80)), 50},
		"dot":            {stroke(30, path(50, 50, 50, 50)), 225 * math.Pi},
		"endless line":   {stroke(3, path(-1e12, 48, 1e12, 48)), 300},
		"disc":           {fill(arc(2 * math.Pi)), 900 * math.Pi},
		"half disc":      {fill(arc(math.Pi)), 450 * math.Pi},
		"ring":           {stroke(2, arc(2*math.Pi)), 120 * math.Pi},
		"triangle":       {fill(path(10, 10, 90, 10, 30, 60)), 2000},
		"huge triangle":  {fill(path(-1e9, -1e9, 1e9, 1e9, 1e9, -1e9)), 5000},
		"dashes":         {func(c Canvas) { c.SetLineDash([]vg.Length{10, 10}, 0); stroke(2, path(10, 50, 85, 50))(c) }, 4 * (20 + math.Pi)},
		"half opaque":    {func(c Canvas) { c.SetColor(color.NRGBA{255, 255, 255, 128}); c.Fill(arc(2 * math.Pi)) }, 450 * math.Pi},
		"scaled, turned": {func(c Canvas) { c.Scale(2, 2); c.Rotate(math.Pi / 2); c.Fill(path(5, -5, 25, -5, 5, -25)) }, 800},
		"clipped": {func(c Canvas) {
			c.Clip(vg.Rectangle{Min: vg.Point{X: 40, Y: 40}, Max: vg.Point{X: 60, Y: 55}})
			c.Fill(arc(2 * math.Pi))
		}, 300},
	} {
		if got := inked(c.draw); math.Abs(got/c.want-1) > 0.02 {
			t.Errorf("%s covers %.1f, want %.1f", name, got, c.want)
		}
	}
}
