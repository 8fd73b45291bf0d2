package table

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"milkrun/app/internal/files/grid"
	"milkrun/app/internal/files/heading"
	"milkrun/app/internal/files/literal"
	"milkrun/app/internal/files/sheet"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/words"
)

// aboutFleet begins each warning about a table of vehicles, so that the next table can replace them.
const aboutFleet = "in the table of vehicles, "

// fleetReader is a table of vehicles being applied to a copy of a scenario.
type fleetReader struct {
	Fleet
	s       *scenario.Scenario
	remarks []Remark
	// load is what the column of capacities counts in.
	load measure
	// seconds is the unit of the bare durations in each column that has any.
	seconds map[int]int
}

// Apply replaces a scenario's vehicle types with the table's, and returns what it guessed. from is the import that gave
// the stops, or nil. An error leaves the scenario as it was.
func (t *Fleet) Apply(s *scenario.Scenario, from *Import) ([]Remark, error) {
	r := &fleetReader{Fleet: *t, s: s.Clone(), seconds: map[int]int{}}
	r.s.Notes = slices.DeleteFunc(slices.Clone(s.Notes), func(note string) bool {
		return strings.HasPrefix(strings.ToLower(note), aboutFleet) || strings.HasPrefix(strings.ToLower(note), noFleet)
	})
	demand := measure{s.LoadUnit, scenario.LoadKind(s.LoadUnit)}
	if from != nil && s.LoadUnit == "" {
		demand = from.load
	}
	for _, step := range []func() error{
		func() error { return r.pairLoads(demand) }, r.pairKinds, r.settleUnits, r.settleDay, r.settleSize, r.readVehicles, r.matchSkills,
		func() error { return r.checkLoads(demand) }, r.s.Validate,
	} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	skilled := r.has(scenario.VehicleSkills) || slices.ContainsFunc(r.column[hasGear:], func(p grid.Pick) bool { return p.Profile != nil })
	if assumption := assumeFleet(r.s, !skilled, !r.s.VehiclesUse(scenario.VehicleStart, scenario.VehicleEnd, scenario.VehicleReloads)); assumption != "" {
		r.warn("no column says otherwise, so %s", assumption)
	}
	r.warnOfColumns()
	r.readCurrency()
	*s = *r.s
	return append(r.report(), r.remarks...), nil
}

func (r *fleetReader) warn(format string, args ...any) {
	r.remarks = append(r.remarks, Warning(r.s, NoRemedy, aboutFleet+fmt.Sprintf(format, args...)))
}

// pairLoads takes the capacity that is of the demand's kind.
func (r *fleetReader) pairLoads(demand measure) error {
	taken := &r.column[scenario.VehicleCapacity]
	if taken.Profile == nil {
		return nil
	}
	for _, wanted := range []string{demand.kind, ""} {
		at := slices.IndexFunc(r.capacities, func(o grid.Option) bool {
			c := o.Picks[0]
			return measureIn(c.Profile).kind == wanted && c.Largest() > 0 && (wanted != "" || c.Named >= 8)
		})
		if demand.kind != "" && at >= 0 {
			*taken = r.capacities[at].Picks[0]
			break
		}
	}
	switch r.load = measureIn(taken.Profile); {
	case demand.kind != "" && r.load.kind != "" && demand.kind != r.load.kind:
		return fmt.Errorf("the capacity in column %s is %s, but the demand is %s; give a capacity of the same kind", taken.Title, r.load, demand)
	case demand.unit == "":
		r.s.LoadUnit = r.load.unit
	case r.load.unit == "":
		r.load = demand
	case r.load.unit != demand.unit:
		r.remarks = append(r.remarks, Remark{Text: fmt.Sprintf("the capacities are converted from %s to %s, which the demands are in", r.load.unit, demand.unit)})
	}
	return nil
}

