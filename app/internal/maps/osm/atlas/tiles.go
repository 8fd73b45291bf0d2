package atlas

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync"

	"milkrun/app/internal/geo"
	"milkrun/app/internal/maps"
	"milkrun/app/internal/maps/osm/plane"
	"milkrun/render"
)

const (
	// The pixels across a tile on the screen, and at most in an export.
	screenTile, exportTile = 384, 2048
	mostTiles              = 200 // about 120 MB
	// Credit names the licence's page too, for pictures in which nothing can be clicked.
	Credit = geo.OSMCredit + " · openstreetmap.org/copyright"
)

// sheet is the whole map at one zoom and in one style. Tiles are drawn for the very zoom that is shown, and not for the
// nearest power of two, so they are never scaled and stay sharp.
type sheet struct {
	zoom  float64
	style render.Style
}

// tile is a square of a sheet.
type tile struct {
	sheet
	x, y int
}

func (t tile) bounds() geo.Rect {
	side := screenTile / t.zoom
	return geo.Rect{MinX: float64(t.x) * side, MinY: float64(t.y) * side, MaxX: float64(t.x+1) * side, MaxY: float64(t.y+1) * side}
}

// Tiles implements maps.Styled.
type Tiles struct {
	*studio
	style render.Style
}

// studio draws tiles in the background, and keeps the latest.
type studio struct {
	atlas  *Atlas
	onDraw func()

	mu      sync.Mutex
	held    map[tile]*heldTile
	frame   int
	wanted  []tile
	working bool
}

type heldTile struct {
	maps.Tile
	frame int // when it was last shown
}

// Tiles returns the street map. onDraw, if not nil, is called on another goroutine whenever a tile has been drawn for Visible.
func (a *Atlas) Tiles(onDraw func()) Tiles {
	return Tiles{studio: &studio{atlas: a, onDraw: onDraw, held: map[tile]*heldTile{}}}.in(render.Style{})
}

// In implements maps.Styled.
func (t Tiles) In(style render.Style) maps.Tiles { return t.in(style) }

func (t Tiles) in(style render.Style) Tiles {
	style.Scale = cmp.Or(style.Scale, 1)
	return Tiles{t.studio, style}
}

// Frame implements maps.Styled.
func (t Tiles) Frame() geo.Rect {
	box, share := t.atlas.Frame(), func(units int32) float64 { return float64(units) / plane.Side }
	return geo.Rect{MinX: share(box.Min.X), MinY: share(box.Min.Y), MaxX: share(box.Max.X), MaxY: share(box.Max.Y)}
}

// Credit implements maps.Tiles.
func (Tiles) Credit() string { return Credit }

// Err implements maps.Tiles. Drawing cannot fail.
func (Tiles) Err() error { return nil }

// Close implements maps.Tiles.
func (t Tiles) Close() {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.wanted = nil
}

// covering returns the tiles that show a rectangle and a margin of some pixels around it, those at its centre first.
func (s sheet) covering(view geo.Rect, margin float64) []tile {
	const closest = 256 << 23 // beyond this a map shows no more
	if sane := s.zoom >= 1 && s.zoom/s.style.Scale <= closest && max(view.MaxX-view.MinX, view.MaxY-view.MinY)*s.zoom < 1e5; !sane {
		return nil
	}
	index := func(v, pixels float64) int { return int(math.Floor((min(max(v, 0), 1)*s.zoom + pixels) / screenTile)) }
	var tiles []tile
	for y := index(view.MinY, -margin); y <= index(view.MaxY, margin); y++ {
		for x := index(view.MinX, -margin); x <= index(view.MaxX, margin); x++ {
			tiles = append(tiles, tile{s, x, y})
		}
	}
	away := func(t tile) float64 {
		b := t.bounds()
		return math.Hypot(b.MinX+b.MaxX-view.MinX-view.MaxX, b.MinY+b.MaxY-view.MinY-view.MaxY)
	}
	slices.SortFunc(tiles, func(a, b tile) int { return cmp.Compare(away(a), away(b)) })
	return tiles
}

