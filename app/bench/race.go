package main

import (
	"cmp"
	"fmt"
	"math"
	"time"
)

// standings sums up a race between auto and the exact peer.
type standings struct {
	entered, proved, withinSecond int
	ours, peers                   time.Duration
	// logRatios is the sum of the logarithms of our time over the peer's.
	logRatios float64
}

// race proves each instance by auto. The peer runs straight after it if there is one, and else its recorded time
// stands in. Each proof may take the factor times the peer's time, or any time if the factor is zero.
func (b *bench) race(instances []instance, factor float64) (s standings, err error) {
	const limit = 10 * time.Minute
	peerColumn := "peer (recorded)"
	if b.peer != "" {
		peerColumn = "peer"
	}
	b.header("instance", "published", "status", "cost", "bound", "proved by", "MB", "seconds", peerColumn, "ratio")
	for _, in := range instances {
		if !b.only.MatchString(in.name()) {
			continue
		}
		a, err := b.solve(in, limit)
		if err != nil {
			return s, err
		}
		peer, remark, ratio, allowed := in.peer, "", "–", limit
		if b.peer != "" && in.peer > 0 {
			theirs, err := b.askPeer("vrpsolver", in, limit)
			if err != nil {
				return s, err
			}
			peer = theirs.wall
			if theirs.Status != "optimal" {
				remark = " (no proof)"
			}
		}
		if peer > 0 {
			s.add(a, peer)
			ratio = fmt.Sprintf("%.2f", a.wall.Seconds()/peer.Seconds())
			if factor > 0 {
				allowed = duration(factor * peer.Seconds())
			}
		}
		b.row(cmp.Or(a.fault(in), meets(a.provedWithin(allowed))), in.name(), number(&in.value), a.Status, number(a.Cost),
			number(a.Bound), a.ProvedBy, megabytes(a.memory), seconds(a.wall), seconds(peer)+remark, ratio)
	}
	return s, nil
}

func (s *standings) add(a answer, peer time.Duration) {
	s.entered++
	s.ours += a.wall
	s.peers += peer
	s.logRatios += math.Log(a.wall.Seconds() / peer.Seconds())
	if a.Status == "optimal" {
		s.proved++
	}
	if a.provedWithin(time.Second) {
		s.withinSecond++
	}
}

// concludeTotal asks that everything be proved in a share of the peer's total time.
func (b *bench) concludeTotal(s standings, share float64) {
	b.conclude(s.proved == s.entered && s.ours.Seconds() <= share*s.peers.Seconds(),
		"%d of %d proved in %s s, against the peer's %s s (all, in at most %g of its time)",
		s.proved, s.entered, seconds(s.ours), seconds(s.peers), share)
}

func (b *bench) classesABEP() []instance { return pick(b.published.free, "[ABEP]-.*") }

func (b *bench) freeFleet() error {
	s, err := b.race(b.classesABEP(), 2)
	if err != nil || s.entered == 0 {
		return err
	}
	b.concludeTotal(s, 0.5)
	mean := math.Exp(s.logRatios / float64(s.entered))
	b.conclude(s.proved == s.entered && mean <= 0.5, "Geometric mean of the ratios %.3f (at most 0.5, with all proved)", mean)
	b.conclude(2*s.withinSecond >= s.entered, "%d of %d proved within a second (at least half)", s.withinSecond, s.entered)
	return nil
}

func (b *bench) large() error {
	_, err := b.race(pick(b.published.free, "M-n(101|121|151)-.*|X-n(101|110|148|157)-.*"), 1)
	return err
}

func (b *bench) shortSolomon() []instance { return pick(b.published.free, `R?C?\d+`) }

func (b *bench) solomon() error {
	s, err := b.race(b.shortSolomon(), 0)
	if err == nil && s.entered > 0 {
		b.concludeTotal(s, 1)
	}
	return err
}
