package study

import (
	"fmt"
	"testing"

	"milkrun/app/internal/scenario"
)

func TestARangeOfDecimalsEndsExactlyOnItsLastValue(t *testing.T) {
	for text, want := range map[string]string{"2..5": "[2 3 4 5]", "0.1..0.3:0.1": "[0.1 0.2 0.3]", "400..650:100": "[400 500 600]", "3..3": "[3]"} {
		if values, err := ParseRange(text); err != nil || fmt.Sprint(values) != want {
			t.Errorf("%s gave %v, %v", text, values, err)
		}
	}
}

func TestTheSuggestedRangeHoldsThePresentValueAndOnlyPossibleOnes(t *testing.T) {
	for capacity, want := range map[string]string{
		"600": "1 5 1, 480 780 60", "4": "4 8 1, 2 7 1", "1": "9 13 1, 1 6 1", "0.35": "9 13 1, 0.27 0.47 0.04", "": "1 5 1, 8 13 1",
	} {
		s := scenario.New()
		for range 10 {
			s.Stops = append(s.Stops, scenario.Stop{Demand: scenario.Int(2)})
		}
		if err := s.SetVehicle(0, scenario.VehicleCapacity, capacity); err != nil {
			t.Fatal(err)
		}
		if got := fmt.Sprint(Axis{}.Around(s)) + ", " + fmt.Sprint(Axis{Capacity: true}.Around(s)); got != want {
			t.Errorf("capacity %q gave %s, want %s", capacity, got, want)
		}
	}
}

func TestTheCapacityOfOneVehicleTypeVariesAlone(t *testing.T) {
	s := scenario.New()
	s.AddVehicle()
	axes := Axes(s)
	if err := axes[len(axes)-1].Set(s, scenario.Int(7)); err != nil || s.Vehicles[0].Capacity.Valid || s.VehicleText(1, scenario.VehicleCapacity) != "7" {
		t.Errorf("got %+v, %v", s.Vehicles, err)
	}
}
