package model

import (
	"context"
	"fmt"
	"slices"

	"milkrun/solver/vrp"
)

// day lets an Instance embed a Day in a field that other packages cannot set.
type day = Day

// Instance is a Day with only the Classic rules: every route runs from node 0 and back and begins at time zero, all
// types share one Dist, N is the Size, and every customer is served.
type Instance struct{ *day }

// New lays out a valid problem, and refuses one with a rule that is not Classic.
func New(ctx context.Context, p *vrp.Problem) (*Instance, error) {
	if beyond := RulesOf(p) &^ Classic; beyond != 0 {
		return nil, fmt.Errorf("this method cannot handle %s", beyond)
	}
	d, err := NewDay(ctx, p)
	if err != nil {
		return nil, err
	}
	return d.Classic(), nil
}

// Classic returns the day as an Instance, or nil if it has other rules.
func (d *Day) Classic() *Instance {
	if d.Rules.Has(^Classic) || d.Allowances != nil {
		return nil
	}
	return &Instance{d}
}

// Day returns the instance for a method that takes any day.
func (in *Instance) Day() *Day { return in.day }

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
	return &Instance{in.Restated(&p)}
}
