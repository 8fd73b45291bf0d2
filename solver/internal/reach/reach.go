// Package reach bounds the time or the distance that a vehicle can have used at each stop. It works by shortest
// paths, so its bounds hold without the triangle inequality.
package reach

import (
	"context"
	"slices"

	"milkrun/solver/internal/model"
)

// Resource is time or distance as it adds up along the routes of one vehicle type.
type Resource struct {
	// Name is "time" or "distance".
	Name string
	// Open and Close bound its value on starting service at each customer, and Limit its value on the return.
	Open, Close []int64
	Limit       int64

	in         *model.Instance
	vehicle    *model.Type
	leg, dwell []int64
}

// Time returns the clock of type k in a Timed instance.
func Time(in *model.Instance, k int) Resource {
	t := &in.Types[k]
	return Resource{"time", in.Open, in.Close, t.Deadline, in, t, t.Time, in.Service}
}

// Distance returns the odometer of type k.
func Distance(in *model.Instance, k int) Resource {
	t := &in.Types[k]
	r := Resource{Name: "distance", in: in, vehicle: t, leg: in.Dist, dwell: make([]int64, in.N)}.Unlimited()
	r.Limit = t.MaxDistance
	return r
}

// Limited returns those of the two that limit type k, time first.
func Limited(in *model.Instance, k int) (resources []Resource) {
	if in.Windows || in.Types[k].Deadline < model.Unlimited {
		resources = append(resources, Time(in, k))
	}
	if in.Types[k].MaxDistance < model.Unlimited {
		resources = append(resources, Distance(in, k))
	}
	return resources
}

// Step returns what is used between starting service at i and arriving at j, along an arc that exists.
func (r Resource) Step(i, j int) int64 { return r.dwell[i] + r.leg[i*r.in.N+j] }

// Visits reports whether the type may serve a stop and can carry its order.
func (r Resource) Visits(i int) bool {
	return r.vehicle.Allowed[i] && r.in.Demand[i] <= r.vehicle.Capacity
}

// Direct reports whether the route that serves only customer i keeps within the resource's limits.
func (r Resource) Direct(i int) bool {
	if !r.in.HasArc(0, i) || !r.in.HasArc(i, 0) {
		return false
	}
	start := max(r.Step(0, i), r.Open[i])
	return start <= r.Close[i] && start+r.Step(i, 0) <= r.Limit
}

// Unlimited returns the resource without its windows and its limit, so that Earliest gives the shortest paths from
// the depot, and Latest gives model.Unlimited less the shortest paths back.
func (r Resource) Unlimited() Resource {
	r.Open, r.Close, r.Limit = make([]int64, r.in.N), slices.Repeat([]int64{model.Unlimited}, r.in.N), model.Unlimited
	return r
}

// Horizon returns a value that no feasible route exceeds. It is finite even where there is no limit.
func (r Resource) Horizon() int64 {
	var lastOpen, steps int64
	for i := range r.in.N {
		var longest int64
		for j := range r.in.N {
			if r.in.HasArc(i, j) {
				longest = max(longest, r.Step(i, j))
			}
		}
		lastOpen, steps = max(lastOpen, r.Open[i]), steps+longest
	}
	return min(r.Limit, lastOpen+steps)
}

// Earliest returns the least value with which service can start at each customer, even if that is after it closes,
// or Unlimited if no path leads there. It returns nil if ctx ends.
func (r Resource) Earliest(ctx context.Context) []int64 { return r.EarliestAfter(ctx, 0, 0) }

// EarliestAfter is Earliest for a vehicle that starts service at a given node with a given value.
func (r Resource) EarliestAfter(ctx context.Context, from int, value int64) []int64 {
	return r.settle(ctx, from, value, func(label []int64, i int, pending []int) {
		if i != 0 && label[i] > r.Close[i] {
			return
		}
		for _, j := range pending {
			if r.in.HasArc(i, j) {
				label[j] = min(label[j], max(label[i]+r.Step(i, j), r.Open[j]))
			}
		}
	})
}

// Latest returns the greatest value with which service can start at each customer for the vehicle to be back within
// the limit, even if that is before it opens, or -Unlimited if no path leads back. It returns nil if ctx ends.
func (r Resource) Latest(ctx context.Context) []int64 {
	negated := r.settle(ctx, 0, -r.Limit, func(label []int64, j int, pending []int) {
		if j != 0 && -label[j] < r.Open[j] {
			return
		}
		for _, i := range pending {
			if r.in.HasArc(i, j) {
				label[i] = min(label[i], max(label[j]+r.Step(i, j), -r.Close[i]))
			}
		}
	})
	for i := range negated {
		negated[i] = -negated[i]
	}
	return negated
}

// settle is Dijkstra's algorithm on a dense graph, from one node over the customers that the type visits. Spread
// lowers the labels of pending customers from a node whose label is final.
func (r Resource) settle(ctx context.Context, source int, value int64, spread func(label []int64, from int, pending []int)) []int64 {
	label := make([]int64, r.in.N)
	var pending []int
	for i := 1; i < r.in.N; i++ {
		if label[i] = model.Unlimited; i != source && r.Visits(i) {
			pending = append(pending, i)
		}
	}
	label[source] = value
	for node := source; len(pending) > 0 && label[node] < model.Unlimited; {
		if ctx.Err() != nil {
			return nil
		}
		spread(label, node, pending)
		best := 0
		for at, i := range pending {
			if label[i] < label[pending[best]] {
				best = at
			}
		}
		last := len(pending) - 1
		node, pending[best] = pending[best], pending[last]
		pending = pending[:last]
	}
	return label
}
