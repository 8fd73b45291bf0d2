package table

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"milkrun/app/internal/files/literal"
	"milkrun/app/internal/scenario"
)

func imported(tb testing.TB, content string, options Options) *Import {
	tb.Helper()
	b, err := read([]byte(content))
	if err != nil {
		tb.Fatalf("%q: %v", content, err)
	}
	return b.Import(options)
}

func accepted(tb testing.TB, content string, options Options) *Import {
	tb.Helper()
	im := imported(tb, content, options)
	if err := im.Err(); err != nil {
		tb.Fatalf("%q: %v", content, err)
	}
	return im
}

// cells lists some fields of every stop.
func cells(s *scenario.Scenario, fields ...scenario.Field) string {
	var stops []string
	for i := range s.Stops {
		var texts []string
		for _, f := range fields {
			texts = append(texts, s.StopText(i, f))
		}
		stops = append(stops, strings.Join(texts, " "))
	}
	return strings.Join(stops, "|")
}

func basics(s *scenario.Scenario) string {
	return cells(s, scenario.FieldID, scenario.FieldY, scenario.FieldX, scenario.FieldDemand)
}

func said(im *Import) string { return strings.Join(im.Report(), "\n") }

const (
	clean       = "Name,Lat,Lon,Demand\nDepot,50.8501,4.3501,0\nCafé,50.8602,4.3602,1250.5\nTotal,50.8703,4.3703,20\n"
	cleanBasics = "Depot 50.8501 4.3501 |Café 50.8602 4.3602 1250.5|Total 50.8703 4.3703 20"
)

func TestFilesAsPeopleSaveThemReadAsTheCleanOne(t *testing.T) {
	with := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(clean) }
	headed := func(headings string) string { return with("Name,Lat,Lon,Demand", headings) }
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(with(",", "\t"))
	windows, _ := charmap.Windows1252.NewEncoder().String(clean)
	for name, c := range map[string]struct{ content, remark string }{
		"clean":             {clean, "name=Name, lat=Lat, lon=Lon, demand=Demand"},
		"byte-order mark":   {"\ufeff" + with("\n", "\r\n"), ""},
		"old Mac":           {with("\n", "\r"), ""},
		"UTF-16":            {utf16, ""},
		"code page":         {windows, "1252"},
		"decomposed":        {with("é", "e\u0301"), ""},
		"decimal commas":    {with(",", ";", "1250.5", "1.250,5", ".", ","), ""},
		"separator hint":    {"sep=|\n" + with(",", "|"), ""},
		"spaces":            {with(",", "   "), ""},
		"thousands commas":  {with("1250.5", `"1,250.5"`), ""},
		"thousands spaces":  {with("1250.5", "1\u00a0250.5"), ""},
		"Swiss thousands":   {with("1250.5", "1’250.5"), ""},
		"units in cells":    {with("1250.5", "1250.5 kg", ",20", ",２０kg"), ""},
		"exponents":         {with("1250.5", "1.2505E+03"), ""},
		"padded quotes":     {with("Café,", ` "Café" , `), ""},
		"hemispheres":       {with("50.8602", "50.8602°N", "4.3602", "E 4.3602"), ""},
		"German":            {headed("Kunde,Breitengrad,Längengrad,Gewicht (kg)"), ""},
		"French":            {headed("NOM DU CLIENT,LATITUDE,LONGITUDE,QUANTITÉ"), ""},
		"Russian":           {headed("Название,Широта,Долгота,Вес"), ""},
		"database":          {headed("customerName,GPS (Latitude),geo_lng,order_weight_kg"), ""},
		"unknown degrees":   {headed("Name,φ,λ,Demand"), "the cells suggest"},
		"no headings":       {with("Name,Lat,Lon,Demand\n", "", ",", "\t"), "A as Name"},
		"one cell":          {with("Lat,Lon", "Location", ",50.", `,"50.`, "1,4.3501", `1, 4.3501"`, "3602", `3602"`, "3703", `3703"`), ""},
		"title":             {"Orders, week 3\n\n# Exported 2024\n" + clean, "title: rows 1, 3"},
		"empty rows":        {with("Café", "\n,,,\n  \nCafé"), ""},
		"units row":         {with("Depot", ",deg,deg,kg\nDepot"), "units: row 2"},
		"totals":            {clean + "Grand total,,,1270.5\n", "totals: row 5"},
		"subtotals":         {with("Total,", "Total north,,,1250.5\nTotal,"), "totals: row 4"},
		"bare totals":       {clean + ",,,1270.5\n", "totals: row 5"},
		"everything summed": {clean + "Total,152.5806,13.0806,1270.5\n", "totals: row 5"},
		"footnote":          {clean + "Printed on Monday\n", "remarks: row 5"},
		"repeated headings": {with("Café", "Name,Lat,Lon,Demand\nCafé"), "repeated headings: row 3"},
		"extra column":      {with("Demand\n", "Demand,Phone\n", "\n", ",555\n"), "not used: Phone"},
		"GeoJSON": {`{"type":"FeatureCollection","features":[
			{"geometry":{"type":"Point","coordinates":[4.3501,50.8501]},"properties":{"name":"Depot","demand":null}},
			{"geometry":{"type":"LineString","coordinates":[[0,0],[1,1]]},"properties":{"name":"Road"}},
			{"geometry":{"type":"Point","coordinates":[4.3602,50.8602,12]},"properties":{"name":"Caf\u00e9","demand":1250.5}},
			{"geometry":{"type":"MultiPoint","coordinates":[[4.3703,50.8703]]},"properties":{"name":"Total","demand":"20"}}]}`, "1 line"},
	} {
		t.Run(name, func(t *testing.T) {
			im := accepted(t, c.content, Options{})
			if got := basics(im.Scenario); got != cleanBasics || !im.Scenario.Globe || !strings.Contains(said(im), c.remark) {
				t.Errorf("%s\n%s", got, said(im))
			}
		})
	}
}

