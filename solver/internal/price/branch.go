package price

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"milkrun/solver/internal/highs"
)

// The effort of strong branching: candidates of each kind, simplex iterations for each, those tried with pricing, and
// rounds of pricing for each.
const edgeCandidates, setCandidates, trialIterations, finalists, trialRounds = 12, 8, 100, 3, 12

// candidate is a quantity that is whole in every plan and fractional in the LP solution.
type candidate struct {
	expression
	value float64
	// key identifies it across nodes.
	key uint64
	// gain estimates the rise of the bound in the child below and in the child above.
	gain [2]float64
	// rested holds the children's LPs, if they have been tried.
	rested [2]*tableau
}

func (c *candidate) score() float64 { return max(c.gain[0], 1e-6) * max(c.gain[1], 1e-6) }

func (c *candidate) child(side int) *row {
	if side == 0 {
		return atMost(c.expression, math.Floor(c.value), 0)
	}
	return atLeast(c.expression, math.Ceil(c.value), 0)
}

func offWhole(v float64) float64 { return math.Abs(v - math.Round(v)) }

func bestFirst(candidates []*candidate) {
	slices.SortStableFunc(candidates, func(a, b *candidate) int { return cmp.Compare(b.score(), a.score()) })
}

// branch splits the node in two, by strong branching in phases (Røpke 2012; Pecin et al. 2017): candidates are picked
// by history and by how fractional they are, then tried on the LP as it is, and the best with heuristic pricing.
func (w *worker) branch() ([]*node, error) {
	m := &w.master
	w.dropSlackCuts()
	if err := m.solve(w.ctx); err != nil {
		return nil, err
	}
	x := m.solution()
	candidates := w.candidates(x)
	if len(candidates) == 0 {
		return w.settleWhole(x)
	}
	m.trim(w.columnsToKeep())
	parent := w.child()
	if err := w.tryOnLP(candidates); err != nil {
		return nil, err
	}
	bestFirst(candidates)
	if w.pool == nil && len(candidates) > 1 { // With a pool, nodes are too cheap to be worth it.
		candidates = candidates[:min(len(candidates), finalists)]
		if err := w.tryWithPricing(candidates, parent, trialRounds); err != nil {
			return nil, err
		}
		bestFirst(candidates)
	}
	parent.trunk = false
	return w.noteBranch(candidates[0], candidates[0].children(parent)), nil
}

func (c *candidate) children(parent *node) []*node {
	children := make([]*node, 2)
	for side := range children {
		child := *parent
		if child.decision = c.child(side); c.rested[side] != nil {
			child.decision, child.tableau = nil, *c.rested[side]
		}
		children[side] = &child
	}
	return children
}

// child returns a copy of the node as it stands now, one level deeper.
func (w *worker) child() *node {
	n := *w.current
	n.restriction, n.tableau, n.decision, n.depth = w.restriction, w.master.clone(), nil, n.depth+1
	return &n
}

// candidates returns the quantities worth trying: numbers of routes, vehicle types at stops, edges, and entries to sets.
func (w *worker) candidates(x solution) (picked []*candidate) {
	var reserve []*candidate
	pick := func(kind shortcut, all []*candidate, most int) {
		all = w.history.choose(slices.DeleteFunc(all, func(c *candidate) bool { return offWhole(c.value) < 1e-5 }), most)
		if w.forced.allows(kind) {
			picked = append(picked, all...)
		} else {
			reserve = append(reserve, all...)
		}
	}
	var types, edges, sets []*candidate
	for k := range w.nobody() + 1 {
		for i := 1; i < w.N; i++ {
			if k == w.nobody() && !w.Nodes[i].Optional || k < w.nobody() && len(w.Types) == 1 {
				continue
			}
			c := w.visitCandidate(x, visits{i, k})
			c.gain = [2]float64{offWhole(c.value), float64(w.Demand[i] + 1)}
			types = append(types, c)
		}
	}
	flows := x.flows()
	for _, f := range flows {
		// Long edges matter more.
		t := &w.Types[0]
		length := float64(max(t.Dist[w.Leg(t, f.From, f.To)], t.Dist[w.Leg(t, f.To, f.From)], 0))
		c := &candidate{expression: edge{f.From, f.To}, value: f.Value, key: uint64(f.From*w.N + f.To)}
		c.gain = [2]float64{offWhole(f.Value), math.Sqrt(length + 1)}
		edges = append(edges, c)
	}
	w.separators[0].Load(flows)
	for _, set := range w.separators[0].Branching(2 * setCandidates) {
		sets = append(sets, &candidate{expression: newRegion(w.N, set.Stops), value: set.Boundary / 2, key: set.Key})
	}
	pick(fleetBranching, w.counts(x), len(w.Types)+1)
	pick(typeBranching, types, edgeCandidates/2)
	pick(edgeBranching, edges, edgeCandidates)
	pick(setBranching, sets, setCandidates)
	if picked == nil {
		return reserve
	}
	return picked
}

