package scene_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"io"
	"net/http"
	"strings"
	"testing"

	"milkrun/app/internal/document"
	"milkrun/app/internal/maps/mapstest"
	"milkrun/app/internal/maps/online"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/scenario/scenariotest"
	"milkrun/app/internal/scene"
	"milkrun/app/internal/testkit"
	"milkrun/render"
)

func exported(t *testing.T, e scene.Export, format render.Format, s *scenario.Scenario) []byte {
	t.Helper()
	var out bytes.Buffer
	testkit.Must(t, e.Write(t.Context(), &out, format, s))
	return out.Bytes()
}

func TestTheExtensionPicksTheFormat(t *testing.T) {
	for path, want := range map[string]render.Format{"a.png": render.PNG, "b.c/D.SVG": render.SVG, "e.pdf": render.PDF, "f.jpg": "", "png": ""} {
		if got, ok := scene.FormatOf(path); ok != (want != "") || ok && got != want {
			t.Errorf("%s gives %q, %v", path, got, ok)
		}
	}
}

func TestExportsCarryTitleLegendAndProofStatus(t *testing.T) {
	s := shops(t)
	text := pdfText(t, exported(t, scene.Export{}, render.PDF, s))
	testkit.Says(t, text, append([]string{s.Title, "Proved optimal", "Distance 24", "210/250", "250/250", "2 stops · distance 12"}, names...)...)
	testkit.Says(t, pdfText(t, exported(t, scene.Export{Kind: scene.BoundsKind}, render.PDF, s)), s.Title, "Proved optimal", "Lower bound 24", "Gap closed")
}

func TestAPDFOfA4sProportionsIsA4(t *testing.T) {
	pdf := exported(t, scene.Export{Page: scene.Page{Width: 2480, Height: 3508}}, render.PDF, shops(t))
	if !bytes.Contains(pdf, []byte("/MediaBox [0 0 595.50 842.25]")) {
		t.Error("the page is not 210 mm by 297 mm")
	}
}

func TestTheReportHasSummaryBaselineAndAPageForEachDriver(t *testing.T) {
	s := shops(t)
	s.Baseline = s.Result.Milestones[0].Plan
	s.Stops[2].Address = "Οδός Ερμού 12"
	var report bytes.Buffer
	testkit.Must(t, scene.WriteReport(t.Context(), &report, s, nil))
	pages := strings.Split(strings.TrimSuffix(pdfText(t, report.Bytes()), "\f"), "\f")
	if len(pages) != 5 {
		t.Fatalf("the report has %d pages", len(pages))
	}
	testkit.Says(t, pages[0], s.Title, "Proved optimal", "It is proved that no plan is shorter than 24.")
	testkit.Says(t, pages[0]+pages[1], "How the search went", "Lower bound 24")
	testkit.Says(t, pages[2], "Against the baseline", "Distance 32 24 −8", "Routes 4 2 −2")
	testkit.Says(t, pages[3], "Route 1", "1 Café Žižkov 100 ID 1 · Drive 3 110 left", "2 Αθήνα 110 Οδός Ερμού 12 0 left ID 2 · Drive 4", "Back at the depot Drive 5")
	testkit.Says(t, pages[4], "Route 2", "Москва", "A<B & C")
}

func TestAScenarioWithNoResultCanBeExportedAndPresented(t *testing.T) {
	unsolved := shops(t)
	unsolved.Result = nil
	for _, s := range []*scenario.Scenario{scenario.New(), scenario.NewOnGlobe(), unsolved} {
		for _, kind := range []scene.Kind{scene.MapKind, scene.BoundsKind, scene.ScheduleKind} {
			testkit.Says(t, string(exported(t, scene.Export{Kind: kind}, render.SVG, s)), "Not solved yet")
		}
		testkit.Must(t, scene.WriteReport(t.Context(), io.Discard, s, nil))
		p := scene.NewPresentation(s, scene.Options{Focus: 3})
		if p.Toggle(scene.Driving); p.Route() != 0 || p.Can(scene.Searching) || p.Slide().Status.Text != "Not solved yet" {
			t.Errorf("the presentation shows %+v", p.Slide())
		}
	}
}

