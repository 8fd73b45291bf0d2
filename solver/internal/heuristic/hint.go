package heuristic

import (
	"math"
	"slices"

	"milkrun/solver/internal/model"
	"milkrun/solver/vrp"
)

// rounded draws routes from a hint, by the squares of their values, and keeps those that mostly serve new stops with a
// vehicle that is free. An LP sees how to share the map among the vehicles, which annealing is slow to change.
func (w *worker) rounded(hint *model.Hint, vehicles fleet) (kept []tour) {
	const overlap = 0.35
	tours := w.toursOf(&vrp.Plan{Routes: hint.Routes})
	next := 0
	tours = sortTours(tours, func(tour) float64 {
		next++
		return -math.Log(1-w.rng.unit()) / (hint.Values[next-1] * hint.Values[next-1])
	})
	served, free := make([]bool, w.Size), slices.Clone(vehicles.counts)
	for _, t := range tours {
		again := 0
		for _, c := range t.stops {
			if served[c] {
				again++
			}
		}
		if len(t.stops) == 0 || free[t.kind] == 0 || float64(again) > overlap*float64(len(t.stops)) {
			continue
		}
		for _, c := range t.stops {
			served[c] = w.IsCustomer(int(c))
		}
		kept = append(kept, t)
		free[t.kind]--
	}
	return kept
}
