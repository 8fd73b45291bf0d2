package cuts

import (
	"cmp"
	"slices"
)

// coarseWeights returns small positive weights, and a room that the weights of no route exceed. Of the scales that give a
// room of about most, it takes the one that gives away least capacity. It returns nil if routes are too long for any.
func (p *problem) coarseWeights(most int) (weight []int, room int) {
	best := 0.0
	for target := most; target > most/2; target -= most/40 + 1 {
		for _, rounding := range [2]float64{0, 0.5} {
			scale := min(float64(target)/float64(p.capacity), 1)
			trial, total := make([]int, p.n), 0
			for i := 1; i < p.n; i++ {
				trial[i] = max(int(float64(p.in.Demand[i])*scale+rounding), 1)
				total += trial[i]
			}
			if heaviest := p.heaviestRoute(trial); heaviest <= 2*most && float64(total)/float64(heaviest) > best {
				weight, room, best = trial, heaviest, float64(total)/float64(heaviest)
			}
		}
		if int64(target) >= p.capacity {
			break
		}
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
