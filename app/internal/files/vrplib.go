package files

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"milkrun/app/internal/scenario"
	"milkrun/app/internal/words"
)

// vrplibFile builds a scenario from the parts of a VRPLIB or TSPLIB file (Reinelt 1991, with the additions of CVRPLIB,
// LKH and PyVRP). Until the last step the stops are in the file's order, wherever the depot is.
type vrplibFile struct {
	parts
	s *scenario.Scenario
	// index leads from the file's node numbers to stops.
	index map[int]int
	// heights holds each stop's third coordinate, if the file has three.
	heights []float64
	depots  []int
}

func readVRPLIB(content string) (*scenario.Scenario, error) {
	all, err := splitParts(content)
	if err != nil {
		return nil, err
	}
	f := vrplibFile{parts: all, s: scenario.New()}
	f.s.Title, f.s.Description = all["NAME"].text, all["COMMENT"].text
	for _, step := range []func() error{
		f.kind, f.nodes, f.places, f.travel, f.demands, f.times, f.backhauls, f.pickups, f.prizes, f.releases,
		f.findDepots, f.fleet, f.routeLength, f.dialect, f.placeDepots,
	} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	return f.s, nil
}

func (f *vrplibFile) note(format string, values ...any) {
	f.s.Notes = append(f.s.Notes, fmt.Sprintf(format, values...))
}

// kind refuses the types of problem whose rules go beyond their sections, such as split deliveries, unless it knows them.
func (f *vrplibFile) kind() error {
	kind := f.parts["TYPE"]
	switch kind.word() {
	case "TSP", "ATSP", "TSPTW":
		f.s.Fleet = scenario.Fleet{Rule: scenario.AtMost, Size: 1}
	case "CVRP", "ACVRP", "CVRPTW":
		if !f.parts["DEMAND_SECTION"].present() {
			return kind.errorf("a %s needs a DEMAND_SECTION; is the file cut short?", kind.word())
		}
		if !f.either("CAPACITY", "CAPACITY_SECTION").present() {
			return kind.errorf("a %s needs a CAPACITY", kind.word())
		}
	case "", "VRP", "DVRP", "DCVRP", "ADCVRP", "VRPTW", "HFVRP", "HVRP", "HFVRPTW":
	default:
		_, known := dialects[kind.word()]
		if known && !f.either("DEMAND_SECTION", pickupSection, "PRIZE_SECTION").present() {
			return kind.errorf("a %s needs a DEMAND_SECTION; is the file cut short?", kind.word())
		}
		if !known && (!strings.HasPrefix(kind.word(), "SDVRP") || !f.parts["VEHICLES_ALLOWED_CLIENTS_SECTION"].present()) {
			return kind.errorf("Milkrun cannot solve problems of TYPE %.30s", kind.word())
		}
	}
	if scale := f.parts["SCALE"]; scale.present() && !f.parts[pickupSection].present() { // There it only sets LKH's precision.
		return scale.errorf("Milkrun cannot honour SCALE, and will not solve the problem without it")
	}
	return nil
}

// nodes makes the stops. Numbers that run without a gap give the order of a matrix's rows; others keep the file's.
func (f *vrplibFile) nodes() (err error) {
	size, declared := 0, f.parts["DIMENSION"]
	if declared.present() {
		if size, err = dimension(declared.line); err != nil {
			return err
		}
	}
	section := f.either("NODE_COORD_SECTION", "DEMAND_SECTION", "DISPLAY_DATA_SECTION", "TIME_WINDOW_SECTION", pickupSection)
	var numbers []int
	for l := range section.rows() {
		number, err := l.whole("the node", part{line: l}.word())
		if err != nil {
			return err
		}
		if numbers = append(numbers, number); len(numbers) > scenario.MaxStops+1 {
			return l.errorf("%s has more than the %s stops that Milkrun takes", section.name, words.Count(scenario.MaxStops))
		}
	}
	for n := 1; !section.present() && n <= size; n++ {
		numbers = append(numbers, n)
	}
	switch {
	case declared.present() && len(numbers) != size:
		return section.errorf("%s has %d nodes, but DIMENSION is %d", section.name, len(numbers), size)
	case len(numbers) == 0:
		return errors.New("the file has no DIMENSION and no nodes")
	case slices.Max(numbers)-slices.Min(numbers) == len(numbers)-1:
		slices.Sort(numbers)
	}
	f.s.Stops, f.index = make([]scenario.Stop, len(numbers)), map[int]int{}
	for i, number := range numbers {
		f.s.Stops[i].ID, f.index[number] = strconv.Itoa(number), i
	}
	return nil
}

func (f *vrplibFile) node(l line, word string) (int, error) {
	number, err := l.whole("the node", word)
	i, ok := f.index[number]
	if err == nil && !ok {
		err = l.errorf("there is no node %d", number)
	}
	return i, err
}

// eachNode reads a section that has one row for every node, with at least so many values after the node's number.
func (f *vrplibFile) eachNode(section part, values int, read func(l line, i int, tokens []string) error) error {
	if !section.present() {
		return nil
	}
	seen := make([]bool, len(f.s.Stops))
	for l := range section.rows() {
		tokens := strings.Fields(l.text)
		i, err := f.node(l, tokens[0])
		switch {
		case err != nil:
			return err
		case seen[i]:
			return l.errorf("node %s is in %s twice", tokens[0], section.name)
		case len(tokens) <= values:
			return l.errorf("%s needs a node and %s on each line", section.name, words.Plural(values, "value"))
		}
		seen[i] = true
		if err := read(l, i, tokens[1:]); err != nil {
			return err
		}
	}
	if i := slices.Index(seen, false); i >= 0 {
		return section.errorf("%s lacks node %s", section.name, f.s.Stops[i].ID)
	}
	return nil
}

