// Package osm is the street map, the roads and the addresses of one OpenStreetMap extract, with no server.
//
// A child process prepares the extract once, into a cache: one file for the street map and the addresses, and one for the
// roads of each profile that is asked for. Opening a prepared map only reads those files.
package osm

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"milkrun/app/internal/geo"
	"milkrun/app/internal/maps"
	"milkrun/app/internal/maps/osm/atlas"
	"milkrun/app/internal/maps/osm/flat"
	"milkrun/app/internal/maps/osm/gazetteer"
	"milkrun/app/internal/maps/osm/network"
	"milkrun/app/internal/maps/osm/plane"
)

// Extension ends the name of an extract.
const Extension = ".osm.pbf"

// IsExtract reports whether a file is meant as one, by its name.
func IsExtract(path string) bool { return strings.EqualFold(filepath.Ext(path), ".pbf") }

// Map is an open extract. It is safe for concurrent use.
type Map struct {
	cache cache
	base  *base

	// preparing is held while roads are loaded, which may take minutes, and mu only while networks is used.
	preparing, mu sync.Mutex
	networks      map[geo.Profile]*network.Network
}

// base is the part of a map that is the same for every vehicle.
type base struct {
	// checksum has one element, which tells the extract from others wherever it is kept.
	checksum  []uint32
	atlas     *atlas.Atlas
	gazetteer *gazetteer.Gazetteer
}

func (b *base) Columns() []flat.Column {
	return slices.Concat([]flat.Column{flat.Of(&b.checksum)}, b.atlas.Columns(), b.gazetteer.Columns())
}

// Open returns the map in a file, with the roads for some profiles. It first prepares whatever the cache under cacheDir
// lacks, and counts that in hundredths. Its errors name the file.
func Open(ctx context.Context, path, cacheDir string, profiles []geo.Profile, progress maps.Progress) (*Map, error) {
	c, err := newCache(path, cacheDir)
	if err != nil {
		return nil, blame(path, err)
	}
	m := &Map{cache: c, networks: map[geo.Profile]*network.Network{}}
	if err := m.Prepare(ctx, profiles, progress); err != nil {
		return nil, err
	}
	return m, nil
}

func blame(path string, err error) error {
	if errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) {
		return err
	}
	return fmt.Errorf("cannot use the map %s: %w", path, err)
}

// Prepare makes the roads for more profiles ready.
func (m *Map) Prepare(ctx context.Context, profiles []geo.Profile, progress maps.Progress) error {
	if m.Ready(profiles) {
		return nil
	}
	m.preparing.Lock()
	defer m.preparing.Unlock()
	lacking, err := m.load(profiles)
	if err != nil {
		if err = m.cache.fill(ctx, lacking, progress); err == nil {
			_, err = m.load(profiles)
		}
	}
	if err != nil {
		return blame(m.Path(), err)
	}
	return nil
}

// Ready reports whether Prepare has nothing to do.
func (m *Map) Ready(profiles []geo.Profile) bool {
	return m.base != nil && !slices.ContainsFunc(profiles, func(p geo.Profile) bool { return m.network(p) == nil })
}

func (m *Map) network(p geo.Profile) *network.Network {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.networks[p.OrCar()]
}

// load reads what it can from the cache. With an error it returns an order for the parts that are missing or damaged.
func (m *Map) load(profiles []geo.Profile) (lacking order, err error) {
	if m.base == nil {
		b := &base{atlas: new(atlas.Atlas), gazetteer: new(gazetteer.Gazetteer)}
		if err = flat.Load(filepath.Join(m.cache.dir, baseFile), b.Columns()); err == nil {
			m.base = b
		}
		lacking.Base = err != nil
	}
	for _, p := range profiles {
		if p = p.OrCar(); m.network(p) != nil || slices.Contains(lacking.Profiles, p) {
			continue
		}
		n := new(network.Network)
		if failure := flat.Load(filepath.Join(m.cache.dir, roadsFile(p)), n.Columns()); failure != nil {
			lacking.Profiles, err = append(lacking.Profiles, p), failure
			continue
		}
		m.mu.Lock()
		m.networks[p] = n
		m.mu.Unlock()
	}
	return lacking, err
}

// Path returns the extract's absolute path.
func (m *Map) Path() string { return m.cache.extract }

// Covers reports whether a place is on the map or near it.
func (m *Map) Covers(p geo.Point) bool {
	frame := m.base.atlas.Frame()
	return frame.Grown(geo.MapReach / frame.Centre().Scale()).Holds(plane.At(p))
}

// Tiles returns the street map. onDraw, if not nil, is called on another goroutine whenever there is more to show.
func (m *Map) Tiles(onDraw func()) maps.Styled { return m.base.atlas.Tiles(onDraw) }

// Addresses returns the addresses, which are a maps.Suggester too.
func (m *Map) Addresses() maps.Addresses { return m.base.gazetteer }
