package extract

import (
	"slices"

	"milkrun/app/internal/maps/osm/plane"
)

// Chains joins runs of nodes end to end, as far as they go. Unless they are directed, a run may be turned round.
func Chains(runs [][]int32, directed bool) [][]int32 {
	ending := map[int32][]int{}
	for i, run := range runs {
		for _, end := range [2]int32{run[0], run[len(run)-1]} {
			ending[end] = append(ending[end], i)
		}
	}
	used := make([]bool, len(runs))
	extend := func(chain []int32, backwards bool) []int32 {
		for chain[0] != chain[len(chain)-1] {
			end := chain[len(chain)-1]
			at := slices.IndexFunc(ending[end], func(i int) bool { return !used[i] && (!directed || (runs[i][0] == end) != backwards) })
			if at < 0 {
				break
			}
			next := runs[ending[end][at]]
			used[ending[end][at]] = true
			if chain = append(chain[:len(chain)-1], next...); next[0] != end {
				slices.Reverse(chain[len(chain)-len(next):])
			}
		}
		return chain
	}
	var chains [][]int32
	for i, run := range runs {
		if !used[i] {
			used[i] = true
			chain := extend(slices.Clone(run), false)
			slices.Reverse(chain)
			chain = extend(chain, true)
			slices.Reverse(chain)
			chains = append(chains, chain)
		}
	}
	return chains
}

// Rings returns the outlines of a multipolygon or a boundary, the outer ones clockwise and the holes the other way. It
// reports whether they are whole. In a clipped extract they may not be, and each open end is then joined to the nearest.
func (d *Data) Rings(r *Relation) (rings []plane.Line, whole bool) {
	whole = true
	for _, inner := range []bool{false, true} {
		var runs [][]int32
		for _, m := range r.Members {
			if m.IsWay && m.Index != Missing && (m.Role == "inner") == inner {
				runs = slices.AppendSeq(runs, d.Ways[m.Index].Runs())
			}
		}
		var closed, open []plane.Line
		for _, chain := range Chains(runs, false) {
			if chain[0] == chain[len(chain)-1] {
				closed = append(closed, d.Line(chain))
			} else {
				open, whole = append(open, d.Line(chain)), false
			}
		}
		for _, ring := range append(closed, mend(open)...) {
			if ring.Area() < 0 != inner {
				slices.Reverse(ring)
			}
			rings = append(rings, ring)
		}
	}
	return rings, whole
}

// mend makes rings of open lines, by going on from each end to the nearest other.
func mend(open []plane.Line) []plane.Line {
	var rings []plane.Line
	for len(open) > 0 {
		ring := open[0]
		for open = open[1:]; ; {
			end := ring[len(ring)-1]
			next, gap := -1, end.Units(ring[0])
			for i, line := range open {
				if end.Units(line[len(line)-1]) < end.Units(line[0]) {
					slices.Reverse(line)
				}
				if end.Units(line[0]) < gap {
					next, gap = i, end.Units(line[0])
				}
			}
			if next < 0 {
				break
			}
			ring = append(ring, open[next]...)
			open = slices.Delete(open, next, next+1)
		}
		rings = append(rings, ring)
	}
	return rings
}
