package cuts

import (
	"context"
	"math"
	"slices"

	"milkrun/solver/internal/separate"
)

const (
	// The steps of a spell shrink from firstStep to lastStep, as shares of a typical leg.
	firstStep, lastStep = 0.12, 0.012
	// smoothing is the weight of the newest subgradient in the direction.
	smoothing = 0.3
	// separationSteps is the number of steps whose routes are averaged to look for cuts.
	separationSteps = 10
)

// ascent raises the q-route bound by subgradient steps (Baldacci, Christofides and Mingozzi 2008). Give each customer a
// prize, and find the q-route through it whose length less prizes is least for each unit of weight. The customer's
// prize plus its weight's share of that route is a dual solution of set partitioning, so the sum is a bound.
// Capacity cuts are relaxed in the same way, as tolls.
type ascent struct {
	*search
	// sides holds the walks to the depot, and if the problem is directed also those from it.
	sides []*walks
	tolls []*toll
	// prize is what a visit earns, and scale the distance on which it moves.
	prize, scale []float64
	// ratio is each customer's from the last evaluation, and visits how often its routes served the customer.
	ratio, visits []float64
	// drift is the smoothed subgradient, and mean the routes' total flow on each edge since the last separation.
	drift     []float64
	mean      map[edge]float64
	samples   float64
	separator *separate.Separator
}

// ascend posts ever better bounds until they stall or the context ends. It works in spells, each longer than the last
// and with finer weights. It reports false if the demands do not suit q-routes.
func (s *search) ascend(ctx context.Context) bool {
	const mostLabels, mostSteps = 1 << 20, 10_000
	room := max(100, min(200_000/s.n, 250), 4*s.routeStops())
	var a *ascent
	for steps, best := 40, 0.0; ctx.Err() == nil; steps, room = steps*3/2, min(room*3/2, max(mostLabels/s.n, room), 1000) {
		weight, room := s.coarseWeights(room)
		if weight == nil {
			return a != nil
		}
		if a == nil {
			a = s.newAscent(ctx, weight, room)
		}
		for _, side := range a.sides {
			side.weigh(weight, room)
		}
		bound := a.spell(ctx, steps, best == 0)
		// Where a plan must take a leg that dwarfs the steps, or there is no plan, the bound creeps up without end.
		hopeless := 2*bound < float64(s.board.State().Bound) || steps > mostSteps
		if s.prunes(bound) || (hopeless || bound <= best*(1+2e-4)) && steps > 100 {
			break
		}
		best = max(best, bound)
	}
	return true
}

// newAscent starts each prize at the customer's share of the trip out and back, plus part of a typical leg near it.
func (s *search) newAscent(ctx context.Context, weight []int, room int) *ascent {
	vector := func() []float64 { return make([]float64, s.n) }
	a := &ascent{
		search: s, prize: vector(), scale: vector(), ratio: vector(), visits: vector(), drift: vector(),
		mean: map[edge]float64{}, separator: separate.New(s.in.Demand, s.capacity),
		// The walks to the depot come first, since they read the matrix row by row.
		sides: []*walks{newWalks(s.n, func(i, j int) float64 { return s.legLength(j, i) })},
	}
	if s.directed {
		a.sides = append(a.sides, newWalks(s.n, s.legLength))
	}
	height, typical := s.heights(ctx), 0.0
	for i := 1; i < s.n; i++ {
		near := a.sides[0].near[i]
		for _, l := range near[:min(len(near), 3)] {
			a.scale[i] += min(float64(l.base), 2*height[i]) / 3
		}
		trip := 2 * height[i] * float64(weight[i]) / float64(room)
		a.prize[i] = trip + 0.6*a.scale[i]
		a.scale[i] += 0.1 * trip
		typical += a.scale[i] / float64(s.n)
	}
	for i := range a.scale {
		a.scale[i] = (a.scale[i] + typical) / 2
	}
	return a
}

