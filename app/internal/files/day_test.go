package files

import (
	"fmt"
	"io"
	"strings"
	"testing"

	"milkrun/app/internal/document"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/testkit"
)

// tinyCordeau has depots 3 and 4, each 1 away from a customer. The first customer opens long after its depot.
const tinyCordeau = `6 1 2 2
8 10
0 20
1 1 0 5 10 1 2 1 2 50 60
2 9 0 0 15 1 2 1 2 0 99
3 0 0 0 0 0 0 0 99
4 10 0 0 0 0 0 0 99
`

const tinyLiLim = `2 10 1
0 0 0 0 0 99 0 0 0
1 3 0 5 0 99 0 0 2
2 3 4 -5 0 99 0 1 0
`

const tinyTrips = `RELEASE_TIME_SECTION
1 0
2 0
3 0
4 50
VEHICLES_RELOAD_DEPOT_SECTION
1 1`

// solved returns the scenario with a plan, given as the text of a file, for its result.
func solved(t *testing.T, s *scenario.Scenario, content string) *scenario.Scenario {
	t.Helper()
	plan, _, err := parsePlan([]byte(content), s)
	testkit.Must(t, err)
	testkit.Must(t, document.SetPlan(s, plan))
	return s
}

func TestEachFormatAndDialectCostsAndRefusesPlansInItsOwnWay(t *testing.T) {
	typed := func(kind, more string) string { return strings.Replace(tinyWith(more), "CVRP", kind, 1) }
	twoDepots := strings.Replace(tinyWith("VEHICLES_DEPOT_SECTION\n1 1\n2 2"), "1\n-1", "1\n2\n-1", 1)
	for name, c := range map[string]struct {
		problem, plan string
		cost          float64
		broken        string
	}{
		"Cordeau":                {tinyCordeau, "Route #1: 1\nRoute #2: 2", 4, "Route #1: 2\nRoute #2: 1\nVehicle #1: From depot 3"},
		"Li and Lim":             {tinyLiLim, "Solution\nRoute 1 : 1 2", 12, "Route 1 : 2 1"},
		"open routes":            {strings.Replace(typed("OVRP", ""), "tiny", "T-n4-k1", 1), "Route #1: 1 3 2", 10, "Route #1: 1\nRoute #2: 2 3"},
		"prizes":                 {typed("CPTP", "PRIZE_SECTION\n1 0\n2 9\n3 0\n4 2.5"), "Route #1: 1", 8.5, "Route #1: 1 1"},
		"backhauls by node":      {typed("VRPB", "VEHICLES : 2\nBACKHAUL_SECTION\n2 -1"), "Route #1: 2 1\nRoute #2: 3", 22, "Route #1: 2 3 1"},
		"backhauls by amount":    {typed("VRPB", "BACKHAUL_SECTION\n1 0\n2 0\n3 4\n4 0"), "Route #1: 1 3 2", 14, "Route #1: 2 3 1"},
		"pickups in any order":   {tinyWith("BACKHAUL_SECTION\n1 0\n2 5\n3 0\n4 3"), "Route #1: 1 2 3", 16, "Route #1: 1 3\nRoute #2: 2 2"},
		"reloads":                {tinyWith(tinyTrips), "Route #1: 1 0 2 3", 18, "Route #1: 1\nRoute #2: 2 3"},
		"several depots":         {twoDepots, "Route #1: 0 2 0\nRoute #2: 1 3 1", 16, "Route #1: 2 1 3"},
		"a free start":           {tinyWith("VEHICLES_MAX_DURATION : 14\nTIME_WINDOW_SECTION\n1 0 99\n2 50 60\n3 0 99\n4 0 99"), "Route #1: 1 3 2", 14, "Route #1: 1 2 3"},
		"a tour from its middle": {tiny, "TOUR_SECTION\n4\n1\n2\n5\n3\n-1\nEOF", 18, "TOUR_SECTION\n1\n2\n3"},
	} {
		t.Run(name, func(t *testing.T) {
			s := read(t, c.problem)
			if e := evaluate(t, s, c.plan); !e.Feasible() || e.Cost != c.cost {
				t.Errorf("cost %v, with %v", e.Cost, e.Violations)
			}
			testkit.Equal(t, evaluate(t, s, c.broken).Feasible(), false)
			for _, ext := range []string{".sol", ".json"} {
				e := evaluate(t, s, written(t, ext, solved(t, s, c.plan)))
				testkit.Equal(t, fmt.Sprint(ext, e.Cost, e.Violations), fmt.Sprint(ext, c.cost, []string{}))
			}
		})
	}
}

