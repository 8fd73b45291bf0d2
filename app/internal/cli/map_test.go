package cli

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"milkrun/app/internal/maps/osm/osmtest"
	"milkrun/app/internal/testkit"
)

func village(t *testing.T) {
	desk(t)
	testkit.Put(t, "village.osm.pbf", string(osmtest.File(&osmtest.Village().Data)))
	testkit.Put(t, "orders.csv", "name,address,demand\nDepot,\"1 Mill Ln, Ashby\",0\nBakery,\"2 Mil Lane, Ashby\",1\n")
}

func TestAMapGivesPlacesRoadsAndAPictureAndIsNotNeededAfterwards(t *testing.T) {
	village(t)
	proves(t, 0.8, "orders.csv --map village.osm.pbf -o day.milkrun -o routes.svg")
	testkit.Says(t, testkit.Read(t, "routes.svg"), "<image", "© OpenStreetMap contributors", "openstreetmap.org/copyright")
	again := run(t, exitOK, "solve day.milkrun --profile truck -o again.svg")
	testkit.Says(t, again.stdout+again.stderr, "1.20 km", "no guarantee")
	testkit.Says(t, testkit.Read(t, "again.svg"), "<image")

	testkit.Must(t, os.Remove("village.osm.pbf"))
	proves(t, 0.8, "day.milkrun")
	testkit.Says(t, run(t, exitBadInput, "solve day.milkrun --profile van").stderr, "Going on without the scenario's map", "--map FILE")
	t.Setenv("XDG_CACHE_HOME", t.TempDir())
	proves(t, 0.8, "day.milkrun")
}

func TestEachTypeDrivesItsOwnRoadsBetweenItsOwnEnds(t *testing.T) {
	village(t)
	testkit.Put(t, "day.csv", "name,type,address,demand\nYard,depot,1 Mill Lane,\nShed,depot,2 Mill Lane,\nBakery,,2 Mill Lane,1\n")
	for fleet, km := range map[string]float64{
		"Small,truck 7.5 t 2.9 m,Yard,Yard": 0.8, "Tall,truck 7.5 t 3.1 m,Yard,Yard": 1.2, "Tall,truck,Yard,anywhere": 0.6,
		"Tall,truck,Shed,Yard\nSmall,van,Yard,Shed": 0.4,
	} {
		testkit.Put(t, "fleet.csv", "vehicle,road profile,start,end,capacity\n"+strings.ReplaceAll(fleet, "\n", ",5\n")+",5\n")
		proves(t, km, "day.csv --fleet fleet.csv --map village.osm.pbf")
	}
}

func TestATypeDoesNotServeAStopThatItCannotGetNear(t *testing.T) {
	desk(t)
	s := osmtest.Draw("s1a-b-----2t", "s1ab", "b2t highway=residential maxweight=7.5")
	testkit.Put(t, "lane.osm.pbf", string(osmtest.File(&s.Data)))
	yard, farm := s.Node('1').Globe(), s.Node('2').Globe()
	testkit.Put(t, "day.csv", fmt.Sprintf("name,lat,lon,demand\nYard,%f,%f,0\nFarm,%f,%f,1\n", yard.Lat, yard.Lon, farm.Lat, farm.Lon))
	testkit.Put(t, "fleet.csv", "vehicle,road profile,capacity\nBig,truck,9\nSmall,van,5\n")
	const line = "solve day.csv --map lane.osm.pbf "
	mixed, alone := run(t, exitOK, line+"--fleet fleet.csv"), run(t, exitOK, line+"--profile truck")
	testkit.Says(t, mixed.stdout+mixed.stderr, "Small", "1.80 km", "Farm is too far from the roads that a truck may use")
	testkit.Says(t, alone.stdout+alone.stderr, "0.60 km", "Farm is more than 250 m from the nearest road")
}

func TestTrafficSlowsTheDriving(t *testing.T) {
	village(t)
	const line = "solve orders.csv --map village.osm.pbf --max-duration 3"
	run(t, exitOK, line)
	testkit.Says(t, run(t, exitOK, line+" --traffic 1.2").stderr, "times 1.2, for traffic")
	run(t, exitInfeasible, line+" --traffic 2")
}

func TestStopsOffTheMapAreNamed(t *testing.T) {
	village(t)
	testkit.Put(t, "far.csv", "name,lat,lon,demand\nDepot,0.5,10.001,0\nFarm,0.4955,10.003,1\nParis,48.85,2.35,1\n")
	out := run(t, exitInfeasible, "solve far.csv --map village.osm.pbf")
	testkit.Says(t, out.stdout+out.stderr, "Paris is outside the map", "Farm is more than 250 m from the nearest road")
}

func TestAnAddressThatIsNotFoundIsQuotedOrLeftOut(t *testing.T) {
	village(t)
	const line = "solve orders.csv --map village.osm.pbf"
	orders := testkit.Read(t, "orders.csv")
	testkit.Put(t, "orders.csv", orders+"Inn,9 Nowhere Close,1\n")
	testkit.Says(t, run(t, exitBadInput, line).stderr, `Inn ("9 Nowhere Close")`, "--skip-bad-rows")
	out := run(t, exitOK, line+" --skip-bad-rows -o day.milkrun")
	testkit.Says(t, out.stdout+out.stderr, "0.80 km", "No address was found for Inn", "Left out, and on no route: Inn")
	proves(t, 0.8, "day.milkrun")
	testkit.Put(t, "orders.csv", strings.Replace(orders, "1 Mill Ln, Ashby", "9 Nowhere Close", 1))
	testkit.Says(t, run(t, exitBadInput, line+" --skip-bad-rows").stderr, "no address was found for the depot")
}

func TestWhatAMapCannotDoIsSaid(t *testing.T) {
	village(t)
	for args, want := range map[string]string{
		"town.csv --map village.osm.pbf":                  "none of the stops lies on",
		"cross.csv --map village.osm.pbf":                 "these stops lie on a plane",
		"town.csv --map cross.csv":                        "not an OpenStreetMap extract",
		"village.osm.pbf":                                 "give the map with --map",
		"town.csv --profile van":                          "give one with --map",
		"town.csv --traffic 1.2":                          "give a lower --speed",
		"orders.csv --map village.osm.pbf --profile tram": "give car, van, truck or bicycle",
		"orders.csv --map village.osm.pbf --traffic 0":    "between 0.5 and 10",
	} {
		if got := run(t, exitBadInput, "solve "+args).stderr; !strings.Contains(got, want) {
			t.Errorf("%s: got %q, want %q", args, got, want)
		}
	}
}
