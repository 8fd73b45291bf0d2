package cli

import (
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
	testkit.Says(t, again.stdout, "1.2 km", "no guarantee")
	testkit.Says(t, testkit.Read(t, "again.svg"), "<image")

	testkit.Must(t, os.Remove("village.osm.pbf"))
	proves(t, 0.8, "day.milkrun")
	testkit.Says(t, run(t, exitError, "solve day.milkrun --profile van").stderr, "Going on without the scenario's map", "--map FILE")
	t.Setenv("XDG_CACHE_HOME", t.TempDir())
	proves(t, 0.8, "day.milkrun")
}

func TestTrafficSlowsTheDriving(t *testing.T) {
	village(t)
	const line = "solve orders.csv --map village.osm.pbf --max-duration 3"
	run(t, exitOK, line)
	testkit.Says(t, run(t, exitOK, line+" --traffic 1.2").stdout, "times 1.2, for traffic")
	run(t, exitInfeasible, line+" --traffic 2")
}

func TestStopsOffTheMapAreNamed(t *testing.T) {
	village(t)
	testkit.Put(t, "far.csv", "name,lat,lon,demand\nDepot,0.5,10.001,0\nFarm,0.4955,10.003,1\nParis,48.85,2.35,1\n")
	out := run(t, exitInfeasible, "solve far.csv --map village.osm.pbf")
	testkit.Says(t, out.stdout+out.stderr, "Paris is outside the map", "Farm is more than 250 m from the nearest road")
}

func TestWhatAMapCannotDoIsSaid(t *testing.T) {
	village(t)
	for args, want := range map[string]string{
		"town.csv --map village.osm.pbf":                  "none of the stops lies on",
		"cross.csv --map village.osm.pbf":                 "these stops lie on a plane",
		"town.csv --map cross.csv":                        "not an OpenStreetMap extract",
		"town.csv --profile van":                          "give one with --map",
		"town.csv --traffic 1.2":                          "give a lower --speed",
		"orders.csv --map village.osm.pbf --profile tram": "give car, van, truck or bicycle",
		"orders.csv --map village.osm.pbf --traffic 0":    "between 0.5 and 10",
	} {
		if got := run(t, exitError, "solve "+args).stderr; !strings.Contains(got, want) {
			t.Errorf("%s: got %q, want %q", args, got, want)
		}
	}
}
