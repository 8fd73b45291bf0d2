package cp

import (
	"math"

	"milkrun/solver/internal/model"
)

// decision makes one node follow another or, if kind is not none, gives that type to the customer to.
type decision struct{ from, to, kind int }

func (e *engine) apply(d decision) {
	if d.kind == none {
		e.fixLeg(d.from, d.to)
	} else {
		e.fixKind(d.to, d.kind)
	}
}

func (e *engine) refute(d decision) {
	if d.kind == none {
		e.removeLeg(d.from, d.to)
	} else {
		e.removeKind(d.to, d.kind)
	}
}

// strategy is a way to choose decisions.
type strategy int

const (
	// byConflict takes the variable with the fewest values for its failures, and the value from the matching.
	byConflict strategy = iota
	// byRoute finishes one route before it starts the next, going to near stops.
	byRoute
	// byPacking is byRoute with the largest orders first, for fleets that are nearly full.
	byPacking
)

// choose returns the next decision at a fixed point, or false if every variable is fixed.
func (s *search) choose() (decision, bool) {
	for _, c := range s.chains {
		if c.starts && s.kindCount[c.head] > 1 {
			return decision{depot, c.head, s.chooseKind(c)}, true
		}
	}
	if s.strategy == byConflict {
		return s.chooseByConflict()
	}
	return s.chooseByRoute()
}

// chooseKind prefers a large vehicle until there is a plan, and then any, at random.
func (s *search) chooseKind(c chain) int {
	best, most := none, -1.0
	for kind, t := range s.Types {
		merit := s.rng.Float64()
		if s.board.Cutoff() == model.Unlimited {
			merit *= float64(t.Capacity)
		}
		if s.serves[kind].has(c.head) && merit > most {
			best, most = kind, merit
		}
	}
	return best
}

func (s *search) chooseByConflict() (best decision, found bool) {
	most := 0.0
	for _, c := range s.chains {
		if merit := s.leaving[c.tail] / float64(s.nextCount[c.tail]); !c.ends && merit > most {
			best, most = decision{c.tail, s.after[c.tail], none}, merit
		}
		if merit := s.arriving[c.head] / float64(s.prevCount[c.head]); !c.starts && merit > most {
			best, most = decision{s.before[c.head], c.head, none}, merit
		}
	}
	return best, most > 0
}

// chooseByRoute extends the most constrained route under way, or starts one. It goes home last.
func (s *search) chooseByRoute() (decision, bool) {
	from := depot
	for _, c := range s.chains {
		if c.starts && !c.ends && (from == depot || s.nextCount[c.tail] < s.nextCount[from]) {
			from = c.tail
		}
	}
	best, least := none, math.Inf(1)
	for j := range s.next[from].all() {
		if j != depot && s.prevCount[j] > 1 {
			if score := s.score(from, j); score < least {
				best, least = j, score
			}
		}
	}
	if best == none {
		return s.chooseByConflict()
	}
	return decision{from, best, none}, true
}

// score is lower for a likelier successor j of i. It has noise, so that restarts differ.
func (s *search) score(i, j int) float64 {
	noise := 1 + 0.3*s.rng.Float64()
	switch {
	case s.strategy == byPacking:
		return -float64(s.chains[s.chainOf[j]].load+1) * noise
	case s.Windows:
		leave := s.clock.least[i] + s.Service[i]
		start := max(leave+s.clock.rows[i][j], s.Open[j])
		// After Solomon (1987): soon, near and urgent. A stop with no window counts as one with a wide one.
		urgency := min(s.clock.most[j]-start, 4*(start-leave+s.Service[j])+s.clock.rows[depot][j])
		return float64(2*(start-leave)+2*s.clock.rows[i][j]+urgency) * noise / math.Sqrt(s.arriving[j])
	case i == depot:
		return -float64(s.Dist[j]+1) * noise * s.arriving[j]
	}
	return float64(s.Dist[i*s.N+j]+1) * noise
}

// blame raises the weight of the variables of a decision that failed.
func (s *search) blame(d decision) {
	s.leaving[d.from]++
	s.arriving[d.to]++
}
