package network

import (
	"math"

	"milkrun/app/internal/geo"
	"milkrun/app/internal/maps/osm/extract"
	"milkrun/app/internal/maps/osm/hierarchy"
	"milkrun/app/internal/maps/osm/plane"
	"milkrun/app/internal/maps/osm/rules"
)

// builder holds what is needed only while a network is made.
type builder struct {
	*Network
	data    *extract.Data
	vehicle *rules.Vehicle

	barriers map[int32]barrier
	delays   map[int32][2]float64
	segments []segment
	// exits lists the edges that leave each junction, open or not.
	exits map[int32][]int32
	// leftHand says that traffic keeps to the left.
	leftHand bool
	bans     bans
}

type barrier struct {
	access  rules.Access
	seconds float64
}

type segment struct {
	way int32
	// ends holds the nodes at which its two edges begin.
	ends              [2]int32
	local             [2]bool
	ferry, noStopping bool
}

// Build returns the roads of an extract for a profile. It reports the share done now and then.
func Build(data *extract.Data, profile geo.Profile, progress func(share float64)) *Network {
	b := newBuilder(data, profile)
	b.readRestrictions()
	b.makeTurns()
	b.findKerbs()
	n := b.Network
	n.hierarchy = hierarchy.Contract(&n.turns, progress)
	return n
}

// Edges returns the size of the network that Build would make, without making it.
func Edges(data *extract.Data, profile geo.Profile) int { return newBuilder(data, profile).Edges() }

// newBuilder goes as far as the segments.
func newBuilder(data *extract.Data, profile geo.Profile) *builder {
	b := &builder{
		Network: new(Network), data: data, vehicle: rules.For(profile), leftHand: keepsLeft(data),
		barriers: map[int32]barrier{}, delays: map[int32][2]float64{}, exits: map[int32][]int32{},
	}
	for _, node := range data.Tagged {
		if access, seconds := b.vehicle.Barrier(node.Tags); access != rules.Open || seconds > 0 {
			b.barriers[node.Index] = barrier{access, seconds}
		}
		if delay := rules.Delay(node.Tags); delay != [2]float64{} {
			b.delays[node.Index] = delay
		}
	}
	b.cutWays()
	return b
}

// keepsLeft tells the side of the road from the way that most roundabouts turn.
func keepsLeft(data *extract.Data) bool {
	clockwise := 0.0
	for _, way := range data.Ways {
		if way.Tags.Is("junction", "roundabout") {
			if area := data.Line(way.Nodes).Area(); area != 0 {
				clockwise += math.Copysign(1, area)
			}
		}
	}
	return clockwise > 0
}

// cutWays divides the ways that the vehicle may use into segments.
func (b *builder) cutWays() {
	const junction = 2
	var usable []int32
	var passages []rules.Passage
	visits := make([]uint8, len(b.data.At))
	for i, way := range b.data.Ways {
		if passage, ok := b.vehicle.Way(way.Tags); ok {
			usable, passages = append(usable, int32(i)), append(passages, passage)
			for run := range way.Runs() {
				for _, node := range run {
					visits[node] = min(visits[node]+1, junction)
				}
			}
		}
	}
	for node := range b.barriers {
		visits[node] = junction
	}
	for i, index := range usable {
		way, passage := &b.data.Ways[index], passages[i]
		for run := range way.Runs() {
			if passage.Seconds > 0 {
				kmh := max(3.6*b.data.Line(way.Nodes).Metres()/passage.Seconds, 0.1)
				passage.Sides[0].KmH, passage.Sides[1].KmH = kmh, kmh
			}
			for start, end := 0, 1; end < len(run); end++ {
				if end == len(run)-1 || visits[run[end]] == junction {
					b.addSegment(index, passage, run[start:end+1])
					start = end
				}
			}
		}
	}
}

func (b *builder) addSegment(way int32, p rules.Passage, nodes []int32) {
	const longest = 1e5 // seconds, so that sums stay far from overflow
	line := b.data.Line(nodes)
	metres := line.Metres()
	s := segment{way: way, ends: [2]int32{nodes[0], nodes[len(nodes)-1]}, ferry: p.Ferry, noStopping: p.NoStopping}
	for i, side := range p.Sides {
		cost := hierarchy.Cost{Weight: hierarchy.Never}
		if side.Access != rules.Closed {
			driving, waiting := min(3.6*metres/side.KmH, longest), 0.0
			for _, node := range nodes[1-i : len(nodes)-i] { // all but the one that it starts from
				waiting += b.delays[node][i]
			}
			cost = hierarchy.Cost{Weight: max(hundredths(driving*p.Reluctance+waiting), 1), Time: hundredths(driving + waiting), Length: hundredths(metres)}
		}
		s.local[i] = side.Access == rules.Local
		b.exits[s.ends[i]] = append(b.exits[s.ends[i]], int32(len(b.costs)))
		b.costs = append(b.costs, cost)
	}
	b.lines.Add(line...)
	b.segments = append(b.segments, s)
}

func hundredths(v float64) int32 { return int32(math.Round(v * hundred)) }

// head returns the junction at which an edge ends.
func (b *builder) head(edge int32) int32 { return b.segments[edge/2].ends[1-edge%2] }

func (b *builder) local(edge int32) bool { return b.segments[edge/2].local[edge%2] }

// findKerbs lets stops lie on the large strongly connected parts of the graph. A stop on one of the many small ones, such
// as a yard behind a bollard, could not be reached or not be left.
func (b *builder) findKerbs() {
	const large = 1000
	part, sizes := components(&b.turns)
	largest := int32(0)
	for edge := range b.costs {
		if b.open(int32(edge)) {
			largest = max(largest, sizes[part[edge]])
		}
	}
	var items []plane.Item
	for i, s := range b.segments {
		joined := func(edge int) bool { return b.open(int32(edge)) && sizes[part[edge]] >= min(large, largest) }
		if !s.noStopping && (joined(2*i) || joined(2*i+1)) {
			items = append(items, plane.Item{Box: b.line(int32(i)).Box(), Number: int32(i)})
		}
	}
	b.kerbs = plane.NewTree(items)
}
