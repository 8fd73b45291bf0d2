// Package proof checks certificates, which docs/certificates.md specifies. It imports only vrp and the standard library,
// computes only with integers, and believes nothing that a certificate says.
//
// A claim is that no plan costs less than a bound. Suppose that some do, and call the least of them, by the total order of
// list.go, the champion. A certificate (format.go) is a tree that leaves the champion nowhere to be (verify.go).
//
//   - The problem is first relaxed to the rules that the checker knows (relax.go), and laid out as networks (model.go).
//   - A row (rows.go) counts something that is whole in every plan. The checker derives its limits itself, and a branch
//     narrows them, to at most k on one side and at least k+1 on the other.
//   - Prices on rows give each route a reduced cost, and those of the champion's routes add up to at most a gap. The checker
//     sees that none can be negative. So none is above the gap either, and if the gap is negative the champion is not here.
//   - Labelling (label.go) does that for all routes of a network at once, and narrows the network to the gap.
//   - Listing (list.go) finds the routes within the gap one by one, and later prices are checked against the list.
//
// Anything else in a certificate is a hint, which can only make checking slow or make it fail.
package proof