// amounts reads a section of exact numbers, one for each name.
func (f *vrplibFile) amounts(section string, names []string, set func(*scenario.Stop, []scenario.Number)) error {
	return f.eachNode(f.parts[section], len(names), func(l line, i int, tokens []string) error {
		if len(tokens) > len(names) {
			return l.errorf("%s has %d values for a node, and Milkrun can honour only %d", section, len(tokens), len(names))
		}
		values, err := l.amounts(tokens, names...)
		set(&f.s.Stops[i], values)
		return err
	})
}

func (f *vrplibFile) places() error {
	section, axes := f.either("NODE_COORD_SECTION", "DISPLAY_DATA_SECTION"), 2
	if section.name == "NODE_COORD_SECTION" &&
		(strings.HasSuffix(f.parts["EDGE_WEIGHT_TYPE"].word(), "_3D") || f.parts["NODE_COORD_TYPE"].word() == "THREED_COORDS") {
		axes = 3
	}
	f.heights = make([]float64, len(f.s.Stops))
	return f.eachNode(section, axes, func(l line, i int, tokens []string) (err error) {
		var at [3]float64
		for axis := range axes {
			if at[axis], err = l.float("the coordinate", tokens[axis]); err != nil {
				return err
			}
		}
		name := strings.Join(tokens[axes:], " ")
		if _, err := strconv.ParseFloat(name, 64); err == nil && name[0] <= '9' {
			return l.errorf("the node has more than %d coordinates", axes)
		}
		f.s.Stops[i].Place, f.s.Stops[i].Name, f.heights[i] = scenario.At(at[0], at[1]), strings.Trim(name, `"`), at[2]
		return nil
	})
}

func (f *vrplibFile) demands() error {
	return f.amounts("DEMAND_SECTION", []string{"the demand"}, func(stop *scenario.Stop, v []scenario.Number) { stop.Demand = v[0] })
}

func (f *vrplibFile) times() error {
	if key := f.parts["SERVICE_TIME"]; key.present() {
		service, err := key.amount(key.name, key.text)
		if err != nil {
			return err
		}
		for i := range f.s.Stops {
			f.s.Stops[i].Service = service
		}
	}
	err := f.amounts("SERVICE_TIME_SECTION", []string{"the service time"}, func(stop *scenario.Stop, v []scenario.Number) {
		stop.Service = v[0]
	})
	if err != nil {
		return err
	}
	return f.amounts("TIME_WINDOW_SECTION", []string{"the opening time", "the closing time"}, func(stop *scenario.Stop, v []scenario.Number) {
		stop.Open, stop.Close = scenario.Some(v[0]), scenario.Some(v[1])
	})
}

// routeLength reads DISTANCE, which by CVRPLIB's convention counts service times too.
func (f *vrplibFile) routeLength() error {
	s, key := f.s, f.parts["DISTANCE"]
	if key.present() && (key.text != "999999" || !f.parts[pickupSection].present()) { // which there stands for none
		limit, err := key.amount(key.name, key.text)
		if err != nil {
			return err
		}
		for k := range s.Vehicles {
			field := &s.Vehicles[k].MaxDistance
			if s.Uses(scenario.FieldService) {
				field = &s.Vehicles[k].MaxDuration
			}
			if limit.IsPositive() && (!field.Valid || limit.LessThan(field.Decimal)) {
				*field = scenario.Some(limit)
			}
		}
	}
	return nil
}

// nodeList reads a section that lists nodes, and may end in -1.
func (f *vrplibFile) nodeList(section part) (nodes []int, err error) {
	seen := make([]bool, len(f.s.Stops))
	for l := range section.rows() {
		for word := range strings.FieldsSeq(l.text) {
			if word == "-1" {
				continue
			}
			i, err := f.node(l, word)
			if err != nil {
				return nil, err
			}
			if !seen[i] {
				nodes, seen[i] = append(nodes, i), true
			}
		}
	}
	return nodes, nil
}

// findDepots takes the first node for the depot, unless the file says otherwise.
func (f *vrplibFile) findDepots() (err error) {
	if f.depots, err = f.nodeList(f.parts["DEPOT_SECTION"]); f.depots == nil {
		f.depots = []int{0}
	}
	for _, i := range f.depots {
		f.s.Stops[i].Depot = true
	}
	return err
}

// placeDepots rids the depots of what only customers have, and moves the first to the front.
func (f *vrplibFile) placeDepots() error {
	for at, i := range f.depots {
		d := f.s.Stops[i]
		if load := d.Demand.Add(d.Pickup); !load.IsZero() {
			f.note("The depot, node %s, has a demand of %s, which no vehicle needs to carry.", d.ID, load)
		}
		if !d.Service.IsZero() && f.parts["SERVICE_TIME_SECTION"].present() {
			f.note("The depot's service time of %s does not count: vehicles leave as soon as it opens.", d.Service)
		}
		f.s.Stops[i] = scenario.Stop{ID: d.ID, Name: d.Name, Depot: at > 0, Place: d.Place, Row: d.Row, Open: d.Open, Close: d.Close}
	}
	at := f.depots[0]
	first := f.s.Stops[at]
	f.s.Stops = slices.Insert(slices.Delete(f.s.Stops, at, at+1), 0, first)
	return nil
}
