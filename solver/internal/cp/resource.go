package cp

import (
	"slices"

	"milkrun/solver/internal/model"
)

// resource is a quantity that grows along a route: load, distance or time. Its level at a customer, taken before the
// service there, is at least the predecessor's level plus what the predecessor and the leg use.
type resource struct {
	// use is what each node takes; open and close bound its level.
	use, open, close []int64
	// legs holds each type's use on each leg, and anyLegs the least of them. They are nil if legs use nothing.
	legs    [][]int64
	anyLegs []int64
	// limit is each type's highest level on returning.
	limit []int64

	// least and most bound each customer's level.
	least, most []int64
	// rows holds what the legs from each node use, and ceiling the limit of its roomiest type.
	rows    [][]int64
	ceiling []int64
	// depotRow backs the depot's row, where the type is that of the customer.
	depotRow []int64
}

func (e *engine) addResources() {
	zero, never := make([]int64, e.N), slices.Repeat([]int64{model.Unlimited}, e.N)
	add := func(r *resource, of func(*model.Type) (legs []int64, limit int64)) *resource {
		for kind := range e.Types {
			legs, limit := of(&e.Types[kind])
			r.legs, r.limit = append(r.legs, legs), append(r.limit, limit)
		}
		r.anyLegs = e.leastLegs(r.legs)
		r.least, r.most, r.ceiling = make([]int64, e.N), make([]int64, e.N), make([]int64, e.N)
		r.rows, r.depotRow = slices.Repeat([][]int64{zero}, e.N), make([]int64, e.N)
		e.resources = append(e.resources, r)
		return r
	}
	if e.Timed {
		e.clock = add(&resource{use: e.Service, open: e.Open, close: e.Close},
			func(t *model.Type) ([]int64, int64) { return t.Time, t.Deadline })
	}
	if slices.ContainsFunc(e.Types, func(t model.Type) bool { return t.Capacity < e.TotalDemand }) {
		add(&resource{use: e.Demand, open: zero, close: never}, func(t *model.Type) ([]int64, int64) { return nil, t.Capacity })
	}
	if e.Ranged {
		add(&resource{use: zero, open: zero, close: never}, func(t *model.Type) ([]int64, int64) { return e.Dist, t.MaxDistance })
	}
}

// leastLegs returns the least of some matrices, cell by cell.
func (e *engine) leastLegs(matrices [][]int64) []int64 {
	first := matrices[0]
	if first == nil || !slices.ContainsFunc(matrices, func(m []int64) bool { return &m[0] != &first[0] }) {
		return first
	}
	least := make([]int64, len(first))
	for i := 0; i < e.N && !e.interrupted(i); i++ {
		for a := i * e.N; a < (i+1)*e.N; a++ {
			least[a] = first[a]
			for _, m := range matrices[1:] {
				least[a] = min(least[a], m[a])
			}
		}
	}
	return least
}

// propagateResource bounds the levels, then removes the legs and types that do not fit them.
func (e *engine) propagateResource(r *resource) {
	if e.failed {
		return
	}
	e.readKinds(r)
	e.boundBelow(r)
	e.boundAbove(r)
	for i := 0; i < e.N && !e.interrupted(i); i++ {
		leave, row := r.least[i]+r.use[i], r.rows[i]
		r.most[depot] = r.ceiling[i]
		for j := range e.next[i].all() {
			if leave+row[j] > r.most[j] {
				e.removeLeg(i, j)
			}
		}
		if i == depot {
			continue
		}
		if e.nextCount[i] == 1 && e.next[i].has(depot) {
			leave += row[depot]
		}
		for kind, limit := range r.limit {
			if leave > limit {
				e.removeKind(i, kind)
			}
		}
		e.require(r.least[i] <= r.most[i])
	}
}

// readKinds sets the rows and ceilings from the types that are left.
func (e *engine) readKinds(r *resource) {
	for i := 1; i < e.N; i++ {
		legs := r.anyLegs
		r.ceiling[i] = -model.Unlimited
		for kind, serves := range e.serves {
			if serves.has(i) {
				if r.ceiling[i] = max(r.ceiling[i], r.limit[kind]); e.kindCount[i] == 1 {
					legs = r.legs[kind]
				}
			}
		}
		if legs != nil {
			r.rows[i], r.depotRow[i] = legs[i*e.N:][:e.N], legs[i]
		}
	}
	r.rows[depot] = r.depotRow
}

// boundBelow finds the least level at which each customer can be reached from the depot, and fails if one cannot.
func (e *engine) boundBelow(r *resource) {
	l := &e.labels
	l.reset(e.N)
	l.offer(depot, 0, none)
	reached := 0
	for i := l.settle(); i != none && !e.interrupted(reached); i = l.settle() {
		r.least[i], reached = l.value[i], reached+1
		leave, row := r.least[i]+r.use[i], r.rows[i]
		for j := range e.next[i].all() {
			l.offer(j, max(leave+row[j], r.open[j]), i)
		}
	}
	e.require(reached == e.N)
}

// boundAbove finds the highest level from which each customer can get back. Labels are negated, to settle those first.
func (e *engine) boundAbove(r *resource) {
	l := &e.labels
	l.reset(e.N)
	for i := range e.prev[depot].all() {
		l.offer(i, -min(r.ceiling[i]-r.rows[i][depot]-r.use[i], r.close[i]), depot)
	}
	reached := 0
	for j := l.settle(); j != none && !e.interrupted(reached); j = l.settle() {
		r.most[j], reached = -l.value[j], reached+1
		for i := range e.prev[j].all() {
			if i != depot && l.value[i] > l.value[j] {
				l.offer(i, -min(min(r.most[j], r.ceiling[i])-r.rows[i][j]-r.use[i], r.close[i]), j)
			}
		}
	}
	e.require(reached == e.Customers())
}