func (p *problem) visitCandidate(x solution, v visits) *candidate {
	return &candidate{expression: v, value: x.activity(v), key: uint64((v.vehicle+1)*p.N+v.stop) << 32}
}

// tryOnLP estimates each candidate's gains without new routes.
func (w *worker) tryOnLP(candidates []*candidate) error {
	m := &w.master
	gap, first := w.gapAt(m.objective), int32(len(m.rows))
	basis := highs.Basis{Columns: m.basis.Columns, Rows: append(slices.Clone(m.basis.Rows), highs.Basic)}
	m.lp.SetInt("simplex_iteration_limit", trialIterations)
	best := 0.0
	for _, c := range candidates {
		m.writeRow(c.expression, -highs.Inf, highs.Inf)
		m.lp.AddRows(&m.batch)
		c.gain = [2]float64{gap, gap}
		for side := range c.gain {
			r := c.child(side)
			m.lp.SetRowBounds([]int32{first}, []float64{r.lower}, []float64{r.upper})
			m.lp.SetBasis(basis)
			status, err := m.run(w.ctx, highs.Dual)
			if err = cmp.Or(w.ctx.Err(), err); err != nil {
				return err
			}
			if status != highs.Infeasible {
				c.gain[side] = min(m.lp.Objective()-m.objective, gap)
			}
			if c.score() <= 0.7*best { // Even closing the other side would not make it a finalist.
				c.gain[1-side] = min(c.gain[1-side], c.gain[side])
				break
			}
		}
		m.lp.DeleteRows([]int32{first})
		best = max(best, c.score())
		w.history.record(c, gap)
	}
	return nil
}

// tryWithPricing estimates each candidate's gains again, with heuristic pricing. It leaves the LP in no useful state.
func (w *worker) tryWithPricing(candidates []*candidate, parent *node, rounds int) error {
	m := &w.master
	base, best := m.objective, 0.0
	gap := w.gapAt(base)
	for _, c := range candidates {
		// Pricing only lowers the gains, so try the weaker side first and stop when the candidate cannot win.
		sides := []int{0, 1}
		if c.gain[1] < c.gain[0] {
			sides = []int{1, 0}
		}
		for _, side := range sides {
			if c.score() <= best {
				break
			}
			if err := m.load(parent.tableau); err != nil {
				return err
			}
			m.addRows([]*row{c.child(side)})
			value, err := w.estimate(course{most: beam, budget: math.MaxInt64, rounds: rounds})
			if w.closed() {
				return err
			} else if errors.Is(err, errTooDear) {
				break
			} else if err != nil {
				return err
			}
			rested := m.clone()
			c.gain[side], c.rested[side] = min(value-base, gap), &rested
		}
		best = max(best, c.score())
	}
	return nil
}

// settleWhole deals with a solution that is whole on every edge and yet has not closed the node. Either it still
// breaks a rule, or rounding errors keep the bound just short of its cost.
func (w *worker) settleWhole(x solution) ([]*node, error) {
	cuts := w.robustCuts(x, w.master.rows, leastViolation, false)
	w.master.addRows(cuts)
	if len(cuts) > 0 || w.enforceLimits(x, 0) || w.pool == nil && w.forbidCycles(x, fromDepot) {
		return []*node{w.child()}, nil
	}
	if err := w.relax(math.MaxInt64); err != nil || w.closed() {
		return nil, err
	}
	if w.refresh(); w.converged && w.pool == nil && w.N <= setSize {
		w.pool = w.eliminate(w.gapAt(w.lagrangian), tooDearPricing)
	}
	if w.pool == nil {
		return nil, errTooDear
	}
	return nil, w.solveMIP()
}
