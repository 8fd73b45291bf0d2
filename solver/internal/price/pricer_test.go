package price

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"milkrun/solver/internal/model"
	"milkrun/solver/internal/testkit"
	"milkrun/solver/vrp"
)

// pricingCase is a small problem with random prices on its stops, edges and limited-memory cuts.
type pricingCase struct {
	*problem
	rows   []*row
	prices []float64
}

func newPricingCase(t *testing.T, seed uint64, may testkit.Features) pricingCase {
	in := testkit.Lay[*model.Day](t, testkit.Random(seed, 6-int(min(may&model.Reloads, 1)), may&^(testkit.MixedFleet|model.Ranks)))
	c := pricingCase{problem: newProblem(in, model.NewBoard(in.Problem), Options{Cores: model.NewCores(1), MemoryLimit: 1 << 30})}
	random := rand.New(rand.NewPCG(seed, 3))
	add := func(e expression, price float64) {
		c.rows, c.prices = append(c.rows, &row{expression: e}), append(c.prices, price)
	}
	some := func(count int) []int {
		stops := random.Perm(in.Customers())[:count]
		for k := range stops {
			stops[k]++
		}
		return stops
	}
	for i := 1; i < in.N; i++ {
		add(visits{i, anyVehicle}, c.alone[i]*random.Float64())
	}
	add(newRegion(in.N, some(3)), 30*random.Float64())
	for _, r := range togetherRows(in.N, in.Together) {
		add(r.expression, -30*random.Float64())
	}
	add(edge{0, some(1)[0]}, 30*random.NormFloat64())
	for range 90 { // Enough to need several words.
		shape := append(largerPatterns, tripleRule)[random.IntN(len(largerPatterns)+1)]
		stops, memory := some(len(shape.weights)), newEdgeSet(in.N)
		for _, i := range stops {
			memory.touch(i)
		}
		for range 12 {
			ends := some(2)
			memory.add(ends[0], ends[1])
		}
		add(&rankOne{stops, shape.weights, shape.denominator, setOf(stops), 0, memory}, -6*random.Float64())
	}
	return c
}

func (c pricingCase) reducedCost(r *route) float64 {
	cost := float64(r.cost) * c.scale
	for k, row := range c.rows {
		cost -= c.prices[k] * row.coefficient(r)
	}
	return cost
}

// eachRoute calls visit for every elementary route of the first type that begins with the stops and that the checker
// accepts, with every way to reload.
func (c pricingCase) eachRoute(stops []int, visit func(*route)) {
	if len(stops) > 0 {
		c.eachWay(vrp.Route{Stops: stops}, 1, visit)
	}
	for j := 1; j < c.N; j++ {
		if !slices.Contains(stops, j) {
			c.eachRoute(append(slices.Clip(stops), j), visit)
		}
	}
}

func (c pricingCase) eachWay(r vrp.Route, from int, visit func(*route)) {
	report := vrp.Check(c.Problem, vrp.Plan{Routes: []vrp.Route{r}})
	if !slices.ContainsFunc(report.Violations, func(v vrp.Violation) bool { return v.Route == 0 && v.Rule != vrp.RuleTogether }) {
		visit(&route{stops: r.Stops, path: pathOf(r), set: setOf(r.Stops), cost: int64(report.Routes[0].Cost)})
	}
	for before := from; before < len(r.Stops); before++ {
		for _, place := range c.Problem.Vehicles[0].Provided().Reloads {
			c.eachWay(vrp.Route{Stops: r.Stops, Reloads: append(slices.Clip(r.Reloads), vrp.Reload{Before: before, Place: place})}, before+1, visit)
		}
	}
}

// worker returns one that prices with the utmost rigour, on elementary routes.
func (c pricingCase) worker(t *testing.T, prefer preference) *worker {
	w := newWorker(t.Context(), &tree{problem: c.problem}, 0)
	w.current, c.firstNG = &node{}, c.completeNeighbourhoods()
	w.restriction = restriction{nets: c.newNetworks(prefer), ng: c.firstNG, rigour: c.utmost, pricingWork: [exact + 1]int64{exact: 1e12}}
	w.duals.set(c.rows, c.prices)
	return w
}

// completeNeighbourhoods allow only elementary routes.
func (c pricingCase) completeNeighbourhoods() *neighbourhoods {
	complete := newNeighbourhoods(c.Day, 0)
	for j := 1; j < c.N; j++ {
		for i := 1; i < c.N; i++ {
			if i != j {
				complete.add(j, i)
			}
		}
	}
	return complete
}