// checkLoads holds the amounts against each other where only one side has named its unit, since the other may be in
// a unit a thousand times as large.
func (r *fleetReader) checkLoads(demand measure) error {
	c := r.column[scenario.VehicleCapacity]
	if c.Profile == nil || (demand.unit == "") == (measureIn(c.Profile).unit == "") || r.s.Customers() == 0 {
		return nil
	}
	largest, tooLarge := 0.0, 0
	for _, v := range r.s.Vehicles {
		if largest = max(largest, scenario.Float(v.Capacity.Decimal)); !v.Capacity.Valid {
			return nil
		}
	}
	for _, stop := range r.s.Stops[1:] {
		if scenario.Float(stop.Demand) > largest {
			tooLarge++
		}
	}
	if 2*tooLarge > r.s.Customers() {
		return fmt.Errorf("most demands are larger than any capacity in column %s, so they cannot both be in %s; "+
			"end both headings with their units, such as (kg) and (t)", c.Title, r.s.LoadUnit)
	}
	if 50*scenario.Float(r.s.TotalDemand()) < largest || demand.unit == "" && r.s.LoadUnit != "kg" {
		r.warn("column %s and the demands are both taken to be in %s, though only one of them says so", c.Title, r.s.LoadUnit)
	}
	return nil
}

// settleUnits refuses a heading in miles beside distances in kilometres, and the reverse, and finds the unit of durations.
func (r *fleetReader) settleUnits() error {
	for _, f := range []scenario.VehicleField{scenario.VehicleCostPerDistance, scenario.VehicleSpeed, scenario.VehicleMaxDistance} {
		if own := r.s.Units().Length; r.has(f) && own != "" {
			unit := r.column[f].Head.Length()
			if unit != "" && unit != own && (unit == "mi" || own == "mi" || own == scenario.TimeAsDistance) {
				name := map[string]string{"km": "kilometres", "m": "metres", "mi": "miles"}[own]
				return fmt.Errorf("column %s is not in %s, as the distances are", r.column[f].Title, cmp.Or(name, own))
			}
		}
	}
	for _, f := range []scenario.VehicleField{scenario.VehicleMaxDuration, scenario.VehicleMaxDriving, scenario.VehicleBreaks} {
		c, hours, minutes := r.column[f], 24.0, 2*24*60.0
		if f == scenario.VehicleBreaks {
			hours, minutes = 2, 4*60
		}
		if c.Profile == nil {
			continue
		}
		switch r.seconds[c.Index] = c.Head.Seconds(); {
		case r.seconds[c.Index] > 0 || !r.s.PerHour() || !c.Mostly(literal.IsNumber):
		case c.Largest() <= hours:
			r.seconds[c.Index] = 3600
			r.warn("column %s is read as hours", c.Title)
		case c.Largest() > minutes:
			r.seconds[c.Index] = 1
			r.warn("column %s is read as seconds", c.Title)
		}
	}
	return nil
}

// readVehicles reads the rows. Without a column of counts each is one vehicle. Rows that are alike make one type, and
// types of one name are numbered; a stop that allows the name allows them all.
func (r *fleetReader) readVehicles() error {
	var vehicles []scenario.Vehicle
	kinds, named := map[string]int{}, map[string][]int{}
	for _, line := range r.Body {
		var cells []string
		for f, p := range r.column {
			if p.Profile != nil && f != int(scenario.VehicleDrivers) {
				cells = append(cells, line.Cell(p.Index))
			}
		}
		if cmp.Or(cells...) == "" || literal.TotalWords[heading.Key(cells[0])] || slices.Equal(line.Cells, r.Header.Cells) {
			continue
		}
		v, err := r.vehicle(line, len(vehicles)+1)
		if err != nil {
			return err
		}
		kind := strings.Join(cells, "\n")
		if k, seen := kinds[kind]; seen {
			vehicles[k].Count.Decimal = vehicles[k].Count.Decimal.Add(v.Count.Decimal)
			vehicles[k].Drivers = append(vehicles[k].Drivers, v.Drivers...)
			continue
		}
		name := strings.ToLower(v.Name)
		kinds[kind], named[name], vehicles = len(vehicles), append(named[name], len(vehicles)), append(vehicles, v)
	}
	for i, stop := range r.s.Stops { // types that were only copied to other depots stand for their originals
		if len(stop.Allowed) > 0 {
			r.s.Stops[i].Allowed = slices.DeleteFunc(slices.Clone(stop.Allowed), func(name string) bool {
				original, _, copied := strings.Cut(name, " at ")
				return copied && named[strings.ToLower(name)] == nil && slices.Contains(stop.Allowed, original)
			})
		}
	}
	for _, old := range r.s.Vehicles { // the stops' spelling prevails
		for _, k := range named[strings.ToLower(old.Name)] {
			vehicles[k].Name = old.Name
		}
	}
	for _, same := range named {
		for n := 0; n < len(same) && len(same) > 1; n++ {
			vehicles[same[n]].Name += fmt.Sprintf(" (%d)", n+1)
		}
	}
	for i, stop := range r.s.Stops {
		if len(stop.Allowed) > 0 {
			r.s.Stops[i].Allowed = nil
		}
		for _, name := range stop.Allowed {
			if named[strings.ToLower(name)] == nil {
				return fmt.Errorf("%s needs a vehicle of its own type, and the table has no vehicle type %q", r.s.Mention(i), name)
			}
			for _, k := range named[strings.ToLower(name)] {
				r.s.Stops[i].Allowed = append(r.s.Stops[i].Allowed, vehicles[k].Name)
			}
		}
	}
	r.s.Vehicles = vehicles
	return nil
}

