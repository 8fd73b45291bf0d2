package table

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"

	"milkrun/app/internal/files/grid"
	"milkrun/app/internal/files/heading"
	"milkrun/app/internal/files/literal"
	"milkrun/app/internal/files/sheet"
	"milkrun/app/internal/scenario"
)

// The columns of a table of vehicles are the declared fields, and then these.
const (
	shiftWindow = scenario.VehicleFieldCount + iota
	breakWindow
	breakFrom
	breakTo
	startLat
	startLon
	endLat
	endLon
	ladenWeight
	height
	roundTrip
	oneWay
	hasGear
	fleetFieldCount = hasGear + scenario.VehicleField(len(gear))
)

type ownColumn struct {
	noun, headings string
	fits           func(cell string) bool
}

func init() {
	for at, skill := range gear {
		ownColumns[hasGear+scenario.VehicleField(at)] = ownColumn{skill, gearHeadings(skill), isTickOrNot}
	}
}

// ownColumns declares them.
var ownColumns = map[scenario.VehicleField]ownColumn{
	roundTrip:   {"round trip", "roundtrip:9", isTickOrNot},
	oneWay:      {"open route", "oneway:9", isTickOrNot},
	shiftWindow: {"shift", "work:9 window:8 available:7 slot:7 hour:6 time:5 ?time ?hour ?window ?vehicle ?driver", literal.IsClockWindow},
	breakWindow: {"break's window", "break+window:9 break+slot:9 break:8 ?time ?hour", literal.IsClockWindow},
	breakFrom:   {"break from", "break+earliest:9 break+start:9 break+from:9 break+opens:9 ?time ?window ?start", literal.IsClock},
	breakTo:     {"break until", "break+latest:9 break+end:9 break+to:9 break+closes:9 ?time ?window ?start", literal.IsClock},
	startLat:    {"start's latitude", "lat:9 y:8 ?start ?from ?depot ?home ?vehicle ?driver", literal.IsAngle},
	startLon:    {"start's longitude", "lon:9 x:8 ?start ?from ?depot ?home ?vehicle ?driver", literal.IsAngle},
	endLat:      {"end's latitude", "end+lat:9 end+y:8 to+lat:8 ?depot ?vehicle", literal.IsAngle},
	endLon:      {"end's longitude", "end+lon:9 end+x:8 to+lon:8 ?depot ?vehicle", literal.IsAngle},
	ladenWeight: {"laden weight", "laden:10.5 gross+weight:10.5 ?weight ?max ?loadunit ?vehicle", literal.IsAmount},
	height:      {"height", "height:9 ?max ?m ?vehicle ?unknown:9", literal.IsAmount},
}

