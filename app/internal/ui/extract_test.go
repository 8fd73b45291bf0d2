package ui

import (
	"bytes"
	"math/rand/v2"
	"net/http"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/widget"

	"milkrun/app/internal/maps/mapstest"
	"milkrun/app/internal/maps/osm/osmtest"
	"milkrun/app/internal/roads"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/testkit"
)

func TestAMapIsDownloadedWithConsentAndFindsPlacesAsOneTypes(t *testing.T) {
	r := newRig(t)
	t.Setenv("HOME", t.TempDir())
	t.Setenv("XDG_CACHE_HOME", t.TempDir())
	server := mapstest.Serve(t, func(w http.ResponseWriter, request *http.Request) {
		http.ServeContent(w, request, "", time.Time{}, bytes.NewReader(osmtest.File(&osmtest.Village().Data)))
	})
	r.pick("Map and roads")
	r.write(server.URL + "/village.html\n")
	r.sees("ends in .osm.pbf")
	r.press("Close")
	r.pick("Map and roads")
	r.write(server.URL + "/village.osm.pbf\n")
	r.sees("will see your internet address")
	testkit.Equal(t, len(server.Requests()), 0)
	r.press("Download")
	r.until("the map", func() bool { return roads.OnMap(r.Current()) })

	r.pick("Find a place")
	r.write("chur")
	r.sees("Church Road")
	r.press("Put the depot here")
	testkit.Equal(t, r.Current().Stops[0].Place.Known, true)
	testkit.Equal(t, len(server.Requests()), 1)
}

// onMap returns a window with a map file open.
func onMap(tb testing.TB, path string) *rig {
	r := newRig(tb)
	r.File.Open(path)
	r.until("the map", func() bool { return roads.OnMap(r.Current()) })
	return r
}

func TestAVehicleTypeIsGivenItsRoadProfileInTheFleetsDialog(t *testing.T) {
	path, village := filepath.Join(t.TempDir(), "village.osm.pbf"), osmtest.Village()
	testkit.Put(t, path, string(osmtest.File(&village.Data)))
	r := onMap(t, path)
	for _, node := range "12" {
		at := village.Node(node).Globe()
		r.Stops.Add(scenario.LatLon(at.Lat, at.Lon))
	}
	r.pick("Vehicle types and limits")
	r.press("Add a rule")
	popUp := r.win.Canvas().Focused().(*widget.PopUpMenu)
	test.Tap(popUp.Items[slices.IndexFunc(popUp.Items, func(item fyne.CanvasObject) bool {
		return slices.ContainsFunc(within[*canvas.Text](item), func(text *canvas.Text) bool { return strings.HasPrefix(text.Text, "Road profile") })
	})].(fyne.Tappable))
	r.write("truck 18 t 3.8 m\n")
	r.until("the truck's roads", func() bool { return r.Current().Vehicles[0].Profile != "" && r.Now.Flaw == nil })
	decimetres, _, _ := r.Current().RoadsOf("").Leg(0, 1)
	testkit.Equal(t, (decimetres+5)/10, 600)
}

// BenchmarkFrameStreets measures the window's thread on Malta's map with 200 stops: a frame of a long pan, during which tiles
// are drawn in the background, and moving a stop until it has its legs.
func BenchmarkFrameStreets(b *testing.B) {
	r, random := onMap(b, testkit.Path(b, "osm/malta.osm.pbf")), rand.New(rand.NewPCG(1, 1))
	somewhere := func() scenario.Place {
		return scenario.LatLon(35.86+0.04*random.Float64(), 14.42+0.07*random.Float64())
	}
	for range 201 {
		r.Stops.Add(somewhere())
	}
	r.Replace(planned(b, r.Current().Clone()), "")
	r.until("the roads", func() bool { return !roads.Due(r.Current()) })
	v := r.mapPanel.View
	b.Run("pan", func(b *testing.B) {
		r.On.ShowPlace.Send(r.Current().Stops[0].Place)
		for i := 0; b.Loop(); i++ {
			v.SetView(v.Scene.View.Pan(float64(10-i/200%2*20), 0))
			v.Raster.Generator(int(v.Size().Width), int(v.Size().Height))
		}
	})
	b.Run("move", func(b *testing.B) {
		for b.Loop() {
			if r.Stops.Place(7, somewhere()); roads.Due(r.Current()) {
				b.Fatal("the stop has no legs yet")
			}
		}
	})
}
