package table

import (
	"slices"
	"strings"
	"sync"

	"milkrun/app/internal/files/grid"
	"milkrun/app/internal/files/heading"
	"milkrun/app/internal/files/literal"
	"milkrun/app/internal/scenario"
)

// fitsType reports whether a column's cells suit a type of field.
func fitsType(t scenario.Type) func(c *grid.Profile, named float64) bool {
	return func(c *grid.Profile, named float64) bool {
		switch t {
		case scenario.Text, scenario.Names, scenario.Words, scenario.StopID, scenario.Windows:
			return true
		case scenario.Coordinate:
			return c.Mostly(literal.LooksLikeDegrees) || named > 5 && (c.Mostly(literal.IsAngle) || c.Mostly(literal.IsAmount))
		case scenario.Duration:
			return c.Mostly(literal.IsSpan) && (named >= heading.Plain || c.Largest() <= 120)
		case scenario.Moment: // a few times among words are still times
			clocks := c.Share(literal.IsClock)
			return clocks > 0 && c.Share(literal.IsDate) < 0.5 || c.Share(literal.IsNumber) > 0 && c.Share(literal.IsNumber)+c.Share(literal.IsOpen) > 0.5 && !c.Serial()
		}
		if named < heading.Plain {
			return c.Mostly(literal.IsAmount) && !c.Serial() && !c.Coded() && (t != scenario.Load || measureIn(c).kind != "" || c.Mostly(literal.IsNumber) && !c.Mostly(literal.LooksLikeMoney))
		}
		return c.Mostly(literal.IsAmount)
	}
}

// stopSenses holds the sense of each Field.
var stopSenses = sync.OnceValue(func() []grid.Sense {
	senses := make([]grid.Sense, fieldCount)
	for f, spec := range specs {
		senses[f] = grid.Sense{Pattern: heading.Compile(spec.Headings), Fits: fitsType(spec.Type)}
	}
	for f, fits := range map[Field]func(c *grid.Profile, named float64) bool{
		ID: func(c *grid.Profile, named float64) bool {
			spaced := c.Mostly(func(cell string) bool { return strings.Contains(cell, " ") })
			return c.Variety() == len(c.Cells) && (named > 5 || !spaced && (!c.Head.Has("customer") || c.Share(hasDigit) > 0.5))
		},
		Name: func(c *grid.Profile, _ float64) bool {
			return !c.Mostly(literal.IsNumber) && !c.Mostly(literal.IsPair) && !c.Mostly(literal.IsClock)
		},
		Address: func(c *grid.Profile, named float64) bool {
			return c.Mostly(literal.LooksLikeAddress) || named > 6 && c.Mostly(literal.IsText) && !c.Mostly(literal.IsPair)
		},
		Coordinates: func(c *grid.Profile, _ float64) bool { return c.Mostly(literal.IsPair) },
		Window: func(c *grid.Profile, _ float64) bool {
			return c.Share(literal.IsWindow) > 0 && c.Share(literal.IsWindow)+c.Share(literal.IsOpen) > 0.5
		},
		Vehicles: fitsVehicles,
		Skills:   fitsSkills,
		Priority: func(c *grid.Profile, _ float64) bool {
			return c.Share(func(cell string) bool { _, ok := priorityWord(cell); return ok || literal.IsDigits(cell) }) == 1
		},
		Price:   func(c *grid.Profile, _ float64) bool { return c.Mostly(isMoney) },
		Loading: func(c *grid.Profile, _ float64) bool { return c.Share(literal.IsSpan) > 0 && c.Filled <= 0.5 },
		Route: func(c *grid.Profile, _ float64) bool {
			return !c.Mostly(literal.IsClock) && !c.Mostly(literal.LooksLikeDegrees)
		},
		HouseNumber: func(c *grid.Profile, _ float64) bool {
			return c.Mostly(func(cell string) bool { return hasDigit(cell) && len(cell) < 9 })
		},
		Postcode: func(c *grid.Profile, _ float64) bool { return c.Mostly(hasDigit) },
		City:     func(c *grid.Profile, _ float64) bool { return c.Mostly(literal.IsText) },
	} {
		senses[f].Fits = fits
	}
	for f := needsGear; f < fieldCount; f++ {
		senses[f].Fits = func(c *grid.Profile, _ float64) bool { return c.Share(isTickOrNot) == 1 }
	}
	return senses
})

func hasDigit(cell string) bool { return strings.ContainsAny(cell, "0123456789") }

func isYesOrNo(cell string) bool {
	return literal.YesWords[heading.Key(cell)] || literal.NoWords[heading.Key(cell)]
}

func isMoney(cell string) bool { return literal.IsAmount(bareMoney(cell)) }

