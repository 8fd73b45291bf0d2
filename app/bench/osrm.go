package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"milkrun/app/internal/geo"
	"milkrun/app/internal/maps/mapstest"
	"milkrun/app/internal/maps/online"
)

// besideOSRM compares the roads of each extract with those of a real OSRM, for cars: their legs, and the time that they take.
func (b *bench) besideOSRM() error {
	home, err := exec.Command("assets/setup/osrm.sh").Output()
	if err != nil || len(home) == 0 {
		return errors.Join(err, errors.New("there is no OSRM for this machine"))
	}
	b.header("extract", "directed edges", "length, median", "length, within 10%", "time, median", "preparing, CPU s", "OSRM",
		"MB", "1,000 × 1,000, CPU s", "OSRM", "opening, s")
	for _, name := range []string{"liechtenstein", "malta", "porto", "queens"} {
		if b.only.MatchString(name) {
			if err := b.refereed(name, mapstest.OSRM{Home: strings.TrimSpace(string(home)), Prepared: filepath.Join(b.scratch, name+".osrm")}); err != nil {
				return fmt.Errorf("%s: %w", name, err)
			}
		}
	}
	return nil
}

func (b *bench) refereed(name string, referee mapstest.OSRM) error {
	ctx := context.Background()
	content, err := os.ReadFile(filepath.Join(b.data, "osm", name+".osm.pbf"))
	if err != nil {
		return err
	}
	t, err := b.tryMap(name, content)
	if err != nil {
		return err
	}
	prepare, err := referee.Prepare(ctx, t.Path())
	if err != nil {
		return err
	}
	compared := t.places[:300]
	ours, errOurs := t.Legs().Table(ctx, nil, compared, nil)
	var theirs *geo.Roads
	_, errTheirs := serving(referee, func(address string) error {
		client, err := online.NewOSRM(address)
		if err == nil {
			theirs, err = client.Table(ctx, nil, compared, nil)
		}
		return err
	})
	idle, errIdle := serving(referee, func(string) error { return nil })
	busy, errBusy := serving(referee, func(address string) error { return mapstest.AskTable(address, t.places) })
	if err := errors.Join(errOurs, errTheirs, errIdle, errBusy); err != nil {
		return err
	}
	lengths, times := differences(ours, theirs, compared)
	near, _ := slices.BinarySearch(lengths, 0.1)
	length, within, driving := lengths[len(lengths)/2], float64(near)/float64(len(lengths)), times[len(times)/2]
	b.row(meets(length <= 0.02 && within >= 0.95 && driving <= 0.1 && 3*t.prepare <= prepare && 3*t.table <= busy-idle && t.opening < mostOpening),
		name, strconv.Itoa(t.edges), percent(length), percent(within), percent(driving), seconds(t.prepare), seconds(prepare),
		megabytes(t.memory), seconds(t.table), seconds(busy-idle), seconds(t.opening))
	return nil
}

// serving returns the processor time of a server that runs for as long as it is used.
func serving(referee mapstest.OSRM, use func(address string) error) (time.Duration, error) {
	address, stop, err := referee.Serve(context.Background(), "--max-table-size", strconv.Itoa(tablePlaces))
	if err != nil {
		return 0, err
	}
	err = use(address)
	return stop(), err
}

// differences returns, in order, by what share each leg differs in length and in time. A leg that only one table has differs
// without limit.
func differences(ours, theirs *geo.Roads, places []geo.Point) (lengths, times []float64) {
	for _, from := range places {
		for _, to := range places {
			i, _ := ours.Index(from)
			j, _ := ours.Index(to)
			length, driving, ok := ours.Leg(i, j)
			switch wantLength, wantDriving, wantOK := theirs.Leg(i, j); {
			case ok != wantOK:
				lengths, times = append(lengths, math.Inf(1)), append(times, math.Inf(1))
			case ok && wantDriving > 0 && wantLength > 0:
				lengths = append(lengths, math.Abs(float64(length)/float64(wantLength)-1))
				times = append(times, math.Abs(float64(driving)/float64(wantDriving)-1))
			}
		}
	}
	slices.Sort(lengths)
	slices.Sort(times)
	return lengths, times
}
