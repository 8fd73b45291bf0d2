package roads

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"milkrun/app/internal/compile"
	"milkrun/app/internal/document"
	"milkrun/app/internal/files"
	"milkrun/app/internal/files/handout"
	"milkrun/app/internal/files/table"
	"milkrun/app/internal/geo"
	"milkrun/app/internal/maps/mapstest"
	"milkrun/app/internal/maps/online"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/testkit"
	"milkrun/app/internal/verdict"
	"milkrun/solver"
)

func onRoads(t *testing.T, address string, s *scenario.Scenario) *online.OSRM {
	t.Helper()
	server, err := online.NewOSRM(address)
	testkit.Must(t, err)
	fetched, err := Fetch(t.Context(), server, s, nil)
	testkit.Must(t, err)
	Use(s, fetched)
	return server
}

func town(t *testing.T) *scenario.Scenario {
	book, err := table.Paste("name,lat,lon,q,route\nDepot,50,4,0,\nAsh,50.25,4.5,1,1\nBirch,50.5,4.25,1,1")
	testkit.Must(t, err)
	return book.Import(table.Options{}).Scenario
}

func TestAScenarioOnRoadsReopensOfflineWithItsShapes(t *testing.T) {
	s := town(t)
	server := onRoads(t, mapstest.Serve(t, mapstest.Town{}.ServeHTTP).URL, s)
	testkit.Must(t, document.SetPlan(s, s.Baseline))
	if !LacksShapes(s) {
		t.Error("the plan has shapes before they are fetched")
	}
	var err error
	s.Travel.Roads, err = Trace(t.Context(), server, s, nil)
	testkit.Must(t, err)
	path := filepath.Join(t.TempDir(), "town.milkrun")
	testkit.Must(t, files.Save(path, s))
	s, err = files.Open(path)
	testkit.Must(t, err)
	metres := 0.0
	for i := range s.Stops {
		metres += mapstest.Town{}.Metres(s.Stops[i].Place.Point(), s.Stops[(i+1)%3].Place.Point())
	}
	if s.Stale() || LacksShapes(s) || math.Abs(s.Result.Cost-metres/1000) > 1e-9 {
		t.Errorf("cost %v km for %v m, stale %v", s.Result.Cost, metres, s.Stale())
	}
	path = filepath.Join(t.TempDir(), "town.gpx")
	testkit.Must(t, handout.SaveRoutes(path, s))
	if gpx, _ := os.ReadFile(path); !strings.Contains(string(gpx), `<trkpt lat="50" lon="4.5">`) {
		t.Errorf("the track misses the corner:\n%s", gpx)
	}
}

func TestStopsThatAreUnreachableOffRoadMovedOrUnplacedAreNamed(t *testing.T) {
	s := town(t)
	roads := mapstest.Town{Island: s.Stops[1].Place.Point(), Field: s.Stops[2].Place.Point()}
	onRoads(t, mapstest.Serve(t, roads.ServeHTTP).URL, s)
	if w := Unreachable(s); !slices.Equal(w.Stops, []int{1}) || !strings.Contains(w.Text, "Ash") {
		t.Error(w)
	}
	if !slices.ContainsFunc(verdict.Warnings(s), func(w verdict.Warning) bool { return slices.Equal(w.Stops, []int{2}) }) {
		t.Error(verdict.Warnings(s))
	}
	if testkit.Must(t, s.MoveStop(2, scenario.LatLon(51, 4))); !slices.Equal(Lacking(s), []int{2}) {
		t.Error(Lacking(s))
	}
	s.Stops[2].Place = scenario.Place{}
	if flaw, ok := errors.AsType[*scenario.Flaw](Possible(s)); !ok || !slices.Equal(flaw.Stops, []int{2}) || Possible(scenario.New()) == nil {
		t.Error(flaw)
	}
}

// ownLength asks a server for the metres of a whole route.
func ownLength(t *testing.T, address string, s *scenario.Scenario, stops []int) float64 {
	var places []string
	for _, i := range stops {
		places = append(places, fmt.Sprintf("%.6f,%.6f", s.Stops[i].Place.X, s.Stops[i].Place.Y))
	}
	response, err := http.Get(address + "/route/v1/driving/" + strings.Join(places, ";") + "?continue_straight=false&overview=false")
	testkit.Must(t, err)
	defer response.Body.Close()
	var reply struct{ Routes []struct{ Distance float64 } }
	testkit.Must(t, json.NewDecoder(response.Body).Decode(&reply))
	return reply.Routes[0].Distance
}

func TestMonacosRoutesAreAsLongAsTheRealServerSaysAndFollowItsStreets(t *testing.T) {
	address := mapstest.Monaco(t)
	book, err := table.Open(mapstest.Data(t, "datakind-monaco/customer_data.xlsx"))
	testkit.Must(t, err)
	s := book.Import(table.Options{Depot: "43.7382085,7.4189527"}).Scenario
	for i := range 30 { // so that the table must be split
		near := s.Stops[1+2*i].Place
		_, err := s.AddStop(scenario.Stop{Place: scenario.LatLon(near.Y+0.0007, near.X-0.0007), Demand: scenario.Int(2)})
		testkit.Must(t, err)
	}
	testkit.Must(t, s.SetEveryVehicle(scenario.VehicleCapacity, "70"))
	server := onRoads(t, address, s)
	c, err := compile.New(s)
	testkit.Must(t, err)
	found, err := solver.Solve(t.Context(), c.Problem, solver.Options{Method: solver.Heuristic, TimeLimit: time.Second, Threads: 1})
	testkit.Must(t, err)
	s.Result = c.Result(solver.Heuristic, found, nil)
	s.Travel.Roads, err = Trace(t.Context(), server, s, nil)
	testkit.Must(t, err)
	plan := c.Evaluate(s.Result.Plan)
	if !plan.Feasible() {
		t.Fatal(plan.Violations)
	}
	for r, route := range plan.Routes {
		stops, drawn := []int{0}, 0.0
		for _, visit := range append(route.Visits, compile.Visit{}) {
			shape := s.Shape("", stops[len(stops)-1], visit.Stop)
			for k := 1; k < len(shape); k++ {
				drawn += geo.Metres(shape[k-1], shape[k])
			}
			stops = append(stops, visit.Stop)
		}
		// The server rounds each leg to a decimetre, and measures on an ellipsoid where we use a sphere.
		planned, own := 1000*route.Distance, ownLength(t, address, s, stops)
		t.Logf("route %d: planned %.1f m, the server's own %.1f m, drawn %.1f m", r+1, planned, own, drawn)
		if math.Abs(planned-own) > 0.1*float64(len(stops)) || math.Abs(planned-drawn) > planned/250 {
			t.Fail()
		}
	}
}
