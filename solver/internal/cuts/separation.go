package cuts

import (
	"context"
	"math/bits"
	"slices"

	"milkrun/solver/internal/binpack"
	"milkrun/solver/internal/highs"
	"milkrun/solver/internal/separate"
)

const (
	// enoughCuts is the yield after which a round skips its dearer searches.
	enoughCuts = 10
	// slightViolation is the least that makes a cut worth adding below the root.
	slightViolation = 0.02
	// longRoute is the number of stops on a route from which combs pay below the root too.
	longRoute = 20
	// liftingSteps is the budget for packing one set of the weak family.
	liftingSteps = 5000
)

var exactModes = map[Separation]separate.Mode{
	Exact: separate.EverySet, ExactSingle: separate.BestSet, ExactAlpha: separate.EachAlpha,
}

// findCuts returns new rows that cut off w.x. A whole-number solution that needs none is offered as a plan. When the
// rounds have tailed off, only such solutions are looked at.
func (w *worker) findCuts(ctx context.Context, tailedOff, root bool) ([]*row, error) {
	w.separator.Load(w.x.flows)
	limit := 10 + w.n/4
	if w.x.whole() && !w.opts.Relax {
		sets := w.separator.Rounded(limit)
		cuts := append(w.capacityRows(ctx, sets), w.ruleRows(limit)...)
		if len(cuts) > 0 {
			w.show(&w.x, sets, false)
		} else if w.exact && w.board.Offer(w.method, w.plan(&w.x)) {
			w.leading.Store(w.board.Cutoff())
		}
		return cuts, nil
	}
	if tailedOff {
		return nil, nil
	}
	cuts := w.pool.violated(&w.x, w.lp.keys, limit)
	if len(cuts) >= enoughCuts {
		return cuts, nil
	}
	sets, err := w.violatedSets(ctx, limit, root)
	if err != nil {
		return nil, err
	}
	cuts = slices.Concat(cuts, w.capacityRows(ctx, sets), w.ruleRows(limit))
	if len(sets) > 0 {
		w.show(&w.x, sets, false)
	}
	if w.extras && len(cuts) < enoughCuts && (root || w.routeStops() >= longRoute) {
		cuts = append(cuts, w.combRows()...)
	}
	return w.fresh(cuts), nil
}

// violatedSets runs the chosen separation for the chosen family.
func (w *worker) violatedSets(ctx context.Context, limit int, root bool) (sets []separate.Set, err error) {
	if w.opts.Family == Fractional {
		return w.separator.Fractional(limit), nil
	}
	mode, exact := exactModes[w.opts.Separation]
	if !exact {
		sets = w.separator.Rounded(4 * limit)
		if !w.opts.Relax && !root {
			sets = slices.DeleteFunc(sets, func(set separate.Set) bool { return set.Violation() < slightViolation })
		}
		sets = w.varied(sets, limit, 0.2)
		mode, exact = separate.FirstSets, len(sets) == 0 && w.opts.Relax && w.opts.Separation == Mixed
	}
	if exact {
		var calls int
		sets, calls, err = w.separator.Exact(ctx, mode, 4*limit)
		w.calls.Add(int64(calls))
	}
	if w.opts.Family == Weak {
		// Sets that the rounded family lets pass may still need a vehicle more.
		for _, set := range w.separator.Branching(limit) {
			if set = w.lift(ctx, set); set.Violation() > separate.Tolerance {
				sets = append(sets, set)
			}
		}
	}
	return sets, err
}

// varied picks at most limit sets in order, and passes over those much like one already picked: they would make the
// LP larger, and hardly stronger. Alike is the share of its stops in which a set must differ.
func (p *problem) varied(sets []separate.Set, limit int, alike float64) []separate.Set {
	words := p.n/64 + 1
	var masks []uint64
	picked := sets[:0]
	for _, set := range sets {
		mask := make([]uint64, words)
		for _, i := range set.Stops {
			mask[i>>6] |= 1 << (i & 63)
		}
		near := int(alike * float64(min(len(set.Stops), p.n-len(set.Stops))))
		similar := false
		for k := 0; k < len(picked) && !similar; k++ {
			similar = picked[k].Needs == set.Needs && differences(mask, masks[k*words:]) <= near
		}
		if !similar && len(picked) < limit {
			picked, masks = append(picked, set), append(masks, mask...)
		}
	}
	return picked
}

// lift raises a set's need to that of the weak family.
func (w *worker) lift(ctx context.Context, set separate.Set) separate.Set {
	demands := make([]int64, len(set.Stops))
	for k, i := range set.Stops {
		demands[k] = w.in.Demand[i]
	}
	bins, _ := binpack.MinBins(ctx, demands, w.capacity, liftingSteps)
	set.Needs = max(set.Needs, float64(bins))
	return set
}

func (w *worker) capacityRows(ctx context.Context, sets []separate.Set) []*row {
	rows := make([]*row, len(sets))
	for k := range sets {
		if w.opts.Family == Weak {
			sets[k] = w.lift(ctx, sets[k])
		}
		rows[k] = w.lp.newRow(sets[k].Needs, highs.Inf, weighted{sets[k].Stops, 1})
		rows[k].capacity = true
	}
	return rows
}

func (w *worker) combRows() (rows []*row) {
	for _, comb := range w.separator.Combs(10 + w.n/20) {
		sets := make([]weighted, len(comb.Sets))
		for k, stops := range comb.Sets {
			sets[k] = weighted{stops, 1}
		}
		rows = append(rows, w.lp.newRow(comb.Needs, highs.Inf, sets...))
	}
	return rows
}

// ruleRows returns the violated rows of the rules on stops that belong together and on single stops. The edges between
// the depot and a set S number v(S) + v({0}) − v(S ∪ {0}).
func (w *worker) ruleRows(limit int) (rows []*row) {
	for _, set := range w.groupSets(limit) {
		rows = append(rows, w.lp.newRow(set.Needs, highs.Inf, weighted{set.Stops, 1}))
	}
	depot := weighted{[]int{0}, -1}
	for _, set := range w.separator.Together(w.in.Together) {
		rows = append(rows, w.lp.newRow(1, highs.Inf, weighted{set.Stops, 1}, weighted{append([]int{0}, set.Stops...), 1}, depot))
	}
	for _, f := range w.x.flows {
		if w.in.NoSingleStop && f.From == 0 && f.Value > 1+separate.Tolerance {
			rows = append(rows, w.lp.newRow(0, highs.Inf, weighted{[]int{0, f.To}, 1}, depot))
		}
	}
	return rows
}

// fresh drops the rows that are in the LP or in the list already.
func (w *worker) fresh(rows []*row) []*row {
	seen := map[uint64]bool{}
	return slices.DeleteFunc(rows, func(r *row) bool {
		known := seen[r.key] || w.lp.keys[r.key]
		seen[r.key] = true
		return known
	})
}

func differences(a, b []uint64) (count int) {
	for k := range a {
		count += bits.OnesCount64(a[k] ^ b[k])
	}
	return count
}
