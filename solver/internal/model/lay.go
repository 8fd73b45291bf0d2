package model

import (
	"slices"

	"milkrun/solver/vrp"
)

// layer is a Day in the making.
type layer struct {
	*Day
	// origin is the problem's time that becomes zero.
	origin vrp.Duration
}

// lay fills in all but the matrices.
func lay(p *vrp.Problem) *Day {
	l := layer{Day: &Day{
		Problem: p, Rules: RulesOf(p), N: len(p.Stops), Size: p.Nodes(), Kinds: p.Kinds(),
		Together: p.Together, Shipments: p.Shipments, MinStops: max(p.MinStops, 1),
	}, origin: vrp.Never}
	if p.NoSingleStop {
		l.MinStops = max(l.MinStops, 2)
	}
	l.NoSingleStop = l.MinStops > 1
	for _, v := range p.Vehicles {
		if l.origin = min(l.origin, l.beginning(v)); v.Start == vrp.Nowhere || v.End == vrp.Nowhere {
			l.Size = p.Nodes() + 1
		}
	}
	l.layNodes()
	l.layAmounts()
	l.bindGroups()
	l.layFleet()
	return l.Day
}

func (l layer) beginning(v vrp.VehicleType) (at vrp.Duration) {
	for _, w := range []*vrp.Window{v.Shift, l.Problem.Place(v.Start).Window} {
		if w != nil {
			at = max(at, w.Open)
		}
	}
	return at
}

func (l layer) node(place int) int {
	if place == vrp.Nowhere {
		return l.Size - 1
	}
	return l.Problem.Node(place)
}

// windows converts some, or none into one that is always open.
func (l layer) windows(given ...vrp.Window) (windows []Window) {
	for _, w := range given {
		converted := Window{int64(max(w.Open-l.origin, 0)), Unlimited}
		if w.Close < vrp.Never {
			converted.Close = int64(w.Close - l.origin)
		}
		windows, l.LastOpen = append(windows, converted), max(l.LastOpen, converted.Open)
	}
	if windows == nil {
		return []Window{{0, Unlimited}}
	}
	return windows
}

func (l layer) layNodes() {
	p := l.Problem
	l.Nodes, l.Service = make([]Node, l.Size), make([]int64, l.Size)
	for number := vrp.Nowhere; number <= len(p.Places); number++ {
		if place, at := p.Place(number), l.node(number); !l.IsCustomer(at) {
			l.Nodes[at] = Node{Windows: l.windows(vrp.Stop{Window: place.Window}.Windows()...), Site: place.Site}
			l.Service[at] = int64(place.Loading)
		}
	}
	sharing := map[int]int{}
	for i := range l.Nodes {
		if l.IsCustomer(i) {
			l.layCustomer(i, p.Stops[i])
		}
		sharing[l.Nodes[i].Site]++
	}
	for i := range l.Nodes {
		node := &l.Nodes[i]
		if node.Site == 0 || sharing[node.Site] == 1 {
			l.Service[i], node.Setup = l.Service[i]+node.Setup, 0
		}
		l.Open, l.Close = append(l.Open, node.Windows[0].Open), append(l.Close, node.Windows[len(node.Windows)-1].Close)
	}
	l.LastOpen = max(l.LastOpen, l.LastReady)
}

func (l layer) layCustomer(i int, s vrp.Stop) {
	node := Node{
		Windows: l.windows(s.Windows()...), Setup: int64(s.Setup), Ready: int64(max(s.Ready-l.origin, 0)), Site: s.Site,
		Optional: s.Presence != vrp.Required,
	}
	switch s.Presence {
	case vrp.Priced:
		node.Price = int64(s.Price)
	case vrp.Preferred:
		node.Missed = int64(s.Priority)*int64(l.N) + 1
	}
	l.Nodes[i], l.Service[i] = node, int64(s.Service)
	l.Windows, l.LastReady = l.Windows || s.Window != nil, max(l.LastReady, node.Ready)
}

func (l layer) layAmounts() {
	for k, s := range l.Shipments {
		from, to := &l.Nodes[s.Pickup], &l.Nodes[s.Delivery]
		from.Partner, from.Shipment, from.Sender, to.Partner, to.Shipment = s.Delivery, k, true, s.Pickup, k
	}
	cells := make([]Amount, l.Size*l.Kinds)
	l.Demand = make([]int64, l.Size)
	for i := range l.Nodes {
		node := &l.Nodes[i]
		node.Amounts = cells[i*l.Kinds:][:l.Kinds]
		for kind := 0; kind < l.Kinds && l.IsCustomer(i); kind++ {
			if a := l.Problem.Stops[i].Amount(kind); node.Partner != 0 {
				node.Amounts[kind].Ship = int64(a.Pickup - a.Demand)
			} else {
				node.Amounts[kind] = Amount{Deliver: int64(a.Demand), Collect: int64(a.Pickup)}
				node.Delivers, node.Collects = node.Delivers || a.Demand > 0, node.Collects || a.Pickup > 0
			}
		}
		l.Demand[i] = node.Amounts[0].Deliver
		l.TotalDemand += l.Demand[i]
	}
}

