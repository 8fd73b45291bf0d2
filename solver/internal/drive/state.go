package drive

import (
	"math/bits"
	"slices"

	"milkrun/solver/internal/model"
	"milkrun/solver/vrp"
)

// MostShipments is the number of shipments that a State tells apart. With more, it may refuse a route that is feasible.
const MostShipments = 256

// State is all that the rest of a route depends on, besides where it is. It holds no pointers.
type State struct {
	Clock
	Distance, Driving, Stops int64
	// Collected says that the trip may deliver no more.
	Collected bool
	// Open has a bit for each shipment on board.
	Open  [MostShipments / 64]uint64
	Loads [vrp.MaxKinds]Load
}

// Load follows one kind through a trip. Carried is what has been collected and is still on board. Peak is the most that
// was ever on board, given the deliveries so far, all of which were there from the start.
type Load struct{ Peak, Carried int64 }

// Add makes a stop.
func (l *Load) Add(a model.Amount) {
	l.Carried += a.Collect + a.Ship
	l.Peak = max(l.Peak+a.Deliver, l.Carried)
}

// Driver is a vehicle type on one of its duties. It is never modified.
type Driver struct {
	Day  *model.Day
	Type *model.Type
	Duty *model.Duty
}

// Begin returns the state at the start, and whether the duty can begin at all.
func (v Driver) Begin() (State, bool) {
	s := State{Clock: Begin(v.Day, v.Type, v.Duty)}
	return s, s.Late == 0
}

// Cost returns what a route has cost so far, with the time of the breaks that it still has to take.
func (v Driver) Cost(s *State) int64 {
	t := v.Type
	return t.Fixed + t.Rate*s.Distance + t.DriveRate*s.Driving + t.SpanRate*(s.Span+v.Duty.Rest(s.Breaks))
}

// Handicap reports whether every continuation of b suits a too, and how much more it can cost there. A route that
// cannot begin late enough to stand here when b does may have to wait instead.
func (v Driver) Handicap(a, b *State) (cost int64, ok bool) {
	t, needed := v.Type, b.Latest+b.Span
	if v.Day.LastReady == 0 {
		needed = min(needed, v.Day.LastOpen)
	}
	wait := max(needed-a.Latest-a.Span, 0)
	if a.End > b.End || a.Breaks != b.Breaks || a.Open != b.Open || a.Trip > b.Trip || a.TripLatest < b.TripLatest ||
		a.Collected && !b.Collected || a.Stops < min(b.Stops, int64(v.Day.MinStops)) ||
		a.Span+wait > b.Span && t.MaxSpan < model.Unlimited || a.Stops > b.Stops && t.MaxStops < model.Unlimited ||
		a.Distance > b.Distance && t.MaxDistance < model.Unlimited || a.Driving > b.Driving && t.MaxDriving < model.Unlimited {
		return 0, false
	}
	for kind, capacity := range t.Capacities {
		if capacity < model.Unlimited && (a.Loads[kind].Peak > b.Loads[kind].Peak || a.Loads[kind].Carried > b.Loads[kind].Carried) {
			return 0, false
		}
	}
	return t.SpanRate * wait, true
}

// Step appends the feasible states after a leg from one customer to another, where 0 is the start or the end.
func (v Driver) Step(out []State, s *State, from, to int) []State {
	if from == 0 {
		from = v.Type.Start
	}
	if to == 0 {
		if s.Open != [len(s.Open)]uint64{} || s.Stops < int64(v.Day.MinStops) {
			return out
		}
		return v.travel(out, s, from, v.Type.End, true)
	}
	next := *s
	if !v.serve(&next, to) {
		return out
	}
	return v.travel(out, &next, from, to, false)
}

// StepVia is Step between two customers, by way of a reload.
func (v Driver) StepVia(out []State, s *State, from, place, to int) []State {
	fresh := *s
	fresh.Collected, fresh.Loads = false, [vrp.MaxKinds]Load{}
	for pickup := range v.Aboard(s) {
		for kind, a := range v.Day.Nodes[pickup].Amounts {
			fresh.Loads[kind].Add(a)
		}
	}
	if !v.serve(&fresh, to) {
		return out
	}
	first := len(out)
	out = v.travel(out, &fresh, from, place, false)
	loaded := len(out)
	for k := first; k < loaded; k++ {
		out = v.travel(out, &out[k], place, to, false)
	}
	return append(out[:first], out[loaded:]...)
}

// Aboard yields the pickups of the shipments on board.
func (v Driver) Aboard(s *State) func(func(int) bool) {
	return func(yield func(int) bool) {
		for word, open := range s.Open {
			for ; open != 0; open &= open - 1 {
				if !yield(v.Day.Shipments[64*word+bits.TrailingZeros64(open)].Pickup) {
					return
				}
			}
		}
	}
}