func TestWhatCannotBeReadNamesItsRowColumnAndCause(t *testing.T) {
	const head = "id;lat;lon;demand;opens;closes;service\ndepot;50;4;0\n"
	for rows, want := range map[string]string{
		"a;51;5;-1":                  `row 3, column “demand”: “-1” is negative`,
		"a;51;5;(3)":                 `“(3)” is negative`,
		"a;51;5;":                    `row 3, column “demand”: the cell is empty`,
		"\na;51;5;about 3":           `row 4, column “demand”: “about 3” is not a number`,
		"a;51;5;NaN":                 `“NaN” is not a number`,
		"a;51;5;1e400":               `too many digits`,
		"a;51;5;1.234":               `“1.234” could have a decimal mark or a thousands separator`,
		"a;51;5;1 kg\nb;51;5;1 l":    `row 4, column “demand”: “1 l” is in another unit`,
		"a;51;5;1\na;52;5;1":         `row 4, column “id”: “a” is already the id of row 3`,
		"a;51;5;1\nBakery":           `row 4, column “lat”: the cell is empty`,
		"a;51;5;1\nTotal Garage;;;3": `row 4, column “lat”: the cell is empty`,
		"a;;5;1":                     `row 3, column “lat”: the cell is empty`,
		"a;508.501.234;5;1":          `has lost its decimal mark`,
		"a;151;-33;1":                `look swapped (--swap)`,
		"a;51;500;1":                 `“500” is not between -180 and 180`,
		"a;51E;5;1":                  `is marked E`,
		"a;51;5;1;soon":              `column “opens”: “soon” is not a time`,
		"a;51;5;1;8:75":              `“8:75” is not a time`,
		"a;51;5;1;14:00;9:00":        `column “closes”: “9:00” closes the window before it opens`,
		"a;51;5;1;8.20;9.75":         `could be a clock time or decimal hours`,
		"a;51;5;1;;;15:00":           `could be hours or minutes`,
		"a;51;5;1;;;;spilt":          `row 3, column H: “spilt” has no heading`,
		"Depot 2;51;5;0":             `rows 2, 3 are all marked as depots`,
		"a;51;5;1;01/02/2024 8:00;02/02/2024 9:00": `could have the day or the month first`,
	} {
		// A first good row bears the vague headings out.
		im := imported(t, head+rows, Options{Columns: map[Field]string{Service: "service"}})
		if err := im.Err(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v", rows, err)
		}
	}
}

