package heuristic

import (
	"context"
	"slices"

	"milkrun/solver/internal/model"
)

const (
	// neighbourCount is the length of each customer's list of nearest customers.
	neighbourCount = 64
	// tinyProblem is the number of customers up to which the search takes no short cuts and adds more noise.
	tinyProblem = 15
)

// estimable has the rules that an outline knows of in full. Any other makes a day intricate.
const estimable = model.Classic | model.Ranks | model.Shifts | model.DrivingLimit | model.OwnEnds | model.OwnRoads | model.Loading |
	model.PricedStops | model.StopLimits | model.Pickups | model.PickupOrder | model.Shipments | model.FreeStart | model.TimeCosts |
	model.ReadyTimes | model.Reloads

// problem is a day with the tables that all workers share. It is never modified.
type problem struct {
	*model.Day
	customers []int32
	// into is Dist transposed, so that both directions of an insertion read one row each. intos has it for each type.
	into  []int64
	intos [][]int64
	// near lists each customer's nearest customers, nearest first, and home is its distance from the nearest start.
	near [][]int32
	home []int64
	// group lists, for a customer bound to others, all who must share its route, itself included.
	group [][]int32
	// groupDemand is the demand of a customer's whole group, or its own.
	groupDemand []int64
	// amounts is by kind and node. unit makes the kinds alike in size, and totalLoad adds them up so.
	amounts   [][]model.Amount
	unit      []int64
	totalLoad int64
	longest   int64
	// routeRank is what a route adds to a tally's rank, and stopRank what a unit that is missed does.
	routeRank, stopRank int64
	// plain says that capacity and fleet size are the only rules, restricted that some type may not serve some stop.
	plain, restricted bool
	// whole says that there are rules beyond the classic ones, and shifting that the load does not only fall along a route.
	whole, intricate, shifting, optional bool
	// metric says that adding a stop hardly ever shortens a route, which lets the search prune.
	metric bool
}

// newProblem returns nil if ctx ends first.
func newProblem(ctx context.Context, d *model.Day) *problem {
	p := &problem{
		Day: d, stopRank: int64(d.N), near: make([][]int32, d.N), home: slices.Repeat([]int64{model.Unlimited}, d.N),
		whole: d.Rules.Has(^model.Classic), intricate: d.Rules.Has(^estimable),
		shifting: d.Rules.Has(model.Pickups | model.Reloads | model.Shipments), optional: d.Rules.Has(model.PricedStops | model.PreferredStops),
	}
	if d.Rules.Has(model.FewestRoutes) {
		p.routeRank = 1
	}
	if p.shifting && d.Kinds > 1 || d.Rules.Has(model.Reloads) && d.Rules.Has(model.Pickups|model.Shipments) {
		p.intricate = true
	}
	if !p.layTypes(ctx) {
		return nil
	}
	gaps := false
	for c := range int32(d.Size) {
		if ctx.Err() != nil {
			return nil
		}
		for _, d := range p.from(c) {
			p.longest, gaps = max(p.longest, d), gaps || d < 0
		}
		if d.IsCustomer(int(c)) {
			p.customers = append(p.customers, c)
			p.near[c] = p.nearest(c)
		}
	}
	p.bindGroups()
	p.weighLoads()
	p.plain = len(d.Types) == 1 && d.Types[0].Rate > 0 && len(d.Together) == 0 &&
		!gaps && !p.restricted && !d.Timed && !d.Ranged && !d.NoSingleStop && !p.whole
	p.metric = !p.tiny() && p.looksMetric(d.Dist) && (!d.Timed || p.looksMetric(d.Types[0].Time))
	return p
}

// layTypes fills in what depends on the vehicle types. It returns false if ctx ends first.
func (p *problem) layTypes(ctx context.Context) bool {
	d := p.Day
	for k := range d.Types {
		t := &d.Types[k]
		p.restricted = p.restricted || slices.Contains(t.Allowed, false)
		if twin := slices.IndexFunc(d.Types[:k], func(u model.Type) bool { return &u.Dist[0] == &t.Dist[0] }); twin >= 0 {
			p.intos = append(p.intos, p.intos[twin])
		} else if p.intos = append(p.intos, t.Dist); !d.Symmetric {
			if p.intos[k] = make([]int64, len(t.Dist)); !transpose(ctx, p.intos[k], t.Dist, d.Size) {
				return false
			}
		}
		for c := 1; c < d.N; c++ {
			p.home[c] = min(p.home[c], max(t.Dist[d.Leg(t, 0, c)], t.Dist[d.Leg(t, c, 0)]))
		}
	}
	p.into = p.intos[0]
	return true
}

