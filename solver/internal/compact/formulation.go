package compact

import (
	"context"
	"fmt"

	"milkrun/solver/internal/model"
	"milkrun/solver/vrp"
)

// recipe describes one of the models.
type recipe struct {
	undirected bool
	// rows adds all that the model has beyond its arcs, degree rows and fleet rule.
	rows func(*formulation)
}

var recipes = map[string]recipe{
	"gg":    {false, (*formulation).gavishGraves},
	"gg-m":  {false, func(f *formulation) { f.gouveiaFlow(0) }},
	"dl":    {false, (*formulation).desrochersLaporte},
	"2cf":   {true, (*formulation).twoCommodity},
	"2cf-m": {true, (*formulation).twoCommodityGouveia},
	"mtz":   {false, (*formulation).millerTuckerZemlin},
	"fleet": {false, (*formulation).mixedFleet},
}

// blueprint is all that is needed to build a model.
type blueprint struct {
	in    *model.Instance
	model string
	precision
	// tight asks for what is valid but not in the textbook: no arcs that no route can use, and lifted coefficients.
	tight bool
	// keep, if set, says which arcs the model has. An edge is there if either of its arcs is.
	keep func(k, i, j int) bool
	cuts []capacityCut
	// fewestRoutes is a number of routes that every plan is known to have.
	fewestRoutes int
}

// formulation is a built model, with what it takes to pass between plans and its variables.
type formulation struct {
	program
	blueprint
	undirected bool

	// arcs describes the first columns, the x. For each type, arcAt gives their columns.
	arcs  []arc
	arcAt []grid
	// served gives, for each of several types, the column that says whether it serves a customer.
	served [][]int

	loads  scale
	d      []float64
	meters []*meter

	// fills holds, for each family of variables, a function that adds one route's values to a solution.
	fills []func(route vrp.Route, values []float64)
	// advances holds, for each family of rows that rules out loops, a test for the arcs on which it does so.
	advances []func(a arc) bool
}

// arc is a leg driven by type k. In an undirected model i < j.
type arc struct{ k, i, j int }

// build returns ctx's error if that ends first.
func (b blueprint) build(ctx context.Context) (*formulation, error) {
	f := &formulation{blueprint: b, undirected: recipes[b.model].undirected}
	f.tight = b.tight || b.model == "fleet"
	f.scaleLoads()
	if err := f.fitMeters(ctx); err != nil {
		return nil, err
	}
	f.arcVariables()
	f.degreeRows()
	f.fleetRule()
	f.singleStopRows()
	recipes[b.model].rows(f)
	f.loopGuard()
	for _, cut := range b.cuts {
		f.capacityRow(cut)
	}
	return f, ctx.Err()
}

func (f *formulation) scaleLoads() {
	grain := int64(0)
	if f.tight {
		for _, d := range f.in.Demand {
			grain = gcd(d, grain)
		}
	}
	f.loads = newScale(f.precision, f.in.MaxCapacity(), max(grain, 1))
	for _, d := range f.in.Demand {
		f.d = append(f.d, f.loads.of(d))
	}
}

// capacity returns Q.
func (f *formulation) capacity(k int) float64 { return f.loads.of(f.in.Types[k].Capacity) }

// name leaves out the vehicle type where there is only one.
func (f *formulation) name(family string, k, i, j int) name {
	if len(f.in.Types) == 1 {
		k = absent
	}
	return named(family, k, i, j)
}

// bytesPerColumn is what HiGHS and the builder take for a column and its rows, up to the first nodes of the tree.
const bytesPerColumn = 10 << 10

// check refuses a model that does not exist, does not fit the instance, or would take more than memory bytes.
func (b blueprint) check(memory int64) error {
	in := b.in
	r, known := recipes[b.model]
	general := b.model == "fleet"
	switch {
	case !known:
		return fmt.Errorf("there is no compact model %q", b.model)
	case r.undirected && !in.Symmetric,
		!general && (len(in.Types) > 1 || len(in.Together) > 0),
		!general && b.model != "mtz" && (in.Timed || in.Ranged):
		return fmt.Errorf("%s does not model every rule of the problem", b.model)
	}
	perArc := 2
	for _, limited := range []bool{in.Timed, in.Ranged} {
		if limited {
			perArc++
		}
	}
	var arcs float64
	for _, d := range in.Dist {
		if d >= 0 {
			arcs++
		}
	}
	need := arcs * float64(perArc*len(in.Types)+len(in.Together)) * bytesPerColumn
	if memory > 0 && need > float64(memory) {
		return fmt.Errorf("%w (about %.0f MB, against a limit of %d MB)", model.ErrTooLarge, need/(1<<20), memory>>20)
	}
	return nil
}

// legs calls visit for each leg of a route, those at the depot included.
func legs(route vrp.Route, visit func(i, j int)) {
	at := vrp.Depot
	for _, next := range route.Stops {
		visit(at, next)
		at = next
	}
	visit(at, vrp.Depot)
}

// encode returns the complete solution that stands for a feasible plan, or nil if the model lacks one of its arcs.
func (f *formulation) encode(plan vrp.Plan) []float64 {
	values, complete := make([]float64, len(f.columns)), true
	for _, route := range plan.Routes {
		legs(route, func(i, j int) {
			if x := f.x(route.Vehicle, i, j); x != absent {
				values[x]++
			} else {
				complete = false
			}
		})
		if !complete {
			return nil
		}
		for _, fill := range f.fills {
			fill(route, values)
		}
	}
	return values
}
