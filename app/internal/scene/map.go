package scene

import (
	"milkrun/app/internal/compile"
	"milkrun/app/internal/maps"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/verdict"
	"milkrun/app/internal/words"
	"milkrun/render"
	"milkrun/solver"
	"milkrun/solver/vrp"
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
		m.Stops[i] = render.Stop{
			At: projection.World(layout.Places[i]), Hidden: !layout.Places[i].Known,
			Demand: max(approximate(stop.Demand), approximate(stop.Pickup)), LeftOut: stop.Skip != "", Depot: stop.Depot,
		}
		if !o.NoNames || stop.Depot {
			m.Stops[i].Label = stop.Label()
		}
	}
	if m.Stops[0].Label = j.Stops[0].Name; m.Stops[0].Label == "" {
		m.Stops[0].Label = "Depot"
	}
	if j.current() {
		for _, i := range j.checked.Dropped {
			m.Stops[i].LeftOut = true
		}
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
	if j.compiled != nil && j.VehiclesUse(scenario.VehicleStart, scenario.VehicleEnd, scenario.VehicleProfile) {
		plan = j.compiled.WithVehicles(plan)
	}
	routes := make([]render.Route, len(plan.Routes))
	for r, planned := range plan.Routes {
		path := j.Path(planned, indices)
		last := len(path) - 1
		routes[r] = render.Route{Start: path[0], Stops: path[1:last], End: path[last]}
		if projection.globe && j.Travel.Metric == scenario.Road {
			routes[r].Shapes = j.shapes(planned.Vehicle, path)
		}
	}
	return routes
}

func (j *subject) shapes(vehicle string, path []int) [][]render.Point {
	shapes := make([][]render.Point, len(path)-1)
	for k := range shapes {
		if min(path[k], path[k+1]) < 0 {
			continue
		}
		for _, p := range j.Shape(vehicle, path[k], path[k+1]) {
			shapes[k] = append(shapes[k], mercator(p))
		}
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
		for k, l := range legsOf(summary) {
			if legLoads {
				route.Loads = append(route.Loads, words.Exact(l.to.OnBoard))
			}
			route.Marks = append(route.Marks, j.marks(summary, k, l)...)
		}
	}
}

// leg is the way to a step that is no break, with the breaks on it.
type leg struct {
	breaks []compile.Visit
	to     compile.Visit
}

func legsOf(route compile.RouteSummary) (legs []leg) {
	first := 1
	for at := 1; at < len(route.Steps); at++ {
		if route.Steps[at].Kind != vrp.StepBreak {
			legs, first = append(legs, leg{route.Steps[first:at], route.Steps[at]}), at+1
		}
	}
	return legs
}

// driving returns the time at the wheel.
func (l leg) driving() float64 {
	total := l.to.Drive
	for _, b := range l.breaks {
		total += b.Drive
	}
	return total
}

// marks returns the breaks on a route's leg, and the reload to which it leads.
func (j *subject) marks(route compile.RouteSummary, k int, l leg) (marks []render.Mark) {
	driven := 0.0
	for _, b := range l.breaks {
		driven += b.Drive
		marks = append(marks, render.Mark{
			Activity: render.Resting, Leg: k, Along: driven / max(l.driving(), 1e-9), Label: verdict.Step(j.Scenario, route, b) + " " + j.units.Time(b.Start),
		})
	}
	if l.to.Kind == vrp.StepReload {
		marks = append(marks, render.Mark{Activity: render.Loading, Leg: k, Along: 1, Label: "Reload" + words.If(j.Timed(), " "+j.units.Time(l.to.Start))})
	}
	return marks
}

// routeLabel gives the load against the capacity or, where nothing is carried, the distance.
func (j *subject) routeLabel(r compile.RouteSummary) string {
	if !r.Carries() && r.Capacity == 0 {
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
