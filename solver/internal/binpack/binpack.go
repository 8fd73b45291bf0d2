// Package binpack decides exactly whether items fit into bins, and how few identical bins hold them.
//
// Most questions are settled at once, by best fit decreasing on one side and by counting bounds on the other
// (bounds.go). The rest go to a swap search for a packing (shuffle.go) and to bin completion (complete.go), which is
// exact. Every search has a budget of steps; what it reports when the budget or the context ends is still true.
package binpack

import (
	"cmp"
	"context"
	"slices"
)

// Verdict answers whether items fit.
type Verdict int

// The verdicts. Yes and No are proved.
const (
	Unknown Verdict = iota
	Yes
	No
)

// Fits reports whether the items can be packed into bins of the given capacities. It searches for at most about steps
// steps, of which some tens of millions take a second; with none it applies only the bounds and a greedy packing.
// An item of size zero still needs a bin to exist. The arguments are not modified.
func Fits(ctx context.Context, items, bins []int64, steps int64) Verdict {
	if len(items) > 0 && len(bins) == 0 {
		return No
	}
	return decide(&budget{ctx: ctx, left: steps}, descending(items), descending(bins))
}

// MinBins returns a number of bins of one capacity below which the items cannot be packed, and whether that many are
// known to suffice. An item that exceeds the capacity counts as one full bin. Steps are as for Fits.
func MinBins(ctx context.Context, items []int64, capacity, steps int64) (bins int, exact bool) {
	sizes := descending(items)
	if len(sizes) == 0 || capacity <= 0 {
		return max(len(sizes), min(len(items), 1)), true
	}
	for i := range sizes {
		sizes[i] = min(sizes[i], capacity)
	}
	work := &budget{ctx: ctx, left: steps}
	bins = int((sum(sizes)-1)/capacity + 1)
	if bestFit(sizes, slices.Repeat([]int64{capacity}, bins)) {
		return bins, true
	}
	for bins = max(bins, lowerBound(sizes, capacity)); ; bins++ {
		if verdict := decide(work, sizes, slices.Repeat([]int64{capacity}, bins)); verdict != No {
			return bins, verdict == Yes
		}
	}
}

// decide takes positive items and bins, both in descending order, and may modify the bins.
func decide(work *budget, items, bins []int64) Verdict {
	if len(items) == 0 {
		return Yes
	}
	bins = bins[:min(len(bins), len(items))]
	if len(bins) == 0 || items[0] > bins[0] || sum(items) > sum(bins) {
		return No
	}
	if bestFit(items, bins) {
		return Yes
	}
	tighten(items, bins)
	if refuted(items, bins) {
		return No
	}
	// The two searches take turns with growing shares: one is good at yes, and only the other can say no.
	for share := int64(2000); work.left > 0; share *= 4 {
		if verdict := complete(work.take(share), items, bins); verdict != Unknown {
			return verdict
		}
		if shuffle(work.take(share), items, bins, uint64(share)) {
			return Yes
		}
	}
	return Unknown
}

// bestFit puts each item into the fullest bin that takes it, and reports whether all found a place.
func bestFit(items, bins []int64) bool {
	room := slices.Clone(bins)
	slices.Reverse(room)
	for _, size := range items {
		at, _ := slices.BinarySearch(room, size)
		if at == len(room) {
			return false
		}
		left := room[at] - size
		to, _ := slices.BinarySearch(room[:at], left)
		copy(room[to+1:at+1], room[to:at])
		room[to] = left
	}
	return true
}

// budget counts down the steps that a search may still take.
type budget struct {
	ctx          context.Context
	left, unseen int64
}

// take splits off a budget of at most the given steps.
func (b *budget) take(steps int64) *budget {
	if b.ctx.Err() != nil {
		b.left = 0
	}
	steps = min(steps, b.left)
	b.left -= steps
	return &budget{ctx: b.ctx, left: steps}
}

// spend reports whether the search may go on.
func (b *budget) spend(steps int) bool {
	b.left -= int64(steps)
	if b.unseen += int64(steps); b.unseen > 1<<14 {
		if b.unseen = 0; b.ctx.Err() != nil {
			b.left = 0
		}
	}
	return b.left > 0
}

// descending returns a sorted copy of the positive values.
func descending(values []int64) []int64 {
	sorted := slices.DeleteFunc(slices.Clone(values), func(v int64) bool { return v <= 0 })
	slices.SortFunc(sorted, func(a, b int64) int { return cmp.Compare(b, a) })
	return sorted
}

// sum adds up sizes, and saturates where bins without a limit would overflow it.
func sum(values []int64) (total int64) {
	const ceiling = 1 << 61
	for _, v := range values {
		total = min(total+min(v, ceiling), ceiling)
	}
	return total
}
