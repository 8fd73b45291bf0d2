package compact

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"

	"milkrun/solver/internal/model"
)

// File is a model in the problem's own units, ready to be written.
type File struct {
	// Stops and Types give the number to print for each stop and each vehicle type; types are printed from 1.
	Stops, Types []int
	// Constant is added to the objective.
	Constant float64

	f *formulation
}

// NewFile builds a model for writing. Unless opts.Textbook, it is without the arcs that no route can use and has
// lifted coefficients; it never has cuts. It does not need HiGHS.
func NewFile(ctx context.Context, in *model.Instance, opts Options) (*File, error) {
	design := blueprint{in: in, model: opts.Model, precision: verbatim, tight: !opts.Textbook && !opts.Relax}
	if err := design.check(opts.MemoryLimit); err != nil {
		return nil, err
	}
	f, err := design.build(ctx)
	if err != nil {
		return nil, err
	}
	if len(f.columns) == 0 {
		return nil, errors.New("no vehicle can drive any leg, so the model is empty")
	}
	for at := 0; opts.Relax && at < len(f.columns); at++ {
		f.columns[at].integer = false
	}
	return &File{f: f}, nil
}

func (file *File) spell(n name) string { return n.text(file.Stops, file.Types) }

func (file *File) preamble(out io.Writer, comment string) {
	fmt.Fprintf(out, "%s The routing model %s, written by Milkrun.\n", comment, file.f.model)
	fmt.Fprintf(out, "%s Stop 0 is the depot; customers are numbered from 1 in their order, and vehicle types as v1, v2, ...\n", comment)
	fmt.Fprintf(out, "%s x_i_j says that a vehicle drives from stop i to stop j, or between them if the model is undirected.\n", comment)
}

func number(v float64) string { return strconv.FormatFloat(v+0, 'f', -1, 64) }

// side returns a row's relation, as the LP and the MPS formats write it, and its right-hand side.
func (r row) side() (lp, mps string, value float64) {
	switch {
	case r.lower == r.upper:
		return "=", "E", r.lower
	case math.IsInf(r.upper, 1):
		return ">=", "G", r.lower
	}
	return "<=", "L", r.upper
}

// WriteLP writes the CPLEX LP format.
func (file *File) WriteLP(w io.Writer) error {
	f, out := file.f, bufio.NewWriter(w)
	file.preamble(out, `\`)
	var objective []term
	for at, c := range f.columns {
		objective = append(objective, term{at, c.cost})
	}
	fmt.Fprint(out, "Minimize\n cost:")
	if file.writeSum(out, objective); file.Constant != 0 {
		fmt.Fprint(out, " + ", number(file.Constant))
	}
	fmt.Fprint(out, "\nSubject To\n")
	for at, r := range f.rows {
		fmt.Fprintf(out, " %s:", file.spell(r.name))
		file.writeSum(out, f.termsOf(at))
		relation, _, value := r.side()
		fmt.Fprintf(out, " %s %s\n", relation, number(value))
	}
	fmt.Fprint(out, "Bounds\n")
	for _, c := range f.columns {
		fmt.Fprintf(out, " %s <= %s <= %s\n", number(c.lower), file.spell(c.name), number(c.upper))
	}
	for at, c := range f.integerColumns() {
		if at == 0 {
			fmt.Fprint(out, "General\n")
		}
		fmt.Fprintf(out, " %s\n", file.spell(f.columns[c].name))
	}
	fmt.Fprint(out, "End\n")
	return out.Flush()
}

// termsPerLine keeps lines within the 255 characters that some readers allow.
const termsPerLine = 4

func (file *File) writeSum(out io.Writer, terms []term) {
	written := 0
	for _, t := range terms {
		if t.value == 0 {
			continue
		}
		if written > 0 && written%termsPerLine == 0 {
			fmt.Fprint(out, "\n  ")
		}
		sign, size := " + ", number(math.Abs(t.value))+" "
		if t.value < 0 {
			sign = " - "
		}
		if size == "1 " {
			size = ""
		}
		fmt.Fprint(out, sign, size, file.spell(file.f.columns[t.column].name))
		written++
	}
	if written == 0 {
		fmt.Fprint(out, " 0 ", file.spell(file.f.columns[0].name))
	}
}

// WriteMPS writes the free MPS format.
func (file *File) WriteMPS(w io.Writer) error {
	f, out := file.f, bufio.NewWriter(w)
	file.preamble(out, "*")
	fmt.Fprintf(out, "NAME %s\nROWS\n N cost\n", f.model)
	for _, r := range f.rows {
		_, relation, _ := r.side()
		fmt.Fprintf(out, " %s %s\n", relation, file.spell(r.name))
	}
	file.writeColumns(out)
	fmt.Fprint(out, "RHS\n")
	if file.Constant != 0 {
		fmt.Fprintf(out, "    rhs cost %s\n", number(-file.Constant))
	}
	for _, r := range f.rows {
		if _, _, value := r.side(); value != 0 {
			fmt.Fprintf(out, "    rhs %s %s\n", file.spell(r.name), number(value))
		}
	}
	fmt.Fprint(out, "BOUNDS\n")
	for _, c := range f.columns {
		if c.lower != 0 {
			fmt.Fprintf(out, " LO bound %s %s\n", file.spell(c.name), number(c.lower))
		}
		fmt.Fprintf(out, " UP bound %s %s\n", file.spell(c.name), number(c.upper))
	}
	fmt.Fprint(out, "ENDATA\n")
	return out.Flush()
}

func (file *File) writeColumns(out io.Writer) {
	type entry struct {
		row   int
		value float64
	}
	f := file.f
	entries := make([][]entry, len(f.columns))
	for r := range f.rows {
		for _, t := range f.termsOf(r) {
			entries[t.column] = append(entries[t.column], entry{r, t.value})
		}
	}
	integer := false
	mark := func(wanted bool) {
		if wanted && !integer {
			fmt.Fprint(out, "    marker 'MARKER' 'INTORG'\n")
		} else if integer && !wanted {
			fmt.Fprint(out, "    marker 'MARKER' 'INTEND'\n")
		}
		integer = wanted
	}
	fmt.Fprint(out, "COLUMNS\n")
	for at, c := range f.columns {
		mark(c.integer)
		label := file.spell(c.name)
		if c.cost != 0 || len(entries[at]) == 0 {
			fmt.Fprintf(out, "    %s cost %s\n", label, number(c.cost))
		}
		for _, e := range entries[at] {
			fmt.Fprintf(out, "    %s %s %s\n", label, file.spell(f.rows[e.row].name), number(e.value))
		}
	}
	mark(false)
}
