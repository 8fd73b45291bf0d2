package price

import (
	"slices"
	"sync"
)

// history remembers what each branching candidate gained when it was tried, as a share of the gap. It is safe for
// concurrent use.
type history struct {
	mu    sync.Mutex
	gains map[uint64][2]float64
}

func (h *history) record(c *candidate, gap float64) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.gains == nil {
		h.gains = map[uint64][2]float64{}
	}
	old, known := h.gains[c.key]
	for side, gain := range c.gain {
		if share := gain / gap; known {
			old[side] = (old[side] + share) / 2
		} else {
			old[side] = share
		}
	}
	h.gains[c.key] = old
}

// choose returns at most the given number: up to half by their history, and the rest new ones by their own scores.
func (h *history) choose(all []*candidate, most int) []*candidate {
	h.mu.Lock()
	defer h.mu.Unlock()
	var tried, untried []*candidate
	for _, c := range all {
		if gains, known := h.gains[c.key]; known {
			c.gain, tried = [2]float64{gains[0], gains[1] * offWhole(c.value)}, append(tried, c)
		} else {
			untried = append(untried, c)
		}
	}
	bestFirst(tried)
	bestFirst(untried)
	half := min(len(tried), most/2)
	chosen := slices.Concat(tried[:half], untried, tried[half:])
	return chosen[:min(len(chosen), most)]
}
