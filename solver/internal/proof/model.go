package proof

import (
	"cmp"
	"slices"

	"milkrun/solver/vrp"
)

// The stages. Each is minimised among the plans that do no worse than the certificate's on those before it.
const (
	StagePriority = iota
	StageStops
	StageRoutes
	StageCost
	stages
)

// The resources, which add up along a route and are limited.
const (
	Load = iota
	Clock
	Distance
	Driving
	Stops
	// The last two count only for a type that leaves when it is best and has a longest duration. Busy is the clock without waiting.
	// Lead is the limit of the clock, less the latest count at which the path could have begun.
	Busy
	Lead
	resources
)

type amounts [resources]int64

// The directions in which a path grows: from a route's start, or from its end.
const forward, backward = 0, 1

// arc is a leg that a route may have. Node 0 is the type's start as a tail, and its end as a head.
//
// Forward, a resource counts up to the arrival at a stop, or for the clock up to the start of its service. Backward it counts
// what must be left then. So a route keeps a limit if, on each arc, the two counts and the arc's use add up to no more.
type arc struct {
	// ends[d] is the node from which a path takes the arc in direction d, and low[d] is at most its count there.
	ends [2]int
	low  [2]amounts
	use  amounts
	cost int64
}

const arcBytes = 192

// network holds the routes of one vehicle type.
type network struct {
	vehicle int
	limit   amounts
	// free says that Busy and Lead count.
	free bool
	// open[d][i] is the count to which a path in direction d rises at stop i, by waiting.
	open [2][]amounts
	arcs []arc
}

// route is a column. The type after the last is nobody, who serves the stops that are left out.
type route struct {
	vehicle int
	stops   []uint16
	worth   worth
}

// model is one stage of a relaxation.
type model struct {
	*budget
	*vrp.Problem
	n, stage int
	// symmetric says that ties are broken alike in both directions.
	symmetric bool
	whole     []network
	// absences are nobody's routes: the groups that are tied together and may be left out.
	absences []route
	// No route, not even nobody's, holds more of demand than capacity. Vehicles carry at least carried, and visit a stop if busy.
	demand            []int64
	capacities        []int64
	capacity, carried int64
	busy              bool
	// ceiling is above the cost of every plan.
	ceiling int64
}

// weight returns what leaving a stop out adds to a stage.
func weight(s vrp.Stop, stage int) int64 {
	switch {
	case s.Presence == vrp.Priced && stage == StageCost:
		return int64(s.Price)
	case s.Presence == vrp.Preferred && stage == StagePriority:
		return int64(s.Priority)
	case s.Presence == vrp.Preferred && stage == StageStops:
		return 1
	}
	return 0
}

// lay builds the networks, without the arcs that alone cost the bound. Most holds what each stage may come to.
func (m *model) lay(most [stages]int64, bound int64) {
	m.demand = make([]int64, m.n)
	for i := 1; i < m.n; i++ {
		m.demand[i] = int64(m.Stops[i].Demand)
	}
	into, outOf := make([]int64, m.n), make([]int64, m.n)
	for k, v := range m.Vehicles {
		m.capacities = append(m.capacities, limit(v.Capacity, max(int64(m.TotalDemand()), 1)))
		net := m.network(k, v)
		for _, a := range net.arcs {
			if from, to := a.ends[forward], a.ends[backward]; from == 0 {
				into[to] = max(into[to], a.cost)
			} else {
				outOf[from] = max(outOf[from], a.cost)
			}
		}
		net.arcs = slices.DeleteFunc(net.arcs, func(a arc) bool { return a.cost >= bound })
		m.whole = append(m.whole, net)
	}
	m.capacity, m.ceiling = slices.Max(m.capacities), 1
	for i := 1; i < m.n; i++ {
		m.ceiling = add(m.ceiling, max(add(into[i], outOf[i]), weight(m.Stops[i], m.stage)))
	}
	for _, group := range m.groups() {
		absence, optional := route{vehicle: len(m.Vehicles), stops: group}, true
		for _, i := range group {
			s := m.Stops[i]
			optional = optional && s.Presence != vrp.Required && weight(s, StagePriority) <= most[StagePriority] && weight(s, StageStops) <= most[StageStops]
			absence.worth.cost = min(absence.worth.cost+weight(s, m.stage), bound)
		}
		room := m.capacity
		for _, i := range group {
			if optional {
				m.demand[i] = min(m.demand[i], room)
				room -= m.demand[i]
			} else {
				m.carried, m.busy = m.carried+m.demand[i], true
			}
		}
		if optional {
			m.absences = append(m.absences, absence)
		}
	}
}

