package heuristic

import (
	"cmp"
	"slices"
)

// member is a solution with what is needed to compare it with others.
type member struct {
	*solution
	next, prev []int32
	// apart holds the distance to each member, in the population's order.
	apart []int
	// fitness is lower for better members.
	fitness float64
}

// population keeps solutions that are both good and unlike each other (Vidal 2022), the best first.
type population struct {
	*problem
	size    int
	members []*member
}

// add admits a solution, drops the least fit if there are too many, and reports whether the newcomer is the best yet.
func (p *population) add(s *solution) bool {
	m := &member{solution: s, next: make([]int32, p.Size), prev: make([]int32, p.Size)}
	for _, t := range s.tours {
		for at := 1; at < len(t.stops); at++ {
			m.next[t.stops[at-1]], m.prev[t.stops[at]] = t.stops[at], t.stops[at-1]
		}
	}
	rank := 0
	for _, other := range p.members {
		apart := p.brokenPairs(m, other)
		if !s.better(other.solution) {
			if rank++; apart == 0 {
				return false
			}
		}
		m.apart = append(m.apart, apart)
	}
	for at, other := range p.members {
		other.apart = slices.Insert(other.apart, rank, m.apart[at])
	}
	m.apart = slices.Insert(m.apart, rank, 0)
	p.members = slices.Insert(p.members, rank, m)
	if worst := p.rate(); len(p.members) > p.size {
		p.members = slices.Delete(p.members, worst, worst+1)
		for _, other := range p.members {
			other.apart = slices.Delete(other.apart, worst, worst+1)
		}
	}
	return rank == 0
}

// brokenPairs counts the legs of a that b lacks in both directions.
func (p *population) brokenPairs(a, b *member) (count int) {
	for _, c := range p.customers {
		if a.next[c] != b.next[c] && a.next[c] != b.prev[c] {
			count++
		}
		if a.prev[c] == 0 && b.prev[c] != 0 && b.next[c] != 0 {
			count++
		}
	}
	return count
}

// rate sets each fitness from the member's ranks by cost and by distance to its closest fellows, and returns the
// least fit other than the best.
func (p *population) rate() (worst int) {
	const closest, elite = 3, 3.0
	count := len(p.members)
	order, room := make([]int, count), make([]int, count)
	var sorted []int
	for at, m := range p.members {
		sorted = append(sorted[:0], m.apart...)
		slices.Sort(sorted)
		for _, apart := range sorted[:min(closest+1, count)] {
			room[at] += apart
		}
		order[at] = at
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(room[b], room[a]) })
	worst = count - 1
	for rank, at := range order {
		p.members[at].fitness = float64(at) + max(1-elite/float64(count), 0)*float64(rank)
	}
	for at := 1; at < count; at++ {
		if p.members[at].fitness > p.members[worst].fitness {
			worst = at
		}
	}
	return worst
}

// parents picks two members by binary tournament, different ones if it can.
func (p *population) parents(rng *random) (a, b *solution) {
	pick := func() *solution {
		x, y := p.members[rng.below(len(p.members))], p.members[rng.below(len(p.members))]
		if y.fitness < x.fitness {
			x = y
		}
		return x.solution
	}
	a, b = pick(), pick()
	for a == b && len(p.members) > 1 {
		b = pick()
	}
	return a, b
}
