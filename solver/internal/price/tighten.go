package price

import (
	"errors"

	"milkrun/solver/internal/model"
)

// Exact pricing beyond dearPricing counts against further cuts, and beyond tooDearPricing takes the last ones back.
const dearPricing, tooDearPricing = 500 * millisecond, 2500 * millisecond

// caution says how much a node may still add to the cost of pricing.
type caution int

const (
	bold    caution = iota // cuts remember by stop, and neighbourhoods grow large
	careful                // pricing costs more than the LP: cuts remember by edge, and neighbourhoods grow a little
	wary                   // a round was taken back: few cuts, and neighbourhoods stay
	halted                 // another was: the node branches
)

// tighten raises the node's bound by rounds of cuts, until they no longer pay.
func (w *worker) tighten() error {
	// Shares of the gap: below the first a round's gain calls for larger cuts, and below the others it is a strike.
	const forLarger, labelled, pooled, mostStrikes = 0.15, 0.025, 0.08, 2
	larger := w.current.depth > 0
	for strikes, slowing := 0, false; ; {
		fresh := w.converged
		if w.reduce() {
			if err := w.adoptPool(); err != nil || w.closed() {
				return err
			}
			strikes = 0
			continue
		}
		if fresh && slowing {
			w.probe()
		}
		if strikes >= mostStrikes || w.caution == halted {
			w.caution = min(w.caution, wary)
			return nil
		}
		before := w.master.objective
		changed, err := w.round(larger)
		if err != nil || w.closed() || !changed && larger {
			return err
		}
		// Without a good plan the gap says little.
		gain := (w.master.objective - before) / min(w.gapAt(before), 0.05*before+1e-9)
		switch slowing = gain < forLarger; {
		case !larger && slowing:
			larger = true
		case w.pool != nil && gain < pooled, w.pool == nil && (gain < labelled || w.pricingWork[exact] > dearPricing):
			strikes++
		}
	}
}

// round tightens the LP once and solves it again. It reports false if it found nothing. If that makes pricing too
// dear, it takes the round back.
func (w *worker) round(larger bool) (changed bool, err error) {
	m := &w.master
	w.dropSlackCuts()
	if err := m.solve(w.ctx); err != nil {
		return false, err
	}
	if w.pricingWork[exact] > 3*w.lpWork {
		w.caution = max(w.caution, careful)
	}
	x, saved, restricted := m.solution(), m.clone(), w.restriction
	cuts := w.robustCuts(x)
	if !w.Textbook && !w.forced.noRankOne {
		cuts = append(cuts, w.rankOneCuts(x, larger)...)
	}
	m.addRows(cuts)
	w.board.Record(func(s *model.Stats) { s.Cuts += len(cuts) })
	neighbours := [...]int{bold: 16, careful: 10, wary: 0}[w.caution]
	if w.pricingWork[exact] > 15*w.lpWork {
		neighbours = 0
	}
	if grown := w.pool == nil && !w.Textbook && w.forbidCycles(x, neighbours); !grown && len(cuts) == 0 {
		return false, nil
	}
	if err = w.relax(w.forced.pricingBudget(tooDearPricing)); !errors.Is(err, errTooDear) {
		return true, err
	}
	w.restriction = restricted
	w.caution = max(w.caution+1, wary)
	if err := m.load(saved); err != nil {
		return false, err
	}
	return true, w.relaxShedding()
}
