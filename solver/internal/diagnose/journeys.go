package diagnose

import (
	"cmp"
	"context"
	"slices"

	"milkrun/solver/vrp"
)

// measure is what the time of a relaxation stands for.
type measure int

const (
	clock   measure = iota // the time of day, against windows and shifts
	working                // the length of a route without its waiting
	driving                // the time at the wheel
	measures
)

// journeys makes the relaxations that keep the legs. In them node 0 is a type's start as an origin and its end as a
// destination, and a leg is as short as any way through optional stops and reloads.
type journeys struct {
	*core
	// short is the problem with such legs.
	short *vrp.Problem
	// setups holds the set-up time that each stop is sure to take.
	setups []vrp.Duration
}

// mostBypassWork limits the steps of finding the ways through optional stops and reloads.
const mostBypassWork = 100_000_000

// journeys returns nil if they would take too long, or if ctx ends.
func (c *core) journeys(ctx context.Context) *journeys {
	via, n := append(optional(c.p), reloadNodes(c.p)...), c.p.Nodes()
	if n*n*(len(via)+len(c.p.Vehicles)) > mostBypassWork || len(via) > 0 && n > mostTabulated {
		return nil
	}
	j := &journeys{c, c.p, sureSetups(c.p)}
	if len(via) > 0 {
		j.short = bypassing(ctx, c.p, via)
	}
	if ctx.Err() != nil {
		return nil
	}
	return j
}

// sureSetups returns each stop's set-up time, or zero if something else shares its site.
func sureSetups(p *vrp.Problem) []vrp.Duration {
	onSite := map[int]int{}
	for _, s := range p.Stops {
		onSite[s.Site]++
	}
	for _, place := range p.Places {
		onSite[place.Site]++
	}
	setups := make([]vrp.Duration, len(p.Stops))
	for i, s := range p.Stops {
		if s.Site == 0 || onSite[s.Site] == 1 {
			setups[i] = s.Setup
		}
	}
	return setups
}

var always = vrp.Window{Close: vrp.Never}

// hours returns when a type can first begin and must have ended, and whether it can run at all.
func hours(p *vrp.Problem, v vrp.VehicleType) (vrp.Window, bool) {
	shift, start, end := cmp.Or(v.Shift, &always), cmp.Or(p.Place(v.Start).Window, &always), cmp.Or(p.Place(v.End).Window, &always)
	w := vrp.Window{Open: max(shift.Open, start.Open), Close: min(shift.Close, end.Close)}
	return w, w.Open <= min(w.Close, start.Close)
}

// limits reports whether a measure can tell anything about a type that those before it cannot.
func (j *journeys) limits(m measure, v vrp.VehicleType) bool {
	w, _ := hours(j.p, v)
	return m == clock || m == working && (v.MaxDuration > 0 || w.Close < vrp.Never) || m == driving && v.MaxDriving > 0
}

// alone returns a relaxation of the routes of one type.
func (j *journeys) alone(k int, m measure) *vrp.Problem {
	v := j.short.Vehicles[k]
	w, runs := hours(j.p, v)
	own, lead := vrp.VehicleType{Count: v.Count, MaxDistance: v.MaxDistance}, j.p.Place(v.Start).Loading
	q := &vrp.Problem{Stops: make([]vrp.Stop, len(j.nodes))}
	arrivals := make([]vrp.Duration, j.p.Nodes())
	switch m {
	case clock:
		if q.Stops[vrp.Depot].Window = &w; !j.p.LeaveWhenBest {
			own.MaxDuration = v.MaxDuration
		}
		if slices.ContainsFunc(j.p.Stops[1:], func(s vrp.Stop) bool { return s.Ready > 0 }) {
			arrivals = afterLoading(j.p, j.p.Vehicles[k])
		}
	case working:
		if own.MaxDuration = v.MaxDuration; runs && w.Close < vrp.Never {
			own.MaxDuration = tighter(v.MaxDuration, w.Close-w.Open)
		}
		for _, b := range v.Provided().Breaks {
			if b.Always {
				lead += b.Length
			}
		}
	default:
		own.MaxDuration, lead = v.MaxDriving, 0
	}
	for at, i := range j.nodes[1:] {
		s, relaxed := j.p.Stops[i], &q.Stops[at+1]
		if !runs || !carries(j.p, k, s) {
			relaxed.Allowed = []int{}
		}
		if m != driving {
			relaxed.Service = s.Service + j.setups[i]
		}
		if m == clock {
			relaxed.Window = hull(s, arrivals[i])
		}
	}
	distance, time := roads(j.short, v)
	q.Vehicles, q.Distance, q.Time = []vrp.VehicleType{own}, fromStartToEnd(j, v, distance, 0), fromStartToEnd(j, v, time, lead)
	return q
}

