package cuts

import (
	"cmp"
	"context"
	"math"
	"slices"

	"milkrun/solver/internal/highs"
	"milkrun/solver/internal/model"
)

const (
	mostCandidates = 24
	// trialPivots limits each LP of strong branching.
	trialPivots = 60
)

// candidate is a set that a fractional number of vehicles enters.
type candidate struct {
	stops []int
	// row has no bounds, and value is its left-hand side.
	row   *row
	value float64
	// gain is how much the LP rises when the value is rounded down, and up.
	gain  [2]float64
	score float64
}

// side returns the decision that rounds the value down (0) or up (1).
func (c *candidate) side(up int) *row {
	r := *c.row
	r.decision = true
	if up == 1 {
		r.lower = math.Floor(c.value) + 1
	} else {
		r.upper = math.Floor(c.value)
	}
	return &r
}

// distance returns how far rounding moves the value.
func (c *candidate) distance(up int) float64 {
	return math.Abs(math.Floor(c.value) + float64(up) - c.value)
}

// branch splits a solved node on the set for which both children rise most.
func (w *worker) branch(ctx context.Context, nd *node) ([]*node, error) {
	from := w.lp.save()
	candidates := w.candidates()
	if len(candidates) == 0 {
		return nil, nil // The decisions allow one solution only, and it has been offered.
	}
	if err := w.tryOut(ctx, candidates); err != nil {
		return nil, err
	}
	best := slices.MaxFunc(candidates, func(a, b *candidate) int { return cmp.Compare(a.score, b.score) })
	w.history.chose(best)
	children := make([]*node, 2)
	for up := range children {
		children[up] = &node{
			from: from, decision: best.side(up), bound: nd.bound, estimate: w.x.objective + best.gain[up],
			depth: nd.depth + 1, bytes: from.bytes(),
		}
	}
	if children[0].estimate < children[1].estimate {
		slices.Reverse(children)
	}
	return children, nil
}

// candidates returns the sets worth trying: the depot, sets that did well before, and new ones.
func (w *worker) candidates() (list []*candidate) {
	seen := map[uint64]bool{}
	add := func(stops []int, least float64) {
		r := w.lp.newRow(-highs.Inf, highs.Inf, weighted{stops, 1})
		if value := r.value(&w.x); offWhole(value) > least && !seen[r.key] {
			list, seen[r.key] = append(list, &candidate{stops: stops, row: r, value: value}), true
		}
	}
	// The more levels it will take to close the gap, the more a good choice is worth.
	levels := (float64(w.cutoff()-1) - w.x.objective) / w.history.typicalGain()
	count := int(min(4+1.5*max(levels, 0), mostCandidates))
	if w.cutoff() >= model.Unlimited {
		count = 4
	}
	add([]int{0}, 0.01)
	for _, stops := range w.history.promising(&w.x, count/2) {
		add(stops, 0.1)
	}
	for _, set := range w.separator.Branching(3 * count) {
		if len(list) < count {
			add(set.Stops, 0.05)
		}
	}
	flows := slices.Clone(w.x.flows)
	slices.SortFunc(flows, func(a, b model.Flow) int { return cmp.Compare(offWhole(b.Value), offWhole(a.Value)) })
	for _, f := range flows {
		if len(list) < count/2 && f.From != 0 && offWhole(f.Value) > 1e-7 {
			add([]int{f.From, f.To}, 1e-7)
		}
	}
	if len(list) == 0 {
		return w.undecidedEdge()
	}
	return list
}

// undecidedEdge serves where costs are so large that rounding error keeps the bound below a whole-number solution's
// own cost. It returns an edge between customers whose value no decision has fixed yet, preferring one in use.
func (w *worker) undecidedEdge() []*candidate {
	decided := map[uint64]bool{}
	for _, r := range w.lp.rows {
		if r.decision && (r.upper <= 1 || r.lower >= 2) {
			decided[r.key] = true
		}
	}
	var used []edge
	for _, f := range w.x.flows {
		used = append(used, w.edge(f.From, f.To))
	}
	others := w.lp.live
	for i := 1; i < w.n && w.lp.live == nil; i++ {
		others = w.edgesFrom(i, others)
	}
	for _, e := range slices.Concat(used, others) {
		if e.from == 0 || e.to == 0 {
			continue
		}
		stops := []int{int(e.from), int(e.to)}
		if r := w.lp.newRow(-highs.Inf, highs.Inf, weighted{stops, 1}); !decided[r.key] {
			return []*candidate{{stops: stops, row: r, value: 1.5}}
		}
	}
	return nil
}

// tryOut scores the candidates by a limited number of pivots on each child. That proves nothing, since no edge is priced.
func (w *worker) tryOut(ctx context.Context, candidates []*candidate) error {
	if len(candidates) == 1 {
		return nil
	}
	m := w.lp.model
	var basis highs.Basis
	m.Basis(&basis)
	first := m.Rows()
	rows := make([]*row, len(candidates))
	for k, c := range candidates {
		rows[k], basis.Rows = c.row, append(basis.Rows, highs.Basic)
	}
	w.lp.addRows(rows)
	gap := min(float64(w.cutoff()-1)-w.x.objective, 0.05*w.x.objective) + 1e-3
	m.SetInt("simplex_iteration_limit", trialPivots)
	defer m.SetInt("simplex_iteration_limit", math.MaxInt32)
	best := 0.0
	for k, c := range candidates {
		at := []int32{int32(first + k)}
		c.gain = [2]float64{gap, gap}
		for up := range 2 {
			r := c.side(up)
			m.SetRowBounds(at, []float64{r.lower - r.constant}, []float64{r.upper - r.constant})
			m.SetBasis(basis)
			status, err := m.SolveLP(ctx, highs.Dual)
			if ctx.Err() != nil {
				return ctx.Err()
			}
			if err != nil {
				c.gain[up] = 1e-4 * gap // A trial that fails only rules the set out.
			} else if status != highs.Infeasible {
				c.gain[up] = min(max(w.constant+m.Objective()*w.lp.unit-w.x.objective, 1e-4*gap), gap)
			}
			if c.score = c.gain[0] * c.gain[1]; up == 0 && c.score <= best {
				// It cannot win even if the other child closes the gap.
				c.gain[1] = c.gain[0]
				break
			}
		}
		m.SetRowBounds(at, []float64{-highs.Inf}, []float64{highs.Inf})
		w.history.learn(c)
		if best = max(best, c.score); best >= gap*gap {
			break
		}
	}
	return nil
}
