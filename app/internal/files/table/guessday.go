package table

import (
	"slices"
	"strings"

	"milkrun/app/internal/files/grid"
	"milkrun/app/internal/files/heading"
	"milkrun/app/internal/files/literal"
	"milkrun/app/internal/scenario"
)

// The columns in this file mean something only beside others, so they are looked for among those that are left over.

// take gives a field the unused column that suits, and whose heading best names another field, and reports whether there is one.
func (l *layout) take(f, like Field, suits func(*grid.Profile) bool) bool {
	for _, o := range l.Options(int(like), stopSenses()[like]) {
		if c := o.Picks[0].Profile; l.fieldAt(c.Index) == Ignored && len(c.Cells) > 0 && !c.Hidden && suits(c) {
			l.column[f] = c.Index
			return true
		}
	}
	return false
}

func (l *layout) profile(f Field) *grid.Profile { return l.Profiles[l.column[f]] }

// guessLoads finds further kinds of load, where the vehicles have a capacity for them or they are numbered, and pickups.
func (l *layout) guessLoads(capacities []Capacity) {
	if !l.has(Demand) {
		return
	}
	kinds := []string{measureIn(l.profile(Demand)).kind}
	for len(kinds) < scenario.MaxKinds {
		next := demandField(len(kinds))
		numbered := func(c *grid.Profile) bool { return c.Head.Turn() == len(kinds)+1 && c.Head.Has("demand", "load") }
		column := slices.IndexFunc(l.Profiles, func(c *grid.Profile) bool {
			return l.fieldAt(c.Index) == Ignored && numbered(c) && !c.Head.Has("pickup") && c.Mostly(literal.IsAmount)
		})
		if l.column[next] = column; column < 0 && !l.take(next, Demand, func(c *grid.Profile) bool {
			kind := measureIn(c).kind
			return kind != "" && kinds[0] != "" && !c.Head.Has("pickup") && !slices.Contains(kinds, kind) &&
				slices.ContainsFunc(capacities, func(v Capacity) bool { return v.kind == kind })
		}) {
			break
		}
		kinds = append(kinds, measureIn(l.profile(next)).kind)
	}
	for kind, measured := range kinds {
		l.take(pickupField(kind), Pickup, func(c *grid.Profile) bool {
			if own := measureIn(c).kind; own != "" && measured != "" {
				return own == measured
			}
			return c.Head.Turn() == kind+1
		})
	}
}

// guessDepots finds what only a sheet of depots has in every row: a name under "Depot", and a loading time.
func (l *layout) guessDepots() {
	for _, c := range l.Profiles {
		switch f := l.fieldAt(c.Index); {
		case (f == Ignored || f == Depot) && !l.has(Name) && c.Head.Only("depot") && c.Mostly(literal.IsText):
			l.column[f], l.column[Name] = -1, c.Index
		case (f == Ignored || f == Service) && c.Head.Has("loading", "service") && c.Mostly(literal.IsSpan) && !l.has(Loading):
			l.column[f], l.column[Loading] = -1, c.Index
		}
	}
}

// guessWindows finds a second window.
func (l *layout) guessWindows() {
	second := func(c *grid.Profile) bool { return c.Head.Turn() == 2 && !c.Head.Has("pickup") }
	if !l.has(Window) && !l.has(Closes) {
		return
	}
	if l.take(Later, Later, func(c *grid.Profile) bool { return second(c) && c.Mostly(literal.IsWindow) }) {
		return
	}
	if l.take(OpensAgain, Opens, second) && !l.take(ClosesAgain, Closes, second) {
		l.column[OpensAgain] = -1
	}
}

func isPickup(cell string) bool { return len(cell) < 30 && heading.Parse(cell).Has("pickup") }

// marksPickup reports whether a cell of a column of a few labels calls its row a pickup.
func marksPickup(c *grid.Profile, cell string) bool {
	return isPickup(cell) || strings.EqualFold(cell, "p") && c.Head.Has("type") && slices.Contains(c.Cells, "D")
}

// jobColumn returns the column that tells pickups from deliveries, or -1. It may mark the depot too.
func (l *layout) jobColumn() int {
	const few = 12
	if l.has(Job) {
		return l.column[Job]
	}
	return slices.IndexFunc(l.Profiles, func(c *grid.Profile) bool {
		f, marks := l.fieldAt(c.Index), func(cell string) bool { return marksPickup(c, cell) }
		// A round of nothing but collections is the same problem as one of deliveries.
		return (f == Depot || f == Ignored && (c.Head.Has("type") || c.Head.Silent())) && c.Variety() <= few && c.Share(marks) > 0 &&
			slices.ContainsFunc(l.Body, func(r row) bool { return !marks(r.Cell(c.Index)) && !marksDepot(c, r) })
	})
}

// guessShipments finds how the table ties pickups to deliveries: by naming the other row, by a label that two rows share,
// or by two places in one row.
func (l *layout) guessShipments() {
	job := l.jobColumn()
	if job >= 0 && l.fieldAt(job) == Ignored {
		l.column[Job] = job
	}
	if job >= 0 || l.has(Pickup) {
		labels := map[string]bool{}
		for _, r := range l.Body {
			labels[l.cell(r, ID)], labels[l.cell(r, Name)] = true, true
		}
		if l.take(DeliverTo, DeliverTo, func(c *grid.Profile) bool {
			return c.Filled <= 0.5 && c.Mostly(func(cell string) bool { return labels[cell] })
		}) {
			return
		}
		for _, c := range l.Profiles {
			if f := l.fieldAt(c.Index); (f == Ignored || f == ID) && c.Head.Has("order", "pair", "id") && l.pairsRows(c) {
				l.column[f], l.column[Shipment] = -1, c.Index
				return
			}
		}
	}
	l.guessOrigins()
}

// guessOrigins finds the columns of the pickup, in rows that have two places.
func (l *layout) guessOrigins() {
	origin := func(c *grid.Profile) bool { return c.Head.Has("pickup", "start", "from") }
	varied := func(c *grid.Profile) bool { return origin(c) && c.Variety() > 1 } // one origin for all is the depot
	switch {
	case l.has(Latitude) && !origin(l.profile(Latitude)):
		if l.take(PickupLatitude, Latitude, varied) && !l.take(PickupLongitude, Longitude, origin) {
			l.column[PickupLatitude] = -1
		}
	case l.has(Address) && !origin(l.profile(Address)) && !l.has(Latitude) && !l.has(X) && !l.has(Coordinates) && !l.has(City) && !l.has(Postcode):
		l.take(PickupAddress, Address, varied)
	}
	if !l.has(PickupLatitude) && !l.has(PickupAddress) {
		return
	}
	for _, f := range []Field{Address, Window, Opens, Closes} {
		if !l.has(atPickup[f]) {
			l.take(atPickup[f], f, func(c *grid.Profile) bool { return c.Head.Has("pickup") || f == Address && origin(c) })
		}
	}
}

// pairsRows reports whether some of a column's labels stand in two rows, and none in more.
func (l *layout) pairsRows(c *grid.Profile) bool {
	rows, most := map[string]int{}, 0
	for _, r := range l.Body {
		if cell := r.Cell(c.Index); cell != "" {
			rows[cell]++
			most = max(most, rows[cell])
		}
	}
	return most == 2
}
