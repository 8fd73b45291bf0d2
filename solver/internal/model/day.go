// Package model is what every method shares: the problem as flat arrays, and the board on which methods post plans
// and bounds.
//
// A Day may have every rule. An Instance is a Day that is known to have only the classic ones, and nothing outside this
// package can make one of any other. So a method or an argument that takes an Instance cannot meet a rule beyond those.
package model

import (
	"context"
	"slices"

	"milkrun/solver/vrp"
)

// Unlimited stands for an absent limit. A few of them can be added without overflow.
const Unlimited int64 = 1 << 60

// Day is a problem without locked routes, laid out for hot loops. It is never modified.
//
// Node 0 is the depot, the customers follow, and then the other places, with Nowhere as the last if any type needs it.
// Times count from the first moment at which any vehicle may begin.
type Day struct {
	Problem *vrp.Problem
	Rules   Rules
	// N counts the depot and the customers, and Size all nodes. Matrices are indexed [from*Size+to].
	N, Size int
	// Dist is that of the first type.
	Dist []int64
	// Demand is what a customer is brought from a depot, in the first kind of load. Service is a place's loading time.
	Demand, Service []int64
	// Open and Close span a node's windows. Open is at least zero; Close is Unlimited where there is no window, and
	// negative where a window closes before any vehicle begins.
	Open, Close []int64
	Nodes       []Node
	Types       []Type
	// Kinds counts the kinds of load.
	Kinds int
	// MinRoutes is zero unless the fleet is exact. MaxRoutes is at most the number of customers and the sum of counts.
	MinRoutes, MaxRoutes int
	// MinStops is at least one. NoSingleStop says that it is more.
	MinStops     int
	NoSingleStop bool
	Together     [][2]int
	Shipments    []vrp.Shipment
	// Allowances limit what may be left out.
	Allowances  []Allowance
	TotalDemand int64
	// LastOpen is the time after which nothing is waited for, and LastReady that by which all goods are ready.
	LastOpen, LastReady int64
	// Symmetric says that distances and forbidden arcs are the same in both directions. It says nothing of times.
	Symmetric bool
	// Timed says that time limits a route or costs something, Windows that a customer has a window, and Ranged that a
	// distance limit exists.
	Timed, Windows, Ranged bool
}

// Node holds the rest of what a customer or a place has.
type Node struct {
	// Windows has at least one.
	Windows []Window
	// Setup is zero unless it can be spared by coming from the same Site. Otherwise it is a part of Day.Service.
	Setup, Ready int64
	Site         int
	Amounts      []Amount
	// Delivers and Collects say that it has such an amount in some kind of load.
	Delivers, Collects bool
	// Partner is the other end of its shipment, or zero. Shipment is that shipment's index, and Sender marks the pickup.
	Partner, Shipment int
	Sender            bool
	// Group lists all who must share its route, itself included, or is nil.
	Group []int
	// Optional says that it may be left out, with its group. That costs the Price, and worsens the rank by Missed: one
	// for the stop, and for each unit of its priority more than all stops together.
	Optional      bool
	Price, Missed int64
}

// Window is a closed interval of time.
type Window struct{ Open, Close int64 }

// Amount is what a customer is brought from a depot, what it sends back to one, and what a shipment adds to the load there.
type Amount struct{ Deliver, Collect, Ship int64 }

// Allowance is the most that the weights of the stops that are left out may add up to.
type Allowance struct {
	Weights []int64
	Most    int64
}

// Type is a vehicle type with every limit explicit. Limits may be Unlimited.
type Type struct {
	// Capacity limits Day.Demand. It is at most the total demand, and at least 1.
	Capacity int64
	// Capacities has one for each kind of load, Unlimited where it cannot bind.
	Capacities []int64
	// Count is at most MaxRoutes.
	Count int
	// A route costs Fixed + Rate*distance + DriveRate*driving + SpanRate*duration.
	Fixed, Rate, DriveRate, SpanRate int64
	// Deadline is the latest end. It stands for the duration limit too, and MaxSpan is Unlimited, unless the beginning is free.
	MaxDistance, Deadline, MaxSpan, MaxDriving, MaxStops int64
	// Dist is negative on forbidden arcs and zero on the diagonal. Time is the driving time, and nil unless the day is
	// Timed. Types may share them.
	Dist, Time []int64
	// Allowed says for each node whether this type may serve it. It does not take the demand into account.
	Allowed []bool
	// Start, End and Reloads are nodes.
	Start, End int
	Reloads    []int
	// Duties lists the ways to deal with the breaks. The first takes them all.
	Duties []Duty
}

