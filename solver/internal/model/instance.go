// Package model is what every method shares: the problem as flat arrays, and the board on which methods post plans
// and bounds.
package model

import (
	"context"
	"fmt"
	"slices"

	"milkrun/solver/vrp"
)

// Unlimited stands for an absent limit. A few of them can be added without overflow.
const Unlimited int64 = 1 << 60

// maxLeg keeps the cost of any plan exact in a float64.
const maxLeg = 1 << 40

// Instance is a problem without locked routes, laid out for hot loops. Node 0 is the depot. It is never modified.
type Instance struct {
	Problem *vrp.Problem
	// N counts the nodes, depot included. Matrices are indexed [from*N+to].
	N int
	// Dist is negative on forbidden arcs and zero on the diagonal.
	Dist []int64
	// Demand and Service are zero at the depot.
	Demand, Service []int64
	// Open and Close bound the start of service, counted from the depot's opening. Open is at least zero; Close is
	// Unlimited where there is no window, and negative where a window closes before the depot opens.
	Open, Close []int64
	Types       []Type
	// MinRoutes is zero unless the fleet is exact. MaxRoutes is at most the number of customers and the sum of counts.
	MinRoutes, MaxRoutes int
	NoSingleStop         bool
	Together             [][2]int
	TotalDemand          int64
	// Symmetric says that distances and forbidden arcs are the same in both directions. It says nothing of times.
	Symmetric bool
	// Timed says that a window or a duration limit exists, Windows that a customer has a window, and Ranged that a
	// distance limit exists.
	Timed, Windows, Ranged bool
}

// Type is a vehicle type with every limit explicit.
type Type struct {
	// Capacity is at most the total demand, and at least 1.
	Capacity int64
	// Count is at most MaxRoutes.
	Count int
	// A route costs Fixed + Rate*distance.
	Fixed, Rate int64
	// MaxDistance and Deadline may be Unlimited. Deadline is the latest return: the duration limit or the depot's closing.
	MaxDistance, Deadline int64
	// Time is the driving time without service. It is nil unless the instance is Timed. Types may share one.
	Time []int64
	// Allowed says for each node whether this type may serve it. It does not take the demand into account.
	Allowed []bool
}

// New lays out a valid problem. It ignores Locked, which the caller takes out first.
func New(ctx context.Context, p *vrp.Problem) (*Instance, error) {
	in, n := lay(p), len(p.Stops)
	var err error
	if in.Dist, err = flatten(ctx, p.Distance, n); err != nil {
		return nil, fmt.Errorf("distances: %w", err)
	}
	in.Symmetric = symmetric(in.Dist, n)
	if in.Timed {
		if err := in.layTimes(ctx); err != nil {
			return nil, fmt.Errorf("driving times: %w", err)
		}
	}
	return in, in.checkCosts()
}

// lay fills in all but the matrices.
func lay(p *vrp.Problem) *Instance {
	n := len(p.Stops)
	in := &Instance{
		Problem: p, N: n, NoSingleStop: p.NoSingleStop, Together: p.Together, TotalDemand: int64(p.TotalDemand()),
		Demand: make([]int64, n), Service: make([]int64, n), Open: make([]int64, n), Close: make([]int64, n),
	}
	in.layStops()
	in.layFleet()
	return in
}

// Customers returns the number of nodes other than the depot.
func (in *Instance) Customers() int { return in.N - 1 }

// HasArc reports whether a vehicle may drive from i straight to another node j.
func (in *Instance) HasArc(i, j int) bool { return i != j && in.Dist[i*in.N+j] >= 0 }

// ArcCost returns what type k pays for an arc. The fixed cost is on the arcs that leave the depot.
func (in *Instance) ArcCost(k, i, j int) int64 {
	cost := in.Types[k].Rate * in.Dist[i*in.N+j]
	if i == 0 {
		cost += in.Types[k].Fixed
	}
	return cost
}

// MaxCapacity returns the largest capacity of any type.
func (in *Instance) MaxCapacity() int64 {
	var most int64
	for _, t := range in.Types {
		most = max(most, t.Capacity)
	}
	return most
}

