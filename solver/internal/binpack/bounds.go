package binpack

import (
	"math/big"
	"slices"
	"sort"
)

// subsetSumWork limits the machine words that tighten may touch.
const subsetSumWork = 1 << 22

// tighten lowers each capacity to a load that some of the items may really make up. The order of the bins is kept.
func tighten(items, bins []int64) {
	before := prefixSums(items)
	for b := range bins {
		bins[b] = min(bins[b], before[mostItems(before, len(items), bins[b])])
	}
	unit := items[0]
	for _, size := range items {
		for size != 0 {
			unit, size = size, unit%size
		}
	}
	for b := range bins {
		bins[b] -= bins[b] % unit
	}
	top := bins[0] / unit
	if top/64 > subsetSumWork/int64(len(items)) {
		return
	}
	reach, shifted := big.NewInt(1), new(big.Int)
	mask := new(big.Int).Lsh(reach, uint(top+1))
	mask.Sub(mask, reach)
	for _, size := range items {
		if size <= bins[0] {
			reach.And(reach.Or(reach, shifted.Lsh(reach, uint(size/unit))), mask)
		}
	}
	for b := range bins {
		top = min(top, bins[b]/unit)
		for reach.Bit(int(top)) == 0 {
			top--
		}
		bins[b] = top * unit
	}
}

// refuted reports whether counting alone shows that the items do not fit.
func refuted(items, bins []int64) bool {
	slack := sum(bins) - sum(items)
	if slack < 0 || items[0] > bins[0] || tooMany(items, bins) || tooFew(items, bins, slack) {
		return true
	}
	// A smaller bin is one of the largest with a filler in it.
	filled := slices.Clone(items)
	for _, capacity := range bins {
		filled = append(filled, bins[0]-capacity)
	}
	return lowerBound(descending(filled), bins[0]) > len(bins)
}

// tooMany reports whether, for some m, the bins lack the places or the room for the m largest items.
func tooMany(items, bins []int64) bool {
	before := prefixSums(items)
	for m := 1; m <= len(items); m++ {
		if m < len(items) && items[m] == items[m-1] {
			continue
		}
		places, room, most := 0, int64(0), 0
		for b, capacity := range bins {
			if b == 0 || capacity != bins[b-1] {
				most = mostItems(before, m, capacity)
			}
			places += most
			if room += min(capacity, before[most]); places >= m && room >= before[m] {
				break
			}
		}
		if places < m || room < before[m] {
			return true
		}
	}
	return false
}

// tooFew reports whether there are not enough items to fill every bin to within the slack.
func tooFew(items, bins []int64, slack int64) bool {
	before, needed := prefixSums(items), 0
	for _, capacity := range bins {
		fewest, _ := slices.BinarySearch(before, capacity-slack)
		needed += fewest
	}
	return needed > len(items)
}

// mostItems returns how many of the m largest items one bin can hold.
func mostItems(before []int64, m int, capacity int64) int {
	return sort.Search(m, func(k int) bool { return before[m]-before[m-k-1] > capacity })
}

// lowerBound is the best of L2 (Martello and Toth 1990) and the dual feasible functions u(k) (Fekete and Schepers 2001).
func lowerBound(items []int64, capacity int64) int {
	before := prefixSums(items)
	var best int64
	large := 0 // the items too large to share a bin with the one at hand
	for m := len(items) - 1; m >= 0; m-- {
		if 2*items[m] > capacity {
			best = max(best, int64(m+1))
			break
		}
		for items[large] > capacity-items[m] {
			large++
		}
		best = max(best, int64(large)+(before[m+1]-before[large]+capacity-1)/capacity)
	}
	for k := int64(1); k <= 20 && capacity < 1<<56; k++ {
		var total int64 // in units of 1/(k(k+1)) of a bin
		for _, size := range items {
			parts := size * (k + 1) / capacity
			if parts*capacity == size*(k+1) {
				total += parts * k
			} else {
				total += parts * (k + 1)
			}
		}
		best = max(best, (total+k*(k+1)-1)/(k*(k+1)))
	}
	return int(best)
}

func prefixSums(items []int64) []int64 {
	before := make([]int64, len(items)+1)
	for i, size := range items {
		before[i+1] = before[i] + size
	}
	return before
}