// Duty is a way to work a shift: with some consecutive breaks, between times that spare a route the others.
type Duty struct {
	// The route begins between Earliest and Latest, which are equal where a later beginning gains nothing.
	Earliest, Latest, Deadline int64
	Breaks                     []Break
}

// Break is a pause that starts within one of its windows.
type Break struct {
	Windows []Window
	Length  int64
}

// NewDay lays out a valid problem. It ignores Locked, which the caller takes out first.
func NewDay(ctx context.Context, p *vrp.Problem) (*Day, error) {
	d := lay(p)
	if err := d.layMatrices(ctx); err != nil {
		return nil, err
	}
	return d, d.checkCosts()
}

// Restated lays out a problem that differs only in costs, presence or limits that it lacks, on the same matrices.
func (d *Day) Restated(p *vrp.Problem) *Day {
	other := lay(p)
	other.Dist, other.Symmetric = d.Dist, d.Symmetric
	for k := range other.Types {
		if other.Types[k].Dist = d.Types[k].Dist; other.Timed {
			other.Types[k].Time = d.Types[k].Time
		}
	}
	return other
}

// Customers returns the number of customers.
func (d *Day) Customers() int { return d.N - 1 }

// IsCustomer reports whether a node is no place.
func (d *Day) IsCustomer(node int) bool { return uint(node-1) < uint(d.N-1) }

// MaxCapacity returns the largest capacity of any type.
func (d *Day) MaxCapacity() int64 {
	var most int64
	for k := range d.Types {
		most = max(most, d.Types[k].Capacity)
	}
	return most
}

// Leg returns the place in a type's matrices of the leg between two customers, where 0 stands for the type's start or end.
func (d *Day) Leg(t *Type, from, to int) int {
	if from == 0 {
		from = t.Start
	}
	if to == 0 {
		to = t.End
	}
	return from*d.Size + to
}

// LegCost returns what the type pays for driving a leg that is not forbidden.
func (t *Type) LegCost(leg int) int64 {
	if t.Time == nil {
		return t.Rate * t.Dist[leg]
	}
	return t.Rate*t.Dist[leg] + (t.DriveRate+t.SpanRate)*t.Time[leg]
}

// Work returns the time spent at a node, coming from another.
func (d *Day) Work(from, to int) int64 {
	if node := &d.Nodes[to]; node.Setup > 0 && node.Site != d.Nodes[from].Site {
		return d.Service[to] + node.Setup
	}
	return d.Service[to]
}

// Rest returns the length of the breaks, from one on.
func (d *Duty) Rest(from int) (length int64) {
	for _, b := range d.Breaks[from:] {
		length += b.Length
	}
	return length
}

// Admits reports whether a plan keeps every rule and allowance.
func (d *Day) Admits(plan vrp.Plan) bool {
	report := vrp.Check(d.Problem, plan)
	return report.Feasible() && !slices.ContainsFunc(d.Allowances, func(a Allowance) bool {
		for _, i := range report.Unserved {
			a.Most -= a.Weights[i]
		}
		return a.Most < 0
	})
}

// Route turns a list of nodes, in which places are reloads, into a route.
func (d *Day) Route(vehicle int, nodes []int) vrp.Route {
	route := vrp.Route{Vehicle: vehicle, Stops: make([]int, 0, len(nodes))}
	for _, node := range nodes {
		if d.IsCustomer(node) {
			route.Stops = append(route.Stops, node)
		} else {
			route.Reloads = append(route.Reloads, vrp.Reload{Before: len(route.Stops), Place: max(node-d.N+1, vrp.Depot)})
		}
	}
	return route
}
