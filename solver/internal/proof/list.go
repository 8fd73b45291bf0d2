package proof

import (
	"cmp"
	"slices"
)

// worth orders routes, and by its sum plans: by cost, then by a number for each leg, then by the first stop. Each of the champion's
// routes therefore has the least worth of any that its type can drive through its stops, whatever branches say of them.
type worth struct{ cost, tie, first int64 }

func (a worth) below(b worth) bool {
	return cmp.Or(cmp.Compare(a.cost, b.cost), cmp.Compare(a.tie, b.tie), cmp.Compare(a.first, b.first)) < 0
}

// along returns the worth after an arc. Its number is from the generator SplitMix64.
func (m *model) along(w worth, a *arc) worth {
	from, to := a.ends[forward], a.ends[backward]
	if from == 0 {
		w.first = int64(to)
	}
	if m.symmetric && from > to {
		from, to = to, from
	}
	x := uint64(from*m.n+to+1) * 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return worth{add(w.cost, a.cost), w.tie + int64((x^x>>31)>>12), w.first}
}

// mostListed is the most nodes of a problem whose routes can be listed.
const mostListed = 256

type stopSet [mostListed / 64]uint64

func (s *stopSet) has(i int) bool { return s[i/64]>>(i%64)&1 != 0 }
func (s *stopSet) add(i int)      { s[i/64] |= 1 << (i % 64) }

// path is a route, or the beginning of one, that visits no stop twice.
type path struct {
	label
	route
	visited stopSet
	// twin is the one before it through the same stops, counted from 1. Beaten says that another outdoes it.
	twin   int
	beaten bool
}

const pathBytes, routeBytes = 480, 100

// outdoes reports whether a path could take the place of another through the same stops, and would make its route worth less.
func (p *path) outdoes(q *path) bool {
	for r, used := range p.used {
		if used > q.used[r] {
			return false
		}
	}
	return p.worth.below(q.worth)
}

// layer holds paths of one length that end at one stop.
type layer struct {
	paths  []path
	latest map[stopSet]int
}

// add takes a path whose stops lack the last, unless another outdoes it.
func (l *layer) add(p path, last int, b *budget) {
	for twin := l.latest[p.visited]; twin > 0; twin = l.paths[twin-1].twin {
		old := &l.paths[twin-1]
		if b.hold(0); old.outdoes(&p) {
			return
		}
		old.beaten = old.beaten || p.outdoes(old)
	}
	b.hold(pathBytes + 8*len(p.holds))
	if p.twin, p.holds = l.latest[p.visited], slices.Clone(p.holds); last > 0 {
		p.stops = append(slices.Clip(p.stops), uint16(last))
	}
	l.paths = append(l.paths, p)
	l.latest[p.visited] = len(l.paths)
}

// list returns routes of a network with reduced costs up to a limit, among them any of the champion's. Ends, if set, has the
// network's backward labels. A positive width keeps only so many paths at each stop, and then some routes may be missed.
func (y *prices) list(h *hints, net network, ends *sweep, limit int64, width int) (routes []route, missed bool) {
	require(y.n <= mostListed, "it needs routes listed, for which the problem has too many stops")
	s := &sweep{prices: y, hints: h, net: net, order: orderOf(nil), counted: resources, cutsUsed: len(y.cuts), mask: 1<<64 - 1, opposite: ends}
	if ends != nil {
		s.order = ends.order
	}
	s.link()
	before, room := make([]layer, y.n), y.room
	before[0].paths = []path{{label: s.first(), route: route{vehicle: net.vehicle}}}
	var next path
	for count := 1; count > 0; {
		after := make([]layer, y.n)
		for j := range after {
			after[j].latest = map[stopSet]int{}
		}
		for i := range before {
			for at := range before[i].paths {
				from := &before[i].paths[at]
				y.hold(0)
				for k := range s.links[i] {
					l := &s.links[i][k]
					if l.to > 0 && from.visited.has(l.to) || !s.move(&next.label, &from.label, i, l, limit) {
						continue
					}
					next.route, next.visited = route{net.vehicle, from.stops, y.along(from.worth, l.arc)}, from.visited
					if s.arrive(&next.label, l.to); l.to > 0 {
						next.visited.add(l.to)
					} else {
						next.used = amounts{}
					}
					after[l.to].add(next, l.to, y.budget)
				}
			}
		}
		for _, p := range after[0].paths {
			if !p.beaten && !slices.ContainsFunc(y.Together, func(two [2]int) bool { return p.visited.has(two[0]) != p.visited.has(two[1]) }) {
				routes = append(routes, p.route)
			}
		}
		before, count = make([]layer, y.n), 0
		for j := 1; j < y.n; j++ {
			paths := slices.DeleteFunc(after[j].paths, func(p path) bool { return p.beaten })
			if width > 0 && len(paths) > width {
				slices.SortFunc(paths, func(a, b path) int { return cmp.Compare(a.cost, b.cost) })
				paths, missed = paths[:width], true
			}
			before[j].paths, count = paths, count+len(paths)
		}
		y.release(room)
		y.hold(count*pathBytes + len(routes)*routeBytes)
	}
	return routes, missed
}

// outranked reports whether a route's type can drive through its stops at a lower worth. It looks ever more widely, at prices
// that pay each stop for its cheapest arc in.
func (m *model) outranked(h *hints, r route) bool {
	defer m.release(m.room)
	inside, net := stopSet{1}, m.whole[r.vehicle]
	for _, i := range r.stops {
		inside.add(int(i))
	}
	net.arcs = nil
	cheapest := slices.Repeat([]int64{r.worth.cost}, m.n)
	for _, a := range m.whole[r.vehicle].arcs {
		if to := a.ends[backward]; inside.has(a.ends[forward]) && inside.has(to) {
			net.arcs, cheapest[to] = append(net.arcs, a), min(cheapest[to], a.cost)
		}
	}
	y := m.newPrices(1, func(y *prices) { copy(y.stop[r.vehicle*m.n:], cheapest) })
	for width, missed := 4, true; missed; width *= 8 {
		var routes []route
		routes, missed = y.list(h, net, nil, y.reduced(r), width)
		if slices.ContainsFunc(routes, func(other route) bool { return len(other.stops) == len(r.stops) && other.worth.below(r.worth) }) {
			return true
		}
	}
	return false
}
