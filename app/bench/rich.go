package main

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"gonum.org/v1/gonum/stat"
)

var fewestVehicles = regexp.MustCompile(`fewest vehicles \((\d+)\)`)

// richFiles returns the chosen instances with a planner's rules and at most so many customers. A name ends in its variant.
func (b *bench) richFiles(most int) ([]instance, error) {
	var unread error
	all, err := readValues(b.data, "rich.tsv", "value", func(in *instance, row map[string]string) {
		in.note, in.proven = row["variant"], row["status"] == "proved"
		in.customers, _ = strconv.Atoi(row["customers"])
		if m := fewestVehicles.FindStringSubmatch(row["objective and fleet"]); m != nil {
			in.routes, _ = strconv.Atoi(m[1])
		}
		switch in.note {
		case "mixed-fleet":
			in.flags = []string{"--rounding", "none"}
		case "orienteering":
			all, err := prizes(filepath.Join(b.data, in.file))
			in.collected, in.value, unread = in.value, all-in.value, cmp.Or(unread, err)
		}
	})
	return slices.DeleteFunc(all, func(in instance) bool {
		return !strings.HasPrefix(in.file, "rich/") || in.customers > most || !b.only.MatchString(in.name())
	}), cmp.Or(err, unread)
}

// rival asks a peer, if there is one that takes the instance.
func (b *bench) rival(solver string, in instance, limit time.Duration) (a answer, entered bool, err error) {
	if b.peer == "" || solver == "vroom" && in.note != "vroom" && in.note != "shipments" {
		return a, false, nil
	}
	a, err = b.askPeer(solver, in, limit)
	if errors.Is(err, errPeerRefuses) {
		return a, false, nil
	}
	return a, err == nil, err
}

// richPlans gives auto and the heuristic peers 20 s on each instance.
func (b *bench) richPlans() error {
	const limit = 20 * time.Second
	instances, err := b.richFiles(200)
	if err != nil || len(instances) == 0 {
		return err
	}
	peers := []string{"pyvrp", "vroom"}
	b.header(slices.Concat([]string{"instance", "published", "status", "cost", "bound", "seconds", "above it"}, peers)...)
	var ours []float64
	var heats []heat
	for _, in := range instances {
		a, err := b.solve(in, limit)
		if err != nil {
			return err
		}
		ours = append(ours, a.gap(in))
		cells := []string{in.name(), number(&in.value), a.Status, number(a.Cost), number(a.Bound), seconds(a.wall), percent(a.gap(in))}
		for _, peer := range peers {
			theirs, entered, err := b.rival(peer, in, limit)
			if err != nil {
				return err
			}
			if cells = append(cells, "–"); entered {
				cells[len(cells)-1], heats = percent(theirs.gap(in)), enter(heats, in.note, peer, a.gap(in), theirs.gap(in))
			}
		}
		b.row(cmp.Or(a.fault(in), meets(a.gap(in) <= 0.01 && a.Bound != nil)), cells...)
	}
	b.conclude(stat.Mean(ours, nil) <= 0.003, "Mean gap %s over %d instances (at most 0.3%%)", percent(stat.Mean(ours, nil)), len(ours))
	for _, h := range heats {
		const rounding = 2e-5 // The peers round each leg to thousandths.
		ours, theirs := stat.Mean(h.ours, nil), stat.Mean(h.theirs, nil)
		b.conclude(ours <= theirs+rounding, "%s: mean gap %s, and %s for %s (no lower)", h.variant, percent(ours), percent(theirs), h.peer)
	}
	return nil
}

// heat holds our gaps and one peer's on one variant.
type heat struct {
	variant, peer string
	ours, theirs  []float64
}

func enter(heats []heat, variant, peer string, ours, theirs float64) []heat {
	at := slices.IndexFunc(heats, func(h heat) bool { return h.variant == variant && h.peer == peer })
	if at < 0 {
		at, heats = len(heats), append(heats, heat{variant: variant, peer: peer})
	}
	heats[at].ours, heats[at].theirs = append(heats[at].ours, ours), append(heats[at].theirs, theirs)
	return heats
}

func (b *bench) richProofs() error {
	instances, err := b.richFiles(110)
	var aims []aim
	for _, in := range instances {
		switch {
		case in.customers <= 40:
			aims = append(aims, aim{instance: in, within: 20 * time.Second})
		case in.customers <= 50 || slices.Contains([]string{"lc101", "lr101", "lrc101"}, stem(in.file)):
			aims = append(aims, aim{instance: in, within: 2 * time.Minute})
		}
	}
	return cmp.Or(err, b.pursue(aims, 1))
}

// richRace gives the exact peer a minute on each instance, and auto a third of the time that any proof took.
func (b *bench) richRace() error {
	if b.peer == "" {
		_, err := fmt.Fprintln(b.out, "Skipped: this suite needs a PEER.")
		return err
	}
	instances, err := b.richFiles(200)
	if err != nil {
		return err
	}
	b.header("instance", "published", "status", "cost", "bound", "seconds", "peer")
	for _, in := range instances {
		theirs, entered, err := b.rival("vrpsolver", in, time.Minute)
		if err != nil {
			return err
		}
		if !entered {
			continue
		}
		if theirs.Status != "optimal" {
			b.row(noted, in.name(), number(&in.value), "not run", "–", "–", "–", seconds(theirs.wall)+" (no proof)")
			continue
		}
		a, err := b.solve(in, time.Minute)
		if err != nil {
			return err
		}
		b.row(cmp.Or(a.fault(in), meets(a.provedWithin(theirs.wall/3))), in.name(), number(&in.value), a.Status, number(a.Cost),
			number(a.Bound), seconds(a.wall), seconds(theirs.wall))
	}
	return nil
}
