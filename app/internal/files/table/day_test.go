package table

import (
	"fmt"
	"strings"
	"testing"

	"milkrun/app/internal/scenario"
	"milkrun/app/internal/testkit"
)

// day lists what each stop has beyond a name and a place, as "id key=text ...".
func day(s *scenario.Scenario) string {
	var stops []string
	for i, stop := range s.Stops {
		text := stop.ID + map[bool]string{true: " (depot)"}[stop.Depot]
		for f := scenario.FieldDemand; f < scenario.FieldCount; f++ {
			if cell := s.StopText(i, f); cell != "" && cell != "0" {
				text += " " + f.Spec().Key + "=" + cell
			}
		}
		stops = append(stops, text)
	}
	return strings.Join(stops[1:], " | ")
}

func TestTheRulesOfADayAreReadFromTheColumnsThatPlannersWrite(t *testing.T) {
	for table, want := range map[string]string{
		"Demand,Pickup qty\n4,\n,3":                                                    "a demand=4 | b pickup=3",
		"Lieferung (kg),Retouren (t)\n4,0.5\n6,":                                       "a demand=4 pickup=500 | b demand=6",
		"Weight,Job kind\n4,delivery\n6,pickup":                                        "a demand=4 | b pickup=6",
		"Peso,Tipo\n4,Entrega\n6,Recogida":                                             "a demand=4 | b pickup=6",
		"Weight,Type\n4,pickup\n6,pickup":                                              "a demand=4 | b demand=6",
		"Demand,Demand 2 (m³),Pickup 2 (m³)\n4,1.5,\n6,,2":                             "a demand=4 demand2=1.5 | b demand=6 pickup2=2",
		"Qty,Type,Order\n4,pickup,S1\n-4,delivery,S1":                                  "a pickup=4 deliver-to=b | b demand=4",
		"Qty,Action,Shipment ID\n4,drop,7\n4,collect,7":                                "a demand=4 | b pickup=4 deliver-to=a",
		"Demand,Pickup,Deliver to\n,4,b\n,,":                                           "a pickup=4 deliver-to=b | b demand=4",
		"Qty,Window\n1,8:00-12:00; 14:00-17:00\n1,2-5pm or 9am-10am":                   "a demand=1 opens=08:00 closes=12:00 also-open=14:00–17:00 | b demand=1 opens=09:00 closes=10:00 also-open=14:00–17:00",
		"Qty,TW start 1,TW end 1,TW start 2,TW end 2\n1,8:00,9:00,15:00,16:00\n1,,,,":  "a demand=1 opens=08:00 closes=09:00 also-open=15:00–16:00 | b demand=1",
		"Qty,Morning window,Afternoon window\n1,8:00-9:00,15:00-16:00\n1,,13:00-14:00": "a demand=1 opens=08:00 closes=09:00 also-open=15:00–16:00 | b demand=1 opens=13:00 closes=14:00",
		"Qty,Setup time (s),Release time\n1,90,10:30\n1,,":                             "a demand=1 setup=1.5 goods-ready=10:30 | b demand=1",
		"Qty,Required skills\n1,fridge; crane\n1,":                                     "a demand=1 skills=fridge, crane | b demand=1",
		"Qty,Requires\n1,tail lift\n1,":                                                "a demand=1 skills=tail lift | b demand=1",
		"Qty,Requirements\n1,ring at the back door\n1,":                                "a demand=1 | b demand=1",
		"Qty,Refrigerated,Liftgate required\n1,yes,x\n1,no,1":                          "a demand=1 skills=fridge, tail lift | b demand=1 skills=tail lift",
		"Qty,Priority\n1,A\n1,B":                                                       "a demand=1 priority=10 | b demand=1 priority=1",
		"Qty,Urgent\n1,yes\n1,":                                                        "a demand=1 priority=1 | b demand=1",
		"Drop (pallets),Empties (pallets)\n3,1\n2,":                                    "a demand=3 pickup=1 | b demand=2",
		"Qty,Priority\n1,High\n1,low":                                                  "a demand=1 priority=10 | b demand=1",
		"Qty,Priority (1 = highest)\n1,1\n1,3":                                         "a demand=1 priority=3 | b demand=1 priority=1",
		"Qty,Empties to collect\n1,2\n1,":                                              "a demand=1 pickup=2 | b demand=1",
		"Qty to deliver,To collect\n1,3\n2,":                                           "a demand=1 pickup=3 | b demand=2",
		"Qty,Slot\n1,AM\n1,afternoon":                                                  "a demand=1 closes=12:00 | b demand=1 opens=12:00",
		"Qty,Initials\n1,AM\n1,PM":                                                     "a demand=1 | b demand=1",
		"Qty,Window\n1,9 - 5\n1,between 2pm and 4pm":                                   "a demand=1 opens=09:00 closes=17:00 | b demand=1 opens=14:00 closes=16:00",
		"Qty,Window\n1,pre 10am\n1,not before 14:00":                                   "a demand=1 closes=10:00 | b demand=1 opens=14:00",
		"Qty,Window,Ready for loading\n1,from 8:00 to 11:00,9:30\n1,,":                 "a demand=1 opens=08:00 closes=11:00 goods-ready=09:30 | b demand=1",
		"Qty,Temp\n1,Frozen\n1,Ambient":                                                "a demand=1 skills=Frozen | b demand=1",
		"Qty,Temperature\n1,4\n1,-18":                                                  "a demand=1 | b demand=1",
		"Qty,Must deliver,Cost if not delivered\n1,yes,\n1,no,40":                      "a demand=1 priority=1 | b demand=1 price=40",
		"Qty,Penalty\n1,€12.50\n1,":                                                    "a demand=1 price=12.5 | b demand=1",
	} {
		rows := strings.Split(table, "\n")
		im := imported(t, fmt.Sprintf("Name,Lat,Lon,%s\na,50.1,4.1,%s\nb,50.2,4.2,%s", rows[0], rows[1], rows[2]), Options{Depot: "50,4"})
		if got := day(im.Scenario); got != want || im.Err() != nil {
			t.Errorf("%q gives %s, %v\n%s", table, got, im.Err(), said(im))
		}
	}
}