func TestAFileThatIsNoTableOfStopsIsRefusedWithTheReason(t *testing.T) {
	for content, want := range map[string]string{
		"":                               "empty",
		"name,lat,lon\n":                 "no rows of stops",
		"name,lat\na,1":                  "no column is the Longitude",
		"colour,shape\nred,1\nblue,2":    "“colour”, “shape”",
		"name,x,y\n\"a,1,2\nb,3,4":       "row 2, column A: a quotation mark",
		"\xd0\xcf\x11\xe0old":            "save it as XLSX",
		"PK\x03\x04junk":                 "damaged",
		`{"type":"Topology"}`:            "not a GeoJSON feature collection",
		"{\"features\":[\n{\"id\":1,}]}": "line 2 is not valid JSON",
		`{"features":[{"geometry":{"type":"Point","coordinates":"x"}}]}`:         "feature 1",
		`{"features":[{"geometry":{"type":"Point","coordinates":[null,"50"]}}]}`: "feature 1, column “Longitude”: the cell is empty",
		"x,y\n" + strings.Repeat("1,2\n", 5002):                                  "5,002 stops",
		"x,y\n" + strings.Repeat("1,2\n", 7000):                                  "too many rows",
	} {
		b, err := read([]byte(content))
		if err == nil {
			err = b.Import(Options{}).Err()
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q: %v", content, err)
		}
	}
}

func TestGarbledAccentsAreMendedAndSoundOnesLeftAlone(t *testing.T) {
	im := accepted(t, "name,x,y\nCafÃ©,1,1\nL‚ÄôH√¥tel,2,2\nSÃO JOÃO,3,3\nl’école √2,4,4", Options{Depot: "0,0"})
	if got := cells(im.Scenario, scenario.FieldName); got != "Depot|Café|L’Hôtel|SÃO JOÃO|l’école √2" || !strings.Contains(said(im), "garbled") {
		t.Error(got)
	}
}

func TestBadRowsAreLeftOutOnlyOnRequestAndAreNamed(t *testing.T) {
	im := accepted(t, clean+"Odd,50.9,4.4,-2\n", Options{SkipBadRows: true})
	if basics(im.Scenario) != cleanBasics || !strings.Contains(said(im), "left out row 5") {
		t.Error(said(im))
	}
}

func TestAThousandsMarkIsSettledByTheColumnTheTableOrTheUser(t *testing.T) {
	for _, c := range []struct {
		rows string
		mark literal.Mark
		want string
	}{
		{"1;1;1.234\n2;2;2,5", literal.AnyMark, "|1234|2.5"},
		{"1;1;1.234\n2;2;2.5", literal.AnyMark, "|1.234|2.5"},
		{"1,5;1;1,234", literal.AnyMark, "|1.234"},
		{"1.5;1;1,234", literal.AnyMark, "|1234"},
		{"1;1;1,234", literal.Comma, "|1.234"},
		{"1;1;1,234", literal.Point, "|1234"},
		{"1;1;0,125\n1;1;1.234.567\n1;1;12,34,567", literal.AnyMark, "|0.125|1234567|1234567"},
	} {
		im := accepted(t, "x;y;demand\n"+c.rows, Options{Depot: "0,0", Decimal: c.mark})
		if got := cells(im.Scenario, scenario.FieldDemand); got != c.want {
			t.Errorf("%q: %s", c.rows, got)
		}
	}
}

func TestTimesInEveryFormGiveTheSameWindow(t *testing.T) {
	for _, times := range []string{
		"8:30;14:15", "08:30:00;14:15:00.000", "8:30 AM;2:15pm", "8h30;14h15", "8.30 Uhr;14.15 Uhr", "8.30;14.15", "8,5;14,25",
		"0830;1415", "30600;51300", "510;855", "0.354166667;0.59375", "45322.3541666667;45322.59375", "1706689800;1706710500",
		"2024-01-31T8:30:00;2024-01-31 14:15", "2024-01-31T08:30:00+01:00;2024-01-31T13:15:00Z", "31/01/2024 8:30;31.01.2024 14:15",
		"1/2/24 8:30 AM;1/2/24 2:15 PM", "31 Jan 2024 08:30;31-Jan-2024 14:15", "Jan 31, 2024 8:30;Wed, Jan 31, 2024 14:15",
	} {
		im := accepted(t, "lat;lon;from;until\n50;4;"+times, Options{Depot: "50,4"})
		if got := cells(im.Scenario, scenario.FieldOpen, scenario.FieldClose); got != " |08:30 14:15" {
			t.Errorf("%s: %s\n%s", times, got, said(im))
		}
	}
	for window, want := range map[string]string{
		"6:30AM-9:00AM": "06:30 09:00", "08:00 – 12:00": "08:00 12:00", "8-12": "08:00 12:00", "2-5pm": "14:00 17:00",
		"11-1pm": "11:00 13:00", "9 to 17:30": "09:00 17:30", "before 12:00": " 12:00", "after 3pm": "15:00 ", "22:00-02:00": "22:00 26:00",
		"2024-01-31T22:00/2024-02-01T03:00": "22:00 27:00", "any": " ",
	} {
		im := accepted(t, "lat;lon;time window\n50;4;"+window, Options{Depot: "50,4"})
		if got := cells(im.Scenario, scenario.FieldOpen, scenario.FieldClose); got != " |"+want {
			t.Errorf("%s: %s", window, got)
		}
	}
	s := accepted(t, "CUST NO.,XCOORD.,YCOORD.,DEMAND,READY TIME,DUE DATE\n0,4,5,0,0,1236\n1,4,6,10,912,967", Options{}).Scenario
	if got := cells(s, scenario.FieldOpen, scenario.FieldClose); s.Clock || s.Globe || got != "0 1236|912 967" {
		t.Errorf("bare times on a plane became %s", got)
	}
}

