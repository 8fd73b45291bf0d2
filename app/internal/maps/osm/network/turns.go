package network

import (
	"math"
	"slices"

	"milkrun/app/internal/maps/osm/hierarchy"
	"milkrun/app/internal/maps/osm/rules"
)

// localEntry is the weight, in seconds, of entering roads that are only for reaching places on them. It is in no leg's time.
const localEntry = 3600

func (b *builder) makeTurns() {
	var arcs []hierarchy.Arc
	for node := range int32(len(b.costs) + len(b.copied)) {
		arcs = arcs[:0]
		if edge := b.edgeOf(node); b.open(edge) {
			arcs = b.turnsFrom(arcs, node, edge)
		}
		b.turns.Add(arcs...)
	}
}

func (b *builder) turnsFrom(arcs []hierarchy.Arc, node, edge int32) []hierarchy.Arc {
	back, junction := edge^1, b.head(edge)
	exits, gate := b.exits[junction], b.barriers[junction]
	add := func(exit int32, seconds float64, entersLocal bool) {
		cost := hierarchy.Cost{Weight: hundredths(seconds), Time: hundredths(seconds)}
		if entersLocal && !b.local(edge) {
			cost.Weight += hundredths(localEntry)
		}
		arcs = append(arcs, hierarchy.Arc{Node: b.after(node, exit), Cost: b.costs[edge].Plus(cost)})
	}
	deadEnd := true
	for _, exit := range exits {
		if exit == back || !b.open(exit) || gate.access == rules.Closed {
			continue
		}
		entersLocal := b.local(exit) || gate.access == rules.Local
		if deadEnd = deadEnd && entersLocal; b.banned(node, exit) {
			continue
		}
		seconds := gate.seconds
		if len(exits) > 2 {
			seconds += b.vehicle.Turn(b.angle(edge, exit))
		}
		if b.segments[exit/2].ferry && !b.segments[edge/2].ferry {
			seconds += rules.FerryWait
		}
		add(exit, seconds, entersLocal)
	}
	if (deadEnd || slices.Contains(b.bans.only[node], back)) && b.open(back) && !b.banned(node, back) {
		add(back, b.vehicle.TurnRound(), b.local(back))
	}
	return arcs
}

// angle returns the degrees by which one turns from an edge into another, positive towards the kerb.
func (b *builder) angle(from, to int32) float64 {
	ax, ay := b.heading(from ^ 1)
	bx, by := b.heading(to)
	right := math.Atan2(ay*bx-ax*by, -ax*bx-ay*by) * 180 / math.Pi
	if b.leftHand {
		return -right
	}
	return right
}

// heading returns the direction in which an edge sets out, looking past the kinks of its first few metres.
func (b *builder) heading(edge int32) (dx, dy float64) {
	const sight = 10
	line := b.line(edge / 2)
	share := min(sight/max(line.Metres(), 1), 0.45)
	start := line[0]
	if edge%2 == 1 {
		start, share = line[len(line)-1], 1-share
	}
	ahead, _ := line.Along(share)
	return start.To(ahead)
}
