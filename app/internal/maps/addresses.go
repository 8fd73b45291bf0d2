package maps

import (
	"context"
	"fmt"
	"slices"

	"milkrun/app/internal/geo"
)

// Located is the outcome of looking for one address.
type Located struct {
	// Matches holds the candidates, the likeliest first; it is empty if nothing was found.
	Matches []Match
	// Doubt says why the user should review the first match, or is empty.
	Doubt string
}

// The doubts that any source may give rise to.
const (
	DoubtArea    = "only the area was found"
	DoubtStreet  = "only the street was found"
	DoubtSeveral = "several places match"
)

const (
	streetRank   = 26
	buildingRank = 28
	// samePlace is the metres within which two matches are taken for the same address, such as a shop and its house.
	samePlace = 300
)

// Locate looks for each address in turn. near holds places already known, against which a stray match stands out.
// After an error or cancellation it returns the addresses done so far, with the error.
func Locate(ctx context.Context, source Addresses, addresses []string, near []geo.Point, progress Progress) ([]Located, error) {
	var all []Located
	var err error
	near = slices.Clone(near)
	for i, address := range addresses {
		progress.Report(i, len(addresses))
		var matches []Match
		if matches, err = source.Search(ctx, address); err != nil {
			break
		}
		all = append(all, Located{matches, doubt(matches)})
		if len(matches) > 0 {
			near = append(near, matches[0].Point)
		}
	}
	progress.Report(len(all), len(addresses))
	centre, reach := geo.Spread(near)
	for i, l := range all {
		if l.Doubt != "" {
			continue
		}
		if away := geo.Metres(centre, l.Matches[0].Point); len(near) >= 3 && away > reach {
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
	case best.Doubt != "":
		return best.Doubt
	case best.Rank > 0 && best.Rank < streetRank, best.Rank == 0 && best.Extent > 1000:
		return DoubtArea
	case best.Rank > 0 && best.Rank < buildingRank:
		return DoubtStreet
	case slices.ContainsFunc(matches[1:], func(m Match) bool { return m.Rank >= best.Rank && geo.Metres(m.Point, best.Point) > samePlace }):
		return DoubtSeveral
	}
	return ""
}

// Match is a place that may be the one sought.
type Match struct {
	geo.Point
	// Name is the source's full description of the place.
	Name string
	// Extent is the diagonal of the place's bounding box in metres: a house's is small and a city's large.
	Extent float64
	// Rank is Nominatim's place_rank: 30 a building, 26 a street, less an area; 0 if the source gives none.
	Rank int
	// Doubt is the source's own reason to review its first match, if it has one.
	Doubt string
}

// Doubted returns what a stop that is placed at the match keeps of a doubt about it, if there is one.
func (m Match) Doubted(doubt string) string {
	if doubt == "" {
		return ""
	}
	return "placed at " + m.Name + ": " + doubt
}
