package heuristic

import "math"

// cooling describes one run of simulated annealing.
type cooling struct {
	steps int64
	// The temperature falls geometrically from hot to cold.
	hot, cold float64
	// seeds holds the customers around which to ruin, and served counts all those in the plan.
	seeds  []int32
	served int
	// bold makes every ruin half as large again, which pays in one long run.
	bold bool
	// eager ends the run at its first feasible plan.
	eager bool
}

// anneal runs ruin-and-recreate steps on the loaded plan. It returns the best feasible plan that it met, or nil, and
// the number of steps taken.
func (w *worker) anneal(run cooling) (best *solution, steps int64) {
	now := w.total()
	record := tally{cost: math.MaxInt64, rank: math.MaxInt64}
	temperature, factor := run.hot, math.Pow(run.cold/run.hot, 1/float64(max(run.steps, 1)))
	period := max(min(run.served/2, len(run.seeds)), 10)
	reconnecting := 10 // percent of the steps, and more where a ruin is small beside a route
	if run.bold {
		reconnecting = min(max(run.served/max(w.used, 1)/2, 10), 40)
	}
	hurried, earlier := false, w.weight
	for ; ; steps++ {
		if now.feasible() && now.cheaper(&record) {
			w.remember()
			if record = now; run.eager {
				break
			}
		}
		if steps == run.steps || steps%16 == 0 && w.stopped() {
			break
		}
		seed := w.pickSeed(run.seeds, &now)
		if w.rng.percent(reconnecting) {
			w.reconnect(seed)
		}
		w.ruin(seed, run.served, run.bold)
		w.drawStyle()
		if w.recreate(&now, -temperature*math.Log(1-w.rng.unit())) {
			w.commit()
			now = w.total()
		} else {
			w.undo()
		}
		overdue := record.cost == math.MaxInt64 && 2*steps > run.steps
		if overdue && !hurried {
			hurried, earlier = true, w.weight
		}
		w.observe(&now, period, overdue)
		temperature *= factor
	}
	if hurried {
		w.relent(earlier)
	}
	if record.cost < math.MaxInt64 {
		best = freeze(w.best, record)
	}
	return best, steps
}

// pickSeed favours routes that break a rule, and stops that are missed, which in a large plan would seldom come up.
func (w *worker) pickSeed(seeds []int32, now *tally) int32 {
	if !now.feasible() && w.rng.percent(10) {
		first := w.rng.below(len(w.routes))
		for step := range w.routes {
			slot := first + step
			if slot >= len(w.routes) {
				slot -= len(w.routes)
			}
			if r := &w.routes[slot]; !r.feasible() {
				at := w.rng.below(r.size())
				if !w.IsCustomer(int(r.visits[at].stop)) {
					at--
				}
				return r.visits[at].stop
			}
		}
	}
	if now.rank >= w.stopRank && w.rng.percent(20) {
		for step, first := 0, w.rng.below(len(seeds)); step < len(seeds); step++ {
			if c := seeds[(first+step)%len(seeds)]; w.routeOf[c] == leftOut {
				return c
			}
		}
	}
	return seeds[w.rng.below(len(seeds))]
}
