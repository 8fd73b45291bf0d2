package osm

import (
	"bytes"
	"context"
	"encoding/csv"
	"encoding/json"
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"milkrun/app/internal/geo"
	"milkrun/app/internal/maps/osm/osmtest"
	"milkrun/app/internal/testkit"
)

func TestMain(m *testing.M) {
	Main()
	os.Exit(m.Run())
}

var car = []geo.Profile{{}}

func put(t *testing.T, content []byte) string {
	path := filepath.Join(t.TempDir(), "village.osm.pbf")
	testkit.Put(t, path, string(content))
	return path
}

// open reports whether the map had to be prepared.
func open(t *testing.T, path, cache string) (m *Map, prepared bool) {
	t.Helper()
	last := 0
	m, err := Open(t.Context(), path, cache, car, func(done, total int) {
		if done < last || done > total {
			t.Errorf("progress went from %d to %d of %d", last, done, total)
		}
		last, prepared = done, true
	})
	testkit.Must(t, err)
	return m, prepared
}

func metres(t *testing.T, m *Map, mode geo.Mode) int {
	t.Helper()
	s := osmtest.Village()
	roads, err := m.Legs().For(geo.Profile{Mode: mode}).Table(t.Context(), nil, []geo.Point{s.Node('1').Globe(), s.Node('2').Globe()}, nil)
	testkit.Must(t, err)
	decimetres, _, _ := roads.Leg(0, 1)
	return int(decimetres+5) / 10
}

func cached(t *testing.T, cache string) []string {
	files, err := filepath.Glob(filepath.Join(cache, "maps", "*", "*", "*"))
	testkit.Must(t, err)
	return files
}

func TestAMapIsPreparedOnceAndAgainWhenItOrItsCacheChanges(t *testing.T) {
	path, cache := put(t, osmtest.File(&osmtest.Village().Data)), t.TempDir()
	testkit.Equal(t, Known(path, cache), false)
	m, prepared := open(t, path, cache)
	testkit.Equal(t, prepared && Known(path, cache), true)
	testkit.Equal(t, metres(t, m, geo.Car), 400)
	testkit.Equal(t, metres(t, m, geo.Truck), 600)
	_, prepared = open(t, path, cache)
	testkit.Equal(t, prepared, false)

	for _, part := range cached(t, cache)[:2] {
		content := []byte(testkit.Read(t, part))
		content[len(content)/2]++
		testkit.Put(t, part, string(content))
		again, prepared := open(t, path, cache)
		testkit.Equal(t, prepared && metres(t, again, geo.Car) == 400, true)
	}

	testkit.Put(t, path, string(osmtest.File(&osmtest.Village("from:s1a via:a to:ac3db type=restriction restriction=only_right_turn").Data)))
	testkit.Refuses(t, m.Prepare(t.Context(), []geo.Profile{{Mode: geo.Van}}, nil), "has changed since it was opened")
	changed, _ := open(t, path, cache)
	testkit.Equal(t, metres(t, changed, geo.Car), 600)
	testkit.Equal(t, changed.Legs().Name() == m.Legs().Name(), false)
	testkit.Equal(t, len(cached(t, cache)), 2)
}

func TestABadFileIsNamedWithItsFaultAndLeavesNothing(t *testing.T) {
	blocks := osmtest.Encode(&osmtest.Village().Data)
	whole := bytes.Join(blocks, nil)
	flipped := slices.Clone(whole)
	flipped[len(flipped)-20] ^= 0xFF
	large := osmtest.Encode(osmtest.Region(4, 3, 1))
	for want, content := range map[string][]byte{
		"it is empty": nil, "not an OpenStreetMap extract": []byte("<?xml version='1.0'?><osm version='0.6'></osm>"),
		"cut short, as by": whole[:len(whole)-9], "it holds no roads; if": bytes.Join(blocks[:2], nil), "block 3 is damaged": flipped,
		"it is cut short": bytes.Join(large[:len(large)-2], nil), "no road that a car may use": osmtest.File(&osmtest.Draw("ab", "ab highway=path").Data),
	} {
		path, cache := put(t, content), t.TempDir()
		_, err := Open(t.Context(), path, cache, car, nil)
		testkit.Refuses(t, err, want)
		testkit.Refuses(t, err, path)
		testkit.Equal(t, Known(path, cache), false)
	}
	_, err := Open(t.Context(), filepath.Join(t.TempDir(), "absent.osm.pbf"), t.TempDir(), car, nil)
	testkit.Refuses(t, err, "no such file")
}