// WithoutRouteLimits returns the instance with no windows and no limits on distance or duration.
func (in *Instance) WithoutRouteLimits() *Instance {
	p := *in.Problem
	p.Stops, p.Vehicles = slices.Clone(p.Stops), slices.Clone(p.Vehicles)
	for i := range p.Stops {
		p.Stops[i].Window = nil
	}
	for k := range p.Vehicles {
		p.Vehicles[k].MaxDistance, p.Vehicles[k].MaxDuration = 0, 0
	}
	loose := lay(&p)
	loose.Dist, loose.Symmetric = in.Dist, in.Symmetric
	return loose
}

func flatten[T vrp.Distance | vrp.Duration](ctx context.Context, m vrp.Matrix[T], n int) ([]int64, error) {
	cells := make([]int64, n*n)
	for i := 0; i < n && m != nil; i++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for j := range n {
			if i == j {
				continue
			}
			v := int64(m.At(i, j))
			if v > maxLeg {
				return nil, fmt.Errorf("the value %d from stop %d to stop %d is too large", v, i, j)
			}
			cells[i*n+j] = max(v, vrp.Forbidden)
		}
	}
	return cells, nil
}

func symmetric(cells []int64, n int) bool {
	for i := range n {
		for j := range i {
			if cells[i*n+j] != cells[j*n+i] {
				return false
			}
		}
	}
	return true
}

func (in *Instance) layStops() {
	var origin vrp.Duration
	if w := in.Problem.Stops[vrp.Depot].Window; w != nil {
		origin = w.Open
	}
	for i, s := range in.Problem.Stops {
		in.Close[i] = Unlimited
		if w := s.Window; w != nil {
			in.Open[i] = int64(max(w.Open-origin, 0))
			if w.Close < vrp.Never {
				in.Close[i] = int64(w.Close - origin)
			}
		}
		if i != vrp.Depot {
			in.Demand[i], in.Service[i] = int64(s.Demand), int64(s.Service)
			in.Windows = in.Windows || s.Window != nil
		}
	}
}

func limit[T vrp.Load | vrp.Distance | vrp.Duration | int](v T, most int64) int64 {
	if v == 0 {
		return most
	}
	return min(int64(v), most)
}

func (in *Instance) layFleet() {
	p := in.Problem
	routes, vehicles := limit(p.MaxRoutes, int64(in.Customers())), 0
	in.Timed = in.Windows
	for _, v := range p.Vehicles {
		t := Type{
			Capacity: limit(v.Capacity, max(in.TotalDemand, 1)), Count: int(limit(v.Count, routes)),
			Fixed: int64(v.FixedCost), Rate: int64(v.CostPerDistance),
			MaxDistance: limit(v.MaxDistance, Unlimited), Deadline: limit(v.MaxDuration, in.Close[vrp.Depot]),
			Allowed: make([]bool, in.N),
		}
		in.Timed = in.Timed || t.Deadline < Unlimited
		in.Ranged = in.Ranged || t.MaxDistance < Unlimited
		in.Types = append(in.Types, t)
		vehicles += t.Count
	}
	for i, s := range p.Stops {
		for k := range in.Types {
			in.Types[k].Allowed[i] = s.Allowed == nil || i == vrp.Depot
		}
		for _, k := range s.Allowed {
			in.Types[k].Allowed[i] = true
		}
	}
	in.MaxRoutes = min(int(routes), vehicles)
	if p.Exactly {
		in.MinRoutes = p.MaxRoutes
	}
}

func (in *Instance) layTimes(ctx context.Context) error {
	var shared []int64
	for k, v := range in.Problem.Vehicles {
		if v.Time == nil && shared != nil {
			in.Types[k].Time = shared
			continue
		}
		source := v.Time
		if source == nil {
			source = in.Problem.Time
		}
		times, err := flatten(ctx, source, in.N)
		if err != nil {
			return err
		}
		for a, t := range times {
			if t < 0 && in.Dist[a] >= 0 {
				return fmt.Errorf("the time from stop %d to stop %d is negative", a/in.N, a%in.N)
			}
			times[a] = max(t, 0)
		}
		if in.Types[k].Time = times; v.Time == nil {
			shared = times
		}
	}
	return nil
}

func (in *Instance) checkCosts() error {
	var longest int64
	for _, d := range in.Dist {
		longest = max(longest, d)
	}
	for k, t := range in.Types {
		if (2*float64(t.Rate)*float64(longest)+float64(t.Fixed))*float64(in.N) > 1<<53 {
			return fmt.Errorf("vehicle type %d: costs are too large to add up exactly; use coarser units", k)
		}
	}
	return nil
}
