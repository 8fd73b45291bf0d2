package price

import (
	"math"
	"slices"
)

// match is a route made of a forward and a backward path.
type match struct {
	cost       float64
	head, tail pathEnd
}

func (m match) stops() []int {
	stops := m.head.unwind(nil)
	slices.Reverse(stops)
	return m.tail.unwind(stops)
}

// leastWithin returns the lowest cost of the settled labels at j that may use at most room of the main resource.
func (s *sweep) leastWithin(j int, room int64) float64 {
	if room < 0 {
		return math.Inf(1)
	}
	return s.stops[j].least[s.net.level(room)]
}

// completes reports whether some label at j turns a path from the other direction, which stands at j's door, into a
// route that costs less than limit.
func (s *sweep) completes(w *lane, moved *label, j int, limit float64) bool {
	found, _ := s.completion(w, moved, j, limit, true)
	return found != nil
}

// completion returns the label at j that completes the path most cheaply, if that is below limit, and the route's cost.
func (s *sweep) completion(w *lane, moved *label, j int, limit float64, anyWillDo bool) (best *label, cost float64) {
	at, penalties := &s.stops[j], &s.at[j]
	room := amounts{s.net.limit[0] - moved.used[0], s.net.limit[1] - moved.used[1], s.net.limit[2] - moved.used[2]}
	level := s.net.level(room[0])
	if w.work += extensionWork; moved.cost+at.least[level] >= limit {
		return nil, limit
	}
	triggers := penalties.triggers(&moved.state, s.words)
	for ; level >= 0 && moved.cost+at.least[level] < limit; level-- {
		bucket, k := at.buckets[level], 0
		for ; k < len(bucket) && moved.cost+bucket[k].cost < limit; k++ {
			b := &bucket[k]
			if b.memory&moved.memory != 0 || b.used[0] > room[0] || b.used[1] > room[1] || b.used[2] > room[2] {
				continue
			}
			if total := penalties.joined(moved.cost+b.cost, limit, &triggers, &b.state, s.words); total < limit {
				if best, limit = b, total; anyWillDo {
					w.work += int64(k) * 2 * scanWork
					return best, limit
				}
			}
		}
		w.work += int64(k+1) * 2 * scanWork
	}
	return best, limit
}

// join finds, for each arc into j on which a forward path leaves the settled levels or ends, the cheapest route
// through it with a negative reduced cost. It skips routes far dearer than the lane's best.
func (s *sweep) join(w *lane, j int, opposite *sweep) {
	const worthwhile = 0.15 // of the lane's best reduced cost
	border := int64(s.done) * s.net.step
	if j == 0 {
		border = 0
	}
	var moved label
	for k := range s.links[j] {
		a := &s.links[j][k]
		if a.hi < border {
			continue
		}
		best, tail := match{cost: worthwhile * w.best}, &s.stops[a.from]
		bottom := max(s.done-int(a.far), 0)
		if a.lo >= border {
			bottom = 0
		}
		for level := s.done - 1; level >= bottom; level-- {
			rest := a.cost + opposite.leastWithin(j, s.net.limit[0]-max(int64(level)*s.net.step+a.use[0], a.lo, border))
			w.work += 2 * scanWork
			for b := range tail.buckets[level] {
				from := &tail.buckets[level][b]
				if from.cost+rest >= best.cost {
					break
				}
				if main := max(from.used[0]+a.use[0], a.lo); main < border || main > a.hi || !s.move(&moved, from, a, j) {
					continue
				}
				if other, cost := opposite.completion(w, &moved, j, best.cost, false); other != nil {
					best = match{cost, pathEnd{s, a.from, from.id}, pathEnd{opposite, j, other.id}}
				}
			}
		}
		if best.head.sweep != nil {
			w.matches, w.best = append(w.matches, best), min(w.best, best.cost)
		}
	}
}
