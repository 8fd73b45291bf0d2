package cli

import (
	"fmt"
	"math"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"milkrun/app/internal/testkit"
)

// The folder inputs, beside the public data, has a small file for each way in which a table has been misread.
func TestTheFilesThatWereMisreadGiveTheirRightAnswers(t *testing.T) {
	cases := testkit.Path(t, "../inputs/cases.tsv")
	out := filepath.Join(t.TempDir(), "stops.csv")
	t.Chdir(filepath.Dir(cases))
	for _, line := range strings.Split(strings.TrimRight(testkit.Read(t, cases), "\n"), "\n")[1:] {
		c := strings.Split(line, "\t")
		file, args, says, keeps := c[0], c[0]+" "+c[1], c[4], c[5]
		t.Run(file, func(t *testing.T) {
			if file == "late-start.csv" && c[3] == "24.181" {
				// That is two routes. One is shorter, and lasts 7 h 28 min if it leaves at 07:56 and meets the first window as it closes.
				c[3] = "20.860"
			}
			if cost, err := strconv.ParseFloat(c[3], 64); err == nil {
				r := decode[result](t, run(t, exitOK, "solve --json "+args).stdout)
				if r.Status != "optimal" || math.Abs(*r.Cost-cost) > 0.002 {
					t.Errorf("%s at %v, want %v", r.Status, *r.Cost, cost)
				}
			} else if keeps != "" {
				run(t, exitOK, fmt.Sprint("convert ", file, " ", out, " ", c[1]))
				testkit.Says(t, testkit.Read(t, out), keeps)
			} else {
				var said strings.Builder
				Program{Stdout: new(strings.Builder), Stderr: &said}.Run(strings.Fields("solve " + args))
				testkit.Says(t, said.String(), says)
			}
		})
	}
}

func TestWhatIsLeftUnreadStandsBesideTheVerdictInJSONAndInTheSavedFile(t *testing.T) {
	desk(t)
	testkit.Put(t, "orders.csv", "Name,X,Y,Demand,Appointment\nDepot,0,0,0,\nEast,3,0,1,09:30\n")
	const warning = "Column “Appointment” seems to hold times, but is not planned with."
	var both strings.Builder
	Program{Stdout: &both, Stderr: &both}.Run(strings.Fields("solve orders.csv -o day.milkrun"))
	_, afterVerdict, _ := strings.Cut(both.String(), "Proved optimal")
	testkit.Says(t, afterVerdict, "Warning: "+warning)
	testkit.Says(t, run(t, exitOK, "solve --json day.milkrun").stdout, `"warnings": [`, warning)
}

func TestADetourLengthensStraightLinesAndAMarkedRowIsLeftOut(t *testing.T) {
	desk(t)
	testkit.Put(t, "orders.csv", "Name,X,Y,Demand,Skip\nDepot,0,0,0,\nEast,3,0,1,no\nFar,90,0,1,x\n")
	proves(t, 9, "orders.csv --detour 1.5")
}

func TestATimeMatrixAloneIsMinimisedAndMayHoldTheDepot(t *testing.T) {
	desk(t)
	testkit.Put(t, "stops.csv", "Name,Weight (kg),Closes\nAsh,400,00:30\nBirch,400,\n")
	testkit.Put(t, "legs.csv", "origin,destination,seconds\nYard,Ash,600\nYard,Birch,1200\nAsh,Birch,300\n")
	proves(t, 35, "stops.csv --time-matrix legs.csv --capacity 0.8t")
	proves(t, 60, "stops.csv --time-matrix legs.csv --capacity 0.7t --depot Yard")
	testkit.Says(t, run(t, exitOK, "solve --json stops.csv --time-matrix legs.csv").stdout, `"distance_unit": "min"`, "least driving")
	testkit.Says(t, run(t, exitBadInput, "solve stops.csv --time-matrix legs.csv --depot Garage").stderr, "no label for the depot, “Garage”")
	testkit.Says(t, run(t, exitBadInput, "solve stops.csv --time-matrix legs.csv --capacity 2m3").stderr, "m³ cannot be converted to kg")
}

func TestLeavingWhenBestIsTheFormatsChoiceUnlessAFlagSaysOtherwise(t *testing.T) {
	desk(t)
	testkit.Put(t, "late.txt", "6 1 1 1\n8 10\n1 1 0 5 10 1 1 1 50 60\n2 0 0 0 0 0 0 0 99\n")
	testkit.Put(t, "plan.sol", "Route #1: 1\nCost: 2000\n")
	testkit.Says(t, run(t, exitOK, "check late.txt plan.sol --json").stdout, `"leave": 49`, `"unserved": []`)
	run(t, exitInfeasible, "check late.txt plan.sol --leave opening")
	run(t, exitInfeasible, "check late.txt plan.sol --start 10")
	run(t, exitOK, "check late.txt plan.sol --start 10 --leave best")
	testkit.Says(t, run(t, exitBadInput, "check late.txt plan.sol --leave soon").stderr, "--leave", "best or opening")
}
