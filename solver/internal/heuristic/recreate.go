package heuristic

import (
	"math"

	"milkrun/solver/internal/model"
)

// style is the random temperament of one recreation.
type style struct {
	// blink is the chance, out of 2^64, of overlooking a position.
	blink uint64
	// retype lets an insertion change its route's type.
	retype bool
	// hopeful prices a new route as if it will fill up: a share of its fixed cost, and no fault for a single stop.
	hopeful bool
	// open starts a new route with the first customer.
	open bool
	// generous takes optional customers to be worth more than they are, by a factor.
	generous   bool
	generosity float64
}

const onePercent = math.MaxUint64 / 100

func (w *worker) drawStyle() {
	w.style = style{blink: onePercent}
	if w.tiny() && w.rng.percent(30) {
		w.style.blink = 30 * onePercent
	}
	w.style.open = w.rng.percent(1)
	if !w.plain {
		w.style.blink = max(w.style.blink, 3*onePercent)
		w.style.retype = len(w.Types) > 1 && w.rng.percent(40)
		w.style.hopeful = w.rng.percent(30)
	}
	if w.style.generous = w.optional && w.rng.percent(30); w.style.generous {
		w.style.generosity = 1 / (1.02 - w.rng.unit())
	}
}

func (w *worker) blinks() bool { return w.rng.next() < w.style.blink }

// recreate inserts the pending customers one by one, each where it costs least. It gives up, and returns false, once
// the plan is sure to exceed the given tally by more than the allowance.
func (w *worker) recreate(before *tally, allowance float64) bool {
	mixed := len(w.Types) > 1
	switch {
	case w.style.retype:
		w.retypeTouched()
	case mixed && len(w.touched) > 0 && w.rng.percent(30):
		w.shakeType()
	}
	w.sortPending()
	for _, c := range w.pending {
		limit := math.Inf(1)
		if w.metric && (w.whole && !w.style.retype || !mixed) && w.sum.over[faults] == 0 {
			limit = allowance - w.rise(w.sum, before) + 1e-3
		}
		if limit < 0 || !w.insert(c, limit) {
			return false
		}
	}
	w.pending = w.pending[:0]
	if mixed {
		w.retypeTouched()
	}
	return w.rise(w.total(), before) <= allowance
}

// rise subtracts in whole numbers first, so that a large penalty on both sides does not drown a small saving.
func (w *worker) rise(after tally, before *tally) float64 {
	after.subtract(before)
	return w.price(&after)
}

// sortPending picks one of the orders of Christiaens and Vanden Berghe.
func (w *worker) sortPending() {
	w.rng.shuffle(w.pending)
	orders := 11
	if w.Windows {
		orders = 15
	}
	order := w.rng.below(orders)
	if w.optional && w.rng.percent(25) {
		order = 15
	}
	if order < 4 {
		return
	}
	keys, stops := w.keys[:0], w.pending
	for at, c := range stops {
		var key int64
		switch {
		case order < 8:
			key = -w.groupDemand[c]
		case order < 10:
			key = -w.home[c]
		case order < 11:
			key = w.home[c]
		case order < 13:
			key = w.Close[c] - w.Open[c]
		case order < 14:
			key = w.Open[c]
		case order < 15:
			key = -w.Close[c]
		case w.Nodes[c].Optional:
			key = -w.Nodes[c].Price - w.Nodes[c].Missed
		default:
			key = -model.Unlimited
		}
		for keys = append(keys, key); at > 0 && keys[at-1] > key; at-- {
			keys[at], stops[at] = keys[at-1], stops[at-1]
		}
		keys[at], stops[at] = key, c
	}
	w.keys = keys
}

// complete inserts every customer that is on no route and returns them. It returns false if the search stopped first.
func (w *worker) complete() (missing []int32, done bool) {
	for _, c := range w.customers {
		if w.routeOf[c] == absent {
			w.pending = append(w.pending, c)
		}
	}
	for _, c := range w.customers {
		if w.routeOf[c] == leftOut {
			w.recall(c)
		}
	}
	w.drawStyle()
	w.style.retype = len(w.Types) > 1
	w.sortPending()
	missing, w.pending = append(missing, w.pending...), w.pending[:0]
	for _, c := range missing {
		if w.stopped() {
			return nil, false
		}
		w.insert(c, math.Inf(1))
		w.commit()
	}
	return missing, true
}
