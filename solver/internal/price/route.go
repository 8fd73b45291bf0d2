package price

import (
	"math/bits"
	"slices"

	"milkrun/solver/internal/model"
	"milkrun/solver/internal/separate"
)

// stopSet is an exact set of stops in an instance of at most setSize nodes. In larger ones, stops share bits, and it
// only tells quickly that two sets are disjoint.
type stopSet [4]uint64

const setSize = 256

func (s *stopSet) add(i int)      { s[i>>6&3] |= 1 << (i & 63) }
func (s *stopSet) has(i int) bool { return s[i>>6&3]>>(i&63)&1 != 0 }

func (s *stopSet) meets(t *stopSet) bool {
	return s[0]&t[0]|s[1]&t[1]|s[2]&t[2]|s[3]&t[3] != 0
}

func (s *stopSet) union(t *stopSet) stopSet {
	return stopSet{s[0] | t[0], s[1] | t[1], s[2] | t[2], s[3] | t[3]}
}

func (s *stopSet) hash() uint64 {
	hi, lo := bits.Mul64(s[0]^0x9e3779b97f4a7c15, s[1]^0xbf58476d1ce4e5b9)
	hi2, lo2 := bits.Mul64(s[2]^0x94d049bb133111eb, s[3]^0xd6e8feb86659fd93)
	hi, lo = bits.Mul64(hi^lo^hi2^lo2, 0xff51afd7ed558ccd)
	return hi ^ lo
}

func setOf(stops []int) (s stopSet) {
	for _, i := range stops {
		s.add(i)
	}
	return s
}

// route is a column of the master. It may visit a stop more than once. It is never modified.
type route struct {
	vehicle int
	stops   []int
	set     stopSet
	cost    int64
	key     uint64
}

// newRoute takes over the stops.
func (p *problem) newRoute(vehicle int, stops []int) *route {
	if p.symmetric && stops[0] > stops[len(stops)-1] {
		slices.Reverse(stops)
	}
	r := &route{vehicle: vehicle, stops: stops, set: setOf(stops), key: uint64(vehicle)}
	at := 0
	for _, i := range stops {
		r.cost, r.key, at = r.cost+p.ArcCost(vehicle, at, i), r.key*0x100000001b3+separate.StopKey(i), i
	}
	r.cost += p.ArcCost(vehicle, at, 0)
	return r
}

// legs yields each leg, those at the depot included.
func (r *route) legs(yield func(from, to int) bool) {
	at := 0
	for _, i := range r.stops {
		if !yield(at, i) {
			return
		}
		at = i
	}
	yield(at, 0)
}

// elementary reports whether no stop is visited twice.
func (r *route) elementary() bool {
	for at, i := range r.stops {
		if slices.Contains(r.stops[:at], i) {
			return false
		}
	}
	return true
}

// withinLimits reports whether the route keeps the limits on all resources, the minor ones too.
func (r *route) withinLimits(in *model.Instance) bool {
	t := &in.Types[r.vehicle]
	var load, time, distance int64
	for i, j := range r.legs {
		load, distance = load+in.Demand[j], distance+in.Dist[i*in.N+j]
		if t.Time != nil {
			if time = max(time+in.Service[i]+t.Time[i*in.N+j], in.Open[j]); time > in.Close[j] {
				return false
			}
		}
	}
	counted := t.Capacity >= in.TotalDemand
	return (counted || load <= t.Capacity) && time <= t.Deadline && distance <= t.MaxDistance
}
