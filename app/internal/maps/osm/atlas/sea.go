package atlas

import (
	"cmp"
	"math"
	"slices"

	"milkrun/app/internal/maps/osm/extract"
	"milkrun/app/internal/maps/osm/plane"
)

// sea returns the rings of the sea. OpenStreetMap has only coastlines, with the land on their left, so the sea runs
// clockwise along them. Where they break off, as at an extract's edge, it is closed along a frame around the data.
func sea(data *extract.Data, box plane.Box) []plane.Line {
	var runs [][]int32
	for _, way := range data.Ways {
		if way.Tags.Is("natural", "coastline") {
			runs = slices.AppendSeq(runs, way.Runs())
		}
	}
	var islands, shores []plane.Line
	size := box.Min.Units(box.Max)
	for _, chain := range extract.Chains(runs, true) {
		line := data.Line(chain)
		switch gap := line[0].Units(line[len(line)-1]); {
		case gap == 0, gap < line.Units()/20 && line.Area() < 0: // an island may have lost a few nodes
			islands = append(islands, line)
		case line.Units() > size/100:
			shores = append(shores, line)
		default:
			continue
		}
		box = box.Joined(line.Box())
	}
	if len(shores) == 0 && len(islands) > 0 {
		f := frame{box.Grown(4 * size)}
		return append([]plane.Line{{f.corner(0), f.corner(1), f.corner(2), f.corner(3)}}, islands...)
	}
	rings := frame{box.Grown(size / 50)}.close(shores)
	atSea := slices.DeleteFunc(islands, func(island plane.Line) bool {
		return island.Area() < 0 && !slices.ContainsFunc(rings, func(ring plane.Line) bool { return ring.Encloses(island[0]) })
	})
	return append(rings, atSea...)
}

// frame is a box whose outline is measured clockwise from its top left corner, with one unit for each side.
type frame struct{ plane.Box }

func (f frame) corner(i int) plane.Point {
	return [4]plane.Point{f.Min, {X: f.Max.X, Y: f.Min.Y}, f.Max, {X: f.Min.X, Y: f.Max.Y}}[i%4]
}

// nearest returns the point of the outline that is nearest to p, and its measure.
func (f frame) nearest(p plane.Point) (at plane.Point, measure float64) {
	least := math.Inf(1)
	for side := range 4 {
		if units, share := (plane.Line{f.corner(side), f.corner(side + 1)}).Nearest(p); units < least {
			at, measure, least = f.corner(side).Towards(f.corner(side+1), share), float64(side)+share, units
		}
	}
	return at, measure
}

// close leads each shore's ends to the frame, and goes on clockwise along that to the start of the next.
func (f frame) close(shores []plane.Line) []plane.Line {
	var rings []plane.Line
	used := make([]bool, len(shores))
	order := make([]int, len(shores))
	for i := range order {
		order[i] = i
	}
	for first := range shores {
		var ring plane.Line
		for i := first; !used[i]; {
			used[i] = true
			start, _ := f.nearest(shores[i][0])
			end, left := f.nearest(shores[i][len(shores[i])-1])
			ring = append(append(append(ring, start), shores[i]...), end)
			ahead := func(j int) float64 {
				_, measure := f.nearest(shores[j][0])
				return math.Mod(measure-left+4, 4)
			}
			i = slices.MinFunc(order, func(a, b int) int { return cmp.Compare(ahead(a), ahead(b)) })
			for corner := int(left) + 1; float64(corner) < left+ahead(i); corner++ {
				ring = append(ring, f.corner(corner))
			}
		}
		if ring != nil {
			rings = append(rings, ring)
		}
	}
	return rings
}
