package compile

import (
	"cmp"
	"slices"
	"strings"

	"milkrun/app/internal/scenario"
	"milkrun/app/internal/words"
	"milkrun/solver/vrp"
)

// RouteSummary holds a route's totals and timetable.
type RouteSummary struct {
	// Vehicle is an index into Scenario.Vehicles, and VehicleName that type's name.
	Vehicle     int
	VehicleName string
	// Load is the most that is ever on board, in the first kind of load. Capacity is zero if there is no limit.
	Load, Capacity float64
	// Holds says the same for every kind.
	Holds          []Hold
	Cost, Distance float64
	// Leave and Return are when the route begins, before any loading, and when it ends.
	Leave, Return, Duration float64
	Driving, Waiting        float64
	// Steps is the whole timetable, from the start to the end, and Visits its calls at customers. A route without stops has neither.
	Steps, Visits []Visit
	// Locked says that the route is locked, and Broken that it breaks a rule.
	Locked, Broken bool
}

// Hold is the most that a route has on board of one kind of load, and the room for it, which is zero if there is no limit.
type Hold struct {
	Load, Capacity float64
	Unit           string
}

func (h Hold) String() string {
	return strings.TrimSpace(words.Exact(h.Load) + words.If(h.Capacity > 0, "/"+words.Exact(h.Capacity)) + " " + h.Unit)
}

// LoadText returns the load against the capacity, as in "590/600 kg" or "590/600 kg, 3.2/4 m³".
func (r RouteSummary) LoadText() string {
	var parts []string
	for _, h := range r.Holds {
		parts = append(parts, h.String())
	}
	return strings.Join(parts, ", ")
}

// LoadsText writes an amount of each kind of load: "120 kg, 0.4 m³". It leaves out the kinds of which there is none.
func (c *Compiled) LoadsText(loads []float64) string {
	var parts []string
	for kind, load := range loads {
		if load != 0 {
			parts = append(parts, c.loadUnits[kind].Load(load))
		}
	}
	return cmp.Or(strings.Join(parts, ", "), c.Units.Load(0))
}

// Full returns the largest share of a capacity that is ever used, or zero if there is no limit.
func (r RouteSummary) Full() (share float64) {
	for _, h := range r.Holds {
		if h.Capacity > 0 {
			share = max(share, h.Load/h.Capacity)
		}
	}
	return share
}

// Carries reports whether anything is ever on board.
func (r RouteSummary) Carries() bool {
	return slices.ContainsFunc(r.Holds, func(h Hold) bool { return h.Load > 0 })
}

// Trips returns the number of times that the vehicle is loaded.
func (r RouteSummary) Trips() (trips int) {
	for _, v := range r.Steps {
		if v.Kind == vrp.StepStart || v.Kind == vrp.StepReload {
			trips++
		}
	}
	return trips
}

// Visit is one line of a timetable. The vehicle waits from Arrive to Start, and is busy from Start to Leave.
type Visit struct {
	Kind vrp.StepKind
	// Stop is an index into Scenario.Stops. It is -1 for a break, and for a start or an end that is nowhere.
	Stop int
	ID   string
	// Break is a break's position among the vehicle's.
	Break int
	// Leg is the distance from the last step that was no break, and Drive the driving time since the step before.
	Leg, Drive float64
	// OnBoard is the load on the way here, and Left that on leaving, in the first kind. Loads is Left for every kind.
	Demand, Pickup, OnBoard, Left float64
	Loads                         []float64
	Arrive, Start, Leave          float64
	// Setup is the part of the busy time that is a stop's set-up.
	Setup float64
}

func (c *Compiled) summarise(k int, totals vrp.RouteReport) RouteSummary {
	v := &c.today.Vehicles[k]
	out := RouteSummary{
		Vehicle: k, VehicleName: v.Name, Load: c.Load(totals.Load), Capacity: scenario.Float(v.Capacity.Decimal),
		Cost: c.Cost(totals.Cost), Distance: c.Distance(totals.Distance),
		Leave: c.Time(totals.Leave), Return: c.Time(totals.Return), Duration: c.Time(totals.Duration()),
		Driving: c.Time(totals.Driving), Waiting: c.Time(totals.Waiting),
		Steps: make([]Visit, len(totals.Steps)), Visits: make([]Visit, 0, len(totals.Visits)),
	}
	for kind, u := range c.loadUnits {
		out.Holds = append(out.Holds, Hold{Capacity: scenario.Float(v.CapacityIn(kind).Decimal), Unit: u.Goods})
	}
	loads, before := slices.Chunk(make([]float64, len(totals.Steps)*len(out.Holds)), len(out.Holds)), 0.0
	for at, loads := range slices.Collect(loads) {
		step := totals.Steps[at]
		for kind, load := range step.OnBoard {
			loads[kind] = c.loadIn(kind, load)
			out.Holds[kind].Load = max(out.Holds[kind].Load, loads[kind])
		}
		visit := c.visit(step)
		visit.OnBoard, visit.Left, visit.Loads, before = before, loads[0], loads, loads[0]
		if out.Steps[at] = visit; step.Kind == vrp.StepStop {
			out.Visits = append(out.Visits, visit)
		}
	}
	return out
}

func (c *Compiled) visit(step vrp.Step) Visit {
	v := Visit{
		Kind: step.Kind, Stop: -1, Leg: c.Distance(step.Leg), Drive: c.Time(step.Drive), Setup: c.Time(step.Setup),
		Arrive: c.Time(step.Arrive), Start: c.Time(step.Start), Leave: c.Time(step.Leave),
	}
	node := c.whole.Node(step.Index)
	switch step.Kind {
	case vrp.StepBreak:
		v.Break, node = step.Index, vrp.Nowhere
	case vrp.StepStop:
		node = step.Index
		v.Demand, v.Pickup = c.Load(c.whole.Stops[node].Demand), c.Load(c.whole.Stops[node].Pickup)
	}
	if node != vrp.Nowhere {
		v.Stop, v.ID = c.served[node], c.today.Stops[node].ID
	}
	return v
}
