package main

import (
	"cmp"
	"fmt"
	"path/filepath"
	"time"

	"github.com/shopspring/decimal"

	"milkrun/app/internal/files"
	"milkrun/app/internal/scenario"
)

// wholeDayKinds have the rules beyond the classic ones: each alone, and some together.
func wholeDayKinds() []dayKind {
	working := func(name string, traits ...func(day)) dayKind {
		return dayKind{name, append([]func(day){service(10), shift(540)}, traits...)}
	}
	return []dayKind{
		working("hourly", loads(3), day.halfDays, day.hourly),
		working("depots", day.villages, loads(4), day.secondDepot),
		working("homes", service(35), day.appointments, day.homes, day.skills, day.hourly),
		working("priorities", loads(3), day.halfDays, fleet(2), day.priorities),
		working("prices", loads(3), day.fixedCost, day.prices),
		working("two-loads", loads(3), day.volumes, day.slots),
		working("two-windows", day.sharedAddresses, loads(3), day.twoWindows, day.setups),
		working("shared-work", day.halfDays, day.sharedWork),
		working("pickups", loads(3), day.pickups),
		working("breaks", service(30), day.appointments, day.lunch, day.hourly),
		working("shipments", loads(4), day.halfDays, day.shipments, day.fixedCost),
		working("reloads", loads(5), fleet(2), day.reloads),
		working("reloads-windows", loads(5), day.halfDays, day.reloads, day.hourly),
		working("everything", loads(4), day.halfDays, day.volumes, day.priorities, day.lunch, day.hourly, day.reloads, day.secondDepot, fleet(2)),
	}
}

// wholeDays are made up here, so they need no data.
func (b *bench) wholeDays() error {
	return b.madeUp(wholeDayKinds(), []int{16, 24, 32, 40}, 20*time.Second)
}

// hourly pays drivers by the hour, who leave when it is best.
func (d day) hourly() {
	d.Rules.LeaveWhenBest = true
	for k := range d.Vehicles {
		v := &d.Vehicles[k]
		v.FixedCost, v.CostPerHour, v.CostPerDistance = scenario.Int(40), scenario.Int(30), scenario.Some(decimal.New(4, -1))
	}
}

func (d day) lunch() {
	d.Vehicles[0].Breaks = []scenario.Break{{Length: scenario.Int(30), Windows: []scenario.Window{{Open: scenario.Int(11*60 + 30), Close: some(13*60 + 30)}}}}
}

// base adds a depot somewhere in town, and a vehicle type like the first that starts there.
func (d day) base(id string) *scenario.Vehicle {
	d.Stops = append(d.Stops, scenario.Stop{ID: id, Depot: true, Open: d.Stops[0].Open, Loading: d.Stops[0].Loading})
	d.place(len(d.Stops)-1, d.random.Float64()*16-8, d.random.Float64()*16-8)
	d.Vehicles = append(d.Vehicles, d.Vehicles[0])
	v := &d.Vehicles[len(d.Vehicles)-1]
	v.Name, v.Start = id, id
	return v
}

func (d day) secondDepot() {
	if v := d.base("east"); v.Reloads != nil {
		v.Reloads = []string{d.Stops[0].ID, "east"}
	}
}

// homes gives each eighth stop a driver, who starts at home and is paid until the last stop.
func (d day) homes() {
	for k := range d.Customers() / 8 {
		v := d.base(fmt.Sprint("home ", k))
		v.End, v.Count = scenario.Nowhere, some(1)
	}
}

func (d day) skills() {
	for k := 0; k < len(d.Vehicles); k += 2 {
		d.Vehicles[k].Skills = []string{"gas"}
	}
	d.each(func(stop *scenario.Stop) {
		if d.random.IntN(4) == 0 {
			stop.Skills = []string{"gas"}
		}
	})
}

func (d day) priorities() {
	d.each(func(stop *scenario.Stop) { stop.Priority = scenario.Int(1 + d.random.IntN(3)) })
}

func (d day) prices() { d.each(func(stop *scenario.Stop) { stop.Price = some(5 + d.random.IntN(40)) }) }

func (d day) volumes() {
	d.Kinds, d.Vehicles[0].Capacities = []scenario.Kind{{Name: "Volume"}}, []scenario.Optional{d.Vehicles[0].Capacity}
	d.each(func(stop *scenario.Stop) {
		stop.Further = []scenario.Amount{{Demand: scenario.Int(1 + d.random.IntN(60))}}
	})
}

// twoWindows shuts half of the stops over noon.
func (d day) twoWindows() {
	d.each(func(stop *scenario.Stop) {
		if opens := 60 * (8 + d.random.IntN(3)); d.random.IntN(2) == 0 {
			stop.Open, stop.Close = some(opens), some(opens+90)
			stop.Later = []scenario.Window{{Open: scenario.Int(opens + 300), Close: some(opens + 390)}}
		}
	})
}

func (d day) setups() { d.each(func(stop *scenario.Stop) { stop.Setup = scenario.Int(8) }) }

func (d day) sharedWork() {
	d.Rules.MinStops, d.Rules.MaxStops = d.Customers()/3-1, d.Customers()/3+1
}

func (d day) pickups() {
	d.each(func(stop *scenario.Stop) { stop.Pickup = scenario.Int(d.random.IntN(55)) })
}

// shipments takes every odd stop's goods to the next, which must be free to wait for them.
func (d day) shipments() {
	for i := 1; i+1 < len(d.Stops); i += 2 {
		from, to := &d.Stops[i], &d.Stops[i+1]
		from.DeliverTo, from.Pickup, from.Demand = to.ID, to.Demand, scenario.Int(0)
		if from.Open, from.Close = to.Open, to.Close; d.random.IntN(2) == 0 {
			from.Open = d.Stops[0].Open
		}
	}
}

func (d day) reloads() {
	d.Stops[0].Loading, d.Vehicles[0].Reloads = scenario.Int(15), []string{d.Stops[0].ID}
}

// lunchDay gives every stop the morning or the afternoon, and pays drivers by the hour, who lunch between 11:30 and 13:30.
func lunchDay() dayKind {
	return dayKind{"lunch", []func(day){loads(4), service(10), shift(540), day.hourly, day.lunch, func(d day) {
		d.windows(1, 4, 5, 2)
		d.Stops[0].Open = some(7*60 + 30)
	}}}
}

// lunchDays asks for a shown gap of 1% in 30 s, and reports how much of the paid time is waiting.
func (b *bench) lunchDays() error {
	const limit = 30 * time.Second
	b.header("day", "status", "cost", "gap", "routes", "hours", "of them waiting", "seconds")
	for seed := uint64(1); seed <= 5; seed++ {
		in := instance{file: filepath.Join(b.scratch, fmt.Sprintf("lunch-60-%d%s", seed, files.Extension))}
		if !b.only.MatchString(in.name()) {
			continue
		}
		if err := files.Save(in.file, lunchDay().write(60, seed)); err != nil {
			return err
		}
		a, err := b.solve(in, limit)
		if err != nil {
			return err
		}
		var minutes, waiting float64
		for _, route := range a.Routes {
			minutes, waiting = minutes+route.Duration, waiting+route.Waiting
		}
		in.value = *cmp.Or(a.Cost, new(0.0))
		b.row(cmp.Or(a.fault(in), meets(a.shownGap() <= 0.01)), in.name(), a.Status, number(a.Cost), percent(a.shownGap()),
			fmt.Sprint(a.routes()), fmt.Sprintf("%.1f", minutes/60), fmt.Sprintf("%.1f", waiting/60), seconds(a.wall))
	}
	return nil
}
