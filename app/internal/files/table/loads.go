package table

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/shopspring/decimal"

	"milkrun/app/internal/files/grid"
	"milkrun/app/internal/files/heading"
	"milkrun/app/internal/files/literal"
	"milkrun/app/internal/files/sheet"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/words"
)

// measure is what a load is counted in. A heading such as "Weight" gives a kind and no unit; either may be unknown.
type measure struct{ unit, kind string }

func measureOf(h heading.Heading) measure {
	unit, kind := h.Load()
	return measure{unit, kind}
}

func (m measure) String() string {
	if m.unit == "" {
		return "a " + m.kind
	}
	return "in " + m.unit
}

// measureIn returns what the heading says, or else the first cell that has a unit.
func measureIn(c *grid.Profile) measure {
	m := measureOf(c.Head)
	for i := 0; i < len(c.Cells) && m.unit == ""; i++ {
		if n, ok := literal.ParseNumeral(c.Cells[i]); ok && n.Unit != "" {
			m = cmp.Or(measureOf(heading.Parse(n.Unit)), m)
		}
	}
	return m
}

// convert reads an amount that has a unit of its own written after it, or none.
func (m measure) convert(amount scenario.Number, written string, capacity bool) (scenario.Number, error) {
	if written == "" {
		return amount, nil
	}
	own := measureOf(heading.Parse(written))
	if own.unit == "" && m.unit == "" && written != "k" {
		return amount, nil // crates of some kind, like the rest
	}
	converted, err := scenario.ConvertLoad(amount, own.unit, m.unit, capacity)
	if err != nil || written == "k" {
		return amount, fmt.Errorf("is in another unit than the %s of its column", cmp.Or(m.unit, "plain numbers"))
	}
	return converted, nil
}

// Capacity is what is known of the vehicles while the stops are read. It helps to choose among columns of loads.
type Capacity struct {
	measure
	// amount is the largest vehicle's, or zero.
	amount float64
}

// TypedCapacity returns the capacities that a text such as "1200" or "1.2 t, 8 m³" gives, if it does.
func TypedCapacity(text string) (all []Capacity) {
	for _, load := range scenario.SplitLoads(text) {
		if amount, unit, err := scenario.ParseLoad(load); err == nil {
			all = append(all, Capacity{measure{unit, scenario.LoadKind(unit)}, scenario.Float(amount)})
		}
	}
	return all
}

// weighDemands ranks the columns that could be the demand by how well they suit the vehicles, and records why.
func (l *layout) weighDemands(options []grid.Option, capacities []Capacity) []grid.Option {
	l.merits = map[*grid.Profile]string{}
	for i := range options {
		c, factor := options[i].Picks[0], 1.0
		m, figures := measureIn(c.Profile), c.Figures()
		if c.Named < heading.Sure && (c.Serial() || c.Coded()) {
			factor = 0.6
			if m.kind == "" && !c.Head.Has("quantity") {
				options[i].Picks[0].Named = heading.Least // a load's number, perhaps
			}
		}
		kin := slices.IndexFunc(capacities, func(v Capacity) bool { return v.kind != "" && v.kind == m.kind })
		switch {
		case len(capacities) == 0 || len(figures) == 0:
		case kin >= 0:
			factor, l.merits[c.Profile] = factor*1.5, "the capacity is of the same kind"
		case m.kind != "" && !slices.ContainsFunc(capacities, func(v Capacity) bool { return v.kind == "" }):
			factor *= 0.5
		case c.Named < heading.Sure && capacities[0].amount > 0:
			median, total := figures[len(figures)/2], decimal.Zero
			for _, r := range l.Body {
				total = total.Add(decimal.NewFromFloat(literal.Roughly(r.Cell(c.Index))))
			}
			if median > capacities[0].amount {
				factor *= 0.6
			} else if scenario.Float(total) > capacities[0].amount {
				factor, l.merits[c.Profile] = factor*1.15, "its amounts suit the capacity"
			}
		}
		options[i].Score *= factor
	}
	return grid.Strongest(options)
}

