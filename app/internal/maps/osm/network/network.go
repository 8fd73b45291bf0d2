// Package network is the roads of an extract for one vehicle: it puts places on them, and finds the legs between.
//
// A segment is a stretch of a way from one junction or barrier to the next. Segment s has two edges: 2s in the order of its
// points, and 2s+1 against it. The graph's nodes are the edges and its arcs the turns, so that a turn can be banned or
// take time. An arc costs its first edge and the turn. A restriction that spans several edges has copies of them, which
// only those reach who entered by its first; they are the nodes after the edges.
package network

import (
	"context"
	"math"
	"slices"

	"milkrun/app/internal/geo"
	"milkrun/app/internal/maps/osm/flat"
	"milkrun/app/internal/maps/osm/hierarchy"
	"milkrun/app/internal/maps/osm/plane"
)

// Costs are in hundredths of a second and of a metre.
const hundred = 100

// Network is safe for concurrent use.
type Network struct {
	lines flat.Lists[plane.Point]
	// costs holds each edge's cost, with the weight Never if it is closed.
	costs []hierarchy.Cost
	// copied holds the edge that each copy stands for.
	copied []int32
	turns  flat.Lists[hierarchy.Arc]
	// kerbs finds the segments on which a stop may lie.
	kerbs     plane.Tree
	hierarchy *hierarchy.Hierarchy
}

// Columns returns what is saved.
func (n *Network) Columns() []flat.Column {
	if n.hierarchy == nil {
		n.hierarchy = new(hierarchy.Hierarchy)
	}
	return slices.Concat([]flat.Column{flat.Of(&n.costs), flat.Of(&n.copied)},
		n.lines.Columns(), n.turns.Columns(), n.kerbs.Columns(), n.hierarchy.Columns())
}

// Edges returns the number of directed edges that can be driven.
func (n *Network) Edges() int {
	count := 0
	for edge := range n.costs {
		if n.open(int32(edge)) {
			count++
		}
	}
	return count
}

func (n *Network) open(edge int32) bool { return n.costs[edge].Weight != hierarchy.Never }

func (n *Network) edgeOf(node int32) int32 {
	if extra := int(node) - len(n.costs); extra >= 0 {
		return n.copied[extra]
	}
	return node
}

func (n *Network) line(segment int32) plane.Line { return n.lines.At(segment) }

// Spot is a place put on a road. A vehicle may reach it and leave it in either direction that is open.
type Spot struct {
	// At is the nearest point of a road, if there is any.
	At      plane.Point
	segment int32
	share   float64
	// leaving and arriving join the spot to the graph. They are nil beyond geo.MapReach.
	leaving, arriving []hierarchy.Arc
}

// Snap puts a place on the nearest road at which one can stop.
func (n *Network) Snap(p plane.Point) Spot {
	segment, ok := n.kerbs.Nearest(p, 2*plane.Side, func(segment int32) float64 {
		units, _ := n.line(segment).Nearest(p)
		return units
	})
	if !ok {
		return Spot{At: p}
	}
	s := Spot{segment: segment}
	_, s.share = n.line(segment).Nearest(p)
	if s.At, _ = n.line(segment).Along(s.share); p.Metres(s.At) > geo.MapReach {
		return s
	}
	for edge := 2 * segment; edge <= 2*segment+1; edge++ {
		if !n.open(edge) {
			continue
		}
		behind := part(n.costs[edge], -s.along(edge))
		for _, turn := range n.turns.At(edge) {
			s.leaving = append(s.leaving, hierarchy.Arc{Node: turn.Node, Cost: turn.Plus(behind)})
		}
		arrival := hierarchy.Arc{Node: edge, Cost: part(n.costs[edge], s.along(edge))}
		s.arriving = append(s.arriving, arrival)
		for extra, original := range n.copied {
			if original == edge {
				s.arriving = append(s.arriving, hierarchy.Arc{Node: int32(len(n.costs) + extra), Cost: arrival.Cost})
			}
		}
	}
	return s
}

// along returns the share of one of its segment's edges that lies before the spot.
func (s *Spot) along(edge int32) float64 {
	if edge%2 == 1 {
		return 1 - s.share
	}
	return s.share
}

func part(c hierarchy.Cost, share float64) hierarchy.Cost {
	of := func(whole int32) int32 { return int32(math.Round(float64(whole) * share)) }
	return hierarchy.Cost{Weight: of(c.Weight), Time: of(c.Time), Length: of(c.Length)}
}

// within returns the cost of going from one spot to another without leaving their segment.
func (n *Network) within(from, to *Spot) hierarchy.Cost {
	if from.segment == to.segment && from.arriving != nil && to.arriving != nil {
		for edge := 2 * from.segment; edge <= 2*from.segment+1; edge++ {
			if ahead := to.along(edge) - from.along(edge); ahead >= 0 && n.open(edge) {
				return part(n.costs[edge], ahead)
			}
		}
	}
	return hierarchy.Cost{Weight: hierarchy.Never}
}

// Table hands over every leg that can be driven from some spots to others, origin by origin.
func (n *Network) Table(ctx context.Context, from, to []Spot, leg func(from, to int, metres, seconds float64)) error {
	sources, targets := make([][]hierarchy.Arc, len(from)), make([][]hierarchy.Arc, len(to))
	for i := range from {
		sources[i] = from[i].leaving
	}
	for j := range to {
		targets[j] = to[j].arriving
	}
	return n.hierarchy.Table(ctx, sources, targets, func(i int, row []hierarchy.Cost) {
		for j, cost := range row {
			if near := n.within(&from[i], &to[j]); near.Weight <= cost.Weight {
				cost = near
			}
			if cost.Weight != hierarchy.Never {
				leg(i, j, float64(cost.Length)/hundred, float64(cost.Time)/hundred)
			}
		}
	})
}

// Shape returns the course of a leg, or nil if there is no way.
func (n *Network) Shape(from, to Spot) plane.Line {
	path, weight := n.hierarchy.Path(from.leaving, to.arriving)
	if near := n.within(&from, &to); near.Weight != hierarchy.Never && near.Weight <= weight {
		return n.stretch(nil, from.segment, from.share, to.share)
	} else if path == nil {
		return nil
	}
	shape := n.stretch(nil, from.segment, from.share, float64(1-n.departure(&from, path[0])%2))
	for i, node := range path {
		edge := n.edgeOf(node)
		start, end := float64(edge%2), float64(1-edge%2)
		if i == len(path)-1 {
			end = to.share
		}
		shape = n.stretch(shape, edge/2, start, end)
	}
	return slices.Compact(shape)
}

// departure returns the edge by which it is best to go from a spot to a node next to it.
func (n *Network) departure(from *Spot, next int32) int32 {
	best, least := 2*from.segment, int32(hierarchy.Never)
	for edge := 2 * from.segment; edge <= 2*from.segment+1; edge++ {
		for _, turn := range n.turns.At(edge) {
			if weight := turn.Weight - part(n.costs[edge], from.along(edge)).Weight; turn.Node == next && weight < least {
				best, least = edge, weight
			}
		}
	}
	return best
}

// stretch appends the part of a segment from one share of the way along it to another, which may be the lesser.
func (n *Network) stretch(shape plane.Line, segment int32, from, to float64) plane.Line {
	line, start := n.line(segment), len(shape)
	first, i := line.Along(min(from, to))
	last, j := line.Along(max(from, to))
	if shape = append(append(append(shape, first), line[i:j]...), last); from > to {
		slices.Reverse(shape[start:])
	}
	return shape
}
