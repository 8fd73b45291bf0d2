// Package compact solves the routing models of polynomial size, each a single mixed-integer programme, with HiGHS.
//
// # Models
//
// All have a variable x for each arc, or each edge, with degree rows and the fleet rule (arcs.go). They differ in how
// they keep routes within their limits and attached to the depot.
//
//	gg, gg-m    the load on board as a flow (Gavish and Graves 1978; Gouveia 1995)       onecommodity.go
//	2cf, 2cf-m  two opposite flows on each edge (Pavlikov and Petersen 2024)             twocommodity.go
//	dl          load labels (Desrochers and Laporte 1991; Kara, Laporte and Bektaş 2004) loadlabels.go
//	mtz         labels for time and distance, with gg-m's rows for a capacity            timelabels.go
//	fleet       arcs and flows of load, time and distance for each vehicle type, and a   fleet.go
//	            unit flow between each two stops that are locked together
//
// As published, the models let customers without demand, or without time between them, form a loop that misses the
// depot. A further flow on just those arcs rules that out (loops.go); other data gets no such rows.
//
// # Search
//
// Under Options.Textbook HiGHS gets the model as written. Otherwise arcs that no route can use are left out; the
// capacity-cut model's root and then the model's own LP supply capacity cuts (for a mixed fleet, by mixed-integer
// rounding over the types' capacities); reduced costs take out the arcs that no plan better than the board's can use;
// and that plan is HiGHS's start (strengthen.go, capacitycuts.go, branch.go).
//
// # Exactness
//
// HiGHS works to tolerances, and version 1.15.1 now and then proves a wrong optimum on these models. So:
//
//   - Loads, times and distances are rounded down to at most 65,536 steps of their limit (scale.go). That loses no
//     plan, and leaves no coefficient that HiGHS cannot tell from zero.
//   - Every solution is decoded and given to vrp.Check. If HiGHS ends on one that is no plan, or that it priced below
//     its true cost, that one is cut off and HiGHS runs again (decode.go).
//   - LP bounds and reduced costs are recomputed from the duals, so they hold however wrong the solve was.
//   - A proof by branching, of optimality or of infeasibility, takes two runs that agree (confirm.go). The second has
//     another seed, no presolve, and the strengthened model even under Textbook. Until then the bound stays just
//     below the best plan's cost. The statistics describe the first run.
//
// NewFile writes any of the models as LP or MPS (write.go), and flows.go gives their variables' values for a plan.
package compact