// vehicle reads a row as the type with the given number, which names it if the row does not.
func (r *fleetReader) vehicle(line row, number int) (scenario.Vehicle, error) {
	v := scenario.Vehicle{Name: fmt.Sprint("Type ", number), Count: scenario.Some(scenario.Int(1))}
	if old := r.s.Vehicles[0]; !r.has(scenario.VehicleCapacity) {
		v.Capacity, v.Capacities = old.Capacity, old.Capacities
	}
	draft := &scenario.Scenario{Clock: r.s.Clock, Kinds: r.s.Kinds, Stops: r.s.Stops[:1], Vehicles: []scenario.Vehicle{v}}
	for f := range scenario.VehicleFieldCount {
		c, text, err := r.cellFor(f, line, draft.Vehicles[0].Name)
		switch {
		case c.Profile == nil || f == scenario.VehicleName && text == "" && err == nil:
			continue
		case err != nil:
			err = fmt.Errorf("%s %w", sheet.Quote(line.Cell(c.Index)), err)
		default:
			if t := f.Spec().Type; t == scenario.Terminus || t == scenario.Depots {
				draft.Stops = r.s.Stops
			}
			err = draft.SetVehicle(0, f, text)
		}
		if err != nil {
			return v, fmt.Errorf("%s%s %d, column %s: %w", words.If(r.Sheet != "", "sheet "+sheet.Quote(r.Sheet)+", "), r.Source.RowWord(), line.Number, c.Title, err)
		}
	}
	if v = draft.Vehicles[0]; v.Parked() {
		v.Drivers = nil
	}
	v.Skills = withGear(v.Skills, func(at int) string { return r.cell(line, hasGear+scenario.VehicleField(at)) })
	return v, nil
}

var nameMarks = strings.NewReplacer(",", ".", ";", " ")

// typed returns a cell as scenario.SetVehicle reads it, in the scenario's units.
func (r *fleetReader) typed(f scenario.VehicleField, line row) (string, error) {
	c, kind, mark := r.column[f], f.Spec().Type, r.mark
	cell := line.Cell(c.Index)
	if line.Is(c.Index, sheet.Stored) {
		mark = literal.Point
	}
	n, numeric := literal.ParseNumeral(bareMoney(cell))
	switch key := heading.Key(cell); {
	case line.Fault(c.Index) != nil:
		return "", line.Fault(c.Index)
	case kind == scenario.Text:
		return nameMarks.Replace(cell), nil
	case literal.IsNothing(cell) || key == "unlimited" || key == "inf":
		return "", nil
	case kind == scenario.Words || kind == scenario.Terminus || kind == scenario.Depots:
		return cell, nil
	case kind == scenario.Whole && isYesOrNo(cell):
		return map[bool]string{true: "1", false: "0"}[literal.YesWords[key]], nil
	case !numeric:
		return cell, nil
	}
	text, err := n.Text(mark)
	if err != nil {
		return "", err
	}
	v, err := scenario.ParseNumber(text)
	if err != nil {
		return "", literal.ErrNotANumber
	}
	v, err = r.convert(v, n.Unit, c, f.Spec())
	return v.String(), err
}

