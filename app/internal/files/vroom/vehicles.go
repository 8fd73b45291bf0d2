package vroom

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"slices"

	"github.com/shopspring/decimal"

	"milkrun/app/internal/scenario"
)

// vehicle is one that the request lists, with the keys that others depend on.
type vehicle struct {
	*object
	listed  scenario.Listed
	profile string
	shift   []whole
	// merged is the index of the vehicle type that it has become part of.
	merged int
}

func (r *request) vehicles(list []*object) (fleet []vehicle) {
	first, seen := whole(math.MaxUint64), map[whole]bool{}
	for _, o := range list {
		id := o.id("vehicle")
		if seen[id] {
			o.fail(`another vehicle has this "id"`)
		}
		v := vehicle{object: o, listed: scenario.Listed{ID: uint64(id), Description: o.text("description")}, profile: cmp.Or(o.text("profile"), "car")}
		var timed bool
		if v.shift, timed = o.wholes("time_window"); timed && len(v.shift) == 2 {
			first = min(first, v.shift[0])
		} else {
			first = 0
		}
		if name := o.text("type"); !slices.Contains(r.types, name) {
			r.types = append(r.types, name)
		}
		fleet, seen[id] = append(fleet, v), true
	}
	r.setEpoch(first)
	var capacity []json.RawMessage
	_ = json.Unmarshal(list[0].unread["capacity"], &capacity) // A fault shows when it is read.
	if r.kinds = len(capacity); r.kinds > scenario.MaxKinds {
		list[0].fail(`"capacity" has %d kinds of load; Milkrun takes at most %d`, r.kinds, scenario.MaxKinds)
	} else if r.kinds > 1 {
		r.s.Kinds = make([]scenario.Kind, r.kinds-1)
	}
	return fleet
}

// fleet makes a type of each set of vehicles that are alike.
func (r *request) fleet(fleet []vehicle) {
	s, known := r.s, map[string]int{}
	for at := 0; at < len(fleet) && r.err == nil; at++ {
		v := &fleet[at]
		kind := r.vehicle(v)
		key, _ := json.Marshal(kind) // It holds nothing that JSON cannot.
		k, again := known[string(key)]
		if !again {
			k, known[string(key)], s.Vehicles = len(s.Vehicles), len(s.Vehicles), append(s.Vehicles, kind)
		}
		if k == scenario.MaxVehicleTypes {
			v.fail("Milkrun takes at most %d kinds of vehicle", scenario.MaxVehicleTypes)
		}
		v.merged, s.Vehicles[k].Listed = k, append(s.Vehicles[k].Listed, v.listed)
	}
	for k := range s.Vehicles {
		v := &s.Vehicles[k]
		if !v.Parked() {
			v.Count = scenario.Some(scenario.Int(len(v.Listed)))
		}
		name := fmt.Sprint("Vehicle ", v.Listed[0].ID)
		if len(v.Listed) > 1 {
			name = fmt.Sprint("Type ", k+1)
		}
		if own := v.Listed[0].Description; own != "" && !slices.ContainsFunc(v.Listed, func(l scenario.Listed) bool { return l.Description != own }) {
			name = own
		}
		for n, stem := 2, name; s.VehicleIndex(name) >= 0; n++ {
			name = fmt.Sprintf("%s (%d)", stem, n)
		}
		v.Name = name
	}
}

func (r *request) vehicle(v *vehicle) scenario.Vehicle {
	out := scenario.Vehicle{Start: r.depot(v.object, "start"), End: r.depot(v.object, "end"), Skills: skills(v.object)}
	if out.Start == scenario.Nowhere && out.End == scenario.Nowhere {
		v.fail(`it needs a "start" or an "end", or with matrices a "start_index" or an "end_index"`)
	}
	if r.kinds > 0 {
		v.need("capacity")
	}
	for kind, room := range r.amounts(v.object, "capacity") {
		if kind == 0 {
			out.Capacity = scenario.Some(room.number())
		} else {
			out.Capacities = append(out.Capacities, scenario.Some(room.number()))
		}
	}
	if v.shift != nil {
		shift, _ := r.window(v.object, "time_window", v.shift)
		out.ShiftStart, out.ShiftEnd = scenario.Some(shift.Open), shift.Close
	}
	if _, own := r.s.Travel.Tables[v.profile]; own {
		out.Tables = v.profile
	} else if r.profiles == nil && v.profile != "car" {
		r.note(`The "profile" %q is not used: without matrices, all vehicles take the same ways.`, v.profile)
	}
	if factor, given := get[float64](v.object, "speed_factor", "a number"); given && (factor < 0.005 || factor > 5) {
		v.fail(`"speed_factor" lies above 0 and is at most 5, not %g`, factor)
	} else if pace := math.Round(100 / factor); given && pace != 100 { // VROOM keeps two decimals of its inverse.
		out.SpeedFactor = scenario.Some(scenario.Int(100).DivRound(scenario.Int(int(pace)), 14))
	}
	r.breaks(v, &out)
	r.limits(v, &out)
	r.costs(v, &out)
	return out
}

