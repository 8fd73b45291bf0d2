package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"milkrun/app/internal/geo"
	"milkrun/app/internal/maps"
	"milkrun/app/internal/maps/mapstest"
	"milkrun/app/internal/maps/osm"
	"milkrun/app/internal/maps/osm/extract"
	"milkrun/app/internal/maps/osm/network"
	"milkrun/app/internal/maps/osm/osmtest"
)

// The suites about map files time by the processor where they can, which other work on the machine disturbs least.

const tablePlaces = 1000

// trial is an extract that the program has prepared for cars, and what that and its use cost.
type trial struct {
	*osm.Map
	places                  []geo.Point
	prepare, opening, table time.Duration
	memory, size            int64
	edges                   int
}

// tryMap prepares the content of an extract from a cold cache, opens it, and makes a table of seeded places on its streets.
func (b *bench) tryMap(name string, content []byte) (t trial, err error) {
	data, err := extract.Read(bytes.NewReader(content))
	if err != nil {
		return t, err
	}
	t.places, t.size, t.edges = streetPlaces(data), int64(len(content)), network.Edges(data, geo.Profile{})
	folder, err := os.MkdirTemp(b.scratch, name)
	path, stops := filepath.Join(folder, name+osm.Extension), filepath.Join(folder, "stops.csv")
	rows := fmt.Appendf(nil, "name,lat,lon,demand\nDepot,%f,%f,0\nShop,%f,%f,1\n", t.places[0].Lat, t.places[0].Lon, t.places[1].Lat, t.places[1].Lon)
	if err := errors.Join(err, os.WriteFile(path, content, 0o600), os.WriteFile(stops, rows, 0o600)); err != nil {
		return t, err
	}
	cmd := exec.Command(b.program, "convert", stops, filepath.Join(folder, "day.milkrun"), "--map", path)
	cmd.Env = append(os.Environ(), "XDG_CACHE_HOME="+folder)
	used, err := measure(cmd, nil)
	cache, car := filepath.Join(folder, "milkrun"), []geo.Profile{{}}
	if err != nil || !osm.Prepared(path, cache, car) {
		return t, errors.Join(err, fmt.Errorf("%s did not prepare %s in %s; these suites need Linux", b.program, name, cache))
	}
	t.prepare, t.memory = mapstest.CPU(cmd), used.memory
	began := time.Now()
	if t.Map, err = osm.Open(context.Background(), path, cache, car, nil); err != nil {
		return t, err
	}
	t.opening = time.Since(began)
	const tables = 3
	before := ownCPU()
	for i := 0; i < tables && err == nil; i++ {
		_, err = t.Legs().Table(context.Background(), nil, t.places, nil)
	}
	t.table = (ownCPU() - before) / tables
	return t, err
}

// streetPlaces returns seeded places within about 15 m of ordinary streets, as customers are.
func streetPlaces(data *extract.Data) []geo.Point {
	random := rand.New(rand.NewPCG(1, 1))
	var places []geo.Point
	for len(places) < tablePlaces {
		way := &data.Ways[random.IntN(len(data.Ways))]
		if way.Tags.Is("highway", "residential", "unclassified", "tertiary", "secondary") && !slices.Contains(way.Nodes, extract.Missing) {
			p, _ := data.Line(way.Nodes).Along(random.Float64())
			p.X, p.Y = p.X+random.Int32N(801)-400, p.Y+random.Int32N(801)-400
			places = append(places, p.Globe())
		}
	}
	return places
}

// mapGrowth prepares generated regions from Porto's size up to ten times that.
func (b *bench) mapGrowth() error {
	const mostGrowth = 1.5 // of the cost for each edge
	b.header("towns", "directed edges", "file, MB", "preparing, CPU s", "µs an edge", "MB", "bytes an edge", "opening, s", "1,000 × 1,000, CPU s")
	var first trial
	for _, side := range []int{9, 16, 29} {
		name := strconv.Itoa(side * side)
		if !b.only.MatchString(name) {
			continue
		}
		t, err := b.tryMap("region", osmtest.File(osmtest.Region(side, side, 1)))
		if err != nil {
			return err
		}
		if t.Map = nil; first.edges == 0 {
			first = t
		}
		each := func(t trial) (microseconds, bytes float64) {
			return float64(t.prepare.Microseconds()) / float64(t.edges), float64(t.memory) / float64(t.edges)
		}
		time1, memory1 := each(first)
		timeN, memoryN := each(t)
		b.row(meets(timeN <= mostGrowth*time1 && memoryN <= mostGrowth*memory1 && t.opening < mostOpening), name, strconv.Itoa(t.edges), megabytes(t.size),
			seconds(t.prepare), fmt.Sprintf("%.0f", timeN), megabytes(t.memory), fmt.Sprintf("%.0f", memoryN), seconds(t.opening), seconds(t.table))
	}
	return nil
}

const mostOpening = 500 * time.Millisecond

// mapAddresses times 1,000 addresses, as they are written and with the second letter of each lost.
func (b *bench) mapAddresses() error {
	content, errMap := os.ReadFile(filepath.Join(b.data, "osm/liechtenstein.osm.pbf"))
	list, errList := os.ReadFile(filepath.Join(b.data, "osm/liechtenstein/addresses.csv"))
	if err := errors.Join(errMap, errList); err != nil {
		return err
	}
	t, err := b.tryMap("liechtenstein", content)
	if err != nil {
		return err
	}
	b.header("1,000 addresses", "CPU seconds", "at most")
	for typos, name := range []string{"as written", "with a typo each"} {
		var addresses []string
		for line := range strings.Lines(string(list)) {
			if parts := strings.Split(line, `"`); len(parts) > 1 {
				addresses = append(addresses, string(slices.Delete([]rune(parts[1]), 1, 1+typos)))
			}
		}
		before := ownCPU()
		if _, err := maps.Locate(context.Background(), t.Addresses(), slices.Repeat(addresses, 1000/len(addresses)), nil, nil); err != nil {
			return err
		}
		cpu := ownCPU() - before
		b.row(meets(cpu < time.Second), name, seconds(cpu), "1")
	}
	return nil
}