// Visible implements maps.Tiles. It draws nothing itself. The tiles just out of view are drawn too, ready for a pan.
func (t Tiles) Visible(view geo.Rect, zoom float64) []maps.Tile {
	s := sheet{zoom, t.style}
	t.mu.Lock()
	defer t.mu.Unlock()
	t.frame++
	var shown []maps.Tile
	t.wanted = nil
	for _, at := range s.covering(view, 0) {
		if held := t.held[at]; held != nil {
			held.frame, shown = t.frame, append(shown, held.Tile)
		} else {
			t.wanted = append(t.wanted, at)
		}
	}
	if t.wanted != nil {
		shown = append(t.standIns(s, t.wanted), shown...)
	}
	for _, at := range s.covering(view, screenTile/2) {
		if held := t.held[at]; held != nil {
			held.frame = t.frame
		} else if !slices.Contains(t.wanted, at) {
			t.wanted = append(t.wanted, at)
		}
	}
	if t.wanted != nil && !t.working {
		t.working = true
		go t.work()
	}
	return shown
}

// standIns returns the tiles of the one other zoom that best covers those that are missing.
func (s *studio) standIns(want sheet, missing []tile) []maps.Tile {
	const mostBlur = 8
	tiles, covered := map[float64][]*heldTile{}, map[float64]float64{}
	for at, held := range s.held {
		if at.style != want.style || at.zoom == want.zoom || max(at.zoom/want.zoom, want.zoom/at.zoom) > mostBlur {
			continue
		}
		area := 0.0
		for _, gap := range missing {
			a, b := held.Bounds, gap.bounds()
			area += max(min(a.MaxX, b.MaxX)-max(a.MinX, b.MinX), 0) * max(min(a.MaxY, b.MaxY)-max(a.MinY, b.MinY), 0)
		}
		if area > 0 {
			tiles[at.zoom] = append(tiles[at.zoom], held)
			covered[at.zoom] += area / (1 + math.Abs(math.Log(at.zoom/want.zoom))/4)
		}
	}
	best := 0.0
	for zoom, area := range covered {
		if area > covered[best] {
			best = zoom
		}
	}
	var shown []maps.Tile
	for _, held := range tiles[best] {
		held.frame, shown = s.frame, append(shown, held.Tile)
	}
	return shown
}

func (s *studio) work() {
	var painter render.StreetPainter
	for at, ok := s.next(); ok; at, ok = s.next() {
		s.keep(at, s.draw(&painter, at.sheet, at.bounds()))
		if s.onDraw != nil {
			s.onDraw()
		}
	}
}

// next returns the most wanted tile, or retires the worker.
func (s *studio) next() (at tile, ok bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.wanted = slices.DeleteFunc(s.wanted, func(at tile) bool { return s.held[at] != nil })
	if s.working = len(s.wanted) > 0; s.working {
		at = s.wanted[0]
	}
	return at, s.working
}

// keep holds a tile, and forgets the one shown longest ago if there are too many.
func (s *studio) keep(at tile, drawn maps.Tile) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.held[at] = &heldTile{drawn, s.frame}
	oldest := at
	for other, held := range s.held {
		if held.frame < s.held[oldest].frame {
			oldest = other
		}
	}
	if len(s.held) > mostTiles && oldest != at {
		delete(s.held, oldest)
	}
}

func (s *studio) draw(painter *render.StreetPainter, on sheet, b geo.Rect) maps.Tile {
	zoom := on.zoom / on.style.Scale
	view := render.Viewport{
		Centre: render.Point{X: (b.MinX + b.MaxX) / 2, Y: -(b.MinY + b.MaxY) / 2}, Zoom: zoom,
		Width: (b.MaxX - b.MinX) * zoom, Height: (b.MaxY - b.MinY) * zoom,
	}
	picture, names := painter.Draw(view, s.atlas.within(view), on.style)
	return maps.Tile{Bounds: b, Image: picture, Names: names}
}

// Await implements maps.Tiles. It draws just the view, in few and large tiles, and keeps none.
func (t Tiles) Await(ctx context.Context, view geo.Rect, zoom float64) ([]maps.Tile, error) {
	s := sheet{zoom, t.style}
	if s.covering(view, 0) == nil {
		return nil, nil
	}
	var painter render.StreetPainter
	var tiles []maps.Tile
	width, height := math.Ceil((view.MaxX-view.MinX)*zoom-1e-3), math.Ceil((view.MaxY-view.MinY)*zoom-1e-3)
	for y := 0.0; y < height; y += exportTile {
		for x := 0.0; x < width && ctx.Err() == nil; x += exportTile {
			tiles = append(tiles, t.draw(&painter, s, geo.Rect{
				MinX: view.MinX + x/zoom, MinY: view.MinY + y/zoom,
				MaxX: view.MinX + min(x+exportTile, width)/zoom, MaxY: view.MinY + min(y+exportTile, height)/zoom,
			}))
		}
	}
	return tiles, ctx.Err()
}
