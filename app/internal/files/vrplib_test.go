package files

import (
	"fmt"
	"io"
	"strings"
	"testing"

	"milkrun/app/internal/scenario"
	"milkrun/app/internal/testkit"
)

func TestEveryWeightTypeGivesItsOwnDistance(t *testing.T) {
	for _, c := range []struct {
		kind, from, to string
		want           float64
	}{
		{"EUC_2D", "0 0", "1.5 2", 3},
		{"CEIL_2D", "0 0", "1 1", 2},
		{"CEIL_2D", "0 0", "3 4", 5},
		{"EXACT_2D", "0 0", "1.5 2", 2.5},
		{"MAN_2D", "0 0", "3 -4", 7},
		{"MAX_2D", "0 0", "3 -4", 4},
		{"ATT", "0 0", "10 0", 4},
		{"ATT", "0 0", "30 10", 10},
		{"EUC_3D", "0 0 0", "2 3 6", 7},
		{"MAN_3D", "0 0 0", "2 3 6", 11},
		{"MAX_3D", "0 0 0", "2 3 6", 6},
		{"GEO", "-0.30 0", "0.30 0", 112}, // half a degree either side of the equator
	} {
		s := read(t, fmt.Sprintf("TYPE: TSP\nDIMENSION: 2\nEDGE_WEIGHT_TYPE: %s\nNODE_COORD_SECTION\n1 %s\n2 %s", c.kind, c.from, c.to))
		if got := evaluate(t, s, "Route #1: 1").Cost / 2; got != c.want {
			t.Errorf("%s gives %v, want %v", c.kind, got, c.want)
		}
		testkit.Equal(t, s.Fleet, scenario.Fleet{Rule: scenario.AtMost, Size: 1})
		sameProblem(t, s, read(t, written(t, ".vrp", s)))
	}
}

func TestEveryMatrixLayoutGivesTheSameTable(t *testing.T) {
	for format, numbers := range map[string]string{
		"FULL_MATRIX": "0 12 13 14\n12 0 23 24 13 23\n0 34 14 24 34 9999",
		"UPPER_ROW":   "12 13 14 23 24 34", "LOWER_COL": "12 13 14 23 24 34",
		"LOWER_ROW": "12 13 23 14 24 34", "UPPER_COL": "12 13 23 14 24 34",
		"UPPER_DIAG_ROW": "0 12 13 14 0 23 24 0 34 0", "LOWER_DIAG_COL": "0 12 13 14 0 23 24 0 34 0",
		"LOWER_DIAG_ROW": "0 12 0 13 23 0 14 24 34 0", "UPPER_DIAG_COL": "0 12 0 13 23 0 14 24 34 0",
	} {
		s := read(t, "EDGE_WEIGHT_SECTION\n"+numbers+"\nEDGE_WEIGHT_FORMAT : "+format+"\nEDGE_WEIGHT_TYPE:EXPLICIT\nDIMENSION 4\n")
		for i := range 4 {
			for j := range 4 {
				if got := s.Travel.Distances.At(i, j); i != j && got != float64(10*min(i, j)+max(i, j)+11) {
					t.Errorf("%s has %v at %d, %d", format, got, i, j)
				}
			}
		}
	}
}

func TestTheDepotMayBeAnyNodeAndPlansCountPastIt(t *testing.T) {
	s := read(t, `DIMENSION: 3
EDGE_WEIGHT_TYPE: EXPLICIT
EDGE_WEIGHT_FORMAT: FULL_MATRIX
NODE_COORD_SECTION
0 1 1 Ash Lane
70 2 2 "Birch"
35 3 3
EDGE_WEIGHT_SECTION
0 1 2
10 0 20
100 200 0
DEMAND_SECTION
35 4
0 3
70 0
DEPOT_SECTION
70`)
	testkit.Equal(t, s.Stops[0].Label()+", "+s.Stops[1].Label()+", "+s.Stops[2].Label(), "Birch, Ash Lane, 35")
	e := evaluate(t, s, "Route #1: 1 2")
	testkit.Equal(t, e.Cost, 10+2+200)
	testkit.Equal(t, e.Routes[0].Visits[1].Demand, 4)
}

func TestDistanceCountsServiceTimesWhereThereAreAny(t *testing.T) {
	s := read(t, tinyWith("DISTANCE : 16.00"))
	testkit.Equal(t, s.VehicleText(0, scenario.VehicleMaxDistance), "16")
	s = read(t, tinyWith("DISTANCE : 18\nSERVICE_TIME : 1"))
	e := evaluate(t, s, "Route #1: 1 2 3")
	testkit.Equal(t, e.Cost, 16)
	testkit.Equal(t, e.Violations[0].Text, "Route 1 takes 19, which is 1 over the limit of 18.")
	testkit.Equal(t, len(s.Notes), 0)
}

