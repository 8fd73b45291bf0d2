package palette

import (
	"math"
	"testing"
)

// A difference of about 0.02 in Oklab is just noticeable.
func TestRouteColoursDifferForEveryViewerAndStandOutFromThePaper(t *testing.T) {
	for _, dark := range []bool{false, true} {
		theme := For(dark)
		for a := 1; a <= routeColours; a++ {
			look, least := appearanceOf(theme.Route(a)), 0.03
			if a <= 8 {
				least = 0.06
			}
			if contrast := math.Abs(look[0][0] - appearanceOf(theme.Paper)[0][0]); contrast < 0.22 {
				t.Errorf("dark %v: route %d differs from the paper by %.2f in lightness", dark, a, contrast)
			}
			for b := 1; b < a; b++ {
				if d := look.distance(appearanceOf(theme.Route(b))); d < least {
					t.Errorf("dark %v: routes %d and %d differ by %.3f", dark, b, a, d)
				}
			}
		}
	}
}