var (
	fleetName = heading.Compile("vehicles:10 vehicle:10 driver:8 ?type ?description")

	fleetSenses = sync.OnceValue(func() []grid.Sense {
		senses := make([]grid.Sense, fleetFieldCount)
		for f := range scenario.VehicleFieldCount {
			senses[f] = grid.Sense{Pattern: heading.Compile(f.Spec().Headings), Fits: fitsType(f.Spec().Type)}
		}
		senses[scenario.VehicleName].Fits = func(c *grid.Profile, _ float64) bool { return !c.Head.Only("vehicles") || c.Mostly(literal.IsText) }
		senses[scenario.VehicleCount].Fits = func(c *grid.Profile, named float64) bool {
			return c.Mostly(func(cell string) bool {
				return literal.IsDigits(literal.PlainLabel(cell)) || literal.YesWords[heading.Key(cell)] || literal.NoWords[heading.Key(cell)]
			}) &&
				(named > 5 || !c.CountsUp())
		}
		span := func(cell string) bool {
			_, err := scenario.ParseDuration(cell)
			return err == nil || literal.IsAmount(cell)
		}
		named := func(cell string) bool {
			return literal.LooksLikePair(cell) || !literal.IsClock(cell) && !literal.IsWindow(cell) && !literal.IsDate(cell)
		}
		cells := map[scenario.Type]func(string) bool{
			scenario.Duration: span, scenario.Money: isMoney, scenario.MoneyPerDistance: isMoney, scenario.MoneyPerHour: isMoney,
			scenario.Moment: literal.IsClock, scenario.Terminus: named, scenario.Depots: named, scenario.RoadProfile: isProfile,
			scenario.Words:  func(cell string) bool { return !isYesOrNo(cell) },
			scenario.Breaks: func(cell string) bool { return literal.IsSpan(cell) || hasDigit(cell) && !literal.IsWindow(cell) },
		}
		for f := range fleetFieldCount {
			fits := ownColumns[f].fits
			if f >= shiftWindow {
				senses[f].Pattern = heading.Compile(ownColumns[f].headings)
			} else {
				fits = cells[f.Spec().Type]
			}
			if fits != nil {
				senses[f].Fits = func(c *grid.Profile, _ float64) bool { return c.Mostly(fits) }
			}
		}
		for f, fits := range map[scenario.VehicleField]func(string) bool{
			scenario.VehicleShiftStart: isHour, scenario.VehicleShiftEnd: isHour, shiftWindow: literal.IsWindow,
		} {
			onClock := senses[f].Fits
			senses[f].Fits = func(c *grid.Profile, named float64) bool {
				return onClock(c, named) || c.Head.Has("work") && c.Mostly(fits)
			}
		}
		return senses
	})
)

// Fleet is a table with a row for each vehicle type, or for each vehicle.
type Fleet struct {
	*grid.Grid
	// Sheet is the name of its sheet in a workbook.
	Sheet string
	// capacities holds the columns that could be the capacity, the likeliest first.
	capacities []grid.Option
	column     [fleetFieldCount]grid.Pick // the column is nil for a field that has none
	mark       literal.Mark
}

func newFleet(s *sheet.Sheet) *Fleet {
	g, _ := grid.New(s, 0, fleetSenses()) // only a chosen row of headings can be wrong
	t := &Fleet{Grid: g, Sheet: s.Name}
	roles := make([][]grid.Option, fleetFieldCount)
	for f, sense := range fleetSenses() {
		roles[f] = g.Options(f, sense)
	}
	t.capacities = slices.Clone(roles[scenario.VehicleCapacity])
	for _, p := range grid.Assign(roles) {
		t.column[p.Field] = p
	}
	if !t.has(scenario.VehicleName) {
		t.column[scenario.VehicleName] = t.column[scenario.VehicleDrivers]
	}
	if len(t.Body) > 1 && grid.Qualifies(t.Body[0]) {
		t.Body = t.Body[1:]
	}
	return t
}

func (t *Fleet) has(f scenario.VehicleField) bool { return t.column[f].Profile != nil }

// listsShifts reports whether the rows are drivers or vehicles with their hours.
func (t *Fleet) listsShifts() bool {
	return t.has(scenario.VehicleName) && t.column[scenario.VehicleName].Head.Has("vehicle", "driver", "plate") && !t.has(scenario.VehicleCapacity) &&
		slices.ContainsFunc([]scenario.VehicleField{scenario.VehicleShiftStart, shiftWindow}, func(f scenario.VehicleField) bool {
			return t.has(f) && t.column[f].Head.Has("work")
		})
}

// promise scores how much a sheet looks like a table of vehicles. A table of stops has weights too, and scores nothing.
func (t *Fleet) promise() float64 {
	if len(t.Body) == 0 || !t.has(scenario.VehicleCapacity) && !t.listsShifts() {
		return 0
	}
	score := t.column[scenario.VehicleCapacity].Named
	if fleetName.Score(heading.Parse(t.Sheet)) > 0 || t.has(scenario.VehicleName) && t.column[scenario.VehicleName].Head.Has("vehicle", "vehicles", "plate") || t.listsShifts() {
		score += 10
	} else if l, _ := newLayout(t.Source, 0, nil); l.placed() && (score < 8 || l.has(Demand)) {
		return map[bool]float64{true: 1}[score >= 8] // only for want of any other
	}
	return score
}

