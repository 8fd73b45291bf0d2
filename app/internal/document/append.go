package document

import (
	"fmt"
	"slices"

	"milkrun/app/internal/scenario"
)

// AddStops appends another scenario's customers, with their loads converted. Unless keepIDs is set, one whose id is taken
// gets a new one. After an error the scenario may be half changed.
func AddStops(s, from *scenario.Scenario, keepIDs bool) error {
	if len(from.Kinds) > len(s.Kinds) {
		s.Kinds = slices.Concat(s.Kinds, from.Kinds[len(s.Kinds):])
	}
	added := map[int]int{}
	for i, stop := range from.Stops {
		if from.IsDepot(i) {
			continue
		}
		if stop.DeliverTo = ""; !keepIDs && s.Index(stop.ID) >= 0 {
			stop.ID = ""
		}
		err := convertLoads(&stop, from, s)
		if err == nil {
			added[i], err = s.AddStop(stop)
		}
		if err != nil {
			return fmt.Errorf("%s: %w", from.Mention(i), err)
		}
	}
	for _, pair := range from.Shipments() {
		s.Stops[added[pair[0]]].DeliverTo = s.Stops[added[pair[1]]].ID
	}
	for _, note := range from.Notes {
		if !slices.Contains(s.Notes, note) {
			s.Notes = append(slices.Clip(s.Notes), note)
		}
	}
	s.Clock = s.Clock || from.Clock && from.Timed()
	return nil
}

func convertLoads(stop *scenario.Stop, from, to *scenario.Scenario) (err error) {
	for kind := range from.KindCount() {
		a, was, is := stop.Amount(kind), from.Kind(kind).Unit, to.Kind(kind).Unit
		for _, n := range []*scenario.Number{&a.Demand, &a.Pickup} {
			if was == "" || is == "" {
				continue
			}
			if *n, err = scenario.ConvertLoad(*n, was, is, false); err != nil {
				return fmt.Errorf("the demands are of another kind than the scenario's: %w", err)
			}
		}
		stop.SetAmount(kind, a)
	}
	return nil
}
