package scene

import (
	"milkrun/app/internal/compile"
	"milkrun/app/internal/maps"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/words"
	"milkrun/render"
	"milkrun/solver"
)

// Options says what a map shows besides the stops, the routes and the locks.
type Options struct {
	// Focus is the number of the route to show while the others fade, or zero.
	Focus int
	// LegLoads, Baseline and Flows add the load on every leg, the baseline's routes, and the model's own variables.
	LegLoads, Baseline, Flows bool
	// NoNames leaves the customers unlabelled.
	NoNames bool
	// Relaxation, if not nil, adds the live proof.
	Relaxation *solver.Relaxation
	// Tiles, if not nil, puts a street map under places on the globe.
	Tiles maps.Tiles
}

// subject is a scenario with what every picture of it needs.
type subject struct {
	*scenario.Scenario
	units words.Units
	stale bool
	plan  *scenario.Plan
	// compiled and checked are nil if there is no plan, or while the scenario has a flaw.
	compiled *compile.Compiled
	checked  *compile.Evaluation
}

func examine(s *scenario.Scenario) *subject {
	j := &subject{Scenario: s, units: s.Units(), stale: s.Stale()}
	if s.Result == nil || s.Result.Plan == nil {
		return j
	}
	j.plan = s.Result.Plan
	if compiled, err := compile.New(s); err == nil {
		j.compiled, j.checked = compiled, compiled.Evaluate(j.plan)
	}
	return j
}

// Map returns the scenario's map, in O(n). It is the caller's own, to give a view, a selection and the like.
func Map(s *scenario.Scenario, o Options) *render.Scene { return examine(s).drawMap(o) }

func (j *subject) drawMap(o Options) *render.Scene {
	layout := j.Layout()
	projection := projectionOf(j.Scenario, layout)
	m := &render.Scene{
		Stops: make([]render.Stop, len(j.Stops)), Ruler: projection.ruler(), Schematic: layout.Schematic,
		Focus: o.Focus, Stale: j.stale, LegLoads: o.LegLoads, Conflict: j.ConflictStops(),
	}
	for i, stop := range j.Stops {
		m.Stops[i] = render.Stop{At: projection.World(layout.Places[i]), Hidden: !layout.Places[i].Known, Demand: approximate(stop.Demand), LeftOut: stop.Skip != ""}
		if !o.NoNames {
			m.Stops[i].Label = stop.Label()
		}
	}
	if m.Stops[0].Label = j.Stops[0].Name; m.Stops[0].Label == "" {
		m.Stops[0].Label = "Depot"
	}
	if projection.globe && o.Tiles != nil {
		m.Basemap = basemap(o.Tiles, maps.Tiles.Visible)
	}
	indices := j.Indices()
	m.Routes = j.routes(j.plan, indices, projection)
	j.labelRoutes(m.Routes, j.checked, o.LegLoads)
	if o.Baseline {
		m.Baseline = j.routes(j.Baseline, indices, projection)
	}
	for _, pair := range j.Locks.Pairs {
		m.Together = append(m.Together, [2]int{indices[pair[0]], indices[pair[1]]})
	}
	if o.Flows && j.Result != nil && j.Result.Flows != nil && !j.stale {
		j.addFlows(m, j.Result.Flows)
	}
	if o.Relaxation != nil {
		j.addRelaxation(m, o.Relaxation)
	}
	return m
}

// routes returns a plan's routes, without the stops that are gone.
func (j *subject) routes(plan *scenario.Plan, indices map[string]int, projection Projection) []render.Route {
	if plan == nil {
		return nil
	}
	routes := make([]render.Route, len(plan.Routes))
	for r, planned := range plan.Routes {
		route := &routes[r]
		route.Stops = make([]int, 0, len(planned.Stops))
		for _, id := range planned.Stops {
			if i := indices[id]; i > 0 && j.Stops[i].Skip == "" {
				route.Stops = append(route.Stops, i)
			}
		}
		if projection.globe && j.Travel.Metric == scenario.Road {
			route.Shapes = j.shapes(route.Stops)
		}
	}
	return routes
}

func (j *subject) shapes(stops []int) [][]render.Point {
	shapes, from := make([][]render.Point, len(stops)+1), 0
	for leg := range shapes {
		to := 0
		if leg < len(stops) {
			to = stops[leg]
		}
		for _, p := range j.Shape(from, to) {
			shapes[leg] = append(shapes[leg], mercator(p))
		}
		from = to
	}
	return shapes
}

// labelRoutes writes the checker's figures, if there are any, on the routes.
func (j *subject) labelRoutes(routes []render.Route, checked *compile.Evaluation, legLoads bool) {
	if checked == nil {
		return
	}
	for r, summary := range checked.Routes {
		route := &routes[r]
		route.Label, route.Locked, route.Broken = j.routeLabel(summary), summary.Locked, summary.Broken
		if legLoads {
			for _, visit := range summary.Visits {
				route.Loads = append(route.Loads, words.Exact(visit.OnBoard))
			}
			route.Loads = append(route.Loads, "0")
		}
	}
}

// routeLabel gives the load against the capacity or, where nothing is carried, the distance.
func (j *subject) routeLabel(r compile.RouteSummary) string {
	if r.Load == 0 && r.Capacity == 0 {
		return j.units.Distance(r.Distance)
	}
	return r.LoadText()
}

var flowCaptions = map[solver.FlowKind]string{
	solver.OneCommodity: "The model's flow: it leaves the depot and falls by each stop's demand",
	solver.TwoCommodity: "The model's two opposite flows: one stands for the load, the other for the free room",
	solver.LoadLabels:   "The model's load labels: along a route they rise by at least each stop's demand",
	solver.TimeLabels:   "The model's time labels: when service may start at each stop",
}

func (j *subject) addFlows(m *render.Scene, flows *scenario.Flows) {
	served := scenario.Served(j.Scenario)
	m.Caption = flowCaptions[flows.Kind]
	for _, f := range flows.Arcs {
		m.Flows = append(m.Flows, render.Flow{From: served[f.From], To: served[f.To], Value: f.Value, Label: words.Rounded(f.Value)})
	}
	for i := 1; i < min(len(flows.Labels), len(served)); i++ {
		stop := &m.Stops[served[i]]
		if stop.Tag = words.Rounded(flows.Labels[i]); flows.Kind == solver.TimeLabels {
			stop.Tag = j.units.Time(flows.Labels[i])
		}
	}
}

// shadedCuts is the most sets to shade at once. More would merge into one blot.
const shadedCuts = 3

func (j *subject) addRelaxation(m *render.Scene, lp *solver.Relaxation) {
	compiled, err := compile.New(j.Scenario)
	if err != nil {
		return
	}
	for _, e := range lp.Edges {
		ends := compiled.Stops([]int{e.From, e.To})
		m.Edges = append(m.Edges, render.Edge{From: ends[0], To: ends[1], Value: e.Value})
	}
	for _, cut := range lp.Cuts[:min(len(lp.Cuts), shadedCuts)] {
		m.Cuts = append(m.Cuts, compiled.Stops(cut.Stops))
	}
	if m.Caption = "The relaxation behind the lower bound: blue legs are driven only in part"; len(lp.Cuts) > 0 {
		m.Caption = words.Capital(compiled.CutCaption(lp.Cuts[0]))
	}
}

// approximate converts a demand for sizing a marker, without the exact conversion's allocations where it can.
func approximate(n scenario.Number) float64 {
	if n.IsZero() {
		return 0
	}
	if n.Exponent() == 0 {
		return float64(n.CoefficientInt64())
	}
	return n.InexactFloat64()
}