// hull returns one window around all of a stop's, or nil. It opens no sooner than goods that take some time to get there
// can, even if it has closed by then.
func hull(s vrp.Stop, underWay vrp.Duration) *vrp.Window {
	w := always
	if all := s.Windows(); all != nil {
		w = vrp.Window{Open: all[0].Open, Close: all[len(all)-1].Close}
	}
	if s.Ready > 0 && underWay < vrp.Never {
		w.Open = max(w.Open, s.Ready+underWay)
	}
	if w == always {
		return nil
	}
	return &w
}

// roads returns the distances and times that a type drives by. Neither is nil.
func roads(p *vrp.Problem, v vrp.VehicleType) (distance vrp.Matrix[vrp.Distance], time vrp.Matrix[vrp.Duration]) {
	distance, time = v.Distance, v.Time
	if distance == nil {
		distance = p.Distance
	}
	if time == nil {
		time = p.Time
	}
	if time == nil {
		time = vrp.MatrixFunc[vrp.Duration](func(int, int) vrp.Duration { return 0 })
	}
	return distance, time
}

// fromStartToEnd returns a type's matrix on the relaxation's nodes, with a lead added to each first leg.
func fromStartToEnd[T vrp.Distance | vrp.Duration](j *journeys, v vrp.VehicleType, m vrp.Matrix[T], lead T) vrp.Matrix[T] {
	return vrp.MatrixFunc[T](func(a, b int) (leg T) {
		from, to := j.nodes[a], j.nodes[b]
		if a == vrp.Depot {
			from, leg = j.p.Node(v.Start), lead
		} else if b == vrp.Depot {
			to = j.p.Node(v.End)
		}
		if from != vrp.Nowhere && to != vrp.Nowhere {
			leg += m.At(from, to)
		}
		return leg
	})
}

// afterLoading returns the least time from the start of loading, wherever a type can load, to its arrival at each node,
// or Never. It is Dijkstra's algorithm.
func afterLoading(p *vrp.Problem, v vrp.VehicleType) []vrp.Duration {
	least := slices.Repeat([]vrp.Duration{vrp.Never}, p.Nodes())
	for _, place := range append([]int{v.Start}, v.Provided().Reloads...) {
		if place == vrp.Nowhere {
			return make([]vrp.Duration, p.Nodes())
		}
		least[p.Node(place)] = p.Place(place).Loading
	}
	distance, time := roads(p, v)
	for pending := append(customers(p.Nodes()), vrp.Depot); len(pending) > 0; {
		from := slices.MinFunc(pending, func(a, b int) int { return cmp.Compare(least[a], least[b]) })
		pending = slices.DeleteFunc(pending, func(i int) bool { return i == from })
		for _, to := range pending {
			if distance.At(from, to) >= 0 {
				least[to] = min(least[to], least[from]+time.At(from, to))
			}
		}
	}
	return least
}

// together returns a relaxation of the whole fleet. Types share the shortest of their distances and the widest of their
// windows, and one that begins later than others has longer first legs.
func (j *journeys) together(m measure) *vrp.Problem {
	q := j.cargoes()[0].Problem
	var types []*vrp.Problem
	for k := range j.p.Vehicles {
		types = append(types, j.alone(k, m))
	}
	for i := range q.Stops {
		widest := vrp.Window{Open: vrp.Never}
		for _, own := range types {
			w := cmp.Or(own.Stops[i].Window, &always)
			widest = vrp.Window{Open: min(widest.Open, w.Open), Close: max(widest.Close, w.Close)}
		}
		if q.Stops[i].Service = types[0].Stops[i].Service; widest != always {
			q.Stops[i].Window = &widest
		}
	}
	opens := cmp.Or(q.Stops[vrp.Depot].Window, &always).Open
	for k, own := range types {
		v, w := &q.Vehicles[k], cmp.Or(own.Stops[vrp.Depot].Window, &always)
		if v.MaxDistance, v.MaxDuration = own.Vehicles[0].MaxDistance, own.Vehicles[0].MaxDuration; v.MaxDuration > 0 {
			v.MaxDuration += w.Open - opens
		}
		if w.Close < vrp.Never {
			v.MaxDuration = tighter(v.MaxDuration, max(w.Close-opens, 0))
		}
		v.Time = vrp.MatrixFunc[vrp.Duration](func(from, to int) vrp.Duration {
			if from == vrp.Depot {
				return max(own.Time.At(from, to), 0) + w.Open - opens
			}
			return max(own.Time.At(from, to), 0)
		})
	}
	q.Distance = vrp.MatrixFunc[vrp.Distance](func(from, to int) vrp.Distance {
		shortest := vrp.Distance(vrp.Forbidden)
		for _, own := range types {
			if leg := own.Distance.At(from, to); leg >= 0 && (shortest < 0 || leg < shortest) {
				shortest = leg
			}
		}
		return shortest
	})
	return q
}
