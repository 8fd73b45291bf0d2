package heuristic

import (
	"cmp"
	"slices"
)

// largestGift is the most routes that a child takes from its donor.
const largestGift = 12

// cross loads a child of two solutions by selective route exchange (Nagata and Kobayashi 2010): some neighbouring
// routes of the donor replace the host's routes that are most like them. It returns the customers along the seam, and
// false if the search stopped first.
func (w *worker) cross(donor, host *solution, vehicles fleet) (seam []int32, done bool) {
	if len(donor.tours) == 0 || len(host.tours) == 0 {
		w.load(nil, vehicles)
		return w.complete()
	}
	gift := w.toursNear(donor, w.customers[w.rng.below(len(w.customers))])
	gift = gift[:1+w.rng.below(min((len(gift)+1)/2, largestGift))]
	if len(donor.tours) == 1 && !w.whole {
		stops := gift[0].stops
		first := w.rng.below(len(stops))
		gift = []tour{{gift[0].kind, slices.Concat(stops[first:first+1+w.rng.below(len(stops)-first)], host.tours[0].stops)}}
	}
	given := make([]bool, w.Size)
	for _, t := range gift {
		for _, c := range t.stops {
			given[c] = w.IsCustomer(int(c))
		}
	}
	kept := sortTours(host.tours, func(t tour) float64 {
		shared := 0
		for _, c := range t.stops {
			if given[c] {
				shared++
			}
		}
		return float64(shared) / float64(len(t.stops))
	})
	replaced := len(gift)
	if w.rng.percent(20) {
		replaced += 2*w.rng.below(2) - 1 // The child may need a vehicle more or fewer.
	}
	kept = kept[:max(len(kept)-replaced, 0)]
	for _, t := range kept {
		for _, c := range t.stops {
			if given[c] {
				seam = append(seam, c)
			}
		}
	}
	if len(donor.tours) > 1 && w.rng.percent(30) {
		gift, kept = kept, gift // A customer on both sides stays with the first.
	}
	w.load(slices.Concat(gift, kept), vehicles)
	missing, done := w.complete()
	return append(seam, missing...), done
}

// toursNear returns the solution's tours, those that pass closest to c first.
func (p *problem) toursNear(s *solution, c int32) []tour {
	from := p.from(c)
	return sortTours(s.tours, func(t tour) float64 {
		var least, sum int64 = p.longest, 0
		for _, stop := range t.stops {
			d := int64(min(uint64(from[stop]), uint64(p.longest)))
			least, sum = min(least, d), sum+d
		}
		return float64(least) + float64(sum)/float64(len(t.stops))
	})
}

// sortTours returns the tours in rising order of a key.
func sortTours(tours []tour, key func(tour) float64) []tour {
	type keyed struct {
		tour
		key float64
	}
	list := make([]keyed, len(tours))
	for at, t := range tours {
		list[at] = keyed{t, key(t)}
	}
	slices.SortStableFunc(list, func(a, b keyed) int { return cmp.Compare(a.key, b.key) })
	sorted := make([]tour, len(tours))
	for at := range list {
		sorted[at] = list[at].tour
	}
	return sorted
}