const tinyFleet = `VEHICLES : 4
CAPACITY_SECTION
1 5
2 8
3 5.0
4 8
VEHICLES_FIXED_COST_SECTION
1 0
2 7
3 0
4 7
VEHICLES_ALLOWED_CLIENTS_SECTION
1 2 3
3 3 2`

func TestIdenticalVehiclesBecomeOneType(t *testing.T) {
	s := read(t, tinyWith(tinyFleet))
	testkit.Equal(t, len(s.Vehicles), 2)
	testkit.Equal(t, s.VehicleText(1, scenario.VehicleCount)+" of "+s.VehicleText(1, scenario.VehicleCapacity), "2 of 8")
	testkit.Equal(t, s.StopText(1, scenario.FieldAllowed)+"|"+s.StopText(3, scenario.FieldAllowed), "|Type 2")
	sameProblem(t, s, read(t, written(t, ".vrp", s)))
}

func TestWhatCannotBeHonouredOrReadIsRefusedWithItsLine(t *testing.T) {
	swap := func(old, text string) string { return strings.Replace(tiny, old, text, 1) }
	for want, content := range map[string]string{
		"line 16: Milkrun cannot honour VEHICLES_MAX_RELOADS": tinyWith("VEHICLES_MAX_RELOADS : 2"),
		"line 16: Milkrun cannot honour SCALE":                tinyWith("SCALE : 100"),
		"line 2: Milkrun cannot solve problems of TYPE PDPTW": swap("CVRP", "PDPTW"),
		"cannot honour the EDGE_WEIGHT_TYPE XRAY1":            swap("EUC_2D", "XRAY1"),
		"line 17: node 2 is not a depot":                      tinyWith("VEHICLES_DEPOT_SECTION\n1 2"),
		"VEHICLES_DEPOT_SECTION lacks vehicle 1":              tinyWith("VEHICLES_DEPOT_SECTION\n2 1"),
		"line 2: a VRPB needs a BACKHAUL_SECTION":             swap("CVRP", "VRPB"),
		"only under the TYPE VRPSPD":                          tinyWith("PICKUP_AND_DELIVERY_SECTION\n1 0 0 9 0 0 0"),
		"line 1: Milkrun reads Cordeau's types 2 and 6":       "1" + tinyCordeau[1:],
		"take 6 more lines, but there are 5":                  tinyCordeau[:strings.LastIndex(tinyCordeau, "4 10 0")],
		"line 4: expected 11 values":                          strings.Replace(tinyCordeau, "1 2 50 60", "1 2 50", 1),
		"line 3: its other end is 3, but no such row names 1": strings.Replace(tinyLiLim, "0 0 2\n", "0 0 3\n", 1),
		"line 3: it picks up 5, but 2 is delivered 6":         strings.Replace(tinyLiLim, "-5", "-6", 1),
		"line 4: a pickup's load is positive":                 strings.Replace(tinyLiLim, "-5", "5", 1),
		"line 13: DEMAND_SECTION has 2 values":                swap("2 1.5", "2 1.5 7"),
		"line 13: the demand -2 is negative":                  swap("2 1.5", "2 -2"),
		`line 13: the demand "1,500" is ambiguous`:            swap("2 1.5", "2 1,500"),
		`line 8: the coordinate "NaN" is not a number`:        swap("2 3 0", "2 NaN 0"),
		"line 8: the node has more than 2 coordinates":        swap("2 3 0", "2 3 0 9"),
		"line 9: node 2 is in NODE_COORD_SECTION twice":       swap("3 0 4", "2 0 4"),
		"line 11: DEMAND_SECTION lacks node 4":                swap("4 3\n", ""),
		"line 15: there is no node 9":                         swap("4 3\n", "9 3\n"),
		"has 4 nodes, but DIMENSION is 5":                     swap(": 4", ": 5"),
		"line 3: DIMENSION is 1000000000":                     swap(": 4", ": 1000000000"),
		"line 5: CAPACITY: the capacity must be above zero":   swap(": 10", ": 0"),
		"line 16: CAPACITY was already given on line 5":       tinyWith("CAPACITY : 11"),
		"line 16: VEHICLES is 0":                              tinyWith("VEHICLES : 0"),
		"CAPACITY_SECTION lacks vehicle 2":                    tinyWith("VEHICLES : 2\nCAPACITY_SECTION\n1 5"),
		"cannot list more than":                               tinyWith("CAPACITY_SECTION\n999999999 5"),
		"stop 2: it would close at 1":                         tinyWith("TIME_WINDOW_SECTION\n1 0 9\n2 5 1\n3 0 9\n4 0 9"),
		"is the file cut short?":                              tiny[:strings.Index(tiny, "DEMAND")],
		"has no EDGE_WEIGHT_TYPE":                             swap("EDGE_WEIGHT_TYPE : EUC_2D", ""),
		"line 20: the file goes on after EOF":                 tiny + tiny,
		"has 3 numbers, but a FULL_MATRIX of 5000 nodes":      "DIMENSION: 5000\nEDGE_WEIGHT_SECTION\n1 2 3",
		"line 3: the weight -1 is negative":                   "DIMENSION: 2\nEDGE_WEIGHT_SECTION\n0 -1 1 0",
		"line 12: a customer needs 7 values":                  strings.TrimSuffix(tinySolomon, "5\n"),
		"this is a plan":                                      "Route #1: 1 2\nCost 3",
		"the file is empty":                                   " \n",
		"not a text file":                                     "PK\x03\x04\x00\x00\x00\x00x",
		"table of stops":                                      "name,x,y\nAsh,1,2",
	} {
		_, err := parse([]byte(content), ".txt")
		testkit.Refuses(t, err, want)
	}
}

