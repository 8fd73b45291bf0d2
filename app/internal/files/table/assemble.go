package table

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"milkrun/app/internal/files/grid"
	"milkrun/app/internal/files/literal"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/words"
)

// nameStops gives each stop an id: the file's own, or else its name, address or number. A repeated id is a problem,
// but names may well repeat, and are numbered.
func (im *importer) nameStops() {
	taken := map[string]*entry{}
	var nameless []*entry
	for _, e := range im.entries {
		id := im.cell(e.row, ID)
		if whole, ok := strings.CutSuffix(id, ".0"); ok && literal.IsNumber(whole) {
			id = whole
		}
		if earlier := taken[id]; earlier != nil {
			im.refuse(e, ID, fmt.Errorf("is already the id of %s", im.rowList([]row{earlier.row})))
		} else if id != "" {
			e.stop.ID, taken[id] = id, e
		} else {
			nameless = append(nameless, e)
		}
	}
	var renamed []row
	copies := map[string]int{}
	for _, e := range nameless {
		stem := cmp.Or(im.cell(e.row, Name), im.cell(e.row, Address), im.cell(e.row, City))
		if stem == "" {
			stem = fmt.Sprint(slices.Index(im.entries, e) + 1)
		}
		for e.stop.ID = stem; taken[e.stop.ID] != nil; e.stop.ID = fmt.Sprintf("%s (%d)", stem, copies[stem]+1) {
			copies[stem]++
		}
		if taken[e.stop.ID] = e; e.stop.ID != stem {
			renamed = append(renamed, e.row)
		}
	}
	if im.has(ID) && len(nameless) > 0 {
		im.note(NoRemedy, "given an id, having none in column %s: %s", im.title(ID), im.rowList(rowsOf(nameless)))
	}
	if len(renamed) > 0 {
		im.note(NoRemedy, "numbered to tell them from earlier stops of the same name: %s", im.rowList(renamed))
	}
	depot := &im.Scenario.Stops[0]
	for depot.ID = "depot"; taken[depot.ID] != nil; {
		depot.ID += "_"
	}
}

// assemble puts the good rows into the scenario, the depot first.
func (im *importer) assemble(depot *entry) {
	s := im.Scenario
	if depot != nil && !depot.bad {
		if given := s.Stops[0].Place; given.Known {
			depot.stop.Place = given
		}
		s.Stops[0], im.Rows[0], im.HasDepot = depot.stop, depot.Number, true
	}
	if depot == nil {
		im.Order = []string{s.Stops[0].ID}
	}
	var unplaced []row
	for _, e := range im.entries {
		if e.bad {
			im.Order = append(im.Order, "")
			continue
		}
		im.Order = append(im.Order, e.stop.ID)
		if e != depot {
			s.Stops, im.Rows = append(s.Stops, e.stop), append(im.Rows, e.Number)
		}
		if !e.stop.Place.Known && e.stop.Address != "" {
			unplaced = append(unplaced, e.row)
		}
	}
	if len(unplaced) > 0 {
		im.note(NoRemedy, "still to be located from an address: %s", im.rowList(unplaced))
	}
	if !s.Globe && !im.has(X) && !im.options.Matrix {
		im.note(GiveMatrix, "no column gives the stops' places, so a distance matrix is needed")
	}
	slices.SortStableFunc(im.Problems, func(a, b Remark) int { return cmp.Compare(a.row, b.row) })
}

const maxVehicleTypes = 50

// makeFleet makes the vehicles that the stops ask for, until a table of vehicles replaces them.
func (im *importer) makeFleet() {
	s := im.Scenario
	im.makeTypes()
	if s.Clock && !s.Stops[0].Open.Valid && s.Timed() {
		im.note(ChooseStart, "the depot has no opening time, so vehicles may leave from 00:00")
	}
	if assumption := assumeFleet(s, true, true); assumption != "" {
		im.warn(GiveFleet, "%s%s", noFleet, assumption)
	}
}

// noFleet begins the warning about vehicles that were made up, so that a table of vehicles can take it back.
const noFleet = "without a table of vehicles, "

// assumeFleet gives every vehicle type the skills that stops need, and each depot the types of the first, and says what it did.
func assumeFleet(s *scenario.Scenario, skills, depots bool) string {
	var needed, said []string
	for i := 0; skills && i < len(s.Stops); i++ {
		needed = append(needed, s.Stops[i].Skills...)
	}
	if needed = slices.Compact(slices.Sorted(slices.Values(needed))); needed != nil {
		for k := range s.Vehicles {
			s.Vehicles[k].Skills = needed
		}
		said = append(said, "every vehicle is taken to have the skills that stops need")
	}
	if further := s.Depots()[1:]; depots && len(further) > 0 {
		for _, depot := range further {
			s.Station(depot)
		}
		said = append(said, "each depot is taken to have the same vehicles")
	}
	return words.List(said, "and")
}

// makeTypes makes a vehicle type of each that the stops name, whatever its letter case.
func (im *importer) makeTypes() {
	s := im.Scenario
	var fleet []scenario.Vehicle
	var names []string
	for _, stop := range s.Stops {
		for i, name := range stop.Allowed {
			at := slices.IndexFunc(names, func(known string) bool { return strings.EqualFold(known, name) })
			if at < 0 && len(names) == maxVehicleTypes {
				im.Failure = fmt.Errorf("column %s names more than %d vehicle types", im.title(Vehicles), maxVehicleTypes)
				return
			}
			if at < 0 {
				at, names, fleet = len(names), append(names, name), append(fleet, scenario.Vehicle{Name: name})
			}
			stop.Allowed[i] = names[at]
		}
	}
	if len(fleet) > 0 {
		s.Vehicles = fleet
		im.note(NoRemedy, "the fleet is made of the vehicle types that column %s names: %s", im.title(Vehicles), grid.List(names, 8))
	}
}

// readBaseline makes today's routes of the route column, in the order of the sequence column or else of the rows.
func (im *importer) readBaseline() {
	if !im.has(Route) {
		return
	}
	routes := map[string][]*entry{}
	var names []string
	var loose []row
	for _, e := range im.entries {
		switch name := strings.ToLower(im.cell(e.row, Route)); {
		case e.bad || e.depot:
		case literal.IsNothing(name):
			loose = append(loose, e.row)
		default:
			if routes[name] == nil {
				names = append(names, name)
			}
			routes[name] = append(routes[name], e)
		}
	}
	if len(names) == 0 {
		return
	}
	slices.SortStableFunc(names, func(a, b string) int { return cmp.Compare(literal.Integer(a), literal.Integer(b)) })
	plan := &scenario.Plan{Routes: make([]scenario.Route, len(names))}
	for r, name := range names {
		slices.SortStableFunc(routes[name], func(a, b *entry) int {
			return cmp.Compare(im.roughly(a.row, Sequence), im.roughly(b.row, Sequence))
		})
		for _, e := range routes[name] {
			plan.Routes[r].Stops = append(plan.Routes[r].Stops, e.stop.ID)
		}
	}
	im.Scenario.Baseline = plan
	order := "the rows"
	if im.has(Sequence) {
		order = "column " + im.title(Sequence)
	}
	im.note(NoRemedy, "column %s gives a baseline of %s, driven in the order of %s", im.title(Route), words.Plural(len(names), "route"), order)
	if len(loose) > 0 {
		im.note(NoRemedy, "on none of today's routes: %s", im.rowList(loose))
	}
}
