package ui

import (
	"math/rand/v2"
	"os"
	"reflect"
	"slices"
	"testing"

	"fyne.io/fyne/v2/driver/desktop"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"milkrun/app/internal/document"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/scenario/scenariotest"
	"milkrun/app/internal/testkit"
	"milkrun/render"
)

// monkeyCommands are the menus' lines that touch no file and no server.
var monkeyCommands = []string{
	"Undo", "Undo", "Undo", "Redo", "Select all", "Find a stop", "Add a stop", "Set the demand", "Make it the", "Delete",
	"Move to another", "Call earlier", "Call later", "Lock the stops", "Unlock the stops", "Remove all locks", "Keep this plan",
	"Edit the baseline", "Remove the baseline", "Fleet", "Table of stops", "Map", "Results", "Load on every", "Vehicle types",
	"Fit new stops", "Copy stops", "Reroute", "Reroute", "Select", "Depot", "Make it a", "Ship from", "Rules for the plan",
}

var monkeyKeys = []fyne.KeyName{
	fyne.KeyEscape, fyne.KeyEscape, fyne.KeyReturn, fyne.KeyTab, fyne.KeyUp, fyne.KeyDown, fyne.KeyLeft, fyne.KeyRight, fyne.KeyEnd, fyne.KeyF2,
}

// draggable is the map, the schedule, or the rows of a list.
type draggable interface {
	fyne.Widget
	fyne.Draggable
	desktop.Mouseable
}

func oneOf[T any](random *rand.Rand, list []T) T { return list[random.IntN(len(list))] }

// flail does one thing at random, also in the middle of a drag or of typing.
func (r *rig) flail(random *rand.Rand) {
	somewhere := func() render.Point {
		if random.IntN(3) == 0 {
			return pt(float64(random.IntN(600)), float64(random.IntN(400)))
		}
		return r.marker(random.IntN(len(r.Now.Stops)))
	}
	held := oneOf(random, []fyne.KeyModifier{0, 0, 0, fyne.KeyModifierShift})
	switch n := random.IntN(12); {
	case n < 3:
		r.pick(oneOf(random, monkeyCommands))
	case n < 5:
		r.keys(oneOf(random, monkeyKeys))
	case n < 7:
		r.write(oneOf(random, []string{"3", "12", "s", "s", "x", "n", "p", "l", "]", "[", "-", "f"}))
	case r.host.TopModal() != nil:
		r.keys(fyne.KeyEscape)
	case n == 7:
		r.stroke(held, somewhere())
	case n == 8:
		r.hold(held, somewhere(), somewhere(), somewhere())
	case n == 9:
		r.mapPanel.View.DragEnd()
		for _, list := range visible[draggable](r) {
			from, to := somewhere(), somewhere()
			list.MouseDown(mouseAt(pt(from.X, from.Y/4), held))
			list.Dragged(&fyne.DragEvent{PointEvent: mouseAt(pt(to.X, to.Y/4), held).PointEvent})
			if random.IntN(2) == 0 {
				list.DragEnd()
			}
		}
	case n == 10:
		r.pressIfShown(oneOf(random, []string{"Cost and bound", "Schedule", "Calls in order", "Left out"}))
		r.table().OnHeader(random.IntN(len(r.table().Columns)))
	case r.cards() != nil:
		test.TapAt(r.cards(), fyne.NewPos(float32(random.IntN(280)), float32(random.IntN(200))))
	}
}

func TestWhateverIsDoneInWhateverOrderCanBeUndone(t *testing.T) {
	seeds := uint64(4)
	if os.Getenv("MILKRUN_LONG") != "" {
		seeds = 150
	}
	r := newRig(t)
	for seed := range seeds {
		random, start := rand.New(rand.NewPCG(seed, 0)), planned(t, scattered(22))
		if start.Clock = true; seed%2 == 1 {
			start = scenariotest.Day(t)
			testkit.Must(t, document.SetPlan(start, scenariotest.DayPlan()))
		}
		r.Replace(start, "")
		for range 250 {
			r.flail(random)
			r.until("the queue to empty", func() bool { return true })
			if err := r.Current().Validate(); err != nil || !slices.IsSorted(r.Selection.Stops) {
				t.Fatalf("seed %d: %v, with the selection %v", seed, err, r.Selection.Stops)
			}
		}
		for r.host.TopModal() != nil {
			r.keys(fyne.KeyEscape)
		}
		r.win.Canvas().Unfocus()
		for r.UndoLabel() != "" {
			r.Commands.Undo.Run()
		}
		if got := r.Current(); got.Fingerprint() != start.Fingerprint() || !reflect.DeepEqual(got.Locks, scenario.Locks{}) {
			t.Fatalf("seed %d: undoing everything did not bring the scenario back", seed)
		}
	}
}
