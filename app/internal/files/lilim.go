package files

import (
	"slices"
	"strconv"
	"strings"

	"milkrun/app/internal/scenario"
)

var liLimHeading = numberLines("3", "9")

// readLiLim reads the shipments of Li and Lim (2001): the fleet, then a row for the depot and for each end. The fewest
// vehicles come first.
func readLiLim(content string) (*scenario.Scenario, error) {
	rows := slices.Collect(lines(content, 1))
	if len(rows)-2 > scenario.MaxStops {
		return nil, scenario.TooManyStops(len(rows) - 2)
	}
	s := scenario.New()
	s.Stops, s.Rules = nil, scenario.Rules{LeaveWhenBest: true, FewestVehicles: true}
	head := strings.Fields(rows[0].text)
	if err := solomonFleet(s, rows[0], head[:2]); err != nil {
		return nil, err
	}
	if speed, _ := strconv.ParseFloat(head[2], 64); speed != 0 && speed != 1 {
		s.Notes = append(s.Notes, "The speed of "+head[2]+" does not count: in this format a leg takes as long as it is long.")
	}
	rows = rows[1:]
	from := make([]string, len(rows))
	for i, l := range rows {
		stop, pickup, err := liLimStop(l)
		if err != nil {
			return nil, err
		}
		if (i == 0) != (pickup == "" && stop.DeliverTo == "") || pickup != "" && stop.DeliverTo != "" {
			return nil, l.errorf("the depot comes first, and every other row names either its pickup or its delivery")
		}
		s.Stops, from[i] = append(s.Stops, stop), pickup
	}
	index := s.Indices()
	for i := 1; i < len(rows); i++ {
		stop, other := &s.Stops[i], from[i]+s.Stops[i].DeliverTo
		j := index[other]
		if from[j]+s.Stops[j].DeliverTo != stop.ID || (from[i] == "") == (from[j] == "") {
			return nil, rows[i].errorf("its other end is %s, but no such row names %s in turn", other, stop.ID)
		}
		if !stop.Pickup.Equal(s.Stops[j].Demand) {
			return nil, rows[i].errorf("it picks up %s, but %s is delivered %s", stop.Pickup, other, s.Stops[j].Demand)
		}
	}
	return s, nil
}

// liLimStop reads a row, and returns the id of its pickup if it is a delivery.
func liLimStop(l line) (stop scenario.Stop, pickup string, err error) {
	tokens := strings.Fields(l.text)
	if len(tokens) != 9 {
		return stop, "", l.errorf("expected 9 values (number, x, y, load, opening, closing, service time, pickup, delivery), not %d", len(tokens))
	}
	if stop, err = l.placed(tokens); err != nil {
		return stop, "", err
	}
	var unloads bool
	tokens[3], unloads = strings.CutPrefix(tokens[3], "-")
	v, err := l.amounts(tokens[3:], "the load", "the opening time", "the closing time", "the service time", "the pickup", "the delivery")
	if err != nil {
		return stop, "", err
	}
	stop.Open, stop.Close, stop.Service = scenario.Some(v[1]), scenario.Some(v[2]), v[3]
	if !v[4].IsZero() {
		pickup, stop.Demand = v[4].String(), v[0]
	}
	if !v[5].IsZero() {
		stop.DeliverTo, stop.Pickup = v[5].String(), v[0]
	}
	if !v[0].IsZero() && unloads != (pickup != "") {
		err = l.errorf("a pickup's load is positive, and a delivery's negative")
	}
	return stop, pickup, err
}
