package cuts

import (
	"cmp"
	"math"
	"slices"
)

// blockSize is the number of neighbouring stops that one comparison can rule out.
const blockSize = 16

// sweep tries the legs from all stops to one. It keeps the stops in blocks of neighbours, and passes over a block if
// even its cheapest walk and its shortest leg together are too dear.
type sweep struct {
	// order lists the customers block by block, and place is its inverse.
	order []uint16
	place []int
	// length[j] holds the legs to j in that order, and shortest[j] the least of each block.
	length, shortest [][]float32
	// cost holds the cheapest walk that leaves each customer in that order, and cheapest the least of each block.
	cost, cheapest []float64
}

func newSweep(n int, length func(i, j int) float64) *sweep {
	blocks := (n - 2 + blockSize) / blockSize
	s := &sweep{
		order: make([]uint16, n-1), place: make([]int, n), length: make([][]float32, n), shortest: make([][]float32, n),
		cost: make([]float64, n-1), cheapest: make([]float64, blocks),
	}
	for j := 1; j < n; j++ {
		s.order[j-1], s.length[j], s.shortest[j] = uint16(j), make([]float32, n-1), make([]float32, blocks)
	}
	bisect(s.order, func(i, j uint16) float64 {
		if d := length(int(i), int(j)); !math.IsInf(d, 1) {
			return d
		}
		return 0
	})
	for at, i := range s.order {
		s.place[i] = at
	}
	return s
}

// bisect sorts stops along the line between two that are far apart, and then each half in the same way.
func bisect(stops []uint16, distance func(i, j uint16) float64) {
	if len(stops) <= blockSize {
		return
	}
	farthest := func(from uint16) uint16 {
		return slices.MaxFunc(stops, func(i, j uint16) int { return cmp.Compare(distance(from, i), distance(from, j)) })
	}
	a := farthest(stops[0])
	b := farthest(a)
	along := func(i uint16) float64 { return (distance(a, i) - distance(b, i)) * (distance(a, i) + distance(b, i)) }
	slices.SortFunc(stops, func(i, j uint16) int { return cmp.Compare(along(i), along(j)) })
	half := (len(stops)/blockSize + 1) / 2 * blockSize
	bisect(stops[:half], distance)
	bisect(stops[half:], distance)
}

// setLegs takes the lengths of the legs to j, indexed by stop.
func (s *sweep) setLegs(j int, length []float64) {
	for at, i := range s.order {
		s.length[j][at] = float32(length[i] * (1 - 1e-7)) // So that it never rounds up.
	}
	blockMinima(s.length[j], s.shortest[j])
}

// setWalks takes the cost of the cheapest walk that leaves each stop.
func (s *sweep) setWalks(cost []float64) {
	for at, i := range s.order {
		s.cost[at] = cost[i]
	}
	blockMinima(s.cost, s.cheapest)
}

func blockMinima[T float32 | float64](values, minima []T) {
	for b := range minima {
		minima[b] = slices.Min(values[b*blockSize : min((b+1)*blockSize, len(values))])
	}
}

// improve offers to j's label every leg that betters it.
func (s *sweep) improve(l *label, j uint16, leaving []label) {
	for b, shortest := range s.shortest[j] {
		if s.cheapest[b]+float64(shortest) >= l.cost[1] {
			continue
		}
		for at := b * blockSize; at < min((b+1)*blockSize, len(s.cost)); at++ {
			if i, length := s.order[at], float64(s.length[j][at]); s.cost[at]+length < l.cost[1] && i != l.via[0] {
				l.offer(leaving[i].cost[leaving[i].avoiding(j)]+length, i)
			}
		}
	}
}
