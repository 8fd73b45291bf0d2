package binpack

import (
	"math/rand/v2"
	"slices"
)

// shuffle looks for a packing by local search, and reports whether it found one. It starts with every item placed
// and some bins overfull, and keeps dealing out afresh a few items of an overfull bin and of one other.
func shuffle(work *budget, items, bins []int64, seed uint64) bool {
	const hand = 5 // the most items taken from either bin
	random := rand.New(rand.NewPCG(seed, 1))
	room, held := slices.Clone(bins), make([][]int64, len(bins))
	for _, size := range items {
		if !work.spend(1 + len(bins)/8) {
			return false
		}
		b := slices.Index(room, slices.Max(room))
		room[b], held[b] = room[b]-size, append(held[b], size)
	}
	var pile, sums []int64
	for work.spend(len(bins)) {
		a := overfull(room, random.IntN(len(bins)))
		if a < 0 {
			return true
		}
		b := random.IntN(len(bins))
		if random.IntN(4) == 0 {
			a = random.IntN(len(bins)) // Stirring the other bins leads off a plateau.
		}
		if a == b {
			continue
		}
		pile = pile[:0]
		for _, bin := range [2]int{a, b} {
			for range min(hand, len(held[bin])) {
				at, last := random.IntN(len(held[bin])), len(held[bin])-1
				pile, room[bin] = append(pile, held[bin][at]), room[bin]+held[bin][at]
				held[bin][at], held[bin] = held[bin][last], held[bin][:last]
			}
		}
		sums = subsetSums(pile, sums)
		work.spend(len(sums) / 2)
		deal := bestDeal(sums, room[a], room[b], random.IntN(len(sums)))
		for i, size := range pile {
			to := b
			if deal>>i&1 == 1 {
				to = a
			}
			room[to], held[to] = room[to]-size, append(held[to], size)
		}
	}
	return false
}

// overfull returns the first bin without room, counting round from start, or -1.
func overfull(room []int64, start int) int {
	for i := range room {
		if b := (start + i) % len(room); room[b] < 0 {
			return b
		}
	}
	return -1
}

// subsetSums returns the total of each subset of the pile, indexed by bit mask.
func subsetSums(pile, buffer []int64) []int64 {
	sums := append(buffer[:0], 0)
	for _, size := range pile {
		for _, total := range sums {
			sums = append(sums, total+size)
		}
	}
	return sums
}

// bestDeal returns the subset for the first bin that overfills the two least. The salt breaks ties.
func bestDeal(sums []int64, roomA, roomB int64, salt int) (deal int) {
	total, least := sums[len(sums)-1], int64(-1)
	for i := range sums {
		share := sums[i^salt]
		if over := max(share-roomA, 0) + max(total-share-roomB, 0); least < 0 || over < least {
			least, deal = over, i^salt
		}
	}
	return deal
}