// legLength is infinite for a leg that no plan takes.
func (p *problem) legLength(i, j int) float64 {
	if !p.usable(i, j) {
		return math.Inf(1)
	}
	return float64(p.in.Dist[i*p.n+j])
}

// spell takes a number of shrinking steps, and returns the best bound that it posted. Most steps look only at the near
// legs, which is far quicker but gives no bound.
func (a *ascent) spell(ctx context.Context, steps int, first bool) (best float64) {
	step, decay := firstStep, math.Pow(lastStep/firstStep, 1/float64(steps))
	for k := 0; k <= steps/2*2; k++ {
		all := k%(steps/2) == 0 && (k > 0 || first)
		length := a.evaluate(ctx, all)
		if ctx.Err() != nil || all && math.IsInf(length, 0) {
			break
		}
		if all {
			best = max(best, (a.constant+a.fixed*a.minRoutes+a.rate*length)*(1-1e-9))
			a.raise(best)
		}
		a.move(step)
		a.yield(ctx)
		if step *= decay; first && k <= steps/2 {
			a.forget() // The prizes are still too far off for the routes to show a real cut.
		} else if a.samples >= separationSteps {
			a.addTolls()
		}
	}
	return best
}

// evaluate returns the Lagrangian value of the total distance, which is a bound if all legs are tried.
func (a *ascent) evaluate(ctx context.Context, all bool) (length float64) {
	back, out := a.sides[0], a.sides[len(a.sides)-1]
	// A toll is given back in the prizes, so that it leaves a full vehicle that enters the set once as it was.
	prize := slices.Clone(a.prize)
	for _, t := range a.tolls {
		length -= t.price * (float64(len(t.Stops)) - t.Needs)
		for _, i := range t.Stops {
			prize[i] += t.price * (1 - float64(out.weight[i])/float64(out.room))
		}
	}
	for _, side := range a.sides {
		side.charge(ctx, a.tolls, all)
		side.extend(ctx, prize, all)
	}
	clear(a.visits)
	for i := 1; i < a.n && ctx.Err() == nil; i++ {
		weight := out.weight[i]
		route := join(out.labels[i], back.labels[i], prize[i], weight, a.ratio[i])
		if length += prize[i] + route.ratio*float64(weight); math.IsInf(route.ratio, 1) {
			continue
		}
		share := float64(weight) / float64(route.out.weight+route.back.weight+weight)
		a.ratio[i] = route.ratio
		a.visits[i] += share
		a.follow(out, i, route.out, share)
		a.follow(back, i, route.back, share)
	}
	return length
}

// follow adds a share of one walk to the visits and the flows.
func (a *ascent) follow(w *walks, stop int, h half, share float64) {
	last := w.trace(stop, h, func(from uint16, to int) {
		a.visits[from] += share
		w.leg(from, to).flow += float32(share)
	})
	a.mean[edge{0, uint16(last)}] += share
}

// move takes one step along the smoothed subgradient.
func (a *ascent) move(step float64) {
	out := a.sides[0]
	for i := 1; i < a.n; i++ {
		a.drift[i] += smoothing * (max(1-a.visits[i], -3) - a.drift[i])
		a.prize[i] += step * a.scale[i] * a.drift[i]
	}
	for _, t := range a.tolls {
		excess := t.Needs - float64(len(t.Stops))
		for _, i := range t.Stops {
			excess += (1 - a.visits[i]) * (1 - float64(out.weight[i])/float64(out.room))
		}
		for _, side := range a.sides {
			side.inside(t, func(l *leg) { excess += float64(l.flow) })
		}
		t.drift += smoothing * (excess - t.drift)
		t.price = max(t.price+step*t.scale*t.drift, 0)
	}
	a.samples++
	for _, side := range a.sides {
		for j, legs := range side.near {
			for _, l := range legs {
				if l.flow > 0 {
					a.mean[edge{l.from, uint16(j)}] += float64(l.flow)
				}
			}
		}
	}
}