// Fleet returns the sheet that looks most like a table of vehicles, passing over any that is named.
func (b *Book) Fleet(mark literal.Mark, butNot string) (*Fleet, error) {
	var best *Fleet
	var unread error
	most := 0.0
	for _, s := range b.stored.Sheets {
		if unread = cmp.Or(unread, s.Err); s.Err == nil && (butNot == "" || s.Name != butNot) {
			if t := newFleet(s); t.promise() > most {
				best, most = t, t.promise()
			}
		}
	}
	if best == nil {
		return nil, cmp.Or(unread, errors.New("a table of vehicles needs a column headed Capacity, with a row for each type below it"))
	}
	var seen literal.Marks
	for _, r := range best.Body {
		for _, p := range best.column[scenario.VehicleCapacity:] {
			if p.Profile != nil {
				seen.See(r, p.Index)
			}
		}
	}
	usual := literal.AnyMark
	if best.Source.UsesPoint {
		usual = literal.Point
	}
	best.mark = cmp.Or(mark, seen.Or(usual))
	return best, nil
}

// FleetBeside returns the table of vehicles that a workbook has beside the sheet of stops, or nil. Unlike Fleet, it takes
// no sheet that could as well be something else.
func (b *Book) FleetBeside(stops string, mark literal.Mark) *Fleet {
	if t, err := b.Fleet(mark, stops); stops != "" && err == nil && t.promise() >= heading.Sure && !heading.Parse(t.Sheet).Has("depot") {
		return t
	}
	return nil
}

// Capacities returns what the vehicles carry, of each kind, for Options.
func (t *Fleet) Capacities() (all []Capacity) {
	for _, o := range t.capacities {
		if c := o.Picks[0]; c.Largest() > 0 {
			all = append(all, Capacity{measureIn(c.Profile), c.Largest()})
		}
	}
	return all
}

func (l *layout) placed() bool {
	return slices.ContainsFunc([]Field{Latitude, Coordinates, X, Address}, l.has)
}

// holdsFleet reports whether a table has capacities, and either no places or only rows that are named as vehicles are.
func (l *layout) holdsFleet() bool {
	t := newFleet(l.Source)
	capacity, name := t.column[scenario.VehicleCapacity], t.column[scenario.VehicleName]
	if t.listsShifts() {
		return !l.has(Demand) && !l.has(Route) || !l.placed()
	}
	if capacity.Named < 8 || l.fieldAt(capacity.Index) != Ignored {
		return false
	}
	return !l.placed() && !l.has(Demand) || name.Profile != nil && (!l.has(Demand) || slices.Contains(l.guessed, Demand) || !l.placed()) &&
		(name.Head.Has("vehicle") && !l.has(Name) || name.Share(func(cell string) bool { return literal.HasWord(cell, literal.MeansVehicle) }) == 1)
}

var currencySign = regexp.MustCompile(`R\$|\p{Sc}`)

func bareMoney(cell string) string { return strings.TrimSpace(currencySign.ReplaceAllString(cell, "")) }

func (t *Fleet) report() []Remark {
	var used, ignored []string
	for _, c := range t.Profiles {
		heading := t.Header.Cell(c.Index)
		if f := slices.IndexFunc(t.column[:], func(p grid.Pick) bool { return p.Profile == c }); f >= int(shiftWindow) {
			used = append(used, ownColumns[scenario.VehicleField(f)].noun+"="+heading)
		} else if f >= 0 {
			used = append(used, fmt.Sprintf("%s=%s", scenario.VehicleField(f).Spec().Noun, heading))
		} else if heading != "" {
			ignored = append(ignored, heading)
		}
	}
	lines := []Remark{{Text: "columns: " + strings.Join(used, ", ")}}
	if len(ignored) > 0 {
		lines = append(lines, Remark{Text: "not used: " + grid.List(ignored, 20)})
	}
	if !t.has(scenario.VehicleCount) {
		lines = append(lines, Remark{Text: "no column gives a count, so each row is one vehicle"})
	}
	return lines
}