// serve deals with all that a customer does to a state, but for time and distance.
func (v Driver) serve(s *State, customer int) bool {
	node := &v.Day.Nodes[customer]
	if s.Stops++; s.Stops > v.Type.MaxStops || !v.Type.Allowed[customer] || s.Collected && node.Delivers {
		return false
	}
	s.Collected = s.Collected || node.Collects && v.Day.Problem.DeliveriesFirst
	if node.Partner != 0 {
		word, bit := &s.Open[node.Shipment/64%len(s.Open)], uint64(1)<<(node.Shipment%64)
		if *word ^= bit; *word&bit != 0 != node.Sender {
			return false
		}
	}
	for kind, a := range node.Amounts {
		if s.Loads[kind].Add(a); s.Loads[kind].Peak > v.Type.Capacities[kind] {
			return false
		}
	}
	return true
}

// travel appends the feasible states after driving from one node to another and working there.
func (v Driver) travel(out []State, s *State, from, to int, last bool) []State {
	t, a := v.Type, from*v.Day.Size+to
	leg := Leg{Day: v.Day, Duty: v.Duty, To: to, Last: last, Work: v.Day.Work(from, to)}
	if t.Time != nil {
		leg.Drive = t.Time[a]
	} else { // Time is then of no account, and would only keep states apart.
		leg.Work = 0
	}
	distance, driving := s.Distance+t.Dist[a], s.Driving+leg.Drive
	if t.Dist[a] < 0 || distance > t.MaxDistance || driving > t.MaxDriving {
		return out
	}
	var room [4]Clock
	for _, c := range leg.From(room[:0], s.Clock) {
		if c.Late == 0 && c.Span+v.Duty.Rest(c.Breaks) <= t.MaxSpan && c.End <= v.Duty.Deadline {
			out = append(out, *s)
			next := &out[len(out)-1]
			next.Clock, next.Distance, next.Driving = c, distance, driving
		}
	}
	return out
}

// Best returns the least cost at which a type serves some customers in order, with the nodes that it then passes,
// reloads among them. The nodes are nil if it cannot.
func Best(d *model.Day, vehicle int, stops []int) (cost int64, nodes []int) {
	cost, last := cheapest(d, vehicle, stops, true)
	if cost < model.Unlimited {
		for nodes = slices.Clone(stops); last != nil; last = last.earlier {
			nodes = slices.Insert(nodes, last.before, last.place)
		}
	}
	return cost, nodes
}

// Along returns the least cost of a path that reloads just where it has a zero between two customers, or Unlimited.
func Along(d *model.Day, vehicle int, path []int) int64 {
	cost, _ := cheapest(d, vehicle, path, false)
	return cost
}

func cheapest(d *model.Day, vehicle int, path []int, reloadAtWill bool) (cost int64, last *reload) {
	t := &d.Types[vehicle]
	cost = model.Unlimited
	for k := range t.Duties {
		v := Driver{d, t, &t.Duties[k]}
		for _, w := range v.ways(path, reloadAtWill) {
			if c := v.Cost(&w.State); c < cost {
				cost, last = c, w.reload
			}
		}
	}
	return cost, last
}

// way is a state with the last reload that led to it.
type way struct {
	State
	reload *reload
}

type reload struct {
	before, place int
	earlier       *reload
}

// ways returns the ways to end a route along the path that no other beats.
func (v Driver) ways(path []int, reloadAtWill bool) []way {
	first, ok := v.Begin()
	if !ok {
		return nil
	}
	front, next, from := []way{{State: first}}, []way(nil), 0
	var states []State
	beats := func(a, b *State) bool {
		handicap, ok := v.Handicap(a, b)
		return ok && v.Cost(a)+handicap <= v.Cost(b)
	}
	keep := func(last *reload) {
		for k := range states {
			if s := &states[k]; !slices.ContainsFunc(next, func(w way) bool { return beats(&w.State, s) }) {
				next = append(slices.DeleteFunc(next, func(w way) bool { return beats(s, &w.State) }), way{*s, last})
			}
		}
	}
	for at, to := range append(slices.Clip(path), 0) {
		if to == 0 && at < len(path) {
			continue
		}
		must := at > 0 && path[at-1] == 0
		for k := range front {
			w := &front[k]
			if !must {
				states = v.Step(states[:0], &w.State, from, to)
				keep(w.reload)
			}
			for r := 0; r < len(v.Type.Reloads) && (must || reloadAtWill && from != 0 && to != 0); r++ {
				states = v.StepVia(states[:0], &w.State, from, v.Type.Reloads[r], to)
				keep(&reload{at, v.Type.Reloads[r], w.reload})
			}
		}
		front, next, from = next, front[:0], to
	}
	return front
}
