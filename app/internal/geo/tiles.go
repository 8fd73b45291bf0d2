package geo

import (
	"context"
	"errors"
	"fmt"
	"image"
	"net/http"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"
)

const (
	tileConnections  = 2 // OpenStreetMap's customary limit
	tileMemoryBudget = 128 << 20
	tileRetry        = 20 * time.Second
)

// Tiles draws a street map from one server. Making one is the user's consent: it fetches the tiles that it is asked to
// draw, and no others. It is safe for concurrent use.
type Tiles struct {
	server  TileServer
	disk    diskCache
	fetcher fetcher
	onLoad  func()
	closed  chan struct{}
	close   func()

	mu       sync.Mutex
	pictures map[tile]*heldTile
	bytes    int
	frame    int
	wanted   []tile             // by the latest Draw
	busy     map[tile]time.Time // being loaded, or failed: not to be asked for before then
	workers  int
	quiet    time.Time // the server is left alone until then
	quietErr error
	err      error
}

type heldTile struct {
	picture *image.RGBA
	frame   int // when it was last drawn
}

// NewTiles returns a street map that is cached under cacheDir ("" for memory only). onLoad, if not nil, is called on
// another goroutine whenever a tile that Draw lacked has arrived or failed.
func NewTiles(server TileServer, cacheDir string, onLoad func()) (*Tiles, error) {
	if err := server.Check(); err != nil {
		return nil, err
	}
	t := &Tiles{
		server: server, disk: newDiskCache(cacheDir, "tiles"), onLoad: onLoad, closed: make(chan struct{}),
		fetcher:  fetcher{timeout: 10 * time.Second, attempts: 1, maxBytes: 4 << 20},
		pictures: map[tile]*heldTile{}, busy: map[tile]time.Time{},
	}
	t.close = sync.OnceFunc(func() { close(t.closed) })
	go t.disk.trim(tileDiskBudget)
	return t, nil
}

// Credit returns the words that must be shown with the map.
func (t *Tiles) Credit() string { return t.server.Credit }

// Close stops loading in the background.
func (t *Tiles) Close() { t.close() }

// Err returns why the latest tile failed to load, or nil if it arrived.
func (t *Tiles) Err() error {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.err
}

// Draw paints the view over dst from the tiles in memory, and reports whether it painted anything. It never waits. A
// missing tile is loaded in the background; meanwhile a coarser one stands in, or dst is left as it is, so that a grid
// drawn beforehand shows through. Tiles that only an earlier call wanted are no longer asked for.
func (t *Tiles) Draw(dst *image.RGBA, view View) bool {
	places := view.cover(dst.Rect)
	t.mu.Lock()
	t.frame++
	t.wanted = t.wanted[:0]
	for _, p := range places {
		if t.pictures[p.tile] == nil && time.Now().After(t.busy[p.tile]) {
			t.wanted = append(t.wanted, p.tile)
		}
	}
	for ; t.workers < min(tileConnections, len(t.wanted)); t.workers++ {
		go t.work()
	}
	t.mu.Unlock()
	return t.paint(dst, places)
}

// DrawAll is Draw for exports: it waits for the tiles. After an error dst still holds those that could be had.
func (t *Tiles) DrawAll(ctx context.Context, dst *image.RGBA, view View) (bool, error) {
	places := view.cover(dst.Rect)
	var group errgroup.Group
	group.SetLimit(tileConnections)
	for _, p := range places {
		if source, picture := t.best(p.tile); picture != nil && source == p.tile {
			continue
		}
		group.Go(func() error {
			picture, err := t.load(ctx, p.tile, nil)
			t.keep(p.tile, picture, err)
			return err
		})
	}
	err := group.Wait()
	if err != nil {
		err = fmt.Errorf("street map: %w", err)
	}
	return t.paint(dst, places), err
}

func (t *Tiles) paint(dst *image.RGBA, places []placed) (painted bool) {
	for _, p := range places {
		if source, picture := t.best(p.tile); picture != nil {
			p.paint(dst, source, picture)
			painted = true
		}
	}
	return painted
}

// best returns the tile, or its nearest ancestor that is in memory and not hopelessly blurred.
func (t *Tiles) best(want tile) (tile, *image.RGBA) {
	t.mu.Lock()
	defer t.mu.Unlock()
	for at := want; at.z >= max(0, want.z-5); at = at.parent() {
		if held := t.pictures[at]; held != nil {
			held.frame = t.frame
			return at, held.picture
		}
	}
	return want, nil
}

func (t *Tiles) work() {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	go func() {
		select {
		case <-t.closed:
			cancel()
		case <-ctx.Done():
		}
	}()
	for at, ok := t.next(); ok; at, ok = t.next() {
		show := func(picture *image.RGBA, err error) {
			t.keep(at, picture, err)
			if t.onLoad != nil && ctx.Err() == nil {
				t.onLoad()
			}
		}
		show(t.load(ctx, at, func(stale *image.RGBA) { show(stale, nil) }))
	}
}

// next claims the most wanted tile, or retires the calling worker.
func (t *Tiles) next() (tile, bool) {
	t.mu.Lock()
	defer t.mu.Unlock()
	select {
	case <-t.closed:
		t.wanted = nil
	default:
	}
	for len(t.wanted) > 0 {
		at := t.wanted[0]
		t.wanted = t.wanted[1:]
		if t.pictures[at] == nil && time.Now().After(t.busy[at]) {
			t.busy[at] = time.Now().Add(tileRetry)
			return at, true
		}
	}
	t.workers--
	return tile{}, false
}

// keep records the outcome of loading a tile, and forgets the tiles drawn longest ago if memory is short.
func (t *Tiles) keep(at tile, picture *image.RGBA, err error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.err = err; err != nil {
		return
	}
	delete(t.busy, at)
	t.forget(at)
	t.pictures[at] = &heldTile{picture, t.frame}
	t.bytes += len(picture.Pix)
	for t.bytes > tileMemoryBudget {
		oldest := at
		for other, held := range t.pictures {
			if held.frame < t.pictures[oldest].frame {
				oldest = other
			}
		}
		if oldest == at {
			return // all of them are on show
		}
		t.forget(oldest)
	}
}

func (t *Tiles) forget(at tile) {
	if held := t.pictures[at]; held != nil {
		t.bytes -= len(held.picture.Pix)
		delete(t.pictures, at)
	}
}

// holdOff leaves a server that is throttling us or out of reach alone for a while, so that an export made offline
// waits for one time-out and not for one a tile.
func (t *Tiles) holdOff(r reply, err error) {
	if errors.Is(err, context.Canceled) || errors.Is(err, errTooLong) ||
		(r.status != 0 && r.status != http.StatusTooManyRequests && r.status != http.StatusServiceUnavailable) {
		return
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	t.quiet, t.quietErr = time.Now().Add(max(tileRetry/2, r.retryAfter())), err
}

func (t *Tiles) holdingOff() error {
	t.mu.Lock()
	defer t.mu.Unlock()
	if time.Now().Before(t.quiet) {
		return t.quietErr
	}
	return nil
}
