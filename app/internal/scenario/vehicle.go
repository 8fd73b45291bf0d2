package scenario

import (
	"cmp"
	"fmt"
	"slices"
)

// Nowhere, as a vehicle's Start, begins its route at the first stop. As its End, it ends the route at the last.
const Nowhere = "(nowhere)"

// Vehicle is a type of identical vehicles. A limit that is not set is no limit. Its lists are replaced, never changed.
type Vehicle struct {
	// Name is unique and not empty.
	Name string `json:"name"`
	// Capacity is in the first kind of load, and Capacities in those of Scenario.Kinds. Zero carries nothing of the kind.
	Capacity   Optional   `json:"capacity,omitzero"`
	Capacities []Optional `json:"capacities,omitempty"`
	// Count is a whole number. Zero leaves the type at home.
	Count     Optional `json:"count,omitzero"`
	FixedCost Number   `json:"fixedCost,omitzero"`
	// CostPerDistance is 1 if it is not set, unless some type is paid by the hour: then it is 0.
	CostPerDistance Optional `json:"costPerDistance,omitzero"`
	// CostPerHour is paid on the route's whole duration, and CostPerDriving on its driving. They are by the hour if
	// Scenario.PerHour, and else by the unit of time.
	CostPerHour    Number `json:"costPerHour,omitzero"`
	CostPerDriving Number `json:"costPerDriving,omitzero"`
	// Speed replaces Travel.Speed, and any table of times, for this type. SpeedFactor divides its driving times.
	Speed       Optional `json:"speed,omitzero"`
	SpeedFactor Optional `json:"speedFactor,omitzero"`
	// Profile says how the type drives on a map's roads, as geo.Profile writes it. Empty is a car.
	Profile string `json:"profile,omitempty"`
	// Tables names the type's own matrices in Travel.Tables.
	Tables      string   `json:"tables,omitempty"`
	MaxDistance Optional `json:"maxDistance,omitzero"`
	MaxDuration Optional `json:"maxDuration,omitzero"`
	MaxDriving  Optional `json:"maxDriving,omitzero"`
	MaxStops    Optional `json:"maxStops,omitzero"`
	// Start and End are each the id of a depot, or Nowhere. See Scenario.Ends for what an empty one means.
	Start string `json:"start,omitempty"`
	End   string `json:"end,omitempty"`
	// ShiftStart and ShiftEnd bound the route's beginning and end.
	ShiftStart Optional `json:"shiftStart,omitzero"`
	ShiftEnd   Optional `json:"shiftEnd,omitzero"`
	// Breaks are taken in this order.
	Breaks []Break `json:"breaks,omitempty"`
	// Reloads lists the ids of the depots at which the vehicle may reload, as often as it likes.
	Reloads []string `json:"reloads,omitempty"`
	Skills  []string `json:"skills,omitempty"`
	// Drivers names those who drive the type's routes, in turn. It is no part of the problem.
	Drivers []string `json:"drivers,omitempty"`
	// Listed holds the vehicles of a VROOM request that became this type. It is no part of the problem.
	Listed []Listed `json:"listed,omitempty"`
}

// Listed is what VROOM's solutions call a vehicle and its breaks.
type Listed struct {
	ID          uint64   `json:"id"`
	Description string   `json:"description,omitempty"`
	Breaks      []uint64 `json:"breaks,omitempty"`
}

// Parked reports whether the type stays at home.
func (v Vehicle) Parked() bool { return v.Count.Valid && v.Count.Decimal.IsZero() }

// CapacityIn returns the capacity in a kind of load. The first kind is zero.
func (v Vehicle) CapacityIn(kind int) Optional { return *v.capacity(kind) }

// capacity points at a capacity, or past the end of the list at a spare one.
func (v *Vehicle) capacity(kind int) *Optional {
	switch {
	case kind == 0:
		return &v.Capacity
	case kind <= len(v.Capacities):
		return &v.Capacities[kind-1]
	}
	return new(Optional)
}

// Lacks returns the skills that a stop needs and the type does not have.
func (v Vehicle) Lacks(stop *Stop) []string {
	return slices.DeleteFunc(slices.Clone(stop.Skills), func(need string) bool {
		return slices.ContainsFunc(v.Skills, func(has string) bool { return sameWord(has, need) })
	})
}

// Ends returns the ids of the depots at which a type starts and ends, or Nowhere. Unless it says otherwise, it starts at
// the first depot, and ends where it started; one that starts nowhere ends at the first depot.
func (s *Scenario) Ends(v Vehicle) (start, end string) {
	if start = cmp.Or(v.Start, s.Stops[0].ID); start == Nowhere {
		return start, cmp.Or(v.End, s.Stops[0].ID)
	}
	return start, cmp.Or(v.End, start)
}

// CostPerDistance returns what a unit of distance costs with a type.
func (s *Scenario) CostPerDistance(v Vehicle) Number {
	if v.CostPerDistance.Valid || s.PaysForTime() {
		return v.CostPerDistance.Decimal
	}
	return Int(1)
}

func (s *Scenario) validateVehicle(v *Vehicle) error {
	for f := range vehicleFields {
		if err := s.check(vehicleFields[f].in(v), &vehicleFields[f].Spec); err != nil {
			return err
		}
	}
	_, tabled := s.Travel.Tables[v.Tables]
	switch starts, ends := Float(v.ShiftStart.Decimal), Float(v.ShiftEnd.Decimal); {
	case v.ShiftEnd.Valid && ends < starts:
		return fmt.Errorf("the shift would end at %s, before it starts at %s", s.Units().Time(ends), s.Units().Time(starts))
	case len(v.Capacities) > len(s.Kinds):
		return fmt.Errorf("it has %d capacities, and there are %d kinds of load", 1+len(v.Capacities), s.KindCount())
	case v.Tables != "" && !tabled:
		return fmt.Errorf("there are no matrices called %q", v.Tables)
	}
	return nil
}
