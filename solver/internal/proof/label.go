package proof

import (
	"cmp"
	"math/bits"
	"slices"
)

// hints say what labels keep count of. Whatever they say, every route is a path that labelling allows.
type hints struct {
	// near lists the stops that a path remembers at each stop, and may not return to (the ng-routes of Baldacci, Mingozzi and
	// Roberti 2011). place[j*n+i] is the bit for i in a memory at j, or nowhere.
	near  [][]int
	place []uint8
	// tracked lists the resources of each type. The first orders the labels.
	tracked [][]int
}

// In a memory, the bit justLeft says that the path has one stop, where such routes are forbidden.
const justLeft, nowhere = 63, 64

// label is a path from one end of a route.
type label struct {
	cost   int64
	memory uint64
	// used has the tracked resources first.
	used amounts
	// holds is sorted by cut.
	holds []holding
	depth int
}

const labelBytes = 240

// link is an arc as one direction takes it, with its reduced cost and its resources in the order of labels.
type link struct {
	arc             *arc
	number, to      int
	cost            int64
	low, use, early amounts
	// high is the most on arrival.
	high amounts
}

// levels is the number of parts into which the first resource is cut, so that a search can skip most labels.
const levels = 48

// sweep holds the labels of one direction. Every path that can be part of a route within the limit on reduced cost is covered:
// some label at its last stop is no worse, however the route goes on.
type sweep struct {
	*prices
	*hints
	net network
	dir int
	// Labels count the first so many resources of the order, cuts and bits of memory. Each count that is lower is a relaxation.
	order             []int
	counted, cutsUsed int
	mask              uint64
	limit             amounts
	step              int64
	links             [][]link
	// clock, busy and lead are those resources' places in the order.
	clock, busy, lead int
	// at[i][l] holds the labels of stop i and level l, cheapest first, and least[i][l] is the lowest cost up to that level.
	at    [][levels][]label
	least [][levels]int64
	// opposite has the labels of the other direction, or is nil.
	opposite *sweep
	// negative says that some route may have a negative reduced cost.
	negative bool
}

// link lays out the arcs that leave each stop.
func (s *sweep) link() {
	s.hold(2*arcBytes*len(s.net.arcs) + s.n*levels*32)
	s.links = make([][]link, s.n)
	for k, r := range s.order {
		s.limit[k] = s.net.limit[r]
	}
	s.clock, s.busy, s.lead = slices.Index(s.order, Clock), slices.Index(s.order, Busy), slices.Index(s.order, Lead)
	s.step = max(s.limit[0], 0)/levels + 1
	for number := range s.net.arcs {
		a := &s.net.arcs[number]
		l := link{arc: a, number: number, to: a.ends[1-s.dir]}
		l.cost = add(mul(a.cost, s.unit), -s.earned(s.net.vehicle, a.ends[forward], a.ends[backward]))
		for k, r := range s.order {
			l.low[k], l.use[k], l.early[k], l.high[k] = a.low[s.dir][r], a.use[r], s.net.open[s.dir][l.to][r], s.limit[k]-a.low[1-s.dir][r]
		}
		s.links[a.ends[s.dir]] = append(s.links[a.ends[s.dir]], l)
	}
}

// first returns the path that has no stops.
func (s *sweep) first() (l label) {
	for at, c := range s.cuts[:s.cutsUsed] {
		if c.head > 0 && s.dir == forward {
			l.holds = append(l.holds, holding{int32(at), c.head})
		}
	}
	return l
}

