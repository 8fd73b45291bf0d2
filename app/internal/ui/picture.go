package ui

import (
	"image"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/widget"
)

// painter runs on the UI thread and gathers what a frame of w by h pixels needs, at scale pixels to the unit. The
// function that it returns draws the frame on another thread, so it must touch no widget. Nil draws nothing.
type painter func(w, h int, scale float64) func() *image.RGBA

// picture shows an image that is drawn off the UI thread. One frame is drawn at a time, and however many requests
// arrive meanwhile make one more.
type picture struct {
	widget.BaseWidget
	painter        painter
	raster         *canvas.Raster
	frame          *image.RGBA
	pixels         image.Point
	drawing, again bool
	dark           bool
}

func newPicture(p painter) *picture {
	pic := &picture{painter: p}
	pic.raster = canvas.NewRaster(pic.generate)
	pic.raster.ScaleMode = canvas.ImageScalePixels
	pic.ExtendBaseWidget(pic)
	return pic
}

// generate is where the size in device pixels becomes known.
func (p *picture) generate(w, h int) image.Image {
	if pixels := image.Pt(w, h); pixels != p.pixels || p.dark != darkTheme() {
		p.pixels = pixels
		p.redraw()
	}
	if p.frame == nil {
		return image.NewRGBA(image.Rect(0, 0, 1, 1))
	}
	return p.frame
}

// redraw asks for a new frame.
func (p *picture) redraw() {
	if p.drawing {
		p.again = true
		return
	}
	if p.pixels.X < 2 || p.pixels.Y < 2 || p.Size().Width < 1 {
		return
	}
	p.dark = darkTheme()
	draw := p.painter(p.pixels.X, p.pixels.Y, float64(p.pixels.X)/float64(p.Size().Width))
	p.drawing = true
	go func() {
		var frame *image.RGBA
		if draw != nil {
			frame = draw()
		}
		fyne.Do(func() {
			again := p.again
			p.frame, p.drawing, p.again = frame, false, false
			p.raster.Refresh()
			if again {
				p.redraw()
			}
		})
	}()
}

func (p *picture) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(p.raster) }
