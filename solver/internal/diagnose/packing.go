package diagnose

import (
	"context"
	"slices"
	"sort"

	"milkrun/solver/internal/binpack"
	"milkrun/solver/internal/model"
	"milkrun/solver/vrp"
)

// parcel is a customer, or all those that are locked together.
type parcel struct {
	stops  []int
	demand int64
	// carriers says which vehicle types may serve all its stops and can carry it.
	carriers []bool
}

// parcels returns them in falling order of demand.
func parcels(in *model.Instance) []parcel {
	leader := append([]int{0}, customers(in.N)...)
	find := func(i int) int {
		for leader[i] != i {
			leader[i] = leader[leader[i]]
			i = leader[i]
		}
		return i
	}
	for _, pair := range in.Together {
		leader[find(pair[0])] = find(pair[1])
	}
	list := make([]parcel, in.N)
	for i := 1; i < in.N; i++ {
		p := &list[find(i)]
		p.stops, p.demand = append(p.stops, i), p.demand+in.Demand[i]
	}
	list = slices.DeleteFunc(list, func(p parcel) bool { return p.stops == nil })
	for at, p := range list {
		for _, t := range in.Types {
			barred := slices.ContainsFunc(p.stops, func(i int) bool { return !t.Allowed[i] })
			list[at].carriers = append(list[at].carriers, !barred && p.demand <= t.Capacity)
		}
	}
	sortDescending(list, func(p parcel) int64 { return p.demand })
	return list
}

// mostSubfleets limits the parts of the fleet that are tried.
const mostSubfleets = 24

// unpackable finds parcels that no vehicle takes, or that do not fit into the vehicles that may take them.
func unpackable(ctx context.Context, in *model.Instance, steps int64) *vrp.Conflict {
	all := parcels(in)
	var subfleets [][]bool
	note := func(types []bool) {
		known := slices.ContainsFunc(subfleets, func(other []bool) bool { return slices.Equal(other, types) })
		if !known && slices.Contains(types, false) && len(subfleets) < mostSubfleets {
			subfleets = append(subfleets, types)
		}
	}
	for _, p := range all {
		if !slices.Contains(p.carriers, true) {
			return &vrp.Conflict{Cause: vrp.CauseLocks, Stops: p.stops}
		}
		note(p.carriers)
	}
	for a := 0; a < len(subfleets); a++ {
		for b := range a {
			union := slices.Clone(subfleets[a])
			for k, carries := range subfleets[b] {
				union[k] = union[k] || carries
			}
			note(union)
		}
	}
	for _, types := range subfleets {
		if conflict := overfull(ctx, in, all, types, quickSteps); conflict != nil {
			return conflict
		}
	}
	return overfull(ctx, in, all, slices.Repeat([]bool{true}, len(in.Types)), steps)
}

// overfull packs the parcels that only the given types take into the largest vehicles of those types.
func overfull(ctx context.Context, in *model.Instance, all []parcel, types []bool, steps int64) *vrp.Conflict {
	confined := slices.DeleteFunc(slices.Clone(all), func(p parcel) bool {
		for k, carries := range p.carriers {
			if carries && !types[k] {
				return true
			}
		}
		return false
	})
	var items []int64
	for _, p := range confined {
		items = append(items, p.demand)
	}
	bins := bestVehicles(in, func(k int) (int64, bool) { return in.Types[k].Capacity, types[k] })
	if len(items) == 0 || binpack.Fits(ctx, items, bins, steps) != binpack.No {
		return nil
	}
	// The largest few are often enough to show it.
	enough := sort.Search(len(items), func(n int) bool { return binpack.Fits(ctx, items[:n], bins, quickSteps) == binpack.No })
	conflict := &vrp.Conflict{Cause: vrp.CausePacking, Have: int64(len(bins))}
	for _, p := range confined[:enough] {
		conflict.Stops = append(conflict.Stops, p.stops...)
	}
	if len(bins) > 0 && bins[0] == bins[len(bins)-1] {
		needed, _ := binpack.MinBins(ctx, items[:enough], bins[0], quickSteps)
		conflict.Need = int64(max(needed, len(bins)+1))
	}
	return conflict
}

// bestVehicles returns, in falling order, the largest sizes that the vehicles of one plan can have. Size gives a
// type's, and whether the type counts.
func bestVehicles(in *model.Instance, size func(k int) (int64, bool)) (sizes []int64) {
	for k, t := range in.Types {
		if value, counts := size(k); counts {
			sizes = append(sizes, slices.Repeat([]int64{value}, t.Count)...)
		}
	}
	slices.Sort(sizes)
	slices.Reverse(sizes)
	return sizes[:min(len(sizes), in.MaxRoutes)]
}