// bindGroups joins the stops that are locked together or share a shipment. A group is optional only if all of it is.
func (d *Day) bindGroups() {
	mates := map[int][]int{}
	for _, pair := range d.Together {
		mates[pair[0]], mates[pair[1]] = append(mates[pair[0]], pair[1]), append(mates[pair[1]], pair[0])
	}
	for _, s := range d.Shipments {
		mates[s.Pickup], mates[s.Delivery] = append(mates[s.Pickup], s.Delivery), append(mates[s.Delivery], s.Pickup)
	}
	for i := 1; i < d.N; i++ {
		if mates[i] == nil {
			continue
		}
		members, optional := []int{i}, true
		for at := 0; at < len(members); at++ {
			for _, m := range mates[members[at]] {
				if !slices.Contains(members, m) {
					members = append(members, m)
				}
			}
			optional = optional && d.Nodes[members[at]].Optional
			delete(mates, members[at])
		}
		for _, m := range members {
			d.Nodes[m].Group, d.Nodes[m].Optional = members, optional
		}
	}
}

func limit[T vrp.Load | vrp.Distance | vrp.Duration | int](v T, most int64) int64 {
	if v == 0 {
		return most
	}
	return min(int64(v), most)
}

func (l layer) layFleet() {
	p := l.Problem
	routes, vehicles := limit(p.MaxRoutes, int64(l.Customers())), 0
	l.Timed = l.Windows || l.Rules.Has(FreeStart|TimeCosts|DrivingLimit|Breaks|ReadyTimes|Reloads)
	for _, v := range p.Vehicles {
		t := Type{
			Capacity: limit(v.Capacity, max(l.TotalDemand, 1)), Capacities: l.capacities(v), Count: int(limit(v.Count, routes)),
			Fixed: int64(v.FixedCost), Rate: int64(v.CostPerDistance), DriveRate: int64(v.CostPerDriving), SpanRate: int64(v.CostPerDuration),
			MaxDistance: limit(v.MaxDistance, Unlimited), MaxDriving: limit(v.MaxDriving, Unlimited),
			MaxStops: limit(v.MaxStops, limit(p.MaxStops, Unlimited)),
			Start:    l.node(v.Start), End: l.node(v.End), Allowed: make([]bool, l.Size),
		}
		for _, place := range v.Provided().Reloads {
			t.Reloads = append(t.Reloads, l.node(place))
		}
		l.layShift(&t, v)
		l.Timed = l.Timed || min(t.Deadline, l.Close[t.Start]) < Unlimited
		l.Ranged = l.Ranged || t.MaxDistance < Unlimited
		l.Types = append(l.Types, t)
		vehicles += t.Count
	}
	for k := range l.Types {
		t := &l.Types[k]
		for i := range t.Allowed {
			t.Allowed[i] = !l.IsCustomer(i) || p.Stops[i].Allowed == nil || slices.Contains(p.Stops[i].Allowed, k)
		}
		for at := 0; at < len(t.Duties) && l.Rules.Has(FreeStart) && (t.MaxSpan < Unlimited || t.SpanRate > 0); at++ {
			t.Duties[at].Latest = max(t.Duties[at].Earliest, l.LastOpen)
		}
	}
	l.MaxRoutes = min(int(routes), vehicles)
	if p.Exactly {
		l.MinRoutes = p.MaxRoutes
	}
}

func (l layer) capacities(v vrp.VehicleType) []int64 {
	capacities := make([]int64, l.Kinds)
	for kind := range capacities {
		var all int64
		for _, node := range l.Nodes {
			a := node.Amounts[kind]
			all += a.Deliver + a.Collect + max(a.Ship, 0)
		}
		if capacities[kind] = limit(v.CapacityIn(kind), Unlimited); capacities[kind] >= all {
			capacities[kind] = Unlimited
		}
	}
	return capacities
}

// layShift sets a type's limits in time, and its duties.
func (l layer) layShift(t *Type, v vrp.VehicleType) {
	earliest, given := int64(l.beginning(v)-l.origin), v.Provided().Breaks
	t.Deadline, t.MaxSpan = min(l.Close[t.End], l.windows(vrp.Stop{Window: v.Shift}.Windows()...)[0].Close), limit(v.MaxDuration, Unlimited)
	if !l.Rules.Has(FreeStart) {
		t.Deadline, t.MaxSpan = min(t.Deadline, earliest+t.MaxSpan), Unlimited
	}
	var breaks []Break
	for _, b := range given {
		breaks = append(breaks, Break{l.windows(b.Windows...), int64(b.Length)})
	}
	for first, from := 0, earliest; from == earliest || l.Problem.LeaveWhenBest; first++ {
		for last, until := len(breaks), t.Deadline; ; last-- {
			t.Duties = append(t.Duties, Duty{Earliest: from, Latest: from, Deadline: until, Breaks: breaks[first:last]})
			if last == first || given[last-1].Always {
				break
			}
			windows := breaks[last-1].Windows
			until = min(until, windows[len(windows)-1].Close)
		}
		if first == len(breaks) || given[first].Always {
			return
		}
		from = max(from, int64(given[first].Windows[0].Open+given[first].Length-l.origin))
	}
}
