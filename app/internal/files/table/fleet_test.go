package table

import (
	"fmt"
	"strings"
	"testing"

	"milkrun/app/internal/files/literal"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/testkit"
)

// fleetOf applies pasted rows to a scenario on the globe, and returns its vehicle types or the error.
func fleetOf(t *testing.T, rows string) string {
	t.Helper()
	s := imported(t, "name,lat,lon,demand,vehicles allowed\nDepot,50,5,0,\na,50.1,5,1,van", Options{}).Scenario
	book, err := Paste(rows)
	testkit.Must(t, err)
	fleet, err := book.Fleet(literal.AnyMark, "")
	if err == nil {
		_, err = fleet.Apply(s, nil)
	}
	if err != nil {
		if len(s.Vehicles) != 1 || s.Vehicles[0].Capacity.Valid {
			t.Errorf("a refused table changed the fleet to %v", s.Vehicles)
		}
		return err.Error()
	}
	var types []string
	for k := range s.Vehicles {
		var cells []string
		for f := range scenario.VehicleStart {
			cells = append(cells, s.VehicleText(k, f))
		}
		types = append(types, strings.Join(cells, "|"))
	}
	return fmt.Sprint(types)
}

func TestATableOfVehiclesBecomesTheFleetOrSaysWhyNot(t *testing.T) {
	for rows, want := range map[string]string{
		"Our fleet\nVehicle;Capacity (kg);Count;Fixed cost;Cost per km;Shift (h)\nVan;1.200,5;2;30;0,4;7,5\nLorry;8.000;;90;1,1;9:30\nTotal;;2": "" +
			"[van|1200.5|2|30|0.4|||450 Lorry|8000||90|1.1|||570]",
		"vehicle_id,vehicle_type,vehicle_capacity,max_distance\n1,van,8,200\n2,truck,20,\n3,van,8,200": "[van|8|2||||200| truck|20|1|||||]",
		"type,capacity\nvan,8\nvan,9":         "[van (1)|8|1||||| van (2)|9|1|||||]",
		"type,capacity\nvan,-8":               "row 2, column “capacity”: the capacity cannot be negative",
		"type,capacity\nvan,3.5 t\ncar,2 m3":  "row 3, column “capacity”: “2 m3” is in another unit",
		"type,capacity\nbike,8":               `no vehicle type "van"`,
		"type,capacity,speed (mph)\nvan,8,30": "is not in kilometres",
		"name,lat,lon,demand\nDepot,50,5,0\n": "needs a column headed Capacity",
	} {
		if got := fleetOf(t, rows); !strings.Contains(got, want) {
			t.Errorf("%q gives %s, want %s", rows, got, want)
		}
	}
}

func TestOtherTablesAreNotTakenForStops(t *testing.T) {
	for rows, want := range map[string]string{
		"id,lat,lng,capacity,amount\nvehicle1,52.4,13.4,40,10\nvehicle2,52.5,13.3,50,20": "table of vehicles",
		"type,capacity\nsmall,8\nlarge,20":                                               "table of vehicles",
		",D,a,b\nD,0,1,2\na,1,0,\nb,2,4,0":                                               "distance matrix",
		"id,x,y\nx,0,1\ny,1,0":                                                           "no row is marked as the depot",
	} {
		if err := imported(t, rows, Options{}).Err(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %s", rows, err, want)
		}
	}
}
