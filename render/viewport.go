package render

import "math"

// Point is a position in the world or on the screen.
type Point struct {
	X, Y float64
}

// Rect is the rectangle between two corners. Min has the smaller coordinates.
type Rect struct {
	Min, Max Point
}

// RectBetween returns the rectangle that has a and b as opposite corners.
func RectBetween(a, b Point) Rect { return Rect{a, a}.including(b) }

func (r Rect) including(p Point) Rect {
	return Rect{Point{min(r.Min.X, p.X), min(r.Min.Y, p.Y)}, Point{max(r.Max.X, p.X), max(r.Max.Y, p.Y)}}
}

func (r Rect) contains(p Point) bool {
	return p.X >= r.Min.X && p.X <= r.Max.X && p.Y >= r.Min.Y && p.Y <= r.Max.Y
}

// Viewport is the part of the world that a screen shows. Its methods return changed copies.
type Viewport struct {
	// Centre is the world position at the middle of the screen.
	Centre Point
	// Zoom is the number of screen pixels to one world unit.
	Zoom float64
	// Width and Height are the size of the screen, in device-independent pixels.
	Width, Height float64
}

// The range of zoom within which positions keep their precision.
const minZoom, maxZoom = 1e-12, 1e12

// ToScreen returns where a world position is drawn.
func (v Viewport) ToScreen(p Point) Point {
	return Point{v.Width/2 + (p.X-v.Centre.X)*v.Zoom, v.Height/2 - (p.Y-v.Centre.Y)*v.Zoom}
}

// ToWorld returns the world position drawn at a point of the screen.
func (v Viewport) ToWorld(p Point) Point {
	return Point{v.Centre.X + (p.X-v.Width/2)/v.Zoom, v.Centre.Y - (p.Y-v.Height/2)/v.Zoom}
}

// Visible returns the part of the world that is on the screen.
func (v Viewport) Visible() Rect {
	return RectBetween(v.ToWorld(Point{}), v.ToWorld(Point{v.Width, v.Height}))
}

// Pan moves the world dx pixels to the right and dy pixels down.
func (v Viewport) Pan(dx, dy float64) Viewport {
	v.Centre = Point{v.Centre.X - dx/v.Zoom, v.Centre.Y + dy/v.Zoom}
	return v
}

// ZoomAt magnifies by factor, keeping what is drawn at the given point of the screen in place.
func (v Viewport) ZoomAt(at Point, factor float64) Viewport {
	anchor := v.ToWorld(at)
	v.Zoom = min(max(v.Zoom*factor, minZoom), maxZoom)
	moved := v.ToScreen(anchor)
	return v.Pan(at.X-moved.X, at.Y-moved.Y)
}

// Fit centres on a part of the world and zooms to show it with a margin for labels. Around a single point it keeps
// the zoom, or takes 1 if there is none yet.
func (v Viewport) Fit(world Rect) Viewport {
	return v.fit(world, min(48, v.Width/8, v.Height/8))
}

func (v Viewport) fit(world Rect, margin float64) Viewport {
	v.Centre = Point{(world.Min.X + world.Max.X) / 2, (world.Min.Y + world.Max.Y) / 2}
	zoom := min((v.Width-2*margin)/(world.Max.X-world.Min.X), (v.Height-2*margin)/(world.Max.Y-world.Min.Y))
	switch {
	case zoom > 0 && !math.IsInf(zoom, 0):
		v.Zoom = min(max(zoom, minZoom), maxZoom)
	case v.Zoom == 0:
		v.Zoom = 1
	}
	return v
}
