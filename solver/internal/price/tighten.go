package price

import (
	"errors"

	"milkrun/solver/internal/model"
)

// Exact pricing beyond dearPricing counts against further cuts, and beyond tooDearPricing takes the last ones back.
const dearPricing, tooDearPricing = 500 * millisecond, 2500 * millisecond

// tighten raises the node's bound by rounds of cuts, until they no longer pay.
func (w *worker) tighten() error {
	// Shares of the gap: below the first a round's gain calls for larger cuts, and below the others it is a strike.
	const forLarger, labelled, pooled, mostStrikes = 0.15, 0.025, 0.08, 2
	larger := w.current.depth > 0
	for strikes := 0; ; {
		if w.reduce() {
			if err := w.adoptPool(); err != nil || w.closed() {
				return err
			}
			strikes = 0
			continue
		}
		if strikes >= mostStrikes {
			return nil
		}
		before := w.master.objective
		changed, err := w.round(larger)
		if err != nil || w.closed() || !changed && larger {
			return err
		}
		// Without a good plan the gap says little.
		switch gain := (w.master.objective - before) / min(w.gapAt(before), 0.05*before+1e-9); {
		case !larger && gain < forLarger:
			larger = true
		case w.pool != nil && gain < pooled, w.pool == nil && (gain < labelled || w.pricingWork[exact] > dearPricing):
			strikes++
		}
	}
}

// round tightens the LP once and solves it again. It reports false if it found nothing, or had to take its cuts back
// because they made pricing too dear.
func (w *worker) round(larger bool) (changed bool, err error) {
	m := &w.master
	w.dropSlackCuts()
	if err := m.solve(w.ctx); err != nil {
		return false, err
	}
	x, saved, restricted := m.solution(), m.clone(), w.restriction
	if w.pricingWork[exact] > 3*w.lpWork {
		w.memoryByStop = false
	}
	cuts := w.robustCuts(x)
	if !w.Textbook && !w.forced.noRankOne {
		cuts = append(cuts, w.rankOneCuts(x, larger)...)
	}
	m.addRows(cuts)
	w.board.Record(func(s *model.Stats) { s.Cuts += len(cuts) })
	if grown := w.pool == nil && !w.Textbook && w.forbidCycles(x, mostNeighbours); !grown && len(cuts) == 0 {
		return false, nil
	}
	if err = w.relax(w.forced.pricingBudget(tooDearPricing)); !errors.Is(err, errTooDear) {
		return true, err
	}
	w.restriction = restricted
	w.memoryByStop = false
	if err := m.load(saved); err != nil {
		return false, err
	}
	return false, w.relaxShedding()
}
