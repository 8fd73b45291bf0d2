package heuristic

import "slices"

// fleet returns the vehicles that a run may use. Where the fewest routes come first, that is mostly no more than the
// best plan has: only serving more stops could make up for another.
func (s *search) fleet(rng *random) fleet {
	f := s.wholeFleet()
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.routeRank > 0 && s.best.feasible() && (s.best.rank < s.stopRank || rng.percent(80)) {
		f.most = max(len(s.best.tours), 1)
	}
	return f
}

// squeeze spends about the given steps on dissolving routes of the best plan, one at a time.
func (s *search) squeeze(steps int64) {
	const attempts = 4
	for failed := 0; failed < attempts && !s.stopped(); failed += len(s.workers) {
		before := s.incumbent(s.workers[0])
		if !before.feasible() || len(before.tours) <= max(s.MinRoutes, 1) {
			return
		}
		s.each(len(s.workers), func(w *worker, _ int) {
			tours := sortTours(before.tours, func(t tour) float64 { return -float64(len(t.stops)) * (0.5 + w.rng.unit()) })
			fewer := s.wholeFleet()
			fewer.most = len(tours) - 1
			w.weight = w.initial
			w.load(slices.Clip(tours[:fewer.most]), fewer)
			if _, done := w.complete(); !done {
				return
			}
			run := cooling{steps: steps / attempts, hot: s.scale, cold: childHeat * s.scale, seeds: s.customers, served: len(s.customers), eager: true}
			if found := s.run(w, run); found != nil {
				s.publish(found)
			}
			w.weight = w.initial
		})
		if len(s.incumbent(s.workers[0]).tours) < len(before.tours) {
			failed = -len(s.workers)
		}
	}
}