// depot returns the id of a vehicle's start or end, which it adds to the stops if it is new.
func (r *request) depot(o *object, key string) string {
	if !o.has(key) && !o.has(key+"_index") {
		return scenario.Nowhere
	}
	s, spot := r.s, r.spot(o, key)
	at := slices.IndexFunc(s.Stops, func(d scenario.Stop) bool { return d.Row == spot.Row && (d.Row > 0 || d.Place == spot.Place) })
	if at >= 0 {
		return s.Stops[at].ID
	}
	spot.ID, spot.Name = "depot", "Depot"
	if n := len(s.Stops) + 1; n > 1 {
		spot.ID, spot.Name, spot.Depot = fmt.Sprint("depot ", n), fmt.Sprint("Depot ", n), true
	}
	s.Stops = append(s.Stops, spot)
	return spot.ID
}

func (r *request) breaks(v *vehicle, out *scenario.Vehicle) {
	for _, o := range v.list("breaks", "a break") {
		id := uint64(o.id(v.where + ", break"))
		if slices.Contains(v.listed.Breaks, id) {
			o.fail(`another break has this "id"`)
		}
		length, _ := o.whole("service")
		b := scenario.Break{Name: o.text("description"), Length: minutes(length), Windows: r.windows(o), Always: true}
		if b.Windows == nil {
			b.Windows = []scenario.Window{{}}
		}
		if o.has("max_load") {
			o.refuse("max_load", "")
		}
		out.Breaks, v.listed.Breaks = append(out.Breaks, b), append(v.listed.Breaks, id)
	}
}

func (r *request) limits(v *vehicle, out *scenario.Vehicle) {
	if most, given := v.whole("max_tasks"); given && most == 0 {
		out.Count = scenario.Some(scenario.Int(0))
	} else if given && most < scenario.MaxStops {
		out.MaxStops = scenario.Some(most.number())
	}
	limit := func(key string) (whole, bool) {
		most, given := v.whole(key)
		if given && most == 0 {
			v.refuse(key, " of 0")
		}
		return most, given && most < forever
	}
	if seconds, given := limit("max_travel_time"); given {
		out.MaxDriving = scenario.Some(minutes(seconds))
	}
	if length, given := limit("max_distance"); given {
		out.MaxDistance = scenario.Some(length.number().Mul(r.metre(v, "max_distance")))
	}
}

// metre returns a metre in the unit of a vehicle's distances, for a key that needs them.
func (r *request) metre(v *vehicle, key string) scenario.Number {
	switch p := r.profiles[v.profile]; {
	case r.profiles == nil:
		return decimal.New(1, -3)
	case p.priced:
		v.refuse(key, ` beside a matrix of "costs"`)
	case !p.measured:
		v.refuse(key, ` without a matrix of "distances"`)
	}
	return scenario.Int(1)
}

func (r *request) costs(v *vehicle, out *scenario.Vehicle) {
	const usual = 3600
	o := v.child("costs", "a vehicle's costs")
	fixed, _ := o.whole("fixed")
	perHour, given := o.whole("per_hour")
	if !given {
		perHour = usual
	}
	out.FixedCost, out.CostPerDriving, out.CostPerDistance = fixed.number(), perHour.number(), scenario.Some(scenario.Int(0))
	if perKm, _ := o.whole("per_km"); perKm > 0 {
		out.CostPerDistance.Decimal = perKm.number().DivRound(r.metre(v, "per_km").Shift(3), 3)
	}
	if perTaskHour, _ := o.whole("per_task_hour"); perTaskHour > 0 {
		o.refuse("per_task_hour", "")
	}
	if r.profiles[v.profile].priced {
		if perHour != usual {
			o.refuse("per_hour", ` beside a matrix of "costs"`)
		}
		out.CostPerDriving, out.CostPerDistance = scenario.Number{}, scenario.Some(scenario.Int(1))
	}
}