// fitsVehicles tells the types that may serve a stop from the vehicle that does today. Under a heading that could be
// either, types are words such as "van", or are given for only a few stops.
func fitsVehicles(c *grid.Profile, named float64) bool {
	if c.Mostly(literal.IsNumber) || c.Mostly(isYesOrNo) {
		return false
	}
	return named > 6.5 || c.Share(hasDigit) == 0 && (c.Filled <= 0.5 || c.Share(func(cell string) bool { return literal.MeansVehicle(heading.Key(cell)) }) == 1)
}

// guess gives the columns their likeliest meanings over the whole table.
func (l *layout) guess(capacities []Capacity) {
	if len(l.Header.Cells) == 0 {
		l.guessWithoutHeadings()
		return
	}
	var of [fieldCount][]grid.Option
	for f, s := range stopSenses() {
		switch Field(f) {
		case Depot:
			s.Fits = func(c *grid.Profile, _ float64) bool {
				marked := l.marked(c)
				return marked == 1 || marked > 1 && (2*marked < len(l.Body) || c.Share(literal.IsDepotWord) > 0 && marked < len(l.Body))
			}
		case Sequence:
			s.Fits = func(c *grid.Profile, _ float64) bool {
				return len(of[Route]) > 0 && c.Mostly(literal.IsDigits) && c.Largest() <= float64(len(l.Body))
			}
		}
		of[f] = l.Options(f, s)
	}
	l.dropPickups(&of)
	l.demands = l.weighDemands(of[Demand], capacities)
	of[Demand] = slices.Clone(l.demands)
	l.completeAddress(&of)
	roles := [][]grid.Option{l.placeOptions(&of), l.windowOptions(of[Opens], of[Closes], of[Window])}
	for f := range fieldCount {
		if !f.Excludes(Coordinates) && !f.Excludes(Window) && !slices.Contains([]Field{Coordinates, Window, Pickup, DeliverTo, Later}, f) {
			roles = append(roles, of[f])
		}
	}
	for _, p := range grid.Assign(roles) {
		if l.column[p.Field] = p.Index; p.Named == 0 ||
			(p.Named < heading.Plain || p.Head.Has("pickup")) && (specs[p.Field].Type.Numeric() || Field(p.Field) == Window) {
			l.guessed = append(l.guessed, Field(p.Field))
		}
	}
	if !l.has(Route) {
		l.column[Sequence] = -1
	}
	l.guessLoads(capacities)
	l.guessWindows()
	l.guessShipments()
}

// dropPickups keeps the columns about pickups from the fields of deliveries, unless they are all that the table has. A round of nothing but
// collections is the same problem as one of deliveries.
func (l *layout) dropPickups(of *[fieldCount][]grid.Option) {
	collects := func(o grid.Option) bool { return o.Picks[0].Head.Has("pickup") }
	delivers := slices.ContainsFunc(l.Profiles, func(c *grid.Profile) bool { return c.Head.Has("delivery") })
	for _, fields := range [][]Field{{Demand}, {Service}, {Opens, Closes, Window}} {
		mixed := slices.ContainsFunc(fields, func(f Field) bool {
			return slices.ContainsFunc(of[f], func(o grid.Option) bool { return !collects(o) })
		})
		for i := 0; i < len(fields) && (delivers || mixed); i++ {
			of[fields[i]] = slices.DeleteFunc(of[fields[i]], collects)
		}
	}
}

// completeAddress adds the parts of an address that are known only by the others.
func (l *layout) completeAddress(of *[fieldCount][]grid.Option) {
	for _, street := range of[Address] { // a bare "No" is the house's only beside its street
		if next := street.Picks[0].Index + 1; next < len(l.Profiles) && l.Profiles[next].Head.Only("number") && street.Picks[0].Share(hasDigit) < 0.5 {
			of[HouseNumber] = append(of[HouseNumber], grid.Single(int(HouseNumber), l.Profiles[next], 10, 11))
		}
	}
	if len(of[Address]) == 0 && len(of[City])+len(of[Postcode]) > 0 {
		of[Address] = l.Unnamed(int(Address), literal.LooksLikeAddress)
	}
}

// placeOptions returns the ways to give a place. Half of a pair counts for little, but is then refused for what it lacks.
func (l *layout) placeOptions(of *[fieldCount][]grid.Option) []grid.Option {
	degrees := func(f Field) []grid.Option { return slices.Concat(of[f], l.Unnamed(int(f), literal.LooksLikeDegrees)) }
	inOrder := func(lat, lon grid.Pick) bool { return lat.Named+lon.Named > 0 || lat.Index < lon.Index }
	all := slices.Concat(
		grid.Scaled(grid.Pairs(degrees(Latitude), degrees(Longitude), inOrder), 1.2), grid.Pairs(of[X], of[Y], nil), grid.Scaled(of[Coordinates], 2.7),
		l.Unnamed(int(Coordinates), literal.LooksLikePair))
	halves := slices.Concat(of[Latitude], of[Longitude])
	if len(of[Address]) == 0 {
		halves = slices.Concat(halves, of[X], of[Y])
	}
	return append(all, grid.Scaled(slices.DeleteFunc(halves, func(o grid.Option) bool { return o.Picks[0].Named < heading.Sure }), 0.05)...)
}

