package price

import (
	"fmt"
	"slices"
	"testing"

	"milkrun/solver/internal/drive"
	"milkrun/solver/internal/model"
	"milkrun/solver/internal/testkit"
)

// tracer follows a known plan through the search, as SCIP's debug solution does. For as long as the plan would beat
// the cutoff, the one node whose decisions it keeps must hold it. The tracer fails at the first step that loses it.
type tracer struct {
	t     *testing.T
	trial testkit.Trial
	// lost says that the tracer has failed, or that a pool has kept an equally good route instead of the plan's.
	lost bool
	// given counts the rows that the root began with, and looks the times that the tracer found the plan's node.
	given, looks int
}

func (tr *tracer) look(w *worker) {
	if tr.lost || w.cutoff() <= tr.trial.Cost || w.current.allowance != nil {
		return
	}
	var plan solution
	for _, r := range w.routesOf(tr.trial.Plan) {
		plan.routes, plan.values = append(plan.routes, w.preferred(r)), append(plan.values, 1)
	}
	broken := func(r *row) bool { v := plan.activity(r); return v < r.lower-1e-9 || v > r.upper+1e-9 }
	decisions := w.master.rows[tr.given:]
	if slices.ContainsFunc(decisions, func(r *row) bool { return r.key == 0 && broken(r) }) {
		return
	}
	tr.looks++
	var fault string
	if k := slices.IndexFunc(w.master.rows, broken); k >= 0 {
		fault = fmt.Sprintf("a cut (%T)", w.master.rows[k].expression)
	}
	for k := 0; k < len(plan.routes) && fault == ""; k++ {
		fault = tr.missing(w, plan.routes[k])
	}
	if bound := model.RoundBound(w.current.bound / w.scale); fault == "" && !tr.lost && bound > tr.trial.Cost {
		fault = fmt.Sprint("the bound ", bound)
	}
	if fault != "" {
		tr.lost = true
		tr.t.Errorf("tracer: %s at depth %d excludes the plan of cost %d", fault, w.current.depth, tr.trial.Cost)
	}
}

// preferred returns the route in the direction that a pool keeps.
func (w *worker) preferred(r *route) *route {
	stops := slices.Clone(r.path)
	slices.Reverse(stops)
	var lean int64
	for i, j := range r.legs {
		lean += w.tie(i, j) - w.tie(j, i)
	}
	if !r.absent && lean > 0 {
		if cost := drive.Along(w.Day, r.vehicle, stops); cost == r.cost {
			return w.newRoute(r.vehicle, stops, cost)
		}
	}
	return r
}

// missing says what keeps a route out of the node, if anything does.
func (tr *tracer) missing(w *worker, r *route) string {
	switch {
	case r.absent:
		return ""
	case w.pool != nil:
		twin := false
		for k := range w.pool.size() {
			other := w.newRoute(int(w.pool.vehicle[k]), w.pool.stopsAt(k), w.pool.cost[k])
			if other.key == r.key {
				return ""
			}
			twin = twin || other.set == r.set && other.vehicle == r.vehicle && other.cost <= r.cost
		}
		if tr.lost = tr.lost || twin; twin {
			return ""
		}
		return fmt.Sprint("a pool without ", r.stops)
	}
	path := slices.Concat([]int{0}, r.path, []int{0})
	back := slices.Clone(path)
	slices.Reverse(back)
	for _, net := range w.nets {
		arcs, left := net.into, r.cost
		if net.symmetric {
			arcs[backward] = arcs[forward]
		}
		for _, i := range append(slices.Clip(r.stops), 0) {
			left -= net.price[i]
		}
		if net.vehicle == r.vehicle && passes(arcs[forward], path, 0, left) && passes(arcs[backward], back, 0, left) {
			return ""
		}
	}
	return fmt.Sprint("eliminating or narrowing an arc of ", r.stops)
}

// passes reports whether some of the arcs lead along a path within their windows, at no more than a price.
func passes(into [][]arc, path []int, used, price int64) bool {
	if len(path) == 1 {
		return price >= 0
	}
	rest, reload := path[1:], path[1] == 0 && len(path) > 2
	if reload {
		rest = path[2:]
	}
	return slices.ContainsFunc(into[rest[0]], func(a arc) bool {
		main := max(used+a.use[0], a.lo)
		return a.from == path[0] && a.reload == reload && main <= a.hi && passes(into, rest, main, price-a.price)
	})
}