// move takes a path from stop i to the door of the next, where it has not yet collected that stop's weights. It reports whether
// that is allowed, and whether the opposite labels can complete it to a reduced cost of at most the limit.
func (s *sweep) move(to, from *label, i int, l *link, limit int64) bool {
	if from.memory&(1<<s.place[i*s.n+l.to]) != 0 {
		return false
	}
	for r := range s.counted {
		if to.used[r] = max(max(from.used[r], l.low[r])+l.use[r], l.early[r]); to.used[r] > l.high[r] {
			return false
		}
	}
	if s.net.free && max(s.clock, s.busy, s.lead) < s.counted {
		// A path lasts at least from the latest time at which it can begin to the earliest at which it can be here.
		to.used[s.lead] = max(to.used[s.lead], s.limit[s.clock]-(l.high[s.clock]-to.used[s.busy]))
		if to.used[s.clock]-(s.limit[s.clock]-to.used[s.lead]) > s.limit[s.busy] {
			return false
		}
	}
	to.cost = add(from.cost, l.cost)
	if s.opposite != nil && to.cost+s.opposite.least[l.to][(s.limit[0]-to.used[0])/s.step] > limit {
		return false
	}
	place := s.place[l.to*s.n:]
	to.memory, to.holds, to.depth = 1<<place[i], to.holds[:0], from.depth+1
	for rest := from.memory &^ (1 << justLeft); rest != 0; rest &= rest - 1 {
		to.memory |= 1 << place[s.near[i][bits.TrailingZeros64(rest)]]
	}
	to.memory &= s.mask
	for _, h := range from.holds {
		if s.cuts[h.cut].remembers(i*s.n + l.to) {
			to.holds = append(to.holds, h)
		}
	}
	return s.completes(to, l.to, limit)
}

// arrive collects a stop's weights.
func (s *sweep) arrive(l *label, j int) {
	at := 0
	for _, w := range s.touching[j] {
		if int(w.cut) >= s.cutsUsed {
			break
		}
		for at < len(l.holds) && l.holds[at].cut < w.cut {
			at++
		}
		if at == len(l.holds) || l.holds[at].cut > w.cut {
			l.holds = slices.Insert(l.holds, at, holding{cut: w.cut})
		}
		h, c := &l.holds[at], &s.cuts[w.cut]
		if h.amount += w.amount; h.amount >= c.denominator {
			h.amount, l.cost = h.amount-c.denominator, add(l.cost, c.penalty)
		}
		if h.amount == 0 {
			l.holds = slices.Delete(l.holds, at, at+1)
		}
	}
}

// completes reports whether an opposite label at j joins a path at j's door within the limit. The two may remember no stop in
// common, and pay for each cut of which they hold the denominator between them.
func (s *sweep) completes(l *label, j int, limit int64) bool {
	if s.opposite == nil {
		return j != 0 || l.cost <= limit
	}
	var room amounts
	for r := range s.opposite.counted {
		room[r] = s.limit[r] - l.used[r]
	}
	for _, h := range l.holds {
		s.held[h.cut] = h.amount
	}
	found := s.opposite.has(j, &room, l.memory, limit-l.cost, true)
	for _, h := range l.holds {
		s.held[h.cut] = 0
	}
	return found
}

// dominated reports whether a label at j is no worse, even if it scores once more on each cut of which it holds more.
func (s *sweep) dominated(l *label, j int) bool {
	for _, h := range l.holds {
		s.held[h.cut] = h.amount
	}
	found := s.has(j, &l.used, ^l.memory, l.cost, false)
	for _, h := range l.holds {
		s.held[h.cut] = 0
	}
	return found
}

// has reports whether a label at j uses at most room, remembers nothing that is barred, and costs at most so much with its
// penalties against what is held: for joining, or else for dominating.
func (s *sweep) has(j int, room *amounts, barred uint64, most int64, joining bool) bool {
	for level := room[0] / s.step; level >= 0 && s.least[j][level] <= most; level-- {
		labels := s.at[j][level]
	scan:
		for k := 0; k < len(labels) && labels[k].cost <= most; k++ {
			l := &labels[k]
			if l.memory&barred != 0 {
				continue
			}
			for r := range s.counted {
				if l.used[r] > room[r] {
					continue scan
				}
			}
			slack := most - l.cost
			for _, h := range l.holds {
				if c, other := &s.cuts[h.cut], s.held[h.cut]; joining && h.amount+other >= c.denominator || !joining && h.amount > other {
					if slack -= c.penalty; slack < 0 {
						continue scan
					}
				}
			}
			return true
		}
	}
	return false
}