func TestARowWithTwoPlacesIsAShipmentUnlessAllBeginAtOne(t *testing.T) {
	const table = "ID,Pickup lat,Pickup lon,Pickup window,Delivery lat,Delivery lon,Delivery window,Parcels\n" +
		"a,50.3,4.3,8:00-9:00,50.1,4.1,9:00-11:00,2\nb,%s,,50.2,4.2,,1"
	s := accepted(t, fmt.Sprintf(table, "50.4,4.4"), Options{Depot: "50,4"}).Scenario
	testkit.Equal(t, day(s), "a pickup opens=08:00 closes=09:00 pickup=2 deliver-to=a | a demand=2 opens=09:00 closes=11:00 | b pickup pickup=1 deliver-to=b | b demand=1")
	testkit.Equal(t, s.Stops[1].Place, scenario.LatLon(50.3, 4.3))
	testkit.Equal(t, accepted(t, fmt.Sprintf(table, "50.3,4.3"), Options{Depot: "50,4"}).Scenario.Customers(), 2)
}

func TestAShipmentWhoseEndsDisagreeIsRefusedWhole(t *testing.T) {
	im := imported(t, "Name,X,Y,Qty,Type,Order\na,1,1,4,pickup,S\nb,2,2,5,delivery,S\nc,3,3,1,delivery,T", Options{Depot: "0,0"})
	testkit.Refuses(t, im.Err(), "row 2, column “Order”: “S” makes a shipment whose two ends have different amounts")
	testkit.Equal(t, day(im.Scenario), "c demand=1")
}

