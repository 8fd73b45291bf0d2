package scenario

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"milkrun/app/internal/words"
)

// AddStop appends a customer and returns its index. A stop without an id gets the next free number.
func (s *Scenario) AddStop(stop Stop) (int, error) {
	if s.Customers() >= MaxStops {
		return 0, TooManyStops(s.Customers() + 1)
	}
	if stop.ID == "" {
		stop.ID = s.nextID()
	}
	if s.Index(stop.ID) >= 0 {
		return 0, fmt.Errorf("there is already a stop with the id %q", stop.ID)
	}
	if err := s.validateStop(&stop); err != nil {
		return 0, err
	}
	s.Stops = append(s.Stops, stop)
	return len(s.Stops) - 1, nil
}

func (s *Scenario) nextID() string {
	next := len(s.Stops)
	for i := range s.Stops {
		if n, err := strconv.ParseInt(s.Stops[i].ID, 10, 31); err == nil {
			next = max(next, int(n)+1)
		}
	}
	return strconv.Itoa(next)
}

// MoveStop puts a stop, or with index 0 the depot, at a place.
func (s *Scenario) MoveStop(i int, to Place) error {
	if s.schematic() {
		return errors.New("this layout is drawn from the distance matrix, so its stops cannot be moved")
	}
	if err := s.checkPlace(to); err != nil {
		return err
	}
	s.Stops[i].Place, s.Stops[i].Doubt = to, ""
	return nil
}

// DeleteStops removes stops, also from the locks, the baseline and the vehicle types. The first depot stays.
func (s *Scenario) DeleteStops(stops ...int) {
	gone := map[string]string{}
	for _, i := range stops {
		if i > 0 {
			gone[s.Stops[i].ID] = ""
		}
	}
	s.Stops = slices.DeleteFunc(s.Stops, func(stop Stop) bool {
		_, ok := gone[stop.ID]
		return ok
	})
	s.follow(renaming{stops: gone})
}

// KeepFirst keeps the depots and the first n customers.
func (s *Scenario) KeepFirst(n int) error {
	if n < 0 || n > s.Customers() {
		return fmt.Errorf("cannot keep the first %d of %s", n, words.Plural(s.Customers(), "stop"))
	}
	var customers []int
	for i := range s.Stops {
		if !s.IsDepot(i) {
			customers = append(customers, i)
		}
	}
	s.DeleteStops(customers[n:]...)
	return nil
}

// MakeDepot makes a customer the depot. The old depot becomes the first customer, unless it was never placed.
func (s *Scenario) MakeDepot(i int) {
	if i == 0 {
		return
	}
	depot, old := s.Stops[i], s.Stops[0]
	if depot.Depot { // two depots change places, and every vehicle keeps its own
		for k, v := range s.Vehicles {
			s.Vehicles[k].Start, s.Vehicles[k].End = s.Ends(v)
		}
		depot.Depot, old.Depot = false, true
		s.Stops[0], s.Stops[i] = depot, old
		return
	}
	depot.Skip, depot.DeliverTo = "", ""
	s.DeleteStops(i)
	s.rebase(map[string]string{old.ID: depot.ID})
	if !old.Place.Known && old.Row == 0 && old.Address == "" {
		s.Stops[0] = depot
		return
	}
	s.Stops = slices.Insert(s.Stops, 0, depot)
}

// ReadAsLatLon moves a plane whose X is a latitude and whose Y a longitude, as in some VRPLIB files, onto the globe.
// Straight lines become unrounded great circles.
func (s *Scenario) ReadAsLatLon() error {
	if !s.CouldBeLatLon() {
		return errors.New("these places are not latitudes and longitudes")
	}
	s.Globe = true
	for i := range s.Stops {
		p := &s.Stops[i].Place
		p.X, p.Y = p.Y, p.X
	}
	if s.Travel.Metric != Table {
		s.Travel.Metric, s.Travel.Rounding = Straight, RoundNone
	}
	return nil
}

// CouldBeLatLon reports whether the scenario is on the plane with places that look like degrees: in range, and most
// of them with at least three decimals.
func (s *Scenario) CouldBeLatLon() bool {
	fine := 0
	for i := range s.Stops {
		p := s.Stops[i].Place
		if s.Globe || !p.Known || p.X < -90 || p.X > 90 || p.Y < -180 || p.Y > 180 {
			return false
		}
		if strconv.FormatFloat(p.X, 'f', 7, 64) != strconv.FormatFloat(p.X, 'f', 2, 64)+"00000" {
			fine++
		}
	}
	return 2*fine > len(s.Stops)
}

func (s *Scenario) renameStop(i int, id string) error {
	switch {
	case id == "":
		return errors.New("a stop needs an id")
	case s.Index(id) >= 0:
		return fmt.Errorf("there is already a stop with the id %q", id)
	}
	s.rename(renaming{stops: map[string]string{s.Stops[i].ID: id}}, &s.Stops[i].ID, id)
	return nil
}
