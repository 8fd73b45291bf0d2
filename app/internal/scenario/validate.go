package scenario

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"milkrun/app/internal/words"
	"milkrun/solver/vrp"
)

// maxCoordinate keeps every straight leg below MaxCell.
const maxCoordinate = 1e10

// Flaw is a reason why a scenario cannot be compiled yet.
type Flaw struct {
	Text string
	// Stops holds the indices of the stops to mend, if the flaw lies with any.
	Stops []int
}

func (f *Flaw) Error() string { return f.Text }

// Validate reports the first value that no edit could have produced, as in a damaged file. A scenario that passes is
// safe to show and to edit, though Compile may still find it incomplete.
func (s *Scenario) Validate() error {
	switch {
	case len(s.Stops) == 0:
		return errors.New("there is no depot")
	case s.Customers() > MaxStops:
		return TooManyStops(s.Customers())
	case s.KindCount() > MaxKinds:
		return fmt.Errorf("there are %d kinds of load; Milkrun takes at most %d", s.KindCount(), MaxKinds)
	case len(s.Vehicles) == 0:
		return errors.New("there is no vehicle type")
	case len(s.Vehicles) > MaxVehicleTypes:
		return fmt.Errorf("there are %d vehicle types; Milkrun takes at most %d", len(s.Vehicles), MaxVehicleTypes)
	}
	for k, v := range s.Vehicles {
		if v.Name == "" || s.VehicleIndex(v.Name) != k {
			return fmt.Errorf("vehicle type %d needs a name of its own", k+1)
		}
		if err := s.validateVehicle(&v); err != nil {
			return fmt.Errorf("vehicle type %q: %w", v.Name, err)
		}
	}
	seen := make(map[string]bool, len(s.Stops))
	for i := range s.Stops {
		stop := &s.Stops[i]
		if stop.ID == "" {
			return &Flaw{fmt.Sprintf("stop number %d has no id", i), []int{i}}
		}
		if seen[stop.ID] {
			return &Flaw{fmt.Sprintf("two stops have the id %q", stop.ID), []int{s.Index(stop.ID), i}}
		}
		seen[stop.ID] = true
		if err := s.validateStop(stop); err != nil {
			return &Flaw{fmt.Sprintf("%s: %v", s.Mention(i), err), []int{i}}
		}
	}
	return first(s.validateShipments(), s.Fleet.validate(), s.Rules.validate(), s.Travel.validate())
}

// TooManyStops returns the error for input past MaxStops.
func TooManyStops(n int) error {
	return fmt.Errorf("there are %s stops; Milkrun takes at most %s", words.Count(n), words.Count(MaxStops))
}

// CheckAmount refuses a number that is negative or too large to count with.
func CheckAmount(what string, n Number) error {
	switch {
	case !tame(n):
		return fmt.Errorf("the %s has too many digits", what)
	case n.IsNegative():
		return fmt.Errorf("the %s cannot be negative (%s)", what, n)
	case Float(n) > 1e15:
		return fmt.Errorf("the %s is too large (%s)", what, n)
	}
	return nil
}

// checkLimit refuses zero, which the solver would take for no limit.
func checkLimit(what string, o Optional) error {
	if o.Valid && o.Decimal.IsZero() {
		return fmt.Errorf("the %s must be above zero, or left out", what)
	}
	return CheckAmount(what, o.Decimal)
}

func first(errs ...error) error {
	for _, err := range errs {
		if err != nil {
			return err
		}
	}
	return nil
}

func (s *Scenario) validateStop(stop *Stop) error {
	if len(stop.Further) > len(s.Kinds) {
		return fmt.Errorf("it has %d amounts, and there are %d kinds of load", 1+len(stop.Further), s.KindCount())
	}
	for f := range stopFields {
		if spec := &stopFields[f].Spec; spec.Kind <= len(stop.Further) {
			if err := s.check(stopFields[f].in(stop), spec); err != nil {
				return err
			}
		}
	}
	switch {
	case Float(stop.Priority) > vrp.MaxPriority:
		return fmt.Errorf("a priority is at most %s, not %s", words.Count(vrp.MaxPriority), stop.Priority)
	case stop.Price.Valid && !stop.Priority.IsZero():
		return errors.New("a stop has a priority or a price for leaving it out, not both")
	case stop.Depot && stop.Skip != "":
		return errors.New("a depot cannot be left out")
	}
	return first(s.checkPlace(stop.Place), s.checkWindows(stop.Windows()))
}

func (s *Scenario) checkPlace(p Place) error {
	switch {
	case !(math.Abs(p.X) <= maxCoordinate && math.Abs(p.Y) <= maxCoordinate):
		return fmt.Errorf("the place (%g, %g) is too far out", p.X, p.Y)
	case s.Globe && math.Abs(p.Y) > 90:
		return fmt.Errorf("a latitude lies between -90 and 90, not at %g", p.Y)
	case s.Globe && math.Abs(p.X) > 180:
		return fmt.Errorf("a longitude lies between -180 and 180, not at %g", p.X)
	}
	return nil
}

func (f Fleet) validate() error {
	switch {
	case f.Rule != Free && f.Rule != AtMost && f.Rule != Exactly:
		return fmt.Errorf("there is no fleet rule %q", f.Rule)
	case f.Rule != Free && f.Size < 1:
		return errors.New("the number of vehicles must be at least 1")
	}
	return nil
}

func (t *Travel) validate() error {
	if !slices.Contains([]Metric{Straight, Table, Road, Manhattan, Maximum, ATT, GEO}, t.Metric) {
		return fmt.Errorf("there is no metric %q", t.Metric)
	}
	if !slices.Contains([]Rounding{RoundNone, RoundNearest, RoundTruncate1, RoundUp}, t.Rounding) {
		return fmt.Errorf("there is no rounding rule %q", t.Rounding)
	}
	if d := t.Traffic.Decimal; t.Traffic.Valid && (!tame(d) || Float(d) < 0.5 || Float(d) > 10) {
		return errors.New("the traffic factor must lie between 0.5 and 10, such as 1.2 for driving that takes 20% longer")
	}
	if d := t.Detour.Decimal; t.Detour.Valid && (!tame(d) || Float(d) < 1 || Float(d) > 10) {
		return errors.New("the detour factor must lie between 1 and 10, such as 1.3 for roads that are 30% longer")
	}
	return checkLimit("speed", t.Speed)
}