// onStreets returns the shops moved to a town, and an export of them over tiles from a server.
func onStreets(t *testing.T, handler http.HandlerFunc) (*scenario.Scenario, scene.Export) {
	t.Helper()
	s := shops(t)
	s.Globe = true
	for i, stop := range s.Stops {
		s.Stops[i].Place = scenario.LatLon(50+stop.Place.Y/300, 14+stop.Place.X/200)
	}
	tiles, err := online.NewTiles(mapstest.Serve(t, handler).TileServer(), t.TempDir(), func() {})
	testkit.Must(t, err)
	t.Cleanup(tiles.Close)
	return solved(t, s), scene.Export{Page: scene.Page{Width: 960, Height: 600}, Options: scene.Options{Tiles: tiles}}
}

// share returns the share of a PNG's pixels that pass a test.
func share(t *testing.T, data []byte, test func(color.NRGBA) bool) float64 {
	t.Helper()
	img, err := png.Decode(bytes.NewReader(data))
	testkit.Must(t, err)
	if img.Bounds() != image.Rect(0, 0, 960, 600) {
		t.Fatalf("the picture's bounds are %v", img.Bounds())
	}
	count := 0
	for i := range 960 * 600 {
		if test(color.NRGBAModel.Convert(img.At(i%960, i/960)).(color.NRGBA)) {
			count++
		}
	}
	return float64(count) / (960 * 600)
}

func isPaper(c color.NRGBA) bool { return c == color.NRGBA{255, 255, 255, 255} }

func TestRoutesAreDrawnOverTilesFromAServerWithItsCredit(t *testing.T) {
	s, export := onStreets(t, mapstest.Tiles)
	picture := exported(t, export, render.PNG, s)
	if paper := share(t, picture, isPaper); paper > 0.55 {
		t.Errorf("%.0f%% of the picture is bare paper", 100*paper)
	}
	for route := 1; route <= 2; route++ {
		if share(t, picture, func(c color.NRGBA) bool { return c == render.RouteColour(route, false) }) < 0.001 {
			t.Errorf("route %d is not to be seen", route)
		}
	}
	testkit.Says(t, pdfText(t, exported(t, export, render.PDF, s)), export.Options.Tiles.Credit())
}

func TestWithoutTilesAnExportFallsBackToTheGrid(t *testing.T) {
	s, export := onStreets(t, http.NotFound)
	if paper := share(t, exported(t, export, render.PNG, s), isPaper); paper < 0.85 {
		t.Errorf("only %.0f%% of the picture is bare paper", 100*paper)
	}
}

func TestACancelledExportSaysSo(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	s, export := onStreets(t, func(_ http.ResponseWriter, r *http.Request) {
		cancel()
		<-r.Context().Done()
	})
	if err := export.Write(ctx, io.Discard, render.SVG, s); !errors.Is(err, context.Canceled) {
		t.Errorf("the export returns %v", err)
	}
}

func TestADriversPageTellsTheWholeDay(t *testing.T) {
	s := scenariotest.Day(t)
	scenariotest.Set(t, s, "1", "pickup", "1.5")
	scenariotest.SetVehicle(t, s, 0, "drivers", "Ana", "breaks", "Second breakfast 30 min, 9:00-9:20, always")
	testkit.Must(t, document.SetPlan(s, scenariotest.DayPlan()))
	var report bytes.Buffer
	testkit.Must(t, scene.WriteReport(t.Context(), &report, s, nil))
	pages := strings.Split(strings.TrimSuffix(pdfText(t, report.Bytes()), "\f"), "\f")
	testkit.Says(t, strings.Join(pages[:len(pages)-2], " "), "Left out at its price of €12.50", "from North", "may reload")
	testkit.Says(t, pages[len(pages)-2], "Driver: Ana", "Leave with 8 kg, 1.5 m³", "Load for stop 1", "Second breakfast", "Reload at", "Unload 1.5 kg",
		"Load for stop 2", "Needs: fridge", "Collect 3 kg", "Unload 3 kg")
	testkit.Says(t, pages[len(pages)-1], "Start at North", "Collect for stop 6", "Deliver what was collected at stop 5", "Finish at the last stop")
	day := scene.Schedule(s, 1).Routes[0]
	testkit.Equal(t, fmt.Sprint(len(day.Pauses), len(day.Windows), " ", day.Visits[1].Note), "3 1 3 kg on board")
}
