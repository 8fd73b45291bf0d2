package vrp

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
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
	case len(p.Places) > MaxCustomers:
		return fmt.Errorf("the problem has %d depots, starts and ends; the limit is %d", len(p.Places), MaxCustomers)
	case !square(p.Distance, p.Nodes()) || !square(p.Time, p.Nodes()):
		return fmt.Errorf("a matrix does not have %d rows and columns", p.Nodes())
	case p.Kinds() > MaxKinds:
		return fmt.Errorf("the problem has %d kinds of load; the limit is %d", p.Kinds(), MaxKinds)
	case p.MinStops < 0 || p.MaxStops < 0:
		return errors.New("a limit on the stops of a route is negative")
	}
	for i, s := range p.Stops {
		if err := s.validate(len(p.Vehicles)); err != nil {
			return fmt.Errorf("stop %d: %w", i, err)
		}
	}
	for k, v := range p.Vehicles {
		if err := v.validate(p); err != nil {
			return fmt.Errorf("vehicle type %d: %w", k, err)
		}
	}
	for k := range len(p.Places) + 1 {
		if err := p.Place(k).validate(); err != nil {
			return fmt.Errorf("place %d: %w", k, err)
		}
	}
	return cmp.Or(p.validateShipments(), p.validateLocks())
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
	switch {
	case !inRange(s.Demand):
		return fmt.Errorf("demand %d is negative or too large", s.Demand)
	case !inRange(s.Service):
		return fmt.Errorf("service time %d is negative or too large", s.Service)
	case !inRange(s.Pickup) || slices.ContainsFunc(s.Further, func(a Amount) bool { return !inRange(a.Demand) || !inRange(a.Pickup) }):
		return errors.New("an amount is negative or too large")
	case !inRange(s.Setup) || !inRange(s.Ready):
		return errors.New("the set-up time or the time when the goods are ready is negative or too large")
	case s.Window == nil && len(s.Later) > 0:
		return errors.New("it has later windows but no first")
	case s.Presence < Required || s.Presence > Priced:
		return fmt.Errorf("there is no presence %d", s.Presence)
	case s.Priority < 0 || s.Priority > MaxPriority:
		return fmt.Errorf("priority %d is not between 0 and %d", s.Priority, MaxPriority)
	case !inRange(s.Price):
		return fmt.Errorf("the price %d for leaving it out is negative or too large", s.Price)
	}
	for _, k := range s.Allowed {
		if k < 0 || k >= types {
			return fmt.Errorf("there is no vehicle type %d", k)
		}
	}
	return validateWindows(s.Windows())
}

func (w *Window) validate() error {
	switch {
	case w == nil:
	case w.Close < w.Open:
		return fmt.Errorf("the window closes at %d, before it opens at %d", w.Close, w.Open)
	case !inRange(w.Open) || w.Close > Never:
		return fmt.Errorf("the window %d to %d is negative or too large", w.Open, w.Close)
	}
	return nil
}

func validateWindows(windows []Window) error {
	for k, w := range windows {
		if k > 0 && w.Open <= windows[k-1].Close {
			return fmt.Errorf("the window that opens at %d does not follow the one that closes at %d", w.Open, windows[k-1].Close)
		}
		if err := w.validate(); err != nil {
			return err
		}
	}
	return nil
}

func (pl Place) validate() error {
	if !inRange(pl.Loading) {
		return fmt.Errorf("loading time %d is negative or too large", pl.Loading)
	}
	return pl.Window.validate()
}

func (v VehicleType) validate(p *Problem) error {
	lists := v.Provided()
	unknown := func(place int) bool { return place < Depot || place > len(p.Places) }
	switch {
	case v.Capacity < 0 || v.Count < 0 || v.MaxDistance < 0 || v.MaxDuration < 0 || v.MaxDriving < 0 || v.MaxStops < 0,
		slices.ContainsFunc(lists.Capacities, func(c Load) bool { return c < 0 }):
		return errors.New("a limit is negative")
	case !inRange(v.FixedCost) || !inRange(v.CostPerDistance) || !inRange(v.CostPerDriving) || !inRange(v.CostPerDuration):
		return errors.New("a cost is negative or too large")
	case !square(v.Time, p.Nodes()):
		return fmt.Errorf("its times do not have %d rows and columns", p.Nodes())
	case !square(v.Distance, p.Nodes()):
		return fmt.Errorf("its distances do not have %d rows and columns", p.Nodes())
	case v.Start != Nowhere && unknown(v.Start), v.End != Nowhere && unknown(v.End), slices.ContainsFunc(lists.Reloads, unknown):
		return errors.New("it starts, ends or reloads at a place that the problem does not have")
	case len(lists.Breaks) > MaxBreaks:
		return fmt.Errorf("it has %d breaks; the limit is %d", len(lists.Breaks), MaxBreaks)
	}
	for k, b := range lists.Breaks {
		if len(b.Windows) == 0 || !inRange(b.Length) {
			return fmt.Errorf("break %d has no window, or its length is negative or too large", k+1)
		}
		if err := validateWindows(b.Windows); err != nil {
			return fmt.Errorf("break %d: %w", k+1, err)
		}
	}
	return v.Shift.validate()
}

func (p *Problem) customer(i int) bool { return i > Depot && i < len(p.Stops) }

func (p *Problem) validateShipments() error {
	taken := map[int]bool{}
	for n, s := range p.Shipments {
		for _, i := range []int{s.Pickup, s.Delivery} {
			if !p.customer(i) || taken[i] {
				return fmt.Errorf("shipment %d: stop %d is not a customer, or is the end of a shipment already", n+1, i)
			}
			taken[i] = true
		}
		from, to := p.Stops[s.Pickup], p.Stops[s.Delivery]
		for kind := range 1 + max(len(from.Further), len(to.Further)) {
			if on, off := from.Amount(kind), to.Amount(kind); on.Pickup != off.Demand || on.Demand != 0 || off.Pickup != 0 {
				return fmt.Errorf("shipment %d: stop %d must collect just what stop %d is delivered, and they nothing else", n+1, s.Pickup, s.Delivery)
			}
		}
	}
	return nil
}

func (p *Problem) validateLocks() error {
	locked := map[int]bool{}
	for r, route := range p.Locked {
		if route.Vehicle < 0 || route.Vehicle >= len(p.Vehicles) || len(route.Stops) == 0 {
			return fmt.Errorf("locked route %d has no stops or an unknown vehicle type", r+1)
		}
		for _, i := range route.Stops {
			if !p.customer(i) || locked[i] {
				return fmt.Errorf("locked route %d: stop %d is not a customer, or is locked twice", r+1, i)
			}
			locked[i] = true
		}
	}
	for _, pair := range p.Together {
		if !p.customer(pair[0]) || !p.customer(pair[1]) || pair[0] == pair[1] {
			return fmt.Errorf("stops %d and %d are locked together but are not two customers", pair[0], pair[1])
		}
	}
	return nil
}
