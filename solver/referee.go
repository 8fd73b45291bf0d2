package solver

import (
	"context"
	"sync/atomic"
	"time"

	"milkrun/solver/internal/model"
)

// referee pauses the method whose bound is clearly behind. The method still gets a share of the time, in case the
// leader stalls.
type referee struct {
	board *model.Board
	// favourCuts says that cuts goes on even while its bound stalls.
	favourCuts       bool
	cutting, pricing *contender
}

type contender struct {
	method Method
	cores  *model.Cores
	// bounds holds its bound after each tick for which it was not paused.
	bounds  []int64
	paused  bool
	retired atomic.Bool
}

func newReferee(board *model.Board, cores *model.Cores, favourCuts bool) *referee {
	return &referee{board, favourCuts, &contender{method: Cuts, cores: cores.Share()}, &contender{method: BCP, cores: cores.Share()}}
}

func (c *contender) retire() { c.retired.Store(true) }

// watch judges until a contender retires or the context ends.
func (r *referee) watch(ctx context.Context) {
	const tick, grace, leastShare = 25 * time.Millisecond, 6, 8
	both := []*contender{r.cutting, r.pricing}
	for ticks := 1; ctx.Err() == nil && !r.cutting.retired.Load() && !r.pricing.retired.Load(); ticks++ {
		await(ctx, nil, tick)
		for _, c := range both {
			if !c.paused {
				c.bounds = append(c.bounds, r.board.BoundOf(string(c.method)))
			}
		}
		laggard := r.laggard(r.board.Cutoff())
		for _, c := range both {
			c.paused = c == laggard && len(c.bounds) > max(grace, ticks/leastShare)
			c.cores.Pause(c.paused)
		}
	}
	for _, c := range both {
		c.cores.Pause(false)
	}
}

// laggard returns the contender that should wait, or nil. The bound of cuts rises about as much each time that its
// running time doubles, which tells how far off its end is. That of bcp comes late and all at once, so bcp waits only
// while cuts is about to finish.
func (r *referee) laggard(cost int64) *contender {
	if cost == model.Unlimited {
		return nil
	}
	gap := func(c *contender, tick int) float64 { return float64(cost - c.bounds[tick]) }
	now := len(r.cutting.bounds) - 1
	cutting, pricing := gap(r.cutting, now), gap(r.pricing, len(r.pricing.bounds)-1)
	switch doublings := cutting / (gap(r.cutting, now/2) - cutting); {
	case cutting > 1.3*pricing, doublings > 5 && !r.favourCuts:
		return r.cutting
	case pricing > 1.5*cutting && doublings < 2:
		return r.pricing
	}
	return nil
}