// groups divides the customers by the pairs that share a route, each group in breadth-first order from its lowest.
func (m *model) groups() (groups [][]uint16) {
	mates, seen := make([][]int, m.n), make([]bool, m.n)
	for _, two := range m.Together {
		mates[two[0]], mates[two[1]] = append(mates[two[0]], two[1]), append(mates[two[1]], two[0])
	}
	for first := 1; first < m.n; first++ {
		var group []uint16
		for queue := []int{first}; len(queue) > 0; queue = queue[1:] {
			if i := queue[0]; !seen[i] {
				group, queue, seen[i] = append(group, uint16(i)), append(queue, mates[i]...), true
			}
		}
		if group != nil {
			groups = append(groups, group)
		}
	}
	return groups
}

func (m *model) network(k int, v vrp.VehicleType) network {
	shift, start, end := cmp.Or(v.Shift, &always), cmp.Or(m.Place(v.Start).Window, &always), cmp.Or(m.Place(v.End).Window, &always)
	begin := int64(beginning(m.Problem, v))
	net := network{vehicle: k, free: m.LeaveWhenBest && v.MaxDuration > 0, open: [2][]amounts{make([]amounts, m.n), make([]amounts, m.n)}}
	// No route uses more of a resource than the most on leaving each stop, and the latest wait.
	var horizon amounts
	wait := begin
	for i := 0; i < m.n && begin <= int64(start.Close); i++ {
		var longest amounts
		for j := range m.n {
			if a, ok := m.arc(k, v, i, j); ok {
				if net.free {
					a.use[Busy] = a.use[Clock]
				}
				net.arcs = append(net.arcs, a)
				for r := range longest {
					longest[r] = max(longest[r], a.use[r])
				}
			}
		}
		m.hold(2 * arcBytes * m.n)
		for r := range longest {
			horizon[r] = add(horizon[r], longest[r])
		}
		if net.open[forward][i][Clock] = begin; i > 0 && m.Stops[i].Window != nil {
			net.open[forward][i][Clock] = max(begin, int64(m.Stops[i].Window.Open))
		}
		wait = max(wait, net.open[forward][i][Clock])
	}
	net.limit = amounts{
		Load: m.capacities[k], Clock: min(add(wait, horizon[Clock]), int64(shift.Close), int64(end.Close)),
		Distance: limit(v.MaxDistance, horizon[Distance]), Driving: limit(v.MaxDriving, horizon[Driving]),
		Stops: limit(v.MaxStops, limit(m.MaxStops, int64(m.n-1))),
	}
	if clock := net.limit[Clock]; net.free {
		net.limit[Busy], net.limit[Lead], net.open[forward][0][Lead] = limit(v.MaxDuration, clock), 2*clock, max(clock-int64(start.Close), 0)
	} else {
		net.limit[Clock] = min(clock, begin+limit(v.MaxDuration, huge))
	}
	for i := 1; i < m.n; i++ {
		net.open[backward][i][Clock] = max(net.limit[Clock]-int64(cmp.Or(m.Stops[i].Window, &always).Close), 0)
	}
	for at, a := range net.arcs {
		net.arcs[at].low = [2]amounts{net.open[forward][a.ends[forward]], net.open[backward][a.ends[backward]]}
	}
	net.arcs = slices.DeleteFunc(net.arcs, func(a arc) bool {
		fits := net.open[forward][a.ends[backward]][Clock]+a.low[backward][Clock] <= net.limit[Clock]
		for r, most := range net.limit {
			fits = fits && a.low[forward][r]+a.use[r]+a.low[backward][r] <= most
		}
		return !fits
	})
	return net
}

// arc returns a type's leg from i to j, if it has one.
func (m *model) arc(k int, v vrp.VehicleType, i, j int) (a arc, ok bool) {
	from, to, work := i, j, m.Stops[i].Service
	if i == 0 {
		from, work = m.Node(v.Start), m.Place(v.Start).Loading
	}
	if j == 0 {
		to = m.Node(v.End)
	}
	distances, times := roads(m.Problem, v)
	distance, time := leg(distances, from, to), leg(times, from, to)
	if i == j || distance < 0 || i > 0 && !allows(m.Stops[i], k) || j > 0 && !allows(m.Stops[j], k) {
		return a, false
	}
	a = arc{ends: [2]int{i, j}, use: amounts{Load: m.demand[j], Clock: int64(work) + time, Distance: distance, Driving: time, Stops: int64(min(j, 1))}}
	if m.stage == StageCost {
		a.cost = routeCost(v, distance, time, a.use[Clock])
	}
	if i == 0 {
		a.cost = add(a.cost, [stages]int64{StageRoutes: 1, StageCost: int64(v.FixedCost)}[m.stage])
	}
	return a, true
}
