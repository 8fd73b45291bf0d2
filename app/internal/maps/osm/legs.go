package osm

import (
	"context"
	"fmt"
	"slices"

	"milkrun/app/internal/geo"
	"milkrun/app/internal/maps"
	"milkrun/app/internal/maps/osm/network"
	"milkrun/app/internal/maps/osm/plane"
)

// legs is a map's roads for one profile, which are prepared when they are first needed.
type legs struct {
	m       *Map
	profile geo.Profile
}

// Legs returns the roads for cars, and through For those of other profiles.
func (m *Map) Legs() maps.Profiled { return legs{m, geo.Profile{}.OrCar()} }

func (l legs) For(p geo.Profile) maps.Legs { return legs{l.m, p.OrCar()} }

// Name is the same for every profile, and for a copy of the extract on another machine.
func (l legs) Name() string {
	return fmt.Sprintf("extract %08x, version %d", l.m.base.checksum[0], version)
}

func (l legs) network(ctx context.Context) (*network.Network, error) {
	err := l.m.Prepare(ctx, []geo.Profile{l.profile}, nil)
	return l.m.network(l.profile), err
}

func (l legs) Table(ctx context.Context, old *geo.Roads, places []geo.Point, progress maps.Progress) (*geo.Roads, error) {
	n, err := l.network(ctx)
	if err != nil {
		return nil, err
	}
	roads, known, fresh, err := geo.DraftRoads(l.Name(), places, old.For(l.profile))
	if err != nil {
		return nil, err
	}
	roads.SetProfile(l.profile)
	all := slices.Concat(known, fresh)
	spots := make([]network.Spot, len(all))
	for i, place := range all {
		spots[i] = n.Snap(plane.At(roads.Place(place)))
		roads.SetSnap(place, geo.Metres(roads.Place(place), spots[i].At.Globe()))
	}
	// The known places need only their legs to the fresh ones.
	k, done, total := len(known), 0, len(all)*len(all)-len(known)*len(known)
	for _, block := range [2]struct{ from, end, to int }{{0, k, k}, {k, len(all), 0}} {
		if total == 0 || block.from == block.end {
			continue
		}
		err := n.Table(ctx, spots[block.from:block.end], spots[block.to:], func(from, to int, metres, seconds float64) {
			roads.SetLeg(all[block.from+from], all[block.to+to], metres, seconds)
			if done++; done%(1<<16) == 0 {
				progress.Report(done, total)
			}
		})
		if err != nil {
			return nil, err
		}
	}
	return roads, nil
}

func (l legs) Shapes(ctx context.Context, roads *geo.Roads, paths [][]geo.Point, _ maps.Progress) (*geo.Roads, error) {
	n, err := l.network(ctx)
	if err != nil {
		return nil, err
	}
	traced := roads.DraftShapes()
	for _, run := range roads.Shapeless(paths) {
		for i := 1; i < len(run) && ctx.Err() == nil; i++ {
			var shape []geo.Point
			for _, p := range n.Shape(n.Snap(plane.At(run[i-1])), n.Snap(plane.At(run[i]))) {
				shape = append(shape, p.Globe())
			}
			traced.SetShape(run[i-1], run[i], shape)
		}
	}
	return traced, ctx.Err()
}
