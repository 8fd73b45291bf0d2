package ui

import (
	"bytes"
	"fmt"
	"image/png"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"milkrun/app/internal/files"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/testkit"
	"milkrun/render"
	"milkrun/solver"
)

func TestInARealWindowAProblemIsClickedInSolvedUndoneExportedAndRecovered(t *testing.T) {
	d := newDisplay(t)
	d.open("")
	d.sees("Or try a sample")
	d.click(pt(500, 400))
	d.sees("Now add some stops")
	for i, at := range []render.Point{pt(650, 400), pt(800, 400), pt(500, 300), pt(500, 200)} {
		d.click(at)
		d.sees(fmt.Sprintf("· demand %d", i+1))
	}
	d.keys("ctrl+1")
	d.enter("2")
	d.click(d.sees("needs at least 2 vehicles").Markers[2])
	d.enter("2")
	d.sees("demand 5 · needs at least 3 vehicles")
	d.press("Solve")
	if s := d.answered("Proved optimal"); !strings.Contains(s.Text, "3 routes") {
		t.Fatalf("with a demand of 2 the window says:\n%s", s.Text)
	}

	d.keys("ctrl+z")
	d.sees("Changed since solving")
	d.sees("demand 4 · needs at least 2 vehicles")
	d.press("Solve again")
	d.answered("2 routes")

	d.press("Export")
	d.press("Save…")
	d.sees("Working folder")
	d.enter("routes.png")
	d.sees("routes.png")
	picture := filepath.Join(d.home, "routes.png")
	d.until("the picture", func(sight) bool { _, err := os.Stat(picture); return err == nil })
	if got := routeColoursIn(t, picture); got != 2 {
		t.Errorf("the picture has the colours of %d routes, want 2", got)
	}

	d.until("the autosaved copy", func(sight) bool { return d.autosaved(2) })
	d.open("")
	d.press("Recover")
	d.answered("Proved optimal")
	d.keys("ctrl+s")
	d.sees("Working folder")
	d.enter("round")
	d.sees("Saved round.milkrun")
	s, err := files.Open(filepath.Join(d.home, "round.milkrun"))
	d.must(err)
	reach := func(i int) float64 {
		return math.Hypot(s.Stops[i].Place.X-s.Stops[0].Place.X, s.Stops[i].Place.Y-s.Stops[0].Place.Y)
	}
	if want := 2 * (reach(2) + reach(4)); s.Stale() || s.Result.Status != solver.Optimal || math.Abs(s.Result.Cost-want) > 1e-3 {
		t.Errorf("the saved result is %s at %v, want optimal at %v: out and back along each line", s.Result.Status, s.Result.Cost, want)
	}
	d.keys("ctrl+q")
	d.must(d.window.Wait())
}

func TestInARealWindowADemandShowsAsItIsTyped(t *testing.T) {
	if _, err := exec.LookPath("import"); err != nil {
		t.Skip("ImageMagick is needed: ", err)
	}
	d := newDisplay(t)
	d.open("")
	d.click(pt(500, 400))
	d.sees("Now add some stops")
	d.click(pt(650, 400))
	d.sees("demand 1")
	before := d.still()
	d.keys("7")
	d.until("the field to be painted", func(s sight) bool { return s.Typing == "7" && !bytes.Equal(before, d.screen()) })
}

func TestInARealWindowTheWarningsOfAnImportStandClearOfTheSummary(t *testing.T) {
	d := newDisplay(t)
	path := filepath.Join(d.home, "orders.csv")
	testkit.Put(t, path, "Name,X,Y,Demand,Appointment\nDepot,0,0,0,\nEast,3,0,1,09:30\nWest,-3,0,1,\n")
	d.open(path)
	d.press("Import")
	d.until("the link to follow the summary", func(s sight) bool {
		const summary = "2 stops · demand 2"
		return strings.Contains(s.Text, summary) && s.Places["1 warning"].X > 7*float64(len(summary)) // pixels, of which a letter takes about 6
	})
}

// autosaved reports whether the home folder holds a copy with a finished proof of so many routes.
func (d *display) autosaved(routes int) (found bool) {
	_ = filepath.WalkDir(d.home, func(path string, _ os.DirEntry, _ error) error { // files come and go meanwhile
		if filepath.Ext(path) == files.Extension {
			s, err := files.Open(path)
			found = found || err == nil && provedWith(s, routes)
		}
		return nil
	})
	return found
}

func provedWith(s *scenario.Scenario, routes int) bool {
	return s.Answers(s.Result) && s.Result.Status == solver.Optimal && len(s.Result.Plan.Routes) == routes
}

