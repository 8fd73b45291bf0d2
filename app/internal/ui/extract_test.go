package ui

import (
	"bytes"
	"net/http"
	"testing"
	"time"

	"milkrun/app/internal/maps/mapstest"
	"milkrun/app/internal/maps/osm/osmtest"
	"milkrun/app/internal/roads"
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
