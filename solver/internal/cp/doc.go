// Package cp solves the successor model by constraint propagation and search.
//
// Each customer has a successor, a predecessor that mirrors it, and a vehicle type. The depot's interchangeable copies
// are one value that between the fewest and the most routes may take, which removes their symmetry altogether.
// Domains are bit sets, and a trail undoes their changes. The propagators run to a common fixed point, cheapest first:
//
//   - chains: fixed legs join customers into paths, which may not close on themselves, share one vehicle type, and
//     honour stops that must ride together and the ban on one-stop routes.
//   - fleet: the vehicles left must carry the demand left, which limits the room that a route may waste.
//   - resource: the element constraints S(next(i)) ≥ S(i) + t(i, next(i)) for time, and their like for load and distance.
//     Their bounds are shortest paths from and to the depot over the legs still possible, so neither zero times nor
//     a broken triangle inequality needs special care.
//   - assignment and alldifferent: a cheapest matching of customers to successors, repaired from node to node. Its cost
//     is the lower bound; its reduced costs remove legs that cannot beat the best plan (Focacci, Lodi and Milano 1999),
//     and its strongly connected components remove legs that are in no matching at all (Régin 1994).
//
// The search is depth first, with restarts of growing length that alternate between building one route after another
// and branching where failures have been most frequent (Boussemart et al. 2004). Between restarts it frees a part of
// the best plan and searches only that (Shaw 1998). Each plan tightens the cost bound. A restart that ends within its
// limit is a complete search, and proves the best plan optimal or the problem impossible.
//
// The method is strong where windows or limits are tight. Where capacity is the only rule its bound is weak, and it
// proves little beyond fifteen or twenty customers.
package cp
