package price

// labelExactly labels the network so that every route with a reduced cost below gap is among the labels.
//
// Cuts and grown neighbourhoods weaken dominance, and on long routes labels then multiply a hundredfold. From then on
// a guide goes first: a labelling of the whole range with the first neighbourhoods and the dearest quarter of the cuts, or
// without cuts on the main resource alone. Its labels bound the cost of any completion from below, and paths that they
// cannot complete are dropped at once (Pecin et al. 2017). Neighbourhoods only grow at their ends and cuts are laid
// dearest first, so the bits of both agree.
func (w *worker) labelExactly(net *network, gap float64) bool {
	p := w.pricer
	if !w.guided {
		budget := p.budget
		if w.forced.demands(guiding) {
			p.budget = 0
		} else if w.plainWork > 0 && w.forced.allows(guiding) {
			p.budget = min(budget, 5*w.plainWork+10*millisecond)
		}
		done := p.label(net, &w.restriction, &w.duals, exact)
		if done || p.spent() <= p.budget || p.budget == budget {
			return done
		}
		w.guided, w.work = true, w.work+p.spent()
		p.restart(budget)
	}
	g, coarse := w.guide, w.restriction
	if coarse.ng = w.firstNG; len(p.dirty) == 0 {
		coarse.rigour = mainResource
	}
	g.lay(w.N, p.dirty[:len(p.dirty)/4])
	g.restart(p.budget)
	if g.label(net, &coarse, &w.duals, exact) && g.finishLabels(gap) {
		p.guide, p.guideGap = g, gap
	}
	p.lanes[0].work += g.spent()
	defer func() { p.guide = nil }()
	return p.label(net, &w.restriction, &w.duals, exact)
}
