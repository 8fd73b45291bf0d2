package vrp

// Forbidden, as a distance, marks a leg that no vehicle may drive.
const Forbidden = -1

// Matrix gives a value for each ordered pair of different stops. At must be safe for concurrent use.
type Matrix[T Distance | Duration] interface {
	At(from, to int) T
}

// Table is a Matrix held in memory, one row for each origin.
type Table[T Distance | Duration] [][]T

// At returns the value of the leg.
func (t Table[T]) At(from, to int) T { return t[from][to] }

// MatrixFunc is a Matrix computed on demand, so that checking a plan for thousands of stops needs no table.
type MatrixFunc[T Distance | Duration] func(from, to int) T

// At returns the value of the leg.
func (f MatrixFunc[T]) At(from, to int) T { return f(from, to) }
