package table

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geojson"
	"github.com/paulmach/orb/planar"

	"milkrun/app/internal/geo"
)

// feature keeps its properties as written, so that no number passes through a float.
type feature struct {
	ID         json.RawMessage            `json:"id"`
	Geometry   *geojson.Geometry          `json:"geometry"`
	Properties map[string]json.RawMessage `json:"properties"`
}

// readFeatures makes a sheet of a GeoJSON feature collection: a row for each feature and a column for each property.
func readFeatures(text string) (*Sheet, error) {
	features, err := decodeFeatures(text)
	if err != nil {
		return nil, err
	}
	sheet := &Sheet{usesPoint: true, features: true}
	keys := map[string]bool{}
	features = slices.DeleteFunc(features, func(f numberedFeature) bool {
		if f.Geometry == nil || f.Geometry.Geometry().Dimensions() != 1 {
			for key := range f.Properties {
				keys[key] = true
			}
			return false
		}
		sheet.lines++
		return true
	})
	if len(keys) > maxColumns {
		return nil, fmt.Errorf("the features have more than %d properties", maxColumns)
	}
	names := slices.Sorted(maps.Keys(keys))
	header := slices.Concat([]string{"Longitude", "Latitude"}, names, []string{"Feature id"})
	sheet.rows = []row{{}}
	for _, f := range features {
		cells := make([]string, 2, len(header))
		if f.Geometry != nil {
			at, isPoint := f.Geometry.Geometry().(orb.Point)
			if !isPoint {
				at, _ = planar.CentroidArea(f.Geometry.Geometry())
				sheet.areas++
			}
			cells[0], cells[1] = formatFloat(at[0]), formatFloat(at[1])
			if !(geo.Point{Lat: at[0], Lon: at[1]}).Valid() && !(geo.Point{Lat: at[1], Lon: at[0]}).Valid() {
				header[0], header[1] = "X", "Y" // a projected coordinate system
			}
		}
		for _, name := range names {
			cells = append(cells, propertyText(f.Properties[name]))
		}
		sheet.rows = append(sheet.rows, newRow(f.number, append(cells, propertyText(f.ID))))
	}
	sheet.rows[0] = newRow(0, header)
	return sheet, nil
}

type numberedFeature struct {
	feature
	number int
}

// decodeFeatures reads one feature at a time, so that a file with too many is refused early.
func decodeFeatures(text string) (features []numberedFeature, err error) {
	decoder := json.NewDecoder(strings.NewReader(text))
	explain := func(err error) error {
		var whole json.RawMessage
		if syntax, ok := errors.AsType[*json.SyntaxError](json.Unmarshal([]byte(text), &whole)); ok {
			return fmt.Errorf("line %d is not valid JSON: %w", 1+strings.Count(text[:min(int(syntax.Offset), len(text))], "\n"), syntax)
		}
		return err
	}
	errNoFeatures := errors.New(`it is not a GeoJSON feature collection: it has no list of "features"`)
	token, err := decoder.Token()
	for token != json.Delim('[') {
		if err != nil || !decoder.More() {
			return nil, explain(errNoFeatures)
		}
		if token, err = decoder.Token(); token == "features" {
			token, err = decoder.Token()
		} else if err == nil {
			err = decoder.Decode(new(json.RawMessage))
		}
	}
	for decoder.More() {
		next := numberedFeature{number: len(features) + 1}
		if decodeFeature(decoder, &next.feature) != nil {
			return nil, explain(fmt.Errorf("feature %d has no valid geometry or properties", next.number))
		}
		if features = append(features, next); len(features) > 2*maxRows { // routes may lie among the stops
			return nil, errTooManyRows
		}
	}
	return features, explain(nil)
}

func decodeFeature(decoder *json.Decoder, f *feature) (err error) {
	defer func() {
		if recover() != nil { // orb follows a null member of a geometry collection
			err = errors.ErrUnsupported
		}
	}()
	if err := decoder.Decode(f); err != nil {
		return err
	}
	if f.Geometry != nil {
		// orb reads a missing or null coordinate as zero.
		if at, ok := f.Geometry.Geometry().(orb.Point); f.Geometry.Geometry().Bound().IsEmpty() || ok && at == (orb.Point{}) {
			f.Geometry = nil
		}
	}
	return nil
}

// propertyText returns a property as a cell would hold it; a list is joined with semicolons.
func propertyText(raw json.RawMessage) string {
	var text string
	if len(raw) == 0 || (raw[0] == '"' || raw[0] == 'n') && json.Unmarshal(raw, &text) == nil {
		return text
	}
	var list []json.RawMessage
	if raw[0] != '[' || len(raw) > 1000 || json.Unmarshal(raw, &list) != nil {
		return string(raw)
	}
	items := make([]string, len(list))
	for i, item := range list {
		items[i] = propertyText(item)
	}
	return strings.Join(items, "; ")
}

func formatFloat(v float64) string { return strconv.FormatFloat(v, 'f', -1, 64) }

var looksLikeJSON = regexp.MustCompile("^\\s*(?:(?://|```).*\\s*)*(?:\\{\\s*[\"}]|\\[\\s*\\{)")
