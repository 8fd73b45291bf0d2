package cp

// chain is a longest path of customers joined by fixed legs.
type chain struct {
	head, tail int
	load       int64
	// starts and ends say that the legs from and to the depot are fixed.
	starts, ends bool
	// bound points towards the chain that stands for all those that must share this one's route, and boundLoad is, in
	// that chain, their load.
	bound     int
	boundLoad int64
}

// propagateChains applies all that follows from fixed legs.
func (e *engine) propagateChains() {
	for length := none; length != len(e.trail); {
		length = len(e.trail)
		for i := 1; i < e.N && !e.interrupted(i); i++ {
			if e.nextCount[i] == 1 {
				e.fixLeg(i, e.next[i].first())
			}
			if e.prevCount[i] == 1 {
				e.fixLeg(e.prev[i].first(), i)
			}
		}
	}
	if e.failed {
		return
	}
	if e.findChains(); e.failed {
		return
	}
	if len(e.Types) > 1 {
		e.shareKinds()
	}
	for _, c := range e.chains {
		e.removeLeg(c.tail, c.head) // No subtour.
		if e.NoSingleStop && c.head == c.tail {
			e.keepOpen(c)
		}
	}
	for _, pair := range e.Together {
		if a, b := e.chainOf[pair[0]], e.chainOf[pair[1]]; a != b && !e.failed {
			e.mustJoin(a, b)
			e.mustJoin(b, a)
		}
	}
	e.weighChains()
}

// findChains fails if fixed legs form a loop that misses the depot.
func (e *engine) findChains() {
	e.chains = e.chains[:0]
	found := 0
	for head := 1; head < e.N; head++ {
		if e.prevCount[head] == 1 && !e.prev[head].has(depot) {
			continue
		}
		c := chain{head: head, starts: e.prevCount[head] == 1, bound: len(e.chains)}
		for i := head; i != depot; i = e.next[i].first() {
			e.chainOf[i], c.tail, c.load, c.ends = len(e.chains), i, c.load+e.Demand[i], e.nextCount[i] == 1
			if found++; !c.ends {
				break
			}
		}
		c.boundLoad = c.load
		e.chains = append(e.chains, c)
	}
	e.require(found == e.Customers())
}

// keepOpen stops a chain from being a whole route.
func (e *engine) keepOpen(c chain) {
	if c.starts {
		e.removeLeg(c.tail, depot)
	}
	if c.ends {
		e.removeLeg(depot, c.head)
	}
}

// mustJoin applies to chain b what follows from sharing a route with another chain a.
func (e *engine) mustJoin(a, b int) {
	ca, cb := e.chains[a], e.chains[b]
	e.keepOpen(ca)
	if ca.starts {
		e.removeLeg(depot, cb.head)
	}
	if ca.ends {
		e.removeLeg(cb.tail, depot)
	}
	for other, c := range e.chains {
		if other != a && ca.starts && c.starts {
			e.removeLeg(c.tail, cb.head)
		}
		if other != a && ca.ends && c.ends {
			e.removeLeg(cb.tail, c.head)
		}
	}
	if a, b = e.leader(a), e.leader(b); a != b {
		e.chains[b].bound = a
		e.chains[a].boundLoad += e.chains[b].boundLoad
	}
}

func (e *engine) leader(c int) int {
	for e.chains[c].bound != c {
		c = e.chains[c].bound
	}
	return c
}

// weighChains removes the types that are too small for a chain and those bound to it.
func (e *engine) weighChains() {
	for _, c := range e.chains {
		for kind := range e.Types {
			if c.boundLoad > e.Types[kind].Capacity {
				e.removeKind(c.head, kind)
			}
		}
	}
}

// shareKinds gives customers on one route the same types, and removes legs between customers with none in common.
func (e *engine) shareKinds() {
	equate := func(i, j int) {
		for kind, serves := range e.serves {
			if serves.has(i) != serves.has(j) {
				e.removeKind(i, kind)
				e.removeKind(j, kind)
			}
		}
	}
	for range 2 { // The first pass gathers at each head, the second spreads from it.
		for i := 1; i < e.N; i++ {
			equate(i, e.chains[e.chainOf[i]].head)
		}
	}
	for _, pair := range e.Together {
		equate(pair[0], pair[1])
	}
	for at, c := range e.chains {
		if e.interrupted(at) {
			return
		}
		copy(e.strangers, e.next[c.tail])
		for _, serves := range e.serves {
			if serves.has(c.tail) {
				for word := range serves {
					e.strangers[word] &^= serves[word]
				}
			}
		}
		for j := range e.strangers.all() {
			e.removeLeg(c.tail, j)
		}
	}
}
