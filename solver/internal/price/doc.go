// Package price is branch-cut-and-price, after Pecin, Pessoa, Poggi and Uchoa (2017), Sadykov, Uchoa and Pessoa (2021)
// and Pessoa, Sadykov, Uchoa and Vanderbeck (2020).
//
// The master (master.go, rows.go) is a set-partitioning LP over routes. Column generation (generate.go) smooths its
// prices, or takes them from a proximal master (ascent.go, proximal.go) where that is quicker. It asks the pricer
// (pricer.go) for better routes: first greedily, then with two beams, then exactly. The pricer grows labels (label.go)
// from both ends (sweep.go) on each vehicle type's network (network.go) and joins them (join.go). Its routes are
// ng-routes (ng.go), whose neighbourhoods grow against the cycles that the LP uses. Where cuts make it dear, a coarser
// labelling supplies completion bounds (guide.go).
//
// The networks hold each rule that a resource can express (resources.go), and relax the others. Pricing has three rigours:
// the main resource, all of them, and the true rules (truly.go). It moves up only when the LP exploits what is left out,
// and enumeration always keeps the true rules. Stops that are left out are routes of a vehicle of their own (absence.go).
//
// The root is warmed up with heuristic pricing alone (warmup.go), and split at once if the number of routes decides its
// bound (fleet.go). A node (node.go) then runs rounds (tighten.go) of cuts (cutting.go): rounded capacity cuts, combs,
// and limited-memory rank-1 cuts (rankone.go, found in rankonesearch.go, priced by penalty.go). A round that makes
// pricing too dear is taken back. Between rounds the gap eliminates arcs (reduce.go, eliminate.go) and, once it is small,
// lets all useful routes be enumerated (enumerate.go). From then on the node prices by inspection (pool.go), and what is
// left is a set-partitioning MIP for the same tree, or in the last resort for HiGHS (finish.go). While the gap is too
// wide, a part of it is searched for a better plan (probe.go). When cuts no longer pay, strong branching (branch.go)
// splits the node, and the tree (tree.go) hands nodes to cores. Tests force each of these on and off (forced.go).
//
// No bound is the LP's objective. Each is a Lagrangian bound, computed here from a vector of prices and an exact
// pricing at those prices, so it holds in the middle of column generation and whatever errors the LP solver makes.
// A transcript (transcript.go) records those prices, and becomes a certificate (certificate.go) for package proof.
// A subproblem is infeasible when its bound passes the cost that any plan could have.
package price
