package cli

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"milkrun/app/internal/maps/osm"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/testkit"
	"milkrun/app/internal/worker"
)

// programVariable has the test binary act as Milkrun, for tests that need a process of its own.
const programVariable = "MILKRUN_TEST_PROGRAM"

func TestMain(m *testing.M) {
	worker.Main()
	osm.Main()
	if os.Getenv(programVariable) != "" {
		os.Exit(Program{Stdout: os.Stdout, Stderr: os.Stderr}.Run(os.Args[1:]))
	}
	os.Exit(m.Run())
}

// The cross has four orders of 1 on the axes. One route round them all is 22 long, and two routes of two are 24.
const (
	crossCSV = "Name,X,Y,Demand\nDepot,0,0,0\nEast,3,0,1\nNørth,0,4,1\nWest,-3,0,1\nSouth,0,-4,1\n"
	crossVRP = "NAME : cross\nTYPE : CVRP\nDIMENSION : 5\nEDGE_WEIGHT_TYPE : EUC_2D\nCAPACITY : 2\n" +
		"NODE_COORD_SECTION\n1 0 0\n2 3 0\n3 0 4\n4 -3 0\n5 0 -4\n" +
		"DEMAND_SECTION\n1 0\n2 1\n3 1\n4 1\n5 1\nDEPOT_SECTION\n1\n-1\nEOF\n"
	townCSV = "id,lat,lon,demand\ndepot,50,5,0\na,50.01,5,1\nb,50,5.02,1\n"
)

// desk makes an empty folder the current one, with the usual files in it. city.csv is too large to prove.
func desk(t *testing.T) {
	t.Chdir(t.TempDir())
	t.Setenv("XDG_CACHE_HOME", t.TempDir())
	city, random := "x,y,demand\n500,500,0\n", rand.New(rand.NewPCG(1, 2))
	for range 300 {
		city += fmt.Sprintf("%d,%d,%d\n", random.IntN(1000), random.IntN(1000), 1+random.IntN(20))
	}
	for name, text := range map[string]string{"cross.csv": crossCSV, "cross.vrp": crossVRP, "town.csv": townCSV, "city.csv": city} {
		testkit.Put(t, name, text)
	}
}

type printed struct{ stdout, stderr string }

// run carries out a command line that must end with a status. DATA/ in it stands for the public data, without which
// the test is skipped.
func run(t *testing.T, status int, line string) printed {
	t.Helper()
	args := strings.Fields(line)
	for i, arg := range args {
		if file, public := strings.CutPrefix(arg, "DATA/"); public {
			args[i] = testkit.Path(t, file)
		}
	}
	var stdout, stderr strings.Builder
	window := func(path, extract string) error { return errors.New("window on [" + path + "] [" + extract + "]") }
	if got := (Program{Version: "9.8.7", Window: window, Stdout: &stdout, Stderr: &stderr}).Run(args); got != status {
		t.Errorf("milkrun %s: exit status %d, want %d\n%s%s", line, got, status, &stderr, &stdout)
	}
	return printed{stdout.String(), stderr.String()}
}

// result is the JSON that the commands promise.
type result struct {
	Status, Method, Reason string
	Cost, Bound, Seconds   *float64
	Routes                 []struct {
		Stops          []string
		Load, Distance float64
	}
	Trace []scenario.Point
	Fixes []string
	// The rest are from check, compare and sweep.
	Valid              bool
	Violations         []string
	LPBound            *float64 `json:"lp_bound"`
	Rows, Columns      int
	Vehicles, Capacity float64
}

func decode[T result | []result](t *testing.T, text string) (value T) {
	t.Helper()
	if err := json.Unmarshal([]byte(text), &value); err != nil {
		t.Fatalf("%v in %s", err, text)
	}
	return value
}

func near(value *float64, want float64) bool { return value != nil && math.Abs(*value-want) <= 0.001 }

// proves solves with the arguments, and expects a proof of the cost.
func proves(t *testing.T, cost float64, args string) result {
	t.Helper()
	out := run(t, exitOK, "solve --json "+args).stdout
	r := decode[result](t, out)
	if r.Status != "optimal" || !near(r.Cost, cost) || !near(r.Bound, cost) {
		t.Errorf("solve %s: want a proof of %v, got %.200s", args, cost, out)
	}
	return r
}

func TestWithNoCommandTheWindowOpens(t *testing.T) {
	desk(t)
	testkit.Says(t, run(t, exitFailure, "").stderr, "window on []")
	testkit.Says(t, run(t, exitFailure, "cross.vrp").stderr, "window on [cross.vrp]")
	testkit.Says(t, run(t, exitFailure, "town.csv --map town.osm.pbf").stderr, "window on [town.csv] [town.osm.pbf]")
}

func TestTheVersionNamesOursAndTheEngines(t *testing.T) {
	testkit.Says(t, run(t, exitOK, "--version").stdout, "Milkrun 9.8.7", "HiGHS 1.")
}