func TestServiceTimesInEveryFormAreMinutes(t *testing.T) {
	for _, c := range [][2]string{
		{"Service time", "90"},
		{"Service time", "1:30"},
		{"Duration", "01:30:00"},
		{"Service time", "1h30"},
		{"Service time", "1,5 h"},
		{"Service time", "PT1H30M"},
		{"Service time", "90 min"},
		{"Service (s)", "5400"},
		{"service_time_hours", "1.5"},
		{"Standzeit", "0.06250000"},
	} {
		im := accepted(t, fmt.Sprintf("x;y;%s\n1;2;%s", c[0], c[1]), Options{Depot: "0,0"})
		if got := cells(im.Scenario, scenario.FieldService); got != "|90" {
			t.Errorf("%v: %s", c, got)
		}
	}
}

func TestTheDepotIsMarkedNamedChosenOrGivenApart(t *testing.T) {
	for _, c := range []struct{ content, choice, want string }{
		{"id,x,y,q,Type\na,1,1,5,shop\nb,2,2,,DEPOT", "", "b 2|a 1"},
		{"id,x,y,q,Is depot\na,1,1,5,no\nb,2,2,0,yes", "", "b 2|a 1"},
		{"name,x,y,q\nHome Depot,1,1,5\nMain warehouse,2,2,0", "", "Main warehouse 2|Home Depot 1"},
		{"id,x,y,q\n7,1,1,0\n8,2,2,5", "", "7 1|8 2"},
		{"id,x,y,q\n0,1,1,0\n1,2,2,0", "", "0 1|1 2"},
		{"city,x,y\nAsh,1,1\nBirch,2,2", "Birch", "Birch 2|Ash 1"},
		{"id,name,x,y,q\na,Ash,1,1,5\nb,Birch,2,2,4", "birch", "b 2|a 1"},
		{"x,y,q\n1,1,5\n2,2,4", "row 3", "2 2|1 1"},
		{"x,y,q\n1,1,5", "-3.5, 4", "depot -3.5|1 1"},
		{"lat,lon,q\n50,4,5", "50.5,4.5", "depot 4.5|1 4"},
		{"name,x,y,q\ndepot1,1,1,0\ndepot2,2,2,0\na,3,3,1", "depot2", "depot2 2|a 3"},
		{"name,x,y,q\nDepot,1,1,0\na,3,3,1", "9,9", "Depot 9|a 3"},
	} {
		im := accepted(t, c.content, Options{Depot: c.choice})
		if got := cells(im.Scenario, scenario.FieldID, scenario.FieldX); got != c.want {
			t.Errorf("%q: %s", c.content, got)
		}
	}
	if err := imported(t, "name,x,y,q,depot\nHome Depot,1,1,5,depot1\nb,2,2,4,depot1", Options{}).Err(); !errors.Is(err, errNoDepot) {
		t.Error(err)
	}
	if err := imported(t, clean, Options{Depot: "Nowhere"}).Err(); err == nil || !strings.Contains(err.Error(), "“Nowhere”") {
		t.Error(err)
	}
}

func TestSwappedCoordinatesGetAnOfferThatMendsThem(t *testing.T) {
	for rows, depot := range map[string]string{"-122.4,37.7": "37.7,-122.4", "-73.9,40.8": "row 2", "-0.1,51.5": "row 2", "7.4,43.7": "43.7,7.4"} {
		content := "lat,lon,q\n" + rows + ",1\n" + rows + ",1"
		before, after := imported(t, content, Options{Depot: depot}), accepted(t, content, Options{Depot: depot, Swap: true})
		if !before.Offers(SwapLatLon) || after.Offers(SwapLatLon) || after.Scenario.Stops[1].Place.Y < 30 {
			t.Errorf("%s:\n%s\n%s", rows, said(before), said(after))
		}
	}
	im := accepted(t, clean+"Turned,4.4,50.9,1\nLost,0,0,1\nNear,50.9,4.4,1\nBy,50.9,4.5,1\n", Options{})
	if report := said(im); !strings.Contains(report, "probably swapped: row 5") || !strings.Contains(report, "other stops: row 6") {
		t.Error(report)
	}
}

