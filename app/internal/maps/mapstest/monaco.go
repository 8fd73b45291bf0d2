package mapstest

import (
	"os"
	"path/filepath"
	"testing"

	"milkrun/app/internal/testkit"
)

// Data returns the path of a file of the public geo data set, or skips the test if it is absent.
func Data(tb testing.TB, name string) string {
	tb.Helper()
	return testkit.Path(tb, "geo/"+name)
}

// Monaco runs a real OSRM on Monaco's roads until the test ends, and returns its address. It skips the test unless
// MILKRUN_OSRM names the folder that assets/setup/osrm.sh prints.
func Monaco(tb testing.TB) string {
	tb.Helper()
	home := os.Getenv("MILKRUN_OSRM")
	if home == "" {
		tb.Skip("needs a real OSRM: run `make test`, or set MILKRUN_OSRM=$(assets/setup/osrm.sh)")
	}
	osrm := OSRM{Home: home, Prepared: filepath.Join(tb.TempDir(), "monaco.osrm")}
	_, err := osrm.Prepare(tb.Context(), Data(tb, "osm/monaco.osm.pbf"))
	testkit.Must(tb, err)
	address, stop, err := osrm.Serve(tb.Context())
	testkit.Must(tb, err)
	tb.Cleanup(func() { stop() })
	return address
}
