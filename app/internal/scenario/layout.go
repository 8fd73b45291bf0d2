package scenario

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// Layout says where to draw the stops.
type Layout struct {
	// Places matches Scenario.Stops. A stop that cannot be drawn has no place.
	Places []Place
	// Schematic says that the places were made from the distance matrix. They are then on a plane, whatever
	// Scenario.Globe says.
	Schematic bool
}

// Layout returns the stops' own places or, for a distance matrix without them, places whose straight distances
// resemble the matrix. Those are computed once for each matrix, so they stay put as stops come and go.
func (s *Scenario) Layout() Layout {
	l := Layout{Places: make([]Place, len(s.Stops)), Schematic: s.schematic()}
	var byRow []Place
	if m := s.Travel.Distances; l.Schematic {
		m.layOut.Do(func() { m.layout = m.scaling() })
		byRow = m.layout
	}
	for i := range s.Stops {
		l.Places[i] = s.Stops[i].Place
		if row := s.Stops[i].Row - 1; row >= 0 && row < len(byRow) {
			l.Places[i] = byRow[row]
		}
	}
	return l
}

// schematic reports whether most stops have a row in the distance matrix and no place.
func (s *Scenario) schematic() bool {
	if s.Travel.Metric != Table || s.Travel.Distances == nil {
		return false
	}
	balance := 0
	for i := range s.Stops {
		switch stop := &s.Stops[i]; {
		case stop.Row == 0:
		case stop.Place.Known:
			balance--
		default:
			balance++
		}
	}
	return balance > 0
}

// apart returns a symmetric distance between two rows, which is negative if both directions are forbidden.
func (m *Matrix) apart(i, j int) float64 {
	there, back := m.At(i, j), m.At(j, i)
	if there < 0 || back < 0 {
		return max(there, back)
	}
	return (there + back) / 2
}

// scaling is pivot multidimensional scaling (PivotMDS, Brandes et al. 2007), polished by stress majorisation against the same
// pivots (Gansner, Koren and North 2005). Both take O(n) for a fixed number of pivots.
func (m *Matrix) scaling() []Place {
	places := slices.Repeat([]Place{At(0, 0)}, m.size)
	if m.longest == 0 {
		return places
	}
	pivots, distance := m.pivots(min(m.size, 60))
	centred := mat.NewDense(len(pivots), m.size, nil)
	rowMean, columnMean, mean := make([]float64, len(pivots)), make([]float64, m.size), 0.0
	for p, row := range distance {
		for i, d := range row {
			rowMean[p] += d * d / float64(m.size)
			columnMean[i] += d * d / float64(len(pivots))
		}
		mean += rowMean[p] / float64(len(pivots))
	}
	centred.Apply(func(p, i int, _ float64) float64 {
		return distance[p][i]*distance[p][i] - rowMean[p] - columnMean[i] + mean
	}, centred)
	var svd mat.SVD
	if !svd.Factorize(centred, mat.SVDThinV) {
		return places
	}
	var v mat.Dense
	svd.VTo(&v)
	values := svd.Values(nil)
	for i := range places {
		// The nudge parts rows that the two main axes leave at one spot, which majorisation alone cannot.
		sin, cos := math.Sincos(float64(i))
		nudge := 1e-4 * math.Sqrt(values[0]/float64(m.size))
		places[i] = At(v.At(i, 0)*math.Sqrt(values[0])+nudge*cos, v.At(i, 1)*math.Sqrt(values[1])+nudge*sin)
	}
	majorise(places, pivots, distance)
	return places
}

// pivots picks rows that lie far apart, and returns each one's distance to every row.
func (m *Matrix) pivots(count int) (pivots []int, distance [][]float64) {
	nearest := slices.Repeat([]float64{math.Inf(1)}, m.size)
	for next := 0; len(pivots) < count; {
		row := make([]float64, m.size)
		for i := range row {
			if row[i] = m.apart(next, i); row[i] < 0 {
				row[i] = m.detour(next, i)
			}
			nearest[i] = min(nearest[i], row[i])
		}
		nearest[next] = -1
		pivots, distance = append(pivots, next), append(distance, row)
		next = slices.Index(nearest, slices.Max(nearest))
	}
	return pivots, distance
}

// detour estimates a forbidden leg by the shortest way through one of a sample of other rows.
func (m *Matrix) detour(i, j int) float64 {
	best := 2 * m.longest
	for via := 0; via < m.size; via += m.size/64 + 1 {
		if a, b := m.apart(i, via), m.apart(via, j); a >= 0 && b >= 0 {
			best = min(best, a+b)
		}
	}
	return best
}

// majorise scales the places to the distances, then moves each to where the pivots, weighted by nearness, want it.
func majorise(places []Place, pivots []int, distance [][]float64) {
	var wanted, drawn float64
	for p, pivot := range pivots {
		for i, d := range distance[p] {
			wanted, drawn = wanted+d, drawn+math.Hypot(places[i].X-places[pivot].X, places[i].Y-places[pivot].Y)
		}
	}
	if drawn == 0 {
		return
	}
	for i := range places {
		places[i] = At(places[i].X*wanted/drawn, places[i].Y*wanted/drawn)
	}
	near := wanted / float64(len(pivots)*len(places)) / 20
	for range min(100, 50000/len(places)) {
		for i, at := range places {
			var x, y, total float64
			for p, pivot := range pivots {
				dx, dy, d := at.X-places[pivot].X, at.Y-places[pivot].Y, distance[p][i]
				if length := math.Sqrt(dx*dx + dy*dy); length > 0 {
					weight := 1 / (d + near)
					x, y = x+weight*(places[pivot].X+dx*d/length), y+weight*(places[pivot].Y+dy*d/length)
					total += weight
				}
			}
			if total > 0 {
				places[i] = At(x/total, y/total)
			}
		}
	}
}
