package files

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"milkrun/app/internal/scenario"
	"milkrun/app/internal/words"
)

// numberLines matches a text whose first lines hold so many numbers each.
func numberLines(counts ...string) *regexp.Regexp {
	const gap = `[\t\p{Zs}]`
	pattern := `\A`
	for _, count := range counts {
		pattern += `(?:-?\d[\d.,]*(?:` + gap + `+|$)){` + count + `}$[\s\p{Zs}]*`
	}
	return regexp.MustCompile(`(?m)` + pattern)
}

var cordeauHeading = numberLines("4", "2")

// readCordeau reads the layout of Cordeau, Gendreau and Laporte (1997) for several depots: a heading, the limits at each
// depot, the customers, and the depots. The first depot moves to the front, so that a customer's number is its index.
func readCordeau(content string) (*scenario.Scenario, error) {
	rows := slices.Collect(lines(content, 1))
	var head [4]int
	for at, word := range strings.Fields(rows[0].text) {
		var err error
		if head[at], err = rows[0].whole([]string{"the type", "the number of vehicles", "the number of customers", "the number of depots"}[at], word); err != nil {
			return nil, err
		}
	}
	kind, each, customers, depots := head[0], head[1], head[2], head[3]
	switch {
	case kind != 2 && kind != 6:
		return nil, rows[0].errorf("Milkrun reads Cordeau's types 2 and 6, which have several depots, and not type %d", kind)
	case customers > scenario.MaxStops:
		return nil, rows[0].errorf("%v", scenario.TooManyStops(customers))
	case each == 0 || depots == 0 || depots > scenario.MaxVehicleTypes:
		return nil, rows[0].errorf("there must be from 1 to %d depots, each with vehicles", scenario.MaxVehicleTypes)
	case len(rows) != 1+customers+2*depots:
		return nil, rows[0].errorf("%s and %s take %d more lines, but there are %d",
			words.Plural(customers, "customer"), words.Plural(depots, "depot"), customers+2*depots, len(rows)-1)
	}
	s := scenario.New()
	s.Stops, s.Vehicles, s.Rules.LeaveWhenBest = nil, nil, true
	for at, l := range rows[1+depots:] {
		stop, err := cordeauStop(l, kind == 6)
		if err != nil {
			return nil, err
		}
		if at >= customers {
			stop.Depot, stop.Name, stop.Demand, stop.Service = at > customers, "Depot "+stop.ID, scenario.Number{}, scenario.Number{}
			v, err := cordeauFleet(rows[1+at-customers])
			if err != nil {
				return nil, err
			}
			v.Name, v.Start, v.Count = "From depot "+stop.ID, stop.ID, scenario.Some(scenario.Int(each))
			s.Vehicles = append(s.Vehicles, v)
		}
		s.Stops = append(s.Stops, stop)
	}
	s.Stops = slices.Concat(s.Stops[customers:customers+1], s.Stops[:customers], s.Stops[customers+1:])
	return s, nil
}

func cordeauFleet(l line) (v scenario.Vehicle, err error) {
	tokens := strings.Fields(l.text)
	if len(tokens) != 2 {
		return v, l.errorf("expected a depot's longest duration and its vehicles' capacity, not %.40q", l.text)
	}
	limits, err := l.amounts(tokens, "the longest duration", "the capacity")
	if err == nil {
		v.MaxDuration, v.Capacity = unlessZero(limits[0]), unlessZero(limits[1])
	}
	return v, err
}

func unlessZero(n scenario.Number) scenario.Optional {
	if n.IsZero() {
		return scenario.Optional{}
	}
	return scenario.Some(n)
}

// cordeauStop reads a number, x, y, service, demand, frequency, a count and so many codes of days or depots, and any window.
func cordeauStop(l line, timed bool) (scenario.Stop, error) {
	tokens, want := strings.Fields(l.text), 7
	if timed {
		want += 2
	}
	if len(tokens) >= 7 {
		codes, _ := strconv.Atoi(tokens[6])
		want += min(max(codes, 0), 1<<20)
	}
	if len(tokens) != want {
		return scenario.Stop{}, l.errorf("expected %d values (number, x, y, service time, demand, frequency, a count and so many codes%s), not %d",
			want, words.If(timed, ", opening, closing"), len(tokens))
	}
	stop, err := l.placed(tokens)
	if err != nil {
		return stop, err
	}
	v, err := l.amounts(slices.Concat(tokens[3:6], tokens[want-2:]), "the service time", "the demand", "the frequency", "the opening time", "the closing time")
	if err != nil {
		return stop, err
	}
	if v[2].GreaterThan(scenario.Int(1)) {
		return stop, l.errorf("Milkrun cannot honour a frequency of %s: it visits each customer once", v[2])
	}
	if stop.Service, stop.Demand = v[0], v[1]; timed {
		stop.Open, stop.Close = scenario.Some(v[3]), scenario.Some(v[4])
	}
	return stop, nil
}
