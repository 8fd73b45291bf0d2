package scenariotest

import (
	"testing"

	"milkrun/app/internal/scenario"
	"milkrun/app/internal/testkit"
)

// Set types cells into the table of stops, as pairs of a field's key and a text.
func Set(t testing.TB, s *scenario.Scenario, id string, cells ...string) {
	t.Helper()
	for ; len(cells) > 0; cells = cells[2:] {
		f := scenario.FieldID
		for f.Spec().Key != cells[0] {
			f++
		}
		testkit.Must(t, s.SetStop(s.Index(id), f, cells[1]))
	}
}

// SetVehicle is Set for a vehicle type.
func SetVehicle(t testing.TB, s *scenario.Scenario, k int, cells ...string) {
	t.Helper()
	for ; len(cells) > 0; cells = cells[2:] {
		f := scenario.VehicleName
		for f.Spec().Key != cells[0] {
			f++
		}
		testkit.Must(t, s.SetVehicle(k, f, cells[1]))
	}
}

// Day is Cross with most rules of a planner's day, at a minute for each unit of distance. A second depot, North, stands
// among the customers, 5 to 6 is a shipment, and 7 is not worth its price. DayPlan keeps every rule.
func Day(t testing.TB) *scenario.Scenario {
	t.Helper()
	s := Cross()
	s.Clock, s.Currency, s.LoadUnit, s.Kinds, s.Rules.LeaveWhenBest = true, "€", "kg", []scenario.Kind{{Unit: "m³"}}, true
	s.Stops = append(s.Stops, scenario.Stop{ID: "N", Name: "North", Depot: true, Place: scenario.At(0, 10)},
		scenario.Stop{ID: "5", Place: scenario.At(0, 2)}, scenario.Stop{ID: "6", Place: scenario.At(0, 1)}, scenario.Stop{ID: "7", Place: scenario.At(90, 0)})
	Set(t, s, "0", "opens", "7:00", "loading", "10")
	Set(t, s, "1", "demand", "8", "demand2", "1.5", "opens", "6:00", "closes", "6:30", "also-open", "9:00-10:00", "setup", "4", "service", "6")
	Set(t, s, "2", "pickup", "3", "skills", "fridge", "goods-ready", "9:30")
	Set(t, s, "5", "pickup", "2", "deliver-to", "6")
	Set(t, s, "7", "price", "12.50")
	SetVehicle(t, s, 0, "name", "Van", "capacity2", "2", "skills", "Fridge", "reloads", "Depot", "cost-per-hour", "28.50",
		"cost-per-distance", "0.45", "breaks", "30 min, 9:00-9:20")
	s.Vehicles = append(s.Vehicles, scenario.Vehicle{Name: "Bike"})
	SetVehicle(t, s, 1, "start", "north", "end", "anywhere", "shift-start", "13:00", "shift-end", "14:00", "cost-per-driving-hour", "20")
	return s
}

func DayPlan() *scenario.Plan { return Routes("Van: 1 0 2", "Bike: 4 3 5 6") }
