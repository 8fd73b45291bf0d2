package drive

import "milkrun/solver/internal/model"

// Hop is the least that a type can spend between finishing one customer and starting to serve the next, waiting aside.
// Customer 0 stands for its start or end.
type Hop struct {
	From, To int
	// Reload says that it goes by way of a reload.
	Reload bool
	// Pause is the time for loading and set-up.
	Distance, Driving, Pause, Cost int64
}

// Direct returns the hop along one leg, and whether the leg exists.
func Direct(d *model.Day, t *model.Type, from, to int) (Hop, bool) {
	leg := d.Leg(t, from, to)
	h := Hop{From: from, To: to, Distance: t.Dist[leg]}
	if t.Time != nil {
		if h.Driving = t.Time[leg]; d.Nodes[to].Setup > 0 {
			h.Pause = d.Work(leg/d.Size, to) - d.Service[to]
		}
	}
	h.Cost = t.LegCost(leg) + t.SpanRate*h.Pause
	return h, from != to && h.Distance >= 0
}

// Via returns a hop that needs no more of anything than any reload between two customers does, and whether there is one.
func Via(d *model.Day, t *model.Type, from, to int) (h Hop, ok bool) {
	for _, place := range t.Reloads {
		in, out := from*d.Size+place, place*d.Size+to
		if from == to || from == 0 || to == 0 || t.Dist[in] < 0 || t.Dist[out] < 0 {
			continue
		}
		one := Hop{from, to, true, t.Dist[in] + t.Dist[out], t.Time[in] + t.Time[out], d.Service[place] + d.Work(place, to) - d.Service[to], 0}
		if one.Cost = t.LegCost(in) + t.LegCost(out) + t.SpanRate*one.Pause; !ok {
			h, ok = one, true
		}
		h.Distance, h.Driving = min(h.Distance, one.Distance), min(h.Driving, one.Driving)
		h.Pause, h.Cost = min(h.Pause, one.Pause), min(h.Cost, one.Cost)
	}
	return h, ok
}

// Hops yields those of a type that leave a customer.
func Hops(d *model.Day, t *model.Type, from int) func(func(Hop) bool) {
	return func(yield func(Hop) bool) {
		for to := range d.N {
			if h, ok := Direct(d, t, from, to); ok && !yield(h) {
				return
			}
			if t.Reloads == nil {
				continue
			}
			if h, ok := Via(d, t, from, to); ok && !yield(h) {
				return
			}
		}
	}
}