// windowOptions returns the ways to give a window. A column of times whose heading says nothing counts only beside
// another, and only if the times are in order.
func (l *layout) windowOptions(opens, closes, whole []grid.Option) []grid.Option {
	together := func(a, b grid.Pick) bool {
		if a.Named > 0 && b.Named > 0 {
			return true
		}
		return b.Index == a.Index+1 && !slices.ContainsFunc(l.Body, func(r row) bool {
			from, isFrom := literal.ParseMoment(r.Cell(a.Index))
			to, isTo := literal.ParseMoment(r.Cell(b.Index))
			return isFrom && isTo && from.Days == to.Days && to.Seconds < from.Seconds
		})
	}
	both := grid.Pairs(slices.Concat(opens, l.Unnamed(int(Opens), literal.IsClock)), slices.Concat(closes, l.Unnamed(int(Closes), literal.IsClock)), together)
	return slices.Concat(both, grid.Scaled(opens, 0.7), grid.Scaled(closes, 0.7), whole, l.Unnamed(int(Window), literal.IsClockWindow))
}

// marked counts the rows that a column marks as the depot.
func (l *layout) marked(c *grid.Profile) (rows int) {
	for _, r := range l.Body {
		if marksDepot(c, r) {
			rows++
		}
	}
	return rows
}

func marksDepot(c *grid.Profile, r row) bool {
	cell := r.Cell(c.Index)
	return cell != "" && (literal.IsDepotWord(cell) || !c.Head.Has("type", "id") && (isTicked(cell) || literal.PlainLabel(cell) == "1"))
}

// guessWithoutHeadings goes by the cells and by the order in which such tables usually have their columns.
func (l *layout) guessWithoutHeadings() {
	free := func(test func(string) bool) []*grid.Profile {
		return slices.DeleteFunc(l.unused(), func(c *grid.Profile) bool { return !c.Mostly(test) })
	}
	take := func(f Field, columns []*grid.Profile) {
		if len(columns) > 0 {
			l.column[f], l.guessed = columns[0].Index, append(l.guessed, f)
		}
	}
	if take(Coordinates, free(literal.LooksLikePair)); !l.has(Coordinates) && len(free(literal.LooksLikeDegrees)) >= 2 {
		take(Latitude, free(literal.LooksLikeDegrees))
		take(Longitude, free(literal.LooksLikeDegrees))
	}
	placed := l.has(Coordinates) || l.has(Latitude)
	if take(Address, free(literal.LooksLikeAddress)); l.has(Address) {
		after := func(test func(string) bool) []*grid.Profile {
			return slices.DeleteFunc(free(test), func(c *grid.Profile) bool { return c.Index < l.column[Address] || c.Index > l.column[Address]+3 })
		}
		take(Postcode, after(literal.PostcodePattern.MatchString))
		take(City, after(func(cell string) bool { return !hasDigit(cell) && len(cell) > 2 }))
		// Two more numbers beside an address are likelier to be amounts than a place on a plane.
		placed = placed || l.has(Postcode) || len(free(literal.IsNumber)) < 4
	}
	if numbers := free(literal.IsNumber); len(numbers) > 0 && numbers[0].Index == 0 && numbers[0].CountsUp() && (len(numbers) > 3 || placed && len(numbers) > 1) {
		take(ID, numbers)
	}
	if !placed && len(free(literal.IsNumber)) >= 2 {
		take(X, free(literal.IsNumber))
		take(Y, free(literal.IsNumber))
	}
	take(Demand, slices.DeleteFunc(free(literal.IsNumber), (*grid.Profile).Coded))
	if len(free(literal.IsClock)) > 1 { // one time alone could be either end
		take(Opens, free(literal.IsClock))
		take(Closes, free(literal.IsClock))
	} else {
		take(Window, free(literal.IsWindow))
	}
	if !placed && !l.has(X) && !l.has(Address) {
		take(Address, free(func(cell string) bool { return strings.Contains(cell, " ") && strings.ContainsAny(cell, "0123456789,") }))
	}
	take(Name, slices.DeleteFunc(free(literal.IsText), func(c *grid.Profile) bool { return c.Mostly(literal.IsClock) || 2*c.Variety() <= len(c.Cells) }))
}
