package render

import (
	"fmt"
	"image"
	"image/color"
	"image/png"
	"io"

	"milkrun/render/internal/canvas"
	"milkrun/render/internal/palette"
	"milkrun/render/internal/pen"
)

// Picture is something that can be drawn at any size: a *Scene, *BoundsChart, *SweepChart, *ScheduleChart, *Table,
// *Figure or *Slide.
type Picture interface {
	draw(p *painter)
}

// painter is a pen, with the memory that maps reuse from frame to frame.
type painter struct {
	pen.Pen
	maps mapPainter
}

// Style is how a picture is drawn.
type Style struct {
	Dark bool
	// Scale is the number of pixels to a device-independent pixel, and so the size of text and lines. Zero means 1.
	Scale float64
}

func (s Style) scale() float64 {
	if s.Scale > 0 {
		return s.Scale
	}
	return 1
}

// RouteColour returns the colour of a route, counted from 1. The first eight stay distinct to colour-blind viewers,
// the others are as distinct as they can be, and colours repeat after 42 routes.
func RouteColour(number int, dark bool) color.NRGBA {
	theme := palette.For(dark)
	return theme.Route(number)
}

// Screen draws pictures into an image, keeping its buffers and caches from one frame to the next.
// The zero value is ready. It is not safe for concurrent use.
type Screen struct {
	img     *image.RGBA
	raster  canvas.Raster
	painter painter
}

// Draw returns the picture at a size in pixels. The image is overwritten by the next call.
func (s *Screen) Draw(picture Picture, width, height int, style Style) *image.RGBA {
	bounds := image.Rect(0, 0, max(width, 1), max(height, 1))
	if s.img == nil || s.img.Rect != bounds {
		s.img = image.NewRGBA(bounds)
	}
	s.raster.Begin(s.img, style.scale())
	s.painter.paint(&s.raster, picture, bounds.Dx(), bounds.Dy(), style, style.scale())
	s.raster.Finish()
	return s.img
}

func (p *painter) paint(c canvas.Canvas, picture Picture, width, height int, style Style, resolution float64) {
	p.Begin(c, float64(width)/style.scale(), float64(height)/style.scale(), resolution, style.Dark)
	picture.draw(p)
}

// Format is a kind of picture file.
type Format string

// The formats, named by their extensions.
const (
	PNG Format = "png"
	SVG Format = "svg"
	PDF Format = "pdf"
)

const (
	maxSide, maxPixels = 20_000, 120_000_000
	pointsPerPixel     = 72.0 / 96
	// imageResolution is the pixels of an image to one device-independent pixel, in a format that has no pixels of its own.
	imageResolution = 2
)

// CheckSize says why Write would refuse a size, if it would.
func CheckSize(width, height int) error {
	if min(width, height) < 1 || max(width, height) > maxSide || width*height > maxPixels {
		return fmt.Errorf("a picture cannot be %d × %d pixels: each side must be from 1 to %d, and the whole at most %d megapixels",
			width, height, maxSide, maxPixels/1_000_000)
	}
	return nil
}

// Write saves a picture of a size in pixels, which in a PDF are 96 to the inch.
func Write(w io.Writer, format Format, picture Picture, width, height int, style Style) error {
	if err := CheckSize(width, height); err != nil {
		return err
	}
	title := "Milkrun"
	if figure, ok := picture.(*Figure); ok && figure.Title != "" {
		title = figure.Title
	}
	switch format {
	case PNG:
		return png.Encode(w, new(Screen).Draw(picture, width, height, style))
	case SVG:
		c := canvas.NewSVG(float64(width), float64(height), style.scale(), title)
		new(painter).paint(c, picture, width, height, style, imageResolution)
		return c.Finish(w)
	case PDF:
		c := canvas.NewPDF(float64(width)*pointsPerPixel, float64(height)*pointsPerPixel, style.scale()*pointsPerPixel, title)
		c.NextPage()
		new(painter).paint(c, picture, width, height, style, imageResolution)
		return c.Finish(w)
	}
	return fmt.Errorf("%q is not a picture format: use png, svg or pdf", format)
}

// Unprintable returns the letters of a text that neither the built-in font nor any of the system's has. They are drawn
// as boxes.
func Unprintable(text string) []rune { return canvas.Lacking(text) }
