package palette

import (
	"image/color"
	"math"
	"sync"
)

// routeColours is how many routes there can be before a colour repeats.
const routeColours = 42

// The first routes take the colour-blind-safe hues of Okabe and Ito, with violet and wine in place of their yellow
// and black, which vanish on one background or the other.
var (
	lightRoutes = sync.OnceValue(func() []color.NRGBA {
		return extend(0.42, 0.76, 0x0072B2, 0xE69F00, 0x009E73, 0xD55E00, 0xCC79A7, 0x56B4E9, 0x4B2E9E, 0x882244)
	})
	darkRoutes = sync.OnceValue(func() []color.NRGBA {
		return extend(0.56, 0.87, 0x3D95E8, 0xF2B02E, 0x1FBF92, 0xE8691C, 0xE68FC0, 0x9ADCFF, 0x8462E8, 0xC9486B)
	})
)

// Route returns the colour of a route, counted from 1.
func (t *Theme) Route(number int) color.NRGBA {
	colours := lightRoutes
	if t.Dark {
		colours = darkRoutes
	}
	return colours()[max(number-1, 0)%routeColours]
}

// extend adds colours within a range of lightness, each the farthest from all before it (Glasbey et al., 2007).
func extend(darkest, lightest float64, first ...uint32) []color.NRGBA {
	type candidate struct {
		colour  color.NRGBA
		look    appearance
		nearest float64
	}
	var candidates []candidate
	for i := range 16 * 16 * 16 {
		c := color.NRGBA{uint8(i / 256 * 17), uint8(i / 16 % 16 * 17), uint8(i % 16 * 17), 255}
		look := appearanceOf(c)
		lab := look[0]
		if chroma := math.Hypot(lab[1], lab[2]); lab[0] >= darkest && lab[0] <= lightest && chroma > 0.07 && chroma < 0.17 {
			candidates = append(candidates, candidate{c, look, math.Inf(1)})
		}
	}
	colours := make([]color.NRGBA, routeColours)
	farthest := 0
	for k := range colours {
		colours[k] = candidates[farthest].colour
		if k < len(first) {
			colours[k] = hex(first[k])
		}
		look := appearanceOf(colours[k])
		for i := range candidates {
			c := &candidates[i]
			c.nearest = min(c.nearest, look.distance(c.look))
		}
		for i, c := range candidates {
			if c.nearest > candidates[farthest].nearest {
				farthest = i
			}
		}
	}
	return colours
}

// appearance is a colour in Oklab as seen with full colour vision, with protanopia and with deuteranopia.
type appearance [3][3]float64

// distance is the least difference that any of the three viewers sees. Full vision is held to a higher standard.
func (a appearance) distance(b appearance) float64 {
	least := math.Inf(1)
	for viewer, weight := range [3]float64{0.5, 1, 1} {
		l, u, v := a[viewer][0]-b[viewer][0], a[viewer][1]-b[viewer][1], a[viewer][2]-b[viewer][2]
		least = min(least, weight*math.Sqrt(l*l+u*u+v*v))
	}
	return least
}

// appearanceOf simulates colour blindness as Viénot, Brettel and Mollon (1999) do, in linear RGB.
func appearanceOf(c color.NRGBA) appearance {
	linear := func(v uint8) float64 { return math.Pow(float64(v)/255, 2.2) }
	r, g, b := linear(c.R), linear(c.G), linear(c.B)
	protan, deutan := 0.11238*r+0.88762*g, 0.29275*r+0.70725*g
	return appearance{oklab(r, g, b), oklab(protan, protan, b+0.004*(r-g)), oklab(deutan, deutan, b-0.02234*(r-g))}
}

// oklab converts linear RGB to a space in which distance follows perceived difference (Ottosson, 2020).
func oklab(r, g, b float64) [3]float64 {
	l := math.Cbrt(0.4122214708*r + 0.5363325363*g + 0.0514459929*b)
	m := math.Cbrt(0.2119034982*r + 0.6806995451*g + 0.1073969566*b)
	s := math.Cbrt(0.0883024619*r + 0.2817188376*g + 0.6299787005*b)
	return [3]float64{
		0.2104542553*l + 0.7936177850*m - 0.0040720468*s,
		1.9779984951*l - 2.4285922050*m + 0.4505937099*s,
		0.0259040371*l + 0.7827717662*m - 0.8086757660*s,
	}
}