func TestLabellingFindsTheCheapestRouteAndEnumerationEverySetBelowTheGap(t *testing.T) {
	const gap = 25
	for seed := range testkit.Seeds(400) {
		c := newPricingCase(t, seed, []testkit.Features{testkit.Everything, testkit.WholeDay, testkit.WholeDay}[seed%3])
		var all []*route
		c.eachRoute(nil, func(r *route) { all = append(all, r) })
		lowest, useful := 0.0, map[stopSet]int64{}
		for _, r := range all {
			reduced := c.reducedCost(r)
			if best, known := useful[r.set]; reduced < gap-1e-6 && (!known || r.cost < best) && !c.parts(&r.set) {
				useful[r.set] = r.cost
			}
			lowest = min(lowest, reduced)
		}
		w := c.worker(t, preference(seed/3%3))
		offers, _, err := w.label(exact, math.MaxInt64)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		found := 0.0
		for _, o := range offers {
			// Another duty may drive a route more cheaply than the one on which it was found.
			if found = min(found, o.reduced); c.untrue(o.route) || c.reducedCost(o.route) > o.reduced+1e-6 {
				t.Errorf("seed %d: %v is priced at %v, not %v", seed, o.stops, o.reduced, c.reducedCost(o.route))
			}
		}
		if math.Abs(found-lowest) > 1e-6 {
			t.Errorf("seed %d: the lowest reduced cost is %v, not %v", seed, lowest, found)
		}
		routes := w.eliminate(gap, math.MaxInt64)
		if routes == nil {
			t.Fatalf("seed %d: enumeration gave up", seed)
		}
		for k := range routes.size() {
			r := c.newRoute(0, routes.stopsAt(k), routes.cost[k])
			possible := false
			c.eachWay(vrp.Route{Stops: r.stops}, 1, func(way *route) { possible = possible || way.cost <= r.cost && slices.Equal(way.path, r.path) })
			if !possible {
				t.Errorf("seed %d: %v at cost %d is no route", seed, r.path, r.cost)
			}
			if cost, wanted := useful[r.set]; wanted && r.cost <= cost {
				delete(useful, r.set)
			}
		}
		// A set may be missing only if a route through it that is truly cheaper lies above the gap.
		for _, r := range all {
			if cost, missing := useful[r.set]; missing && r.cost <= cost && c.reducedCost(r) >= gap-1e-6 {
				delete(useful, r.set)
			}
		}
		if len(useful) > 0 {
			t.Errorf("seed %d: %d sets are missing", seed, len(useful))
		}
	}
}

// Where time and distance are unrelated, the cheaper of two paths through the same stops may be too late to go on.
func TestEnumerationKeepsADearerPathThatIsQuicker(t *testing.T) {
	const customers, gap = 7, 1e9
	for seed := range testkit.Seeds(20) {
		problem, random := testkit.Random(seed, customers, testkit.Asymmetry), rand.New(rand.NewPCG(seed, 4))
		times := random.Perm((customers + 1) * (customers + 1))
		problem.Time = vrp.MatrixFunc[vrp.Duration](func(i, j int) vrp.Duration { return vrp.Duration(times[i*(customers+1)+j]) })
		problem.Vehicles = []vrp.VehicleType{{CostPerDistance: 1, MaxDuration: 170}}
		in := testkit.Lay[*model.Day](t, problem)
		c := pricingCase{problem: newProblem(in, model.NewBoard(in.Problem), Options{Cores: model.NewCores(1), MemoryLimit: 1 << 30})}
		want := map[stopSet]int64{}
		c.eachRoute(nil, func(r *route) {
			if best, known := want[r.set]; !known || r.cost < best {
				want[r.set] = r.cost
			}
		})
		w := c.worker(t, tightest)
		w.rigour = mainResource
		if _, _, err := w.label(exact, math.MaxInt64); err != nil {
			t.Fatal(err)
		}
		routes := w.eliminate(gap, math.MaxInt64)
		if routes == nil {
			t.Fatalf("seed %d: enumeration gave up", seed)
		}
		got := map[stopSet]int64{}
		for k := range routes.size() {
			got[setOf(routes.stopsAt(k))] = routes.cost[k]
		}
		if !maps.Equal(got, want) {
			t.Errorf("seed %d: the pool has %d sets of %d, or not the cheapest route through each", seed, len(got), len(want))
		}
	}
}
