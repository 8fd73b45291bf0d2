package cuts

import (
	"cmp"
	"math"
	"slices"
	"sync"
)

// history holds pseudo-costs: for each set that was tried, the mean gain for each vehicle of rounding.
type history struct {
	lock    sync.Mutex
	records []*record
	byKey   map[uint64]*record
	// gain is a moving mean over the choices made.
	gain, choices float64
}

type record struct {
	stops []int
	row   *row
	rate  [2]float64
	tries float64
}

// historySize is the number of sets past which the least useful are forgotten.
const historySize = 400

func (h *history) learn(c *candidate) {
	h.lock.Lock()
	defer h.lock.Unlock()
	if h.byKey == nil {
		h.byKey = map[uint64]*record{}
	}
	r := h.byKey[c.row.key]
	if r == nil {
		r = &record{stops: c.stops, row: c.row}
		h.byKey[c.row.key], h.records = r, append(h.records, r)
	}
	r.tries = min(r.tries+1, 4)
	for up := range r.rate {
		r.rate[up] += (c.gain[up]/max(c.distance(up), 0.05) - r.rate[up]) / r.tries
	}
	if len(h.records) > historySize {
		slices.SortFunc(h.records, func(a, b *record) int { return cmp.Compare(b.rate[0]*b.rate[1], a.rate[0]*a.rate[1]) })
		for _, dropped := range h.records[3*historySize/4:] {
			delete(h.byKey, dropped.row.key)
		}
		h.records = h.records[:3*historySize/4]
	}
}

// chose notes the gains of a set that was branched on.
func (h *history) chose(c *candidate) {
	h.lock.Lock()
	defer h.lock.Unlock()
	h.choices++
	h.gain += (math.Sqrt(c.gain[0]*c.gain[1]) - h.gain) / min(h.choices, 20)
}

// typicalGain returns what branching has lately added to the bound. It is positive.
func (h *history) typicalGain() float64 {
	h.lock.Lock()
	defer h.lock.Unlock()
	return max(h.gain, 1e-9)
}

// promising returns the sets whose pseudo-costs promise most at x.
func (h *history) promising(x *point, limit int) (sets [][]int) {
	h.lock.Lock()
	defer h.lock.Unlock()
	var list []candidate
	for _, r := range h.records {
		if c := (candidate{stops: r.stops, value: r.row.value(x)}); offWhole(c.value) > 0.1 {
			c.score = r.rate[0] * c.distance(0) * r.rate[1] * c.distance(1)
			list = append(list, c)
		}
	}
	slices.SortFunc(list, func(a, b candidate) int { return cmp.Compare(b.score, a.score) })
	for _, c := range list[:min(limit, len(list))] {
		sets = append(sets, c.stops)
	}
	return sets
}
