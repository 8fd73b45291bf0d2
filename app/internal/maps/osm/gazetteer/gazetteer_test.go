package gazetteer

import (
	"encoding/csv"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
	"unicode"

	"milkrun/app/internal/geo"
	"milkrun/app/internal/maps"
	"milkrun/app/internal/maps/osm/extract"
	"milkrun/app/internal/maps/osm/osmtest"
	"milkrun/app/internal/maps/osm/plane"
	"milkrun/app/internal/testkit"
)

func twoTowns() *osmtest.Sketch {
	const far = "                                                            "
	return osmtest.Draw("A a b c d e f g h i j k l"+far+"B m n\n\n p-q-r  u-v-w-x"+far+"        y-z",
		"A place=village name=Mühlau", "B place=town name=Sankt~Peter", "r railway=station name=Mühlau",
		"a addr:street=Hauptstraße addr:housenumber=12 addr:postcode=1234", "b addr:street=Hauptstraße addr:housenumber=12~A",
		"c addr:street=Alte~Hauptstraße addr:housenumber=12", "d addr:street=Hauptstraße addr:housenumber=3;5",
		"e addr:street=Hauptstraße addr:housenumber=20-24", "f addr:street=217th~Street addr:housenumber=115-63",
		"g addr:street=218th~Street addr:housenumber=115-64", "h addr:place=Dorfplatz addr:housenumber=1", "i addr:housenumber=8",
		"j addr:street=Rua~de~São~João addr:housenumber=7", "k amenity=cafe name=Café~Central", "l addr:street=Saint~Mary's~Road addr:housenumber=2",
		"m addr:street=Hauptstraße addr:housenumber=12 addr:postcode=5678 addr:city=Sankt~Peter", "n addr:street=Seeweg addr:housenumber=1",
		"u addr:street=Lindenweg addr:housenumber=1", "x addr:housenumber=7 addr:street=Lindenweg", "uvwx addr:interpolation=odd",
		"pqr highway=residential name=Hauptstraße", "yz highway=residential name=Hauptstraße",
		"house:i type=associatedStreet name=Gartenweg")
}

func TestAddressesAreFoundAsPeopleWriteThem(t *testing.T) {
	s := twoTowns()
	g := Build(&s.Data)
	for _, c := range []struct{ address, at, doubt string }{
		{"Hauptstraße 12, Mühlau", "a", ""},
		{"HAUPTSTRASSE 12 MUEHLAU", "a", ""},
		{"12 Haupt-Str., Muhlau", "a", ""},
		{"Hauptstr.12, 1234", "a", ""},
		{"Bäckerei Huber, Hauptstr Nr. 12, 1234 Mühlau, Austria", "a", ""},
		{"Hauptstraße 12, St. Peter", "m", ""},
		{"Hauptstraße 12a, Mühlau", "b", ""},
		{"Hauptstraße 12 A Mühlau", "b", ""},
		{"Alte Hauptstraße 12, Mühlau", "c", ""},
		{"Hauptstraße 5, Mühlau", "d", ""},
		{"Hauptstraße 20-24, Mühlau", "e", ""},
		{"115-63 217 St", "f", ""},
		{"Dorfplatz 1", "h", ""},
		{"Gartenweg 8", "i", ""},
		{"R. Sao Joao, 7", "j", ""},
		{"2 St Marys Rd", "l", ""},
		{"Huaptstraße 12, Mühlau", "a", ""},
		{"Hauptstraße 12, Mühlua", "a", ""},
		{"115-63 217th Stret, Mühlau", "f", ""},
		{"Hautstrase 12, Mühlau", "a", "spelt differently"},
		{"Gartenwek 8", "i", "spelt differently"},
		{"Hauptstraße 22, Mühlau", "e", "numbers around it"},
		{"Lindenweg 3", "v", "numbers around it"},
		{"Lindenweg 5", "w", "numbers around it"},
		{"Hauptstraße 13, Mühlau", "q", "only the street"},
		{"115-64 217th Street", "f", "only the street"},
		{"Hauptstraße 12b, Mühlau", "a", "similar house number"},
		{"Hauptstraße 12", "am", "several places"},
		{"Hauptstraße 5", "d", "several places"}, // the other town has the street too
		{"Seeweg 1, Mühlau", "n", "another town"},
		{"Seeweg 1, Zürich", "n", "not on this map"},
		{"Hauptstraße 12, 9999 Mühlau", "a", "postcode differs"},
		{"Neue Hauptstraße 12, Sankt Peter", "m", "part of the name"},
		{"Cafe Central", "k", "place of that name"},
		{"Nirgendweg 4, Mühlau", "A", "only the area"},
		{"115-63 219th Street", "", "not found"},
		{"", "", "not found"},
		{" ,;- ", "", "not found"},
	} {
		found, err := maps.Locate(t.Context(), g, []string{c.address}, nil, nil)
		testkit.Must(t, err)
		at := ""
		if len(found[0].Matches) > 0 {
			at = s.Spell(plane.Line{plane.At(found[0].Matches[0].Point)})
		}
		if doubt := found[0].Doubt; !strings.Contains(c.at, at) || (at == "") != (c.at == "") || !strings.Contains(doubt, c.doubt) || (doubt == "") != (c.doubt == "") {
			t.Errorf("%q is at %q with the doubt %q, want %q and %q", c.address, at, doubt, c.at, c.doubt)
		}
	}
}

