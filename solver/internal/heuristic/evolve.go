package heuristic

import (
	"math"
	"sync"
	"sync/atomic"

	"milkrun/solver/internal/model"
)

// Temperatures, in typical legs: a founder cools from founderHeat and a child from childHeat, both to finalHeat.
const (
	founderHeat = 0.35
	childHeat   = 0.2
	finalHeat   = 0.04
)

// rugged returns how much hotter a day is best searched. Where windows meet other rules, good plans lie further apart,
// and a few long runs find them sooner than many short ones.
func (p *problem) rugged() float64 {
	if p.whole && p.Windows {
		return 2.3
	}
	return 1
}

// childSteps is the number of steps that a child gets for each customer near its seam.
const childSteps = 20

// evolution is one round of the genetic search, which all workers share.
type evolution struct {
	*search
	// budget is the steps that the round should take, and founding those that each founder gets.
	budget, founding int64

	mu       sync.Mutex
	pool     population
	founders int
	// taken counts the round's steps, and idle those since its best plan.
	taken, idle int64
	// reunited says that the best plan of earlier rounds has joined. It joins late, or it would take over.
	reunited bool
}

// evolve anneals a population of new plans, then breeds it until it stalls. It takes roughly the given steps.
func (s *search) evolve(steps int64, size int) {
	share := 0.3
	if s.rugged() > 1 {
		share = 0.7
	}
	e := &evolution{
		search: s, pool: population{problem: s.problem, size: size},
		founding: int64(share * float64(steps) / float64(size)), budget: steps,
	}
	// In batches, so that a core that falls idle can join.
	for ended := new(atomic.Bool); !ended.Load(); {
		s.each(32*len(s.workers), func(w *worker, _ int) {
			if ended.Load() || s.stopped() || !e.breed(w) {
				ended.Store(true)
			}
		})
	}
}

// breed adds one plan to the population, and reports whether the round goes on.
func (e *evolution) breed(w *worker) bool {
	donor, host, more := e.nextJob(w)
	if !more {
		return false
	}
	run := cooling{seeds: e.customers, served: len(e.customers), cold: finalHeat * e.scale, eager: e.opts.FirstPlan}
	var done bool
	if hint := e.hint(w, donor == nil); hint != nil {
		vehicles := e.fleet(&w.rng)
		w.weight = w.initial
		w.load(w.rounded(hint, vehicles), vehicles)
		_, done = w.complete()
		run.steps, run.hot = min(e.founding, 30*int64(w.N)), childHeat*e.scale
		if donor == nil && e.rugged() > 1 {
			run.steps, run.hot, run.cold = e.founding, run.hot*e.rugged(), run.cold*e.rugged()
		}
	} else if donor == nil {
		w.weight = w.initial
		for rule := 0; rule < ruleCount && w.tiny(); rule++ {
			w.weight[rule] *= math.Pow(100, w.rng.unit()) // These runs are too short to find the right prices.
		}
		w.load(nil, e.founderFleet(w))
		_, done = w.complete()
		run.steps, run.hot, run.cold = e.founding, founderHeat*e.scale*e.rugged(), run.cold*e.rugged()
	} else {
		var seam []int32
		if seam, done = w.cross(donor, host, e.fleet(&w.rng)); len(seam) > 0 {
			run.seeds = w.surroundings(seam)
		}
		run.steps, run.hot = min(childSteps*int64(len(run.seeds)), e.founding), childHeat*e.scale*e.rugged()
	}
	if !done {
		return false
	}
	child := e.run(w, run)
	if child == nil {
		w.fleet = e.wholeFleet() // A route that only founderFleet asked for is not missing.
		child = w.current()
	}
	e.publish(child)

	e.mu.Lock()
	defer e.mu.Unlock()
	if e.taken += run.steps; e.pool.add(child) {
		e.idle = 0
	} else if donor != nil {
		e.idle += run.steps + 1
	}
	return true
}

// hint returns an LP solution for most founders, and now and then in the place of a child.
func (e *evolution) hint(w *worker, founder bool) *model.Hint {
	if e.opts.Hint == nil || founder && w.rng.percent(30) || !founder && w.rng.percent(85) {
		return nil
	}
	return e.opts.Hint()
}

// founderFleet sometimes allows one route fewer than the best plan has, or demands one more. Annealing seldom changes
// the number of routes by itself.
func (e *evolution) founderFleet(w *worker) fleet {
	best := e.incumbent(w)
	f := e.fleet(&w.rng)
	if f.least > 0 || !best.feasible() || !w.rng.percent(30) {
		return f
	}
	switch routes := len(best.tours); {
	case routes > 1 && int64(routes-1) >= e.fewestRoutes() && w.rng.percent(70):
		f.most = routes - 1
	case routes < f.most && w.rng.percent(50):
		f.least = routes + 1
	}
	return f
}

func (p *problem) fewestRoutes() int64 {
	if p.optional || p.Rules.Has(model.Reloads) {
		return 1
	}
	return (p.TotalDemand + p.MaxCapacity() - 1) / p.MaxCapacity()
}

// nextJob returns two parents, or none while founders are wanted.
func (e *evolution) nextJob(w *worker) (donor, host *solution, more bool) {
	e.mu.Lock()
	defer e.mu.Unlock()
	if e.founders < e.pool.size || len(e.pool.members) == 0 {
		e.founders++
		return nil, nil, true
	}
	patience := e.budget * 2 / 5
	if !e.reunited && (e.idle > patience/2 || e.taken > e.budget*3/4) {
		e.reunited, e.idle = true, min(e.idle, patience/2)
		e.pool.add(e.incumbent(w))
	}
	donor, host = e.pool.parents(&w.rng)
	return donor, host, e.idle <= patience && (e.opts.Effort <= 0 || e.taken < 2*e.budget)
}

// surroundings returns the given customers and their nearest neighbours.
func (p *problem) surroundings(centres []int32) (stops []int32) {
	listed := make([]bool, p.N)
	list := func(c int32) {
		if !listed[c] {
			listed[c], stops = true, append(stops, c)
		}
	}
	for _, c := range centres {
		list(c)
		for _, other := range p.near[c][:min(5, len(p.near[c]))] {
			list(other)
		}
	}
	return stops
}
