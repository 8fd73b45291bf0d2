package handout

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"milkrun/app/internal/document"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/scenario/scenariotest"
	"milkrun/app/internal/testkit"
)

func TestTheWorkbookHasAPrintableSheetForEachRouteAndListsWhatIsLeftOut(t *testing.T) {
	const address = "Burgemeester Charles de Kerchovelaan 417 bus 12, 9051 Sint-Denijs-Westrem"
	s := scenariotest.Cross()
	s.Globe, s.Date, s.Drivers, s.Stops[4].Skip = true, "3 May", []string{"", "Ana"}, "Closed"
	s.Stops[3].Address, s.Stops[3].Details = address, []scenario.Detail{{Heading: "Gate code", Text: "0042"}}
	s.Result = scenariotest.Proved(t, s, "1 2", "3")
	path := filepath.Join(t.TempDir(), "day.xlsx")
	testkit.Must(t, SaveRoutes(path, s))
	book, err := excelize.OpenFile(path)
	testkit.Must(t, err)
	defer book.Close()
	testkit.Equal(t, strings.Join(book.GetSheetList(), ", "), "Routes, Summary, Left out, Route 1, Route 2")
	for sheet, want := range map[string][]string{
		"Routes": {address, "0042", "Ana", "Closed"}, "Summary": {"straight lines", "on no route: stop 4"}, "Left out": {"5 Closed]"},
		"Route 2": {"Date: 3 May · Driver: Ana", address, "Gate code: 0042", "Received (sign)"},
	} {
		rows, err := book.GetRows(sheet)
		testkit.Must(t, err)
		testkit.Says(t, fmt.Sprint(rows), want...)
	}
	_, target, err := book.GetCellHyperLink("Route 2", "G7")
	testkit.Must(t, err)
	testkit.Says(t, target, "query=4.000000%2C0.000000")
	height, err := book.GetRowHeight("Route 2", 7)
	testkit.Must(t, err)
	testkit.Equal(t, height >= 45, true)
}

func TestDetailsSurviveTheStopsTable(t *testing.T) {
	s := imported(t, "id,lat,lon,demand,Gate code,Notes\ndepot,50,4,,,\na,50.1,4.1,2,0042,\"Back door, ring twice\"")
	_, content := saved(t, s, "stops.csv", SaveStops)
	testkit.Equal(t, fmt.Sprint(imported(t, content).Stops[1].Details), "[{Gate code 0042} {Notes Back door, ring twice}]")
}

// firstRouteSheet saves the routes as a workbook, and returns the cells of the first one's sheet.
func firstRouteSheet(t *testing.T, s *scenario.Scenario) string {
	t.Helper()
	path, _ := saved(t, s, "routes.xlsx", SaveRoutes)
	book, err := excelize.OpenFile(path)
	testkit.Must(t, err)
	defer book.Close()
	rows, err := book.GetRows("Route 1")
	testkit.Must(t, err)
	return fmt.Sprint(rows)
}

func TestADriverIsToldOfABreakThatLiesOutsideTheRoute(t *testing.T) {
	s := scenariotest.Day(t)
	scenariotest.SetVehicle(t, s, 0, "breaks", "30 min, 9:00-9:20, always; Supper 20 min at 19:00")
	testkit.Must(t, document.SetPlan(s, scenariotest.DayPlan()))
	testkit.Says(t, firstRouteSheet(t, s), ". Supper can be taken before or after this route.")
}

func TestRouteSheetsHoldEveryStepOfADayAndTheStopsTableEveryRule(t *testing.T) {
	s := scenariotest.Day(t)
	s.Vehicles[0].Breaks[0].Always = true
	testkit.Must(t, document.SetPlan(s, scenariotest.DayPlan()))
	_, content := saved(t, s, "routes.csv", SaveRoutes)
	testkit.Says(t, content, "Load 2 (m³)", ",start,N,North,", ",break,", ",reload,0,", "Left out at its price")
	testkit.Says(t, firstRouteSheet(t, s), "Break until", "Reload at", "Load for stop 2", "8 kg, 1.5 m³", "Needs: fridge")

	_, content = saved(t, s, "stops.csv", SaveStops)
	back := imported(t, content)
	for i, stop := range s.Stops {
		testkit.Equal(t, back.IsDepot(back.Index(stop.ID)), s.IsDepot(i))
		for f := range scenario.FieldCount {
			testkit.Equal(t, f.Spec().Key+back.StopText(back.Index(stop.ID), f), f.Spec().Key+s.StopText(i, f))
		}
	}
}
