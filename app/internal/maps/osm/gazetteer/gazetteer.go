// Package gazetteer finds the houses, streets, towns and named places of an extract.
//
// An address is not parsed, since its order differs from country to country. Every run of its words is tried as a street,
// with the number beside it as the house, and the reading wins that explains most of the other words as the house's town
// and postcode. A match is sure only if it is a house, nothing speaks against it, and no other reading is as good.
package gazetteer

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"milkrun/app/internal/maps"
	"milkrun/app/internal/maps/osm/flat"
	"milkrun/app/internal/maps/osm/plane"
)

// Gazetteer is safe for concurrent use.
type Gazetteer struct {
	streets, towns, landmarks index
	texts                     flat.Texts
	// localities holds the lists of towns and districts that spots lie in.
	localities flat.Lists[mention]
}

// Columns returns what is saved.
func (g *Gazetteer) Columns() []flat.Column {
	return slices.Concat(g.streets.columns(), g.towns.columns(), g.landmarks.columns(), g.texts.Columns(), g.localities.Columns())
}

type kind int32

const (
	house kind = iota
	// estimate is a house that is known only to lie in a range of numbers.
	estimate
	street
	landmark
	district
	town
)

// spot is something to be found. Its name, number, postcode and town are in texts.
type spot struct {
	at                           plane.Point
	kind                         kind
	name, number, postcode, town int32
	locality                     int32
}

// mention is a town's key in texts, and the cost of taking it for a spot's town: nothing if the spot's own tags name it.
type mention struct{ key, cost int32 }

// mostMatches is how many are offered to choose from.
const mostMatches = 6

// sameHouse is the metres within which two matches count as one, such as a shop and its building.
const sameHouse = 50

// Search implements maps.Addresses. A sure match comes alone; else the first says what the doubt is.
func (g *Gazetteer) Search(ctx context.Context, address string) ([]maps.Match, error) {
	q := newQuery(g, address)
	readings := q.read(exactly)
	if len(readings) == 0 || readings[0].cost > 0 || readings[0].doubt != "" {
		readings = q.read(loosely)
	}
	if len(readings) == 0 {
		return nil, ctx.Err()
	}
	best := readings[0]
	if slices.ContainsFunc(readings[1:], best.rivalledBy) && best.spot.kind <= estimate {
		best.doubt = maps.DoubtSeveral
	}
	if best.doubt == "" {
		readings = readings[:1]
	}
	matches := g.matches(readings)
	matches[0].Doubt = best.doubt
	return matches, ctx.Err()
}

// Suggest implements maps.Suggester: the last word may be unfinished.
func (g *Gazetteer) Suggest(typed string) []maps.Match {
	return g.matches(newQuery(g, typed).read(asTyped))
}

// matches describes the first readings that differ.
func (g *Gazetteer) matches(readings []reading) []maps.Match {
	var matches []maps.Match
	var shown []spot
	for _, r := range readings {
		s := r.spot
		if len(matches) == mostMatches || r.cost > readings[0].cost+costElsewhere+costNoHouse {
			break
		}
		if slices.ContainsFunc(shown, func(t spot) bool { return t.name == s.name && t.number == s.number && t.at.Metres(s.at) <= sameHouse }) {
			continue
		}
		name := strings.TrimSpace(g.texts.Text(s.name) + " " + g.texts.Text(s.number))
		if r.numberFirst {
			name = g.texts.Text(s.number) + " " + g.texts.Text(s.name)
		}
		if s.town == s.name && s.kind >= district {
			s.town = 0
		}
		if where := strings.TrimSpace(g.texts.Text(s.postcode) + " " + g.texts.Text(s.town)); where != "" {
			name += ", " + where
		}
		rank := [...]int{house: 30, estimate: 30, street: 26, landmark: 30, district: 20, town: 16}[s.kind]
		shown, matches = append(shown, s), append(matches, maps.Match{Point: s.at.Globe(), Name: name, Rank: rank})
	}
	return matches
}

// rivalledBy reports whether another reading fits the words as well and lies elsewhere. That its house is not on the map
// does not rule it out.
func (r reading) rivalledBy(other reading) bool {
	const sameStreet = 2000
	metres := r.spot.at.Metres(other.spot.at)
	switch other.spot.kind {
	case house, estimate:
		return other.cost <= r.cost && metres > sameHouse
	case street:
		return other.cost-costNoHouse <= r.cost && (other.key != r.key || other.spot.town != r.spot.town && metres > sameStreet)
	}
	return false
}

func byCost(a, b reading) int { return cmp.Or(a.cost-b.cost, int(b.spot.kind-a.spot.kind)) }