func TestSuggestionsCompleteWhatIsBeingTyped(t *testing.T) {
	g := Build(&twoTowns().Data)
	for typed, want := range map[string]string{
		"mü": "Mühlau", "garte": "Gartenweg, Mühlau", "cafe c": "Café Central, Mühlau", "central": "Café Central, Mühlau",
		"hauptstrasse 12, sa": "Hauptstraße 12, 5678 Sankt Peter", "gartenw 8": "Gartenweg 8, Mühlau",
		"2 st marys": "2 Saint Mary's Road, Mühlau",
	} {
		if got := g.Suggest(typed); len(got) == 0 || got[0].Name != want {
			t.Errorf("%q suggests %v, want %q first", typed, got, want)
		}
	}
}

// mistyped drops, doubles, changes or swaps one letter.
func mistyped(text string, random *rand.Rand) string {
	for runes := []rune(text); ; {
		i := random.IntN(len(runes) - 1)
		slip := [...]string{"", string(runes[i]) + string(runes[i]), string(rune('a' + random.IntN(26)))}[random.IntN(3)] + string(runes[i+1])
		if random.IntN(4) == 0 {
			slip = string(runes[i+1]) + string(runes[i])
		}
		if typed := string(runes[:i]) + slip + string(runes[i+2:]); unicode.IsLetter(runes[i]) && unicode.IsLetter(runes[i+1]) && !strings.EqualFold(typed, text) {
			return typed
		}
	}
}

func TestLiechtensteinsAddressesAreFoundAndNoneIsWrongInSilence(t *testing.T) {
	data, err := extract.Read(strings.NewReader(testkit.Read(t, testkit.Path(t, "osm/liechtenstein.osm.pbf"))))
	testkit.Must(t, err)
	rows, err := csv.NewReader(strings.NewReader(testkit.Read(t, testkit.Path(t, "osm/liechtenstein/addresses.csv")))).ReadAll()
	testkit.Must(t, err)
	g, random := Build(data), rand.New(rand.NewPCG(1, 1))
	for _, c := range []struct {
		name          string
		rounds, least int
		write         func(row []string) string
	}{
		{"as written", 1, 97, func(row []string) string { return row[0] }},
		{"a typo anywhere", 10, 90, func(row []string) string { return mistyped(row[0], random) }},
		{"a typo in the street", 10, 90, func(row []string) string { return mistyped(row[1], random) + " " + row[2] + ", " + row[4] }},
		{"no town", 1, 0, func(row []string) string { return row[1] + " " + row[2] }},
		{"no town and a typo", 10, 0, func(row []string) string { return mistyped(row[1], random) + " " + row[2] }},
	} {
		worst, worstSure := 100, 100
		for range c.rounds {
			near, sure := 0, 0
			for _, row := range rows[1:] {
				lat, _ := strconv.ParseFloat(row[5], 64)
				lon, _ := strconv.ParseFloat(row[6], 64)
				address := c.write(row)
				found, _ := maps.Locate(t.Context(), g, []string{address}, nil, nil)
				if l := found[0]; len(l.Matches) > 0 && geo.Metres(l.Matches[0].Point, geo.Point{Lat: lat, Lon: lon}) <= 50 {
					if near++; l.Doubt == "" {
						sure++
					}
				} else if l.Doubt == "" {
					t.Errorf("%q, which is %q, was taken without a doubt for %v", address, row[0], l.Matches[0])
				}
			}
			worst, worstSure = min(worst, near), min(worstSure, sure)
		}
		if t.Logf("%s: at worst %d within 50 m, and %d sure", c.name, worst, worstSure); worst < c.least {
			t.Errorf("%s: only %d are within 50 m, want %d", c.name, worst, c.least)
		}
	}
}
