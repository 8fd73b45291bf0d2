package heuristic

import (
	"context"
	"math"
	"slices"
	"time"

	"milkrun/solver/internal/model"
)

// A district has at least smallestDistrict routes, and if they are enough for that about districtStops customers.
const smallestDistrict, districtStops = 6, 150

// district is some neighbouring routes with their share of the fleet: a small problem of its own.
type district struct {
	tours     []tour
	customers []int32
	fleet     fleet
	// best is nil if no feasible plan was met; last is where the annealing ended.
	best, last *solution
}

// refine anneals the best plan once, for problems too large for a population. The run is cut into slices; in each,
// the plan is divided into districts anew, and the workers take one at a time. It ends after the given steps, or at
// the deadline if there is one; toDeadline makes it last until then.
func (s *search) refine(steps int64, toDeadline bool) {
	n := int64(len(s.customers))
	plan := s.incumbent(s.workers[0])
	// A short run cannot recover from a high temperature.
	hot := s.scale * min(0.8*math.Sqrt(float64(steps)/float64(n)/1000), 1.3)
	cold := min(0.035*s.scale, hot)
	floor := s.floors(plan)
	for _, w := range s.workers {
		w.floor = floor
		defer func() { w.floor = [ruleCount]float64{} }()
	}
	began := time.Now()
	for taken, slice := int64(0), int64(0); !s.stopped(); taken += slice {
		progress := float64(taken) / float64(steps)
		if !s.deadline.IsZero() {
			elapsed := float64(time.Since(began)) / float64(max(s.deadline.Sub(began), 1))
			if toDeadline || elapsed > progress {
				progress = elapsed
			}
		}
		if progress >= 1 {
			return
		}
		districts := s.divide(plan)
		if slice = max(min(60*n, steps/40), 1); len(districts) > 1 { // It must outlast the copying of their matrices.
			slice = max(slice, min(n*n/int64(len(districts))/24, steps/2))
		}
		plan = s.annealDistricts(districts, slice, hot*math.Pow(cold/hot, progress))
	}
}

// annealDistricts shares the steps among the districts, publishes their best plans joined, and returns their last.
func (s *search) annealDistricts(districts []district, steps int64, temperature float64) *solution {
	s.each(len(districts), func(w *worker, at int) {
		d := &districts[at]
		s.annealDistrict(w, d, cooling{
			steps: steps*int64(len(d.customers))/int64(len(s.customers)) + 1, hot: temperature, cold: temperature,
			bold: true, eager: s.opts.FirstPlan,
		})
	})
	var best, last solution
	for _, d := range districts {
		if d.best == nil {
			d.best = d.last
		} else if !d.last.feasible() { // So that the next slice starts feasible, and has a plan to show.
			d.last = d.best
		}
		last.join(d.last)
		best.join(d.best)
	}
	s.publish(&best)
	return &last
}

// annealDistrict works on a copy of the district's part of the problem. Its matrices fit the processor's cache, as
// those of the whole do not, which makes a step about three times as fast.
func (s *search) annealDistrict(w *worker, d *district, run cooling) {
	part, nodes, local := s.problem, make([]int, s.Size), make([]int32, s.Size)
	for c := range nodes {
		nodes[c] = c
	}
	if len(d.customers) < len(s.customers) {
		for at, c := range d.customers {
			nodes[at] = int(c)
		}
		var day *model.Day
		day, nodes = s.Part(nodes[:len(d.customers)])
		part = newProblem(context.WithoutCancel(s.ctx), day)
		part.unit, part.stopRank = s.unit, s.stopRank // So that its tallies add up with the others'.
	}
	for at, c := range nodes {
		local[c] = int32(at)
	}
	w.problem = part
	defer func() { w.problem = s.problem }()
	w.load(renumbered(d.tours, func(c int32) int32 { return local[c] }), d.fleet)
	run.seeds, run.served = part.customers, len(part.customers)
	d.best = s.run(w, run)
	d.last = w.current()
	for _, found := range []*solution{d.best, d.last} {
		if found != nil {
			found.tours = renumbered(found.tours, func(c int32) int32 { return int32(nodes[c]) })
		}
	}
}

func renumbered(tours []tour, number func(int32) int32) []tour {
	tours = slices.Clone(tours)
	for at := range tours {
		tours[at].stops = slices.Clone(tours[at].stops)
		for k, c := range tours[at].stops {
			tours[at].stops[k] = number(c)
		}
	}
	return tours
}

// divide cuts a plan into districts, and deals out the unused vehicles. A plan stays whole until a feasible one is
// known, since load may have to travel far.
func (s *search) divide(plan *solution) []district {
	rng := &s.workers[0].rng
	wanted := max(len(s.customers)/districtStops, len(s.workers))
	count := max(min(wanted, len(plan.tours)/smallestDistrict), 1)
	if count > len(s.workers) { // As many for each worker.
		count -= count % len(s.workers)
	}
	if !s.best.feasible() {
		return []district{{tours: plan.tours, customers: s.customers, fleet: s.wholeFleet()}}
	}
	districts := s.bisect(plan.tours, count, rng)
	free, home := s.fleet(rng), make([]*district, s.N)
	free.most = max(free.most, len(plan.tours))
	for at := range districts {
		d := &districts[at]
		d.fleet = fleet{most: len(d.tours), counts: make([]int, len(s.Types))}
		free.most -= len(d.tours)
		for _, t := range d.tours {
			for _, c := range t.stops {
				if s.IsCustomer(int(c)) {
					d.customers, home[c] = append(d.customers, c), d
				}
			}
			d.fleet.counts[t.kind]++
			free.counts[t.kind]--
		}
	}
	for _, c := range s.customers { // Those left out join a neighbour.
		if home[c] == nil {
			d := &districts[rng.below(count)]
			if at := slices.IndexFunc(s.near[c], func(other int32) bool { return home[other] != nil }); at >= 0 {
				d = home[s.near[c][at]]
			}
			for _, m := range s.party(c) {
				d.customers, home[m] = append(d.customers, m), d
			}
		}
	}
	first := rng.below(count)
	for turn := range count {
		f := &districts[(first+turn)%count].fleet
		share := func(left *int) int {
			part := (*left + count - turn - 1) / (count - turn)
			*left -= part
			return part
		}
		f.most += share(&free.most)
		for kind := range f.counts {
			f.counts[kind] += share(&free.counts[kind])
		}
		if s.MinRoutes > 0 {
			f.least = f.most
		}
	}
	return districts
}

// bisect splits tours by which of two random customers they are nearer to, until there are count districts.
func (p *problem) bisect(tours []tour, count int, rng *random) []district {
	if count == 1 {
		return []district{{tours: tours}}
	}
	pole := func() []int64 {
		stops := tours[rng.below(len(tours))].stops
		return p.from(stops[rng.below(len(stops))])
	}
	a, b := pole(), pole()
	tours = sortTours(tours, func(t tour) float64 {
		var lean int64
		for _, c := range t.stops {
			lean += a[c] - b[c]
		}
		return float64(lean) / float64(len(t.stops))
	})
	half := count / 2
	cut := len(tours) * half / count
	return slices.Concat(p.bisect(tours[:cut], half, rng), p.bisect(tours[cut:], count-half, rng))
}
