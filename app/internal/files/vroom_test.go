package files

import (
	"fmt"
	"strings"
	"testing"

	"milkrun/app/internal/scenario"
	"milkrun/app/internal/testkit"
)

// tinyVROOM has three vans, of which two are alike, and a shipment whose ends share a job's id.
const tinyVROOM = `{
"vehicles": [
  {"id": 7, "start_index": 0, "end_index": 0, "capacity": [4, 0], "time_window": [1600416000, 1600430400],
   "breaks": [{"id": 5, "service": 301, "time_windows": [[1600416050, 1600416050]]}]},
  {"id": 8, "start_index": 0, "end_index": 0, "capacity": [4, 0], "time_window": [1600416000, 1600430400],
   "breaks": [{"id": 6, "service": 301, "time_windows": [[1600416050, 1600416050]]}]},
  {"id": 9, "description": "Ann", "start_index": 2, "capacity": [4, 2], "skills": [1], "speed_factor": 0.7,
   "time_window": [1600416000, 1600430400], "costs": {"fixed": 10, "per_hour": 7200, "per_km": 500}}
],
"jobs": [
  {"id": 1, "location_index": 1, "delivery": [1, 0], "setup": 7, "service": 11, "priority": 3},
  {"id": 2, "location_index": 1, "pickup": [0, 1], "colour": "red"}
],
"shipments": [
  {"amount": [2, 0], "skills": [1], "priority": 2, "pickup": {"id": 1, "location_index": 2}, "delivery": {"id": 1, "location_index": 0}}
],
"matrices": {"car": {"durations": [[0, 101, 200], [103, 0, 50], [207, 53, 0]], "distances": [[0, 10, 20], [10, 0, 5], [20, 6, 0]]}}
}`

func vroomPlan(vehicle int, steps ...string) string {
	for at, step := range steps {
		kind, id, _ := strings.Cut(step, " ")
		steps[at] = fmt.Sprintf(`{"type": %q, "id": %s}`, kind, id)
	}
	return fmt.Sprintf(`{"code": 0, "summary": {}, "routes": [{"vehicle": %d, "steps": [%s]}]}`, vehicle, strings.Join(steps, ","))
}

func TestAVROOMRequestHasVROOMsMeaning(t *testing.T) {
	s := read(t, tinyVROOM)
	testkit.Equal(t, fmt.Sprint(len(s.Vehicles), s.Vehicles[0].Count.Decimal, s.Vehicles[1].Name), "2 2Ann")
	testkit.Equal(t, strings.Join(s.Notes, ""), `VROOM does not plan with these keys, and nor does Milkrun: "colour" in a job.`)

	// The break falls in the middle of the first leg, and only driving is paid.
	e := evaluate(t, s, vroomPlan(8, "job 1"))
	testkit.Equal(t, fmt.Sprint(e.Cost, e.Rank, e.Violations), "204 {4 3 0} []")
	// Each second of the matrix takes Ann 1.43, and she need not return.
	e = evaluate(t, s, vroomPlan(9, "pickup 1", "job 2", "job 1", "delivery 1"))
	testkit.Equal(t, fmt.Sprint(e.Cost, e.Rank, e.Violations), fmt.Sprint(10+2*1.43*(53+103)+0.5*16, scenario.Rank{}, []string{}))
	testkit.Equal(t, fmt.Sprintf("%.2f", 60*e.Duration), "234.08")

	testkit.Equal(t, evaluate(t, s, vroomPlan(7, "job 2")).Feasible(), false) // a capacity of zero
	testkit.Equal(t, evaluate(t, s, vroomPlan(7, "pickup 1", "delivery 1")).Feasible(), false)
	testkit.Equal(t, evaluate(t, s, vroomPlan(9, "job 3")).Feasible(), false)
}

