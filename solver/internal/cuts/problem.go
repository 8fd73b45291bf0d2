package cuts

import (
	"cmp"
	"context"
	"math"
	"slices"

	"milkrun/solver/internal/binpack"
	"milkrun/solver/internal/model"
	"milkrun/solver/vrp"
)

// packingSteps is the budget for packing all customers into the fleet.
const packingSteps = 200_000

// edge is an arc if the problem is directed, and else has from < to.
type edge struct{ from, to uint16 }

// problem is the instance as the model sees it, with one kind of vehicle. For any other instance it is a relaxation:
// every plan is a solution, and costs at least as much.
type problem struct {
	in       *model.Instance
	n        int
	directed bool
	capacity int64
	// A solution costs constant, plus fixed for each route, plus rate for each unit of distance.
	constant, fixed, rate float64
	minRoutes, maxRoutes  float64
	// pairLimit is the demand above which two customers are never neighbours.
	pairLimit int64
}

// newProblem returns the problem, or the reason why there is no plan.
func newProblem(ctx context.Context, in *model.Instance, opts Options) (*problem, *vrp.Conflict) {
	p := &problem{
		in: in, n: in.N, directed: !in.Symmetric || in.Windows, capacity: in.MaxCapacity(), pairLimit: in.MaxCapacity(),
		fixed: math.Inf(1), rate: math.Inf(1), maxRoutes: float64(in.MaxRoutes),
	}
	if conflict := unservable(in); conflict != nil {
		return nil, conflict
	}
	for _, t := range in.Types {
		p.fixed, p.rate = min(p.fixed, float64(t.Fixed)), min(p.rate, float64(t.Rate))
	}
	needed := float64(in.TotalDemand) / float64(p.capacity)
	if opts.Family == Fractional {
		p.pairLimit = model.Unlimited
	} else {
		needed = float64(fewestVehicles(in))
	}
	packed := needed
	if opts.Family == Weak || !opts.Relax {
		items, _ := gathered(in)
		bins, _ := binpack.MinBins(ctx, items[1:], p.capacity, packingSteps)
		packed = max(needed, float64(bins))
	}
	if opts.Family == Weak || !opts.plain() {
		needed = packed
	}
	if packed > p.maxRoutes {
		return nil, &vrp.Conflict{Cause: vrp.CausePacking, Stops: p.customers(), Need: int64(math.Ceil(packed)), Have: int64(in.MaxRoutes)}
	}
	if in.MinRoutes > in.MaxRoutes {
		return nil, &vrp.Conflict{Cause: vrp.CauseSearch}
	}
	p.minRoutes = max(needed, float64(in.MinRoutes))
	if least := leastFixedCost(in); len(in.Types) > 1 && least > p.fixed*p.minRoutes {
		p.constant, p.fixed = least, 0
	}
	return p, nil
}

// unservable names a customer that no vehicle may serve or can carry.
func unservable(in *model.Instance) *vrp.Conflict {
	for i := 1; i < in.N; i++ {
		most := int64(-1)
		for _, t := range in.Types {
			if t.Allowed[i] {
				most = max(most, t.Capacity)
			}
		}
		if most < 0 {
			return &vrp.Conflict{Cause: vrp.CauseNoVehicle, Stops: []int{i}}
		}
		if most < in.Demand[i] {
			return &vrp.Conflict{Cause: vrp.CauseOversized, Stops: []int{i}, Need: in.Demand[i], Have: most}
		}
	}
	return nil
}

// fewestVehicles counts the vehicles that carry the total demand, the largest first. If they all fall short, it goes
// on with more of the largest.
func fewestVehicles(in *model.Instance) (count int64) {
	types := slices.SortedFunc(slices.Values(in.Types), func(a, b model.Type) int { return cmp.Compare(b.Capacity, a.Capacity) })
	left := in.TotalDemand
	for _, t := range types {
		used := min(int64(t.Count), (left+t.Capacity-1)/t.Capacity)
		count, left = count+used, max(left-used*t.Capacity, 0)
	}
	return max(count+(left+types[0].Capacity-1)/types[0].Capacity, 1)
}

// leastFixedCost is what the capacity for the total demand costs if parts of vehicles can be hired.
func leastFixedCost(in *model.Instance) (cost float64) {
	perUnit := func(t model.Type) float64 { return float64(t.Fixed) / float64(t.Capacity) }
	left := float64(in.TotalDemand)
	for _, t := range slices.SortedFunc(slices.Values(in.Types), func(a, b model.Type) int { return cmp.Compare(perUnit(a), perUnit(b)) }) {
		load := min(left, float64(t.Count)*float64(t.Capacity))
		cost, left = cost+load*perUnit(t), left-load
	}
	return cost
}

func (p *problem) customers() []int {
	all := make([]int, p.n-1)
	for i := range all {
		all[i] = i + 1
	}
	return all
}

// routeStops returns the mean number of stops on a route, with the fewest routes.
func (p *problem) routeStops() int { return int(float64(p.n-1) / max(p.minRoutes, 1)) }

func (p *problem) index(e edge) int { return int(e.from)*p.n + int(e.to) }

func (p *problem) cost(e edge) float64 { return p.rate * float64(p.in.Dist[p.index(e)]) }

// upper returns an edge's upper bound. An undirected edge used twice is a route with one stop.
func (p *problem) upper(e edge) float64 {
	if e.from == 0 && !p.directed && !p.in.NoSingleStop {
		return 2
	}
	return 1
}

// edge returns the column that stands for driving from i to j.
func (p *problem) edge(i, j int) edge {
	if !p.directed && j < i {
		i, j = j, i
	}
	return edge{uint16(i), uint16(j)}
}

// usable reports whether a plan may drive from i straight to j.
func (p *problem) usable(i, j int) bool {
	in := p.in
	return in.HasArc(i, j) && in.Demand[i]+in.Demand[j] <= p.pairLimit && (!in.Windows || p.inTime(i, j))
}

func (p *problem) inTime(i, j int) bool {
	in := p.in
	for k := range in.Types {
		if in.Open[i]+in.Service[i]+in.Types[k].Time[i*p.n+j] <= in.Close[j] {
			return true
		}
	}
	return false
}

// vehicles returns k(S) of the rounded family.
func (p *problem) vehicles(demand int64) float64 {
	return float64(max((demand+p.capacity-1)/p.capacity, 1))
}
