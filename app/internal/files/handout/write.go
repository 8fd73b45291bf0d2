// Package handout writes what planners hand on: route sheets and tables of stops, as CSV, TSV, XLSX, GeoJSON or GPX.
package handout

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"milkrun/app/internal/compile"
	"milkrun/app/internal/files"
	"milkrun/app/internal/scenario"
)

// Extensions lists the formats that SaveRoutes and SaveStops write.
func Extensions() []string { return []string{".xlsx", ".csv", ".tsv", ".geojson", ".gpx"} }

// Writes reports whether a file's extension is one of Extensions.
func Writes(path string) bool { return slices.Contains(Extensions(), extension(path)) }

func extension(path string) string { return strings.ToLower(filepath.Ext(path)) }

// CanWrite says why a scenario cannot go into a file of that kind, if it cannot, so that a solve need not be wasted.
func CanWrite(path string, s *scenario.Scenario) error {
	switch ext := extension(path); {
	case !Writes(path):
		return fmt.Errorf("%s: the name must end in one of %s", filepath.Base(path), strings.Join(Extensions(), ", "))
	case (ext == ".geojson" || ext == ".gpx") && !s.Globe:
		return fmt.Errorf("%s: this format holds latitudes and longitudes, and these stops have none", filepath.Base(path))
	}
	return nil
}

// SaveRoutes writes the result's plan as route sheets, GeoJSON or GPX, by the file's extension.
func SaveRoutes(path string, s *scenario.Scenario) error {
	if s.Result == nil || s.Result.Plan == nil {
		return errors.New("there are no routes to write yet")
	}
	if s.Stale() {
		return errors.New("the routes are out of date; solve again first")
	}
	c, err := compile.New(s)
	if err != nil {
		return err
	}
	plan := c.Evaluate(s.Result.Plan)
	return save(path, s, plan.Routes, append([]page{routeSheet(c, plan), summarySheet(s, plan)}, printedSheets(c, plan)...)...)
}

// SaveStops writes the table of stops, which imports again as it was, or their places as GeoJSON or GPX.
func SaveStops(path string, s *scenario.Scenario) error { return save(path, s, nil, stopSheet(s)) }

func save(path string, s *scenario.Scenario, routes []compile.RouteSummary, sheets ...page) error {
	if err := CanWrite(path, s); err != nil {
		return err
	}
	return files.WriteFile(path, func(w io.Writer) error {
		switch extension(path) {
		case ".xlsx":
			return writeWorkbook(w, sheets)
		case ".geojson":
			return writeGeoJSON(w, s, routes)
		case ".gpx":
			return writeGPX(w, s, routes)
		case ".tsv":
			return writeDelimited(w, '\t', sheets[0])
		}
		return writeDelimited(w, ',', sheets[0])
	})
}
