package separate

import "slices"

// minCutNodes is the size of graph above which a minimum cut for every node costs more than it brings.
const minCutNodes = 250

const endless = 1e9

// network finds minimum cuts by shortest augmenting paths. The source and the sink are implicit: each node has a
// supply from the one and a drain to the other.
type network struct {
	g *graph
	// residual is indexed like g.links, and twin gives each link's reverse.
	residual      []float64
	twin          []int32
	supply, drain []float64
	// via is the link by which the last search reached each node: unreached, or fromSource.
	via, queue []int32
}

const (
	unreached  = -1
	fromSource = -2
)

func (f *network) reset(g *graph) {
	n := len(g.degree)
	f.g, f.residual, f.twin = g, zeroed(f.residual, len(g.links)), zeroed(f.twin, len(g.links))
	f.supply, f.drain, f.via = zeroed(f.supply, n), zeroed(f.drain, n), zeroed(f.via, n)
	for v := range g.nodes() {
		for at := g.first[v]; at < g.last[v]; at++ {
			to := g.links[at].to
			back := g.first[to]
			for g.links[back].to != v {
				back++
			}
			f.residual[at], f.twin[at] = g.links[at].value, back
		}
	}
}

// reached reports whether the node is on the source's side of the cut that saturate found.
func (f *network) reached(v int32) bool { return f.via[v] != unreached }

// saturate adds flow until no more fits, and returns how much it added.
func (f *network) saturate() (total float64) {
	for {
		f.search()
		before := total
		for _, v := range f.queue {
			if f.drain[v] > negligible {
				total += f.augment(v)
			}
		}
		if total == before {
			return total
		}
	}
}

// search builds a breadth-first forest from the nodes with supply left.
func (f *network) search() {
	f.queue = f.queue[:0]
	for v := range f.g.nodes() {
		f.via[v] = unreached
		if f.supply[v] > negligible {
			f.via[v], f.queue = fromSource, append(f.queue, v)
		}
	}
	for next := 0; next < len(f.queue); next++ {
		v := f.queue[next]
		for at := f.g.first[v]; at < f.g.last[v]; at++ {
			if to := f.g.links[at].to; f.via[to] == unreached && f.residual[at] > negligible {
				f.via[to], f.queue = at, append(f.queue, to)
			}
		}
	}
}

// augment sends what it can along the forest's path to the node.
func (f *network) augment(end int32) float64 {
	amount, v := f.drain[end], end
	for ; f.via[v] != fromSource; v = f.g.links[f.twin[f.via[v]]].to {
		amount = min(amount, f.residual[f.via[v]])
	}
	if amount = min(amount, f.supply[v]); amount <= negligible {
		return 0
	}
	f.supply[v] -= amount
	f.drain[end] -= amount
	for v = end; f.via[v] != fromSource; v = f.g.links[f.twin[f.via[v]]].to {
		f.residual[f.via[v]] -= amount
		f.residual[f.twin[f.via[v]]] += amount
	}
	return amount
}

// minimumCuts visits the set that minimises x(δ(S)) − 2d(S)/Q, each of its components, and for each node outside it
// the best set that holds that node (McCormick, Rao and Rinaldi 2003).
func (s *Separator) minimumCuts(visit func()) {
	f, g, w := &s.network, &s.shrunk, &s.walk
	f.reset(g)
	copy(f.drain, g.depot)
	for v, demand := range g.demand {
		f.supply[v] = 2 * float64(demand) / float64(s.capacity)
	}
	f.saturate()
	w.assign(f.reached)
	visit()
	inside := slices.Clone(w.members)
	s.eachComponent(inside, visit)
	residual, drain := slices.Clone(f.residual), slices.Clone(f.drain)
	for v := int32(1); v < g.nodes() && g.nodes() <= minCutNodes; v++ {
		if !inside.has(v) {
			copy(f.residual, residual)
			copy(f.drain, drain)
			clear(f.supply)
			f.supply[v] = endless
			f.saturate()
			w.assign(f.reached)
			visit()
		}
	}
}

// eachComponent visits the connected components of a set.
func (s *Separator) eachComponent(set bitset, visit func()) {
	w, left := &s.walk, slices.Clone(set)
	for v := range s.shrunk.nodes() {
		if !left.has(v) {
			continue
		}
		w.empty()
		w.touch(v)
		for at := 0; at < len(w.near); at++ {
			if u := w.near[at]; left.has(u) {
				left[u>>6] ^= 1 << (u & 63)
				w.flip(u)
			}
		}
		visit()
	}
}

// zeroDemandCuts finds the sets without demand that get less than one vehicle. It works on the full graph, where
// they are not merged with other customers, and records the shrunk nodes that they touch.
func (s *Separator) zeroDemandCuts() {
	f, g := &s.network, &s.full
	for seed := int32(1); seed < g.nodes(); seed++ {
		if g.demand[seed] > 0 {
			continue
		}
		f.reset(g)
		for v, demand := range g.demand {
			if f.drain[v] = g.depot[v]; demand > 0 {
				f.drain[v] = endless
			}
		}
		if f.supply[seed] = 2; f.saturate() >= 2-Tolerance {
			continue
		}
		s.walk.empty()
		for _, v := range f.queue {
			if !s.walk.members.has(s.group[v]) {
				s.walk.flip(s.group[v])
			}
		}
		s.keepViolated(1)
	}
}

// Together returns sets that hold one customer of a pair but not the other, and have less than one edge to the other
// customers: the pair's route must pass between them without calling at the depot. Boundary counts only those edges,
// and Needs is a half. It returns none only if there is none.
func (s *Separator) Together(pairs [][2]int) (sets []Set) {
	f, g := &s.network, &s.full
	clear(s.seen)
	for _, pair := range pairs {
		for side := 0; side < 2 && pair[0] != pair[1]; side++ {
			f.reset(g)
			f.supply[pair[side]], f.drain[pair[1-side]] = 2, 2
			set := Set{Boundary: f.saturate(), Needs: 0.5}
			if set.Violation() <= Tolerance {
				break
			}
			for v := range g.nodes() {
				if f.reached(v) {
					set.Stops, set.Demand, set.Key = append(set.Stops, int(v)), set.Demand+g.demand[v], set.Key^g.key[v]
				}
			}
			if !s.seen[set.Key] {
				s.seen[set.Key], sets = true, append(sets, set)
			}
		}
	}
	return sets
}