func (r *fleetReader) convert(v scenario.Number, written string, c grid.Pick, spec scenario.Spec) (scenario.Number, error) {
	unit, kind := heading.Parse(written), spec.Type
	switch length, own := cmp.Or(unit.Length(), c.Head.Length()), r.s.Units().Length; {
	case spec.Kind > 0:
		goods := r.s.Kind(spec.Kind).Unit
		return measure{unit: goods}.convert(v, cmp.Or(written, words.If(goods != "", measureIn(c.Profile).unit)), true)
	case kind == scenario.MoneyPerHour && c.Head.Has("minute") && r.s.PerHour():
		return v.Mul(scenario.Int(60)), nil
	case kind == scenario.MoneyPerHour, kind == scenario.Factor:
		return v, nil
	case kind == scenario.Load:
		if written == "" {
			written = r.load.unit
		}
		return measure{unit: r.s.LoadUnit}.convert(v, written, true)
	case (kind == scenario.Duration || kind == scenario.Breaks) && (written == "" || unit.Seconds() > 0):
		return inMinutes(v, cmp.Or(unit.Seconds(), r.seconds[c.Index], 60)), nil
	case written != "" && !unit.Has("currency") && unit.Length() == "" || unit.Length() != "" && (length == "mi") != (own == "mi"):
		return v, fmt.Errorf("is not in the unit of the scenario")
	case kind == scenario.Money || kind == scenario.Whole || length == "" || own == "" || length == own:
		return v, nil
	case (length == "km") == (kind == scenario.MoneyPerDistance): // between metres and kilometres
		return v.Shift(-3), nil
	}
	return v.Shift(3), nil
}

// readCurrency takes the sign or the code that a column of costs shows.
func (r *fleetReader) readCurrency() {
	for _, f := range []scenario.VehicleField{scenario.VehicleCostPerDriving, scenario.VehicleCostPerHour, scenario.VehicleCostPerDistance, scenario.VehicleFixedCost} {
		if c := r.column[f]; c.Profile != nil {
			r.s.Currency = cmp.Or(currencySign.FindString(c.Title+cmp.Or(c.Cells...)), c.Head.Currency(), r.s.Currency)
		}
	}
}

func (r *fleetReader) warnOfColumns() {
	for kind := range r.s.KindCount() {
		f := scenario.CapacityField(kind)
		if k := slices.IndexFunc(r.s.Vehicles, func(v scenario.Vehicle) bool { return !v.CapacityIn(kind).Valid }); k >= 0 && r.has(f) {
			r.warn("column %s gives no figure for %s, which therefore carries any load", r.column[f].Title, sheet.Quote(r.s.Vehicles[k].Name))
		}
	}
	unused := slices.Clone(r.Profiles)
	for f, p := range r.column {
		unused = slices.DeleteFunc(unused, func(c *grid.Profile) bool { return c == p.Profile })
		if p.Profile != nil && p.Named < heading.Plain && f > int(scenario.VehicleName) && f < int(shiftWindow) {
			r.warn("column %s is taken for the %s", p.Title, scenario.VehicleField(f).Spec().Noun)
		}
	}
	for _, remark := range unreadRules(unused, func(c *grid.Profile) string {
		switch h := c.Head; {
		case len(c.Cells) == 0:
			return ""
		case h.Has("cost", "currency") && c.Mostly(hasDigit):
			return "costs"
		case h.Has("lat", "lon", "x", "y", "address", "coordinates") || h.Has("start", "end") && h.Has("place") || h.Has("depot") && c.Variety() > 1:
			return "the vehicles' own starts or ends"
		case h.Has("status", "available") && c.Variety() > 1:
			return "which vehicles can be used"
		case h.Has("speed", "range", "distance") && c.Mostly(literal.IsAmount):
			return "other rules"
		case h.Has("fuel", "name", "type", "description", "driver") && !h.Has("rule", "max", "time", "hour") && !c.Mostly(literal.IsClock):
			return ""
		}
		return ruleIn(c)
	}) {
		r.warn("%s", remark)
	}
}