func TestEveryGuessCanBeOverridden(t *testing.T) {
	const content = "Name,X,Y,Weight,Crates\nnote,,,,\nA,4.3501,50.8501,10,1\nB,4.3602,50.8602,20,2"
	if im := imported(t, content, Options{Depot: "A"}); !im.Offers(ReadAsDegree) {
		t.Error(said(im))
	}
	im := accepted(t, content, Options{Depot: "row 3", HeaderRow: 2, Columns: map[Field]string{Longitude: "B", Latitude: "3", Demand: "$E", Name: None}})
	if got := basics(im.Scenario); got != "1 50.8501 4.3501 |2 50.8602 4.3602 2" {
		t.Error(got)
	}
	im = accepted(t, content, Options{Depot: "A", SkipBadRows: true, Columns: map[Field]string{Longitude: "x", Latitude: "y", Demand: "crates"}})
	if got := basics(im.Scenario); got != "A 50.8501 4.3501 |B 50.8602 4.3602 2" || !im.Scenario.Globe {
		t.Error(got)
	}
	if err := imported(t, content, Options{Columns: map[Field]string{Demand: "Pallets"}}).Err(); err == nil || !strings.Contains(err.Error(), "“Crates”") {
		t.Error(err)
	}
	if f, err := ParseField("Latitude"); f != Latitude || err != nil {
		t.Error(f, err)
	}
	if _, err := ParseField("colour"); err == nil {
		t.Error("colour is a field")
	}
}

func TestRoutesVehiclesAndAddressesComeAlong(t *testing.T) {
	im := accepted(t, `Customer,Street,Postcode,Town,Qty,Route,Order,Vehicles
Depot,1 Mill Lane,AB1,Ash,,,,
Spar,2 High St,AB2,Ash,1,2,1,"Van, bike"
Spar,3 High St,AB2,Ash,1,1,2,van
Inn,4 Low St,,Birch,1,1,1,all`, Options{})
	s := im.Scenario
	if got := fmt.Sprint(s.Baseline.Routes); got != "[{ [Inn Spar (2)]} { [Spar]}]" {
		t.Error(got)
	}
	want := "1 Mill Lane, AB1 Ash |2 High St, AB2 Ash Van, bike|3 High St, AB2 Ash Van|4 Low St, Birch "
	if got := cells(s, scenario.FieldAddress, scenario.FieldAllowed); got != want || len(s.Vehicles) != 2 || !s.Globe || s.Uses(scenario.FieldX) {
		t.Error(got)
	}
}

func FuzzAnyTextIsRefusedOrGivesAValidScenario(f *testing.F) {
	f.Add(clean)
	f.Add("id;lat;lon;kg;time window;service;route;order;vehicles;type\n1;50°3'2\"N;4,5;1.234,5;8-11am;0:15;a;1;van;depot\n2;1;1;1;;1h;a;2;;")
	f.Add("x\ty\topens\tcloses\n1\t2\t01/02/2024 8:00\t2024-02-01T09:00+01:00\n3\t4\t0.25\t0830")
	f.Add(`{"features":[{"id":1,"geometry":{"type":"Polygon","coordinates":[[[0,0],[1,1],[2,0]]]},"properties":{"q":[1]}}]}`)
	f.Add(`{"features":[{"geometry":{"type":"GeometryCollection","geometries":[null]}}]}`)
	f.Fuzz(func(t *testing.T, content string) {
		b, err := read([]byte(content))
		if err != nil {
			return
		}
		im := b.Import(Options{Depot: "1,2", SkipBadRows: true})
		if im.Report(); len(im.Rows) != len(im.Scenario.Stops) {
			t.Fatalf("%d rows for %d stops", len(im.Rows), len(im.Scenario.Stops))
		}
		// A flaw that only the scenario notices would be reported without its row and column.
		if flaw, ok := errors.AsType[*scenario.Flaw](im.Err()); ok {
			t.Fatal(flaw)
		}
	})
}
