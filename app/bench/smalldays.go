package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"

	"github.com/shopspring/decimal"

	"milkrun/app/internal/scenario"
)

// day is a made-up day of deliveries on the globe, as the window would hold it.
type day struct {
	*scenario.Scenario
	random *rand.Rand
}

// dayKind lists the traits of one kind of day, to be applied in order.
type dayKind struct {
	name   string
	traits []func(day)
}

func dayKinds() []dayKind {
	kind := func(name string, traits ...func(day)) dayKind { return dayKind{name, traits} }
	return []dayKind{
		kind("villages", day.villages, loads(4)),
		kind("villages-shift", day.villages, loads(2), service(8), shift(240)),
		kind("technicians", service(40), shift(480), day.appointments),
		kind("remote-depot", day.remoteDepot, service(10), shift(420)),
		kind("fixed-cost", service(5), shift(240), day.fixedCost),
		kind("fixed-cost-loads", day.villages, loads(3), day.fixedCost),
		kind("two-types", day.sharedAddresses, loads(4), day.twoTypes),
		kind("two-types-windows", loads(4), day.twoTypes, service(10), shift(540), day.halfDays),
		kind("one-van-windows", service(4), shift(600), day.halfDays, fleet(1)),
		kind("deadlines", service(3), shift(600), day.deadlines),
		kind("half-days", loads(2), service(10), shift(540), day.halfDays),
		kind("slots", day.villages, loads(3), service(10), shift(600), day.slots),
		kind("pairs", loads(3), day.pairs),
		kind("pairs-shift", loads(3), service(10), shift(300), day.pairs),
		kind("shared-addresses", day.sharedAddresses, loads(3), service(5), shift(300)),
		kind("no-demand", loads(3), day.halfWithoutDemand, shift(200)),
		kind("range", day.villages, loads(2), day.shortRange),
	}
}

// write returns the day of this kind with the given stops and seed.
func (k dayKind) write(stops int, seed uint64) *scenario.Scenario {
	d := day{scenario.NewOnGlobe(), rand.New(rand.NewPCG(seed, uint64(stops*len(k.name))))}
	d.Stops[0].Open = some(8 * 60)
	d.place(0, d.random.NormFloat64()*3, d.random.NormFloat64()*3)
	for i := 1; i <= stops; i++ {
		d.Stops = append(d.Stops, scenario.Stop{ID: strconv.Itoa(i)})
		d.place(i, d.random.Float64()*20-10, d.random.Float64()*20-10)
	}
	for _, trait := range k.traits {
		trait(d)
	}
	return d.Scenario
}

func some(n int) scenario.Optional { return scenario.Some(scenario.Int(n)) }

// place puts a stop so many kilometres east and north of the town's centre.
func (d day) place(i int, east, north float64) {
	d.Stops[i].Place = scenario.At(math.Round((4.35+east/70)*1e5)/1e5, math.Round((50.85+north/111)*1e5)/1e5)
}

func (d day) each(do func(stop *scenario.Stop)) {
	for i := 1; i < len(d.Stops); i++ {
		if !d.Stops[i].Depot {
			do(&d.Stops[i])
		}
	}
}

func (d day) villages() {
	var centres [5][2]float64
	for k := range centres {
		centres[k] = [2]float64{d.random.Float64()*30 - 15, d.random.Float64()*30 - 15}
	}
	for i := 1; i < len(d.Stops); i++ {
		centre := centres[d.random.IntN(len(centres))]
		d.place(i, centre[0]+0.7*d.random.NormFloat64(), centre[1]+0.7*d.random.NormFloat64())
	}
}

func (d day) remoteDepot() { d.place(0, 60, 20) }

func (d day) sharedAddresses() {
	for i := 2; i < len(d.Stops); i++ {
		if d.random.IntN(5) < 2 {
			d.Stops[i].Place = d.Stops[1+d.random.IntN(i-1)].Place
		}
	}
}

// loads gives demands that need the given number of vehicles, with some room to spare.
func loads(vehicles int) func(day) {
	return func(d day) {
		d.each(func(stop *scenario.Stop) { stop.Demand = scenario.Int(1 + d.random.IntN(60)) })
		full := float64(vehicles) - 0.1 - 0.7*d.random.Float64()
		d.Vehicles[0].Capacity = some(int(scenario.Float(d.TotalDemand()) / full))
	}
}

func (d day) halfWithoutDemand() {
	for i := 1; i < len(d.Stops); i += 2 {
		d.Stops[i].Demand = scenario.Int(0)
	}
	d.Vehicles[0].Capacity = some(max(int(scenario.Float(d.Vehicles[0].Capacity.Decimal)/2), 60))
}

func service(minutes int) func(day) {
	return func(d day) { d.each(func(stop *scenario.Stop) { stop.Service = scenario.Int(minutes) }) }
}

func shift(minutes int) func(day) {
	return func(d day) {
		for k := range d.Vehicles {
			d.Vehicles[k].MaxDuration = some(minutes)
		}
	}
}

func (d day) shortRange() { d.Vehicles[0].MaxDistance = some(65) }

func fleet(size int) func(day) {
	return func(d day) { d.Fleet = scenario.Fleet{Rule: scenario.AtMost, Size: size} }
}

func (d day) fixedCost() {
	d.Vehicles[0].FixedCost, d.Vehicles[0].CostPerDistance = scenario.Int(150), scenario.Some(decimal.New(4, -1))
}

func (d day) twoTypes() {
	van := &d.Vehicles[0]
	van.FixedCost, van.CostPerDistance = scenario.Int(80), scenario.Some(decimal.New(5, -1))
	d.Vehicles = append(d.Vehicles, scenario.Vehicle{
		Name: "Truck", Capacity: some(int(1.8 * scenario.Float(van.Capacity.Decimal))),
		FixedCost: scenario.Int(130), CostPerDistance: scenario.Some(decimal.New(8, -1)),
	})
}

// windows gives a share of the stops a window of some hours, which opens a number of steps after eight.
func (d day) windows(share float64, hours, step, steps int) {
	d.each(func(stop *scenario.Stop) {
		if opens := 60 * (8 + step*d.random.IntN(steps)); d.random.Float64() < share {
			stop.Open, stop.Close = some(opens), some(opens+60*hours)
		}
	})
}

func (d day) halfDays()     { d.windows(0.6, 4, 4, 2) }
func (d day) slots()        { d.windows(1, 2, 1, 7) }
func (d day) appointments() { d.windows(0.3, 2, 1, 6) }

func (d day) deadlines() {
	for i := 1; i <= 3; i++ {
		d.Stops[i].Close = some(9*60 + 30)
	}
}

func (d day) pairs() {
	for i := 1; i < 8; i += 2 {
		d.Locks.Pairs = append(d.Locks.Pairs, [2]string{fmt.Sprint(i), fmt.Sprint(i + 1)})
	}
}
