package table

import (
	"errors"
	"slices"

	"milkrun/app/internal/files/literal"
	"milkrun/app/internal/scenario"
)

// markPickups notes the rows whose demand is collected.
func (im *importer) markPickups() {
	column := im.jobColumn()
	if column < 0 || im.options.Columns[Job] == None && im.fieldAt(column) == Ignored {
		return
	}
	for _, e := range im.entries {
		e.collects = marksPickup(im.Profiles[column], e.Cell(column))
	}
	im.note(NoRemedy, "column %s marks pickups, which stay on board: %s", im.Profiles[column].Title,
		im.rowList(rowsOf(im.entriesWhere(func(e *entry) bool { return e.collects }))))
}

// readOrigins gives each row that has a second place an entry for the pickup there.
func (im *importer) readOrigins() {
	if !im.has(PickupLatitude) && !im.has(PickupAddress) {
		return
	}
	there, l := *im, *im.layout
	there.layout = &l
	for f := range l.column {
		l.column[f] = -1
	}
	for f, own := range atPickup {
		l.column[f] = im.column[own]
	}
	for _, e := range im.entries {
		if e.bad || e.depot || literal.IsNothing(im.cell(e.row, PickupLatitude)+im.cell(e.row, PickupAddress)) {
			continue
		}
		e.origin = &entry{row: e.row, stop: scenario.Stop{Address: im.ungarble(e.row, there.address(e.row))}}
		there.readPlace(e.origin)
		e.bad = e.origin.bad
	}
	im.note(NoRemedy, "a row with two places is a shipment, picked up at one and delivered at the other")
}

// tieShipments makes shipments of the rows that belong together, once all have their ids.
func (im *importer) tieShipments() {
	first := map[string]*entry{}
	for _, e := range slices.Clone(im.entries) {
		switch label, to := im.cell(e.row, Shipment), im.cell(e.row, DeliverTo); {
		case e.depot:
		case e.origin != nil && !e.bad:
			im.addOrigin(e)
		case !literal.IsNothing(to):
			im.tie(e, im.entryCalled(to), DeliverTo)
		case literal.IsNothing(label):
		case first[label] == nil:
			first[label] = e
		case e.hasPickup() && !first[label].hasPickup():
			im.tie(e, first[label], Shipment)
		case !e.hasPickup() && first[label].hasPickup():
			im.tie(first[label], e, Shipment)
		}
	}
}

func (e *entry) hasPickup() bool { return e.collects || e.stop.Pickup.IsPositive() }

func (im *importer) addOrigin(e *entry) {
	from := &e.origin.stop
	from.ID, from.Service, from.Skills, from.Priority, from.Details = e.stop.ID+" pickup", e.stop.Service, e.stop.Skills, e.stop.Priority, e.stop.Details
	if from.Name = "Pickup for " + e.stop.Label(); e.stop.Price.Valid {
		from.Price = scenario.Some(scenario.Number{})
	}
	im.entries = slices.Insert(im.entries, slices.Index(im.entries, e), e.origin)
	im.tie(e.origin, e, PickupLatitude)
}

// tie makes a shipment, whose load may be given at either end or at both. If one end is bad or left out, so is the other.
func (im *importer) tie(from, to *entry, f Field) {
	switch {
	case to == nil || to == from || to.depot:
		im.refuse(from, f, errors.New("is not the id or the name of another customer"))
		return
	case from.tied || to.tied:
		im.refuse(from, f, errors.New("ties a row that belongs to another shipment; give each shipment rows of its own"))
		return
	case from.bad || to.bad:
		from.bad, to.bad = true, true
		return
	}
	for kind := range im.Scenario.KindCount() {
		up, down := from.stop.Amount(kind), to.stop.Amount(kind)
		if up.Pickup.IsPositive() && (up.Demand.IsPositive() || down.Demand.IsPositive() && !up.Pickup.Equal(down.Demand)) || down.Pickup.IsPositive() {
			to.bad = true
			im.refuse(from, f, errors.New("makes a shipment whose two ends have different amounts"))
			return
		}
	}
	draft := scenario.Scenario{Kinds: im.Scenario.Kinds, Stops: []scenario.Stop{{}, from.stop, to.stop}}
	_ = draft.Ship(1, 2) // two customers that are tied to nothing else
	from.stop, to.stop, from.tied, to.tied = draft.Stops[1], draft.Stops[2], true, true
	if from.stop.Skip == "" {
		from.stop.Skip = to.stop.Skip
	} else {
		to.stop.Skip = from.stop.Skip
	}
}
