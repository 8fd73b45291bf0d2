package model

import (
	"slices"

	"milkrun/solver/vrp"
)

// Part returns the day of only some customers, which are whole groups, and the whole day's node for each of its own.
// The places and the fleet stay. The part's Problem is still the whole one, so no board can take its plans.
func (d *Day) Part(customers []int) (part *Day, nodes []int) {
	nodes = append([]int{0}, customers...)
	for place := d.N; place < d.Size; place++ {
		nodes = append(nodes, place)
	}
	local := make([]int, d.Size)
	for at, i := range nodes {
		local[i] = at
	}
	copied := *d
	part = &copied
	part.N, part.Size, part.Together, part.Shipments, part.TotalDemand = len(customers)+1, len(nodes), nil, nil, 0
	part.Demand, part.Service, part.Nodes = pick(d.Demand, nodes), pick(d.Service, nodes), pick(d.Nodes, nodes)
	part.Open, part.Close, part.Types = pick(d.Open, nodes), pick(d.Close, nodes), slices.Clone(d.Types)
	for i := range part.Nodes {
		node := &part.Nodes[i]
		if node.Partner = local[node.Partner]; node.Sender {
			part.Shipments = append(part.Shipments, vrp.Shipment{Pickup: i, Delivery: node.Partner})
		}
		node.Group = pick(local, node.Group)
		part.TotalDemand += part.Demand[i]
	}
	for _, pair := range d.Together {
		if a, b := local[pair[0]], local[pair[1]]; a > 0 && b > 0 {
			part.Together = append(part.Together, [2]int{a, b})
		}
	}
	blocks := map[*int64][]int64{}
	block := func(cells []int64) []int64 {
		if cells == nil {
			return nil
		}
		if blocks[&cells[0]] == nil {
			blocks[&cells[0]] = d.block(cells, nodes)
		}
		return blocks[&cells[0]]
	}
	for k := range part.Types {
		t := &part.Types[k]
		t.Allowed, t.Dist, t.Time = pick(t.Allowed, nodes), block(t.Dist), block(t.Time)
		t.Start, t.End, t.Reloads = local[t.Start], local[t.End], pick(local, t.Reloads)
	}
	part.Dist = part.Types[0].Dist
	return part, nodes
}

func pick[T any](values []T, nodes []int) []T {
	if nodes == nil {
		return nil
	}
	picked := make([]T, len(nodes))
	for k, i := range nodes {
		picked[k] = values[i]
	}
	return picked
}

func (d *Day) block(cells []int64, nodes []int) []int64 {
	block := make([]int64, 0, len(nodes)*len(nodes))
	for _, i := range nodes {
		row := cells[i*d.Size:][:d.Size]
		for _, j := range nodes {
			block = append(block, row[j])
		}
	}
	return block
}
