package main

import (
	"cmp"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/stat"
)

// gap returns how far the answer's cost lies above the published value, as a share of it. Where the fewest routes come
// first and it has too many, those count instead.
func (a answer) gap(in instance) float64 {
	if a.Cost == nil {
		return math.Inf(1)
	}
	if a.tooManyRoutes(in) {
		return float64(a.routes())/float64(in.routes) - 1
	}
	return (*a.Cost - in.value) / cmp.Or(in.collected, in.value)
}

// meanGaps gives the heuristic and each peer ten seconds on each instance. It returns their mean gaps, ours first, or
// nil if nothing ran.
func (b *bench) meanGaps(instances []instance, peers []string, flags ...string) ([]float64, error) {
	const limit = 10 * time.Second
	b.header(slices.Concat([]string{"instance", "best known", "cost", "gap"}, peers)...)
	gaps := make([][]float64, 1+len(peers))
	for _, in := range instances {
		if !b.only.MatchString(in.name()) {
			continue
		}
		a, err := b.solve(in, limit, append([]string{"--method", "heuristic"}, flags...)...)
		if err != nil {
			return nil, err
		}
		gaps[0] = append(gaps[0], a.gap(in))
		cells := []string{in.name(), number(&in.value), number(a.Cost), percent(a.gap(in))}
		for i, peer := range peers {
			theirs, err := b.askPeer(peer, in, limit)
			if err != nil {
				return nil, err
			}
			gaps[1+i] = append(gaps[1+i], theirs.gap(in))
			cells = append(cells, percent(theirs.gap(in)))
		}
		b.row(cmp.Or(a.fault(in), noted), cells...)
	}
	var means []float64
	for _, column := range gaps {
		if len(column) > 0 {
			means = append(means, stat.Mean(column, nil))
		}
	}
	return means, nil
}

func (b *bench) heuristicX() error {
	instances, err := b.classX()
	if err != nil {
		return err
	}
	var peers []string
	if b.peer != "" {
		peers = []string{"hgs", "pyvrp"}
	}
	means, err := b.meanGaps(instances, peers, "--threads", "1")
	if means == nil {
		return err
	}
	b.conclude(means[0] <= 0.007, "Mean gap %s (at most 0.7%%)", percent(means[0]))
	for i, peer := range peers {
		b.conclude(means[0] < means[1+i], "Mean gap of %s %s (above ours)", peer, percent(means[1+i]))
	}
	return nil
}

func (b *bench) heuristicSolomon() error {
	means, err := b.meanGaps(pick(b.published.optima, `R?C?\d+`), nil)
	if means != nil {
		b.conclude(means[0] < 0.005, "Mean gap %s (under 0.5%%)", percent(means[0]))
	}
	return err
}

func (b *bench) reachHeader() { b.header("instance", "published", "cost", "reached after", "at most") }

// reach gives the heuristic a time in which to find each published value, and counts the tries and the successes.
// A single failure is a miss only if each is demanded.
func (b *bench) reach(instances []instance, within time.Duration, each bool) (tried, reached int, err error) {
	for _, in := range instances {
		if !b.only.MatchString(in.name()) {
			continue
		}
		a, err := b.solve(in, within, "--method", "heuristic")
		if err != nil {
			return 0, 0, err
		}
		var after time.Duration
		for _, point := range a.Trace {
			if point.Cost != nil && *point.Cost <= in.value+in.tolerance() {
				after = max(duration(point.Seconds), time.Millisecond)
				reached++
				break
			}
		}
		tried++
		v := noted
		if each || after > 0 {
			v = meets(after > 0)
		}
		b.row(cmp.Or(a.fault(in), v), in.name(), number(&in.value), number(a.Cost), seconds(after), seconds(within))
	}
	return tried, reached, nil
}

func (b *bench) heuristicOptimum() error {
	b.reachHeader()
	tried, reached, err := b.reach(b.classesABEP(), time.Second, false)
	if tried > 0 {
		b.conclude(55*reached >= 50*tried, "The optimum on %d of %d (at least 50 of 55)", reached, tried)
	}
	return err
}

func (b *bench) heuristicVariants() error {
	b.reachHeader()
	if _, _, err := b.reach(pick(b.published.optima, "CMT6"), 10*time.Second, true); err != nil {
		return err
	}
	_, _, err := b.reach(pick(b.published.optima, "vfmpfv?03"), 5*time.Second, true)
	return err
}
