package main

import (
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/shopspring/decimal"

	"milkrun/app/internal/scenario"
)

// readOrienteering reads the layout of Chao, Golden and Wasil (1996): the numbers of places and vehicles, the longest
// route, and each place with its prize. Routes lead from the first place to the last, and only the prizes left cost anything.
func readOrienteering(text string) (*scenario.Scenario, error) {
	in := strings.NewReader(text)
	var label string
	var places, vehicles int
	var longest float64
	if _, err := fmt.Fscan(in, &label, &places, &label, &vehicles, &label, &longest); err != nil {
		return nil, err
	}
	s := scenario.New()
	s.Stops = nil
	for i := range places {
		var x, y float64
		var prize int
		if _, err := fmt.Fscan(in, &x, &y, &prize); err != nil {
			return nil, err
		}
		stop := scenario.Stop{ID: strconv.Itoa(i), Place: scenario.At(x, y), Depot: i == places-1}
		if i > 0 && !stop.Depot {
			stop.Price = some(prize)
		}
		s.Stops = append(s.Stops, stop)
	}
	if _, err := fmt.Fscan(in, &label); !errors.Is(err, io.EOF) {
		return nil, fmt.Errorf("the file goes on after its %d places", places)
	}
	v := &s.Vehicles[0]
	v.Count, v.End, v.CostPerDistance, v.MaxDistance = some(vehicles), strconv.Itoa(places-1), some(0), scenario.Some(decimal.NewFromFloat(longest))
	return s, nil
}

// prizes returns the sum of those in an orienteering file.
func prizes(path string) (sum float64, err error) {
	s, err := readAs(path, readOrienteering)
	for i := 0; err == nil && i < len(s.Stops); i++ {
		sum += scenario.Float(s.Stops[i].Price.Decimal)
	}
	return sum, err
}
