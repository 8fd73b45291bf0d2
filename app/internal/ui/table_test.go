package ui

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"milkrun/app/internal/document"
	"milkrun/app/internal/files"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/testkit"
	"milkrun/app/internal/ui/kit"
)

// scattered returns n stops at random, with demands up to 20 and vehicles of 100.
func scattered(n int) *scenario.Scenario {
	random, s := rand.New(rand.NewPCG(1, 2)), scenario.New()
	s.Stops[0].Place, s.Vehicles[0].Capacity = scenario.At(500, 500), scenario.Some(scenario.Int(100))
	for i := 1; i <= n; i++ {
		at := scenario.At(float64(random.IntN(1000)), float64(random.IntN(1000)))
		s.Stops = append(s.Stops, scenario.Stop{ID: strconv.Itoa(i), Place: at, Demand: scenario.Int(1 + random.IntN(20))})
	}
	return s
}

// atDemand puts the table's cursor on a row's demand.
func (r *rig) atDemand(row int) {
	kit.Focus(r.table().Body)
	r.table().Body.Choose(row, r.column(scenario.FieldDemand), 0)
}

func TestTypingInTheTableEditsACellAndMovesDown(t *testing.T) {
	r := newRig(t)
	r.Replace(cross(), "")
	r.atDemand(1)
	r.write("8\n9\n")
	if r.demand(1) != "8" || r.demand(2) != "9" || !slices.Equal(r.Selection.Stops, []int{3}) {
		t.Errorf("demands %s and %s, selection %v; want 8 and 9, then stop 3", r.demand(1), r.demand(2), r.Selection.Stops)
	}
}

func TestARefusedCellStaysOpenWithItsReason(t *testing.T) {
	r := newRig(t)
	r.Replace(cross(), "")
	r.atDemand(1)
	r.write("-3\n")
	r.sees("negative")
	r.pick("Solve")
	if r.Search.Running != nil || r.demand(1) != "5" {
		t.Error("the refused demand was taken, or solving went ahead without it")
	}
	r.keys(fyne.KeyEscape)
	if r.table().Body.Editor.Visible() {
		t.Error("Escape left the editor open")
	}
}

func TestAPastedColumnFillsDownOrChangesNothing(t *testing.T) {
	r := newRig(t)
	r.Replace(cross(), "")
	r.atDemand(2)
	r.app.Clipboard().SetContent("1\r\nmany\r\n")
	r.pick("Paste")
	r.sees("because of line 2")
	r.app.Clipboard().SetContent("1\r\n2,5\r\n")
	r.pick("Paste")
	if got := []string{r.demand(1), r.demand(2), r.demand(3), r.demand(4)}; !slices.Equal(got, []string{"5", "1", "2.5", "5"}) {
		t.Errorf("the demands are %v", got)
	}
}

func TestColumnsAppearOnlyWhenTheyAreUsed(t *testing.T) {
	r := newRig(t)
	r.Replace(cross(), "")
	if r.column(scenario.FieldClose) >= 0 || r.column(scenario.FieldAllowed) >= 0 {
		t.Fatalf("a simple problem shows the columns %v", r.table().Columns)
	}
	if err := r.Stops.Set(scenario.FieldClose, "9:30", 1); err != nil {
		t.Fatal(err)
	}
	if r.column(scenario.FieldClose) < 0 {
		t.Error("a closing time did not bring its column")
	}
	r.sees("Schedule")
}

func TestSortingAndSearchingEditTheRightStop(t *testing.T) {
	r, s := newRig(t), cross()
	s.Stops[3].Demand, s.Stops[4].Name = scenario.Int(10), "Mill Lane"
	r.Replace(s, "")
	demand := r.column(scenario.FieldDemand)
	r.table().OnHeader(demand)
	r.table().OnHeader(demand)
	var order []int
	for row := range 2 {
		r.atDemand(row)
		order = append(order, r.Selection.Stops...)
	}
	if !slices.Equal(order, []int{0, 3}) {
		t.Fatalf("falling demand gives the order %v", order)
	}
	r.pick("Find a stop")
	r.write("mill\n")
	r.atDemand(0)
	r.write("2\n")
	if r.demand(4) != "2" {
		t.Errorf("the stop that was found has demand %s, want 2", r.demand(4))
	}
}

func TestFiveThousandRowsDrawOnlyThoseInView(t *testing.T) {
	r := newRig(t)
	r.Replace(scattered(5000), "")
	r.Selection.Pick(4321)
	table := r.table()
	if n := len(test.WidgetRenderer(table.Body).Objects()); n > 250 {
		t.Errorf("the table holds %d objects", n)
	}
	if top := float32(4321)*kit.RowHeight - table.Scroll.Offset.Y; top < 0 || top > table.Scroll.Size().Height-kit.RowHeight {
		t.Errorf("the row of the stop selected on the map is %v below the top of the table", top)
	}
}

func TestUndoBelongsToAFieldOnlyWhileItHoldsTyping(t *testing.T) {
	r := newRig(t)
	r.Replace(cross(), "")
	r.pick("Fleet")
	r.write("25\n7")
	r.pick("Undo")
	if got := r.Current().VehicleText(0, scenario.VehicleCapacity); got != "25" {
		t.Fatalf("undoing the typing changed the capacity to %s", got)
	}
	r.keys(fyne.KeyEscape)
	r.pick("Undo")
	if got := visible[*kit.Field](r)[0].Text; got != "10" {
		t.Errorf("the capacity shows %s, want 10", got)
	}
}

