package ui

import (
	"fmt"
	"image/color"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"

	"milkrun/app/internal/desk"
	"milkrun/app/internal/document"
	"milkrun/app/internal/geo"
	"milkrun/app/internal/maps"
	"milkrun/app/internal/maps/mapstest"
	"milkrun/app/internal/roads"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/testkit"
	"milkrun/app/internal/ui/importer"
	"milkrun/app/internal/ui/kit"
	"milkrun/app/internal/ui/mapview"
	"milkrun/render"
)

const shops = "Name\tLat\tLon\tWeight\tCrates\nDepot\t50\t4\t\t\nAsh\t50.0625\t4.125\t10\t1\nBirch\t50.125\t4.0625\t20\t2\n"

func (r *rig) file(name, content string) string {
	path := filepath.Join(r.t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		r.t.Fatal(err)
	}
	return path
}

// choose changes the drop-down list that shows one option to another.
func (r *rig) choose(from, to string) {
	r.t.Helper()
	lists := visible[*kit.Choice](r)
	at := slices.IndexFunc(lists, func(c *kit.Choice) bool { return c.Selected == from })
	if at < 0 || !slices.Contains(lists[at].Options, to) {
		r.t.Fatalf("no list shows %q and offers %q", from, to)
	}
	lists[at].SetSelected(to)
}

func (r *rig) withShops() {
	importer.Pasted(r.Desk, r.host, shops)
	r.write("25")
	r.press("Import")
}

func TestASpreadsheetBecomesRoutesWithACapacityAndEnter(t *testing.T) {
	needEngine(t)
	r := newRig(t)
	r.File.Open(r.file("shops.csv", shops))
	r.sees("2 stops · demand 30")
	r.write("25")
	r.sees("needs at least 2 vehicles")
	r.write("\n")
	r.until("a plan", func() bool { return r.Search.Running == nil && r.Now.HasPlan() })
	r.pick("Export route sheets")
	r.write("\n")
	r.sees("Wrote shops routes.xlsx")
	if r.Now.Routes() != 2 {
		t.Errorf("%d routes", r.Now.Routes())
	}
}

func TestThePreviewsGuessesCanEachBeCorrected(t *testing.T) {
	r := newRig(t)
	importer.Pasted(r.Desk, r.host, "Name;Lat;Lon;Weight;Crates\nYard;-122.4;37.7;5;1\nAsh;-122.5;37.8;10;2\nBirch;-122.3;37.9;20;3\nOdd;-122.3;37.9;1;-1")
	r.press("Swap them")
	r.sees("No row is marked as the depot")
	r.choose("Ignore", "Demand")
	r.sees("Row 5, column “Crates”: “-1” is negative")
	visible[*kit.Check](r)[0].SetChecked(true)
	view := visible[*mapview.View](r)[0]
	at, _ := view.Scene.Marker(1)
	view.MouseDown(mouseAt(at, 0))
	view.MouseUp(nil)
	r.press("Import")
	if s := r.Current(); s.Stops[0].Name != "Yard" || s.Stops[0].Place != scenario.LatLon(37.7, -122.4) || s.Summary() != "2 stops · demand 5 crates" {
		t.Errorf("%+v", s.Stops)
	}
}

func TestThePreviewTakesADepotAsItIsTypedAndLeavesWhenBest(t *testing.T) {
	r := newRig(t)
	importer.Pasted(r.Desk, r.host, "Name;Lat;Lon;Demand;Opens\nAsh;50.0625;4.125;10;8:00\nBirch;50.125;4.0625;20;9:00")
	fields := visible[*kit.Field](r)
	kit.Focus(fields[len(fields)-1])
	r.write("50, 4")
	r.until("the depot", func() bool { return strings.Contains(r.text(), "Given apart from the table") })
	r.press("Import")
	if s := r.Current(); s.Stops[0].Place != scenario.LatLon(50, 4) || !s.Rules.LeaveWhenBest {
		t.Errorf("the depot is %+v", s.Stops[0])
	}
}

