package binpack

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"
)

func fitsByTrial(items, room []int64) bool {
	if len(items) == 0 {
		return true
	}
	for b := range room {
		if room[b] >= items[0] && !slices.Contains(room[:b], room[b]) {
			room[b] -= items[0]
			found := fitsByTrial(items[1:], room)
			room[b] += items[0]
			if found {
				return true
			}
		}
	}
	return false
}

func randomItems(random *rand.Rand, count int, least, most int64) []int64 {
	items := make([]int64, count)
	for i := range items {
		items[i] = least + random.Int64N(most-least+1)
	}
	return items
}

func TestFourOrdersThatShareNoVehicleNeedFour(t *testing.T) {
	if bins, exact := MinBins(t.Context(), []int64{5, 7, 6, 6}, 10, 0); bins != 4 || !exact {
		t.Errorf("got %d bins, exact %v", bins, exact)
	}
}

func TestFitsAndBinCompletionAgreeWithTrial(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 20000 {
		items := randomItems(random, 1+random.IntN(11), random.Int64N(8), 8+random.Int64N(30))
		bins := make([]int64, 1+random.IntN(5))
		for b := range bins {
			bins[b] = max(1, sum(items)/int64(len(bins))+random.Int64N(3)*random.Int64N(5)-1)
			if b > 0 && random.IntN(2) == 0 {
				bins[b] = bins[b-1]
			}
		}
		want := No
		if fitsByTrial(items, bins) {
			want = Yes
		}
		if got := Fits(t.Context(), items, bins, 1e7); got != want {
			t.Fatalf("%v into %v: got %v, want %v", items, bins, got, want)
		}
		if sum(items) > 0 && sum(items) <= sum(bins) {
			if got := complete(&budget{ctx: t.Context(), left: 1e7}, descending(items), descending(bins)); got != want {
				t.Fatalf("%v into %v: bin completion gave %v, want %v", items, bins, got, want)
			}
		}
	}
}

func TestMinBinsAgreesWithTrial(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 5000 {
		capacity := 10 + random.Int64N(50)
		items := randomItems(random, random.IntN(11), random.Int64N(capacity/3), capacity/2+random.Int64N(capacity/2))
		want := 0
		for !fitsByTrial(items, slices.Repeat([]int64{capacity}, want)) {
			want++
		}
		if got, exact := MinBins(t.Context(), items, capacity, 1e7); got != want || !exact {
			t.Fatalf("%v into bins of %d: got %d (exact %v), want %d", items, capacity, got, exact, want)
		}
	}
}

func TestAFullFleetWithAnUnfillableVanIsRefutedWithoutSearch(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	items := randomItems(random, 30, 550, 690)
	for sum(items) != 18500 {
		items[random.IntN(30)] = 550 + random.Int64N(141)
	}
	if got := Fits(t.Context(), items, []int64{8000, 5000, 4000, 1500}, 0); got != No {
		t.Errorf("got %v", got)
	}
}

func TestExactlyFullFleetsArePacked(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	for range 20 {
		var items, bins []int64
		for range 12 {
			load := randomItems(random, 4+random.IntN(5), 50, 400)
			items, bins = append(items, load...), append(bins, sum(load))
		}
		if got := Fits(t.Context(), items, bins, 2e7); got != Yes {
			t.Errorf("%v into %v: got %v", items, bins, got)
		}
	}
}

func TestACancelledSearchStillGivesAValidBound(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	items := []int64{5, 4, 4, 3, 2, 2} // Best fit needs three bins, and two suffice.
	if bins, exact := MinBins(ctx, items, 10, 1e9); bins != 2 || exact {
		t.Errorf("got %d bins, exact %v", bins, exact)
	}
}
