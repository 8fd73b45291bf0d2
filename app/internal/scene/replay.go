package scene

import (
	"slices"

	"milkrun/app/internal/scenario"
	"milkrun/app/internal/words"
	"milkrun/render"
)

// replayRest is the share of a replay for which its end stays on show.
const replayRest = 0.15

// replay shows the search as it stood a share of the way through. Each step of the trace gets the same time, since
// on a true clock nearly all of them would pass in the first instant.
func (j *subject) replay(slide *render.Slide, m *render.Scene, progress float64) {
	trace := j.Result.Trace
	last := len(trace) - 1
	position := min(progress/(1-replayRest), 1) * float64(last)
	step := int(position)
	point, now := trace[step], trace[step].Seconds
	if step < last {
		now += (position - float64(step)) * (trace[step+1].Seconds - now)
		slide.Status = render.Status{Text: "Replaying the search"}
	}

	then := scenario.Result{Trace: trace[:step+1]}
	chart := Bounds(&then, j.units)
	chart.Now, chart.NoKeys = now, true
	cost, bound, gap := "none yet", "none yet", "unknown"
	if point.Cost != nil {
		cost = j.units.Cost(*point.Cost)
	}
	if point.Bound != nil {
		bound = j.units.Cost(*point.Bound)
	}
	if point.Cost != nil && point.Bound != nil {
		if gap = "closed"; *point.Bound < *point.Cost {
			gap = words.Percent(1 - *point.Bound / *point.Cost)
		}
	}
	slide.Aside, slide.Note = chart, "The best plan so far comes down, and the figure that no plan can beat comes up."
	slide.Facts = render.Facts{
		{Label: "Best cost", Value: cost},
		{Label: "Lower bound", Value: bound},
		{Label: "Gap", Value: gap},
		{Label: "Time", Value: words.Elapsed(now)},
	}

	if point.Cost == nil {
		m.Routes = nil
	} else if plan := j.earlierPlan(point); plan != nil {
		m.Routes = j.routes(plan, j.Indices(), ProjectionOf(j.Scenario))
	}
}

// earlierPlan returns the last plan on record at a point of the trace, or nil once the final one has been found.
func (j *subject) earlierPlan(point scenario.Point) *scenario.Plan {
	if !j.Result.Edited && *point.Cost == j.Result.Cost {
		return nil
	}
	for i, milestone := range slices.Backward(j.Result.Milestones) {
		if milestone.Seconds <= point.Seconds || i == 0 {
			return milestone.Plan
		}
	}
	return nil
}
