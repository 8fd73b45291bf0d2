package geo

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// savedRoads is the saved form of Roads. A matrix row is one string of numbers, with -1 where there is no way, so that
// an indented file has a line for each place and not for each leg.
type savedRoads struct {
	Server      string       `json:"server"`
	Profile     Profile      `json:"profile,omitzero"`
	Places      []savedPlace `json:"places"`
	Decimetres  []string     `json:"decimetres"`
	Deciseconds []string     `json:"deciseconds"`
	Shapes      []savedShape `json:"shapes,omitempty"`
	Others      []*Roads     `json:"others,omitempty"`
}

type savedPlace struct {
	Point
	Snap float64 `json:"snap"`
}

type savedShape struct {
	From     int    `json:"from"`
	To       int    `json:"to"`
	Polyline string `json:"polyline6"`
}

// MarshalJSON writes the form in which a scenario stores its roads.
func (r *Roads) MarshalJSON() ([]byte, error) {
	n := len(r.places)
	saved := savedRoads{Server: r.server, Profile: r.profile, Others: r.others, Decimetres: formatRows(r.distance, n), Deciseconds: formatRows(r.duration, n)}
	for i, p := range r.places {
		saved.Places = append(saved.Places, savedPlace{p, r.snaps[i]})
	}
	for _, leg := range slices.SortedFunc(maps.Keys(r.shapes), func(a, b [2]int) int { return slices.Compare(a[:], b[:]) }) {
		saved.Shapes = append(saved.Shapes, savedShape{leg[0], leg[1], encodePolyline(r.shapes[leg])})
	}
	return json.Marshal(saved)
}

// UnmarshalJSON reads what MarshalJSON wrote, and refuses anything inconsistent.
func (r *Roads) UnmarshalJSON(data []byte) error {
	var saved savedRoads
	if err := json.Unmarshal(data, &saved); err != nil {
		return err
	}
	loaded, err := saved.load()
	if err != nil {
		return fmt.Errorf("stored roads: %w", err)
	}
	*r = *loaded
	return nil
}

func (s savedRoads) load() (*Roads, error) {
	n := len(s.Places)
	places := make([]Point, n)
	for i, p := range s.Places {
		places[i] = p.Point
	}
	r := newRoads(s.Server, places)
	if len(r.places) != n {
		return nil, errors.New("a place is listed twice")
	}
	if r.profile, r.others = s.Profile, s.Others; slices.ContainsFunc(r.others, func(other *Roads) bool { return !other.Profiled() }) {
		return nil, errors.New("a further table names no profile")
	}
	for i, p := range s.Places {
		r.snaps[i] = p.Snap
	}
	var err error
	if r.distance, err = parseRows(s.Decimetres, n); err != nil {
		return nil, fmt.Errorf("distances: %w", err)
	}
	if r.duration, err = parseRows(s.Deciseconds, n); err != nil {
		return nil, fmt.Errorf("times: %w", err)
	}
	for at, d := range r.distance {
		if (d == noRoad) != (r.duration[at] == noRoad) {
			return nil, fmt.Errorf("row %d has a distance without a time, or a time without a distance", at/n+1)
		}
	}
	for i, shape := range s.Shapes {
		points, ok := decodePolyline(shape.Polyline)
		if !ok || min(shape.From, shape.To) < 0 || max(shape.From, shape.To) >= n {
			return nil, fmt.Errorf("shape %d is damaged", i+1)
		}
		r.shapes[[2]int{shape.From, shape.To}] = points
	}
	return r, nil
}

func formatRows(cells []int32, n int) []string {
	rows := make([]string, n)
	var line []byte
	for i := range rows {
		line = line[:0]
		for _, v := range cells[i*n : (i+1)*n] {
			line = strconv.AppendInt(append(line, ' '), int64(v), 10)
		}
		rows[i] = string(line[1:])
	}
	return rows
}

func parseRows(rows []string, n int) ([]int32, error) {
	if len(rows) != n {
		return nil, fmt.Errorf("%d rows for %d places", len(rows), n)
	}
	var cells []int32
	for i, row := range rows {
		for field := range strings.FieldsSeq(row) {
			v, err := strconv.ParseInt(field, 10, 32)
			if err != nil || v < noRoad {
				return nil, fmt.Errorf("row %d holds %.20q", i+1, field)
			}
			cells = append(cells, int32(v))
		}
		if len(cells) != (i+1)*n {
			return nil, fmt.Errorf("row %d has %d values for %d places", i+1, len(cells)-i*n, n)
		}
	}
	return cells, nil
}