func TestTypingAFleetSizeSetsTheRule(t *testing.T) {
	r := newRig(t)
	r.Replace(cross(), "")
	kit.Focus(visible[*kit.Field](r)[1])
	r.write("x\n")
	r.sees("must be a whole number")
	r.keys(fyne.KeyBackspace)
	r.write("3\n")
	visible[*kit.Choice](r)[0].SetSelected("Exactly")
	if fleet := r.Current().Fleet; fleet != (scenario.Fleet{Rule: scenario.Exactly, Size: 3}) {
		t.Errorf("the fleet is %v", fleet)
	}
}

func TestTheFleetEditorAddsATypeAndShortcutsWaitForIt(t *testing.T) {
	r := newRig(t)
	r.Replace(cross(), "")
	r.pick("Vehicle types")
	r.press("Add a type")
	r.write("Lorry")
	r.pick("New on a blank plane")
	r.press("Done")
	if s := r.Current(); len(s.Vehicles) != 2 || s.Vehicles[1].Name != "Lorry" || s.Customers() != 4 {
		t.Fatalf("the vehicles are %+v, with %d stops", s.Vehicles, s.Customers())
	}
	r.sees("Lorry · capacity 10")
}

func TestNamesStayInViewWhileTheTableScrolls(t *testing.T) {
	r := newRig(t)
	r.File.OpenSample(4)
	g := r.table()
	g.MoveTo(2, len(g.Columns)-1)
	testkit.Equal(t, g.Scroll.Offset.X > 0, true)
	testkit.Says(t, strings.Join(cells(g), "|"), "The Anchor", "fridge")
	g.MoveTo(2, 1)
	testkit.Equal(t, g.Scroll.Offset.X, 0)
}

func TestARuleOfTheDayShowsInTheFleetEditorOnceItIsUsed(t *testing.T) {
	r := timedRig(t, func(*scenario.Scenario) {})
	r.pick("Vehicle types")
	testkit.Equal(t, strings.Contains(r.text(), "Breaks"), false)
	r.press("Done")
	testkit.Must(t, r.SetVehicle(0, scenario.VehicleBreaks, "Lunch 30 min 12:00-13:00"))
	r.sees("30 min break")
	r.pick("Vehicle types")
	r.sees("Breaks")
	testkit.Equal(t, slices.ContainsFunc(visible[*kit.Field](r), func(f *kit.Field) bool { return f.Text == "Lunch 30 min, 12:00–13:00" }), true)
}

func TestTheWindowFitsASmallScreenWhateverItShows(t *testing.T) {
	r := newRig(t)
	for i := range files.Samples() {
		r.File.OpenSample(i)
		if least := r.win.Content().MinSize(); least.Width > 960 || least.Height > 500 {
			t.Errorf("with %s the window needs %v", r.File.Name(), least)
		}
	}
}

// BenchmarkFrameEdit measures all that the window does after one edit, short of painting.
func BenchmarkFrameEdit(b *testing.B) {
	for _, n := range []int{1000, 5000} {
		b.Run(strconv.Itoa(n), func(b *testing.B) {
			r := newRig(b)
			r.Replace(planned(b, scattered(n)), "")
			for i := 0; b.Loop(); i++ {
				if err := r.Stops.Set(scenario.FieldDemand, strconv.Itoa(i%2+1), 7); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

// BenchmarkFrameDrag measures a frame of dragging a stop, and of panning, from the mouse event to the finished image.
func BenchmarkFrameDrag(b *testing.B) {
	for _, gesture := range []string{"stop", "pan"} {
		b.Run(gesture, func(b *testing.B) {
			r := newRig(b)
			r.Replace(planned(b, scattered(1000)), "")
			v, from := r.mapPanel.View, pt(2, 2)
			if gesture == "stop" {
				r.Selection.Pick(7)
				from = r.marker(7)
			}
			r.hold(0, from)
			for i := 0; b.Loop(); i++ {
				v.Dragged(&fyne.DragEvent{PointEvent: mouseAt(pt(from.X+float64(10+i%40), from.Y), 0).PointEvent})
				v.Raster.Generator(int(v.Size().Width), int(v.Size().Height))
			}
		})
	}
}

// planned gives a scenario a plan of ten stops a route, which sweep the plane in strips.
func planned(tb testing.TB, s *scenario.Scenario) *scenario.Scenario {
	stops, plan := slices.Clone(s.Stops[1:]), &scenario.Plan{}
	slices.SortFunc(stops, func(a, b scenario.Stop) int {
		return (int(a.Place.X/100)-int(b.Place.X/100))*2000 + int(a.Place.Y-b.Place.Y)
	})
	for group := range slices.Chunk(stops, 10) {
		var route scenario.Route
		for _, stop := range group {
			route.Stops = append(route.Stops, stop.ID)
		}
		plan.Routes = append(plan.Routes, route)
	}
	if err := document.SetPlan(s, plan); err != nil {
		tb.Fatal(err)
	}
	return s
}

func TestEveryCommandDoesSomething(t *testing.T) {
	for _, c := range newRig(t).Commands.All() {
		if c.Do == nil {
			t.Errorf("nothing carries out %q", c.Label)
		}
	}
}
