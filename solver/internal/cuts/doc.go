// Package cuts solves the capacitated problem by branch-and-cut on the model of Laporte and Nobert (1983), and bounds
// problems of any kind and size.
//
// # The model
//
// There is a column for each edge, or for each arc if distances differ by direction, and one for the number of routes,
// which carries the fleet rule and the fixed cost. Beside the degrees, every row limits a weighted sum of v(S), the
// vehicles that enter a set S: capacity inequalities, strengthened combs, the rules on single stops and on stops that
// belong together, and the branching decisions. Each v(S) is written in the sparsest of three equal forms (row.go).
//
// # A node
//
// The LP holds about four edges a stop. Each round solves it, prices the other edges (price.go), and adds cuts from the
// pool or from package separate (separation.go), until the rounds tail off (worker.go). The bound is the Lagrangian
// value of HiGHS's duals over all edges, and an infeasible LP needs a Farkas ray that holds for all edges, so no
// proof rests on a status or a tolerance. An edge whose reduced cost would lift the bound to the best plan's cost is
// deleted for the whole subtree.
//
// # The tree
//
// Branching rounds a fractional v(S) down or up. The set is chosen by strong branching among new sets and those with
// the best pseudo-costs (branch.go, history.go). A node is its parent's LP and basis with one row more (snapshot.go),
// so any worker can take it. The search goes depth first until there is a plan, and best bound first from then on
// (tree.go).
//
// # Bounds for large problems
//
// Bound first counts: vehicles must reach the far customers, and each customer has two edges (radial.go). With few
// routes it then runs the root LP. With many, where that converges slowly, it raises a Lagrangian bound from q-routes
// and capacity cuts by subgradient steps (ascent.go, qroute.go).
package cuts