func TestAFileAsPeopleSaveItReadsLikeACleanOne(t *testing.T) {
	for _, clean := range []string{tiny, tinySolomon, tinyCordeau, tinyLiLim} {
		var wide []byte
		for _, b := range []byte(clean) {
			wide = append(wide, b, 0)
		}
		for _, content := range []string{
			"\ufeff" + clean, "\xff\xfe" + string(wide), string(wide), strings.ToLower(clean), "\n\n" + clean + "\x1a",
			strings.ReplaceAll(clean, "\n", "\r"), strings.ReplaceAll(clean, "\n", " \r\n\r\n"), strings.ReplaceAll(clean, " ", "\t"),
			strings.ReplaceAll(clean, " ", "\u00a0"), strings.ReplaceAll(clean, "1.5", "1,5"), strings.TrimSuffix(clean, "\nEOF\n"),
		} {
			testkit.Equal(t, read(t, content).Fingerprint(), read(t, clean).Fingerprint())
		}
	}
}

func TestSolomonLegsAreTruncatedAndItsWindowsKept(t *testing.T) {
	s := read(t, tinySolomon)
	e := evaluate(t, s, "Route #1: 1 2")
	testkit.Equal(t, e.Cost, 4.8)
	testkit.Equal(t, e.Routes[0].Return, 33.4)
	testkit.Equal(t, s.Title+", "+s.Fleet.String(), "TINY, at most 3 vehicles")
	sameProblem(t, s, read(t, written(t, ".vrp", s)))
}

func TestWritingVRPLIBRefusesOrWarnsRatherThanLoseARule(t *testing.T) {
	samples := Samples()
	testkit.Refuses(t, writeVRPLIB(io.Discard, samples[1]), "driving times that differ from the distances")
	samples[2].Fleet = scenario.Fleet{Rule: scenario.AtMost, Size: 3}
	testkit.Refuses(t, writeVRPLIB(io.Discard, samples[2]), "a limit on the whole fleet")

	s := read(t, tiny)
	testkit.Equal(t, len(Losses("a.vrp", s)), 0)
	s.Fleet, s.NoSingleStop = scenario.Fleet{Rule: scenario.Exactly, Size: 1}, true
	s.LockTogether("2", "3")
	testkit.Equal(t, len(Losses("a.vrp", s)), 3)
	testkit.Equal(t, len(Losses("a.milkrun", s)), 0)

	cells := make([]float64, 16)
	cells[1] = scenario.Forbidden
	m, err := scenario.NewMatrix(4, cells)
	testkit.Must(t, err)
	testkit.Must(t, s.SetMatrices(m, nil))
	testkit.Refuses(t, writeVRPLIB(io.Discard, s), "forbidden legs, such as that from the depot to stop 2")
}

func TestGreatCirclesAreWrittenOutAndComeBackOnTheGlobe(t *testing.T) {
	s := Samples()[3]
	s.Stops[0].Open = scenario.Optional{}
	back := read(t, written(t, ".vrp", s))
	sameProblem(t, s, back)
	testkit.Equal(t, back.Globe && back.Stops[1].Place == s.Stops[1].Place, true)
}
