package network

import (
	"bytes"
	"container/heap"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"milkrun/app/internal/geo"
	"milkrun/app/internal/maps/osm/extract"
	"milkrun/app/internal/maps/osm/hierarchy"
	"milkrun/app/internal/maps/osm/osmtest"
	"milkrun/app/internal/testkit"
)

type frontier []hierarchy.Arc

func (f frontier) Len() int           { return len(f) }
func (f frontier) Less(i, j int) bool { return f[i].Weight < f[j].Weight }
func (f frontier) Swap(i, j int)      { f[i], f[j] = f[j], f[i] }
func (f *frontier) Push(any)          {}
func (f *frontier) Pop() any          { *f = (*f)[:len(*f)-1]; return nil }

// dijkstra returns the least weight to every node, in the graph as it was before contraction.
func dijkstra(n *Network, from Spot) []int32 {
	weights := slices.Repeat([]int32{hierarchy.Never}, int(n.turns.Len()))
	open := frontier(slices.Clone(from.leaving))
	for heap.Init(&open); len(open) > 0; {
		here := open[0]
		if heap.Pop(&open); weights[here.Node] != hierarchy.Never {
			continue
		}
		weights[here.Node] = here.Weight
		for _, turn := range n.turns.At(here.Node) {
			open = append(open, hierarchy.Arc{Node: turn.Node, Cost: here.Plus(turn.Cost)})
			heap.Fix(&open, len(open)-1)
		}
	}
	return weights
}

func equalsDijkstra(t *testing.T, data *extract.Data, mode geo.Mode) {
	n := Build(data, geo.Profile{Mode: mode}, func(float64) {})
	random := rand.New(rand.NewPCG(7, 7))
	var spots []Spot
	var sources, targets [][]hierarchy.Arc
	for range 100 {
		s := n.Snap(data.At[random.IntN(len(data.At))])
		spots, sources, targets = append(spots, s), append(sources, s.leaving), append(targets, s.arriving)
	}
	joined := 0
	testkit.Must(t, n.hierarchy.Table(t.Context(), sources[:10], targets, func(i int, row []hierarchy.Cost) {
		weights := dijkstra(n, spots[i])
		for j, got := range row {
			want := int32(hierarchy.Never)
			for _, end := range targets[j] {
				want = min(want, weights[end.Node]+end.Weight)
			}
			if _, alone := n.hierarchy.Path(sources[i], targets[j]); got.Weight != want || alone != want {
				t.Fatalf("from %d to %d the table has %d and the path %d, want %d", i, j, got.Weight, alone, want)
			}
			if want == hierarchy.Never || spots[i].segment == spots[j].segment {
				continue
			}
			joined++
			if drawn, metres := n.Shape(spots[i], spots[j]).Metres(), float64(got.Length)/hundred; math.Abs(drawn-metres) > 1+metres/200 {
				t.Errorf("from %d to %d the shape has %.0f m and the table %.0f m", i, j, drawn, metres)
			}
		}
	}))
	if joined < 700 {
		t.Errorf("only %d of 1,000 pairs are joined", joined)
	}
}

func TestTheHierarchyEqualsDijkstraOnAGeneratedRegion(t *testing.T) {
	equalsDijkstra(t, osmtest.Region(2, 2, 1), geo.Car)
}

func TestTheHierarchyEqualsDijkstraOnRealMaps(t *testing.T) {
	for name, modes := range map[string][]geo.Mode{"liechtenstein": {geo.Car, geo.Bicycle}, "malta": {geo.Truck}, "queens": {geo.Van}} {
		data, err := extract.Read(bytes.NewBufferString(testkit.Read(t, testkit.Path(t, "osm/"+name+".osm.pbf"))))
		testkit.Must(t, err)
		for _, mode := range modes {
			t.Run(name+" "+string(mode), func(t *testing.T) { equalsDijkstra(t, data, mode) })
		}
	}
}