func TestSeveralDepotsComeFromTheirRowsOrTheirSheetAndGetVehicles(t *testing.T) {
	im := accepted(t, "Name,X,Y,Qty,Type,Loading time\nEast,0,0,,depot,15\na,1,1,4,stop,\nWest,9,9,,depot,20\nb,2,2,5,stop,", Options{})
	testkit.Equal(t, day(im.Scenario)+fmt.Sprint(im.Scenario.IdleDepots(), im.Scenario.Stops[0].Loading), "a demand=4 | West (depot) loading=20 | b demand=5[] 15")
	testkit.Says(t, warnings(im.Scenario), "each depot is taken to have the same vehicles")
	testkit.Refuses(t, imported(t, "Name,X,Y,Qty,Type,Loading time\nEast,0,0,,depot,#REF!\na,1,1,4,stop,\nWest,9,9,,depot,20\nb,2,2,5,stop,", Options{}).Err(), "#REF!")
	im = accepted(t, `{"orders": [{"name": "a", "x": 1, "y": 1, "qty": 4}], "depots": [{"name": "East", "x": 0, "y": 0}, {"name": "West", "x": 9, "y": 9}]}`, Options{})
	testkit.Equal(t, im.Scenario.Stops[0].Name+": "+day(im.Scenario), "East: a demand=4 | West (depot)")
	im = accepted(t, `{"orders": [{"name": "a", "x": 1, "y": 1, "qty": 4}],
		"depots": [{"Depot": "East", "x": 0, "y": 0, "Loading (min)": 5}, {"Depot": "West", "x": 9, "y": 9, "Loading (min)": 15}]}`, Options{})
	testkit.Equal(t, day(im.Scenario)+fmt.Sprint(len(im.Scenario.Notes)), "a demand=4 | West (depot) loading=151")
}

func TestCancelledOrdersAreLeftOutOrWarnedOf(t *testing.T) {
	const table = "Name,X,Y,Qty,%s\na,1,1,4,%s\nb,2,2,5,%s"
	testkit.Equal(t, fmt.Sprint(scenario.LeftOut(accepted(t, fmt.Sprintf(table, "Cancelled?", "yes", "no"), Options{Depot: "0,0"}).Scenario)), "[1]")
	testkit.Says(t, warnings(accepted(t, fmt.Sprintf(table, "Status", "On hold", "Open"), Options{Depot: "0,0"}).Scenario), "“Status” seems to hold cancellations")
}

func TestADriversDayIsReadFromATableOfVehicles(t *testing.T) {
	const stops = "Name,Lat,Lon,Type,Weight (kg),Volume (m3),Skills\nEast,50,4,depot,,,\nWest,50,3,depot,,,\na,50.1,4.1,stop,4,0.5,fridge\nb,50.2,4.1,stop,4,0.5,"
	for table, want := range map[string]string{
		"Capacity (kg),Capacity (l),Depot,Skills\n900,8000,west,fridge":                      "capacity=900 start=West skills=fridge drivers=Ann capacity2=8",
		"Capacity,Shift start,Shift end,Hourly rate,Return to depot\n9,22:00,6:00,€28.50,no": "end=anywhere shift-start=22:00 shift-end=30:00 cost-per-hour=28.5",
		"Working hours,Break (min),Break window\n7:00-15:00,30,11:00-13:00":                  "shift-start=07:00 shift-end=15:00 breaks=30 min, 11:00–12:30",
		"Capacity,break_start,break_end\n9,2027-03-17T13:00:00,2027-03-17T13:45:00":          "breaks=45 min at 13:00",
		"Capacity,Break duration,Break earliest,Break latest\n9,0:20,11:00,13:00":            "breaks=20 min, 11:00–13:00",
		"Capacity,Breaks\n9,15 min 9:00-10:00; 30 min 12:00-13:00":                           "breaks=15 min, 09:00–10:00; 30 min, 12:00–13:00",
		"Capacity,Max driving (h),Max stops,Reload,Speed factor\n9,4.5,12,yes,0.8":           "max-driving=270 max-stops=12 reloads=East, West skills=fridge speed-factor=0.8",
		"Capacity,Round trip,Crane,Reefer\n9,no,no,yes":                                      "end=anywhere skills=fridge drivers=Ann",
		"Capacity,Open route,Features\n9,yes,chilled":                                        "end=anywhere skills=chilled, fridge",
		"Capacity,Start location,End coordinates\n9,\"50.501, 4.502\",\"50.000, 3.000\"":     "start=Ann start end=West",
		"Capacity,Breaks\n9,Tea 15 min at 10:00; 30 min 12:00-13:00":                         "breaks=Tea 15 min at 10:00; 30 min, 12:00–13:00",
		"Capacity (kg),Capacity (m3)\n900,\nBo,900,8":                                        "column “Capacity (m3)” gives no figure for “Ann”",
		"Capacity,Shift\n9,9-5":                                         "shift-start=09:00 shift-end=17:00",
		"Capacity,Shift start,Shift end\n9,22,6":                        "shift-start=22:00 shift-end=30:00",
		"Capacity,Break\n9,45":                                          "column “Break” seems to hold other rules",
		"Capacity,Start lat,Start lon,End lat,End lon\n9,50.5,4.5,50,3": "start=Ann start end=West",
	} {
		im := accepted(t, stops, Options{})
		b, err := Paste("Driver," + strings.Replace(table, "\n", "\nAnn,", 1))
		testkit.Must(t, err)
		fleet, err := b.Fleet(0, "")
		testkit.Must(t, err)
		_, err = fleet.Apply(im.Scenario, im)
		got := fmt.Sprint(err)
		for f := scenario.VehicleCapacity; f < scenario.VehicleFieldCount; f++ {
			if text := im.Scenario.VehicleText(0, f); text != "" && f != scenario.VehicleCount {
				got += " " + f.Spec().Key + "=" + text
			}
		}
		testkit.Says(t, got+warnings(im.Scenario), "<nil>", want)
	}
}

