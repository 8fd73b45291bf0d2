package vrp

import (
	"errors"
	"fmt"
)

// maxQuantity keeps every sum over a problem's stops exact in a float64.
const maxQuantity = 1 << 40

// Validate reports the first reason why the problem is malformed. An impossible problem is not malformed.
// It does not read the matrices' cells.
func (p *Problem) Validate() error {
	switch {
	case len(p.Stops) == 0:
		return errors.New("the problem has no depot")
	case p.Customers() > MaxCustomers:
		return fmt.Errorf("the problem has %d stops; the limit is %d", p.Customers(), MaxCustomers)
	case p.Distance == nil:
		return errors.New("the problem has no distances")
	case len(p.Vehicles) == 0:
		return errors.New("the problem has no vehicle type")
	case p.MaxRoutes < 0:
		return errors.New("the number of vehicles is negative")
	case p.Exactly && p.MaxRoutes == 0:
		return errors.New("an exact fleet needs a number of vehicles")
	case !square(p.Distance, len(p.Stops)) || !square(p.Time, len(p.Stops)):
		return fmt.Errorf("a matrix does not have %d rows and columns", len(p.Stops))
	}
	for i, s := range p.Stops {
		if err := s.validate(len(p.Vehicles)); err != nil {
			return fmt.Errorf("stop %d: %w", i, err)
		}
	}
	for k, v := range p.Vehicles {
		if err := v.validate(len(p.Stops)); err != nil {
			return fmt.Errorf("vehicle type %d: %w", k, err)
		}
	}
	return p.validateLocks()
}

func square[T Distance | Duration](m Matrix[T], n int) bool {
	table, ok := m.(Table[T])
	if !ok {
		return true
	}
	for _, row := range table {
		if len(row) != n {
			return false
		}
	}
	return len(table) == n
}

func inRange[T Cost | Distance | Duration | Load](v T) bool { return v >= 0 && v <= maxQuantity }

func (s Stop) validate(types int) error {
	switch w := s.Window; {
	case !inRange(s.Demand):
		return fmt.Errorf("demand %d is negative or too large", s.Demand)
	case !inRange(s.Service):
		return fmt.Errorf("service time %d is negative or too large", s.Service)
	case w != nil && w.Close < w.Open:
		return fmt.Errorf("the window closes at %d, before it opens at %d", w.Close, w.Open)
	case w != nil && (!inRange(w.Open) || w.Close > Never):
		return fmt.Errorf("the window %d to %d is negative or too large", w.Open, w.Close)
	}
	for _, k := range s.Allowed {
		if k < 0 || k >= types {
			return fmt.Errorf("there is no vehicle type %d", k)
		}
	}
	return nil
}

func (v VehicleType) validate(stops int) error {
	switch {
	case v.Capacity < 0 || v.Count < 0 || v.MaxDistance < 0 || v.MaxDuration < 0:
		return errors.New("a limit is negative")
	case !inRange(v.FixedCost) || !inRange(v.CostPerDistance):
		return errors.New("a cost is negative or too large")
	case !square(v.Time, stops):
		return fmt.Errorf("its times do not have %d rows and columns", stops)
	}
	return nil
}

func (p *Problem) validateLocks() error {
	customer := func(i int) bool { return i > Depot && i < len(p.Stops) }
	locked := map[int]bool{}
	for r, route := range p.Locked {
		if route.Vehicle < 0 || route.Vehicle >= len(p.Vehicles) || len(route.Stops) == 0 {
			return fmt.Errorf("locked route %d has no stops or an unknown vehicle type", r+1)
		}
		for _, i := range route.Stops {
			if !customer(i) || locked[i] {
				return fmt.Errorf("locked route %d: stop %d is not a customer, or is locked twice", r+1, i)
			}
			locked[i] = true
		}
	}
	for _, pair := range p.Together {
		if !customer(pair[0]) || !customer(pair[1]) || pair[0] == pair[1] {
			return fmt.Errorf("stops %d and %d are locked together but are not two customers", pair[0], pair[1])
		}
	}
	return nil
}
