package highs

import (
	"fmt"
	"runtime"
	"slices"
)

// Model is a minimisation problem held by HiGHS. Edits keep the LP's basis. An edit that fails makes every later
// solve return its error.
//
// HiGHS keeps its scheduler in thread-local storage, so New pins the goroutine to its thread: the same goroutine
// must use the model and Close it. One goroutine may hold several.
type Model struct {
	h                  uintptr
	err                error
	cols               int
	rowLower, rowUpper []float64
	// columns is a copy of HiGHS's matrix for safe bounds, valid while fresh.
	columns  Batch
	fresh    bool
	solution Solution
}

// New returns an empty, silent, single-threaded model whose MIP solves end only at a gap of zero.
func New() (*Model, error) {
	if _, err := load(); err != nil {
		return nil, err
	}
	runtime.LockOSThread()
	m := &Model{h: api.create()}
	m.SetBool("output_flag", false)
	m.SetInt("threads", 1)
	m.SetFloat("mip_rel_gap", 0)
	return m, nil
}

// Close frees the model.
func (m *Model) Close() {
	listeners.Delete(m.h)
	api.destroy(m.h)
	runtime.UnlockOSThread()
}

const callFailed = -1

func (m *Model) note(what string, status int32) {
	if status == callFailed && m.err == nil {
		m.err = fmt.Errorf("HiGHS refused %s", what)
	}
}

// SetBool sets an option.
func (m *Model) SetBool(option string, on bool) {
	var v int32
	if on {
		v = 1
	}
	m.note(option, api.setBool(m.h, option, v))
}

// SetInt sets an option.
func (m *Model) SetInt(option string, v int) { m.note(option, api.setInt(m.h, option, int32(v))) }

// SetFloat sets an option.
func (m *Model) SetFloat(option string, v float64) { m.note(option, api.setDouble(m.h, option, v)) }

// SetString sets an option.
func (m *Model) SetString(option, v string) { m.note(option, api.setString(m.h, option, v)) }

// Rows returns the number of rows.
func (m *Model) Rows() int { return len(m.rowLower) }

// Columns returns the number of columns.
func (m *Model) Columns() int { return m.cols }

// AddRows appends the batch as rows, and resets it.
func (m *Model) AddRows(b *Batch) {
	if b.Len() > 0 {
		m.note("new rows", api.addRows(m.h, int32(b.Len()), b.lower, b.upper, int32(len(b.index)), b.start, b.index, b.value))
		m.rowLower, m.rowUpper, m.fresh = append(m.rowLower, b.lower...), append(m.rowUpper, b.upper...), false
	}
	b.Reset()
}

// AddColumns appends the batch as columns, and resets it.
func (m *Model) AddColumns(b *Batch) {
	if b.Len() > 0 {
		m.note("new columns", api.addCols(m.h, int32(b.Len()), b.cost, b.lower, b.upper, int32(len(b.index)), b.start, b.index, b.value))
		m.cols, m.fresh = m.cols+b.Len(), false
	}
	b.Reset()
}

// DeleteRows removes rows, given in ascending order; the rest keep their order. The basis survives if they are basic.
func (m *Model) DeleteRows(rows []int32) {
	if len(rows) > 0 {
		m.note("to delete rows", api.deleteRows(m.h, int32(len(rows)), rows))
		m.rowLower, m.rowUpper, m.fresh = Without(m.rowLower, rows), Without(m.rowUpper, rows), false
	}
}

// DeleteColumns removes columns, given in ascending order; the rest keep their order. The basis survives if they are
// not basic.
func (m *Model) DeleteColumns(cols []int32) {
	if len(cols) > 0 {
		m.note("to delete columns", api.deleteCols(m.h, int32(len(cols)), cols))
		m.cols, m.fresh = m.cols-len(cols), false
	}
}

// Without removes the elements at the ascending positions, in place. It keeps a caller's own list of rows or columns
// in step with DeleteRows or DeleteColumns.
func Without[T any](list []T, positions []int32) []T {
	kept := 0
	for i, v := range list {
		if len(positions) > 0 && int(positions[0]) == i {
			positions = positions[1:]
			continue
		}
		list[kept] = v
		kept++
	}
	clear(list[kept:])
	return list[:kept]
}

// SetRowBounds changes the bounds of distinct rows.
func (m *Model) SetRowBounds(rows []int32, lower, upper []float64) {
	if len(rows) > 0 {
		m.note("row bounds", api.rowBounds(m.h, int32(len(rows)), rows, lower, upper))
	}
	for k, r := range rows {
		m.rowLower[r], m.rowUpper[r] = lower[k], upper[k]
	}
}

// SetColumnBounds changes the bounds of distinct columns.
func (m *Model) SetColumnBounds(cols []int32, lower, upper []float64) {
	if len(cols) > 0 {
		m.note("column bounds", api.colBounds(m.h, int32(len(cols)), cols, lower, upper))
	}
	for k := 0; k < len(cols) && m.fresh; k++ {
		m.columns.lower[cols[k]], m.columns.upper[cols[k]] = lower[k], upper[k]
	}
}

// SetCosts changes the costs of distinct columns.
func (m *Model) SetCosts(cols []int32, cost []float64) {
	if len(cols) > 0 {
		m.note("costs", api.colCosts(m.h, int32(len(cols)), cols, cost))
		m.fresh = false
	}
}

// SetInteger makes distinct columns whole-numbered.
func (m *Model) SetInteger(cols []int32) {
	if len(cols) > 0 {
		m.note("integer columns", api.integrality(m.h, int32(len(cols)), cols, slices.Repeat([]int32{1}, len(cols))))
	}
}

// sized returns a slice of n elements with unspecified contents, in the old one's memory if that is large enough.
func sized[T any](old []T, n int) []T { return slices.Grow(old[:0], max(n, 1))[:n] }