func TestPastedRowsAndAMatrixJoinTheScenarioAndCanBeUndone(t *testing.T) {
	r := newRig(t)
	r.withShops()
	importer.Pasted(r.Desk, r.host, "Ash\t50.2001\t4.2001\t7")
	r.press("Add to this scenario")
	importer.Matrix(r.Desk, r.host, r.file("km.csv", "0,1,2\n1,0,2\n1,2,0"))
	r.sees("3 rows, but there are 4 stops")
	r.keys(fyne.KeyEscape)
	r.Commands.Undo.Run()
	importer.Matrix(r.Desk, r.host, r.file("km.csv", "0,12,15\n12,0,\n15,9,0"))
	r.sees("Forbidden for having no figure: 1 leg")
	r.press("Use the matrix")
	if s := r.Current(); s.Travel.Metric != scenario.Table || s.Travel.Distances.At(2, 1) != 9 {
		t.Errorf("%+v", s.Travel)
	}
}

func TestTilesAreFetchedOnlyAfterConsentAndLieUnderTheRoutes(t *testing.T) {
	r, server := newRig(t), mapstest.Serve(t, mapstest.Tiles)
	r.Prefs.SetString(desk.PrefTileServer, server.TileServer().URL)
	r.withShops()
	r.Apply("Plan", func(s *scenario.Scenario) error {
		return document.SetPlan(s, &scenario.Plan{Routes: []scenario.Route{{Stops: []string{"Ash"}}, {Stops: []string{"Birch"}}}})
	})
	// count returns how many pixels are of the tiles' green, however it is toned, and how many of the first route's colour.
	count := func() (land, route int) {
		size := r.mapPanel.View.Size()
		picture := r.mapPanel.View.Raster.Generator(int(size.Width), int(size.Height))
		for at := range int(size.Width) * int(size.Height) {
			c, _ := color.NRGBAModel.Convert(picture.At(at%int(size.Width), at/int(size.Width))).(color.NRGBA)
			if c == render.RouteColour(1, kit.DarkTheme()) {
				route++
			} else if int(c.G) > int(max(c.R, c.B))+2 {
				land++
			}
		}
		return land, route
	}
	half := int(r.mapPanel.View.Size().Width * r.mapPanel.View.Size().Height / 2)
	if land, _ := count(); land > half/10 || len(server.Requests()) > 0 {
		t.Fatalf("%d pixels of land and %d requests before consent", land, len(server.Requests()))
	}
	r.press("Show streets…")
	r.press("Show street map")
	t.Cleanup(func() { r.Maps.SetStreetMap(false) })
	r.until("routes over tiles", func() bool {
		land, route := count()
		return land > half && route > 200
	})
}

func TestRoadsAreFetchedHighlightedAndKeptComplete(t *testing.T) {
	r := newRig(t)
	r.withShops()
	server := mapstest.Serve(t, mapstest.Town{Field: r.Current().Stops[2].Place.Point()}.ServeHTTP)
	r.pick("Road distances")
	r.write("localhost\n")
	r.sees("beginning with http://")
	r.press("Cancel")
	r.pick("Road distances")
	r.write(server.URL + "\n")
	r.sees("Birch is more than 250 m from the nearest road")
	if !slices.Equal(r.Selection.Highlighted, []int{2}) {
		t.Error(r.Selection.Highlighted)
	}
	r.Stops.Add(scenario.LatLon(50.25, 4.25))
	r.until("the new stop's roads", func() bool { return r.Now.Flaw == nil })
	r.Apply("Plan", func(s *scenario.Scenario) error {
		return document.SetPlan(s, &scenario.Plan{Routes: []scenario.Route{{Stops: []string{"Ash", "Birch", "3"}}}})
	})
	r.until("the plan's shapes", func() bool { return !roads.LacksShapes(r.Current()) })
	if r.Now.Outdated || r.Current().Shape("", 2, 3) == nil {
		t.Error("the shapes are missing, or have spoilt the result")
	}
}

