package cuts

import (
	"context"
	"math"
)

// label holds the two cheapest walks between the depot and a stop that differ in the stop next to it, so that one of
// them can be continued without turning straight back. The stop's own weight and prize are not yet counted.
type label struct {
	cost [2]float64
	via  [2]uint16
}

var noWalk = label{cost: [2]float64{math.Inf(1), math.Inf(1)}}

func (l *label) offer(cost float64, via uint16) {
	if cost < l.cost[0] {
		l.cost[1], l.via[1], l.cost[0], l.via[0] = l.cost[0], l.via[0], cost, via
	} else if cost < l.cost[1] {
		l.cost[1], l.via[1] = cost, via
	}
}

// avoiding returns which of the two walks may be joined to the given stop.
func (l *label) avoiding(stop uint16) int {
	if l.via[0] == stop && stop != 0 {
		return 1
	}
	return 0
}

// leg is a step of a walk. Base is its length without tolls, and flow how much the current routes use it.
type leg struct {
	from               uint16
	base, length, flow float32
}

// walks finds the cheapest q-paths (Christofides, Mingozzi and Toth 1981): walks from the depot, or to it, that may
// visit a stop again, but not straight away, and collect its prize and its weight each time.
type walks struct {
	weight []int
	room   int
	// base is the length, without tolls, of the leg by which a walk gets from i to j.
	base func(i, j int) float64
	// all holds every leg between customers, with its tolls.
	all *sweep
	// near lists for each stop the legs to it that are worth trying at every step.
	near [][]leg
	// labels is indexed by stop and by the weight collected before it.
	labels [][]label
}

func newWalks(n int, base func(i, j int) float64) *walks {
	const nearest = 8
	w := &walks{base: base, all: newSweep(n, base), near: make([][]leg, n), labels: make([][]label, n)}
	var near shortlist
	for j := 1; j < n; j++ {
		near.reset(nearest)
		for i := 1; i < n; i++ {
			near.offer(edge{from: uint16(i)}, base(i, j))
		}
		for _, e := range near.edges {
			w.leg(e.from, j)
		}
	}
	return w
}

// weigh sets the weights, and the most that a route may collect.
func (w *walks) weigh(weight []int, room int) {
	w.weight, w.room = weight, room
	for j := 1; j < len(weight); j++ {
		w.labels[j] = make([]label, room-weight[j]+1)
	}
}

// leg returns a near leg, and makes it one if need be.
func (w *walks) leg(from uint16, to int) *leg {
	for k := range w.near[to] {
		if w.near[to][k].from == from {
			return &w.near[to][k]
		}
	}
	w.near[to] = append(w.near[to], leg{from: from, base: float32(w.base(int(from), to))})
	return &w.near[to][len(w.near[to])-1]
}

// inside visits the near legs within a set.
func (w *walks) inside(t *toll, visit func(*leg)) {
	for _, j := range t.Stops {
		for k := range w.near[j] {
			if l := &w.near[j][k]; t.holds[l.from] {
				visit(l)
			}
		}
	}
}

// charge sets the length of the near legs, or of all, to the base plus the tolls.
func (w *walks) charge(ctx context.Context, tolls []*toll, all bool) {
	for _, legs := range w.near {
		for k := range legs {
			legs[k].length, legs[k].flow = legs[k].base, 0
		}
	}
	for _, t := range tolls {
		if t.price > 0 {
			w.inside(t, func(l *leg) { l.length += float32(t.price) })
		}
	}
	extra := make([]float64, len(w.near))
	for j := 1; all && j < len(w.near) && ctx.Err() == nil; j++ {
		clear(extra)
		for _, t := range tolls {
			if t.price > 0 && t.holds[j] {
				for _, i := range t.Stops {
					extra[i] += t.price
				}
			}
		}
		for i := range extra {
			extra[i] += w.base(i, j)
		}
		w.all.setLegs(j, extra)
		for k, l := range w.near[j] {
			w.near[j][k].length = w.all.length[j][w.all.place[l.from]]
		}
	}
}

