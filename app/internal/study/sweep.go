package study

import (
	"context"
	"fmt"
	"slices"

	"milkrun/app/internal/compile"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/words"
	"milkrun/app/internal/worker"
	"milkrun/render"
	"milkrun/solver"
)

// Sweep is one problem solved for each of several fleet sizes or capacities.
type Sweep struct {
	Scenario *scenario.Scenario
	Options  solver.Options
	Axis     Axis
	// Points is in increasing order of value.
	Points []Point
}

// Point is the search for one value.
type Point struct {
	Value scenario.Number
	Attempt
	// scenario is the sweep's with the value set, and with no result.
	scenario *scenario.Scenario
}

// Solved returns the scenario with this point's value and result.
func (p Point) Solved() *scenario.Scenario {
	s := p.scenario.Clone()
	s.Result = p.Result
	return s
}

// NewSweep prepares a sweep over values in increasing order. It refuses a value that the scenario cannot take, and a
// method that does not fit.
func NewSweep(s *scenario.Scenario, options solver.Options, axis Axis, values []scenario.Number) (Sweep, error) {
	sweep := Sweep{Scenario: s, Options: options, Axis: axis}
	for i, value := range values {
		changed := s.Clone()
		changed.Result = nil
		if err := axis.Set(changed, value); err != nil {
			return sweep, err
		}
		compiled, err := compile.New(changed)
		if err == nil && i == 0 {
			err = options.Method.Fits(compiled.Problem)
		}
		if err != nil {
			return sweep, err
		}
		sweep.Points = append(sweep.Points, Point{Value: value, Attempt: Attempt{Name: axis.describe(value)}, scenario: changed})
	}
	return sweep, nil
}

// Run solves each point until ctx ends, and returns the sweep filled in. Each search starts from the last plan found,
// so a looser limit never gives a worse answer. Progress gets a copy to keep after each change, with the index of the
// point that changed.
func (s Sweep) Run(ctx context.Context, progress func(Sweep, int)) Sweep {
	s.Points = slices.Clone(s.Points)
	var start *scenario.Plan
	if s.Scenario.Result != nil {
		start = s.Scenario.Result.Plan
	}
	for i := 0; i < len(s.Points) && ctx.Err() == nil; i++ {
		point := &s.Points[i]
		point.run(ctx, worker.Request{Scenario: point.scenario, Options: s.Options, Start: start}, func() {
			copied := s
			copied.Points = slices.Clone(s.Points)
			progress(copied, i)
		})
		if point.Result.Plan != nil {
			start = point.Result.Plan
		}
	}
	return s
}

// Step returns the distance between two values, or 1 if there is only one.
func (s Sweep) Step() scenario.Number {
	if len(s.Points) < 2 {
		return scenario.Int(1)
	}
	return s.Points[1].Value.Sub(s.Points[0].Value)
}

// Against says how a point's plan compares with the cheapest of the sweep that serves as many stops: "31 (6.2%) more
// than with at most 4 vehicles". It is empty if there is nothing to say.
func (s Sweep) Against(point int) string {
	this := s.Points[point]
	if this.Result == nil || this.Result.Plan == nil {
		return ""
	}
	best := this
	served := func(p Point) scenario.Rank {
		return scenario.Rank{Priority: p.Result.Rank.Priority, Stops: p.Result.Rank.Stops}
	}
	for _, p := range s.Points {
		if p.Result != nil && p.Result.Plan != nil && served(p).Compare(served(this)) <= 0 && p.Result.Cost < best.Result.Cost {
			best = p
		}
	}
	extra := this.Result.Cost - best.Result.Cost
	if extra == 0 || best.Result.Cost == 0 {
		return ""
	}
	return fmt.Sprintf("%s (%s) more than with %s", s.Scenario.Units().Cost(extra), words.Percent(extra/best.Result.Cost), best.Name)
}

// Attempts returns each value's search.
func (s Sweep) Attempts() (all []Attempt) {
	for _, p := range s.Points {
		all = append(all, p.Attempt)
	}
	return all
}

func (s Sweep) entries() (all []entry) {
	name := "vehicles"
	if s.Axis.Capacity {
		name = "capacity"
	}
	for _, p := range s.Points {
		all = append(all, entry{p.Attempt, p.scenario, map[string]*float64{name: new(p.Value.InexactFloat64())}})
	}
	return all
}

func (s Sweep) grid() grid {
	g := grid{columns: append([]render.Column{{Title: s.Axis.Title()}, {Title: "Answer"}},
		figures("Cost", "Bound", "Gap", "Routes", "Seconds")...)}
	optional := s.Scenario.HasOptional()
	if optional {
		g.columns = append(g.columns, figures("Not served")...)
	}
	for _, p := range s.Points {
		var routes cell
		if p.Result != nil && p.Result.Plan != nil {
			routes = count(int64(len(p.Result.Plan.Routes)))
		}
		value := p.Value.InexactFloat64()
		cost, bound, gap, seconds := p.outcome()
		row := []cell{{words.Exact(value), &value}, word(p.Answer()), cost, bound, gap, routes, seconds}
		if optional {
			row = append(row, count(int64(len(scenario.Unserved(p.Solved())))))
		}
		g.rows = append(g.rows, row)
	}
	return g
}

// Table returns a row for each value.
func (s Sweep) Table() *render.Table { return s.grid().table() }

// Chart returns the cost against the value.
func (s Sweep) Chart() *render.SweepChart {
	states := map[solver.Status]render.SweepState{
		solver.Optimal: render.Proved, solver.Feasible: render.Open, solver.Infeasible: render.Impossible,
	}
	chart := &render.SweepChart{Axis: s.Axis.Title()}
	for _, p := range s.Points {
		point := render.SweepPoint{X: p.Value.InexactFloat64()}
		if r := p.Result; r != nil {
			point.Cost, point.Bound, point.State = r.Cost, r.Bound, states[r.Status]
		}
		chart.Points = append(chart.Points, point)
	}
	return chart
}

// Figure returns the chart with a title and, if it fits, the table.
func (s Sweep) Figure() *render.Figure {
	const mostRows = 10
	subject := "Cost by fleet size"
	if s.Axis.Capacity {
		subject = "Cost by capacity"
	}
	figure := &render.Figure{Title: heading(s.Scenario, subject), Subtitle: s.Scenario.Summary(), Body: s.Chart()}
	if len(s.Points) <= mostRows {
		figure.Table = s.Table()
	}
	return figure
}
