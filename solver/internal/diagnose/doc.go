// Package diagnose says why a problem has no plan, and what would mend it.
//
// Every conflict is a proof. None assumes the triangle inequality, or that fewer stops make a problem easier.
//
//   - Obvious (obvious.go) only counts: stops with no vehicle, oversized orders, broken locks, too few stops for the
//     routes asked for, and more demand or more stops than the fleet takes.
//   - Prove (prove.go) adds what takes the matrices or a short search: stops out of reach by shortest paths
//     (reachable.go); groups locked together that no vehicle takes, and orders that cannot be packed into the fleet or
//     into the part of it that may serve them (packing.go); more stops of which no two can share a route than there
//     are vehicles (clique.go); and more work than the shifts hold (workload.go).
//   - Explain (explain.go) narrows the verdict of a complete search to a few stops (shrink.go). It works on a
//     relaxation in which legs are shortest paths (bypass.go) and routes may be few and short, because only there does a
//     set of stops without a plan show that the whole problem has none. The heuristic chooses the set and an exact method
//     proves it. It also names the rules without which there is a plan (burdens.go).
//
// The arguments of Prove know only the classic rules. ProveProblem gives them classic relaxations of any other problem, on
// the stops that cannot be left out: one for each kind of load (relax.go), and one each in which time is the clock, a route's
// length and its driving (journeys.go). A problem with a rule that relax.go does not list gets no argument at all.
//
// Explain also looks for fixes. For each limit it first asks whether any value would do, then bisects towards the
// present one (limits.go); it also tries leaving stops out (drop.go), and changing rules (rules.go). A fix is
// offered only with a plan for the changed problem (apply.go) that passes vrp.Check. Its value is the least for which
// a short search found a plan, which on a hard problem need not be the least possible.
package diagnose
