package cli

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"milkrun/app/internal/document"
	"milkrun/app/internal/files"
	"milkrun/app/internal/scenario"
)

// problemFlags change the problem that a file poses.
type problemFlags struct {
	given                                                           func(flag string) bool
	capacity, vehicles, maxDistance, maxDuration                    string
	rounding, depot, speed, detour, start, baseline, title          string
	leave                                                           string
	exactly, fewestVehicles, serveMost, noSingleStop, miles, latLon bool
	first                                                           int
}

func (f *problemFlags) add(cmd *cobra.Command) {
	flags := cmd.Flags()
	f.given = flags.Changed
	flags.StringVar(&f.capacity, "capacity", "", "each vehicle carries at most `Q`, which may have a unit: 1.2t")
	flags.StringVar(&f.vehicles, "vehicles", "", "use at most `N` vehicles, or \"any\" (default: as the file says, or any)")
	flags.BoolVar(&f.exactly, "exactly", false, "use exactly that many vehicles")
	flags.StringVar(&f.maxDistance, "max-distance", "", "no route is longer than `D`")
	flags.StringVar(&f.maxDuration, "max-duration", "", "no route takes longer than `T`, such as 480, 8h or 7:30")
	flags.BoolVar(&f.noSingleStop, "no-single-stop", false, "forbid routes that serve only one stop")
	flags.StringVar(&f.depot, "depot", "", "the depot: a stop's `ID` or name, or LAT,LON, or X,Y")
	flags.StringVar(&f.start, "start", "", "vehicles leave the depot at `TIME`, such as 8:00")
	flags.StringVar(&f.leave, "leave", "", "`WHEN` vehicles leave: at the opening of their shift, or when it is best (default: the format's)")
	flags.BoolVar(&f.fewestVehicles, "fewest-vehicles", false, "rank a plan with fewer routes above a cheaper one")
	flags.BoolVar(&f.serveMost, "serve-most", false, "if not all stops fit, serve as many as possible")
	flags.StringVar(&f.speed, "speed", "", "drive at speed `V`, in km/h or mph on the globe")
	flags.StringVar(&f.detour, "detour", "", "multiply straight lines by `FACTOR`, such as 1.3, to allow for the roads")
	flags.BoolVar(&f.miles, "miles", false, "measure the globe in miles")
	flags.BoolVar(&f.latLon, "lat-lon", false, "read a VRPLIB file's coordinates as latitude and longitude")
	flags.StringVar(&f.rounding, "rounding", "", "the `RULE` for distances: nearest, none, truncate1 or up (default: the format's)")
	flags.IntVar(&f.first, "first", 0, "keep only the first `N` customers")
	flags.StringVar(&f.baseline, "baseline", "", "compare with today's routes, from a .sol or .json `FILE`")
	flags.StringVar(&f.title, "title", "", "the `TEXT` at the head of pictures and reports")
	startGroup(cmd, "capacity", "The problem")
	offer(cmd, "leave", "best", "opening")
	offer(cmd, "rounding", "nearest", "none", "truncate1", "up")
}

// measure applies the flags that say what places and distances mean, which a matrix is then held against.
func (f *problemFlags) measure(s *scenario.Scenario) error {
	if f.latLon && !s.Globe {
		if err := s.ReadAsLatLon(); err != nil {
			return fmt.Errorf("--lat-lon: %w", err)
		}
	}
	if f.miles && !s.Globe {
		return errors.New("--miles needs latitudes and longitudes; other distances keep the file's own unit")
	}
	if f.given("miles") {
		s.Travel.Miles = f.miles
	}
	return nil
}

