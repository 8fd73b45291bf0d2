package hierarchy

import (
	"cmp"
	"context"
	"slices"
)

// climber searches upwards from a few nodes.
type climber struct {
	h *Hierarchy
	// at leads from a node to one more than its index in reached.
	at      []int32
	reached []step
	// settled lists the nodes at which a shortest path may turn downwards.
	settled []Arc
	queue   queue
}

// step is a node with its cost so far, and the node before it or direct.
type step struct {
	Arc
	from int32
}

func (h *Hierarchy) climber() *climber {
	if c, ok := h.climbers.Get().(*climber); ok {
		return c
	}
	return &climber{h: h, at: make([]int32, len(h.rank))}
}

func (c *climber) reach(s step) {
	if at := c.at[s.Node]; at == 0 {
		c.reached = append(c.reached, s)
		c.at[s.Node] = int32(len(c.reached))
	} else if s.Weight < c.reached[at-1].Weight {
		c.reached[at-1] = s
	} else {
		return
	}
	c.queue.push(s.Weight, s.Node)
}

func (c *climber) climb(direction int, seeds []Arc) {
	for _, s := range c.reached {
		c.at[s.Node] = 0
	}
	c.reached, c.settled = c.reached[:0], c.settled[:0]
	for _, seed := range seeds {
		c.reach(step{Arc{c.h.rank[seed.Node], seed.Cost}, direct})
	}
	for len(c.queue) > 0 {
		weight, node := c.queue.pop()
		here := c.reached[c.at[node]-1].Arc
		if weight > here.Weight || c.stalls(direction, here) {
			continue
		}
		c.settled = append(c.settled, here)
		for _, l := range c.h.up[direction].At(node) {
			c.reach(step{Arc{l.Node, here.Plus(l.Cost)}, node})
		}
	}
}

// stalls reports whether a node is better reached from above, so that no shortest path climbs through it.
func (c *climber) stalls(direction int, here Arc) bool {
	for _, l := range c.h.up[1-direction].At(here.Node) {
		if at := c.at[l.Node]; at > 0 && c.reached[at-1].Weight+l.Weight < here.Weight {
			return true
		}
	}
	return false
}

// Table hands over, for each source in turn, the least cost to every target. The row is reused.
func (h *Hierarchy) Table(ctx context.Context, sources, targets [][]Arc, each func(source int, row []Cost)) error {
	c := h.climber()
	defer h.climbers.Put(c)
	// A node's bucket holds the targets below it, each as an Arc's Node.
	buckets := map[int32][]Arc{}
	for target, seeds := range targets {
		c.climb(backward, seeds)
		for _, s := range c.settled {
			buckets[s.Node] = append(buckets[s.Node], Arc{int32(target), s.Cost})
		}
	}
	row := make([]Cost, len(targets))
	for source, seeds := range sources {
		if err := ctx.Err(); err != nil {
			return err
		}
		for i := range row {
			row[i] = Cost{Weight: Never}
		}
		c.climb(forward, seeds)
		for _, s := range c.settled {
			for _, down := range buckets[s.Node] {
				if s.Weight+down.Weight < row[down.Node].Weight {
					row[down.Node] = s.Plus(down.Cost)
				}
			}
		}
		each(source, row)
	}
	return nil
}

// Path returns the nodes of a shortest path with its weight, or nil and Never.
func (h *Hierarchy) Path(source, target []Arc) ([]int32, int32) {
	ahead, behind := h.climber(), h.climber()
	defer h.climbers.Put(ahead)
	defer h.climbers.Put(behind)
	ahead.climb(forward, source)
	behind.climb(backward, target)
	weight := func(s Arc) int32 {
		if at := behind.at[s.Node]; at > 0 {
			return s.Weight + behind.reached[at-1].Weight
		}
		return Never
	}
	if len(ahead.settled) == 0 {
		return nil, Never
	}
	peak := slices.MinFunc(ahead.settled, func(a, b Arc) int { return cmp.Compare(weight(a), weight(b)) })
	if weight(peak) == Never {
		return nil, Never
	}
	corners := ahead.descent(peak.Node)
	slices.Reverse(corners)
	corners = append(corners, behind.descent(peak.Node)[1:]...)
	path := []int32{h.node[corners[0]]}
	for i := 1; i < len(corners); i++ {
		path = h.unpack(path, corners[i-1], corners[i])
	}
	return path, weight(peak)
}

// descent returns the nodes from one that was reached back to its seed.
func (c *climber) descent(node int32) []int32 {
	var nodes []int32
	for ; node != direct; node = c.reached[c.at[node]-1].from {
		nodes = append(nodes, node)
	}
	return nodes
}

// unpack appends the original nodes that a link leads through, and its last.
func (h *Hierarchy) unpack(path []int32, from, to int32) []int32 {
	links := h.up[forward].At(from)
	if to < from {
		links = h.up[backward].At(to)
	}
	via := links[slices.IndexFunc(links, func(l link) bool { return l.Node == max(from, to) })].via
	if via == direct {
		return append(path, h.node[to])
	}
	return h.unpack(h.unpack(path, from, via), via, to)
}
