package heuristic

import "sync"

// evolution is one round of the genetic search, which all workers share.
type evolution struct {
	*search
	// founding is the number of steps that each founder gets, and patience the number without progress that end the round.
	founding, patience int64

	mu       sync.Mutex
	pool     population
	founders int
	idle     int64
	// reunited says that the best plan of earlier rounds has joined. It joins late, or it would take over.
	reunited bool
}

// evolve anneals a population of new plans, then breeds it until it stalls. It takes roughly the given steps.
func (s *search) evolve(steps int64, size int) {
	e := &evolution{
		search: s, pool: population{problem: s.problem, size: size},
		founding: int64(tFound * float64(steps) / float64(size)), patience: int64(tPatience * float64(steps)),
	}
	s.parallel(func(w *worker) {
		for !s.stopped() && e.breed(w) {
		}
	})
}

// breed adds one plan to the population, and reports whether the round goes on.
func (e *evolution) breed(w *worker) bool {
	donor, host, more := e.nextJob(w)
	if !more {
		return false
	}
	run := cooling{seeds: e.customers, served: len(e.customers), cold: tCold * e.scale, eager: e.opts.FirstPlan}
	var done bool
	if donor == nil {
		w.weight = w.initial
		w.load(nil, e.wholeFleet())
		_, done = w.complete()
		run.steps, run.hot = e.founding, tHot*e.scale
	} else {
		var seam []int32
		if seam, done = w.cross(donor, host); len(seam) > 0 {
			run.seeds = w.surroundings(seam)
		}
		run.steps, run.hot = min(int64(tChild*float64(len(run.seeds))), e.founding), tWarm*e.scale
	}
	if !done {
		return false
	}
	child := e.run(w, run)
	if child == nil {
		child = w.current()
	}
	e.publish(child)

	e.mu.Lock()
	defer e.mu.Unlock()
	if e.pool.add(child) {
		e.idle = 0
	} else if donor != nil {
		e.idle += run.steps + 1
	}
	return true
}

// nextJob returns two parents, or none while founders are wanted.
func (e *evolution) nextJob(w *worker) (donor, host *solution, more bool) {
	e.mu.Lock()
	defer e.mu.Unlock()
	if e.founders < e.pool.size || len(e.pool.members) == 0 {
		e.founders++
		return nil, nil, true
	}
	if !e.reunited && e.idle > e.patience/2 {
		e.reunited = true
		e.pool.add(e.incumbent(w))
	}
	donor, host = e.pool.parents(&w.rng)
	return donor, host, e.idle <= e.patience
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
		for _, other := range p.near[c][:min(int(tAround), len(p.near[c]))] {
			list(other)
		}
	}
	return stops
}
