// Package maps says what Milkrun asks of a map: tiles to draw on, legs to drive and addresses to find. Each is a small
// interface, and each package below this one is a source of them.
package maps

import (
	"context"
	"image"

	"milkrun/app/internal/geo"
	"milkrun/render"
)

// Tiles is a street map. It is safe for concurrent use.
type Tiles interface {
	// Visible returns at once the tiles at hand that show a rectangle, the coarser first; zoom is the width in pixels
	// that the whole square would have.
	Visible(view geo.Rect, zoom float64) []Tile
	// Await is Visible for exports: it waits for the tiles. With an error it still returns those that could be had.
	Await(ctx context.Context, view geo.Rect, zoom float64) ([]Tile, error)
	// Credit returns the words that must be shown with the map.
	Credit() string
	// Err returns why the latest tile failed to load, or else any that the latest export lacks.
	Err() error
	// Close stops loading in the background.
	Close()
}

// Styled is a street map that is drawn on this machine, and so can be drawn for a theme and a scale.
type Styled interface {
	Tiles
	In(render.Style) Tiles
	// Frame returns the area that it covers.
	Frame() geo.Rect
}

// Tile is one picture of a street map, and where it lies. The picture never changes.
type Tile struct {
	Bounds geo.Rect
	Image  *image.RGBA
	// Names are written over a tile of a Styled map, where there is room.
	Names []*render.Name
}

// Legs is a source of road distances, times and shapes. Progress counts legs.
type Legs interface {
	// Name returns what Roads.Server records of the source.
	Name() string
	// Table returns the roads between all the places, reusing what old, which may be nil, holds from this source.
	Table(ctx context.Context, old *geo.Roads, places []geo.Point, progress Progress) (*geo.Roads, error)
	// Shapes returns roads with the shape of every leg of the paths that can be driven.
	Shapes(ctx context.Context, roads *geo.Roads, paths [][]geo.Point, progress Progress) (*geo.Roads, error)
}

// Profiled is a source of legs that knows the rules for each kind of vehicle.
type Profiled interface {
	Legs
	For(geo.Profile) Legs
}

// Addresses finds places by name or address.
type Addresses interface {
	// Search returns a few matches, the likeliest first.
	Search(ctx context.Context, query string) ([]Match, error)
}

// Suggester is a source of addresses that is quick and private enough to be asked at every key.
type Suggester interface {
	// Suggest returns a few places that what has been typed so far may lead to.
	Suggest(typed string) []Match
}

// Progress is told how much of a long job is done. It is called on the job's goroutine, and may be nil.
type Progress func(done, total int)

// Report tells p, if there is one.
func (p Progress) Report(done, total int) {
	if p != nil {
		p(done, total)
	}
}
