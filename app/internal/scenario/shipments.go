package scenario

import (
	"fmt"
	"slices"
)

// OtherEnd returns the index of the other end of a stop's shipment, or -1. It takes O(n).
func (s *Scenario) OtherEnd(i int) int {
	if to := s.Stops[i].DeliverTo; to != "" {
		return s.Index(to)
	}
	return slices.IndexFunc(s.Stops, func(stop Stop) bool { return stop.DeliverTo == s.Stops[i].ID })
}

// Shipments returns the indices of the pickup and the delivery of each shipment.
func (s *Scenario) Shipments() (pairs [][2]int) {
	var index map[string]int
	for i := range s.Stops {
		if to := s.Stops[i].DeliverTo; to != "" {
			if index == nil {
				index = s.Indices()
			}
			if j, ok := index[to]; ok {
				pairs = append(pairs, [2]int{i, j})
			}
		}
	}
	return pairs
}

// WithOtherEnds returns the stops, and after them the other ends of their shipments.
func (s *Scenario) WithOtherEnds(stops []int) []int {
	all := slices.Clip(stops)
	for _, pair := range s.Shipments() {
		for end, i := range pair {
			if slices.Contains(stops, i) && !slices.Contains(stops, pair[1-end]) {
				all = append(all, pair[1-end])
			}
		}
	}
	return all
}

// Ship makes two customers the ends of a shipment. It carries what the first collects, or else what the second is
// delivered, or else the first's demand.
func (s *Scenario) Ship(from, to int) error {
	s.Stops[from].DeliverTo = s.Stops[to].ID
	pickup, delivery := &s.Stops[from], &s.Stops[to]
	for kind := range s.KindCount() {
		amounts := []Number{pickup.Amount(kind).Pickup, delivery.Amount(kind).Demand, pickup.Amount(kind).Demand}
		load := amounts[max(slices.IndexFunc(amounts, Number.IsPositive), 0)]
		pickup.SetAmount(kind, Amount{Pickup: load})
		delivery.SetAmount(kind, Amount{Demand: load})
	}
	return s.validateShipments()
}

// mirror gives the other end of a stop's shipment the same load.
func (s *Scenario) mirror(i int) {
	for kind, other := 0, s.OtherEnd(i); other >= 0 && kind < s.KindCount(); kind++ {
		a := s.Stops[i].Amount(kind)
		s.Stops[other].SetAmount(kind, Amount{Demand: a.Pickup, Pickup: a.Demand})
	}
}

func (s *Scenario) validateShipments() error {
	taken := map[int]bool{}
	for _, pair := range s.Shipments() {
		for _, i := range pair {
			if s.IsDepot(i) || taken[i] {
				return &Flaw{fmt.Sprintf("%s cannot be an end of this shipment: each end is a customer, and belongs to one shipment", s.Mention(i)), pair[:]}
			}
			taken[i] = true
		}
	}
	for i := range s.Stops {
		if to := s.Stops[i].DeliverTo; to != "" && !taken[i] {
			return &Flaw{fmt.Sprintf("%s has goods for %q, and there is no such stop", s.Mention(i), to), []int{i}}
		}
	}
	return nil
}

func (s *Scenario) setDeliverTo(i int, text string) error {
	if text == "" {
		s.Stops[i].DeliverTo = ""
		return nil
	}
	to := s.lookUp(text, func(j int) bool { return j != i })
	if to < 0 {
		return fmt.Errorf("there is no other stop %q; type its ID or its name", text)
	}
	pickup, delivery := s.Stops[i], s.Stops[to]
	err := s.Ship(i, to)
	if err != nil {
		s.Stops[i], s.Stops[to] = pickup, delivery
	}
	return err
}