func (p *problem) weighLoads() {
	totals := make([]int64, p.Kinds)
	for kind := range totals {
		amounts := make([]model.Amount, p.Size)
		for i := range amounts {
			amounts[i] = p.Nodes[i].Amounts[kind]
			totals[kind] += max(amounts[i].Deliver, amounts[i].Collect, amounts[i].Ship)
		}
		p.amounts = append(p.amounts, amounts)
	}
	p.totalLoad = slices.Max(totals)
	for _, total := range totals {
		p.unit = append(p.unit, max(p.totalLoad/max(total, 1), 1))
	}
}

func (p *problem) tiny() bool { return len(p.customers) <= tinyProblem }

// from returns the distances from c, and to those to c.
func (p *problem) from(c int32) []int64 { return p.Dist[int(c)*p.Size:][:p.Size] }
func (p *problem) to(c int32) []int64   { return p.into[int(c)*p.Size:][:p.Size] }

// fromIn and toIn do the same on a type's own roads.
func (p *problem) fromIn(kind int, c int32) []int64 {
	return p.Types[kind].Dist[int(c)*p.Size:][:p.Size]
}
func (p *problem) toIn(kind int, c int32) []int64 { return p.intos[kind][int(c)*p.Size:][:p.Size] }

func (p *problem) arc(i, j int32) int { return int(i)*p.Size + int(j) }

func transpose(ctx context.Context, out, cells []int64, n int) bool {
	const band = 16 // Rows read side by side, so that each write fills whole cache lines.
	for top := 0; top < n && ctx.Err() == nil; top += band {
		for j := range n {
			for i := top; i < min(top+band, n); i++ {
				out[j*n+i] = cells[i*n+j]
			}
		}
	}
	return ctx.Err() == nil
}

// nearest ranks by the shorter direction. Ties go to the next higher numbers, so that a crowd at one address does not
// share one list.
func (p *problem) nearest(c int32) []int32 {
	from, to := p.from(c), p.to(c)
	stops := make([]int32, 0, neighbourCount)
	var keys [neighbourCount]uint64
	for step := 1; step < p.N; step++ {
		j := int(c) + step
		if j >= p.N {
			j -= p.N
		}
		key := min(uint64(from[j]), uint64(to[j])) // A forbidden arc becomes the longest.
		if j == 0 || len(stops) == neighbourCount && key >= keys[neighbourCount-1] {
			continue
		}
		if len(stops) < neighbourCount {
			stops = append(stops, 0)
		}
		at := len(stops) - 1
		for ; at > 0 && keys[at-1] > key; at-- {
			keys[at], stops[at] = keys[at-1], stops[at-1]
		}
		keys[at], stops[at] = key, int32(j)
	}
	return stops
}

// looksMetric samples detours and reports whether few are short cuts by more than rounding explains.
func (p *problem) looksMetric(cells []int64) bool {
	const samples = 1000
	var rng random
	shortCuts := 0
	for range samples {
		c := p.customers[rng.below(len(p.customers))]
		a, b := p.near[c][rng.below(tinyProblem)], int32(rng.below(p.N))
		in, out, direct := cells[p.arc(a, c)], cells[p.arc(c, b)], cells[p.arc(a, b)]
		if b != c && p.from(a)[c]|p.from(c)[b] >= 0 && in+out+1 < direct-direct/20 {
			shortCuts++
		}
	}
	return shortCuts < samples/50
}

func (p *problem) bindGroups() {
	p.group, p.groupDemand = make([][]int32, p.Size), slices.Clone(p.Demand)
	for _, c := range p.customers {
		for _, m := range p.Nodes[c].Group {
			if p.group[c] = append(p.group[c], int32(m)); m != int(c) {
				p.groupDemand[c] += p.Demand[m]
			}
		}
	}
}
