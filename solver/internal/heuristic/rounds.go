package heuristic

import (
	"math"
	"time"
)

// typicalLeg returns the geometric mean of two averages: the cost of all legs, and of those between customers.
func (p *problem) typicalLeg(s *solution) float64 {
	var inner, all float64
	var served int
	for _, t := range s.tours {
		vehicle := &p.Types[t.kind]
		leg := func(from, to int32) float64 { return float64(max(vehicle.LegCost(p.arc(from, to)), 0)) }
		for at := 1; at < len(t.stops); at++ {
			inner += leg(t.stops[at-1], t.stops[at])
		}
		all += leg(int32(vehicle.Start), t.stops[0]) + leg(t.stops[len(t.stops)-1], int32(vehicle.End))
		served += len(t.stops)
	}
	if all+inner == 0 && p.optional { // Only prices count.
		return max(float64(s.cost)/float64(max(len(p.customers)-served, 1)), 1)
	}
	all = (all + inner) / float64(max(served+len(s.tours), 1))
	inner /= float64(max(served-len(s.tours), 1))
	return max(math.Sqrt(all*max(inner, all/20)), 1)
}

// improve runs rounds of growing length, so that a good plan is there whenever the search is stopped. When the end
// of a known budget comes in sight, one last round takes all that is left.
func (s *search) improve() {
	n := float64(len(s.customers))
	if s.opts.Effort > 0 {
		steps := max(s.opts.Effort*max(n*min(25*n, 3000), 6000), 200)
		s.round(min(steps, s.stepsLeft(math.Inf(1))), false)
		return
	}
	began, before := time.Now(), s.spent.Load()
	speed := math.Inf(1)
	for steps := max(30*n, 1000); !s.stopped(); steps = min(4*steps, 1e6*n) {
		if left := s.stepsLeft(speed); left < 30*steps {
			s.round(left, true)
		} else {
			s.round(steps, false)
		}
		speed = float64(s.spent.Load()-before+1) / max(time.Since(began).Seconds(), 1e-6)
	}
}

// stepsLeft estimates the remaining budget from a speed in steps a second.
func (s *search) stepsLeft(speed float64) float64 {
	switch {
	case s.opts.Iterations > 0:
		return float64(s.opts.Iterations - s.claimed.Load())
	case s.deadline.IsZero():
		return math.Inf(1)
	}
	return speed * max(time.Until(s.deadline).Seconds(), 1e-6)
}

// round spends about the given steps: on a population if they are enough for one, else on the best plan alone.
func (s *search) round(steps float64, last bool) {
	n := float64(len(s.customers))
	if steps = min(max(steps, 1), 1e15); s.routeRank > 0 {
		s.squeeze(int64(min(steps/4, 100*n*n)))
	}
	enough := 8 * n * n
	if s.opts.Hint == nil || s.opts.Hint() == nil { // Founders then have further to go.
		enough *= s.rugged()
	}
	if steps < enough && n > 100 || n > 500 && steps < 100*n*n {
		s.refine(int64(steps), last)
		return
	}
	size := min(max(3.3*math.Sqrt(steps/(n*max(n, 50))*min(150/n, 1))/(s.rugged()*s.rugged()), 4), 40)
	if s.tiny() {
		size = 10
	}
	s.evolve(int64(min(steps, 2000*n*n+4000)), int(size))
}
