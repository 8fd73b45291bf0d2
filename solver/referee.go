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
	// favourCuts says that bcp counts as behind while it has no bound. Otherwise it is given the time to get one.
	favourCuts bool
	contenders []*contender
}

type contender struct {
	method Method
	cores  *model.Cores
	// ran is the time for which it was not paused.
	ran     time.Duration
	paused  bool
	retired atomic.Bool
}

func (r *referee) enter(method Method, cores *model.Cores) *contender {
	c := &contender{method: method, cores: cores.Share()}
	r.contenders = append(r.contenders, c)
	return c
}

func (c *contender) retire() { c.retired.Store(true) }

// watch judges two contenders until one retires or the context ends.
func (r *referee) watch(ctx context.Context) {
	const tick, leastShare = 25 * time.Millisecond, 6
	a, b := r.contenders[0], r.contenders[1]
	defer a.cores.Pause(false)
	defer b.cores.Pause(false)
	for elapsed := tick; ctx.Err() == nil && !a.retired.Load() && !b.retired.Load(); elapsed += tick {
		await(ctx, nil, tick)
		for k, c := range r.contenders {
			if !c.paused {
				c.ran += tick
			}
			c.paused = c.ran > elapsed/leastShare && r.behind(c, r.contenders[1-k])
			c.cores.Pause(c.paused)
		}
	}
}

func (r *referee) behind(c, rival *contender) bool {
	const grace, lead = 150 * time.Millisecond, 1.5
	own, other, cost := r.board.BoundOf(string(c.method)), r.board.BoundOf(string(rival.method)), r.board.Cutoff()
	if c.ran < grace || cost == model.Unlimited || own == 0 && !r.favourCuts {
		return false
	}
	return float64(cost-own) > lead*float64(cost-other)
}
