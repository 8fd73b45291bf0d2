// Package heuristic finds very good plans fast, under every rule and at any size. It proves nothing.
//
// The one move is ruin and recreate by string removals (Christiaens and Vanden Berghe 2020): take a few strings of
// consecutive stops from neighbouring routes, put each stop back where it costs least, and accept the result by
// simulated annealing. One step in ten, or more on long routes, begins with a 2-opt or 2-opt* move. The fleet's size and the groups of stops
// that share a route are never broken. Load, time, distance and the remaining rules may be, at prices that adapt so
// that the search spends about half its time on each side of each limit. Lateness is measured as time warp, which
// prices an insertion in constant time. Problems with nothing but a capacity take a faster path.
//
// A whole day, which has rules beyond the classic ones, takes a slower one. Each position is estimated from the route's
// outline, and where that leaves rules out, the best few are followed in full. Optional stops may stay out at their price.
//
// The search runs in rounds, each four times as long as the one before, so that it can be stopped at any moment. With
// a deadline or an iteration limit, a last round takes most of the budget. A round that is long for its problem
// anneals a population and breeds it by exchanging routes (Nagata and Kobayashi 2010), keeping plans that are both
// cheap and unlike each other (Vidal 2022); threads breed side by side. A round that is short for its problem anneals
// the best plan alone, cut into districts small enough for the processor's cache, which the threads share out.
//
// The files, from the top down:
//
//	solve, rounds          options, the first plan, the length and kind of each round
//	evolve, population,    the genetic round
//	crossover, hint
//	districts              the single annealing round
//	squeeze                dissolving routes, where the fewest come first
//	anneal, penalties      acceptance, and the prices of broken rules
//	ruin, reconnect,       one step
//	recreate, insert,
//	scan, retype
//	estimate, outline,     a step's part on a whole day
//	follow, optional
//	worker, route          a plan under change, with undo; the rules of one route
//	problem, solution,     shared tables, plans at rest, the Clarke-Wright start
//	savings
package heuristic