// routeColoursIn counts the routes whose colour covers a fair part of a picture.
func routeColoursIn(t *testing.T, path string) (routes int) {
	t.Helper()
	file, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	img, err := png.Decode(file)
	if err != nil {
		t.Fatal(err)
	}
	pixels := map[[3]uint32]int{}
	for y := range img.Bounds().Dy() {
		for x := range img.Bounds().Dx() {
			r, g, b, _ := img.At(x, y).RGBA()
			pixels[[3]uint32{r, g, b}]++
		}
	}
	for number := 1; number <= 8; number++ {
		if r, g, b, _ := render.RouteColour(number, false).RGBA(); pixels[[3]uint32{r, g, b}] > 500 {
			routes++
		}
	}
	return routes
}

type order struct{ id, name, address, note string }

// writeOrders saves a workbook of orders with long addresses and notes, windows and places.
func writeOrders(t *testing.T, path string, count int) []order {
	book, random := excelize.NewFile(), rand.New(rand.NewPCG(3, 4))
	put := func(row int, cells ...string) {
		testkit.Must(t, book.SetSheetRow("Sheet1", fmt.Sprint("A", row), &cells))
	}
	put(1, "Order ID", "Customer", "Address", "Latitude", "Longitude", "Weight (kg)", "Opens", "Closes", "Service (min)", "Notes", "Phone")
	put(2, "D", "Depot", "Dok Noord 4, 9000 Gent", "51.06", "3.73", "", "07:30", "19:00")
	var orders []order
	for i := range count {
		o := order{
			fmt.Sprint("SO-", 4100+i), fmt.Sprint(oneOf(random, []string{"Café Zéphyr", "Bakkerij De Gouden Korenaar", "Hôtel Bellevue", "Apotheek Maes"}), " ", i+1),
			fmt.Sprintf("%s %d bus %d, 90%d %s", oneOf(random, []string{"Burgemeester Charles de Kerchovelaan", "Onze-Lieve-Vrouwdreef", "Antwerpsesteenweg"}),
				100+i, 1+i%7, 30+i%9, oneOf(random, []string{"Sint-Denijs-Westrem", "Sint-Amandsberg", "Mariakerke"})),
			fmt.Sprint(oneOf(random, []string{"Gate code", "Ring twice, leave the crates at the back door behind the blue bins and ask for key"}), " ", 7000+i),
		}
		opens := 8 + 2*random.IntN(3)
		put(i+3, o.id, o.name, o.address, fmt.Sprintf("%.5f", 51+random.Float64()/9), fmt.Sprintf("%.5f", 3.63+random.Float64()/5),
			fmt.Sprint(20+random.IntN(60)), fmt.Sprint(opens, ":00"), fmt.Sprint(opens+4, ":00"), "10", o.note, fmt.Sprintf("+32 9 555 01 %02d", i))
		orders = append(orders, o)
	}
	testkit.Must(t, book.SaveAs(path))
	return orders
}

func TestInARealWindowAWorkbookBecomesDriversPagesWithoutTheCancelledOrder(t *testing.T) {
	if _, err := exec.LookPath("pdftotext"); err != nil {
		t.Skip("pdftotext is needed: ", err)
	}
	d := newDisplay(t)
	orders := writeOrders(t, filepath.Join(d.home, "orders.xlsx"), 24)
	cancelled := orders[7]
	d.plan("orders.xlsx")
	d.cancel(cancelled)

	text := strings.Join(strings.Fields(string(d.run("pdftotext", "-raw", d.report("Ana Peeters"), "-"))), " ")
	summary, pages, _ := strings.Cut(text, "Driver: Ana Peeters")
	_, leftOut, _ := strings.Cut(summary, "Left out: no route calls")
	testkit.Says(t, leftOut, cancelled.id, cancelled.name, cancelled.address, "Skipped for today")
	for _, o := range orders {
		if o != cancelled {
			testkit.Says(t, pages, o.name+" "+o.address+" Notes: "+o.note+" Phone: +32", "ID "+o.id)
		} else if strings.Contains(pages, o.address) {
			t.Error("a driver is still sent to the cancelled order")
		}
	}
}

// plan imports a workbook of orders, and waits for routes.
func (d *display) plan(name string) {
	d.t.Helper()
	d.open(filepath.Join(d.home, name))
	d.sees("24 stops")
	d.enter("400")
	d.sees("Allow for detours")
	d.until("the search to be stopped", func(s sight) bool {
		if s.Searching {
			d.keys("Escape")
		}
		return !s.Searching
	})
}

// cancel finds an order and skips it.
func (d *display) cancel(o order) {
	d.t.Helper()
	d.keys("ctrl+f")
	d.enter(o.id)
	d.keys("ctrl+3", "s")
	d.sees("1 stop left out")
}

// report names the first driver, writes the report, and returns its path.
func (d *display) report(driver string) string {
	d.t.Helper()
	d.keys("ctrl+p")
	d.sees("For the drivers")
	d.keys("Tab")
	d.enter(driver)
	d.sees("Working folder")
	d.enter("day.pdf")
	d.sees("Wrote day.pdf")
	return filepath.Join(d.home, "day.pdf")
}