// extend fills the labels, over all legs or only the near ones.
func (w *walks) extend(ctx context.Context, prize []float64, all bool) {
	n := len(prize)
	// leaving holds the walks that leave each stop with the weight at hand; best repeats their cost, packed for the
	// inner loops.
	leaving, best := make([]label, n), make([]float64, n)
	for j := 1; j < n; j++ {
		w.labels[j][0] = noWalk
		w.labels[j][0].cost[0] = w.base(0, j)
	}
	for q := 1; q < w.room && ctx.Err() == nil; q++ {
		for i := 1; i < n; i++ {
			l := noWalk
			if q >= w.weight[i] {
				l = w.labels[i][q-w.weight[i]]
				l.cost[0], l.cost[1] = l.cost[0]-prize[i], l.cost[1]-prize[i]
			}
			leaving[i], best[i] = l, l.cost[0]
		}
		if all {
			w.all.setWalks(best)
		}
		for j := 1; j < n; j++ {
			if q >= len(w.labels[j]) {
				continue
			}
			l := noWalk
			for _, step := range w.near[j] {
				if best[step.from]+float64(step.length) < l.cost[1] {
					from := &leaving[step.from]
					l.offer(from.cost[from.avoiding(uint16(j))]+float64(step.length), step.from)
				}
			}
			if all {
				w.all.improve(&l, uint16(j), leaving)
			}
			w.labels[j][q] = l
		}
	}
}

// half names one walk of a stop's labels.
type half struct{ weight, which int }

// trace visits the legs of a walk, from the stop back to the depot. It returns the stop next to the depot.
func (w *walks) trace(stop int, h half, visit func(from uint16, to int)) int {
	for h.weight > 0 {
		from := w.labels[stop][h.weight].via[h.which]
		visit(from, stop)
		h.weight -= w.weight[from]
		h.which, stop = w.labels[from][h.weight].avoiding(uint16(stop)), int(from)
	}
	return stop
}

// joined is a q-route through one stop, with its cost less prizes for each unit of weight.
type joined struct {
	out, back half
	ratio     float64
}

// join returns the q-route through a stop with the least ratio, by Dinkelbach's method from a first guess. The ratio
// is infinite if there is no route.
func join(out, back []label, prize float64, weight int, guess float64) joined {
	best := joined{ratio: math.Inf(1)}
	for {
		found := cheapestPair(out, back, guess)
		if math.IsInf(found.ratio, 1) {
			return best
		}
		cost := out[found.out.weight].cost[found.out.which] + back[found.back.weight].cost[found.back.which] - prize
		if found.ratio = cost / float64(found.out.weight+found.back.weight+weight); found.ratio >= best.ratio {
			return best
		}
		best, guess = found, found.ratio
	}
}

// cheapestPair returns the two walks that fit together and cost least when each unit of weight earns a reward. It puts
// that cost in place of the ratio.
func cheapestPair(out, back []label, reward float64) joined {
	best := joined{ratio: math.Inf(1)}
	// home holds the two best ways back that are light enough, and ways says which they are.
	home, ways := noWalk, [2]half{}
	for q := range back {
		for which, cost := range back[q].cost {
			cost -= reward * float64(q)
			switch via := back[q].via[which]; {
			case cost >= home.cost[1]:
			case via == home.via[0]:
				if cost < home.cost[0] {
					home.cost[0], ways[0] = cost, half{q, which}
				}
			case cost < home.cost[0]:
				home.offer(cost, via)
				ways = [2]half{{q, which}, ways[0]}
			default:
				home.offer(cost, via)
				ways[1] = half{q, which}
			}
		}
		rest := len(back) - 1 - q
		for which, cost := range out[rest].cost {
			way := home.avoiding(out[rest].via[which])
			if cost += home.cost[way] - reward*float64(rest); cost < best.ratio {
				best = joined{half{rest, which}, ways[way], cost}
			}
		}
	}
	return best
}