func TestALimitFromTheOpeningIsWrittenAsTheDepotsClosing(t *testing.T) {
	s := read(t, tinyWith("VEHICLES_MAX_DURATION : 14\nTIME_WINDOW_SECTION\n1 0 99\n2 50 60\n3 0 99\n4 0 99"))
	s.Rules.LeaveWhenBest = false
	testkit.Equal(t, evaluate(t, read(t, written(t, ".vrp", s)), "Route #1: 1 3 2").Feasible(), false)
	testkit.Equal(t, len(Losses("a.vrp", s)), 0)
}

func TestTheResultGivesDepotsReloadsAndLoadsOnlyWhereThereAreAny(t *testing.T) {
	result := strings.Join(strings.Fields(written(t, ".json", solved(t, read(t, tinyWith(tinyTrips)), "Route #1: 1 0 2 3"))), "")
	testkit.Says(t, result, `"stops":["2","3","4"]`, `"start":"1","end":"1"`, `"reloads":[{"before":"3","depot":"1"}]`, `"unserved":[]`,
		`{"type":"reload","id":"1",`, `"leave":50,"on_board":[5]}`)
	result = written(t, ".json", solved(t, read(t, tinyWith("PRIZE_SECTION\n1 0\n2 9\n3 0\n4 2.5")), "Route #1: 1"))
	testkit.Says(t, result, `"cost": 8.5`, `"unserved": ["3", "4"]`, `"prices": 2.5`)
	testkit.Equal(t, strings.Contains(result, "steps"), false)
}

func TestVRPLIBRefusesEachRuleThatItCannotHoldByName(t *testing.T) {
	for want, add := range map[string]func(s *scenario.Scenario) error{
		"shipments":              func(s *scenario.Scenario) error { return s.Ship(1, 2) },
		"several windows":        func(s *scenario.Scenario) error { return s.SetStop(1, scenario.FieldLater, "5-9") },
		"priorities":             func(s *scenario.Scenario) error { return s.SetStop(1, scenario.FieldPriority, "2") },
		"only some of the stops": func(s *scenario.Scenario) error { return s.SetStop(1, scenario.FieldPrice, "2") },
		"shifts":                 func(s *scenario.Scenario) error { return s.SetVehicle(0, scenario.VehicleShiftEnd, "90") },
		"costs by the hour":      func(s *scenario.Scenario) error { return s.SetVehicle(0, scenario.VehicleCostPerHour, "9") },
		"routes that end":        func(s *scenario.Scenario) error { return s.SetVehicle(0, scenario.VehicleStart, "anywhere") },
	} {
		s := read(t, tiny)
		testkit.Must(t, add(s))
		testkit.Refuses(t, writeVRPLIB(io.Discard, s), want)
	}
	testkit.Refuses(t, writeVRPLIB(io.Discard, read(t, tinyVROOM)), "breaks")
}

// A rule that is added to scenarios must be written or refused, never dropped.
func TestNoFieldIsLostOnTheWayThroughVRPLIB(t *testing.T) {
	kept := func(title string, s *scenario.Scenario, same func(back *scenario.Scenario) bool) {
		var out strings.Builder
		if writeVRPLIB(&out, s) == nil && !same(read(t, out.String())) {
			t.Errorf("%s is lost", title)
		}
	}
	for f := scenario.FieldPickup; f < scenario.FieldCount; f++ {
		if s := read(t, tiny); f != scenario.FieldSkills && s.SetStop(1, f, "3") == nil {
			kept(f.Spec().Title, s, func(back *scenario.Scenario) bool { return back.StopText(1, f) == s.StopText(1, f) })
		}
	}
	for f := scenario.VehicleShiftStart; f < scenario.VehicleFieldCount; f++ {
		if s := read(t, tinyWith("VEHICLES_MAX_DURATION : 99")); f != scenario.VehicleSkills && f != scenario.VehicleDrivers && s.SetVehicle(0, f, "3") == nil {
			kept(f.Spec().Title, s, func(back *scenario.Scenario) bool { return back.VehicleText(0, f) == s.VehicleText(0, f) })
		}
	}
	s := read(t, tiny)
	s.Stops[1].Skills = []string{"crane"}
	testkit.Equal(t, read(t, written(t, ".vrp", s)).StopText(1, scenario.FieldAllowed) != "", true)
}