// apply makes the other changes, but for the depot.
func (f *problemFlags) apply(s *scenario.Scenario) error {
	for _, change := range []struct {
		flag string
		make func() error
	}{
		{"first", func() error { return s.KeepFirst(f.first) }},
		{"capacity", func() error { return setLimit(s, scenario.VehicleCapacity, f.capacity) }},
		{"max-distance", func() error { return setLimit(s, scenario.VehicleMaxDistance, f.maxDistance) }},
		{"max-duration", func() error { return setLimit(s, scenario.VehicleMaxDuration, f.maxDuration) }},
		{"vehicles", func() error { return setVehicles(s, f.vehicles) }},
		{"exactly", func() error { return setExactly(s, f.exactly) }},
		{"no-single-stop", func() error { s.NoSingleStop = f.noSingleStop; return nil }},
		{"start", func() error { return setStart(s, f.start) }},
		{"leave", func() error { return setLeave(s, f.leave) }},
		{"fewest-vehicles", func() error { s.Rules.FewestVehicles = f.fewestVehicles; return nil }},
		{"serve-most", func() error { s.Rules.ServeMost = f.serveMost; return nil }},
		{"speed", func() error { return s.SetSpeed(f.speed) }},
		{"detour", func() error { return document.SetDetour(s, f.detour) }},
		{"title", func() error { s.Title = f.title; return nil }},
		{"rounding", func() (err error) { s.Travel.Rounding, err = scenario.ParseRounding(f.rounding); return err }},
		{"baseline", func() (err error) { s.Baseline, _, err = files.ReadPlan(f.baseline, s); return err }},
	} {
		if f.given(change.flag) {
			if err := change.make(); err != nil {
				return fmt.Errorf("--%s: %w", change.flag, err)
			}
		}
	}
	return nil
}

// setLimit refuses blank text, such as an unset shell variable leaves, which would lift the limit unnoticed.
func setLimit(s *scenario.Scenario, field scenario.VehicleField, text string) error {
	switch strings.TrimSpace(text) {
	case "":
		return errors.New(`give a number, or "any" for no limit`)
	case "any":
		text = ""
	}
	return s.SetEveryVehicle(field, text)
}

// setStart opens every depot at a time, at which the vehicles leave.
func setStart(s *scenario.Scenario, text string) error {
	for _, i := range s.Depots() {
		if err := s.SetStop(i, scenario.FieldOpen, text); err != nil {
			return err
		}
	}
	s.Rules.LeaveWhenBest = false
	return nil
}

func setLeave(s *scenario.Scenario, when string) error {
	if when != "best" && when != "opening" {
		return fmt.Errorf("choose best or opening, not %q", when)
	}
	s.Rules.LeaveWhenBest = when == "best"
	return nil
}

func setVehicles(s *scenario.Scenario, text string) error {
	if text == "any" {
		return s.SetFleet(scenario.Free, 0)
	}
	n, err := strconv.Atoi(text)
	if err != nil || n < 1 {
		return fmt.Errorf(`give a whole number from 1 up, or "any", not %q`, text)
	}
	return s.SetFleet(scenario.AtMost, n)
}

func setExactly(s *scenario.Scenario, exactly bool) error {
	size := s.Fleet.Size
	if s.Fleet.Rule == scenario.Free {
		if !exactly {
			return nil
		}
		if len(s.Vehicles) > 1 || !s.Vehicles[0].Count.Valid {
			return errors.New("say how many with --vehicles N")
		}
		size = int(s.Vehicles[0].Count.Decimal.IntPart())
	}
	if exactly {
		return s.SetFleet(scenario.Exactly, size)
	}
	return s.SetFleet(scenario.AtMost, size)
}

// moveDepot applies --depot to a scenario that has one already.
func moveDepot(s *scenario.Scenario, choice string) error {
	if choice == "" {
		return nil
	}
	for _, matches := range []func(scenario.Stop) bool{
		func(stop scenario.Stop) bool { return stop.ID == choice },
		func(stop scenario.Stop) bool { return strings.EqualFold(stop.Name, choice) },
	} {
		for i, stop := range s.Stops {
			if matches(stop) {
				s.MakeDepot(i)
				return nil
			}
		}
	}
	first, second, _ := strings.Cut(choice, ",")
	a, errFirst := strconv.ParseFloat(strings.TrimSpace(first), 64)
	b, errSecond := strconv.ParseFloat(strings.TrimSpace(second), 64)
	switch {
	case errFirst != nil || errSecond != nil:
		return fmt.Errorf("--depot: %q is neither a stop's id or name nor two coordinates", choice)
	case s.Travel.Metric == scenario.Table:
		return errors.New("--depot: the distances come from a matrix, so the depot must be one of the stops")
	case s.Globe:
		return s.MoveStop(0, scenario.LatLon(a, b))
	}
	return s.MoveStop(0, scenario.At(a, b))
}
