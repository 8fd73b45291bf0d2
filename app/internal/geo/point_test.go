package geo

import (
	"math"
	"slices"
	"testing"
)

func TestProjectionMatchesKnownTilesAndInverts(t *testing.T) {
	gate := Point{52.51628, 13.37771} // the Brandenburg Gate, in tile 17/70406/42987
	x, y := Project(gate)
	if int(x*(1<<17)) != 70406 || int(y*(1<<17)) != 42987 {
		t.Errorf("tile %v, %v", x*(1<<17), y*(1<<17))
	}
	if back := Unproject(x+1, y); Metres(gate, back) > 1e-3 {
		t.Errorf("came back as %v", back)
	}
	if _, y := Project(Point{90, 0}); math.Abs(y) > 1e-9 {
		t.Errorf("the pole is at y = %v", y)
	}
}

func TestADegreeOnTheEquatorIs111KilometresAcrossTheDateLineToo(t *testing.T) {
	if d := Metres(Point{0, 179.5}, Point{0, -179.5}); math.Abs(d-111195) > 1 || math.Abs(MetresPerUnit(0)/360-d) > 1e-3 {
		t.Error(d)
	}
}

func TestPolylinesMatchThePublishedExample(t *testing.T) {
	// The format's own example, whose five decimals make every figure a tenth as large here.
	points := []Point{{3.85, -12.02}, {4.07, -12.095}, {4.3252, -12.6453}}
	const text = "_p~iF~ps|U_ulLnnqC_mqNvxq`@"
	if got := encodePolyline(points); got != text {
		t.Errorf("encoded as %s", got)
	}
	if got, ok := decodePolyline(text); !ok || !slices.Equal(got, points) {
		t.Errorf("decoded as %v", got)
	}
	if _, ok := decodePolyline(text[:len(text)-1]); ok {
		t.Error("a cut polyline was accepted")
	}
}

func FuzzStoredRoadsAreRefusedOrUsable(f *testing.F) {
	f.Add(`{"places":[{"lat":1,"lon":2},{"lat":2,"lon":2}],"decimetres":["0 5","-1 0"],"deciseconds":["0 1","-1 0"],` +
		`"shapes":[{"from":0,"to":1,"polyline6":"_p~iF~ps|U"}]}`)
	f.Add(`{"places":[{"lat":1,"lon":2}],"decimetres":["0 5"],"deciseconds":["0"]}`)
	f.Fuzz(func(t *testing.T, text string) {
		var r, again Roads
		if r.UnmarshalJSON([]byte(text)) != nil {
			return
		}
		r.LacksShapes([][]Point{r.places})
		saved, err := r.MarshalJSON()
		if err != nil || again.UnmarshalJSON(saved) != nil || !slices.Equal(r.distance, again.distance) {
			t.Errorf("%s does not reopen: %v", saved, err)
		}
	})
}