func TestOneColumnMayGiveBreaksInBothForms(t *testing.T) {
	const fixed, loose = "12:00-12:30", "45 mins 11:00-14:00"
	for _, third := range []string{fixed, loose} {
		im := accepted(t, "Name,Lat,Lon,Qty\na,50.1,4.1,4", Options{Depot: "50,4"})
		b, err := Paste("Vehicle,Capacity,Lunch\nA,9," + fixed + "\nB,9," + loose + "\nC,9," + third + "\nD,9," + third + "\nE,9," + third)
		testkit.Must(t, err)
		fleet, err := b.Fleet(0, "")
		testkit.Must(t, err)
		_, err = fleet.Apply(im.Scenario, im)
		testkit.Must(t, err)
		testkit.Equal(t, im.Scenario.VehicleText(0, scenario.VehicleBreaks)+"; "+im.Scenario.VehicleText(1, scenario.VehicleBreaks), "30 min at 12:00; 45 min, 11:00–14:00")
	}
}

func TestDriversOfLikeVehiclesShareATypeAndTakeItsRoutesInTurn(t *testing.T) {
	im := accepted(t, "Name,X,Y,Qty\na,1,1,4", Options{Depot: "0,0"})
	b, err := Paste("Vehicle\tDriver\tCapacity\nVan\tPeeters, Ana\t9\nBike\tCy\t2\nVan\tBo\t9")
	testkit.Must(t, err)
	fleet, err := b.Fleet(0, "")
	testkit.Must(t, err)
	s := im.Scenario
	_, err = fleet.Apply(s, im)
	testkit.Must(t, err)
	s.Result = &scenario.Result{Plan: &scenario.Plan{Routes: []scenario.Route{{Vehicle: "Van"}, {Vehicle: "Bike"}, {Vehicle: "Van"}, {Vehicle: "Van"}}}}
	s.Drivers = []string{"", "Dee"}
	var names []string
	for r := range s.Result.Plan.Routes {
		names = append(names, scenario.Driver(s, r+1))
	}
	testkit.Equal(t, strings.Join(names, "|"), "Peeters Ana|Dee|Bo|")
	named := s.Fingerprint()
	s.Vehicles[0].Drivers = nil
	testkit.Equal(t, s.Fingerprint(), named)
}

func TestACapacityTypedInTwoKindsTakesBothColumns(t *testing.T) {
	const typed = "8 m³, 1.2 t"
	s := accepted(t, "Name,X,Y,Weight (kg),Volume\na,1,1,4,0.5", Options{Depot: "0,0", Capacities: TypedCapacity(typed)}).Scenario
	testkit.Must(t, s.SetEveryVehicle(scenario.VehicleCapacity, typed))
	testkit.Equal(t, fmt.Sprint(day(s), s.Vehicles[0].Capacity.Decimal, s.Vehicles[0].CapacityIn(1).Decimal, s.Notes), "a demand=4 demand2=0.51200 8 []")
}
