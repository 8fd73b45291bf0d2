package osmtest

import (
	"fmt"
	"math/rand/v2"

	"milkrun/app/internal/maps/osm/extract"
)

// townSide is the number of junctions along each side of a generated town, and block the metres between two.
const townSide, block = 24, 110

// Region returns a seeded region of across by down towns. A town is an uneven grid of bending streets with gaps, one-way
// streets, signals and banned turns, and has about 1,800 directed edges. Its main streets lead on to the next towns, and a
// motorway passes every fourth row and column of them.
func Region(across, down int, seed uint64) *extract.Data {
	r := &region{random: rand.New(rand.NewPCG(seed, 0)), width: across * townSide}
	height := down * townSide
	metres := func(i int) float64 { return float64(i*block+i/townSide*800) + 60*r.random.Float64() }
	for y := range height {
		for x := range r.width {
			r.At = append(r.At, offset(metres(x), metres(y)))
		}
	}
	for y := range height {
		for x := range r.width {
			east, south := r.street(x, y, 1, 0, r.width), r.street(x, y, 0, 1, height)
			switch at := r.junction(x, y); {
			case x%6 == 0 && y%6 == 0:
				r.Tagged = append(r.Tagged, extract.Node{Index: at, Tags: extract.Tags{"highway", "traffic_signals"}})
			case east >= 0 && south >= 0 && r.random.IntN(60) == 0:
				r.Relations = append(r.Relations, extract.Relation{
					Tags:    extract.Tags{"type", "restriction", "restriction", "no_left_turn"},
					Members: []extract.Member{{IsWay: true, Index: east, Role: "from"}, {Index: at, Role: "via"}, {IsWay: true, Index: south, Role: "to"}},
				})
			}
		}
	}
	for y := townSide / 2; y < height; y += townSide {
		for x := townSide / 2; x < r.width; x += townSide {
			if y/townSide%4 == 0 && x+townSide < r.width {
				r.motorway(r.junction(x, y), r.junction(x+townSide, y))
			}
			if x/townSide%4 == 0 && y+townSide < height {
				r.motorway(r.junction(x, y), r.junction(x, y+townSide))
			}
		}
	}
	return &r.Data
}

type region struct {
	extract.Data
	random *rand.Rand
	width  int
}

func (r *region) junction(x, y int) int32 { return int32(y*r.width + x) }

// street may add a way from a junction to the next in one direction, of which there are so many. It returns it, or Missing.
func (r *region) street(x, y, dx, dy, count int) int32 {
	along, line := x*dx+y*dy, x*dy+y*dx
	tags := extract.Tags{"highway", "residential", "name", fmt.Sprintf("%d %s", line, [2]string{"Avenue", "Street"}[dx])}
	switch {
	case along == count-1:
		return extract.Missing
	case line%townSide == townSide/2:
		tags[1] = "primary"
	case line%townSide == 0:
		tags[1] = "secondary"
	case along%townSide == townSide-1:
		return extract.Missing
	case line%6 == 0:
		tags[1] = "tertiary"
	case r.random.IntN(6) == 0:
		return extract.Missing
	case r.random.IntN(5) == 0:
		tags = append(tags, "oneway", [2]string{"yes", "-1"}[line%2])
	}
	return r.way(r.junction(x, y), r.junction(x+dx, y+dy), tags)
}

func (r *region) motorway(a, b int32) {
	r.way(a, b, extract.Tags{"highway", "motorway"})
	r.way(b, a, extract.Tags{"highway", "motorway"})
}

// way joins two junctions by way of some bends.
func (r *region) way(from, to int32, tags extract.Tags) int32 {
	const bends, sway = 3, 300
	nodes := []int32{from}
	for i := range bends {
		p := r.At[from].Towards(r.At[to], float64(i+1)/(bends+1))
		p.X, p.Y = p.X+r.random.Int32N(sway)-sway/2, p.Y+r.random.Int32N(sway)-sway/2
		nodes, r.At = append(nodes, int32(len(r.At))), append(r.At, p)
	}
	r.Ways = append(r.Ways, extract.Way{Nodes: append(nodes, to), Tags: tags})
	return int32(len(r.Ways) - 1)
}
