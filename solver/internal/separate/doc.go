// Package separate finds sets of customers to which a fractional solution sends too few vehicles.
//
// A solution is a value x on each edge, both directions added. The boundary x(δ(S)) of a set of customers S counts the
// edges that leave it, those to the depot included. Every plan has x(δ(S)) ≥ 2k(S), where k(S) is the number of
// vehicles that S needs: d(S)/Q in the fractional family, and that rounded up in the rounded family. A set without
// demand needs one vehicle in both.
//
// The searches for capacity cuts run on a graph shrunk so that a most violated set survives (graph.go).
//
//   - Rounded tries components, minimum cuts (mincut.go), greedy growth and tabu search (search.go), after Augerat et
//     al. (1998) and Lysgaard, Letchford and Eglese (2004). It misses nothing on a whole-number solution.
//   - Fractional is exact, by minimum cut.
//   - Exact is exact for the rounded family, by the MIP RCI-Sep of Pavlikov, Petersen and Sørensen (2024) (exact.go).
//   - Combs finds strengthened combs, greedily (comb.go).
//   - Together separates the rule that two customers share a route, by minimum cut.
//   - Branching proposes sets whose boundary is far from an even number (branching.go).
package separate