func TestEachCommandsHelpGroupsItsFlags(t *testing.T) {
	for _, command := range []string{"solve", "check", "convert", "compare", "sweep"} {
		testkit.Says(t, run(t, exitOK, command+" --help").stdout, "milkrun "+command, "--quiet", "The problem:\n      --capacity", "Files to write:")
	}
}

func TestTheShellCompletesCommandsAndMethods(t *testing.T) {
	testkit.Says(t, run(t, exitOK, "completion bash").stdout, "__start_milkrun")
	testkit.Says(t, run(t, exitOK, "__complete sw").stdout, "sweep")
	testkit.Says(t, run(t, exitOK, "__complete solve --method 2").stdout, "2cf-m")
}

func TestBadInputIsRefusedWithItsCauseAndNothingIsWritten(t *testing.T) {
	desk(t)
	testkit.Put(t, "broken.vrp", strings.Replace(crossVRP, "3 0 4", "3 0 four", 1))
	testkit.Put(t, "bad.csv", crossCSV+"Mill,1,1,-2\n")
	testkit.Put(t, "nodepot.csv", "x,y,demand\n1,1,1\n2,2,1\n")
	before, _ := os.ReadDir(".")
	for line, cause := range map[string]string{
		"slove cross.vrp":                    "did you mean solve",
		"absent.vrp":                         "absent.vrp",
		"solve":                              "takes FILE",
		"solve absent.vrp":                   "absent.vrp",
		"solve broken.vrp":                   "line 9",
		"solve bad.csv":                      "row 7",
		"solve nodepot.csv":                  "--depot",
		"solve cross.csv --time-unit hours":  "needs --time-matrix",
		"solve cross.csv --fleet cross.csv":  "headed Capacity",
		"solve cross.vrp --separation guess": "mixed, heuristic",
		"check cross.vrp cross.csv":          ".sol, .json or .milkrun",
		"solve city.csv --capacity 100 --method gg --memory-limit 10MB -o plan.sol": "would not fit in memory",
		"solve cross.vrp --colour":                     "--colour",
		"solve cross.vrp --method guess":               "2cf-m",
		"solve cross.vrp --method gg --max-distance 9": "longest distance",
		"solve cross.vrp --method cp --relax":          "no LP bound",
		"solve cross.vrp --separation magic":           "exact-alpha",
		"solve cross.vrp --time-limit soon":            "30s",
		"solve cross.vrp --time-limit -1s":             "30s",
		"solve cross.vrp --memory-limit 12":            "500MB",
		"solve cross.vrp --threads -1":                 "negative",
		"solve cross.vrp --capacity -3":                "--capacity",
		"solve cross.vrp --capacity=":                  "--capacity",
		"solve cross.vrp --vehicles 0":                 "--vehicles",
		"solve cross.vrp --exactly":                    "--vehicles",
		"solve cross.vrp --first 9":                    "--first",
		"solve cross.vrp --rounding some":              "truncate1",
		"solve cross.vrp --depot nowhere":              "nowhere",
		"solve cross.vrp --depot NaN,1":                "NaN",
		"solve cross.vrp --miles":                      "latitudes",
		"solve cross.vrp --sheet Orders":               "--sheet",
		"solve cross.csv --column demand":              "FIELD=HEADING",
		"solve cross.csv --column demand=Weight":       "Weight",
		"solve cross.csv -o cross.csv":                 "would be lost",
		"solve cross.vrp -o a.png -o a.png":            "twice",
		"solve cross.vrp -o a.png -o routes.doc":       "routes.doc",
		"solve cross.vrp -o absent/routes.png":         "no folder absent",
		"solve cross.vrp -o routes.gpx":                "latitudes",
		"solve cross.vrp -o a.lp --method cp":          "MIP",
		"solve cross.vrp --plot bounds.csv":            ".png",
		"solve cross.vrp --report report.png":          ".pdf",
		"solve cross.vrp -o a.png --size big":          "1920x1080",
		"check cross.vrp":                              "FILE and PLAN",
		"check cross.vrp absent.sol":                   "absent.sol",
		"convert cross.vrp plan.sol":                   "no plan",
		"compare cross.vrp --methods gg,guess":         "guess",
		"compare cross.vrp --methods gg,gg":            "twice",
		"compare cross.vrp --separation magic":         "exact-alpha",
		"compare cross.vrp -o table.sol":               ".csv",
		"sweep cross.vrp":                              "one range",
		"sweep cross.vrp --vehicles 5..2":              "backwards",
		"sweep cross.vrp --vehicles 0..2":              "from 1",
		"sweep cross.vrp --vehicles 1..2:0.5":          "whole",
		"sweep cross.vrp --capacity 1..9:0":            "step",
		"sweep cross.vrp --capacity 1..1000000":        "larger step",
	} {
		if out := run(t, exitBadInput, line); !strings.Contains(out.stderr, cause) {
			t.Errorf("milkrun %s: %q is missing from %s", line, cause, out.stderr)
		}
	}
	if after, _ := os.ReadDir("."); len(after) != len(before) || testkit.Read(t, "cross.csv") != crossCSV {
		t.Errorf("the folder now holds %v", after)
	}
}