func TestAMapTooLargeForTheMemoryIsRefusedOrExplained(t *testing.T) {
	testkit.Refuses(t, checkMemory(4e9, 16e9), "this computer has 16.0 GB; choose an extract of a smaller region")
	testkit.Must(t, checkMemory(40e6, 8e9))
	testkit.Refuses(t, crash(errors.New("signal: killed"), ""), "lack of memory")
	testkit.Refuses(t, crash(errors.New("exit status 2"), "fatal error: out of memory\n\ngoroutine 1"), "lack of memory")
	testkit.Refuses(t, crash(errors.New("exit status 2"), "panic: a fault\n\ngoroutine 1"), "panic: a fault")
}

func TestCancellingEndsThePreparationAndLeavesNothing(t *testing.T) {
	path, cache := put(t, osmtest.File(osmtest.Region(4, 3, 1))), t.TempDir()
	ctx, cancel := context.WithCancel(t.Context())
	if _, err := Open(ctx, path, cache, car, func(int, int) { cancel() }); !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v", err)
	}
	testkit.Equal(t, Known(path, cache), false)
}

func TestAnAddedPlaceGetsTheLegsOfAWholeTableAndProfilesSurviveSaving(t *testing.T) {
	s := osmtest.Village()
	m, _ := open(t, put(t, osmtest.File(&s.Data)), t.TempDir())
	places := []geo.Point{s.Node('3').Globe(), s.Node('1').Globe(), s.Node('2').Globe()}
	table := func(mode geo.Mode, old *geo.Roads, places []geo.Point) *geo.Roads {
		roads, err := m.Legs().For(geo.Profile{Mode: mode}).Table(t.Context(), old, places, nil)
		testkit.Must(t, err)
		return roads
	}
	saved := func(roads *geo.Roads) string {
		text, err := json.Marshal(roads)
		testkit.Must(t, err)
		return string(text)
	}
	var old *geo.Roads
	testkit.Must(t, json.Unmarshal([]byte(saved(geo.JoinRoads(table(geo.Car, nil, places[1:]), table(geo.Truck, nil, places[1:])))), &old))
	testkit.Equal(t, old.For(geo.Profile{Mode: geo.Truck}) != nil && old.For(geo.Profile{Mode: geo.Van}) == nil, true)
	for _, mode := range []geo.Mode{geo.Car, geo.Truck, geo.Van} {
		testkit.Equal(t, saved(table(mode, old, places)), saved(table(mode, nil, places)))
	}
}

func TestLiechtensteinsLegsAreCloseToThoseThatOSRMGave(t *testing.T) {
	read := func(name string) (figures [][]float64) {
		rows, err := csv.NewReader(strings.NewReader(testkit.Read(t, testkit.Path(t, "osm/liechtenstein/"+name)))).ReadAll()
		testkit.Must(t, err)
		for _, row := range rows[1:] {
			numbers := make([]float64, len(row)-1)
			for i := range numbers {
				numbers[i], _ = strconv.ParseFloat(row[i+1], 64)
			}
			figures = append(figures, numbers)
		}
		return figures
	}
	var places []geo.Point
	for _, row := range read("points.csv") {
		places = append(places, geo.Point{Lat: row[0], Lon: row[1]})
	}
	m, _ := open(t, testkit.Path(t, "osm/liechtenstein.osm.pbf"), t.TempDir())
	roads, err := m.Legs().Table(t.Context(), nil, places, nil)
	testkit.Must(t, err)
	metres, seconds := read("metres.csv"), read("seconds.csv")
	var lengths, times []float64
	for i := range places {
		for j := range places {
			if decimetres, deciseconds, _ := roads.Leg(i, j); i != j {
				lengths = append(lengths, math.Abs(float64(decimetres)/10/metres[i][j]-1))
				times = append(times, math.Abs(float64(deciseconds)/10/seconds[i][j]-1))
			}
		}
	}
	slices.Sort(lengths)
	slices.Sort(times)
	if n := len(lengths); lengths[n/2] > 0.02 || lengths[n*95/100] > 0.1 || times[n/2] > 0.1 {
		t.Errorf("lengths differ by %.3f at the median and %.3f at 95%%, and times by %.3f", lengths[n/2], lengths[n*95/100], times[n/2])
	}
}
