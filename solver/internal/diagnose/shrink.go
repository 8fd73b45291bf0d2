package diagnose

import (
	"context"
	"slices"
	"time"

	"milkrun/solver/vrp"
)

// The limits on shrinking: the stops for which all shortest paths are quick, the multiple of the heuristic's usual
// steps, and the time for choosing a set and for proving it.
const (
	mostShrunk = 300
	mostEffort = 16
	chooseTime = time.Second
	proveTime  = time.Second
)

// shrink returns a few customers that are proved to have no plan whatever other customers there are, or nil.
func (e *explainer) shrink(ctx context.Context) []int {
	if e.p.Nodes() > mostShrunk {
		return nil
	}
	c := coreOf(e.p)
	if c == nil || len(c.nodes) == 1 {
		return nil
	}
	loose := rearrange(monotone(ctx, e.p), c.nodes)
	if ctx.Err() != nil {
		return nil
	}
	choosing, stopChoosing := context.WithTimeout(ctx, chooseTime)
	defer stopChoosing()
	proving, stopProving := context.WithTimeout(ctx, chooseTime+proveTime)
	defer stopProving()
	// A set on which the heuristic gave up too soon fails the proof; then it gets more steps.
	for effort := int64(1); effort <= mostEffort && choosing.Err() == nil; effort *= 4 {
		stops := e.choose(choosing, loose, effort)
		if len(stops) == e.p.Customers() {
			return nil
		}
		if few := only(loose, stops); quickProof(proving, few) != nil || e.Refute(proving, few) {
			return c.widen(&vrp.Conflict{Stops: stops}).Stops
		}
	}
	return nil
}

func only(p *vrp.Problem, stops []int) *vrp.Problem {
	return rearrange(p, append([]int{vrp.Depot}, stops...))
}

// choose leaves out runs of customers, ever shorter ones, wherever the heuristic finds no plan for the rest either.
func (e *explainer) choose(ctx context.Context, p *vrp.Problem, effort int64) []int {
	hopeless := func(stops []int) bool {
		few := only(p, stops)
		return quickProof(ctx, few) != nil || e.Search(ctx, few, nil, effort*steps(few)) == nil && ctx.Err() == nil
	}
	stops := easiestFirst(p)
	for run := (len(stops) + 1) / 2; run > 0; run /= 2 {
		for at := 0; at < len(stops) && ctx.Err() == nil; {
			if fewer := slices.Concat(stops[:at], stops[min(at+run, len(stops)):]); len(fewer) > 0 && hopeless(fewer) {
				stops = fewer
			} else {
				at += run
			}
		}
	}
	slices.Sort(stops)
	return stops
}

// easiestFirst orders the customers by how little they seem to ask: wide windows first, then short trips.
func easiestFirst(p *vrp.Problem) []int {
	stops := customers(len(p.Stops))
	sortDescending(stops, func(i int) int64 { return -int64(p.Distance.At(vrp.Depot, i) + p.Distance.At(i, vrp.Depot)) })
	sortDescending(stops, func(i int) int64 {
		if w := p.Stops[i].Window; w != nil && w.Close < vrp.Never {
			return int64(w.Close - w.Open)
		}
		return int64(vrp.Never)
	})
	return stops
}

// monotone returns a relaxation in which a plan stays a plan when a stop is left out. It is of no use if ctx ends. Every
// leg is as short and as quick as any path through other customers, and routes may be few and short.
func monotone(ctx context.Context, p *vrp.Problem) *vrp.Problem {
	reloads := reloadNodes(p)
	q := editable(bypassing(ctx, p, append(customers(len(p.Stops)), reloads...)))
	q.Exactly, q.NoSingleStop, q.MinStops, q.NoPickupFirst, q.Locked = false, false, 0, false, nil
	for i, setup := range sureSetups(p) {
		// A second trip may become the first, and be loaded elsewhere.
		if q.Stops[i].Setup, q.Stops[i].Presence = setup, vrp.Required; len(reloads) > 0 {
			q.Stops[i].Ready = 0
		}
	}
	return q
}
