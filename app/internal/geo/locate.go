package geo

import (
	"context"
	"fmt"
	"slices"
)

// Located is the outcome of looking for one address.
type Located struct {
	// Matches holds the candidates, the likeliest first; it is empty if nothing was found.
	Matches []Match
	// Doubt says why the user should review the first match, or is empty.
	Doubt string
}

const (
	streetRank   = 26
	buildingRank = 28
	// samePlace is the metres within which two matches are taken for the same address, such as a shop and its house.
	samePlace = 300
)

// Locate looks for each address in turn. near holds places already known, against which a stray match stands out.
// After an error or cancellation it returns the addresses done so far, with the error.
func (g *Geocoder) Locate(ctx context.Context, addresses []string, near []Point, progress Progress) ([]Located, error) {
	var all []Located
	var err error
	near = slices.Clone(near)
	for i, address := range addresses {
		progress.report(i, len(addresses))
		var matches []Match
		if matches, err = g.Search(ctx, address); err != nil {
			break
		}
		all = append(all, Located{matches, doubt(matches)})
		if len(matches) > 0 {
			near = append(near, matches[0].Point)
		}
	}
	progress.report(len(all), len(addresses))
	centre, reach := Spread(near)
	for i, l := range all {
		if l.Doubt != "" {
			continue
		}
		if away := Metres(centre, l.Matches[0].Point); len(near) >= 3 && away > reach {
			all[i].Doubt = fmt.Sprintf("%.0f km from the other stops", away/1000)
		}
	}
	return all, err
}

func doubt(matches []Match) string {
	if len(matches) == 0 {
		return "not found"
	}
	best := matches[0]
	switch {
	case best.rank > 0 && best.rank < streetRank, best.rank == 0 && best.Extent > 1000:
		return "only the area was found"
	case best.rank > 0 && best.rank < buildingRank:
		return "only the street was found"
	case slices.ContainsFunc(matches[1:], func(m Match) bool { return m.rank >= best.rank && Metres(m.Point, best.Point) > samePlace }):
		return "several places match"
	}
	return ""
}

// Spread returns the median place, and a distance from it beyond which a place is probably a mistake.
func Spread(places []Point) (centre Point, reach float64) {
	if len(places) == 0 {
		return centre, 0
	}
	median := func(of func(Point) float64) float64 {
		values := make([]float64, len(places))
		for i, p := range places {
			values[i] = of(p)
		}
		slices.Sort(values)
		return values[len(values)/2]
	}
	centre = Point{median(func(p Point) float64 { return p.Lat }), median(func(p Point) float64 { return p.Lon })}
	return centre, max(50_000, 8*median(func(p Point) float64 { return Metres(centre, p) }))
}
