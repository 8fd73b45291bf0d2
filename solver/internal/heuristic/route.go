package heuristic

// The rules that the search may break at a price.
const (
	overLoad     = iota // Load above capacity
	overTime            // Time warp: how far the clock must be turned back to meet windows and the deadline
	overDistance        // Distance above the limit
	faults              // Forbidden legs, stops on the wrong vehicle, one-stop routes and missing routes
	ruleCount
)

// tally is the true cost of some routes, and how far they break each rule.
type tally struct {
	// rank counts before cost. It weighs the stops that are missed, and then the routes if the fewest come first.
	cost, rank int64
	over       [ruleCount]int64
}

func (t *tally) add(u *tally) {
	t.cost, t.rank = t.cost+u.cost, t.rank+u.rank
	for rule := range t.over {
		t.over[rule] += u.over[rule]
	}
}

func (t *tally) subtract(u *tally) {
	t.cost, t.rank = t.cost-u.cost, t.rank-u.rank
	for rule := range t.over {
		t.over[rule] -= u.over[rule]
	}
}

// cheaper compares two tallies by rank and cost alone.
func (t *tally) cheaper(u *tally) bool { return t.rank < u.rank || t.rank == u.rank && t.cost < u.cost }

func (t *tally) feasible() bool {
	return t.over[overLoad]|t.over[overTime]|t.over[overDistance]|t.over[faults] == 0
}

// visit is a stop and the length of the leg that reaches it, negative if that leg is forbidden.
type visit struct {
	stop int32
	leg  int64
}

// timing describes the leg that reaches a visit, so that an insertion there is priced in constant time (Nagata,
// Bräysy and Dullaert 2010).
type timing struct {
	// leave is the departure from the stop before, and latest the last arrival that adds no time warp.
	leave, latest int64
	// warp is the time warp of the route before the leg plus that after it.
	warp int64
}

// route is a vehicle's visits, of which the last is the return to the depot. On a whole day, places among the others
// are reloads, and an outline takes the place of the legs, sums and times.
type route struct {
	visits     []visit
	load, dist int64
	// saved is 1 while the current step has a copy of the route, and dirty says that the best plan has none.
	saved uint8
	dirty bool
	// seen is the last ruin that took a string from the route.
	seen uint64
	kind int
	// gaps counts the forbidden legs.
	gaps  int64
	times []timing
	tally
	// version is new after each change.
	version uint64
}

func (r *route) size() int { return len(r.visits) - 1 }

// before returns the stop that precedes a position.
func (r *route) before(at int) int32 {
	if at == 0 {
		return 0
	}
	return r.visits[at-1].stop
}

// measure sums the route's load and legs.
func (p *problem) measure(r *route) {
	r.load, r.dist, r.gaps = 0, 0, 0
	for _, v := range r.visits {
		r.load += p.Demand[v.stop]
		r.dist += max(v.leg, 0)
		r.gaps -= v.leg >> 63
	}
}

// assess returns the tally of a measured route if a given type drove it, and leaves that type's timings in times.
func (p *problem) assess(r *route, kind int, times *[]timing) (t tally) {
	if r.size() == 0 {
		return t
	}
	vehicle := &p.Types[kind]
	t.cost = vehicle.Fixed + vehicle.Rate*r.dist
	t.over[overLoad] = max(r.load-vehicle.Capacity, 0)
	t.over[overDistance] = max(r.dist-vehicle.MaxDistance, 0)
	t.over[faults] = r.gaps + p.barred(r, kind)
	if p.NoSingleStop && r.size() == 1 {
		t.over[faults]++
	}
	if p.Timed {
		t.over[overTime] = p.schedule(r, kind, times)
	}
	return t
}

// barred counts the route's stops that a type may not serve.
func (p *problem) barred(r *route, kind int) (count int64) {
	if p.restricted {
		for _, v := range r.visits {
			if !p.Types[kind].Allowed[v.stop] {
				count++
			}
		}
	}
	return count
}

// schedule fills in the timings and returns the route's time warp.
func (p *problem) schedule(r *route, kind int, out *[]timing) int64 {
	if cap(*out) < len(r.visits) {
		*out = make([]timing, 2*len(r.visits))
	}
	times, vehicle := (*out)[:len(r.visits)], &p.Types[kind]
	*out = times
	var now, warp int64
	var prev int32
	last := r.size()
	for at, v := range r.visits[:last] {
		drive := vehicle.Time[p.arc(prev, v.stop)]
		times[at] = timing{leave: now, latest: drive, warp: warp} // The backward pass reads the drive from latest.
		start := max(now+drive, p.Open[v.stop])
		late := max(start-p.Close[v.stop], 0)
		now, warp, prev = start-late+p.Service[v.stop], warp+late, v.stop
	}
	drive := vehicle.Time[p.arc(prev, 0)]
	times[last] = timing{leave: now, latest: vehicle.Deadline, warp: warp}
	total := warp + max(now+drive-vehicle.Deadline, 0)

	latest, warp := vehicle.Deadline, 0
	for at := last - 1; at >= 0; at-- {
		stop, t := r.visits[at].stop, &times[at]
		latest = min(latest-drive-p.Service[stop], p.Close[stop])
		early := max(p.Open[stop]-latest, 0)
		latest, warp, drive = latest+early, warp+early, t.latest
		t.latest, t.warp = latest, t.warp+warp
	}
	return total
}

// warpWith returns a route's time warp once c is put on the leg from prev to next.
func (p *problem) warpWith(drive []int64, t *timing, prev, c, next int32) int64 {
	start := max(t.leave+drive[p.arc(prev, c)], p.Open[c])
	late := max(start-p.Close[c], 0)
	return t.warp + late + max(start-late+p.Service[c]+drive[p.arc(c, next)]-t.latest, 0)
}
