package files

import (
	"cmp"
	"os"
	"strings"
	"testing"

	"milkrun/app/internal/document"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/scenario/scenariotest"
	"milkrun/app/internal/testkit"
	"milkrun/app/internal/verdict"
	"milkrun/solver"
)

func version1(t testing.TB) string {
	t.Helper()
	data, err := os.ReadFile("testdata/version1.milkrun")
	testkit.Must(t, err)
	return string(data)
}

// The file was saved by the first release and is never to be regenerated.
func TestAFileOfVersion1StillOpensWithItsProof(t *testing.T) {
	s := read(t, version1(t))
	testkit.Equal(t, verdict.Headline(s.Result, s.Units()), "Proved optimal given the locks · 42.50")
	testkit.Equal(t, s.Stale() || s.Snapshots[0].Scenario.Stale() || s.Notes != nil, false)
	testkit.Equal(t, s.Stops[1].Name+" "+s.StopText(1, scenario.FieldClose), `Café "Ash" & <Co> 09:30`)
	testkit.Equal(t, s.Travel.Distances.At(1, 3), scenario.Forbidden)
	testkit.Equal(t, s.Snapshots[0].Scenario.Travel.Distances, s.Travel.Distances)
	testkit.Equal(t, written(t, Extension, s), strings.Replace(version1(t), `"version": 1`, `"version": 2`, 1))
}

// Nor is this one.
func TestAFileOfVersion2StillOpensWithItsProof(t *testing.T) {
	saved := testkit.Read(t, "testdata/version2.milkrun")
	s := read(t, saved)
	testkit.Equal(t, s.Result.Status == solver.Optimal && !s.Stale(), true)
	testkit.Equal(t, s.LoadUnit+" "+s.Stops[1].Detail("Phone")+" "+s.Stops[2].Skip+" "+s.Travel.Detour.Decimal.String(), "kg 555 01 Cancelled 1.3")
	testkit.Equal(t, written(t, Extension, s), saved)
}

// Nor is this one.
func TestAFileOfVersion2WithEveryRuleOfADayStillOpensWithItsProof(t *testing.T) {
	saved := testkit.Read(t, "testdata/version2-day.milkrun")
	s := read(t, saved)
	testkit.Equal(t, s.Result.Status == solver.Optimal && !s.Stale() && s.Notes == nil, true)
	testkit.Equal(t, s.VehicleText(0, scenario.VehicleBreaks)+" "+s.StopText(s.Index("d"), scenario.FieldDeliverTo), "Lunch 30 min, 12:00–13:00, always e")
	testkit.Equal(t, written(t, Extension, s), saved)
}

func TestADamagedOrNewerScenarioIsRefusedByName(t *testing.T) {
	for want, change := range map[string][2]string{
		"saved by a newer Milkrun, in format version 3":    {`"version": 1,`, `"version": 3, "stops": 7,`},
		`needs a "version"`:                                {`"version": 1,`, ``},
		"not a Milkrun scenario":                           {`"milkrun"`, `"other"`},
		`line 3: Milkrun does not know the field "drones"`: {`"version": 1,`, `"version": 1, "drones": 2,`},
		"line 3: the JSON is damaged":                      {`"version": 1,`, `"version": 1,,`},
		`line 5: "clock" cannot be a JSON string`:          {`"clock": true`, `"clock": "yes"`},
		"the demand has too many digits":                   {`"demand": "1.5"`, `"demand": "1e9999"`},
		`line 8: "lots" is not a number`:                   {`"demand": "1.5"`, `"demand": "lots"`},
		"row 2 of a matrix has 3 numbers":                  {`"3 0 5 -"`, `"3 0 5"`},
		"shares its distances with a state":                {`"distances": 0`, `"distances": 1`},
		"at most 5,000":                                    {`"stops": [`, `"stops": [` + strings.Repeat("{},", 5000)},
	} {
		_, err := parse([]byte(strings.Replace(version1(t), change[0], change[1], 1)), Extension)
		testkit.Refuses(t, err, want)
	}
}

func TestAStoredResultIsCheckedOnOpening(t *testing.T) {
	for name, forge := range map[string]func(*scenario.Result){
		"cost":   func(r *scenario.Result) { r.Cost, r.Bound = 1, 1 },
		"bound":  func(r *scenario.Result) { r.Bound = 1 },
		"plan":   func(r *scenario.Result) { r.Plan.Routes[0].Stops = append(r.Plan.Routes[0].Stops, "nobody") },
		"status": func(r *scenario.Result) { r.Status = solver.Infeasible },
		"flows":  func(r *scenario.Result) { r.Flows = &scenario.Flows{Arcs: []scenario.Flow{{To: 99}}} },
	} {
		s := read(t, version1(t))
		forge(s.Result)
		s = read(t, written(t, Extension, s))
		if r := s.Result; r.Status != solver.Feasible || r.HasBound || r.Cost != 42.5 || len(s.Notes) != 1 {
			t.Errorf("with a forged %s: %+v, notes %q", name, r, s.Notes)
		}
	}
}

func TestABlankScenarioCanBeSaved(t *testing.T) {
	testkit.Equal(t, read(t, written(t, Extension, scenario.NewOnGlobe())).Fingerprint(), scenario.NewOnGlobe().Fingerprint())
}

// A field that the fingerprint missed would leave an old proof standing for a new problem.
func TestEveryDeclaredRuleEndsAProofIsSavedAndCanBeUndone(t *testing.T) {
	typed := func(spec scenario.Spec) string {
		return cmp.Or(map[scenario.Type]string{
			scenario.Names: "Van", scenario.Words: "crane", scenario.StopID: "4", scenario.Terminus: "anywhere", scenario.Depots: "North",
			scenario.RoadProfile: "van", scenario.Windows: "15:00-16:00", scenario.Breaks: "10 min at 15:00", scenario.Moment: "13:30",
		}[spec.Type], "3")
	}
	check := func(spec scenario.Spec, change func(*scenario.Scenario) error) {
		d := document.New(scenariotest.Day(t))
		before := d.Scenario().Fingerprint()
		if spec.Type == scenario.Text || spec.Key == "drivers" || spec.Kind >= d.Scenario().KindCount() {
			return
		}
		testkit.Must(t, d.Edit(spec.Key, change))
		after, saved := d.Scenario().Fingerprint(), read(t, written(t, Extension, d.Scenario())).Fingerprint()
		if d.Undo(); after == before || saved != after || d.Scenario().Fingerprint() != before {
			t.Errorf("%s: %s before, %s after, %s saved and %s undone", spec.Key, before, after, saved, d.Scenario().Fingerprint())
		}
	}
	for f := range scenario.FieldCount {
		check(f.Spec(), func(s *scenario.Scenario) error {
			stop := s.Index(cmp.Or(map[scenario.Field]string{scenario.FieldLoading: "N", scenario.FieldLater: "1"}[f], "3"))
			if f == scenario.FieldDeliverTo {
				return s.Ship(stop, s.Index("4"))
			}
			return s.SetStop(stop, f, typed(f.Spec()))
		})
	}
	for f := range scenario.VehicleFieldCount {
		check(f.Spec(), func(s *scenario.Scenario) error { return s.SetVehicle(0, f, typed(f.Spec())) })
	}
}