// run finds the labels, and then narrows the network to what they used. It gives up if a path goes round and round.
func (s *sweep) run(limit int64) (ended bool) {
	type visit struct {
		label
		stop int
	}
	s.link()
	s.at, s.least = make([][levels][]label, s.n), slices.Repeat([][levels]int64{[levels]int64(slices.Repeat([]int64{2 * huge}, levels))}, s.n)
	lows := make([]*amounts, len(s.net.arcs))
	waiting := [levels][]visit{0: {{s.first(), 0}}}
	var next label
	for level := 0; level < levels; {
		batch := waiting[level]
		if waiting[level] = nil; len(batch) == 0 {
			level++
		}
		slices.SortFunc(batch, func(a, b visit) int { return cmp.Compare(a.cost, b.cost) })
		for b := range batch {
			from, i := &batch[b].label, batch[b].stop
			if s.dominated(from, i) {
				s.hold(-labelBytes - 8*len(from.holds))
				continue
			}
			if s.settle(from, i, level); from.depth > 2*s.n {
				return false
			}
			for k := range s.links[i] {
				l := &s.links[i][k]
				if !s.move(&next, from, i, l, limit) {
					continue
				}
				if lows[l.number] == nil {
					lows[l.number] = new(from.used)
				}
				for r := range s.counted {
					lows[l.number][r] = min(lows[l.number][r], from.used[r])
				}
				if l.to == 0 {
					s.negative = s.negative || s.completes(&next, 0, -1)
				} else if s.arrive(&next, l.to); !s.dominated(&next, l.to) {
					s.hold(labelBytes + 8*len(next.holds))
					kept := visit{next, l.to}
					kept.holds = slices.Clone(next.holds)
					waiting[next.used[0]/s.step] = append(waiting[next.used[0]/s.step], kept)
				}
			}
		}
	}
	s.narrow(lows)
	return true
}

func (s *sweep) settle(l *label, i, level int) {
	s.hold(0)
	list := s.at[i][level]
	at := len(list)
	for at > 0 && list[at-1].cost > l.cost {
		at--
	}
	s.at[i][level] = slices.Insert(list, at, *l)
	for ; level < levels && s.least[i][level] > l.cost; level++ {
		s.least[i][level] = l.cost
	}
}

// narrow keeps the arcs that some label took, each with the least that such a label had used.
func (s *sweep) narrow(lows []*amounts) {
	var arcs []arc
	for number, a := range s.net.arcs {
		if low := lows[number]; low != nil {
			for k, r := range s.order[:s.counted] {
				a.low[s.dir][r] = max(a.low[s.dir][r], low[k])
			}
			arcs = append(arcs, a)
		}
	}
	s.hold(-2 * arcBytes * (len(s.net.arcs) - len(arcs)/2))
	s.net.arcs, s.links, s.opposite = arcs, nil, nil
}

// orderOf returns the tracked resources, and then the others.
func orderOf(tracked []int) []int {
	order := slices.Clone(tracked)
	for r := range resources {
		if !slices.Contains(order, r) {
			order = append(order, r)
		}
	}
	return order
}

// label sweeps to and fro, counting more each time and pruned by the sweep before. It returns the last, which is backward and has
// the narrowest network, or the first that leaves no route within the limit.
func (y *prices) label(h *hints, net network, limit int64) *sweep {
	const fewNear = 1<<7 - 1 | 1<<justLeft
	tracked, all := h.tracked[net.vehicle], len(y.cuts)
	shares := []int{0, all / 4, all, all, all}
	if all == 0 {
		shares = shares[:3]
	}
	var last *sweep
	for pass := 0; pass < len(shares); pass++ {
		s := &sweep{prices: y, hints: h, net: net, dir: 1 - pass%2, order: orderOf(tracked), counted: len(tracked), cutsUsed: shares[pass], mask: 1<<64 - 1, opposite: last}
		if pass == 0 {
			s.mask = fewNear
		}
		if !s.run(limit) { // Counting stops ends every path.
			tracked, last, pass = append(slices.Clone(tracked), Stops), nil, -1
			continue
		}
		if last, net = s, s.net; limit < 0 && !s.negative {
			last.net.arcs = nil
			break
		}
	}
	return last
}
