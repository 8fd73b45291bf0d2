package price

import (
	"cmp"
	"errors"
	"math"
	"slices"
)

// errTooDear means that exact pricing passed its limit on work or memory.
var errTooDear = errors.New("pricing is too dear")

// improving is the reduced cost below which a route is worth adding. It is looser than HiGHS's own tolerance.
const improving = -1e-6

// routesPerCall is the most routes that one pricing adds for each vehicle type.
const routesPerCall = 150

// smoothing is the state of dual smoothing (Wentges 1997), with the weight tuned as by Pessoa et al. (2018).
type smoothing struct {
	weight float64
	// merit estimates the bound at the centre, by pricing with the given effort.
	merit  float64
	effort effort
}

// generate adds routes until pricing with the given effort finds none, or the node's bound reaches the cutoff.
// A single pricing call may spend the budget.
func (w *worker) generate(most effort, budget int64) error {
	w.smooth.merit, w.converged = math.Inf(-1), false
	for least := greedy; ; {
		w.Cores.Yield(w.ctx)
		before := w.master.work
		if err := w.master.solve(w.ctx); err != nil {
			return err
		}
		if w.master.work > before {
			w.lpWork = (w.lpWork + w.master.work - before) / 2
		}
		if keep := w.columnsToKeep(); len(w.master.columns) > len(w.master.rows)+w.N+keep*3/2 {
			w.master.trim(keep)
		}
		how, added, err := w.priceUntilAdded(w.firstEffort(least, most), most, budget)
		switch {
		case err != nil || w.closed():
			return err
		case added == 0:
			w.converged = most == exact
			return nil
		case how == exact || !w.nearlyConverged():
			least = max(least, min(how, beam))
		case how == most:
			return w.master.solve(w.ctx)
		default:
			least = how + 1
		}
	}
}

// priceUntilAdded raises the effort until pricing adds routes, and returns the effort that it ended with.
func (w *worker) priceUntilAdded(how, most effort, budget int64) (effort, int, error) {
	for ; ; how++ {
		if added, err := w.priceSmoothed(how, budget); err != nil || added > 0 || how == most || w.closed() {
			return how, added, err
		}
	}
}

// nearlyConverged reports whether heuristic pricing, by its own estimate of the bound, has little more to give.
func (w *worker) nearlyConverged() bool {
	return w.master.objective-w.smooth.merit < 0.1*min(w.gapAt(w.master.objective), 0.02*w.master.objective)
}

func (w *worker) columnsToKeep() int { return 3 * len(w.master.rows) }

// firstEffort skips the efforts that would save little against the next or against an LP solve.
func (w *worker) firstEffort(least, most effort) effort {
	how := min(least, most)
	for how < most && w.pricingWork[how+1] > 0 && float64(w.pricingWork[how+1]) < 0.7*float64(w.lpWork)+1.5*float64(w.pricingWork[how]) {
		how++
	}
	return how
}

// priceSmoothed prices between the centre and the LP's prices, and then at the latter if that adds nothing.
func (w *worker) priceSmoothed(how effort, budget int64) (added int, err error) {
	m, s := &w.master, &w.smooth
	if how > s.effort {
		s.merit = math.Inf(-1)
	}
	s.effort = how
	for _, weight := range []float64{s.weight, 0} {
		if w.pool != nil || m.objective-s.merit < 1e-7*m.objective+1e-6 {
			weight = 0
		}
		w.prices = w.prices[:0]
		for k, y := range m.prices {
			w.prices = append(w.prices, weight*m.centre[k]+(1-weight)*y)
		}
		offers, err := w.price(how, budget)
		if err != nil {
			return 0, err
		}
		var routes []*route
		for _, o := range offers {
			if weight == 0 && o.reduced < improving || weight > 0 && m.reducedCost(o.route) < improving {
				routes = append(routes, o.route)
			}
		}
		w.moveCentre(weight, offers, len(routes) > 0)
		if added = m.addRoutes(routes); added > 0 || weight == 0 || w.closed() {
			break
		}
	}
	return added, nil
}

func (w *worker) moveCentre(weight float64, offers []offer, useful bool) {
	m, s := &w.master, &w.smooth
	var vehicles, lowest float64
	for k, v := range m.value {
		if m.columns[k].route != nil {
			vehicles += v
		}
	}
	here := m.dualValue(w.prices)
	if len(offers) > 0 {
		lowest = offers[0].reduced
	}
	switch {
	case weight == 0:
	case useful && m.objective+vehicles*m.reducedCost(offers[0].route) < here+vehicles*lowest:
		// By the best route's subgradient, the bound falls towards the LP's prices.
		s.weight = min(s.weight+0.1*(1-s.weight), 0.9)
	default:
		s.weight = max(s.weight-0.1, 0.1)
	}
	if merit := here + vehicles*lowest; merit > s.merit {
		s.merit = merit
		copy(m.centre, w.prices)
	}
}

// price returns routes of negative reduced cost at w.prices, the cheapest first. Exact pricing also raises the
// node's bound, which holds for any prices: no plan has more than MaxRoutes routes, each of at least the lowest
// reduced cost.
func (w *worker) price(how effort, budget int64) (offers []offer, err error) {
	w.duals.set(w.master.rows, w.prices)
	var work int64
	if w.pool != nil {
		offers, work = w.inspect(how)
	} else if offers, work, err = w.label(how, budget); err != nil {
		return nil, err
	}
	w.pricingWork[how], w.work = work+1, w.work+work
	if how == exact {
		w.lagrangian = w.master.dualValue(w.prices)
		if len(offers) > 0 {
			w.lagrangian += float64(w.MaxRoutes) * offers[0].reduced
		}
		w.raise(w.lagrangian)
	}
	return offers, nil
}

// inspect prices the pool, or for less than exact effort those routes that were cheapest when it last did.
func (w *worker) inspect(how effort) ([]offer, int64) {
	const shortlist = 8000
	from := w.pool
	if how != exact && w.shortlist != nil {
		from = w.shortlist
	}
	work := w.inspector.inspect(from, &w.duals, w.gapAt(w.master.dualValue(w.prices)))
	offers := w.inspector.routes(from, routesPerCall)
	if from == w.pool && from.size() > 3*shortlist {
		w.shortlist = from.below(w.inspector.reduced, w.inspector.nthLowest(shortlist))
	}
	return offers, work
}

func (w *worker) label(how effort, budget int64) (offers []offer, work int64, err error) {
	p := w.pricer
	if !p.lay(w.N, w.duals.cuts) {
		return nil, 0, errTooDear
	}
	for k := 0; k < len(w.nets); k++ {
		p.restart(budget)
		if how == exact && w.labelExactly(w.nets[k], 0) || how != exact && p.label(w.nets[k], &w.restriction, &w.duals, how) {
			offers = append(offers, p.routes(routesPerCall)...)
			work += p.spent()
			continue
		}
		w.work += p.spent()
		if err := w.ctx.Err(); err != nil {
			return nil, 0, err
		}
		grown := w.ng.grown([][]int{p.endless()}, fromDepot)
		if grown == nil {
			return nil, 0, errTooDear
		}
		w.ng = grown
		k--
	}
	if how == exact && len(w.duals.cuts) == 0 && w.ng == w.firstNG {
		w.plainWork = max(w.plainWork, work)
	}
	slices.SortStableFunc(offers, func(a, b offer) int { return cmp.Compare(a.reduced, b.reduced) })
	return offers, work, nil
}
