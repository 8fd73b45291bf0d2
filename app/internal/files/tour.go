package files

import (
	"regexp"
	"strconv"
	"strings"

	"milkrun/app/internal/scenario"
)

var tourHeading = regexp.MustCompile(`(?im)^\s*TOUR_SECTION[ \t:]*$`)

// readTour reads LKH's plans: one cycle of node numbers, in which those that the problem lacks are copies of the depot.
func readTour(content string, s *scenario.Scenario) (*scenario.Plan, error) {
	start, index := tourHeading.FindStringIndex(content)[1], s.Indices()
	routes := []scenario.Route{{}}
	for l := range lines(content[start:], 1+strings.Count(content[:start], "\n")) {
		for word := range strings.FieldsSeq(l.text) {
			if word == "-1" || strings.EqualFold(word, "EOF") {
				continue
			}
			number, err := l.whole("the node", word)
			if err != nil {
				return nil, err
			}
			if last := &routes[len(routes)-1]; index[strconv.Itoa(number)] > 0 {
				last.Stops = append(last.Stops, strconv.Itoa(number))
			} else {
				routes = append(routes, scenario.Route{})
			}
		}
	}
	if last := len(routes) - 1; last > 0 { // The cycle may begin in the middle of a route.
		routes[last].Stops, routes[0].Stops = append(routes[last].Stops, routes[0].Stops...), nil
	}
	return withoutEmpty(&scenario.Plan{Routes: routes}), nil
}
