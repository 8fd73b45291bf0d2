package files

import (
	"errors"
	"math"
	"strings"

	"milkrun/app/internal/scenario"
)

// weightTypes gives the meaning of each EDGE_WEIGHT_TYPE on two coordinates.
var weightTypes = []struct {
	name     string
	metric   scenario.Metric
	rounding scenario.Rounding
}{
	{"EUC_2D", scenario.Straight, scenario.RoundNearest},
	{"CEIL_2D", scenario.Straight, scenario.RoundUp},
	{"EXACT_2D", scenario.Straight, scenario.RoundNone},
	{"MAN_2D", scenario.Manhattan, scenario.RoundNearest},
	{"MAX_2D", scenario.Maximum, scenario.RoundNearest},
	{"ATT", scenario.ATT, scenario.RoundUp},
	{"GEO", scenario.GEO, scenario.RoundNone},
}

// spatialTypes gives the unrounded distance for each EDGE_WEIGHT_TYPE on three coordinates.
var spatialTypes = map[string]func(dx, dy, dz float64) float64{
	"EUC_3D": func(dx, dy, dz float64) float64 { return math.Sqrt(dx*dx + dy*dy + dz*dz) },
	"MAN_3D": func(dx, dy, dz float64) float64 { return math.Abs(dx) + math.Abs(dy) + math.Abs(dz) },
	"MAX_3D": func(dx, dy, dz float64) float64 { return max(math.Abs(dx), math.Abs(dy), math.Abs(dz)) },
}

func (f *vrplibFile) travel() error {
	kind, weights := f.parts["EDGE_WEIGHT_TYPE"], f.parts["EDGE_WEIGHT_SECTION"]
	f.s.Travel.Unit = f.parts["EDGE_WEIGHT_UNIT_OF_MEASUREMENT"].text
	switch {
	case kind.word() == "EXPLICIT" && !weights.present():
		return kind.errorf("EXPLICIT weights need an EDGE_WEIGHT_SECTION")
	case kind.word() == "EXPLICIT" || !kind.present() && weights.present():
		return f.explicit(weights)
	case !kind.present():
		return errors.New("the file has no EDGE_WEIGHT_TYPE, so its distances are unknown; EUC_2D is the usual one")
	case weights.present():
		return weights.errorf("an EDGE_WEIGHT_SECTION needs the EDGE_WEIGHT_TYPE EXPLICIT, not %.30s", kind.word())
	case !f.parts["NODE_COORD_SECTION"].present():
		return kind.errorf("the EDGE_WEIGHT_TYPE %.30s needs a NODE_COORD_SECTION", kind.word())
	case spatialTypes[kind.word()] != nil:
		return f.spatial(spatialTypes[kind.word()])
	}
	for _, t := range weightTypes {
		if t.name != kind.word() {
			continue
		}
		f.s.Travel.Metric, f.s.Travel.Rounding = t.metric, t.rounding
		if t.metric == scenario.GEO {
			f.s.Globe = true
			for i := range f.s.Stops {
				p := &f.s.Stops[i].Place
				*p = scenario.LatLon(geoDegrees(p.X), geoDegrees(p.Y))
			}
		}
		return nil
	}
	return kind.errorf("Milkrun cannot honour the EDGE_WEIGHT_TYPE %.30s", kind.word())
}

// geoDegrees reads GEO's degrees and minutes, DDD.MM. The degrees are truncated toward zero, also negative ones.
func geoDegrees(v float64) float64 {
	degrees, minutes := math.Modf(v)
	return degrees + 5*minutes/3
}

func (f *vrplibFile) spatial(distance func(dx, dy, dz float64) float64) error {
	n := len(f.s.Stops)
	cells := make([]float64, 0, n*n)
	for i, from := range f.s.Stops {
		for j, to := range f.s.Stops {
			cells = append(cells, distance(from.Place.X-to.Place.X, from.Place.Y-to.Place.Y, f.heights[i]-f.heights[j]))
		}
	}
	f.s.Travel.Rounding = scenario.RoundNearest
	return f.setMatrix(cells)
}

func (f *vrplibFile) setMatrix(cells []float64) error {
	m, err := scenario.NewMatrix(len(f.s.Stops), cells)
	if err != nil {
		return err
	}
	return f.s.SetMatrices(m, nil)
}

// columnsOf returns, for an EDGE_WEIGHT_FORMAT, the columns that each row lists. A triangle by columns is the other
// triangle by rows.
func columnsOf(format string, n int) func(row int) (from, to int) {
	switch format {
	case "FULL_MATRIX":
		return func(int) (int, int) { return 0, n }
	case "UPPER_ROW", "LOWER_COL":
		return func(row int) (int, int) { return row + 1, n }
	case "LOWER_ROW", "UPPER_COL":
		return func(row int) (int, int) { return 0, row }
	case "UPPER_DIAG_ROW", "LOWER_DIAG_COL":
		return func(row int) (int, int) { return row, n }
	case "LOWER_DIAG_ROW", "UPPER_DIAG_COL":
		return func(row int) (int, int) { return 0, row + 1 }
	}
	return nil
}

func (f *vrplibFile) explicit(section part) error {
	n, key := len(f.s.Stops), f.parts["EDGE_WEIGHT_FORMAT"]
	format := key.word()
	if !key.present() {
		format = "FULL_MATRIX"
	}
	columns := columnsOf(format, n)
	if columns == nil {
		return key.errorf("Milkrun cannot honour the EDGE_WEIGHT_FORMAT %.30s", format)
	}
	need, have := 0, 0
	for row := range n {
		from, to := columns(row)
		need += to - from
	}
	for l := range section.rows() {
		for range strings.FieldsSeq(l.text) {
			have++
		}
	}
	if have != need {
		return section.errorf("EDGE_WEIGHT_SECTION has %d numbers, but a %s of %d nodes has %d", have, format, n, need)
	}
	cells := make([]float64, n*n)
	row, column, end := -1, 0, 0
	for l := range section.rows() {
		for word := range strings.FieldsSeq(l.text) {
			for column == end {
				row++
				column, end = columns(row)
			}
			v, err := l.float("the weight", word)
			if err != nil {
				return err
			}
			if v < 0 && row != column {
				return l.errorf("the weight %s is negative", word)
			}
			if cells[row*n+column] = v; format != "FULL_MATRIX" {
				cells[column*n+row] = v
			}
			column++
		}
	}
	if err := f.setMatrix(cells); err != nil {
		return err
	}
	// A file that states a unit beside coordinates in degrees holds road distances between latitudes and longitudes.
	if f.s.Travel.Unit != "" && f.s.CouldBeLatLon() {
		return f.s.ReadAsLatLon()
	}
	return nil
}
