package main

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"milkrun/app/internal/files"
)

// aim is what auto should reach on an instance within a time: a proof, or else a shown gap and a plan near the best known.
type aim struct {
	instance
	within time.Duration
	// gap and excess are shares. A gap of zero asks for a proof.
	gap, excess float64
}

// shownGap returns the gap that a planner would read.
func (a answer) shownGap() float64 {
	if a.Cost == nil || a.Bound == nil {
		return math.Inf(1)
	}
	return 1 - *a.Bound / *a.Cost
}

// pursue prints a row for each aim, and then how many were reached, of which a share is asked for.
func (b *bench) pursue(aims []aim, share float64) error {
	b.header("instance", "best known", "status", "cost", "above it", "gap", "MB", "seconds", "at most")
	var tried, reached int
	for _, in := range aims {
		if !b.only.MatchString(in.name()) {
			continue
		}
		a, err := b.solve(in.instance, in.within)
		if err != nil {
			return err
		}
		known, above, judged := "–", "–", in.instance
		if in.value > 0 {
			known, above = number(&in.value), percent(a.gap(in.instance))
		} else if a.Cost != nil {
			judged.value = *a.Cost
		}
		ok := a.provedWithin(in.within)
		if in.gap > 0 {
			ok = a.shownGap() <= in.gap && (in.value == 0 || a.gap(in.instance) <= in.excess) && a.memory <= memoryTarget
		}
		if tried++; ok {
			reached++
		}
		b.row(cmp.Or(a.fault(judged), meets(ok)), in.name(), known, a.Status, number(a.Cost), above, percent(a.shownGap()),
			megabytes(a.memory), seconds(a.wall), seconds(in.within))
	}
	if tried > 0 {
		b.conclude(float64(reached) >= share*float64(tried), "%d of %d reached (at least %.0f%%)", reached, tried, 100*share)
	}
	return nil
}

func toProve(instances []instance, within time.Duration) (aims []aim) {
	for _, in := range instances {
		aims = append(aims, aim{instance: in, within: within})
	}
	return aims
}

// smallDays are made up here, so they need no data.
func (b *bench) smallDays() error { return b.madeUp(dayKinds(), []int{20, 25, 30, 35}, 5*time.Second) }

// madeUp asks for a proof of a day of each kind and size.
func (b *bench) madeUp(kinds []dayKind, sizes []int, within time.Duration) error {
	var days []instance
	for _, kind := range kinds {
		for seed, stops := range sizes {
			file := filepath.Join(b.scratch, fmt.Sprintf("%s-%d%s", kind.name, stops, files.Extension))
			if err := files.Save(file, kind.write(stops, uint64(10+seed))); err != nil {
				return err
			}
			days = append(days, instance{file: file})
		}
	}
	return b.pursue(toProve(days, within), 1)
}

// hardDays are the scenarios in the folder proofs beside the data.
func (b *bench) hardDays() error {
	paths, err := filepath.Glob(filepath.Join(b.beside("proofs"), "*"+files.Extension))
	var aims []aim
	for _, path := range paths {
		s, err := files.Open(path)
		if err != nil {
			return err
		}
		within := 5 * time.Second
		if s.Customers() <= 25 {
			within = time.Second
		}
		aims = append(aims, aim{instance: instance{file: path}, within: within})
	}
	return cmp.Or(err, b.pursue(aims, 1))
}

// beside returns the absolute path of something in the data folder's parent.
func (b *bench) beside(name string) string {
	path, _ := filepath.Abs(filepath.Join(b.data, "..", name))
	return path
}

// town returns a suite of the days that the program tools/town beside the data writes.
func town(stops int, within time.Duration, gap float64) func(*bench) error {
	return func(b *bench) error {
		days, err := b.townDays(stops)
		if err != nil || days == nil {
			return err
		}
		var aims []aim
		for _, in := range days {
			aims = append(aims, aim{instance: in, within: within, gap: gap})
		}
		return b.pursue(aims, 1)
	}
}

func (b *bench) townDays(stops int) (days []instance, err error) {
	for kind := range strings.FieldsSeq("shift halves slots pallets visits") {
		for seed := 1; seed <= 3; seed++ {
			in := instance{file: filepath.Join(b.scratch, fmt.Sprintf("%s-%d-%d.vrp", kind, stops, seed))}
			if !b.only.MatchString(in.name()) {
				continue
			}
			text, err := exec.Command(b.beside("tools/town"), kind, fmt.Sprint(stops), fmt.Sprint(seed)).Output()
			if errors.Is(err, fs.ErrNotExist) {
				_, err = fmt.Fprintln(b.out, "Skipped: there is no tools/town beside the data.")
				return nil, err
			}
			if err := cmp.Or(err, os.WriteFile(in.file, text, 0o600)); err != nil {
				return nil, err
			}
			days = append(days, in)
		}
	}
	return days, nil
}

func (b *bench) xml100() error {
	instances, err := readValues(b.data, "xml100.tsv", "optimum", func(*instance, map[string]string) {})
	if err != nil {
		return err
	}
	return b.pursue(toProve(instances, 30*time.Second), 28.0/30)
}

func (b *bench) solomonLong() error {
	return b.pursue(toProve(pick(b.published.optima, `R?C?2\d\d`), 30*time.Second), 0.8)
}

func (b *bench) largeDays() error {
	x, err := b.classX()
	if err != nil {
		return err
	}
	others, err := readValues(b.data, "rich.tsv", "value", func(in *instance, _ map[string]string) { in.proven = false })
	if err != nil {
		return err
	}
	others = slices.DeleteFunc(others, func(in instance) bool { return !strings.HasPrefix(in.file, "large/") })
	var aims []aim
	for _, in := range append(pick(x, `X-n([4-9]\d\d|1\d\d\d)-k\d+`), others...) {
		a := aim{in, time.Minute, 0.025, 0.005}
		if strings.HasPrefix(in.name(), "Leuven") {
			a.gap, a.excess = 0.04, 0.01
		}
		aims = append(aims, a)
	}
	return b.pursue(aims, 1)
}
