package files

import (
	"errors"
	"regexp"
	"strings"
	"unicode"

	"milkrun/app/internal/scenario"
	"milkrun/app/internal/words"
)

var solomonHeading = regexp.MustCompile(`(?im)^[\s\p{Zs}]*(NUMBER[\s\p{Zs}]+CAPACITY|CUST[\s\p{Zs}]+NO\b.*XCOORD)`)

// readSolomon reads the layout of Solomon (1987): a name, the fleet, and a row for each customer after the depot's.
// Each leg is truncated to one decimal, as the published optima assume.
func readSolomon(content string) (*scenario.Scenario, error) {
	s := scenario.New()
	s.Stops, s.Travel.Rounding = nil, scenario.RoundTruncate1
	headed := false
	for l := range lines(content, 1) {
		var err error
		tokens := strings.Fields(l.text)
		switch heading := strings.ToUpper(tokens[0]); {
		case s.Stops == nil && (heading == "VEHICLE" || heading == "NUMBER" || heading == "CUSTOMER" || heading == "CUST"):
			headed = true
		case !headed:
			s.Title = strings.TrimSpace(s.Title + " " + l.text)
			s.Title = s.Title[:min(len(s.Title), 200)]
		case heading == "EOF":
		case s.Fleet.Rule == scenario.Free:
			err = solomonFleet(s, l, tokens)
		default:
			err = solomonStop(s, l, tokens)
		}
		if err != nil {
			return nil, err
		}
	}
	if s.Stops == nil {
		return nil, errors.New("the file has no rows under CUSTOMER")
	}
	s.Title = strings.ToValidUTF8(s.Title, "")
	return s, nil
}

func solomonFleet(s *scenario.Scenario, l line, tokens []string) error {
	if len(tokens) != 2 || unicode.IsLetter(rune(tokens[0][0])) {
		return l.errorf("expected the NUMBER of vehicles and their CAPACITY, not %.40q", l.text)
	}
	size, err := l.whole("the number of vehicles", tokens[0])
	if err != nil {
		return err
	}
	if err := s.SetFleet(scenario.AtMost, size); err != nil {
		return l.errorf("%v", err)
	}
	return setVehicle(s, 0, scenario.VehicleCapacity, line{l.number, tokens[1]}, "CAPACITY")
}

func solomonStop(s *scenario.Scenario, l line, tokens []string) error {
	if len(tokens) != 7 {
		return l.errorf("a customer needs 7 values (number, x, y, demand, ready time, due date, service time), not %d", len(tokens))
	}
	if len(s.Stops) > scenario.MaxStops {
		return l.errorf("the file has more than the %s stops that Milkrun takes", words.Count(scenario.MaxStops))
	}
	stop, err := l.placed(tokens)
	if err != nil {
		return err
	}
	v, err := l.amounts(tokens[3:], "the demand", "the ready time", "the due date", "the service time")
	if err != nil {
		return err
	}
	if s.Stops == nil && !v[0].IsZero() {
		return l.errorf("the first row must be the depot, with no demand")
	}
	if s.Stops == nil && !v[3].IsZero() {
		s.Notes = append(s.Notes, "The depot's service time does not count: vehicles leave as soon as it opens.")
	}
	stop.Demand, stop.Open, stop.Close, stop.Service = v[0], scenario.Some(v[1]), scenario.Some(v[2]), v[3]
	s.Stops = append(s.Stops, stop)
	return nil
}
