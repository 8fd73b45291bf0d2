// Package vroom reads the requests of VROOM 1.15, and writes and reads its solutions. A key has the meaning that VROOM's
// API.md gives it, or is refused by name; one that VROOM would pass over becomes a note.
//
// Seconds become minutes on a clock that starts at Scenario.Epoch, and every start or end of a vehicle becomes a depot.
package vroom

import (
	"encoding/json"
	"fmt"
	"slices"
	"time"

	"milkrun/app/internal/scenario"
	"milkrun/app/internal/words"
)

// request builds a scenario.
type request struct {
	reading
	s *scenario.Scenario
	// profiles holds the matrices of those that vehicles have, and size their least. Without matrices it is empty.
	profiles map[string]profile
	size     int
	// kinds is the length of every list of amounts.
	kinds int
	// types lists each "type" of vehicle.
	types []string
	// tasks leads from a kind of task and its id to the stop.
	tasks map[task]int
	ids   map[string]bool
}

// Read turns a request into a scenario, which is yet to be validated.
func Read(content string) (*scenario.Scenario, error) {
	r := &request{s: scenario.NewOnGlobe(), tasks: map[task]int{}, ids: map[string]bool{}}
	s := r.s
	s.Stops, s.Vehicles, s.Rules = nil, nil, scenario.Rules{LeaveWhenBest: true, ServeMost: true}
	top := r.open(json.RawMessage(content), "the request", "")
	vehicles, jobs, shipments := top.list("vehicles", "a vehicle"), top.list("jobs", "a job"), top.list("shipments", "a shipment")
	switch tasks := len(jobs) + 2*len(shipments); {
	case len(vehicles) == 0:
		top.fail(`"vehicles" lists none`)
	case tasks == 0:
		top.fail(`"jobs" and "shipments" list nothing to do`)
	case tasks > scenario.MaxStops:
		top.fail("%w", scenario.TooManyStops(tasks))
	}
	var fleet []vehicle
	for _, step := range []func(){
		func() { fleet = r.vehicles(vehicles) },
		func() { r.matrices(top, fleet) },
		func() { r.fleet(fleet) },
		func() { r.jobs(jobs) },
		func() { r.shipments(shipments) },
		func() { r.steps(fleet) },
		r.places,
	} {
		if r.err == nil {
			step()
		}
	}
	if ignored := r.ignored(); len(ignored) > 0 {
		if len(ignored) > 8 {
			ignored = append(ignored[:7], words.Plural(len(ignored)-7, "other"))
		}
		r.note("VROOM does not plan with these keys, and nor does Milkrun: %s.", words.List(ignored, "and"))
	}
	return s, r.err
}

func (r *request) note(format string, values ...any) {
	if text := fmt.Sprintf(format, values...); !slices.Contains(r.s.Notes, text) {
		r.s.Notes = append(r.s.Notes, text)
	}
}

// setEpoch starts the clock at the midnight before the first shift, if times are dates.
func (r *request) setEpoch(first whole) {
	const day, dates = 24 * 60 * 60, 100_000_000
	if first >= dates && first < forever {
		r.s.Epoch = int64(first - first%day)
		r.s.Date = time.Unix(r.s.Epoch, 0).UTC().Format("2 January 2006") + ", times in UTC"
	}
}

// forever is the end of VROOM's time.
const forever = 1<<32 - 1

func minutes(seconds whole) scenario.Number { return scenario.Minutes(seconds.number()) }

// window converts a pair of times, and reports whether any of it lies after the epoch.
func (r *request) window(o *object, key string, pair []whole) (w scenario.Window, ok bool) {
	epoch := whole(r.s.Epoch)
	if len(pair) != 2 || pair[1] < pair[0] {
		o.fail("a window in %q must be a start and then an end, not %v", key, pair)
		return w, false
	}
	if pair[0] > forever {
		o.fail("%q counts seconds, and %d is too many; are they milliseconds?", key, pair[0])
	}
	if w.Open = minutes(max(pair[0], epoch) - epoch); pair[1] < forever {
		w.Close = scenario.Some(minutes(max(pair[1], epoch) - epoch))
	}
	return w, pair[1] >= epoch
}

// windows reads "time_windows". Without any, the list is nil; if they all close before the first shift, it is empty.
func (r *request) windows(o *object) []scenario.Window {
	pairs, given := get[[][]whole](o, "time_windows", "a list of pairs of whole seconds, such as [[0, 3600]]")
	if !given {
		return nil
	}
	if len(pairs) == 0 {
		o.fail(`"time_windows" is empty; leave it out if any time will do`)
	}
	var windows []scenario.Window
	for _, pair := range pairs {
		if w, ok := r.window(o, "time_windows", pair); ok {
			windows = append(windows, w)
		}
	}
	return append([]scenario.Window{}, scenario.Merged(windows)...)
}

func skills(o *object) (names []string) {
	numbers, _ := o.wholes("skills")
	slices.Sort(numbers)
	for _, n := range slices.Compact(numbers) {
		names = append(names, n.String())
	}
	return names
}

// amounts reads a list with a number for each kind of load.
func (r *request) amounts(o *object, key string) []whole {
	amounts, given := o.wholes(key)
	if given && len(amounts) != r.kinds {
		o.fail(`%q has %s, but the first vehicle's "capacity" has %d`, key, words.Plural(len(amounts), "number"), r.kinds)
	}
	return append(amounts, make([]whole, r.kinds)...)[:r.kinds]
}
