package cuts

import (
	"cmp"
	"slices"
)

// coarseWeights returns small positive weights, and a room that the weights of no route exceed. The room is about the
// size asked for, or larger if that would give away much capacity. It returns nil if no affordable room will do, as
// when many orders are tiny.
func (p *problem) coarseWeights(size int) (weight []int, room int) {
	const mostLabels, mostRoom = 1 << 22, 2000
	limit := min(mostLabels/p.n, mostRoom)
	// Each scale is rated by the vehicles that its weights fill, against those that the demands fill.
	best, full := 0.0, float64(p.in.TotalDemand)/float64(p.capacity)
	for target := size / 2; target <= size || best < 0.95*full && target <= limit; target += target/40 + 1 {
		scale := min(float64(target)/float64(p.capacity), 1)
		for _, rounding := range [2]float64{0, 0.5} {
			trial, total := make([]int, p.n), 0
			for i := 1; i < p.n; i++ {
				trial[i] = max(int(float64(p.in.Demand[i])*scale+rounding), 1)
				total += trial[i]
			}
			if heaviest := p.heaviestRoute(trial); heaviest <= limit && float64(total)/float64(heaviest) > best {
				weight, room, best = trial, heaviest, float64(total)/float64(heaviest)
			}
		}
		if scale == 1 {
			break
		}
	}
	if best < 0.8*full {
		return nil, 0
	}
	return weight, room
}

// heaviestRoute bounds the weight that fits one vehicle, by the fractional knapsack.
func (p *problem) heaviestRoute(weight []int) (total int) {
	demand, order := p.in.Demand, p.customers()
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(demand[a]*int64(weight[b]), demand[b]*int64(weight[a])) })
	left := p.capacity
	for _, i := range order {
		if demand[i] > left {
			return total + int(int64(weight[i])*left/demand[i])
		}
		total, left = total+weight[i], left-demand[i]
	}
	return total
}