// explainDemand says which column was taken, and why, if others could be the demand too. It returns those.
func (im *importer) explainDemand() (rivals []*grid.Profile) {
	if !im.has(Demand) {
		if !im.has(Pickup) && slices.ContainsFunc(im.entries, func(e *entry) bool { return !e.depot }) {
			im.warn(ChooseColumn, "no column gives the demand, so each stop counts as 1")
		}
		return nil
	}
	taken := im.Profiles[im.column[Demand]]
	why := cmp.Or(im.merits[taken], "its heading says so most plainly")
	for _, o := range im.demands {
		if c := o.Picks[0].Profile; im.fieldAt(c.Index) == Ignored && c.Largest() > 0 && !slices.Equal(c.Cells, taken.Cells) {
			if rivals = append(rivals, c); im.merits[c] == why {
				why = "its heading says so most plainly"
			}
		}
	}
	switch {
	case len(rivals) == 0:
		return nil
	case im.options.Columns[Demand] != "":
		why = "it was chosen"
	case !taken.Hidden && !slices.ContainsFunc(rivals, func(c *grid.Profile) bool { return !c.Hidden }):
		why = "it is not hidden"
	}
	im.warn(ChooseColumn, "column %s is taken for the demand, since %s; no capacity is kept for %s", taken.Title, why, grid.TitlesOf(rivals))
	return rivals
}

// settleLoads gives the scenario its kinds of load, each in the unit of its demands, or else of its pickups.
func (im *importer) settleLoads() {
	for kind := range scenario.MaxKinds {
		f := demandField(kind)
		if !im.has(f) {
			f = pickupField(kind)
		}
		if !im.has(f) {
			continue
		}
		if m := measureIn(im.profile(f)); kind == 0 {
			im.load, im.Scenario.LoadUnit = m, m.unit
		} else {
			im.Scenario.Kinds = append(im.Scenario.Kinds, make([]scenario.Kind, kind-len(im.Scenario.Kinds))...)
			im.Scenario.Kinds[kind-1] = m.asKind()
		}
	}
}

func (m measure) asKind() scenario.Kind {
	return scenario.Kind{Unit: m.unit, Name: words.If(m.unit == "", words.Capital(m.kind))}
}

func (im *importer) readLoads(e *entry) {
	for kind := range im.Scenario.KindCount() {
		a := scenario.Amount{Demand: im.readAmount(e, demandField(kind)), Pickup: im.readAmount(e, pickupField(kind))}
		if kind == 0 && !im.has(Demand) && !im.has(Pickup) {
			a.Demand = scenario.Int(1)
		}
		if e.collects && a.Pickup.IsZero() {
			a = scenario.Amount{Pickup: a.Demand}
		}
		e.stop.SetAmount(kind, a)
	}
}

// readAmount reads a cell of loads. Only a demand may not be blank, and that only where the row gives no other load.
func (im *importer) readAmount(e *entry, f Field) scenario.Number {
	cell := im.cell(e.row, f)
	elsewhere := im.cell(e.row, Pickup)+im.cell(e.row, Shipment)+im.cell(e.row, DeliverTo) != "" || im.has(DeliverTo)
	if !im.has(f) || literal.IsNothing(cell) && (f != Demand || elsewhere) {
		return scenario.Number{}
	}
	amount, unit, err := im.number(e.row, f, cell)
	m := measure{unit: im.Scenario.Kind(specs[f].Kind).Unit}
	switch {
	case err != nil:
	case amount.IsNegative() && (e.collects || im.cell(e.row, Shipment) != ""):
		amount = amount.Neg()
	case amount.IsNegative():
		err = fmt.Errorf("%w; put what is collected in a column headed Pickup", literal.ErrNegative)
	case f == Demand && unit != "" && m.unit == "" && heading.Key(unit)[:min(len(heading.Key(unit)), 3)] != im.usualUnit(unit):
		err = errors.New("is in another unit than earlier rows")
	case e.Is(im.column[f], sheet.Merged) && im.first("merged demand"):
		im.warn(NoRemedy, "%s: the cell is merged over several stops, and each is given the whole of it", im.at(e.row, f))
	}
	if own, _ := im.heading(f).Load(); err == nil {
		amount, err = m.convert(amount, cmp.Or(unit, words.If(m.unit != "" && own != m.unit, own)), false)
	}
	if err != nil {
		im.refuse(e, f, err)
		return scenario.Number{}
	}
	return amount
}

// usualUnit returns the first letters of the first unknown unit in the column of demands, so that a plural is no other.
func (im *importer) usualUnit(unit string) string {
	key := heading.Key(unit)
	im.strangeUnit = cmp.Or(im.strangeUnit, key[:min(len(key), 3)])
	return im.strangeUnit
}
