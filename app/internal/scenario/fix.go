package scenario

import (
	"errors"
	"fmt"
	"slices"

	"github.com/shopspring/decimal"

	"milkrun/solver/vrp"
)

// Fix is a vrp.Fix in the user's units and ids.
type Fix struct {
	// Text says what the fix does, as a button would: "Raise the capacity to 620".
	Text    string     `json:"text"`
	Remedy  vrp.Remedy `json:"remedy"`
	Stops   []string   `json:"stops,omitempty"`
	Vehicle string     `json:"vehicle,omitempty"`
	Value   Number     `json:"value,omitzero"`
}

// Fix converts a fix for Problem. A limit is rounded up to a figure that a planner would type.
func (c *Compiled) Fix(f vrp.Fix) Fix {
	s, u := c.Scenario, c.Units
	out := Fix{Remedy: f.Remedy, Stops: c.IDs(f.Stops), Value: decimal.NewFromInt(f.Value)}
	stops, of := s.MentionAll(f.Stops), ""
	if f.Vehicle >= 0 && f.Vehicle < len(c.types) {
		out.Vehicle = c.vehicle(f.Vehicle).Name
	}
	if len(s.Vehicles) > 1 {
		of = fmt.Sprintf(" of %q", out.Vehicle)
	}
	value := func(places, shown int) float64 {
		out.Value = decimal.New(f.Value, -int32(places)).RoundCeil(int32(min(places, shown)))
		return toFloat(out.Value)
	}
	timeDigits := 2
	if u.Minutes {
		timeDigits = 0
	}
	switch f.Remedy {
	case vrp.RemedyRoutes:
		out.Text = "Use " + Plural(int(f.Value), "vehicle")
		if f.Value == 0 {
			out.Text = "Allow any number of vehicles"
		}
	case vrp.RemedyCount:
		more := int(f.Value) - c.Problem.Vehicles[f.Vehicle].Count
		out.Text = fmt.Sprintf("Add %s of type %q", Plural(more, "vehicle"), out.Vehicle)
	case vrp.RemedyCapacity:
		out.Text = fmt.Sprintf("Raise the capacity%s to %s", of, Exact(value(c.loadPlaces, c.loadPlaces)))
	case vrp.RemedyMaxDistance:
		out.Text = fmt.Sprintf("Raise the longest distance%s to %s", of, u.Distance(value(c.distancePlaces, 1)))
	case vrp.RemedyMaxDuration:
		out.Text = fmt.Sprintf("Raise the longest duration%s to %s", of, u.Duration(value(c.timePlaces, timeDigits)))
	case vrp.RemedyWindow:
		out.Text = fmt.Sprintf("Keep %s open until %s", stops, u.Time(value(c.timePlaces, timeDigits)))
	case vrp.RemedyAllow:
		out.Text = "Let every vehicle type serve " + stops
	case vrp.RemedySplit:
		out.Text = fmt.Sprintf("Split the %s of %s into loads of at most %s",
			pick(len(f.Stops), "order", "orders"), stops, Exact(value(c.loadPlaces, c.loadPlaces)))
	case vrp.RemedyDrop:
		out.Text = "Leave out " + stops
	case vrp.RemedySingleStop:
		out.Text = "Allow routes with one stop"
	case vrp.RemedyUnlock:
		out.Text = "Remove all locks"
	}
	return out
}

// Apply makes the change that a fix describes. After an error the scenario may be half changed, so use it in
// Document.Edit or on a Clone.
func (s *Scenario) Apply(f Fix) error {
	var stops []int
	index := s.Indices()
	for _, id := range f.Stops {
		i, ok := index[id]
		if !ok {
			return fmt.Errorf("there is no stop %q any more", id)
		}
		stops = append(stops, i)
	}
	if err := checkAmount("fix's value", f.Value); err != nil {
		return err
	}
	return first(s.apply(f, stops), s.Validate())
}

func (s *Scenario) apply(f Fix, stops []int) error {
	switch f.Remedy {
	case vrp.RemedyRoutes:
		if s.Fleet.Size = int(f.Value.IntPart()); s.Fleet.Size == 0 {
			s.Fleet.Rule = Free
		}
	case vrp.RemedyWindow:
		for _, i := range stops[:min(len(stops), 1)] {
			s.Stops[i].Close = Some(f.Value)
		}
	case vrp.RemedyAllow:
		for _, i := range stops {
			s.Stops[i].Allowed = nil
		}
	case vrp.RemedySplit:
		return s.splitOrders(stops, f.Value)
	case vrp.RemedyDrop:
		s.DeleteStops(stops...)
	case vrp.RemedySingleStop:
		s.NoSingleStop = false
	case vrp.RemedyUnlock:
		s.Locks = Locks{}
	default:
		return s.applyToVehicle(f)
	}
	return nil
}

func (s *Scenario) applyToVehicle(f Fix) error {
	k := s.VehicleIndex(f.Vehicle)
	if k < 0 {
		return fmt.Errorf("there is no vehicle type %q any more", f.Vehicle)
	}
	switch v := &s.Vehicles[k]; f.Remedy {
	case vrp.RemedyCount:
		if s.Fleet.Rule != Free {
			s.Fleet.Size += int(f.Value.Sub(v.Count.Decimal).IntPart())
		}
		v.Count = Some(f.Value)
	case vrp.RemedyCapacity:
		v.Capacity = Some(f.Value)
	case vrp.RemedyMaxDistance:
		v.MaxDistance = Some(f.Value)
	case vrp.RemedyMaxDuration:
		v.MaxDuration = Some(f.Value)
	default:
		return fmt.Errorf("there is no fix of the kind %q", f.Remedy)
	}
	return nil
}

// splitOrders cuts each order into full loads and a remainder. Each part is a copy of the stop, listed after it.
func (s *Scenario) splitOrders(stops []int, load Number) error {
	if !load.IsPositive() {
		return errors.New("an order cannot be split into loads of nothing")
	}
	taken := s.Indices()
	for _, i := range slices.Backward(slices.Sorted(slices.Values(stops))) {
		whole := s.Stops[i]
		var parts []Stop
		for rest := whole.Demand; rest.IsPositive() || parts == nil; rest = rest.Sub(load) {
			part := whole
			part.Demand = decimal.Min(rest, load)
			if parts != nil {
				for n, used := len(parts)+1, true; used; n++ {
					part.ID = fmt.Sprintf("%s-%d", whole.ID, n)
					_, used = taken[part.ID]
				}
				taken[part.ID] = i
				if part.Name != "" {
					part.Name += fmt.Sprintf(" (%d)", len(parts)+1)
				}
			}
			if parts = append(parts, part); s.Customers()+len(parts)-1 > MaxStops {
				return fmt.Errorf("splitting would make more than %s stops", Count(MaxStops))
			}
		}
		s.Stops = slices.Replace(s.Stops, i, i+1, parts...)
	}
	return nil
}