func TestAVROOMSolutionHasTheRequestsIDsAndTimesEvenAfterSaving(t *testing.T) {
	s := read(t, written(t, Extension, solved(t, read(t, tinyVROOM), vroomPlan(7, "job 1"))))
	solution := written(t, "a"+VROOMSolution, s)
	testkit.Says(t, strings.Join(strings.Fields(solution), ""),
		`"summary":{"routes":1,"unassigned":3,"cost":204,"priority":3,"delivery":[1,0],"pickup":[0,0],"setup":7,"service":312,"duration":204,`,
		`{"type":"pickup","id":1,"location_index":2}`, `"vehicle":7,`, `{"type":"break","id":5,"arrival":1600416050,`,
		`{"type":"job","id":1,"job":1,"location_index":1,"arrival":1600416402,"load":[0,0],"setup":7,"service":11,"duration":101,"waiting_time":0,"distance":10,`)
	testkit.Equal(t, evaluate(t, s, solution).Cost, 204)
	testkit.Says(t, written(t, ".json", s), `"vehicle_id": 7`, `"unserved": ["2", "pickup 1", "delivery 1"]`)
	testkit.Refuses(t, CanSave("a"+VROOMSolution, read(t, tinyWith(tinyTrips))), "cannot hold reloads")
}

func TestVROOMsStepsAreTheBaselineAndEqualTimesForEachTypeAreTaken(t *testing.T) {
	s := read(t, strings.NewReplacer(`"id": 9,`, `"id": 9, "type": "van", "steps": [{"type": "start"}, {"type": "job", "id": 2}],`,
		`"service": 11`, `"service": 60, "service_per_type": {"van": 60, "lorry": 5}`).Replace(tinyVROOM))
	testkit.Equal(t, fmt.Sprint(s.Baseline.Routes, s.Stops[s.Index("1")].Service), "[{Ann [2]}] 1")
}

func TestWhatVROOMWouldRefuseOrMilkrunCannotHonourIsNamed(t *testing.T) {
	for want, swap := range map[string][2]string{
		`vehicle 7, break 5: Milkrun cannot honour "max_load"`:  {`"id": 5,`, `"id": 5, "max_load": [0, 0],`},
		`vehicle 9: Milkrun cannot honour "per_task_hour"`:      {`"fixed"`, `"per_task_hour"`},
		`"per_km" without a matrix of "distances"`:              {`"distances"`, `"lengths"`},
		`"per_km" beside a matrix of "costs"`:                   {`"distances"`, `"costs"`},
		`vehicle 9: "matrices" has none for its "profile"`:      {`"id": 9,`, `"id": 9, "profile": "bike",`},
		`job 2: "pickup" has 1 number, but the first vehicle's`: {`[0, 1]`, `[1]`},
		`job 1: "service" must be a whole number from 0 up`:     {`"service": 11`, `"service": -1`},
		`job 1: "priority" is at most 100`:                      {`"priority": 3`, `"priority": 101`},
		`job 1: another job has this "id"`:                      {`"id": 2,`, `"id": 1,`},
		`entry 2 of "jobs": "id" is missing`:                    {`"id": 2,`, ``},
		`job 1: "location_index" is 3, but`:                     {`"location_index": 1`, `"location_index": 3`},
		`job 2: a window in "time_windows"`:                     {`"id": 2,`, `"id": 2, "time_windows": [[5, 1]],`},
		`vehicle 9: it needs a "start" or an "end"`:             {`"start_index": 2,`, ``},
		`"time_window" counts seconds`:                          {`1600416000, 1600430400`, `1600416000000, 1600430400000`},
		`"location" must be [longitude, latitude]`:              {`"id": 2,`, `"id": 2, "location": [null, 4],`},
		`row 1 of "durations"`:                                  {`103`, `null`},
		`row 1 has a diagonal that is not 0`:                    {`103, 0`, `103, 9`},
		`line 12: the JSON is damaged`:                          {`"red"`, `red`},
	} {
		_, err := parse([]byte(strings.Replace(tinyVROOM, swap[0], swap[1], 1)), ".json")
		testkit.Refuses(t, err, want)
	}
	_, err := parse([]byte(strings.NewReplacer(`"id": 9,`, `"id": 9, "type": "van",`, `"setup": 7`, `"setup_per_type": {"van": 1}`).Replace(tinyVROOM)), ".json")
	testkit.Refuses(t, err, `job 1: Milkrun cannot honour "setup_per_type"`)
}