func TestAddressesAreLocatedAndTheDoubtfulReviewed(t *testing.T) {
	r := newRig(t)
	at := func(lat float64, name string) maps.Match {
		return maps.Match{Point: geo.Point{Lat: lat, Lon: 4}, Name: name}
	}
	server := mapstest.Serve(t, mapstest.Addresses(map[string][]maps.Match{
		"1 mill lane": {at(50, "1, Mill Lane")}, "2 high st": {at(50.1, "High Street, Ash"), at(50.2, "High Street, Birch")},
		"3 low st": {at(50.3, "3, Low Street")},
	}))
	importer.Pasted(r.Desk, r.host, "Name,Address,Demand\nDepot,1 Mill Lane,0\nInn,2 High St,1\nShop,3 Loww St,1")
	r.press("Import")
	r.sees("The addresses of 3 stops will leave this computer")
	r.write(server.URL + "\n")
	r.sees("Several places match")
	r.choose("1. High Street, Ash", "2. High Street, Birch")
	visible[*kit.Field](r)[1].OnSubmitted("3 Low St")
	r.until("the mended address", func() bool { return !strings.Contains(r.text(), "Searching") })
	r.press("Place as chosen")
	if s := r.Current(); s.Stops[0].Place.Y != 50 || s.Stops[1].Place.Y != 50.2 || s.Stops[2].Place.Y != 50.3 || s.Stops[2].Address != "3 Low St" {
		t.Errorf("%+v", s.Stops)
	}
	r.pick("Find a place")
	r.write("3 low st\n")
	r.sees("Low Street")
	r.press("Add stop")
	if r.Now.Customers() != 3 || len(server.Requests()) != 4 {
		t.Errorf("%d stops after %d requests", r.Now.Customers(), len(server.Requests()))
	}
}

func TestThePreviewWarnsAndRemembersCorrectionsForTheSameHeadings(t *testing.T) {
	r := newRig(t)
	importer.Pasted(r.Desk, r.host, shops)
	r.sees("“Weight” is taken for the demand")
	r.choose("Ignore", "Demand")
	r.press("Import")
	const tomorrow = "Crates\tName\tLat\tLon\tWeight\n\tDepot\t50\t4\t\n7\tElm\t50.1\t4.1\t90\n"
	importer.Pasted(r.Desk, r.host, tomorrow)
	r.sees("1 stop · demand 7")
	r.press("Forget them")
	r.sees("1 stop · demand 90")
	r.keys(fyne.KeyEscape)
	importer.Pasted(r.Desk, r.host, tomorrow)
	r.sees("1 stop · demand 90")
}

func TestVehiclesComeFromTheSameFileOrFromATableOfTheirOwn(t *testing.T) {
	r := newRig(t)
	r.File.Open(r.file("day.json", `{"fleet": [{"type": "Van", "capacity_t": 1.2, "count": 2, "skills": "crane"}],
		"orders": [{"name": "Depot", "lat": 50, "lon": 4}, {"name": "Ash", "lat": 50.1, "lon": 4.1, "weight_kg": 300, "skills": "crane"}]}`))
	r.sees("2 × Van (1,200 kg)")
	testkit.Equal(t, strings.Contains(r.text(), "Without a table of vehicles"), false)
	r.press("Import")
	testkit.Equal(t, r.Current().VehicleText(0, scenario.VehicleCapacity), "1200")
	importer.Pasted(r.Desk, r.host, "Fahrzeug\tNutzlast (kg)\tKosten pro Stunde\nRad\t400\t12")
	r.sees("cost per hour=Kosten pro Stunde")
	r.press("Use these vehicles")
	testkit.Equal(t, r.Current().Vehicles[0].Name, "Rad")
	r.Commands.Undo.Run()
	testkit.Equal(t, fmt.Sprint(r.Current().Vehicles[0].Name, r.Current().Notes), "Van[]")
}
