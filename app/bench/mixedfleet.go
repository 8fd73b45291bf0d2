package main

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"time"

	"milkrun/app/internal/files"
	"milkrun/app/internal/scenario"
)

// readMixedFleet reads, after the comments: the numbers of customers and types, the longest route, the service time and
// two bounds; each type's count, capacity, fixed cost and cost per distance; the depot; each customer's place and demand.
func readMixedFleet(text string) (*scenario.Scenario, error) {
	const noLimit = 999999
	var body strings.Builder
	for line := range strings.Lines(text) {
		numbers, _, _ := strings.Cut(line, "//")
		body.WriteString(numbers)
	}
	in := strings.NewReader(body.String())
	var customers, types int
	var longest, service, lower, upper float64
	if _, err := fmt.Fscan(in, &customers, &types, &longest, &service, &lower, &upper); err != nil {
		return nil, err
	}
	if longest < noLimit || service != 0 {
		return nil, errors.New("route limits in this layout are not read")
	}
	s := scenario.New()
	for k := range types {
		if k > 0 {
			s.AddVehicle()
		}
		for _, field := range []scenario.VehicleField{
			scenario.VehicleCount, scenario.VehicleCapacity, scenario.VehicleFixedCost, scenario.VehicleCostPerDistance,
		} {
			var value string
			if _, err := fmt.Fscan(in, &value); err != nil {
				return nil, err
			}
			if err := s.SetVehicle(k, field, value); err != nil {
				return nil, err
			}
		}
	}
	var x, y float64
	if _, err := fmt.Fscan(in, &x, &y); err != nil {
		return nil, err
	}
	s.Stops[0].Place = scenario.At(x, y)
	for range customers {
		var demand int
		if _, err := fmt.Fscan(in, &x, &y, &demand); err != nil {
			return nil, err
		}
		if _, err := s.AddStop(scenario.Stop{Place: scenario.At(x, y), Demand: scenario.Int(demand)}); err != nil {
			return nil, err
		}
	}
	return s, nil
}

// unpackable returns thirty orders of 550 to 690 that total what four vehicles carry, though no two or three of them fill
// the smallest.
func unpackable() *scenario.Scenario {
	s := scenario.New()
	s.Stops[0].Place, s.Vehicles = scenario.At(25, 25), nil
	left := 0
	for _, capacity := range []int{8000, 5000, 4000, 1500} {
		left += capacity
		s.Vehicles = append(s.Vehicles, scenario.Vehicle{
			Name: fmt.Sprint(capacity), Capacity: scenario.Some(scenario.Int(capacity)), Count: scenario.Some(scenario.Int(1)),
		})
	}
	for i := range 30 {
		demand := 550 + i*41%139
		if i == 29 {
			demand = left
		}
		left -= demand
		s.Stops = append(s.Stops, scenario.Stop{
			ID: fmt.Sprint(i + 1), Place: scenario.At(float64(i%6*10), float64(i/6*10)), Demand: scenario.Int(demand),
		})
	}
	return s
}

func (b *bench) impossible() error {
	in := instance{file: filepath.Join(b.scratch, "thirty-orders"+files.Extension)}
	if err := files.Save(in.file, unpackable()); err != nil {
		return err
	}
	b.header("thirty orders", "status", "proved after", "whole process, with fixes", "at most")
	for _, flag := range []string{"--method=auto", "--feasibility"} {
		a, err := b.solve(in, 10*time.Second, flag)
		if err != nil {
			return err
		}
		v := meets(a.Status == "infeasible" && a.wall <= time.Second)
		if a.Status != "infeasible" && a.Status != "unknown" {
			v = wrong
		}
		b.row(v, flag, a.Status, fmt.Sprintf("%.2f", a.Seconds), seconds(a.wall), seconds(time.Second))
	}
	return nil
}
