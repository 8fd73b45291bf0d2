package compact

import (
	"cmp"
	"math"
	"slices"

	"milkrun/solver/internal/model"
	"milkrun/solver/internal/separate"
)

// capacityCut says that the vehicles which enter a set of customers count for at least needs.
type capacityCut struct {
	stops []int
	needs float64
	// weight is what a vehicle of each type counts for. Nil is 1 for all.
	weight []float64
}

// capacityRow states a cut on the arcs that enter the set, or, where that is sparser, as x(inside S) ≤ |S| − needs.
func (f *formulation) capacityRow(cut capacityCut) {
	member := make([]bool, f.in.N)
	for _, i := range cut.stops {
		member[i] = true
	}
	var inside, entering []int
	for x, a := range f.arcs {
		switch {
		case member[a.i] && member[a.j]:
			inside = append(inside, x)
		case member[a.j] || f.undirected && member[a.i]:
			entering = append(entering, x)
		}
	}
	n, columns := named("capacity_cut", absent, absent, absent), entering
	switch {
	case cut.weight == nil && len(inside) < len(entering):
		f.atMost(n, float64(len(cut.stops))-cut.needs)
		columns = inside
	case f.undirected:
		f.atLeast(n, 2*cut.needs)
	default:
		f.atLeast(n, cut.needs)
	}
	for _, x := range columns {
		f.add(cut.counts(f.arcs[x].k), x)
	}
}

func (c capacityCut) counts(k int) float64 {
	if c.weight == nil {
		return 1
	}
	return c.weight[k]
}

// cutFinder separates capacity cuts, with each of the fleet's capacities as the divisor.
type cutFinder struct {
	in         *model.Instance
	capacities []int64
	separators []*separate.Separator
}

func newCutFinder(in *model.Instance) *cutFinder {
	c := &cutFinder{in: in}
	for _, t := range in.Types {
		if !slices.Contains(c.capacities, t.Capacity) {
			c.capacities = append(c.capacities, t.Capacity)
			c.separators = append(c.separators, separate.New(in.Demand, t.Capacity))
		}
	}
	return c
}

// violatedCut is a cut with its set's demand and its left-hand side in some solution.
type violatedCut struct {
	capacityCut
	demand int64
	sends  float64
}

func (v violatedCut) violation() float64 { return v.needs - v.sends }

const (
	cutsPerRound   = 50
	leastViolation = 0.01
)

// find returns cuts that an LP solution violates, the most violated first, and the solution's positive arcs.
func (c *cutFinder) find(f *formulation, values []float64) (cuts []violatedCut, flows []model.Flow) {
	var types []int
	for x, a := range f.arcs {
		if values[x] > 1e-7 {
			flows, types = append(flows, model.Flow{From: a.i, To: a.j, Value: values[x]}), append(types, a.k)
		}
	}
	seen := map[uint64]bool{}
	for _, s := range c.separators {
		s.Load(flows)
		for _, set := range s.Rounded(4 * cutsPerRound) {
			if seen[set.Key] {
				continue
			}
			seen[set.Key] = true
			// As many vehicles of a type leave a set as enter it.
			entering := make([]float64, len(c.in.Types))
			for at, flow := range flows {
				_, from := slices.BinarySearch(set.Stops, flow.From)
				if _, to := slices.BinarySearch(set.Stops, flow.To); from != to {
					entering[types[at]] += flow.Value / 2
				}
			}
			if cut := c.strongest(set, entering); cut.violation() > leastViolation {
				cuts = append(cuts, cut)
			}
		}
	}
	slices.SortStableFunc(cuts, func(a, b violatedCut) int { return cmp.Compare(b.violation(), a.violation()) })
	return cuts[:min(len(cuts), cutsPerRound)], flows
}

// strongest tries each divisor on a set, which the given number of vehicles of each type enter.
func (c *cutFinder) strongest(set separate.Set, entering []float64) (best violatedCut) {
	for _, divisor := range c.capacities {
		cut := violatedCut{capacityCut: c.rounded(set, divisor), demand: set.Demand}
		for k, vehicles := range entering {
			cut.sends += cut.counts(k) * vehicles
		}
		if cut.violation() > best.violation() {
			best = cut
		}
	}
	return best
}

// rounded applies mixed-integer rounding to Σ Q(k)·(vehicles of type k that enter S) ≥ d(S). With one capacity it
// gives the rounded capacity inequality.
func (c *cutFinder) rounded(set separate.Set, divisor int64) capacityCut {
	needs := max((set.Demand+divisor-1)/divisor, 1)
	cut := capacityCut{stops: set.Stops, needs: float64(needs)}
	if set.Demand == 0 || len(c.capacities) == 1 {
		return cut
	}
	remainder := set.Demand - (needs-1)*divisor
	for _, t := range c.in.Types {
		q := min(t.Capacity, set.Demand)
		// Rounding the fraction up keeps the cut valid, and its coefficients well apart from zero.
		fraction := math.Ceil(64*float64(min(q%divisor, remainder))/float64(remainder)) / 64
		cut.weight = append(cut.weight, float64(q/divisor)+fraction)
	}
	return cut
}
