package vroom

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"slices"

	"milkrun/app/internal/scenario"
	"milkrun/app/internal/words"
)

// profile holds the matrices that vehicles of one profile drive by.
type profile struct {
	// lengths are the costs if it is priced, else the distances if it is measured, and else the durations.
	lengths, minutes *scenario.Matrix
	priced, measured bool
	// loops marks the rows whose own column is not zero.
	loops map[int]bool
}

// matrices reads those of the vehicles' profiles. The first vehicle's become the scenario's.
func (r *request) matrices(top *object, fleet []vehicle) {
	var given map[string]json.RawMessage
	if top.has("matrices") {
		given = top.child("matrices", `"matrices"`).unread
	} else if top.has("matrix") {
		given = map[string]json.RawMessage{"car": slices.Concat([]byte(`{"durations":`), top.take("matrix"), []byte("}"))}
	}
	defer clear(given) // A profile that no vehicle has is no rule.
	if len(given) == 0 {
		return
	}
	r.profiles, r.size = map[string]profile{}, math.MaxInt
	t, units := &r.s.Travel, map[string]bool{}
	for _, v := range fleet {
		if _, read := r.profiles[v.profile]; read {
			continue
		}
		if given[v.profile] == nil {
			v.fail(`"matrices" has none for its "profile", %q; Milkrun takes matrices for all vehicles or for none`, v.profile)
			return
		}
		p := r.profile(r.open(given[v.profile], "a profile", fmt.Sprintf("the matrices of %q", v.profile)))
		r.profiles[v.profile] = p
		if t.Distances == nil {
			t.Metric, t.Distances, t.Times = scenario.Table, p.lengths, p.minutes
		} else if !p.lengths.Equal(t.Distances) || !p.minutes.Equal(t.Times) {
			if t.Tables == nil {
				t.Tables = map[string]scenario.Tables{}
			}
			t.Tables[v.profile] = scenario.Tables{Distances: p.lengths, Times: p.minutes}
		}
		switch {
		case p.priced:
			t.Unit = ""
			r.note(`The "costs" of the profile %q stand in for its distances.`, v.profile)
		case p.measured:
			t.Unit = metres
		default:
			t.Unit = "s"
		}
		units[t.Unit] = true
	}
	if len(units) > 1 {
		t.Unit = ""
	}
}

const metres = "m"

func (r *request) profile(o *object) profile {
	o.need("durations")
	p := profile{priced: o.has("costs"), measured: o.has("distances"), loops: map[int]bool{}}
	durations := r.cells(o, "durations", p.loops)
	lengths := durations
	if p.priced {
		o.take("distances") // They would count only towards what is then refused.
		lengths = r.cells(o, "costs", p.loops)
	} else if p.measured {
		lengths = r.cells(o, "distances", p.loops)
	}
	p.lengths, p.minutes = matrix(o, lengths, 1), matrix(o, durations, 60)
	return p
}

func (r *request) cells(o *object, key string, loops map[int]bool) [][]whole {
	rows, _ := get[[]json.RawMessage](o, key, "a list of rows")
	cells := make([][]whole, len(rows))
	for i, row := range rows {
		if json.Unmarshal(row, &cells[i]) != nil || len(cells[i]) != len(rows) {
			o.fail("row %d of %q, counting from 0, must have %s from 0 up", i, key, words.Plural(len(rows), "whole number"))
			return nil
		}
		loops[i] = loops[i] || cells[i][i] != 0
	}
	if r.size = min(r.size, len(rows)); len(rows) == 0 {
		o.fail("%q is empty", key)
	}
	return cells
}

func matrix(o *object, rows [][]whole, divisor float64) *scenario.Matrix {
	cells := make([]float64, 0, len(rows)*len(rows))
	for _, row := range rows {
		for _, cell := range row {
			cells = append(cells, float64(cell)/divisor)
		}
	}
	m, err := scenario.NewMatrix(len(rows), cells)
	if err != nil {
		o.fail("%w", err)
	}
	return m
}

// spot reads a place by its coordinates, under a key, and by its row in any matrices.
func (r *request) spot(o *object, key string) (stop scenario.Stop) {
	if r.profiles == nil {
		o.need(key)
	} else {
		o.need(key + "_index")
	}
	if at, given := get[[]*float64](o, key, "[longitude, latitude]"); len(at) >= 2 && !slices.Contains(at, nil) {
		stop.Place = scenario.At(*at[0], *at[1])
	} else if given {
		o.fail("%q must be [longitude, latitude]", key)
	}
	if index, _ := o.whole(key + "_index"); r.profiles != nil {
		if stop.Row = int(index) + 1; index >= whole(r.size) {
			o.fail("%q is %d, but the matrices' rows run from 0 to %d", key+"_index", index, r.size-1)
		}
	}
	return stop
}

// places decides whether the coordinates beside matrices are on the globe, as whole numbers hardly are, and refuses a
// leg from a row to itself that a route could take.
func (r *request) places() {
	if r.profiles == nil {
		return
	}
	fine, within, taken := false, true, map[int]bool{}
	for _, stop := range r.s.Stops {
		p := stop.Place
		fine, within = fine || p.X != math.Trunc(p.X), within && math.Abs(p.X) <= 180 && math.Abs(p.Y) <= 90
		for name, profile := range r.profiles {
			if taken[stop.Row] && profile.loops[stop.Row-1] {
				r.err = cmp.Or(r.err, fmt.Errorf("the matrices of %q: row %d has a diagonal that is not 0, which Milkrun cannot honour between two stops there",
					name, stop.Row-1))
			}
		}
		taken[stop.Row] = true
	}
	r.s.Globe = fine && within
}
