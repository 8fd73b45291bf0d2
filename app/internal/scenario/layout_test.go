package scenario

import (
	"math"
	"testing"
)

// unplaced returns a scenario that knows scattered stops only by their distances.
func unplaced(t testing.TB, n int) *Scenario {
	s := scattered(n)
	measure, cells := s.measure(), make([]float64, 0, (n+1)*(n+1))
	for i := range s.Stops {
		s.Stops[i].Place = Place{}
		for j := range s.Stops {
			cells = append(cells, measure(i, j))
		}
	}
	return withMatrix(t, s, cells...)
}

func TestASchematicLayoutRecoversPlanarDistances(t *testing.T) {
	for _, n := range []int{1, 2, 20, 300} {
		s := unplaced(t, n)
		l := s.Layout()
		worst := 0.0
		for i, a := range l.Places {
			for j, b := range l.Places {
				worst = max(worst, math.Abs(math.Hypot(a.X-b.X, a.Y-b.Y)-s.Travel.Distances.At(i, j)))
			}
		}
		if !l.Schematic || !(worst < 0.02) {
			t.Errorf("with %d stops: schematic %v, worst error %v", n, l.Schematic, worst)
		}
	}
}

func TestASchematicLayoutStaysPutAndCannotBeDragged(t *testing.T) {
	s := unplaced(t, 10)
	before := s.Layout().Places[5]
	s.DeleteStops(2)
	equal(t, s.Layout().Places[4], before)
	refuses(t, s.MoveStop(1, At(0, 0)), "cannot be moved")
	equal(t, cross().Layout().Schematic, false)
}

func TestDegenerateMatricesStillGetPlaces(t *testing.T) {
	const x = Forbidden
	for _, cells := range [][]float64{make([]float64, 9), {0, x, x, x, 0, x, x, x, 0}, {0, 1, x, x, 0, 0, x, x, 0}, {0, 1, 1, 1, 0, 1, 1, 1, 0}} {
		s := New()
		s.Stops = append(s.Stops, Stop{ID: "1"}, Stop{ID: "2"})
		for _, p := range withMatrix(t, s, cells...).Layout().Places {
			if !p.Known || s.checkPlace(p) != nil {
				t.Errorf("%v gives the place %v", cells, p)
			}
		}
	}
}

func BenchmarkLayout5000(b *testing.B) {
	m := unplaced(b, MaxStops).Travel.Distances
	for b.Loop() {
		m.scaling()
	}
}
