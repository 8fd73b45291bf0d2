package scenario

import (
	"cmp"
	"fmt"
	"slices"

	"milkrun/app/internal/words"
)

// MaxKinds is the most kinds of load that a scenario may have.
const MaxKinds = 8

// Kind is a second or later kind of load. Both its texts may be empty.
type Kind struct {
	Name string `json:"name,omitempty"`
	Unit string `json:"unit,omitempty"`
}

// Amount is what a stop receives and hands over in one kind of load.
type Amount struct {
	Demand Number `json:"demand,omitzero"`
	Pickup Number `json:"pickup,omitzero"`
}

func (a Amount) same(b Amount) bool {
	return sameNumber(a.Demand, b.Demand) && sameNumber(a.Pickup, b.Pickup)
}

// KindCount returns the number of kinds of load, which is at least one.
func (s *Scenario) KindCount() int { return 1 + len(s.Kinds) }

// Kind returns a kind of load, counted from zero, with a name: its own, that of what its unit measures, its unit, or "Load 2".
func (s *Scenario) Kind(kind int) Kind {
	var k Kind
	if kind == 0 {
		k.Unit = s.LoadUnit
	} else if kind <= len(s.Kinds) {
		k = s.Kinds[kind-1]
	}
	measured := LoadKind(k.Unit)
	k.Name = cmp.Or(k.Name, words.Capital(cmp.Or(words.If(measured != "pieces", measured), k.Unit)), fmt.Sprint("Load ", kind+1))
	return k
}

// LoadUnits returns the scenario's way to write quantities, with loads in a kind's unit, or else under its name.
func (s *Scenario) LoadUnits(kind int) words.Units {
	u := s.Units()
	if k := s.Kind(kind); kind > 0 {
		u.Goods = cmp.Or(k.Unit, s.Kinds[kind-1].Name)
	}
	return u
}

// Collects reports whether any stop has a pickup, or belongs to a shipment.
func (s *Scenario) Collects() bool {
	for kind := range s.KindCount() {
		if s.Uses(PickupField(kind)) {
			return true
		}
	}
	return s.Uses(FieldDeliverTo)
}

// Amount returns the stop's amount in a kind of load. The first kind is zero.
func (s *Stop) Amount(kind int) Amount {
	if kind == 0 {
		return Amount{s.Demand, s.Pickup}
	}
	return *s.further(kind)
}

// SetAmount sets the stop's amount in a kind of load.
func (s *Stop) SetAmount(kind int, a Amount) {
	if kind == 0 {
		s.Demand, s.Pickup = a.Demand, a.Pickup
		return
	}
	s.Further = widened(s.Further, kind)
	s.Further[kind-1] = a
	s.Further = trimmed(s.Further, Amount{}.same)
}

// further points at an amount, or past the end of the list at a spare one.
func (s *Stop) further(kind int) *Amount {
	if kind <= len(s.Further) {
		return &s.Further[kind-1]
	}
	return new(Amount)
}

// DeleteKind removes a second or later kind of load, with its amounts and capacities.
func (s *Scenario) DeleteKind(kind int) {
	s.Kinds = without(s.Kinds, kind-1)
	for i := range s.Stops {
		s.Stops[i].Further = without(s.Stops[i].Further, kind-1)
	}
	for k := range s.Vehicles {
		s.Vehicles[k].Capacities = without(s.Vehicles[k].Capacities, kind-1)
	}
}

func without[T any](list []T, at int) []T {
	if at >= len(list) {
		return list
	}
	return slices.Concat(list[:at], list[at+1:])
}

// widened returns a copy with at least n elements.
func widened[T any](list []T, n int) []T { return slices.Concat(list, make([]T, max(n-len(list), 0))) }

// trimmed drops the blank elements at the end.
func trimmed[T any](list []T, blank func(T) bool) []T {
	for len(list) > 0 && blank(list[len(list)-1]) {
		list = list[:len(list)-1]
	}
	if len(list) == 0 {
		return nil
	}
	return list
}
